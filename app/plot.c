/* chladni plot */
#include "command.h"
#include "plot_options.h"
#include "results/function_chart.h"
#include "results/probe.h"
#include "scene/inspection.h"
#include "scene/portrayal.h"

#include <stdio.h>

typedef struct {
    ChPlotOptions *options;
    const char *path;
    ChContents *contents;
    ChExport *export;
} Plotter;

static G_GNUC_PRINTF(2, 3) int refuse(const Plotter *plotter, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "%s: %s\n", plotter->path, text);
    return CH_EXIT_FAILED;
}

static int write_to(const Plotter *plotter, const char *path)
{
    g_autoptr(GError) error = NULL;
    return ch_export_write(plotter->export, path, NULL, &error) ? CH_EXIT_DONE
                                                                : ch_command_fail(error);
}

/* A saved view gives what the options leave open. */
static int apply_view(const Plotter *plotter)
{
    ChPlotOptions *options = plotter->options;
    ChScene *scene = plotter->export->scene;
    const ChItem *saved = ch_model_find(plotter->contents->model, CH_VIEWS, options->view);
    if (options->view && !saved && !ch_camera_set_view(&scene->camera, options->view))
        return ch_command_misuse("--view must be iso, front, back, left, right, top, bottom, or a "
                                 "view that the model has");
    if (saved) {
        const ChView *view = saved->data;
        plotter->export->fitted = !ch_scene_look_as(scene, view);
        if (!options->steps && view->step &&
            (!options->analysis || g_strcmp0(options->analysis, view->analysis) == 0))
            options->steps = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(int)),
                                                 &(int){view->step - 1}, 1);
        options->analysis = options->analysis ? options->analysis : g_strdup(view->analysis);
        options->field = options->field || !view->field || !*view->field ? options->field
                                                                         : g_strdup(view->field);
    }
    scene->amplitude = isnan(options->amplitude) ? scene->amplitude : options->amplitude;
    g_autoptr(ChItem) display = ch_display_new(saved);
    g_autoptr(GError) error = NULL;
    const char *key = NULL;
    if (!ch_item_set_values(display, options->display, &key, &error))
        return ch_plot_options_refuse(error, key);
    ch_scene_set_display(scene, display);
    const json_t *pins = json_object_get(options->display, "pins");
    for (size_t i = 0; i < json_array_size(pins); i++)
        if (ch_mesh_find_node(plotter->contents->model->mesh,
                              (int)g_array_index(scene->view->pins, double, 2 * i)) < 0)
            return refuse(plotter, "there is no node %.0f to pin",
                          g_array_index(scene->view->pins, double, 2 * i));
    return CH_EXIT_DONE;
}

static gboolean solve(const Plotter *plotter, const char *analysis)
{
    return plotter->contents->results || ch_command_run(plotter->contents, plotter->path,
                                                        (ChRunOptions){.analysis = analysis}, NULL);
}

static const ChResult *find_result(const Plotter *plotter)
{
    const char *name = plotter->options->analysis;
    g_autoptr(ChModel) model = ch_model_dup_with_analysis(plotter->contents->model);
    if (!solve(plotter, name ? name : ch_model_item(model, CH_ANALYSES, 0)->name))
        return NULL;
    for (guint i = 0; i < plotter->contents->results->results->len; i++) {
        const ChResult *result = plotter->contents->results->results->pdata[i];
        if (!name || g_str_equal(name, result->name))
            return result;
    }
    refuse(plotter, "there are no results of an analysis “%s”", name ? name : "");
    return NULL;
}

static int write_chart(const Plotter *plotter, const ChChart *chart)
{
    g_autoptr(GError) error = NULL;
    ChExport *export = plotter->export;
    export->chart = ch_chart_dup_in(chart, plotter->options->unit);
    if (ch_plot_is_csv(plotter->options->output))
        return ch_plot_write_csv(export->chart, plotter->options->output, &error)
                   ? CH_EXIT_DONE
                   : ch_command_fail(error);
    memcpy(export->axes, ch_plot_of(export->chart).axes, sizeof export->axes);
    return write_to(plotter, plotter->options->output);
}

