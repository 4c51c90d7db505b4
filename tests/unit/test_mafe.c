/* Reading MAFE decks. Commas stand for columns where the layout is not the point. */
#include "algebra/eigen.h"
#include "support/support.h"

#define HEAD(mesh, dyna, mass)                                                                     \
    "PROB\nTITL\nA problem\nMESH\n" mesh "\nDYNA\n" dyna "\nMASS\n" mass "\nEXIT\n"
#define MODES "ALGO\nEIGV\nSTOP\n"

/* A mass of 1 on a bar with a stiffness of 4π². */
#define OSCILLATOR(dyna)                                                                           \
    HEAD("    2    011111    1    1    1", dyna, "    0    1")                                     \
    "NODE\nCOOR\n    1\n    2    0       1.0\nBCND\n    1    1\nCMAS\n    2       1.0\nEXIT\n"     \
    "ELEM\nELST\n    1  121    1\nMATL\n    139.4784176       0.3\nGEOM\n1,0,0,0,1\nCNTV\n    "    \
    "1\n    1    1    2\nEXIT\n"

static void assert_point(const ChMesh *mesh, int id, ChVec3 expected)
{
    g_assert_cmpfloat(ch_vec3_distance(mesh->points[ch_mesh_find_node(mesh, id)], expected), <,
                      1e-12);
}

/* Either way the bar is 4 long, and rings along itself at c / 4 L. */
static void test_a_block_of_solids_is_generated_in_two_ways(void)
{
    static const char *const CONNECTIONS[] = {
        "BLCK\n3,20,1,1\n1,21,42,84\n",
        "CNTV\n1,8,0,3,1\n1,2,23,22,43,44,65,64\n20,8,0,3,21\n20,21,42,41,62,63,84,83\n20,8,0,3,"
        "42\n20,21,42,41,62,63,84,83\n20,8\n20,21,42,41,62,63,84,83\n"};
    for (gsize i = 0; i < 2; i++) {
        g_autofree char *deck = g_strconcat(
            HEAD("84,011111,1,1,2", "0,3,0,1",
                 "3") "NODE\nCOOR\n1,0,0,0,0,4,1\n21,0,4,0,0,4,21\n42,0,4,1,0,4,42\n22,0,0,1,0,"
                      "4\n43,0,0,0,1,4\n63,0,4,0,1,4\n84,0,4,1,1,4\n64,0,0,1,1\n"
                      "BCND\n1,100000,1,21\n64,100000\nEXIT\nELEM\nELST\n1,320,20,333\nMATL\n1,16,"
                      "0,1\n",
            CONNECTIONS[i], "EXIT\n" MODES, NULL);
        g_autoptr(ChResults) results = solve_text("bar.dat", deck);
        assert_point(results->model->mesh, 74, ch_vec3(2, 1, 1));
        assert_close(frequency(results, 1), 0.25, 3e-4);
    }
}

static void test_nodes_follow_circles_and_curves(void)
{
    g_autoptr(ChContents) contents =
        read_text("ring.dat", HEAD("16", "0,3,0,1",
                                   "3") "NODE\nCOOR\n16,2,0,0,5\n0,2,0,0,1\n1,1,1,2,0,1\n5,1,1,2,"
                                        "180\n6,0,0,0,0,6\n10,0,4,0,0,6\n8,0,2,4,0\n"
                                        "11,0,0,0,0,7\n14,0,3,27,0,7\n12,0,1,1,0,7\n13,0,2,8,0\n15,"
                                        "0,9\nEXIT\nELEM\nELST\n1,121,14\nMATL\n1,1,0,1\nGEOM\n1,0,"
                                        "0,0,1\nCNTV\n1,2,0,1\n16,1,2\n14\n16,14,15\nEXIT\n" MODES);
    assert_point(contents->model->mesh, 2, ch_vec3(sqrt(2), sqrt(2), 6));
    assert_point(contents->model->mesh, 7, ch_vec3(1, 3, 0));
    assert_point(contents->model->mesh, 13, ch_vec3(2, 8, 0));
}

