#include "render/vector.h"

#include "render/depth_map.h"
#include "render/ink.h"

/* Polygons are outlined in their own colour, or antialiasing would show the seams between them. */
static const double SEAM_WIDTH = 0.45;

typedef struct {
    ChVec3 point; /* projected */
    double value;
    double facing; /* 1 when the normal is along the light */
    ChColour colour;
} Corner;

typedef struct {
    const ChPass *pass;
    const Corner *corners[3];
    double depth;
    gboolean seen;
} Triangle;

typedef struct {
    cairo_t *cr;
    const ChScene *scene;
    ChFrame frame;
    ChColourScale scale;
    ChDepthMap *map;
    GHashTable *projections; /* ChGeometry to its Corners */
} Drawing;

static const Corner *get_corners(const Drawing *drawing, const ChPass *pass)
{
    Corner *corners = g_hash_table_lookup(drawing->projections, pass->geometry);
    if (corners)
        return corners;
    const ChCamera *camera = &drawing->scene->camera;
    ChVec3 axes[3];
    ch_camera_axes(camera, axes);
    ChVec3 light = ch_vec3_combine(axes, CH_LIGHT.at, 3);
    float motion_weights[2];
    float value_weights[2];
    ch_scene_weights(drawing->scene, motion_weights, value_weights);
    corners = g_new0(Corner, pass->geometry->vertices->len + 1);
    for (guint v = 0; v < pass->geometry->vertices->len; v++) {
        const ChVertex *vertex = ch_geometry_vertex(pass->geometry, v);
        ChVec3 point = ch_geometry_point(pass->geometry, v);
        ChVec3 normal = ch_vec3_from_floats(vertex->normal);
        for (int part = 0; pass->pose && part < 2; part++) {
            const ChMotion *motion = &pass->pose->motions[v];
            point = ch_vec3_step(point, motion_weights[part] * pass->geometry->radius,
                                 ch_vec3_from_floats(motion->shift[part]));
            normal =
                ch_vec3_step(normal, motion_weights[part], ch_vec3_from_floats(motion->tilt[part]));
            corners[v].value += value_weights[part] * motion->value[part];
        }
        const guint8 *bytes = vertex->colour;
        corners[v].point = ch_camera_project(camera, axes, drawing->frame, point);
        corners[v].facing = fabs(ch_vec3_dot(ch_vec3_unit(normal), light));
        corners[v].colour = ch_colour_from_hex(
            (guint32)bytes[0] << 16 | (guint32)bytes[1] << 8 | bytes[2], (float)bytes[3] / 255);
    }
    g_hash_table_insert(drawing->projections, (gpointer)pass->geometry, corners);
    return corners;
}

static ChColour colour_of(const Drawing *drawing, const ChPass *pass, const Corner *corner,
                          int band)
{
    if (pass->paint == CH_PAINT_CONTOUR)
        return ch_colour_scale_colour(&drawing->scale, band);
    return pass->paint == CH_PAINT_FLAT ? pass->colour : corner->colour;
}

static Corner between(const Corner *a, const Corner *b, double share)
{
    Corner corner = *a;
    corner.point = ch_vec3_mix(a->point, b->point, share);
    corner.value += share * (b->value - a->value);
    return corner;
}

/* Keeps the part of a polygon where `sign` (value − level) is not negative. */
static int clip(const Corner *polygon, int count, double level, double sign, Corner *kept)
{
    int kept_count = 0;
    for (int i = 0; i < count; i++) {
        const Corner *a = &polygon[i];
        const Corner *b = &polygon[(i + 1) % count];
        gboolean inside = sign * (a->value - level) >= 0;
        if (inside)
            kept[kept_count++] = *a;
        if (inside != (sign * (b->value - level) >= 0))
            kept[kept_count++] = between(a, b, (level - a->value) / (b->value - a->value));
    }
    return kept_count;
}

