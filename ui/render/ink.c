#include "render/ink.h"

#include <pango/pangocairo.h>

void ch_ink_set(cairo_t *cr, ChColour colour)
{
    cairo_set_source_rgba(cr, colour.red, colour.green, colour.blue, colour.alpha);
}

static PangoLayout *lay_out(cairo_t *cr, const char *text, ChTextStyle style, double *width,
                            double *height)
{
    PangoLayout *layout = pango_cairo_create_layout(cr);
    /* Unhinted, a text has the same width on screen and on paper. */
    cairo_font_options_t *options = cairo_font_options_create();
    cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
    cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
    pango_cairo_context_set_font_options(pango_layout_get_context(layout), options);
    pango_context_set_round_glyph_positions(pango_layout_get_context(layout), FALSE);
    cairo_font_options_destroy(options);

    PangoFontDescription *font =
        pango_font_description_from_string(style.bold ? "Cantarell, Sans Bold" : "Cantarell, Sans");
    pango_font_description_set_absolute_size(font, style.size * PANGO_SCALE);
    pango_layout_set_font_description(layout, font);
    pango_font_description_free(font);
    pango_layout_set_text(layout, text, -1);
    if (style.most_width > 0) {
        pango_layout_set_width(layout, pango_units_from_double(style.most_width));
        pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
    }
    PangoRectangle extent;
    pango_layout_get_extents(layout, NULL, &extent);
    *width = pango_units_to_double(extent.width);
    *height = pango_units_to_double(extent.height);
    return layout;
}

void ch_ink_text(cairo_t *cr, double x, double y, const char *text, ChTextStyle style)
{
    double width = 0;
    double height = 0;
    PangoLayout *layout = lay_out(cr, text, style, &width, &height);
    cairo_move_to(cr, x - style.align_x * width, y - style.align_y * height);
    pango_cairo_show_layout(cr, layout);
    cairo_new_path(cr);
    g_object_unref(layout);
}

double ch_ink_text_width(cairo_t *cr, const char *text, ChTextStyle style)
{
    double width = 0;
    double height = 0;
    g_object_unref(lay_out(cr, text, style, &width, &height));
    return width;
}
