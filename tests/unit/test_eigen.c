/* The eigensolver against a dense LAPACK solve and closed forms. */
#include "algebra/block.h"
#include "algebra/cholesky.h"
#include "algebra/eigen.h"
#include "algebra/ldl.h"
#include "algebra/triplets.h"
#include "support/support.h"

#include <lapacke.h>
#include <omp.h>

/* A band matrix with `reach` entries under each diagonal. */
static ChSparse *new_band(int size, int reach)
{
    gint64 *starts = g_new0(gint64, size + 1);
    int *rows = g_new(int, (gsize)size *(reach + 1));
    for (int column = 0; column < size; column++) {
        starts[column + 1] = starts[column];
        for (int row = column; row < MIN(size, column + reach + 1); row++)
            rows[starts[column + 1]++] = row;
    }
    return ch_sparse_new_take(size, starts, rows);
}

typedef struct {
    ChSparse *k, *m;
} Pencil;

static void clear_pencil(Pencil *pencil)
{
    ch_sparse_free(pencil->k);
    ch_sparse_free(pencil->m);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Pencil, clear_pencil)

/* Separate chains of unit masses and springs, each fixed at both ends. */
static Pencil new_chains(int chains, int length)
{
    Pencil pencil = {new_band(chains * length, 1), new_band(chains * length, 0)};
    for (int i = 0; i < chains * length; i++) {
        pencil.m->values[i] = 1;
        pencil.k->values[pencil.k->starts[i]] = 2;
        if ((i + 1) % length)
            pencil.k->values[pencil.k->starts[i] + 1] = -1;
    }
    return pencil;
}

static double chain_eigenvalue(int length, int mode)
{
    return 4 * pow(sin(mode * G_PI / (2 * (length + 1))), 2);
}

static ChEigenRequest lowest(int count)
{
    return (ChEigenRequest){count, -INFINITY, INFINITY, .prove = TRUE};
}

static double *dup_dense(const ChSparse *matrix)
{
    gsize n = (gsize)matrix->size;
    double *dense = g_new0(double, n *n);
    for (gsize column = 0; column < n; column++)
        for (gint64 p = matrix->starts[column]; p < matrix->starts[column + 1]; p++)
            dense[column * n + matrix->rows[p]] = matrix->values[p];
    return dense;
}

static void fill_randomly(ChSparse *matrix, GRand *random, double diagonal)
{
    for (int column = 0; column < matrix->size; column++)
        for (gint64 p = matrix->starts[column]; p < matrix->starts[column + 1]; p++)
            matrix->values[p] =
                g_rand_double_range(random, -1, 1) + (matrix->rows[p] == column ? diagonal : 0);
}

/* As 1 / (λ − σ), so that M may be singular. Returns how many are finite. */
static int solve_densely(const Pencil *pencil, double *values)
{
    const double shift = -20;
    int n = pencil->k->size;
    g_autofree double *k = dup_dense(pencil->k);
    g_autofree double *m = dup_dense(pencil->m);
    g_autofree double *inverses = g_new(double, n);
    for (int i = 0; i < n * n; i++)
        k[i] -= shift * m[i];
    g_assert_cmpint(LAPACKE_dsygv(LAPACK_COL_MAJOR, 1, 'N', 'L', n, m, n, k, n, inverses), ==, 0);
    int count = 0;
    for (; count < n && inverses[n - 1 - count] > 1e-12; count++)
        values[count] = shift + 1 / inverses[n - 1 - count];
    return count;
}

static void assert_agrees(const Pencil *pencil, ChEigenRequest request)
{
    int n = pencil->k->size;
    g_autofree double *exact = g_new(double, n);
    int finite = solve_densely(pencil, exact);
    int first = 0;
    int count = 0;
    while (first < finite && exact[first] < request.lower)
        first++;
    while (count < request.count && first + count < finite && exact[first + count] <= request.upper)
        count++;
    ChEigenReport report;
    g_autoptr(GError) error = NULL;
    g_autoptr(ChEigenpairs) pairs =
        ch_eigen_solve(pencil->k, pencil->m, &request, &report, NULL, &error);
    g_assert_no_error(error);
    g_assert_true(report.complete);
    g_assert_cmpint(pairs->count, ==, count);
    g_assert_cmpint(report.skipped, ==, first);
    g_autofree double *masses = ch_block_dup_congruence(pencil->m, pairs->vectors, count);
    for (int i = 0; i < count; i++) {
        if (fabs(exact[first + i]) < 1e-12)
            g_assert_cmpfloat(pairs->values[i], ==, 0);
        else
            assert_close(pairs->values[i], exact[first + i], 1e-9);
        g_assert_cmpfloat(pairs->residuals[i] * fmin(fabs(pairs->values[i]), 1), <, 1e-5);
        for (int j = 0; j < count; j++)
            g_assert_cmpfloat_with_epsilon(masses[i * count + j], i == j, 1e-6);
    }
}

