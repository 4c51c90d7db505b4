/* K − σ M = L D Lᵀ by MUMPS, for any σ. By Sylvester's law of inertia its negative pivots count the
 * eigenvalues of K x = λ M x below σ. The equations are eliminated in their own order. */
#pragma once

#include "algebra/sparse.h"

typedef struct ChLdl ChLdl;

/* Unless it is `kept`, the factor is discarded as it is made, and can only count. */
ChLdl *ch_ldl_new(const ChSparse *stiffness, const ChSparse *mass, double shift, gboolean kept,
                  GError **error);
void ch_ldl_free(ChLdl *ldl);

int ch_ldl_count_below(const ChLdl *ldl);

/* For `count` vectors that lie one after another. */
void ch_ldl_solve(ChLdl *ldl, double *x, int count);

/* The count alone, or −1 on failure. */
int ch_inertia_count(const ChSparse *stiffness, const ChSparse *mass, double limit, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChLdl, ch_ldl_free)