/* A strip in the plane of y and z, clamped by the rotations of its own surface. */
static void test_shells_have_directors_by_euler_angles(void)
{
    g_autoptr(ChResults) results = solve_text(
        "strip.dat", HEAD("63,000001,1,1,2,2", "0,3,0,1",
                          "3") "NODE\nCOOR\n1,0,0,0,0,2,1\n3,0,0,0.1,0,2,3\n63,0,0,0.1,1,2\n61,0,0,"
                               "0,1\nBCND\n1,111110,1\n3,111110\n"
                               "MIDV\n1,1,90,90,0,0.01,1\n2,1,90,90,0,0.01\nMIDN\n1,2,1\n63,"
                               "2\nEXIT\nELEM\nELST\n1,230,10\nMATL\n1,12e4,0,1,0.833\n"
                               "CNTV\n1,9,0,1,6\n1,3,9,7,2,6,8,4,5\n10\n55,57,63,61,56,60,62,58,"
                               "59\nEXIT\n" MODES);
    assert_close(frequency(results, 1), 3.51602 / (2 * G_PI), 2e-4);
}

/* A disc on a light pinned shaft whirls at the roots of J ω² − Jp Ω ω − k in its tilt. */
static void test_a_shaft_with_a_disc_whirls(void)
{
    g_autoptr(ChResults) results = solve_text(
        "rotor.dat", HEAD("7,100100,1,1,2", "0,6,0,2",
                          "3,1") "NODE\nCOOR\n1,0,0,0,0,1\n7,0,20\nBCND\n1,011000\n7,"
                                 "011000\nCMAS\n4,0,0,0,2,1,1\nEXIT\n"
                                 "ELEM\nELST\n1,441,2,111\nMATL\n1,1e8,0.3,1e-9\nSECT\n1,0.1,0,0.1,"
                                 "0\nGYRO\n60\nCNTV\n1\n1,4,2,3\n2\n4,7,5,6\nEXIT\n" MODES);
    double k = 12 * 1e8 * G_PI * 1e-4 / 64 / 20;
    const ChResult *whirl = results->results->pdata[1];
    assert_close(frequency(results, 1), sqrt(k) / (2 * G_PI), 1e-4);
    assert_close(ch_result_step(whirl, 0)->value, sqrt(1 + k / (4 * G_PI * G_PI)) - 1, 1e-4);
    assert_close(ch_result_step(whirl, 1)->value, sqrt(1 + k / (4 * G_PI * G_PI)) + 1, 1e-4);
}

static double peak(const char *response)
{
    g_autofree char *deck = g_strconcat(
        OSCILLATOR("    0    1    2    1") "ALGO\nEIGV\nMSUP\nINTE\n1,0,0,2,1,2,1000,0.001\n",
        response, "EXIT\nSTOP\n", NULL);
    g_autoptr(ChResults) results = solve_text("mass.dat", deck);
    double most = 0;
    for (int step = 0; step <= 1000; step++)
        most = fmax(most, moved(results, 1, step, 2, 0));
    return most * 4 * G_PI * G_PI;
}

static void test_an_oscillator_responds_to_each_load(void)
{
    assert_close(peak("TIME\n1,9\nLOAD\n2,1,1,3\n"), 6, 1e-4);
    assert_close(peak("DAMP\n0.1\nTIME\n5,0,0,0,2\n0,1,9,1\nGRND\n1,1,0,0,3\n"),
                 3 * (1 + exp(-0.1 * G_PI / sqrt(0.99))), 1e-4);
    assert_close(peak("TIME\n2,9\nLOAD\n2,1,1,3\n"), 3, 1e-4);
    assert_close(peak("TIME\n4\nLOAD\n2,1,1,3,0.1\n"), 3 * 2 * G_PI, 1e-4);
    assert_close(peak("TIME\n3,9,1,180\nLOAD\n2,1,1,1\n"), G_PI, 1e-4);
    assert_close(peak("INVL\n2,3\nPPDR\n-1,-1\n"), 3 * 2 * G_PI, 1e-4);
}

static void test_user_elements_and_elastic_supports_add_up(void)
{
    g_free(write_scratch(
        "fort.12", " ELEM\n STIF\n                 5.0                -5.0                 5.0\n "
                   "MASS\n                 1.0                 0.0                 2.0\n"));
    g_autoptr(ChResults) results = solve_text(
        "user.dat",
        HEAD("2,011111,1,1,2", "0,3,0,1",
             "3") "NODE\nCOOR\n1\n2,0,1\nBCND\n1,100000\n2,200000\nCSTF\n2,1,"
                  "3\nEXIT\nELEM\nELST\n1,900,1\nCNTV\n1,2,0,12\n1,1,1,1\n2,2,1\nEXIT\n" MODES);
    assert_close(frequency(results, 1), 2 / (2 * G_PI), 1e-12);
}

