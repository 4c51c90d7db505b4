/* The largest eigenvalues of a symmetric operator that has no negative ones, by subspace iteration.
 * Both have the contract of ch_lanczos_run(). */
#pragma once

#include "algebra/lanczos.h"

/* Bathe and Wilson, J. Eng. Mech. Div. 98 (1972) 1471. */
gboolean ch_subspace_run(const ChOperator *problem, ChLocked *locked, const ChProgress *progress,
                         GError **error);

/* Sets converged vectors aside, and filters the rest by a Chebyshev polynomial between two
 * projections. Rutishauser, Numer. Math. 16 (1970) 205. */
gboolean ch_subspace_run_accelerated(const ChOperator *problem, ChLocked *locked,
                                     const ChProgress *progress, GError **error);
