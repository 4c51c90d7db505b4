#include "algebra/exponential.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* For a norm of ½, the series is then exact to rounding. */
enum {
    TERMS = 14
};

/* Taylor's series by Horner's rule, with scaling and squaring. */
static void exponentiate(double *x, int n)
{
    gsize entries = (gsize)n * n;
    int halvings =
        (int)fmin(fmax(ceil(log2(2 * LAPACKE_dlange(LAPACK_COL_MAJOR, '1', n, n, x, n))), 0), 200);
    g_autofree double *sum = g_new0(double, entries);
    g_autofree double *product = g_new0(double, entries);
    for (int term = TERMS + 1; term > 0; term--) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, ldexp(1, -halvings) / term,
                    x, n, sum, n, 0, product, n);
        for (gsize i = 0; i < entries; i++)
            sum[i] = product[i] + (i % (n + 1) == 0);
    }
    for (int i = 0; i < halvings; i++) {
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, n, n, 1, sum, n, sum, n, 0,
                    product, n);
        memcpy(sum, product, entries * sizeof(double));
    }
    memcpy(x, sum, entries * sizeof(double));
}

double *ch_exponential_dup_step(int size, int inputs, const double *a, const double *b, double step)
{
    gsize s = (gsize)size;
    gsize n = s + 2 * (gsize)inputs;
    g_autofree double *x = g_new0(double, n *n + 1);
    g_autofree double *lengths = g_new0(double, inputs + 1);
    for (gsize j = 0; j < s; j++)
        cblas_daxpy(size, step, a + j * s, 1, x + j * n, 1);
    for (gsize j = 0; j < (gsize)inputs; j++) {
        lengths[j] = cblas_dasum(size, b + j * s, 1);
        cblas_daxpy(size, lengths[j] > 0 ? 1 / lengths[j] : 0, b + j * s, 1, x + (s + j) * n, 1);
        x[(s + inputs + j) * n + s + j] = 1;
    }
    exponentiate(x, (int)n);
    double *columns = g_new0(double, s *n + 1);
    for (gsize j = 0; j < n; j++)
        cblas_daxpy(size, j < s ? 1 : step * lengths[(j - s) % inputs], x + j * n, 1,
                    columns + j * s, 1);
    cblas_daxpy(size * inputs, -1, columns + s * (s + inputs), 1, columns + s * s, 1);
    return columns;
}

/* It is worked out for (rate × q, q̇), whose parts are of a size. */
ChOscillator ch_oscillator_of(double stiffness, double damping, double step)
{
    double rate = fmax(sqrt(fabs(stiffness)), 1 / step);
    g_autofree double *c = ch_exponential_dup_step(
        2, 1, (double[]){0, -stiffness / rate, rate, -damping}, (double[]){0, 1}, step);
    return (ChOscillator){
        {{c[0], c[1] * rate}, {c[2] / rate, c[3]}, {c[4] / rate, c[5]}, {c[6] / rate, c[7]}}};
}
