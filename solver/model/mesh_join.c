#include "model/mesh_join.h"

#include "base/error.h"
#include "model/coincident.h"

enum {
    MOST_ELEMENTS = 10000000
};

ChTransform ch_transform_identity(void)
{
    return (ChTransform){.axes = {ch_vec3_axis(0), ch_vec3_axis(1), ch_vec3_axis(2)}};
}

ChTransform ch_transform_of_placement(ChVec3 origin, ChVec3 degrees)
{
    ChTransform transform = ch_transform_identity();
    transform.origin = origin;
    for (int i = 0; i < 3; i++) {
        for (int about = 0; about < 3; about++)
            transform.axes[i] = ch_vec3_rotate(transform.axes[i], ch_vec3_axis(about),
                                               degrees.at[about] * G_PI / 180);
        /* A right angle is to give exact zeros. */
        for (int j = 0; j < 3; j++)
            if (fabs(transform.axes[i].at[j] - round(transform.axes[i].at[j])) < 1e-15)
                transform.axes[i].at[j] = round(transform.axes[i].at[j]);
    }
    return transform;
}

ChVec3 ch_transform_apply(const ChTransform *transform, ChVec3 point)
{
    return ch_vec3_add(transform->origin, ch_vec3_combine(transform->axes, point.at, 3));
}

ChVec3 ch_transform_undo(const ChTransform *transform, ChVec3 point)
{
    ChVec3 offset = ch_vec3_subtract(point, transform->origin);
    return ch_vec3(ch_vec3_dot(offset, transform->axes[0]), ch_vec3_dot(offset, transform->axes[1]),
                   ch_vec3_dot(offset, transform->axes[2]));
}

ChIdOffsets ch_mesh_choose_offsets(const ChMesh *mesh, const ChMesh *other, gboolean keep)
{
    gboolean nodes_clash = !keep;
    gboolean elements_clash = !keep;
    for (int i = 0; i < other->node_count && !nodes_clash; i++)
        nodes_clash = ch_mesh_find_node(mesh, other->node_ids[i]) >= 0;
    for (int i = 0; i < other->element_count && !elements_clash; i++)
        elements_clash = ch_mesh_find_element(mesh, other->elements[i].id) >= 0;
    return (ChIdOffsets){nodes_clash ? ch_mesh_top_node_id(mesh) : 0,
                         elements_clash ? ch_mesh_top_element_id(mesh) : 0};
}

void ch_mesh_flip_element(ChMesh *mesh, int element)
{
    ChElement *own = &mesh->elements[element];
    int *nodes = mesh->connectivity + own->start;
    int before[CH_MOST_NODES];
    int order[CH_MOST_NODES];
    memcpy(before, nodes, ch_shape_node_count(own->shape) * sizeof(int));
    own->shape = ch_shape_mirror(own->shape, order);
    for (int a = 0; a < ch_shape_node_count(own->shape); a++)
        nodes[a] = before[order[a]];
}

/* `node_map` gives the new index of each node. */
static void append_elements(ChMesh *mesh, const ChMesh *other, const int *node_map, int id_offset)
{
    int first = mesh->element_count;
    for (int i = 0; i < other->element_count; i++) {
        const ChElement *element = &other->elements[i];
        int nodes[CH_MOST_NODES];
        for (int a = 0, count = ch_shape_node_count(element->shape); a < count; a++)
            nodes[a] = node_map[other->connectivity[element->start + a]];
        int added = ch_mesh_add_element(mesh, element->id + id_offset, element->shape, nodes,
                                        element->place);
        mesh->elements[added].part = element->part;
    }
    for (guint g = 0; g < other->groups->len; g++) {
        const ChGroup *group = &g_array_index(other->groups, ChGroup, g);
        GArray *members = ch_mesh_open_group(mesh, group->part, group->side);
        guint start = members->len;
        g_array_append_vals(members, group->members->data, group->members->len);
        for (guint i = start; i < members->len; i++) {
            int *member = &g_array_index(members, int, i);
            *member = group->side ? node_map[*member] : first + *member;
        }
    }
}

gboolean ch_mesh_append(ChMesh *mesh, const ChMesh *other, const ChTransform *transform,
                        ChIdOffsets offsets, GError **error)
{
    if (ch_mesh_top_node_id(other) > G_MAXINT - offsets.nodes ||
        ch_mesh_top_element_id(other) > G_MAXINT - offsets.elements)
        return ch_fail(error, CH_ERROR_MODEL, "its ids would pass %d; renumber the mesh", G_MAXINT);
    if (mesh->element_count > MOST_ELEMENTS - other->element_count)
        return ch_fail(error, CH_ERROR_MODEL, "the model would have more than %d elements",
                       MOST_ELEMENTS);
    ch_mesh_reserve(mesh, other);
    g_autofree int *node_map = g_new0(int, other->node_count + 1);
    for (int i = 0; i < other->node_count; i++) {
        ChVec3 point =
            transform ? ch_transform_apply(transform, other->points[i]) : other->points[i];
        if (!(fabs(point.x) + fabs(point.y) + fabs(point.z) < 1e100))
            return ch_fail(error, CH_ERROR_MODEL, "node %d is too far away to compute with",
                           other->node_ids[i]);
        node_map[i] = ch_mesh_add_node(mesh, other->node_ids[i] + offsets.nodes, point);
    }
    int first = mesh->element_count;
    append_elements(mesh, other, node_map, offsets.elements);
    gboolean reflects =
        transform &&
        ch_vec3_dot(transform->axes[0], ch_vec3_cross(transform->axes[1], transform->axes[2])) < 0;
    for (int element = first; reflects && element < mesh->element_count; element++)
        if (ch_shape_dimension(mesh->elements[element].shape) > 1)
            ch_mesh_flip_element(mesh, element);
    return TRUE;
}

ChMesh *ch_mesh_merge(const ChMesh *mesh, double tolerance, gboolean renumber)
{
    g_autofree int *masters = ch_mesh_find_coincident(mesh, NULL, tolerance);
    for (int element = 0; element < mesh->element_count; element++) {
        const int *ends = ch_mesh_element_nodes(mesh, element);
        if (mesh->elements[element].shape == CH_SHAPE_LINE2 && masters[ends[0]] == masters[ends[1]])
            masters[MAX(ends[0], ends[1])] = MAX(ends[0], ends[1]);
    }
    int merged_count = 0;
    for (int node = 0; node < mesh->node_count; node++)
        merged_count += masters[node] != node;
    if (merged_count == 0)
        return ch_mesh_ref(mesh);

    ChMesh *merged = ch_mesh_new();
    g_autofree int *node_map = g_new0(int, mesh->node_count + 1);
    for (int node = 0; node < mesh->node_count; node++) {
        node_map[node] =
            masters[node] == node
                ? ch_mesh_add_node(merged, renumber ? 0 : mesh->node_ids[node], mesh->points[node])
                : node_map[masters[node]];
        if (masters[node] != node && !renumber)
            ch_mesh_add_alias(merged, mesh->node_ids[node], node_map[node]);
    }
    append_elements(merged, mesh, node_map, 0);
    return merged;
}
