/* Dense work on blocks of vectors of length `n` that lie one after another. */
#pragma once

#include "algebra/sparse.h"

/* W ← W − Q Qᵀ W. Qᵀ W is added to `sums`, whose columns are `stride` apart, unless it is NULL. */
void ch_block_project_out(int n, const double *q, int q_count, double *w, int w_count, double *sums,
                          int stride);
/* The same in the inner product of a matrix, which has turned `w` into `images`. */
void ch_block_project_out_weighed(int n, const double *q, int q_count, double *w,
                                  const double *images, int w_count, double *sums, int stride);

/* Uniform about 0. */
void ch_block_randomise(GRand *random, double *x, gsize entries);

/* Householder's QR, so the vectors come out orthonormal even if they were dependent. */
void ch_block_orthonormalise(int n, double *x, int count);

/* Makes them orthonormal in `metric`, each against those before it, and drops any of which less
 * than the share `least` is left. Returns how many are kept. */
int ch_block_sift(const ChSparse *metric, double *x, int count, double least);

/* Xᵀ Y, by columns. */
double *ch_block_dup_products(int n, const double *x, int x_count, const double *y, int y_count);

/* Xᵀ A X, exactly symmetric. */
double *ch_block_dup_congruence(const ChSparse *matrix, const double *x, int count);

/* X Z, where Z has `count` rows and `columns` columns. */
double *ch_block_dup_combined(int n, const double *x, int count, const double *z, int columns);

/* Replaces a symmetric matrix by its eigenvectors, from the largest eigenvalue down. */
gboolean ch_block_diagonalise(int size, double *matrix, double *values, GError **error);

/* Picks rows of X, each the longest that is left when those before are projected out, and spoils X.
 * Returns how many were independent. */
int ch_block_pick_rows(int n, double *x, int columns, int count, int *rows);
