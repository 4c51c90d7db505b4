/* Tables and PEER records, as people save them. */
#include "model/function.h"
#include "model/record.h"
#include "support/support.h"

static char *dup_reading(const char *text, int column)
{
    g_autofree char *path = write_scratch("record.txt", text);
    g_autoptr(GError) error = NULL;
    g_autoptr(json_t) values = ch_record_dup_values(path, column, &error);
    GString *line = g_string_new(error ? error->message : NULL);
    if (values)
        ch_json_append_line(line, json_object_get(values, "rows"));
    return g_string_free(line, FALSE);
}

static void test_every_spelling_gives_the_same_rows(void)
{
    static const char *const TEXTS[] = {
        "0,0.5\n0.02,-1.25\n0.04,3\n",
        "\xef\xbb\xbf"
        "El Centro 1940\r\n1940\r\ntime (s),acc "
        "(g)\r\n\r\n0,0.5,,\r\n0.02,-1.25,,\r\n0.04,3,,\r\n,,,\r\n",
        "Zeit;Wert\n0;0,5\n0,02;\xe2\x88\x92"
        "1,25\n0,04;3",
        "\"t\",\"a\"\n\"0\",\"0,5\"\n\"0,02\",\"-1,25\"\n\"0,04\",\"3\"\n",
        "# comment\n  0.00   5.0D-01\n  0.02  -1.25\n% another\n  0.04\t3\n",
        "PEER NGA\nSomewhere, 1/2/1940\nACCELERATION IN G\nNPTS=  3, DT=   .0200 SEC\n  "
        ".5000E+00-.1250E+01\n  .3000E+01  .0000E+00\n",
        "PEER\nOlder\nG\n   3    0.0200    NPTS, DT\n0.5 -1.25 3\n",
    };
    for (gsize i = 0; i < G_N_ELEMENTS(TEXTS); i++) {
        g_autofree char *rows = dup_reading(TEXTS[i], 0);
        g_assert_cmpstr(rows, ==, "[[0, 0.5], [0.02, -1.25], [0.04, 3]]");
    }
}

static void test_a_fault_is_named_with_its_line(void)
{
    static const char *const CASES[][2] = {
        {"0,1\n1,x\n", ":2: “x” is not a number"},
        {"t,a\n0.O1,1\n1,2\n", ":2: “0.O1” is not a number"},
        {"0,1\n2,1\n1,1\n", ":3: the first column falls"},
        {"0,1\n1\n", ":2: this row has no column 2"},
        {"t,a\nn/a,1\n1,2\n2,3\n", ":2: this row does not begin"},
        {"0,1\n#N/A,2\n2,3\n", ":2: “#N/A” is not a number"},
        {"0,1,2\n1,2,3\n", ":1: this row has 3 columns"},
        {"1\n2\n3\n", "there is no table here"},
        {"a\nb\nc\nNPTS= 4, DT= .01\n1 2 3\n", "ends after 3 of its 4 values"},
        {"a\nb\nc\nNPTS= 2, DT= .01\n1 2x\n", ":5: “2x” is not a number"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *message = dup_reading(CASES[i][0], 0);
        assert_contains(message, CASES[i][1]);
    }
}

static void test_a_journal_reads_a_column_into_the_model(void)
{
    g_autofree char *path = write_scratch("three columns.csv", "0,1,10\n1,2,30\n");
    g_autoptr(ChModel) model =
        build("add function F table amplitude=2\nread function F \"%s\" column=3", path);
    assert_close(ch_function_value(ch_model_find(model, CH_FUNCTIONS, "F"), 0.5), 40, 1e-12);
    g_autofree char *message = build_error("add function F table\nread function F nowhere.csv");
    assert_contains(message, "nowhere.csv");
}

static void test_a_density_runs_straight_on_logarithmic_axes(void)
{
    g_autoptr(ChModel) model = build("add function F density rows=[[10,1],[1000,100]]");
    const ChItem *function = ch_model_find(model, CH_FUNCTIONS, "F");
    assert_close(ch_function_value(function, 100), 10, 1e-12);
    g_assert_cmpfloat(ch_function_value(function, 1001), ==, 0);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/records/every-spelling-gives-the-same-rows",
                    test_every_spelling_gives_the_same_rows);
    g_test_add_func("/records/a-fault-is-named-with-its-line", test_a_fault_is_named_with_its_line);
    g_test_add_func("/records/a-journal-reads-a-column-into-the-model",
                    test_a_journal_reads_a_column_into_the_model);
    g_test_add_func("/records/a-density-runs-straight-on-logarithmic-axes",
                    test_a_density_runs_straight_on_logarithmic_axes);
    return g_test_run();
}
