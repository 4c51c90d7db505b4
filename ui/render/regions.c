#include "render/regions.h"

#include "render/ink.h"

/* Points are rounded to so many steps in a unit, so that those of neighbours are equal. */
static const double STEPS = 32;
/* Regions are outlined in their own colour, or antialiasing would show the seams between them. */
static const double SEAM_WIDTH = 0.45;

typedef guint64 Point; /* x in the upper half */

typedef struct {
    Point from, to;
    int count; /* how often it is run, less how often against */
} Edge;

struct ChRegions {
    GTree *edges; /* from a packed colour, with its transparency on top, to a GArray of Edge */
};

static int compare_keys(gconstpointer a, gconstpointer b, gpointer data)
{
    return (GPOINTER_TO_UINT(a) > GPOINTER_TO_UINT(b)) -
           (GPOINTER_TO_UINT(a) < GPOINTER_TO_UINT(b));
}

ChRegions *ch_regions_new(void)
{
    ChRegions *regions = g_new(ChRegions, 1);
    regions->edges = g_tree_new_full(compare_keys, NULL, NULL, (GDestroyNotify)g_array_unref);
    return regions;
}

void ch_regions_free(ChRegions *regions)
{
    g_tree_unref(regions->edges);
    g_free(regions);
}

static Point pack(const double *point)
{
    return (Point)lround(fmax(point[0], 0) * STEPS) << 32 |
           (Point)lround(fmax(point[1], 0) * STEPS);
}

static ChVec3 unpack(Point point)
{
    return ch_vec3((double)(point >> 32) / STEPS, (double)(point & G_MAXUINT32) / STEPS, 0);
}

void ch_regions_add(ChRegions *regions, const ChPolygon *polygon, ChColour colour)
{
    if (polygon->count < 3)
        return;
    guint key = (guint)lroundf(255 * (1 - colour.alpha)) << 24 |
                (guint)lroundf(255 * colour.red) << 16 | (guint)lroundf(255 * colour.green) << 8 |
                (guint)lroundf(255 * colour.blue);
    GArray *edges = g_tree_lookup(regions->edges, GUINT_TO_POINTER(key));
    if (!edges)
        g_tree_insert(regions->edges, GUINT_TO_POINTER(key),
                      edges = g_array_new(FALSE, FALSE, sizeof(Edge)));
    for (int i = 0; i < polygon->count; i++) {
        Point a = pack(polygon->points[i]);
        Point b = pack(polygon->points[(i + 1) % polygon->count]);
        g_array_append_vals(edges, (&(Edge){MIN(a, b), MAX(a, b), a < b ? 1 : -1}), a != b);
    }
}

static int compare_edges(gconstpointer a, gconstpointer b)
{
    const Edge *one = a;
    const Edge *other = b;
    return one->from != other->from ? (one->from > other->from ? 1 : -1)
                                    : (one->to > other->to) - (one->to < other->to);
}

/* What is left runs forward, in order of its start. As many edges leave a point as reach it. */
static void cancel(GArray *array)
{
    g_array_sort(array, compare_edges);
    Edge *edges = &g_array_index(array, Edge, 0);
    guint kept = 0;
    for (guint i = 0; i < array->len;) {
        Edge sum = edges[i++];
        for (; i < array->len && compare_edges(&sum, &edges[i]) == 0; i++)
            sum.count += edges[i].count;
        if (sum.count != 0)
            edges[kept++] = sum.count > 0 ? sum : (Edge){sum.to, sum.from, -sum.count};
    }
    g_array_sort(g_array_set_size(array, kept), compare_edges);
}

static Edge *find_leaving(GArray *edges, Point point)
{
    guint low = 0;
    for (guint high = edges->len; low < high;) {
        guint middle = (low + high) / 2;
        if (g_array_index(edges, Edge, middle).from < point)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < edges->len && g_array_index(edges, Edge, low).from == point; low++)
        if (g_array_index(edges, Edge, low).count > 0)
            return &g_array_index(edges, Edge, low);
    return NULL;
}

/* Leaves out each point that lies on the way between its neighbours, or at the tip of a spike. */
static void trace_loop(cairo_t *cr, GArray *edges, Edge *first, GArray *loop)
{
    g_array_set_size(loop, 0);
    g_array_append_vals(loop, (ChVec3[]){unpack(first->from)}, 1);
    for (Edge *edge = first; edge;
         edge = edge->to == first->from ? NULL : find_leaving(edges, edge->to)) {
        ChVec3 next = unpack(edge->to);
        edge->count--;
        if (loop->len >= 2) {
            const ChVec3 *before = &g_array_index(loop, ChVec3, loop->len - 2);
            ChVec3 step = ch_vec3_subtract(before[1], before[0]);
            ChVec3 chord = ch_vec3_subtract(next, before[0]);
            if (fabs(ch_vec3_cross(step, chord).z) <=
                0.6 / STEPS * fmax(ch_vec3_length(chord), ch_vec3_length(step)))
                g_array_set_size(loop, loop->len - 1);
        }
        g_array_append_val(loop, next);
    }
    for (guint i = 0; loop->len > 3 && i + 1 < loop->len; i++)
        (i ? cairo_line_to : cairo_move_to)(cr, g_array_index(loop, ChVec3, i).x,
                                            g_array_index(loop, ChVec3, i).y);
    if (loop->len > 3)
        cairo_close_path(cr);
}

static gboolean fill_region(gpointer key, gpointer value, gpointer cr)
{
    GArray *edges = value;
    ChColour colour = ch_colour_from_hex(GPOINTER_TO_UINT(key) & 0xffffff,
                                         1 - (float)(GPOINTER_TO_UINT(key) >> 24) / 255);
    g_autoptr(GArray) loop = g_array_new(FALSE, FALSE, sizeof(ChVec3));
    cancel(edges);
    for (guint i = 0; i < edges->len; i++)
        while (g_array_index(edges, Edge, i).count > 0)
            trace_loop(cr, edges, &g_array_index(edges, Edge, i), loop);
    ch_ink_set(cr, colour);
    cairo_set_line_width(cr, SEAM_WIDTH);
    cairo_fill_preserve(cr);
    (colour.alpha < 1 ? cairo_new_path : cairo_stroke)(cr);
    return FALSE;
}

void ch_regions_fill(ChRegions *regions, cairo_t *cr)
{
    g_tree_foreach(regions->edges, fill_region, cr);
}
