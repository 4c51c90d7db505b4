#include "algebra/component.h"

#include "algebra/block.h"
#include "base/error.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum {
    MOST_ADDED = 60,
    BATCH = 64
};

void ch_component_free(ChComponent *component)
{
    g_free(component->is_bound);
    g_array_unref(component->boundary);
    g_clear_pointer(&component->held, ch_sparse_free);
    g_clear_pointer(&component->factor, ch_cholesky_free);
    g_free(component->basis);
    g_free(component);
}

static ChSparse *dup_held(const ChSparse *matrix, const guint8 *is_bound, double diagonal)
{
    gint64 entries = matrix->starts[matrix->size];
    ChSparse *held = ch_sparse_new_take(
        matrix->size, g_memdup2(matrix->starts, (matrix->size + 1) * sizeof(gint64)),
        g_memdup2(matrix->rows, entries * sizeof(int)));
    for (int column = 0; column < matrix->size; column++)
        for (gint64 p = matrix->starts[column]; p < matrix->starts[column + 1]; p++)
            held->values[p] = !is_bound[column] && !is_bound[matrix->rows[p]]
                                  ? matrix->values[p]
                                  : diagonal * (matrix->rows[p] == column);
    return held;
}

static gboolean factorise(ChComponent *component, GError **error)
{
    for (int i = 0; i < component->stiffness->size; i++)
        component->is_bound[i] |= !(ch_sparse_diagonal(component->stiffness, i) > 0);
    for (;; component->added++) {
        int singular = -1;
        g_autoptr(GError) failure = NULL;
        g_clear_pointer(&component->held, ch_sparse_free);
        component->held = dup_held(component->stiffness, component->is_bound, 1);
        component->factor =
            ch_cholesky_new_split(component->held, component->held->values, &singular, &failure);
        if (component->factor)
            return TRUE;
        if (singular < 0 || component->added == MOST_ADDED)
            return ch_fail(error, CH_ERROR_SOLVE, "%s",
                           singular < 0 ? failure->message
                                        : "what is to be reduced is a mechanism, or has buckled");
        component->is_bound[singular] = TRUE;
    }
}

/* x ← the deflection under the forces x. */
static void deflect(const ChComponent *component, double *x, int count)
{
    for (gsize j = 0; j < (gsize)count; j++)
        for (guint b = 0; b < component->boundary->len; b++)
            x[j * component->held->size + g_array_index(component->boundary, int, b)] = 0;
    ch_cholesky_solve(component->factor, x, count);
}

static gboolean find_static_shapes(ChComponent *component, const ChProgress *progress,
                                   GError **error)
{
    gsize n = (gsize)component->stiffness->size;
    const int *boundary = &g_array_index(component->boundary, int, 0);
    int count = component->count = (int)component->boundary->len;
    component->basis = g_try_new0(double, n *count + 1);
    if (!component->basis)
        return ch_fail(error, CH_ERROR_SOLVE,
                       "%d freedoms on the boundary of %zu equations need %.1f GB; keep fewer",
                       count, n, 8e-9 * count * (double)n);
    for (int first = 0; first < count; first += BATCH) {
        if (!ch_progress_report(progress, "Reducing", first / (double)count, error))
            return FALSE;
        int width = MIN(BATCH, count - first);
        double *shapes = component->basis + first * n;
        g_autofree double *units = g_new0(double, n *width);
        for (int j = 0; j < width; j++)
            units[j * n + boundary[first + j]] = -1;
        ch_sparse_multiply(component->stiffness, units, shapes, width);
        deflect(component, shapes, width);
        for (int j = 0; j < width; j++)
            shapes[j * n + boundary[first + j]] = 1;
    }
    return TRUE;
}

