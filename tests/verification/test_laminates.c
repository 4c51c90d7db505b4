/* Layered, tapered and offset shells, against the theory of lamination and closed forms. */
#include "support/support.h"

#include "results/quantity.h"

/* Pagano's ply: E₁ = 25 E₂, G₁₂ = G₁₃ = E₂ / 2, G₂₃ = E₂ / 5. */
#define PLY                                                                                        \
    "add material P orthotropic moduli=[250e9,10e9,10e9] poissons_ratios=[0.25,0.25,0.25] "        \
    "shear_moduli=[5e9,5e9,2e9] density=1600 expansions=[0,25e-6,25e-6]\n"

static const double Q11 = 250e9 / (1 - 0.0025);
static const double Q22 = 10e9 / (1 - 0.0025);
static const double Q12 = 2.5e9 / (1 - 0.0025);
static const double Q66 = 5e9;

static ChModel *make_plate(ChShape shape, int divisions, const char *section)
{
    ChModel *model = model_of(brick_mesh(shape, ch_vec3(1, 1, 0), divisions, divisions, 1));
    change(&model, PLY "add section S %s set=All\n", section);
    for (int side = 0; side < 2; side++) {
        hold(&model, AT_X(side), "uy uz rx");
        hold(&model, AT_Y(side), "ux uz ry");
    }
    return model;
}

/* Navier's solutions: Jones, Mechanics of Composite Materials, 5.5.1 and 5.5.3. */
static void test_cross_ply_plates_ring_as_lamination_theory_says(void)
{
    double t = 0.002;
    double d = pow(t, 3) / 12;
    g_autoptr(ChModel) even = make_plate(
        CH_SHAPE_QUAD9, 8, "laminate plies=[[\"P\",0.0005,0],[\"P\",0.0005,90]] symmetric=true");
    g_autoptr(ChResults) results = solve_modes(even, "'modes': 2");
    for (int n = 1; n <= 2; n++)
        assert_close(frequency(results, n),
                     G_PI / 2 *
                         sqrt(d *
                              ((7 * Q11 + Q22) / 8 + 2 * (Q12 + 2 * Q66) * n * n +
                               (Q11 + 7 * Q22) / 8 * pow(n, 4)) /
                              (1600 * t)),
                     1e-3);
    /* Two plies couple stretching with bending, which lowers it by a third. */
    g_autoptr(ChModel) odd =
        make_plate(CH_SHAPE_QUAD16, 3, "laminate plies=[[\"P\",0.001,0],[\"P\",0.001,90]]");
    g_autoptr(ChResults) coupled = solve_modes(odd, "'modes': 1");
    double b = t * t / 8 * (Q11 - Q22);
    double stiffness = d * (Q11 + Q22 + 2 * (Q12 + 2 * Q66)) -
                       2 * b * b / (t * ((Q11 + Q22) / 2 + Q66) - t * (Q12 + Q66));
    assert_close(frequency(coupled, 1), G_PI / 2 * sqrt(stiffness / (1600 * t)), 1e-3);
}

static double ply_figure(const ChResults *results, int row, int column)
{
    const GPtrArray *tables = first_result(results)->tables;
    const ChTable *table = tables->pdata[tables->len - 1];
    g_assert_cmpstr(table->key, ==, "plies");
    return ch_table_get(table, row, 3 + column);
}

static void test_plies_share_a_pull_and_a_cooling(void)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_TRI6, ch_vec3(1, 1, 0), 2, 2, 1));
    change(&model, PLY
           "add section S laminate set=All plies=[[\"P\",0.0005,0],[\"P\",0.0005,90]] "
           "symmetric=true\nadd set End box from=[1,0,0] to=[1,1,0]\n"
           "add load F force set=End force=[1e5,0,0]\nadd load T temperature rise=-100\nadd case F "
           "loads loads=[\"F\"]\nadd case T loads loads=[\"T\"]\nadd analysis A static\n");
    hold(&model, AT_X(0), "ux uz ry");
    hold(&model, AT_Y(0), "uy");
    g_autoptr(ChResults) results = solve(model);
    double a = (Q11 + Q22) / 2;
    double along = 1e5 / 0.002 * a / (a * a - Q12 * Q12);
    double across = -along * Q12 / a;
    assert_close(ply_figure(results, 0, 0), Q11 * along + Q12 * across, 1e-9);
    assert_close(ply_figure(results, 1, 1), Q11 * across + Q12 * along, 1e-8);
    assert_close(ply_figure(results, 2, 2), Q22 * along + Q12 * across, 1e-9);
    assert_close(creal(value_at(results, "ply-tension-1", 0, ch_vec3(0.5, 0.5, 0))),
                 Q11 * along + Q12 * across, 1e-9);
    assert_close(creal(value_at(results, "ply-tension-2", 0, ch_vec3(0.5, 0.5, 0))),
                 Q22 * along + Q12 * across, 1e-9);
    double shrunk = -25e-4 * (Q12 + Q22) / (Q11 + Q22 + 2 * Q12);
    assert_close(creal(value_at(results, "ux", 1, ch_vec3(1, 1, 0))), shrunk, 1e-9);
    assert_close(creal(value_at(results, "ply-compression-1", 1, ch_vec3(1, 1, 0))),
                 -(Q11 * shrunk + Q12 * (shrunk + 25e-4)), 1e-9);
}

