#include "algebra/compression.h"

#include <cblas.h>
#include <math.h>

static const double TOLERANCE = 1e-7;

ChCompression *ch_compression_new(const ChSparse *stiffness, const ChSparse *mass, double omega)
{
    g_autofree double *values = ch_sparse_dup_shifted(stiffness, mass, -omega * omega);
    /* This outweighs the rounding error in the energy of a rigid motion. */
    for (int i = 0; i < stiffness->size; i++)
        values[stiffness->starts[i]] *= 1 + 1e-11;
    ChCompression *compression = g_new(ChCompression, 1);
    *compression = (ChCompression){ch_sparse_new_compact(stiffness, values), 0,
                                   g_array_new(FALSE, FALSE, sizeof(double)),
                                   g_array_new(FALSE, FALSE, sizeof(double))};
    return compression;
}

void ch_compression_free(ChCompression *compression)
{
    ch_sparse_free(compression->metric);
    g_array_unref(compression->basis);
    g_array_unref(compression->images);
    g_free(compression);
}

GArray *ch_compression_dup_weights(ChCompression *compression, const double *x, double *largest)
{
    int n = compression->metric->size;
    int count = compression->count;
    GArray *weights = g_array_set_size(
        g_array_sized_new(FALSE, TRUE, sizeof(double), (guint)count + 1), (guint)count);
    double *sums = (double *)(gpointer)weights->data;
    g_autofree double *rest = g_memdup2(x, n * sizeof(double));
    g_autofree double *image = g_new0(double, n + 1);
    g_autofree double *overlaps = g_new0(double, count + 1);
    double length = 0;
    /* Twice, since once leaves rounding error in what is nearly parallel. */
    for (int pass = 0; pass < 2; pass++) {
        cblas_dgemv(CblasColMajor, CblasTrans, n, count, 1,
                    (double *)(gpointer)compression->images->data, n, rest, 1, 0, overlaps, 1);
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, count, -1,
                    (double *)(gpointer)compression->basis->data, n, overlaps, 1, 1, rest, 1);
        cblas_daxpy(count, 1, overlaps, 1, sums, 1);
        ch_sparse_multiply(compression->metric, rest, image, 1);
        length = sqrt(fabs(cblas_ddot(n, rest, 1, image, 1)));
        *largest = fmax(*largest, hypot(length, cblas_dnrm2(count, sums, 1)));
        if (length <= TOLERANCE * *largest)
            return weights;
    }
    cblas_dscal(n, 1 / length, rest, 1);
    cblas_dscal(n, 1 / length, image, 1);
    g_array_append_vals(compression->basis, rest, (guint)n);
    g_array_append_vals(compression->images, image, (guint)n);
    compression->count++;
    return g_array_append_val(weights, length);
}
