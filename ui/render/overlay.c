#include "render/overlay.h"

#include "render/ink.h"

static const double MARGIN = 14;
static const double FONT = 12.5;

/* All with the decimals that the largest needs, and a true minus sign. */
static char *format_level(const ChColourScale *scale, int band)
{
    double value = ch_colour_scale_level(scale, band);
    double largest = fmax(fabs(scale->low), fabs(scale->high)) * (1 + 1e-6);
    ChNumberText number = ch_number_padded(fabs(value), 3);
    if (largest >= 1e-2 && largest < 1e5) {
        g_autofree char *pattern =
            g_strdup_printf("%%.%df", MAX(2 - (int)floor(log10(largest)), 0));
        g_ascii_formatd(number.text, sizeof number.text, pattern, fabs(value));
    }
    return g_strconcat(value < 0 ? "−" : "", number.text, NULL);
}

static void draw_legend(cairo_t *cr, const ChScene *scene, ChFrame frame)
{
    static const double BAR = 16;
    ChColourScale scale = ch_scene_colour_scale(scene);
    ChColour ink = ch_palette(scene->dark).text;
    ChTextStyle right = {.size = FONT, .align_x = 1, .bold = TRUE};
    double edge = frame.width - MARGIN;
    ch_ink_set(cr, ink);
    ch_ink_text(cr, edge, MARGIN, scene->legend_title, right);
    right.bold = FALSE;
    ch_ink_text(cr, edge, MARGIN + 17, scene->legend_unit, right);

    double top = MARGIN + 48;
    double step = fmin(22, (frame.height - top - 70) / scale.bands);
    for (int band = 0; band < scale.bands; band++) {
        ch_ink_set(cr, ch_colour_scale_colour(&scale, scale.bands - 1 - band));
        cairo_rectangle(cr, edge - BAR, top + band * step, BAR,
                        step + (band + 1 < scale.bands ? 1 : 0));
        cairo_fill(cr);
    }
    ch_ink_set(cr, ink);
    cairo_set_line_width(cr, 0.6);
    cairo_rectangle(cr, edge - BAR, top, BAR, step * scale.bands);
    cairo_stroke(cr);
    right.align_y = 0.5;
    int stride = step > 1 ? (int)ceil(1.1 * FONT / step) : scale.bands;
    for (int level = 0; level <= scale.bands; level++) {
        if (level != scale.bands && (level % stride || scale.bands - level < stride))
            continue;
        g_autofree char *text = format_level(&scale, level);
        ch_ink_text(cr, edge - BAR - 6, top + (scale.bands - level) * step, text, right);
    }
}

static void draw_triad(cairo_t *cr, const ChScene *scene, ChFrame frame)
{
    static const double ARM = 30;
    static const guint32 COLOURS[2][3] = {{0xc01c28, 0x1a7f45, 0x1c64c8},
                                          {0xff7b72, 0x57e389, 0x78aeed}};
    ChVec3 axes[3];
    ch_camera_axes(&scene->camera, axes);
    double x = MARGIN + ARM + 8;
    double y = frame.height - MARGIN - ARM - 4;
    cairo_set_line_width(cr, 1.8);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    for (int axis = 0; axis < 3; axis++) {
        double dx = axes[0].at[axis];
        double dy = -axes[1].at[axis];
        double length = hypot(dx, dy);
        ch_ink_set(cr, ch_colour_from_hex(COLOURS[scene->dark != 0][axis], 1));
        cairo_move_to(cr, x, y);
        cairo_rel_line_to(cr, ARM * dx, ARM * dy);
        cairo_stroke(cr);
        /* An axis that points at the eye is named beside the origin. */
        double reach = length > 0.05 ? ARM + 9 / length : 0;
        ch_ink_text(cr, x + (reach > 0 ? reach * dx : -8), y + (reach > 0 ? reach * dy : 7),
                    (char[]){(char)('x' + axis), '\0'},
                    (ChTextStyle){.size = FONT, .bold = TRUE, .align_x = 0.5, .align_y = 0.55});
    }
}

void ch_overlay_draw(cairo_t *cr, const ChScene *scene, ChFrame frame)
{
    gboolean legend = scene->legend && ch_scene_has_contours(scene);
    double room = fmax(frame.width - 2 * MARGIN - (legend ? 120 : 0), 1);
    cairo_save(cr);
    ch_ink_set(cr, ch_palette(scene->dark).text);
    if (scene->caption)
        ch_ink_text(cr, MARGIN, MARGIN - 3, scene->caption,
                    (ChTextStyle){.size = 16, .bold = TRUE, .most_width = room});
    if (scene->subcaption)
        ch_ink_text(cr, MARGIN, MARGIN + 20, scene->subcaption,
                    (ChTextStyle){.size = FONT, .most_width = room});
    if (scene->to_scale && scene->pose->factor > 0) {
        g_autofree char *text = g_strdup_printf(
            "Motion drawn × %s",
            ch_number_rounded(ch_number_round(scene->amplitude * scene->pose->factor, 3), 6).text);
        ch_ink_text(cr, MARGIN, MARGIN + (scene->subcaption ? 38 : 20), text,
                    (ChTextStyle){.size = FONT - 1, .most_width = room});
    }
    if (legend)
        draw_legend(cr, scene, frame);
    if (scene->triad)
        draw_triad(cr, scene, frame);
    cairo_restore(cr);
}
