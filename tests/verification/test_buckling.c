/* Buckling and preloaded modes, against Timoshenko and Gere's Theory of Elastic Stability. */
#include "support/support.h"

#define BEAM                                                                                       \
    "add part P line points=[[0,0,0],[4,0,0]] divisions_1=20\nadd set P part part=P\n" ADD_STEEL   \
    "add section S beam set=P material=Steel profile=general area=0.01 inertia_1=1e-2 "            \
    "inertia_2=1e-6 torsion=2e-6 shear=false rotary_inertia=false\n"                               \
    "add set A sides part=P sides=[\"start\"]\nadd set B sides part=P sides=[\"end\"]\nadd "       \
    "analysis A buckling\n"
#define PINNED                                                                                     \
    BEAM "set section S inertia_1=1e-5 torsion=1e-4\nadd support A fixed set=A "                   \
         "freedoms=[\"ux\",\"uy\",\"uz\",\"rx\"]\nadd support B fixed set=B "                      \
         "freedoms=[\"uy\",\"uz\",\"rx\"]\n"

static const double EULER = G_PI * G_PI * YOUNG * 1e-6 / 16;

static void assert_factor(const ChModel *model, int mode, double expected, double tolerance)
{
    g_autoptr(ChResults) results = solve(model);
    g_assert_true(json_is_true(json_object_get(first_result(results)->summary, "complete")));
    g_test_message("ratio %.5f", frequency(results, mode) / expected);
    assert_close(frequency(results, mode), expected, tolerance);
}

static void test_columns_of_every_beam_element(void)
{
    for (int nodes = 2; nodes <= 3; nodes++) {
        g_autoptr(ChModel) model =
            build(PINNED "add load L force set=B force=[-1,0,0]\nset part P element=line%d", nodes);
        assert_factor(model, 1, EULER, 1e-4);
        assert_factor(model, 2, 4 * EULER, 1e-4);
    }
    g_autoptr(ChModel) mast = build(BEAM "set section S inertia_1=1e-5\nadd support A clamped "
                                         "set=A\nadd load L gravity acceleration=[-1,0,0]");
    assert_factor(mast, 1, 7.837 * YOUNG * 1e-6 / 64 / 80, 2e-3);
}

static void test_a_deep_beam_tips_sideways(void)
{
    double rigidity = sqrt(YOUNG * 1e-6 * YOUNG / 2.6 * 2e-6);
    for (int nodes = 2; nodes <= 3; nodes++) {
        g_autoptr(ChModel) tip = build(BEAM "add support A clamped set=A\nadd load L force set=B "
                                            "force=[0,0,-1]\nset part P element=line%d",
                                       nodes);
        assert_factor(tip, 1, 4.013 * rigidity / 16, 2e-3);
        g_autoptr(ChModel) even =
            build(PINNED "set section S inertia_1=1e-2 torsion=2e-6\nadd load L force set=A "
                         "force=[0,0,0] moment=[0,1,0]\nadd load M force set=B force=[0,0,0] "
                         "moment=[0,-1,0]\nset part P element=line%d",
                  nodes);
        assert_factor(even, 1, G_PI * rigidity / 4, 2e-3);
    }
}

