#include "model/handwork.h"

#include "model/layout.h"

#include "base/error.h"
#include "base/number.h"
#include "model/basis.h"
#include "model/part.h"

/* Nodes are in one place within this share of the model's size. */
static const double CLOSENESS = 1e-6;

struct ChHandwork {
    const ChModel *model;
    int drawing;       /* the part for new things; one past the last if it is yet to be added */
    json_t **changes;  /* [parts + 1] or NULL */
    ChMesh *new_nodes; /* in the drawing, under the model's ids */
    int top_node, top_element;
    gboolean needs_merging;
    double tolerance;
};

static int count_parts(const ChHandwork *work)
{
    return ch_model_count(work->model, CH_PARTS);
}

static gboolean is_by_hand(const ChBuiltPart *built)
{
    return ((const ChPartKind *)built->part->kind)->keeps_ids;
}

ChHandwork *ch_handwork_new(const ChModel *model)
{
    ChHandwork *work = g_new0(ChHandwork, 1);
    ChVec3 low;
    ChVec3 high;
    work->model = model;
    work->drawing = count_parts(work);
    work->changes = g_new0(json_t *, count_parts(work) + 1);
    work->new_nodes = ch_mesh_new();
    work->tolerance = CLOSENESS * ch_mesh_bounds(model->mesh, &low, &high);
    work->top_node = ch_mesh_top_node_id(model->mesh);
    work->top_element = ch_mesh_top_element_id(model->mesh);
    for (int i = 0; i < count_parts(work); i++)
        if (is_by_hand(ch_model_built_part(model, i)) && !ch_model_built_part(model, i)->consumed)
            work->drawing = i;
    return work;
}

void ch_handwork_free(ChHandwork *work)
{
    for (int i = 0; i <= count_parts(work); i++)
        json_decref(work->changes[i]);
    g_free(work->changes);
    ch_mesh_unref(work->new_nodes);
    g_free(work);
}

static void record(ChHandwork *work, int part, const char *key, json_t *entry)
{
    if (!work->changes[part])
        work->changes[part] = json_object();
    if (!json_object_get(work->changes[part], key))
        json_object_set_new(work->changes[part], key, json_array());
    json_array_append_new(json_object_get(work->changes[part], key), entry);
}

/* Freezing writes a part's offsets and placement into its mesh, so these are then nothing. */
static const ChBuiltPart *get_unfrozen(const ChHandwork *work, int part)
{
    return part < count_parts(work) && is_by_hand(ch_model_built_part(work->model, part))
               ? ch_model_built_part(work->model, part)
               : NULL;
}

static ChIdOffsets offsets_of(const ChHandwork *work, int part)
{
    return get_unfrozen(work, part) ? get_unfrozen(work, part)->offsets : (ChIdOffsets){0};
}

/* The id under which a part has this node of the model, which may be a merged one; or 0. */
static int find_own_id(const ChHandwork *work, int part, int id)
{
    if (part == work->drawing && ch_mesh_find_node(work->new_nodes, id) >= 0)
        return id;
    const ChBuiltPart *built =
        part < count_parts(work) ? ch_model_built_part(work->model, part) : NULL;
    const ChMesh *mesh = work->model->mesh;
    int node = ch_mesh_find_node(mesh, id);
    if (!built || built->consumed || node < 0)
        return 0;
    if (ch_mesh_find_node(built->mesh, id - built->offsets.nodes) >= 0)
        return id;
    for (int own = 0; !isnan(ch_model_settings(work->model)->merge_tolerance) &&
                      count_parts(work) > 1 && own < built->mesh->node_count;
         own++)
        if (ch_mesh_find_node(mesh, built->mesh->node_ids[own] + built->offsets.nodes) == node)
            return built->mesh->node_ids[own] + built->offsets.nodes;
    return 0;
}

static void record_node(ChHandwork *work, int part, int id, ChVec3 point)
{
    if (get_unfrozen(work, part)) {
        ChTransform transform = ch_part_transform(get_unfrozen(work, part)->part);
        point = ch_transform_undo(&transform, point);
    }
    record(work, part, "nodes",
           json_pack("[ifff]", id - offsets_of(work, part).nodes, point.x, point.y, point.z));
}

