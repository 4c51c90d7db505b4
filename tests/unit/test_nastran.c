/* Reading Nastran decks, against closed forms. */
#include "elements/beam_section.h"
#include "support/support.h"

/* A cantilever 2 long, with E I = 1000 × 3 along y and 1000 × 5 along z, and G J = 400 × 7. */
static const char BAR[] = "SOL 101\nCEND\nTITLE = Bar\nSPC = 1\nLOAD = 2\nBEGIN BULK\n"
                          "GRID    1               0.      0.      0.\n"
                          "GRID    2               2.      0.      0.\n"
                          "CBAR    1       1       1       2       0.      1.      0.\n"
                          "PBAR    1       1       0.5     3.      5.      7.\n"
                          "MAT1    1       1000.           0.25    2.      .001    10.\n"
                          "SPC1    1       123456  1\n"
                          "FORCE   2       2       0       1.      0.      9.      0.\n"
                          "ENDDATA\n";
#define FORCE "FORCE   2       2       0       1.      0.      9.      0."
#define CBAR "CBAR    1       1       1       2       0.      1.      0."
#define PBAR "PBAR    1       1       0.5     3.      5.      7."

/* `changes` are pairs of texts, ending with NULL. */
static ChContents *read_changed(const char *deck, const char *const *changes)
{
    g_autoptr(GString) text = g_string_new(deck);
    for (; *changes; changes += 2)
        g_assert_cmpuint(g_string_replace(text, changes[0], changes[1], 1), ==, 1);
    return read_text("deck.dat", text->str);
}

static void assert_moves(const char *deck, int node, int freedom, double expected,
                         const char *const *changes)
{
    g_autoptr(ChContents) contents = read_changed(deck, changes);
    g_autoptr(ChResults) results = solve(contents->model);
    assert_close(moved(results, 0, (int)first_result(results)->steps->len - 1, node, freedom),
                 expected, 1e-7);
}
#define MOVES(deck, node, freedom, expected, ...)                                                  \
    assert_moves(deck, node, freedom, expected, (const char *const[]){__VA_ARGS__, NULL})

static void test_every_layout_of_fields_reads_alike(void)
{
    g_free(write_scratch("Parts/bar one.blk", PBAR "\n"));
    static const char *const ROWS[][2] = {
        {PBAR, "pbar,1,1,.5,3.,5.,7."},
        {PBAR, "PBAR\t1\t1\t5.-1\t3.0D+0\t5.\t7. $ a remark, with a comma"},
        {PBAR, "PBAR           1       1.50000003.0000005.0000007.000000"},
        {PBAR, "PBAR*                  1               1             0.5              3.*A\n*A     "
               "               5.              7."},
        {PBAR, "PBAR*,1,1,.5,3.\n*,5.,7."},
        {PBAR, PBAR "\n        0."},
        {PBAR, "PBAR,1,1,.5,3.,5.,7.,,,+P\n+P,0.\n,0.,0."},
        {PBAR, "INCLUDE 'Parts\\\n   BAR one.blk'"},
        {"SOL 101", "ID MY,JOB\nTIME 5\nsol sestatic"},
        {"SPC = 1", "  spc=1\nSET 7 = 1, 2,\n 3\nDISP(PLOT) = 7\nECHO=NONE"},
        {"ENDDATA\n", ""},
    };
    assert_same_models("deck.dat", BAR, ROWS, G_N_ELEMENTS(ROWS));
}

static void test_a_free_line_of_more_than_ten_fields_is_whole(void)
{
    MOVES(BAR, 2, 1, 0.008 + 9 * 2 / (400 * 0.5 * 0.8), PBAR,
          "PBAR,1,1,.5,3.,5.,7.,,,0.,0.,0.,0.,0.,0.,0.,0.,.8,.8");
}

