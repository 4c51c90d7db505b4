#include "scene/surface.h"

#include "elements/dense.h"

#include "model/basis.h"
#include "model/set.h"
#include "scene/bar.h"
#include "scene/cut.h"
#include "scene/shrink.h"

enum {
    FINEST = 6,
    MOST_GRID_POINTS = (FINEST + 1) * (FINEST + 1)
};

/* Quadratic faces are cut more finely while the whole stays near this many triangles. */
static const double TRIANGLE_BUDGET = 24000;

/* The same cut for every face of one shape: a square grid, of which a triangle uses half. */
typedef struct {
    int steps;
    gboolean triangular;
    int count;
    guint32 index[FINEST + 1][FINEST + 1];
    ChVec3 points[MOST_GRID_POINTS];
    ChBasis bases[MOST_GRID_POINTS];
} Grid;

typedef struct {
    ChSurface *surface;
    const ChMesh *mesh;
    GHashTable *grids;       /* from a shape to its Grid */
    guint32 *first_vertices; /* of each face */
    GPtrArray
        *discs; /* ChAttachment: those still to be drawn, each with the first line at its node */
} Builder;

static int count_steps(const ChSurface *surface, ChShape shape)
{
    int affordable = (int)sqrt(TRIANGLE_BUDGET / 2 / MAX(surface->skin->faces->len, 1));
    int degree = ch_shape_info(shape)->degree;
    return degree > 1               ? CLAMP(affordable / degree * degree, degree, FINEST)
           : shape == CH_SHAPE_TRI3 ? 1
                                    : CLAMP(affordable, 1, 3);
}

static const Grid *get_grid(Builder *builder, ChShape shape)
{
    Grid *grid = g_hash_table_lookup(builder->grids, GUINT_TO_POINTER(shape));
    if (grid)
        return grid;
    grid = g_new0(Grid, 1);
    g_hash_table_insert(builder->grids, GUINT_TO_POINTER(shape), grid);
    grid->triangular = ch_shape_info(shape)->cell->corner_count == 3;
    grid->steps = count_steps(builder->surface, shape);
    for (int j = 0; j <= grid->steps; j++) {
        for (int i = 0; i <= grid->steps - (grid->triangular ? j : 0); i++) {
            ChVec3 at = ch_vec3(i / (double)grid->steps, j / (double)grid->steps, 0);
            grid->index[i][j] = (guint32)grid->count;
            grid->points[grid->count] =
                grid->triangular ? at : ch_vec3(2 * at.x - 1, 2 * at.y - 1, 0);
            ch_basis_evaluate(shape, grid->points[grid->count], &grid->bases[grid->count]);
            grid->count++;
        }
    }
    return grid;
}

void ch_surface_begin_patch(ChSurface *surface, ChPatch patch)
{
    for (int list = 0; list < CH_LIST_COUNT; list++)
        patch.first[list] = surface->geometry->lists[list]->len;
    g_array_append_val(surface->patches, patch);
}

void ch_surface_end_patch(ChSurface *surface)
{
    for (int list = 0; list < CH_LIST_COUNT; list++)
        g_array_index(surface->patches, ChPatch, surface->patches->len - 1).end[list] =
            surface->geometry->lists[list]->len;
}

guint32 ch_surface_add_vertex(ChSurface *surface, int patch, ChVec3 at, ChVec3 point, ChVec3 offset,
                              ChVec3 normal)
{
    ChAnchor anchor = {patch,
                       {(float)at.x, (float)at.y, (float)at.z},
                       {(float)offset.x, (float)offset.y, (float)offset.z}};
    int section = surface->structure->sections[ch_surface_patch(surface, patch)->face.element];
    float *reach = &g_array_index(surface->patches, ChPatch, patch).reach;
    *reach = MAX(*reach, (float)ch_vec3_length(offset));
    g_array_append_val(surface->anchors, anchor);
    return ch_geometry_add_vertex(surface->geometry, ch_vec3_add(point, offset), normal,
                                  ch_colour_of_section(section));
}

/* FALSE unless it is a shell that is thick enough to see. Else sets, unless that is NULL, how far
 * its top and its bottom are from each node. */