/* A sudden load doubles the static stress of one mode. */
static void test_ply_stresses_follow_a_history(void)
{
    g_autoptr(ChModel) model = make_plate(
        CH_SHAPE_QUAD9, 4, "laminate plies=[[\"P\",0.002,0],[\"P\",0.002,90]] symmetric=true");
    change(&model, "add load P pressure set=All pressure=100\n");
    g_autoptr(ChModel) still = ch_model_ref(model);
    change(&still, "add analysis A static\n");
    change(&model, "add function F step\nset load P function=F\nadd analysis A transient modes=1 "
                   "duration=0.02 time_step=0.0001 damping_ratio=0\n");
    g_autoptr(ChResults) steady = solve(still);
    g_autoptr(ChResults) sudden = solve(model);
    for (int i = 0; i < 2; i++) {
        const char *quantity = i ? "ply-compression-1" : "ply-tension-1";
        assert_close(peak_of(sudden, quantity).value, 2 * peak_of(steady, quantity).value, 0.06);
    }
}

#define STRIP                                                                                      \
    "add material Face isotropic youngs_modulus=70e9 poissons_ratio=0 density=2700 "               \
    "expansion=2e-5\n"                                                                             \
    "add material Core isotropic youngs_modulus=40e6 poissons_ratio=0 density=60\nadd set End "    \
    "box from=[1,0,0] to=[1,1,0]\n"

static ChModel *make_strip(ChShape shape, int divisions, const char *rest)
{
    ChModel *model = model_of(brick_mesh(shape, ch_vec3(1, 0.1, 0), divisions, 1, 1));
    change(&model, STRIP "%s", rest);
    hold(&model, AT_X(0), CLAMPED);
    return model;
}

/* Allen, Analysis and Design of Structural Sandwich Panels, 2.3, for thin faces on a weak core. */
static void test_a_sandwich_bends_its_faces_and_shears_its_core(void)
{
    g_autoptr(ChModel) model =
        make_strip(CH_SHAPE_QUAD8, 8,
                   "add section S sandwich set=All material=Face thickness=0.0005 "
                   "core_material=Core core_thickness=0.1\n"
                   "add load F force set=End force=[0,0,100]\nadd analysis A static\n");
    g_autoptr(ChResults) results = solve(model);
    double d = 0.1005;
    double bending = 0.1 * (70e9 * (0.0005 * d * d / 2 + pow(0.0005, 3) / 6) + 40e6 * 1e-3 / 12);
    assert_close(creal(value_at(results, "uz", 0, ch_vec3(1, 0, 0))),
                 100 / (3 * bending) + 100 / (20e6 * 0.1 * d * d / 0.1), 0.002);
    assert_close(creal(value_at(results, "sxx-bottom", 0, ch_vec3(0.5, 0, 0))),
                 70e9 * 50 / bending * 0.0505, 1e-6);
    assert_close(ply_figure(results, 1, 5), 100 / (0.1 * d), 0.01);
}

