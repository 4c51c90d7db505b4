#include "scene/cut.h"

#include "model/basis.h"

/* In radii. A plane that lay exactly on the faces of elements would cut none of them. */
static const double NUDGE = 2e-5;

static double find_height(const ChSurface *surface, ChVec3 point)
{
    return ch_vec3_dot(point, surface->look.cut) - surface->cut_level +
           NUDGE * surface->geometry->radius;
}

static void place_plane(ChSurface *surface)
{
    double low = INFINITY;
    double high = -INFINITY;
    for (guint vertex = 0; vertex < surface->geometry->vertices->len; vertex++) {
        double along = ch_vec3_dot(ch_geometry_point(surface->geometry, vertex), surface->look.cut);
        low = fmin(low, along);
        high = fmax(high, along);
    }
    /* At the very end a slice is left, so that the model never vanishes. */
    surface->cut_level = fmax(low + surface->look.cut_at * (high - low),
                              low + 3 * NUDGE * surface->geometry->radius);
}

static guint32 add_crossing(ChSurface *surface, const double *heights, guint32 from, guint32 to)
{
    guint32 ends[] = {MIN(from, to), MAX(from, to)};
    float share = (float)(heights[ends[0]] / (heights[ends[0]] - heights[ends[1]]));
    ChVertex vertex = *ch_geometry_vertex(surface->geometry, ends[0]);
    ChAnchor anchor = g_array_index(surface->anchors, ChAnchor, ends[0]);
    const ChVertex *far = ch_geometry_vertex(surface->geometry, ends[1]);
    const ChAnchor *far_anchor = &g_array_index(surface->anchors, ChAnchor, ends[1]);
    for (int i = 0; i < 3; i++) {
        vertex.position[i] += share * (far->position[i] - vertex.position[i]);
        vertex.normal[i] += share * (far->normal[i] - vertex.normal[i]);
        anchor.at[i] += share * (far_anchor->at[i] - anchor.at[i]);
        anchor.offset[i] += share * (far_anchor->offset[i] - anchor.offset[i]);
    }
    g_array_append_val(surface->geometry->vertices, vertex);
    g_array_append_val(surface->anchors, anchor);
    return surface->anchors->len - 1;
}

/* A triangle that is cut also leaves a piece of the outline. */
static void clip(ChSurface *surface, const double *heights, ChList list, const guint32 *corners,
                 GArray *outline)
{
    int arity = ch_list_arity(list);
    guint32 kept[6];
    int count = 0;
    for (int i = 0; i < arity; i++) {
        guint32 next = corners[(i + 1) % arity];
        if (heights[corners[i]] < 0)
            kept[count++] = corners[i];
        if ((heights[corners[i]] < 0) == (heights[next] < 0) || (arity == 2 && i == 1))
            continue;
        kept[count++] = add_crossing(surface, heights, corners[i], next);
        g_array_append_vals(outline, &kept[count - 1], arity == 3);
    }
    if (count > 0)
        ch_geometry_add(surface->geometry, list, kept);
    if (count == 4)
        ch_geometry_add(surface->geometry, list, (guint32[]){kept[0], kept[2], kept[3]});
}

static void clip_list(ChSurface *surface, const double *heights, ChList list, GArray *outline)
{
    g_autoptr(GArray) whole = surface->geometry->lists[list];
    GArray *kept = surface->geometry->lists[list] =
        g_array_sized_new(FALSE, FALSE, sizeof(guint32), whole->len);
    g_autofree guint *moved = g_new(guint, whole->len + 1);
    for (guint i = 0; i < whole->len; i += (guint)ch_list_arity(list)) {
        moved[i] = kept->len;
        clip(surface, heights, list, &g_array_index(whole, guint32, i), outline);
    }
    moved[whole->len] = kept->len;
    for (guint p = 0; p < surface->patches->len; p++) {
        ChPatch *patch = &g_array_index(surface->patches, ChPatch, p);
        patch->first[list] = moved[patch->first[list]];
        patch->end[list] = moved[patch->end[list]];
    }
}

/* A point of a cubic lattice through an element, or one between two such. */
typedef struct {
    ChVec3 at, point;
    double height, angle;
} Sample;

static Sample take_sample(const ChSurface *surface, ChShape shape, const ChVec3 *x, ChVec3 cube)
{
    Sample sample = {0};
    double left = 1;
    for (int i = 0; i < 3; i++) {
        gboolean in_simplex = i < ch_shape_info(shape)->cell->simplex_dimension;
        sample.at.at[i] = in_simplex ? left * cube.at[i] : 2 * cube.at[i] - 1;
        left *= 1 - cube.at[i];
    }
    ChBasis basis;
    ch_basis_evaluate(shape, sample.at, &basis);
    sample.point = ch_vec3_combine(x, basis.values, ch_shape_node_count(shape));
    sample.height = find_height(surface, sample.point);
    return sample;
}

static int by_angle(const void *a, const void *b)
{
    double difference = ((const Sample *)a)->angle - ((const Sample *)b)->angle;
    return (difference > 0) - (difference < 0);
}

