/* Universal files, typed from the descriptions of their datasets. */
#include "support/support.h"

#define SET(number, body) "    -1\n" number "\n" body "    -1\n"
#define NAMES "A mode\nNONE\nNONE\nNONE\nNONE\n"

/* Frame 5 has its origin at (10, 0, 0) and its x along global y. */
#define GEOMETRY                                                                                   \
    SET("   151", "A test\nNONE\n")                                                                \
    SET("    18",                                                                                  \
        "         5         0         0         8         1\nTurned\n"                             \
        "  1.00000E+01  0.00000E+00  0.00000E+00  1.00000E+01  1.00000E+00  0.00000E+00\n"         \
        "  1.00000E+01  0.00000E+00  1.00000E+00\n")                                               \
    SET("    15",                                                                                  \
        "         1         0         0         8  0.00000E+00  0.00000E+00  0.00000E+00\n"        \
        "        20         5         5         8  2.00000E+00-1.000000E+00  3.00000E+00\n"        \
        "2000000000         0         0         8  1.00000E+00  1.00000E+00  0.00000E+00\n")       \
    SET("    82",                                                                                  \
        "         1         4         8\nNONE\n         1        20         0         1\n")

#define MODE                                                                                       \
    SET("    55", NAMES "1 2 2 8 2 3\n2 4 1 1\n 1.25000E+01 1.0 2.00000E-02 0.0\n"                 \
                        "20\n 1.0 0.0 0.5\n2000000000\n 0.0 0.0 -1.0\n")

#define FUNCTION_HEADING(spacing)                                                                  \
    NAMES "    4         0    0         0 NONE              12   3 NONE               7  -1\n"     \
          "         5         2         " spacing "  1.00000E+01  5.00000E+00  0.00000E+00\n"      \
          "        18    0    0    0 NONE                 Hz\n"                                    \
          "        12    0    0    0 NONE                 g\n"                                     \
          "        13    0    0    0 NONE                 N\n"                                     \
          "         0    0    0    0 NONE                 NONE\n"

static void test_a_geometry_has_its_frames_traces_and_modes(void)
{
    g_autoptr(ChContents) contents = read_text("test.dat", GEOMETRY MODE);
    const ChMesh *mesh = contents->model->mesh;
    g_assert_cmpstr(ch_model_settings(contents->model)->title, ==, "A test");
    g_assert_cmpfloat(
        ch_vec3_distance(mesh->points[ch_mesh_find_node(mesh, 20)], ch_vec3(11, 2, 3)), <, 1e-12);
    g_assert_cmpint(mesh->element_count, ==, 2);
    g_assert_cmpuint(mesh->elements[0].shape, ==, CH_SHAPE_LINE2);
    g_assert_cmpuint(mesh->elements[1].shape, ==, CH_SHAPE_POINT);
    g_assert_cmpfloat(frequency(contents->results, 1), ==, 12.5);
    g_assert_cmpfloat(figure_of(contents->results, "damping_ratios/0"), ==, 0.02);
    assert_close(moved(contents->results, 0, 0, 20, 1), 1, 1e-12);
    assert_close(moved(contents->results, 0, 0, 2000000000, 2), -1, 1e-12);
}

static void test_a_complex_mode_has_a_root(void)
{
    g_autoptr(ChContents) contents = read_text(
        "test.uff",
        GEOMETRY SET("    55", NAMES "1 3 2 8 5 3\n2 6 1 1\n -3.0 4.0 0 0 0 0\n1\n 1 2 3 4 5 6\n"));
    assert_close(frequency(contents->results, 1), 4 / (2 * G_PI), 1e-12);
    assert_close(figure_of(contents->results, "damping_ratios/0"), 0.6, 1e-12);
    g_assert_true(value_at(contents->results, "uy", 0, ch_vec3(0, 0, 0)) == 3 + 4 * I);
}

static void test_the_newer_datasets_hold_a_mesh_and_temperatures(void)
{
    g_autoptr(ChContents) contents = read_text(
        "test.unv",
        SET("  2420", "1\nPart\n3 1 8\nRound\n1 0 0\n0 1 0\n0 0 1\n0 0 0\n") SET(
            "  2411", "1 3 3 8\n0.0D+00 2.0D+00 0.0D+00\n2 3 3 8\n1.0D+00 0 0\n3 3 3 8\n0 0 1\n")
            SET("  2412", "7 91 1 1 7 3\n1 2 3\n8 11 1 1 7 2\n0 1 1\n1 2\n")
                SET("  2414",
                    "1\nName\n1\n" NAMES
                    "1 2 2 8 2 3\n1 0 1 0 1 1 0 0\n0 0\n0 33 0 1 0 0\n0 0 0 0 0 0\n1\n1 0 0\n")
                    SET("  2414", "2\nName\n1\n" NAMES "2 1 1 5 2 1\n1 0 1 0 1 0 0 0\n0 0\n0 0 0 0 "
                                  "0 0\n0 0 0 0 0 0\n1\n20\n2\n30\n3\n40\n"));
    g_assert_cmpint(contents->model->mesh->element_count, ==, 2);
    g_assert_cmpfloat(frequency(contents->results, 1), ==, 33);
    assert_close(moved(contents->results, 0, 0, 1, 1), 1, 1e-12);
    g_assert_cmpstr(ch_result_choose_quantity(contents->results->results->pdata[1], 0)->key, ==,
                    "temperature");
    g_assert_cmpstr(ch_result_choose_quantity(first_result(contents->results), 0)->key, ==,
                    "displacement");
}

