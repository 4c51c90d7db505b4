/* Harmonic and random responses, and response spectra. */
#include "support/responses.h"

static void assert_peaks(const ChModel *model, const char *stress, ChVec3 point,
                         const double *expected)
{
    g_autoptr(ChResults) results = solve(model);
    ChPeak peak = peak_at(results, "uz", point);
    g_test_message("%g at %g, %g", peak.value, frequency(results, peak.step + 1),
                   peak_at(results, stress, point).value);
    assert_close(peak.value, expected[0], 0.004);
    assert_close(frequency(results, peak.step + 1), expected[1], 0.002);
    assert_close(peak_at(results, stress, point).value, expected[2], 0.005);
    assert_no_warning(results);
}

static void test_nafems_5h(void)
{
    static const char *const WAYS[] = {"harmonic modes=16 damping_ratio=0.02",
                                       "harmonic modes=16 alpha=5.36 beta=7.46e-5",
                                       "direct-harmonic alpha=5.36 beta=7.46e-5"};
    for (int i = 0; i < 3; i++) {
        g_autoptr(ChModel) model =
            build(DEEP_BEAM "add analysis A %s min_frequency=40 max_frequency=45", WAYS[i]);
        assert_peaks(model, "fibre-stress", ch_vec3(5, 0, 0), (double[]){13.49e-3, 42.63, 242.6e6});
    }
}

/* The stress is that of the series, since the published 30.03 MPa cannot be reproduced. */
static void test_nafems_13h(void)
{
    static const char *const WAYS[] = {"harmonic modes=16 damping_ratio=0.02",
                                       "direct-harmonic alpha=0.299 beta=1.339e-3 frequencies=12"};
    for (int i = 0; i < 2; i++) {
        g_autoptr(ChModel) model =
            build(THIN_PLATE "add analysis A %s min_frequency=0 max_frequency=4.16", WAYS[i]);
        assert_peaks(model, "sxx", ch_vec3(5, 5, 0), (double[]){45.44e-3, 2.376, 32.03e6});
    }
}

static void test_an_oscillator_has_its_transmissibility(void)
{
    for (int i = 0; i < 2; i++) {
        g_autoptr(ChModel) model = build(
            OSCILLATOR
            "add function F amplitude rows=[[0,0],[10,5]]\nadd load L ground acceleration=[3,0,0] "
            "function=F phase=30\n"
            "add analysis A %sharmonic min_frequency=2 max_frequency=2 alpha=1 loss_factor=0.1",
            i ? "direct-" : "");
        g_autoptr(ChResults) results = solve(model);
        double complex ground = 3 * cexp(I * G_PI / 6);
        double complex relative = -ground / CMPLX(100 - 16 * G_PI * G_PI, 4 * G_PI + 10);
        g_assert_cmpfloat(cabs(value_at(results, "ux", 0, ORIGIN) / relative - 1), <, 1e-9);
        g_assert_cmpfloat(
            cabs(value_at(results, "ax", 0, ORIGIN) / (ground - 16 * G_PI * G_PI * relative) - 1),
            <, 1e-9);
    }
}

static void test_a_spinning_rotor_responds_alike_by_modes_and_directly(void)
{
#define WHIRLED                                                                                    \
    DAMPED_ROTOR                                                                                   \
    "add load Y force set=B force=[0,1,0]\nadd load Z force set=B force=[0,0,1] phase=-90\n"
    g_autoptr(ChModel) modal =
        build(WHIRLED "add analysis A harmonic speed=3000 min_frequency=5 max_frequency=50 "
                      "frequencies=10 refine=false modes=8");
    g_autoptr(ChModel) direct =
        build(WHIRLED "add analysis A direct-harmonic speed=3000 min_frequency=5 max_frequency=50 "
                      "frequencies=10 refine=false");
    g_autoptr(ChModel) unbalanced =
        build(DAMPED_ROTOR "add load U unbalance set=B amount=%.15g\nadd analysis A unbalance "
                           "min_speed=2999 max_speed=3000 speeds=2",
              pow(100 * G_PI, -2));
    g_autoptr(ChResults) a = solve(modal);
    g_autoptr(ChResults) b = solve(direct);
    g_autoptr(ChResults) c = solve(unbalanced);
    for (int step = 0; step < 10; step++)
        g_assert_cmpfloat(
            cabs(value_at(a, "uz", step, ROTOR_DISC) / value_at(b, "uz", step, ROTOR_DISC) - 1), <,
            1e-4);
    g_assert_cmpfloat(cabs(value_at(c, "uz", 1, ROTOR_DISC) / value_at(b, "uz", 9, ROTOR_DISC) - 1),
                      <, 1e-4);
}

