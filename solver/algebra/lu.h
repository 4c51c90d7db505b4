/* Complex sparse factors by MUMPS, for equations that are already numbered in order of elimination.
 */
#pragma once

#include "algebra/sparse.h"
#include "base/complexes.h"

typedef struct ChLu ChLu;

/* `lower` is in the pattern, and `upper` likewise for the transpose; NULL if that is the same. */
ChLu *ch_lu_new(const ChSparse *pattern, const double complex *lower, const double complex *upper,
                GError **error);
void ch_lu_free(ChLu *lu);

void ch_lu_solve(ChLu *lu, double complex *x);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChLu, ch_lu_free)
