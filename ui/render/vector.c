#include "render/vector.h"

#include "render/occlusion.h"
#include "render/regions.h"
#include "render/strokes.h"

/* Light is banded like a contour, so that regions do not follow the triangles. */
enum {
    SHADES = 20
};

/* Cells of the depth map, by which lines are hidden, in one unit of the frame. */
static const double FINENESS = 6;

static void add_shaded(ChRegions *regions, const ChFacet *facet, const ChPolygon *piece,
                       ChColour colour)
{
    const ChCorner *const *c = facet->corners;
    ChSlope facing =
        ch_slope_over(facet, SHADES * c[0]->facing, SHADES * c[1]->facing, SHADES * c[2]->facing);
    int first =
        (int)fmin(SHADES * fmin(c[0]->facing, fmin(c[1]->facing, c[2]->facing)), SHADES - 1);
    int last = (int)fmin(SHADES * fmax(c[0]->facing, fmax(c[1]->facing, c[2]->facing)), SHADES - 1);
    for (int shade = first; shade <= last && piece->count > 0; shade++) {
        ChPolygon part = *piece;
        if (shade > first)
            ch_polygon_clip(&part, ch_slope_scale(1, facing, -shade));
        if (shade < last)
            ch_polygon_clip(&part, ch_slope_scale(-1, facing, shade + 1));
        ch_regions_add(
            regions, &part,
            ch_colour_shade(colour, 1 - facet->pass->shading * (1 - (shade + 0.5) / SHADES)));
    }
}

/* Positive past the start of a band. That of a phase is a ray in the complex plane. */
static ChSlope find_threshold(const ChColourScale *scale, const ChSlope *value, int band)
{
    double level = ch_colour_scale_level(scale, band / (double)scale->bands);
    return scale->spacing == CH_SPACING_PHASE ? ch_slope_mix(-sin(level * G_PI / 180), value[0],
                                                             cos(level * G_PI / 180), value[1], 0)
                                              : ch_slope_scale(1, value[0], -level);
}

static void add_piece(ChRegions *regions, const ChProjection *projection, const ChFacet *facet,
                      const ChPolygon *piece)
{
    const ChColourScale *scale = &projection->scale;
    const ChCorner *const *c = facet->corners;
    int first = G_MAXINT;
    int last = G_MININT;
    for (int k = 0; k < 3; k++) {
        int band = facet->pass->paint == CH_PAINT_CONTOUR
                       ? ch_colour_scale_band(scale, c[k]->value[0], c[k]->value[1])
                       : 0;
        first = MIN(first, band);
        last = MAX(last, band);
    }
    first = last > scale->bands ? last : first;
    gboolean circular = scale->spacing == CH_SPACING_PHASE && first < last;
    ChSlope value[2];
    for (int part = 0; part < 2; part++)
        value[part] = ch_slope_over(facet, c[0]->value[part], c[1]->value[part], c[2]->value[part]);
    for (int band = circular ? 0 : first; band <= (circular ? scale->bands - 1 : last); band++) {
        ChPolygon part = *piece;
        if (circular || band > first)
            ch_polygon_clip(&part, find_threshold(scale, value, band));
        if (circular || band < last)
            ch_polygon_clip(&part, ch_slope_scale(-1, find_threshold(scale, value, band + 1), 0));
        add_shaded(regions, facet, &part,
                   ch_projection_colour(projection, facet->pass, c[0], band));
    }
}

static void draw_faces(cairo_t *cr, const ChProjection *projection)
{
    g_autoptr(ChOcclusion) occlusion = NULL;
    g_autoptr(ChRegions) regions = ch_regions_new();
    for (guint f = 0; f < projection->facets->len; f++) {
        const ChFacet *facet = &g_array_index(projection->facets, ChFacet, f);
        /* Lines are cut where they are hidden, so a line drawing needs no faces. */
        if (facet->pass->blank || facet->pass->isolines)
            continue;
        occlusion = occlusion ? occlusion : ch_occlusion_new(projection);
        const GArray *pieces = ch_occlusion_get_pieces(occlusion, f);
        for (guint p = 0; p < pieces->len; p++)
            add_piece(regions, projection, facet, &g_array_index(pieces, ChPolygon, p));
    }
    ch_regions_fill(regions, cr);
}

void ch_vector_draw(cairo_t *cr, const ChScene *scene, ChFrame frame)
{
    /* Pixels need no more than their own size. */
    double across = 1;
    double down = 0;
    cairo_user_to_device_distance(cr, &across, &down);
    gboolean on_pixels = cairo_surface_get_type(cairo_get_target(cr)) == CAIRO_SURFACE_TYPE_IMAGE;
    g_autoptr(ChProjection) projection =
        ch_projection_new(scene, frame, on_pixels ? 2 * across : FINENESS);
    cairo_save(cr);
    cairo_set_line_join(cr, CAIRO_LINE_JOIN_ROUND);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    draw_faces(cr, projection);
    for (guint i = 0; i < projection->passes->len; i++)
        ch_strokes_draw(cr, projection, i);
    cairo_restore(cr);
}
