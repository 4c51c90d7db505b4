/* Heat transfer and nonlinear steps in .inp and STARS decks, against closed forms, CalculiX and the
 * STARS manual. */
#include "results/quantity.h"
#include "support/cube.h"

#define HEAT(loads) "*STEP\n*HEAT TRANSFER,STEADY STATE\n" loads "*END STEP\n"
#define CONDUCTING "*CONDUCTIVITY\n5\n*SPECIFIC HEAT\n3\n"
#define CONSTANTS "*PHYSICAL CONSTANTS,ABSOLUTE ZERO=-10,STEFAN BOLTZMANN=1e-3\n"
#define WARM_CUBE CUBE_MESH MATERIAL CONDUCTING SOLID SUPPORTS CONSTANTS
#define COLD_FOOT "*BOUNDARY\nFoot,11,11,0\n"
#define METAL_CUBE CUBE_MESH MATERIAL "*PLASTIC\n10,0\n20,0.1\n" SOLID SUPPORTS
#define LARGE(procedure, loads) "*STEP,NLGEOM\n" procedure loads "*END STEP\n"
#define CORNER ch_vec3(1, 1, 1)

static double last_of(const ChResults *results, const char *quantity, ChVec3 point)
{
    return creal(value_at(results, quantity, (int)first_result(results)->steps->len - 1, point));
}

static void assert_ends(const char *deck, const char *quantity, double expected, double tolerance)
{
    g_autoptr(ChResults) results = solve_text("deck.inp", deck);
    assert_close(last_of(results, quantity, CORNER), expected, tolerance);
}

static void test_each_load_of_heat_warms_a_cube(void)
{
    static const struct {
        const char *loads;
        double top;
    } CASES[] = {{"*BOUNDARY\nTop,11,,7\n", 7},
                 {"*CFLUX\nTop,11,2.5\n", 2},
                 {"*DFLUX\nCube,S2,10\n", 2},
                 {"*DSFLUX\nLid,S,10\n", 2},
                 {"*DFLUX\nCube,BF,20\n", 2},
                 {"*FILM\nCube,F2,8,15\n", 6},
                 {"*SFILM,AMPLITUDE=A\nLid,F,16,15\n", 6},
                 {"*RADIATE\nCube,R2,20,0.5\n*DFLUX\n1,S2,-275\n", 10}};
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *deck = g_strdup_printf(
            WARM_CUBE "*AMPLITUDE,NAME=A\n0,0,2,1\n" HEAT(COLD_FOOT "%s"), CASES[i].loads);
        assert_ends(deck, "temperature", CASES[i].top, 1e-8);
    }
}

/* With k = 1 + T, T + T² / 2 is the flux. */
static void test_conductors(void)
{
    assert_ends(CUBE_MESH "*MATERIAL,NAME=M\n*CONDUCTIVITY\n1,0\n11,10\n" SOLID HEAT(
                    COLD_FOOT "*DFLUX\n1,S2,12\n"),
                "temperature", 4, 1e-8);
    assert_ends(CUBE_MESH "*MATERIAL,NAME=M\n*CONDUCTIVITY,TYPE=ORTHO\n1,2,3\n" SOLID HEAT(
                    COLD_FOOT "*DFLUX\n1,S2,12\n"),
                "temperature", 4, 1e-8);
}

static void test_cube_warms_through_time(void)
{
    assert_ends(WARM_CUBE "*INITIAL CONDITIONS,TYPE=TEMPERATURE\nAll,20\n*AMPLITUDE,NAME=A\n0,0,4,"
                          "1\n*STEP\n*HEAT TRANSFER,DELTMX=1\n0.1,4\n*DFLUX,AMPLITUDE=A\nCube,BF,"
                          "30\n*END STEP\n",
                "temperature", 30, 1e-4);
}

#define SHEET(type)                                                                                \
    "*NODE,NSET=All\n1,0,0,1\n2,1,0,1\n3,1,1,1\n4,0,1,1\n*ELEMENT,TYPE=" type                      \
    ",ELSET=E\n1,1,2,3,4\n" MATERIAL CONDUCTING "*SHELL SECTION,ELSET=E,MATERIAL=M\n0.5,3\n"

