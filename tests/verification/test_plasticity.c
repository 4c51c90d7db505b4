/* Yielding against closed forms and limit loads, and nonlinear motion through time. */
#include "support/responses.h"

#define METAL                                                                                      \
    "add set P part part=P\nadd material M isotropic youngs_modulus=200e3 poissons_ratio=0.3 "     \
    "density=1 yield_stress=200\n"
#define ENDS "add set A sides part=P sides=[\"x min\"]\nadd set B sides part=P sides=[\"x max\"]\n"

static int last_step(const ChResults *results)
{
    return (int)first_result(results)->steps->len - 1;
}

static double last_value(const ChResults *results)
{
    return ch_result_step(first_result(results), last_step(results))->value;
}

/* Pulled to 300, and then pushed to −320: it hardens alike both ways. */
static void test_bar_is_pulled_released_and_pushed(void)
{
    static const char *const BARS[][2] = {
        {"block length=2 width=1 height=1 divisions_1=1 divisions_2=1 divisions_3=1 element=hex8",
         "solid"},
        {"block length=2 width=1 height=1 divisions_1=1 divisions_2=1 divisions_3=1 element=tet10",
         "solid"},
        {"plate length=2 width=1 divisions_1=2 divisions_2=1 element=quad4", "plane thickness=1"},
        {"plate length=2 width=1 divisions_1=1 divisions_2=1", "shell thickness=1"},
        {"line points=[[0,0,0],[2,0,0]] divisions_1=2", "truss area=1"}};
    for (gsize b = 0; b < G_N_ELEMENTS(BARS); b++) {
        g_autoptr(ChModel) model =
            build("add part P %s\n" METAL
                  "set material M hardening=10e3\nadd section S %s set=P material=M\nadd set B box "
                  "from=[2,0,0] to=[2,1,1]\nadd load L force set=B force=[300,0,0]\n"
                  "add case Pull loads loads=[\"L\"]\nadd case None loads\nadd case Push "
                  "combination factors={\"Pull\":%.17g}\nadd analysis N nonlinear-static "
                  "large_displacements=false steps=4 cases=[\"Pull\",\"None\",\"Push\"]",
                  BARS[b][0], BARS[b][1], -32.0 / 30);
        hold(&model, AT_X(0), "ux ry rz");
        hold(&model, AT_Y(0), "uy");
        hold(&model, AT_Z(0), "uz rx");
        g_autoptr(ChResults) results = solve(model);
        const ChVec3 end = ch_vec3(2, 0, 0);
        assert_close(at_load(results, "ux", 1, end), 2 * (0.01 + 300 / 200e3), 1e-7);
        assert_close(at_load(results, "von-mises", 1, end), 300, 1e-7);
        assert_close(at_load(results, "ux", 2, end), 0.02, 1e-7);
        g_assert_cmpfloat(at_load(results, "von-mises", 2, end), <, 1e-4);
        assert_close(at_load(results, "ux", 3, end), 2 * (0.008 - 320 / 200e3), 1e-7);
        assert_close(figure_of(results, "plastic_strain"), 0.012, 1e-7);
    }
}

/* Hill, The Mathematical Theory of Plasticity, V.2: p = 2 k ln(b / a). */
static void test_thick_tube_bursts_at_its_limit(void)
{
    g_autoptr(ChModel) model = build(
        "add part P plate length=1 width=0.1 origin=[1,0,0] divisions_1=8 divisions_2=1\n" METAL
            ENDS "add section S plane set=P material=M state=axisymmetric integration=reduced\n"
        "add support Y fixed set=P freedoms=[\"uy\"]\nadd load L edge-pressure set=A "
        "pressure=200\nadd analysis N nonlinear-static large_displacements=false "
        "control=arc-length most_displacement=0.02");
    g_autoptr(ChResults) results = solve(model);
    g_assert_false(ch_result_ended_early(first_result(results)));
    assert_close(200 * last_value(results), 400 / sqrt(3) * log(2), 2e-3);
    assert_close(peak_of(results, "von-mises").value, 200, 1e-6);
}

/* STARS 4.2.6. Three hinges of σ t² / 4 give 14; with the width held, as at the clamps, a hinge is
 * up to 2 / √3 times as strong. */
#define STRIP                                                                                      \
    "add part P plate length=5 width=0.5 divisions_1=20 divisions_2=2 element=quad9\nadd set P "   \
    "part part=P\n" ENDS                                                                           \
    "add material M isotropic youngs_modulus=1e7 poissons_ratio=0.3 density=1 "                    \
    "yield_stress=35000\nadd section S shell set=P material=M thickness=0.1\n"                     \
    "add set C sides part=P sides=[\"y min\"]\nadd support A clamped set=A\nadd support B fixed "  \
    "set=B freedoms=[\"ux\",\"ry\",\"rz\"]\nadd support C fixed set=C "                            \
    "freedoms=[\"uy\",\"rx\",\"rz\"]\n"                                                            \
    "add load L pressure set=P pressure=20\nadd analysis N nonlinear-static "                      \
    "large_displacements=false\n"

