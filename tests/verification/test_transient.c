/* Time histories, by modes and directly. */
#include "support/responses.h"

static double time_of(const ChResults *results, ChPeak peak)
{
    return frequency(results, peak.step + 1);
}

static double last_at(const ChResults *results, const char *quantity, ChVec3 point)
{
    return creal(value_at(results, quantity, count_modes(results) - 1, point));
}

static void assert_peaks(const ChModel *model, const char *stress, ChVec3 point,
                         const double *expected, double tolerance)
{
    g_autoptr(ChResults) results = solve(model);
    ChPeak peak = peak_at(results, "uz", point);
    g_test_message("%g at %g, %g", peak.value, time_of(results, peak),
                   peak_at(results, stress, point).value);
    assert_close(peak.value, expected[0], tolerance);
    assert_close(time_of(results, peak), expected[1], 0.01);
    assert_close(peak_at(results, stress, point).value, expected[2], 2 * tolerance);
}

/* The sums of the full series. */
static void test_nafems_5t(void)
{
    static const char *const WAYS[] = {"transient modes=16 damping_ratio=0.02",
                                       "transient modes=16 alpha=5.36 beta=7.46e-5",
                                       "direct-transient alpha=5.36 beta=7.46e-5"};
    for (int i = 0; i < 3; i++) {
        g_autoptr(ChModel) model =
            build(DEEP_BEAM "add analysis A %s duration=0.03 time_step=1e-4", WAYS[i]);
        assert_peaks(model, "fibre-stress", ch_vec3(5, 0, 0), (double[]){1.042e-3, 0.0116, 18.56e6},
                     0.005);
    }
    g_autoptr(ChModel) model = build(
        DEEP_BEAM "add analysis A transient modes=16 damping_ratio=0.02 duration=2 time_step=1e-3");
    g_autoptr(ChResults) settled = solve(model);
    assert_close(last_at(settled, "uz", ch_vec3(5, 0, 0)), 0.536e-3, 0.002);
    assert_close(last_at(settled, "moment-1", ch_vec3(5, 0, 0)), 1e8 / 8, 1e-4);
    assert_close(last_at(settled, "total-reaction-z", ORIGIN), -1e7, 1e-4);
}

static void test_nafems_13t(void)
{
    static const char *const WAYS[] = {"transient modes=16 damping_ratio=0.02",
                                       "direct-transient alpha=0.299 beta=1.339e-3"};
    for (int i = 0; i < 2; i++) {
        g_autoptr(ChModel) model =
            build(THIN_PLATE "add analysis A %s duration=0.4 time_step=0.002", WAYS[i]);
        assert_peaks(model, "sxx", ch_vec3(5, 5, 0), (double[]){3.449e-3, 0.210, 2.330e6},
                     i ? 0.01 : 0.005);
    }
    g_autoptr(ChModel) model =
        build(THIN_PLATE "add analysis A transient modes=1 static_correction=false "
                         "damping_ratio=0.02 duration=0.4 time_step=0.002");
    assert_peaks(model, "sxx", ch_vec3(5, 5, 0), (double[]){3.523e-3, 0.210, 2.484e6}, 0.003);
}

/* Sample problem 4.1.10 of the STARS manual: a rigid mode and two others. */
static void test_the_free_rod_of_stars(void)
{
    static const double EXPECTED[] = {0.6474, 0.4914, 0.1911, -0.0014, -0.0495};
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[10,0,0]] divisions_1=4\nadd set P part part=P\nadd "
              "material M isotropic youngs_modulus=100 density=1\n"
              "add section S truss set=P material=M area=1\nadd support Guide fixed set=P "
              "freedoms=[\"uy\",\"uz\"]\nadd set A sides part=P sides=[\"start\"]\nadd function F "
              "step duration=1\n"
              "add load L force set=A force=[10,0,0] function=F\nadd analysis A transient modes=3 "
              "static_correction=false duration=3 time_step=0.1");
    g_autoptr(ChResults) results = solve(model);
    for (int i = 0; i < 5; i++)
        g_assert_cmpfloat_with_epsilon(creal(value_at(results, "ux", 7, ch_vec3(2.5 * i, 0, 0))),
                                       EXPECTED[i], 1e-4);
    g_assert_nonnull(find_message(results->messages, "of the static deflection under “L”"));
    /* A steady push leaves a free rod with a stress that falls evenly to its far end. */
    change(&model, "set function F duration=null\nset analysis A modes=1 static_correction=true");
    g_autoptr(ChResults) relieved = solve(model);
    assert_close(last_at(relieved, "axial", ORIGIN), -8.75, 1e-6);
    assert_close(last_at(relieved, "ax", ORIGIN), 1, 1e-9);
}

