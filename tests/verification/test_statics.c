/* Statics of beams and frames: every kind of load, cases, reactions and diagrams, by closed forms.
 */
#include "support/support.h"

/* A beam of 0.1 by 0.2 from x = 0 to 4, whose axis 2 is z. */
#define BEAM(divisions)                                                                            \
    "add part P line points=[[0,0,0],[4,0,0]] divisions_1=" #divisions                             \
    "\nadd set P part part=P\n" ADD_STEEL                                                          \
    "set material Steel expansion=1e-5\nadd section S beam set=P material=Steel "                  \
    "profile=rectangle width=0.1 height=0.2 shear=false\n"                                         \
    "add set A sides part=P sides=[\"start\"]\nadd set B sides part=P sides=[\"end\"]\nadd "       \
    "analysis A static\n"
#define CANTILEVER(divisions) BEAM(divisions) "add support A clamped set=A\n"
#define SIMPLE(divisions)                                                                          \
    BEAM(divisions)                                                                                \
    "add support A fixed set=A freedoms=[\"ux\",\"uy\",\"uz\",\"rx\"]\nadd support B fixed set=B " \
    "freedoms=[\"uy\",\"uz\"]\n"

static const double EA = YOUNG * 0.02;
static const double EI = YOUNG * 0.1 * 0.008 / 12;
static const ChVec3 START = {.at = {0, 0, 0}};
static const ChVec3 END = {.at = {4, 0, 0}};

static double at(const ChResults *results, const char *quantity, ChVec3 point)
{
    return creal(value_at(results, quantity, 0, point));
}

static ChResults *solve_balanced(const ChModel *model)
{
    ChResults *results = solve(model);
    g_assert_cmpfloat(figure_of(results, "cases/0/imbalance"), <, 1e-7);
    assert_no_warning(results);
    return results;
}

/* Sample problem 4.1.2 of the STARS manual. */
static void test_the_space_frame_of_stars(void)
{
    g_autoptr(ChModel) model =
        build("add part P mesh mesh={\"nodes\":[],\"elements\":[]}\nedit part P "
              "nodes=[[1,120,0,0],[2,120,0,120],[3,0,0,120],[4,0,-120,120],[5,0,120,120]] "
              "elements=[[1,\"line2\",1,2],[2,\"line2\",2,3],[3,\"line2\",3,4],[4,\"line2\",3,5]]"
              "\nadd set P part part=P\n"
              "add material M isotropic youngs_modulus=30.24e6 poissons_ratio=0.2273\n"
              "add section S beam set=P material=M profile=general area=25.13 torsion=125.7 "
              "inertia_1=62.83 inertia_2=62.83 shear=false\n"
              "add set Feet nodes ids=[1,4,5]\nadd support Feet clamped set=Feet\nadd set N2 nodes "
              "ids=[2]\nadd set N3 nodes ids=[3]\n"
              "add load L2 force set=N2 force=[0,4000,0] moment=[100000,0,0]\nadd load L3 force "
              "set=N3 force=[-4000,0,-2000] moment=[-50000,0,0]\nadd analysis A static");
    g_autoptr(ChResults) results = solve(model);
    static const double EXPECTED[2][3] = {{-0.12529, 0.347953, 1.9603e-5},
                                          {-0.125397, 1.0333e-4, -0.080495}};
    for (int i = 0; i < 6; i++)
        assert_close(at(results, CH_QUANTITIES[1 + i % 3].key, ch_vec3(i < 3 ? 120 : 0, 0, 120)),
                     EXPECTED[i / 3][i % 3], 2e-4);
    assert_close(at(results, "axial", ch_vec3(120, 0, 0)), 124.146, 2e-4);
    assert_close(at(results, "torque", ch_vec3(120, 0, 0)), 41734.1, 2e-4);
    g_assert_nonnull(find_message(results->messages, "gives no outer fibres"));
}

