/* Shape functions, faces and the rows in which elements are written. */
#include "support/support.h"

#include "elements/quadrature.h"
#include "model/layout.h"

static ChShape choose_shape(GRand *random)
{
    ChLayout layout;
    ChShape shape = (ChShape)g_rand_int_range(random, 0, CH_SHAPE_HEX36);
    int ids[CH_MOST_NODES];
    double kept = g_rand_double_range(random, 0.2, 1.4);
    ch_layout_from_key(ch_shape_info(shape)->key, &layout);
    for (int slot = 0; slot < layout.length; slot++)
        ids[slot] = slot < ch_shape_info(shape)->cell->corner_count ||
                    slot >= 12 * (shape == CH_SHAPE_QUAD16 ? 1 : 3) || g_rand_double(random) < kept;
    g_assert_true(ch_layout_read_row(&layout, ids, &shape, NULL));
    return shape;
}

static void for_many_shapes(void (*check)(ChShape))
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (ChShape shape = 0; shape < CH_SHAPE_COUNT; shape++)
        check(shape);
    for (int i = 0; i < 3; i++) {
        ChLayout layout;
        ch_layout_from_key((const char *[]){"t641", "t642", "hex18"}[i], &layout);
        check(layout.shape);
    }
    for (int trial = 0; trial < 300; trial++)
        check(choose_shape(random));
}

static void check_functions(ChShape shape)
{
    ChVec3 places[CH_MOST_NODES];
    int count = ch_shape_list_nodes(shape, places);
    ChVec3 inside = ch_vec3_mix(ch_shape_centre(shape), places[count / 2], 0.37);
    ChBasis basis;
    for (int a = 0; a < count; a++) {
        ch_basis_evaluate(shape, places[a], &basis);
        for (int b = 0; b < count; b++)
            g_assert_cmpfloat_with_epsilon(basis.values[b], a == b, 1e-13);
    }
    ch_basis_evaluate(shape, inside, &basis);
    g_assert_cmpfloat(ch_vec3_distance(ch_vec3_combine(places, basis.values, count), inside), <,
                      1e-13);
    for (int axis = 0; axis < ch_shape_dimension(shape); axis++)
        g_assert_cmpfloat(ch_vec3_distance(ch_vec3_combine(places, basis.slopes[axis], count),
                                           ch_vec3_axis(axis)),
                          <, 1e-13);
}

static void test_functions_belong_to_their_nodes(void)
{
    for_many_shapes(check_functions);
}

static void check_faces(ChShape shape)
{
    ChVec3 places[CH_MOST_NODES];
    ch_shape_list_nodes(shape, places);
    for (int side = 0;
         ch_shape_dimension(shape) == 3 && side < ch_shape_info(shape)->cell->face_count; side++) {
        int nodes[CH_MOST_FACE_NODES];
        ChShape face = ch_shape_face(shape, side, nodes);
        ChBasis own;
        ChBasis whole;
        ChVec3 at = {0};
        ch_basis_evaluate(face, ch_vec3(0.13, 0.58, 0), &own);
        for (int a = 0; a < ch_shape_node_count(face); a++)
            at = ch_vec3_step(at, own.values[a], places[nodes[a]]);
        ch_basis_evaluate(shape, at, &whole);
        for (int a = 0; a < ch_shape_node_count(face); a++)
            g_assert_cmpfloat_with_epsilon(whole.values[nodes[a]], own.values[a], 1e-13);
    }
}

static void test_a_face_depends_on_its_own_nodes(void)
{
    for_many_shapes(check_faces);
}

static void check_row(ChShape shape)
{
    int ids[CH_MOST_NODES];
    int order[CH_MOST_NODES];
    ChLayout layout;
    ChShape read = CH_SHAPE_POINT;
    for (int a = 0; a < CH_MOST_NODES; a++)
        ids[a] = a + 1;
    ch_layout_from_key(ch_shape_info(shape)->key, &layout);
    g_assert_cmpint(ch_layout_write_row(shape, ids), ==, layout.length);
    g_assert_true(ch_layout_read_row(&layout, ids, &read, NULL));
    g_assert_cmpuint(read, ==, shape);
    for (int a = 0; a < ch_shape_node_count(shape); a++)
        g_assert_cmpint(ids[a], ==, a + 1);
    g_assert_cmpuint(ch_shape_mirror(ch_shape_mirror(shape, order), order), ==, shape);
}

static void test_rows_and_mirrors_come_back(void)
{
    for_many_shapes(check_row);
}

/* ∫ r^i s^j over the triangle is i! j! / (i + j + 2)!. */
static void test_twelve_points_integrate_the_sixth_degree(void)
{
    ChRule rule = ch_rule_for(CH_SHAPE_TRI10, 12, 0);
    for (int i = 0; i <= 6; i++) {
        for (int j = 0; i + j <= 6; j++) {
            double sum = 0;
            for (int p = 0; p < rule.count; p++)
                sum += rule.weights[p] * pow(rule.points[p].x, i) * pow(rule.points[p].y, j);
            assert_close(sum, tgamma(i + 1) * tgamma(j + 1) / tgamma(i + j + 3), 1e-14);
        }
    }
}

static int node_at(const char *key, const int *row, ChVec3 at)
{
    ChLayout layout;
    g_assert_true(ch_layout_from_key(key, &layout));
    return row[layout.entries[ch_shape_find_node(layout.shape, at)]];
}

/* The examples of the MAFE manual number their nodes row by row, from the solid outward. */
static void test_transitions_have_the_order_of_the_manual(void)
{
    static const int SHELL[] = {1, 9, 10, 2, 5, 6, 4, 12, 3, 8, 11, 7};
    static const int BEAM[] = {1, 8, 9, 2, 3, 4, 7, 5, 6};
    for (int y = -1; y <= 1; y++) {
        g_assert_cmpint(node_at("t532", SHELL, ch_vec3(-1, y, -1)), ==, 4 * y + 5);
        g_assert_cmpint(node_at("t532", SHELL, ch_vec3(-1, y, 1)), ==, 4 * y + 6);
        g_assert_cmpint(node_at("t532", SHELL, ch_vec3(0, y, 1)), ==, 4 * y + 7);
        g_assert_cmpint(node_at("t532", SHELL, ch_vec3(1, y, -1)), ==, 4 * y + 8);
        g_assert_cmpint(node_at("t642", BEAM, ch_vec3((1 + 2 * y) / 3.0, y, 1)), ==, 6 + y);
    }
}

static void test_a_row_keeps_its_corners(void)
{
    g_autofree char *error =
        build_error("add part P mesh\nedit part P nodes=[[1,0,0,0],[2,1,0,0],[3,0,1,0]] "
                    "elements=[[4,\"tri6\",1,2,0,3,0,0]]\n");
    assert_contains(error, "element 4 leaves out its node 3, which it needs");
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/shapes/functions-belong-to-their-nodes",
                    test_functions_belong_to_their_nodes);
    g_test_add_func("/shapes/a-face-depends-on-its-own-nodes",
                    test_a_face_depends_on_its_own_nodes);
    g_test_add_func("/shapes/rows-and-mirrors-come-back", test_rows_and_mirrors_come_back);
    g_test_add_func("/shapes/twelve-points-integrate-the-sixth-degree",
                    test_twelve_points_integrate_the_sixth_degree);
    g_test_add_func("/shapes/transitions-have-the-order-of-the-manual",
                    test_transitions_have_the_order_of_the_manual);
    g_test_add_func("/shapes/a-row-keeps-its-corners", test_a_row_keeps_its_corners);
    return g_test_run();
}