static void test_each_load_bends_a_bar(void)
{
    MOVES(BAR, 2, 1, 9 * 8 / 9e3, "CEND", "CEND");
    MOVES(BAR, 2, 3, 14 * 2 / 2800.0, FORCE, "MOMENT1,2,2,14.,1,2");
    MOVES(BAR, 2, 2, 5 * 16 / 40e3, FORCE, "PLOAD1,2,1,FZE,FR,0.,5.,1.,5.");
    MOVES(BAR, 2, 1, 9 * 5 / 18e3, FORCE, "PLOAD1,2,1,FY,LE,1.,9.");
    MOVES(BAR, 2, 0, 2 * 10 * 4 / 2e3, FORCE, "GRAV,2,,10.,1.");
    MOVES(BAR, 2, 0, 2 * 4 * G_PI * G_PI * 8 / 3e3, FORCE, "RFORCE,2,1,,1.,0.,0.,1.");
    MOVES(BAR, 2, 1, -0.008 * 6, FORCE, "LOAD,2,2.,-3.,7\nFORCE,7,2,,9.,0.,1.");
    MOVES(BAR, 2, 0, 0.001 * 40 * 2, "LOAD = 2", "TEMP(LOAD) = 2", FORCE, "TEMPD,2,50.");
    MOVES(BAR, 2, 0, 0.001 * 30 * 2, "LOAD = 2", "TEMP(LOAD) = 2\nTEMP(INIT)=3", FORCE,
          "TEMP,2,1,40.,2,60.\nTEMPD,3,20.");
    MOVES(BAR, 2, 1, -0.001 * 3 * 2, "LOAD = 2", "TEMP(LOAD) = 2", FORCE,
          "TEMPRB,2,1,10.,10.,3.,3.");
    MOVES(BAR, 2, 5, 0.1 * 0.75, FORCE, "SPC,1,2,2,5.\nSPCD,2,2,2,.1");
    MOVES(BAR, 2, 1, 0.008 * 2.5, "LOAD = 2", "SUBCASE 1\nLOAD=2\nSUBCOM 2\nSUBSEQ = 2.5");
}

/* At 90° round the cylinder, its radius is y. */
static void test_coordinate_systems_place_and_aim(void)
{
    MOVES(BAR, 2, 1, 0.008, "GRID    2               2.      0.      0.",
          "GRID,2,6,1.,90.,0.,6\nCORD2C,6,5,0.,0.,0.,0.,0.,1.\n,1.\nCORD2R,5,,2.,-1.,0.,2.,-1.,1."
          "\n,3.,-1.",
          FORCE, "FORCE,2,2,6,9.,1.\nSPC1,1,2,2");
    MOVES(BAR, 2, 1, 0.008, FORCE, "FORCE,2,2,5,9.,0.,0.,1.\nGRID,3,,0.,0.,1.\nCORD1S,5,1,3,2");
}

static void test_pins_offsets_and_links(void)
{
    MOVES(BAR, 2, 1, 9 * 1 / 9e3, CBAR, CBAR "\n,,,1.");
    MOVES(BAR, 2, 1, 9 / 50.0, CBAR, CBAR "\n,6\nCELAS2,9,50.,2,2");
    MOVES(BAR, 2, 3, -9 * 2 / 2800.0, FORCE,
          "GRID,3,,2.,0.,1.\nRBE2,9,2,123456,3\nFORCE,2,3,,9.,0.,1.");
    MOVES(BAR, 2, 3, -9 * 2 / 2800.0, FORCE,
          "GRID,3,,2.,0.,1.\nRBAR,9,2,3,123456\nFORCE,2,3,,9.,0.,1.");
    MOVES(BAR, 2, 1, 0.008 / 4, FORCE,
          "GRID,3,,.5\nRBE3,9,,3,2,1.,123,1,2\nFORCE,2,3,,9.,0.,1.\nSPC1,1,13,3");
    MOVES(BAR, 2, 1, 0.008 * 3, "SPC = 1", "SPC = 1\nMPC = 4", FORCE,
          "SPOINT,3\nMPC,4,3,0,1.,2,2,-3.\nFORCE,2,3,,9.,1.");
    MOVES(BAR, 2, 1, 9 / 100.0 + 9 / 50.0, CBAR, "CBUSH,1,1,1,2,0.,1.,0.\nCELAS2,5,0.,1,1,2,1",
          PBAR, "PBUSH,1,K,100.,100.,100.,50.,50.,50.");
    MOVES(BAR, 2, 1, 9 / 2000.0, "SPC = 1", "SPC = 1\nK2GG = EXTRA", FORCE,
          FORCE "\nDMIG,EXTRA,0,6,1\nDMIG,EXTRA,2,2,,2,2,875.");
    MOVES(BAR, 2, 3, 14 * 2 / 2800.0, CBAR, "CONROD,1,1,2,1,.5,7.", FORCE, "MOMENT,2,2,,14.,1.");
}