static gboolean find_walls(const ChSurface *surface, const ChFace *face,
                           double (*heights)[CH_MOST_FACE_NODES])
{
    const ChElementType *type = surface->structure->types[face->element];
    double own[2];
    if (!type || !type->family->reach || surface->look.plain)
        return FALSE;
    gboolean thick = FALSE;
    for (int a = 0; a < type->nodes && (a == 0 || thick || type->by_node); a++) {
        type->family->reach(type, a, own);
        thick |= fmax(-own[0], own[1]) > 0.003 * surface->geometry->radius;
        for (int layer = 0; heights && layer < 2; layer++)
            heights[layer][a] = own[1 - layer];
    }
    return thick;
}

static void add_triangles(ChGeometry *geometry, ChList list, const Grid *grid, guint32 first)
{
    for (int j = 0; j < grid->steps; j++) {
        for (int i = 0; i < grid->steps - (grid->triangular ? j : 0); i++) {
            guint32 corners[] = {first + grid->index[i][j], first + grid->index[i + 1][j],
                                 first + grid->index[i][j + 1]};
            ch_geometry_add(geometry, list, corners);
            if (!grid->triangular || i + j + 1 < grid->steps)
                ch_geometry_add(
                    geometry, list,
                    (guint32[]){corners[1], first + grid->index[i + 1][j + 1], corners[2]});
        }
    }
}

static void add_face(Builder *builder, const ChFace *face)
{
    ChSurface *surface = builder->surface;
    const Grid *grid = get_grid(builder, face->shape);
    int nodes = ch_shape_node_count(face->shape);
    ChVec3 x[CH_MOST_FACE_NODES];
    ch_structure_find_face(surface->structure, face, x);
    guint32 first = surface->geometry->vertices->len;
    builder->first_vertices[surface->patches->len] = first;
    ch_surface_begin_patch(surface, (ChPatch){.face = *face});
    ChVec3 plain = ch_face_normal(face, builder->mesh);
    const ChElementType *type = surface->structure->types[face->element];
    /* An inverted solid shows its back, and it is the one that the user most needs to see. */
    gboolean closed = type && ch_shape_dimension(type->shape) == 3 && surface->structure->sound;
    double heights[2][CH_MOST_FACE_NODES] = {0};
    gboolean thick = find_walls(surface, face, heights);
    gboolean inflated = type && type->family->inflate;
    ChVec3 own[CH_MOST_FACE_NODES];
    for (int a = 0; inflated && a < nodes; a++)
        own[a] = builder->mesh->points[face->nodes[a]];
    for (int layer = 0; layer <= thick; layer++) {
        for (int p = 0; p < grid->count; p++) {
            const ChBasis *basis = &grid->bases[p];
            ChVec3 normal =
                ch_vec3_unit(ch_vec3_cross(ch_vec3_combine(x, basis->slopes[0], nodes),
                                           ch_vec3_combine(x, basis->slopes[1], nodes)));
            normal = inflated || ch_vec3_dot(normal, plain) > 0.1 ? normal : plain;
            ChVec3 point = ch_vec3_combine(inflated ? own : x, basis->values, nodes);
            ChVec3 offset =
                inflated
                    ? ch_vec3_subtract(ch_vec3_combine(x, basis->values, nodes), point)
                    : ch_vec3_scale(normal,
                                    thick ? ch_dense_dot(heights[layer], basis->values, nodes) : 0);
            ch_surface_add_vertex(surface, (int)surface->patches->len - 1, grid->points[p], point,
                                  offset, normal);
        }
        add_triangles(surface->geometry, closed ? CH_LIST_CLOSED : CH_LIST_OPEN, grid,
                      first + (guint32)(layer * grid->count));
    }
    ch_surface_end_patch(surface);
}

/* The grid point that is `step` steps along a side. */
static guint32 along_side(const Grid *grid, int side, int step)
{
    int n = grid->steps;
    if (side == 0)
        return grid->index[step][0];
    if (side == (grid->triangular ? 2 : 3))
        return grid->index[0][n - step];
    if (grid->triangular)
        return grid->index[n - step][step];
    return side == 1 ? grid->index[n][step] : grid->index[n - step][n];
}

