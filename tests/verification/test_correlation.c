/* Tests against models: pairs, alignment, sensors and responses. */
#include "results/assurance.h"
#include "support/command.h"
#include "support/rig.h"

#define PINNED_BEAM                                                                                \
    "set settings units=si\nadd part P line points=[[0,0,0],[1,0,0]] divisions_1=24\nadd set P "   \
    "part part=P\n" ADD_STEEL "add section S beam set=P material=Steel profile=rectangle "         \
    "width=0.05 height=0.01 shear=false rotary_inertia=false\n"                                    \
    "add set Ends nodes-at points=[[0,0,0],[1,0,0]]\nadd support Ends pinned set=Ends\n"           \
    "add support Flat fixed set=P freedoms=[\"ux\",\"uy\",\"rx\",\"rz\"]\n"

static const ChResult *last_result(const ChResults *results)
{
    return results->results->pdata[results->results->len - 1];
}

static double cell(const ChResults *results, const char *key, int row, int column)
{
    return json_number_value(json_array_get(
        json_array_get(json_object_get(last_result(results)->summary, key), (size_t)row),
        (size_t)column));
}

static double listed(const ChResults *results, const char *table, const char *key, int row)
{
    return json_number_value(json_array_get(
        json_object_get(json_object_get(last_result(results)->summary, table), key), (size_t)row));
}

static void assert_paired(const ChResults *results)
{
    g_assert_cmpint(ch_table_count_rows(ch_result_find_table(last_result(results), "sensors")), ==,
                    20);
    for (int k = 0; k < RIG_MODES; k++) {
        g_assert_cmpfloat(listed(results, "pairs", "step", k), ==, RIG_ORDER[k]);
        g_assert_cmpfloat(listed(results, "pairs", "mac_percent", k), >, 90);
        g_assert_cmpfloat(fabs(listed(results, "pairs", "error_percent", k)), <, 4);
        g_assert_cmpfloat(cell(results, "orthogonality", RIG_ORDER[k] - 1, k), >, 0.93);
    }
}

static void test_shuffled_turned_and_noisy_modes_are_paired(void)
{
    for (int is_moved = 0; is_moved < 2; is_moved++) {
        g_autofree char *path = write_rig_test(is_moved);
        g_autoptr(ChModel) model =
            build(RIG_PLATE "read test T \"%s\"\nadd analysis C correlation test=T", path);
        g_autoptr(ChResults) results = solve(model);
        assert_paired(results);
        g_assert_cmpint(find_message(results->messages, "has fitted") != NULL, ==, is_moved);
        const ChMesh *mesh = model->mesh;
        change(&model, "set test T align=pairs pairs=[[105,%d],[120,%d],[101,%d]]",
               mesh->node_ids[node_near(mesh, ch_vec3(0.6, 0, 0))],
               mesh->node_ids[node_near(mesh, ch_vec3(0.6, 0.35, 0))],
               mesh->node_ids[node_near(mesh, ch_vec3(0.075, 0, 0))]);
        g_autoptr(ChResults) by_pairs = solve(model);
        assert_paired(by_pairs);
        assert_no_warning(by_pairs);
    }
}

static void test_partners_move_in_phase_and_survive_a_file(void)
{
    g_autofree char *path = write_rig_test(FALSE);
    g_autoptr(ChModel) model =
        build(RIG_PLATE "read test T \"%s\"\nadd analysis C correlation test=T", path);
    g_autoptr(ChResults) solved = solve(model);
    g_autofree char *stored = scratch_path("c.h5");
    g_assert_true(ch_contents_write(&(ChContents){model, solved}, stored, NULL, NULL));
    g_autoptr(ChContents) contents = ch_contents_read(stored, NULL, NULL, NULL);
    const ChChartCell *pair = ch_result_find_pair(first_result(contents->results), 1);
    ChVec3 corner = ch_vec3(0.6, 0, 0);
    g_assert_cmpfloat(cabs(value_at(contents->results, "uz", pair->steps[1], corner) /
                               value_at(contents->results, "uz", 1, corner) -
                           1),
                      <, 0.1);
    g_free(output_of("chladni plot c.h5 --chart mac -o mac.csv"));
    g_autofree char *table = output_of("cat mac.csv");
    g_assert_cmpfloat(g_ascii_strtod(strstr(table, "\n2,5,") + 5, NULL), ==, pair->value);
}