static void test_heat_crosses_a_shell(void)
{
    assert_ends(SHEET("S4") HEAT("*DFLUX\n1,S2,10\n*FILM\n1,FNEG,0,2\n"), "temperature-top", 6,
                1e-8);
    assert_ends(SHEET("DS4") HEAT("*BOUNDARY\nAll,11,11,5\n*CFLUX\nAll,13,2.5\n"),
                "temperature-top", 6, 1e-8);
}

static void test_temperatures_load_the_steps_that_follow(void)
{
    static const char *const STEPS[] = {
        HEAT("*BOUNDARY\nAll,11,11,50\n") STATIC(""),
        "*STEP\n*COUPLED TEMPERATURE-DISPLACEMENT,STEADY STATE\n*BOUNDARY\nAll,11,11,50\n*END "
        "STEP\n",
        HEAT("*BOUNDARY\nAll,11,11,90\n") STATIC("*TEMPERATURE\nAll,50\n")};
    for (gsize i = 0; i < G_N_ELEMENTS(STEPS); i++) {
        g_autofree char *deck =
            g_strconcat(WARM_CUBE "*INITIAL CONDITIONS,TYPE=TEMPERATURE\nAll,20\n", STEPS[i], NULL);
        g_autoptr(ChResults) results = solve_text("deck.inp", deck);
        assert_close(moved(results, 1, 0, 7, 0), 0.03, 1e-9);
    }
}

/* A stretch λ takes a force of E λ (λ² − 1) / 2. */
static void test_nlgeom(void)
{
    assert_ends(CUBE LARGE("*STATIC\n", "*CLOAD\nTop,3,13.453125\n"), "uz", 0.05, 1e-7);
    assert_ends(CUBE LARGE("*STATIC\n", "*CLOAD\nTop,3,1\n") STATIC("*CLOAD\nTop,3,13.453125\n"),
                "uz", 0.05, 1e-7);
    assert_ends(CUBE LARGE("*STATIC,RIKS\n0.1,1,,,2\n", "*CLOAD\nTop,3,6.7265625\n"), "uz", 0.05,
                1e-7);
}

static void test_steps_that_yield_make_one_path(void)
{
    assert_ends(METAL_CUBE STATIC("*CLOAD\nTop,3,3.75\n") STATIC("*CLOAD,OP=NEW\n"), "uz", 0.05,
                1e-7);
    assert_ends(METAL_CUBE STATIC("*BOUNDARY\nTop,3,3,0.065\n") STATIC("*BOUNDARY\nTop,3,3,0.04\n"),
                "szz", -10, 1e-7);
}

/* The support moves at a steady speed v, so u = v (t − sin ωt / ω). */
static void test_nonlinear_dynamics_moves_a_support(void)
{
    g_autoptr(ChResults) results = solve_text(
        "deck.inp", OSCILLATOR "*AMPLITUDE,NAME=A\n0,0,1,1\n" LARGE(
                        "*DYNAMIC,ALPHA=0\n0.001,0.25\n", "*BOUNDARY,AMPLITUDE=A\n1,1,1,0.1\n"));
    assert_close(last_of(results, "ux", ch_vec3(1, 0, 0)), 0.1 * (0.25 - 1 / (2 * G_PI)), 1e-4);
}

static void test_what_cannot_be_followed_is_refused(void)
{
    static const char *const HEAT_ROWS[][3] = {
        {"*DFLUX\n1,S2", "*DFLUX\n1,S2NU", "a load of type S2NU is not supported"},
        {"*DFLUX\n1,S2,1", "*RADIATE\n1,R2CR,1,1", "a load of type R2CR is not supported"},
        {"*END STEP\n", "*END STEP\n*STEP\n*HEAT TRANSFER\n1,1\n*END STEP\n",
         "cannot go on from the temperatures"},
        {"*CONDUCTIVITY\n5", "*CONDUCTIVITY,TYPE=ORTHO\n1,1,1,0\n2,1,1,9", "by one factor"},
        {"*DFLUX", "*STATIC\n*DFLUX", "already has a procedure"}};
    static const char *const METAL_ROWS[][3] = {
        {"*PLASTIC", "*PLASTIC,HARDENING=KINEMATIC", "KINEMATIC"},
        {"20,0.1", "20,0,100", "depends on temperature"},
        {"10,0\n", "10,0.01\n", "must begin with the yield stress"},
        {"*CLOAD", "*CLOAD,AMPLITUDE=A", "turns back"},
        {"*END STEP\n", "*END STEP\n" STATIC("*BOUNDARY\nTop,1\n"), "hold the same freedoms"},
        {"*STEP\n*STATIC\n", "*STEP,NLGEOM\n*STATIC\n*DSLOAD\nLid,TRVEC,1,1,0,0\n", "FOLLOWER=NO"}};
    assert_errors("deck.inp", WARM_CUBE HEAT(COLD_FOOT "*DFLUX\n1,S2,1\n"), HEAT_ROWS,
                  G_N_ELEMENTS(HEAT_ROWS));
    assert_errors("deck.inp",
                  METAL_CUBE "*AMPLITUDE,NAME=A\n0,0,0.5,1,1,0.5\n" STATIC("*CLOAD\nTop,3,1\n"),
                  METAL_ROWS, G_N_ELEMENTS(METAL_ROWS));
}

