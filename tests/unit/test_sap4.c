/* Reading SAP IV decks, against closed forms. Commas stand for columns where the layout is not the
 * point. */
#include "support/support.h"

/* No concentrated load, and element load case A. */
#define CASE_A "\n1.\n"

static void assert_moves(const char *deck, int node, int freedom, double expected, double tolerance)
{
    g_autoptr(ChResults) results = solve_text("deck.dat", deck);
    assert_close(moved(results, 0, 0, node, freedom), expected, tolerance);
}

#define ROD                                                                                        \
    "A ROD OF FOUR BARS\n    5    1    1\n    1    1   -1   -1   -1   -1   -1\n    2             " \
    "                        0.5                             30.\n"                                \
    "    5                                     2.0                        1       30.\n    1    "  \
    "4    1\n    1     1000.     0.001        2.       0.5        3.\n"
#define BARS "    1    1    2    1       10.\n    4    4    5    1       10.\n"

static void test_generated_trusses_take_weight_and_heat(void)
{
    assert_moves(ROD "       10.\n\n\n\n" BARS CASE_A, 5, 0, 30 * 4 / 2e3, 1e-9);
    assert_moves(ROD "\n\n\n        1.\n" BARS "\n        2.\n", 5, 0,
                 2 * 0.001 * (1.5 * 20 + 0.5 * 5), 1e-9);
}

/* E I is 3000 along y. */
#define BEAM(counts, sets)                                                                         \
    "Beam\n3,1,1\n1,1,1,1,1,1,1\n2,0,0,0,0,0,0,2\n3,1,1,1,1,1,1,0,1\n2,1,1," counts                \
    ",1\n1,1000,0.25\n1,0.5,0,0,7,5,3\n\n\n\n" sets

static void test_beams_have_releases_slaves_and_fixed_end_forces(void)
{
    assert_moves(BEAM("0", "") "1,1,2,3,1,1\n2,1,0,9\n\n\n", 2, 1, 0.008, 1e-9);
    /* An even load of 6, which a hinge at the tip does not change. */
    assert_moves(BEAM("1", "1,0,-6,0,0,0,-2\n0,-6,0,0,0,2\n") "1,1,2,3,1,1,1\n" CASE_A, 2, 1,
                 6 * 16 / 24e3, 1e-9);
    assert_moves(BEAM("1", "1,0,-6,0,0,0,-2\n0,-6,0,0,0,2\n") "    1    1    2    3    1    1    1 "
                                                              "                   0     1\n" CASE_A,
                 2, 1, 6 * 16 / 24e3, 1e-9);
    assert_moves("Arm\n3,1,1\n1,1,1,1,1,1,1\n2,0,0,0,0,0,0,2\n3,2,2,2,2,2,2,2,1\n2,1,1,0,1\n1,1000,"
                 "0.25\n1,0.5,0,0,7,5,3\n\n\n\n1,1,2,3,1,1\n3,1,0,0,14\n\n\n",
                 2, 3, 0.01, 1e-9);
}

static void test_a_boundary_element_moves_its_node(void)
{
    assert_moves("Prop\n3,2,1\n1,1,1,1,1,1,1\n2,0,0,0,0,0,0,2\n3,1,1,1,1,1,1,2,1\n2,1,1,0,1\n1,"
                 "1000,0.25\n1,0.5,0,0,7,5,3\n\n\n\n1,1,2,3,1,1\n"
                 "7,1\n2.\n2,3,0,0,0,1,0,0,0.1,0,1125\n" CASE_A,
                 2, 1, 0.1, 1e-9);
}

/* A unit square in the plane of y and z, from y = 1, pressed on its edge at z = 1. */
#define SQUARE(control, material)                                                                  \
    "Square\n4,1,1\n1,1,0,1,1,1,1,0,1,0\n2,1,0,1,1,1,1,0,2,0\n3,1,0,0,1,1,1,0,2,1\n4,1,0,0,1,1,1," \
    "0,1,1\n" control "\n" material "\n\n0,1\n\n\n\n1,3,4,1,2,1,0,10,0,0,0.5\n" CASE_A
#define ISOTROPIC "1,1\n0,1000,1000,1000,0,0,0,500"