/* The manual's own row of elements of type 642 is a bar that stretches evenly. */
static void test_a_transition_has_the_order_of_the_manual(void)
{
    g_autoptr(ChResults) results = solve_text(
        "joint.dat",
        HEAD("10", "0,3,0,7", "3") "NODE\nCOOR\n1,0,0,-1,-1\n8,0,0,1,-1\n9,0,0,1,1\n2,0,0,-1,1\n3,"
                                   "0,0,0,-1\n4,0,0,0,1\n5,0,1,0,0,1\n7,0,3\n10,0,0,5\nEXIT\n"
                                   "ELEM\nELST\n1,642,1\nMATL\n1,100,0.3,2,0.833,1\nDIME\n1,2,2,2,"
                                   "2,2,2\nCNTV\n1,9\n10,1,8,9,2,3,4,7,5,6\nEXIT\n" MODES);
    double mass = 0;
    for (int mode = 0; mode < 6; mode++)
        mass += json_number_value(json_array_get(
            json_array_get(json_object_get(first_result(results)->summary, "effective_masses"),
                           mode),
            0));
    assert_close(mass, 24, 1e-9);
}

static void test_each_problem_of_a_deck_can_be_read(void)
{
    g_autofree char *second =
        replaced(OSCILLATOR("0,1,0,1") MODES, "    2       1.0\nEXIT", "    2       4.0\nEXIT");
    g_autofree char *deck = g_strconcat(OSCILLATOR("0,1,0,1") "ALGO\nEIGV\nEXIT\n", second, NULL);
    g_autofree char *path = write_scratch("two.dat", deck);
    for (int problem = 0; problem <= 2; problem++) {
        g_autoptr(ChContents) contents = ch_contents_read_problem(path, NULL, problem, NULL, NULL);
        g_autoptr(ChResults) results = solve(contents->model);
        assert_close(frequency(results, 1), problem == 2 ? 0.5 : 1, 1e-8);
        g_assert_cmpint(find_message(contents->messages, "first of 2 problems") != NULL, ==,
                        problem == 0);
    }
    g_assert_null(ch_contents_read_problem(path, NULL, 3, NULL, NULL));
}

static void test_bad_decks_get_the_line_and_the_cause(void)
{
    static const char *const ROWS[][3] = {
        {"    2    0       1.0", "    3    0       1.0", ":14: node 3 lies outside 1 to NNODE"},
        {"       1.0", "       1.x", ":14: in COOR, the field from column 11 must be a number"},
        {"    1\n    2    0", "1,0,0,0,0,1,2\n    2    0", "steps of 2 do not lead from 1 to 2"},
        {"  121", "  129", "there is no element of type 129"},
        {"CMAS", "ITFD", "“ITFD” is not supported here"},
        {"STOP\n", "", "the file ends where it should have one of"},
        {"    1    1\nCMAS", "    1    7\nCMAS", "the code must be 6 digits from 0 to 3"},
    };
    assert_errors("mass.dat", OSCILLATOR("0,1,0,1") MODES, ROWS, G_N_ELEMENTS(ROWS));
}

/* A bar of unit springs and consistent masses along x, from `start`. */
static char *dup_bar(const char *dyna, int start, int count, const char *algorithms)
{
    return g_strdup_printf("PROB\nTITL\nA "
                           "bar\nMESH\n%d,011111,1,1,1\nDYNA\n%s\nMASS\n3\nEXIT\nNODE\nCOOR\n1,0,%"
                           "d,0,0,1\n%d,0,%d\nBCND\n1,%d00000\nEXIT\n"
                           "ELEM\nELST\n1,121,%d\nMATL\n1,1,0.3,1\nGEOM\n1,0,0,0,1\nCNTV\n1,2,0,1,"
                           "1,1\n1,1,2\n%d,2\n1,%d,%d\nEXIT\nALGO\n%sSTOP\n",
                           count + 1, dyna, start, count + 1, start + count, start == 0, count,
                           count, count, count + 1, algorithms);
}

static double bar_frequency(int count, int mode)
{
    double cosine = cos((mode - 0.5) * G_PI / count);
    return sqrt(6 * (1 - cosine) / (2 + cosine)) / (2 * G_PI);
}

