#include "scene/selection.h"

#include "base/error.h"
#include "model/expression.h"
#include "model/typed.h"

static const double REACH_PIXELS = 9;
/* An edge runs on through a node if it turns by less than about 35°. */
static const double STRAIGHT_COSINE = 0.82;

static ChVec3 on_screen(ChSight sight, const ChVec3 *axes, int node)
{
    ChVec3 point = ch_camera_project(sight.camera, axes, sight.frame,
                                     sight.surface->structure->mesh->points[node]);
    return ch_vec3(point.x, point.y, 0);
}

/* The node that is next to one end of an edge. */
static int next_to(const ChEdge *edge, int end)
{
    return edge->nodes[edge->shape == CH_SHAPE_LINE2   ? 1 - end
                       : edge->shape == CH_SHAPE_LINE3 ? 2
                                                       : 2 + end];
}

static double distance_to_edge(ChSight sight, const ChVec3 *axes, const ChEdge *edge,
                               ChVec3 pointer)
{
    double least = INFINITY;
    for (int end = 0; end < 2; end++) {
        ChVec3 a = on_screen(sight, axes, edge->nodes[end]);
        ChVec3 along = ch_vec3_subtract(
            on_screen(sight, axes,
                      edge->shape == CH_SHAPE_LINE4 ? edge->nodes[3 - end] : next_to(edge, end)),
            a);
        double share = ch_vec3_dot(ch_vec3_subtract(pointer, a), along) /
                       fmax(ch_vec3_dot(along, along), 1e-9);
        least = fmin(least, ch_vec3_distance(pointer, ch_vec3_step(a, CLAMP(share, 0, 1), along)));
    }
    return least;
}

/* Whether only faces of solids meet at an edge, and all are turned away from the eye. */
static gboolean is_behind(ChSight sight, const ChVec3 *axes, const ChEdge *edge)
{
    const ChMesh *mesh = sight.surface->structure->mesh;
    for (int i = 0; i < MIN(edge->face_count, 2); i++) {
        const ChFace *face = &g_array_index(sight.surface->skin->faces, ChFace, edge->faces[i]);
        ChVec3 first = on_screen(sight, axes, face->nodes[0]);
        ChVec3 turn =
            ch_vec3_cross(ch_vec3_subtract(on_screen(sight, axes, face->nodes[1]), first),
                          ch_vec3_subtract(on_screen(sight, axes, face->nodes[2]), first));
        if (ch_shape_dimension(mesh->elements[face->element].shape) < 3 || turn.z <= 0)
            return FALSE;
    }
    return TRUE;
}

/* Beside the model every edge in reach is on its outline; over it, only those near the hit count.
 */
static ChSeed find_edge(ChSight sight, const ChVec3 *axes, ChVec3 pointer, ChHit hit)
{
    const GArray *edges = sight.surface->skin->edges;
    const ChVec3 *points = sight.surface->structure->mesh->points;
    ChSeed seed = {CH_SEED_NONE};
    double least = hit.patch < 0 ? REACH_PIXELS : REACH_PIXELS / 2;
    for (guint i = 0; i < edges->len; i++) {
        const ChEdge *edge = &g_array_index(edges, ChEdge, i);
        gboolean shown = sight.surface->shown_nodes[edge->nodes[0]];
        double distance =
            edge->sharp && shown ? distance_to_edge(sight, axes, edge, pointer) : INFINITY;
        double slack = ch_vec3_distance(points[edge->nodes[0]], points[edge->nodes[1]]) +
                       3 * REACH_PIXELS * sight.camera->span / sight.frame.height;
        if (distance < least && !is_behind(sight, axes, edge) &&
            (hit.patch < 0 || ch_vec3_distance(hit.point, points[edge->nodes[0]]) < slack)) {
            least = distance;
            seed = (ChSeed){CH_SEED_EDGE, (int)i};
        }
    }
    return seed;
}

