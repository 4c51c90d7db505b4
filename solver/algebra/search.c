/* Drives an iteration on the inverted problem until a request is met, and proves the answer. */
#include "algebra/block.h"
#include "algebra/eigen_task.h"
#include "algebra/ldl.h"
#include "base/rows.h"

#include <math.h>
#include <string.h>

/* A pair with no greater residual has its eigenvalue right to about the square. */
static const double STILL_CONVERGED = 1e-6;

enum {
    USUAL_BLOCK = 8,
    WIDEST_BLOCK = 32,
    MOST_RECOUNTS = 3,
    SLICE = 80
};

/* Above a pivot τ the operator is L⁻¹ M (K − τ M)⁻¹ M L⁻ᵀ, with θ = 1 / (λ − σ)(λ − τ). */
typedef struct {
    double at; /* −∞ for none */
    int below;
    ChLdl *factor;
} Pivot;

typedef struct {
    ChEigenTask task;
    ChIteration *iteration;
    ChCholesky *factor; /* given up to an inertia count, to halve the peak of memory */
    int owed;           /* at least this many are to be locked */
    ChLocked locked;
    const ChSparse *metric; /* in which those are orthonormal, or NULL */
    ChEigenpairs *pairs;    /* from all that is locked */
    double *known; /* guesses, or above a pivot the vectors of the slice below, which are shunned */
    int known_count;
    gboolean goes_on; /* the last count leaves the next pivot */
    Pivot pivot, next;
} Search;

static void clear_search(Search *search)
{
    g_clear_pointer(&search->factor, ch_cholesky_free);
    g_clear_pointer(&search->pairs, ch_eigenpairs_free);
    g_clear_pointer(&search->pivot.factor, ch_ldl_free);
    g_clear_pointer(&search->next.factor, ch_ldl_free);
    ch_locked_clear(&search->locked);
    g_free(search->known);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Search, clear_search)

static gboolean factorise(Search *search, GError **error)
{
    ChEigenTask *task = &search->task;
    if (!search->factor && !(search->factor = ch_eigen_task_dup_factor(task, error)))
        return FALSE;
    if (isfinite(search->pivot.at) && !search->pivot.factor)
        search->pivot.factor =
            ch_ldl_new(task->stiffness, task->mass, search->pivot.at, CH_LDL_SOLVE, error);
    return search->pivot.factor || !isfinite(search->pivot.at);
}

static void apply(gpointer data, const double *in, double *out, int count)
{
    const Search *search = data;
    const ChSparse *mass = search->task.mass;
    search->task.report->solves += count;
    if (!search->pivot.factor) {
        ch_congruence_apply(&(ChCongruence){search->factor, mass}, in, out, count);
        return;
    }
    g_autofree double *x = g_new(double, (gsize)mass->size *count);
    memcpy(out, in, sizeof(double) * mass->size * count);
    ch_block_project_out(mass->size, search->known, search->known_count, out, count, NULL, 0);
    ch_cholesky_backward(search->factor, out, count);
    ch_sparse_multiply(mass, out, x, count);
    ch_ldl_solve(search->pivot.factor, x, count);
    ch_sparse_multiply(mass, x, out, count);
    ch_cholesky_forward(search->factor, out, count);
    ch_block_project_out(mass->size, search->known, search->known_count, out, count, NULL, 0);
}

static double eigenvalue_of(const Search *search, double theta)
{
    double half = (search->pivot.at - search->task.shift) / 2;
    if (!(theta > 0))
        return INFINITY;
    return search->task.shift + (isfinite(half) ? half + sqrt(half * half + 1 / theta) : 1 / theta);
}

static int count_needed(gpointer data, const double *estimates, int count)
{
    const Search *search = data;
    const ChLocked *locked = &search->locked;
    int total = locked->count + count;
    g_autofree double *values = g_new(double, total + 1);
    for (int i = 0; i < total; i++)
        values[i] = eigenvalue_of(search, i < count ? estimates[i] : locked->values[i - count]);
    qsort(values, (size_t)total, sizeof(double), ch_numbers_compare);
    ChSelection range = ch_eigen_select(search->task.request, values, total);
    gint64 needed = 0;
    if (range.lacking > 0) {
        needed = (gint64)count + (isfinite(search->task.request->upper) ? 1 : range.lacking);
    } else {
        /* Only a converged value beyond the band shows that the band holds no more. */
        int last = range.bounded || range.end == 0 ? range.end : range.end - 1;
        while (last + 1 < total &&
               values[last + 1] <
                   values[last] + 2 * ch_eigen_task_cluster_width(&search->task, values[last]))
            last++;
        while (needed < count && eigenvalue_of(search, estimates[needed]) <= values[last])
            needed++;
    }
    return (int)MIN(MAX(needed, search->owed - locked->count), search->task.finite - locked->count);
}

