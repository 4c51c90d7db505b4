/* Every generator against the length, area or volume that geometry gives. */
#include "analysis/check.h"
#include "analysis/ready.h"
#include "analysis/rigid_mass.h"
#include "formats/gmsh/mesher.h"
#include "model/part.h"
#include "support/support.h"

/* Gives the last part the section that the window would, and checks that nothing is amiss. */
static double measure(const ChModel *bare)
{
    g_autoptr(ChEdits) edits = ch_edits_new();
    g_autoptr(ChModel) model = ch_model_ref(bare);
    for (int i = 0; i < ch_model_count(bare, CH_PARTS); i++) {
        g_array_set_size(edits, 0);
        ch_ready_add_edits(model, ch_model_item(bare, CH_PARTS, i)->name, edits);
        g_autoptr(ChModel) old = model;
        model = ch_edits_apply(ch_edits_get(edits), (int)edits->len, old, NULL);
    }
    static const char *const UNIT_SECTIONS[] = {"", "width=1e-3 height=1e-3", "thickness=1e-3", ""};
    static const double DENSITIES[] = {0, 1e6, 1e3, 1};
    int dimension = ch_mesh_dimension(model->mesh);
    for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++)
        change(&model, "set section \"%s\" %s", ch_model_item(model, CH_SECTIONS, i)->name,
               UNIT_SECTIONS[dimension]);
    change(&model, "set material Steel density=%g\nset settings units=none", DENSITIES[dimension]);
    g_autoptr(ChMessages) findings = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_check_model(model, findings);
    for (guint i = 0; i < findings->len; i++) {
        const ChMessage *message = findings->pdata[i];
        if (!strstr(message->text, "free element edges"))
            g_assert_cmpstr(message->text, ==, "");
    }
    ChRigidMass mass = ch_rigid_mass_of(structure);
    return ch_rigid_mass_total(&mass);
}

#define SQUARE "[0,0,0],[2,0,0],[2,2,0],[0,2,0]"
#define MIDDLES "[1,-0.3,0],[2,1,0],[1,2,0],[0,1,0]"

/* A parabolic bulge of 0.3 on an edge of 2 adds ⅔ × 2 × 0.3. */
static const struct {
    const char *words;
    double size;
} GENERATORS[] = {
    {"line points=[[0,0,0],[3,4,0]] grading_1=3", 5},
    {"line points=[[0,0,0],[0.5,0.25,0],[1,1,0]]", 1.478943}, /* y = x² */
    {"line points=[[0,0,0],[1,0,0],[2,0,0],[3,0,0]]", 3},
    {"line coordinates=cylindrical points=[[1,0,0],[1,90,1]] divisions_1=20", 1.862096},
    {"line coordinates=spherical points=[[2,0,30],[2,0,120]]", G_PI},
    {"arc radius=2 angle=360 divisions_1=40", 4 * G_PI},
    {"elliptic-arc radius=2 radius_y=1 angle=360 divisions_1=60", 9.688448},
    {"plate length=3 width=2 grading_1=4 rotation=[10,20,30]", 6},
    {"patch points=[[0,0,0],[2,0,0],[3,1,0],[0,1,0]]", 2.5},
    {"patch points=[" SQUARE "," MIDDLES "]", 4.4},
    {"patch points=[" SQUARE "," MIDDLES ",[1,0.9,0]]", 4.4},
    {"disc radius=2 divisions_1=10", 4 * G_PI},
    {"annulus inner_radius=1 radius=2 divisions_2=40", 3 * G_PI},
    {"ellipse radius=2 radius_y=1 divisions_1=10", 2 * G_PI},
    {"cylinder radius=1 length=2 divisions_1=40", 4 * G_PI},
    {"cone radius=4 top_radius=1 length=4 divisions_1=40", 25 * G_PI},
    {"sphere radius=2 divisions_1=12", 16 * G_PI},
    {"block length=3 width=2 height=1 grading_2=0.5", 6},
    {"mapped-block points=[" SQUARE ",[0,0,1],[2,0,1],[2,2,1],[0,2,1]]", 4},
    {"mapped-block divisions_1=16 points=[" SQUARE ",[0,0,1],[2,0,1],[2,2,1],[0,2,1]," MIDDLES
     ",[1,-0.3,1],[2,1,1],[1,2,1],[0,1,1],[0,0,0.5],[2,0,0.5],[2,2,0.5],[0,2,0.5]]",
     4.4},
    {"solid-cylinder radius=1 length=1 divisions_1=10 divisions_3=2", G_PI},
    {"hollow-cylinder inner_radius=1 radius=2 length=1 divisions_2=40 divisions_3=2", 3 * G_PI},
    {"prism points=[[0,0,0],[2,0,0],[0,1,0]] height=3", 3},
    {"tetrahedron points=[[0,0,0],[2,0,0],[0,1,0],[0,0,3]]", 1},
    {"tetrahedron points=[[0,0,0],[0,1,0],[2,0,0],[0,0,3]]", 1},
};

