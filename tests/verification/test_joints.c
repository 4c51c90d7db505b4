/* Releases, offsets, pipes, springs and matrices of the user's own, against closed forms. */
#include "support/support.h"

#define BAR                                                                                        \
    "add section S beam set=All material=Steel profile=general area=0.01 inertia_1=2e-5 "          \
    "inertia_2=1e-5 torsion=1e-5 shear=false rotary_inertia=false"
#define TIP                                                                                        \
    "add set Tip box from=[2,0,0] to=[2,0,0]\nadd set Root box from=[0,0,0] to=[0,0,0]\nadd "      \
    "support Root clamped set=Root\n"

static const double BENDING = YOUNG * 2e-5;

static ChModel *make_beam(int divisions, const char *options)
{
    ChModel *model = model_of(brick_mesh(CH_SHAPE_LINE2, ch_vec3(2, 0, 0), divisions, 1, 1));
    change(&model, TIP BAR " %s\n", options);
    return model;
}

static double at_x(const ChResults *results, const char *quantity, double x)
{
    return creal(value_at(results, quantity, 0, ch_vec3(x, 0, 0)));
}

static void test_a_release_makes_a_propped_cantilever(void)
{
    for (int divisions = 1; divisions <= 8; divisions *= 8) {
        g_autoptr(ChModel) model =
            make_beam(divisions, "jointed=true joints=Tip end_released=[\"m1\"]");
        hold(&model, AT_X(2), CLAMPED);
        g_autoptr(ChModel) loaded = ch_model_ref(model);
        change(&loaded, "add load Q line set=All force=[0,0,-1000]\nadd analysis A static\n");
        g_autoptr(ChResults) results = solve(loaded);
        assert_close(at_x(results, "reaction-z", 2), 750, 1e-9);
        assert_close(fabs(at_x(results, "moment-1", 0)), 500, 1e-9);
        g_assert_cmpfloat(fabs(at_x(results, "moment-1", 2)), <, 1e-7);
        if (divisions == 1)
            continue;
        hold(&model, EVERYWHERE, "ux uy rx rz");
        g_autoptr(ChResults) modes = solve_modes(model, "'modes': 1");
        assert_close(2 * G_PI * frequency(modes, 1), 15.4182 / 4 * sqrt(BENDING / 80), 2e-4);
    }
}

static void test_a_pinned_column_buckles_at_eulers_load(void)
{
    g_autoptr(ChModel) model =
        make_beam(12, "jointed=true joints=Root start_released=[\"m1\",\"m2\"]");
    change(&model, "add load F force set=Tip force=[-1000,0,0]\nadd analysis A buckling modes=1\n");
    hold(&model, AT_X(2), "uy uz");
    g_autoptr(ChResults) results = solve(model);
    assert_close(frequency(results, 1), G_PI * G_PI * YOUNG * 1e-5 / 4 / 1000, 1e-4);
}

static void test_flexible_ends_add_their_give(void)
{
    g_autoptr(ChModel) model = make_beam(
        3, "jointed=true joints=Root start_springs=[1e8,0,2e7] start_rotary_springs=[0,5e6,0]");
    change(&model, "add load F force set=Tip force=[500,0,1000]\nadd analysis A static\n");
    g_autoptr(ChResults) results = solve(model);
    assert_close(at_x(results, "uz", 2), 1000 * (8 / (3 * BENDING) + 1 / 2e7 + 4 / 5e6), 1e-9);
    assert_close(at_x(results, "ux", 2), 500 * (2 / (YOUNG * 0.01) + 1e-8), 1e-9);
}