static void test_random_pencils_agree_with_lapack(gconstpointer method)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    for (int trial = 0; trial < 40; trial++) {
        int n = g_rand_int_range(random, 1, trial < 20 ? 30 : 300);
        ChEigenRequest request = lowest(g_rand_int_range(random, 1, n + 1));
        g_auto(Pencil) pencil = {new_band(n, 4), new_band(n, 2)};
        fill_randomly(pencil.k, random, trial % 2 ? 9 : 1); /* the even ones are indefinite */
        fill_randomly(pencil.m, random, 6);
        request.method = GPOINTER_TO_INT(method);
        assert_agrees(&pencil, request);
    }
}

/* Free chains have a rigid mode each, and like ones repeat every mode. */
static void test_rigid_repeated_and_massless_modes_agree_with_lapack(gconstpointer method)
{
    static const struct {
        int chains, length;
        gboolean is_free, is_sparse;
        ChEigenRequest request;
    } CASES[] = {
        {1, 200, TRUE, FALSE, {12, -INFINITY, INFINITY}},
        {6, 50, TRUE, FALSE, {20, -INFINITY, INFINITY}},
        {12, 25, TRUE, FALSE, {5, -INFINITY, INFINITY}},
        {20, 15, FALSE, FALSE, {30, -INFINITY, INFINITY}},
        {3, 120, TRUE, FALSE, {310, -INFINITY, INFINITY}},
        {2, 40, TRUE, TRUE, {100, -INFINITY, INFINITY}},
        {1, 320, TRUE, TRUE, {200, -INFINITY, INFINITY}},
        {2, 150, TRUE, FALSE, {G_MAXINT, 1.03, 1.7}},
        {2, 150, TRUE, FALSE, {7, 1e-12, INFINITY}},
        {2, 150, FALSE, FALSE, {7, 2.1, INFINITY}},
        {1, 30, FALSE, FALSE, {G_MAXINT, 1e-4, 2e-4}},
    };
    for (gsize c = 0; c < G_N_ELEMENTS(CASES); c++) {
        int length = CASES[c].length;
        g_auto(Pencil) pencil = new_chains(CASES[c].chains, length);
        for (int i = 0; i < pencil.k->size; i++) {
            pencil.k->values[pencil.k->starts[i]] -= CASES[c].is_free && (i + 1) % length < 2;
            pencil.m->values[i] = !CASES[c].is_sparse || i % 2;
        }
        ChEigenRequest request = CASES[c].request;
        request.prove = TRUE;
        request.method = GPOINTER_TO_INT(method);
        g_test_message("case %zu", c);
        assert_agrees(&pencil, request);
    }
}

static int count_solves(const Pencil *pencil, int count, ChEigenMethod method,
                        const ChEigenpairs *start)
{
    ChEigenRequest request = {count, -INFINITY, INFINITY, TRUE, .method = method, .start = start};
    ChEigenReport report;
    ch_eigenpairs_free(ch_eigen_solve(pencil->k, pencil->m, &request, &report, NULL, NULL));
    assert_agrees(pencil, request);

    return report.solves;
}

static void test_earlier_modes_save_work(void)
{
    for (ChEigenMethod method = 0; method <= CH_EIGEN_ACCELERATED; method++) {
        g_auto(Pencil) pencil = new_chains(1, 500);
        ChEigenRequest request = lowest(30);
        ChEigenReport report;
        g_autoptr(ChEigenpairs) first =
            ch_eigen_solve(pencil.k, pencil.m, &request, &report, NULL, NULL);
        g_assert_cmpint(count_solves(&pencil, 33, method, first), <,
                        count_solves(&pencil, 30, method, NULL));
        for (int i = 0; i < 500; i++)
            pencil.m->values[i] += 0.02 * i / 500;
        g_autoptr(ChEigenpairs) start =
            ch_eigenpairs_new_take(pencil.k, pencil.m, g_steal_pointer(&first->vectors), 30, 0);
        g_assert_cmpint(count_solves(&pencil, 30, method, start), <,
                        count_solves(&pencil, 30, method, NULL));
    }
}

