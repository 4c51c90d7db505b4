#include "algebra/instability.h"

#include "algebra/lanczos.h"
#include "algebra/ldl.h"

#include <cblas.h>
#include <math.h>

static const double FARTHEST = 1e6;

enum {
    BLOCK = 8,
    SMALL = 20000
};

/* The eigenvalues of L⁻¹ B L⁻ᵀ are 1/λ. Lanczos wants them positive, so they are lifted. */
typedef struct {
    ChCongruence congruence;
    ChLocked locked;
    int wanted;
} Search;

void ch_instabilities_free(ChInstabilities *found)
{
    g_free(found->factors);
    g_free(found->vectors);
    g_free(found->residuals);
    g_free(found);
}

/* About the size of the largest eigenvalue, with the sign of those that prevail. */
static double estimate_radius(ChCongruence *congruence, int n)
{
    enum {
        ROUNDS = 8
    };
    g_autofree double *x = g_new0(double, n + 1);
    g_autofree double *y = g_new0(double, n + 1);
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int i = 0; i < n; i++)
        y[i] = g_rand_double_range(random, -1, 1);
    for (int round = 0; round < ROUNDS && cblas_dnrm2(n, y, 1) > 0; round++) {
        cblas_dcopy(n, y, 1, x, 1);
        cblas_dscal(n, 1 / cblas_dnrm2(n, x, 1), x, 1);
        ch_congruence_apply(congruence, x, y, 1);
    }
    return copysign(cblas_dnrm2(n, y, 1), cblas_ddot(n, x, 1, y, 1));
}

static int count_needed(gpointer data, const double *estimates, int count)
{
    const Search *search = data;
    return search->wanted - search->locked.count;
}

static gboolean lock_more(Search *search, const ChProgress *progress, GError **error)
{
    ChOperator problem = {search->congruence.matrix->size, BLOCK, ch_congruence_apply, count_needed,
                          search};
    for (int before = -1; search->locked.count > before && search->locked.count < search->wanted;) {
        before = search->locked.count;
        if (!ch_lanczos_run(&problem, &search->locked, progress, error))
            return FALSE;
    }
    return TRUE;
}

static int larger_first(gconstpointer a, gconstpointer b, gpointer data)
{
    const double *values = data;
    return (values[*(const int *)a] < values[*(const int *)b]) -
           (values[*(const int *)a] > values[*(const int *)b]);
}

static ChInstabilities *collect(const Search *search, const ChSparse *stiffness)
{
    const ChLocked *locked = &search->locked;
    int n = stiffness->size;
    g_autofree int *order = g_new0(int, locked->count + 1);
    g_autofree double *kx = g_new0(double, n + 1);
    g_autofree double *bx = g_new0(double, n + 1);
    for (int i = 0; i < locked->count; i++)
        order[i] = i;
    g_qsort_with_data(order, locked->count, sizeof(int), larger_first, locked->values);
    ChInstabilities *found = g_new(ChInstabilities, 1);
    *found = (ChInstabilities){0, g_new(double, locked->count + 1),
                               g_new(double, (gsize)n * locked->count + 1),
                               g_new(double, locked->count + 1)};
    for (int i = 0; i < locked->count &&
                    locked->values[order[i]] > search->congruence.lift * (1 + 1 / FARTHEST);
         i++) {
        double *x = found->vectors + (gsize)i * n;
        cblas_dcopy(n, locked->vectors + (gsize)order[i] * n, 1, x, 1);
        ch_cholesky_backward(search->congruence.factor, x, 1);
        ch_sparse_multiply(stiffness, x, kx, 1);
        ch_sparse_multiply(search->congruence.matrix, x, bx, 1);
        found->factors[i] = cblas_ddot(n, x, 1, kx, 1) / cblas_ddot(n, x, 1, bx, 1);
        double force = cblas_dnrm2(n, kx, 1);
        cblas_daxpy(n, -found->factors[i], bx, 1, kx, 1);
        found->residuals[found->count++] = cblas_dnrm2(n, kx, 1) / force;
    }
    return found;
}

static int count_below(const ChInstabilities *found, double limit)
{
    int count = 0;
    while (count < found->count && found->factors[count] < limit)
        count++;
    return count;
}

ChInstabilities *ch_instabilities_find(const ChSparse *stiffness, const ChCholesky *factor,
                                       const ChSparse *softening, int wanted, gboolean prove,
                                       const ChProgress *progress, GError **error)
{
    enum {
        MOST_OWED = 64
    };
    Search search = {{factor, softening}, .wanted = wanted};
    double radius = estimate_radius(&search.congruence, stiffness->size);
    search.congruence.lift = fabs(radius);
    /* There may be fewer than are wanted, and a search for the rest would be long. */
    if (radius <= 0 || stiffness->size < SMALL)
        search.wanted =
            radius == 0 ? 0
                        : ch_inertia_count(stiffness, softening, FARTHEST / fabs(radius), error);
    search.wanted = MIN(search.wanted, wanted);
    int sought = search.wanted;
    g_autoptr(ChInstabilities) found =
        sought >= 0 && lock_more(&search, progress, error) ? collect(&search, stiffness) : NULL;
    if (found && found->count > 0 && prove &&
        ch_progress_report(progress, "Checking for missed modes", CH_PROGRESS_UNKNOWN, NULL)) {
        double limit = found->factors[found->count - 1] * (1 + 1e-4);
        int expected = ch_inertia_count(stiffness, softening, limit, NULL);
        search.wanted = MIN(expected, search.locked.count + MOST_OWED);
        g_clear_pointer(&found, ch_instabilities_free);
        found = lock_more(&search, progress, error) ? collect(&search, stiffness) : NULL;
        if (found)
            found->complete = count_below(found, limit) == expected && found->count >= sought;
    }
    if (found) {
        found->count = MIN(found->count, wanted);
        found->complete |= sought == 0;
    }
    ch_locked_clear(&search.locked);
    return g_steal_pointer(&found);
}