/* Sines at eleven even points, with one sensor that is dead in mode 2 and wild in mode 3. */
static char *write_sines(gboolean is_faulty)
{
    g_autoptr(GString) text =
        g_string_new("Bending test\r\nMode;Frequency (Hz);Damping (%);Node;X;Y;Z;UZ\r\n");
    for (int mode = 1; mode <= 3; mode++)
        for (int point = 1; point <= 11; point++) {
            double value = sin(mode * G_PI * point / 12) *
                           (is_faulty && point == 2 && mode > 1 ? 3 - 1.5 * mode : 1);
            g_autofree char *line =
                g_strdup_printf("%d;%.6f;2;%d;%.9f;0;0;%.9f\r\n", mode,
                                mode * mode * G_PI / 2 * sqrt(YOUNG * 1e-4 / 12 / DENSITY), point,
                                point / 12.0, value);
            g_string_append(text, g_strdelimit(line, ".", ','));
        }
    return write_scratch("sines.csv", text->str);
}

static void test_the_sines_of_a_beam_are_orthogonal(void)
{
    g_autofree char *path = write_sines(FALSE);
    g_autoptr(ChModel) model =
        build(PINNED_BEAM "read test T \"%s\"\nadd analysis C correlation test=T", path);
    g_autoptr(ChResults) results = solve(model);
    for (int k = 0; k < 9; k++) {
        g_assert_cmpfloat_with_epsilon(cell(results, "mac", k / 3, k % 3), k / 3 == k % 3, 1e-8);
        g_assert_cmpfloat_with_epsilon(cell(results, "auto_mac", k / 3, k % 3), k / 3 == k % 3,
                                       1e-8);
        g_assert_cmpfloat_with_epsilon(cell(results, "orthogonality", k / 3, k % 3), k / 3 == k % 3,
                                       1e-6);
    }
    g_assert_cmpfloat(fabs(listed(results, "pairs", "error_percent", 2)), <, 0.01);
    g_free(write_sines(TRUE));
    change(&model, "read test T \"%s\"", path);
    g_autoptr(ChResults) faulty = solve(model);
    for (int sensor = 0; sensor < 11; sensor++)
        g_assert_cmpint(listed(faulty, "sensors", "comac_percent", sensor) < 80, ==, sensor == 1);
}

static void test_the_mac_of_complex_shapes_ignores_size_and_phase(void)
{
    const double complex forward[] = {1, I};
    assert_close(ch_shapes_mac(forward, (double complex[]){3 * I, -3}, 2), 1, 1e-15);
    g_assert_cmpfloat(ch_shapes_mac(forward, (double complex[]){1, -I}, 2), ==, 0);
    assert_close(ch_shapes_mac(forward, (double complex[]){1, 0}, 2), 0.5, 1e-15);
}

/* A round bar has two modes at each frequency, which the other model has along skew axes. */
static void test_two_models_are_compared_and_repeated_modes_are_turned(void)
{
#define ROD                                                                                        \
    "add part P line points=[[0,0,0],[1,0,0]]\nadd set P part part=P\n" ADD_STEEL                  \
    "add set Root plane normal=[1,0,0]\nadd support Root clamped set=Root\n"
    g_autoptr(ChModel) other =
        build(ROD "add section S beam set=P material=Steel profile=rectangle width=0.017 "
                  "height=0.018 axis_1=[0,1,0.8]\nadd analysis A modal modes=6");
    g_autoptr(ChResults) theirs = solve(other);
    g_autofree char *path = scratch_path("other.h5");
    g_assert_true(ch_contents_write(&(ChContents){other, theirs}, path, NULL, NULL));
    g_autoptr(ChModel) model =
        build(ROD "add section S beam set=P material=Steel profile=round diameter=0.02\nread test "
                  "T \"%s\"\nadd analysis C correlation test=T",
              path);
    g_autoptr(ChResults) results = solve(model);
    for (int k = 0; k < 6; k++)
        g_assert_cmpfloat(listed(results, "pairs", "mac_percent", k), >, 99.9);
}

static void test_two_analyses_are_compared(void)
{
    g_autoptr(ChModel) model =
        build(RIG_PLATE "add analysis A complex modes=5 alpha=2\nadd analysis B condensation "
                        "modes=4\nadd analysis C correlation analysis=A against=B");
    g_autoptr(ChResults) results = solve(model);
    for (int k = 0; k < 4; k++) {
        g_assert_cmpfloat(listed(results, "pairs", "step", k), ==, k + 1);
        g_assert_cmpfloat(listed(results, "pairs", "mac_percent", k), >, 99.9);
    }
}