static ChSeed find_node(ChSight sight, const ChVec3 *axes, ChVec3 pointer, ChHit hit)
{
    const ChSurface *surface = sight.surface;
    ChShape shape = CH_SHAPE_POINT;
    const int *face = hit.patch >= 0
                          ? ch_patch_nodes(surface, ch_surface_patch(surface, hit.patch), &shape)
                          : NULL;
    ChSeed seed = {CH_SEED_NONE};
    double least = face ? INFINITY : REACH_PIXELS;
    int near_count = face ? ch_shape_node_count(shape) : surface->structure->mesh->node_count;
    for (int i = 0; i < near_count + (int)surface->loose_nodes->len; i++) {
        int node = i >= near_count ? g_array_index(surface->loose_nodes, int, i - near_count)
                   : face          ? face[i]
                                   : i;
        double distance = surface->shown_nodes[node]
                              ? ch_vec3_distance(on_screen(sight, axes, node), pointer)
                              : INFINITY;
        if (distance < least && (i < near_count || distance < REACH_PIXELS)) {
            least = distance;
            seed = (ChSeed){CH_SEED_NODE, node};
        }
    }
    return seed;
}

ChSeed ch_select_seed(ChSight sight, ChSelectMode mode, double x, double y)
{
    ChVec3 axes[3];
    ch_camera_axes(sight.camera, axes);
    ChVec3 pointer = ch_vec3(x, y, 0);
    ChHit hit = ch_pick(sight.surface, sight.camera, sight.frame, x, y);
    gboolean on_line = hit.patch >= (int)sight.surface->skin->faces->len;
    if (mode == CH_SELECT_NODE || (mode == CH_SELECT_FACE && on_line))
        return find_node(sight, axes, pointer, hit);
    ChSeed edge =
        mode == CH_SELECT_FACE ? find_edge(sight, axes, pointer, hit) : (ChSeed){CH_SEED_NONE};
    if (edge.kind != CH_SEED_NONE)
        return edge;
    if (hit.patch >= 0)
        return (ChSeed){CH_SEED_PATCH, hit.patch};
    return mode == CH_SELECT_FACE ? find_node(sight, axes, pointer, hit) : edge;
}

static int find_root(int *parents, int index)
{
    while (parents[index] != index)
        index = parents[index] = parents[parents[index]];
    return index;
}

static int *new_forest(guint count)
{
    int *parents = g_new0(int, count + 1);
    for (guint i = 0; i < count; i++)
        parents[i] = (int)i;
    return parents;
}

/* The smallest named side that holds all these nodes, such as the face of a CAD part. */
static gboolean add_side(const ChMesh *mesh, const int *nodes, ChShape shape, guint8 *chosen)
{
    const GArray *best = NULL;
    for (guint g = 0; g < mesh->groups->len; g++) {
        const ChGroup *group = &g_array_index(mesh->groups, ChGroup, g);
        guint found = 0;
        for (guint i = 0; group->side && i < group->members->len; i++)
            for (int a = 0; a < ch_shape_node_count(shape); a++)
                found |= g_array_index(group->members, int, i) == nodes[a] ? CH_BIT(a) : 0;
        if (found == CH_BIT(ch_shape_node_count(shape)) - 1 &&
            (!best || group->members->len < best->len))
            best = group->members;
    }
    for (guint i = 0; best && i < best->len; i++)
        chosen[g_array_index(best, int, i)] = TRUE;
    return best != NULL;
}

static void grow_face(const ChSkin *skin, int first, guint8 *chosen)
{
    g_autofree int *parents = new_forest(skin->faces->len);
    for (guint i = 0; i < skin->edges->len; i++) {
        const ChEdge *edge = &g_array_index(skin->edges, ChEdge, i);
        if (!edge->sharp)
            parents[find_root(parents, edge->faces[0])] = find_root(parents, edge->faces[1]);
    }
    for (guint i = 0; i < skin->faces->len; i++) {
        const ChFace *face = &g_array_index(skin->faces, ChFace, i);
        for (int a = 0; find_root(parents, (int)i) == find_root(parents, first) &&
                        a < ch_shape_node_count(face->shape);
             a++)
            chosen[face->nodes[a]] = TRUE;
    }
}

