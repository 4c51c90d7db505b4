/* Reading STARS decks, against closed forms. */
#include "support/support.h"

#define FREE "2,0,0,0,0,2,0,1,0,0\n"

/* A cantilever of four elements, 2 long, with E IZ = 3000 and E IY = 5000. */
#define BEAM_NODES                                                                                 \
    "$ NODES\n1 0 0 0 1 1 1 1 1 1\n2 0.5 0 0\n5 2 0 0 0 0 0 0 0 0 0 0 1\n6 0 1 0 1 1 1 1 1 1\n"
#define BEAM_ELEMENTS                                                                              \
    "$ ELEMENTS\n1 1 1 2 6 0 0 0 0 0 1 1 1 1 1 0\n1 4 4 5 6 0 0 0 0 0 1 1 1 1 1 1\n"
#define BEAM_PROPERTIES "$ LINES\n1 0.5 7 5 3\n$ MATERIALS\n1 1\n1000 0.25 0.001 2\n"
#define BEAM(counts, options)                                                                      \
    "A beam\nC with a remark\n6,4,1,4,1,0,0,0,0,0\n" counts "\n" options                           \
    "\n" FREE BEAM_NODES BEAM_ELEMENTS BEAM_PROPERTIES
#define LOADED BEAM("0,0,0,1,0,0,0,0,0,0", "8,0,0,1,1,0,0,0") "$ LOADS\n5 2 9\n-1\n"

static void assert_moves(const char *deck, int step, int node, int freedom, double expected)
{
    g_autoptr(ChResults) results = solve_text("deck.dat", deck);
    assert_close(moved(results, 0, step, node, freedom), expected, 1e-7);
}

static void test_the_three_layouts_read_alike(void)
{
    static const char *const ROWS[][2] = {
        {FREE BEAM_NODES BEAM_ELEMENTS BEAM_PROPERTIES "$ LOADS\n5 2 9\n-1\n",
         "2,0,0,0,0,0,0,1,0,0\n$ NODES\n    1                                  1    1    1    1    "
         "1    1\n    2.50000E+00\n"
         "    5       2.0                                                                1\n    6  "
         "               1.0              1    1    1    1    1    1\n"
         "$\n    1    1    1    2    6                             1    1    1    1    1\n    1    "
         "4    4    5    6                             1    1    1    1    1    1\n"
         "$\n    1       0.57.0000E+005.0000E+003.0000E+00\n$\n    1    1\n1.0000E+03      0.25    "
         " 0.001       2.0\n$\n    5    2       9.0\n   -1\n"},
        {FREE BEAM_NODES BEAM_ELEMENTS BEAM_PROPERTIES "$ LOADS\n5 2 9\n-1\n",
         "2,0,0,0,0,1,0,1,0,0\n$ NODES\n    1                                              1 1 1 1 "
         "1 1\n    2 5.00000000E-01\n"
         "    5            2.0                                                        1\n    6     "
         "                      1.0                1 1 1 1 1 1\n"
         "$\n1,1,1,2,6,0,0,0,0,0,1,1,1,1,1\n1,4,4,5,6,0,0,0,0,0,1,1,1,1,1,1\n$\n1,.5,7,5,3\n$\n1,"
         "1\n1000,.25,.001,2\n$\n5,2,9\n-1\n"},
        {"2 0.5 0 0", "2,\t5.-1 , 0,0"},
    };
    assert_same_models("deck.dat", LOADED, ROWS, G_N_ELEMENTS(ROWS));
}

static void test_each_load_bends_a_beam(void)
{
    assert_moves(LOADED, 0, 5, 1, 0.008);
    assert_moves(BEAM("0,0,0,2,0,0,0,0,0,0", "8,0,0,1,1,0,0,0") "$\n5 2 9\n-1\n5 2 15 3\n-1\n", 1,
                 5, 2, 0.008);
    assert_moves(BEAM("0,1,0,1,0,0,0,0,0,0", "8,0,0,1,0,0,0,0") "$\n1 3\n1 5\n", 0, 5, 2,
                 5 * 16 / 40e3);
    assert_moves(BEAM("1,0,0,1,0,0,0,0,0,0", "8,0,0,1,0,0,0,0") "$\n1 10 3 0\n", 0, 5, 1,
                 -0.001 * 3 * 2);
    assert_moves(BEAM("0,0,1,1,0,0,0,0,0,0", "8,0,0,1,0,0,0,0") "$\n1 0 0 3\n", 0, 5, 0,
                 2 * 9 * 8 / 3e3);
    assert_moves(BEAM("0,0,0,1,2,0,0,0,0,0", "8,0,0,1,0,0,0,0") "$\n5 2 5 2 0.1\n5 3 5 2 2\n", 0, 5,
                 5, 0.1 * 0.75);
}