static void test_too_few_modes_and_no_damping_draw_warnings(void)
{
    g_autoptr(ChModel) model =
        build(DEEP_BEAM "add analysis A harmonic modes=2 min_frequency=1 max_frequency=200");
    g_autoptr(ChResults) results = solve(model);
    g_assert_nonnull(find_message(results->messages, "has modes only up to"));
    g_assert_nonnull(find_message(results->messages, "has no damping"));
}

/* Miles's equation, with the small part that the damper adds to the absolute acceleration. */
static void test_white_noise_gives_the_root_mean_square_of_miles(void)
{
    static const double RATIOS[] = {0.0002, 0.02, 0.3};
    for (int i = 0; i < 3; i++) {
        double zeta = RATIOS[i];
        g_autoptr(ChModel) model = build(
            OSCILLATOR "add function F density rows=[[0,0.04],[10000,0.04]]\nadd load L ground "
                       "acceleration=[2,0,0] function=F\nadd analysis A random damping_ratio=%g",
            zeta);
        g_autoptr(ChResults) results = solve(model);
        double variance = 0.16 / (8 * zeta * 1000);
        assert_close(creal(value_at(results, "ux", 0, ORIGIN)), sqrt(variance), 2e-4);
        assert_close(creal(value_at(results, "vx", 0, ORIGIN)), 10 * sqrt(variance), 2e-4);
        assert_close(creal(value_at(results, "ax", 0, ORIGIN)),
                     100 * sqrt(variance * (1 + 4 * zeta * zeta)), 2e-4);
    }
}

static void test_loads_move_together_only_if_they_share_a_density(void)
{
    g_autoptr(ChModel) model = build(
        BRACKET
        "add function F density rows=[[1,1],[50,1]]\nadd function G density rows=[[1,1],[50,1]]\n"
        "add load L force set=B force=[3,0,3] function=F\nadd analysis A random modes=10 "
        "damping_ratio=0.02");
    g_autoptr(ChResults) one = solve(model);
    change(&model, "add load M force set=B force=[4,0,4] function=G");
    g_autoptr(ChResults) apart = solve(model);
    change(&model, "set load M function=F");
    g_autoptr(ChResults) together = solve(model);
    double stress = creal(value_at(one, "von-mises", 0, ORIGIN));
    assert_close(creal(value_at(apart, "von-mises", 0, ORIGIN)), stress * 5 / 3, 1e-7);
    assert_close(creal(value_at(together, "von-mises", 0, ORIGIN)), stress * 7 / 3, 1e-7);
    double area = 0;
    for (int step = 2; step < count_modes(one); step++)
        area += (frequency(one, step + 1) - frequency(one, step)) *
                (pow(cabs(value_at(one, "moment-1", step, ORIGIN)), 2) +
                 pow(cabs(value_at(one, "moment-1", step - 1, ORIGIN)), 2)) /
                2;
    assert_close(sqrt(area), creal(value_at(one, "moment-1", 0, ORIGIN)), 0.02);
}

/* Two storeys of mass 1 and stiffness 100, whose modes follow from the golden ratio. */
static void test_two_storeys_combine_by_each_rule(void)
{
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[2,0,0]] divisions_1=2\nadd set P part part=P\nadd "
              "section K spring set=P direction=ux stiffness=100\n"
              "add set Floors nodes-at points=[[1,0,0],[2,0,0]]\nadd section M mass set=Floors "
              "mass=1\nadd set A sides part=P sides=[\"start\"]\nadd support A pinned set=A\n"
              "add support Guide fixed set=P freedoms=[\"uy\",\"uz\"]\nadd function F spectrum "
              "rows=[[0,1],[2,3]]\nadd load L ground acceleration=[2,0,0] function=F\nadd analysis "
              "A spectrum damping_ratio=0.2");
    double golden = (1 + sqrt(5)) / 2;
    double omegas[] = {10 / golden, 10 * golden};
    double tops[] = {golden, -1 / golden};
    double top[2];
    double shear[2];
    for (int i = 0; i < 2; i++) {
        double acceleration = 2 * (1 + 2 * G_PI / omegas[i]);
        double factor = (1 + tops[i]) / (1 + tops[i] * tops[i]);
        top[i] = factor * tops[i] * acceleration / (omegas[i] * omegas[i]);
        shear[i] = factor * (1 + tops[i]) * acceleration;
    }
    double r = omegas[0] / omegas[1];
    double rho = 8 * 0.04 * (1 + r) * pow(r, 1.5) / (pow(1 - r * r, 2) + 0.16 * r * pow(1 + r, 2));
    static const char *const RULES[] = {"cqc", "srss", "absolute"};
    for (int i = 0; i < 3; i++) {
        change(&model, "set analysis A combination=%s", RULES[i]);
        g_autoptr(ChResults) results = solve(model);
        double cross = i == 0 ? rho : i == 1 ? 0 : 1;
        assert_close(
            creal(value_at(results, "ux", 0, ch_vec3(2, 0, 0))),
            sqrt(top[0] * top[0] + top[1] * top[1] + 2 * (i == 2 ? -1 : cross) * top[0] * top[1]),
            1e-8);
        assert_close(
            creal(value_at(results, "total-reaction-x", 0, ORIGIN)),
            sqrt(shear[0] * shear[0] + shear[1] * shear[1] + 2 * cross * shear[0] * shear[1]),
            1e-8);
    }
    change(&model, "set analysis A combination=srss modes=1");
    g_autoptr(ChResults) missing = solve(model);
    assert_close(creal(value_at(missing, "total-reaction-x", 0, ORIGIN)),
                 hypot(shear[0], shear[1] / (1 + 2 * G_PI / omegas[1])), 1e-7);
}