static void test_acceleration_saves_work(void)
{
    g_auto(Pencil) pencil = new_chains(1, 500);
    g_assert_cmpint(count_solves(&pencil, 40, CH_EIGEN_ACCELERATED, NULL), <,
                    count_solves(&pencil, 40, CH_EIGEN_SUBSPACE, NULL));
}

static void test_inertia_counts_the_eigenvalues_below(void)
{
    g_auto(Pencil) pencil = new_chains(3, 200);
    for (int mode = 1; mode < 200; mode += 33) {
        double between = (chain_eigenvalue(200, mode) + chain_eigenvalue(200, mode + 1)) / 2;
        g_assert_cmpint(ch_inertia_count(pencil.k, pencil.m, between, NULL), ==, 3 * (gint64)mode);
    }
}

static int count_in_a_factor(const Pencil *pencil, double limit)
{
    int singular = 0;
    ChCholesky *factor = ch_cholesky_new_split(pencil->k, pencil->k->values, &singular, NULL);
    g_autofree double *values = ch_sparse_dup_shifted(pencil->k, pencil->m, limit);
    return ch_cholesky_spend_on_count(factor, pencil->k, values);
}

static const int SIDES[] = {23, 21, 22};

static int grid_index(const int *at)
{
    return at[0] + SIDES[0] * (at[1] + SIDES[1] * at[2]);
}

static void dissect(const int *low, const int *high, int *numbers, int *next)
{
    int axis = 0;
    for (int k = 1; k < 3; k++)
        axis = high[k] - low[k] > high[axis] - low[axis] ? k : axis;
    int from[] = {low[0], low[1], low[2]};
    int to[] = {high[0], high[1], high[2]};
    if (high[axis] - low[axis] > 2) {
        to[axis] = (low[axis] + high[axis]) / 2;
        from[axis] = to[axis] + 1;
        dissect(low, to, numbers, next);
        dissect(from, high, numbers, next);
        from[axis] = to[axis]++;
    }
    for (int i = from[0]; i < to[0]; i++)
        for (int j = from[1]; j < to[1]; j++)
            for (int k = from[2]; k < to[2]; k++)
                numbers[grid_index((int[]){i, j, k})] = (*next)++;
}

/* Chains along all three axes, whose eigenvalues add. Its separators make wide supernodes. */
static Pencil new_grid(double *eigenvalues)
{
    int size = SIDES[0] * SIDES[1] * SIDES[2];
    g_autofree int *numbers = g_new0(int, size);
    g_autoptr(ChTriplets) lower = ch_triplets_new();
    ChSparse *mass = new_band(size, 0);
    dissect((int[3]){0}, SIDES, numbers, &(int){0});
    for (int point = 0; point < size; point++) {
        int at[] = {point % SIDES[0], point / SIDES[0] % SIDES[1], point / SIDES[0] / SIDES[1]};
        mass->values[point] = 1;
        ch_triplets_add(lower, numbers[point], numbers[point], 6);
        for (int axis = 0; axis < 3; axis++) {
            eigenvalues[point] += chain_eigenvalue(SIDES[axis], ++at[axis]);
            int other = at[axis] < SIDES[axis] ? numbers[grid_index(at)] : -1;
            ch_triplets_add(lower, MAX(other, numbers[point]), MIN(other, numbers[point]), -1);
            at[axis]--;
        }
    }
    return (Pencil){ch_triplets_dup_symmetric(lower, size), mass};
}

static void test_signs_count_a_grid_on_any_number_of_threads(void)
{
    g_autofree double *eigenvalues = g_new0(double, (gsize)SIDES[0] * SIDES[1] * SIDES[2]);
    g_auto(Pencil) pencil = new_grid(eigenvalues);
    int threads = omp_get_max_threads();
    for (int trial = 0; trial < 9; trial++) {
        double limit = 0.04 * pow(1.6, trial);
        int below = 0;
        for (int i = 0; i < pencil.k->size; i++)
            below += eigenvalues[i] < limit;
        omp_set_num_threads(1 + trial % 3);
        g_assert_cmpint(count_in_a_factor(&pencil, limit), ==, below);
    }
    omp_set_num_threads(threads);
}

/* The first three masses alone have the eigenvalue 2 − √2, which leaves the third pivot near 0. */
static void test_signs_give_up_at_a_small_pivot(void)
{
    g_auto(Pencil) pencil = new_chains(1, 9);
    g_assert_cmpint(count_in_a_factor(&pencil, chain_eigenvalue(3, 1) - 1e-12), ==, -1);
    g_assert_cmpint(count_in_a_factor(&pencil, chain_eigenvalue(3, 1) + 1e-12), ==, -1);
    g_assert_cmpint(count_in_a_factor(&pencil, 2), ==, -1);
    g_assert_cmpint(count_in_a_factor(&pencil, chain_eigenvalue(3, 1) + 1e-3), ==, 2);
}

