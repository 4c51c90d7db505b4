/* A chart as it is looked at, drawn by cairo alike on screen and on paper. */
#pragma once

#include "charts/axis.h"
#include "render/paper.h"
#include "results/chart.h"

typedef struct {
    const ChChart *chart;
    const char *subtitle; /* or NULL */
    ChAxis axes[2];
    gboolean dark, titled;
    gboolean clear;              /* it paints no ground */
    gboolean compact;            /* with narrow margins and no legend */
    int step;                    /* whose point is ringed, or −1 */
    const ChChartPoint *hovered; /* whose values are shown, or NULL */
    int partner;                 /* the step that is shown beside `step`, or −1 */
    const ChChartCell *hovered_cell;
} ChPlot;

/* The whole chart, titled and on white. */
ChPlot ch_plot_of(const ChChart *chart);

void ch_plot_paint(cairo_t *cr, ChFrame frame, gconstpointer data);

/* The two halves of that, of which only the second depends on `step` and `hovered`. */
void ch_plot_paint_curves(cairo_t *cr, ChFrame frame, const ChPlot *plot);
void ch_plot_paint_cursors(cairo_t *cr, ChFrame frame, const ChPlot *plot);

/* Where these values lie in the picture. */
ChVec3 ch_plot_place(const ChPlot *plot, ChFrame frame, double x, double y);

/* The point with a step that is nearest to a place in the picture, if one is within `reach`. On the
 * chart of a probe the height hardly counts. */
const ChChartPoint *ch_plot_find_point(const ChPlot *plot, ChFrame frame, double x, double y,
                                       double reach);

void ch_plot_zoom(ChPlot *plot, ChFrame frame, double x, double y, double factor);

gboolean ch_plot_is_csv(const char *path);

gboolean ch_plot_write_csv(const ChChart *chart, const char *path, GError **error);
