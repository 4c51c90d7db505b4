/* chladni plot */

#include "charts/plot.h"
#include "command.h"
#include "render/figure.h"
#include "results/function_chart.h"
#include "results/probe.h"
#include "scene/inspection.h"
#include "scene/portrayal.h"

#include <stdio.h>
#include <string.h>

enum {
    SMALLEST = 64,
    LARGEST = 8192,
    NOT_GIVEN = G_MININT
};

typedef struct {
    char *output, *analysis, *steps, *field, *view, *style, *size, *chart, *unit, *envelope,
        *function;
    int node, element;
    double at;
    gboolean undeformed, no_sections, no_legend, rainbow, perspective;
    double amplitude;
    /* Worked out from those. */
    int first, last; /* from 1 */
    ChFrame frame;
    double scale;
} Options;

static void clear_options(Options *options)
{
    char *texts[] = {options->output, options->analysis, options->steps,   options->field,
                     options->view,   options->style,    options->size,    options->chart,
                     options->unit,   options->envelope, options->function};
    for (gsize i = 0; i < G_N_ELEMENTS(texts); i++)
        g_free(texts[i]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

/* Reads "3-7" or "640x480"; one number alone stands for both. */
static gboolean parse_pair(const char *text, const char *separators, int *first, int *second)
{
    g_auto(GStrv) parts = g_strsplit_set(text, separators, 2);
    return parts[0] && ch_number_parse_integer(parts[0], first) &&
           ch_number_parse_integer(parts[parts[1] ? 1 : 0], second);
}

static int apply_options(Options *options, ChScene *scene)
{
    if (!options->output ||
        (ch_figure_format_of(options->output) == CH_FIGURE_UNKNOWN &&
         !((options->chart || options->function) && ch_plot_is_csv(options->output))))
        return ch_command_misuse(
            "name the figure with -o, ending in .png, .svg or .pdf, or for a chart .csv");
    if (options->unit && !g_strv_contains(CH_RATE_UNITS, options->unit))
        return ch_command_misuse("--unit must be rpm, Hz or rad/s");
    int width = 1200;
    int height = 800;
    if (options->size && (!parse_pair(options->size, "xX", &width, &height) ||
                          MIN(width, height) < SMALLEST || MAX(width, height) > LARGEST))
        return ch_command_misuse("--size must be like 1200x800, each from %d to %d", SMALLEST,
                                 LARGEST);
    /* Text and lines keep their share of the picture, down to where they stop being legible. */
    options->scale = fmax(fmin(width / 840.0, height / 560.0), 0.75);
    options->frame = (ChFrame){width / options->scale, height / options->scale};
    if (!parse_pair(options->steps ? options->steps : "1", "-", &options->first, &options->last) ||
        options->first < 1 || options->last < options->first)
        return ch_command_misuse("--mode must be a number from 1, or a range like 1-10");
    if (options->view && !ch_camera_set_view(&scene->camera, options->view))
        return ch_command_misuse("--view must be iso, front, back, left, right, top or bottom");
    while (options->style && CH_STYLES[scene->style].key &&
           !g_str_equal(CH_STYLES[scene->style].key, options->style))
        scene->style++;
    if (!CH_STYLES[scene->style].key)
        return ch_command_misuse("--style must be edges, shaded, hidden-line or wireframe");
    if (options->field && !ch_quantity_find(options->field) &&
        !g_str_equal(options->field, "none")) {
        g_autoptr(GString) keys = g_string_new("none");
        for (const ChQuantity *quantity = CH_QUANTITIES; quantity->key; quantity++)
            g_string_append_printf(keys, ", %s", quantity->key);
        return ch_command_misuse("--field must be one of %s", keys->str);
    }
    if (options->envelope &&
        !g_strv_contains((const char *[]){"peak", "when", NULL}, options->envelope))
        return ch_command_misuse("--envelope must be peak or when");
    if (!(fabs(options->amplitude) <= 20))
        return ch_command_misuse("--amplitude must be from -20 to 20");
    scene->amplitude = options->amplitude;
    scene->legend = !options->no_legend;
    scene->rainbow = options->rainbow;
    scene->camera.perspective = options->perspective;
    return CH_EXIT_DONE;
}

/* For a range, "plate.png" becomes "plate-03.png". */
static int write_figure(ChScene *scene, const Options *options, int number)
{
    const char *dot = strrchr(options->output, '.');
    g_autofree char *path =
        options->first == options->last || options->undeformed
            ? g_strdup(options->output)
            : g_strdup_printf("%.*s-%0*d%s", (int)(dot - options->output), options->output,
                              (int)log10(options->last) + 1, number, dot);
    g_autoptr(GError) error = NULL;
    ch_scene_fit(scene, options->frame);
    return ch_figure_write(scene, options->frame, options->scale, path, &error)
               ? CH_EXIT_DONE
               : ch_command_fail(error);
}

static const ChResult *find_result(ChContents *contents, const char *path, const Options *options)
{
    if (!contents->results) {
        g_autoptr(ChModel) model = ch_model_dup_with_analysis(contents->model);
        const char *name =
            options->analysis ? options->analysis : ch_model_item(model, CH_ANALYSES, 0)->name;
        if (!ch_command_run(contents, path, (ChRunOptions){.analysis = name}))
            return NULL;
    }
    for (guint i = 0; i < contents->results->results->len; i++) {
        const ChResult *result = contents->results->results->pdata[i];
        if (!options->analysis || g_str_equal(options->analysis, result->name))
            return result;
    }
    fprintf(stderr, "%s: there are no results of an analysis “%s”\n", path,
            options->analysis ? options->analysis : "");
    return NULL;
}

static int write_chart(const ChChart *chart, const ChModel *model, const Options *options)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ChChart) converted = ch_chart_dup_in(chart, options->unit);
    ChPlot drawn = ch_plot_of(converted);
    drawn.subtitle = ch_model_settings(model)->title;
    return ch_plot_write(&drawn, options->frame, options->scale, options->output, &error)
               ? CH_EXIT_DONE
               : ch_command_fail(error);
}

