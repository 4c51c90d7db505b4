#include "render/ink.h"

#include "base/number.h"

#include <math.h>

#include <pango/pangocairo.h>

static const cairo_user_data_key_t HABITS;

void ch_ink_set_habits(cairo_surface_t *page, ChInkHabits *habits)
{
    cairo_surface_set_user_data(page, &HABITS, habits, NULL);
}

static ChInkHabits get_habits(cairo_t *cr)
{
    const ChInkHabits *habits = cairo_surface_get_user_data(cairo_get_target(cr), &HABITS);
    return habits ? *habits : (ChInkHabits){0};
}

void ch_ink_stroke(cairo_t *cr, ChColour colour, double width)
{
    gboolean opaque = get_habits(cr).opaque;
    cairo_set_line_width(cr, opaque ? width * colour.alpha : width);
    colour.alpha = opaque ? 1 : colour.alpha;
    ch_ink_set(cr, colour);
    cairo_stroke(cr);
}

void ch_ink_set(cairo_t *cr, ChColour colour)
{
    if (get_habits(cr).opaque)
        colour =
            (ChColour){1 - colour.alpha * (1 - colour.red), 1 - colour.alpha * (1 - colour.green),
                       1 - colour.alpha * (1 - colour.blue), 1};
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

/* As much as fits, without what XML cannot hold. */
static char *dup_escaped(cairo_t *cr, const char *text, ChTextStyle style, gboolean shortened)
{
    g_autoptr(GString) shown = g_string_new(text);
    for (char *c = shown->str; *c; c++)
        *c = g_ascii_iscntrl(*c) ? ' ' : *c;
    double room = style.most_width - style.size;
    style.most_width = 0;
    while (shortened && shown->len > 0 && ch_ink_text_width(cr, shown->str, style) > room)
        g_string_truncate(
            shown, (gsize)(g_utf8_prev_char(shown->str + MIN(shown->len, 400)) - shown->str));
    return g_markup_escape_text(g_string_append(shown, shortened ? "…" : "")->str, -1);
}

/* It is anchored as it is aligned, so that another font keeps to its place. */
static void append_svg_text(cairo_t *cr, double x, double baseline, const char *escaped,
                            ChTextStyle style, GString *svg)
{
    double rgba[4] = {0};
    double size = style.size;
    double unused = 0;
    cairo_pattern_get_rgba(cairo_get_source(cr), &rgba[0], &rgba[1], &rgba[2], &rgba[3]);
    cairo_user_to_device(cr, &x, &baseline);
    cairo_user_to_device_distance(cr, &size, &unused);
    g_string_append_printf(svg,
                           "<text x=\"%s\" y=\"%s\" font-size=\"%s\" fill=\"#%02x%02x%02x\" "
                           "fill-opacity=\"%s\" text-anchor=\"%s\"%s>%s</text>\n",
                           ch_number_rounded(x, 6).text, ch_number_rounded(baseline, 6).text,
                           ch_number_rounded(size, 4).text, (guint)lround(255 * rgba[0]),
                           (guint)lround(255 * rgba[1]), (guint)lround(255 * rgba[2]),
                           ch_number_rounded(rgba[3], 2).text,
                           style.align_x < 0.25   ? "start"
                           : style.align_x > 0.75 ? "end"
                                                  : "middle",
                           style.bold ? " font-weight=\"bold\"" : "", escaped);
}

double ch_ink_paragraph(cairo_t *cr, double x, double y, const char *text, ChTextStyle style)
{
    double width = 0;
    double height = 0;
    PangoLayout *layout = lay_out(cr, text, style, &width, &height);
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_NONE);
    pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
    int units = 0;
    pango_layout_get_size(layout, NULL, &units);
    if (!isnan(y)) {
        cairo_move_to(cr, x, y);
        pango_cairo_show_layout(cr, layout);
        cairo_new_path(cr);
    }
    g_object_unref(layout);
    return pango_units_to_double(units);
}

void ch_ink_text(cairo_t *cr, double x, double y, const char *text, ChTextStyle style)
{
    double width = 0;
    double height = 0;
    PangoLayout *layout = lay_out(cr, text, style, &width, &height);
    double top = y - style.align_y * height;
    if (get_habits(cr).svg_texts) {
        g_autofree char *escaped = dup_escaped(cr, text, style, pango_layout_is_ellipsized(layout));
        append_svg_text(cr, x, top + pango_units_to_double(pango_layout_get_baseline(layout)),
                        escaped, style, get_habits(cr).svg_texts);
    } else {
        cairo_move_to(cr, x - style.align_x * width, top);
        pango_cairo_show_layout(cr, layout);
    }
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
