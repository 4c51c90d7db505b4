#include "model/mesh.h"

#include "base/error.h"

#include <string.h>

ChMesh *ch_mesh_new(void)
{
    ChMesh *mesh = g_atomic_rc_box_new0(ChMesh);
    mesh->node_lookup = g_hash_table_new(NULL, NULL);
    mesh->element_lookup = g_hash_table_new(NULL, NULL);
    return mesh;
}

ChMesh *ch_mesh_ref(const ChMesh *mesh)
{
    return g_atomic_rc_box_acquire((ChMesh *)mesh);
}

static void clear(gpointer data)
{
    ChMesh *mesh = data;
    g_free(mesh->node_ids);
    g_free(mesh->points);
    g_free(mesh->elements);
    g_free(mesh->connectivity);
    g_hash_table_unref(mesh->node_lookup);
    g_hash_table_unref(mesh->element_lookup);
}

void ch_mesh_unref(ChMesh *mesh)
{
    g_atomic_rc_box_release_full(mesh, clear);
}

/* Indices are stored plus one, so that a missing key reads as −1. */
static int look_up(GHashTable *table, int id)
{
    return GPOINTER_TO_INT(g_hash_table_lookup(table, GINT_TO_POINTER(id))) - 1;
}

static int claim_id(GHashTable *table, int *top, int id, int index)
{
    if (id == 0 && *top < G_MAXINT)
        id = *top + 1;
    if (id == 0 || (id <= *top && look_up(table, id) >= 0))
        return 0;
    g_hash_table_insert(table, GINT_TO_POINTER(id), GINT_TO_POINTER(index + 1));
    *top = MAX(*top, id);
    return id;
}

int ch_mesh_add_node(ChMesh *mesh, int id, ChVec3 point)
{
    id = claim_id(mesh->node_lookup, &mesh->top_node_id, id, mesh->node_count);
    if (!id)
        return -1;
    if (mesh->node_count == mesh->node_room) {
        mesh->node_room = 2 * mesh->node_room + 64;
        mesh->node_ids = g_renew(int, mesh->node_ids, mesh->node_room);
        mesh->points = g_renew(ChVec3, mesh->points, mesh->node_room);
    }
    mesh->node_ids[mesh->node_count] = id;
    mesh->points[mesh->node_count] = point;
    return mesh->node_count++;
}

int ch_mesh_add_element(ChMesh *mesh, int id, ChShape shape, const int *nodes, ChPlace place)
{
    id = claim_id(mesh->element_lookup, &mesh->top_element_id, id, mesh->element_count);
    if (!id)
        return -1;
    int count = ch_shape_node_count(shape);
    if (mesh->element_count == mesh->element_room) {
        mesh->element_room = 2 * mesh->element_room + 64;
        mesh->elements = g_renew(ChElement, mesh->elements, mesh->element_room);
    }
    if (mesh->connectivity_count + count > mesh->connectivity_room) {
        mesh->connectivity_room = 2 * mesh->connectivity_room + 256;
        mesh->connectivity = g_renew(int, mesh->connectivity, mesh->connectivity_room);
    }
    memcpy(mesh->connectivity + mesh->connectivity_count, nodes, count * sizeof(int));
    mesh->elements[mesh->element_count] =
        (ChElement){.id = id, .shape = shape, .start = mesh->connectivity_count, .place = place};
    mesh->connectivity_count += count;
    return mesh->element_count++;
}

int ch_mesh_find_node(const ChMesh *mesh, int id)
{
    return look_up(mesh->node_lookup, id);
}

int ch_mesh_find_element(const ChMesh *mesh, int id)
{
    return look_up(mesh->element_lookup, id);
}

void ch_mesh_element_points(const ChMesh *mesh, int element, ChVec3 *points)
{
    const int *nodes = ch_mesh_element_nodes(mesh, element);
    int count = ch_shape_node_count(mesh->elements[element].shape);
    for (int i = 0; i < count; i++)
        points[i] = mesh->points[nodes[i]];
}

double ch_mesh_bounds(const ChMesh *mesh, ChVec3 *low, ChVec3 *high)
{
    *low = *high = mesh->node_count > 0 ? mesh->points[0] : ch_vec3(0, 0, 0);
    for (int node = 1; node < mesh->node_count; node++) {
        for (int axis = 0; axis < 3; axis++) {
            low->at[axis] = MIN(low->at[axis], mesh->points[node].at[axis]);
            high->at[axis] = MAX(high->at[axis], mesh->points[node].at[axis]);
        }
    }
    return ch_vec3_distance(*low, *high);
}

gboolean ch_mesh_append(ChMesh *mesh, const ChMesh *other, int part, GError **error)
{
    int node_offset = 0;
    int element_offset = 0;
    for (int i = 0; i < other->node_count && !node_offset; i++)
        if (ch_mesh_find_node(mesh, other->node_ids[i]) >= 0)
            node_offset = mesh->top_node_id;
    for (int i = 0; i < other->element_count && !element_offset; i++)
        if (ch_mesh_find_element(mesh, other->elements[i].id) >= 0)
            element_offset = mesh->top_element_id;
    if (other->top_node_id > G_MAXINT - node_offset ||
        other->top_element_id > G_MAXINT - element_offset)
        return ch_fail(error, CH_ERROR_MODEL, "its ids would pass %d; renumber the mesh", G_MAXINT);

    int first = mesh->node_count;
    for (int i = 0; i < other->node_count; i++)
        ch_mesh_add_node(mesh, other->node_ids[i] + node_offset, other->points[i]);
    for (int i = 0; i < other->element_count; i++) {
        const ChElement *element = &other->elements[i];
        int nodes[CH_MOST_NODES];
        for (int a = 0; a < ch_shape_node_count(element->shape); a++)
            nodes[a] = first + other->connectivity[element->start + a];
        int added = ch_mesh_add_element(mesh, element->id + element_offset, element->shape, nodes,
                                        element->place);
        mesh->elements[added].part = part;
    }
    return TRUE;
}
