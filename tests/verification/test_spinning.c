/* Structures in the rotating frame, and damping at rest. */
#include "analysis/dynamics.h"
#include "support/support.h"

static double root_part(const ChResults *results, const char *key, int mode)
{
    return json_number_value(
        json_array_get(json_object_get(first_result(results)->summary, key), (size_t)mode - 1));
}

#define CANTILEVER                                                                                 \
    "add set P part part=P\nadd set Root plane normal=[1,0,0]\nadd support Root clamped "          \
    "set=Root\n"                                                                                   \
    "add load Spin spin set=P frame=rotating axis=[0,0,1]\nadd analysis A complex modes=6\n"

/* Wright, Smith, Thresher and Wang, J. Appl. Mech. 49 (1982) 197. */
static void test_a_rotating_cantilever_has_the_frequencies_of_wright(void)
{
    static const double TABLE[][4] = {
        {0, 3.5160, 22.0345, 61.6972},  {1, 3.6816, 22.1810, 61.8418},
        {2, 4.1373, 22.6149, 62.2732},  {3, 4.7973, 23.3203, 62.9850},
        {4, 5.5850, 24.2733, 63.9668},  {6, 7.3604, 26.8091, 66.6839},
        {8, 9.2568, 29.9954, 70.2930},  {10, 11.2023, 33.6404, 74.6493},
        {12, 13.1702, 37.6031, 79.6145}};
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[1,0,0]] divisions_1=40\n" CANTILEVER
              "add material M isotropic youngs_modulus=1e8 poissons_ratio=0.3 density=1\n"
              "add section S beam set=P material=M profile=general area=1 inertia_1=1e-8 "
              "inertia_2=1e-4 torsion=1e-4 shear=false rotary_inertia=false");
    for (gsize row = 0; row < G_N_ELEMENTS(TABLE); row++) {
        change(&model, "set analysis A speed=%.12g", TABLE[row][0] / CH_RPM);
        g_autoptr(ChResults) results = solve(model);
        for (int mode = 1; mode <= 3; mode++)
            assert_close(2 * G_PI * frequency(results, mode), TABLE[row][mode], 5e-4);
    }
}

/* Two of Wright's cantilevers, the second about another axis and three times as fast the other way.
 */
static void test_each_set_spins_at_its_own_rate(void)
{
    static const double OMEGAS[] = {5.5850, 13.1702, 24.2733, 37.6031, 63.9668, 79.6145};
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[1,0,0]] divisions_1=40\n"
              "add part Q line points=[[0,0,5],[1,0,5]] divisions_1=40\nadd set Q part "
              "part=Q\n" CANTILEVER
              "add material M isotropic youngs_modulus=1e8 poissons_ratio=0.3 density=1\n"
              "add section S beam set=P material=M profile=general area=1 inertia_1=1e-8 "
              "inertia_2=1e-4 torsion=1e-4 shear=false rotary_inertia=false\n"
              "add section T beam set=Q material=M profile=general area=1 inertia_1=1e-4 "
              "inertia_2=1e-8 torsion=1e-4 shear=false rotary_inertia=false\n"
              "add load Other spin set=Q frame=rotating axis=[0,1,0] point=[0,0,5] ratio=-3\n"
              "set analysis A speed=%.12g",
              4 / CH_RPM);
    g_autoptr(ChResults) results = solve(model);
    for (int mode = 1; mode <= 6; mode++)
        assert_close(2 * G_PI * frequency(results, mode), OMEGAS[mode - 1], 5e-4);
}

static void test_a_large_gyroscopic_model_gets_its_inertia_count(void)
{
    g_autoptr(ChModel) model = build("add part P plate length=1 width=0.2 divisions_1=140 "
                                     "divisions_2=24 element=quad4\n" CANTILEVER ADD_STEEL
                                     "add section S shell set=P material=Steel thickness=0.01\nset "
                                     "load Spin axis=[0,1,1]\nset analysis A speed=500");
    g_autoptr(ChResults) results = solve(model);
    g_assert_cmpint(
        json_integer_value(json_object_get(first_result(results)->summary, "equations")), >, 20000);
    g_assert_true(json_is_true(json_object_get(first_result(results)->summary, "complete")));
    for (int mode = 1; mode <= 6; mode++)
        g_assert_cmpfloat(root_part(results, "damping_ratios", mode), ==, 0);
}