static const ChQuantity *get_quantity(const Options *options)
{
    return options->field ? ch_quantity_find(options->field) : CH_QUANTITIES;
}

/* At the node or element that is named, or else where the quantity peaks. */
static GPtrArray *dup_probed(const ChResult *result, const ChModel *model, const Options *options)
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
static int plot_chart(ChContents *contents, const char *path, const Options *options)
{
    if (!contents->results &&
        !ch_command_run(contents, path, (ChRunOptions){.analysis = options->analysis}))
        return CH_EXIT_FAILED;
    g_autoptr(GString) keys = g_string_new(NULL);
    for (guint i = 0; i < contents->results->results->len; i++) {
        const ChResult *result = contents->results->results->pdata[i];
        if (options->analysis && !g_str_equal(options->analysis, result->name))
            continue;
        g_autoptr(GPtrArray) probed = dup_probed(result, contents->model, options);
        for (guint c = 0; c < result->charts->len + probed->len; c++) {
            const ChChart *chart =
                c < probed->len ? probed->pdata[c] : result->charts->pdata[c - probed->len];
            if (g_str_equal(chart->key, options->chart))
                return write_chart(chart, contents->model, options);
            g_string_append_printf(keys, "%s%s", keys->len ? ", " : "; there are ", chart->key);
        }
    }
    fprintf(stderr, "%s: the results have no chart “%s”%s%s\n", path, options->chart,
            options->node || options->element || options->field
                ? " of that field at that node or element"
                : "",
            keys->str);
    return CH_EXIT_FAILED;
}

static int plot_function(const ChModel *model, const char *path, const Options *options)
{
    const ChItem *function = ch_model_find(model, CH_FUNCTIONS, options->function);
    g_autoptr(ChChart) chart = function ? ch_function_dup_chart(function) : NULL;
    if (!chart)
        fprintf(stderr, "%s: there is no function “%s”\n", path, options->function);
    return chart ? write_chart(chart, model, options) : CH_EXIT_FAILED;
}

static int plot_envelope(const ChResult *result, const ChSurface *surface, const char *path,
                         const Options *options, ChScene *scene)
{
    if (!ch_result_has_envelopes(result) || !get_quantity(options)) {
        fprintf(stderr,
                "%s: an envelope needs a field, and steps in time or frequency; “%s” has none\n",
                path, result->name);
        return CH_EXIT_FAILED;
    }
    g_autoptr(ChEnvelope) envelope = ch_envelope_new(get_quantity(options), result, NULL, NULL);
    ch_scene_show_envelope(scene, surface, result, envelope,
                           g_str_equal(options->envelope, "when"));
    return write_figure(scene, options, options->first);
}

/* With none named, a response is drawn where it is greatest. */
static void choose_steps(const ChResult *result, Options *options)
{
    int count = (int)result->steps->len;
    if (!options->steps && ch_result_has_envelopes(result) && get_quantity(options) &&
        ch_quantity_is_in(get_quantity(options), result, 0))
        options->first = options->last =
            1 + ch_peak_find(get_quantity(options), result, 0, count, FALSE).step;
    double least = INFINITY;
    for (int step = 0; step < count; step++) {
        double distance = fabs(ch_result_step(result, step)->value - options->at);
        if (distance < least)
            options->first = options->last = step + 1;
        least = fmin(least, distance);
    }
}