/* Closes a thick shell between two vertices of its top and those `below` further on. */
static void add_rim(ChSurface *surface, const guint32 *ends, guint32 below)
{
    ChVec3 along = ch_vec3_subtract(ch_geometry_point(surface->geometry, ends[1]),
                                    ch_geometry_point(surface->geometry, ends[0]));
    ChVec3 normal = ch_vec3_unit(ch_vec3_cross(
        along, ch_vec3_from_floats(ch_geometry_vertex(surface->geometry, ends[0])->normal)));
    guint32 corners[4];
    for (guint32 i = 0; i < 4; i++) {
        guint32 source = ends[i % 2] + i / 2 * below;
        ChAnchor anchor = g_array_index(surface->anchors, ChAnchor, source);
        ChVec3 offset = ch_vec3_from_floats(anchor.offset);
        corners[i] = ch_surface_add_vertex(
            surface, anchor.patch, ch_vec3(anchor.at[0], anchor.at[1], 0),
            ch_vec3_subtract(ch_geometry_point(surface->geometry, source), offset), offset, normal);
    }
    ch_geometry_add(surface->geometry, CH_LIST_OPEN, corners);
    ch_geometry_add(surface->geometry, CH_LIST_OPEN, corners + 1);
}

static void add_edge(Builder *builder, const ChEdge *edge)
{
    ChSurface *surface = builder->surface;
    const ChFace *face = &g_array_index(surface->skin->faces, ChFace, edge->faces[0]);
    const Grid *grid = get_grid(builder, face->shape);
    guint32 first = builder->first_vertices[edge->faces[0]];
    guint32 below = find_walls(surface, face, NULL) ? (guint32)grid->count : 0;
    int stride = ch_shape_can_curve(face->shape) ? 1 : grid->steps;
    ChList list = edge->sharp ? CH_LIST_EDGES : CH_LIST_MESH_LINES;
    for (int step = 0; step < grid->steps; step += stride) {
        guint32 ends[] = {first + along_side(grid, edge->side, step),
                          first + along_side(grid, edge->side, step + stride)};
        ch_geometry_add(surface->geometry, list, ends);
        if (below)
            ch_geometry_add(surface->geometry, list, (guint32[]){ends[0] + below, ends[1] + below});
        if (below && edge->sharp)
            add_rim(surface, ends, below);
    }
}

/* A line or a point. */
static void add_thin(Builder *builder, int element)
{
    ChSurface *surface = builder->surface;
    const ChElementType *type = surface->structure->types[element];
    ChPatch patch = {.face = {element, 0, builder->mesh->elements[element].shape}};
    int nodes = ch_shape_node_count(patch.face.shape);
    ChVec3 x[CH_MOST_FACE_NODES];
    ch_structure_find_body(surface->structure, element, x);
    for (int a = 0; a < nodes; a++)
        patch.face.nodes[a] = ch_mesh_element_nodes(builder->mesh, element)[a];
    patch.hermitian = type && type->family->is_hermitian && type->family->is_hermitian(type);
    ch_surface_begin_patch(surface, patch);
    ch_bar_add(surface, x);
    for (int a = 0; a < nodes; a++)
        for (guint i = builder->discs->len; i-- > 0;)
            if (((const ChAttachment *)builder->discs->pdata[i])->nodes[0] == patch.face.nodes[a])
                ch_bar_add_disc(surface, x, a, g_ptr_array_steal_index_fast(builder->discs, i));
    ch_surface_end_patch(surface);
}

static void find_shown_nodes(ChSurface *surface, const guint8 *shown)
{
    const ChMesh *mesh = surface->structure->mesh;
    g_autofree guint8 *used = g_new0(guint8, mesh->node_count + 1);
    for (int element = 0; element < mesh->element_count; element++) {
        for (int a = ch_shape_node_count(mesh->elements[element].shape) - 1; a >= 0; a--) {
            used[ch_mesh_element_nodes(mesh, element)[a]] = TRUE;
            surface->shown_nodes[ch_mesh_element_nodes(mesh, element)[a]] |= shown[element];
        }
    }
    for (int node = 0; node < mesh->node_count; node++) {
        surface->shown_nodes[node] |= !used[node];
        g_array_append_vals(surface->loose_nodes, &node, !used[node]);
    }
}

