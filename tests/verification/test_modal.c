/* Modal analysis against closed forms, and where programs of this kind go wrong. */
#include "analysis/check.h"
#include "analysis/rigid_mass.h"
#include "support/support.h"

#define EULER "'shear': false, 'rotary_inertia': false"

/* (β L)² of a cantilever's first modes. */
static const double CANTILEVER[] = {3.516015, 22.03449, 61.69721};

static double bending_frequency(double root_squared, double length, double depth)
{
    return root_squared / (2 * G_PI * length * length) * depth * sqrt(YOUNG / (12 * DENSITY));
}

static ChModel *cantilever(int elements)
{
    ChModel *model = model_of(brick_mesh(CH_SHAPE_LINE2, ch_vec3(2, 0, 0), elements, 0, 0));
    add_section(&model, "beam", "'width': 0.05, 'height': 0.02, " EULER);
    hold(&model, AT_X(0), CLAMPED);
    return model;
}

static void test_every_solid_bends_like_a_beam(void)
{
    static const struct {
        ChShape shape;
        const char *integration;
        int along, across;
        double tolerance;
    } CASES[] = {
        {CH_SHAPE_HEX20, "full", 12, 1, 0.003},     {CH_SHAPE_HEX20, "reduced", 6, 1, 0.003},
        {CH_SHAPE_WEDGE15, "full", 12, 1, 0.003},   {CH_SHAPE_WEDGE15, "reduced", 12, 1, 0.003},
        {CH_SHAPE_TET10, "full", 20, 1, 0.003},     {CH_SHAPE_HEX8, "reduced", 20, 1, 0.003},
        {CH_SHAPE_HEX8, "full", 200, 2, 0.02},      {CH_SHAPE_WEDGE6, "full", 200, 2, 0.02},
        {CH_SHAPE_WEDGE6, "reduced", 200, 2, 0.02}, {CH_SHAPE_TET4, "full", 400, 10, 0.03},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autoptr(ChModel) model =
            model_of(brick_mesh(CASES[i].shape, ch_vec3(1, 0.04, 0.025), CASES[i].along,
                                CASES[i].across, CASES[i].across));
        set_item(&model, CH_MATERIALS, "Steel", "{'poissons_ratio': 0}");
        add_section(&model, "solid", "'integration': '%s'", CASES[i].integration);
        hold(&model, AT_X(0), CLAMPED);
        g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
        g_test_message("%s %s", ch_shape_info(CASES[i].shape)->key, CASES[i].integration);
        assert_frequencies(results, 1, (double[]){bending_frequency(CANTILEVER[0], 1, 0.025)}, 1,
                           CASES[i].tolerance);
    }
}

/* Blevins, Formulas for Natural Frequency and Mode Shape (1979): 61.31 %, 18.83 % and 6.47 %. */
static void test_effective_masses_of_a_cantilever(void)
{
    g_autoptr(ChModel) model = cantilever(20);
    hold(&model, EVERYWHERE, "ux uy rx rz");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 3");
    const ChTable *table = first_result(results)->tables->pdata[0];
    const json_t *factors =
        json_object_get(first_result(results)->summary, "participation_factors");
    for (int mode = 0; mode < 3; mode++) {
        double percent = (double[]){61.31, 18.83, 6.47}[mode];
        assert_close(frequency(results, mode + 1), bending_frequency(CANTILEVER[mode], 2, 0.02),
                     1e-4);
        assert_close(ch_table_get(table, mode, 4), percent, 1e-3);
        assert_close(pow(json_real_value(json_array_get(json_array_get(factors, mode), 2)), 2),
                     percent / 100 * 16, 1e-3);
    }
}

static void test_lumped_and_consistent_mass_bracket_a_bar(void)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_LINE2, ch_vec3(1, 0, 0), 10, 0, 0));
    add_section(&model, "truss", "'area': 1e-4");
    hold(&model, AT_X(0), "ux");
    hold(&model, EVERYWHERE, "uy uz");
    /* The dispersion relations of the two discrete bars, at a quarter wave. */
    double c = cos(G_PI / 20);
    double scale = 10 * sqrt(YOUNG / DENSITY) / (2 * G_PI);
    g_autoptr(ChResults) lumped = solve_modes(model, "'modes': 1, 'mass': 'lumped'");
    g_autoptr(ChResults) consistent = solve_modes(model, "'modes': 1");
    assert_close(frequency(lumped, 1), scale * sqrt(2 * (1 - c)), 1e-10);
    assert_close(frequency(consistent, 1), scale * sqrt(6 * (1 - c) / (2 + c)), 1e-10);
}

