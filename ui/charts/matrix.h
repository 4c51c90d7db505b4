/* A chart of cells, such as a MAC matrix. */
#pragma once

#include "charts/plot.h"

void ch_matrix_paint(cairo_t *cr, ChFrame frame, const ChPlot *plot);
void ch_matrix_paint_cursors(cairo_t *cr, ChFrame frame, const ChPlot *plot);

/* The middle of a cell in the picture. */
ChVec3 ch_matrix_place(const ChPlot *plot, ChFrame frame, const ChChartCell *cell);

/* NULL if there is none there. */
const ChChartCell *ch_matrix_find_cell(const ChPlot *plot, ChFrame frame, double x, double y);