static void update_pairs(Search *search)
{
    const ChEigenTask *task = &search->task;
    const ChLocked *locked = &search->locked;
    gsize size = (gsize)task->stiffness->size;
    g_autofree int *order = g_new(int, locked->count + 1);
    for (int i = 0; i < locked->count; i++)
        order[i] = i;
    g_qsort_with_data(order, locked->count, sizeof(int), ch_indices_larger_first, locked->values);
    double *vectors = g_new(double, size * locked->count + 1);
    for (int i = 0; i < locked->count; i++)
        memcpy(vectors + i * size, locked->vectors + order[i] * size, size * sizeof(double));
    ch_cholesky_backward(search->factor, vectors, locked->count);
    if (!ch_cholesky_is_split(search->factor)) {
        /* One more step takes out what M does not see. */
        g_autofree double *rough = g_steal_pointer(&vectors);
        vectors = g_new(double, size * locked->count + 1);
        apply(search, rough, vectors, locked->count);
    }
    g_clear_pointer(&search->pairs, ch_eigenpairs_free);
    search->pairs = ch_eigenpairs_new_take(task->stiffness, task->mass, vectors, locked->count,
                                           -1e-12 * task->shift);
    task->report->exhausted =
        search->pairs->count < locked->count || locked->count == task->finite || locked->drained;
}

static ChSelection select_found(const Search *search)
{
    return ch_eigen_select(search->task.request, search->pairs->values, search->pairs->count);
}

/* Iterates until the request and the debt are met, or it can find no more. */
static gboolean find_pairs(Search *search, int block, GError **error)
{
    const ChEigenTask *task = &search->task;
    ChOperator problem = {task->stiffness->size, block, apply, count_needed, search};
    if (!factorise(search, error))
        return FALSE;
    problem.metric = ch_cholesky_is_split(search->factor) ? NULL : task->mass;
    /* Memory may have been short, or free again, since those were found. */
    if (problem.metric != search->metric)
        ch_locked_clear(&search->locked);
    search->metric = problem.metric;
    for (;;) {
        int before = search->locked.count;
        gboolean guesses = !problem.metric && !search->pivot.factor && !search->owed &&
                           search->known_count > before;
        problem.guess_count = guesses ? search->known_count - before : 0;
        problem.guesses = guesses ? search->known + (gsize)before * problem.size : NULL;
        if (!ch_progress_report(task->progress, "Finding modes", 0, error) ||
            !search->iteration(&problem, &search->locked, task->progress, error))
            return FALSE;
        update_pairs(search);
        gboolean met = select_found(search).lacking == 0 && search->locked.count >= search->owed;
        if (met || task->report->exhausted || search->locked.count == before)
            return TRUE;
        search->owed = MAX(search->owed, search->locked.count + 1);
    }
}

static ChEigenpairs *dup_answer(const Search *search)
{
    ChSelection range = select_found(search);
    search->task.report->skipped = range.first;
    return ch_eigenpairs_slice(search->pairs, range.first, range.end - range.first);
}

/* A value just above the answer that is clear of every known eigenvalue. */
static double choose_limit(const Search *search, double widening)
{
    const ChEigenpairs *pairs = search->pairs;
    ChSelection range = select_found(search);
    double limit =
        range.bounded ? search->task.request->upper : fmax(search->task.shift, search->pivot.at);
    for (int i = 0; i < pairs->count; i++) {
        double value = pairs->values[i];
        double margin = widening * fmax(ch_eigen_task_cluster_width(&search->task, value),
                                        50 * pairs->uncertainties[i]);
        if (i < range.end || value - margin < limit)
            limit = fmax(limit, value + margin);
    }
    return limit;
}

static int count_found_below(const Search *search, double limit)
{
    int count = 0;
    while (count < search->pairs->count && search->pairs->values[count] < limit)
        count++;
    return count;
}

static int count_found(const Search *search)
{
    return count_found_below(search, search->next.at) - count_found_below(search, search->pivot.at);
}