static void fill_triangle(const Drawing *drawing, const Triangle *triangle)
{
    const ChPass *pass = triangle->pass;
    Corner whole[3] = {*triangle->corners[0], *triangle->corners[1], *triangle->corners[2]};
    double brightness =
        1 - pass->shading * (1 - (whole[0].facing + whole[1].facing + whole[2].facing) / 3);
    int first = 0;
    int last = 0;
    if (pass->paint == CH_PAINT_CONTOUR) {
        first = ch_colour_scale_band(&drawing->scale,
                                     fmin(whole[0].value, fmin(whole[1].value, whole[2].value)));
        last = ch_colour_scale_band(&drawing->scale,
                                    fmax(whole[0].value, fmax(whole[1].value, whole[2].value)));
    }
    for (int band = first; band <= last; band++) {
        Corner above[6];
        Corner piece[12];
        int count = clip(whole, 3,
                         band > first ? ch_colour_scale_level(&drawing->scale, band) : -G_MAXDOUBLE,
                         1, above);
        count = clip(above, count,
                     band < last ? ch_colour_scale_level(&drawing->scale, band + 1) : G_MAXDOUBLE,
                     -1, piece);
        for (int i = 0; i < count; i++)
            cairo_line_to(drawing->cr, piece[i].point.x, piece[i].point.y);
        cairo_close_path(drawing->cr);
        ch_ink_set(drawing->cr,
                   ch_colour_shade(colour_of(drawing, pass, &whole[0], band), brightness));
        cairo_fill_preserve(drawing->cr);
        if (pass->decal)
            cairo_new_path(drawing->cr);
        else
            cairo_stroke(drawing->cr);
    }
}

static void collect_triangles(const Drawing *drawing, const ChPass *pass, GArray *triangles)
{
    const Corner *corners = get_corners(drawing, pass);
    const GArray *list = pass->geometry->lists[pass->list];
    for (guint i = 0; i < list->len; i += 3) {
        Triangle triangle = {pass};
        ChVec3 points[3];
        for (guint k = 0; k < 3; k++) {
            triangle.corners[k] = &corners[g_array_index(list, guint32, i + k)];
            points[k] = triangle.corners[k]->point;
            triangle.depth += points[k].z / 3;
        }
        /* With y downward, a front face runs clockwise. */
        if (pass->list == CH_LIST_CLOSED && ch_vec3_cross(ch_vec3_subtract(points[1], points[0]),
                                                          ch_vec3_subtract(points[2], points[0]))
                                                    .z >= 0)
            continue;
        if (!pass->decal)
            ch_depth_map_add_triangle(drawing->map, points, (int)triangles->len);
        g_array_append_val(triangles, triangle);
    }
}

static int farthest_first(gconstpointer a, gconstpointer b)
{
    const Triangle *one = a;
    const Triangle *other = b;
    if (one->pass->decal != other->pass->decal)
        return one->pass->decal - other->pass->decal;
    return (one->depth > other->depth) - (one->depth < other->depth);
}

static void draw_faces(const Drawing *drawing, const GArray *passes)
{
    g_autoptr(GArray) triangles = g_array_new(FALSE, FALSE, sizeof(Triangle));
    for (guint i = 0; i < passes->len; i++)
        if (ch_list_arity(g_array_index(passes, ChPass, i).list) == 3)
            collect_triangles(drawing, &g_array_index(passes, ChPass, i), triangles);
    for (gsize cell = 0; cell < (gsize)drawing->map->width * drawing->map->height; cell++)
        if (drawing->map->owners[cell] >= 0)
            g_array_index(triangles, Triangle, drawing->map->owners[cell]).seen = TRUE;
    g_array_sort(triangles, farthest_first);
    cairo_set_line_width(drawing->cr, SEAM_WIDTH);
    for (guint i = 0; i < triangles->len; i++) {
        const Triangle *triangle = &g_array_index(triangles, Triangle, i);
        /* Lines are cut where they are hidden, so a line drawing needs no faces. */
        if (triangle->pass->paint == CH_PAINT_FLAT)
            continue;
        ChVec3 middle =
            ch_vec3_mix(ch_vec3_mix(triangle->corners[0]->point, triangle->corners[1]->point, 0.5),
                        triangle->corners[2]->point, 1.0 / 3);
        if (triangle->seen || ch_depth_map_shows(drawing->map, middle))
            fill_triangle(drawing, triangle);
    }
}