#define FREE "2,0,0,0,0,2,0,1,0,"
#define ZEROS "0 0 0 0 0 0\n"

/* The layered box of STARS 4.4.2 and 4.4.4. */
#define BOX(counts, options, flux)                                                                 \
    "Box\n4,2,3,44,0,0,0,0,1,3\n" counts "\n" options                                              \
    "\n$\n1 0 0 0 0 0 0 0 1 1\n2 2 0 0 0 0 0 0 1 1\n3 0 2 0 0 0 0 0 1 1\n4 2 2 0 0 0 0 0 1 1\n"    \
    "$\n7 1 1 2 3 0 0 0 0 1\n7 2 4 3 2 0 0 0 0 1\n$\n1 3 3 1 1 1\n1 0.5\n2 1\n3 0.5\n$\n"          \
    "1 8\n10.5 0 10.5 10.5\n" ZEROS "0\n0 0 0 0 0 " flux "\n" ZEROS ZEROS ZEROS ZEROS              \
    "\n0 0.038 658\n2 7\n2.1\n" ZEROS "0\n" ZEROS ZEROS ZEROS ZEROS ZEROS "\n0 0.038 658\n"        \
    "3 7\n10.5\n" ZEROS "0\n" ZEROS ZEROS ZEROS                                                    \
    "\n0 0 0 0 0.1713E-8 0\n0 0 0 0 0.6 0\n0 0.038 658\n"

static void test_stars_box(void)
{
    g_autoptr(ChResults) steady =
        solve_text("deck.dat", BOX("1,0,0,1,0,0,0,0,0,0", "10,0,0,1,0,0,0,0\n" FREE "0",
                                   "1000") "$\n1 4 800\n-1\n");
    g_autoptr(ChResults) pulsed =
        solve_text("deck.dat", BOX("0,0,0,1,0,0,0,0,0,0",
                                   "10,0,1,1,0,0,0,0\n" FREE "0\n1,10,0,1300,0,0\n0,1,1,2",
                                   "0") "$\n60\n1 6 0 1000 0\n2 6 0 1000 0\n-1\n$\n1 60\n1 200\n");
    assert_close(last_of(steady, "temperature-bottom", CORNER), 1564.6, 1e-5);
    assert_close(last_of(steady, "temperature-top", CORNER), 993.168, 1e-5);
    assert_close(creal(value_at(pulsed, "temperature-bottom", 60, CORNER)), 1255.12, 0.01);
    assert_close(last_of(pulsed, "temperature-top", CORNER), 436.887, 0.01);
}

/* Plies at ±45° conduct (3 + 1) / 2 along the strip, whose far edge has a film of 4 at 30. */
static void test_stars_substack(void)
{
    g_autoptr(ChResults) results = solve_text(
        "deck.dat",
        "Strip\n4,1,1,44,0,0,0,2,1,2\n0,0,0,1,2,0,0,0,0,0\n10,0,0,1,0,0,0,0\n" FREE
        "0\n$\n1 0 0 0 1 1 1 1 1 1\n2 1 0 0\n3 1 1 0\n4 0 1 0\n$\n6 1 1 2 3 4 0 0 0 1\n$\n1 2 1 "
        "2\n1 0.1 1\n1 0.1 2\n$\n1 2\n0.785398163397\n2 2\n-0.785398163397\n$\n1 8\n3 0 1 1\n0 4 0 "
        "0 0 0 0\n" ZEROS "\n0 30 0 0 0 0\n" ZEROS ZEROS ZEROS "\n0 0 0\n$\n4 1 4 1 0 0 2\n");
    assert_close(last_of(results, "temperature", CORNER), 20, 1e-9);
}

