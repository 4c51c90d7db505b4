/* Large displacements against closed forms, and against Sze, Liu and Lo, Finite Elem. Anal. Des. 40
 * (2004) 1551. */
#include "results/quantity.h"
#include "support/responses.h"

#define ELASTIC(modulus, ratio)                                                                    \
    "add set P part part=P\nadd material M isotropic youngs_modulus=" #modulus                     \
    " poissons_ratio=" #ratio " density=1\n"
#define ENDS(first, second)                                                                        \
    "add set A sides part=P sides=[\"" first "\"]\nadd set B sides part=P sides=[\"" second        \
    "\"]\nadd support A clamped set=A\nadd analysis N nonlinear-static\n"
#define STRIP                                                                                      \
    "add part P plate length=10 width=1 divisions_1=16 divisions_2=1 element=quad4\n" ELASTIC(     \
        1.2e6, 0) ENDS("x min", "x max") "add section S shell set=P material=M thickness=0.1\n"
#define ROD                                                                                        \
    "add part P line points=[[0,0,0],[10,0,0]] divisions_1=8\n" ELASTIC(1.2e6, 0)                  \
        ENDS("start", "end") "add section S beam set=P material=M profile=rectangle width=1 "      \
                             "height=0.1 axis_1=[0,1,0]\n"
#define TIP ch_vec3(10, 0, 0)

static void test_cantilever_under_shear_is_the_elastica(void)
{
    static const double ELASTICA[][3] = {{0.4, 0.1035, 1.3098},
                                         {1, 0.5643, 3.0172},
                                         {2, 1.6064, 4.9346},
                                         {3, 2.5442, 6.0325},
                                         {4, 3.2894, 6.6996}};
    static const char *const MODELS[] = {
        STRIP,
        STRIP "set part P element=quad8 divisions_1=8",
        STRIP "set part P element=tri6 divisions_1=20",
        ROD,
        ROD "set part P element=line3 divisions_1=6",
        "add part P block length=10 width=1 height=0.1 divisions_1=24 divisions_2=1 "
        "divisions_3=1\n" ELASTIC(1.2e6, 0)
            ENDS("x min", "x max") "add section S solid set=P material=M integration=reduced",
        "add part P plate length=10 width=0.1 divisions_1=24 divisions_2=1 "
        "rotation=[90,0,0]\n" ELASTIC(1.2e6, 0)
            ENDS("x min",
                 "x max") "add section S plane set=P material=M thickness=1 integration=reduced"};
    for (gsize m = 0; m < G_N_ELEMENTS(MODELS); m++) {
        g_autoptr(ChModel) model = build("%s\nadd load L force set=B force=[0,0,4]", MODELS[m]);
        g_autoptr(ChResults) results = solve(model);
        /* Those of a solid's bottom edge are not those of its middle. */
        ChVec3 tip = ch_vec3(10, 0, m >= 5 ? 0.05 : 0);
        assert_no_warning(results);
        for (gsize i = 0; i < G_N_ELEMENTS(ELASTICA); i++) {
            assert_close(-at_load(results, "ux", ELASTICA[i][0] / 4, tip), ELASTICA[i][1], 4e-3);
            assert_close(at_load(results, "uz", ELASTICA[i][0] / 4, tip), ELASTICA[i][2], 2e-3);
        }
        assert_close(creal(value_at(results, "total-reaction-z",
                                    (int)first_result(results)->steps->len - 1, ORIGIN)),
                     -4, 1e-6);
    }
}

static void test_cantilever_rolls_into_a_circle(void)
{
    static const char *const MODELS[] = {STRIP, STRIP "set part P element=quad9 divisions_1=12",
                                         ROD "set part P divisions_1=12"};
    for (gsize m = 0; m < G_N_ELEMENTS(MODELS); m++) {
        g_autoptr(ChModel) model = build(
            "%s\nadd load L force set=B force=[0,0,0] moment=[0,%.17g,0]", MODELS[m], -20 * G_PI);
        g_autoptr(ChResults) results = solve(model);
        int last = (int)first_result(results)->steps->len - 1;
        assert_no_warning(results);
        assert_close(at_load(results, "uz", 0.5, TIP), 20 / G_PI, 2e-3);
        assert_close(at_load(results, "ux", 1, TIP), -10, 1e-3);
        g_assert_cmpfloat_with_epsilon(at_load(results, "uz", 1, TIP), 0, 1e-2);
        assert_close(at_load(results, "ry", 1, TIP), -2 * G_PI, 1e-3);
        assert_close(creal(value_at(results, "von-mises", last, ch_vec3(5, 0, 0))), 20 * G_PI * 600,
                     2e-3);
    }
}

