/* With s = a (1 + 1/μ) the problem is linear in μ, its largest μ are the lowest roots, and motions
 * without mass go to μ = 0. Tisseur and Meerbergen, SIAM Rev. 43 (2001) 235. */
#include "algebra/roots.h"

#include <lapacke.h>
#include <math.h>

static const double RIGID = 1e-3;
static const double MASSLESS = 1e-6;
static const double REPEATED = 1e-5;
/* Rounding splits a repeated real root into a pair with about this share of oscillation. */
static const double OVERDAMPED = 1e-5;

ChRoots *ch_roots_new(int size, int count)
{
    ChRoots *roots = g_new(ChRoots, 1);
    gsize entries = (gsize)size * count + 1;
    *roots = (ChRoots){size, count, g_new0(double complex, count + 1),
                       g_new0(double complex, entries), g_new0(double complex, entries)};
    return roots;
}

void ch_roots_free(ChRoots *roots)
{
    g_free(roots->values);
    g_free(roots->vectors);
    g_free(roots->weighted);
    g_free(roots);
}

void ch_roots_copy_one(ChRoots *to, int to_index, const ChRoots *from, int from_index)
{
    gsize n = (gsize)from->size;
    to->values[to_index] = from->values[from_index];
    memcpy(to->vectors + to_index * n, from->vectors + from_index * n, n * sizeof(double complex));
    memcpy(to->weighted + to_index * n, from->weighted + from_index * n,
           n * sizeof(double complex));
}

static double complex dot(const double complex *a, const double complex *b, gsize n)
{
    double complex sum = 0;
    for (gsize i = 0; i < n; i++)
        sum += conj(a[i]) * b[i];
    return sum;
}

double ch_roots_likeness(const ChRoots *a, int i, const ChRoots *b, int j)
{
    double one = cabs(a->values[i]);
    double other = cabs(b->values[j]);
    double overlap =
        cabs(dot(ch_roots_vector(a, i), b->weighted + (gsize)j * b->size, (gsize)a->size));
    return overlap * overlap * 4 * one * other / ((one + other) * (one + other));
}

static void multiply(const double *matrix, const double complex *x, double complex *y, gsize n)
{
    memset(y, 0, n * sizeof *y);
    for (gsize j = 0; j < n; j++)
        for (gsize i = 0; i < n; i++)
            y[i] += matrix[j * n + i] * x[j];
}

static void normalise(const ChDenseQuadratic *problem, ChRoots *roots, int index)
{
    gsize n = (gsize)roots->size;
    double complex *q = roots->vectors + index * n;
    double complex *weighted = roots->weighted + index * n;
    multiply(problem->mass, q, weighted, n);
    double length = sqrt(fmax(creal(dot(q, weighted, n)), G_MINDOUBLE));
    for (gsize i = 0; i < n; i++) {
        q[i] /= length;
        weighted[i] /= length;
    }
}

static void split(const ChDenseQuadratic *problem, ChRoots *roots, int first, int count)
{
    gsize n = (gsize)roots->size;
    g_autofree double complex *old = g_memdup2(roots->vectors + first * n, count * n * sizeof *old);
    g_autofree double complex *turned = g_new(double complex, n + 1);
    g_autofree double complex *form = g_new0(double complex, (gsize)count *count);
    g_autofree double complex *metric = g_new0(double complex, (gsize)count *count);
    g_autofree double *senses = g_new(double, count);
    for (int j = 0; j < count; j++) {
        multiply(problem->splitter, old + j * n, turned, n);
        for (int i = 0; i < count; i++) {
            form[j * count + i] = -I * dot(old + i * n, turned, n);
            metric[j * count + i] = dot(old + i * n, roots->weighted + (first + j) * n, n);
        }
    }
    if (LAPACKE_zhegv(LAPACK_COL_MAJOR, 1, 'V', 'U', count, form, count, metric, count, senses) !=
        0)
        return;
    for (int j = 0; j < count; j++) {
        double complex *q = roots->vectors + (first + j) * n;
        memset(q, 0, n * sizeof *q);
        for (int k = 0; k < count; k++)
            for (gsize i = 0; i < n; i++)
                q[i] += form[j * count + k] * old[k * n + i];
        normalise(problem, roots, first + j);
    }
}

