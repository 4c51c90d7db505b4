/* The stresses of solids and shells, under pressure and heat. */
#include "support/support.h"

static const ChShape SOLIDS[] = {CH_SHAPE_TET4,    CH_SHAPE_TET10, CH_SHAPE_WEDGE6,
                                 CH_SHAPE_WEDGE15, CH_SHAPE_HEX8,  CH_SHAPE_HEX20};
static const ChShape SHELLS[] = {CH_SHAPE_TRI3, CH_SHAPE_TRI6, CH_SHAPE_QUAD4, CH_SHAPE_QUAD8,
                                 CH_SHAPE_QUAD9};

static double at(const ChResults *results, const char *quantity, ChVec3 point)
{
    return creal(value_at(results, quantity, 0, point));
}

static void assert_everywhere(const ChResults *results, const char *quantity, double expected,
                              double tolerance)
{
    g_autoptr(ChValues) values =
        ch_values_of_step(ch_quantity_find(quantity), first_result(results), 0);
    g_assert_cmpint(values->count, >, 0);
    for (int i = 0; i < values->count; i++)
        g_assert_cmpfloat_with_epsilon(creal(values->at[i]), expected, tolerance);
}

/* The layers are thinner towards the faces. */
static ChVec3 map_ellipses(ChVec3 p, gconstpointer data)
{
    return ch_vec3((2 + 1.25 * p.x) * cos(G_PI / 2 * p.y),
                   (1 + 1.75 * p.x) * (p.y < 1 ? sin(G_PI / 2 * p.y) : 1),
                   0.6 * p.z - 0.07 * sin(2 * G_PI * p.z));
}

static ChModel *new_ellipses(ChShape shape, int layers)
{
    ChModel *model = model_of(ch_lattice_build(&(ChLattice){shape,
                                                            {20, 24, layers},
                                                            .map = map_ellipses,
                                                            .grading = {12, 8},
                                                            .sides = {{NULL, "outer"}}},
                                               NULL));
    change(&model,
           "set material Steel youngs_modulus=210e9\nadd set Outer sides part=%s "
           "sides=[\"outer\"]\nadd analysis A static",
           ch_model_item(model, CH_PARTS, 0)->name);
    hold(&model, ch_vec3(-1e-9, -1e9, -1e9), ch_vec3(1e-9, 1e9, 1e9), "ux");
    hold(&model, AT_Y(0), "uy");
    return model;
}

static void test_nafems_le10_thick_plate(void)
{
    g_autoptr(ChModel) model = new_ellipses(CH_SHAPE_HEX20, 8);
    add_section(&model, "solid", "'integration': 'full'");
    change(&model, "add support Outer fixed set=Outer freedoms=[\"ux\",\"uy\"]\nadd set Top plane "
                   "point=[0,0,0.6] normal=[0,0,1]\nadd load P pressure set=Top pressure=1e6");
    g_autoptr(GArray) outer = ch_set_dup_nodes(model, ch_model_find(model, CH_SETS, "Outer"), NULL);
    g_autoptr(GString) ids = g_string_new(NULL);
    for (guint i = 0; i < outer->len; i++)
        if (fabs(model->mesh->points[g_array_index(outer, int, i)].z - 0.3) < 1e-9)
            g_string_append_printf(ids, "%s%d", ids->len ? "," : "",
                                   model->mesh->node_ids[g_array_index(outer, int, i)]);
    change(&model,
           "add set Middle nodes ids=[%s]\nadd support Middle fixed set=Middle freedoms=[\"uz\"]",
           ids->str);
    g_autoptr(ChResults) results = solve(model);
    g_test_message("%g", at(results, "syy", ch_vec3(2, 0, 0.6)));
    assert_close(at(results, "syy", ch_vec3(2, 0, 0.6)), -5.38e6, 0.01);
    assert_close(figure_of(results, "cases/0/reaction/2"), 1e6 * G_PI / 4 * (3.25 * 2.75 - 2),
                 1e-5);
}