/* The loss of a mode is that of each ply times its share of the energy. */
static void test_a_lossy_core_damps_its_share(void)
{
    g_autoptr(ChModel) model =
        make_strip(CH_SHAPE_QUAD8, 12,
                   "add section S sandwich set=All material=Face thickness=0.0005 "
                   "core_material=Core core_thickness=0.1\n");
    hold(&model, EVERYWHERE, "ux uy rx rz");
    g_autoptr(ChResults) plain = solve_modes(model, "'modes': 1");
    change(&model, "set material Core youngs_modulus=40.004e6\n");
    g_autoptr(ChResults) stiffer = solve_modes(model, "'modes': 1");
    double share = (pow(frequency(stiffer, 1) / frequency(plain, 1), 2) - 1) / 1e-4;
    change(&model, "set material Core youngs_modulus=40e6 loss_factor=0.01\nadd analysis A "
                   "complex modes=1\n");
    g_autoptr(ChResults) damped = solve(model);
    assert_close(figure_of(damped, "damping_ratios/0"), 0.01 * share / 2, 0.005);
}

/* Timoshenko's bimetal of equal layers and moduli curls by 3 Δα ΔT / 2 t. */
static void test_a_bimetal_curls(void)
{
    g_autoptr(ChModel) model = make_strip(
        CH_SHAPE_QUAD4, 4,
        "add material Inert isotropic youngs_modulus=70e9 poissons_ratio=0 density=1\n"
        "add material Along orthotropic moduli=[70e9,70e9,70e9] poissons_ratios=[0,0,0] "
        "shear_moduli=[35e9,35e9,35e9] density=1 expansions=[2e-5,0,0]\n"
        "add section S laminate set=All plies=[[\"Along\",0.005,0],[\"Inert\",0.005,0]]\nadd load "
        "T temperature rise=10\nadd analysis A static\n");
    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "uz", 0, ch_vec3(1, 0, 0))), 3 * 2e-4 / 0.02 / 2, 1e-8);
}

static void test_bending_and_shear_can_be_given_apart(void)
{
    g_autoptr(ChModel) model = make_strip(
        CH_SHAPE_QUAD16, 2,
        "add section S shell set=All material=Steel thickness=0.001 bending_material=Face "
        "bending_thickness=0.02 shear_material=Core shear_thickness=0.03\n"
        "set material Steel poissons_ratio=0\nadd load F force set=End force=[500,0,100]\nadd "
        "analysis A static\n");
    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "ux", 0, ch_vec3(1, 0, 0))), 500 / (YOUNG * 1e-4), 1e-9);
    assert_close(creal(value_at(results, "uz", 0, ch_vec3(1, 0, 0))),
                 100 / (3 * 70e9 * 0.1 * 8e-6 / 12) + 100 / (20e6 * 0.003 * 5 / 6), 1e-8);
}

static void test_an_offset_wall_bends_under_a_pull_and_rings_as_before(void)
{
    g_autoptr(ChModel) model =
        make_strip(CH_SHAPE_QUAD9, 8, "add section S shell set=All material=Face thickness=0.01\n");
    g_autoptr(ChResults) centred = solve_modes(model, "'modes': 2");
    change(&model, "set section S offset=0.03\n");
    g_autoptr(ChResults) offset = solve_modes(model, "'modes': 2");
    assert_frequencies(offset, 1, (const double[]){frequency(centred, 1), frequency(centred, 2)}, 2,
                       1e-6);
    change(&model, "add load F force set=End force=[100,0,0]\nadd analysis A static\n");
    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "uz", 0, ch_vec3(1, 0, 0))), 3 / (2 * 70e9 * 1e-7 / 12),
                 1e-7);
    assert_close(creal(value_at(results, "sxx-bottom", 0, ch_vec3(0.5, 0, 0))), 1e5 + 3 * 6 / 1e-5,
                 1e-7);
}

/* With t = t₀ (1 − x / 2), a moment at the tip turns it by 3 M / E I₀. */
static void test_thickness_by_node_tapers_a_strip(void)
{
    g_autoptr(ChModel) model = make_strip(
        CH_SHAPE_QUAD12, 6,
        "add load F force set=End force=[0,0,0] moment=[0,1,0]\nadd analysis A static\n");
    g_autoptr(GString) rows = g_string_new(NULL);
    for (int node = 0; node < model->mesh->node_count; node++)
        g_string_append_printf(rows, "%s[%d,%.17g]", node ? "," : "", model->mesh->node_ids[node],
                               0.01 * (1 - model->mesh->points[node].x / 2));
    change(&model,
           "add section S shell set=All material=Face thickness=0.02 node_thicknesses=[%s]\n",
           rows->str);
    g_autoptr(ChResults) results = solve(model);
    assert_close(creal(value_at(results, "ry", 0, ch_vec3(1, 0, 0))), 3 / (70e9 * 1e-7 / 12), 1e-5);
    assert_close(creal(value_at(results, "sxx", 0, ch_vec3(0.5, 0, 0))),
                 6 / (0.1 * 0.0075 * 0.0075), 1e-3);
    change(&model, "set section S node_thicknesses=[[999,0.01]]\n");
    g_autofree char *error = solve_error(model);
    assert_contains(error, "lists node 999, which does not exist");
}

