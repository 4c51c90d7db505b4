/* Supports, loads, point masses and open sections, against statics and closed forms. */
#include "analysis/check.h"
#include "analysis/load.h"
#include "elements/profile.h"
#include "model/set.h"
#include "support/support.h"

#define BLOCK                                                                                      \
    "add part P block length=2 width=0.5 height=0.25 divisions_1=4 divisions_2=2 divisions_3=1\n"  \
    "add set P part part=P\n" ADD_STEEL "add section S solid set=P material=Steel\n"               \
    "add set Root sides part=P sides=[\"x min\"]\nadd set Tip sides part=P sides=[\"x max\"]\n"    \
    "add set Top sides part=P sides=[\"z max\"]\n"

static void assert_resultant(const ChModel *model, const char *load, ChVec3 force, ChVec3 moment)
{
    g_autoptr(ChMessages) findings = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_check_model(model, findings);
    g_autofree ChWrench *nodal =
        ch_load_dup_nodal(ch_model_find(model, CH_LOADS, load), structure, NULL);
    ChWrench total = ch_load_resultant(nodal, model->mesh);
    g_assert_cmpfloat(ch_vec3_distance(total.force, force), <, 1e-6);
    g_assert_cmpfloat(ch_vec3_distance(total.moment, moment), <, 1e-6);
}

static void test_new_divisions_keep_supports_and_total_loads(void)
{
    static const char *const ELEMENTS[] = {"hex20", "hex8", "tet10", "wedge15"};
    g_autoptr(ChModel) model =
        build(BLOCK "add support Clamp clamped set=Root\n"
                    "add load F force set=Tip force=[0,0,-100] moment=[7,0,0]\n"
                    "add load P pressure set=Top pressure=1000\n"
                    "add load G gravity acceleration=[0,0,-10]");
    for (int trial = 0; trial < 8; trial++) {
        int times = 1 + trial % 2;
        change(&model, "set part P element=%s divisions_1=%d divisions_2=%d divisions_3=%d",
               ELEMENTS[trial / 2], 4 * times, 2 * times, times);
        g_autoptr(ChMembers) held =
            ch_item_dup_members(model, ch_model_item(model, CH_SUPPORTS, 0));
        g_autofree guint8 *mask = ch_indices_dup_mask(held->nodes, model->mesh->node_count);
        for (int node = 0; node < model->mesh->node_count; node++)
            g_assert_cmpint(mask[node], ==, model->mesh->points[node].x == 0);
        assert_resultant(model, "F", ch_vec3(0, 0, -100), ch_vec3(-25 + 7, 200, 0));
        assert_resultant(model, "P", ch_vec3(0, 0, -1000), ch_vec3(-250, 1000, 0));
        assert_resultant(model, "G", ch_vec3(0, 0, -20000), ch_vec3(-5000, 20000, 0));
    }
}

static void test_pressure_on_a_curved_shell_acts_on_its_projection(void)
{
    g_autoptr(ChModel) model =
        build("add part P cylinder radius=1 length=2 angle=180\nadd set P part part=P\n" ADD_STEEL
              "add section S shell set=P material=Steel\nadd load L pressure set=P pressure=10");
    assert_resultant(model, "L", ch_vec3(0, -40, 0), ch_vec3(40, 0, 0));
}

static void test_a_stiff_block_bounces_on_its_elastic_support(void)
{
    g_autoptr(ChModel) model =
        build(BLOCK "add support Pad elastic set=Top stiffness=[0,0,2e4]\n"
                    "add support Guide fixed set=P freedoms=[\"ux\",\"uy\"]");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
    assert_close(frequency(results, 1), sqrt(2e4 / 2000) / (2 * G_PI), 1e-5);
}

#define BAR                                                                                        \
    "add part P line points=[[0,0,0],[2,0,0]] divisions_1=20\nadd set P part part=P\n" ADD_STEEL   \
    "add section S beam set=P material=Steel profile=round diameter=0.02 shear=false "             \
    "rotary_inertia=false\nadd set Root sides part=P sides=[\"start\"]\n"                          \
    "add set Tip sides part=P sides=[\"end\"]\nadd support Clamp clamped set=Root\n"