static void test_slit_annular_plate(void)
{
    static const double LIFTS[][3] = {
        {0.025, 1.305, 1.789}, {0.1, 4.277, 5.876},   {0.2, 6.725, 9.160},   {0.4, 9.529, 12.661},
        {0.5, 10.468, 13.768}, {0.6, 11.257, 14.674}, {0.8, 12.642, 16.202}, {1, 13.891, 17.528}};
    g_autoptr(ChModel) model = build(
        "set settings merge_tolerance=null\nadd part P annulus inner_radius=6 radius=10 "
        "angle=359.999 element=quad4 divisions_1=6 divisions_2=60\n" ELASTIC(21e6, 0)
            ENDS("end", "start") "add section S shell set=P material=M thickness=0.03\nadd load L "
                                 "force set=B force=[0,0,3.2]\nset analysis N steps=40");
    g_autoptr(ChResults) results = solve(model);
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(LIFTS); i++) {
        double lift = at_load(results, "uz", LIFTS[i / 2][0], ch_vec3(i % 2 ? 10 : 6, 1e-3, 0));
        assert_close(lift, LIFTS[i / 2][1 + i % 2], 0.015);
    }
}

static ChResults *solve_roof(double thickness)
{
    g_autoptr(ChModel) model = build(
        "add part P cylinder radius=2540 length=254 angle=%.17g element=quad9 divisions_1=5 "
        "divisions_2=5\n" ELASTIC(
            3102.75,
            0.3) "add section S shell set=P material=M thickness=%g\nadd set Crown sides part=P "
                 "sides=[\"start\"]\nadd set Eaves sides part=P sides=[\"end\"]\nadd set Middle "
                 "sides part=P sides=[\"bottom\"]\n"
                 "add set C box from=[2540,0,0] to=[2540,0,0]\nadd support Crown fixed set=Crown "
                 "freedoms=[\"uy\",\"rx\",\"rz\"]\nadd support Middle fixed set=Middle "
                 "freedoms=[\"uz\",\"rx\",\"ry\"]\nadd support Eaves pinned set=Eaves\n"
                 "add load L force set=C force=[-800,0,0]\nadd analysis N nonlinear-static "
                 "control=arc-length watch=C steps=30",
        18 / G_PI, thickness);
    return solve(model);
}

/* Each published point, in their order, must lie within 3 % of the path: of its deflection, and of
 * its load or else of the load that snaps it. */
static void compare_path(const ChResults *results, const double (*published)[2], gsize count,
                         double peak)
{
    const GArray *points =
        g_array_index(((const ChChart *)first_result(results)->charts->pdata[0])->series, ChSeries,
                      0)
            .points;
    guint from = 1;
    assert_no_warning(results);
    guint top = 0;
    while (top + 1 < points->len && g_array_index(points, ChChartPoint, top + 1).y >
                                        g_array_index(points, ChChartPoint, top).y)
        top++;
    gsize published_top = 0;
    while (published[published_top + 1][1] > published[published_top][1])
        published_top++;
    assert_close(g_array_index(points, ChChartPoint, top).y * 3200 / 3000,
                 published[published_top][1], 0.01);
    for (gsize i = 0; i < count; i++) {
        double least = INFINITY;
        for (guint k = from; k < points->len; k++) {
            ChVec3 ends[2];
            for (guint e = 0; e < 2; e++) {
                ChChartPoint point = g_array_index(points, ChChartPoint, k - e);
                ends[e] = ch_vec3(point.x / published[i][0] - 1,
                                  (point.y * 3200 / 3000 - published[i][1]) /
                                      fmax(fabs(published[i][1]), peak),
                                  0);
            }
            ChVec3 chord = ch_vec3_subtract(ends[1], ends[0]);
            double distance = ch_vec3_length(ch_vec3_step(
                ends[0], CLAMP(-ch_vec3_dot(ends[0], chord) / ch_vec3_dot(chord, chord), 0, 1),
                chord));
            from = distance < least ? k : from;
            least = fmin(least, distance);
        }
        g_assert_cmpfloat(least, <, 0.03);
    }
}

static void test_thick_roof_snaps_through(void)
{
    static const double PATH[][2] = {{1.638, 0.1980},  {4.477, 0.4686},  {7.057, 0.6381},
                                     {10.358, 0.7412}, {11.293, 0.7421}, {13.583, 0.6649},
                                     {15.217, 0.5055}, {17.094, 0.2717}, {19.852, 0.1729},
                                     {22.875, 0.2950}, {25.940, 0.5826}, {28.663, 0.9643}};
    g_autoptr(ChResults) results = solve_roof(12.7);
    compare_path(results, PATH, G_N_ELEMENTS(PATH), 0);
}

