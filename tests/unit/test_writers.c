/* Decks and results written for other programs, read back by us and by those programs. */
#include "support/command.h"
#include "support/support.h"

#include <locale.h>

#define ROOTED                                                                                     \
    ADD_STEEL "add set P part part=P\nadd set Root plane normal=[1,0,0]\n"                         \
              "add support Root clamped set=Root\nadd set Tip plane point=[2,0,0] "                \
              "normal=[1,0,0]\n"
#define LINE "add part P line points=[[0,0,0],[2,0,0],[2,1,0.5]] divisions_1=6\n" ROOTED
#define BLOCK(element)                                                                             \
    "add part P block length=2 width=0.3 height=0.2 element=" element                              \
    " divisions_1=4 divisions_2=2 divisions_3=1\n" ROOTED
/* MAFE's shells have no rotation about the normal to hold. */
#define PLATE(element)                                                                             \
    "add part P plate length=2 width=0.7 element=" element " divisions_1=5 divisions_2=2\n" ROOTED \
    "remove support Root\nadd support Root fixed set=Root "                                        \
    "freedoms=[\"ux\",\"uy\",\"uz\",\"rx\",\"ry\"]\n"
#define STOCKY "add section S beam set=P material=Steel profile=rectangle width=0.2 height=0.3\n"
#define SOLID "add section S solid set=P material=Steel integration=full\n"
#define SHELL "add section S shell set=P material=Steel thickness=0.03\n"
#define SLENDER                                                                                    \
    "add section S beam set=P material=Steel profile=rectangle width=0.05 height=0.08 "            \
    "shear=false rotary_inertia=false\n"
#define CARBON                                                                                     \
    "add material C orthotropic moduli=[140e9,10e9,9e9] poissons_ratios=[0.3,0.28,0.4] "           \
    "shear_moduli=[5e9,4e9,3e9] density=1600 frame=turned rotation=[0,0,20]\n"
#define MASSES "add section M mass set=Tip mass=20 inertia=[1,2,3] spread=true\n"
#define SPRINGS "add support K elastic set=Tip stiffness=[1e5,2e5,3e5]\n"
#define LOADS                                                                                      \
    "add load F force set=Tip force=[-900,50,70]\nadd load G gravity acceleration=[0,0,-1]\n"
#define MODES "add analysis A modal modes=6\n"

/* The extensions of the decks that hold all of each model. */
static const struct {
    const char *name, *formats, *journal;
} MODELS[] = {
    {"hex8", "inp bdf mafe", BLOCK("hex8") SOLID},
    {"incompatible", "inp bdf stars", BLOCK("hex8") "add section S solid set=P material=Steel\n"},
    {"hex20", "inp bdf mafe", BLOCK("hex20") SOLID},
    {"tet4", "inp bdf mafe stars", BLOCK("tet4") SOLID},
    {"tet10", "inp bdf mafe", BLOCK("tet10") SOLID},
    {"wedge6", "bdf mafe", BLOCK("wedge6") SOLID},
    {"wedge15", "inp bdf mafe", BLOCK("wedge15") SOLID},
    {"hex27", "mafe", BLOCK("hex27") SOLID},
    {"tri3", "inp bdf mafe stars", PLATE("tri3") SHELL},
    {"tri6", "inp bdf mafe", PLATE("tri6") SHELL},
    {"quad4", "inp bdf mafe stars", PLATE("quad4") SHELL},
    {"quad8", "inp bdf mafe", PLATE("quad8") SHELL},
    {"quad9", "inp mafe", PLATE("quad9") SHELL},
    {"quad16", "mafe", PLATE("quad16") SHELL},
    {"slender", "inp bdf mafe", LINE SLENDER},
    {"stocky", "inp mafe stars", LINE STOCKY},
    {"masses", "inp bdf mafe", LINE SLENDER MASSES},
    {"stocky-masses", "inp mafe stars", LINE STOCKY MASSES},
    {"springs", "inp bdf mafe", LINE SLENDER SPRINGS},
    {"stocky-springs", "inp mafe stars", LINE STOCKY SPRINGS},
    {"rigid", "inp bdf stars", PLATE("quad4") SHELL "add support R rigid set=Tip\n"},
    {"skew", "inp bdf stars",
     PLATE("quad4") SHELL
     "add support R fixed set=Tip freedoms=[\"uy\"] frame=turned rotation=[30,0,0]\n"},
    {"orthotropic", "inp bdf",
     BLOCK("hex20") CARBON "add section S solid set=P material=C integration=full\n"},
    {"laminate", "inp bdf",
     PLATE("quad8") CARBON
     "add section S laminate set=P plies=[[\"C\",0.01,0],[\"C\",0.02,60],[\"C\",0.01,-30]]\n"},
    {"offset", "inp bdf",
     PLATE("quad4") "add section S shell set=P material=Steel thickness=0.03 offset=0.02\n"},
    {"plane", "inp",
     PLATE("quad8") "add section S plane set=P material=Steel state=strain thickness=0.1\n"},
};