static void test_nafems_le1_membrane(void)
{
    g_autoptr(ChModel) model = new_ellipses(CH_SHAPE_QUAD8, 0);
    add_section(&model, "shell", "'thickness': 0.1");
    hold(&model, EVERYWHERE, "uz rx ry");
    change(&model, "add load P edge-pressure set=Outer pressure=-10e6");
    g_autoptr(ChResults) results = solve(model);
    assert_close(at(results, "syy", ch_vec3(2, 0, 0)), 92.7e6, 0.005);
    assert_close(at(results, "n22", ch_vec3(2, 0, 0)), 9.27e6, 0.005);
}

static ChVec3 map_distorted(ChVec3 p, gconstpointer data)
{
    double inside = 16 * p.x * (1 - p.x) * p.y * (1 - p.y);
    return ch_vec3(2 * p.x + 0.03 * inside, p.y - 0.02 * inside, 0.5 * p.z);
}

static void test_every_solid_has_uniform_stress_under_pressure_and_heat(void)
{
    for (gsize i = 0; i < 2 * G_N_ELEMENTS(SOLIDS); i++) {
        g_autoptr(ChModel) model = model_of(brick_mesh(SOLIDS[i / 2], ch_vec3(2, 1, 0.5), 3, 2, 2));
        add_section(&model, "solid", "'integration': '%s'", i % 2 ? "reduced" : "full");
        hold(&model, AT_X(0), "ux");
        hold(&model, AT_X(2), "ux");
        hold(&model, AT_Y(0), "uy");
        hold(&model, AT_Z(0), "uz");
        change(&model, "set material Steel expansion=1e-5\nadd load T temperature rise=10\nadd set "
                       "Top plane point=[0,0,0.5] normal=[0,0,1]\nadd load P pressure set=Top "
                       "pressure=5e6\nadd analysis A static");
        g_autoptr(ChResults) results = solve(model);
        double sxx = -YOUNG * 1e-4 - POISSON * 5e6;
        assert_everywhere(results, "sxx", sxx, 1);
        assert_everywhere(results, "principal-1", 0, 1);
        assert_everywhere(results, "principal-2", -5e6, 1);
        assert_everywhere(results, "von-mises", sqrt(sxx * sxx + 25e12 + 5e6 * sxx), 1);
        assert_close(figure_of(results, "cases/0/strain_energy"),
                     (sxx * sxx + 25e12 + 2 * POISSON * 5e6 * sxx) / (2 * YOUNG), 1e-8);
    }
}

static void test_a_gradient_curls_every_shell_or_stresses_its_faces(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(SHELLS); i++) {
        g_autoptr(ChModel) model =
            model_of(ch_lattice_build(&(ChLattice){SHELLS[i], {6, 4}, .map = map_distorted}, NULL));
        add_section(&model, "shell", "'thickness': 0.02");
        hold(&model, ch_vec3(0, 0, 0), ch_vec3(0, 0, 0), CLAMPED);
        change(&model, "set material Steel expansion=1e-5\nadd load T temperature rise=20 "
                       "through_shell=1000\nadd analysis A static");
        g_autoptr(ChResults) loose = solve(model);
        assert_close(at(loose, "uz", ch_vec3(2, 1, 0)), -0.01 * 5 / 2, 1e-3);
        assert_close(at(loose, "ux", ch_vec3(2, 1, 0)), 4e-4, 1e-3);
        double biaxial = YOUNG * 1e-5 / (1 - POISSON);
        assert_everywhere(loose, "von-mises", 0, 0.02 * biaxial * 30);
        hold(&model, EVERYWHERE, CLAMPED);
        g_autoptr(ChResults) held = solve(model);
        assert_everywhere(held, "sxx", -30 * biaxial, 1e-3 * biaxial * 30);
        assert_everywhere(held, "syy-bottom", -10 * biaxial, 1e-3 * biaxial * 30);
        assert_everywhere(held, "m11", -biaxial * 1000 * 8e-6 / 12,
                          1e-3 * biaxial * 1000 * 8e-6 / 12);
    }
}