static void test_every_function_moves_an_oscillator_as_it_should(void)
{
    double w = 10;
    double pulse = G_PI / 0.2;
    const struct {
        const char *function;
        double expected; /* at 1 s, over the static deflection */
    } cases[] = {
        {"step delay=0.3 amplitude=2", 2 * (1 - cos(w * 0.7))},
        {"step delay=0.3 duration=0.2", cos(w * 0.5) - cos(w * 0.7)},
        {"ramp rise=0.4", 1 - (sin(w) - sin(w * 0.6)) / (w * 0.4)},
        {"harmonic frequency=1 phase=90", (1 - cos(w)) / (1 - pow(2 * G_PI / w, 2))},
        {"impulse duration=0.2", w * pulse / (pulse * pulse - w * w) * (sin(w) + sin(w * 0.8))},
        {"impulse duration=0.2 shape=triangle",
         (2 * sin(w * 0.9) - sin(w) - sin(w * 0.8)) / (w * 0.1)},
        {"table rows=[[0,0],[0.1,1],[0.2,0]] delay=0.1",
         (2 * sin(w * 0.8) - sin(w * 0.9) - sin(w * 0.7)) / (w * 0.1)},
        {"table rows=[[0,0],[0.4,1]] hold=true", 1 - (sin(w) - sin(w * 0.6)) / (w * 0.4)},
    };
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(cases); i++) {
        g_autoptr(ChModel) model =
            build(OSCILLATOR "add function F %s\nadd load L force set=P force=[200,0,0] "
                             "function=F\nadd analysis A %s duration=1 time_step=0.0002",
                  cases[i / 2].function, i % 2 ? "direct-transient" : "transient");
        g_autoptr(ChResults) results = solve(model);
        g_assert_cmpfloat_with_epsilon(last_at(results, "ux", ORIGIN), cases[i / 2].expected, 2e-5);
    }
}

static double find_error(const char *kind, const char *integrator, double step)
{
    g_autoptr(ChModel) model = build(
        OSCILLATOR
        "add function F harmonic frequency=%.15g phase=90\nadd load L force set=P force=[200,0,0] "
        "function=F\nadd load I initial velocity=[3,0,0] displacement=[0.5,0,0]\n"
        "add analysis A %s duration=1 time_step=%g alpha=1 integrator=%s",
        3 / G_PI, kind, step, integrator);
    g_autoptr(ChResults) results = solve(model);
    double complex steady = 100.0 / CMPLX(100 - 36, 6);
    double damped = sqrt(99.75);
    double a = 0.5 - creal(steady);
    double b = (3 + 6 * cimag(steady) + a / 2) / damped;
    double worst = 0;
    for (int i = 1; i <= 10; i++) {
        double t = i / 10.0;
        double exact = creal(steady * cexp(6 * I * t)) +
                       exp(-t / 2) * (a * cos(damped * t) + b * sin(damped * t));
        worst = fmax(worst,
                     fabs(creal(value_at(results, "ux", (int)lround(t / step), ORIGIN)) - exact));
    }
    return worst;
}