static const double BAR_HERTZ = 0.005 * 5000 / 4 / (2 * G_PI); /* √(EI / ρA) / 2πL² */

/* The roots for a cantilever are 1.8751, for a propped one 3.9266, and with its own mass again on
 * its tip 1.2479. */
static void test_a_turned_roller_and_a_tip_mass_give_the_beam_roots(void)
{
    g_autoptr(ChModel) model =
        build(BAR "set part P rotation=[0,0,30]\nadd support Prop fixed set=Tip "
                  "freedoms=[\"uy\"] frame=turned rotation=[0,0,30]");
    g_autoptr(ChResults) propped = solve_modes(model, "'modes': 2");
    assert_frequencies(propped, 1, (double[]){3.51602 * BAR_HERTZ, 15.4182 * BAR_HERTZ}, 2, 1e-4);
    change(&model, "set support Prop frame=cylindrical");
    g_autoptr(ChResults) tangential = solve_modes(model, "'modes': 2");
    assert_close(frequency(tangential, 2), frequency(propped, 2), 1e-7);
    change(&model, "remove support Prop\nadd section M mass set=Tip mass=%.9f",
           DENSITY * G_PI * 2e-4);
    g_autoptr(ChResults) loaded = solve_modes(model, "'modes': 2");
    assert_close(frequency(loaded, 1), 1.24792 * 1.24792 * BAR_HERTZ, 1e-4);
}

static void test_a_skew_plane_of_symmetry_halves_a_plate(void)
{
    g_autoptr(ChModel) model =
        build("add part P plate length=1 width=1 divisions_1=8 divisions_2=8\nadd set P part "
              "part=P\n" ADD_STEEL "add section S shell set=P material=Steel thickness=0.01\n"
              "add set Root sides part=P sides=[\"x min\"]\nadd support Clamp clamped set=Root");
    g_autoptr(ChResults) whole = solve_modes(model, "'modes': 3");
    change(&model, "set part P width=0.5 divisions_2=4 rotation=[0,0,45]\n"
                   "add set Cut sides part=P sides=[\"y min\"]\n"
                   "add support Mirror symmetric set=Cut normal=[-1,1,0]");
    g_autoptr(ChResults) half = solve_modes(model, "'modes': 2");
    assert_frequencies(half, 1, (double[]){frequency(whole, 1), frequency(whole, 3)}, 2, 1e-6);
}

static void test_thin_open_sections_have_their_textbook_properties(void)
{
    const double t = 1e-4;
    ChProfile profile = {CH_PROFILE_I, .width = 1, .height = 2, .web = t, .flange = t};
    ChProfileProperties i = ch_profile_properties(&profile, 0.3);
    assert_close(i.inertia_1, (2 + 8.0 / 12) * t, 1e-3);
    assert_close(i.inertia_2, t / 6, 1e-3);
    assert_close(i.torsion, 4 * t * t * t / 3, 1e-3);

    profile.shape = CH_PROFILE_CHANNEL; /* 3b² / (6b + h) behind the web */
    assert_close(ch_profile_properties(&profile, 0.3).shear_centre[0], -(0.25 + 0.375), 1e-3);
    profile.shape = CH_PROFILE_TEE; /* where the walls meet */
    assert_close(ch_profile_properties(&profile, 0.3).shear_centre[1], 2.0 / 3, 1e-3);

    profile = (ChProfile){CH_PROFILE_ANGLE, .width = 1, .height = 1, .web = t, .flange = t};
    ChProfileProperties angle = ch_profile_properties(&profile, 0.3);
    assert_close(fmax(angle.inertia_1, angle.inertia_2), t / 3, 1e-3);
    assert_close(fmin(angle.inertia_1, angle.inertia_2), t / 12, 1e-3);
    assert_close(fabs(angle.principal_angle), G_PI / 4, 1e-6);
    assert_close(hypot(angle.shear_centre[0], angle.shear_centre[1]), G_SQRT2 / 4, 1e-3);
}

/* Without warping, a simply supported beam bends and twists in one sine wave, so that
 * (ωb² − ω²)(ωt² − ω²) = ω⁴ e² / r², with r the radius of gyration about the shear centre. */