/* By strips: each is its extent along y times that along z, at the y of its middle. */
static void test_the_library_has_the_second_moments_of_its_drawings(void)
{
    static const struct {
        const char *card;
        double strips[3][3];
    } SECTIONS[] = {
        {"BAR\n,1.,2.", {{2, 1, 0}}},
        {"BOX\n,2.,3.,.1,.2", {{0.1, 2, 1.45}, {0.1, 2, -1.45}, {2.8, 0.4, 0}}},
        {"I\n,3.,2.,1.,.1,.2,.3", {{0.2, 2, 0.1}, {2.5, 0.1, 1.45}, {0.3, 1, 2.85}}},
        {"I1\n,1.9,.1,2.6,3.", {{0.2, 2, 0.1}, {2.6, 0.1, 1.5}, {0.2, 2, 2.9}}},
        {"CHAN\n,2.,3.,.1,.2", {{0.2, 2, 0.1}, {2.6, 0.1, 1.5}, {0.2, 2, 2.9}}},
        {"CHAN2\n,.1,.2,3.,2.", {{0.2, 2, 0.1}, {2.8, 0.2, 1.6}}},
        {"T\n,2.,3.,.2,.1", {{0.2, 2, 2.9}, {2.8, 0.1, 1.4}}},
        {"T1\n,2.,3.,.2,.1", {{2, 0.2, 0}, {0.1, 3, 0}}},
        {"H\n,2.,.4,3.,.1", {{3, 0.4, 0}, {0.1, 2, 0}}},
        {"CROSS\n,2.,.4,3.,.1", {{3, 0.4, 0}, {0.1, 2, 0}}},
        {"HAT\n,3.,.1,2.,.5", {{0.1, 1.8, 2.95}, {3, 0.2, 1.5}, {0.1, 1, 0.05}}},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(SECTIONS); i++) {
        double sums[3] = {0};
        for (int k = 0; k < 3; k++) {
            const double *s = SECTIONS[i].strips[k];
            sums[0] += s[0] * s[1];
            sums[1] += s[0] * s[1] * s[2];
            sums[2] += s[0] * s[1] * (s[2] * s[2] + s[0] * s[0] / 12);
        }
        g_autofree char *card = g_strconcat("PBARL,1,1,,", SECTIONS[i].card, NULL);
        MOVES(BAR, 2, 5, 2 / (1000 * (sums[2] - sums[1] * sums[1] / sums[0])), PBAR, card, FORCE,
              "MOMENT,2,2,,1.,0.,0.,1.");
    }
}

/* The nodes of a channel lie at its shear centre, so a force there does not twist it. */
static void test_a_beam_of_the_library_lies_on_its_shear_centre(void)
{
    g_autoptr(ChContents) contents = read_changed(
        BAR, (const char *const[]){"CBAR ", "CBEAM", PBAR, "PBEAML,1,1,,CHAN\n,2.,3.,.1,.2", NULL});
    g_autoptr(ChResults) results = solve(contents->model);
    g_assert_cmpfloat(fabs(moved(results, 0, 0, 2, 3)), <, 1e-9 * moved(results, 0, 0, 2, 1));
    g_assert_cmpfloat(
        ((const ChBeamSection *)ch_model_item(contents->model, CH_SECTIONS, 0)->data)->shifts[0], >,
        1);
}

