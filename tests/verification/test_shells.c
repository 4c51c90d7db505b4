/* Shells where elements are known to lock, hinge or hourglass. */
#include "base/memory.h"
#include "support/support.h"

static ChShape shape_of(gconstpointer data)
{
    return (ChShape)GPOINTER_TO_INT(data);
}

/* `cells` are for quadratic shapes; linear ones get as many nodes. */
static ChModel *shell_model(ChShape shape, ChLattice lattice, double thickness)
{
    lattice.shape = shape;
    for (int axis = 0; axis < 2 && !ch_shape_can_curve(shape); axis++)
        lattice.divisions[axis] *= 2;
    ChModel *model = model_of(ch_lattice_build(&lattice, NULL));
    add_section(&model, "shell", "'thickness': %g", thickness);
    return model;
}

typedef struct {
    ChVec3 point, force;
} Load;

/* The displacement of the first load's node along its force. */
static double deflect(const ChModel *model, const Load *loads, int count)
{
    g_autoptr(ChModel) loaded = ch_model_ref(model);
    for (int i = 0; i < count; i++) {
        ChVec3 force = loads[i].force;
        change(&loaded,
               "add set L%d nodes ids=[%d]\nadd load L%d force set=L%d force=[%.17g,%.17g,%.17g]",
               i, model->mesh->node_ids[node_near(model->mesh, loads[i].point)], i, i, force.x,
               force.y, force.z);
    }
    change(&loaded, "add analysis A static");
    g_autoptr(ChResults) results = solve(loaded);
    g_autoptr(ChResultField) field = ch_result_dup_field(first_result(results), 0, CH_DISPLACEMENT);
    const double *moved = field->real + (gsize)6 * node_near(model->mesh, loads[0].point);
    return ch_vec3_dot(ch_vec3(moved[0], moved[1], moved[2]), ch_vec3_unit(loads[0].force));
}

static ChVec3 map_twisted(ChVec3 p, gconstpointer data)
{
    return ch_vec3_rotate(ch_vec3(12 * p.x, 1.1 * (p.y - 0.5), 0), ch_vec3_axis(0), p.x * G_PI / 2);
}

/* A quarter or an eighth of a cylinder along x, from the crown to `data` = (half length, radius,
 * angle). */
static ChVec3 map_barrel(ChVec3 p, gconstpointer data)
{
    const double *size = data;
    return ch_vec3(size[0] * p.x, size[1] * sin(size[2] * p.y), size[1] * cos(size[2] * p.y));
}

static ChModel *barrel_model(ChShape shape, const double *size, int divisions, double thickness)
{
    ChModel *model = shell_model(
        shape, (ChLattice){.divisions = {divisions, divisions}, .map = map_barrel, .data = size},
        thickness);
    hold(&model, AT_X(0), "ux ry rz");
    hold(&model, AT_Y(0), "uy rx rz");
    hold(&model, AT_X(size[0]), "uy uz rx");
    return model;
}

static void test_scordelis_lo_roof(gconstpointer data)
{
    const double size[] = {25, 25, 40 * G_PI / 180};
    g_autoptr(ChModel) model =
        barrel_model(shape_of(data), size, shape_of(data) == CH_SHAPE_TRI3 ? 32 : 16, 0.25);
    change(&model, "set material Steel youngs_modulus=4.32e8 poissons_ratio=0 density=360\nadd "
                   "load G gravity acceleration=[0,0,-1]\nadd analysis A static");
    g_autoptr(ChResults) results = solve(model);
    assert_close(-creal(value_at(results, "uz", 0, map_barrel(ch_vec3(0, 1, 0), size))), 0.3024,
                 0.01);
}

static void test_pinched_cylinder(gconstpointer data)
{
    g_autoptr(ChModel) model = barrel_model(shape_of(data), (double[]){300, 300, G_PI / 2}, 24, 3);
    change(&model, "set material Steel youngs_modulus=3e6");
    hold(&model, ch_vec3(-1e9, -1e9, -1e-6), ch_vec3(1e9, 1e9, 1e-6), "uz rx ry");
    assert_close(deflect(model, &(Load){ch_vec3(0, 0, 300), ch_vec3(0, 0, -0.25)}, 1), 1.82488e-5,
                 0.02);
}