static void test_each_integrator_shows_its_order(void)
{
    static const struct {
        const char *settings;
        double order;
    } CASES[] = {{"exact", 2},
                 {"newmark", 2},
                 {"newmark newmark_beta=0.16666667", 2},
                 {"newmark newmark_beta=0", 2},
                 {"newmark newmark_beta=0.3025 newmark_gamma=0.6", 1},
                 {"wilson", 2},
                 {"hht hht_alpha=-0.3", 2}};
    for (gsize i = 1; i < 2 * G_N_ELEMENTS(CASES); i++) {
        const char *kind = i % 2 ? "transient" : "direct-transient";
        double order = log2(find_error(kind, CASES[i / 2].settings, 0.002) /
                            find_error(kind, CASES[i / 2].settings, 0.001));
        g_test_message("%s %s: %.3f", kind, CASES[i / 2].settings, order);
        g_assert_cmpfloat_with_epsilon(order, CASES[i / 2].order, 0.05);
    }
}

static void assert_alike(const ChResults *a, const ChResults *b, const char *key, double tolerance)
{
    const ChQuantity *quantity = ch_quantity_find(key);
    double peak = fabs(peak_of(a, key).value);
    g_assert_cmpfloat(peak, >, 0);
    g_assert_cmpint(count_modes(a), ==, count_modes(b));
    for (int step = 1; step < count_modes(a); step++) {
        g_autoptr(ChValues) one = ch_values_of_step(quantity, first_result(a), step);
        g_autoptr(ChValues) other = ch_values_of_step(quantity, first_result(b), step);
        for (int i = 0; i < one->count; i++)
            g_assert_cmpfloat_with_epsilon(creal(one->at[i]), creal(other->at[i]),
                                           tolerance * peak);
    }
}

#define SHAKEN                                                                                     \
    BRACKET "add function F ramp rise=0.05\nadd function G harmonic frequency=7\nadd load L "      \
            "force set=B force=[100,-50,200] function=F\nadd load X ground acceleration=[3,0,0] "  \
            "function=G\n"                                                                         \
            "add load Y ground acceleration=[0,2,0] function=F\nadd load Z ground "                \
            "acceleration=[0,0,1] function=G\nadd load I initial set=B velocity=[0,0.01,0]\n"

static void test_all_modes_agree_with_direct_integration(void)
{
    static const char *const WAYS[] = {"newmark", "wilson", "hht"};
    for (int i = 0; i < 6; i++) {
        const char *mass = i % 2 ? "lumped" : "consistent";
        g_autoptr(ChModel) modal =
            build(SHAKEN "add analysis A transient modes=24 integrator=%s mass=%s alpha=1 "
                         "beta=1e-4 duration=0.3 time_step=1e-3",
                  WAYS[i / 2], mass);
        g_autoptr(ChModel) direct =
            build(SHAKEN "add analysis A direct-transient integrator=%s mass=%s alpha=1 beta=1e-4 "
                         "duration=0.3 time_step=1e-3",
                  WAYS[i / 2], mass);
        g_autoptr(ChResults) a = solve(modal);
        g_autoptr(ChResults) b = solve(direct);
        assert_alike(a, b, "uy", 1e-6);
        assert_alike(a, b, "vz", 1e-5);
        assert_alike(a, b, "ax", 1e-4);
        if (i % 2)
            assert_alike(a, b, "moment-1", 1e-5);
    }
    g_autoptr(ChModel) exact = build(
        SHAKEN
        "add analysis A transient modes=24 alpha=1 beta=1e-4 duration=0.3 time_step=1e-5 keep=300");
    g_autoptr(ChModel) fine = build(
        SHAKEN
        "add analysis A direct-transient alpha=1 beta=1e-4 duration=0.3 time_step=1e-5 keep=300");
    g_autoptr(ChResults) a = solve(exact);
    g_autoptr(ChResults) b = solve(fine);
    assert_alike(a, b, "displacement", 1e-5);
}

