#include "model/mesh_json.h"

#include "base/error.h"

json_t *ch_mesh_to_json(const ChMesh *mesh)
{
    json_t *nodes = json_array();
    for (int i = 0; i < mesh->node_count; i++) {
        ChVec3 point = mesh->points[i];
        json_array_append_new(nodes,
                              json_pack("[ifff]", mesh->node_ids[i], point.x, point.y, point.z));
    }
    json_t *runs = json_array();
    json_t *rows = NULL;
    for (int i = 0; i < mesh->element_count; i++) {
        const ChElement *element = &mesh->elements[i];
        if (i == 0 || ch_shape_base(element->shape) != ch_shape_base(mesh->elements[i - 1].shape)) {
            rows = json_array();
            json_array_append_new(
                runs,
                json_pack("{ssso}", "shape", ch_shape_info(element->shape)->key, "rows", rows));
        }
        json_t *row = json_pack("[i]", element->id);
        int ids[CH_MOST_NODES];
        for (int a = 0, length = ch_mesh_element_row(mesh, i, ids); a < length; a++)
            json_array_append_new(row, json_integer(ids[a]));
        json_array_append_new(rows, row);
    }
    json_t *sides = mesh->groups->len > 0 ? json_object() : NULL;
    for (guint g = 0; g < mesh->groups->len; g++) {
        const ChGroup *group = &g_array_index(mesh->groups, ChGroup, g);
        json_t *ids = json_array();
        for (guint i = 0; i < group->members->len; i++)
            json_array_append_new(
                ids, json_integer(mesh->node_ids[g_array_index(group->members, int, i)]));
        json_object_set_new(sides, group->side, ids);
    }
    return json_pack("{sososo*}", "nodes", nodes, "elements", runs, "sides", sides);
}

int ch_json_id_at(const json_t *row, size_t index)
{
    json_int_t id = json_integer_value(json_array_get(row, index));
    return id > 0 && id <= G_MAXINT ? (int)id : 0;
}

int ch_json_read_node(const json_t *row, ChVec3 *point)
{
    json_t *first = NULL;
    return json_unpack((json_t *)row, "[oFFF!]", &first, &point->x, &point->y, &point->z) == 0
               ? ch_json_id_at(row, 0)
               : 0;
}

static gboolean read_node(ChMesh *mesh, const json_t *row, GError **error)
{
    ChVec3 point;
    int id = ch_json_read_node(row, &point);
    if (!id)
        return ch_fail(error, CH_ERROR_INPUT, "row %d of the nodes must be [id, x, y, z]",
                       mesh->node_count + 1);
    if (ch_mesh_add_node(mesh, id, point) < 0)
        return ch_fail(error, CH_ERROR_INPUT, "node %d is defined twice", id);
    return TRUE;
}

gboolean ch_json_read_element(ChMesh *mesh, const ChLayout *layout, const json_t *row, size_t first,
                              GError **error)
{
    int id = ch_json_id_at(row, 0);
    size_t count = (size_t)layout->length;
    if (!id || json_array_size(row) != count + first)
        return ch_fail(error, CH_ERROR_INPUT, "row %d of the elements must be an id and %zu nodes",
                       mesh->element_count + 1, count);
    int nodes[CH_MOST_NODES];
    ChShape shape = CH_SHAPE_POINT;
    for (size_t a = 0; a < count; a++) {
        const json_t *entry = json_array_get(row, a + first);
        nodes[a] = ch_json_id_at(row, a + first);
        if (!nodes[a] && !(json_is_integer(entry) && json_integer_value(entry) == 0))
            return ch_fail(error, CH_ERROR_INPUT,
                           "element %d has a node that is neither an id nor 0", id);
    }
    if (!ch_layout_read_row(layout, nodes, &shape, error)) {
        g_prefix_error(error, "element %d ", id);
        return FALSE;
    }
    for (int a = 0; a < ch_shape_node_count(shape); a++) {
        int node = ch_mesh_find_node(mesh, nodes[a]);
        if (node < 0)
            return ch_fail(error, CH_ERROR_INPUT, "element %d uses node %d, which is not defined",
                           id, nodes[a]);
        nodes[a] = node;
    }
    if (ch_mesh_add_element(mesh, id, shape, nodes, CH_NOWHERE) < 0)
        return ch_fail(error, CH_ERROR_INPUT, "element %d is defined twice", id);
    return TRUE;
}

static gboolean read_run(ChMesh *mesh, const json_t *run, GError **error)
{
    ChLayout layout;
    const json_t *rows = json_object_get(run, "rows");
    if (!ch_layout_from_key(json_string_value(json_object_get(run, "shape")), &layout) ||
        !json_is_array(rows))
        return ch_fail(error, CH_ERROR_INPUT,
                       "each run of elements needs \"rows\" and a \"shape\" such as \"hex8\"");
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (!ch_json_read_element(mesh, &layout, json_array_get(rows, i), 1, error))
            return FALSE;
    return TRUE;
}

static gboolean read_sides(ChMesh *mesh, json_t *sides, GError **error)
{
    const char *name = NULL;
    json_t *ids = NULL;
    json_object_foreach (sides, name, ids) {
        GArray *members = ch_mesh_open_group(mesh, NULL, name);
        for (size_t i = 0; i < json_array_size(ids); i++) {
            int node = ch_mesh_find_node(mesh, ch_json_id_at(ids, i));
            if (node < 0)
                return ch_fail(error, CH_ERROR_INPUT,
                               "the side “%s” has node %d, which is not defined", name,
                               ch_json_id_at(ids, i));
            g_array_append_val(members, node);
        }
    }
    return TRUE;
}

ChMesh *ch_mesh_from_json(const json_t *value, GError **error)
{
    const json_t *nodes = json_object_get(value, "nodes");
    const json_t *runs = json_object_get(value, "elements");
    if (!json_is_array(nodes) || !json_is_array(runs)) {
        ch_fail(error, CH_ERROR_INPUT, "must hold the lists \"nodes\" and \"elements\"");
        return NULL;
    }
    g_autoptr(ChMesh) mesh = ch_mesh_new();
    for (size_t i = 0; i < json_array_size(nodes); i++)
        if (!read_node(mesh, json_array_get(nodes, i), error))
            return NULL;
    for (size_t i = 0; i < json_array_size(runs); i++)
        if (!read_run(mesh, json_array_get(runs, i), error))
            return NULL;
    return read_sides(mesh, json_object_get(value, "sides"), error) ? g_steal_pointer(&mesh) : NULL;
}
