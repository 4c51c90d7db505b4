#include "render/overlay.h"

#include "render/ink.h"
#include "render/legend.h"
#include "render/tags.h"
#include "scene/arrows.h"

static const double MARGIN = 12;

static void draw_triad(cairo_t *cr, const ChScene *scene, ChFrame frame)
{
    double arm = fmin(30, 0.075 * frame.height + 4);
    static const guint32 COLOURS[2][3] = {{0xc01c28, 0x1a7f45, 0x1c64c8},
                                          {0xff7b72, 0x57e389, 0x78aeed}};
    ChVec3 axes[3];
    ch_camera_axes(&scene->camera, axes);
    double x = MARGIN + 6 - (arm + 6) * fmin(fmin(axes[0].x, axes[0].y), fmin(axes[0].z, 0));
    double y = frame.height - MARGIN - 6 +
               (arm + 6) * fmin(fmin(axes[1].x, axes[1].y), fmin(axes[1].z, 0));
    cairo_set_line_width(cr, 1.8);
    cairo_set_line_cap(cr, CAIRO_LINE_CAP_ROUND);
    for (int axis = 0; axis < 3; axis++) {
        double dx = axes[0].at[axis];
        double dy = -axes[1].at[axis];
        double length = hypot(dx, dy);
        ch_ink_set(cr, ch_colour_from_hex(COLOURS[scene->dark != 0][axis], 1));
        cairo_move_to(cr, x, y);
        cairo_rel_line_to(cr, arm * dx, arm * dy);
        cairo_stroke(cr);
        /* An axis that points at the eye is named beside the origin. */
        double reach = length > 0.05 ? arm + 9 / length : 0;
        ch_ink_text(cr, x + (reach > 0 ? reach * dx : -8), y + (reach > 0 ? reach * dy : 7),
                    (char[]){(char)('x' + axis), '\0'},
                    (ChTextStyle){.size = CH_FONT, .bold = TRUE, .align_x = 0.5, .align_y = 0.55});
    }
}

/* What a reader must know in order to read the picture. */
static char *dup_notes(const ChScene *scene)
{
    GString *notes = g_string_new(NULL);
    if (scene->to_scale && scene->pose->factor > 0)
        g_string_printf(
            notes, " · Motion drawn × %s",
            ch_number_rounded(ch_number_round(scene->amplitude * scene->pose->factor, 3), 6).text);
    if (scene->props[CH_PROP_ARROWS].geometry)
        g_string_append_printf(notes, " · Arrows: %s",
                               ch_arrows_choose_vector(scene->subject.quantity)->label);
    for (int axis = 0; scene->surface && axis < 3; axis++) {
        const ChSurface *surface = scene->surface;
        const char *unit = ch_units_symbol(ch_model_settings(surface->structure->model)->units,
                                           CH_DIMENSION_LENGTH);
        double level = fabs(surface->cut_level) > 1e-6 * surface->geometry->radius
                           ? surface->cut_level * surface->look.cut.at[axis]
                           : 0;
        if (fabs(surface->look.cut.at[axis]) == 1)
            g_string_append_printf(notes, " · Cut at %c = %s %s", 'x' + axis,
                                   ch_number_rounded(level, 4).text, unit);
    }
    return g_string_free(g_string_erase(notes, 0, notes->len ? (gssize)strlen(" · ") : 0), FALSE);
}

static void draw_captions(cairo_t *cr, const ChScene *scene, ChFrame frame, double room)
{
    g_autofree char *notes = dup_notes(scene);
    const char *lines[] = {scene->caption, scene->subcaption, notes};
    const double sizes[] = {frame.width < 420 ? CH_FONT + 0.5 : 16, CH_FONT, CH_FONT - 1};
    double y = MARGIN - 4;
    ch_ink_set(cr, ch_palette(scene->dark).text);
    for (int i = 0; i < 3; i++) {
        if (!lines[i] || !*lines[i])
            continue;
        ch_ink_text(cr, MARGIN, y, lines[i], (ChTextStyle){sizes[i], i == 0, .most_width = room});
        y += 1.38 * sizes[i];
    }
}

void ch_overlay_draw(cairo_t *cr, const ChScene *scene, ChFrame frame)
{
    double room = frame.width - 2 * MARGIN;
    cairo_save(cr);
    ch_tags_draw_numbers(cr, scene, frame);
    if (scene->view->legend && ch_scene_has_contours(scene))
        room -= ch_legend_draw(cr, scene, frame) + MARGIN;
    if (scene->view->captions)
        draw_captions(cr, scene, frame, fmax(room, 1));
    if (scene->view->axes)
        draw_triad(cr, scene, frame);
    ch_tags_draw_labels(cr, scene, frame);
    cairo_restore(cr);
}