static ChModel *body_on_springs(double stiffness)
{
    ChMesh *mesh = ch_mesh_new();
    int node = ch_mesh_add_node(mesh, 0, ch_vec3(1, 2, 3));
    for (int i = 0; i < 3; i++)
        ch_mesh_add_element(mesh, 0, CH_SHAPE_POINT, &node, CH_NOWHERE);
    ChModel *model = model_of(mesh);
    for (int i = 0; i < 3; i++)
        add_item(&model, CH_SETS, "elements", (char[]){(char)('A' + i), 0}, "{'ids': [%d]}", i + 1);
    add_item(&model, CH_SECTIONS, "mass", "Body", "{'set': 'A', 'mass': 2, 'inertia': [3, 4, 5]}");
    add_item(&model, CH_SECTIONS, "spring", "Along",
             "{'set': 'B', 'direction': 'uy', 'stiffness': %g}", stiffness);
    add_item(&model, CH_SECTIONS, "spring", "About",
             "{'set': 'C', 'direction': 'rz', 'rotary_stiffness': 4500}");
    hold(&model, EVERYWHERE, "ux uz rx ry");
    return model;
}

static void test_a_body_on_springs(void)
{
    g_autoptr(ChModel) model = body_on_springs(800);
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 2");
    assert_frequencies(results, 1, (double[]){20 / (2 * G_PI), 30 / (2 * G_PI)}, 2, 1e-12);
}

static void test_a_negative_eigenvalue_is_called_unstable(void)
{
    g_autoptr(ChModel) model = body_on_springs(-800);
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 2");
    assert_frequencies(results, 1, (double[]){-20 / (2 * G_PI), 30 / (2 * G_PI)}, 2, 1e-12);
    g_assert_nonnull(find_message(results->messages, "unstable"));
}

static void test_a_free_square_bar_has_rigid_modes_and_pairs(void)
{
    g_autoptr(ChModel) model =
        model_of(brick_mesh(CH_SHAPE_HEX20, ch_vec3(1, 0.02, 0.02), 20, 1, 1));
    add_section(&model, "solid", "'integration': 'full'");
    double bending = bending_frequency(22.3733, 1, 0.02);
    /* Three and seven each cut a cluster. */
    for (int count = 3; count <= 8; count++) {
        g_autoptr(ChResults) results = solve_modes(model, "'modes': %d", count);
        g_assert_cmpint(count_modes(results), ==, count);
        assert_frequencies(results, 1, (double[]){0, 0, 0, 0, 0, 0, bending, bending}, count,
                           0.005);
        g_assert_null(find_message(results->messages, "mechanism"));
    }
    g_autoptr(ChResults) flexible = solve_modes(model, "'modes': 2, 'min_frequency': 1e-6");
    assert_frequencies(flexible, 1, (double[]){bending, bending}, 2, 0.005);
}

static void test_a_free_brick_scales_with_its_modulus(void)
{
    double reference = 0;
    for (int power = 0; power <= 12; power += 2) {
        g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_HEX8, ch_vec3(1, 1, 1), 1, 1, 1));
        add_section(&model, "solid", "'integration': 'full'");
        set_item(&model, CH_MATERIALS, "Steel", "{'youngs_modulus': 1e%d}", power);
        g_autoptr(ChResults) results = solve_modes(model, "'modes': 24");
        g_assert_cmpfloat(frequency(results, 6), ==, 0);
        reference = power == 0 ? frequency(results, 7) : reference;
        assert_close(frequency(results, 7), reference * pow(10, power / 2.0), 1e-10);
        /* Uniform swelling of a trilinear cube: ω² = 12 E / (ρ (1 − 2ν)). */
        assert_close(frequency(results, 24),
                     sqrt(12 * pow(10, power) / (DENSITY * (1 - 2 * POISSON))) / (2 * G_PI), 1e-10);
    }
}

static void test_no_more_modes_than_equations(void)
{
    g_autoptr(ChModel) model = cantilever(2);
    for (int count = 1; count <= 13; count++) {
        g_autoptr(ChResults) results = solve_modes(model, "'modes': %d", count);
        g_assert_cmpint(count_modes(results), ==, MIN(count, 12));
        g_assert_true((find_message(results->messages, "the model has only 12") != NULL) ==
                      (count == 13));
    }
}

/* On a skew beam the massless rotations are not along the axes. */
static void test_massless_rotations_yield_no_modes(void)
{
    g_autoptr(ChModel) beam = model_of(
        box_mesh(CH_SHAPE_LINE2, ch_vec3(1, 2, 3), ch_vec3(0, 0, 0), ch_vec3(0, 0, 0), 5, 0, 0));
    add_section(&beam, "beam", EULER);
    hold(&beam, AT_X(0), CLAMPED);
    g_autoptr(ChResults) of_beam = solve_modes(beam, "'modes': 30, 'mass': 'lumped'");
    g_assert_cmpint(count_modes(of_beam), ==, 20);

    g_autoptr(ChModel) plate = model_of(
        box_mesh(CH_SHAPE_QUAD4, ch_vec3(1, 2, 3), ch_vec3(3, 0, -1), ch_vec3(0, 0, 0), 2, 2, 0));
    add_section(&plate, "shell", "'thickness': 0.05");
    g_autoptr(ChResults) of_plate = solve_modes(plate, "'modes': 54");
    g_assert_cmpint(count_modes(of_plate), ==, 45);
}