static void test_sheets_and_rings_take_a_pressure(void)
{
    g_autoptr(GString) deck = g_string_new(NULL);
    static const char *const DECKS[] = {
        SQUARE("3,1,1", ISOTROPIC), SQUARE("4,1,1,1,2", ISOTROPIC), SQUARE("4,1,1,1,1", ISOTROPIC),
        SQUARE("4,1,1,1,0", ISOTROPIC), SQUARE("4,1,1,1,2", "1,1,0,0,90\n0,1000,10,10,0,0,0,5")};
    for (gsize i = 0; i < G_N_ELEMENTS(DECKS); i++) {
        g_string_replace(g_string_assign(deck, DECKS[i]), "1,1,0,1,1,1,1,0,1,0",
                         "1,1,1,1,1,1,1,0,1,0", 1);
        assert_moves(deck->str, 3, 2, -0.01, 1e-9);
    }
}

#define CUBE                                                                                       \
    "Cube\n8,1,1\n1,1,1,1,1,1,1\n2,0,1,1,1,1,1,1\n3,0,0,1,1,1,1,1,1\n4,0,0,1,1,1,1,0,1\n5,0,0,0,"  \
    "1,1,1,0,0,1\n6,0,0,0,1,1,1,1,0,1\n7,0,0,0,1,1,1,1,1,1\n8,0,0,0,1,1,1,0,1,1\n"

static void test_solids_take_pressure_and_weight(void)
{
    assert_moves(
        CUBE
        "5,1,1,1\n1,1000,0.25,20\n1,1,10,0,5\n10.\n1.\n\n\n\n\n1,1,2,3,4,5,6,7,8,2,1,0,1\n" CASE_A,
        7, 2, 0.01, 1e-9);
    assert_moves(CUBE "5,1,1,0\n1,1000,0.25,20\n10.\n\n\n\n\n1.\n1,1,2,3,4,5,6,7,8,2,1\n" CASE_A, 7,
                 2, 0.01, 1e-9);
    assert_moves(CUBE "8,1,1,1,1,1,8\n1,1\n0,1000,10,10,0,0,0\n5,5,5\n1,1,5,2\n1,5,1\n10."
                      "\n\n\n\n\n1.\n1,8,8,1,1,0,0,0,0,0,0,1\n7,8,5,6,3,4,1,2\n" CASE_A,
                 7, 2, -0.01, 1e-9);
}

/* A strip without Poisson's effect is a beam of E I = 1. */
static void test_plates_bend_under_pressure_and_heat(void)
{
#define STRIP(multipliers)                                                                         \
    "Strip\n82,1,1\n1,1,1,1,1,1,1\n3,0,0,0,0,0,0,0.05\n81,0,0,0,0,0,0,2,0,0,2\n2,1,1,1,1,1,1,0,"   \
    "1\n4,0,0,0,0,0,0,0.05,1\n82,0,0,0,0,0,0,2,1,0,2\n6,40,1\n"                                    \
    "         1                            0.     0.001     "                                      \
    "0.001\n12e6,0,0,12e6,0,6e6\n" multipliers                                                     \
    "\n\n\n1,1,3,4,2,0,1,2,0.01,1e-3,0,3\n40,79,81,82,80,0,1,0,0.01,1e-3,0,3\n" CASE_A
    assert_moves(STRIP("1.\n\n"), 82, 2, 2e-3, 1e-3);
    assert_moves(STRIP("\n1.\n"), 82, 2, -0.001 * 3 * 2, 1e-6);
}

/* A moment turns a quarter bend by k M R π / 2 E I, with k = 1.65 r² / t R. */
static void test_a_bend_has_its_flexibility_and_pressure_stretches_a_pipe(void)
{
#define PIPE(end, pressure)                                                                        \
    "Pipe\n2,1,1\n1,1,1,1,1,1,1\n2,0,0,0,0,0,0," end                                               \
    "\n12,1,1,1,1\n1,1\n0,1e6,0.3\n1,0.21,0.01\n\n\n\n\n" pressure "\n"
    double inertia = G_PI / 64 * (pow(0.21, 4) - pow(0.19, 4));
    assert_moves(
        PIPE("1,1",
             "") "   1B    1    2    1    1\n        1.   TI        1.\n2,1,0,0,0,0,0,1e-3\n\n\n",
        2, 5, 1.65e-3 * G_PI / (2e6 * inertia), 2e-3);
    assert_moves(PIPE("2", "1.") "   1T    1    2    1    1        0.      100.\n" CASE_A, 2, 0,
                 2 * 100 * 0.1 * 0.4 / (2e6 * 0.01), 1e-9);
}

