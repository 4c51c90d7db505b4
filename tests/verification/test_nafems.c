/* The NAFEMS free-vibration benchmarks. Each must come within 1 % of the converged value, or of
 * the value on the same mesh. */
#include "support/support.h"

static const double TOLERANCE = 0.01;

static ChShape shape_of(gconstpointer data)
{
    return (ChShape)GPOINTER_TO_INT(data);
}

/* Cells of equal size for every shape would not be fair: linear ones get more. */
static int cells(ChShape shape, int quadratic, int linear)
{
    return ch_shape_can_curve(shape) ? quadratic : linear;
}

static void test_fv2_double_cross(gconstpointer data)
{
    ChShape shape = shape_of(data);
    int steps = 4 * (ch_shape_node_count(shape) - 1) * cells(shape, 2, 1);
    ChMesh *mesh = ch_mesh_new();
    int hub = ch_mesh_add_node(mesh, 0, ch_vec3(0, 0, 0));
    for (int arm = 0; arm < 8; arm++) {
        for (int step = 1, last = hub; step <= steps; step++) {
            int node = ch_mesh_add_node(
                mesh, 0,
                ch_vec3_rotate(ch_vec3(5.0 * step / steps, 0, 0), ch_vec3_axis(2), arm * G_PI / 4));
            if (shape == CH_SHAPE_LINE3 && step % 2)
                continue;
            ch_mesh_add_element(mesh, 0, shape, (int[]){last, node, node - 1}, CH_NOWHERE);
            last = node;
        }
    }
    g_autoptr(ChModel) model = model_of(mesh);
    add_section(&model, "beam",
                "'width': 0.125, 'height': 0.125, 'shear': false, 'rotary_inertia': false");
    hold(&model, EVERYWHERE, "uz rx ry");
    for (int arm = 1; arm <= 8; arm++)
        hold(&model, model->mesh->points[(gsize)arm * steps],
             model->mesh->points[(gsize)arm * steps], "ux uy");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 16");
    static const double EXPECTED[] = {11.336, 17.681, 17.681, 17.710, 17.710, 17.710,
                                      17.710, 17.710, 45.347, 57.079, 57.079, 57.395,
                                      57.395, 57.395, 57.395, 57.395};
    assert_frequencies(results, 1, EXPECTED, 16, TOLERANCE);
}

static void test_fv5_deep_beam(gconstpointer data)
{
    ChShape shape = shape_of(data);
    g_autoptr(ChModel) model =
        model_of(brick_mesh(shape, ch_vec3(10, 0, 0), cells(shape, 10, 30), 0, 0));
    add_section(&model, "beam", "'width': 2, 'height': 2");
    hold(&model, AT_X(0), "ux uy uz rx");
    hold(&model, AT_X(10), "uy uz");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 9");
    assert_frequencies(
        results, 1,
        (double[]){42.650, 42.650, 71.20, 125.00, 148.15, 148.15, 213.61, 283.47, 283.47}, 9,
        TOLERANCE);
}

static ChModel *thin_plate(ChShape shape)
{
    int count = cells(shape, 8, 40);
    ChModel *model = model_of(brick_mesh(shape, ch_vec3(10, 10, 0), count, count, 0));
    add_section(&model, "shell", "'thickness': 0.05");
    return model;
}

static void test_fv12_free_plate(gconstpointer data)
{
    g_autoptr(ChModel) model = thin_plate(shape_of(data));
    hold(&model, EVERYWHERE, "ux uy rz");
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 10");
    assert_frequencies(results, 1,
                       (double[]){0, 0, 0, 1.6217, 2.3595, 2.9223, 4.1902, 4.1902, 7.3560, 7.3560},
                       10, TOLERANCE);
}

static void test_fv16_cantilevered_plate(gconstpointer data)
{
    g_autoptr(ChModel) model = thin_plate(shape_of(data));
    hold(&model, AT_X(0), CLAMPED);
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 6");
    assert_frequencies(results, 1, (double[]){0.4179, 1.0242, 2.5628, 3.2749, 3.7272, 6.5242}, 6,
                       TOLERANCE);
}

static void test_fv22_thick_rhombus(gconstpointer data)
{
    ChShape shape = shape_of(data);
    int count = cells(shape, 12, 72);
    double side = 10 / sqrt(2);
    g_autoptr(ChModel) model = model_of(box_mesh(shape, ch_vec3(10, 0, 0), ch_vec3(side, side, 0),
                                                 ch_vec3(0, 0, 0), count, count, 0));
    add_section(&model, "shell", "'thickness': 1");
    hold(&model, EVERYWHERE, "ux uy rz");
    hold(&model, AT_Y(0), CLAMPED);
    hold(&model, AT_Y(side), CLAMPED);
    for (int x = 0; x <= 10; x += 10) {
        const char *name = x ? "Right" : "Left";
        add_item(&model, CH_SETS, "plane", name, "{'point': [%d, 0, 0], 'normal': [1, -1, 0]}", x);
        add_item(&model, CH_SUPPORTS, "fixed", name, "{'set': '%s'}", name);
    }
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 6");
    assert_frequencies(results, 1, (double[]){133.40, 201.91, 266.92, 280.80, 336.12, 378.33}, 6,
                       TOLERANCE);
}

static void test_fv52_solid_plate(gconstpointer data)
{
    g_autoptr(ChModel) model = model_of(brick_mesh(shape_of(data), ch_vec3(10, 10, 1), 4, 4, 1));
    add_section(&model, "solid", "'integration': 'full'");
    for (int edge = 0; edge <= 10; edge += 10) {
        hold(&model, ch_vec3(edge, 0, 0), ch_vec3(edge, 10, 0), "uz");
        hold(&model, ch_vec3(0, edge, 0), ch_vec3(10, edge, 0), "uz");
    }
    g_autoptr(ChResults) results = solve_modes(model, "'modes': 10");
    assert_frequencies(results, 1,
                       (double[]){0, 0, 0, 44.762, 110.52, 110.52, 169.08, 193.93, 206.64, 206.64},
                       10, TOLERANCE);
}

static void add(const char *name, ChShape first, ChShape last, GTestDataFunc function)
{
    for (ChShape shape = first; shape <= last; shape++) {
        g_autofree char *path = g_strdup_printf("/nafems/%s/%s", name, ch_shape_info(shape)->key);
        g_test_add_data_func(path, GINT_TO_POINTER(shape), function);
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    add("fv2", CH_SHAPE_LINE2, CH_SHAPE_LINE3, test_fv2_double_cross);
    add("fv5", CH_SHAPE_LINE2, CH_SHAPE_LINE3, test_fv5_deep_beam);
    add("fv12", CH_SHAPE_TRI3, CH_SHAPE_QUAD16, test_fv12_free_plate);
    add("fv16", CH_SHAPE_TRI3, CH_SHAPE_QUAD16, test_fv16_cantilevered_plate);
    add("fv22", CH_SHAPE_TRI3, CH_SHAPE_QUAD16, test_fv22_thick_rhombus);
    add("fv52", CH_SHAPE_HEX20, CH_SHAPE_HEX20, test_fv52_solid_plate);
    return g_test_run();
}
