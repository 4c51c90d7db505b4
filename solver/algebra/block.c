#include "algebra/block.h"

#include "base/error.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

void ch_block_project_out(int n, const double *q, int q_count, double *w, int w_count, double *sums,
                          int stride)
{
    ch_block_project_out_weighed(n, q, q_count, w, w, w_count, sums, stride);
}

void ch_block_project_out_weighed(int n, const double *q, int q_count, double *w,
                                  const double *images, int w_count, double *sums, int stride)
{
    if (q_count == 0)
        return;
    g_autofree double *h = ch_block_dup_products(n, q, q_count, images, w_count);
    if (w_count == 1)
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, q_count, -1, q, n, h, 1, 1, w, 1);
    else
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, w_count, q_count, -1, q, n, h,
                    q_count, 1, w, n);
    for (int j = 0; sums && j < w_count; j++)
        for (int i = 0; i < q_count; i++)
            sums[j * stride + i] += h[j * q_count + i];
}

void ch_block_randomise(GRand *random, double *x, gsize entries)
{
    for (gsize i = 0; i < entries; i++)
        x[i] = g_rand_int(random) / (double)G_MAXUINT32 - 0.5;
}

void ch_block_orthonormalise(int n, double *x, int count)
{
    g_autofree double *reflectors = g_new(double, count + 1);
    LAPACKE_dgeqrf(LAPACK_COL_MAJOR, n, count, x, n, reflectors);
    LAPACKE_dorgqr(LAPACK_COL_MAJOR, n, count, count, x, n, reflectors);
}

int ch_block_sift(const ChSparse *metric, double *x, int count, double least)
{
    int n = metric->size;
    g_autofree double *images = g_new(double, (gsize)n *count + 1);
    g_autofree double *shares = g_new(double, count + 1);
    ch_sparse_multiply(metric, x, images, count);
    int kept = 0;
    for (gsize j = 0; j < (gsize)count; j++) {
        double *own = memmove(x + (gsize)kept * n, x + j * n, n * sizeof(double));
        double *image = memmove(images + (gsize)kept * n, images + j * n, n * sizeof(double));
        double before = cblas_ddot(n, own, 1, image, 1);
        for (int pass = 0; pass < 2 && kept > 0; pass++) {
            cblas_dgemv(CblasColMajor, CblasTrans, n, kept, 1, images, n, own, 1, 0, shares, 1);
            cblas_dgemv(CblasColMajor, CblasNoTrans, n, kept, -1, x, n, shares, 1, 1, own, 1);
            cblas_dgemv(CblasColMajor, CblasNoTrans, n, kept, -1, images, n, shares, 1, 1, image,
                        1);
        }
        if (cblas_ddot(n, own, 1, image, 1) < 1e-4 * before)
            ch_sparse_multiply(metric, own, image, 1);
        double after = cblas_ddot(n, own, 1, image, 1);
        if (!(before > 0 && after > least * least * before))
            continue;
        cblas_dscal(n, 1 / sqrt(after), own, 1);
        cblas_dscal(n, 1 / sqrt(after), image, 1);
        kept++;
    }
    return kept;
}

double *ch_block_dup_products(int n, const double *x, int x_count, const double *y, int y_count)
{
    double *products = g_new0(double, (gsize)x_count *y_count + 1);
    if (n == 0 || x_count == 0)
        return products;
    if (y_count == 1)
        cblas_dgemv(CblasColMajor, CblasTrans, n, x_count, 1, x, n, y, 1, 0, products, 1);
    else
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, x_count, y_count, n, 1, x, n, y, n, 0,
                    products, x_count);
    return products;
}

double *ch_block_dup_congruence(const ChSparse *matrix, const double *x, int count)
{
    enum {
        BATCH = 64
    };
    gsize n = (gsize)matrix->size;
    g_autofree double *images = g_new(double, n *BATCH + 1);
    double *whole = g_new(double, (gsize)count *count + 1);
    for (gsize first = 0; first < (gsize)count; first += BATCH) {
        int width = MIN(BATCH, count - (int)first);
        ch_sparse_multiply(matrix, x + first * n, images, width);
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, (int)first + width, width, (int)n, 1,
                    x, (int)n, images, (int)n, 0, whole + first * count, count);
    }
    for (gsize j = 0; j < (gsize)count; j++)
        for (gsize i = 0; i < j; i++)
            whole[i * count + j] = whole[j * count + i];
    return whole;
}

double *ch_block_dup_combined(int n, const double *x, int count, const double *z, int columns)
{
    double *combined = g_new0(double, (gsize)n *columns + 1);
    if (n > 0 && count > 0)
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, columns, count, 1, x, n, z, count,
                    0, combined, n);
    return combined;
}

gboolean ch_block_diagonalise(int size, double *matrix, double *values, GError **error)
{
    /* Negated, because LAPACK sorts upward. */
    cblas_dscal(size * size, -1, matrix, 1);
    if (size > 0 && LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'U', size, matrix, size, values) != 0)
        return ch_fail(error, CH_ERROR_SOLVE,
                       "the eigensolver met numbers out of range; check the model's units");
    cblas_dscal(size, -1, values, 1);
    return TRUE;
}

int ch_block_pick_rows(int n, double *x, int columns, int count, int *rows)
{
    g_autofree double *lengths = g_new(double, n + 1);
    g_autofree double *direction = g_new(double, columns + 1);
    double first = 0;
    for (int picked = 0; picked < count; picked++) {
        memset(lengths, 0, n * sizeof(double));
        for (gsize j = 0; j < (gsize)columns; j++)
            for (int i = 0; i < n; i++)
                lengths[i] += x[j * n + i] * x[j * n + i];
        int row = (int)cblas_idamax(n, lengths, 1);
        first = fmax(first, lengths[row]);
        if (!(lengths[row] > 1e-26 * first))
            return picked;
        rows[picked] = row;
        cblas_dcopy(columns, x + row, n, direction, 1);
        cblas_dscal(columns, 1 / sqrt(lengths[row]), direction, 1);
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, columns, 1, x, n, direction, 1, 0, lengths, 1);
        cblas_dger(CblasColMajor, n, columns, -1, lengths, 1, direction, 1, x, n);
        cblas_dscal(columns, 0, x + row, n);
    }
    return count;
}
