#include "mesh/skin.h"

#include "mesh/incidence.h"

/* Faces whose normals are more than about 35° apart meet in a crease. */
static const double CREASE_COSINE = 0.82;

static int corner_count(const ChFace *face)
{
    return ch_shape_info(face->shape)->cell->corner_count;
}

ChVec3 ch_face_normal(const ChFace *face, const ChMesh *mesh)
{
    const ChVec3 *x = mesh->points;
    const int *n = face->nodes;
    return ch_vec3_unit(ch_vec3_cross(ch_vec3_subtract(x[n[2]], x[n[0]]),
                                      ch_vec3_subtract(x[n[corner_count(face) - 1]], x[n[1]])));
}

static ChFace get_face(const ChMesh *mesh, int element, int side)
{
    ChFace face = {.element = element, .side = side};
    face.shape = ch_shape_face(mesh->elements[element].shape, side, face.nodes);
    for (int i = 0; i < ch_shape_node_count(face.shape); i++)
        face.nodes[i] = ch_mesh_element_nodes(mesh, element)[face.nodes[i]];
    return face;
}

/* For each element, a bit for each face that is seen. */
static guint8 *find_free_faces(const ChMesh *mesh, const guint8 *included)
{
    g_autoptr(ChIncidence) incidence = ch_incidence_new(mesh, included);
    guint8 *seen = g_new0(guint8, mesh->element_count + 1);
#pragma omp parallel for schedule(dynamic, 256) if (mesh->element_count > 2000)
    for (int element = 0; element < mesh->element_count; element++) {
        const ChCell *cell = ch_shape_info(mesh->elements[element].shape)->cell;
        for (int side = 0; side < cell->face_count && (!included || included[element]); side++) {
            int corners[4];
            int count = cell->faces[side][3] < 0 ? 3 : 4;
            for (int i = 0; i < count; i++)
                corners[i] = ch_mesh_element_nodes(mesh, element)[cell->faces[side][i]];
            if (cell->dimension == 2 ||
                ch_incidence_find_sharer(incidence, mesh, element, 2, corners, count) < 0)
                seen[element] |= 1U << side;
        }
    }
    return seen;
}

/* Edges are chained from their lower node: `first` by node, `next` by edge. */
static void add_edge(ChSkin *skin, ChEdge edge, int *first, GArray *next)
{
    int low = MIN(edge.nodes[0], edge.nodes[1]);
    int high = MAX(edge.nodes[0], edge.nodes[1]);
    for (int i = first[low] - 1; i >= 0; i = g_array_index(next, int, i) - 1) {
        ChEdge *known = &g_array_index(skin->edges, ChEdge, i);
        if (MAX(known->nodes[0], known->nodes[1]) != high)
            continue;
        if (known->face_count++ == 1)
            known->faces[1] = edge.faces[0];
        return;
    }
    g_array_append_val(next, first[low]);
    g_array_append_val(skin->edges, edge);
    first[low] = (int)skin->edges->len;
}

static gboolean is_sharp(const ChSkin *skin, const ChMesh *mesh, const ChEdge *edge)
{
    if (edge->face_count != 2)
        return TRUE;
    const ChFace *a = &g_array_index(skin->faces, ChFace, edge->faces[0]);
    const ChFace *b = &g_array_index(skin->faces, ChFace, edge->faces[1]);
    double cosine = ch_vec3_dot(ch_face_normal(a, mesh), ch_face_normal(b, mesh));
    gboolean two_sided = ch_shape_dimension(mesh->elements[a->element].shape) == 2 ||
                         ch_shape_dimension(mesh->elements[b->element].shape) == 2;
    return (two_sided ? fabs(cosine) : cosine) < CREASE_COSINE;
}

static void mark_sharp_edges(ChSkin *skin, const ChMesh *mesh)
{
#pragma omp parallel for schedule(static) if (skin->edges->len > 20000)
    for (guint i = 0; i < skin->edges->len; i++) {
        ChEdge *edge = &g_array_index(skin->edges, ChEdge, i);
        edge->sharp = is_sharp(skin, mesh, edge);
    }
}