/* A block of two cannot see forty copies of an eigenvalue. */
static void test_the_count_sends_it_back_for_missed_copies(void)
{
    g_auto(Pencil) pencil = new_chains(40, 60);
    ChEigenRequest request = lowest(12);
    request.block = 2;
    request.prove = FALSE;
    ChEigenReport report;
    g_autoptr(ChEigenpairs) unproved =
        ch_eigen_solve(pencil.k, pencil.m, &request, &report, NULL, NULL);
    g_assert_false(report.complete);
    g_assert_cmpfloat(unproved->values[11], >, 2 * chain_eigenvalue(60, 1));

    request.prove = TRUE;
    g_autoptr(ChEigenpairs) pairs =
        ch_eigen_solve(pencil.k, pencil.m, &request, &report, NULL, NULL);
    g_assert_true(report.complete);
    g_assert_cmpint(report.recovered, >, 0);
    for (int i = 0; i < 12; i++)
        assert_close(pairs->values[i], chain_eigenvalue(60, 1), 1e-10);
}

static void test_a_band_holds_all_that_lie_in_it(void)
{
    g_auto(Pencil) pencil = new_chains(2, 1500);
    ChEigenRequest request = {G_MAXINT, chain_eigenvalue(1500, 10) * 1.01,
                              chain_eigenvalue(1500, 70) * 1.001, TRUE};
    ChEigenReport report;
    g_autoptr(ChEigenpairs) pairs =
        ch_eigen_solve(pencil.k, pencil.m, &request, &report, NULL, NULL);
    g_assert_true(report.complete);
    g_assert_cmpint(report.skipped, ==, 20);
    g_assert_cmpint(pairs->count, ==, 120);
    for (int i = 0; i < pairs->count; i++) {
        assert_close(pairs->values[i], chain_eigenvalue(1500, 11 + i / 2), 1e-9);
        g_assert_cmpfloat(pairs->residuals[i], <, 1e-6);
    }
}

static void cancel_when_iterating(const char *stage, double fraction, gpointer data)
{
    if (g_str_equal(stage, "Finding modes"))
        g_cancellable_cancel(data);
}

static void test_it_can_be_cancelled(void)
{
    g_auto(Pencil) pencil = new_chains(1, 2000);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GError) error = NULL;
    ChEigenRequest request = lowest(30);
    ChEigenReport report;
    g_assert_null(ch_eigen_solve(pencil.k, pencil.m, &request, &report,
                                 &(ChProgress){cancellable, cancel_when_iterating, cancellable},
                                 &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    for (int method = 0; method < CH_EIGEN_METHOD_COUNT; method++) {
        g_autofree char *random =
            g_strdup_printf("/eigen/method-%d/random-pencils-agree-with-lapack", method);
        g_autofree char *hard = g_strdup_printf(
            "/eigen/method-%d/rigid-repeated-and-massless-modes-agree-with-lapack", method);
        g_test_add_data_func(random, GINT_TO_POINTER(method),
                             test_random_pencils_agree_with_lapack);
        g_test_add_data_func(hard, GINT_TO_POINTER(method),
                             test_rigid_repeated_and_massless_modes_agree_with_lapack);
    }
    g_test_add_func("/eigen/inertia-counts-the-eigenvalues-below",
                    test_inertia_counts_the_eigenvalues_below);
    g_test_add_func("/eigen/signs-count-a-grid-on-any-number-of-threads",
                    test_signs_count_a_grid_on_any_number_of_threads);
    g_test_add_func("/eigen/signs-give-up-at-a-small-pivot", test_signs_give_up_at_a_small_pivot);
    g_test_add_func("/eigen/the-count-sends-it-back-for-missed-copies",
                    test_the_count_sends_it_back_for_missed_copies);
    g_test_add_func("/eigen/a-band-holds-all-that-lie-in-it", test_a_band_holds_all_that_lie_in_it);
    g_test_add_func("/eigen/it-can-be-cancelled", test_it_can_be_cancelled);
    g_test_add_func("/eigen/earlier-modes-save-work", test_earlier_modes_save_work);
    g_test_add_func("/eigen/acceleration-saves-work", test_acceleration_saves_work);
    return g_test_run();
}
