#include "algebra/eigen.h"

#include "algebra/cholesky.h"
#include "algebra/inertia.h"
#include "algebra/lanczos.h"
#include "base/error.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* −σ as a share of a typical K_ii / M_ii: far above the rounding error of a rigid mode, and below
 * the eigenvalues of interest of all but the most slender models, which merely converge slower. */
static const double FIRST_SHIFT = 1e-10;
static const double SHIFT_GROWTH = 100;
/* Eigenvalues closer than this share are one cluster, and the count is not taken between them. */
static const double CLUSTER = 1e-4;

enum {
    USUAL_BLOCK = 8,
    WIDEST_BLOCK = 32,
    MOST_SHIFTS = 8,
    MOST_RECOUNTS = 3
};

typedef struct {
    const ChSparse *stiffness, *mass;
    const ChEigenRequest *request;
    ChEigenReport *report;
    const ChProgress *progress;
    double shift;
    ChCholesky *factor; /* dropped during an inertia count, to halve the peak of memory */
    int finite;         /* at most this many eigenvalues are finite */
    int owed;           /* at least this many are to be locked */
    ChLocked locked;
    ChEigenpairs *pairs; /* from all that is locked */
} Search;

static int ascending(const void *a, const void *b)
{
    double difference = *(const double *)a - *(const double *)b;
    return (difference > 0) - (difference < 0);
}

/* The lower quartile of K_ii / M_ii, which stiff links and light rotations do not disturb. */
static double typical_ratio(const ChSparse *stiffness, const ChSparse *mass)
{
    g_autofree double *ratios = g_new(double, stiffness->size);
    size_t count = 0;
    for (int i = 0; i < stiffness->size; i++)
        if (ch_sparse_diagonal(mass, i) > 0 && ch_sparse_diagonal(stiffness, i) != 0)
            ratios[count++] = fabs(ch_sparse_diagonal(stiffness, i)) / ch_sparse_diagonal(mass, i);
    qsort(ratios, count, sizeof(double), ascending);
    return count > 0 ? ratios[count / 4] : 1;
}

/* Lowers the shift until it is below the whole spectrum. */
static gboolean factorise(Search *search, GError **error)
{
    for (int attempt = 1; !search->factor; attempt++) {
        if (!ch_progress_report(search->progress, "Factorising", CH_PROGRESS_UNKNOWN, error))
            return FALSE;
        g_autoptr(GError) failure = NULL;
        g_autofree double *values =
            ch_sparse_dup_shifted(search->stiffness, search->mass, search->shift);
        search->factor =
            ch_cholesky_new(search->stiffness, values, &search->report->singular, &failure);
        if (search->factor)
            break;
        if (search->report->singular < 0 || attempt == MOST_SHIFTS) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        search->shift *= SHIFT_GROWTH;
    }
    return TRUE;
}

static void apply(gpointer data, const double *in, double *out, int count)
{
    const Search *search = data;
    ch_congruence_apply(&(ChCongruence){search->factor, search->mass}, in, out, count);
}

static double eigenvalue_of(const Search *search, double theta)
{
    return theta > 0 ? search->shift + 1 / theta : INFINITY;
}

static double cluster_width(const Search *search, double value)
{
    return fmax(CLUSTER * fabs(value), -1e-3 * search->shift);
}

/* The part of an ascending spectrum that answers the request. */
typedef struct {
    int first, end;
    gboolean bounded; /* the band ends it, and not the count */
    int lacking;      /* how many more would be needed to tell where it ends */
} Selection;

