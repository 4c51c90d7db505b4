/* Saves a reduced part as a model that has nothing else. */
#include "analysis/analysis.h"
#include "base/error.h"
#include "elements/reduced.h"
#include "formats/borrow.h"
#include "mesh/fit.h"
#include "mesh/parts.h"

/* Returns the node of `mesh` for one of `source`, whose index it appends to `sources` if it is new.
 */
static int take_node(ChMesh *mesh, const ChMesh *source, int node, GArray *sources)
{
    int own = ch_mesh_add_node(mesh, source->node_ids[node], source->points[node]);
    g_array_append_vals(sources, &node, own >= 0);
    return ch_mesh_find_node(mesh, source->node_ids[node]);
}

/* Each node is in an element, by which copies are matched. A straight part gets a point beside it,
 * or nothing would tell how it is turned about itself. */
static ChMesh *dup_mesh(const ChModel *model, const ChTable *masters, GArray *sources)
{
    const ChMesh *source = model->mesh;
    g_autoptr(ChMessages) unused = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_structure_new(model, NULL, unused);
    ChMesh *mesh = ch_mesh_new();
    for (int e = 0; e < source->element_count; e++) {
        int nodes[CH_MOST_NODES];
        if (structure->sections[e] < 0)
            continue;
        for (int a = 0; a < ch_shape_node_count(source->elements[e].shape); a++)
            nodes[a] = take_node(mesh, source, ch_mesh_element_nodes(source, e)[a], sources);
        ch_mesh_add_element(mesh, source->elements[e].id, source->elements[e].shape, nodes,
                            CH_NOWHERE);
    }
    for (int row = 0; row < ch_table_count_rows(masters); row++) {
        int id = (int)ch_table_get(masters, row, 1);
        if (ch_mesh_find_node(mesh, id) < 0)
            ch_mesh_add_element(
                mesh, 0, CH_SHAPE_POINT,
                &(int){take_node(mesh, source, ch_mesh_find_node(source, id), sources)},
                CH_NOWHERE);
    }
    double spreads[3];
    ChTransform axes = ch_fit_axes(mesh->points, mesh->node_count, spreads);
    if (spreads[1] < 1e-4 * spreads[0]) {
        int beside =
            ch_mesh_add_node(mesh, 0, ch_vec3_step(axes.origin, spreads[0] / 10, axes.axes[1]));
        ch_mesh_add_element(mesh, 0, CH_SHAPE_POINT, &beside, CH_NOWHERE);
    }
    return mesh;
}

static char *dup_data(const ChResult *result, const ChModel *model, const ChMesh *mesh,
                      const GArray *sources)
{
    const ChTable *table = ch_result_find_table(result, "masters");
    const ChResultField *rows = ch_result_find_matrix(result, CH_REDUCED_SHAPES);
    gsize width = (gsize)(rows->components / model->mesh->node_count);
    gsize count = (gsize)rows->count;
    g_autofree int *masters = g_new(int, count + 1);
    g_autofree float *shapes = g_new0(float, count * mesh->node_count * width + 1);
    for (gsize r = 0; r < count; r++) {
        masters[r] = 6 * ch_mesh_find_node(mesh, (int)ch_table_get(table, (int)r, 1)) +
                     (int)ch_table_get(table, (int)r, 2);
        for (gsize i = 0; i < sources->len * width; i++)
            shapes[r * mesh->node_count * width + i] =
                (float)rows->real[r * rows->components +
                                  g_array_index(sources, int, i / width) * width + i % width];
    }
    return ch_reduced_part_dup_text(
        &(ChReducedPart){ch_model_settings(model)->units, (int)width, (gsize)mesh->node_count,
                         (gsize)mesh->connectivity_count, count, mesh->points, mesh->connectivity,
                         masters, ch_result_find_matrix(result, "K")->real,
                         ch_result_find_matrix(result, "M")->real, shapes});
}

/* It may have come from a file. */
static gboolean is_whole(const ChResult *result, const ChMesh *mesh)
{
    const ChTable *masters = ch_result_find_table(result, "masters");
    const ChResultField *shapes = ch_result_find_matrix(result, CH_REDUCED_SHAPES);
    gboolean whole =
        masters && shapes && masters->columns->len == 3 &&
        ch_table_count_rows(masters) == shapes->count &&
        (shapes->components == 3 * mesh->node_count || shapes->components == 6 * mesh->node_count);
    for (int k = 0; whole && k < 2; k++) {
        const ChResultField *matrix = ch_result_find_matrix(result, k ? "M" : "K");
        whole = matrix && matrix->count == shapes->count && matrix->components == shapes->count;
    }
    for (int row = 0; whole && row < shapes->count; row++)
        whole = ch_mesh_find_node(mesh, (int)ch_table_get(masters, row, 1)) >= 0;
    return whole;
}

static gboolean write_file(const char *path, const ChContents *contents, GError **error)
{
    const ChResult *result = NULL;
    for (guint i = 0; contents->results && i < contents->results->results->len && !result; i++)
        result = is_whole(contents->results->results->pdata[i], contents->results->model->mesh)
                     ? contents->results->results->pdata[i]
                     : NULL;
    if (!result)
        return ch_fail(
            error, CH_ERROR_OUTPUT,
            "%s: there is no reduced part to write; add that analysis, and solve it first", path);
    const ChModel *source = contents->results->model;
    g_autoptr(GArray) sources = ch_indices_new();
    g_autoptr(ChMesh) mesh = dup_mesh(source, ch_result_find_table(result, "masters"), sources);
    g_autofree char *data = dup_data(result, source, mesh, sources);
    g_autofree char *name = ch_path_dup_stem(path);
    g_autoptr(ChModel) empty = ch_model_new_empty(ch_catalog());
    g_autoptr(ChEdits) edits = ch_edits_new();
    const ChField *units = ch_kind_find_field(CH_SETTINGS_KINDS[0], "units");
    ch_edits_add(edits, CH_EDIT_SET, CH_SETTINGS, CH_SETTINGS_NAME, NULL,
                 json_pack("{so}", "units", ch_field_dup_value(units, ch_model_settings(source))));
    ch_borrow_add_reduced(empty, name, mesh, data, edits);
    g_autoptr(ChModel) model = ch_edits_apply(ch_edits_get(edits), (int)edits->len, empty, error);
    return model && CH_FORMAT_NATIVE.write(path, &(ChContents){model}, error);
}

const ChFormat CH_FORMAT_REDUCED_PART = {"part", "Reduced part", ".chladni-part",
                                         .write = write_file};