static void test_modes_and_buckling(void)
{
    /* Half of the bar's mass of 2 is at its tip, beside 3 more, and all is halved. */
    g_autoptr(ChContents) contents = read_changed(
        BAR, (const char *const[]){"SOL 101", "SOL 103", "LOAD = 2", "METHOD = 3", FORCE,
                                   "EIGRL,3,,,3\nCONM2,5,2,,3.\nPARAM,WTMASS,.5", NULL});
    g_autoptr(ChResults) modes = solve(contents->model);
    assert_frequencies(modes, 1,
                       (double[]){sqrt(250 / 2.0) / (2 * G_PI), sqrt(1125 / 2.0) / (2 * G_PI),
                                  sqrt(1875 / 2.0) / (2 * G_PI)},
                       3, 1e-9);
    /* One cubic element gives 2.486 E I / L². */
    g_autoptr(ChContents) column = read_changed(
        BAR, (const char *const[]){"SOL 101", "SOL 105", "LOAD = 2",
                                   "SUBCASE 1\nLOAD=2\nSUBCASE 2\nMETHOD=3", FORCE,
                                   "EIGRL,3,,,3\nFORCE,2,2,,-1.,1.\nSPC1,1,4,2", NULL});
    g_autoptr(ChResults) results = solve(column->model);
    assert_close(ch_result_step(results->results->pdata[1], 0)->value, 2.48596 * 3000 / 4, 1e-5);
}

/* A unit brick whose middle nodes lie on their own edges takes a pressure evenly. */
static void test_a_quadratic_brick_and_a_shell_take_pressure(void)
{
    static const char BRICK[] =
        "SOL 101\nCEND\nSPC=1\nLOAD=2\nBEGIN "
        "BULK\nGRID,1\nGRID,2,,1.\nGRID,3,,1.,1.\nGRID,4,,0.,1.\nGRID,5,,0.,0.,1.\nGRID,6,,1.,0.,1."
        "\nGRID,7,,1.,1.,1.\nGRID,8,,0.,1.,1.\n"
        "GRID,9,,.5\nGRID,10,,1.,.5\nGRID,11,,.5,1.\nGRID,12,,0.,.5\nGRID,13,,0.,0.,.5\nGRID,14,,1."
        ",0.,.5\nGRID,15,,1.,1.,.5\nGRID,16,,0.,1.,.5\n"
        "GRID,17,,.5,0.,1.\nGRID,18,,1.,.5,1.\nGRID,19,,.5,1.,1.\nGRID,2000000000,,0.,.5,1.\n"
        "CHEXA,1,1,1,2,3,4,5,6\n,7,8,9,10,11,12,13,14\n,15,16,17,18,19,2000000000\nPSOLID,1,"
        "1\nMAT1,1,1000.,,.25\n"
        "SPC1,1,3,1,THRU,4\nSPC1,1,3,9,THRU,12\nSPC1,1,12,1\nSPC1,1,2,2\nPLOAD4,2,1,10.,,,,5,7\n";
    MOVES(BRICK, 2000000000, 2, -0.01, "CEND", "CEND");
    MOVES(BRICK, 15, 2, 0.005, "PLOAD4,2,1,10.,,,,5,7", "PLOAD4,2,1,10.,,,,8,6\n,,0.,0.,1.");
    MOVES(BRICK, 15, 2, 0.005, "PLOAD4,2,1,10.,,,,5,7",
          "PLOAD2,2,10.,2\nCQUAD8,2,2,5,6,7,8,17,18\n,19,2000000000\nPSHELL,2,2,.01,2\nMAT1,2,1.-6,"
          ",.25");
}