static void test_ends_are_flexible_and_springs_join_nodes(void)
{
    assert_moves("Ends\n3,2,1,4,1,0,0,0,0,0\n0,0,0,1,0,2,0,0,0,0\n8,0,0,1,1,0,0,0\n" FREE
                 "$\n1 0 0 0 1 1 1 1 1 1\n2 2 0 0\n3 2 0 0 1 1 1 1 1 1\n"
                 "$\n1 1 2 3 0 -3\n8 2 3 1 0 0 0 0 0 -1\n$\n1 0.5 7 5 3\n$\n-3 1 50 1 1 1 1\n2 0 0 "
                 "0 -2 -2 100\n$\n1 1\n1000 0.25 0 2\n$\n2 2 9\n-1\n",
                 0, 2, 1, 9 / 50.0);
    assert_moves("Ends\n3,1,1,4,1,0,0,0,0,0\n0,0,0,1,0,1,0,0,0,0\n8,0,0,1,1,0,0,0\n" FREE
                 "$\n1 0 0 0 1 1 1 1 1 1\n2 2 0 0\n3 0 1 0 1 1 1 1 1 1\n"
                 "$\n1 1 1 2 3 2 0 0 0 0 1 1\n$\n1 0.5 7 5 3\n$\n2 0 0 0 -2 -2 100\n$\n1 1\n1000 "
                 "0.25 0 2\n$\n2 2 9\n-1\n",
                 0, 2, 1, 0.008 + 9 * 4 / 100.0);
}

/* The first edge of the square runs along y, and its fibres a right angle from that. */
static void test_plies_solids_and_planes_stretch(void)
{
#define SQUARE(counts, element, lists)                                                             \
    "Square\n4,1,1,13,0," counts "\n0,0,0,1,0,0,0,0,0,0\n8,0,0,1,1,0,0,0\n" FREE                   \
    "$\n1 0 0 0 1 1 1 1 1 0\n2 1 0 0 0 0 1 1 1 0 1\n3 1.4142135623730951 45 0 0 0 1 1 1 0 1\n4 0 " \
    "1 0 1 0 1 1 1 0\n$\n1 1 1\n0 0 0 1 0 0\n0 1 0\n$\n" element "\n" lists                        \
    "$\n2 1 0.5\n3 1 0.5\n-1\n"
#define PLY "$\n1 2\n100 0 0 10 0 5 5\n0 5 0 0 0 1\n"
    assert_moves(SQUARE("0,1,1,1,2", "6 1 2 3 4 1 0 0 0 1 1",
                        "$\n1 2\n1 0.5 1\n1 0.5 1\n$\n1 2\n1.5707963267948966\n" PLY),
                 0, 3, 0, 0.01);
    assert_moves(SQUARE("1,1,0,0,0", "2 1 2 3 4 1 0 0 0 0 1 1", "$\n1 1\n" PLY), 0, 3, 0, 0.1);
    assert_moves(SQUARE("1,1,0,0,0", "2 1 1 2 3 4 0 0 0 0 1 1", "$\n1 1\n$\n1 11\n100 0.25\n"), 0,
                 3, 0, 0.01 * (1 - 0.0625));
    assert_moves("Cube\n8,1,1,4,0,0,0,0,0,0\n0,1,0,1,0,0,0,0,0,0\n8,0,0,1,0,0,0,0\n" FREE
                 "$\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 0 0 1 1 1 1\n6 1 0 1 0 1 1\n7 1 1 1 0 0 "
                 "1\n8 0 1 1 0 0 1\n$\n4 1 1 2 3 4 5 6 7 8 1 0 0 1\n$\n1 1\n100 0.25\n$\n1 3\n",
                 0, 3, 2, 0.03);
}

/* A mass of 1 on a bar with a stiffness of 4π². */
#define OSCILLATOR(options, more)                                                                  \
    "Mass\n2,1,1,4,1,0,0,0,0,0\n0,0,0,0,0,0,0,0,0,0\n" options "\n" FREE "1,1,0,100.,0.,0.\n" more \
    "$\n1 0 0 0 1 1 1 1 1 1\n2 1 0 0 0 1 1 1 1 1\n$\n1 1 1 2 0 1 1 0 0 0 1 1\n$\n1 1\n$\n1 "       \
    "1\n39.47841760435743 0.3\n$\n2 1 1 3\n-1\n"

