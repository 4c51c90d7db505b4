/* The program as a script sees it. */
#include "support/command.h"
#include "support/support.h"

static void write_block(void)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_HEX20, ch_vec3(1, 0.1, 0.05), 8, 2, 1));
    set_item(&model, CH_SETTINGS, "Model", "{'title': '=A <b> & B'}");
    set_item(&model, CH_MATERIALS, "Steel", "{'poissons_ratio': 0}");
    add_section(&model, "solid", "'integration': 'full'");
    hold(&model, AT_X(0), CLAMPED);
    add_item(&model, CH_ANALYSES, "modal", "Few", "{'modes': 3}");
    add_item(&model, CH_ANALYSES, "modal", "More", "{'modes': 12}");
    g_autofree char *path = scratch_path("block.chladni");
    g_assert_true(ch_contents_write(&(ChContents){model}, path, NULL, NULL));
}

static void test_solve_prints_the_fixed_keys(void)
{
    write_block();
    g_autoptr(json_t) report = json_of("chladni solve block.chladni --json");
    int nodes = 0;
    int elements = 0;
    int equations = 0;
    int complete = 0;
    double mass = 0;
    double hertz = 0;
    double residual = 1;
    const char *name = NULL;
    const char *type = NULL;
    g_assert_cmpint(json_unpack(report, "{s{sisisF}s[!]s[{sssssis[F]s[F]sb}]}", "model", "nodes",
                                &nodes, "elements", &elements, "mass", &mass, "warnings",
                                "analyses", "name", &name, "type", &type, "equations", &equations,
                                "frequencies_hz", &hertz, "residuals", &residual, "complete",
                                &complete),
                    ==, 0);
    g_assert_cmpint(elements, ==, 16);
    g_assert_cmpint(equations, ==, 3 * (gint64)(nodes - 13));
    g_assert_cmpstr(name, ==, "Few");
    g_assert_cmpstr(type, ==, "modal");
    g_assert_true(complete && residual < 1e-6);
    assert_close(mass, 40, 1e-12);
    assert_close(hertz, 3.51602 / (2 * G_PI) * 0.05 * sqrt(YOUNG / 12 / DENSITY), 0.005);
}

static void test_options_change_the_run(void)
{
    write_block();
    g_autoptr(json_t) report = json_of("chladni solve block.chladni --json --nodal --analysis More "
                                       "--modes 2 --no-inertia-check --threads 1 --matrices out");
    const json_t *analyses = json_object_get(report, "analyses");
    g_assert_cmpuint(json_array_size(analyses), ==, 1);
    g_assert_cmpuint(
        json_array_size(json_object_get(json_array_get(analyses, 0), "frequencies_hz")), ==, 2);
    g_assert_true(json_is_false(json_object_get(json_array_get(analyses, 0), "complete")));
    g_assert_cmpuint(json_array_size(json_object_get(
                         json_object_get(json_array_get(analyses, 0), "shape"), "1")),
                     ==, 6);
    g_autofree char *headers = output_of("head -qn1 out/K.mtx out/M.mtx");
    g_assert_cmpstr(headers, ==,
                    "%%MatrixMarket matrix coordinate real symmetric\n%%MatrixMarket matrix "
                    "coordinate real symmetric\n");
}

static void test_results_hold_the_model_and_only_come_when_asked(void)
{
    write_block();
    g_autofree char *tables = output_of("chladni solve block.chladni");
    g_autofree char *listing = output_of("ls --ignore=font* --ignore=mesa*");
    assert_contains(tables, "Frequency (Hz)");
    g_assert_cmpstr(listing, ==, "block.chladni\n");
    g_free(output_of("chladni solve block.chladni -o block.h5"));
    g_free(output_of("chladni convert block.h5 again --to chladni"));
    g_free(output_of("cmp block.chladni again"));
}