/* Sample problems 4.1.11 of the STARS manual. */
static void test_the_plate_the_beam_and_the_truss_of_stars(void)
{
    g_autoptr(ChModel) plate = model_of(brick_mesh(CH_SHAPE_QUAD8, ch_vec3(10, 10, 0), 8, 8, 0));
    add_section(&plate, "shell", "'thickness': 0.1");
    for (int side = 0; side <= 10; side += 10) {
        hold(&plate, AT_X(side), side ? "uz rx" : "ux uz rx");
        hold(&plate, AT_Y(side), side ? "uz ry" : "uy uz ry");
    }
    change(&plate,
           "set material Steel youngs_modulus=1e7\nadd set Edge plane point=[10,0,0] "
           "normal=[1,0,0]\nadd load L edge-pressure set=Edge pressure=1\nadd analysis A buckling");
    assert_factor(plate, 1, 3615.24, 1e-3);
    g_autoptr(ChModel) beam =
        build(BEAM "set part P points=[[0,0,0],[60,0,0]] divisions_1=10\nset material Steel "
                   "youngs_modulus=30e6\nset section S area=1 inertia_1=0.083333 "
                   "inertia_2=0.041667 torsion=0.125\n"
                   "add support A clamped set=A\nadd support B fixed set=B "
                   "freedoms=[\"uy\",\"uz\"]\nadd load L force set=B force=[-1,0,0]");
    assert_factor(beam, 1, 7011.14, 2e-5);
    g_autoptr(ChModel) truss =
        build("add part P line points=[[0,0,0],[100,100,0],[100,0,0]] divisions_1=2\nadd set P "
              "part part=P\nadd material M isotropic youngs_modulus=1e4\n"
              "add section S truss set=P material=M area=0.1\nadd set Feet sides part=P "
              "sides=[\"start\",\"end\"]\nadd support Feet pinned set=Feet\nadd support Plane "
              "fixed set=P freedoms=[\"uz\"]\n"
              "add set Top nodes-at points=[[100,100,0]]\nadd load L force set=Top "
              "force=[0,-1,0]\nadd analysis A buckling modes=1");
    assert_factor(truss, 1, 261.20387, 1e-7);
}

static void test_a_solid_column_has_both_copies_of_its_factor(void)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_HEX20, ch_vec3(4, 0.1, 0.1), 30, 1, 1));
    add_section(&model, "solid", "'integration': 'reduced'");
    hold(&model, AT_X(0), CLAMPED);
    change(
        &model,
        "set material Steel poissons_ratio=0\nadd set Tip plane point=[4,0,0] normal=[1,0,0]\nadd "
        "load L force set=Tip force=[-1,0,0]\nadd analysis A buckling modes=3");
    for (int mode = 1; mode <= 2; mode++)
        assert_factor(model, mode, G_PI * G_PI * YOUNG * 1e-4 / 12 / 64, 1e-3);
}

static void test_a_ring_collapses_sooner_under_a_pressure_that_turns(void)
{
    g_autoptr(ChModel) model =
        build("add part P cylinder radius=1 length=0.1 angle=90 element=quad8 divisions_1=16 "
              "divisions_2=1\nadd set P part part=P\n" ADD_STEEL
              "set material Steel poissons_ratio=0\nadd section S shell set=P material=Steel "
              "thickness=0.01\nadd set X plane normal=[1,0,0]\nadd set Y plane normal=[0,1,0]\n"
              "add support X symmetric set=X normal=[1,0,0]\nadd support Y symmetric set=Y "
              "normal=[0,1,0]\nadd support Z fixed set=P freedoms=[\"uz\"]\nadd load L pressure "
              "set=P pressure=1\nadd analysis A buckling modes=1");
    assert_factor(model, 1, 3 * YOUNG * 1e-6 / 12, 2e-3);
    change(&model, "set load L follows=false");
    assert_factor(model, 1, 4 * YOUNG * 1e-6 / 12, 2e-3);
}

static void test_heat_buckles_a_held_bar_and_a_preload_counts(void)
{
    g_autoptr(ChModel) model =
        build(PINNED "add support C pinned set=B\nset material Steel expansion=1e-5\nadd load L "
                     "temperature rise=1\nadd case C loads loads=[\"L\"]");
    assert_factor(model, 1, EULER / (YOUNG * 1e-7), 1e-4);
    change(&model, "add case Two combination factors={\"C\":2}\nset analysis A case=C preload=Two");
    assert_factor(model, 1, EULER / (YOUNG * 1e-7) - 2, 1e-4);
    change(&model, "set load L rise=-1\nset analysis A preload=null");
    g_autoptr(ChResults) pulled = solve(model);
    g_assert_cmpint(count_modes(pulled), ==, 0);
    g_assert_nonnull(find_message(pulled->messages, "finds no buckling"));
}

