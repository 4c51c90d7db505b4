#include "results/probe.h"

#include "results/peaks.h"

#include <fftw3.h>
#include <math.h>

/* FFTW's planner is not re-entrant. */
G_LOCK_DEFINE_STATIC(planner);

static int find_support(const ChSites *sites, const ChMesh *mesh, int node)
{
    int nearest = -1;
    double least = INFINITY;
    for (guint i = 0; i < sites->supports->len; i++) {
        double distance = ch_vec3_distance(mesh->points[node],
                                           mesh->points[g_array_index(sites->supports, int, i)]);
        nearest = distance < least ? (int)i : nearest;
        least = fmin(least, distance);
    }
    return nearest;
}

static int find_point(ChProbe probe, const ChSites *sites, const ChMesh *mesh, int element)
{
    int first = g_array_index(sites->starts, int, element);
    int count = g_array_index(sites->starts, int, element + 1) - first;
    if (count == 0 || (probe.element >= 0 && element != probe.element))
        return -1;
    const int *members = &g_array_index(sites->members, int, first);
    ChShape shape = mesh->elements[element].shape;
    gboolean is_line = ch_shape_dimension(shape) == 1;
    if (is_line && (probe.node < 0 || !isnan(probe.along)))
        return members[lround((isnan(probe.along) ? 0.5 : CLAMP(probe.along, 0, 1)) * (count - 1))];
    for (int a = 0; a < ch_shape_node_count(shape); a++)
        if (probe.node < 0 || ch_mesh_element_nodes(mesh, element)[a] == probe.node)
            return members[is_line ? lround((1 + ch_shape_node(shape, a).x) / 2 * (count - 1)) : a];
    return -1;
}

static gboolean covers(const ChQuantity *quantity, const ChResult *result, int site)
{
    for (int i = 0; i < CH_MOST_SOURCES; i++) {
        const ChResultField *layout = ch_source_get_layout(&quantity->sources[i], result, 0);
        if (layout && site >= layout->first && site < layout->first + layout->count)
            return TRUE;
    }
    return FALSE;
}

int ch_probe_find_site(ChProbe probe, const ChQuantity *quantity, const ChResult *result,
                       const ChMesh *mesh)
{
    const ChResultField *layout = ch_quantity_get_layout(quantity, result, 0);
    if (!layout || (probe.node < 0 && probe.element < 0))
        return -1;
    int node = probe.node >= 0 ? probe.node : *ch_mesh_element_nodes(mesh, probe.element);
    for (int element = 0; layout->location == CH_AT_POINTS && element < mesh->element_count;
         element++) {
        int site = find_point(probe, &result->sites, mesh, element);
        if (covers(quantity, result, site))
            return site;
    }
    const int sites[] = {node, probe.element, -1, find_support(&result->sites, mesh, node), 0};
    return sites[layout->location];
}

int ch_probe_choose_site(ChProbe probe, const ChQuantity *quantity, const ChResult *result,
                         const ChMesh *mesh)
{
    int site = ch_probe_find_site(probe, quantity, result, mesh);
    return site >= 0
               ? site
               : ch_peak_find(quantity, result, 0,
                              ch_result_has_envelopes(result) ? (int)result->steps->len : 1, TRUE)
                     .site;
}

char *ch_site_dup_name(const ChResult *result, const ChMesh *mesh, ChLocation location, int site)
{
    int node = -1;
    int element = -1;
    ch_result_locate(result, mesh, location, site, &node, &element);
    if (element < 0)
        return node < 0 ? g_strdup("all supports")
                        : g_strdup_printf("node %d", mesh->node_ids[node]);
    int id = mesh->elements[element].id;
    if (node < 0)
        return g_strdup_printf("element %d", id);
    int first = g_array_index(result->sites.starts, int, element);
    int last = g_array_index(result->sites.starts, int, element + 1) - first - 1;
    int station = site - g_array_index(result->sites.members, int, first);
    if (ch_shape_dimension(mesh->elements[element].shape) == 1 && station > 0 && station < last)
        return g_strdup_printf("element %d, %.0f %% along", id, 100.0 * station / last);
    return g_strdup_printf("element %d, node %d", id, mesh->node_ids[node]);
}

/* The one-sided amplitudes of the samples as they are, with no window. */
static void add_fourier(ChChart *chart, const char *label, const GArray *history)
{
    int count = (int)history->len;
    GArray *points = ch_chart_add_series(chart, label, CH_SERIES_CURVE);
    if (count < 4)
        return;
    double span = (g_array_index(history, ChChartPoint, count - 1).x -
                   g_array_index(history, ChChartPoint, 0).x) *
                  count / (count - 1);
    g_autofree double *samples = g_new(double, count);
    g_autofree double complex *terms = g_new(double complex, count / 2 + 1);
    for (int i = 0; i < count; i++)
        samples[i] = g_array_index(history, ChChartPoint, i).y;
    G_LOCK(planner);
    fftw_plan plan = fftw_plan_dft_r2c_1d(count, samples, terms, FFTW_ESTIMATE);
    fftw_execute(plan);
    fftw_destroy_plan(plan);
    G_UNLOCK(planner);
    for (int k = 1; 2 * k < count && span > 0; k++)
        g_array_append_vals(points, (&(ChChartPoint){k / span, 2 * cabs(terms[k]) / count, -1}), 1);
}

