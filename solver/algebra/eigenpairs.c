#include "algebra/eigenpairs.h"

#include <cblas.h>
#include <float.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* xᵀ M x this far below xᵀ diag(M) x is the rounding error of a massless motion. */
static const double LEAST_MASS = 1e-11;
/* An eigenvalue within this many uncertainties of zero is zero. */
static const double ZERO_BAND = 8;

/* xᵀ |diag(A)| x */
static double diagonal_energy(const ChSparse *matrix, const double *x)
{
    double sum = 0;
    for (int i = 0; i < matrix->size; i++)
        sum += fabs(ch_sparse_diagonal(matrix, i)) * x[i] * x[i];
    return sum;
}

/* Makes X orthonormal in M, each vector against those before it, and keeps M X in step. That
 * removes lower modes from higher ones, which is the error that inverse iteration leaves. */
static int orthonormalise(const ChSparse *mass, double *x, double *mx, int count)
{
    int n = mass->size;
    g_autofree double *gram = g_new(double, (gsize)count *count + 1);
    g_autofree double *masses = g_new(double, count + 1);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, count, count, n, 1, x, n, mx, n, 0, gram,
                count);
    cblas_dcopy(count, gram, count + 1, masses, 1);
    int failed_at = LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'U', count, gram, count);
    int factorised = failed_at == 0 ? count : MAX(failed_at - 1, 0);
    int kept = 0;
    for (; kept < factorised; kept++) {
        double own = pow(gram[(gsize)kept * (count + 1)], 2);
        if (own < 0.25 * masses[kept] ||
            own < LEAST_MASS * diagonal_energy(mass, x + (gsize)kept * n))
            break;
    }
    cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, n, kept, 1, gram,
                count, x, n);
    cblas_dtrsm(CblasColMajor, CblasRight, CblasUpper, CblasNoTrans, CblasNonUnit, n, kept, 1, gram,
                count, mx, n);
    return kept;
}

static void assess(ChEigenpairs *pairs, int index, const ChSparse *stiffness, const double *kx,
                   const double *mx, double resolution)
{
    int n = pairs->size;
    double *x = pairs->vectors + (gsize)index * n;
    double value = cblas_ddot(n, x, 1, kx, 1);
    double uncertainty = fmax(DBL_EPSILON * diagonal_energy(stiffness, x), resolution);
    if (fabs(value) <= ZERO_BAND * uncertainty)
        value = 0;
    double imbalance = 0;
    double force = 0;
    for (int i = 0; i < n; i++) {
        imbalance += pow(kx[i] - value * mx[i], 2);
        force += pow(value != 0 ? value * mx[i]
                                : fabs(ch_sparse_diagonal(stiffness, i) * x[i]) +
                                      fabs(resolution / DBL_EPSILON * mx[i]),
                     2);
    }
    pairs->values[index] = value;
    pairs->uncertainties[index] = uncertainty;
    pairs->residuals[index] = force > 0 ? sqrt(imbalance / force) : 0;
    if (x[cblas_idamax(n, x, 1)] < 0)
        cblas_dscal(n, -1, x, 1);
}

/* Rounding can swap the members of a cluster, so the order is nearly right already. */
static void sort(ChEigenpairs *pairs)
{
    int n = pairs->size;
    for (int i = 1; i < pairs->count; i++) {
        for (gsize j = (gsize)i; j > 0 && pairs->values[j] < pairs->values[j - 1]; j--) {
            cblas_dswap(1, pairs->values + j, 1, pairs->values + j - 1, 1);
            cblas_dswap(1, pairs->residuals + j, 1, pairs->residuals + j - 1, 1);
            cblas_dswap(1, pairs->uncertainties + j, 1, pairs->uncertainties + j - 1, 1);
            cblas_dswap(n, pairs->vectors + j * n, 1, pairs->vectors + (j - 1) * n, 1);
        }
    }
}

ChEigenpairs *ch_eigenpairs_new_take(const ChSparse *stiffness, const ChSparse *mass,
                                     double *vectors, int count, double resolution)
{
    gsize n = (gsize)stiffness->size;
    g_autofree double *mx = g_new(double, n *count + 1);
    g_autofree double *kx = g_new(double, n *count + 1);
    ch_sparse_multiply(mass, vectors, mx, count);
    int kept = count > 0 ? orthonormalise(mass, vectors, mx, count) : 0;
    ch_sparse_multiply(stiffness, vectors, kx, kept);

    ChEigenpairs *pairs = g_new(ChEigenpairs, 1);
    *pairs = (ChEigenpairs){.size = stiffness->size,
                            .count = kept,
                            .values = g_new(double, kept + 1),
                            .vectors = vectors,
                            .residuals = g_new(double, kept + 1),
                            .uncertainties = g_new(double, kept + 1)};
    for (int i = 0; i < kept; i++)
        assess(pairs, i, stiffness, kx + i * n, mx + i * n, resolution);
    sort(pairs);
    return pairs;
}

ChEigenpairs *ch_eigenpairs_slice(const ChEigenpairs *pairs, int first, int count)
{
    gsize bytes = count * sizeof(double);
    ChEigenpairs *slice = g_new(ChEigenpairs, 1);
    *slice = (ChEigenpairs){
        .size = pairs->size,
        .count = count,
        .values = g_memdup2(pairs->values + first, bytes),
        .vectors = g_memdup2(pairs->vectors + (gsize)first * pairs->size, bytes * pairs->size),
        .residuals = g_memdup2(pairs->residuals + first, bytes),
        .uncertainties = g_memdup2(pairs->uncertainties + first, bytes)};
    return slice;
}

static void extend(double **values, gsize count, const double *more, gsize more_count)
{
    *values = g_renew(double, *values, count + more_count + 1);
    if (more_count > 0)
        memcpy(*values + count, more, more_count * sizeof(double));
}

void ch_eigenpairs_append(ChEigenpairs *pairs, const ChEigenpairs *more)
{
    gsize counts[] = {(gsize)pairs->count, (gsize)more->count};
    extend(&pairs->values, counts[0], more->values, counts[1]);
    extend(&pairs->residuals, counts[0], more->residuals, counts[1]);
    extend(&pairs->uncertainties, counts[0], more->uncertainties, counts[1]);
    extend(&pairs->vectors, counts[0] * pairs->size, more->vectors, counts[1] * pairs->size);
    pairs->count += more->count;
}

void ch_eigenpairs_free(ChEigenpairs *pairs)
{
    g_free(pairs->values);
    g_free(pairs->vectors);
    g_free(pairs->residuals);
    g_free(pairs->uncertainties);
    g_free(pairs);
}