static void test_one_element_has_the_exact_diagrams_of_a_spread_load(void)
{
    static const char *const LOADS[] = {"line set=P force=[0,0,-1600]",
                                        "line set=P force=[0,0,-1600] axes=section",
                                        "gravity acceleration=[0,0,-10]"};
    for (int i = 0; i < 6; i++) {
        g_autoptr(ChModel) model =
            build(SIMPLE(1) "add load L %s\nset part P element=line%d", LOADS[i % 3], 2 + i / 3);
        g_autoptr(ChResults) results = solve_balanced(model);
        assert_close(peak_of(results, "moment-1").value, -1600 * 16 / 8.0, 1e-7);
        assert_close(at(results, "shear-2", START), -3200, 1e-7);
        assert_close(at(results, "shear-2", END), 3200, 1e-7);
        assert_close(at(results, "reaction-z", END), 3200, 1e-7);
        assert_close(at(results, "ry", START), 1600 * 64 / (24 * EI), 1e-4);
        assert_close(peak_of(results, "von-mises").value, 3200 / (0.1 * 0.04 / 6), 1e-7);
    }
}

static void test_partial_triangular_and_point_loads(void)
{
    g_autoptr(ChModel) model =
        build(CANTILEVER(3) "add load L line set=P force=[0,0,0] varies=true start=[1,0,0] "
                            "end=[3,0,0] end_force=[0,0,-600]");
    g_autoptr(ChResults) triangle = solve_balanced(model);
    assert_close(at(triangle, "reaction-z", START), 600, 1e-9);
    assert_close(at(triangle, "moment-1", START), 600 * (1 + 4 / 3.0), 1e-9);
    /* ∫ 300 (x − 1) x² (12 − x) / 6 dx from 1 to 3 */
    assert_close(at(triangle, "uz", END), -50 * (13 * 20 - 48.4 - 104) / EI, 1e-9);
    change(&model, "remove load L\nadd load L beam-force set=P point=[1,0,0] force=[0,0,-900]");
    g_autoptr(ChResults) point = solve_balanced(model);
    assert_close(at(point, "uz", END), -900 * 11 / (6 * EI), 1e-9);
    assert_close(at(point, "moment-1", START), 900, 1e-9);
    g_assert_cmpfloat_with_epsilon(at(point, "shear-2", ch_vec3(4 / 3.0, 0, 0)), 0, 1e-6);
}

static void test_a_spinning_bar_stretches(void)
{
    g_autoptr(ChModel) model =
        build(CANTILEVER(4) "add load L centrifugal speed=%.15g axis=[0,0,1]", 300 / G_PI);
    g_autoptr(ChResults) results = solve_balanced(model);
    assert_close(at(results, "ux", END), DENSITY * 100 * 64 / (3 * YOUNG), 1e-9);
    assert_close(at(results, "axial", START), 160 * 100 * 16 / 2.0, 1e-9);
    assert_close(at(results, "axial", ch_vec3(2, 0, 0)), 160 * 100 * 12 / 2.0, 1e-9);
}

static void test_heat_bends_a_free_beam_and_stresses_a_held_one(void)
{
    g_autoptr(ChModel) model =
        build(CANTILEVER(2) "add load L temperature rise=30 along_1=50 along_2=100");
    g_autoptr(ChResults) loose = solve_balanced(model);
    assert_close(at(loose, "ux", END), 1e-5 * 30 * 4, 1e-9);
    assert_close(at(loose, "uy", END), -1e-5 * 50 * 8, 1e-9);
    assert_close(at(loose, "uz", END), -1e-5 * 100 * 8, 1e-9);
    g_assert_cmpfloat(peak_of(loose, "von-mises").value, <, 1e-3);
    g_assert_cmpfloat(figure_of(loose, "cases/0/strain_energy"), <, 1e-8);
    change(&model, "add support B clamped set=B");
    g_autoptr(ChResults) held = solve_balanced(model);
    assert_close(at(held, "axial", END), -EA * 3e-4, 1e-9);
    assert_close(at(held, "moment-1", END), -EI * 1e-3, 1e-9);
    assert_close(at(held, "principal-3", END), -YOUNG * 1e-5 * (30 + 2.5 + 10), 1e-9);
}

static void test_a_support_settles(void)
{
    g_autoptr(ChModel) model =
        build(CANTILEVER(4) "add support B pinned set=B\nadd load L displacement set=B "
                            "freedoms=[\"uz\"] displacement=[0,0,-0.01]");
    g_autoptr(ChResults) results = solve_balanced(model);
    assert_close(at(results, "uz", END), -0.01, 1e-12);
    assert_close(at(results, "reaction-z", END), -3 * EI * 0.01 / 64, 1e-9);
    assert_close(figure_of(results, "cases/0/strain_energy"), 3 * EI * 1e-4 / 128, 1e-9);
}