/* Returns the warnings. */
static ChMessages *write_as(const char *name, const ChModel *model, const ChResults *results)
{
    g_autofree char *path = scratch_path(name);
    g_autoptr(GError) error = NULL;
    ChContents contents = {(ChModel *)model, (ChResults *)results, ch_messages_new()};
    ch_contents_write(&contents, path, NULL, &error);
    g_assert_no_error(error);
    return contents.messages;
}

static ChContents *read_back(const char *name)
{
    g_autofree char *path = scratch_path(name);
    g_autoptr(GError) error = NULL;
    ChContents *contents = ch_contents_read(path, NULL, NULL, &error);
    g_assert_no_error(error);
    return contents;
}

static double compare_frequencies(const ChResults *results, const char *name)
{
    g_autoptr(ChContents) contents = read_back(name);
    g_autoptr(ChResults) again =
        ch_run_analyses(contents->model, &(ChRunOptions){0}, contents->messages, NULL);
    double worst = again ? 0 : INFINITY;
    for (int mode = 1; again && mode <= count_modes(results); mode++)
        worst = fmax(worst, fabs(frequency(again, mode) / frequency(results, mode) - 1));
    return worst;
}

static void check_model(gconstpointer data)
{
    static const char *const EXTENSIONS[] = {"inp", "bdf", "mafe", "stars"};
    gsize row = GPOINTER_TO_SIZE(data);
    g_autoptr(ChModel) model = build("%s" MODES, MODELS[row].journal);
    g_autoptr(ChResults) results = solve(model);
    g_assert_nonnull(setlocale(LC_ALL, "de_DE.UTF-8"));
    for (gsize i = 0; i < G_N_ELEMENTS(EXTENSIONS); i++) {
        g_autofree char *name = g_strconcat("model.", EXTENSIONS[i], NULL);
        g_autofree char *path = scratch_path(name);
        g_autoptr(ChMessages) losses = ch_messages_new();
        gboolean is_whole = strstr(MODELS[row].formats, EXTENSIONS[i]) != NULL;
        if (!ch_contents_write(&(ChContents){model, NULL, losses}, path, NULL, NULL)) {
            g_assert_false(is_whole);
            continue;
        }
        double error = compare_frequencies(results, name);

        if (error > 1e-6 && (is_whole || losses->len == 0))
            g_test_fail_printf("%s changes a frequency by %g", name, error);
    }
    setlocale(LC_ALL, "C");
}

