#include "scene/bar.h"

#include "model/basis.h"

/* Past this many lines, or below this share of the model's radius, a section is not worth drawing.
 */
enum {
    MOST_SOLID_BARS = 6000
};
static const double LEAST_SECTION = 0.004;

typedef struct {
    ChSurface *surface;
    int patch, steps;
    const ChVec3 *x;
    /* For a disc, which stands at one place on its line and reaches this far to either side. */
    double at;
    ChVec3 half_width;
} Bar;

typedef struct {
    ChVec3 at, point, tangent, shift;
} Station;

static Station find_station(const Bar *bar, int step)
{
    ChShape shape = ch_surface_patch(bar->surface, bar->patch)->face.shape;
    Station station = {ch_vec3(bar->steps ? 2.0 * step / bar->steps - 1 : 0, 0, 0)};
    station.shift = ch_vec3_scale(bar->half_width, station.at.x);
    if (ch_vec3_length(bar->half_width) > 0)
        station.at.x = bar->at;
    ChBasis basis;
    ch_basis_evaluate(shape, station.at, &basis);
    station.point = ch_vec3_combine(bar->x, basis.values, ch_shape_node_count(shape));
    station.tangent = ch_vec3_combine(bar->x, basis.slopes[0], ch_shape_node_count(shape));
    return station;
}

static void add_line(const Bar *bar)
{
    for (int step = 0; step <= bar->steps; step++) {
        Station station = find_station(bar, step);
        guint32 vertex = ch_surface_add_vertex(bar->surface, bar->patch, station.at, station.point,
                                               ch_vec3(0, 0, 0), ch_vec3(0, 0, 0));
        if (bar->steps == 0)
            ch_geometry_add(bar->surface->geometry, CH_LIST_POINTS, &vertex);
        else if (step > 0)
            ch_geometry_add(bar->surface->geometry, CH_LIST_BARS, (guint32[]){vertex - 1, vertex});
    }
}

/* Each side of the outline has vertices of its own, so that corners are crisp. */
static void add_ring(const Bar *bar, const ChElementType *type, int step)
{
    ChGeometry *geometry = bar->surface->geometry;
    Station station = find_station(bar, step);
    ChVec3 frame[3];
    ChOutline outline = type->family->outline(type, station.at.x, station.tangent, frame);
    if (!outline.round)
        bar->surface->bar_size =
            fmin(bar->surface->bar_size, 2 * hypot(outline.corner[0], outline.corner[1]));
    guint32 ring_size = 2 * (guint32)(outline.count * (1 + outline.hollow));
    for (int side = 0; side < outline.count * (1 + outline.hollow); side++) {
        ChVec3 ends[2];
        guint32 now[2];
        for (int end = 0; end < 2; end++)
            ends[end] = ch_vec3_combine(
                frame + 1, outline.points[side / outline.count][(side + end) % outline.count], 2);
        ChVec3 flat = ch_vec3_unit(ch_vec3_cross(ch_vec3_subtract(ends[1], ends[0]), frame[0]));
        for (int end = 0; end < 2; end++)
            now[end] = ch_surface_add_vertex(bar->surface, bar->patch, station.at, station.point,
                                             ch_vec3_add(station.shift, ends[end]),
                                             outline.round ? ch_vec3_unit(ends[end]) : flat);
        if (step == 0 || step == bar->steps)
            ch_geometry_add(geometry, CH_LIST_MESH_LINES, now);
        if (step == 0)
            continue;
        ch_geometry_add(geometry, CH_LIST_OPEN,
                        (guint32[]){now[0] - ring_size, now[1] - ring_size, now[0]});
        ch_geometry_add(geometry, CH_LIST_OPEN, (guint32[]){now[1] - ring_size, now[1], now[0]});
        if (!outline.round || side % 2 == 0 || ch_vec3_length(bar->half_width) > 0)
            ch_geometry_add(geometry, outline.round ? CH_LIST_RULINGS : CH_LIST_EDGES,
                            (guint32[]){now[0] - ring_size, now[0]});
    }
}