static void test_an_axial_release_lets_a_beam_swell(void)
{
    g_autoptr(ChModel) model = make_beam(1, "jointed=true end_springs=[1e9,0,0]");
    hold(&model, AT_X(2), CLAMPED);
    change(&model, "set material Steel expansion=1e-5\nadd load T temperature rise=100\nadd "
                   "analysis A static\n");
    g_autoptr(ChResults) results = solve(model);
    assert_close(at_x(results, "axial", 0), -1e6, 1e-9);
    assert_close(figure_of(results, "cases/0/strain_energy"), 1000, 1e-9);
    change(&model,
           "set section S end_springs=[0,0,0] start_released=[\"n\"] end_released=[\"n\"]\n");
    g_autofree char *error = solve_error(model);
    assert_contains(error, "so many releases");
}

static void test_offsets_are_rigid_arms(void)
{
    g_autoptr(ChModel) model =
        make_beam(1, "jointed=true start_offset=[0.5,0,0] shift_2=0.1 fibre_1=0.05");
    change(&model, "add load F force set=Tip force=[2000,0,30]\nadd analysis A static\n");
    g_autoptr(ChResults) results = solve(model);
    assert_close(at_x(results, "uz", 2),
                 30 * pow(1.5, 3) / (3 * BENDING) + 200 * 2.25 / (2 * BENDING), 1e-9);
    assert_close(fabs(at_x(results, "moment-1", 0)), 245, 1e-9);
    assert_close(fabs(at_x(results, "moment-1", 2)), 200, 1e-9);
    assert_no_warning(results);
}

/* With a rigid half on top, a column buckles where u tan u = 1. */
static void test_a_rigid_arm_tips_over(void)
{
    g_autoptr(ChModel) model = build(
        ADD_STEEL "add part P line points=[[0,0,0],[1,0,0]]\nadd part Top line "
                  "points=[[1,0,0],[2,0,0]] divisions_1=1\nset settings merge_tolerance=1e-6\n"
                  "add set All box from=[0,0,0] to=[2,0,0]\n" TIP BAR
                  " jointed=true joints=Tip end_offset=[-0.999,0,0]\nadd load F force set=Tip "
                  "force=[-1000,0,0]\nadd analysis A buckling modes=1\n");
    g_autoptr(ChResults) results = solve(model);
    assert_close(frequency(results, 1), pow(0.8603336, 2) * YOUNG * 1e-5 / 1000, 2e-3);
}

static void test_a_product_of_inertia_bends_a_beam_sideways(void)
{
    g_autoptr(ChModel) model = make_beam(2, "product=0.6e-5");
    change(&model, "add load F force set=Tip force=[0,0,1000]\nadd analysis A static\n");
    g_autoptr(ChResults) results = solve(model);
    double reach = 1000 * 8 / (3 * YOUNG * (2e-10 - 0.36e-10));
    assert_close(at_x(results, "uz", 2), reach * 1e-5, 1e-9);
    assert_close(at_x(results, "uy", 2), -reach * 0.6e-5, 1e-9);
}

/* A moment turns a quarter bend by k M π R / 2 E I, and out of its plane twists it too. */
static void test_a_pipe_bend_has_its_flexibility_factor(void)
{
    double inertia = G_PI / 64 * (pow(0.21, 4) - pow(0.19, 4));
    for (int i = 0; i < 4; i++) {
        double pressure = i % 2 * 2e7;
        double k =
            1.65 / (0.01 * 0.3 / 0.01) / (1 + 6 * pressure / YOUNG * pow(10, 7.0 / 3) * cbrt(3));
        g_autoptr(ChModel) model = build(
            ADD_STEEL
            "add part P arc radius=0.3 angle=90 element=line%d divisions_1=4\nadd set All part "
            "part=P\nadd set End sides part=P sides=[\"end\"]\n"
            "add section S pipe set=All material=Steel diameter=0.21 wall=0.01 pressure=%g\nadd "
            "load M force set=End force=[0,0,0] moment=[100,0,1000]\nadd analysis A static\n",
            3 + i / 2, pressure);
        hold(&model, AT_Y(0), CLAMPED);
        g_autoptr(ChResults) results = solve(model);
        assert_close(creal(value_at(results, "rz", 0, ch_vec3(0, 0.3, 0))),
                     k * 1000 * G_PI * 0.15 / (YOUNG * inertia), 1e-3);
        assert_close(creal(value_at(results, "rx", 0, ch_vec3(0, 0.3, 0))),
                     (k + 1 + POISSON) * 100 * G_PI * 0.075 / (YOUNG * inertia), 1e-3);
        assert_close(creal(value_at(results, "fibre-stress", 0, ch_vec3(0, 0.3, 0))),
                     1000 * 0.105 / inertia, 1e-3);
    }
}