static void test_thin_roof_snaps_back(void)
{
    static const double PATH[][2] = {{1.846, 0.0517},   {8.257, 0.1583},   {12.892, 0.1953},
                                     {16.145, 0.1323},  {17.008, 0.0083},  {14.451, -0.1142},
                                     {15.778, -0.1288}, {24.824, -0.0006}, {31.720, 0.3559},
                                     {38.450, 1.0313}};
    g_autoptr(ChResults) results = solve_roof(6.35);
    compare_path(results, PATH, G_N_ELEMENTS(PATH), 0.1953);
}

#define TWO_BARS                                                                                   \
    "add part P line points=[[0,0,0],[10,0,1]] divisions_1=1\n" ELASTIC(                           \
        1e6, 0) "add section S truss set=P material=M area=1\n" ENDS("start",                      \
                                                                     "end") "add support B fixed " \
                                                                            "set=B "               \
                                                                            "freedoms=[\"ux\","    \
                                                                            "\"uy\"]\n"

static double find_bar_force(double w)
{
    return 1e6 * (1 / hypot(10, 1 - w) - 1 / hypot(10, 1)) * (1 - w);
}

static void test_shallow_bar_follows_its_closed_form(void)
{
    g_autoptr(ChModel) model = build(
        TWO_BARS "add load L force set=B force=[0,0,-400]\nset analysis N control=arc-length");
    g_autoptr(ChResults) results = solve(model);
    const ChResult *result = first_result(results);
    assert_no_warning(results);
    for (int step = 0; step < (int)result->steps->len; step++) {
        double w = -creal(value_at(results, "uz", step, ch_vec3(10, 0, 1)));
        g_assert_cmpfloat_with_epsilon(400 * ch_result_step(result, step)->value, find_bar_force(w),
                                       1e-4);
        if (fabs(fabs(w - 1) - 0.577) > 0.01)
            g_assert_cmpstr(ch_result_step(result, step)->remark, ==,
                            fabs(w - 1) < 0.577 ? "unstable" : NULL);
    }
    g_assert_cmpfloat(ch_result_step(result, (int)result->steps->len - 1)->value, ==, 1);
}

static void test_prescribed_motion_charts_its_force(void)
{
    g_autoptr(ChModel) model =
        build(TWO_BARS "add load L displacement set=B freedoms=[\"uz\"] displacement=[0,0,-2.5]");
    g_autoptr(ChResults) results = solve(model);
    const GArray *points =
        g_array_index(((const ChChart *)first_result(results)->charts->pdata[0])->series, ChSeries,
                      0)
            .points;
    g_assert_cmpuint(points->len, ==, 21);
    for (guint i = 0; i < points->len; i++)
        g_assert_cmpfloat_with_epsilon(g_array_index(points, ChChartPoint, i).y,
                                       find_bar_force(i / 8.0), 1e-6);
}

static void test_snap_under_load_is_not_passed_in_silence(void)
{
    g_autoptr(ChModel) model = build(TWO_BARS "add load L force set=B force=[0,0,-400]");
    g_autoptr(ChResults) results = solve(model);
    g_assert_nonnull(find_message(results->messages, "arc length can"));
}

static void test_perfect_column_is_called_unstable(void)
{
    g_autoptr(ChModel) model =
        build(ROD "set part P divisions_1=3\nadd load L force set=B force=[%.17g,0,0]",
              -G_PI * G_PI / 4 / 0.775);
    g_autoptr(ChResults) results = solve(model);
    g_assert_nonnull(find_message(results->messages, "unstable path by a load factor of 0.8,"));
}

/* Timoshenko and Gere, table 2-4: at 1.152 times Euler's load the end has turned by 60°. */
static void test_column_beyond_buckling(void)
{
    g_autoptr(ChModel) model =
        build(ROD "add load L force set=B force=[%.17g,0,1e-4]\nset analysis N control=arc-length",
              -1.15172 * G_PI * G_PI / 4);
    g_autoptr(ChResults) results = solve(model);
    assert_no_warning(results);
    assert_close(at_load(results, "uz", 1, TIP), 5.932, 2e-3);
    assert_close(at_load(results, "ry", 1, TIP), -G_PI / 3, 2e-3);
}

