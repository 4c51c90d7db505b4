#include "render/occlusion.h"

/* In the units of the frame: an overlap that is only rounding, and how much nearer a facet must be
 * in order to hide another, or a decal. */
static const double LEAST_AREA = 1e-4;
static const double NEARER = 0.01;
static const double NEARER_THAN_DECAL = 0.5;

typedef struct {
    ChVec3 low, high;
    gboolean seen; /* by the depth map, which spares the exact work on most that are not */
    guint visitor; /* the last facet that met it, plus one */
} Bounds;

struct ChOcclusion {
    const ChProjection *projection;
    Bounds *bounds; /* of each facet */
    /* The frame is ruled into bins, each with the facets that may hide something in it. */
    double bin_size;
    int columns, rows;
    guint *starts, *members;
    GArray *pieces;
};

static Bounds find_bounds(const ChFacet *facet, const ChDepthMap *map)
{
    Bounds bounds = {facet->corners[0]->point, facet->corners[0]->point, facet->pass->decal};
    ChVec3 middle = ch_vec3(0, 0, 0);
    for (int k = 0; k < 3; k++) {
        ChVec3 point = facet->corners[k]->point;
        for (int i = 0; i < 3; i++) {
            bounds.low.at[i] = fmin(bounds.low.at[i], point.at[i]);
            bounds.high.at[i] = fmax(bounds.high.at[i], point.at[i]);
        }
        middle = ch_vec3_step(middle, 1.0 / 3, point);
        bounds.seen |= ch_depth_map_shows(map, point);
    }
    bounds.seen |= ch_depth_map_shows(map, middle);
    return bounds;
}

static cairo_rectangle_int_t find_bins(const ChOcclusion *occlusion, const Bounds *bounds)
{
    int left = (int)CLAMP(bounds->low.x / occlusion->bin_size, 0, occlusion->columns - 1);
    int top = (int)CLAMP(bounds->low.y / occlusion->bin_size, 0, occlusion->rows - 1);
    return (cairo_rectangle_int_t){
        left, top,
        1 + (int)CLAMP(bounds->high.x / occlusion->bin_size, 0, occlusion->columns - 1) - left,
        1 + (int)CLAMP(bounds->high.y / occlusion->bin_size, 0, occlusion->rows - 1) - top};
}

static int get_bin(const ChOcclusion *occlusion, cairo_rectangle_int_t bins, int i)
{
    return (bins.y + i / bins.width) * occlusion->columns + bins.x + i % bins.width;
}

/* The first round counts, and the second fills each bin from its end. */
static void fill_bins(ChOcclusion *occlusion)
{
    const GArray *facets = occlusion->projection->facets;
    int count = occlusion->columns * occlusion->rows;
    occlusion->starts = g_new0(guint, count + 1);
    for (int round = 0; round < 2; round++) {
        for (guint f = 0; f < facets->len; f++) {
            if (!occlusion->bounds[f].seen || g_array_index(facets, ChFacet, f).pass->decal)
                continue;
            cairo_rectangle_int_t bins = find_bins(occlusion, &occlusion->bounds[f]);
            for (int i = 0; i < bins.width * bins.height; i++) {
                if (round == 0)
                    occlusion->starts[get_bin(occlusion, bins, i)]++;
                else
                    occlusion->members[--occlusion->starts[get_bin(occlusion, bins, i)]] = f;
            }
        }
        for (int bin = 1; round == 0 && bin <= count; bin++)
            occlusion->starts[bin] += occlusion->starts[bin - 1];
        if (round == 0)
            occlusion->members = g_new(guint, occlusion->starts[count] + 1);
    }
}

ChOcclusion *ch_occlusion_new(const ChProjection *projection)
{
    const ChDepthMap *map = projection->map;
    ChFrame frame = projection->frame;
    ChOcclusion *occlusion = g_new0(ChOcclusion, 1);
    occlusion->projection = projection;
    occlusion->bounds = g_new0(Bounds, projection->facets->len + 1);
    occlusion->pieces = g_array_new(FALSE, FALSE, sizeof(ChPolygon));
    for (guint f = 0; f < projection->facets->len; f++)
        occlusion->bounds[f] = find_bounds(&g_array_index(projection->facets, ChFacet, f), map);
    for (gsize cell = 0; cell < (gsize)map->width * map->height; cell++)
        if (map->owners[cell] >= 0)
            occlusion->bounds[map->owners[cell]].seen = TRUE;
    occlusion->bin_size =
        sqrt(frame.width * frame.height / CLAMP(projection->facets->len, 1, 200000));
    occlusion->columns = (int)(frame.width / occlusion->bin_size) + 1;
    occlusion->rows = (int)(frame.height / occlusion->bin_size) + 1;
    fill_bins(occlusion);
    return occlusion;
}