static void test_contents_weigh_a_pipe_down(void)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_LINE3, ch_vec3(2, 0, 0), 2, 1, 1));
    change(&model,
           TIP "add section S pipe set=All material=Steel diameter=0.21 wall=0.01 contents=1000 "
               "added_mass=5\nadd load G gravity acceleration=[0,0,-10]\nadd analysis A static\n");
    g_autoptr(ChResults) results = solve(model);
    assert_close(at_x(results, "reaction-z", 0),
                 20 * (DENSITY * G_PI * 0.002 + 1000 * G_PI * 0.095 * 0.095 + 5), 1e-9);
}

#define NODES                                                                                      \
    "add part P mesh\nedit part P nodes=[[1,0,0,0],[2,1,0,0]]\nadd set One nodes ids=[1]\nadd "    \
    "set Two nodes ids=[2]\n"

static void test_a_skew_spring_and_dashpot_tie_a_mass_to_the_ground(void)
{
    g_autoptr(ChModel) model =
        build(NODES "add section M mass set=One mass=2\nadd section S spring set=One "
                    "direction=along vector=[3,4,0] stiffness=5000 damping=20\n"
                    "add support H fixed set=One freedoms=[\"ux\",\"uz\"]\nadd analysis A "
                    "complex modes=1\n");
    g_autoptr(ChResults) results = solve(model);
    double ratio = 0.64 * 20 / (2 * 2 * 40);
    assert_close(figure_of(results, "damping_ratios/0"), ratio, 1e-8);
    assert_close(2 * G_PI * frequency(results, 1), 40 * sqrt(1 - ratio * ratio), 1e-8);
}

static void test_a_rotary_dashpot_acts_between_nodes(void)
{
    g_autoptr(ChModel) model = build(
        NODES "edit part P elements=[[1,\"line2\",1,2]]\nadd set All part part=P\nadd section M "
              "mass set=Two mass=0 inertia=[2,2,2]\n"
              "add section S spring set=All direction=about vector=[0,1,1] rotary_stiffness=6400 "
              "rotary_damping=16\nadd support A clamped set=One\n"
              "add support H fixed set=Two freedoms=[\"ux\",\"uy\",\"uz\",\"rx\",\"ry\"]\nadd "
              "analysis A complex modes=1\n");
    g_autoptr(ChResults) results = solve(model);
    assert_close(figure_of(results, "damping_ratios/0"), 8.0 / (2 * 2 * 40), 1e-8);
}

static void test_an_offset_mass_is_its_matrix(void)
{
    g_autoptr(ChModel) model = make_beam(4, "");
    g_autoptr(ChModel) other = ch_model_ref(model);
    g_autoptr(ChModel) armed = ch_model_ref(model);
    change(&model, "add section M mass set=Tip mass=50 inertia=[1,2,3] offset=[0,0.4,0]\n");
    change(&other, "add section M mass-matrix set=Tip translation=[[50,0,0],[0,50,0],[0,0,50]] "
                   "coupling=[[0,0,-20],[0,0,0],[20,0,0]] rotation=[[9,0,0],[0,2,0],[0,0,11]]\n");
    change(&armed, "add part Arm mesh\nedit part Arm nodes=[[100,2,0.4,0]]\nadd set Far nodes "
                   "ids=[100]\nadd section M mass set=Far mass=50 inertia=[1,2,3]\nadd support R "
                   "rigid set=Far reference=Tip\n");
    g_autoptr(ChResults) expected = solve_modes(armed, "'modes': 6");
    for (int i = 0; i < 2; i++) {
        g_autoptr(ChResults) results = solve_modes(i ? other : model, "'modes': 6");
        for (int mode = 1; mode <= 6; mode++)
            assert_close(frequency(results, mode), frequency(expected, mode), 1e-9);
    }
    change(&other, "add load C centrifugal\nadd analysis A static\n");
    g_autofree char *error = solve_error(other);
    assert_contains(error, "cannot spin");
}