static void test_options_choose_the_eigensolver_and_the_condensation(void)
{
    g_autofree char *plain = dup_bar("0,2,0,3", 0, 12, "EIGV\n");
    g_autoptr(ChResults) whole = solve_text("a.dat", plain);
    g_assert_cmpint(
        *(const int *)ch_item_get_slot(ch_model_item(whole->model, CH_ANALYSES, 0), "solver"), ==,
        CH_EIGEN_ACCELERATED);
    assert_close(frequency(whole, 3), bar_frequency(12, 3), 1e-10);
    g_autofree char *listed = dup_bar("2,0,0,2", 0, 12, "COND\n4\n1,4,1,1,1,3\n4,13,1\n");
    g_autoptr(ChResults) guyan = solve_text("b.dat", listed);
    assert_close(frequency(guyan, 2), bar_frequency(4, 2) / 3, 1e-10);
    g_autofree char *automatic = dup_bar("3,0,0,1", 0, 12, "COND\n-4\n");
    g_autoptr(ChResults) quadratic = solve_text("c.dat", automatic);
    assert_close(frequency(quadratic, 1), bar_frequency(12, 1), 3e-4);
}

static void test_substructures_are_joined_at_their_interfaces(void)
{
    static const char DECK[] =
        "PROB\nTITL\nBoth\nMESH\n13,011111,1,1,0,0,2\nDYNA\n4,3,0,"
        "3\nMASS\n3\nSUBF\nleft\nright\nEXIT\n"
        "NODE\nSUBN\n1,8,1\n2,6,1\nITFD\n1,2,1\n2,1,1\nITFC\n8\n1\nEXIT\nVECT\nSUBM\n1,6\n2,"
        "5\nMODE\n1,1\n6\n1,1\n5\nEXIT\nALGO\nEIGV\nSTOP\n";
    g_autofree char *left = dup_bar("0,3,0,6", 0, 7, "EIGV\n");
    g_autofree char *right = dup_bar("0,3,0,6", 7, 5, "EIGV\n");
    g_free(write_scratch("left.dat", left));
    g_free(write_scratch("right.dat", right));
    g_autoptr(ChResults) results = solve_text("both.dat", DECK);
    g_assert_cmpstr(first_result(results)->type, ==, "synthesis");
    assert_close(frequency(results, 3), bar_frequency(12, 3), 1e-9);
    static const char *const ROWS[][3] = {
        {"ITFC\n8", "ITFC\n7", "node 1 of substructure 2 is not at node 7 of substructure 1"},
        {"right\n", "wrong\n", "“wrong.dat”"},
        {"right\n", "both\n", "“SUBN” is not supported here"},
        {"2,1,1\nITFC\n8\n1", "ITFC\n8", "needs a line from substructure 2"},
    };
    assert_errors("both.dat", DECK, ROWS, G_N_ELEMENTS(ROWS));
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/mafe/a-block-of-solids-is-generated-in-two-ways",
                    test_a_block_of_solids_is_generated_in_two_ways);
    g_test_add_func("/mafe/nodes-follow-circles-and-curves", test_nodes_follow_circles_and_curves);
    g_test_add_func("/mafe/shells-have-directors-by-euler-angles",
                    test_shells_have_directors_by_euler_angles);
    g_test_add_func("/mafe/a-shaft-with-a-disc-whirls", test_a_shaft_with_a_disc_whirls);
    g_test_add_func("/mafe/an-oscillator-responds-to-each-load",
                    test_an_oscillator_responds_to_each_load);
    g_test_add_func("/mafe/user-elements-and-elastic-supports-add-up",
                    test_user_elements_and_elastic_supports_add_up);
    g_test_add_func("/mafe/a-transition-has-the-order-of-the-manual",
                    test_a_transition_has_the_order_of_the_manual);
    g_test_add_func("/mafe/each-problem-of-a-deck-can-be-read",
                    test_each_problem_of_a_deck_can_be_read);
    g_test_add_func("/mafe/bad-decks-get-the-line-and-the-cause",
                    test_bad_decks_get_the_line_and_the_cause);
    g_test_add_func("/mafe/options-choose-the-eigensolver-and-the-condensation",
                    test_options_choose_the_eigensolver_and_the_condensation);
    g_test_add_func("/mafe/substructures-are-joined-at-their-interfaces",
                    test_substructures_are_joined_at_their_interfaces);
    return g_test_run();
}
