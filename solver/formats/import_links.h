/* The supports, links and scalar elements of a deck. Nodes are named by their ids. */
#pragma once

#include "formats/import.h"

/* The motion of a node along a direction, or with `turning` about it, times that vector's length.
 */
typedef struct {
    int node;
    gboolean turning;
    ChVec3 vector;
} ChImportTerm;

/* Of one of the six freedoms along `axes`, which are global if they are NULL. */
ChImportTerm ch_import_term(int node, const ChVec3 *axes, int freedom, double factor);

/* Each of these returns the name of its support. Supports of different scopes stay apart, so that
 * an analysis can ignore some. */
const char *ch_import_hold(ChImport *import, int node, guint freedoms, const ChAxes *axes,
                           const char *scope);
/* The terms add up to zero. */
const char *ch_import_equation(ChImport *import, const ChImportTerm *terms, int count,
                               const char *scope);

/* Those freedoms of `node`, along `axes`, move with the rigid body of `leader`. */
void ch_import_follow(ChImport *import, int node, guint freedoms, const ChVec3 *axes, int leader);
void ch_import_rigid_body(ChImport *import, const char *wish, int leader, const int *nodes,
                          int count);
/* Those freedoms of `node` move with the rigid body that fits the terms best. The square of a
 * term's length is its weight. */
void ch_import_fit(ChImport *import, int node, guint freedoms, const ChVec3 *axes,
                   const ChImportTerm *terms, int count);

/* Adds to the user element `wish` an entry of "stiffness", "mass" or "damping" between two terms,
 * and its mirror image unless they are one. */
void ch_import_entry(ChImport *import, const char *wish, const char *matrix, ChImportTerm row,
                     ChImportTerm column, double value);
/* Likewise, `rate` times the square of a sum of terms. */
void ch_import_square(ChImport *import, const char *wish, const char *matrix,
                      const ChImportTerm *terms, int count, double rate);

/* A spring and a dashpot on the difference of two terms, of which the second may have node 0. It is
 * the element `id` if it can be, and else part of a user element. */
void ch_import_spring(ChImport *import, int id, const char *wish, const ChImportTerm *ends,
                      double stiffness, double damping, double loss_factor);

/* A symmetric matrix of 6 × 6, along `axes`. */
void ch_import_mass_matrix(ChImport *import, int node, const char *wish, const double *matrix,
                           const ChVec3 *axes);
/* A mass for each of the six freedoms. */
void ch_import_masses(ChImport *import, int node, const double *diagonal, const ChVec3 *axes);