ChComponent *ch_component_new(const ChSparse *stiffness, const ChSparse *mass,
                              const guint8 *is_bound, const ChProgress *progress, GError **error)
{
    g_autoptr(ChComponent) component = g_new(ChComponent, 1);
    *component = (ChComponent){stiffness, mass, g_memdup2(is_bound, (gsize)stiffness->size),
                               g_array_new(FALSE, FALSE, sizeof(int))};
    if (!ch_progress_report(progress, "Factorising", CH_PROGRESS_UNKNOWN, error) ||
        !factorise(component, error))
        return NULL;
    for (int i = 0; i < stiffness->size; i++)
        g_array_append_vals(component->boundary, &i, component->is_bound[i]);
    return find_static_shapes(component, progress, error) ? g_steal_pointer(&component) : NULL;
}

ChEigenpairs *ch_component_dup_modes(const ChComponent *component, int count,
                                     const ChProgress *progress, GError **error)
{
    g_autoptr(ChSparse) mass = dup_held(component->mass, component->is_bound, 0);
    gboolean has_mass = FALSE;
    for (int i = 0; i < mass->size; i++)
        has_mass |= ch_sparse_diagonal(mass, i) > 0;
    if (count == 0 || !has_mass)
        return ch_eigenpairs_new_take(component->held, mass, NULL, 0, 0);
    return ch_eigen_solve(component->held, mass,
                          &(ChEigenRequest){count, -INFINITY, INFINITY, TRUE}, &(ChEigenReport){0},
                          progress, error);
}

double *ch_component_dup_responses(const ChComponent *component, const double *shapes, int count)
{
    double *responses = g_new(double, (gsize)component->mass->size *count + 1);
    ch_sparse_multiply(component->mass, shapes, responses, count);
    deflect(component, responses, count);
    return responses;
}

gboolean ch_component_keep_modes(ChComponent *component, const double *modes, int count,
                                 GError **error)
{
    int n = component->mass->size;
    g_autofree double *responses = ch_component_dup_responses(component, modes, count);
    count = ch_block_sift(component->mass, responses, count, 1e-9);
    g_autofree double *rotation = ch_block_dup_congruence(component->stiffness, responses, count);
    g_autofree double *values = g_new(double, count + 1);
    cblas_dscal(count * count, -1, rotation, 1); /* for the lowest first */
    if (!ch_block_diagonalise(count, rotation, values, error))
        return FALSE;
    g_autofree double *shapes = ch_block_dup_combined(n, responses, count, rotation, count);
    component->basis = g_renew(double, component->basis, (gsize)n *(component->count + count) + 1);
    memcpy(component->basis + (gsize)n * component->count, shapes, sizeof(double) * n * count);
    component->count += count;
    return TRUE;
}

/* With Q spanning the lowest modes, L⁻ᵀ Q is a root of the flexibility. Picking its rows holds,
 * each time, the freedom whose mass would swing slowest: Shah and Raymund, Int. J. Numer. Meth.
 * Eng. 18 (1982) 89, reach such a set from the other end. */
guint8 *ch_component_choose_masters(const ChSparse *stiffness, const ChSparse *mass, int count,
                                    const ChProgress *progress, GError **error)
{
    int n = mass->size;
    int width = MIN(count + 10, n);
    g_autoptr(ChCholesky) factor = ch_eigen_dup_factor(stiffness, mass, progress, error);
    if (!factor)
        return NULL;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree double *root = g_new(double, (gsize)n *width + 1);
    ch_block_randomise(random, root, (gsize)n * width);
    for (int pass = 0; pass < 2; pass++) {
        if (!ch_progress_report(progress, "Choosing masters", pass / 2.0, error))
            return NULL;
        ch_congruence_apply(&(ChCongruence){factor, mass}, root, root, width);
        ch_block_orthonormalise(n, root, width);
    }
    ch_cholesky_backward(factor, root, width);
    for (int i = 0; i < n; i++)
        cblas_dscal(width, sqrt(fmax(ch_sparse_diagonal(mass, i), 0)), root + i, n);
    g_autofree int *rows = g_new(int, count + 1);
    guint8 *is_master = g_new0(guint8, n + 1);
    for (int i = ch_block_pick_rows(n, root, width, MIN(count, n), rows) - 1; i >= 0; i--)
        is_master[rows[i]] = TRUE;
    return is_master;
}