/* The matrices of one Euler beam of unit length, stiffness and mass, whose cantilever has 3.533 and
 * 34.81. */
static void test_a_user_element_is_its_matrices(void)
{
    g_autoptr(ChModel) model = build(
        "set settings units=si\n" NODES "add support A clamped set=One\n"
        "add section U user "
        "stiffness=[[1,2,1,2,5040],[1,2,1,6,2520],[1,2,2,2,-5040],[1,2,2,6,2520],[1,6,1,6,1680],[1,"
        "6,2,2,-2520],[1,6,2,6,840],[2,2,2,2,5040],[2,2,2,6,-2520],[2,6,2,2,-2520],[2,6,2,6,1680]] "
        "mass=[[2,2,2,2,156],[2,2,2,6,-22],[2,6,2,6,4]]\n");
    for (int converted = 0; converted < 2; converted++) {
        g_autoptr(ChResults) results = solve_modes(model, "'modes': 2");
        assert_close(2 * G_PI * frequency(results, 1), 3.533, 1e-4);
        assert_close(2 * G_PI * frequency(results, 2), 34.81, 1e-4);
        change(&model, "set settings units=mm-tonne\n");
    }
    change(&model, "add load F force set=Two force=[0,1.26,0]\nadd analysis A static\n");
    g_autoptr(ChResults) results = solve(model);
    assert_close(at_x(results, "uy", 1000), 1, 1e-9);
    assert_close(at_x(results, "reaction-moment-z", 0), -1260, 1e-9);
    assert_no_warning(results);
    g_autofree char *error =
        build_error("add section U user stiffness=[[1,1,2,1,5],[2,1,1,1,6]]\n");
    assert_contains(error, "given twice");
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/joints/a-release-makes-a-propped-cantilever",
                    test_a_release_makes_a_propped_cantilever);
    g_test_add_func("/joints/a-pinned-column-buckles-at-eulers-load",
                    test_a_pinned_column_buckles_at_eulers_load);
    g_test_add_func("/joints/flexible-ends-add-their-give", test_flexible_ends_add_their_give);
    g_test_add_func("/joints/an-axial-release-lets-a-beam-swell",
                    test_an_axial_release_lets_a_beam_swell);
    g_test_add_func("/joints/offsets-are-rigid-arms", test_offsets_are_rigid_arms);
    g_test_add_func("/joints/a-rigid-arm-tips-over", test_a_rigid_arm_tips_over);
    g_test_add_func("/joints/a-product-of-inertia-bends-a-beam-sideways",
                    test_a_product_of_inertia_bends_a_beam_sideways);
    g_test_add_func("/joints/a-pipe-bend-has-its-flexibility-factor",
                    test_a_pipe_bend_has_its_flexibility_factor);
    g_test_add_func("/joints/contents-weigh-a-pipe-down", test_contents_weigh_a_pipe_down);
    g_test_add_func("/joints/a-skew-spring-and-dashpot-tie-a-mass-to-the-ground",
                    test_a_skew_spring_and_dashpot_tie_a_mass_to_the_ground);
    g_test_add_func("/joints/a-rotary-dashpot-acts-between-nodes",
                    test_a_rotary_dashpot_acts_between_nodes);
    g_test_add_func("/joints/an-offset-mass-is-its-matrix", test_an_offset_mass_is_its_matrix);
    g_test_add_func("/joints/a-user-element-is-its-matrices", test_a_user_element_is_its_matrices);
    return g_test_run();
}
