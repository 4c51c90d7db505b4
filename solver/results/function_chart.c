#include "results/function_chart.h"

#include <math.h>

enum {
    SAMPLES = 600
};

static void add_point(GArray *points, const ChItem *function, double x)
{
    g_array_append_vals(points, (&(ChChartPoint){x, ch_function_value(function, x), -1}), 1);
}

static int by_x(gconstpointer a, gconstpointer b)
{
    return (((const ChChartPoint *)a)->x > ((const ChChartPoint *)b)->x) -
           (((const ChChartPoint *)a)->x < ((const ChChartPoint *)b)->x);
}

/* One that goes on for ever is shown for long enough to see what it does. */
static double find_end(ChExtent extent, ChDomain domain)
{
    if (isfinite(extent.end))
        return domain == CH_OF_TIME && !extent.rows
                   ? extent.start + 1.2 * (extent.end - extent.start)
                   : extent.end;
    if (extent.rows)
        return extent.start + 1.2 * g_array_index(extent.rows, double, extent.rows->len - 2);
    return isfinite(extent.span) ? extent.start + 3 * extent.span : fmax(3 * extent.start, 1);
}

ChChart *ch_function_dup_chart(const ChItem *function)
{
    static const char *const AXES[][4] = {
        [CH_OF_TIME] = {"Time", "Value", "s", ""},
        [CH_OF_FREQUENCY] = {"Frequency", "Value", "Hz", ""},
        [CH_OF_PERIOD] = {"Period", "Acceleration", "s", ""},
        [CH_DENSITY] = {"Frequency", "Density", "Hz", "1/Hz"},
    };
    ChDomain domain = ch_function_domain(function);
    ChExtent extent = ch_function_extent(function);
    ChChart *chart = ch_chart_new("function", function->name, AXES[domain], AXES[domain] + 2);
    GArray *points = ch_chart_add_series(chart, function->name, CH_SERIES_CURVE);
    double start = domain == CH_OF_TIME ? 0 : extent.start;
    double end = find_end(extent, domain);
    gboolean by_ratios = chart->logarithmic[0] = chart->logarithmic[1] =
        domain == CH_DENSITY && start > 0;
    for (int i = 0; i <= SAMPLES && !(extent.rows && extent.rows->len > 2 * SAMPLES); i++)
        add_point(points, function,
                  fmin(by_ratios ? start * pow(end / start, i / (double)SAMPLES)
                                 : start + (end - start) * i / SAMPLES,
                       end));
    for (guint i = 0; extent.rows && i < extent.rows->len; i += 2) {
        double x =
            g_array_index(extent.rows, double, i) + (domain == CH_OF_TIME ? extent.start : 0);
        add_point(points, function, fmin(x, end));
    }
    g_array_sort(points, by_x);
    return chart;
}