/* Sample problem 4.1.7 of the STARS manual. */
static void test_the_spinning_cantilever_of_stars(void)
{
    static const double OMEGAS[] = {2.526, 3.449, 15.397, 21.706, 43.161, 60.951};
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[60,0,0]] divisions_1=10\n" CANTILEVER
              "add material M isotropic youngs_modulus=30e6 poissons_ratio=0.3 density=0\n"
              "add section S beam set=P material=M profile=general area=1 inertia_1=0.08333333 "
              "inertia_2=0.04166667 torsion=0.125 shear=false\n"
              "add section Masses mass set=P mass=1 inertia=[0.0285714,0.0285714,0.0285714]\nset "
              "load Spin axis=[0,1,0]\nset analysis A speed=6");
    g_autoptr(ChResults) undamped = solve(model);
    for (int mode = 1; mode <= 6; mode++)
        assert_close(2 * G_PI * frequency(undamped, mode), OMEGAS[mode - 1], 1e-3);
    change(&model, "set analysis A alpha=0.628318");
    g_autoptr(ChResults) damped = solve(model);
    assert_close(2 * G_PI * frequency(damped, 1), 2.5064, 1e-3);
    assert_close(2 * G_PI * frequency(damped, 2), 3.4347, 1e-3);
    assert_close(root_part(damped, "log_decrements", 1) * frequency(damped, 1), 0.3145, 3e-3);
}

/* It is set at 30° to the plane of spin, and spins at about three times its first frequency. */
static void test_a_blade_is_alike_as_beams_shells_and_solids(void)
{
    static const char *const BLADES[][2] = {
        {"line points=[[0,0,0],[1,0,0]] divisions_1=20",
         "beam profile=rectangle width=0.04 height=0.008 axis_1=[0,0.866025,0.5]"},
        {"line points=[[0,0,0],[1,0,0]] element=line3",
         "beam profile=rectangle width=0.04 height=0.008 axis_1=[0,0.866025,0.5]"},
        {"plate length=1 width=0.04 divisions_1=24 divisions_2=2 origin=[0,-0.0173205,-0.01] "
         "rotation=[30,0,0]",
         "shell thickness=0.008"},
        {"plate length=1 width=0.04 element=quad4 divisions_1=60 divisions_2=2 "
         "origin=[0,-0.0173205,-0.01] rotation=[30,0,0]",
         "shell thickness=0.008"},
        {"block length=1 width=0.04 height=0.008 divisions_1=30 divisions_2=2 divisions_3=1 "
         "origin=[0,-0.0153205,-0.0134641] rotation=[30,0,0]",
         "solid"},
    };
    g_autoptr(ChResults) beams = NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(BLADES); i++) {
        g_test_message("%s", BLADES[i][0]);
        g_autoptr(ChModel) model =
            build("add part P %s\n" CANTILEVER ADD_STEEL "add section S %s set=P material=Steel\n"
                  "set load Spin point=[-0.2,0,0]\nset analysis A speed=1200",
                  BLADES[i][0], BLADES[i][1]);
        g_autoptr(ChResults) results = solve(model);
        g_assert_true(json_is_true(json_object_get(first_result(results)->summary, "complete")));
        beams = beams ? beams : ch_results_ref(results);
        for (int mode = 1; mode <= 6; mode++)
            assert_close(frequency(results, mode), frequency(beams, mode), 0.02);
    }
}

/* Seen from the shaft, whirl at ω becomes ω − Ω forward and ω + Ω backward. */
static void test_both_frames_see_the_same_shaft(void)
{
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[0.5,0,0]]\n" CANTILEVER ADD_STEEL
              "add section S beam set=P material=Steel profile=round diameter=0.05\nadd set Tip "
              "plane point=[0.5,0,0] normal=[1,0,0]\n"
              "add section D disc set=Tip material=Steel diameter=0.3 width=0.02\nset load Spin "
              "axis=[1,0,0]\nset analysis A speed=1200");
    g_autoptr(ChResults) rotating = solve(model);
    change(&model, "set load Spin frame=fixed");
    g_autoptr(ChResults) fixed = solve(model);
    assert_close(frequency(rotating, 1), frequency(fixed, 2) - 20, 1e-5);
    assert_close(frequency(rotating, 2), frequency(fixed, 1) + 20, 1e-5);
}

/* A bob on a radial bar of length L from a hub of radius R swings in the plane of spin at Ω √(R /
 * L). */
