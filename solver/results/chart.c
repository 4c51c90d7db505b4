#include "results/chart.h"

#include "base/number.h"

#include <math.h>

static void clear_series(gpointer data)
{
    g_array_unref(((ChSeries *)data)->points);
}

ChChart *ch_chart_new(const char *key, const char *title, const char *const *labels,
                      const char *const *units)
{
    ChChart *chart = g_new(ChChart, 1);
    *chart = (ChChart){g_intern_string(key),
                       g_intern_string(title),
                       {g_intern_string(labels[0]), g_intern_string(labels[1])},
                       {g_intern_string(units[0]), g_intern_string(units[1])},
                       {"", "", ""},
                       {NAN, NAN},
                       g_array_new(FALSE, FALSE, sizeof(ChSeries))};
    g_array_set_clear_func(chart->series, clear_series);
    chart->cells = g_array_new(FALSE, FALSE, sizeof(ChChartCell));
    return chart;
}

void ch_chart_free(ChChart *chart)
{
    g_array_unref(chart->series);
    g_array_unref(chart->cells);
    g_free(chart);
}

GArray *ch_chart_add_series(ChChart *chart, const char *label, ChSeriesRole role)
{
    ChSeries series = {g_intern_string(label), role,
                       g_array_new(FALSE, FALSE, sizeof(ChChartPoint))};
    g_array_append_val(chart->series, series);
    return series.points;
}

const char *const CH_RATE_UNITS[] = {"rpm", "Hz", "rad/s", NULL};

/* NAN for another kind of unit. */
static double in_hertz(const char *unit)
{
    static const double HERTZ[] = {1.0 / 60, 1, 1 / (2 * G_PI)};
    for (int i = 0; CH_RATE_UNITS[i]; i++)
        if (g_strcmp0(unit, CH_RATE_UNITS[i]) == 0)
            return HERTZ[i];
    return NAN;
}

ChChart *ch_chart_dup_in(const ChChart *chart, const char *unit)
{
    ChChart *copy = g_memdup2(chart, sizeof *chart);
    double factors[2];
    for (int axis = 0; axis < 2; axis++) {
        double factor = in_hertz(chart->units[axis]) / in_hertz(unit);
        factors[axis] = isnan(factor) ? 1 : factor;
        copy->units[axis] = isnan(factor) ? chart->units[axis] : g_intern_string(unit);
    }
    g_array_ref(copy->cells);
    copy->band[0] *= factors[0];
    copy->band[1] *= factors[0];
    copy->series = g_array_new(FALSE, FALSE, sizeof(ChSeries));
    g_array_set_clear_func(copy->series, clear_series);
    for (guint s = 0; s < chart->series->len; s++) {
        const ChSeries *series = &g_array_index(chart->series, ChSeries, s);
        GArray *points = ch_chart_add_series(copy, series->label, series->role);
        for (guint i = 0; i < series->points->len; i++) {
            ChChartPoint point = g_array_index(series->points, ChChartPoint, i);
            point.x *= factors[0];
            point.y *= factors[1];
            g_array_append_val(points, point);
        }
    }
    return copy;
}

char *ch_chart_dup_heading(const ChChart *chart, int axis)
{
    return *chart->units[axis] ? g_strdup_printf("%s (%s)", chart->labels[axis], chart->units[axis])
                               : g_strdup(chart->labels[axis]);
}

void ch_csv_append_text(GString *csv, const char *text, char end)
{
    g_autoptr(GString) cell = g_string_new(text);
    g_string_replace(cell, "\"", "\"\"", 0);
    g_string_append_printf(csv, "\"%s%s\"%c", *text && strchr("=+-@\t\r", *text) ? "'" : "",
                           cell->str, end);
}

static char *dup_cells_csv(const ChChart *chart)
{
    GString *csv = g_string_new(NULL);
    ch_csv_append_text(csv, chart->labels[1], ',');
    ch_csv_append_text(csv, chart->labels[0], ',');
    ch_csv_append_text(csv, chart->title, '\n');
    for (guint i = 0; i < chart->cells->len; i++) {
        ChChartCell cell = g_array_index(chart->cells, ChChartCell, i);
        g_string_append_printf(csv, "%d,%d,%s\n", cell.row, cell.column,
                               ch_number_exact(cell.value).text);
    }
    return g_string_free(csv, FALSE);
}

char *ch_chart_dup_csv(const ChChart *chart)
{
    if (chart->cells->len > 0)
        return dup_cells_csv(chart);
    GString *csv = g_string_new("\"Series\",");
    for (int axis = 0; axis < 2; axis++) {
        g_autofree char *heading = ch_chart_dup_heading(chart, axis);
        ch_csv_append_text(csv, heading, ',');
    }
    ch_csv_append_text(csv, "Kind", '\n');
    for (guint s = 0; s < chart->series->len; s++) {
        const ChSeries *series = &g_array_index(chart->series, ChSeries, s);
        for (guint i = 0; series->role != CH_SERIES_GUIDE && i < series->points->len; i++) {
            ChChartPoint point = g_array_index(series->points, ChChartPoint, i);
            ch_csv_append_text(csv, series->label, ',');
            g_string_append_printf(csv, "%s,%s,", ch_number_exact(point.x).text,
                                   ch_number_exact(point.y).text);
            ch_csv_append_text(
                csv, series->role == CH_SERIES_CURVE ? chart->strokes[point.stroke] : "", '\n');
        }
    }
    return g_string_free(csv, FALSE);
}