/* Pressure on the wider ring needs more hoop force: r = R / (1 − p R / E t). */
static void test_pressure_follows_a_swelling_ring(void)
{
    g_autoptr(ChModel) model = build(
        "add part P cylinder radius=1 length=0.1 angle=90 divisions_1=8 divisions_2=1\n" ELASTIC(
            1000,
            0) "add section S shell set=P material=M thickness=0.01\n"
               "add set A sides part=P sides=[\"start\"]\nadd set B sides part=P "
               "sides=[\"end\"]\nadd support A fixed set=A "
               "freedoms=[\"uy\",\"uz\",\"rx\",\"rz\"]\nadd support B fixed set=B "
               "freedoms=[\"ux\",\"ry\",\"rz\"]\n"
               "add load L pressure set=P pressure=-0.5\nadd analysis N nonlinear-static steps=2");
    g_autoptr(ChResults) follows = solve(model);
    change(&model, "set load L follows=false");
    g_autoptr(ChResults) stays = solve(model);
    assert_close(at_load(follows, "ux", 1, ch_vec3(1, 0, 0)), 0.05 / 0.95, 1e-3);
    assert_close(at_load(stays, "ux", 1, ch_vec3(1, 0, 0)), 0.05, 1e-3);
}

/* Hencky's circular membrane, which starts with no stiffness: w = 0.653 a (p a / E t)^⅓ for ν =
 * 0.3. */
static void test_slack_membrane_bulges(void)
{
    g_autoptr(ChModel) model = build("add part P disc radius=1\n" ELASTIC(
        1e9, 0.3) "add section S membrane set=P material=M thickness=1e-3\nadd set A sides part=P "
                  "sides=[\"outer\"]\nadd support A pinned set=A\n"
                  "add load L pressure set=P pressure=-8\nadd analysis N nonlinear-static steps=2");
    g_autoptr(ChResults) results = solve(model);
    assert_close(at_load(results, "uz", 1, ORIGIN), 0.653 * 0.02, 3e-3);
}

static void test_rigid_body_turns_by_any_angle(void)
{
    g_autoptr(ChModel) model =
        build("add part P block length=1 width=2 height=3 element=hex8 divisions_1=1 divisions_2=1 "
              "divisions_3=2\n" ELASTIC(
                  1e6, 0.3) "add section S solid set=P material=M\n"
                            "add set A sides part=P sides=[\"z min\"]\nadd set O box\nadd support "
                            "R rigid set=A reference=O\nadd load T displacement set=O "
                            "freedoms=[\"ux\",\"uy\",\"uz\",\"rx\",\"ry\",\"rz\"] "
                            "turn=[2,-3,1]\nadd analysis N nonlinear-static steps=8");
    g_autoptr(ChResults) results = solve(model);
    ChVec3 corner = ch_vec3(1, 2, 3);
    ChVec3 expected =
        ch_vec3_subtract(ch_vec3_rotate(corner, ch_vec3_unit(ch_vec3(2, -3, 1)), sqrt(14)), corner);
    assert_no_warning(results);
    for (int i = 0; i < 3; i++)
        assert_close(at_load(results, (const char *[]){"ux", "uy", "uz"}[i], 1, corner),
                     expected.at[i], 1e-9);
    g_assert_cmpfloat(peak_of(results, "von-mises").value, <, 1e-4);
}

/* The cantilever is bent into a half circle, whose modes are then those of a stress-free arc but
 * for the moment in it, which does not stiffen motion in its plane. */
static void test_modes_about_a_bent_shape(void)
{
    g_autoptr(ChModel) bent = build(
        ROD
        "remove analysis N\nset part P divisions_1=24\nadd support F fixed set=P "
        "freedoms=[\"uy\",\"rx\",\"rz\"]\nadd load L force set=B force=[0,0,0] moment=[0,%.17g,0]\n"
        "add case C loads loads=[\"L\"] nonlinear=true\nadd analysis M modal modes=3 preload=C "
        "stresses=true",
        -10 * G_PI);
    g_autoptr(ChModel) arc = build(
        "add part P arc radius=%.17g angle=180 divisions_1=24\n" ELASTIC(
            1.2e6, 0) "add set A sides part=P sides=[\"start\"]\nadd support A clamped set=A\n"
                      "add section S beam set=P material=M profile=rectangle width=1 height=0.1 "
                      "axis_1=[0,0,1]\nadd support F fixed set=P "
                      "freedoms=[\"uz\",\"rx\",\"ry\"]\nadd analysis M modal modes=3 stresses=true",
        10 / G_PI);
    g_autoptr(ChResults) found = solve(bent);
    g_autoptr(ChResults) expected = solve(arc);
    for (int mode = 1; mode <= 3; mode++)
        assert_close(frequency(found, mode), frequency(expected, mode), 3e-3);
    assert_close(creal(value_at(found, "von-mises", 0, ORIGIN)),
                 creal(value_at(expected, "von-mises", 0, ch_vec3(10 / G_PI, 0, 0))), 1e-2);
}