/* Its fibres run 90° from its first edge, which is along y. */
static void test_a_ply_starts_from_the_first_edge(void)
{
    static const char SHEET[] =
        "SOL 101\nCEND\nSPC=1\nLOAD=2\nBEGIN "
        "BULK\nGRDSET,,,,,,,345\nGRID,1\nGRID,2,,1.\nGRID,3,,1.,1.\nGRID,4,,0.,1.\n"
        "CQUAD4,1,1,2,3,4,1,60.\nPCOMP,1,,,,,,,SYM\n,1,.5,30.\nMAT8,1,100.,10.,0.,5.\nSPC1,1,12,"
        "1\nSPC1,1,1,4\nFORCE,2,2,,.5,1.\nFORCE,2,3,,.5,1.\n";
    MOVES(SHEET, 3, 0, 0.01, "CEND", "CEND");
    MOVES(SHEET, 3, 0, 0.1, "60.", "0", "30.", "90.");
    MOVES(SHEET, 3, 0, 0.01, "60.", "90.", "PCOMP,1,,,,,,,SYM\n,1,.5,30.", "PSHELL,1,1,1.");
}

static void test_bad_decks_get_the_line_and_the_cause(void)
{
    static const char *const ROWS[][3] = {
        {"SOL 101", "SOL 106", ":1: SOL 106 is not supported"},
        {"SPC = 1", "DEFORM = 1", ":4: DEFORM is not supported"},
        {"SPC = 1", "SPC = 8", "there is no SPC set 8"},
        {CBAR, "CGAP,1,1,1,2", ":9: CGAP is not supported"},
        {CBAR, "CBAR,1,1,1,3,0.,1.", ":9: element 1 uses node 3"},
        {CBAR, "CBAR,1,4,1,2,0.,1.", ":9: CBAR 1: there is no property 4"},
        {CBAR, "CBAR,1,1,1,2,1.,0.", ":9: these directions lie along one line"},
        {"0.5     3.", "0.5     3x", ":10: PBAR 1: field 5 must be a number, not “3X”"},
        {PBAR, "PBAR,1,1,.5,3.,5.,7.,,,+A\n+B,0.", "must follow its own card"},
        {FORCE, FORCE "\nPARAM,INREL,-2", "inertia relief is not supported"},
        {FORCE, "FORCE,2,2,5,1.,1.\nCORD2R,5,6\nCORD2R,6,5", "in a ring"},
        {FORCE, FORCE "\nSPOINT,3,THRU,2000000000", "limit of 20 000 000"},
        {FORCE, "INCLUDE 'deck.dat'", "includes itself"},
        {"GRID    2", "GRID    1", ":8: GRID 1: this id is defined twice"},
    };
    assert_errors("deck.dat", BAR, ROWS, G_N_ELEMENTS(ROWS));
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/nastran/every-layout-of-fields-reads-alike",
                    test_every_layout_of_fields_reads_alike);
    g_test_add_func("/nastran/a-free-line-of-more-than-ten-fields-is-whole",
                    test_a_free_line_of_more_than_ten_fields_is_whole);
    g_test_add_func("/nastran/each-load-bends-a-bar", test_each_load_bends_a_bar);
    g_test_add_func("/nastran/coordinate-systems-place-and-aim",
                    test_coordinate_systems_place_and_aim);
    g_test_add_func("/nastran/pins-offsets-and-links", test_pins_offsets_and_links);
    g_test_add_func("/nastran/the-library-has-the-second-moments-of-its-drawings",
                    test_the_library_has_the_second_moments_of_its_drawings);
    g_test_add_func("/nastran/a-beam-of-the-library-lies-on-its-shear-centre",
                    test_a_beam_of_the_library_lies_on_its_shear_centre);
    g_test_add_func("/nastran/modes-and-buckling", test_modes_and_buckling);
    g_test_add_func("/nastran/a-quadratic-brick-and-a-shell-take-pressure",
                    test_a_quadratic_brick_and_a_shell_take_pressure);
    g_test_add_func("/nastran/a-ply-starts-from-the-first-edge",
                    test_a_ply_starts_from_the_first_edge);
    g_test_add_func("/nastran/bad-decks-get-the-line-and-the-cause",
                    test_bad_decks_get_the_line_and_the_cause);
    return g_test_run();
}