/* The driving point at the middle of a pinned beam, in g per newton, from its series of sines. */
static void test_a_response_lies_on_the_one_of_theory(void)
{
    g_autofree char *sines = write_sines(FALSE);
    g_free(output_of("chladni convert sines.csv sines.uff"));
    g_autofree char *modes = output_of("cat sines.uff");
    g_autoptr(GString) text = g_string_new(modes);
    g_string_append(
        text, "    -1\n    58\nNONE\nNONE\nNONE\nNONE\nNONE\n"
              "    4         0    0         0 NONE               6   3 NONE               6  -3\n"
              "         5        40         1  5.00000E+00  5.00000E+00  0.00000E+00\n"
              "        18    0    0    0 NONE                 Hz\n        12    0    0    0 NONE   "
              "              g\n"
              "        13    0    0    0 NONE                 N\n         0    0    0    0 NONE    "
              "             NONE\n");
    for (int i = 1; i <= 40; i++) {
        double omega = 2 * G_PI * 5 * i;
        double complex sum = 0;
        for (int n = 1; n < 400; n += 2) {
            double natural = pow(n * G_PI, 2) * sqrt(YOUNG * 1e-4 / 12 / DENSITY);
            sum += omega * omega * 2 / (DENSITY * 5e-4) /
                   (natural * natural - omega * omega + 0.04 * I * natural * omega) / 9.80665;
        }
        g_string_append_printf(text, "%.6e %.6e\n", creal(sum), cimag(sum));
    }
    g_autofree char *path = write_scratch("both.uff", g_string_append(text, "    -1\n")->str);
    g_autoptr(ChModel) model =
        build(PINNED_BEAM
              "read test T \"%s\"\nadd analysis C correlation test=T\nset settings units=mm-tonne",
              path);
    g_autoptr(ChResults) results = solve(model);
    for (int is_phase = 0; is_phase < 2; is_phase++) {
        const ChSeries *series = &g_array_index(
            ((ChChart *)last_result(results)->charts->pdata[4 + is_phase])->series, ChSeries, 0);
        g_assert_cmpint(series[1].points->len, ==, 40);
        for (int i = 0; i < 40; i++) {
            double measured = g_array_index(series[0].points, ChChartPoint, i).y;
            g_assert_cmpfloat_with_epsilon(g_array_index(series[1].points, ChChartPoint, i).y,
                                           measured, is_phase ? 0.1 : 2e-3 * measured);
        }
    }
}

/* For p sines the determinant is greatest at the p points that divide the span evenly. */
static void test_sensors_for_sines_are_evenly_spaced(void)
{
    g_autoptr(ChModel) model = build(PINNED_BEAM "add analysis A sensors sensors=3 modes=3");
    g_autoptr(ChResults) results = solve(model);
    for (int k = 0; k < 3; k++) {
        g_assert_cmpfloat_with_epsilon(listed(results, "sensors", "x", k), (k + 1) / 4.0,
                                       1.01 / 24);
        g_assert_cmpfloat(cell(results, "auto_mac", k, (k + 1) % 3), <, 0.05);
    }
    change(&model, "set analysis A sensors=2 triaxial=true");
    g_autofree char *message = solve_error(model);
    assert_contains(message, "cannot tell 3 modes apart");
}

static void test_faults_of_a_table_are_named(void)
{
    static const char *const ROWS[][3] = {
        {"2,9,2,1,0,0,-1\n", "", "each mode needs a line for each node"},
        {"2,9,2,1", "2,8,2,1", ":5: mode 2 had another frequency"},
        {"2,9,2,1", "2,9,2,7", ":5: node 2 was in another place"},
        {"1,5,2,1,0,0,1", "1,5,2,1,0,0,high", ":3: the uz must be a number"},
        {",frequency", ",when", ":1: a table of modes needs the columns"},
    };
    assert_errors("a.csv",
                  "mode,frequency,node,x,y,z,uz\n1,5,1,0,0,0,1\n1,5,2,1,0,0,1\n2,9,1,0,0,0,1\n2,9,"
                  "2,1,0,0,-1\n",
                  ROWS, G_N_ELEMENTS(ROWS));
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/correlation/shuffled-turned-and-noisy-modes-are-paired",
                    test_shuffled_turned_and_noisy_modes_are_paired);
    g_test_add_func("/correlation/partners-move-in-phase-and-survive-a-file",
                    test_partners_move_in_phase_and_survive_a_file);
    g_test_add_func("/correlation/the-sines-of-a-beam-are-orthogonal",
                    test_the_sines_of_a_beam_are_orthogonal);
    g_test_add_func("/correlation/the-mac-of-complex-shapes-ignores-size-and-phase",
                    test_the_mac_of_complex_shapes_ignores_size_and_phase);
    g_test_add_func("/correlation/two-models-are-compared-and-repeated-modes-are-turned",
                    test_two_models_are_compared_and_repeated_modes_are_turned);
    g_test_add_func("/correlation/two-analyses-are-compared", test_two_analyses_are_compared);
    g_test_add_func("/correlation/a-response-lies-on-the-one-of-theory",
                    test_a_response_lies_on_the_one_of_theory);
    g_test_add_func("/correlation/sensors-for-sines-are-evenly-spaced",
                    test_sensors_for_sines_are_evenly_spaced);
    g_test_add_func("/correlation/faults-of-a-table-are-named", test_faults_of_a_table_are_named);
    return g_test_run();
}