static void test_clamped_strip_collapses(void)
{
    g_autoptr(ChModel) model = build(STRIP "set analysis N control=arc-length most_displacement=3");
    g_autoptr(ChResults) by_arc = solve(model);
    change(&model, "set analysis N control=load");
    g_autoptr(ChResults) by_load = solve(model);
    g_assert_cmpfloat(20 * last_value(by_arc), >, 14);
    g_assert_cmpfloat(20 * last_value(by_arc), <, 14 * 2 / sqrt(3));
    assert_close(last_value(by_load), last_value(by_arc), 0.02);
    g_assert_true(ch_result_ended_early(first_result(by_load)));
    g_assert_nonnull(find_message(by_load->messages, "a little more load finds no balance"));
    assert_close(peak_of(by_arc, "von-mises").value, 35000, 1e-6);
    change(&model, "set part P width=0.004 divisions_1=80 divisions_2=1\nremove support A\nadd "
                   "support A fixed set=A freedoms=[\"ux\",\"uz\",\"ry\"]\nset analysis N "
                   "control=arc-length most_displacement=2");
    g_autoptr(ChResults) narrow = solve(model);
    assert_close(20 * last_value(narrow), 14, 0.03);
}

/* Bent to twice the curvature of first yield, M = 11/8 of that moment; it springs back elastically.
 */
static void test_bent_plate_keeps_residual_stress(void)
{
    g_autoptr(ChModel) model =
        build("add part P plate length=1 width=0.01 divisions_1=2 divisions_2=1\n" METAL ENDS
              "set material M poissons_ratio=0.4999\nadd section S laminate set=P "
              "plies=[[\"M\",0.025,0],[\"M\",0.025,0]] symmetric=true\n"
              "add support A fixed set=A freedoms=[\"ux\",\"ry\"]\nadd set O box\nadd "
              "support O clamped set=O\nadd load L force set=B force=[0,0,0] "
              "moment=[0,%.17g,0]\nadd case Bend loads loads=[\"L\"]\nadd case None loads\n"
              "add analysis N nonlinear-static large_displacements=false steps=4 "
              "cases=[\"Bend\",\"None\"]",
              11.0 / 8 * 200 * 0.01 * 0.01 / 6);

    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "ry", 4, ch_vec3(1, 0, 0))), 0.04, 1e-3);
    assert_close(creal(value_at(results, "ry", 8, ch_vec3(1, 0, 0))), 0.02 * 5 / 8, 2e-3);
    assert_close(creal(value_at(results, "sxx", 8, ch_vec3(0.5, 0, 0))), -200 * 3.0 / 8, 2e-3);
}

static void test_held_plate_yields_when_heated(void)
{
    static const char *const SECTIONS[] = {"shell thickness=0.1", "plane thickness=0.1"};
    for (gsize s = 0; s < G_N_ELEMENTS(SECTIONS); s++) {
        g_autoptr(ChModel) model =
            build("add part P plate length=1 width=1 divisions_1=1 divisions_2=1\n" METAL
                  "set material M expansion=1e-5\nadd section S %s set=P material=M\nadd support A "
                  "clamped set=P\n"
                  "add load T temperature rise=100\nadd case Hot loads loads=[\"T\"]\nadd case "
                  "Cold loads\nadd analysis N nonlinear-static steps=2 cases=[\"Hot\",\"Cold\"]",
                  SECTIONS[s]);
        g_autoptr(ChResults) results = solve(model);
        assert_close(creal(value_at(results, "sxx", 2, ORIGIN)), -200, 1e-9);
        assert_close(creal(value_at(results, "syy", 4, ORIGIN)), 200 / 0.7 - 200, 1e-9);
    }
}

static void test_beams_are_said_to_stay_elastic(void)
{
    g_autoptr(ChModel) model = build(
        DEEP_BEAM "set material Steel yield_stress=1e6\nadd analysis N nonlinear-static steps=1");
    g_autoptr(ChResults) results = solve(model);
    g_assert_nonnull(find_message(results->messages, "stays elastic"));
}

/* STARS 4.2.4, in half. */
#define CLAMPED_BEAM                                                                               \
    "add part P line points=[[0,0,0],[10,0,0]] divisions_1=10\nadd set P part part=P\nadd "        \
    "material M isotropic youngs_modulus=3e7 poissons_ratio=0 density=2.5389e-4\n"                 \
    "add section S beam set=P material=M profile=rectangle width=1 height=0.125 "                  \
    "axis_1=[0,1,0]\nadd set A sides part=P sides=[\"start\"]\nadd set B sides part=P "            \
    "sides=[\"end\"]\n"                                                                            \
    "add support A clamped set=A\nadd support B fixed set=B "                                      \
    "freedoms=[\"ux\",\"uy\",\"rx\",\"ry\",\"rz\"]\n"

