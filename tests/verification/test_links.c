/* Rigid bodies, load spreaders and equations, in statics and in modes. */
#include "support/support.h"

#define POINT(name, place)                                                                         \
    "add part " name " mesh mesh={\"nodes\":[[9000," place "]],\"elements\":[]}\nadd set " name    \
    " nodes-at points=[[" place "]]\n"

#define ROD                                                                                        \
    "add part P line points=[[0,0,0],[10,0,0]] divisions_1=20\nadd set P part part=P\n" ADD_STEEL  \
    "add section S beam set=P material=Steel profile=round diameter=0.5 shear=false "              \
    "rotary_inertia=false\nadd set Root plane normal=[1,0,0]\nadd support Root clamped set=Root\n"

#define BLOCK                                                                                      \
    "add part P block length=2 width=0.2 height=0.1 element=hex20 divisions_1=8 divisions_2=2 "    \
    "divisions_3=1\nadd set P part part=P\n" ADD_STEEL                                             \
    "set material Steel poissons_ratio=0\nadd section S solid set=P material=Steel\nadd set Root " \
    "plane normal=[1,0,0]\nadd set Tip plane point=[2,0,0] normal=[1,0,0]\n"

static double at(const ChResults *results, const char *quantity, ChVec3 point)
{
    return creal(value_at(results, quantity, 0, point));
}

/* NAFEMS FV4, with its arms as a rigid body. */
static void test_off_centre_masses_on_rigid_arms(void)
{
    g_autoptr(ChModel) model = build(ROD POINT("Heavy", "10,2,0") POINT(
        "Light", "10,-2,0") "add section Heavy mass set=Heavy mass=10000\nadd section Light mass "
                            "set=Light mass=1000\n"
                            "add set Tip plane point=[10,0,0] normal=[1,0,0]\nadd support Arms "
                            "rigid set=Tip\nadd analysis A modal modes=6");
    g_autoptr(ChResults) results = solve(model);
    assert_frequencies(results, 1, (double[]){1.7233, 1.7268, 7.413, 9.975, 18.182, 26.986}, 6,
                       3e-4);
    change(&model, "remove analysis A\nadd analysis A complex modes=6 alpha=1e-6");
    g_autoptr(ChResults) damped = solve(model);
    assert_close(frequency(damped, 3), 7.413, 3e-4);
}

static void test_a_link_passes_an_offset_force_to_a_face(void)
{
    static const char *const KINDS[] = {"rigid", "spreader"};
    double ei = YOUNG * 0.2 * 0.001 / 12;
    for (int i = 0; i < 2; i++) {
        g_autoptr(ChModel) model = build(
            BLOCK POINT(
                "Hub",
                "2.5,0.1,0.35") "add support Root clamped set=Root\nadd support Link %s set=Tip "
                                "reference=Hub\n"
                                "add load L force set=Hub force=[1000,0,0]\nadd analysis A static",
            KINDS[i]);
        g_autoptr(ChResults) results = solve(model);
        assert_close(at(results, "ry", ch_vec3(2.5, 0.1, 0.35)), 300 * 2 / ei, 1e-6);
        assert_close(at(results, "uz", ch_vec3(2.5, 0.1, 0.35)), -300 * (2 + 1) / ei, 1e-6);
        assert_close(at(results, "sxx", ch_vec3(2, 0, 0.1)), 1000 / 0.02 + 300 * 6 / 0.002, 1e-6);
        g_assert_cmpfloat(figure_of(results, "cases/0/imbalance"), <, 1e-9);
    }
}

static void test_a_spreader_lets_its_face_contract_and_a_rigid_body_does_not(void)
{
    g_autoptr(ChModel) model = build(BLOCK POINT(
        "Hub",
        "2.5,0.1,0.05") "set material Steel poissons_ratio=0.3\nadd support Root clamped set=Root\n"
                        "add support Soft spreader set=Tip reference=Hub\nadd support Hard rigid "
                        "set=Tip reference=Hub\nadd load L force set=Hub force=[1000,0,0]\nadd "
                        "analysis A static ignored_supports=[\"Hard\"]");
    g_autoptr(ChResults) soft = solve(model);
    assert_close(at(soft, "uy", ch_vec3(2, 0, 0)), 0.3 * 5e4 / YOUNG * 0.1, 1e-3);
    change(&model, "set analysis A ignored_supports=[]");
    g_autoptr(ChResults) hard = solve(model);
    g_assert_cmpfloat_with_epsilon(at(hard, "uy", ch_vec3(2, 0, 0)), 0, 1e-13);
}