static void test_complex_modes_agree_with_direct_integration(void)
{
#define PUSHED                                                                                     \
    DAMPED_ROTOR "add function F ramp rise=0.02\nadd load L force set=B force=[1,100,0] "          \
                 "moment=[0,5,0] function=F\n"
    g_autoptr(ChModel) direct = build(
        PUSHED "add analysis A direct-transient speed=6000 duration=0.2 time_step=2e-5 keep=50");
    g_autoptr(ChModel) modal =
        build(PUSHED "add analysis A transient modes=10 speed=6000 duration=0.2 time_step=1e-3");
    g_autoptr(ChResults) a = solve(direct);
    g_autoptr(ChResults) b = solve(modal);
    g_assert_nonnull(find_message(b->messages, "uses complex modes"));
    assert_alike(a, b, "ux", 1e-4);
    assert_alike(a, b, "uz", 1e-3);
    assert_alike(a, b, "vy", 3e-3);
    assert_alike(a, b, "moment-2", 3e-3);
    change(&modal, "set analysis A integrator=newmark time_step=2e-5 keep=50");
    g_autoptr(ChResults) stepped = solve(modal);
    assert_alike(a, stepped, "uz", 1e-3);
}

static void test_a_critical_damper_lets_a_released_mass_creep_back(void)
{
    g_autoptr(ChModel) model =
        build(OSCILLATOR "add support C bearing set=P axis=[0,0,1] kxx=0 kyy=0 cxx=40 cyy=40\nadd "
                         "load L force set=P force=[200,0,0]\n"
                         "add case Pull loads loads=[\"L\"]\nadd case None loads\nadd analysis A "
                         "transient case=None start=Pull duration=0.3 time_step=0.01");
    g_autoptr(ChResults) results = solve(model);
    assert_close(last_at(results, "ux", ORIGIN), 4 * exp(-3), 1e-7);
    assert_close(last_at(results, "ax", ORIGIN), 200 * exp(-3), 1e-7);
}

static void test_a_structure_that_starts_under_its_weight_stays_at_rest(void)
{
    static const char *const WAYS[] = {"transient modes=3", "direct-transient"};
    for (int i = 0; i < 2; i++) {
        g_autoptr(ChModel) model =
            build(BRACKET "add load G gravity acceleration=[0,0,-10]\nadd case Weight loads "
                          "loads=[\"G\"]\nadd analysis A %s start=Weight duration=0.5",
                  WAYS[i]);
        g_autoptr(ChResults) results = solve(model);
        g_assert_cmpfloat(peak_of(results, "velocity").value, <, 1e-6);
        assert_close(last_at(results, "reaction-z", ORIGIN), 1200 * (3 + sqrt(5)), 1e-6);
    }
}

static void test_a_stiff_structure_moves_with_the_ground(void)
{
    g_autoptr(ChModel) model =
        build(BRACKET
              "add function F ramp rise=20\nadd load X ground acceleration=[0,4,0] function=F\nadd "
              "analysis A transient modes=2 damping_ratio=0.2 duration=30 time_step=0.01");
    g_autoptr(ChResults) results = solve(model);
    assert_close(last_at(results, "ay", BRACKET_TIP), 4, 1e-6);
    assert_close(last_at(results, "total-reaction-y", ORIGIN), 4 * 120 * (3 + sqrt(5)), 1e-6);
    g_assert_cmpfloat(last_at(results, "uy", BRACKET_TIP), <, 0);
    g_assert_cmpfloat(figure_of(results, "representation/mass_percent/0"), >, 20);
}

static void test_an_unstable_step_is_refused_with_its_limit(void)
{
    static const char *const CASES[][2] = {{"newmark newmark_beta=0", "below 0.2 s"},
                                           {"newmark newmark_beta=0.1666667", "below 0.3464 s"},
                                           {"wilson theta=1.2", "below 0.4804 s"}};
    for (int i = 0; i < 6; i++) {
        g_autoptr(ChModel) model =
            build(OSCILLATOR "add load L force set=P force=[200,0,0]\nadd analysis A %stransient "
                             "duration=1000 time_step=0.5 integrator=%s",
                  i % 2 ? "direct-" : "", CASES[i / 2][0]);
        g_autofree char *message = solve_error(model);
        assert_contains(message, CASES[i / 2][1]);
        change(&model, "set analysis A time_step=%g",
               0.995 * g_ascii_strtod(CASES[i / 2][1] + 6, NULL));
        g_autoptr(ChResults) results = solve(model);
        g_assert_cmpfloat(fabs(peak_of(results, "ux").value), <, 30);
    }
}

