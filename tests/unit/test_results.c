/* Results that weigh a basis: their peaks, charts, pictures and files. */
#include "scene/inspection.h"
#include "scene/portrayal.h"
#include "support/responses.h"

/* A solid with a shell on it and a beam from that, under every kind of response. */
static ChResults *solve_mixed(void)
{
    g_autoptr(ChModel) model =
        build("set settings merge_tolerance=1e-6 units=si\nadd part B block length=1 width=0.4 "
              "height=0.1 element=hex8 divisions_1=5 divisions_2=2 divisions_3=1\n"
              "add part S plate length=1 width=0.4 element=quad4 divisions_1=5 divisions_2=2 "
              "origin=[0,0,0.1]\nadd part L line points=[[1,0,0.1],[1,0,1]] divisions_1=3\n"
              "add set B part part=B\nadd set S part part=S\nadd set L part part=L\n" ADD_STEEL
              "add section B solid set=B material=Steel\nadd section S shell set=S material=Steel "
              "thickness=0.03\n"
              "add section L beam set=L material=Steel profile=round diameter=0.03\nadd set Root "
              "plane normal=[1,0,0]\nadd support Root clamped set=Root\n"
              "add function F impulse duration=0.02\nadd function D density\nadd load X ground "
              "acceleration=[5,3,0] function=F\nadd load Z ground acceleration=[0,0,4] function=F\n"
              "add load R ground acceleration=[0,4,4] function=D\nadd analysis T transient modes=8 "
              "damping_ratio=0.02 duration=0.2 time_step=0.0005\n"
              "add analysis H harmonic modes=8 damping_ratio=0.02 frequencies=10\nadd analysis P "
              "spectrum modes=8\nadd analysis R random modes=8 damping_ratio=0.02\nadd analysis S "
              "static");
    return solve(model);
}

static void test_the_search_for_peaks_and_the_envelope_match_every_step(void)
{
    g_autoptr(ChResults) results = solve_mixed();
    for (int index = 0; index < 2; index++) {
        const ChResult *result = results->results->pdata[index];
        for (const ChQuantity *quantity = CH_QUANTITIES; quantity->key; quantity++) {
            if (!ch_quantity_is_in(quantity, result, 0))
                continue;
            g_autoptr(ChEnvelope) envelope = ch_envelope_new(quantity, result, NULL, NULL);
            double largest = 0;
            for (int step = 0; step < (int)result->steps->len; step++) {
                g_autoptr(ChValues) values = ch_values_of_step(quantity, result, step);
                for (int i = 0; i < values->count; i++) {
                    largest = fmax(largest, cabs(values->at[i]));
                    g_assert_false(cabs(values->at[i]) >
                                   cabs(envelope->peaks->at[i]) * (1 + 1e-9) + 1e-12 * largest);
                }
            }
            ChPeak peak = ch_peak_find(quantity, result, 0, (int)result->steps->len, FALSE);
            g_assert_cmpfloat(fabs(fabs(peak.value) - largest), <=, 1e-9 * largest);
            if (largest == 0)
                continue;
            assert_close(creal(envelope->peaks->at[peak.site]), peak.value, 1e-9);
            assert_close(creal(envelope->when->at[peak.site]) + 1,
                         ch_result_step(result, peak.step)->value + 1, 1e-12);
        }
    }
}

static void test_a_results_file_keeps_every_quantity(void)
{
    g_autoptr(ChResults) results = solve_mixed();
    g_autofree char *path = scratch_path("mixed.h5");
    g_assert_true(ch_contents_write(&(ChContents){results->model, results}, path, NULL, NULL));
    g_autoptr(ChContents) back = ch_contents_read(path, NULL, NULL, NULL);
    for (guint index = 0; index < results->results->len; index++) {
        const ChResult *a = results->results->pdata[index];
        const ChResult *b = back->results->results->pdata[index];
        g_assert_cmpuint(a->steps->len, ==, b->steps->len);
        g_assert_true(a->motion == b->motion && g_str_equal(a->abscissa, b->abscissa));
        for (int step = 0; step < (int)a->steps->len; step += 37) {
            g_autofree char *label = ch_result_dup_step_label(a, step);
            g_autofree char *same = ch_result_dup_step_label(b, step);
            g_assert_cmpstr(label, ==, same);
            for (const ChQuantity *quantity = CH_QUANTITIES; quantity->key; quantity++) {
                g_assert_cmpint(ch_quantity_is_in(quantity, a, step), ==,
                                ch_quantity_is_in(quantity, b, step));
                g_autoptr(ChValues) one = ch_quantity_is_in(quantity, a, step)
                                              ? ch_values_of_step(quantity, a, step)
                                              : NULL;
                g_autoptr(ChValues) other = one ? ch_values_of_step(quantity, b, step) : NULL;
                if (one)
                    g_assert_cmpmem(one->at, one->count * sizeof *one->at, other->at,
                                    other->count * sizeof *one->at);
            }
        }
    }
}

