/* Substitution through a supernodal factor for blocks of vectors, with independent branches of
 * the elimination tree on different threads. CHOLMOD's own solve uses one thread for most of it. */
#pragma once

#include "algebra/supernodes.h"

typedef struct ChTriangular ChTriangular;

/* Borrows the arrays of `factor`. */
ChTriangular *ch_triangular_new(const ChSupernodes *factor);
void ch_triangular_free(ChTriangular *triangular);

/* x ← L⁻¹ x, or L⁻ᵀ x if `transposed`, for `count` vectors that lie one after another. */
void ch_triangular_solve(const ChTriangular *triangular, gboolean transposed, double *x, int count);