/* Growing by steps would touch twice the memory. */
static void reserve(ChSurface *surface)
{
    guint faces = surface->skin->faces->len;
    GArray *arrays[] = {surface->patches, surface->anchors, surface->geometry->vertices};
    for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_array_set_size(g_array_set_size(arrays[i], i == 0 ? faces : 4 * faces), 0);
}

static gboolean looks_alike(const ChStructure *a, ChLook look, const ChSurface *surface)
{
    const ChStructure *b = surface->structure;
    const GPtrArray *ours = a->model->items[CH_SECTIONS];
    const GPtrArray *theirs = b->model->items[CH_SECTIONS];
    gboolean alike = a->skin == b->skin && a->sound == b->sound && ours->len == theirs->len &&
                     ch_look_equal(look, surface->look);
    alike &= a->attachments->len == b->attachments->len;
    for (guint i = 0; alike && i < a->attachments->len; i++)
        alike = g_array_index(a->attachments, ChAttachment, i).nodes[0] ==
                g_array_index(b->attachments, ChAttachment, i).nodes[0];
    for (guint i = 0; alike && i < ours->len; i++)
        alike = ours->pdata[i] == theirs->pdata[i];
    return alike && memcmp(a->sections, b->sections, a->mesh->element_count * sizeof(int)) == 0;
}

static ChSurface *share(const ChSurface *earlier, const ChStructure *structure, ChLook look)
{
    ChSurface *surface = g_atomic_rc_box_new(ChSurface);
    *surface =
        (ChSurface){.look = look,
                    .structure = ch_structure_ref(structure),
                    .shown_nodes = g_memdup2(earlier->shown_nodes, structure->mesh->node_count + 1),
                    .loose_nodes = g_array_ref(earlier->loose_nodes),
                    .skin = ch_skin_ref(earlier->skin),
                    .geometry = ch_geometry_ref(earlier->geometry),
                    .patches = g_array_ref(earlier->patches),
                    .anchors = g_array_ref(earlier->anchors),
                    .cut_level = earlier->cut_level,
                    .grain = earlier->grain,
                    .bar_size = earlier->bar_size};
    return surface;
}

ChLook ch_look_of(const ChView *view, GBytes *hidden)
{
    /* What is cut away faces the usual camera. */
    static const double SIDES[] = {
        [CH_CUT_X] = 1, [CH_CUT_Y] = -1, [CH_CUT_Z] = 1, [CH_CUT_FREE] = 1};
    double side = SIDES[view->cut] * (view->cut_flip ? -1 : 1);
    ChLook look = {hidden, !view->sections, view->shrink};
    if (view->cut == CH_CUT_NONE)
        return look;
    look.cut = ch_vec3_scale(view->cut == CH_CUT_FREE ? ch_vec3_unit(view->cut_normal)
                                                      : ch_vec3_axis(view->cut - CH_CUT_X),
                             side);
    look.cut_at = side > 0 ? view->cut_at / 100 : 1 - view->cut_at / 100;
    return look;
}

gboolean ch_look_equal(ChLook a, ChLook b)
{
    return a.hidden == b.hidden && a.plain == b.plain && a.shrunk == b.shrunk &&
           ch_vec3_distance(a.cut, b.cut) == 0 && a.cut_at == b.cut_at;
}

ChLook ch_look_copy(ChLook look)
{
    look.hidden = look.hidden ? g_bytes_ref(look.hidden) : NULL;
    return look;
}

static double find_grain(const ChSkin *skin, const ChMesh *mesh)
{
    double sum = 0;
    int count = 0;
    for (guint i = 0; i < skin->edges->len; i += skin->edges->len / 997 + 1, count++) {
        const int *ends = g_array_index(skin->edges, ChEdge, i).nodes;
        sum += ch_vec3_distance(mesh->points[ends[0]], mesh->points[ends[1]]);
    }
    return sum / MAX(count, 1);
}