static void test_loads_are_kept(void)
{
    static const char *const NAMES[] = {"a.inp", "a.bdf", "a.stars"};
    for (int buckles = 0; buckles < 2; buckles++) {
        g_autoptr(ChModel) model = build(PLATE("quad4") SHELL LOADS "add analysis A %s",
                                         buckles ? "buckling modes=1" : "static");
        g_autoptr(ChResults) results = solve(model);
        for (gsize i = 0; i < G_N_ELEMENTS(NAMES); i++) {
            g_ptr_array_unref(write_as(NAMES[i], model, NULL));
            g_autoptr(ChContents) contents = read_back(NAMES[i]);
            g_autoptr(ChResults) again = solve(contents->model);
            const ChResult *last = again->results->pdata[again->results->len - 1];
            if (buckles)
                assert_close(ch_result_step(last, 0)->value, frequency(results, 1), 1e-7);
            for (int f = 0; f < 3 && !buckles; f++)
                assert_close(moved(again, 0, 0, 18, f), moved(results, 0, 0, 18, f), 1e-7);
        }
    }
}

/* The elements that are alike in both programs. */
static void test_calculix_finds_our_frequencies(void)
{
    static const char *const JOURNALS[] = {
        BLOCK("hex20") SOLID, BLOCK("hex8") SOLID,
        BLOCK("hex20") SOLID SPRINGS "add section M mass set=Tip mass=200 spread=true\n",
        BLOCK("hex20") SOLID
        "add support R fixed set=Tip freedoms=[\"uy\"] frame=turned rotation=[30,0,0]\n",
        BLOCK("hex20") CARBON "add section S solid set=P material=C\n"};
    for (gsize i = 0; i < G_N_ELEMENTS(JOURNALS); i++) {
        g_autoptr(ChModel) model = build("%s" MODES, JOURNALS[i]);
        g_autoptr(ChResults) results = solve(model);
        g_ptr_array_unref(write_as("peer.inp", model, NULL));
        g_free(output_of("ccx peer"));
        g_autofree char *listing = output_of("cat peer.dat");
        char *at = strstr(strstr(listing, "(CYCLES/TIME"), "\n");
        for (int mode = 1; mode <= 6; mode++) {
            double row[5];
            for (int k = 0; k < 5; k++)
                row[k] = g_ascii_strtod(at, &at);
            assert_close(row[3], frequency(results, mode), 1e-5);
        }
    }
}

/* Each node of a mesh with straight edges is where its corners put it. */
static void assert_straight(const ChMesh *mesh, ChShape shape)
{
    g_assert_cmpint(mesh->element_count, >, 0);
    for (int e = 0; e < mesh->element_count; e++) {
        ChVec3 x[CH_MOST_NODES];
        ch_mesh_element_points(mesh, e, x);
        g_assert_cmpuint(mesh->elements[e].shape, ==, shape);
        const ChCell *cell = ch_shape_info(shape)->cell;
        for (int k = 0; k < cell->edge_count; k++)
            g_assert_cmpfloat(
                ch_vec3_distance(
                    ch_vec3_scale(ch_vec3_add(x[cell->edges[k][0]], x[cell->edges[k][1]]), 0.5),
                    x[cell->corner_count + k]),
                <, 1e-9);
    }
}

static const struct {
    ChShape shape;
    const char *journal;
} QUADRATIC[] = {{CH_SHAPE_TET10, BLOCK("tet10") SOLID},
                 {CH_SHAPE_HEX20, BLOCK("hex20") SOLID},
                 {CH_SHAPE_WEDGE15, BLOCK("wedge15") SOLID}};

/* Gmsh carries the mesh from each of our files to a format of another order. */
static void test_midside_nodes_stay_on_their_edges(void)
{
    static const char *const NAMES[] = {"a.msh", "a.unv", "a.bdf", "a.inp"};
    for (gsize i = 0; i < G_N_ELEMENTS(QUADRATIC); i++)
        for (gsize k = 0; k < G_N_ELEMENTS(NAMES); k++) {
            g_autoptr(ChModel) model = build("%s", QUADRATIC[i].journal);
            g_ptr_array_unref(write_as(NAMES[k], model, NULL));
            g_autoptr(ChContents) ours = read_back(NAMES[k]);
            assert_straight(ours->model->mesh, QUADRATIC[i].shape);
            if (k >= 2)
                continue;
            g_autofree char *command =
                g_strdup_printf("gmsh %s -0 -save_all -o b%s", NAMES[k], NAMES[1 - k] + 1);
            g_free(output_of(command));
            g_autoptr(ChContents) theirs = read_back(strrchr(command, ' ') + 1);
            assert_straight(theirs->model->mesh, QUADRATIC[i].shape);
        }
}