static gboolean is_ear(const ChOutline *outline, const int *left, int count, int i)
{
    const double *corners[3];
    for (int k = 0; k < 3; k++)
        corners[k] = outline->points[0][left[(i + k) % count]];
    for (int other = 3; other <= count; other++) {
        /* Last comes the ear's own third corner, which must lie to the left of its first side. */
        const double *p =
            other < count ? outline->points[0][left[(i + other) % count]] : corners[2];
        int on_left = 0;
        for (int k = 0; k < (other < count ? 3 : 1); k++) {
            const double *a = corners[k];
            const double *b = corners[(k + 1) % 3];
            on_left += (b[0] - a[0]) * (p[1] - a[1]) - (b[1] - a[1]) * (p[0] - a[0]) >= 0;
        }
        if (on_left == (other < count ? 3 : 0))
            return FALSE;
    }
    return TRUE;
}

static void add_cap(const Bar *bar, const ChElementType *type, int step)
{
    ChGeometry *geometry = bar->surface->geometry;
    Station station = find_station(bar, step);
    ChVec3 frame[3];
    ChOutline outline = type->family->outline(type, station.at.x, station.tangent, frame);
    guint32 first = geometry->vertices->len;
    guint32 n = (guint32)outline.count;
    int left[CH_MOST_OUTLINE_POINTS] = {0};
    for (int i = 0; i < outline.count * (1 + outline.hollow); i++) {
        left[i % outline.count] = i % outline.count;
        ch_surface_add_vertex(
            bar->surface, bar->patch, station.at, station.point,
            ch_vec3_add(station.shift,
                        ch_vec3_combine(frame + 1,
                                        outline.points[i / outline.count][i % outline.count], 2)),
            frame[0]);
    }
    for (guint32 i = 0; outline.hollow && i < n; i++) {
        ch_geometry_add(geometry, CH_LIST_OPEN,
                        (guint32[]){first + i, first + (i + 1) % n, first + n + i});
        ch_geometry_add(geometry, CH_LIST_OPEN,
                        (guint32[]){first + (i + 1) % n, first + n + (i + 1) % n, first + n + i});
    }
    for (int count = outline.hollow ? 0 : outline.count; count >= 3; count--) {
        int i = 0;
        while (i + 1 < count && !is_ear(&outline, left, count, i))
            i++;
        ch_geometry_add(geometry, CH_LIST_OPEN,
                        (guint32[]){first + left[i], first + left[(i + 1) % count],
                                    first + left[(i + 2) % count]});
        int tip = (i + 1) % count;
        memmove(left + tip, left + tip + 1, (count - tip - 1) * sizeof(int));
    }
}

static gboolean has_visible_section(const Bar *bar, const ChElementType *type)
{
    if (!type || !type->family->outline || bar->surface->look.plain ||
        bar->surface->skin->lines->len > MOST_SOLID_BARS)
        return FALSE;
    ChVec3 frame[3];
    ChOutline outline = type->family->outline(type, 0, find_station(bar, 0).tangent, frame);
    return hypot(outline.corner[0], outline.corner[1]) >
           LEAST_SECTION * bar->surface->geometry->radius;
}

static void add_solid(const Bar *bar, const ChElementType *type)
{
    for (int step = 0; step <= bar->steps; step++)
        add_ring(bar, type, step);
    add_cap(bar, type, 0);
    add_cap(bar, type, bar->steps);
}

void ch_bar_add_disc(ChSurface *surface, const ChVec3 *x, int node, const ChAttachment *disc)
{
    Bar bar = {surface, (int)surface->patches->len - 1, 1, x};
    ChVec3 frame[3];
    disc->type.family->outline(&disc->type, 0, ch_vec3(0, 0, 0), frame);
    bar.at = ch_shape_node(ch_surface_patch(surface, bar.patch)->face.shape, node).x;
    double faces[2];
    disc->type.family->reach(&disc->type, 0, faces);
    bar.half_width = ch_vec3_scale(frame[0], faces[1]);
    guint first = surface->geometry->vertices->len;
    add_solid(&bar, &disc->type);
    ch_geometry_recolour(surface->geometry, first, ch_colour_of_section(disc->section));
}

void ch_bar_add(ChSurface *surface, const ChVec3 *x)
{
    Bar bar = {surface, (int)surface->patches->len - 1, 0, x};
    const ChPatch *patch = ch_surface_patch(surface, bar.patch);
    const ChElementType *type = surface->structure->types[patch->face.element];
    if (patch->face.shape != CH_SHAPE_POINT)
        bar.steps = patch->face.shape == CH_SHAPE_LINE2 && !patch->hermitian
                        ? 1
                        : CLAMP(600 / (int)surface->skin->lines->len, 2, 10);
    if (has_visible_section(&bar, type))
        add_solid(&bar, type);
    else
        add_line(&bar);
}