static void test_a_skew_roller_carries_and_guides(void)
{
    g_autoptr(ChModel) model =
        build(SIMPLE(2) "set support B frame=turned rotation=[0,30,0]\nadd load L beam-force set=P "
                        "point=[2,0,0] force=[0,0,-1000]");
    g_autoptr(ChResults) loaded = solve_balanced(model);
    assert_close(at(loaded, "reaction-x", END), 500 * tan(G_PI / 6), 1e-9);
    assert_close(at(loaded, "ux", END), 500 * tan(G_PI / 6) * 4 / EA, 1e-9);
    change(
        &model,
        "remove load L\nadd load L displacement set=B freedoms=[\"ux\"] displacement=[0.001,0,0]");
    g_autoptr(ChResults) pulled = solve_balanced(model);
    assert_close(at(pulled, "ux", END), 0.001, 1e-12);
    assert_close(at(pulled, "uz", END), -0.001 * tan(G_PI / 6), 1e-9);
}

static void test_a_spring_to_the_ground_has_a_reaction(void)
{
    g_autoptr(ChModel) model =
        build(CANTILEVER(1) "add support B elastic set=B stiffness=[0,0,%.15g]\nadd load L force "
                            "set=B force=[0,0,-100]",
              3 * EI / 64);
    g_autoptr(ChResults) results = solve_balanced(model);
    assert_close(at(results, "reaction-z", END), 50, 1e-9);
    assert_close(at(results, "reaction-z", START), 50, 1e-9);
}

static void test_cases_combine_and_follow_a_rename(void)
{
    g_autoptr(ChModel) model = build(CANTILEVER(
        2) "add load Down force set=B force=[0,0,-100]\nadd load Pull force set=B "
           "force=[1000,0,0]\n"
           "add case Dead loads loads=[\"Down\"]\nadd case Wind loads loads=[\"Pull\"]\nadd case "
           "Both combination factors={\"Dead\":1.35,\"Wind\":-1.5}\n"
           "add case Twice combination factors={\"Both\":2,\"Wind\":3}\nrename case Dead Weight");
    g_autoptr(ChResults) results = solve_balanced(model);
    g_assert_cmpint(count_modes(results), ==, 4);
    assert_close(creal(value_at(results, "uz", 2, END)), -135 * 64 / (3 * EI), 1e-9);
    assert_close(creal(value_at(results, "ux", 2, END)), -1500 * 4 / EA, 1e-9);
    assert_close(figure_of(results, "cases/3/applied/2"), -270, 1e-12);
    g_assert_cmpfloat(figure_of(results, "cases/3/applied/0"), ==, 0);
}

static void test_each_section_has_its_own_outer_fibres(void)
{
    g_autoptr(ChModel) model =
        build(CANTILEVER(1) "set section S profile=round diameter=0.1\nadd load L force set=B "
                            "force=[0,30,40] moment=[100,0,0]");
    g_autoptr(ChResults) round = solve_balanced(model);
    double modulus = G_PI * 0.001 / 32;
    assert_close(at(round, "fibre-stress", START), 200 / modulus, 1e-9);
    assert_close(at(round, "von-mises", START), sqrt(200 * 200 + 3 * 50 * 50) / modulus, 1e-9);
    /* Timoshenko and Goodier give 0.246 a b² for sides of 2 to 1. */
    change(&model, "set section S profile=rectangle\nset load L force=[0,0,0]");
    g_autoptr(ChResults) twisted = solve_balanced(model);
    assert_close(at(twisted, "principal-1", START), 100 / (0.246 * 0.002), 1e-3);
    /* A tee of two plates 0.1 by 0.02 has its centroid 0.08 above its foot. */
    change(&model, "set section S profile=tee width=0.1 height=0.12 web=0.02 flange=0.02\nset load "
                   "L moment=[0,100,0]");
    g_autoptr(ChResults) tee = solve_balanced(model);
    double inertia = 0.002 * (0.01 + 0.0004) / 12 + 2 * 0.002 * 0.03 * 0.03;
    assert_close(at(tee, "principal-1", START), 100 * 0.04 / inertia, 1e-9);
    assert_close(at(tee, "principal-3", START), -100 * 0.08 / inertia, 1e-9);
}