static json_t *read_with_meshio(const char *name)
{
    g_autofree char *command =
        g_strdup_printf("/usr/bin/python3 -B %s %s",
                        g_test_get_filename(G_TEST_DIST, "support", "read_mesh.py", NULL), name);
    return json_of(command);
}

static double number_at(const json_t *rows, int row, int column)
{
    return json_number_value(json_array_get(json_array_get(rows, (size_t)row), (size_t)column));
}

static void test_meshio_reads_our_grids(void)
{
    static const char *const NAMES[] = {"a.vtu", "a.bdf", "a.inp", "a.msh"};
    for (gsize i = 0; i < 2; i++) {
        g_autoptr(ChModel) model = build("%s" MODES, QUADRATIC[i].journal);
        g_autoptr(ChResults) results = solve(model);
        for (gsize k = 0; k < G_N_ELEMENTS(NAMES); k++) {
            g_ptr_array_unref(write_as(NAMES[k], model, results));
            g_autoptr(json_t) seen = read_with_meshio(NAMES[k]);
            g_assert_cmpint(json_integer_value(json_object_get(seen, "cells")), ==,
                            model->mesh->element_count);
            g_assert_cmpfloat(json_number_value(json_object_get(seen, "off_edge")), <, 1e-9);
            const json_t *field =
                json_object_get(json_object_get(seen, "fields"), "A 2 displacement");
            for (int f = 0; k == 0 && f < 3; f++)
                g_assert_cmpfloat(number_at(field, 40, f), ==, moved(results, 0, 1, 41, f));
        }
    }
}

static void test_a_series_has_a_grid_for_each_time(void)
{
    g_autoptr(ChModel) model =
        build(BLOCK("hex8") SOLID LOADS
              "add analysis \"<A & B>\" direct-transient duration=0.003 time_step=0.001");
    g_autoptr(ChResults) results = solve(model);
    g_ptr_array_unref(write_as("a&b.pvd", model, results));
    g_autofree char *time = output_of("xmllint --xpath string(//DataSet[3]/@timestep) a&b.pvd");
    g_autofree char *file = output_of("xmllint --xpath string(//DataSet[3]/@file) a&b.pvd");
    assert_close(g_ascii_strtod(time, NULL), 0.002, 1e-12);
    g_autoptr(json_t) seen = read_with_meshio(g_strstrip(file));
    const json_t *fields = json_object_get(seen, "fields");
    g_assert_cmpfloat(number_at(json_object_get(fields, "displacement"), 4, 0), ==,
                      moved(results, 0, 2, 5, 0));
    g_assert_nonnull(json_object_get(fields, "stress"));
    g_assert_nonnull(json_object_get(fields, "velocity"));
}

static void test_a_table_has_a_line_for_each_node_and_no_formula(void)
{
    g_autoptr(ChModel) model = build(LINE STOCKY LOADS "add analysis \"=1+1\" static");
    g_autoptr(ChResults) results = solve(model);
    g_assert_nonnull(setlocale(LC_ALL, "de_DE.UTF-8"));
    g_autoptr(ChMessages) losses = write_as("a.csv", model, results);
    setlocale(LC_ALL, "C");
    g_assert_nonnull(find_message(losses, "along the beams"));
    g_autofree char *text = output_of("cat a.csv");
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    g_assert_cmpint(g_strv_length(lines), ==, 2 + model->mesh->node_count);
    g_assert_true(g_str_has_prefix(lines[0], "analysis,step,value,node,x,y,z,ux,uy,uz,rx"));
    g_auto(GStrv) cells = g_strsplit(lines[5], ",", -1);
    g_assert_cmpstr(cells[0], ==, "\"'=1+1\"");
    g_assert_cmpfloat(g_ascii_strtod(cells[9], NULL), ==, moved(results, 0, 0, 5, 2));
}