/* Anticlockwise, as seen from the side that is cut away. */
static int find_polygon(const ChSurface *surface, const Sample *const *corners, Sample *polygon)
{
    int count = 0;
    ChVec3 sum = ch_vec3(0, 0, 0);
    for (int edge = 0; edge < 24; edge++) {
        const Sample *a = corners[edge / 3];
        const Sample *b = corners[edge / 3 | 1 << edge % 3];
        if ((a->height < 0) == (b->height < 0))
            continue;
        double share = a->height / (a->height - b->height);
        Sample crossing = {ch_vec3_mix(a->at, b->at, share),
                           ch_vec3_mix(a->point, b->point, share)};
        int same = 0;
        while (same < count && ch_vec3_distance(polygon[same].at, crossing.at) > 1e-12)
            same++;
        if (same == count) {
            polygon[count++] = crossing;
            sum = ch_vec3_add(sum, crossing.point);
        }
    }
    ChVec3 across = ch_vec3_perpendicular(surface->look.cut);
    for (int i = 0; i < count; i++) {
        ChVec3 arm = ch_vec3_step(polygon[i].point, -1.0 / count, sum);
        polygon[i].angle = atan2(ch_vec3_dot(arm, ch_vec3_cross(surface->look.cut, across)),
                                 ch_vec3_dot(arm, across));
    }
    qsort(polygon, (size_t)count, sizeof *polygon, by_angle);
    return count;
}

/* Whether both lie on one face of the element. */
static gboolean share_a_face(ChShape shape, ChVec3 a, ChVec3 b)
{
    int simplex = ch_shape_info(shape)->cell->simplex_dimension;
    double rest = 2;
    for (int i = 0; i < 3; i++) {
        double sum = a.at[i] + b.at[i];
        rest -= i < simplex ? sum : 0;
        if (i < simplex ? sum < 1e-9 : fabs(sum) > 2 - 1e-9)
            return TRUE;
    }
    return rest < 1e-9;
}

static void add_polygon(ChSurface *surface, ChShape shape, const Sample *const *corners)
{
    Sample polygon[12];
    int count = find_polygon(surface, corners, polygon);
    guint32 first = surface->anchors->len;
    for (int i = 0; i < count && count >= 3; i++) {
        ch_surface_add_vertex(surface, (int)surface->patches->len - 1, polygon[i].at,
                              polygon[i].point, ch_vec3(0, 0, 0), surface->look.cut);
        if (i >= 2)
            ch_geometry_add(surface->geometry, CH_LIST_CLOSED,
                            (guint32[]){first, first + i - 1, first + i});
        /* Two neighbours run round their common side in opposite senses, and only one draws it. */
        ChVec3 side = ch_vec3_subtract(polygon[(i + 1) % count].point, polygon[i].point);
        if (share_a_face(shape, polygon[i].at, polygon[(i + 1) % count].at) &&
            (surface->look.shrunk || ch_vec3_dot(side, ch_vec3(1, G_PI, G_E)) > 0))
            ch_geometry_add(surface->geometry, CH_LIST_MESH_LINES,
                            (guint32[]){first + i, first + (i + 1) % count});
    }
}

static void add_cap(ChSurface *surface, int element, int steps)
{
    const ChMesh *mesh = surface->structure->mesh;
    ChShape shape = mesh->elements[element].shape;
    ChVec3 x[CH_MOST_NODES];
    double low = INFINITY;
    double high = -INFINITY;
    ch_structure_find_body(surface->structure, element, x);
    for (int a = 0; a < ch_shape_node_count(shape); a++) {
        low = fmin(low, find_height(surface, x[a]));
        high = fmax(high, find_height(surface, x[a]));
    }
    /* A curved element bulges a little past its nodes. */
    double bulge = ch_shape_can_curve(shape) ? 0.15 * (high - low) : 0;
    if (low > bulge || high < -bulge)
        return;
    int n = steps + 1;
    g_autofree Sample *samples = g_new(Sample, n * n * n);
    for (int i = 0; i < n * n * n; i++) {
        int place[] = {i % n, i / n % n, i / n / n};
        samples[i] = take_sample(surface, shape, x,
                                 ch_vec3_scale(ch_vec3(place[0], place[1], place[2]), 1.0 / steps));
    }
    ch_surface_begin_patch(
        surface, (ChPatch){{element, 0, CH_SHAPE_POINT, {*ch_mesh_element_nodes(mesh, element)}},
                           .inside = TRUE});
    for (int i = 0; i < steps * steps * steps; i++) {
        const Sample *corners[8];
        for (int c = 0; c < 8; c++)
            corners[c] =
                &samples[i % steps + c % 2 +
                         n * (i / steps % steps + c / 2 % 2 + n * (i / steps / steps + c / 4))];
        add_polygon(surface, shape, corners);
    }
    ch_surface_end_patch(surface);
}

void ch_cut_surface(ChSurface *surface, const guint8 *shown, int linear_steps, int quadratic_steps)
{
    const ChMesh *mesh = surface->structure->mesh;
    if (surface->anchors->len == 0)
        return;
    place_plane(surface);
    g_autofree double *heights = g_new(double, surface->anchors->len);
    g_autoptr(GArray) outline = g_array_new(FALSE, FALSE, sizeof(guint32));
    for (guint vertex = 0; vertex < surface->anchors->len; vertex++)
        heights[vertex] = find_height(surface, ch_geometry_point(surface->geometry, vertex));
    for (ChList list = 0; list < CH_LIST_COUNT; list++)
        clip_list(surface, heights, list, outline);
    g_array_append_vals(surface->geometry->lists[CH_LIST_EDGES], outline->data, outline->len);
    for (int element = 0; element < mesh->element_count; element++) {
        ChShape shape = mesh->elements[element].shape;
        if (shown[element] && ch_shape_dimension(shape) == 3)
            add_cap(surface, element,
                    ch_shape_can_curve(shape) ? quadratic_steps
                    : shape == CH_SHAPE_TET4  ? 1
                                              : linear_steps);
    }
    for (int node = 0; node < mesh->node_count; node++)
        surface->shown_nodes[node] &=
            find_height(surface, mesh->points[node]) < 2 * NUDGE * surface->geometry->radius;
}
