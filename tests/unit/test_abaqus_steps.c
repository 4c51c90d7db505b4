/* The steps, loads, links and assemblies of .inp decks, against closed forms. */
#include "support/cube.h"

#define MODES "*STEP\n*FREQUENCY\n1\n*END STEP\n"
static const double K = 4 * G_PI * G_PI;

static void assert_moves(const char *deck, int analysis, int node, int freedom, double expected)
{
    g_autoptr(ChResults) results = solve_text("deck.inp", deck);
    assert_close(moved(results, analysis, 0, node, freedom), expected, 1e-9);
}

static void test_each_load_stretches_a_cube(void)
{
    assert_moves(CUBE STATIC("*CLOAD\nTop,3,2.5\n"), 0, 7, 2, 0.01);
    assert_moves(CUBE STATIC("*DLOAD\nCube,P2,10\n"), 0, 7, 2, -0.01);
    assert_moves(CUBE STATIC("*DSLOAD\nLid,P,10\n"), 0, 7, 0, 0.0025);
    assert_moves(CUBE STATIC("*DSLOAD\nLid,TRVEC,10,0,0,2\n"), 0, 7, 2, 0.01);
    assert_moves(CUBE STATIC("*DLOAD\n,GRAV,10,0,0,-1\n"), 0, 7, 2, -0.01);
    assert_moves(CUBE STATIC("*DLOAD\nCube,BZ,20\n"), 0, 7, 2, 0.01);
    assert_moves(CUBE STATIC("*BOUNDARY\nTop,3,3,0.1\n"), 0, 7, 1, -0.025);
    assert_moves(CUBE
                 "*INITIAL CONDITIONS,TYPE=TEMPERATURE\nAll,20\n" STATIC("*TEMPERATURE\nAll,50\n"),
                 0, 7, 0, 0.03);
    assert_moves(CUBE "*AMPLITUDE,NAME=A\n0,0,2,1\n" STATIC("*CLOAD,AMPLITUDE=A\nTop,3,2.5\n"), 0,
                 7, 2, 0.005);
}

static void test_loads_add_in_a_step_and_are_replaced_in_the_next(void)
{
    g_autoptr(ChResults) results = solve_text(
        "deck.inp", CUBE STATIC("*CLOAD\nTop,3,1\nTop,3,1.5\n") STATIC("*DLOAD\nCube,P2,-5\n")
                        STATIC("*CLOAD\nTop,3,5\n") STATIC("*CLOAD,OP=NEW\n"));
    for (int step = 0; step < 4; step++)
        assert_close(moved(results, step, 0, 7, 2), ((double[]){0.01, 0.015, 0.025, 0.005})[step],
                     1e-9);
}

/* From 100° the strain is 2e-3 × 300 − 1e-3 × 100, and the modulus has halved. */
static void test_a_material_changes_with_temperature(void)
{
    assert_moves(CUBE_MESH "*MATERIAL,NAME=M\n*ELASTIC\n1000,0.25,100\n500,0.25,300\n*"
                           "EXPANSION\n1e-3,100\n2e-3,300\n" SOLID SUPPORTS
                           "*INITIAL CONDITIONS,TYPE=TEMPERATURE\nAll,100\n" STATIC(
                               "*TEMPERATURE\nAll,300\n*CLOAD\nTop,3,2.5\n"),
                 0, 7, 2, 0.52);
}

static void test_an_orientation_turns_the_material(void)
{
    assert_moves(CUBE_MESH
                 "*MATERIAL,NAME=M\n*ELASTIC,TYPE=ENGINEERING "
                 "CONSTANTS\n100,200,400,0,0,0,50,50\n50\n*ORIENTATION,NAME=O\n0,0,1,1,0,0\n3,90\n"
                 "*SOLID SECTION,ELSET=Cube,MATERIAL=M,ORIENTATION=O\n" SUPPORTS STATIC(
                     "*CLOAD\nTop,3,2.5\n"),
                 0, 7, 2, 0.05);
}

