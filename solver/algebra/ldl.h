/* K − σ M = L D Lᵀ by MUMPS, for any σ. By Sylvester's law of inertia its negative pivots count the
 * eigenvalues of K x = λ M x below σ. The equations are eliminated in their own order. */
#pragma once

#include "algebra/sparse.h"

typedef struct ChLdl ChLdl;

/* A factor that only counts is discarded as it is made. */
typedef enum {
    CH_LDL_SOLVE,
    CH_LDL_COUNT,
    CH_LDL_QUICK_COUNT, /* without pivoting, so that it needs some other evidence to agree with it
                         */
} ChLdlUse;

/* Factors that do not fit in memory go to disk. */
ChLdl *ch_ldl_new(const ChSparse *stiffness, const ChSparse *mass, double shift, ChLdlUse use,
                  GError **error);
/* As ch_cholesky_new(), with room left for so many bytes `besides`. */
ChLdl *ch_ldl_new_definite(const ChSparse *pattern, const double *values, double besides,
                           int *singular, GError **error);
void ch_ldl_free(ChLdl *ldl);

int ch_ldl_count_below(const ChLdl *ldl);

/* For `count` vectors that lie one after another. */
void ch_ldl_solve(ChLdl *ldl, double *x, int count);

/* The count alone, or −1 on failure. */
int ch_inertia_count(const ChSparse *stiffness, const ChSparse *mass, double limit, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChLdl, ch_ldl_free)