json_t *ch_chart_to_json(const ChChart *chart)
{
    json_t *list = json_array();
    for (guint s = 0; s < chart->series->len; s++) {
        const ChSeries *series = &g_array_index(chart->series, ChSeries, s);
        json_t *points = json_array();
        for (guint i = 0; i < series->points->len; i++) {
            ChChartPoint point = g_array_index(series->points, ChChartPoint, i);
            json_array_append_new(points,
                                  json_pack("[ffii]", point.x, point.y, point.step, point.stroke));
        }
        json_array_append_new(list, json_pack("{sssiso}", "label", series->label, "role",
                                              series->role, "points", points));
    }
    json_t *cells = json_array();
    for (guint i = 0; i < chart->cells->len; i++) {
        ChChartCell cell = g_array_index(chart->cells, ChChartCell, i);
        json_array_append_new(cells,
                              json_pack("[iifiifb]", cell.column, cell.row, cell.value,
                                        cell.steps[0], cell.steps[1], cell.phase, cell.is_pair));
    }
    return json_pack("{sos[bb]sssss[ss]s[ss]s[sss]s[oo]so}", "cells", cells, "logarithmic",
                     chart->logarithmic[0], chart->logarithmic[1], "key", chart->key, "title",
                     chart->title, "labels", chart->labels[0], chart->labels[1], "units",
                     chart->units[0], chart->units[1], "strokes", chart->strokes[0],
                     chart->strokes[1], chart->strokes[2], "band", ch_json_number(chart->band[0]),
                     ch_json_number(chart->band[1]), "series", list);
}

static gboolean read_series(ChChart *chart, json_t *value, int steps)
{
    const char *label = NULL;
    int role = 0;
    json_t *rows = NULL;
    if (json_unpack(value, "{sssiso}", "label", &label, "role", &role, "points", &rows) != 0 ||
        role < 0 || role >= CH_SERIES_ROLE_COUNT)
        return FALSE;
    GArray *points = ch_chart_add_series(chart, label, role);
    for (size_t i = 0; i < json_array_size(rows); i++) {
        ChChartPoint point = {0};
        int stroke = 0;
        if (json_unpack(json_array_get(rows, i), "[FFii]", &point.x, &point.y, &point.step,
                        &stroke) != 0 ||
            point.step >= steps || stroke < 0 || stroke >= CH_STROKE_COUNT)
            return FALSE;
        point.stroke = stroke;
        g_array_append_val(points, point);
    }
    return TRUE;
}

static gboolean read_cells(ChChart *chart, const json_t *rows, int steps)
{
    for (size_t i = 0; i < json_array_size(rows); i++) {
        ChChartCell cell = {0};
        if (json_unpack(json_array_get(rows, i), "[iiFiiFb]", &cell.column, &cell.row, &cell.value,
                        cell.steps, cell.steps + 1, &cell.phase, &cell.is_pair) != 0 ||
            MIN(cell.steps[0], cell.steps[1]) < 0 || MAX(cell.steps[0], cell.steps[1]) >= steps ||
            MIN(cell.column, cell.row) < 1 || MAX(cell.column, cell.row) > steps)
            return FALSE;
        g_array_append_val(chart->cells, cell);
    }
    return TRUE;
}

ChChart *ch_chart_from_json(json_t *value, int steps)
{
    const char *texts[9] = {0};
    json_t *band = NULL;
    json_t *list = NULL;
    if (json_unpack(value, "{sssss[ss]s[ss]s[sss]soso}", "key", texts, "title", texts + 1, "labels",
                    texts + 2, texts + 3, "units", texts + 4, texts + 5, "strokes", texts + 6,
                    texts + 7, texts + 8, "band", &band, "series", &list) != 0)
        return NULL;
    g_autoptr(ChChart) chart = ch_chart_new(texts[0], texts[1], texts + 2, texts + 4);
    for (int i = 0; i < CH_STROKE_COUNT; i++)
        chart->strokes[i] = g_intern_string(texts[6 + i]);
    json_unpack(value, "{s[bb]}", "logarithmic", chart->logarithmic, chart->logarithmic + 1);
    json_unpack(band, "[FF]", chart->band, chart->band + 1);
    for (size_t i = 0; i < json_array_size(list); i++)
        if (!read_series(chart, json_array_get(list, i), steps))
            return NULL;
    return read_cells(chart, json_object_get(value, "cells"), steps) ? g_steal_pointer(&chart)
                                                                     : NULL;
}