/* Straight edges cut the corners of a curve in 40 steps by 0.4 %. */
static void test_generators_have_their_size_in_every_element(void)
{
    for (gsize i = 0; i < G_N_ELEMENTS(GENERATORS); i++) {
        g_autoptr(ChModel) model = build("add part P %s", GENERATORS[i].words);
        const ChField *field =
            ch_kind_find_field(ch_model_item(model, CH_PARTS, 0)->kind, "element");
        for (const ChChoice *element = field->choices; element->key; element++) {
            g_test_message("%s in %s", GENERATORS[i].words, element->key);
            change(&model, "set part P element=%s", element->key);
            ChShape shape = model->mesh->elements[0].shape;
            gboolean curved = ch_shape_node_count(shape) > ch_shape_info(shape)->cell->corner_count;
            assert_close(measure(model), GENERATORS[i].size, curved ? 1e-4 : 6e-3);
        }
    }
}

/* Where neighbours do not share a face, both are left in the skin. */
static void test_cut_bricks_share_their_faces(void)
{
    g_autoptr(ChModel) model =
        build("add part P hollow-cylinder element=tet10 divisions_1=2 divisions_2=9 divisions_3=3\n"
              "add set P part part=P\n" ADD_STEEL "add section S solid set=P material=Steel");
    g_autoptr(ChMessages) findings = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_check_model(model, findings);
    g_assert_cmpuint(structure->skin->faces->len, ==, 2 * 2 * (2 * 9 + 9 * 3));
}

#define RING "add part A plate length=1 width=1 divisions_1=2 divisions_2=2 origin=[2,0,0]\n"

/* Pappus's theorem gives those that turn. */
static void test_parts_made_from_parts_have_their_size(void)
{
    static const struct {
        const char *journal;
        double size;
    } CASES[] = {
        {RING "add part B extrude source=A vector=[1,0,3]", 3},
        {RING "add part B extrude source=A vector=[0,0,-3]", 3},
        {RING "set part A element=tri6\nadd part B extrude source=A vector=[0,0,2]", 2},
        {RING "add part B revolve source=A axis=[0,1,0]", 5 * G_PI},
        {RING "add part B revolve source=A axis=[0,-1,0] angle=90", 1.25 * G_PI},
        {RING "add part C arc radius=2.5 rotation=[90,0,0]\nadd part B sweep source=A path=C",
         1.25 * G_PI},
        {RING "add part C plate length=2 width=2 divisions_1=2 divisions_2=2 origin=[2,0,3]\n"
              "add part B loft source=A target=C",
         7},
        {"add part A arc radius=1 rotation=[90,0,0]\nadd part B revolve source=A", 2 * G_PI},
        {"add part A arc radius=1 angle=180 divisions_1=16\n"
         "add part B extrude source=A vector=[0,0,2]",
         2 * G_PI},
        {RING "add part B copy sources=[\"A\"] step=[1,0,0]", 2},
        {RING "add part B mirror sources=[\"A\"] normal=[0,1,0]", 2},
        {"add part A block length=1 width=1 height=1\nadd part B mirror sources=[\"A\"]", 2},
        {RING "add part B linear-pattern sources=[\"A\"] count=5 step=[0,1,0]", 5},
        {RING "add part B circular-pattern sources=[\"A\"] count=6", 6},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_test_message("%s", CASES[i].journal);
        g_autoptr(ChModel) model = build("set settings merge_tolerance=1e-6\n%s", CASES[i].journal);
        assert_close(measure(model), CASES[i].size, 1e-4);
    }
}

