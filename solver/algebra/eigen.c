#include "algebra/eigen.h"

#include "algebra/eigen_task.h"
#include "algebra/subspace.h"
#include "base/error.h"
#include "base/rows.h"

#include <math.h>
#include <stdlib.h>

/* −σ as a share of a typical K_ii / M_ii: far above the rounding error of a rigid mode, and below
 * the eigenvalues of interest of all but the most slender models, which merely converge slower. */
static const double FIRST_SHIFT = 1e-10;
static const double SHIFT_GROWTH = 100;
static const double CLUSTER = 1e-4;

enum {
    MOST_SHIFTS = 8,
    MOST_UNSLICED = 300,
    FEWEST_FOR_WHOLE = 1000
};

/* The lower quartile of K_ii / M_ii, which stiff links and light rotations do not disturb. */
static double typical_ratio(const ChSparse *stiffness, const ChSparse *mass)
{
    g_autofree double *ratios = g_new(double, stiffness->size);
    size_t count = 0;
    for (int i = 0; i < stiffness->size; i++)
        if (ch_sparse_diagonal(mass, i) > 0 && ch_sparse_diagonal(stiffness, i) != 0)
            ratios[count++] = fabs(ch_sparse_diagonal(stiffness, i)) / ch_sparse_diagonal(mass, i);
    qsort(ratios, count, sizeof(double), ch_numbers_compare);
    return count > 0 ? ratios[count / 4] : 1;
}

ChCholesky *ch_eigen_task_dup_factor(ChEigenTask *task, GError **error)
{
    for (int attempt = 1;; attempt++, task->shift *= SHIFT_GROWTH) {
        if (!ch_progress_report(task->progress, "Factorising", CH_PROGRESS_UNKNOWN, error))
            return NULL;
        g_autoptr(GError) failure = NULL;
        g_autofree double *values = ch_sparse_dup_shifted(task->stiffness, task->mass, task->shift);
        ChCholesky *factor = (task->takes_whole ? ch_cholesky_new : ch_cholesky_new_split)(
            task->stiffness, values, &task->report->singular, &failure);
        if (factor)
            return factor;
        if (task->report->singular < 0 || attempt == MOST_SHIFTS) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return NULL;
        }
    }
}

double ch_eigen_task_cluster_width(const ChEigenTask *task, double value)
{
    return fmax(CLUSTER * fabs(value), -1e-3 * task->shift);
}

ChSelection ch_eigen_select(const ChEigenRequest *request, const double *values, int count)
{
    ChSelection range = {0};
    while (range.first < count && values[range.first] < request->lower)
        range.first++;
    range.end = range.first;
    while (range.end < count && range.end - range.first < request->count &&
           values[range.end] <= request->upper)
        range.end++;
    int short_by = request->count - (range.end - range.first);
    range.bounded = short_by > 0 && isfinite(request->upper);
    if (short_by > 0 && range.end == count)
        range.lacking = range.bounded ? 1 : short_by;
    return range;
}

ChEigenpairs *ch_eigen_task_answer(const ChEigenTask *task, ChEigenpairs *pairs)
{
    if (!pairs)
        return NULL;
    ChSelection range = ch_eigen_select(task->request, pairs->values, pairs->count);
    task->report->skipped += range.first;
    if (range.end - range.first == pairs->count)
        return pairs;
    g_autoptr(ChEigenpairs) all = pairs;
    return ch_eigenpairs_slice(all, range.first, range.end - range.first);
}

static ChEigenpairs *solve_by_lanczos(ChEigenTask *task, GError **error)
{
    const ChEigenRequest *request = task->request;
    if (MIN(request->count, task->finite) > MOST_UNSLICED && request->prove &&
        !request->indefinite && !request->borrow_factor)
        return ch_eigen_slice(task, error);
    /* In the inner product of M, the space of motions with mass must not run out. */
    task->takes_whole = !request->indefinite && task->finite > FEWEST_FOR_WHOLE &&
                        request->count < task->finite / 8;
    return ch_eigen_search(task, ch_lanczos_run, error);
}

static ChEigenpairs *solve_by_subspace(ChEigenTask *task, GError **error)
{
    return ch_eigen_search(task, ch_subspace_run, error);
}

static ChEigenpairs *solve_by_accelerated_subspace(ChEigenTask *task, GError **error)
{
    return ch_eigen_search(task, ch_subspace_run_accelerated, error);
}

static ChEigenpairs *(*const METHODS[CH_EIGEN_METHOD_COUNT])(ChEigenTask *, GError **) = {
    [CH_EIGEN_LANCZOS] = solve_by_lanczos,
    [CH_EIGEN_SUBSPACE] = solve_by_subspace,
    [CH_EIGEN_ACCELERATED] = solve_by_accelerated_subspace,
    [CH_EIGEN_BISECTION] = ch_eigen_bisect,
    [CH_EIGEN_SLICES] = ch_eigen_slice,
};

ChCholesky *ch_eigen_dup_factor(const ChSparse *stiffness, const ChSparse *mass,
                                const ChProgress *progress, GError **error)
{
    ChEigenTask task = {stiffness, mass,
                        NULL,      &(ChEigenReport){0},
                        progress,  -FIRST_SHIFT * typical_ratio(stiffness, mass)};
    return ch_eigen_task_dup_factor(&task, error);
}

ChEigenpairs *ch_eigen_solve(const ChSparse *stiffness, const ChSparse *mass,
                             const ChEigenRequest *request, ChEigenReport *report,
                             const ChProgress *progress, GError **error)
{
    *report = (ChEigenReport){.singular = -1};
    ChEigenTask task = {stiffness, mass,     request,
                        report,    progress, -FIRST_SHIFT * typical_ratio(stiffness, mass)};
    for (int i = 0; i < mass->size; i++)
        task.finite += ch_sparse_diagonal(mass, i) > 0;
    if (task.finite == 0) {
        ch_fail(error, CH_ERROR_SOLVE,
                "nothing that is free to move has mass; give a density or remove a support");
        return NULL;
    }
    return METHODS[request->method](&task, error);
}