static void test_a_history_has_one_scale_and_one_colour_range(void)
{
    g_autoptr(ChResults) results = solve_mixed();
    g_autoptr(ChInspection) inspection = ch_inspection_new(results->model, NULL);
    g_autoptr(ChScene) scene = ch_scene_new();
    static const char *const KEYS[] = {"displacement", "vx", "acceleration", "von-mises", "m11"};
    double factor = 0;
    for (gsize i = 0; i < 3 * G_N_ELEMENTS(KEYS); i++) {
        ch_scene_show_step(scene, inspection->surface, first_result(results), 150 * (int)(i % 3),
                           ch_quantity_find(KEYS[i / 3]));
        assert_close(ch_scene_colour_scale(scene).high, fabs(peak_of(results, KEYS[i / 3]).value),
                     1e-9);
        factor = i == 0 ? scene->pose->factor : factor;
        assert_close(scene->pose->factor, factor, 1e-12);
    }
}

static void test_a_static_result_moves_from_rest_toward_its_load(void)
{
    g_autoptr(ChResults) results = solve_mixed();
    g_autoptr(ChInspection) inspection = ch_inspection_new(results->model, NULL);
    g_autoptr(ChScene) scene = ch_scene_new();
    ch_scene_show_step(scene, inspection->surface, results->results->pdata[4], 0, CH_QUANTITIES);
    for (int degrees = 0; degrees < 360; degrees += 30) {
        float motion[2];
        float value[2];
        scene->phase = degrees * G_PI / 180;
        ch_scene_weights(scene, motion, value);
        g_assert_cmpfloat_with_epsilon(motion[0], pow(cos(scene->phase / 2), 2), 1e-6);
    }
}

static void test_the_spectrum_of_a_history_peaks_at_its_frequency(void)
{
    g_autoptr(ChModel) model =
        build(OSCILLATOR "add load I initial displacement=[0.5,0,0]\nadd analysis A transient "
                         "duration=%.15g time_step=%.15g",
              1999 * G_PI / 1000, G_PI / 1000);
    g_autoptr(ChResults) results = solve(model);
    g_autoptr(GPtrArray) charts =
        ch_probe_dup_charts(CH_QUANTITIES, first_result(results), model, 0);
    const ChChart *fourier = charts->pdata[1];
    g_assert_cmpuint(fourier->series->len, ==, 1);
    const ChChartPoint *line =
        &g_array_index(g_array_index(fourier->series, ChSeries, 0).points, ChChartPoint, 9);
    assert_close(line->x, 10 / (2 * G_PI), 1e-9);
    assert_close(line->y, 0.5, 1e-7);
}

static void test_a_stress_that_turns_has_its_largest_value_in_the_cycle(void)
{
    const double real[] = {3, -3, 0, 0, 0, 0};
    const double imaginary[] = {1, 1, 0, 0, 0, 0};
    assert_close(
        creal(ch_source_evaluate(ch_quantity_find("principal-1")->sources, real, imaginary)),
        sqrt(10), 1e-5);
    assert_close(creal(ch_source_evaluate(ch_quantity_find("von-mises")->sources, real, imaginary)),
                 3 * sqrt(3), 1e-12);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/results/the-search-for-peaks-and-the-envelope-match-every-step",
                    test_the_search_for_peaks_and_the_envelope_match_every_step);
    g_test_add_func("/results/a-results-file-keeps-every-quantity",
                    test_a_results_file_keeps_every_quantity);
    g_test_add_func("/results/a-history-has-one-scale-and-one-colour-range",
                    test_a_history_has_one_scale_and_one_colour_range);
    g_test_add_func("/results/a-static-result-moves-from-rest-toward-its-load",
                    test_a_static_result_moves_from_rest_toward_its_load);
    g_test_add_func("/results/the-spectrum-of-a-history-peaks-at-its-frequency",
                    test_the_spectrum_of_a_history_peaks_at_its_frequency);
    g_test_add_func("/results/a-stress-that-turns-has-its-largest-value-in-the-cycle",
                    test_a_stress_that_turns_has_its_largest_value_in_the_cycle);
    return g_test_run();
}
