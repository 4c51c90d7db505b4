/* The actions that export and copy pictures, on a worker thread. */
#include "widgets/common.h"
#include "widgets/easel.h"
#include "widgets/export_dialog.h"
#include "widgets/window_private.h"

typedef struct {
    ChExport *export;
    char *path;
} Writing;

static void free_writing(gpointer data)
{
    ch_export_free(((Writing *)data)->export);
    g_free(((Writing *)data)->path);
    g_free(data);
}

static gpointer write_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    Writing *writing = input;
    return ch_export_write(writing->export, writing->path, progress, error) ? writing : NULL;
}

static void written(gpointer self, gpointer input, gpointer output, const GError *error)
{
    g_autofree char *name = g_filename_display_basename(((Writing *)input)->path);
    if (error)
        ch_window_show_error(self, "It Cannot Be Exported", error);
    else
        ch_widget_notify(self, "Exported %s", name);
}

static const ChJobKind EXPORTING = {"Exporting", write_in_thread, free_writing, NULL, written};

static gpointer copy_in_thread(gpointer export, const ChProgress *progress, GError **error)
{
    static const double LONGEST = 6000;
    ChPaper paper = ch_export_paper(export);
    gboolean too_large = paper.pixels * fmax(paper.frame.width, paper.frame.height) > LONGEST;
    return ch_texture_of_image(
        ch_export_dup_image(export, too_large ? (ChFrame){LONGEST, LONGEST} : (ChFrame){0}));
}

static void copied(gpointer self, gpointer input, gpointer picture, const GError *error)
{
    gdk_clipboard_set_texture(gtk_widget_get_clipboard(self), picture);
    ch_widget_notify(self, "Copied the picture");
}

static const ChJobKind COPYING = {"Copying", copy_in_thread, (GDestroyNotify)ch_export_free,
                                  g_object_unref, copied};

/* Of all that the window shows now. Takes `values`, which change the last order. */
static ChExport *new_export(ChWindow *self, json_t *values)
{
    const ChState *state = ch_document_state(self->document);
    ChCanvas *canvas = ch_window_canvas(self);
    ChFrame unused;
    ChPlot plot = ch_chart_view_get_plot(self->chart, &unused);
    g_autoptr(ChItem) order = ch_item_dup_changed(self->order, values, NULL);
    json_decref(values);
    /* A report must not set results beside a model that they are not of. */
    gboolean reports_results = state->results && !state->provisional &&
                               (state->showing_results || !ch_state_is_stale(state));
    ChExport *export = ch_export_copy(
        &(ChExport){order,
                    ch_canvas_scene(canvas),
                    (ChScene *)ch_viewport_kept_scene(self->viewport),
                    ch_canvas_is_fitted(canvas),
                    ch_canvas_frame(canvas),
                    NULL,
                    (ChChart *)plot.chart,
                    {plot.axes[0], plot.axes[1]},
                    reports_results ? state->results : NULL,
                    (reports_results ? state->results_inspection : state->inspection)->surface});
    /* A moving mode has no one moment; its full swing stands for it. */
    export->scene->phase = ch_canvas_is_playing(canvas) ? 0 : export->scene->phase;
    if (export->beside)
        export->beside->phase = export->scene->phase;
    ch_prop_clear(&export->scene->props[CH_PROP_MARKER]);
    return export;
}

static void write_to(ChWindow *self, const char *path)
{
    ch_jobs_start(
        ch_document_jobs(self->document), &EXPORTING, self,
        g_memdup2(&(Writing){g_steal_pointer(&self->export), g_strdup(path)}, sizeof(Writing)));
}

static char *dup_file_name(ChWindow *self, const ChExport *export, const char *extension)
{
    const ChState *state = ch_document_state(self->document);
    ChContent content = ((const ChOrder *)export->order->data)->content;
    g_autofree char *stem = ch_path_dup_stem(state->name);
    g_autofree char *step = g_strdup_printf("%d", state->step + 1);
    const char *detail = content == CH_CONTENT_REPORT  ? "report"
                         : content == CH_CONTENT_SHEET ? "sheet"
                         : content == CH_CONTENT_CHART ? export->chart->key
                         : state->showing_results      ? step
                                                       : "model";
    return g_strconcat(stem, "-", detail, extension, NULL);
}

static void on_chosen(GtkWindow *window, ChExport *export, gboolean to_clipboard)
{
    ChWindow *self = CH_WINDOW(window);
    const ChChoice *format = ch_order_format(export->order->data);
    g_autofree char *name = dup_file_name(self, export, format->key);
    ch_item_unref(self->order);
    self->order = ch_item_ref(export->order);
    if (to_clipboard) {
        ch_jobs_start(ch_document_jobs(self->document), &COPYING, self, export);
        return;
    }
    g_clear_pointer(&self->export, ch_export_free);
    self->export = export;
    ch_window_choose_file(self, "Export", name, (const char *[]){format->label, format->key, NULL},
                          write_to);
}

static void activate_export(GSimpleAction *action, GVariant *content, gpointer data)
{
    ChWindow *self = data;
    const ChResult *result = ch_state_result(ch_document_state(self->document));
    ch_export_dialog_show(
        GTK_WINDOW(self), self->document,
        new_export(self, json_pack("{sssi}", "content", g_variant_get_string(content, NULL),
                                   "first", result ? 1 + ch_result_find_first_step(result) : 1)),
        on_chosen);
}

static void activate_copy(GSimpleAction *action, GVariant *content, gpointer data)
{
    ChWindow *self = data;
    g_autoptr(ChExport) export =
        new_export(self, json_pack("{ss}", "content", g_variant_get_string(content, NULL)));
    if (ch_export_check(export, NULL))
        ch_jobs_start(ch_document_jobs(self->document), &COPYING, self, g_steal_pointer(&export));
}

static void write_csv(ChWindow *self, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ChExport) export = g_steal_pointer(&self->export);
    ch_plot_write_csv(export->chart, path, &error);
    written(self, &(Writing){.path = (char *)path}, NULL, error);
}

static void activate_export_csv(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    g_clear_pointer(&self->export, ch_export_free);
    self->export = new_export(self, json_pack("{ss}", "content", "chart"));
    g_autofree char *name = self->export->chart ? dup_file_name(self, self->export, ".csv") : NULL;
    if (name)
        ch_window_choose_file(self, "Export Chart", name,
                              (const char *[]){"CSV Table", ".csv", NULL}, write_csv);
}

void ch_window_add_export_actions(ChWindow *self)
{
    static const GActionEntry ENTRIES[] = {{"export", activate_export, "s"},
                                           {"copy-picture", activate_copy, "s"},
                                           {"export-csv", activate_export_csv}};
    self->order = ch_item_new(&CH_ORDER, CH_ORDER.label, CH_UNITS_NONE);
    g_action_map_add_action_entries(G_ACTION_MAP(self), ENTRIES, G_N_ELEMENTS(ENTRIES), self);
}
