#include "algebra/covariance.h"

#include <lapacke.h>
#include <math.h>

/* It is scaled to a unit diagonal first, since its entries may have any units. */
void ch_covariance_take_root(double *matrix, int size)
{
    gsize n = (gsize)size;
    g_autofree double *scales = g_new0(double, n + 1);
    g_autofree double *values = g_new0(double, n + 1);
    for (gsize i = 0; i < n; i++)
        scales[i] = sqrt(matrix[i * (n + 1)]);
    for (gsize at = 0; at < n * n; at++)
        matrix[at] = scales[at / n] * scales[at % n] > 0
                         ? matrix[at] / (scales[at / n] * scales[at % n])
                         : 0;
    LAPACKE_dsyevd(LAPACK_COL_MAJOR, 'V', 'L', size, matrix, size, values);
    for (gsize at = 0; at < n * n; at++)
        matrix[at] *= scales[at % n] * sqrt(fmax(values[at / n], 0));
}