/* Goes back for eigenvalues below the next pivot until there are enough, or none turns up. */
static gboolean recover(Search *search, int expected, GError **error)
{
    for (int found = count_found(search); found < expected;) {
        int block = CLAMP(expected - found, USUAL_BLOCK, WIDEST_BLOCK);
        search->owed = search->locked.count + MIN(expected - found, block);
        if (!find_pairs(search, block, error))
            return FALSE;
        int gained = count_found(search) - found;
        if (gained <= 0)
            break;
        search->task.report->recovered += gained;
        found += gained;
    }
    return TRUE;
}

/* Without pivoting; −1 on failure. */
static int count_quickly(Search *search, double limit)
{
    const ChEigenTask *task = &search->task;
    if (search->factor && ch_cholesky_is_split(search->factor)) {
        g_autofree double *values = ch_sparse_dup_shifted(task->stiffness, task->mass, limit);
        return ch_cholesky_spend_on_count(g_steal_pointer(&search->factor), task->stiffness,
                                          values);
    }
    g_clear_pointer(&search->factor, ch_cholesky_free);
    g_autoptr(ChLdl) ldl = ch_ldl_new(task->stiffness, task->mass, limit, CH_LDL_QUICK_COUNT, NULL);
    return ldl ? ch_ldl_count_below(ldl) : -1;
}

/* A count without pivoting stands only where it is the very number that was found. */
static gboolean count_below(Search *search, GError **error)
{
    const ChEigenTask *task = &search->task;
    Pivot *next = &search->next;
    gboolean keeps = search->goes_on && !select_found(search).bounded;
    next->below = search->pivot.below + count_found(search);
    if (!keeps && count_quickly(search, next->at) == next->below)
        return TRUE;
    g_clear_pointer(&search->factor, ch_cholesky_free);
    next->factor = ch_ldl_new(task->stiffness, task->mass, next->at,
                              keeps ? CH_LDL_SOLVE : CH_LDL_COUNT, error);
    next->below = next->factor ? ch_ldl_count_below(next->factor) : 0;
    return next->factor != NULL;
}

static gboolean prove(Search *search, GError **error)
{
    const ChEigenTask *task = &search->task;
    Pivot *next = &search->next;
    if (task->request->preview) {
        g_autoptr(ChEigenpairs) answer = dup_answer(search);
        task->request->preview(answer, task->request->data);
    }
    /* A count can disagree because its limit fell on an unseen eigenvalue: move it and retry. */
    for (int attempt = 0; attempt < MOST_RECOUNTS && !task->report->complete; attempt++) {
        if (!ch_progress_report(task->progress, "Checking for missed modes", CH_PROGRESS_UNKNOWN,
                                error))
            return FALSE;
        g_clear_pointer(&search->pivot.factor, ch_ldl_free);
        g_clear_pointer(&next->factor, ch_ldl_free);
        next->at = choose_limit(search, pow(7, attempt));
        if (!count_below(search, error) ||
            !recover(search, next->below - search->pivot.below, error))
            return FALSE;
        ChSelection range = select_found(search);
        task->report->complete = count_found(search) == next->below - search->pivot.below &&
                                 (range.bounded || !range.lacking || task->report->exhausted);
    }
    return TRUE;
}

/* L⁻¹ M x is the vector of the operator that stands for x, and an inverse iteration besides. */
static void learn(Search *search, const ChEigenpairs *pairs)
{
    search->known_count = pairs->count;
    search->known = g_new(double, (gsize)pairs->size * pairs->count + 1);
    ch_sparse_multiply(search->task.mass, pairs->vectors, search->known, pairs->count);
    ch_cholesky_forward(search->factor, search->known, pairs->count);
    search->task.report->solves += pairs->count / 2;
    ch_block_orthonormalise(pairs->size, search->known, pairs->count);
}

/* Those that are still eigenvectors are locked as they are. */
static void start_from(Search *search, const ChEigenpairs *start)
{
    gsize n = (gsize)start->size;
    learn(search, start);
    for (gsize i = 0; i < (gsize)start->count && start->residuals[i] < STILL_CONVERGED; i++) {
        double theta = 1 / (start->values[i] - search->task.shift);
        memcpy(ch_locked_extend(&search->locked, n, &theta, 1), search->known + i * n,
               n * sizeof(double));
    }
}