/* MacNeal and Harder, Finite Elem. Anal. Des. 1 (1985) 3. Warped elements, whose drilling
 * rotation carries bending moment from one to the next. */
static void test_twisted_beam(gconstpointer data)
{
    static const double CASES[][4] = {{0.32, 1, 0.005424, 0.001754},
                                      {0.0032, 1e-6, 0.005256, 0.001294}};
    for (int i = 0; i < 2; i++) {
        g_autoptr(ChModel) model = shell_model(
            shape_of(data), (ChLattice){.divisions = {24, 4}, .map = map_twisted}, CASES[i][0]);
        set_item(&model, CH_MATERIALS, "Steel", "{'youngs_modulus': 29e6, 'poissons_ratio': 0.22}");
        hold(&model, AT_X(0), CLAMPED);
        assert_close(deflect(model, &(Load){ch_vec3(12, 0, 0), ch_vec3(0, 0, CASES[i][1])}, 1),
                     CASES[i][2], 0.02);
        assert_close(deflect(model, &(Load){ch_vec3(12, 0, 0), ch_vec3(0, CASES[i][1], 0)}, 1),
                     CASES[i][3], 0.02);
    }
}

static ChVec3 map_hemisphere(ChVec3 p, gconstpointer data)
{
    double latitude = p.y * 72 * G_PI / 180;
    return ch_vec3_rotate(ch_vec3(10 * cos(latitude), 0, 10 * sin(latitude)), ch_vec3_axis(2),
                          p.x * G_PI / 2);
}

/* From the same paper: bending without stretching on a doubly curved surface. Thin-shell theory
 * gives 0.0935. */
static void test_hemisphere(gconstpointer data)
{
    g_autoptr(ChModel) model = shell_model(
        shape_of(data), (ChLattice){.divisions = {10, 10}, .map = map_hemisphere}, 0.04);
    set_item(&model, CH_MATERIALS, "Steel", "{'youngs_modulus': 6.825e7}");
    hold(&model, AT_X(0), "ux ry rz");
    hold(&model, AT_Y(0), "uy rx rz");
    hold(&model, ch_vec3(10, 0, 0), ch_vec3(10, 0, 0), "uz");
    assert_close(deflect(model,
                         (Load[]){{ch_vec3(10, 0, 0), ch_vec3(1, 0, 0)},
                                  {ch_vec3(0, 10, 0), ch_vec3(0, -1, 0)}},
                         2),
                 0.0935, 0.02);
}

static ChVec3 map_distorted(ChVec3 p, gconstpointer data)
{
    return ch_vec3(p.x + 0.1 * sin(G_PI * p.x) * sin(2 * G_PI * p.y),
                   p.y + 0.07 * sin(2 * G_PI * p.x) * sin(G_PI * p.y), 0);
}

/* Leissa, Vibration of Plates (1969): ω a² √(ρ t / D) = 35.985 for a clamped square. */
static void test_thin_distorted_plate(gconstpointer data)
{
    for (int power = 3; power <= 5; power++) {
        double t = pow(10, -power);
        g_autoptr(ChModel) model = shell_model(
            shape_of(data), (ChLattice){.divisions = {12, 12}, .map = map_distorted}, t);
        for (int edge = 0; edge < 2; edge++) {
            hold(&model, AT_X(edge), CLAMPED);
            hold(&model, AT_Y(edge), CLAMPED);
        }
        g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
        assert_close(frequency(results, 1),
                     35.985 / (2 * G_PI) * t *
                         sqrt(YOUNG / (12 * (1 - POISSON * POISSON) * DENSITY)),
                     0.015);
    }
}

static ChVec3 map_ring(ChVec3 p, gconstpointer data)
{
    return ch_vec3(cos(2 * G_PI * p.x), sin(2 * G_PI * p.x), 0.5 * p.y);
}

