/* Reading meshes that the gmsh program itself writes. */
#include "analysis/check.h"
#include "analysis/rigid_mass.h"
#include "model/set.h"
#include "support/support.h"

#include "model/basis.h"

/* A 2 × 1 × 1 block in two physical volumes at once, with its base named. */
static const char GEOMETRY[] =
    "Point(1) = {0, 0, 0, 0.6}; Point(2) = {2, 0, 0, 0.6}; Point(3) = {2, 1, 0, 0.6}; Point(4) = "
    "{0, 1, 0, 0.6};\n"
    "Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};\n"
    "Curve Loop(1) = {1:4}; Plane Surface(1) = {1};\n%s\n"
    "Physical Surface(\"Base <1>\") = {1}; Physical Volume(\"Body\") = {1}; Physical Volume(9) = "
    "{1};\n"
    "Mesh.ElementOrder = %d; Mesh.SecondOrderIncomplete = %d;\n";

#define LAYERED "Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }"

static char *run_gmsh(ChShape shape, const char *format, gboolean binary)
{
    int corners = ch_shape_info(shape)->cell->corner_count;
    g_autofree char *script =
        g_strdup_printf(GEOMETRY,
                        ch_shape_dimension(shape) == 2
                            ? (corners == 4 ? "Transfinite Surface{1}; Recombine Surface{1};" : "")
                        : corners == 4 ? "Extrude {0, 0, 1} { Surface{1}; }"
                        : corners == 6 ? LAYERED
                                       : "Transfinite Surface{1}; Recombine Surface{1}; " LAYERED,
                        ch_shape_info(shape)->degree, !ch_shape_info(shape)->inner);
    g_autofree char *source = write_scratch("block.geo", script);
    char *path = scratch_path("block.msh");
    const char *argv[] = {"gmsh",    source, "-3", "-v", "0",
                          "-format", format, "-o", path, binary ? "-bin" : NULL,
                          NULL};
    int status = -1;
    g_assert_true(g_spawn_sync(NULL, (char **)argv, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL,
                               NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
    return path;
}

static void assert_nodes_in_their_places(const ChMesh *mesh)
{
    for (int element = 0; element < mesh->element_count; element++) {
        ChShape shape = mesh->elements[element].shape;
        ChVec3 x[CH_MOST_NODES];
        ch_mesh_element_points(mesh, element, x);
        for (int a = 0; a < ch_shape_node_count(shape); a++) {
            ChBasis basis;
            ch_basis_evaluate(ch_shape_linear(shape), ch_shape_node(shape, a), &basis);
            g_assert_cmpfloat(
                ch_vec3_distance(x[a], ch_vec3_combine(x, basis.values,
                                                       ch_shape_info(shape)->cell->corner_count)),
                <, 1e-9);
        }
    }
}

static void test_cubic_surfaces_are_read(void)
{
    static const ChShape SHAPES[] = {CH_SHAPE_TRI10, CH_SHAPE_QUAD12, CH_SHAPE_QUAD16};
    for (gsize i = 0; i < G_N_ELEMENTS(SHAPES); i++) {
        g_autofree char *path = run_gmsh(SHAPES[i], "msh41", FALSE);
        g_autoptr(ChContents) contents = ch_contents_read(path, NULL, NULL, NULL);
        g_assert_cmpuint(contents->model->mesh->elements->shape, ==, SHAPES[i]);
        assert_nodes_in_their_places(contents->model->mesh);
    }
}

static void test_solid(gconstpointer data)
{
    ChShape shape = (ChShape)GPOINTER_TO_INT(data);
    for (int form = 0; form < 4; form++) {
        g_autofree char *path = run_gmsh(shape, form < 2 ? "msh22" : "msh41", form % 2);
        g_autoptr(GError) error = NULL;
        g_autoptr(ChContents) contents = ch_contents_read(path, NULL, NULL, &error);
        g_assert_no_error(error);
        g_autoptr(ChModel) model = ch_model_ref(contents->model);
        g_assert_cmpint(model->mesh->elements[model->mesh->element_count - 1].shape, ==, shape);
        assert_nodes_in_their_places(model->mesh);
        g_autoptr(GArray) base =
            ch_set_dup_nodes(model, ch_model_find(model, CH_SETS, "Base <1>"), NULL);
        g_assert_cmpuint(base->len, >=, 4);
        for (guint i = 0; i < base->len; i++)
            g_assert_cmpfloat(model->mesh->points[g_array_index(base, int, i)].z, ==, 0);

        add_item(&model, CH_MATERIALS, "isotropic", "Steel", "{'density': 1000}");
        add_item(&model, CH_SECTIONS, "solid", "Body", "{'set': '%s', 'material': 'Steel'}",
                 form % 2 ? "Body" : "Volume 9");
        g_autoptr(ChMessages) findings = ch_messages_new();
        g_autoptr(ChStructure) structure = ch_check_model(model, findings);
        g_assert_null(ch_messages_get_fault(findings));
        ChRigidMass mass = ch_rigid_mass_of(structure);
        assert_close(ch_rigid_mass_total(&mass), 2000, 1e-10);
    }
}

static const char MESH[] = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n3\n10 0 0 0\n2000000000 "
                           "1 0 0\n5 0 1 0\n$EndNodes\n"
                           "$Elements\n1\n7 2 2 0 1 10 2000000000 5\n$EndElements\n";

static void test_ids_are_kept(void)
{
    g_autoptr(ChContents) contents = read_text("mesh.txt", MESH);
    const ChMesh *mesh = contents->model->mesh;
    g_assert_cmpint(mesh->elements[0].id, ==, 7);
    g_assert_cmpint(mesh->node_ids[ch_mesh_element_nodes(mesh, 0)[1]], ==, 2000000000);
}

static void test_bad_meshes_get_the_line_and_the_cause(void)
{
    static const char *const CASES[][3] = {
        {"2.2 0", "4 0", ":2: version 4 is not read"},
        {"5 0 1 0", "5 0 1,5 0", ":8: expected a number, not “1,5”"},
        {"5 0 1 0", "10 0 1 0", ":8: node 10 is defined twice"},
        {"\n3\n", "\n2\n", ":8: expected $EndNodes"},
        {"\n3\n", "\n2000000000\n", ":9: expected a whole number"},
        {"7 2 2", "7 7 2", ":12: element type 7 is not supported: it is a pyramid"},
        {"2000000000 5\n", "2000000000 6\n", ":12: element 7 uses node 6"},
        {" 5\n$EndElements\n", "", ":12: the file ends"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *text = replaced(MESH, CASES[i][0], CASES[i][1]);
        g_autofree char *message = read_error("mesh.msh", text);
        assert_contains(message, CASES[i][2]);
    }
}

static void test_a_binary_mesh_cut_anywhere_is_refused(void)
{
    g_autofree char *path = run_gmsh(CH_SHAPE_TET4, "msh41", TRUE);
    g_autofree char *bytes = NULL;
    gsize size = 0;
    g_assert_true(g_file_get_contents(path, &bytes, &size, NULL));
    for (gsize cut = 1; cut < size - 2; cut += 97) {
        g_assert_true(g_file_set_contents_full(path, bytes, (gssize)cut,
                                               G_FILE_SET_CONTENTS_CONSISTENT, 0600, NULL));
        g_assert_null(ch_contents_read(path, NULL, NULL, NULL));
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    for (ChShape shape = CH_SHAPE_TET4; shape <= CH_SHAPE_HEX27; shape++) {
        g_autofree char *path =
            g_strdup_printf("/gmsh/reads-every-version-of/%s", ch_shape_info(shape)->key);
        g_test_add_data_func(path, GINT_TO_POINTER(shape), test_solid);
    }
    g_test_add_func("/gmsh/ids-are-kept", test_ids_are_kept);
    g_test_add_func("/gmsh/bad-meshes-get-the-line-and-the-cause",
                    test_bad_meshes_get_the_line_and_the_cause);
    g_test_add_func("/gmsh/a-binary-mesh-cut-anywhere-is-refused",
                    test_a_binary_mesh_cut_anywhere_is_refused);
    g_test_add_func("/gmsh/cubic-surfaces-are-read", test_cubic_surfaces_are_read);
    return g_test_run();
}