static void test_what_has_no_mass_follows_its_load_at_once(void)
{
    g_autoptr(ChModel) model = build(
        BRACKET
        "set material Steel density=0\nadd section M mass set=B mass=50\nadd set Knee nodes-at "
        "points=[[0,0,3]]\nadd load L force set=Knee force=[100,0,0] moment=[0,0,50]\n"
        "add analysis A direct-transient duration=0.3 time_step=2e-5 keep=100");
    g_autoptr(ChResults) direct = solve(model);
    change(&model, "set analysis A newmark_beta=0");
    g_autofree char *message = solve_error(model);
    assert_contains(message, "unstable at any step");
    change(&model, "remove analysis A\nadd analysis A transient duration=0.3 time_step=2e-3");
    g_autoptr(ChResults) modal = solve(model);
    assert_alike(direct, modal, "ux", 1e-4);
    assert_alike(direct, modal, "torque", 1e-4);
}

static gboolean reuses(const ChModel *model, const ChResults *earlier, double *tip)
{
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_autoptr(ChResults) results =
        ch_run_analyses(model, &(ChRunOptions){"A", .earlier = earlier}, messages, NULL);
    *tip = last_at(results, "ux", BRACKET_TIP);
    return find_message(messages, "reuses the stored modes") != NULL;
}

static void test_modes_are_reused_while_the_structure_is_unchanged(void)
{
    g_autoptr(ChModel) model = build(
        BRACKET
        "add load L force set=B force=[100,0,0]\nadd analysis A transient modes=5 duration=0.1");
    g_autoptr(ChResults) first = solve(model);
    double tip = 0;
    change(&model, "set load L force=[200,0,0]");
    g_assert_true(reuses(model, first, &tip));
    assert_close(tip, 2 * last_at(first, "ux", BRACKET_TIP), 1e-7);
    static const char *const CHANGES[] = {"set analysis A modes=6", "set analysis A mass=lumped",
                                          "set section S width=0.11",
                                          "add load D displacement set=B"};
    for (gsize i = 0; i < G_N_ELEMENTS(CHANGES); i++) {
        g_autoptr(ChModel) other = ch_model_ref(model);
        change(&other, "%s", CHANGES[i]);
        g_assert_false(reuses(other, first, &tip));
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/transient/nafems-5t", test_nafems_5t);
    g_test_add_func("/transient/nafems-13t", test_nafems_13t);
    g_test_add_func("/transient/the-free-rod-of-stars", test_the_free_rod_of_stars);
    g_test_add_func("/transient/every-function-moves-an-oscillator-as-it-should",
                    test_every_function_moves_an_oscillator_as_it_should);
    g_test_add_func("/transient/each-integrator-shows-its-order",
                    test_each_integrator_shows_its_order);
    g_test_add_func("/transient/all-modes-agree-with-direct-integration",
                    test_all_modes_agree_with_direct_integration);
    g_test_add_func("/transient/complex-modes-agree-with-direct-integration",
                    test_complex_modes_agree_with_direct_integration);
    g_test_add_func("/transient/a-critical-damper-lets-a-released-mass-creep-back",
                    test_a_critical_damper_lets_a_released_mass_creep_back);
    g_test_add_func("/transient/a-structure-that-starts-under-its-weight-stays-at-rest",
                    test_a_structure_that_starts_under_its_weight_stays_at_rest);
    g_test_add_func("/transient/a-stiff-structure-moves-with-the-ground",
                    test_a_stiff_structure_moves_with_the_ground);
    g_test_add_func("/transient/an-unstable-step-is-refused-with-its-limit",
                    test_an_unstable_step_is_refused_with_its_limit);
    g_test_add_func("/transient/what-has-no-mass-follows-its-load-at-once",
                    test_what_has_no_mass_follows_its_load_at_once);
    g_test_add_func("/transient/modes-are-reused-while-the-structure-is-unchanged",
                    test_modes_are_reused_while_the_structure_is_unchanged);
    return g_test_run();
}