/* A cable of two bars sags until it carries the weight, and then swings sideways as a pendulum. */
static void test_modes_of_a_sagging_cable(void)
{
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[2,0,0]] divisions_1=2\n" ELASTIC(
            1e4,
            0) "set material M density=0\nadd section S truss set=P material=M area=1\nadd set A "
               "sides part=P sides=[\"start\",\"end\"]\nadd support A pinned set=A\n"
               "add set C box from=[1,0,0] to=[1,0,0]\nadd section W mass set=C mass=3\nadd load G "
               "gravity acceleration=[0,0,-10]\nadd case C loads loads=[\"G\"] nonlinear=true\nadd "
               "analysis N nonlinear-static steps=1\nadd analysis M modal modes=1 preload=C");
    g_autoptr(ChResults) results = solve(model);
    double sag = -at_load(results, "uz", 1, ch_vec3(1, 0, 0));
    assert_close(2e4 * (1 - 1 / hypot(1, sag)) * sag, 30, 1e-7);
    assert_close(ch_result_step(results->results->pdata[1], 0)->value, sqrt(10 / sag) / (2 * G_PI),
                 1e-7);
}

static void cancel_at_third(const char *stage, double fraction, gpointer cancellable)
{
    if (g_str_equal(stage, "Following the load") && fraction > 0.12)
        g_cancellable_cancel(cancellable);
}

static void test_cancelled_run_keeps_its_steps(void)
{
    g_autoptr(ChModel) model =
        build(ROD "add load L force set=B force=[0,0,1]\nadd analysis Later modal");
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_autoptr(ChResults) results = ch_run_analyses(
        model, &(ChRunOptions){.progress = {cancellable, cancel_at_third, cancellable}}, messages,
        NULL);
    g_assert_cmpuint(results->results->len, ==, 1);
    g_assert_cmpuint(first_result(results)->steps->len, ==, 4);
    g_assert_nonnull(
        find_message(messages, "ends early, at a load factor of 0.15: it was cancelled"));
}

static void test_what_is_not_held_is_refused(void)
{
    g_autoptr(ChModel) model = build(ROD "remove support A\nadd load L force set=B force=[1,0,0]");
    g_autofree char *error = solve_error(model);
    assert_contains(error, "even the least load finds no balance");
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/large_displacements/cantilever-under-shear-is-the-elastica",
                    test_cantilever_under_shear_is_the_elastica);
    g_test_add_func("/large_displacements/cantilever-rolls-into-a-circle",
                    test_cantilever_rolls_into_a_circle);
    g_test_add_func("/large_displacements/slit-annular-plate", test_slit_annular_plate);
    g_test_add_func("/large_displacements/thick-roof-snaps-through", test_thick_roof_snaps_through);
    g_test_add_func("/large_displacements/thin-roof-snaps-back", test_thin_roof_snaps_back);
    g_test_add_func("/large_displacements/shallow-bar-follows-its-closed-form",
                    test_shallow_bar_follows_its_closed_form);
    g_test_add_func("/large_displacements/prescribed-motion-charts-its-force",
                    test_prescribed_motion_charts_its_force);
    g_test_add_func("/large_displacements/snap-under-load-is-not-passed-in-silence",
                    test_snap_under_load_is_not_passed_in_silence);
    g_test_add_func("/large_displacements/perfect-column-is-called-unstable",
                    test_perfect_column_is_called_unstable);
    g_test_add_func("/large_displacements/column-beyond-buckling", test_column_beyond_buckling);
    g_test_add_func("/large_displacements/pressure-follows-a-swelling-ring",
                    test_pressure_follows_a_swelling_ring);
    g_test_add_func("/large_displacements/slack-membrane-bulges", test_slack_membrane_bulges);
    g_test_add_func("/large_displacements/rigid-body-turns-by-any-angle",
                    test_rigid_body_turns_by_any_angle);
    g_test_add_func("/large_displacements/modes-about-a-bent-shape", test_modes_about_a_bent_shape);
    g_test_add_func("/large_displacements/modes-of-a-sagging-cable", test_modes_of_a_sagging_cable);
    g_test_add_func("/large_displacements/cancelled-run-keeps-its-steps",
                    test_cancelled_run_keeps_its_steps);
    g_test_add_func("/large_displacements/what-is-not-held-is-refused",
                    test_what_is_not_held_is_refused);
    return g_test_run();
}