static void add_skin(ChSurface *surface)
{
    const ChStructure *structure = surface->structure;
    const ChSkin *skin = surface->skin;
    g_autofree guint32 *first_vertices = g_new(guint32, skin->faces->len + 1);
    g_autoptr(GHashTable) grids = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GPtrArray) discs = g_ptr_array_new();
    Builder *builder = &(Builder){surface, structure->mesh, grids, first_vertices, discs};
    for (guint i = 0; i < structure->attachments->len && !surface->look.plain; i++)
        if (g_array_index(structure->attachments, ChAttachment, i).type.family->outline)
            g_ptr_array_add(discs, &g_array_index(structure->attachments, ChAttachment, i));
    for (guint i = 0; i < skin->faces->len; i++)
        add_face(builder, &g_array_index(skin->faces, ChFace, i));
    for (guint i = 0; i < skin->edges->len; i++)
        add_edge(builder, &g_array_index(skin->edges, ChEdge, i));
    for (guint i = 0; i < skin->lines->len; i++)
        add_thin(builder, g_array_index(skin->lines, int, i));
    for (guint i = 0; i < skin->points->len; i++)
        add_thin(builder, g_array_index(skin->points, int, i));
}

ChSurface *ch_surface_new(const ChStructure *structure, const ChLook *look,
                          const ChSurface *earlier)
{
    ChLook kept = look ? ch_look_copy(*look) : (ChLook){0};
    if (earlier && looks_alike(structure, kept, earlier))
        return share(earlier, structure, kept);
    const guint8 *hidden =
        kept.hidden && g_bytes_get_size(kept.hidden) == (gsize)structure->mesh->element_count
            ? g_bytes_get_data(kept.hidden, NULL)
            : NULL;
    const ChMesh *mesh = structure->mesh;
    g_autofree guint8 *shown = g_new0(guint8, mesh->element_count + 1);
    for (int element = 0; element < mesh->element_count; element++)
        shown[element] = !structure->markers[element] && !(hidden && hidden[element]);
    ChVec3 low;
    ChVec3 high;
    double diagonal = ch_mesh_bounds(mesh, &low, &high);

    ChSurface *surface = g_atomic_rc_box_new(ChSurface);
    *surface = (ChSurface){
        .look = kept,
        .structure = ch_structure_ref(structure),
        .shown_nodes = g_new0(guint8, mesh->node_count + 1),
        .loose_nodes = ch_indices_new(),
        .bar_size = INFINITY,
        .skin = kept.shrunk ? ch_shrink_new_skin(structure, shown)
                : memcmp(shown, structure->active, (gsize)mesh->element_count) == 0
                    ? ch_skin_ref(structure->skin)
                    : ch_skin_new(mesh, shown),
        .geometry = ch_geometry_new(ch_vec3_mix(low, high, 0.5), diagonal > 0 ? diagonal / 2 : 1),
        .patches = g_array_new(FALSE, FALSE, sizeof(ChPatch)),
        .anchors = g_array_new(FALSE, FALSE, sizeof(ChAnchor))};
    reserve(surface);
    find_shown_nodes(surface, shown);
    surface->grain = find_grain(surface->skin, mesh);
    add_skin(surface);
    if (ch_vec3_length(kept.cut) > 0)
        ch_cut_surface(surface, shown, count_steps(surface, CH_SHAPE_QUAD4),
                       count_steps(surface, CH_SHAPE_QUAD8));
    if (kept.shrunk)
        ch_shrink_surface(surface);
    return surface;
}

ChSurface *ch_surface_ref(const ChSurface *surface)
{
    return g_atomic_rc_box_acquire((ChSurface *)surface);
}

static void clear(gpointer data)
{
    ChSurface *surface = data;
    ch_structure_unref(surface->structure);
    ch_skin_unref(surface->skin);
    ch_geometry_unref(surface->geometry);
    g_array_unref(surface->patches);
    g_array_unref(surface->anchors);
    g_array_unref(surface->loose_nodes);
    g_free(surface->shown_nodes);
    g_clear_pointer(&surface->look.hidden, g_bytes_unref);
}

void ch_surface_unref(ChSurface *surface)
{
    g_atomic_rc_box_release_full(surface, clear);
}