static const ChQuantity *get_quantity(const ChPlotOptions *options)
{
    return options->field ? ch_quantity_find(options->field) : CH_QUANTITIES;
}

/* At the node or element that is named, or else where the quantity peaks. */
static GPtrArray *dup_probed(const ChResult *result, const ChModel *model,
                             const ChPlotOptions *options)
{
    const ChQuantity *quantity = get_quantity(options) ? get_quantity(options) : CH_QUANTITIES;
    ChProbe probe = {ch_mesh_find_node(model->mesh, options->node),
                     ch_mesh_find_element(model->mesh, options->element), NAN};
    gboolean suits = *result->abscissa && ch_quantity_is_in(quantity, result, 0) &&
                     (probe.node >= 0 || !options->node) &&
                     (probe.element >= 0 || !options->element);
    return ch_probe_dup_charts(
        quantity, result, model,
        suits ? (options->node || options->element ? ch_probe_find_site : ch_probe_choose_site)(
                    probe, quantity, result, model->mesh)
              : -1);
}

/* The first of that name, among all analyses unless one is named. */
static int plot_chart(const Plotter *plotter)
{
    const ChPlotOptions *options = plotter->options;
    if (!solve(plotter, options->analysis))
        return CH_EXIT_FAILED;
    g_autoptr(GString) keys = g_string_new(NULL);
    for (guint i = 0; i < plotter->contents->results->results->len; i++) {
        const ChResult *result = plotter->contents->results->results->pdata[i];
        if (options->analysis && !g_str_equal(options->analysis, result->name))
            continue;
        g_autoptr(GPtrArray) probed = dup_probed(result, plotter->contents->model, options);
        for (guint c = 0; c < result->charts->len + probed->len; c++) {
            const ChChart *chart =
                c < probed->len ? probed->pdata[c] : result->charts->pdata[c - probed->len];
            if (g_str_equal(chart->key, options->chart))
                return write_chart(plotter, chart);
            g_string_append_printf(keys, "%s%s", keys->len ? ", " : "; there are ", chart->key);
        }
    }
    return refuse(plotter, "the results have no chart “%s”%s%s", options->chart,
                  options->node || options->element || options->field
                      ? " of that field at that node or element"
                      : "",
                  keys->str);
}

static int plot_function(const Plotter *plotter)
{
    const ChItem *function =
        ch_model_find(plotter->contents->model, CH_FUNCTIONS, plotter->options->function);
    g_autoptr(ChChart) chart = function ? ch_function_dup_chart(function) : NULL;
    return chart ? write_chart(plotter, chart)
                 : refuse(plotter, "there is no function “%s”", plotter->options->function);
}

static int plot_envelope(const Plotter *plotter, const ChResult *result)
{
    const ChPlotOptions *options = plotter->options;
    if (!ch_result_has_envelopes(result) || !get_quantity(options))
        return refuse(plotter,
                      "an envelope needs a field, and steps in time or frequency; “%s” has none",
                      result->name);
    g_autoptr(ChEnvelope) envelope = ch_envelope_new(get_quantity(options), result, NULL, NULL);
    ch_scene_show_envelope(plotter->export->scene, plotter->export->surface, result, envelope,
                           g_str_equal(options->envelope, "when"));
    return write_to(plotter, options->output);
}

/* With none named, a response is drawn where it is greatest, and a sheet has the first twelve. */
static GArray *dup_steps(const ChResult *result, const ChPlotOptions *options, gboolean of_sheet)
{
    int count = (int)result->steps->len;
    int first = of_sheet ? ch_result_find_first_step(result) : 0;
    if (options->steps && isnan(options->at))
        return g_array_ref(options->steps);
    if (ch_result_has_envelopes(result) && get_quantity(options) &&
        ch_quantity_is_in(get_quantity(options), result, 0))
        first = ch_peak_find(get_quantity(options), result, 0, count, FALSE).step;
    double least = INFINITY;
    for (int step = 0; step < count; step++) {
        double distance = fabs(ch_result_step(result, step)->value - options->at);
        first = distance < least ? step : first;
        least = fmin(least, distance);
    }
    GArray *steps = g_array_new(FALSE, FALSE, sizeof(int));
    for (int step = first; step == first || (of_sheet && step < MIN(count, first + 12)); step++)
        g_array_append_val(steps, step);
    return steps;
}