/* Rayleigh's inextensional modes of a ring: ω² = D n² (n² − 1)² / (ρ t R⁴ (n² + 1)). */
static void test_thin_ring(gconstpointer data)
{
    double t = 1e-3;
    g_autoptr(ChModel) model = shell_model(
        shape_of(data), (ChLattice){.divisions = {32, 3}, .closed = {TRUE}, .map = map_ring}, t);
    set_item(&model, CH_MATERIALS, "Steel", "{'poissons_ratio': 0}");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 8");
    g_assert_cmpfloat(frequency(results, 6), ==, 0);
    for (int mode = 7; mode <= 8; mode++)
        assert_close(frequency(results, mode),
                     t * sqrt(YOUNG / (12 * DENSITY) * 36 / 5) / (2 * G_PI), 0.01);
}

static double cantilever_frequency(double length, double inertia_over_area)
{
    return 3.51602 / (2 * G_PI * length * length) * sqrt(YOUNG * inertia_over_area / DENSITY);
}

static ChVec3 map_angle(ChVec3 p, gconstpointer data)
{
    return ch_vec3(5 * p.x, 0.2 * (p.y - 0.5) / sqrt(2), 0.2 * fabs(p.y - 0.5) / sqrt(2));
}

/* An equal angle, folded at 90°, bends about its weak axis with I / A = b² / 24. */
static void test_fold(gconstpointer data)
{
    ChShape shape = shape_of(data);
    g_autoptr(ChModel) model =
        shell_model(shape,
                    (ChLattice){.divisions = {shape == CH_SHAPE_TRI3 ? 400 : 20,
                                              shape == CH_SHAPE_TRI3 ? 16 : 2},
                                .map = map_angle},
                    0.004);
    hold(&model, AT_X(0), CLAMPED);
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
    assert_close(frequency(results, 1), cantilever_frequency(5, (0.01 + 0.004 * 0.004) / 24), 0.01);
}

/* A strip with a beam along its middle bends as the sum of the two. */
static void test_stiffener(gconstpointer data)
{
    ChShape shape = shape_of(data);
    ChShape line = ch_shape_can_curve(shape) ? CH_SHAPE_LINE3 : CH_SHAPE_LINE2;
    ChMesh *mesh = brick_mesh(shape, ch_vec3(2, 0.1, 0), 20, 2, 0);
    for (int i = 0; i < 20; i++)
        ch_mesh_add_element(mesh, 0, line,
                            (int[]){node_near(mesh, ch_vec3(0.1 * i, 0.05, 0)),
                                    node_near(mesh, ch_vec3(0.1 * i + 0.1, 0.05, 0)),
                                    node_near(mesh, ch_vec3(0.1 * i + 0.05, 0.05, 0))},
                            CH_NOWHERE);
    g_autoptr(ChModel) model = model_of(mesh);
    set_item(&model, CH_MATERIALS, "Steel", "{'poissons_ratio': 0}");
    add_section(&model, "shell", "'thickness': 0.01");
    add_item(&model, CH_SECTIONS, "beam", "Rib",
             "{'set': 'All', 'material': 'Steel', 'width': 0.01, 'height': 0.03}");
    hold(&model, AT_X(0), CLAMPED);
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 1");
    assert_close(frequency(results, 1),
                 cantilever_frequency(2, (0.1 * 1e-6 + 0.01 * 27e-6) / 12 / (1e-3 + 3e-4)), 0.005);
}

int main(int argc, char **argv)
{
    static const struct {
        const char *name;
        GTestDataFunc function;
    } TESTS[] = {
        {"twisted-beam", test_twisted_beam},
        {"hemisphere", test_hemisphere},
        {"thin-distorted-plate", test_thin_distorted_plate},
        {"thin-ring", test_thin_ring},
        {"scordelis-lo-roof", test_scordelis_lo_roof},
        {"pinched-cylinder", test_pinched_cylinder},
        {"fold", test_fold},
        {"stiffener", test_stiffener},
    };
    start_tests(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(TESTS); i++) {
        for (ChShape shape = CH_SHAPE_TRI3; shape <= CH_SHAPE_QUAD16; shape++) {
            g_autofree char *path =
                g_strdup_printf("/shells/%s/%s", TESTS[i].name, ch_shape_info(shape)->key);
            g_test_add_data_func(path, GINT_TO_POINTER(shape), TESTS[i].function);
        }
    }
    return g_test_run();
}
