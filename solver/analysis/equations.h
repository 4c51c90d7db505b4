/* Numbers the free freedoms of a structure in the order in which they will be eliminated. The
 * order is found on the graph of nodes, which is three to six times smaller than that of equations.
 */
#pragma once

#include "algebra/graph.h"
#include "algebra/sparse.h"
#include "analysis/elimination.h"
#include "results/result.h"

typedef struct {
    int count;
    int node_count;
    int (*of)[6]; /* [node_count] the equation of each freedom, or −1; a node's are consecutive */
    int *first;   /* [node_count] the first of them */
    guint8 *widths; /* [node_count] how many there are */
    gboolean has_rotations;
    ChGraph *graph; /* of the nodes that have equations */
    ChRestraints *restraints;
    ChElimination *elimination; /* a freedom that follows others has no equation */
    GArray *inserts;            /* the structure's */
} ChEquations;

/* Under all supports that `ignored`, which may be NULL, does not name. */
ChEquations *ch_equations_new(const ChStructure *structure, const char *const *ignored,
                              GError **error);
void ch_equations_free(ChEquations *equations);

/* A matrix of zeros with a place for every coupling. The columns of one node differ only in their
 * first rows. */
ChSparse *ch_equations_new_matrix(const ChEquations *equations);

/* The pieces of the structure, and then the springs of its supports. */
int ch_equations_count_pieces(const ChEquations *equations, const ChStructure *structure);
ChPiece ch_equations_piece(const ChEquations *equations, const ChStructure *structure, int index);

void ch_equations_locate(const ChEquations *equations, int equation, int *node, int *freedom);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChEquations, ch_equations_free)