static gboolean lend_factor(const Search *search)
{
    const ChEigenRequest *request = search->task.request;
    g_autoptr(ChEigenpairs) answer = request->borrow_factor ? dup_answer(search) : NULL;
    if (answer)
        request->borrow_factor(search->factor, answer, request->data);
    return TRUE;
}

static int choose_block(const ChEigenRequest *request)
{
    return request->block ? request->block : USUAL_BLOCK;
}

ChEigenpairs *ch_eigen_search(ChEigenTask *task, ChIteration *iteration, GError **error)
{
    const ChEigenRequest *request = task->request;
    g_auto(Search) search = {*task, iteration, .pivot.at = -INFINITY};
    if (!factorise(&search, error))
        return NULL;
    if (request->start && request->prove && ch_cholesky_is_split(search.factor))
        start_from(&search, request->start);
    gboolean solved = find_pairs(&search, choose_block(request), error) && lend_factor(&search) &&
                      (!request->prove || prove(&search, error));
    g_clear_pointer(&search.factor, ch_cholesky_free);
    return solved ? dup_answer(&search) : NULL;
}

/* Returns all between `pivot` and the next, to which it then moves. `below` may be NULL. */
static ChEigenpairs *dup_slice(const ChEigenTask *task, int count, Pivot *pivot,
                               const ChEigenpairs *below, GError **error)
{
    ChEigenRequest request = {MIN(count, SLICE), pivot->at, task->request->upper, TRUE};
    g_auto(Search) search = {*task, ch_lanczos_run, .goes_on = count > SLICE, .pivot = *pivot};
    pivot->factor = NULL;
    search.task.request = &request;
    search.task.finite -= pivot->below;
    search.goes_on |= task->request->lower > pivot->at;
    /* A shift as far below zero as the pivot is above it keeps the lowest modes from swamping it.
     */
    search.task.shift = isfinite(pivot->at) ? fmin(task->shift, -fabs(pivot->at)) : task->shift;
    task->report->complete = FALSE;
    if (!factorise(&search, error))
        return NULL;
    if (below)
        learn(&search, below);
    if (!find_pairs(&search, choose_block(task->request), error) || !prove(&search, error))
        return NULL;
    int first = count_found_below(&search, search.pivot.at);
    *pivot = search.next;
    search.next.factor = NULL;
    task->report->exhausted &= count_found_below(&search, pivot->at) == search.pairs->count;
    return ch_eigenpairs_slice(search.pairs, first, count_found(&search));
}

/* A band that begins high is not approached from the bottom. */
static gboolean choose_first_pivot(const ChEigenTask *task, Pivot *pivot, GError **error)
{
    double lower = task->request->lower * (1 - 1e-3);
    *pivot = (Pivot){-INFINITY};
    if (!(lower > -1e3 * task->shift))
        return TRUE;
    g_autoptr(ChLdl) factor = ch_ldl_new(task->stiffness, task->mass, lower, CH_LDL_SOLVE, error);
    if (!factor)
        return FALSE;
    int below = ch_ldl_count_below(factor);
    if (below > SLICE / 2 && below < task->finite)
        *pivot = (Pivot){lower, below, g_steal_pointer(&factor)};
    return TRUE;
}

ChEigenpairs *ch_eigen_slice(ChEigenTask *task, GError **error)
{
    const ChEigenRequest *request = task->request;
    g_autoptr(ChEigenpairs) all = ch_eigenpairs_new_take(task->stiffness, task->mass, NULL, 0, 0);
    g_autoptr(ChEigenpairs) last = NULL;
    Pivot pivot;
    if (!choose_first_pivot(task, &pivot, error))
        return NULL;
    int skipped = pivot.below;
    for (int lacking = request->count; lacking > 0;) {
        g_autoptr(ChEigenpairs) below = g_steal_pointer(&last);
        last = dup_slice(task, pivot.at < request->lower ? MAX(lacking, SLICE / 4) : lacking,
                         &pivot, below, error);
        if (!last)
            return NULL;
        ch_eigenpairs_append(all, last);
        ChSelection range = ch_eigen_select(request, all->values, all->count);
        gboolean ends = !task->report->complete || task->report->exhausted || last->count == 0 ||
                        pivot.at >= request->upper;
        lacking = ends ? 0 : request->count - (range.end - range.first);
    }
    g_clear_pointer(&pivot.factor, ch_ldl_free);
    task->report->skipped = skipped;
    return ch_eigen_task_answer(task, g_steal_pointer(&all));
}
