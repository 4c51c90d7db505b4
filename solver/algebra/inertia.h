/* Counts eigenvalues by Sylvester's law of inertia, from an L D Lᵀ factorisation by MUMPS. */
#pragma once

#include "algebra/sparse.h"

/* The number of eigenvalues of K x = λ M x below `limit`, or −1 on failure. The equations are
 * eliminated in their own order. */
int ch_inertia_count(const ChSparse *stiffness, const ChSparse *mass, double limit, GError **error);