static void test_links_pass_a_load_on(void)
{
#define HUB CUBE "*NODE\n9,0.5,0.5,2\n"
    assert_moves(HUB "*EQUATION\n2\nTop,3,1,9,3,-1\n*BOUNDARY\n9,1,2\n" STATIC("*CLOAD\n9,3,10\n"),
                 0, 7, 2, 0.01);
    assert_moves(
        HUB "*COUPLING,REF NODE=9,SURFACE=Lid\n*DISTRIBUTING\n1,6\n" STATIC("*CLOAD\n9,3,10\n"), 0,
        9, 2, 0.01);
    assert_moves(HUB
                 "*COUPLING,REF NODE=9,SURFACE=Lid\n*KINEMATIC\n3\n*BOUNDARY\n9,1,2\n9,6\n" STATIC(
                     "*CLOAD\n9,3,10\n"),
                 0, 9, 2, 0.01);
    assert_moves(HUB "*NODE\n10\n*RIGID BODY,NSET=Top,REF NODE=9,ROT NODE=10\n" STATIC(
                     "*BOUNDARY\n9,1,3\n10,1,2\n10,3,3,0.1\n"),
                 0, 7, 1, 0.05);
    assert_moves(CUBE "*TRANSFORM,NSET=Top\n0,0,1,1,0,0\n" STATIC("*CLOAD\nTop,1,2.5\n"), 0, 7, 2,
                 0.01);
}

/* The second cube is turned over on to the first, and tied to it. */
static void test_instances_are_placed_and_tied(void)
{
    g_autoptr(ChResults) results = solve_text(
        "deck.inp", "*Part, name=Block\n" CUBE_MESH SOLID
                    "*End Part\n*Assembly, name=A\n*Instance, name=Low, part=Block\n*End Instance\n"
                    "*Instance, name=High, part=Block\n0, -1, -2\n0,0,0, 1,0,0, 180\n*End "
                    "Instance\n*Nset, nset=End, instance=High, generate\n1, 4, 1\n"
                    "*Tie, name=Glue, adjust=yes\nHigh.Lid, Low.Lid\n*End Assembly\n" MATERIAL
                    "*Boundary\nLow.Foot, ZSYMM\nLow.1, 1, 2\nLow.2, 2\n"
                    "*Step, name=Pull, nlgeom=NO, perturbation\n*Static\n*Load Case, "
                    "name=One\n*Cload\nEnd, 3, 2.5\n*End Load Case\n"
                    "*Load Case, name=Two\n*Cload\nEnd, 3, 5\n*End Load Case\n*End Step\n");
    assert_close(moved(results, 0, 0, 1001, 2), 0.02, 1e-9);
    assert_close(moved(results, 0, 1, 1001, 2), 0.04, 1e-9);
}

/* A cantilever of ten elements, 2 long, with E I = 1000 × 0.2 × 0.1³ / 12 along z. */
#define CANTILEVER                                                                                 \
    "*NODE\n1\n11,2\n*NGEN,NSET=Line\n1,11\n*ELEMENT,TYPE=B33\n1,1,2\n*ELGEN,ELSET=B\n1,"          \
    "10\n" MATERIAL                                                                                \
    "*BEAM SECTION,ELSET=B,MATERIAL=M,SECTION=RECT\n0.2,0.1\n0,1,0\n*BOUNDARY\n1,ENCASTRE\n"
static const double RIGIDITY = 0.2 / 12;

static void test_generated_beams_bend_and_buckle(void)
{
    assert_moves(CANTILEVER STATIC("*DLOAD\nB,PZ,1e-3\n"), 0, 11, 2, 1e-3 * 16 / (8 * RIGIDITY));
    assert_moves(CANTILEVER STATIC("*DLOAD\nB,P2,1e-3\n"), 0, 11, 2, 1e-3 * 16 / (8 * RIGIDITY));
    assert_moves(CANTILEVER "*RELEASE\n1,S1,M1\n*BOUNDARY\n11,3\n" STATIC("*CLOAD\n6,3,1e-3\n"), 0,
                 6, 2, 1e-3 * 8 / (48 * RIGIDITY));
    g_autoptr(ChResults) results =
        solve_text("deck.inp", CANTILEVER "*STEP\n*BUCKLE\n1\n*CLOAD\n11,1,-1\n*END STEP\n");
    assert_close(figure_of(results, "load_factors/0"), G_PI * G_PI * RIGIDITY / 16, 1e-5);
}