static void test_parts_that_touch_are_merged(void)
{
    g_autoptr(ChModel) model = build(RING "add part B mirror sources=[\"A\"] normal=[0,1,0]");
    g_assert_cmpint(model->mesh->node_count, ==, 2 * 21);
    change(&model, "set settings merge_tolerance=1e-6");
    g_assert_cmpint(model->mesh->node_count, ==, 2 * 21 - 5);
}

static void test_grading_sets_the_last_element_over_the_first(void)
{
    g_autoptr(ChModel) model =
        build("add part P line points=[[0,0,0],[7,0,0]] divisions_1=3 grading_1=4");
    g_assert_cmpfloat_with_epsilon(model->mesh->points[1].x, 1, 1e-12);
    g_assert_cmpfloat_with_epsilon(model->mesh->points[2].x, 3, 1e-12);
}

static void test_impossible_parts_are_refused(void)
{
    static const char *const CASES[][2] = {
        {"add part P line points=[[0,0,0]]", "points"},
        {"add part P annulus inner_radius=2 radius=1", "radius"},
        {"add part P block divisions_1=9000 divisions_2=9000 divisions_3=9000", "elements"},
        {"add part A block\nadd part B extrude source=A", "journal:2:"},
        {RING "add part C plate\nadd part B loft source=A target=C", "journal:3:"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *message = build_error(CASES[i][0]);
        assert_contains(message, CASES[i][1]);
    }
}

static ChModel *mesh_by_gmsh(const char *words, const ChProgress *progress, GError **error)
{
    g_autoptr(ChModel) model = build("set settings units=si\nadd part P %s", words);
    g_autofree char *folder = scratch_path(".");
    g_autoptr(json_t) values =
        ch_mesher_run(model, ch_model_item(model, CH_PARTS, 0), folder, progress, error);
    return values ? ch_edit_apply(&(ChEdit){CH_EDIT_SET, CH_PARTS, "P", NULL, values}, model, error)
                  : NULL;
}

/* A cube of one inch as six loose B-spline surfaces, which is how IGES usually comes. */
static void write_iges_cube(const char *name)
{
    static const char *const FACES[] = {"0,0,0,0,1,0,1,0,0,1,1,0", "0,0,1,1,0,1,0,1,1,1,1,1",
                                        "0,0,0,1,0,0,0,0,1,1,0,1", "0,1,0,0,1,1,1,1,0,1,1,1",
                                        "0,0,0,0,0,1,0,1,0,0,1,1", "1,0,0,1,1,0,1,0,1,1,1,1"};
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_append_printf(text, "%-72sS%7d\n%-72sG%7d\n%-72sG%7d\n", "Cube", 1,
                           "1H,,1H;,1HC,1HC,1HC,1HC,32,38,6,308,15,1HC,1.0,1,2HIN,1,0.1,", 1,
                           "15H20200101.000000,1.0E-6,2.0,1HC,1HC,11,0;", 2);
    for (int i = 0; i < 6; i++)
        g_string_append_printf(text, "%8d%8d%48s00000000D%7d\n%8d%16s%8d%8d%32sD%7d\n", 128,
                               2 * i + 1, "", 2 * i + 1, 128, "", 2, 0, "", 2 * i + 2);
    for (int i = 0; i < 6; i++)
        g_string_append_printf(text, "%-64s%8dP%7d\n%s%-41s%8dP%7d\n",
                               "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,", 2 * i + 1,
                               2 * i + 1, FACES[i], ",0,1,0,1;", 2 * i + 1, 2 * i + 2);
    g_string_append_printf(text, "%-72sT%7d\n", "S      1G      2D     12P     12", 1);
    g_free(write_scratch(name, text->str));
}

static void test_gmsh_meshes_cad_files_and_outlines(void)
{
    static const struct {
        const char *words;
        double size;
    } CASES[] = {
        {"cad file=\"a b.step\"", G_PI * 1e-4 * 0.05},
        {"cad file=\"a b.step\" element=tri6", G_PI * (2e-4 + 1e-3)},
        {"cad file=\"a b.step\" element=quad8", G_PI * (2e-4 + 1e-3)},
        {"cad file=cube.IGS size=0.01", 0.0254 * 0.0254 * 0.0254},
        {"cad file=cube.IGS size=0.01 element=tri6", 6 * 0.0254 * 0.0254},
        {"cad file=rod.brep size=10", G_PI * 100 * 50},
        {"outline points=[[0,0,0],[4,0,0],[4,2,0],[0,2,0]] holes=[[1,1,1]] "
         "cutouts=[[2,0.5,0],[3,0.5,0],[3,1.5,0]]",
         7.5 - G_PI / 4},
    };
    g_free(write_cad("a b.step", "Cylinder(1) = {0, 0, 0, 0, 0, 50, 10};"));
    write_iges_cube("cube.IGS");
    g_free(write_cad("rod.brep", "Cylinder(1) = {0, 0, 0, 0, 0, 50, 10};"));
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_test_message("%s", CASES[i].words);
        g_autoptr(GError) error = NULL;
        g_autoptr(ChModel) model = mesh_by_gmsh(CASES[i].words, NULL, &error);
        g_assert_no_error(error);
        g_assert_false(ch_part_needs_meshing(ch_model_item(model, CH_PARTS, 0)));
        g_assert_nonnull(
            ch_mesh_find_group(model->mesh, g_intern_string("P"), g_intern_string("face 1")));
        assert_close(measure(model), CASES[i].size, 1e-3);
    }
}