/* A mass of 1 on a bar with a stiffness of 4π², half of which is the bar's. */
#define OSCILLATOR(kind)                                                                           \
    "Mass\n2,1,0,1," kind "\n1,1,1,1,1,1,1\n2,0,1,1,1,1,1,1\n1,1,1\n1,39.47841760435743,0,1,"      \
    "1\n\n\n\n\n1,1,2,1\n2,0,0.5\n\n\n"
#define STEP "\n    2        3.\n    0.    1.    9.    1.\n1\n2,1\n\n1\n\n"

static void test_each_dynamic_analysis_moves_an_oscillator(void)
{
    double still = 1 / (4 * G_PI * G_PI);
    g_autoptr(ChResults) forced =
        solve_text("deck.dat", OSCILLATOR("2") "\n1,0,0,500,1,0.001\n2,1,1,0,2.\n\n" STEP);
    assert_close(frequency(forced, 1), 1, 1e-9);
    assert_close(moved(forced, 1, 500, 2, 0), 12 * still, 1e-4);
    g_autoptr(ChResults) shaken =
        solve_text("deck.dat", OSCILLATOR("4") "1,1,1,750,250,0.001\n\n1,0,0,1\n0.25" STEP);
    assert_close(moved(shaken, 0, 3, 2, 0), -6 * still, 1e-4);
    g_autoptr(ChResults) spectrum =
        solve_text("deck.dat", OSCILLATOR("3") "\n2,0,0,1\nA spectrum\n2,3\n0,1\n2,3\n");
    assert_close(moved(spectrum, 1, 0, 2, 0), 12 * still, 1e-9);
    g_autoptr(ChResults) displaced =
        solve_text("deck.dat", OSCILLATOR("3") "\n1,0,0,0\nA spectrum\n2\n0,0\n3,6\n");
    assert_close(moved(displaced, 1, 0, 2, 0), 2, 1e-3);
}

static void test_a_deck_holds_several_cases(void)
{
    g_autofree char *path =
        write_scratch("two.dat", OSCILLATOR("2") "\n1,0,0,500,1,0.001\n2,1,1,0,2.\n\n" STEP ROD
                                                 "       10.\n\n\n\n" BARS CASE_A "\n\n");
    g_autoptr(ChContents) contents = ch_contents_read_problem(path, NULL, 2, NULL, NULL);
    g_assert_cmpuint(contents->problems->len, ==, 2);
    g_assert_cmpstr(ch_model_settings(contents->model)->title, ==, "A ROD OF FOUR BARS");
}

static void test_bad_decks_get_the_line_and_the_cause(void)
{
    static const char *const ROWS[][3] = {
        {"    1    4    1", "    9    4    1", ":6: there is no element of type 9"},
        {"    4    4    5", "    7    4    5", ":13: elements must ascend from 1 to 4"},
        {"    1    2    1 ", "    1    2    2 ", ":12: this group has no material 2"},
        {"1000.", "1OOO.",
         ":7: in the material of a truss, the field from column 6 must be a number"},
        {"    5    1    1\n", "    5    1    1    1   -2\n", "a restart is not supported"},
    };
    assert_errors("deck.dat", ROD "       10.\n\n\n\n" BARS CASE_A, ROWS, G_N_ELEMENTS(ROWS));
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/sap4/generated-trusses-take-weight-and-heat",
                    test_generated_trusses_take_weight_and_heat);
    g_test_add_func("/sap4/beams-have-releases-slaves-and-fixed-end-forces",
                    test_beams_have_releases_slaves_and_fixed_end_forces);
    g_test_add_func("/sap4/a-boundary-element-moves-its-node",
                    test_a_boundary_element_moves_its_node);
    g_test_add_func("/sap4/sheets-and-rings-take-a-pressure",
                    test_sheets_and_rings_take_a_pressure);
    g_test_add_func("/sap4/solids-take-pressure-and-weight", test_solids_take_pressure_and_weight);
    g_test_add_func("/sap4/plates-bend-under-pressure-and-heat",
                    test_plates_bend_under_pressure_and_heat);
    g_test_add_func("/sap4/a-bend-has-its-flexibility-and-pressure-stretches-a-pipe",
                    test_a_bend_has_its_flexibility_and_pressure_stretches_a_pipe);
    g_test_add_func("/sap4/each-dynamic-analysis-moves-an-oscillator",
                    test_each_dynamic_analysis_moves_an_oscillator);
    g_test_add_func("/sap4/a-deck-holds-several-cases", test_a_deck_holds_several_cases);
    g_test_add_func("/sap4/bad-decks-get-the-line-and-the-cause",
                    test_bad_decks_get_the_line_and_the_cause);
    return g_test_run();
}