static void test_exit_statuses_tell_bad_input_from_bad_usage(void)
{
    static const struct {
        const char *line;
        int status;
        const char *message;
    } CASES[] = {
        {"chladni solve", 2, "usage"},
        {"chladni sovle block.chladni", 2, "unknown command"},
        {"chladni solve block.chladni --modes 0", 2, "--modes"},
        {"chladni solve block.chladni -o block.chladni", 2, "HDF5"},
        {"chladni plot block.chladni -o a.bmp", 2, ".png"},
        {"chladni convert block.chladni block.chladni", 2, "replace"},
        {"chladni solve none.inp", 1, "none.inp: cannot be opened"},
        {"chladni solve bad.inp --json", 1, "bad.inp:2: field 2"},
        {"chladni check bare.inp", 1, "bare.inp:5: element 1 has no section"},
        {"chladni solve block.chladni --analysis Other", 1, "no analysis named"},
        {"chladni plot block.chladni -o a.png --mode 4", 1, "no 4"},
        {"chladni plot block.chladni -o no/a.png", 1, "cannot be written"},
        {"chladni block.chladni", 1, "no display"},
    };
    write_block();
    g_free(write_scratch("bad.inp", "*NODE\n1, x\n"));
    g_free(write_scratch("bare.inp", "*NODE\n1\n2, 1\n*ELEMENT, TYPE=B31\n1, 1, 2\n"));
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_auto(Run) result = run(CASES[i].line);
        assert_contains(result.err, CASES[i].message);
        g_assert_cmpint(result.status, ==, CASES[i].status);
    }
}

static void test_ten_labelled_pictures_take_one_command(void)
{
    write_block();
    g_free(output_of("chladni plot block.chladni --analysis More --mode 1-10 -o mode.pdf"));
    g_autofree char *text = output_of("pdftotext mode-07.pdf -");
    assert_contains(text, "Mode 7");
    assert_contains(text, "=A <b> & B");
    assert_contains(text, "0.50");
    g_free(output_of("chladni plot block.chladni --no-legend -o bare.pdf"));
    g_autofree char *bare = output_of("pdftotext bare.pdf -");
    g_assert_null(strstr(bare, "Displacement"));
    g_free(output_of("chladni plot block.chladni -o mode.svg"));
    g_free(output_of("xmllint --noout mode.svg"));
}

static void test_the_reference_page_is_current(void)
{
    g_autofree char *printed = output_of("chladni reference");
    g_autofree char *page = NULL;
    g_assert_true(g_file_get_contents(
        g_test_get_filename(G_TEST_DIST, "..", "docs", "reference.md", NULL), &page, NULL, NULL));
    g_assert_cmpstr(page, ==, printed);
}

static void test_script_replays_a_journal_on_a_file(void)
{
    write_block();
    g_free(write_scratch("light.journal",
                         "# lighter\r\nopen block.chladni\r\nset material Steel density=2000\r\n"));
    g_free(output_of("chladni script light.journal -o light.chladni"));
    g_autoptr(json_t) report = json_of("chladni check light.chladni --json");
    assert_close(json_number_value(json_object_get(json_object_get(report, "model"), "mass")), 10,
                 1e-12);

    g_free(write_scratch("bad.journal", "open block.chladni\nset material Iron density=1\n"));
    g_auto(Run) bad = run("chladni script bad.journal -o light.chladni");
    g_assert_cmpint(bad.status, ==, 1);
    assert_contains(bad.err, "bad.journal:2:");
}

static void test_charts_are_plotted_from_saved_results(void)
{
    g_free(write_scratch(
        "rotor.journal",
        "set settings title=\"=A <b> & B\"\nadd part R shaft\nadd set R part part=R\n" ADD_STEEL
        "add section R shaft set=R material=Steel\nadd load Spin spin set=R\n"
        "add set B sides part=R sides=[\"station 1\",\"station 3\"]\nadd support =B bearing set=B "
        "cxx=500 cyy=500\n"
        "add load U unbalance set=B\nadd analysis C campbell modes=2 max_speed=9000\nadd analysis "
        "U unbalance"));
    g_free(output_of("chladni script rotor.journal -o rotor.chladni"));
    g_autoptr(json_t) report = json_of("chladni solve rotor.chladni --json -o rotor.h5");
    double rpm = 0;
    g_assert_cmpint(
        json_unpack(report, "{s[{s[{sF}]}]}", "analyses", "critical_speeds", "rpm", &rpm), ==, 0);
    g_free(output_of("chladni plot rotor.h5 --chart campbell -o chart.pdf"));
    g_autofree char *text = output_of("pdftotext chart.pdf -");
    g_autofree char *label = g_strdup_printf("%.0f", rpm);
    assert_contains(text, "=A <b> & B");
    assert_contains(text, label);
    g_free(output_of("chladni plot rotor.h5 --chart forces --unit Hz -o chart.csv"));
    g_autofree char *csv = output_of("cat chart.csv");
    assert_contains(csv, "\"Speed (Hz)\"");
    assert_contains(csv, "\"'=B, node 1\",1.66666");
    g_auto(Run) missing = run("chladni plot rotor.h5 --chart map -o chart.png");
    assert_contains(missing.err, "there are campbell, damping, response, lag, amplitude");
}