/* A clamped beam with tension N has w = (P L / 4 N) (1 − tanh u / u), where u = L √(N / E I) / 4,
 * and its stretch gives N. */
static double find_taut_deflection(double load)
{
    double bending = 3e7 * pow(0.125, 3) / 12;
    double ends[] = {1, 1e5};
    double u = 0;
    for (int i = 0; i < 60; i++) {
        double n = (ends[0] + ends[1]) / 2;
        u = 5 * sqrt(n / bending);
        double stretch =
            pow(load / (2 * n), 2) / 2 * (1.5 - pow(tanh(u), 2) / 2 - 1.5 * tanh(u) / u);
        ends[stretch < n / (3e7 * 0.125)] = n;
    }
    return 5 * load / ends[0] * (1 - tanh(u) / u);
}

static void test_clamped_beam_stiffens(void)
{
    g_autoptr(ChModel) model = build(
        CLAMPED_BEAM "add load L force set=B force=[0,0,350]\nadd analysis N nonlinear-static");
    g_autoptr(ChResults) results = solve(model);
    assert_close(peak_of(results, "uz").value, find_taut_deflection(700), 3e-3);
    assert_close(peak_of(results, "uz").value, 0.51485, 0.02);
}

/* Its peak is 0.77 in Mondkar and Powell, Int. J. Numer. Methods Eng. 11 (1977) 499. */
static void test_clamped_beam_converges_in_time_step(void)
{
    double ends[4];
    for (int i = 0; i < 4; i++) {
        g_autoptr(ChModel) model =
            build(CLAMPED_BEAM "add load L force set=B force=[0,0,320]\nadd analysis N "
                               "nonlinear-transient duration=1.6e-3 time_step=%g keep=%d",
                  8e-6 / (1 << i), 1 << i);
        g_autoptr(ChResults) results = solve(model);
        assert_no_warning(results);
        ends[i] = creal(value_at(results, "uz", last_step(results), ch_vec3(10, 0, 0)));
        assert_close(peak_of(results, "uz").value, 0.77, 0.02);
    }
    assert_close((ends[1] - ends[2]) / (ends[2] - ends[3]), 4, 0.25);
    assert_close(ends[2], ends[3], 1e-3);
}

/* From the horizontal, a quarter period is K(1/√2) √(I / m g l). */
static void test_pendulums_swing_down(void)
{
    static const struct {
        const char *body;
        double length;
    } PENDULUMS[] = {
        {"add section S truss set=P material=M area=1e-4", 2.0 / 3},
        {"set material M density=0\nadd section S truss set=P material=M area=1e-4\nadd section W "
         "mass set=B mass=2\nadd support R rigid set=P",
         1},
        {"set part P divisions_1=20\nadd section S beam set=P material=M profile=round "
         "diameter=0.02\nset support A freedoms=[\"ux\",\"uy\",\"uz\",\"rx\"]",
         2.0 / 3}};
    for (gsize p = 0; p < G_N_ELEMENTS(PENDULUMS); p++) {
        g_autoptr(ChModel) model = build(
            "add part P line points=[[0,0,0],[1,0,0]] divisions_1=1\nadd set P part part=P\nadd "
            "material M isotropic youngs_modulus=1e12 poissons_ratio=0 density=1000\n"
            "add set A sides part=P sides=[\"start\"]\nadd set B sides part=P sides=[\"end\"]\nadd "
            "support A fixed set=A freedoms=[\"ux\",\"uy\",\"uz\"]\n%s\nadd load G gravity "
            "acceleration=[0,0,-10]\n"
            "add analysis N nonlinear-transient duration=%.17g time_step=%.17g",
            PENDULUMS[p].body, 2 * 1.8540747 * sqrt(PENDULUMS[p].length / 10),
            0.018540747 * sqrt(PENDULUMS[p].length / 10));
        g_autoptr(ChResults) results = solve(model);
        const ChVec3 end = ch_vec3(1, 0, 0);
        assert_close(creal(value_at(results, "ux", 100, end)), -1, 3e-3);
        assert_close(creal(value_at(results, "velocity", 100, end)), sqrt(20 / PENDULUMS[p].length),
                     3e-3);
        g_assert_cmpfloat_with_epsilon(creal(value_at(results, "uz", 200, end)), 0, 2e-3);
    }
}

