#include "analysis/unfolding.h"

#include "analysis/findings.h"
#include "base/number.h"

enum {
    MICROSECONDS_APART = 400000,
    MOST_CHARTED = 2000
};

gboolean ch_unfolding_is_due(const ChRunOptions *options, gint64 *last)
{
    gint64 now = g_get_monotonic_time();
    if (!options->preview || (*last && now - *last < MICROSECONDS_APART))
        return FALSE;
    *last = now;
    return TRUE;
}

void ch_unfolding_conclude(ChResult *result, const ChItem *analysis, const GError *failure,
                           ChMessages *messages)
{
    json_object_set_new(result->summary, CH_FINISHED, json_boolean(!failure));
    if (!failure)
        return;
    const char *cause = g_error_matches(failure, G_IO_ERROR, G_IO_ERROR_CANCELLED)
                            ? "it was cancelled"
                            : failure->message;
    g_autofree char *axis = g_utf8_strdown(result->abscissa, -1);
    json_object_set_new(result->summary, "ended", json_string(cause));
    ch_findings_add(
        messages, CH_WARNING, analysis, "ends early, at a %s of %s%s%s: %s", axis,
        ch_number_rounded(ch_result_step(result, (int)result->steps->len - 1)->value, 5).text,
        *result->step_unit ? " " : "", result->step_unit, cause);
}

ChChart *ch_unfolding_new_convergence(const GArray *iterations, int steps)
{
    ChChart *chart =
        ch_chart_new("convergence", "Convergence", (const char *[]){"Iteration", "Out of balance"},
                     (const char *[]){"", ""});
    guint first = iterations->len > MOST_CHARTED ? iterations->len - MOST_CHARTED : 0;
    chart->logarithmic[1] = TRUE;
    GArray *points = ch_chart_add_series(chart, "Out of balance", CH_SERIES_CURVE);
    for (guint i = first; i < iterations->len; i++) {
        ChChartPoint point = g_array_index(iterations, ChChartPoint, i);
        /* The last search may have led to no step. */
        point.step = MIN(point.step, steps - 1);
        g_array_append_val(points, point);
    }
    return chart;
}