int ch_handwork_put_node(ChHandwork *work, int id, ChVec3 point)
{
    id = id ? id : MIN(work->top_node, G_MAXINT - 1) + 1;
    work->top_node = MAX(work->top_node, id);
    if (ch_mesh_find_node(work->model->mesh, id) < 0) {
        ch_mesh_add_node(work->new_nodes, id, point);
        record_node(work, work->drawing, id, point);
        return id;
    }
    for (int part = 0; part < count_parts(work); part++)
        if (find_own_id(work, part, id))
            record_node(work, part, find_own_id(work, part, id), point);
    return id;
}

static int repeat_node(ChHandwork *work, int part, ChVec3 point)
{
    for (int node = 0; part == work->drawing && node < work->new_nodes->node_count; node++)
        if (ch_vec3_distance(work->new_nodes->points[node], point) == 0)
            return work->new_nodes->node_ids[node];
    work->needs_merging = TRUE;
    if (part == work->drawing)
        return ch_handwork_put_node(work, 0, point);
    record_node(work, part, ++work->top_node, point);
    return work->top_node;
}

gboolean ch_handwork_put_element(ChHandwork *work, int id, ChShape shape, const int *node_ids,
                                 GError **error)
{
    const ChMesh *mesh = work->model->mesh;
    int known = ch_mesh_find_element(mesh, id);
    int part = known >= 0 ? mesh->elements[known].part : work->drawing;
    id = id ? id : MIN(work->top_element, G_MAXINT - 1) + 1;
    work->top_element = MAX(work->top_element, id);
    g_autoptr(json_t) row =
        json_pack("[is]", id - offsets_of(work, part).elements, ch_shape_info(shape)->key);
    int ids[CH_MOST_NODES];
    for (int a = 0; a < ch_shape_node_count(shape); a++) {
        int own = find_own_id(work, part, node_ids[a]);
        int node = ch_mesh_find_node(mesh, node_ids[a]);
        if (!own && node < 0)
            return ch_fail(error, CH_ERROR_INPUT, "There is no node %d", node_ids[a]);
        int first = 0;
        while (node_ids[first] != node_ids[a])
            first++;
        ids[a] = first < a ? ids[first]
                           : (own ? own : repeat_node(work, part, mesh->points[node])) -
                                 offsets_of(work, part).nodes;
    }
    for (int a = 0, length = ch_layout_write_row(shape, ids); a < length; a++)
        json_array_append_new(row, json_integer(ids[a]));
    record(work, part, "elements", json_incref(row));
    return TRUE;
}

int ch_handwork_get_node_at(ChHandwork *work, ChVec3 point)
{
    const ChMesh *meshes[] = {work->new_nodes, work->model->mesh};
    for (int m = 0; m < 2; m++)
        for (int node = 0; node < meshes[m]->node_count; node++)
            if (ch_vec3_distance(meshes[m]->points[node], point) <= work->tolerance)
                return meshes[m]->node_ids[node];
    return ch_handwork_put_node(work, 0, point);
}

void ch_handwork_draw(ChHandwork *work, ChShape shape, const ChVec3 *corners, int divisions)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    ChShape linear = ch_shape_linear(shape);
    int count = cell->dimension == 1 ? divisions : 1;
    /* A solid may be clicked either way round. */
    ChVec3 turned[8] = {0};
    ChBasis centre;
    ChVec3 tangents[3];
    ch_basis_evaluate(linear, ch_shape_centre(linear), &centre);
    for (int axis = 0; axis < 3; axis++)
        tangents[axis] = ch_vec3_combine(corners, centre.slopes[axis], cell->corner_count);
    if (ch_vec3_dot(tangents[0], ch_vec3_cross(tangents[1], tangents[2])) < 0) {
        for (int a = 0; a < cell->corner_count; a++) {
            ChVec3 at = ch_shape_node(linear, a);
            turned[a] = corners[ch_shape_find_node(linear, ch_vec3(at.y, at.x, at.z))];
        }
        corners = turned;
    }
    work->tolerance = fmax(
        work->tolerance, CLOSENESS * ch_vec3_distance(corners[0], corners[cell->corner_count - 1]));
    for (int a = 0; a < cell->corner_count; a++)
        ch_handwork_get_node_at(work, corners[a]);
    for (int piece = 0; piece < count; piece++) {
        int ids[CH_MOST_NODES] = {0};
        for (int a = 0; a < ch_shape_node_count(shape); a++) {
            ChVec3 at = ch_shape_node(shape, a);
            ChBasis basis;
            at.x = (at.x + 1 + 2 * piece) / count - 1;
            ch_basis_evaluate(linear, at, &basis);
            ids[a] = ch_handwork_get_node_at(
                work, ch_vec3_combine(corners, basis.values, cell->corner_count));
        }
        ch_handwork_put_element(work, 0, shape, ids, NULL);
    }
}