static void test_a_truss_swings_as_a_centrifugal_pendulum(void)
{
    g_autoptr(ChModel) model = build(
        "add part P line points=[[0,0,0],[1,0,0]] divisions_1=1\n" CANTILEVER
        "add material M isotropic youngs_modulus=2e11 poissons_ratio=0.3 density=0\nadd section S "
        "truss set=P material=M\n"
        "add set Tip plane point=[1,0,0] normal=[1,0,0]\nadd section Bob mass set=Tip mass=1\n"
        "add support Spring elastic set=Tip stiffness=[0,4,4]\nset load Spin point=[-3,0,0]\nset "
        "analysis A modes=2 speed=60");
    g_autoptr(ChResults) results = solve(model);
    assert_close(frequency(results, 1), sqrt(3 + 1 / (G_PI * G_PI)), 1e-4);
    assert_close(frequency(results, 2), sqrt(4 + 1 / (G_PI * G_PI)), 1e-4);
}

/* A mass on the axis, on springs that turn with it, is unstable between their two frequencies. */
static void test_softening_ends_in_divergence(void)
{
    g_autoptr(ChModel) model = build(
        "add part P mesh\nedit part P nodes=[[1,0,0,0]] elements=[[1,\"point\",1]]\n" CANTILEVER
        "add section Bob mass set=P mass=1\nremove support Root\nadd support Springs elastic set=P "
        "stiffness=[400,900,1e6]\n"
        "remove analysis A\nadd analysis A campbell modes=2 max_speed=250");
    g_autoptr(ChResults) results = solve(model);
    assert_close(json_number_value(json_object_get(
                     json_object_get(first_result(results)->summary, "instability"), "rpm")),
                 20 / CH_RPM, 2e-3);
    change(&model, "set support Springs stiffness=[0,900,1e6]");
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_assert_null(ch_run_analyses(model, &(ChRunOptions){0}, messages, NULL));
    g_assert_nonnull(find_message(messages, "must be held"));
}

static void test_each_kind_of_damping_gives_its_ratio(void)
{
    g_autoptr(ChModel) model =
        build("add part P plate divisions_1=4 divisions_2=2\n" CANTILEVER ADD_STEEL
              "add section S shell set=P material=Steel\nremove load Spin");
    g_autoptr(ChResults) bare = solve(model);
    change(&model, "set analysis A alpha=3 beta=1e-5\nset material Steel damping=2e-5");
    g_autoptr(ChResults) viscous = solve(model);
    change(&model, "set analysis A alpha=0 beta=0 loss_factor=0.04\nset material Steel damping=0 "
                   "loss_factor=0.06");
    g_autoptr(ChResults) structural = solve(model);
    for (int mode = 1; mode <= 6; mode++) {
        double omega = 2 * G_PI * frequency(bare, mode);
        assert_close(root_part(viscous, "damping_ratios", mode), 1.5 / omega + 1.5e-5 * omega,
                     1e-6);
        assert_close(root_part(structural, "damping_ratios", mode), sin(atan(0.1) / 2), 1e-6);
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/spinning/a-rotating-cantilever-has-the-frequencies-of-wright",
                    test_a_rotating_cantilever_has_the_frequencies_of_wright);
    g_test_add_func("/spinning/the-spinning-cantilever-of-stars",
                    test_the_spinning_cantilever_of_stars);
    g_test_add_func("/spinning/a-blade-is-alike-as-beams-shells-and-solids",
                    test_a_blade_is_alike_as_beams_shells_and_solids);
    g_test_add_func("/spinning/both-frames-see-the-same-shaft",
                    test_both_frames_see_the_same_shaft);
    g_test_add_func("/spinning/a-truss-swings-as-a-centrifugal-pendulum",
                    test_a_truss_swings_as_a_centrifugal_pendulum);
    g_test_add_func("/spinning/each-kind-of-damping-gives-its-ratio",
                    test_each_kind_of_damping_gives_its_ratio);
    g_test_add_func("/spinning/softening-ends-in-divergence", test_softening_ends_in_divergence);
    g_test_add_func("/spinning/each-set-spins-at-its-own-rate",
                    test_each_set_spins_at_its_own_rate);
    g_test_add_func("/spinning/a-large-gyroscopic-model-gets-its-inertia-count",
                    test_a_large_gyroscopic_model_gets_its_inertia_count);
    return g_test_run();
}
