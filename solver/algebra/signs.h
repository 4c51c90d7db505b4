/* A = L S Lᵀ without pivoting, where S is a diagonal of signs that counts the negative eigenvalues
 * of A. It is made in the place of a Cholesky factor of the same pattern, which spares the analysis
 * and the fresh pages that MUMPS would need. CHOLMOD's supernodes stop at a negative pivot. */
#pragma once

#include "algebra/sparse.h"
#include "algebra/supernodes.h"

/* Overwrites the values of `l`. Returns −1 if a pivot is too small for the count to be trusted. */
int ch_signs_count_negative(const ChSupernodes *l, const ChSparse *pattern, const double *values);
