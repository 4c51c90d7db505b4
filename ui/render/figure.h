/* One scene, or several in a grid, painted whole with their legends and captions. */
#pragma once

#include "render/offscreen.h"

typedef struct {
    GPtrArray *scenes; /* ChScene */
    int columns;
    ChOffscreen *offscreen; /* that draws them as pixels; NULL for polygons and lines */
    double pixels;          /* in a unit of the frame, if that is not the surface's own scale */
} ChFigure;

ChFrame ch_figure_cell(const ChFigure *figure, ChFrame frame);

/* A ChPainter of a ChFigure. It paints no ground. */
void ch_figure_paint(cairo_t *cr, ChFrame frame, gconstpointer data);

/* The whole picture for a screen, quickly if it is not to be `smooth`. `offscreen` may be NULL. */
cairo_surface_t *ch_figure_dup_view(ChOffscreen *offscreen, const ChScene *scene, ChFrame frame,
                                    double scale, gboolean smooth);