/* A free body that is round about z turns its axis about its momentum at H / I, by Euler. */
static void test_free_top_precesses(void)
{
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[0,0,1]] divisions_1=1\nadd set P part part=P\nadd "
              "material M isotropic youngs_modulus=1e6 poissons_ratio=0 density=0\nadd section S "
              "truss set=P material=M area=1\n"
              "add set A sides part=P sides=[\"start\"]\nadd section W mass set=A mass=1 "
              "inertia=[1,1,1.5]\nadd support R rigid set=P reference=A\nadd support A pinned "
              "set=A\nadd load V initial angular_velocity=[3,0,%.17g]\n"
              "add analysis N nonlinear-transient duration=%.17g time_step=%.17g hht_alpha=0",
              4 / 1.5, G_PI / 5, G_PI / 1000);
    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "ux", 200, ch_vec3(0, 0, 1))), 0.96, 1e-3);
    assert_close(creal(value_at(results, "uz", 200, ch_vec3(0, 0, 1))), 0.28 - 1, 1e-3);
}

/* A sudden load F on a mass whose bar yields at R goes to R / 2 (R − F) times the yield's stretch.
 */
static void test_sudden_load_on_a_yielding_bar(void)
{
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[1,0,0]] divisions_1=1\n" METAL
              "set material M density=0\nadd section S truss set=P material=M area=1\nadd set A "
              "sides part=P sides=[\"start\"]\nadd set B sides part=P sides=[\"end\"]\n"
              "add section W mass set=B mass=2e5\nadd support A pinned set=A\nadd load L force "
              "set=B force=[160,0,0]\nadd analysis N nonlinear-transient duration=10 "
              "large_displacements=false");
    g_autoptr(ChResults) results = solve(model);
    assert_close(peak_of(results, "ux").value, 2.5e-3, 1e-3);
    assert_close(figure_of(results, "plastic_strain"), 1.5e-3, 1e-3);
}

static void test_small_motion_is_the_linear_one(void)
{
    g_autoptr(ChModel) model =
        build("add part P block length=4 width=1 height=0.5 divisions_1=3 divisions_2=1 "
              "divisions_3=1\nadd set P part part=P\n" ADD_STEEL ENDS
              "set material Steel damping=2e-5\nadd section S solid set=P material=Steel\nadd "
              "support A clamped set=A\n"
              "add function F harmonic frequency=30\nadd load G ground acceleration=[0,1,2] "
              "function=F\nadd load W force set=B force=[0,0,-1e3]\nadd case Shake loads "
              "loads=[\"G\"]\nadd case Bent loads loads=[\"W\"]\n"
              "add analysis N nonlinear-transient case=Shake start=Bent duration=0.04 "
              "time_step=5e-4 alpha=5 beta=1e-4");
    g_autoptr(ChResults) found = solve(model);
    change(&model, "remove analysis N\nadd analysis L direct-transient case=Shake start=Bent "
                   "duration=0.04 time_step=5e-4 alpha=5 beta=1e-4 integrator=hht");
    g_autoptr(ChResults) expected = solve(model);
    static const char *const QUANTITIES[] = {"uz", "vy", "az", "sxx"};
    for (gsize q = 0; q < G_N_ELEMENTS(QUANTITIES); q++)
        assert_close(creal(value_at(found, QUANTITIES[q], 80, ch_vec3(2, 0, 0))),
                     creal(value_at(expected, QUANTITIES[q], 80, ch_vec3(2, 0, 0))), 2e-2);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/plasticity/bar-is-pulled-released-and-pushed",
                    test_bar_is_pulled_released_and_pushed);
    g_test_add_func("/plasticity/thick-tube-bursts-at-its-limit",
                    test_thick_tube_bursts_at_its_limit);
    g_test_add_func("/plasticity/clamped-strip-collapses", test_clamped_strip_collapses);
    g_test_add_func("/plasticity/bent-plate-keeps-residual-stress",
                    test_bent_plate_keeps_residual_stress);
    g_test_add_func("/plasticity/held-plate-yields-when-heated",
                    test_held_plate_yields_when_heated);
    g_test_add_func("/plasticity/beams-are-said-to-stay-elastic",
                    test_beams_are_said_to_stay_elastic);
    g_test_add_func("/plasticity/clamped-beam-stiffens", test_clamped_beam_stiffens);
    g_test_add_func("/plasticity/clamped-beam-converges-in-time-step",
                    test_clamped_beam_converges_in_time_step);
    g_test_add_func("/plasticity/pendulums-swing-down", test_pendulums_swing_down);
    g_test_add_func("/plasticity/free-top-precesses", test_free_top_precesses);
    g_test_add_func("/plasticity/sudden-load-on-a-yielding-bar",
                    test_sudden_load_on_a_yielding_bar);
    g_test_add_func("/plasticity/small-motion-is-the-linear-one",
                    test_small_motion_is_the_linear_one);
    return g_test_run();
}
