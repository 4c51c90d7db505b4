/* A = L Lᵀ by CHOLMOD, for equations that are already numbered in order of elimination. */
#pragma once

#include "algebra/sparse.h"

typedef struct ChCholesky ChCholesky;

/* Factorises `values` in the pattern of `pattern`. If the matrix is not positive definite to
 * working precision, fails and sets `singular` to the equation of the bad pivot; otherwise
 * `singular` is −1. */
ChCholesky *ch_cholesky_new(const ChSparse *pattern, const double *values, int *singular,
                            GError **error);

void ch_cholesky_free(ChCholesky *cholesky);

/* x ← L⁻¹ x and x ← L⁻ᵀ x, for `count` vectors that lie one after another. */
void ch_cholesky_forward(const ChCholesky *cholesky, double *x, int count);
void ch_cholesky_backward(const ChCholesky *cholesky, double *x, int count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChCholesky, ch_cholesky_free)
