#include "render/figure.h"

#include "render/ink.h"
#include "render/overlay.h"
#include "render/vector.h"

ChFrame ch_figure_cell(const ChFigure *figure, ChFrame frame)
{
    return (ChFrame){frame.width / figure->columns,
                     frame.height / ceil(figure->scenes->len / (double)figure->columns)};
}

void ch_figure_paint(cairo_t *cr, ChFrame frame, gconstpointer data)
{
    const ChFigure *figure = data;
    ChFrame cell = ch_figure_cell(figure, frame);
    cairo_matrix_t matrix;
    cairo_get_matrix(cr, &matrix);
    double pixels = figure->pixels > 0 ? figure->pixels : matrix.xx;
    for (int i = 0; i < (int)figure->scenes->len; i++) {
        const ChScene *scene = figure->scenes->pdata[i];
        int row = i / figure->columns;
        cairo_save(cr);
        /* On whole pixels, which then need no resampling. */
        cairo_translate(cr, round(i % figure->columns * cell.width * pixels) / pixels,
                        round(row * cell.height * pixels) / pixels);
        if (figure->offscreen)
            ch_offscreen_paint(figure->offscreen, cr, scene, cell, pixels);
        else
            ch_vector_draw(cr, scene, cell);
        ch_overlay_draw(cr, scene, cell);
        cairo_restore(cr);
    }
}

cairo_surface_t *ch_figure_dup_view(ChOffscreen *offscreen, const ChScene *scene, ChFrame frame,
                                    double scale, gboolean smooth)
{
    ChShot shot = {(int)lround(frame.width * scale), (int)lround(frame.height * scale), scale,
                   smooth};
    cairo_surface_t *rendered = offscreen ? ch_offscreen_render(offscreen, scene, shot) : NULL;
    cairo_surface_t *image =
        rendered ? rendered
                 : cairo_image_surface_create(CAIRO_FORMAT_ARGB32, shot.width, shot.height);
    g_autoptr(cairo_t) cr = cairo_create(image);
    cairo_scale(cr, scale, scale);
    if (!rendered) {
        ch_ink_set(cr, scene->transparent ? (ChColour){0} : ch_palette(scene->dark).background);
        cairo_paint(cr);
        ch_vector_draw(cr, scene, frame);
    }
    ch_overlay_draw(cr, scene, frame);
    cairo_surface_flush(image);
    return image;
}
