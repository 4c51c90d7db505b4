/* Sturm bisection with inverse iteration. */
#include "algebra/block.h"
#include "algebra/eigen_task.h"
#include "algebra/ldl.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* The search for the top ends this many shifts above zero, where only rounding has mass. */
static const double HIGHEST = 1e24;
static const double TOLERANCE = 1e-9;

enum {
    MOST_TOGETHER = 8,
    GUARDS = 8,
    MOST_ITERATIONS = 40
};

typedef struct {
    double at;
    int below;
} Bound;

typedef struct {
    ChEigenTask *task;
    int end; /* the eigenvalues from this one on are not wanted */
    GRand *random;
    GArray *vectors; /* double */
} Bisection;

/* A factor fails on an eigenvalue itself, so it then steps aside. */
static ChLdl *dup_factor(const ChEigenTask *task, double *at, gboolean kept, GError **error)
{
    if (!ch_progress_report(task->progress, "Finding modes", CH_PROGRESS_UNKNOWN, error))
        return NULL;
    ChLdl *factor =
        ch_ldl_new(task->stiffness, task->mass, *at, kept ? CH_LDL_SOLVE : CH_LDL_COUNT, NULL);
    if (factor)
        return factor;
    *at += 1e-3 * ch_eigen_task_cluster_width(task, *at);
    return ch_ldl_new(task->stiffness, task->mass, *at, kept ? CH_LDL_SOLVE : CH_LDL_COUNT, error);
}

static gboolean count_at(const ChEigenTask *task, double at, Bound *bound, GError **error)
{
    g_autoptr(ChLdl) factor = dup_factor(task, &at, FALSE, error);
    *bound = (Bound){at, factor ? ch_ldl_count_below(factor) : 0};
    return factor != NULL;
}

/* One step on `width` vectors that are orthonormal in M. Leaves their images under (K − σ M)⁻¹ M,
 * those of the eigenvalues nearest to σ first, and tells whether the first `count` have converged.
 */
static gboolean step(const ChEigenTask *task, ChLdl *factor, double *x, int width, int count)
{
    int n = task->mass->size;
    g_autofree double *mx = g_new(double, (gsize)n *width);
    g_autofree double *values = g_new(double, width);
    g_autofree double *sorted = g_new(double, (gsize)width *width);
    ch_sparse_multiply(task->mass, x, mx, width);
    g_autofree double *y = g_memdup2(mx, sizeof(double) * n * width);
    ch_ldl_solve(factor, y, width);
    task->report->solves += width;
    g_autofree double *products = ch_block_dup_products(n, mx, width, y, width);
    g_autofree double *rotation = g_memdup2(products, sizeof(double) * width * width);
    if (!ch_block_diagonalise(width, rotation, values, NULL))
        return FALSE;
    double least = 0;
    for (int k = 0, low = 0, high = width - 1; k < width; k++) {
        int next = values[low] > -values[high] ? low++ : high--;
        memcpy(sorted + (gsize)k * width, rotation + (gsize)next * width, width * sizeof(double));
        least = k < count ? fabs(values[next]) : least;
    }
    g_autofree double *images = ch_block_dup_combined(n, y, width, sorted, width);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, width, width, -1, x, n, products,
                width, 1, y, n);
    g_autofree double *residuals = ch_block_dup_combined(n, y, width, sorted, count);
    ch_sparse_multiply(task->mass, residuals, mx, count);
    memcpy(x, images, sizeof(double) * n * width);
    gboolean converged = TRUE;
    for (gsize k = 0; k < (gsize)count; k++)
        converged &=
            cblas_ddot(n, residuals + k * n, 1, mx + k * n, 1) <= pow(TOLERANCE * least, 2);
    return converged;
}

/* The eigenvalues of an interval are the nearest to its middle. Unless `forced`, it adds nothing if
 * they do not converge. Returns how many it has added, or −1. */
static int extract(Bisection *search, Bound low, Bound high, gboolean forced, GError **error)
{
    const ChEigenTask *task = search->task;
    gsize n = (gsize)task->mass->size;
    int count = high.below - low.below;
    int width = MIN(count + GUARDS, task->finite);
    double middle = (low.at + high.at) / 2;
    g_autoptr(ChLdl) factor = dup_factor(task, &middle, TRUE, error);
    if (!factor)
        return -1;
    g_autofree double *x = g_new(double, n *width);
    ch_block_randomise(search->random, x, n * width);
    gboolean converged = FALSE;
    for (int i = 0; i < MOST_ITERATIONS && !converged; i++) {
        width = ch_block_sift(task->mass, x, width, 1e-12);
        if (width < count)
            break;
        converged = step(task, factor, x, width, count);
    }
    if (!converged && !forced)
        return 0;
    task->report->complete &= converged;
    g_array_append_vals(search->vectors, x, (guint)(n * MIN(count, width)));
    return count;
}

static gboolean bisect(Bisection *search, Bound low, Bound high, GError **error)
{
    const ChEigenTask *task = search->task;
    if (high.below <= low.below || low.below >= search->end)
        return TRUE;
    double from = low.at - 2 * task->shift;
    double to = high.at - 2 * task->shift;
    gboolean is_cluster = to - from < ch_eigen_task_cluster_width(task, high.at);
    int found = is_cluster || (to <= 4 * from && high.below - low.below <= MOST_TOGETHER)
                    ? extract(search, low, high, is_cluster, error)
                    : 0;
    if (found != 0)
        return found > 0;
    Bound middle;
    if (!count_at(task, sqrt(from * to) + 2 * task->shift, &middle, error))
        return FALSE;
    middle.below = CLAMP(middle.below, low.below, high.below);
    return bisect(search, low, middle, error) && bisect(search, middle, high, error);
}

ChEigenpairs *ch_eigen_bisect(ChEigenTask *task, GError **error)
{
    const ChEigenRequest *request = task->request;
    ChCholesky *proof_of_shift = ch_eigen_task_dup_factor(task, error);
    if (!proof_of_shift)
        return NULL;
    ch_cholesky_free(proof_of_shift);
    Bound low = {task->shift};
    if (request->lower > -task->shift && !count_at(task, request->lower * (1 - 1e-6), &low, error))
        return NULL;
    task->report->skipped = low.below;
    task->report->complete = TRUE;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autoptr(GArray) vectors = g_array_new(FALSE, FALSE, sizeof(double));
    Bisection search = {task, (int)MIN((gint64)low.below + request->count, task->finite), random,
                        vectors};
    double top = fmin(request->upper - 1e-3 * task->shift, -HIGHEST * task->shift);
    for (Bound high = low; low.below < search.end && low.at < top; low = high) {
        if (!count_at(task, fmin(top, 16 * (low.at - 2 * task->shift)), &high, error))
            return NULL;
        high.below = MAX(high.below, low.below);
        if (low.at < request->lower * (1 - 1e-6))
            search.end = (int)MIN((gint64)high.below + request->count, task->finite);
        if (!bisect(&search, low, high, error))
            return NULL;
    }
    int count = (int)(vectors->len / task->mass->size);
    task->report->exhausted = low.below >= task->finite || low.at >= -HIGHEST * task->shift;
    return ch_eigen_task_answer(task, ch_eigenpairs_new_take(task->stiffness, task->mass,
                                                             g_array_steal(vectors, NULL), count,
                                                             -1e-12 * task->shift));
}