static void test_a_support_on_a_reference_takes_the_whole_reaction_and_can_turn(void)
{
    g_autoptr(ChModel) model = build(BLOCK POINT(
        "Hub", "-1,0.1,0.05") "add support Link rigid set=Root reference=Hub\nadd support Hub "
                              "clamped set=Hub\n"
                              "add load G gravity acceleration=[0,0,-10]\nadd analysis A static");
    g_autoptr(ChResults) weighed = solve(model);
    assert_close(at(weighed, "reaction-z", ch_vec3(-1, 0, 0)), 3200, 1e-8);
    assert_close(at(weighed, "reaction-moment-y", ch_vec3(-1, 0, 0)), -6400, 1e-8);
    change(&model,
           "remove load G\nadd load D displacement set=Hub freedoms=[\"rz\"] turn=[0,0,0.001]");
    g_autoptr(ChResults) turned = solve(model);
    assert_close(at(turned, "uy", ch_vec3(2, 0, 0)), 0.003, 1e-7);
    g_assert_cmpfloat(peak_of(turned, "von-mises").value, <, 10);
    assert_no_warning(turned);
    change(&model, "add support Also pinned set=Root");
    g_autofree char *message = solve_error(model);
    assert_contains(message, "would break the link");
}

static void test_two_nodes_of_one_element_tied_together_keep_its_mass(void)
{
    g_autoptr(ChModel) model = build(
        "add part P line points=[[0,0,0],[2,0,0]] divisions_1=1\nadd set P part part=P\n" ADD_STEEL
        "add section S truss set=P material=Steel area=0.01\nadd support Tie coupled set=P\nadd "
        "support Springs elastic set=P stiffness=[1600,6400,14400]\nadd analysis A modal modes=3");
    g_autoptr(ChResults) results = solve(model);
    for (int mode = 1; mode <= 3; mode++)
        assert_close(2 * G_PI * frequency(results, mode), mode * sqrt(1600 / 160.0), 1e-9);
    assert_close(figure_of(results, "effective_masses/0/0"), 160, 1e-9);
}

static void test_equations_chain_repeat_and_lever(void)
{
    g_autoptr(ChModel) model = build(
        "add part P mesh mesh={\"nodes\":[[1,0,0,0],[2,0,1,0],[3,0,2,0]],\"elements\":[]}\nedit "
        "part P elements=[[1,\"point\",1],[2,\"point\",2],[3,\"point\",3]]\n"
        "add set P part part=P\nadd section S spring set=P direction=ux stiffness=100\nadd set N3 "
        "nodes ids=[3]\nadd load L force set=N3 force=[41,0,0]\n"
        "add support A equation terms=[[3,1,1],[2,1,-3]]\nadd support B equation "
        "terms=[[2,1,1],[1,1,-2]]\nadd support C equation terms=[[3,1,0.1],[1,1,-0.6]]\nadd "
        "analysis A static");
    g_autoptr(ChResults) results = solve(model);
    assert_close(at(results, "ux", ch_vec3(0, 0, 0)), 41 * 6 / (100.0 * (1 + 4 + 36)), 1e-12);
    g_assert_cmpfloat(figure_of(results, "cases/0/imbalance"), <, 1e-12);
    change(&model, "set support C terms=[[3,5,1]]");
    g_autofree char *message = solve_error(model);
    assert_contains(message, "node 3 has no freedom ry");
}

static void test_a_rigid_link_between_pins_acts_as_a_rod(void)
{
    g_autoptr(ChModel) model =
        build("add part P mesh mesh={\"nodes\":[[1,0,0,0],[2,3,4,0]],\"elements\":[]}\nadd set "
              "Both nodes ids=[1,2]\nadd set N1 nodes ids=[1]\n"
              "edit part P elements=[[1,\"point\",1],[2,\"point\",2]]\nadd set P part part=P\nadd "
              "section M mass set=P mass=1\nadd support Springs elastic set=Both "
              "stiffness=[200,200,200]\n"
              "add support Link rigid set=Both\nadd load L force set=N1 force=[3,4,0]\nadd "
              "analysis A static");
    g_autoptr(ChResults) results = solve(model);
    assert_close(at(results, "uy", ch_vec3(3, 4, 0)), 4 / 200.0, 1e-12);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/links/nafems-fv4-masses-on-rigid-arms", test_off_centre_masses_on_rigid_arms);
    g_test_add_func("/links/a-link-passes-an-offset-force-to-a-face",
                    test_a_link_passes_an_offset_force_to_a_face);
    g_test_add_func("/links/a-spreader-lets-its-face-contract-and-a-rigid-body-does-not",
                    test_a_spreader_lets_its_face_contract_and_a_rigid_body_does_not);
    g_test_add_func("/links/a-support-on-a-reference-takes-the-whole-reaction-and-can-turn",
                    test_a_support_on_a_reference_takes_the_whole_reaction_and_can_turn);
    g_test_add_func("/links/two-nodes-of-one-element-tied-together-keep-its-mass",
                    test_two_nodes_of_one_element_tied_together_keep_its_mass);
    g_test_add_func("/links/equations-chain-repeat-and-lever",
                    test_equations_chain_repeat_and_lever);
    g_test_add_func("/links/a-rigid-link-between-pins-acts-as-a-rod",
                    test_a_rigid_link_between_pins_acts_as_a_rod);
    return g_test_run();
}
