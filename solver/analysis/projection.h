/* Carries vectors and matrices between the nodes, in global axes, and the equations. */
#pragma once

#include "algebra/triplets.h"
#include "analysis/equations.h"
#include "analysis/load.h"

/* Restates the rows and columns of nodes that have axes of their own. */
void ch_project_turn(const ChEquations *equations, const int *nodes, int count, int freedoms,
                     double *matrix);

/* Whether any freedom of these nodes follows others. */
gboolean ch_project_is_tied(const ChEquations *equations, const int *nodes, int count);

/* Adds a symmetric matrix that has been turned to `values`, which are in the pattern of `pattern`.
 */
void ch_project_into_pattern(const ChEquations *equations, const int *nodes, int count,
                             int freedoms, const double *matrix, const ChSparse *pattern,
                             double *values);

/* A ChMatrixSink that adds the symmetric part of a matrix in global axes to such values. */
typedef struct {
    const ChEquations *equations;
    const ChSparse *pattern;
    double *values;
} ChPatternSum;

void ch_pattern_sum_add(gpointer sum, const int *nodes, int count, int freedoms, double *matrix);

/* Adds any matrix, by rows in global axes, and spoils it. */
void ch_project_into_triplets(const ChEquations *equations, const int *nodes, int count,
                              int freedoms, double *matrix, ChTriplets *whole);

/* Adds a force along one of a node's own axes to a vector whose entries lie `stride` apart. */
void ch_project_force(const ChEquations *equations, int node, int freedom, double force,
                      double *whole, gsize stride);

/* Adds forces at these nodes, in global axes. */
void ch_project_load(const ChEquations *equations, const int *nodes, int count, int freedoms,
                     const double *values, double *whole);

/* A vector of the equations as the displacements of all nodes, in global axes. `imposed` is from
 * ch_project_dup_imposed(), or NULL. */
ChResultField *ch_project_expand(const ChEquations *equations, const double *vector,
                                 const ChResultField *imposed);

/* The reverse, which passes over what is held or follows. */
void ch_project_gather(const ChEquations *equations, const ChResultField *field, double *vector);

/* The motion that the model's prescribed displacements give, each times its factor, while the
 * equations stay at rest. NULL, with an error only if they break a constraint, if there is none. */
ChResultField *ch_project_dup_imposed(const ChEquations *equations, const ChModel *model,
                                      const double *factors, GError **error);