static void record_elements(ChHandwork *work, const char *key, const GArray *elements)
{
    for (guint i = 0; i < elements->len; i++) {
        const ChElement *element = &work->model->mesh->elements[g_array_index(elements, int, i)];
        record(work, element->part, key,
               json_integer(element->id - offsets_of(work, element->part).elements));
    }
}

void ch_handwork_flip(ChHandwork *work, const GArray *elements)
{
    record_elements(work, "flip", elements);
}

void ch_handwork_delete(ChHandwork *work, const ChMembers *members, gboolean of_elements)
{
    const ChMesh *mesh = work->model->mesh;
    g_autofree guint8 *dead_nodes = ch_indices_dup_mask(members->nodes, mesh->node_count);
    g_autofree guint8 *dead_elements = ch_indices_dup_mask(members->elements, mesh->element_count);
    for (int element = 0; of_elements && element < mesh->element_count; element++)
        for (int a = 0;
             !dead_elements[element] && a < ch_shape_node_count(mesh->elements[element].shape); a++)
            dead_nodes[ch_mesh_element_nodes(mesh, element)[a]] = FALSE;
    if (of_elements)
        record_elements(work, "delete_elements", members->elements);
    for (int part = 0; part < count_parts(work); part++) {
        const ChBuiltPart *built = ch_model_built_part(work->model, part);
        for (int own = 0; !built->consumed && own < built->mesh->node_count; own++) {
            int id = built->mesh->node_ids[own] + built->offsets.nodes;
            if (dead_nodes[ch_mesh_find_node(mesh, id)])
                record(work, part, "delete_nodes", json_integer(id - offsets_of(work, part).nodes));
        }
    }
}

/* Freezing one part renumbers the other generated ones, so each edit states the ids to keep. */
static void freeze(const ChHandwork *work, ChEdits *edits)
{
    for (int part = 0; part < count_parts(work); part++)
        if (!get_unfrozen(work, part) && work->changes[part])
            ch_edits_add(edits, CH_EDIT_FREEZE, CH_PARTS,
                         ch_model_item(work->model, CH_PARTS, part)->name, NULL,
                         json_pack("{sisi}", "node_offset",
                                   ch_model_built_part(work->model, part)->offsets.nodes,
                                   "element_offset",
                                   ch_model_built_part(work->model, part)->offsets.elements));
}

void ch_handwork_finish(const ChHandwork *work, ChEdits *edits)
{
    g_autofree char *new_name = ch_model_dup_free_name(work->model, CH_PARTS, "Drawing");
    if (work->needs_merging && isnan(ch_model_settings(work->model)->merge_tolerance))
        ch_edits_add(edits, CH_EDIT_SET, CH_SETTINGS, CH_SETTINGS_NAME, NULL,
                     json_pack("{sf}", "merge_tolerance", ch_number_round(work->tolerance, 1)));
    freeze(work, edits);
    for (int part = 0; part <= count_parts(work); part++) {
        if (!work->changes[part])
            continue;
        const char *name =
            part < count_parts(work) ? ch_model_item(work->model, CH_PARTS, part)->name : new_name;
        if (part == count_parts(work))
            ch_edits_add(edits, CH_EDIT_ADD, CH_PARTS, name, "mesh", NULL);
        ch_edits_add(edits, CH_EDIT_MESH, CH_PARTS, name, NULL, json_incref(work->changes[part]));
    }
}
