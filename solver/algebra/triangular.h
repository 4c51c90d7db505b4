/* Substitution through a supernodal factor for blocks of vectors, with independent branches of
 * the elimination tree on different threads. CHOLMOD's own solve uses one thread for most of it. */
#pragma once

#include <glib.h>

/* A lower triangular matrix as runs of columns that share a pattern, in postorder. */
typedef struct {
    int size, count;
    const gint64 *columns;      /* [count + 1] the first column of each supernode */
    const gint64 *row_starts;   /* [count + 1] into rows */
    const gint64 *rows;         /* ascending, beginning with the supernode's own columns */
    const gint64 *value_starts; /* [count + 1] into values */
    const double *values;       /* each supernode dense, by columns */
} ChSupernodes;

typedef struct ChTriangular ChTriangular;

/* Borrows the arrays of `factor`. */
ChTriangular *ch_triangular_new(const ChSupernodes *factor);
void ch_triangular_free(ChTriangular *triangular);

/* x ← L⁻¹ x, or L⁻ᵀ x if `transposed`, for `count` vectors that lie one after another. */
void ch_triangular_solve(const ChTriangular *triangular, gboolean transposed, double *x, int count);