/* A strip with ν = 0 is a beam, and a pressure on a shell acts along its normal. */
static void test_a_filled_strip_of_shells_bends(void)
{
    g_autoptr(ChResults) results = solve_text(
        "deck.inp",
        "*NODE,NSET=Root\n1\n2,0,1\n*NODE,NSET=Tip\n81,2\n82,2,1\n*NFILL\nRoot,Tip,40,2\n*ELEMENT,"
        "TYPE=S4R\n1,1,3,4,2\n*ELGEN,ELSET=S\n1,40,2\n"
        "*MATERIAL,NAME=M\n*ELASTIC\n12e6,0\n*SHELL "
        "SECTION,ELSET=S,COMPOSITE\n0.005,3,M,30\n0.005,3,M,0\n*BOUNDARY\nRoot,1,6\n" STATIC(
            "*DLOAD\nS,P,1e-3\n"));
    assert_close(moved(results, 0, 0, 81, 2), 2e-3, 1e-3);
}

static double peak(const char *deck, int analysis)
{
    g_autoptr(ChResults) results = solve_text("deck.inp", deck);
    const ChResult *result = results->results->pdata[analysis];
    double most = 0;
    for (int step = 0; step < (int)result->steps->len; step++) {
        g_autoptr(ChResultField) field = ch_result_dup_field(result, step, CH_DISPLACEMENT);
        most = fmax(most, hypot(field->real[field->components],
                                field->imaginary ? field->imaginary[field->components] : 0));
    }
    return most;
}

static void test_an_oscillator_responds_in_each_dynamic_step(void)
{
    assert_close(
        peak(OSCILLATOR MODES "*STEP\n*MODAL DYNAMIC\n0.01,1\n*CLOAD\n2,1,1\n*END STEP\n", 1),
        2 / K, 1e-6);
    assert_close(
        peak(OSCILLATOR
             "*INITIAL CONDITIONS,TYPE=VELOCITY\n2,1,3\n*STEP\n*DYNAMIC,ALPHA=0\n0.001,0.5\n*END "
             "STEP\n",
             0),
        3 / sqrt(K), 1e-4);
    assert_close(
        peak(OSCILLATOR
             "*AMPLITUDE,NAME=A\n0,1,9,1\n" MODES
             "*STEP\n*MODAL DYNAMIC\n0.01,1\n*BASE MOTION,DOF=1,AMPLITUDE=A,SCALE=2\n*END STEP\n",
             1),
        4 / K, 1e-6);
    assert_close(peak(OSCILLATOR MODES "*STEP\n*STEADY STATE DYNAMICS\n0.5,1.5,21\n*MODAL "
                                       "DAMPING\n1,1,0.01\n*CLOAD\n2,1,1\n*END STEP\n",
                      1),
                 50 / K, 1e-3);
    assert_close(peak(OSCILLATOR MODES
                      "*STEP\n*STEADY STATE DYNAMICS\n0.1,0.5\n*BOUNDARY\n1,1,1,3\n*END STEP\n",
                      1),
                 3 * 0.25 / 0.75, 1e-6);
    assert_close(peak(OSCILLATOR "*SPECTRUM,NAME=S,TYPE=VELOCITY\n2,0.1,0\n2,10,0\n" MODES
                                 "*STEP\n*RESPONSE SPECTRUM,SUM=SRSS\nS,1,0,0,3\n*END STEP\n",
                      1),
                 6 / sqrt(K), 1e-6);
    /* Miles's formula. */
    g_autoptr(ChResults) results =
        solve_text("deck.inp",
                   OSCILLATOR "*PSD-DEFINITION,NAME=P,TYPE=BASE,G=2\n1,0,0.001\n1,0,100\n" MODES
                              "*STEP\n*RANDOM RESPONSE\n0.001,100\n*MODAL DAMPING\n1,1,0.02\n*BASE "
                              "MOTION,DOF=1,LOAD CASE=1\n*CORRELATION,PSD=P\n1,1\n*END STEP\n");
    assert_close(moved(results, 1, 0, 2, 0), sqrt(G_PI * 4 / (4 * 0.02)) / K, 2e-3);
}