/* A quarter of a ring on flat elements, whose directors are the true radii. */
static void test_directors_by_node_bend_flat_elements_into_a_ring(void)
{
    g_autoptr(ChModel) model =
        build(ADD_STEEL "set material Steel poissons_ratio=0\nadd part P patch "
                        "coordinates=cylindrical points=[[1,0,0],[1,90,0],[1,90,0.1],[1,0,0.1]] "
                        "element=quad4 divisions_1=24 divisions_2=1\nadd set All part part=P\n");
    g_autoptr(GString) rows = g_string_new(NULL);
    for (int node = 0; node < model->mesh->node_count; node++)
        g_string_append_printf(rows, "%s[%d,%.17g,%.17g,0]", node ? "," : "",
                               model->mesh->node_ids[node], -2 * model->mesh->points[node].x,
                               -2 * model->mesh->points[node].y);
    change(&model, "add section S shell set=All material=Steel thickness=0.01 directors=[%s]\n",
           rows->str);
    hold(&model, AT_X(0), "ux uz rx ry rz");
    hold(&model, AT_Y(0), "uy uz rx ry rz");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
    assert_close(2 * G_PI * frequency(results, 1), sqrt(YOUNG * 1e-4 / 12 / DENSITY * 36 / 5),
                 0.005);
    change(&model, "set section S directors=[[1,0,0,1]]\nadd analysis A modal\n");
    g_autofree char *error = solve_error(model);
    assert_contains(error, "more than 60° from its normal");
}

static void test_plies_follow_their_materials_and_units(void)
{
    g_autoptr(ChModel) model = make_plate(
        CH_SHAPE_QUAD8, 4, "laminate plies=[[\"P\",0.001,0],[\"Steel\",0.002,0],[\"P\",0.001,45]]");
    change(&model, "set settings units=si\n");
    g_autoptr(ChResults) before = solve_modes(model, "'modes': 1");
    change(&model, "rename material P Carbon\nset settings units=mm-tonne\n");
    g_autoptr(ChResults) after = solve_modes(model, "'modes': 1");
    assert_close(frequency(after, 1), frequency(before, 1), 1e-8);
    change(&model, "remove material Carbon\nadd analysis A modal\n");
    g_autofree char *error = solve_error(model);
    assert_contains(error, "lacks one of its materials");
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/laminates/cross-ply-plates-ring-as-lamination-theory-says",
                    test_cross_ply_plates_ring_as_lamination_theory_says);
    g_test_add_func("/laminates/plies-share-a-pull-and-a-cooling",
                    test_plies_share_a_pull_and_a_cooling);
    g_test_add_func("/laminates/a-sandwich-bends-its-faces-and-shears-its-core",
                    test_a_sandwich_bends_its_faces_and_shears_its_core);
    g_test_add_func("/laminates/a-lossy-core-damps-its-share", test_a_lossy_core_damps_its_share);
    g_test_add_func("/laminates/a-bimetal-curls", test_a_bimetal_curls);
    g_test_add_func("/laminates/bending-and-shear-can-be-given-apart",
                    test_bending_and_shear_can_be_given_apart);
    g_test_add_func("/laminates/an-offset-wall-bends-under-a-pull-and-rings-as-before",
                    test_an_offset_wall_bends_under_a_pull_and_rings_as_before);
    g_test_add_func("/laminates/thickness-by-node-tapers-a-strip",
                    test_thickness_by_node_tapers_a_strip);
    g_test_add_func("/laminates/directors-by-node-bend-flat-elements-into-a-ring",
                    test_directors_by_node_bend_flat_elements_into_a_ring);
    g_test_add_func("/laminates/plies-follow-their-materials-and-units",
                    test_plies_follow_their_materials_and_units);
    g_test_add_func("/laminates/ply-stresses-follow-a-history", test_ply_stresses_follow_a_history);
    return g_test_run();
}
