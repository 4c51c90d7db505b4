/* The files that each version of a format has saved, which every later release must open whole. */
#include "results/quantity.h"
#include "support/support.h"

static ChContents *open_kept(const char *name)
{
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "released", name, NULL);
    g_autoptr(GError) error = NULL;
    ChContents *contents = ch_contents_read(path, NULL, NULL, &error);
    g_assert_no_error(error);
    g_assert_cmpuint(contents->messages->len, ==, 0);
    return contents;
}

/* A cantilever of 2 m, with E I = 1e5, ρ A = 80 and k A = 0.5, under a force of 30 and a heat of 5
 * at its tip. */
static void assert_cantilever(const ChResults *results)
{
    static const char *const TYPES[] = {"modal", "static", "transient", "heat", "nonlinear-static"};
    g_assert_cmpuint(results->results->len, ==, G_N_ELEMENTS(TYPES));
    for (gsize i = 0; i < G_N_ELEMENTS(TYPES); i++)
        g_assert_cmpstr(((const ChResult *)results->results->pdata[i])->type, ==, TYPES[i]);
    assert_close(frequency(results, 1), 3.516015 / 4 * sqrt(1e5 / 80) / (2 * G_PI), 1e-4);
    assert_close(moved(results, 1, 0, 5, 2), 8e-4, 1e-9);
    assert_close(moved(results, 2, 20, 5, 2), 8e-4, 1e-3);
    assert_close(moved(results, 4, 2, 5, 2), 8e-4, 1e-5);
    const ChResult *heat = results->results->pdata[3];
    assert_close(ch_step_get_field(ch_result_step(heat, 0), CH_TEMPERATURE_FIELD)->real[4], 20,
                 1e-9);
    g_assert_cmpuint(((const ChResult *)results->results->pdata[4])->charts->len, ==, 2);
}

static void test_model_of_version_1(void)
{
    g_autoptr(ChContents) contents = open_kept("model-1.chladni");
    g_autoptr(ChResults) results = solve(contents->model);
    assert_cantilever(results);
}

static void test_results_of_version_1(void)
{
    g_autoptr(ChContents) contents = open_kept("results-1.h5");
    assert_cantilever(contents->results);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/released/model-of-version-1", test_model_of_version_1);
    g_test_add_func("/released/results-of-version-1", test_results_of_version_1);
    return g_test_run();
}
