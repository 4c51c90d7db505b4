/* Exports the view as a figure, on a worker thread. */
#include "render/figure.h"
#include "widgets/common.h"
#include "widgets/window_private.h"

/* A PNG has twice the pixels of the view each way, which prints well. */
static const double PNG_SCALE = 2;

typedef struct {
    ChScene *scene;
    ChFrame frame;
    char *path;
} Export;

static void free_export(gpointer data)
{
    Export *export = data;
    ch_scene_free(export->scene);
    g_free(export->path);
    g_free(export);
}

static gpointer export_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    Export *export = input;
    double scale = ch_figure_format_of(export->path) == CH_FIGURE_PNG ? PNG_SCALE : 1;
    return ch_figure_write(export->scene, export->frame, scale, export->path, error) ? export
                                                                                     : NULL;
}

static void exported(gpointer self, gpointer input, gpointer output, const GError *error)
{
    g_autofree char *name = g_filename_display_basename(((Export *)input)->path);
    if (error)
        ch_window_show_error(self, "The Figure Cannot Be Exported", error);
    else
        ch_widget_notify(self, "Exported %s", name);
}

static const ChJobKind EXPORTING = {"Exporting", export_in_thread, free_export, NULL, exported};

static void export_to(ChWindow *self, const char *path)
{
    ChCanvas *canvas = ch_window_canvas(self);
    Export export = {ch_scene_copy(ch_canvas_scene(canvas)), ch_canvas_frame(canvas),
                     g_strdup(path)};
    ch_scene_set_layer(export.scene, CH_LAYER_HOVER, NULL);
    /* A moving mode has no one moment; its full swing stands for it. */
    if (ch_canvas_is_playing(canvas))
        export.scene->phase = 0;
    ch_jobs_start(ch_document_jobs(self->document), &EXPORTING, self,
                  g_memdup2(&export, sizeof export));
}

static void activate_export(GSimpleAction *action, GVariant *extension, gpointer data)
{
    ChWindow *self = data;
    const ChState *state = ch_document_state(self->document);
    const ChChoice *format =
        &CH_FIGURE_FORMATS[ch_figure_format_of(g_variant_get_string(extension, NULL))];
    g_autofree char *stem = ch_path_dup_stem(state->name);
    g_autofree char *name = state->showing_results
                                ? g_strdup_printf("%s-%d%s", stem, state->step + 1, format->key)
                                : g_strconcat(stem, format->key, NULL);
    ch_window_choose_file(self, "Export Figure", name,
                          (const char *[]){format->label, format->key, NULL}, export_to);
}

static void export_chart_to(ChWindow *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    ChFrame frame;
    ChPlot plot = ch_chart_view_get_plot(self->chart, &frame);
    plot.subtitle = ch_model_settings(ch_document_state(self->document)->model)->title;
    if (plot.chart)
        ch_plot_write(&plot, (ChFrame){frame.width, fmax(frame.height, 0.6 * frame.width)},
                      ch_figure_format_of(path) == CH_FIGURE_PNG ? PNG_SCALE : 1, path, &error);
    exported(self, &(Export){.path = (char *)path}, NULL, error);
}

static void activate_export_chart(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    const char *extension = g_variant_get_string(parameter, NULL);
    ChFrame frame;
    g_autofree char *stem = ch_path_dup_stem(ch_document_state(self->document)->name);
    g_autofree char *name = g_strconcat(
        stem, "-", ch_chart_view_get_plot(self->chart, &frame).chart->key, extension, NULL);
    const char *label = CH_FIGURE_FORMATS[ch_figure_format_of(extension)].label;
    ch_window_choose_file(self, "Export Chart", name,
                          (const char *[]){label ? label : "CSV table", extension, NULL},
                          export_chart_to);
}

void ch_window_add_export_actions(ChWindow *self)
{
    static const GActionEntry ENTRIES[] = {{"export", activate_export, "s"},
                                           {"export-chart", activate_export_chart, "s"}};
    g_action_map_add_action_entries(G_ACTION_MAP(self), ENTRIES, G_N_ELEMENTS(ENTRIES), self);
}
