#include "algebra/full_system.h"

#include "algebra/cholesky.h"
#include "algebra/lanczos.h"
#include "algebra/lu.h"

#include <math.h>
#include <string.h>

typedef struct {
    ChSystem base;
    const ChQuadratic *problem;
    ChTriplets *damping, *stiffness; /* beyond α M + β K, and beyond K */
    ChCholesky *cholesky;            /* one of these two */
    ChLu *lu;
} Full;

static void resist(ChSystem *system, const double *u, const double *v, const double *a, double *y)
{
    const Full *full = (Full *)system;
    int n = system->size;
    g_autofree double *x = g_new0(double, n + 1);
    g_autofree double *inertia = g_new0(double, n + 1);
    for (int i = 0; i < n; i++)
        x[i] = a[i] + full->problem->alpha * v[i];
    ch_sparse_multiply(full->problem->mass, x, inertia, 1);
    for (int i = 0; i < n; i++)
        x[i] = u[i] + full->problem->beta * v[i];
    ch_sparse_multiply(full->problem->stiffness, x, y, 1);
    for (int i = 0; i < n; i++)
        y[i] += inertia[i];
    ch_triplets_multiply(full->damping, 1, v, y, n, 1);
    ch_triplets_multiply(full->stiffness, 1, u, y, n, 1);
}

/* Both triangles of a matrix, in the pattern of K. */
typedef struct {
    gint64 count;
    double complex *lower, *upper;
} Entries;

static void clear_entries(Entries *entries)
{
    g_free(entries->lower);
    g_free(entries->upper);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Entries, clear_entries)

static void add_list(const ChSparse *pattern, const ChTriplets *list, double complex factor,
                     Entries *entries)
{
    for (guint i = 0; factor != 0 && i < list->len; i++) {
        ChTriplet entry = g_array_index(list, ChTriplet, i);
        gint64 p =
            ch_sparse_find(pattern, MAX(entry.row, entry.column), MIN(entry.row, entry.column));
        entries->lower[p] += entry.row >= entry.column ? factor * entry.value : 0;
        entries->upper[p] += entry.row <= entry.column ? factor * entry.value : 0;
    }
}

/* mass M + damping C + stiffness K + structural H. `upper` is NULL if that is symmetric. */
static Entries combine(const Full *full, double mass, double complex damping, double stiffness,
                       double complex structural)
{
    const ChQuadratic *problem = full->problem;
    const ChSparse *k = problem->stiffness;
    gint64 count = k->starts[k->size];
    Entries entries = {count, g_new0(double complex, count + 1), g_new0(double complex, count + 1)};
    for (gint64 p = 0; p < count; p++)
        entries.lower[p] =
            (stiffness + damping * problem->beta + structural * problem->loss_factor) *
            k->values[p];
    for (int column = 0; column < k->size; column++)
        for (gint64 p = problem->mass->starts[column]; p < problem->mass->starts[column + 1]; p++)
            entries.lower[ch_sparse_find(k, problem->mass->rows[p], column)] +=
                (mass + damping * problem->alpha) * problem->mass->values[p];
    memcpy(entries.upper, entries.lower, count * sizeof(double complex));
    add_list(k, full->damping, damping, &entries);
    add_list(k, full->stiffness, stiffness, &entries);
    add_list(k, problem->lists[CH_TERM_STRUCTURAL], structural, &entries);
    gboolean symmetric = TRUE;
    for (int column = 0; symmetric && column < k->size; column++)
        for (gint64 p = k->starts[column]; p < k->starts[column + 1]; p++)
            symmetric &= entries.lower[p] == entries.upper[p] ||
                         pow(cabs(entries.lower[p] - entries.upper[p]), 2) <
                             1e-28 * cabs(entries.lower[k->starts[column]] *
                                          entries.lower[k->starts[k->rows[p]]]);
    if (symmetric)
        g_clear_pointer(&entries.upper, g_free);
    return entries;
}