static void find_edges(ChSkin *skin, const ChMesh *mesh, gboolean apart)
{
    g_autofree int *first = g_new0(int, mesh->node_count + 1);
    g_autoptr(GArray) next = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint i = 0; i < skin->faces->len; i++) {
        const ChFace *face = &g_array_index(skin->faces, ChFace, i);
        gboolean begins = apart && (i == 0 || face[-1].element != face->element);
        for (int a = 0; begins && a < ch_shape_node_count(mesh->elements[face->element].shape); a++)
            first[ch_mesh_element_nodes(mesh, face->element)[a]] = 0;
        for (int side = 0; side < corner_count(face); side++) {
            ChEdge edge = {.faces = {(int)i, -1}, .side = side, .face_count = 1};
            edge.shape = ch_shape_edge(face->shape, side, edge.nodes);
            for (int a = 0; a < ch_shape_node_count(edge.shape); a++)
                edge.nodes[a] = face->nodes[edge.nodes[a]];
            if (edge.nodes[0] != edge.nodes[1])
                add_edge(skin, edge, first, next);
        }
    }
    mark_sharp_edges(skin, mesh);
}

static ChSkin *new_skin(const ChMesh *mesh, const guint8 *included, gboolean apart)
{
    ChSkin *skin = g_atomic_rc_box_new(ChSkin);
    skin->faces = g_array_new(FALSE, FALSE, sizeof(ChFace));
    skin->edges = g_array_new(FALSE, FALSE, sizeof(ChEdge));
    skin->lines = g_array_new(FALSE, FALSE, sizeof(int));
    skin->points = g_array_new(FALSE, FALSE, sizeof(int));
    g_autofree guint8 *seen = apart ? NULL : find_free_faces(mesh, included);
    for (int element = 0; element < mesh->element_count; element++) {
        int dimension = ch_shape_dimension(mesh->elements[element].shape);
        if (dimension < 2 && (!included || included[element]))
            g_array_append_val(dimension == 1 ? skin->lines : skin->points, element);
        guint sides =
            seen ? seen[element]
            : !included || included[element]
                ? (1U << ch_shape_info(mesh->elements[element].shape)->cell->face_count) - 1
                : 0;
        for (int side = 0; sides >> side; side++) {
            if (sides >> side & 1) {
                ChFace face = get_face(mesh, element, side);
                g_array_append_val(skin->faces, face);
            }
        }
    }
    find_edges(skin, mesh, apart);
    return skin;
}

ChSkin *ch_skin_new(const ChMesh *mesh, const guint8 *included)
{
    return new_skin(mesh, included, FALSE);
}

ChSkin *ch_skin_new_apart(const ChMesh *mesh, const guint8 *included)
{
    return new_skin(mesh, included, TRUE);
}

ChSkin *ch_skin_new_moved(const ChSkin *skin, const ChMesh *mesh)
{
    ChSkin *moved = g_atomic_rc_box_new(ChSkin);
    *moved = (ChSkin){.faces = g_array_ref(skin->faces),
                      .edges = g_array_copy(skin->edges),
                      .lines = g_array_ref(skin->lines),
                      .points = g_array_ref(skin->points)};
    mark_sharp_edges(moved, mesh);
    return moved;
}

ChSkin *ch_skin_ref(const ChSkin *skin)
{
    return g_atomic_rc_box_acquire((ChSkin *)skin);
}

static void clear(gpointer data)
{
    ChSkin *skin = data;
    g_array_unref(skin->faces);
    g_array_unref(skin->edges);
    g_array_unref(skin->lines);
    g_array_unref(skin->points);
}

void ch_skin_unref(ChSkin *skin)
{
    g_atomic_rc_box_release_full(skin, clear);
}

gboolean ch_face_runs_along(const ChFace *face, const ChEdge *edge)
{
    int corners = ch_shape_info(face->shape)->cell->corner_count;
    for (int a = 0; a < corners; a++)
        if (face->nodes[a] == edge->nodes[0] && face->nodes[(a + 1) % corners] == edge->nodes[1])
            return TRUE;
    return FALSE;
}