/* A bar with EA / L = 2e7 and a mass of 0.8, of which a third moves with its end. */
static void test_a_static_case_and_a_history_come_out_as_json_tables_and_figures(void)
{
    g_free(write_scratch(
        "bar.journal",
        "add part P line points=[[0,0,0],[1,0,0]] divisions_1=1\nadd set P part part=P\n" ADD_STEEL
        "add section S truss set=P material=Steel area=1e-4\nadd set A nodes ids=[1]\nadd set B "
        "nodes ids=[2]\nadd support A pinned set=A\nadd support B fixed set=B "
        "freedoms=[\"uy\",\"uz\"]\n"
        "add load L force set=B force=[2000,0,0]\nadd analysis S static\nadd analysis T transient "
        "duration=0.001 time_step=1e-6\n"));
    g_free(output_of("chladni script bar.journal -o bar.chladni"));
    g_autoptr(json_t) solved = json_of("chladni solve bar.chladni --json --nodal -o bar.h5");
    double moved = 0;
    double held = 0;
    double peak = 0;
    g_assert_cmpint(json_unpack(solved, "{s[{s{s[F]}s{s[F]}}{s{s{sF}}}]}", "analyses",
                                "displacements", "2", &moved, "reactions", "1", &held, "extremes",
                                "displacement", "value", &peak),
                    ==, 0);
    assert_close(moved, 1e-4, 1e-12);
    assert_close(held, -2000, 1e-12);
    assert_close(peak, 2e-4, 1e-4);
    g_free(output_of("chladni plot bar.h5 --chart history --node 2 --field ux -o history.csv"));
    g_autofree char *table = output_of("cat history.csv");
    g_auto(GStrv) lines = g_strsplit(table, "\n", -1);
    g_auto(GStrv) cells = g_strsplit(lines[101], ",", -1);
    assert_close(g_ascii_strtod(cells[2], NULL), 1e-4 * (1 - cos(sqrt(2e7 / (0.8 / 3)) * 1e-4)),
                 1e-5);
    g_free(output_of(
        "chladni plot bar.h5 --analysis T --field axial --envelope peak -o envelope.pdf"));
    g_autofree char *words = output_of("pdftotext envelope.pdf -");
    assert_contains(words, "4000");
    g_auto(Run) wrong = run("chladni plot bar.h5 --chart history --node 9 -o history.png");
    g_assert_cmpint(wrong.status, ==, 1);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/commands/a-static-case-and-a-history-come-out-as-json-tables-and-figures",
                    test_a_static_case_and_a_history_come_out_as_json_tables_and_figures);
    g_test_add_func("/commands/solve-prints-the-fixed-keys", test_solve_prints_the_fixed_keys);
    g_test_add_func("/commands/options-change-the-run", test_options_change_the_run);
    g_test_add_func("/commands/results-hold-the-model-and-only-come-when-asked",
                    test_results_hold_the_model_and_only_come_when_asked);
    g_test_add_func("/commands/exit-statuses-tell-bad-input-from-bad-usage",
                    test_exit_statuses_tell_bad_input_from_bad_usage);
    g_test_add_func("/commands/ten-labelled-pictures-take-one-command",
                    test_ten_labelled_pictures_take_one_command);
    g_test_add_func("/commands/the-reference-page-is-current", test_the_reference_page_is_current);
    g_test_add_func("/commands/script-replays-a-journal-on-a-file",
                    test_script_replays_a_journal_on_a_file);
    g_test_add_func("/commands/charts-are-plotted-from-saved-results",
                    test_charts_are_plotted_from_saved_results);
    return g_test_run();
}