/* For the vector (μ q, q). NULL if the scale is itself a root. */
static double complex *dup_companion(const ChDenseQuadratic *problem)
{
    gsize n = (gsize)problem->size;
    double a = problem->scale;
    g_autofree double complex *companion = g_new0(double complex, 4 * n * n + 1);
    g_autofree double complex *shifted = g_new(double complex, n *n + 1);
    g_autofree int *pivots = g_new(int, n + 1);
    for (gsize j = 0; j < n; j++) {
        for (gsize i = 0; i < n; i++) {
            double m = a * a * problem->mass[j * n + i];
            double d = a * problem->damping[j * n + i];
            shifted[j * n + i] = m + d + problem->stiffness[j * n + i];
            companion[j * 2 * n + i] = -2 * m - d;
            companion[(n + j) * 2 * n + i] = -m;
        }
        companion[j * 2 * n + n + j] = 1;
    }
    int size = problem->size;
    return LAPACKE_zgesv(LAPACK_COL_MAJOR, size, 2 * size, shifted, size, pivots, companion,
                         2 * size) == 0
               ? g_steal_pointer(&companion)
               : NULL;
}

/* In real arithmetic where the matrix allows, which is quicker and keeps pairs exact. */
static gboolean find_eigenpairs(double complex *matrix, int order, double complex *values,
                                double complex *vectors)
{
    gsize n = (gsize)order;
    g_autofree double *real = g_new0(double, n *n + 1);
    for (gsize i = 0; i < n * n; i++) {
        if (cimag(matrix[i]) != 0)
            return LAPACKE_zgeev(LAPACK_COL_MAJOR, 'N', 'V', order, matrix, order, values, NULL, 1,
                                 vectors, order) == 0;
        real[i] = creal(matrix[i]);
    }
    g_autofree double *parts = g_new0(double, 2 * n + 1);
    g_autofree double *packed = g_new0(double, n *n + 1);
    if (LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'V', order, real, order, parts, parts + n, NULL, 1,
                      packed, order) != 0)
        return FALSE;
    for (gsize j = 0; j < n; j++) {
        values[j] = CMPLX(parts[j], parts[n + j]);
        /* Only the second of a pair has a root with a positive frequency. */
        for (gsize i = 0; parts[n + j] < 0 && i < n; i++)
            vectors[j * n + i] = CMPLX(packed[(j - 1) * n + i], -packed[j * n + i]);
    }
    return TRUE;
}

static int by_modulus(gconstpointer a, gconstpointer b, gpointer data)
{
    const double complex *values = data;
    double difference = cabs(values[*(const int *)a]) - cabs(values[*(const int *)b]);
    return (difference > 0) - (difference < 0);
}

ChRoots *ch_roots_find(const ChDenseQuadratic *problem)
{
    gsize n = (gsize)problem->size;
    int order = 2 * problem->size;
    g_autofree double complex *companion = dup_companion(problem);
    g_autofree double complex *values = g_new0(double complex, order + 1);
    g_autofree double complex *vectors = g_new0(double complex, 4 * n * n + 1);
    if (!companion || !find_eigenpairs(companion, order, values, vectors))
        return ch_roots_new(problem->size, 0);
    g_autofree int *kept = g_new0(int, order + 1);
    int count = 0;
    gboolean divergent = FALSE;
    for (int i = 0; i < order; i++) {
        double complex mu = values[i];
        double complex s = values[i] = problem->scale * (1 + 1 / mu);
        if (cabs(mu) < MASSLESS || cabs(s) < RIGID * problem->scale)
            continue;
        if (cimag(s) > OVERDAMPED * cabs(s))
            kept[count++] = i;
        divergent |= fabs(cimag(s)) < 0.1 * creal(s) && cabs(mu) > 1e-3;
    }
    g_qsort_with_data(kept, count, sizeof(int), by_modulus, values);
    ChRoots *roots = ch_roots_new(problem->size, count);
    roots->divergent = divergent;
    for (int r = 0; r < count; r++) {
        roots->values[r] = values[kept[r]];
        memcpy(roots->vectors + r * n, vectors + 2 * n * kept[r] + n, n * sizeof *vectors);
        normalise(problem, roots, r);
    }
    for (int first = 0, end = 1; first < count; first = end++) {
        while (end < count && cabs(roots->values[end] - roots->values[first]) <
                                  REPEATED * cabs(roots->values[first]))
            end++;
        if (end > first + 1)
            split(problem, roots, first, end - first);
    }
    return roots;
}