static void add_curves(const ChQuantity *quantity, const ChResult *result, int site,
                       ChChart **charts)
{
    g_autofree double complex *history = ch_values_dup_history(quantity, result, site);
    if (!history)
        return;
    GArray *points = ch_chart_add_series(charts[0], quantity->label, CH_SERIES_CURVE);
    GArray *lags = result->motion == CH_MOTION_CYCLE && !quantity->sources[0].reducer
                       ? ch_chart_add_series(charts[1], quantity->label, CH_SERIES_CURVE)
                       : NULL;
    for (int step = 0; step < (int)result->steps->len; step++) {
        double x = ch_result_step(result, step)->value;
        double y = result->motion == CH_MOTION_TIME
                       ? creal(history[step])
                       : pow(cabs(history[step]), result->motion == CH_MOTION_NONE ? 2 : 1);
        double lag = -carg(history[step]) * 180 / G_PI;
        if (!isfinite(x) || !isfinite(y))
            continue;
        g_array_append_vals(points, (&(ChChartPoint){x, y, step}), 1);
        if (lags)
            g_array_append_vals(lags, (&(ChChartPoint){x, lag < -1 ? lag + 360 : lag + 0.0, step}),
                                1);
    }
    if (result->motion == CH_MOTION_TIME &&
        ch_quantity_is_in(ch_quantity_find(CH_VELOCITY), result, 0))
        add_fourier(charts[1], quantity->label, points);
}

/* What symmetry or a support keeps at rest would only crowd the chart with rounding error. */
static void drop_idle_curves(ChChart **charts)
{
    double sizes[3] = {0};
    for (guint s = 0; s < charts[0]->series->len; s++) {
        const GArray *points = g_array_index(charts[0]->series, ChSeries, s).points;
        for (guint i = 0; i < points->len; i++)
            sizes[s] = fmax(sizes[s], fabs(g_array_index(points, ChChartPoint, i).y));
    }
    for (guint s = charts[0]->series->len; s-- > 0;)
        for (int c = 0; c < 2 && sizes[s] < 1e-6 * fmax(sizes[0], fmax(sizes[1], sizes[2])); c++)
            if (s < charts[c]->series->len)
                g_array_remove_index(charts[c]->series, s);
}

static ChChart *new_chart(const char *key, const char *what, const char *place,
                          const char *const *labels, const char *const *units)
{
    g_autofree char *title = g_strdup_printf("%s at %s", what, place);
    ChChart *chart = ch_chart_new(key, title, labels, units);
    chart->tab = g_intern_string(what);
    return chart;
}

/* The load goes up the page. */
static void stand_up(ChChart *chart)
{
    const char *texts[] = {chart->labels[1], chart->labels[0], chart->units[1], chart->units[0]};
    memcpy(chart->labels, texts, sizeof chart->labels);
    memcpy(chart->units, texts + 2, sizeof chart->units);
    for (guint s = 0; s < chart->series->len; s++) {
        GArray *points = g_array_index(chart->series, ChSeries, s).points;
        for (guint i = 0; i < points->len; i++) {
            ChChartPoint *point = &g_array_index(points, ChChartPoint, i);
            *point = (ChChartPoint){point->y, point->x, point->step};
        }
    }
}

GPtrArray *ch_probe_dup_charts(const ChQuantity *quantity, const ChResult *result,
                               const ChModel *model, int site)
{
    GPtrArray *list = g_ptr_array_new_with_free_func((GDestroyNotify)ch_chart_free);
    if (!*result->abscissa || site < 0)
        return list;
    g_autofree char *place = ch_site_dup_name(
        result, model->mesh, ch_quantity_get_layout(quantity, result, 0)->location, site);
    const char *unit = ch_units_symbol(ch_model_settings(model)->units, quantity->dimension);
    g_autofree char *density =
        g_strdup_printf(g_utf8_strlen(unit, -1) > 3 || strpbrk(unit, "/·") ? "(%s)²/Hz" : "%s²/Hz",
                        *unit ? unit : "1");
    gboolean in_time = result->motion == CH_MOTION_TIME;
    gboolean is_random = result->motion == CH_MOTION_NONE;
    ChChart *charts[] = {new_chart(in_time     ? "history"
                                   : is_random ? "density"
                                               : "response",
                                   in_time     ? "History"
                                   : is_random ? "Spectral density"
                                               : "Response",
                                   place, (const char *[]){result->abscissa, quantity->label},
                                   (const char *[]){result->step_unit, is_random ? density : unit}),
                         in_time ? new_chart("fourier", "Spectrum", place,
                                             (const char *[]){"Frequency", "Fourier amplitude"},
                                             (const char *[]){"Hz", unit})
                                 : new_chart("lag", "Phase", place,
                                             (const char *[]){result->abscissa, "Phase lag"},
                                             (const char *[]){result->step_unit, "°"})};
    charts[0]->logarithmic[0] = is_random;
    charts[0]->logarithmic[1] = !in_time;
    charts[1]->logarithmic[0] = in_time;
    gboolean is_vector = ch_quantity_is_length(quantity);
    for (int i = is_vector; i <= 3 * is_vector; i++)
        add_curves(quantity + i, result, site, charts);
    drop_idle_curves(charts);
    if (g_str_equal(result->abscissa, CH_LOAD_FACTOR))
        stand_up(charts[0]);
    for (int c = 0; c < 2; c++) {
        if (charts[c]->series->len > 0)
            g_ptr_array_add(list, charts[c]);
        else
            ch_chart_free(charts[c]);
    }
    return list;
}