static void drop_factors(Full *full)
{
    g_clear_pointer(&full->cholesky, ch_cholesky_free);
    g_clear_pointer(&full->lu, ch_lu_free);
}

static gboolean factorise(ChSystem *system, double damping, double stiffness, GError **error)
{
    Full *full = (Full *)system;
    drop_factors(full);
    g_auto(Entries) entries = combine(full, 1, damping, stiffness, 0);
    if (entries.upper) {
        full->lu = ch_lu_new(full->problem->stiffness, entries.lower, entries.upper, error);
        return full->lu != NULL;
    }
    g_autofree double *values = g_new(double, entries.count + 1);
    for (gint64 p = 0; p < entries.count; p++)
        values[p] = creal(entries.lower[p]);
    int singular = -1;
    full->cholesky = ch_cholesky_new(full->problem->stiffness, values, &singular, error);
    return full->cholesky != NULL;
}

static void solve(ChSystem *system, double *x)
{
    Full *full = (Full *)system;
    if (full->cholesky) {
        ch_cholesky_solve(full->cholesky, x, 1);
        return;
    }
    g_autofree double complex *z = g_new(double complex, system->size + 1);
    for (int i = 0; i < system->size; i++)
        z[i] = x[i];
    ch_lu_solve(full->lu, z);
    for (int i = 0; i < system->size; i++)
        x[i] = creal(z[i]);
}

static int count_one(gpointer data, const double *estimates, int count)
{
    return 1;
}

/* With M + ε K = L Lᵀ, the eigenvalues of L⁻¹ K L⁻ᵀ are 1 / (1/ω² + ε). */
static double find_highest(ChSystem *system, double step)
{
    const ChQuadratic *problem = ((Full *)system)->problem;
    double small = 1e-6 * step * step;
    int singular = -1;
    g_autofree double *values =
        ch_sparse_dup_shifted(problem->stiffness, problem->mass, -1 / small);
    g_autoptr(ChCholesky) factor =
        ch_cholesky_new_split(problem->stiffness, values, &singular, NULL);
    ChLocked locked = {0};
    if (factor)
        ch_lanczos_run(&(ChOperator){system->size, 4, ch_congruence_apply, count_one,
                                     &(ChCongruence){factor, problem->stiffness}},
                       &locked, NULL, NULL);
    double share = locked.count > 0 ? locked.values[0] : 1;
    ch_locked_clear(&locked);
    return share < 1 - 1e-7 ? share / (1 - share) / small : INFINITY;
}

static void free_full(ChSystem *system)
{
    Full *full = (Full *)system;
    drop_factors(full);
    g_array_unref(full->damping);
    g_array_unref(full->stiffness);
    g_free(full);
}

ChSystem *ch_full_system_new(const ChQuadratic *problem, double speed)
{
    Full *full = g_new(Full, 1);
    *full = (Full){{problem->stiffness->size, resist, factorise, solve, find_highest, free_full},
                   problem,
                   ch_triplets_new(),
                   ch_triplets_new()};
    problem->add_varying(problem->data, speed, full->stiffness, full->damping);
    ch_triplets_add_scaled(full->damping, 1, problem->lists[CH_TERM_DAMPING]);
    ch_triplets_add_scaled(full->damping, speed, problem->lists[CH_TERM_GYROSCOPIC]);
    ch_triplets_add_scaled(full->stiffness, speed, problem->lists[CH_TERM_CIRCULATORY]);
    ch_triplets_add_scaled(full->stiffness, speed * speed, problem->lists[CH_TERM_CENTRIFUGAL]);
    return &full->base;
}

gboolean ch_full_system_respond(const ChSystem *system, double omega, double complex *x,
                                GError **error)
{
    const Full *full = (const Full *)system;
    g_auto(Entries) entries = combine(full, -omega * omega, I * omega, 1, I);
    g_autoptr(ChLu) lu = ch_lu_new(full->problem->stiffness, entries.lower, entries.upper, error);
    if (lu)
        ch_lu_solve(lu, x);
    return lu != NULL;
}