static int plot_steps(const Plotter *plotter, const ChResult *result)
{
    ChExport *export = plotter->export;
    const ChQuantity *quantity = plotter->options->field ? get_quantity(plotter->options)
                                                         : ch_result_choose_quantity(result, 0);
    gboolean of_sheet = ((const ChOrder *)export->order->data)->content == CH_CONTENT_SHEET;
    const GArray *steps = export->steps = dup_steps(result, plotter->options, of_sheet);
    int last = 0;
    for (guint i = 0; i < steps->len; i++)
        last = MAX(last, g_array_index(steps, int, i) + 1);
    if (last > (int)result->steps->len)
        return refuse(plotter, "“%s” ends at %s %u, so there is no %d", result->name,
                      result->step_name, result->steps->len, last);
    if (quantity && !ch_quantity_is_in(quantity, result, last - 1))
        return refuse(plotter, "“%s” has no field %s", result->name, quantity->key);
    if (plotter->options->envelope)
        return plot_envelope(plotter, result);
    int status = CH_EXIT_DONE;
    for (guint i = 0; i < (of_sheet ? 1 : steps->len) && status == CH_EXIT_DONE; i++) {
        int step = g_array_index(steps, int, i);
        g_autofree char *numbered = ch_path_dup_numbered(plotter->options->output, step + 1, last);
        ch_scene_show_step(export->scene, export->surface, result, step, quantity);
        status =
            write_to(plotter, of_sheet || steps->len == 1 ? plotter->options->output : numbered);
    }
    return status;
}

static int plot(const Plotter *plotter)
{
    const ChPlotOptions *options = plotter->options;
    ChExport *export = plotter->export;
    gboolean reports = ((const ChOrder *)export->order->data)->content == CH_CONTENT_REPORT;
    gboolean at_rest = options->undeformed || (plotter->contents->format->mesh_only &&
                                               !plotter->contents->results && !options->steps);
    if (reports && !at_rest && !solve(plotter, options->analysis))
        return CH_EXIT_FAILED;
    export->results =
        plotter->contents->results && !at_rest ? ch_results_ref(plotter->contents->results) : NULL;
    ChLook look = ch_look_of(export->scene->view, NULL);
    g_autoptr(ChInspection) inspection = ch_inspection_new(
        export->results ? export->results->model : plotter->contents->model, &look);
    export->surface = ch_surface_ref(inspection->surface);
    if (options->function || options->chart)
        return options->function ? plot_function(plotter) : plot_chart(plotter);
    if (at_rest || reports) {
        ch_scene_show_mesh(export->scene, export->surface);
        ch_scene_set_layer(export->scene, CH_LAYER_GLYPHS, ch_geometry_ref(inspection->glyphs));
        return write_to(plotter, options->output);
    }
    const ChResult *result = find_result(plotter);
    return result ? plot_steps(plotter, result) : CH_EXIT_FAILED;
}

int ch_command_plot(int argc, char **argv)
{
    g_auto(ChPlotOptions) options = {0};
    int status = ch_plot_options_parse(&options, argc, argv);
    if (status != CH_EXIT_DONE)
        return status;
    g_autoptr(ChContents) contents = ch_command_read(argv[1], NULL, options.problem);
    if (!contents)
        return CH_EXIT_FAILED;
    g_autoptr(ChScene) scene = ch_scene_new();
    g_autoptr(ChExport) export = ch_export_new(options.order, scene);
    Plotter plotter = {&options, argv[1], contents, export};
    status = apply_view(&plotter);
    return status == CH_EXIT_DONE ? plot(&plotter) : status;
}