static void test_a_channel_couples_bending_with_twist(void)
{
    g_autoptr(ChModel) model =
        build(BAR "set section S profile=channel width=0.05 height=0.1 web=0.005 flange=0.005\n"
                  "set part P divisions_1=80\nremove support Clamp\n"
                  "add set Ends sides part=P sides=[\"start\",\"end\"]\n"
                  "add support Forks fixed set=Ends freedoms=[\"uz\",\"rx\"]\n"
                  "add support Guide fixed set=P freedoms=[\"ux\",\"uy\",\"rz\"]");
    ChProfileProperties p =
        ch_profile_properties(&(ChProfile){CH_PROFILE_CHANNEL, .width = 0.05, .height = 0.1,
                                           .web = 0.005, .flange = 0.005},
                              POISSON);
    double e2 = p.shear_centre[0] * p.shear_centre[0];
    double r2 = (p.inertia_1 + p.inertia_2) / p.area + e2;
    double bending = pow(G_PI / 2, 4) * YOUNG * p.inertia_1 / (DENSITY * p.area);
    double twist = pow(G_PI / 2, 2) * YOUNG / 2.6 * p.torsion / (DENSITY * p.area * r2);
    double a = 1 - e2 / r2;
    double lowest =
        (bending + twist - sqrt(pow(bending + twist, 2) - 4 * a * bending * twist)) / (2 * a);
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
    assert_close(frequency(results, 1), sqrt(lowest) / (2 * G_PI), 5e-4);
}

static void test_a_change_of_units_changes_no_frequency(void)
{
    g_autoptr(ChModel) model =
        build("set settings units=si merge_tolerance=1e-6\n" BAR
              "add part Q line coordinates=cylindrical points=[[2,0,0],[2,40,0.3]]\n"
              "add set Q part part=Q\nadd section T beam set=Q material=Steel profile=box\n"
              "add section M mass set=Tip mass=3 inertia=[0.1,0.1,0.1]\n"
              "add set Spot nodes-at points=[[1,0,0]]\n"
              "add support Pad elastic set=Spot stiffness=[0,1e4,2e4] rotary_stiffness=[50,0,0]");
    g_autoptr(ChResults) si = solve_modes(model, "'modes': 6");
    static const char *const SYSTEMS[] = {"mm-tonne", "inch-pound"};
    for (gsize i = 0; i < G_N_ELEMENTS(SYSTEMS); i++) {
        change(&model, "set settings units=%s", SYSTEMS[i]);
        g_autoptr(ChResults) other = solve_modes(model, "'modes': 6");
        for (int mode = 1; mode <= 6; mode++)
            assert_close(frequency(other, mode), frequency(si, mode), 1e-6);
    }
    assert_close(model->mesh->points[20].x, 2 / 0.0254, 1e-9);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/attachments/new-divisions-keep-supports-and-total-loads",
                    test_new_divisions_keep_supports_and_total_loads);
    g_test_add_func("/attachments/pressure-on-a-curved-shell-acts-on-its-projection",
                    test_pressure_on_a_curved_shell_acts_on_its_projection);
    g_test_add_func("/attachments/a-stiff-block-bounces-on-its-elastic-support",
                    test_a_stiff_block_bounces_on_its_elastic_support);
    g_test_add_func("/attachments/a-turned-roller-and-a-tip-mass-give-the-beam-roots",
                    test_a_turned_roller_and_a_tip_mass_give_the_beam_roots);
    g_test_add_func("/attachments/a-skew-plane-of-symmetry-halves-a-plate",
                    test_a_skew_plane_of_symmetry_halves_a_plate);
    g_test_add_func("/attachments/thin-open-sections-have-their-textbook-properties",
                    test_thin_open_sections_have_their_textbook_properties);
    g_test_add_func("/attachments/a-channel-couples-bending-with-twist",
                    test_a_channel_couples_bending_with_twist);
    g_test_add_func("/attachments/a-change-of-units-changes-no-frequency",
                    test_a_change_of_units_changes_no_frequency);
    return g_test_run();
}
