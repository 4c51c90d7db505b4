#include "render/strokes.h"

#include "render/ink.h"

enum {
    HIDDEN = -2,         /* in place of a band */
    LONGEST_PATH = 2000, /* some readers of SVG refuse more */
    MOST_STEPS = 20000,
    SHORTEST_RUN = 3,
};

/* Collects strokes of one colour into one path. */
typedef struct {
    cairo_t *cr;
    const ChProjection *projection;
    const ChPass *pass;
    int band; /* of an isoline */
    ChColour colour;
    ChVec3 end;
    int strokes;
} Pen;

static void lift(Pen *pen)
{
    ch_ink_stroke(pen->cr, pen->colour, pen->pass->width);
    pen->strokes = 0;
}

static void stroke(Pen *pen, ChColour colour, ChVec3 from, ChVec3 to)
{
    if (colour.red != pen->colour.red || colour.green != pen->colour.green ||
        colour.blue != pen->colour.blue || pen->strokes == LONGEST_PATH)
        lift(pen);
    if (pen->strokes == 0 || hypot(from.x - pen->end.x, from.y - pen->end.y) > 1e-3)
        cairo_move_to(pen->cr, from.x, from.y);
    cairo_line_to(pen->cr, to.x, to.y);
    pen->colour = colour;
    pen->end = to;
    pen->strokes++;
}

static int find_band(const Pen *pen, ChCorner corner)
{
    const ChProjection *projection = pen->projection;
    corner.point.z = pen->pass->ghost ? INFINITY : corner.point.z;
    if (!ch_depth_map_shows(projection->map, corner.point))
        return HIDDEN;
    return pen->pass->paint == CH_PAINT_CONTOUR && !pen->pass->isolines
               ? ch_colour_scale_band(&projection->scale, corner.value[0], corner.value[1])
               : pen->band;
}

static void draw_segment(Pen *pen, const ChCorner *a, const ChCorner *b)
{
    double length =
        hypot(b->point.x - a->point.x, b->point.y - a->point.y) * pen->projection->map->scale;
    int steps = (int)fmin(length, MOST_STEPS) + 1;
    int start = 0;
    int band = find_band(pen, ch_corner_between(a, b, 0.5 / steps));
    for (int step = 1; step <= steps; step++) {
        int next = step < steps ? find_band(pen, ch_corner_between(a, b, (step + 0.5) / steps))
                                : HIDDEN - 1;
        if (next == band)
            continue;
        /* A hidden line peeps out for a cell or two where it meets an outline. */
        if (band > HIDDEN && (step - start >= MIN(SHORTEST_RUN, steps) || next > HIDDEN))
            stroke(pen, ch_projection_colour(pen->projection, pen->pass, a, band),
                   ch_vec3_mix(a->point, b->point, start / (double)steps),
                   ch_vec3_mix(a->point, b->point, step / (double)steps));
        start = step;
        band = next;
    }
}

static void draw_isolines(Pen *pen)
{
    const ChColourScale *scale = &pen->projection->scale;
    for (int step = 1; step < scale->steps; step++) {
        double level = ch_colour_scale_level(scale, step / (double)scale->steps);
        pen->band = step * scale->bands / scale->steps;
        for (guint f = 0; f < pen->projection->facets->len; f++) {
            const ChFacet *facet = &g_array_index(pen->projection->facets, ChFacet, f);
            ChCorner ends[3];
            int count = 0;
            for (int k = 0; k < 3 && facet->pass == pen->pass; k++) {
                const ChCorner *a = facet->corners[k];
                const ChCorner *b = facet->corners[(k + 1) % 3];
                if ((a->value[0] < level) != (b->value[0] < level))
                    ends[count++] = ch_corner_between(
                        a, b, (level - a->value[0]) / (b->value[0] - a->value[0]));
            }
            if (count == 2)
                draw_segment(pen, &ends[0], &ends[1]);
        }
    }
}

/* Segments that meet are drawn one after another, so that each point is written once. */
static void draw_chains(Pen *pen, const ChCorner *corners, const GArray *list)
{
    const guint32 *ends = &g_array_index(list, guint32, 0);
    g_autofree gint64 *keys = g_new(gint64, list->len);
    g_autofree guint *next = g_new(guint, list->len); /* another end at the same point, plus one */
    g_autofree guint8 *drawn = g_new0(guint8, list->len / 2);
    g_autoptr(GHashTable) first = g_hash_table_new(g_int64_hash, g_int64_equal);
    for (guint i = 0; i < list->len; i++) {
        ChVec3 point = corners[ends[i]].point;
        keys[i] = llround(CLAMP(point.x, -1e4, 1e5) * 256) * 2654435761 +
                  llround(CLAMP(point.y, -1e4, 1e5) * 256);
        next[i] = GPOINTER_TO_UINT(g_hash_table_lookup(first, &keys[i]));
        g_hash_table_insert(first, &keys[i], GUINT_TO_POINTER(i + 1));
    }
    for (guint start = 0; start < list->len; start += 2) {
        for (guint at = start + 1; at > 0 && !drawn[(at - 1) / 2];) {
            guint far = (at - 1) ^ 1;
            drawn[far / 2] = TRUE;
            draw_segment(pen, &corners[ends[at - 1]], &corners[ends[far]]);
            at = GPOINTER_TO_UINT(g_hash_table_lookup(first, &keys[far]));
            while (at > 0 && drawn[(at - 1) / 2])
                at = next[at - 1];
            g_hash_table_insert(first, &keys[far], GUINT_TO_POINTER(at));
        }
    }
}

void ch_strokes_draw(cairo_t *cr, const ChProjection *projection, guint pass_index)
{
    const ChPass *pass = &g_array_index(projection->passes, ChPass, pass_index);
    const ChCorner *corners = projection->corners->pdata[pass_index];
    const GArray *list = pass->geometry->lists[pass->list];
    Pen pen = {cr, projection, pass};
    if (pass->isolines)
        draw_isolines(&pen);
    else if (ch_list_arity(pass->list) == 2)
        draw_chains(&pen, corners, list);
    /* A point is a segment of no length, which a round cap makes a dot. */
    for (guint i = 0; pass->list == CH_LIST_POINTS && i < list->len; i++)
        draw_segment(&pen, &corners[g_array_index(list, guint32, i)],
                     &corners[g_array_index(list, guint32, i)]);
    lift(&pen);
}