static Selection select_range(const ChEigenRequest *request, const double *values, int count)
{
    Selection range = {0};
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

static int count_needed(gpointer data, const double *estimates, int count)
{
    const Search *search = data;
    const ChLocked *locked = &search->locked;
    int total = locked->count + count;
    g_autofree double *values = g_new(double, total + 1);
    for (int i = 0; i < total; i++)
        values[i] = eigenvalue_of(search, i < count ? estimates[i] : locked->values[i - count]);
    qsort(values, (size_t)total, sizeof(double), ascending);

    Selection range = select_range(search->request, values, total);
    gint64 needed = 0;
    if (range.lacking > 0) {
        needed = (gint64)count + range.lacking;
    } else {
        /* Only a converged value beyond the band shows that the band holds no more. */
        int last = range.bounded || range.end == 0 ? range.end : range.end - 1;
        while (last + 1 < total &&
               values[last + 1] < values[last] + 2 * cluster_width(search, values[last]))
            last++;
        while (needed < count && eigenvalue_of(search, estimates[needed]) <= values[last])
            needed++;
    }
    return (int)MIN(MAX(needed, search->owed - locked->count), search->finite - locked->count);
}

static int larger_value_first(gconstpointer a, gconstpointer b, gpointer data)
{
    const double *values = data;
    return ascending(&values[*(const int *)b], &values[*(const int *)a]);
}

static void update_pairs(Search *search)
{
    const ChLocked *locked = &search->locked;
    gsize size = (gsize)search->stiffness->size;
    g_autofree int *order = g_new(int, locked->count + 1);
    for (int i = 0; i < locked->count; i++)
        order[i] = i;
    g_qsort_with_data(order, locked->count, sizeof(int), larger_value_first, locked->values);
    double *vectors = g_new(double, size * locked->count + 1);
    for (int i = 0; i < locked->count; i++)
        memcpy(vectors + i * size, locked->vectors + order[i] * size, size * sizeof(double));
    ch_cholesky_backward(search->factor, vectors, locked->count);
    g_clear_pointer(&search->pairs, ch_eigenpairs_free);
    search->pairs = ch_eigenpairs_new_take(search->stiffness, search->mass, vectors, locked->count,
                                           -1e-12 * search->shift);
    search->report->exhausted =
        search->pairs->count < locked->count || locked->count == search->finite || locked->drained;
}

/* Runs Lanczos until the request and the debt are met, or it can find no more. */
static gboolean find_pairs(Search *search, int block, GError **error)
{
    ChOperator problem = {search->stiffness->size, block, apply, count_needed, search};
    if (!factorise(search, error))
        return FALSE;
    for (;;) {
        int before = search->locked.count;
        if (!ch_progress_report(search->progress, "Finding modes", 0, error) ||
            !ch_lanczos_run(&problem, &search->locked, search->progress, error))
            return FALSE;
        update_pairs(search);
        Selection range =
            select_range(search->request, search->pairs->values, search->pairs->count);
        gboolean met = range.lacking == 0 && search->locked.count >= search->owed;
        if (met || search->report->exhausted || search->locked.count == before)
            return TRUE;
        search->owed = MAX(search->owed, search->locked.count + 1);
    }
}

static ChEigenpairs *dup_answer(const Search *search)
{
    Selection range = select_range(search->request, search->pairs->values, search->pairs->count);
    search->report->skipped = range.first;
    return ch_eigenpairs_slice(search->pairs, range.first, range.end - range.first);
}

/* A value just above the answer that is clear of every known eigenvalue. */
static double choose_limit(const Search *search, double widening)
{
    const ChEigenpairs *pairs = search->pairs;
    Selection range = select_range(search->request, pairs->values, pairs->count);
    double limit = range.bounded ? search->request->upper : search->shift;
    for (int i = 0; i < pairs->count; i++) {
        double value = pairs->values[i];
        double margin = widening * fmax(cluster_width(search, value), 50 * pairs->uncertainties[i]);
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

/* Goes back for eigenvalues below `limit` until there are `expected`, or none turns up. */
static gboolean recover(Search *search, double limit, int expected, GError **error)
{
    for (int found = count_found_below(search, limit); found < expected;) {
        int block = CLAMP(expected - found, USUAL_BLOCK, WIDEST_BLOCK);
        search->owed = search->locked.count + MIN(expected - found, block);
        if (!find_pairs(search, block, error))
            return FALSE;
        int gained = count_found_below(search, limit) - found;
        if (gained <= 0)
            break;
        search->report->recovered += gained;
        found += gained;
    }
    return TRUE;
}

static gboolean prove(Search *search, GError **error)
{
    if (search->request->preview) {
        g_autoptr(ChEigenpairs) answer = dup_answer(search);
        search->request->preview(answer, search->request->data);
    }
    /* A count can disagree because its limit fell on an unseen eigenvalue: move it and retry. */
    for (int attempt = 0; attempt < MOST_RECOUNTS && !search->report->complete; attempt++) {
        if (!ch_progress_report(search->progress, "Checking for missed modes", CH_PROGRESS_UNKNOWN,
                                error))
            return FALSE;
        g_clear_pointer(&search->factor, ch_cholesky_free);
        double limit = choose_limit(search, pow(7, attempt));
        int expected = ch_inertia_count(search->stiffness, search->mass, limit, error);
        if (expected < 0 || !recover(search, limit, expected, error))
            return FALSE;
        Selection range =
            select_range(search->request, search->pairs->values, search->pairs->count);
        search->report->complete = count_found_below(search, limit) == expected &&
                                   (range.bounded || !range.lacking || search->report->exhausted);
    }
    return TRUE;
}

static gboolean lend_factor(const Search *search)
{
    g_autoptr(ChEigenpairs) answer = search->request->borrow_factor ? dup_answer(search) : NULL;
    if (answer)
        search->request->borrow_factor(search->factor, answer, search->request->data);
    return TRUE;
}

ChCholesky *ch_eigen_dup_factor(const ChSparse *stiffness, const ChSparse *mass,
                                const ChProgress *progress, GError **error)
{
    ChEigenReport report;
    Search search = {stiffness, mass,     NULL,
                     &report,   progress, -FIRST_SHIFT * typical_ratio(stiffness, mass)};
    return factorise(&search, error) ? search.factor : NULL;
}

ChEigenpairs *ch_eigen_solve(const ChSparse *stiffness, const ChSparse *mass,
                             const ChEigenRequest *request, ChEigenReport *report,
                             const ChProgress *progress, GError **error)
{
    *report = (ChEigenReport){.singular = -1};
    Search search = {.stiffness = stiffness,
                     .mass = mass,
                     .request = request,
                     .report = report,
                     .progress = progress,
                     .shift = -FIRST_SHIFT * typical_ratio(stiffness, mass)};
    for (int i = 0; i < mass->size; i++)
        search.finite += ch_sparse_diagonal(mass, i) > 0;
    if (search.finite == 0) {
        ch_fail(error, CH_ERROR_SOLVE,
                "nothing that is free to move has mass; give a density or remove a support");
        return NULL;
    }

    gboolean solved = find_pairs(&search, request->block ? request->block : USUAL_BLOCK, error) &&
                      lend_factor(&search) && (!request->prove || prove(&search, error));
    g_clear_pointer(&search.factor, ch_cholesky_free);
    ChEigenpairs *answer = solved ? dup_answer(&search) : NULL;
    g_clear_pointer(&search.pairs, ch_eigenpairs_free);
    ch_locked_clear(&search.locked);
    return answer;
}
