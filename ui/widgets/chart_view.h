/* The charts of the result that is shown. A click on a curve shows that step. */
#pragma once

#include "charts/plot.h"
#include "widgets/document.h"

#include <adwaita.h>

#define CH_TYPE_CHART_VIEW (ch_chart_view_get_type())
G_DECLARE_FINAL_TYPE(ChChartView, ch_chart_view, CH, CHART_VIEW, GtkBox)

void ch_chart_view_bind(ChChartView *self, ChDocument *document);

/* Its chart is NULL if there is none. */
ChPlot ch_chart_view_get_plot(ChChartView *self, ChFrame *frame);
