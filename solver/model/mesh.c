#include "model/mesh.h"

#include "model/layout.h"

#include <string.h>

static void clear_group(gpointer data)
{
    g_array_unref(((ChGroup *)data)->members);
}

ChMesh *ch_mesh_new(void)
{
    ChMesh *mesh = g_atomic_rc_box_new0(ChMesh);
    mesh->groups = g_array_new(FALSE, FALSE, sizeof(ChGroup));
    g_array_set_clear_func(mesh->groups, clear_group);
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
    g_array_unref(mesh->groups);
    g_clear_pointer(&mesh->node_lookup.table, g_hash_table_unref);
    g_clear_pointer(&mesh->element_lookup.table, g_hash_table_unref);
}

void ch_mesh_unref(ChMesh *mesh)
{
    g_atomic_rc_box_release_full(mesh, clear);
}

/* Indices are stored plus one, so that a missing key reads as −1. */
static int look_up(const ChLookup *lookup, int id)
{
    if (id <= 0 || id > lookup->top)
        return -1;
    if (!lookup->table)
        return id >= lookup->first ? id - lookup->first : -1;
    return GPOINTER_TO_INT(g_hash_table_lookup(lookup->table, GINT_TO_POINTER(id))) - 1;
}

static int claim_id(ChLookup *lookup, int id, int index)
{
    if (id == 0 && lookup->top < G_MAXINT)
        id = lookup->top + 1;
    if (id == 0 || look_up(lookup, id) >= 0)
        return 0;
    if (lookup->top == 0)
        lookup->first = id;
    if (!lookup->table && id - lookup->first != index) {
        lookup->table = g_hash_table_new(NULL, NULL);
        for (int i = 0; i <= lookup->top - lookup->first; i++)
            g_hash_table_insert(lookup->table, GINT_TO_POINTER(lookup->first + i),
                                GINT_TO_POINTER(i + 1));
    }
    if (lookup->table)
        g_hash_table_insert(lookup->table, GINT_TO_POINTER(id), GINT_TO_POINTER(index + 1));
    lookup->top = MAX(lookup->top, id);
    return id;
}

void ch_mesh_add_alias(ChMesh *mesh, int id, int node)
{
    claim_id(&mesh->node_lookup, id, node);
}

const ChGroup *ch_mesh_find_group(const ChMesh *mesh, const char *part, const char *side)
{
    const char *interned_part = g_intern_string(part);
    const char *interned_side = g_intern_string(side);
    for (guint i = 0; i < mesh->groups->len; i++) {
        const ChGroup *group = &g_array_index(mesh->groups, ChGroup, i);
        if (group->part == interned_part && group->side == interned_side)
            return group;
    }
    return NULL;
}

GArray *ch_mesh_open_group(ChMesh *mesh, const char *part, const char *side)
{
    const ChGroup *known = ch_mesh_find_group(mesh, part, side);
    if (known)
        return known->members;
    ChGroup group = {g_intern_string(part), g_intern_string(side),
                     g_array_new(FALSE, FALSE, sizeof(int))};
    g_array_append_val(mesh->groups, group);
    return group.members;
}

void ch_mesh_reserve(ChMesh *mesh, const ChMesh *other)
{
    if (mesh->node_room > 0 || mesh->element_room > 0)
        return;
    mesh->node_room = other->node_count + 64;
    mesh->element_room = other->element_count + 64;
    mesh->connectivity_room = other->connectivity_count + 64 * CH_MOST_NODES;
    mesh->node_ids = g_new(int, mesh->node_room);
    mesh->points = g_new(ChVec3, mesh->node_room);
    mesh->elements = g_new(ChElement, mesh->element_room);
    mesh->connectivity = g_new(int, mesh->connectivity_room);
}

int ch_mesh_add_node(ChMesh *mesh, int id, ChVec3 point)
{
    id = claim_id(&mesh->node_lookup, id, mesh->node_count);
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
    id = claim_id(&mesh->element_lookup, id, mesh->element_count);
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
    return look_up(&mesh->node_lookup, id);
}

int ch_mesh_find_element(const ChMesh *mesh, int id)
{
    return look_up(&mesh->element_lookup, id);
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

int ch_mesh_element_row(const ChMesh *mesh, int element, int *ids)
{
    ChShape shape = mesh->elements[element].shape;
    for (int a = 0; a < ch_shape_node_count(shape); a++)
        ids[a] = mesh->node_ids[ch_mesh_element_nodes(mesh, element)[a]];
    return ch_layout_write_row(shape, ids);
}

ChVec3 ch_mesh_element_centre(const ChMesh *mesh, int element)
{
    int corners = ch_shape_info(mesh->elements[element].shape)->cell->corner_count;
    ChVec3 centre = ch_vec3(0, 0, 0);
    for (int a = 0; a < corners; a++)
        centre = ch_vec3_step(centre, 1.0 / corners,
                              mesh->points[ch_mesh_element_nodes(mesh, element)[a]]);
    return centre;
}

int ch_mesh_dimension(const ChMesh *mesh)
{
    int highest = -1;
    for (int element = 0; element < mesh->element_count; element++)
        highest = MAX(highest, ch_shape_dimension(mesh->elements[element].shape));
    return highest;
}