/* 3 + 4i and −2i, at 10 and 15 Hz. */
static void assert_function(const ChContents *contents)
{
    const GPtrArray *charts = first_result(contents->results)->charts;
    g_assert_cmpint(charts->len, ==, 2);
    const ChChart *size = charts->pdata[0];
    const ChSeries *series = &g_array_index(size->series, ChSeries, 0);
    const ChSeries *phase = &g_array_index(((ChChart *)charts->pdata[1])->series, ChSeries, 0);
    g_assert_cmpstr(series->label, ==, "12+Z / 7−X");
    g_assert_cmpstr(size->units[1], ==, "(g)/N");
    g_assert_cmpfloat(g_array_index(series->points, ChChartPoint, 0).y, ==, 5);
    g_assert_cmpfloat(g_array_index(series->points, ChChartPoint, 1).x, ==, 15);
    g_assert_cmpfloat(g_array_index(phase->points, ChChartPoint, 1).y, ==, -90);
}

static void test_a_function_is_spaced_evenly_or_not(void)
{
    g_autoptr(ChContents) even = read_text(
        "a.uff", SET("    58", FUNCTION_HEADING(
                                   "1") "  3.00000E+00  4.00000E+00  0.00000E+00-2.000000E+00\n"));
    g_autoptr(ChContents) uneven =
        read_text("b.uff", SET("    58", FUNCTION_HEADING("0") "10 3 4 15 0 -2\n"));
    assert_function(even);
    assert_function(uneven);
}

static void test_binary_data_needs_no_newline_after_it(void)
{
    static const guint32 FLOATS[] = {0x40400000, 0x40800000, 0, 0xC0000000};
    for (int i = 0; i < 4; i++) {
        g_autoptr(GString) text = g_string_new(NULL);
        g_string_printf(text,
                        "    -1\n    58b%6d     2          11          16     0     0           0  "
                        "         0\n" FUNCTION_HEADING("1"),
                        1 + i / 2);
        for (int k = 0; k < 4; k++) {
            guint32 bits = i / 2 ? GUINT32_TO_BE(FLOATS[k]) : GUINT32_TO_LE(FLOATS[k]);
            g_string_append_len(text, (const char *)&bits, sizeof bits);
        }
        g_string_append(text, i % 2 ? "\n    -1\n" : "    -1\n");
        g_autofree char *path = scratch_path("binary.uff");
        g_assert_true(g_file_set_contents(path, text->str, (gssize)text->len, NULL));
        g_autoptr(GError) error = NULL;
        g_autoptr(ChContents) contents = ch_contents_read(path, NULL, NULL, &error);
        g_assert_no_error(error);
        assert_function(contents);
    }
}

static void test_faults_are_named_with_their_lines(void)
{
    static const char *const ROWS[][3] = {
        {"1.25000E+01", "twelve", ":34: expected a number, not “twelve”"},
        {"-1.0\n    -1\n", "-1.0\n", "cut short"},
        {"1        20         0", "1        21         0", "21"},
        {" 1.0 0.0 0.5\n2000000000\n 0.0 0.0 -1.0\n", " 1.0\n", "ends too soon"},
    };
    assert_errors("test.uff", GEOMETRY MODE, ROWS, G_N_ELEMENTS(ROWS));
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/uff/a-geometry-has-its-frames-traces-and-modes",
                    test_a_geometry_has_its_frames_traces_and_modes);
    g_test_add_func("/uff/a-complex-mode-has-a-root", test_a_complex_mode_has_a_root);
    g_test_add_func("/uff/the-newer-datasets-hold-a-mesh-and-temperatures",
                    test_the_newer_datasets_hold_a_mesh_and_temperatures);
    g_test_add_func("/uff/a-function-is-spaced-evenly-or-not",
                    test_a_function_is_spaced_evenly_or_not);
    g_test_add_func("/uff/binary-data-needs-no-newline-after-it",
                    test_binary_data_needs_no_newline_after_it);
    g_test_add_func("/uff/faults-are-named-with-their-lines",
                    test_faults_are_named_with_their_lines);
    return g_test_run();
}