static gpointer cancel_soon(gpointer cancellable)
{
    g_usleep(300000);
    g_cancellable_cancel(cancellable);
    return NULL;
}

static void test_meshing_fails_with_a_cause_and_can_be_cancelled(void)
{
    g_free(write_scratch("bad.step", "not a STEP file"));
    g_autoptr(GError) damaged = NULL;
    g_assert_null(mesh_by_gmsh("cad file=bad.step", NULL, &damaged));
    assert_contains(damaged->message, "Gmsh");

    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    GThread *thread = g_thread_new("cancel", cancel_soon, cancellable);
    g_autoptr(GError) cancelled = NULL;
    g_assert_null(mesh_by_gmsh("outline size=1e-4", &(ChProgress){cancellable}, &cancelled));
    g_assert_error(cancelled, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    g_thread_join(thread);

    g_autofree char *path = g_strdup(g_getenv("PATH"));
    g_setenv("PATH", "/nonexistent", TRUE);
    g_autoptr(GError) missing = NULL;
    g_assert_null(mesh_by_gmsh("outline", NULL, &missing));
    g_setenv("PATH", path, TRUE);
    assert_contains(missing->message, "install gmsh");
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/parts/generators-have-their-size-in-every-element",
                    test_generators_have_their_size_in_every_element);
    g_test_add_func("/parts/cut-bricks-share-their-faces", test_cut_bricks_share_their_faces);
    g_test_add_func("/parts/parts-made-from-parts-have-their-size",
                    test_parts_made_from_parts_have_their_size);
    g_test_add_func("/parts/parts-that-touch-are-merged", test_parts_that_touch_are_merged);
    g_test_add_func("/parts/grading-sets-the-last-element-over-the-first",
                    test_grading_sets_the_last_element_over_the_first);
    g_test_add_func("/parts/impossible-parts-are-refused", test_impossible_parts_are_refused);
    g_test_add_func("/parts/gmsh-meshes-cad-files-and-outlines",
                    test_gmsh_meshes_cad_files_and_outlines);
    g_test_add_func("/parts/meshing-fails-with-a-cause-and-can-be-cancelled",
                    test_meshing_fails_with_a_cause_and_can_be_cancelled);
    return g_test_run();
}