/* Away from the node at one end of an edge. */
static ChVec3 leave(const ChMesh *mesh, const ChEdge *edge, int node)
{
    int toward = next_to(edge, edge->nodes[0] != node);
    return ch_vec3_unit(ch_vec3_subtract(mesh->points[toward], mesh->points[node]));
}

static void grow_edge(const ChSkin *skin, const ChMesh *mesh, int first, guint8 *chosen)
{
    g_autoptr(GPtrArray) sharp = g_ptr_array_new();
    for (guint i = 0; i < skin->edges->len; i++)
        if (g_array_index(skin->edges, ChEdge, i).sharp)
            g_ptr_array_add(sharp, &g_array_index(skin->edges, ChEdge, i));
    for (int end = 0; end < 2; end++) {
        const ChEdge *edge = &g_array_index(skin->edges, ChEdge, first);
        for (int node = edge->nodes[end]; edge && !chosen[node];) {
            const ChEdge *next = NULL;
            chosen[node] = TRUE;
            for (int a = 2; a < ch_shape_node_count(edge->shape); a++)
                chosen[edge->nodes[a]] = TRUE;
            for (guint i = 0; i < sharp->len; i++) {
                const ChEdge *other = sharp->pdata[i];
                if ((other->nodes[0] == node || other->nodes[1] == node) &&
                    ch_vec3_dot(leave(mesh, edge, node), leave(mesh, other, node)) <
                        -STRAIGHT_COSINE)
                    next = other;
            }
            edge = next;
            node = next ? next->nodes[next->nodes[0] == node] : node;
        }
    }
}

/* From a mask of nodes, or of elements. */
static ChMembers *members_of(const ChMesh *mesh, const guint8 *chosen, gboolean of_elements)
{
    ChMembers *members = ch_members_new();
    for (int i = 0; i < (of_elements ? mesh->element_count : mesh->node_count); i++)
        if (chosen[i])
            g_array_append_val(of_elements ? members->elements : members->nodes, i);
    if (of_elements)
        ch_members_add_nodes_of_elements(members, mesh);
    else
        ch_members_add_enclosed_elements(members, mesh);
    return members;
}

static guint8 *new_mask(const ChMesh *mesh)
{
    return g_new0(guint8, MAX(mesh->node_count, mesh->element_count) + 1);
}

ChMembers *ch_select_grow(const ChSurface *surface, ChSelectMode mode, ChSeed seed)
{
    const ChMesh *mesh = surface->structure->mesh;
    if (seed.kind == CH_SEED_NONE)
        return NULL;
    g_autofree guint8 *chosen = new_mask(mesh);
    const ChFace *face =
        seed.kind == CH_SEED_PATCH ? &ch_surface_patch(surface, seed.index)->face : NULL;
    if (seed.kind == CH_SEED_NODE)
        chosen[seed.index] = TRUE;
    else if (!face)
        grow_edge(surface->skin, mesh, seed.index, chosen);
    else if (mode == CH_SELECT_FACE && !add_side(mesh, face->nodes, face->shape, chosen))
        grow_face(surface->skin, seed.index, chosen);
    for (int element = 0;
         face && ch_select_mode_is_of_elements(mode) && element < mesh->element_count; element++)
        chosen[element] = mode == CH_SELECT_PART
                              ? mesh->elements[element].part == mesh->elements[face->element].part
                              : element == face->element;
    return members_of(mesh, chosen, ch_select_mode_is_of_elements(mode));
}