/* A brick with two pairs of nodes made one is a wedge. */
static void test_tied_nodes_of_one_element_keep_the_mass(void)
{
    g_autoptr(ChMesh) wedge = brick_mesh(CH_SHAPE_WEDGE6, ch_vec3(1, 2, 3), 1, 1, 1);
    ChMesh *mesh = ch_mesh_new();
    for (int a = 0; a < 6; a++)
        ch_mesh_add_node(mesh, 0, wedge->points[a]);
    ch_mesh_add_element(mesh, 0, CH_SHAPE_HEX8, (int[]){0, 1, 2, 2, 3, 4, 5, 5}, CH_NOWHERE);
    g_autoptr(ChModel) model = model_of(mesh);
    add_section(&model, "solid", "'integration': 'full'");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 6");
    const json_t *masses = json_object_get(first_result(results)->summary, "effective_masses");
    double sum = 0;
    for (size_t mode = 0; mode < 6; mode++)
        sum += json_real_value(json_array_get(json_array_get(masses, mode), 0));
    assert_close(sum, 3 * DENSITY, 1e-10);
}

static void test_metres_and_millimetres_agree(void)
{
    g_autoptr(ChModel) metres = cantilever(10);
    g_autoptr(ChModel) millimetres =
        model_of(brick_mesh(CH_SHAPE_LINE2, ch_vec3(2000, 0, 0), 10, 0, 0));
    set_item(&millimetres, CH_SETTINGS, "Model", "{'units': 'mm-tonne'}");
    set_item(&millimetres, CH_MATERIALS, "Steel", "{'youngs_modulus': 200000, 'density': 8e-9}");
    add_section(&millimetres, "beam", "'width': 50, 'height': 20, " EULER);
    hold(&millimetres, AT_X(0), CLAMPED);
    g_autoptr(ChResults) one = solve_modes(metres, "'modes': 10");
    g_autoptr(ChResults) other = solve_modes(millimetres, "'modes': 10");
    for (int mode = 1; mode <= 10; mode++)
        assert_close(frequency(other, mode), frequency(one, mode), 1e-9);
    g_assert_null(find_message(other->messages, "no real material"));

    set_item(&millimetres, CH_MATERIALS, "Steel", "{'density': 7850}");
    for (int stated = 1; stated >= 0; stated--) {
        set_item(&millimetres, CH_SETTINGS, "Model", "{'units': '%s'}",
                 stated ? "mm-tonne" : "none");
        g_autoptr(ChResults) slip = solve_modes(millimetres, "'modes': 1");
        g_assert_nonnull(find_message(slip->messages, "no real material"));
    }
}

static void test_a_mechanism_is_named(void)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_LINE2, ch_vec3(2, 0, 0), 2, 0, 0));
    add_section(&model, "truss", "'area': 1e-4");
    hold(&model, AT_X(0), "ux uy uz");
    hold(&model, AT_X(2), "ux uy uz");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 3");
    const ChMessage *warning = find_message(results->messages, "mechanism");
    g_assert_cmpint(g_array_index(warning->nodes, int, 0), ==, 2);
}

static void test_a_massless_mechanism_names_node_and_direction(void)
{
    ChMesh *mesh = brick_mesh(CH_SHAPE_LINE2, ch_vec3(2, 0, 0), 1, 0, 0);
    ch_mesh_add_element(mesh, 0, CH_SHAPE_POINT, (int[]){1}, CH_NOWHERE);
    g_autoptr(ChModel) model = model_of(mesh);
    set_item(&model, CH_MATERIALS, "Steel", "{'density': 0}");
    add_section(&model, "beam", EULER);
    add_item(&model, CH_SECTIONS, "mass", "Tip", "{'set': 'All'}");
    hold(&model, AT_X(0), "ux uy uz ry rz");
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_autoptr(GError) error = NULL;
    g_assert_null(ch_run_analyses(model, &(ChRunOptions){0}, messages, &error));
    assert_contains(error->message, "can move in rx");
    g_assert_cmpuint(ch_messages_get_fault(messages)->nodes->len, ==, 1);
}