static void test_a_preload_tunes_a_column_until_it_is_unstable(void)
{
    static const double SHARES[] = {-3, 0.5, 1.5};
    for (int i = 0; i < 3; i++) {
        g_autoptr(ChModel) model =
            build(PINNED "remove analysis A\nadd load L force set=B force=[%.15g,0,0]\nadd case C "
                         "loads loads=[\"L\"]\nadd analysis A modal modes=2 preload=C",
                  -SHARES[i] * EULER);
        g_autoptr(ChResults) results = solve(model);
        assert_close(
            frequency(results, 1),
            copysign(G_PI / 32 * sqrt(YOUNG * 1e-6 / 80 * fabs(1 - SHARES[i])), 1 - SHARES[i]),
            1e-4);
        g_assert_cmpint(find_message(results->messages, "unstable") != NULL, ==, SHARES[i] > 1);
    }
}

static void test_a_taut_string_has_its_pitch(void)
{
    g_autoptr(ChModel) model = build(
        "add part P line points=[[0,0,0],[1,0,0]] divisions_1=50\nadd set P part part=P\n" ADD_STEEL
        "add section S truss set=P material=Steel area=1e-6\n"
        "add set Ends sides part=P sides=[\"start\",\"end\"]\nadd set B sides part=P "
        "sides=[\"end\"]\nadd support Ends pinned set=Ends\n"
        "add load L displacement set=B freedoms=[\"ux\"] displacement=[0.001,0,0]\nadd case C "
        "loads loads=[\"L\"]\nadd analysis A modal modes=2 preload=C");
    g_autoptr(ChResults) results = solve(model);
    assert_close(frequency(results, 2), sqrt(YOUNG * 0.001 / DENSITY) / 2, 3e-4);
}

/* In the plane of spin, ω² is Wright's less Ω². */
static void test_a_centrifugal_preload_stiffens_and_softens(void)
{
    g_autoptr(ChModel) model = build(
        BEAM "remove analysis A\nset part P points=[[0,0,0],[1,0,0]] divisions_1=40\nset material "
             "Steel youngs_modulus=1e8 density=1\nset section S area=1 inertia_1=1e-8 "
             "inertia_2=1e-8 torsion=1e-4\n"
             "add support A clamped set=A\nadd load L centrifugal speed=%.15g axis=[0,0,1]\nadd "
             "case C loads loads=[\"L\"]\nadd analysis A modal modes=2 preload=C",
        6 * 30 / G_PI);
    g_autoptr(ChResults) results = solve(model);
    assert_close(2 * G_PI * frequency(results, 2), 7.3604, 5e-4);
    assert_close(2 * G_PI * frequency(results, 1), sqrt(7.3604 * 7.3604 - 36), 1e-3);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/buckling/columns-of-every-beam-element", test_columns_of_every_beam_element);
    g_test_add_func("/buckling/a-deep-beam-tips-sideways", test_a_deep_beam_tips_sideways);
    g_test_add_func("/buckling/the-plate-the-beam-and-the-truss-of-stars",
                    test_the_plate_the_beam_and_the_truss_of_stars);
    g_test_add_func("/buckling/a-solid-column-has-both-copies-of-its-factor",
                    test_a_solid_column_has_both_copies_of_its_factor);
    g_test_add_func("/buckling/a-ring-collapses-sooner-under-a-pressure-that-turns",
                    test_a_ring_collapses_sooner_under_a_pressure_that_turns);
    g_test_add_func("/buckling/heat-buckles-a-held-bar-and-a-preload-counts",
                    test_heat_buckles_a_held_bar_and_a_preload_counts);
    g_test_add_func("/buckling/a-preload-tunes-a-column-until-it-is-unstable",
                    test_a_preload_tunes_a_column_until_it_is_unstable);
    g_test_add_func("/buckling/a-taut-string-has-its-pitch", test_a_taut_string_has_its_pitch);
    g_test_add_func("/buckling/a-centrifugal-preload-stiffens-and-softens",
                    test_a_centrifugal_preload_stiffens_and_softens);
    return g_test_run();
}