/* Collects strokes of one colour into one path. */
typedef struct {
    ChColour colour;
    ChVec3 end;
    int strokes;
} Pen;

static void lift(cairo_t *cr, Pen *pen)
{
    ch_ink_set(cr, pen->colour);
    cairo_stroke(cr);
    pen->strokes = 0;
}

static void stroke(cairo_t *cr, Pen *pen, ChColour colour, ChVec3 from, ChVec3 to)
{
    enum {
        LONGEST_PATH = 2000
    }; /* some readers of SVG refuse more */
    if (colour.red != pen->colour.red || colour.green != pen->colour.green ||
        colour.blue != pen->colour.blue || pen->strokes == LONGEST_PATH)
        lift(cr, pen);
    if (pen->strokes == 0 || from.x != pen->end.x || from.y != pen->end.y)
        cairo_move_to(cr, from.x, from.y);
    cairo_line_to(cr, to.x, to.y);
    *pen = (Pen){colour, to, pen->strokes + 1};
}

/* The band at a point of a line; −1 where it is hidden. */
static int state_at(const Drawing *drawing, const ChPass *pass, Corner corner)
{
    if (!pass->ghost && !ch_depth_map_shows(drawing->map, corner.point))
        return -1;
    return pass->paint == CH_PAINT_CONTOUR ? ch_colour_scale_band(&drawing->scale, corner.value)
                                           : 0;
}

static void draw_segment(const Drawing *drawing, const ChPass *pass, const Corner *a,
                         const Corner *b, Pen *pen)
{
    enum {
        MOST_STEPS = 20000,
        SHORTEST_RUN = 3
    };
    double length = hypot(b->point.x - a->point.x, b->point.y - a->point.y) * drawing->map->scale;
    int steps = (int)fmin(length, MOST_STEPS) + 1;
    int start = 0;
    int state = state_at(drawing, pass, between(a, b, 0.5 / steps));
    for (int step = 1; step <= steps; step++) {
        int next = step < steps ? state_at(drawing, pass, between(a, b, (step + 0.5) / steps)) : -2;
        if (next == state)
            continue;
        /* A hidden line peeps out for a cell or two where it meets an outline. */
        if (state >= 0 && (step - start >= MIN(SHORTEST_RUN, steps) || next >= 0))
            stroke(drawing->cr, pen, colour_of(drawing, pass, a, state),
                   start ? between(a, b, start / (double)steps).point : a->point,
                   step < steps ? between(a, b, step / (double)steps).point : b->point);
        start = step;
        state = next;
    }
}

/* A point is a segment of no length, which a round cap makes a dot. */
static void draw_lines(const Drawing *drawing, const ChPass *pass)
{
    const Corner *corners = get_corners(drawing, pass);
    const GArray *list = pass->geometry->lists[pass->list];
    guint arity = (guint)ch_list_arity(pass->list);
    Pen pen = {0};
    cairo_set_line_width(drawing->cr, pass->width);
    for (guint i = 0; i < list->len; i += arity)
        draw_segment(drawing, pass, &corners[g_array_index(list, guint32, i)],
                     &corners[g_array_index(list, guint32, i + arity - 1)], &pen);
    lift(drawing->cr, &pen);
}

void ch_vector_draw(cairo_t *cr, const ChScene *scene, ChFrame frame)
{
    g_autoptr(GArray) passes = ch_scene_dup_passes(scene);
    g_autoptr(ChDepthMap) map = ch_depth_map_new(frame);
    g_autoptr(GHashTable) projections = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    Drawing drawing = {cr, scene, frame, ch_scene_colour_scale(scene), map, projections};
    cairo_save(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    draw_faces(&drawing, passes);
    for (guint i = 0; i < passes->len; i++)
        if (ch_list_arity(g_array_index(passes, ChPass, i).list) < 3)
            draw_lines(&drawing, &g_array_index(passes, ChPass, i));
    cairo_restore(cr);
}
