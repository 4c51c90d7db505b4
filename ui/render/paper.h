/* Pages of a real size, in each format of figure. Nothing here needs a display. */
#pragma once

#include "base/progress.h"
#include "model/field.h"
#include "scene/camera.h"

#include <cairo.h>

typedef enum {
    CH_FIGURE_PNG,
    CH_FIGURE_SVG,
    CH_FIGURE_PDF,
    CH_FIGURE_EPS,
    CH_FIGURE_UNKNOWN
} ChFigureFormat;

/* By ChFigureFormat, each keyed by its extension; ends with a NULL key. */
extern const ChChoice CH_FIGURE_FORMATS[];

/* The choice whose key ends the path, in any case; else the number of choices. */
int ch_path_choose(const char *path, const ChChoice *extensions);

typedef struct {
    ChFrame frame;  /* in the units of lines and text */
    double points;  /* in one of those */
    double pixels;  /* likewise, in an image */
    gboolean clear; /* it has no white ground */
} ChPaper;

/* It may show pages of a PDF on the way. */
typedef void ChPainter(cairo_t *cr, ChFrame frame, gconstpointer data);

cairo_surface_t *ch_paper_dup_image(ChPaper paper, ChPainter *paint, gconstpointer data);

/* In the format of the path's extension, unless it was cancelled meanwhile. */
gboolean ch_paper_write(ChPaper paper, ChPainter *paint, gconstpointer data, const char *path,
                        const ChProgress *progress, GError **error);