/* Timoshenko and Woinowsky-Krieger, table 8. */
static void test_a_simply_supported_plate_has_its_moments_and_shear(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(SHELLS); i++) {
        int n = ch_shape_can_curve(SHELLS[i]) ? 16 : 32;
        g_autoptr(ChModel) model = model_of(brick_mesh(SHELLS[i], ch_vec3(1, 1, 0), n, n, 0));
        add_section(&model, "shell", "'thickness': 0.01");
        for (int side = 0; side < 2; side++) {
            hold(&model, AT_X(side), "ux uy uz rx");
            hold(&model, AT_Y(side), "ux uy uz ry");
        }
        change(&model, "add load P pressure set=All pressure=1000\nadd analysis A static");
        g_autoptr(ChResults) results = solve(model);
        assert_close(at(results, "m11", ch_vec3(0.5, 0.5, 0)), -47.9, 0.01);
        assert_close(at(results, "syy-bottom", ch_vec3(0.5, 0.5, 0)), 6 * 47.9e4, 0.01);
        if (SHELLS[i] == CH_SHAPE_QUAD9)
            assert_close(at(results, "q1", ch_vec3(0, 0.5, 0)), -338, 0.01);
    }
}

static void test_a_tank_has_its_hoop_force_and_swells_freely(void)
{
    g_autoptr(ChModel) model = build(
        "add part P cylinder radius=2 length=6 element=quad8 divisions_1=24 divisions_2=12\nadd "
        "set P part part=P\n" ADD_STEEL "add section S shell set=P material=Steel "
        "thickness=0.01\nadd set Foot plane normal=[0,0,1]\n"
        "add support Foot fixed set=Foot freedoms=[\"uy\",\"uz\"] frame=cylindrical\nadd load W "
        "hydrostatic set=P density=-1000 surface=[0,0,5] gravity=[0,0,-10]\nadd analysis A static");
    g_autoptr(ChResults) full = solve(model);
    assert_close(at(full, "n11", ch_vec3(0, 2, 2)), 3e4 * 2, 0.005);
    g_assert_cmpfloat_with_epsilon(at(full, "n11", ch_vec3(0, 2, 6)), 0, 100);
    change(&model,
           "remove load W\nset material Steel expansion=1e-5\nadd load T temperature rise=100");
    g_autoptr(ChResults) warm = solve(model);
    assert_close(at(warm, "uy", ch_vec3(0, 2, 2)), 2e-3, 1e-6);
    assert_everywhere(warm, "von-mises", 0, 1e-6 * YOUNG * 1e-3);
}

static void test_the_strain_energy_of_a_mode_is_half_its_eigenvalue(void)
{
    g_autoptr(ChModel) model =
        model_of(brick_mesh(CH_SHAPE_HEX20, ch_vec3(1, 0.1, 0.05), 10, 1, 1));
    add_section(&model, "solid", "'integration': 'full'");
    hold(&model, AT_X(0), CLAMPED);
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 3, 'stresses': true");
    for (int mode = 0; mode < 3; mode++) {
        g_autoptr(ChValues) values =
            ch_values_of_step(ch_quantity_find("strain-energy"), first_result(results), mode);
        double sum = 0;
        for (int i = 0; i < values->count; i++)
            sum += creal(values->at[i]);
        assert_close(sum, pow(2 * G_PI * frequency(results, mode + 1), 2) / 2, 1e-7);
        g_assert_cmpfloat(creal(values->at[0]), >, 5 * creal(values->at[9]));
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/stresses/nafems-le10-thick-plate", test_nafems_le10_thick_plate);
    g_test_add_func("/stresses/nafems-le1-membrane", test_nafems_le1_membrane);
    g_test_add_func("/stresses/every-solid-has-uniform-stress-under-pressure-and-heat",
                    test_every_solid_has_uniform_stress_under_pressure_and_heat);
    g_test_add_func("/stresses/a-gradient-curls-every-shell-or-stresses-its-faces",
                    test_a_gradient_curls_every_shell_or_stresses_its_faces);
    g_test_add_func("/stresses/a-simply-supported-plate-has-its-moments-and-shear",
                    test_a_simply_supported_plate_has_its_moments_and_shear);
    g_test_add_func("/stresses/a-tank-has-its-hoop-force-and-swells-freely",
                    test_a_tank_has_its_hoop_force_and_swells_freely);
    g_test_add_func("/stresses/the-strain-energy-of-a-mode-is-half-its-eigenvalue",
                    test_the_strain_energy_of_a_mode_is_half_its_eigenvalue);
    return g_test_run();
}
