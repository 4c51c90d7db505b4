/* The eigensolver against a dense LAPACK solve and closed forms. */
#include "algebra/eigen.h"
#include "algebra/inertia.h"
#include "support/support.h"

#include <lapacke.h>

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

static void test_random_pencils_agree_with_lapack(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(11);
    for (int trial = 0; trial < 40; trial++) {
        int n = g_rand_int_range(random, 1, trial < 20 ? 30 : 300);
        int count = g_rand_int_range(random, 1, n + 1);
        g_auto(Pencil) pencil = {new_band(n, 4), new_band(n, 2)};
        fill_randomly(pencil.k, random, trial % 2 ? 9 : 1); /* the even ones are indefinite */
        fill_randomly(pencil.m, random, 6);
        g_autofree double *k = dup_dense(pencil.k);
        g_autofree double *m = dup_dense(pencil.m);
        g_autofree double *exact = g_new(double, n);
        g_assert_cmpint(LAPACKE_dsygv(LAPACK_COL_MAJOR, 1, 'N', 'L', n, k, n, m, n, exact), ==, 0);

        ChEigenRequest request = lowest(count);
        ChEigenReport report;
        g_autoptr(ChEigenpairs) pairs =
            ch_eigen_solve(pencil.k, pencil.m, &request, &report, NULL, NULL);
        g_assert_true(report.complete);
        g_assert_cmpint(pairs->count, ==, count);
        for (int i = 0; i < count; i++)
            assert_close(pairs->values[i], exact[i], 1e-9);
    }
}

static void test_inertia_counts_the_eigenvalues_below(void)
{
    g_auto(Pencil) pencil = new_chains(3, 200);
    for (int mode = 1; mode < 200; mode += 33) {
        double between = (chain_eigenvalue(200, mode) + chain_eigenvalue(200, mode + 1)) / 2;
        g_assert_cmpint(ch_inertia_count(pencil.k, pencil.m, between, NULL), ==, 3 * (gint64)mode);
    }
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
    g_test_add_func("/eigen/random-pencils-agree-with-lapack",
                    test_random_pencils_agree_with_lapack);
    g_test_add_func("/eigen/inertia-counts-the-eigenvalues-below",
                    test_inertia_counts_the_eigenvalues_below);
    g_test_add_func("/eigen/the-count-sends-it-back-for-missed-copies",
                    test_the_count_sends_it_back_for_missed_copies);
    g_test_add_func("/eigen/a-band-holds-all-that-lie-in-it", test_a_band_holds_all_that_lie_in_it);
    g_test_add_func("/eigen/it-can-be-cancelled", test_it_can_be_cancelled);
    return g_test_run();
}