#define BEAM(options, material)                                                                    \
    "Beam\n10,8,1,6,1,0,0,0,0,0\n0,0,0,1,0,0,0,0,0,0\n" options                                    \
    "\n$\n1 0 0 0 1 1 1 1 1 1\n2 1 0 0\n9 8 0 0 0 0 0 0 0 0 0 0 1\n10 0 1 0 1 1 1 1 1 1\n"         \
    "$\n1 1 1 2 10 0 0 0 0 0 1 1\n1 8 8 9 10 0 0 0 0 0 1 1 0 0 0 1\n" material

static void test_stars_nonlinear(void)
{
    const ChVec3 tip = ch_vec3(8, 0, 0);
    g_autoptr(ChResults) rolled = solve_text(
        "deck.dat", BEAM("11,0,0,1,1,0,0,0\n" FREE "10",
                         "$\n1 1 1 1 1\n$\n1 1\n8000 0 0 1\n") "$\n9 6 314.159265\n-1\n");
    g_autoptr(ChResults) yielded =
        solve_text("deck.dat", BEAM("11,0,0,1,1,0,0,0\n" FREE "4",
                                    "$\n1 1\n$\n1 1\n8000 0 0 1 8 1000\n") "$\n9 1 4\n-1\n");
    g_autoptr(ChResults) shaken = solve_text(
        "deck.dat", BEAM("11,0,1,1,0,0,0,0\n" FREE "1\n0,1,1,1",
                         "$\n1 1\n$\n1 1\n64 0 0 1\n") "$\n9\n9 1 0.08\n-1\n$\n0.01 100\n");
    assert_close(last_of(rolled, "uy", tip), 16 / G_PI, 1e-3);
    assert_close(last_of(yielded, "ux", tip), 8 * (0.002 + 0.008), 1e-7);
    /* Until the wave comes back, the end moves at F / (A √(E ρ)). */
    assert_close(last_of(shaken, "ux", tip), 0.01, 0.03);
}

static void test_stars_deck_asks_for_the_temperatures_of_another(void)
{
    g_autofree char *deck =
        replaced(BEAM("8,0,0,1,0,0,0,0\n" FREE "0", "$\n1 1\n$\n1 1\n8000 0 1e-3 1\n"),
                 "\n0,0,0,1,0", "\n-1,0,0,1,0");
    g_autoptr(ChContents) contents = read_text("deck.dat", deck);
    g_autofree char *error = solve_error(contents->model);
    g_assert_nonnull(find_message(contents->messages, "read its results into the load"));
    assert_contains(error, "it has no temperatures");
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/nonlinear_decks/each-load-of-heat-warms-a-cube",
                    test_each_load_of_heat_warms_a_cube);
    g_test_add_func("/nonlinear_decks/conductors", test_conductors);
    g_test_add_func("/nonlinear_decks/cube-warms-through-time", test_cube_warms_through_time);
    g_test_add_func("/nonlinear_decks/heat-crosses-a-shell", test_heat_crosses_a_shell);
    g_test_add_func("/nonlinear_decks/temperatures-load-the-steps-that-follow",
                    test_temperatures_load_the_steps_that_follow);
    g_test_add_func("/nonlinear_decks/nlgeom", test_nlgeom);
    g_test_add_func("/nonlinear_decks/steps-that-yield-make-one-path",
                    test_steps_that_yield_make_one_path);
    g_test_add_func("/nonlinear_decks/nonlinear-dynamics-moves-a-support",
                    test_nonlinear_dynamics_moves_a_support);
    g_test_add_func("/nonlinear_decks/what-cannot-be-followed-is-refused",
                    test_what_cannot_be_followed_is_refused);
    g_test_add_func("/nonlinear_decks/stars-box", test_stars_box);
    g_test_add_func("/nonlinear_decks/stars-substack", test_stars_substack);
    g_test_add_func("/nonlinear_decks/stars-nonlinear", test_stars_nonlinear);
    g_test_add_func("/nonlinear_decks/stars-deck-asks-for-the-temperatures-of-another",
                    test_stars_deck_asks_for_the_temperatures_of_another);
    return g_test_run();
}
