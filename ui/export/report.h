/* The pages of a report: warnings, the model and its mass, then each analysis with its settings,
 * figures and tables. */
#pragma once

#include "scene/scene.h"

#include <cairo.h>

typedef struct {
    const ChSurface *surface;
    const ChResults *results; /* of its model, or NULL */
    const ChScene *scene;     /* whose display and direction of view the figures have */
    gboolean one_page;
    const ChProgress *progress; /* or NULL */
} ChReport;

/* A ChPainter of a ChReport. It stops early if it is cancelled. */
void ch_report_paint(cairo_t *cr, ChFrame page, gconstpointer data);