/* A dashpot of 1 at the resonance lets the mass move by 1 / ω. */
static void test_a_dashpot_changes_with_frequency(void)
{
    assert_close(peak(OSCILLATOR
                      "*ELEMENT,TYPE=DASHPOT1,ELSET=C\n3,2\n*DASHPOT,ELSET=C\n1\n2,0\n0,2\n*STEP\n*"
                      "STEADY STATE DYNAMICS,DIRECT\n1\n*CLOAD\n2,1,1\n*END STEP\n",
                      0),
                 1 / sqrt(K), 1e-6);
}

static void test_what_would_change_the_answer_is_refused(void)
{
    static const char *const ROWS[][3] = {
        {"*STATIC", "*VISCO", ":33: *VISCO is not supported"},
        {"*CLOAD\nTop,3,1", "*DLOAD\nCube,HP2,1", "a load of type HP2 is not supported"},
        {"*CLOAD", "*CLOAD,AMPLITUDE=None", "there is no amplitude"},
        {"*STATIC", "*MODAL DYNAMIC\n0.1,1", "needs an earlier *FREQUENCY"},
        {"*STATIC\n*CLOAD\nTop,3,1", "*DYNAMIC\n0.1,1\n*BOUNDARY\nTop,3,3,1",
         "supports can move only all alike"},
        {"*MATERIAL", "*MPC\nSLIDER,1,2,3\n*MATERIAL", "SLIDER is not supported"},
        {"*MATERIAL", "*ELGEN\n1,9999,1,1,9999\n*MATERIAL", "limit of 20 000 000"},
        {"Cube,S2", "Cube,S7", "element 1 has no face “S7”"},
        {"*NODE", "*PART,NAME=P\n*NODE", "ends within a part"},
    };
    assert_errors("deck.inp", CUBE STATIC("*CLOAD\nTop,3,1\n"), ROWS, G_N_ELEMENTS(ROWS));
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/abaqus_steps/each-load-stretches-a-cube", test_each_load_stretches_a_cube);
    g_test_add_func("/abaqus_steps/loads-add-in-a-step-and-are-replaced-in-the-next",
                    test_loads_add_in_a_step_and_are_replaced_in_the_next);
    g_test_add_func("/abaqus_steps/a-material-changes-with-temperature",
                    test_a_material_changes_with_temperature);
    g_test_add_func("/abaqus_steps/an-orientation-turns-the-material",
                    test_an_orientation_turns_the_material);
    g_test_add_func("/abaqus_steps/links-pass-a-load-on", test_links_pass_a_load_on);
    g_test_add_func("/abaqus_steps/instances-are-placed-and-tied",
                    test_instances_are_placed_and_tied);
    g_test_add_func("/abaqus_steps/generated-beams-bend-and-buckle",
                    test_generated_beams_bend_and_buckle);
    g_test_add_func("/abaqus_steps/a-filled-strip-of-shells-bends",
                    test_a_filled_strip_of_shells_bends);
    g_test_add_func("/abaqus_steps/an-oscillator-responds-in-each-dynamic-step",
                    test_an_oscillator_responds_in_each_dynamic_step);
    g_test_add_func("/abaqus_steps/a-dashpot-changes-with-frequency",
                    test_a_dashpot_changes_with_frequency);
    g_test_add_func("/abaqus_steps/what-would-change-the-answer-is-refused",
                    test_what_would_change_the_answer_is_refused);
    return g_test_run();
}