static void test_a_very_fine_beam_is_right_or_doubted(void)
{
    for (int elements = 300; elements <= 30000; elements *= 10) {
        g_autoptr(ChModel) model = cantilever(elements);
        add_item(&model, CH_ANALYSES, "modal", "Modes", "{'modes': 1}");
        g_autoptr(ChResults) results = solve(model);
        gboolean doubted = find_message(results->messages, "rounding") != NULL;
        g_assert_true(doubted ||
                      fabs(frequency(results, 1) / bending_frequency(CANTILEVER[0], 2, 0.02) - 1) <
                          1e-3);
        g_assert_true(elements > 300 || !doubted);
    }
}

static void test_threads_do_not_change_the_answer(void)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(CH_SHAPE_TET10, ch_vec3(1, 0.5, 0.3), 8, 5, 4));
    add_section(&model, "solid", "'integration': 'full'");
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_autoptr(ChResults) one =
        ch_run_analyses(model, &(ChRunOptions){.threads = 1}, messages, NULL);
    g_autoptr(ChResults) three =
        ch_run_analyses(model, &(ChRunOptions){.threads = 3}, messages, NULL);
    for (int mode = 7; mode <= 10; mode++)
        assert_close(frequency(three, mode), frequency(one, mode), 1e-10);
}

static ChMessages *check(const ChModel *model)
{
    ChMessages *findings = ch_messages_new();
    ch_structure_unref(ch_check_model(model, findings));
    return findings;
}

static void test_faults_are_named_before_solving(void)
{
    ChMesh *mesh = brick_mesh(CH_SHAPE_HEX8, ch_vec3(2, 1, 1), 2, 1, 1);
    int flipped[8];
    for (int a = 0; a < 8; a++)
        flipped[a] =
            ch_mesh_add_node(mesh, 0,
                             ch_vec3_add(mesh->points[ch_mesh_element_nodes(mesh, 1)[(a + 4) % 8]],
                                         ch_vec3(1, 0, 0)));
    ch_mesh_add_element(mesh, 77, CH_SHAPE_HEX8, flipped, CH_NOWHERE);
    g_autoptr(ChModel) model = model_of(mesh);
    g_autoptr(ChMessages) bare = check(model);
    g_assert_cmpuint(find_message(bare, "element 1 (and 2 more) has no section")->elements->len, ==,
                     3);

    add_section(&model, "solid", "'integration': 'full'");
    set_item(&model, CH_MATERIALS, "Steel", "{'density': 0}");
    g_autoptr(ChMessages) findings = check(model);
    g_assert_cmpint(
        g_array_index(find_message(findings, "element 77 is inside out")->elements, int, 0), ==,
        77);
    g_assert_cmpuint(find_message(findings, "not joined")->nodes->len, ==, 4);
    g_assert_cmpuint(find_message(findings, "“Steel” has no density")->elements->len, ==, 3);
    g_assert_null(ch_run_analyses(model, &(ChRunOptions){0}, findings, NULL));
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/modal/every-solid-bends-like-a-beam", test_every_solid_bends_like_a_beam);
    g_test_add_func("/modal/effective-masses-of-a-cantilever",
                    test_effective_masses_of_a_cantilever);
    g_test_add_func("/modal/lumped-and-consistent-mass-bracket-a-bar",
                    test_lumped_and_consistent_mass_bracket_a_bar);
    g_test_add_func("/modal/a-body-on-springs", test_a_body_on_springs);
    g_test_add_func("/modal/a-negative-eigenvalue-is-called-unstable",
                    test_a_negative_eigenvalue_is_called_unstable);
    g_test_add_func("/modal/a-free-square-bar-has-rigid-modes-and-pairs",
                    test_a_free_square_bar_has_rigid_modes_and_pairs);
    g_test_add_func("/modal/a-free-brick-scales-with-its-modulus",
                    test_a_free_brick_scales_with_its_modulus);
    g_test_add_func("/modal/no-more-modes-than-equations", test_no_more_modes_than_equations);
    g_test_add_func("/modal/massless-rotations-yield-no-modes",
                    test_massless_rotations_yield_no_modes);
    g_test_add_func("/modal/tied-nodes-of-one-element-keep-the-mass",
                    test_tied_nodes_of_one_element_keep_the_mass);
    g_test_add_func("/modal/metres-and-millimetres-agree", test_metres_and_millimetres_agree);
    g_test_add_func("/modal/a-mechanism-is-named", test_a_mechanism_is_named);
    g_test_add_func("/modal/a-massless-mechanism-names-node-and-direction",
                    test_a_massless_mechanism_names_node_and_direction);
    g_test_add_func("/modal/a-very-fine-beam-is-right-or-doubted",
                    test_a_very_fine_beam_is_right_or_doubted);
    g_test_add_func("/modal/threads-do-not-change-the-answer",
                    test_threads_do_not_change_the_answer);
    g_test_add_func("/modal/faults-are-named-before-solving", test_faults_are_named_before_solving);
    return g_test_run();
}
