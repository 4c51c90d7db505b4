#include "model/mesh_edit.h"

#include "base/error.h"
#include "model/mesh_join.h"
#include "model/mesh_json.h"

static const char *const KEYS[] = {"delete_elements", "delete_nodes", "nodes",
                                   "elements",        "flip",         NULL};

/* A mask of the listed nodes or elements. */
static guint8 *dup_listed(const ChMesh *mesh, const json_t *ids, gboolean of_elements,
                          GError **error)
{
    g_autofree guint8 *listed =
        g_new0(guint8, (of_elements ? mesh->element_count : mesh->node_count) + 1);
    for (size_t i = 0; i < json_array_size(ids); i++) {
        int id = ch_json_id_at(ids, i);
        int index = of_elements ? ch_mesh_find_element(mesh, id) : ch_mesh_find_node(mesh, id);
        if (index < 0) {
            ch_fail(error, CH_ERROR_INPUT, "there is no %s %d", of_elements ? "element" : "node",
                    id);
            return NULL;
        }
        listed[index] = TRUE;
    }
    return g_steal_pointer(&listed);
}

static gboolean put_nodes(ChMesh *mesh, const json_t *rows, GError **error)
{
    for (size_t i = 0; i < json_array_size(rows); i++) {
        ChVec3 point;
        int id = ch_json_read_node(json_array_get(rows, i), &point);
        if (!id)
            return ch_fail(error, CH_ERROR_INPUT, "each node must be [id, x, y, z]");
        if (ch_mesh_add_node(mesh, id, point) < 0)
            mesh->points[ch_mesh_find_node(mesh, id)] = point;
    }
    return TRUE;
}

static gboolean put_element(ChMesh *mesh, const json_t *row, GError **error)
{
    ChLayout layout;
    if (!ch_layout_from_key(json_string_value(json_array_get(row, 1)), &layout))
        return ch_fail(error, CH_ERROR_INPUT, "each element must be like [1, \"line2\", 1, 2]");
    return ch_json_read_element(mesh, &layout, row, 2, error);
}

/* Returns the new index, or −1 if it has lost a node. */
static int copy_element(ChMesh *edited, const ChMesh *mesh, int element, const int *node_map)
{
    int nodes[CH_MOST_NODES];
    for (int a = 0; a < ch_shape_node_count(mesh->elements[element].shape); a++) {
        nodes[a] = node_map[ch_mesh_element_nodes(mesh, element)[a]];
        if (nodes[a] < 0)
            return -1;
    }
    return ch_mesh_add_element(edited, mesh->elements[element].id, mesh->elements[element].shape,
                               nodes, mesh->elements[element].place);
}

/* A replaced element keeps its place in the order. */
static gboolean put_elements(ChMesh *edited, const ChMesh *mesh, const int *node_map,
                             const guint8 *deleted, const json_t *rows, GError **error)
{
    g_autofree const json_t **replacements = g_new0(const json_t *, mesh->element_count + 1);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        int element = ch_mesh_find_element(mesh, ch_json_id_at(json_array_get(rows, i), 0));
        if (element >= 0)
            replacements[element] = json_array_get(rows, i);
    }
    for (int element = 0; element < mesh->element_count; element++) {
        if (replacements[element] && !put_element(edited, replacements[element], error))
            return FALSE;
        if (!replacements[element] && !deleted[element])
            copy_element(edited, mesh, element, node_map);
    }
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (ch_mesh_find_element(mesh, ch_json_id_at(json_array_get(rows, i), 0)) < 0 &&
            !put_element(edited, json_array_get(rows, i), error))
            return FALSE;
    return TRUE;
}

static void copy_sides(ChMesh *edited, const ChMesh *mesh, const int *node_map)
{
    for (guint g = 0; g < mesh->groups->len; g++) {
        const ChGroup *group = &g_array_index(mesh->groups, ChGroup, g);
        GArray *members = ch_mesh_open_group(edited, NULL, group->side);
        for (guint i = 0; i < group->members->len; i++)
            if (node_map[g_array_index(group->members, int, i)] >= 0)
                g_array_append_val(members, node_map[g_array_index(group->members, int, i)]);
    }
}

ChMesh *ch_mesh_edit(const ChMesh *mesh, const json_t *changes, GError **error)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)changes, key, value) {
        if (!g_strv_contains(KEYS, key) || !json_is_array(value)) {
            ch_fail(
                error, CH_ERROR_INPUT,
                "\"%s\" is not a list of nodes, elements, delete_nodes, delete_elements or flip",
                key);
            return NULL;
        }
    }
    g_autofree guint8 *dead_elements =
        dup_listed(mesh, json_object_get(changes, "delete_elements"), TRUE, error);
    g_autofree guint8 *dead_nodes =
        dead_elements ? dup_listed(mesh, json_object_get(changes, "delete_nodes"), FALSE, error)
                      : NULL;
    if (!dead_nodes)
        return NULL;
    g_autoptr(ChMesh) edited = ch_mesh_new();
    ch_mesh_reserve(edited, mesh);
    g_autofree int *node_map = g_new0(int, mesh->node_count + 1);
    for (int node = 0; node < mesh->node_count; node++)
        node_map[node] = dead_nodes[node]
                             ? -1
                             : ch_mesh_add_node(edited, mesh->node_ids[node], mesh->points[node]);
    if (!put_nodes(edited, json_object_get(changes, "nodes"), error) ||
        !put_elements(edited, mesh, node_map, dead_elements, json_object_get(changes, "elements"),
                      error))
        return NULL;
    copy_sides(edited, mesh, node_map);
    g_autofree guint8 *flipped = dup_listed(edited, json_object_get(changes, "flip"), TRUE, error);
    for (int element = 0; flipped && element < edited->element_count; element++)
        if (flipped[element])
            ch_mesh_flip_element(edited, element);
    return flipped ? g_steal_pointer(&edited) : NULL;
}

ChMesh *ch_mesh_dup_scaled(const ChMesh *mesh, double factor)
{
    ChMesh *scaled = ch_mesh_new();
    ChTransform transform = {
        .axes = {ch_vec3(factor, 0, 0), ch_vec3(0, factor, 0), ch_vec3(0, 0, factor)}};
    ch_mesh_append(scaled, mesh, &transform, (ChIdOffsets){0}, NULL);
    return scaled;
}
