#include "render/legend.h"

#include "base/number.h"
#include "render/ink.h"
#include "scene/magnitude.h"

static const double MARGIN = 12;
static const double BAR = 14;
static const double TALLEST = 230;

typedef struct {
    ChColourScale scale;
    double factor; /* that divides the values */
    double left, top, height;
} Bar;

/* With the decimals that the range needs, and a true minus sign. */
static char *dup_level(const Bar *bar, double value)
{
    const ChColourScale *scale = &bar->scale;
    double range = fmin(fmax(fabs(scale->low), fabs(scale->high)), 3 * (scale->high - scale->low)) /
                   bar->factor * (1 + 1e-6);
    ChNumberText number = ch_number_rounded(ch_number_round(fabs(value) / bar->factor, 3), 5);
    if (scale->spacing == CH_SPACING_EVEN) {
        g_autofree char *pattern =
            g_strdup_printf("%%.%df", (int)CLAMP(2 - floor(log10(range)), 0, 12));
        g_ascii_formatd(number.text, sizeof number.text, pattern, fabs(value) / bar->factor);
    }
    return g_strconcat(value < 0 && number.text[strspn(number.text, "0.")] ? "−" : "", number.text,
                       NULL);
}

static void draw_bands(cairo_t *cr, const Bar *bar, ChColour ink)
{
    int bands = bar->scale.bands;
    double step = bar->height / bands;
    for (int band = 0; band < bands; band++) {
        ch_ink_set(cr, ch_colour_scale_colour(&bar->scale, bands - 1 - band));
        cairo_rectangle(cr, bar->left, bar->top + band * step, BAR,
                        fmin(step + 1, bar->height - band * step));
        cairo_fill(cr);
    }
    for (int above = 0; above < 2; above++) {
        if (!(above ? bar->scale.cut_high : bar->scale.cut_low))
            continue;
        cairo_move_to(cr, bar->left, bar->top + (above ? 0 : bar->height));
        cairo_rel_line_to(cr, BAR / 2, above ? -9 : 9);
        cairo_rel_line_to(cr, BAR / 2, above ? 9 : -9);
        ch_ink_set(cr, ch_colour_scale_colour(&bar->scale, above ? bands : -1));
        cairo_fill(cr);
    }
    cairo_rectangle(cr, bar->left, bar->top, BAR, bar->height);
    ch_ink_stroke(cr, ink, 0.6);
}

/* Where they are crowded some are left out, evenly from both ends. */
static void draw_levels(cairo_t *cr, const Bar *bar, ChColour ink)
{
    gboolean is_phase = bar->scale.spacing == CH_SPACING_PHASE;
    int steps = bar->scale.steps;
    int stride = (int)ceil(1.15 * CH_FONT * steps / bar->height);
    for (int level = 0; level <= steps - is_phase; level++) {
        int inward = is_phase ? steps - 1 - level : MIN(level, steps - level);
        int gap = ABS(steps - 2 * level);
        if (inward % stride || (!is_phase && inward > 0 && gap > 0 && gap < stride))
            continue;
        double share = (level + 0.5 * is_phase) / steps;
        double y = bar->top + (1 - share) * bar->height;
        g_autofree char *text =
            dup_level(bar, is_phase ? round(ch_colour_scale_level(&bar->scale, share))
                                    : ch_colour_scale_level(&bar->scale, share));
        cairo_move_to(cr, bar->left, y);
        cairo_rel_line_to(cr, -3, 0);
        ch_ink_stroke(cr, ink, 0.6);
        ch_ink_text(cr, bar->left - 6, y, text,
                    (ChTextStyle){CH_FONT, .align_x = 1, .align_y = 0.5});
    }
}

double ch_legend_draw(cairo_t *cr, const ChScene *scene, ChFrame frame)
{
    ChColourScale scale = ch_scene_colour_scale(scene);
    ChColour ink = ch_palette(scene->dark).text;
    ChMagnitude magnitude =
        ch_magnitude_of(fmax(fabs(scale.low), fabs(scale.high)),
                        scale.spacing == CH_SPACING_PHASE ? "degrees" : scene->legend_unit);
    ChTextStyle title = {CH_FONT, TRUE, .align_x = 1, .most_width = 0.48 * frame.width};
    double edge = frame.width - MARGIN;
    ch_ink_set(cr, ink);
    ch_ink_text(cr, edge, MARGIN - 3, scene->legend_title, title);
    ch_ink_text(cr, edge, MARGIN + 13, magnitude.unit, (ChTextStyle){CH_FONT, .align_x = 1});
    Bar bar = {scale, magnitude.factor, edge - BAR, MARGIN + 42};
    bar.height = CLAMP(frame.height - bar.top - 2 * MARGIN, CH_FONT, TALLEST);
    draw_bands(cr, &bar, ink);
    draw_levels(cr, &bar, ink);
    return ch_ink_text_width(cr, scene->legend_title, title);
}