static void test_an_oscillator_rings_decays_and_responds(void)
{
    g_autoptr(ChResults) pulse =
        solve_text("deck.dat", OSCILLATOR("1,0,1,1,0,1,0,0",
                                          "0,1,1,2\n") "$\n0.25\n2 1 3\n-1\n$\n0.125 4\n0.25 2\n");
    assert_close(frequency(pulse, 1), 1, 1e-9);
    assert_close(moved(pulse, 1, 3, 2, 0), 3 * sqrt(2) / (4 * G_PI * G_PI), 1e-6);
    g_autoptr(ChResults) thrown = solve_text(
        "deck.dat",
        OSCILLATOR("1,0,1,1,0,1,0,0", "1,2,1,1\n") "$\n2 1 0 2\n-1\n$\n9\n2 1 3\n-1\n$\n0.25 4\n");
    assert_close(moved(thrown, 1, 1, 2, 0), 1 / G_PI + 3 / (4 * G_PI * G_PI), 1e-6);
    g_autoptr(ChResults) damped =
        solve_text("deck.dat", OSCILLATOR("6,0,0,1,0,1,0,0", "") "$\n0.01 0.5\n");
    assert_close(figure_of(damped, "damping_ratios/0"), 0.01 * G_PI + 0.5 / (4 * G_PI), 1e-6);
    g_autoptr(ChResults) dashpot =
        solve_text("deck.dat", OSCILLATOR("4,0,0,1,0,1,0,0", "") "$\n0 0 0 0 0 0\n0.5 0 0 0 0 0\n");
    assert_close(figure_of(dashpot, "damping_ratios/0"), 0.5 / (4 * G_PI), 1e-6);
}

static void test_a_column_buckles(void)
{
    g_autoptr(ChResults) results = solve_text(
        "deck.dat", "Column\n6,4,1,4,1,0,0,0,0,0\n0,0,0,1,0,0,0,0,0,0\n9,0,0,1,1,0,0,0\n" FREE
                    "1,3,0,1e9,0.,0.\n" BEAM_NODES BEAM_ELEMENTS
                    "$\n1 50 7 5 3\n$\n1 1\n1000 0.25\n$\n5 1 -1\n-1\n");
    assert_close(figure_of(results, "load_factors/0"), G_PI * G_PI * 3000 / 16, 1e-4);
}

static void test_matrices_can_stand_for_the_model(void)
{
    g_autoptr(ChResults) results =
        solve_text("deck.dat", "Matrices\n1,0,0,0,0,0,0,0,0,0\n0,0,0,0,0,0,0,0,0,0\n1,0,0,1,0,0,0,"
                               "0\n2,0,0,1,0,2,0,1,0,0\n1,2,0,100.,0.,0.\n2\n"
                               "2 -1\n2 0\n9 0\n9 0\n9 0\n9 0\n1 0\n1 0\n1 0\n1 0\n1 0\n1 0\n");
    assert_frequencies(results, 1, (double[]){1 / (2 * G_PI), sqrt(3) / (2 * G_PI)}, 2, 1e-9);
}

static void test_bad_decks_get_the_line_and_the_cause(void)
{
    static const char *const ROWS[][3] = {
        {"6,4,1", "7,4,1", "NN is 7, and there are 6 nodes"},
        {"5 2 0 0 0 0 0 0 0 0 0 0 1", "2000000000 2 0 0 0 0 0 0 0 0 0 0 1",
         ":10: this generates more than the deck has counted"},
        {"1 1 1 2 6", "9 1 1 2 6", ":13: there is no element of type 9"},
        {"1 0.5 7", "2 0.5 7", ":13: this names a line property 1, which is not defined"},
        {"1000 0.25", "1000 x", ":19: in a material, field 2 must be a number"},
        {"-1\n", "", "the file ends where it should have a nodal load"},
        {"0,0,0,1,0,0,0,0,0,0", "0,-1,0,1,0,0,0,0,0,0", "must be NPR"},
    };
    assert_errors("deck.dat", LOADED, ROWS, G_N_ELEMENTS(ROWS));
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/stars/the-three-layouts-read-alike", test_the_three_layouts_read_alike);
    g_test_add_func("/stars/each-load-bends-a-beam", test_each_load_bends_a_beam);
    g_test_add_func("/stars/ends-are-flexible-and-springs-join-nodes",
                    test_ends_are_flexible_and_springs_join_nodes);
    g_test_add_func("/stars/plies-solids-and-planes-stretch", test_plies_solids_and_planes_stretch);
    g_test_add_func("/stars/an-oscillator-rings-decays-and-responds",
                    test_an_oscillator_rings_decays_and_responds);
    g_test_add_func("/stars/a-column-buckles", test_a_column_buckles);
    g_test_add_func("/stars/matrices-can-stand-for-the-model",
                    test_matrices_can_stand_for_the_model);
    g_test_add_func("/stars/bad-decks-get-the-line-and-the-cause",
                    test_bad_decks_get_the_line_and_the_cause);
    return g_test_run();
}