/* Its two first modes have one frequency and any direction, which only CQC makes harmless. */
static void test_a_round_mast_sways_with_the_ground_and_directions_combine(void)
{
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[0,0,5]]\nadd set P part part=P\nadd set Foot plane "
              "normal=[0,0,1]\nadd support Foot clamped set=Foot\n" ADD_STEEL
              "add section S beam set=P material=Steel profile=round diameter=0.2\nadd function F "
              "spectrum rows=[[0,1],[9,1]]\n"
              "add load X ground acceleration=[3,0,0] function=F\nadd analysis A spectrum modes=4");
    g_autoptr(ChResults) alone = solve(model);
    double sway = creal(value_at(alone, "ux", 0, ch_vec3(0, 0, 5)));
    g_assert_cmpfloat(creal(value_at(alone, "uy", 0, ch_vec3(0, 0, 5))), <, 1e-5 * sway);
    change(&model, "add load Y ground acceleration=[4,0,0] function=F\nadd load Z ground "
                   "acceleration=[12,0,0] function=F");
    static const char *const RULES[] = {"srss", "thirty", "absolute"};
    for (int i = 0; i < 3; i++) {
        change(&model, "set analysis A directions=%s", RULES[i]);
        g_autoptr(ChResults) results = solve(model);
        assert_close(creal(value_at(results, "ux", 0, ch_vec3(0, 0, 5))),
                     sway / 3 * ((double[]){13, 14.1, 19})[i], 1e-7);
    }
}

/* A rectangular pulse shorter than half a period gives 2 sin(π t / T), after it has ended. */
static void test_the_spectrum_of_a_pulse_has_its_closed_form(void)
{
    g_autoptr(ChModel) model = build(
        OSCILLATOR "add function F impulse shape=rectangle duration=0.1 delay=3\nadd load L ground "
                   "acceleration=[100,0,0] function=F\nadd analysis A spectrum damping_ratio=0");
    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "ux", 0, ORIGIN)), 2 * sin(0.5), 2e-4);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/steady/nafems-5h", test_nafems_5h);
    g_test_add_func("/steady/nafems-13h", test_nafems_13h);
    g_test_add_func("/steady/an-oscillator-has-its-transmissibility",
                    test_an_oscillator_has_its_transmissibility);
    g_test_add_func("/steady/a-spinning-rotor-responds-alike-by-modes-and-directly",
                    test_a_spinning_rotor_responds_alike_by_modes_and_directly);
    g_test_add_func("/steady/too-few-modes-and-no-damping-draw-warnings",
                    test_too_few_modes_and_no_damping_draw_warnings);
    g_test_add_func("/steady/white-noise-gives-the-root-mean-square-of-miles",
                    test_white_noise_gives_the_root_mean_square_of_miles);
    g_test_add_func("/steady/loads-move-together-only-if-they-share-a-density",
                    test_loads_move_together_only_if_they_share_a_density);
    g_test_add_func("/steady/two-storeys-combine-by-each-rule",
                    test_two_storeys_combine_by_each_rule);
    g_test_add_func("/steady/a-round-mast-sways-with-the-ground-and-directions-combine",
                    test_a_round_mast_sways_with_the_ground_and_directions_combine);
    g_test_add_func("/steady/the-spectrum-of-a-pulse-has-its-closed-form",
                    test_the_spectrum_of_a_pulse_has_its_closed_form);
    return g_test_run();
}
