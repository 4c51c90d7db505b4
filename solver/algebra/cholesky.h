/* A = L Lᵀ by CHOLMOD, for equations that are already numbered in order of elimination. Where that
 * does not fit in memory, or there are other ranks, MUMPS holds the factor instead. */
#pragma once

#include "algebra/sparse.h"

typedef struct ChCholesky ChCholesky;

/* Factorises `values` in the pattern of `pattern`. If the matrix is not positive definite to
 * working precision, fails and sets `singular` to the equation of the bad pivot; otherwise
 * `singular` is −1. */
ChCholesky *ch_cholesky_new(const ChSparse *pattern, const double *values, int *singular,
                            GError **error);

/* Only CHOLMOD's factor is split into L and Lᵀ, so this one is refused if it does not fit. */
ChCholesky *ch_cholesky_new_split(const ChSparse *pattern, const double *values, int *singular,
                                  GError **error);
gboolean ch_cholesky_is_split(const ChCholesky *cholesky);

void ch_cholesky_free(ChCholesky *cholesky);

/* Frees a split factor, after counting in its memory the negative eigenvalues of another matrix of
 * its pattern. There is no pivoting, so some other evidence must agree with the count. It is −1 if
 * a pivot was too small. */
int ch_cholesky_spend_on_count(ChCholesky *cholesky, const ChSparse *pattern, const double *values);

/* x ← L⁻¹ x and x ← L⁻ᵀ x, for `count` vectors that lie one after another. Unless it is split, the
 * first is all of A⁻¹ and the second does nothing. */
void ch_cholesky_forward(const ChCholesky *cholesky, double *x, int count);
void ch_cholesky_backward(const ChCholesky *cholesky, double *x, int count);

/* x ← A⁻¹ x */
void ch_cholesky_solve(const ChCholesky *cholesky, double *x, int count);

/* The operator L⁻¹ B L⁻ᵀ + lift I, for Lanczos. */
typedef struct {
    const ChCholesky *factor;
    const ChSparse *matrix;
    double lift;
} ChCongruence;

void ch_congruence_apply(gpointer congruence, const double *in, double *out, int count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChCholesky, ch_cholesky_free)
