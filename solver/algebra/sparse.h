/* Symmetric sparse matrices, stored as the lower triangle by columns. */
#pragma once

#include <glib.h>

typedef struct {
    int size;
    gint64 *starts; /* [size + 1] */
    int *rows;      /* [starts[size]], ascending in each column, which begins with its diagonal */
    double *values; /* [starts[size]] */
} ChSparse;

/* Takes `starts` and `rows`. The values are zero. */
ChSparse *ch_sparse_new_take(int size, gint64 *starts, int *rows);

/* The entries of `pattern` for which `values` is not zero, and every diagonal. */
ChSparse *ch_sparse_new_compact(const ChSparse *pattern, const double *values);

/* Of the lower triangle of a matrix by columns, zeros and all. */
ChSparse *ch_sparse_new_of_dense(int size, const double *dense);
double *ch_sparse_dup_dense(const ChSparse *matrix);

/* The rows and columns of these ascending equations, of `values` in the pattern of `pattern`. */
ChSparse *ch_sparse_new_part(const ChSparse *pattern, const double *values,
                             const GArray *equations);

void ch_sparse_free(ChSparse *matrix);

static inline double ch_sparse_diagonal(const ChSparse *matrix, int row)
{
    return matrix->values[matrix->starts[row]];
}

/* Where an entry that is in the pattern lies among the values. */
gint64 ch_sparse_find(const ChSparse *matrix, int row, int column);

/* y = A x for `count` vectors that lie one after another. */
void ch_sparse_multiply(const ChSparse *matrix, const double *x, double *y, int count);

/* The values of A − shift B in the pattern of A, which must contain that of B. */
double *ch_sparse_dup_shifted(const ChSparse *a, const ChSparse *b, double shift);

/* Writes the Matrix Market coordinate format. */
gboolean ch_sparse_write(const ChSparse *matrix, const char *path, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChSparse, ch_sparse_free)