/* The selection that these nodes stand for in a mode. */
static ChMembers *members_within(const ChMesh *mesh, ChSelectMode mode, const guint8 *nodes)
{
    g_autoptr(ChMembers) inside = members_of(mesh, nodes, FALSE);
    if (!ch_select_mode_is_of_elements(mode))
        return g_steal_pointer(&inside);
    g_autofree guint8 *elements = ch_indices_dup_mask(inside->elements, mesh->element_count);
    g_autoptr(GHashTable) parts = g_hash_table_new(NULL, NULL);
    for (int turn = 0; mode == CH_SELECT_PART && turn < 2; turn++) {
        for (int element = 0; element < mesh->element_count; element++) {
            if (turn == 0 && elements[element])
                g_hash_table_add(parts, GINT_TO_POINTER(mesh->elements[element].part));
            elements[element] |=
                turn == 1 &&
                g_hash_table_contains(parts, GINT_TO_POINTER(mesh->elements[element].part));
        }
    }
    return members_of(mesh, elements, TRUE);
}

ChMembers *ch_select_box(ChSight sight, ChSelectMode mode, const double *corners)
{
    const ChMesh *mesh = sight.surface->structure->mesh;
    g_autofree guint8 *inside = new_mask(mesh);
    ChVec3 axes[3];
    ch_camera_axes(sight.camera, axes);
    for (int node = 0; node < mesh->node_count; node++) {
        ChVec3 p = on_screen(sight, axes, node);
        inside[node] = sight.surface->shown_nodes[node] &&
                       (p.x - corners[0]) * (p.x - corners[2]) <= 0 &&
                       (p.y - corners[1]) * (p.y - corners[3]) <= 0;
    }
    return members_within(mesh, mode, inside);
}

static ChMembers *select_plane(const ChModel *model, ChSelectMode mode, int axis, const char *text,
                               GError **error)
{
    const ChMesh *mesh = model->mesh;
    double level = 0;
    if (!ch_expression_evaluate(text, CH_DIMENSION_LENGTH, ch_model_settings(model)->units, &level,
                                error))
        return NULL;
    ChVec3 low;
    ChVec3 high;
    double tolerance = 1e-6 * ch_mesh_bounds(mesh, &low, &high);
    g_autofree guint8 *on_plane = new_mask(mesh);
    for (int node = 0; node < mesh->node_count; node++)
        on_plane[node] = fabs(mesh->points[node].at[axis] - level) <= tolerance;
    return members_within(mesh, mode, on_plane);
}

ChMembers *ch_select_by_text(const ChModel *model, ChSelectMode mode, const char *text,
                             GError **error)
{
    const char *equals = strchr(text, '=');
    int axis = g_ascii_tolower(text[strspn(text, " ")]) - 'x';
    if (equals && axis >= 0 && axis < 3)
        return select_plane(model, mode, axis, equals + 1, error);
    g_autoptr(json_t) ids = ch_typed_parse_ids(text, error);
    if (!ids)
        return NULL;
    gboolean of_elements = ch_select_mode_is_of_elements(mode);
    g_autofree guint8 *chosen = new_mask(model->mesh);
    for (size_t i = 0; i < json_array_size(ids); i++) {
        int index = (of_elements ? ch_mesh_find_element : ch_mesh_find_node)(
            model->mesh, (int)json_integer_value(json_array_get(ids, i)));
        if (index >= 0)
            chosen[index] = TRUE;
    }
    return members_of(model->mesh, chosen, of_elements);
}

ChMembers *ch_select_toggle(const ChMesh *mesh, ChSelectMode mode, const ChMembers *members,
                            ChMembers *more)
{
    if (!members)
        return more;
    g_autoptr(ChMembers) taken = more;
    gboolean of_elements = ch_select_mode_is_of_elements(mode);
    const GArray *added = of_elements ? taken->elements : taken->nodes;
    g_autofree guint8 *chosen =
        ch_indices_dup_mask(of_elements ? members->elements : members->nodes,
                            MAX(mesh->node_count, mesh->element_count));
    gboolean all_there = TRUE;
    for (guint i = 0; i < added->len; i++)
        all_there &= chosen[g_array_index(added, int, i)];
    for (guint i = 0; i < added->len; i++)
        chosen[g_array_index(added, int, i)] = !all_there;
    return members_of(mesh, chosen, of_elements);
}
