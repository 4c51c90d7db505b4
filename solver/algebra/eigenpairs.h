/* Solutions of K x = λ M x, each with the evidence for how far it can be trusted. */
#pragma once

#include "algebra/sparse.h"

typedef struct {
    int size, count;
    double *values;  /* [count] ascending; exactly 0 where rounding error could explain them */
    double *vectors; /* [count × size] with xᵀ M x = 1 and the largest entry positive */
    /* [count] ‖K x − λ M x‖ / ‖λ M x‖, or ‖K x‖ / ‖diag(K) x‖ where λ is 0 */
    double *residuals;
    double *uncertainties; /* [count] how far rounding the entries of K can move λ */
} ChEigenpairs;

/* Takes `count` near-eigenvectors, lowest first, and finds the rest from K and M themselves.
 * The list is cut at the first vector that has no mass of its own. No eigenvalue is taken to be
 * surer than `resolution`. */
ChEigenpairs *ch_eigenpairs_new_take(const ChSparse *stiffness, const ChSparse *mass,
                                     double *vectors, int count, double resolution);

ChEigenpairs *ch_eigenpairs_slice(const ChEigenpairs *pairs, int first, int count);
void ch_eigenpairs_append(ChEigenpairs *pairs, const ChEigenpairs *more);
void ch_eigenpairs_free(ChEigenpairs *pairs);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChEigenpairs, ch_eigenpairs_free)
