/* Carries out an order: a picture, an animation, a sheet, a chart or a report, on white whatever
 * the theme. It needs no display, and its thread must have no OpenGL context. */
#pragma once

#include "charts/plot.h"
#include "export/order.h"
#include "scene/scene.h"

/* It owns all of these, and any pointer but the first two may be NULL. */
typedef struct {
    ChItem *order;
    ChScene *scene, *beside; /* that stands to its left */
    gboolean fitted;         /* the camera is fitted to the page, and not kept */
    ChFrame view;            /* the size of the window's picture */
    GArray *steps;           /* int: those of a sheet, in place of the order's run of them */
    ChChart *chart;
    ChAxis axes[2];     /* of the chart */
    ChResults *results; /* for a report, with the surface of their model */
    ChSurface *surface;
} ChExport;

ChExport *ch_export_new(const ChItem *order, const ChScene *scene);
ChExport *ch_export_copy(const ChExport *export);
void ch_export_free(ChExport *export);

/* Fails, and says why, if there is nothing of the kind that it orders. */
gboolean ch_export_check(const ChExport *export, GError **error);

ChPaper ch_export_paper(const ChExport *export);

/* Its first frame or page, as large as fits in `room`; with an empty one, at its own resolution. */
cairo_surface_t *ch_export_dup_image(const ChExport *export, ChFrame room);

/* The path's extension decides the format. */
gboolean ch_export_write(const ChExport *export, const char *path, const ChProgress *progress,
                         GError **error);

/* "plate.png" becomes "plate-03.png", with the digits that `last` needs. */
char *ch_path_dup_numbered(const char *path, int number, int last);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChExport, ch_export_free)