static void keep_preview(const ChResult *result, gpointer data)
{
    *(ChResult **)data = ch_result_ref(result);
}

/* It must name a node and this freedom, and show a motion that strains nothing. */
static void assert_free_motion(const ChModel *model, const char *freedom, ChVec3 moving)
{
    g_autoptr(ChResult) shown = NULL;
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_assert_null(ch_run_analyses(
        model, &(ChRunOptions){.progress.data = &shown, .preview = keep_preview}, messages, NULL));
    assert_contains(ch_messages_get_fault(messages)->text, freedom);
    g_assert_cmpuint(ch_messages_get_fault(messages)->nodes->len, ==, 1);
    g_autoptr(ChValues) values = ch_values_of_step(CH_QUANTITIES, shown, 0);
    g_assert_cmpfloat(creal(values->at[node_near(model->mesh, moving)]), >, 0);
}

#define TRIANGLE                                                                                   \
    "add part P line points=[[0,0,0],[1,1,0],[2,0,0]] divisions_1=2\nadd set P part "              \
    "part=P\n" ADD_STEEL "add section S truss set=P material=Steel area=1e-4\nadd set Feet sides " \
    "part=P sides=[\"start\",\"end\"]\nadd support Feet pinned set=Feet\n"                         \
    "add set Top nodes-at points=[[1,1,0]]\nadd load L force set=Top force=[0,-1000,0]\nadd "      \
    "analysis A static\n"

static void test_what_can_move_freely_is_named_and_shown(void)
{
    g_autoptr(ChModel) beam = build(BEAM(200) "add load L force set=B force=[0,0,-1]");
    assert_free_motion(beam, "against no stiffness", END);
    g_autoptr(ChModel) portal =
        build(TRIANGLE "set part P points=[[0,0,0],[0,3,0],[4,3,0],[4,0,0]] divisions_1=3\nset set "
                       "Top points=[[0,3,0]]");
    assert_free_motion(portal, "can move in ux", ch_vec3(4, 3, 0));
    g_autoptr(ChModel) truss = build(TRIANGLE);
    g_autoptr(ChResults) in_plane = solve_balanced(truss);
    assert_close(at(in_plane, "axial", START), -1000 / sqrt(2), 1e-9);
    change(&truss, "set load L force=[0,-1000,1]");
    assert_free_motion(truss, "can move in uz", ch_vec3(1, 1, 0));
}

static void test_a_long_slender_beam_is_no_mechanism(void)
{
    g_autoptr(ChModel) model = build(CANTILEVER(1000) "add load L force set=B force=[0,0,-100]");
    g_autoptr(ChResults) results = solve(model);
    assert_close(at(results, "uz", END), -100 * 64 / (3 * EI), 1e-3);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/statics/the-space-frame-of-stars", test_the_space_frame_of_stars);
    g_test_add_func("/statics/one-element-has-the-exact-diagrams-of-a-spread-load",
                    test_one_element_has_the_exact_diagrams_of_a_spread_load);
    g_test_add_func("/statics/partial-triangular-and-point-loads",
                    test_partial_triangular_and_point_loads);
    g_test_add_func("/statics/a-spinning-bar-stretches", test_a_spinning_bar_stretches);
    g_test_add_func("/statics/heat-bends-a-free-beam-and-stresses-a-held-one",
                    test_heat_bends_a_free_beam_and_stresses_a_held_one);
    g_test_add_func("/statics/a-support-settles", test_a_support_settles);
    g_test_add_func("/statics/a-skew-roller-carries-and-guides",
                    test_a_skew_roller_carries_and_guides);
    g_test_add_func("/statics/a-spring-to-the-ground-has-a-reaction",
                    test_a_spring_to_the_ground_has_a_reaction);
    g_test_add_func("/statics/cases-combine-and-follow-a-rename",
                    test_cases_combine_and_follow_a_rename);
    g_test_add_func("/statics/each-section-has-its-own-outer-fibres",
                    test_each_section_has_its_own_outer_fibres);
    g_test_add_func("/statics/what-can-move-freely-is-named-and-shown",
                    test_what_can_move_freely_is_named_and_shown);
    g_test_add_func("/statics/a-long-slender-beam-is-no-mechanism",
                    test_a_long_slender_beam_is_no_mechanism);
    return g_test_run();
}