static int plot(const char *path, Options *options, ChScene *scene)
{
    g_autoptr(ChContents) contents = ch_command_read(path, NULL);
    if (!contents)
        return CH_EXIT_FAILED;
    if (options->function)
        return plot_function(contents->model, path, options);
    if (options->chart)
        return plot_chart(contents, path, options);
    g_autoptr(ChInspection) inspection =
        ch_inspection_new(contents->model, &(ChLook){.plain = options->no_sections});
    const ChSurface *surface = inspection->surface;
    if (options->undeformed || (contents->format->mesh_only && !options->steps)) {
        ch_scene_show_mesh(scene, surface);
        ch_scene_set_layer(scene, CH_LAYER_GLYPHS, ch_geometry_ref(inspection->glyphs));
        return write_figure(scene, options, 0);
    }
    const ChResult *result = find_result(contents, path, options);
    if (!result)
        return CH_EXIT_FAILED;
    const ChQuantity *quantity = get_quantity(options);
    choose_steps(result, options);
    if (options->last > (int)result->steps->len) {
        fprintf(stderr, "%s: “%s” ends at %s %u, so there is no %d\n", path, result->name,
                result->step_name, result->steps->len, options->last);
        return CH_EXIT_FAILED;
    }
    if (quantity && !ch_quantity_is_in(quantity, result, options->first - 1)) {
        fprintf(stderr, "%s: “%s” has no field %s\n", path, result->name, quantity->key);
        return CH_EXIT_FAILED;
    }
    if (options->envelope)
        return plot_envelope(result, surface, path, options, scene);
    int status = CH_EXIT_DONE;
    for (int number = options->first; number <= options->last && status == CH_EXIT_DONE; number++) {
        ch_scene_show_step(scene, surface, result, number - 1, quantity);
        status = write_figure(scene, options, number);
    }
    return status;
}

int ch_command_plot(int argc, char **argv)
{
    g_auto(Options) options = {.amplitude = 1, .at = NAN};
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output, "The figure: .png, .svg or .pdf",
         "FIGURE"},
        {"analysis", 0, 0, G_OPTION_ARG_FILENAME, &options.analysis,
         "Draw this analysis and not the first", "NAME"},
        {"mode", 0, 0, G_OPTION_ARG_STRING, &options.steps,
         "Draw this mode; a range like 1-10 gives numbered files", "N"},
        {"step", 0, 0, G_OPTION_ARG_STRING, &options.steps, "The same as --mode", "N"},
        {"field", 0, 0, G_OPTION_ARG_STRING, &options.field,
         "The contours or curves: displacement, ux, von-mises, moment-1, …, or none", "NAME"},
        {"at", 0, 0, G_OPTION_ARG_DOUBLE, &options.at,
         "Draw the step nearest to this time or frequency", "VALUE"},
        {"envelope", 0, 0, G_OPTION_ARG_STRING, &options.envelope,
         "Draw the peaks over all steps, or when they come", "peak|when"},
        {"node", 0, 0, G_OPTION_ARG_INT, &options.node, "Chart the field at this node", "ID"},
        {"element", 0, 0, G_OPTION_ARG_INT, &options.element, "Chart the field in this element",
         "ID"},
        {"function", 0, 0, G_OPTION_ARG_FILENAME, &options.function,
         "Chart a function of the model", "NAME"},
        {"chart", 0, 0, G_OPTION_ARG_STRING, &options.chart,
         "Draw a chart, such as campbell, history or response, and not the model", "NAME"},
        {"unit", 0, 0, G_OPTION_ARG_STRING, &options.unit,
         "For a chart’s speeds and frequencies: rpm, Hz or rad/s", "UNIT"},
        {"view", 0, 0, G_OPTION_ARG_STRING, &options.view,
         "iso, front, back, left, right, top or bottom", "NAME"},
        {"style", 0, 0, G_OPTION_ARG_STRING, &options.style,
         "edges, shaded, hidden-line or wireframe", "NAME"},
        {"size", 0, 0, G_OPTION_ARG_STRING, &options.size, "In pixels; 1200x800 if not given",
         "WxH"},
        {"amplitude", 0, 0, G_OPTION_ARG_DOUBLE, &options.amplitude,
         "Multiply the usual deformation", "FACTOR"},
        {"undeformed", 0, 0, G_OPTION_ARG_NONE, &options.undeformed,
         "Draw the mesh, without solving", NULL},
        {"no-legend", 0, 0, G_OPTION_ARG_NONE, &options.no_legend, "Leave the legend out", NULL},
        {"no-sections", 0, 0, G_OPTION_ARG_NONE, &options.no_sections,
         "Draw beams as lines and shells without thickness", NULL},
        {"rainbow", 0, 0, G_OPTION_ARG_NONE, &options.rainbow, "Use rainbow colours", NULL},
        {"perspective", 0, 0, G_OPTION_ARG_NONE, &options.perspective, "Draw in perspective", NULL},
        {0},
    };
    if (!ch_command_parse(argc, argv, "FILE -o FIGURE",
                          "Draw a result, solving the model first unless FILE holds results.",
                          entries, 1))
        return CH_EXIT_USAGE;
    g_autoptr(ChScene) scene = ch_scene_new();
    int status = apply_options(&options, scene);
    return status == CH_EXIT_DONE ? plot(argv[1], &options, scene) : status;
}
