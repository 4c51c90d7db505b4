/* Writes a scene to a picture file, on white whatever the theme. It needs no display. */
#pragma once

#include "scene/scene.h"

#include <cairo.h>

typedef enum {
    CH_FIGURE_PNG,
    CH_FIGURE_SVG,
    CH_FIGURE_PDF,
    CH_FIGURE_UNKNOWN
} ChFigureFormat;

/* By ChFigureFormat, each keyed by its extension; ends with a NULL key. */
extern const ChChoice CH_FIGURE_FORMATS[];

ChFigureFormat ch_figure_format_of(const char *path);

/* `frame` is the size in the units of lines and text, and `scale` the pixels in each. Vector
 * formats take a pixel as 1/96 inch. The thread must have no OpenGL context. */
gboolean ch_figure_write(const ChScene *scene, ChFrame frame, double scale, const char *path,
                         GError **error);

/* The same for anything that cairo can draw; `paint` must fill the frame. */
typedef void ChPainter(cairo_t *cr, ChFrame frame, gconstpointer data);
gboolean ch_figure_write_painted(ChPainter *paint, gconstpointer data, ChFrame frame, double scale,
                                 const char *path, GError **error);

/* The pixels of a PNG: through OpenGL, or through cairo where there is none. */
cairo_surface_t *ch_figure_rasterise(const ChScene *scene, ChFrame frame, double scale);