static void test_a_universal_file_keeps_real_and_complex_modes(void)
{
    static const char *const ANALYSES[] = {"modal modes=3", "complex modes=3 alpha=20"};
    for (gsize i = 0; i < G_N_ELEMENTS(ANALYSES); i++) {
        g_autoptr(ChModel) model =
            build(LINE STOCKY "set settings units=si\nadd analysis A %s", ANALYSES[i]);
        g_autoptr(ChResults) results = solve(model);
        g_ptr_array_unref(write_as("a.uff", model, results));
        g_autoptr(ChContents) again = read_back("a.uff");
        g_assert_cmpint(ch_model_settings(again->model)->units, ==, CH_UNITS_SI);
        for (int mode = 1; mode <= 3; mode++) {
            assert_close(frequency(again->results, mode), frequency(results, mode), 1e-5);
            assert_close(moved(again->results, 0, mode - 1, 7, 2),
                         moved(results, 0, mode - 1, 7, 2), 1e-5);
        }
        if (i == 1)
            assert_close(figure_of(again->results, "damping_ratios/0"),
                         figure_of(results, "damping_ratios/0"), 1e-5);
    }
}

static void test_a_title_is_never_a_keyword(void)
{
    static const char *const NAMES[] = {"a.inp", "a.bdf", "a.mafe", "a.stars", "a.uff"};
    g_autoptr(ChModel) model =
        build(PLATE("quad4") SHELL MODES "set settings title=\"*=<A&B>\\n*NODE\"");
    for (gsize i = 0; i < G_N_ELEMENTS(NAMES); i++) {
        g_ptr_array_unref(write_as(NAMES[i], model, NULL));
        g_autoptr(ChContents) again = read_back(NAMES[i]);
        g_assert_cmpstr(ch_model_settings(again->model)->title, ==, "=<A&B> *NODE");
        g_assert_cmpint(again->model->mesh->node_count, ==, model->mesh->node_count);
    }
}

static void test_the_command_names_what_it_leaves_out(void)
{
    g_autofree char *rotor =
        g_test_build_filename(G_TEST_DIST, "..", "resources", "examples", "rotor.chladni", NULL);
    g_autofree char *command = g_strdup_printf("chladni convert %s rotor.bdf", rotor);
    g_auto(Run) result = run(command);
    g_assert_cmpint(result.status, ==, 0);
    assert_contains(result.err, "rotor.bdf: warning: left out: the analysis");
    assert_contains(result.err, "the change with speed of the bearing");
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    for (gsize i = 0; i < G_N_ELEMENTS(MODELS); i++) {
        g_autofree char *path = g_strconcat("/writers/frequencies-are-kept/", MODELS[i].name, NULL);
        g_test_add_data_func(path, GSIZE_TO_POINTER(i), check_model);
    }
    g_test_add_func("/writers/loads-are-kept", test_loads_are_kept);
    g_test_add_func("/writers/calculix-finds-our-frequencies", test_calculix_finds_our_frequencies);
    g_test_add_func("/writers/midside-nodes-stay-on-their-edges",
                    test_midside_nodes_stay_on_their_edges);
    g_test_add_func("/writers/meshio-reads-our-grids", test_meshio_reads_our_grids);
    g_test_add_func("/writers/a-series-has-a-grid-for-each-time",
                    test_a_series_has_a_grid_for_each_time);
    g_test_add_func("/writers/a-table-has-a-line-for-each-node-and-no-formula",
                    test_a_table_has_a_line_for_each_node_and_no_formula);
    g_test_add_func("/writers/a-universal-file-keeps-real-and-complex-modes",
                    test_a_universal_file_keeps_real_and_complex_modes);
    g_test_add_func("/writers/a-title-is-never-a-keyword", test_a_title_is_never_a_keyword);
    g_test_add_func("/writers/the-command-names-what-it-leaves-out",
                    test_the_command_names_what_it_leaves_out);
    return g_test_run();
}