void ch_occlusion_free(ChOcclusion *occlusion)
{
    g_free(occlusion->bounds);
    g_free(occlusion->starts);
    g_free(occlusion->members);
    g_array_unref(occlusion->pieces);
    g_free(occlusion);
}

static ChSlope find_depth(const ChFacet *facet)
{
    return ch_slope_over(facet, facet->corners[0]->point.z, facet->corners[1]->point.z,
                         facet->corners[2]->point.z);
}

/* Takes away the convex region where all four slopes are positive. */
static void subtract(GArray *pieces, const ChSlope *region)
{
    for (guint p = pieces->len; p-- > 0;) {
        ChPolygon inside = g_array_index(pieces, ChPolygon, p);
        for (int i = 0; i < 4 && inside.count > 0; i++)
            ch_polygon_clip(&inside, region[i]);
        if (ch_polygon_area(&inside) < LEAST_AREA)
            continue;
        inside = g_array_index(pieces, ChPolygon, p);
        g_array_remove_index_fast(pieces, p);
        for (int i = 0; i < 4; i++) {
            ChPolygon outside = inside;
            ch_polygon_clip(&outside, ch_slope_scale(-1, region[i], 0));
            ch_polygon_clip(&inside, region[i]);
            g_array_append_vals(pieces, &outside, ch_polygon_area(&outside) > LEAST_AREA);
        }
    }
}

static ChPolygon find_framed(const ChFacet *facet, ChFrame frame)
{
    ChPolygon whole = {3};
    for (int k = 0; k < 3; k++)
        memcpy(whole.points[k], facet->corners[k]->point.at, sizeof whole.points[k]);
    const ChSlope sides[] = {{1, 0, 0}, {0, 1, 0}, {-1, 0, frame.width}, {0, -1, frame.height}};
    for (int i = 0; i < 4; i++)
        ch_polygon_clip(&whole, sides[i]);
    return whole;
}

const GArray *ch_occlusion_get_pieces(ChOcclusion *occlusion, guint facet)
{
    const ChFacet *facets = &g_array_index(occlusion->projection->facets, ChFacet, 0);
    const Bounds *own = &occlusion->bounds[facet];
    GArray *pieces = g_array_set_size(occlusion->pieces, 0);
    if (!own->seen)
        return pieces;
    ChPolygon whole = find_framed(&facets[facet], occlusion->projection->frame);
    g_array_append_vals(pieces, &whole, whole.count >= 3);
    ChSlope depth = find_depth(&facets[facet]);
    double nearer = facets[facet].pass->decal ? NEARER_THAN_DECAL : NEARER;
    cairo_rectangle_int_t bins = find_bins(occlusion, own);
    for (int i = 0; i < bins.width * bins.height && pieces->len > 0; i++) {
        int bin = get_bin(occlusion, bins, i);
        for (guint at = occlusion->starts[bin]; at < occlusion->starts[bin + 1]; at++) {
            const ChFacet *other = &facets[occlusion->members[at]];
            Bounds *bounds = &occlusion->bounds[occlusion->members[at]];
            gboolean met = bounds->visitor == facet + 1;
            bounds->visitor = facet + 1;
            if (met || bounds == own || bounds->high.z <= own->low.z + nearer ||
                bounds->low.x >= own->high.x || bounds->high.x <= own->low.x ||
                bounds->low.y >= own->high.y || bounds->high.y <= own->low.y)
                continue;
            subtract(pieces,
                     (ChSlope[]){ch_slope_over(other, 1, 0, 0), ch_slope_over(other, 0, 1, 0),
                                 ch_slope_over(other, 0, 0, 1),
                                 ch_slope_mix(1, find_depth(other), -1, depth, -nearer)});
        }
    }
    return pieces;
}
