/* Opening and saving, each on a worker thread. */
#include "base/safe_file.h"
#include "mesh/parts.h"
#include "model/journal.h"
#include "widgets/common.h"
#include "widgets/examples.h"
#include "widgets/recent.h"
#include "widgets/window_private.h"

typedef struct {
    ChContents *contents;
    ChInspection *inspection;
} Opened;

static void free_opened(gpointer data)
{
    Opened *opened = data;
    ch_contents_free(opened->contents);
    ch_inspection_unref(opened->inspection);
    g_free(opened);
}

static gpointer open_in_thread(gpointer path, const ChProgress *progress, GError **error)
{
    ChContents *contents = ch_contents_read(path, NULL, progress, error);
    return contents ? g_memdup2(&(Opened){contents, ch_inspection_new(contents->model, NULL)},
                                sizeof(Opened))
                    : NULL;
}

static void opened(gpointer owner, gpointer path, gpointer output, const GError *error)
{
    ChWindow *self = owner;
    if (!output) {
        ch_window_show_error(self, "The File Cannot Be Opened", error);
        return;
    }
    g_autofree char *name = g_filename_display_basename(path);
    ch_document_load(self->document, ((Opened *)output)->contents, ((Opened *)output)->inspection,
                     path, name, FALSE);
    ch_recent_add(path);
}

static const ChJobKind OPENING = {"Opening", open_in_thread, g_free, free_opened, opened};

static void load_example(ChWindow *self, const char *file)
{
    const ChExample *example = ch_example_find(file);
    g_autoptr(ChModel) model = ch_example_load(example);
    g_autoptr(ChInspection) inspection = ch_inspection_new(model, NULL);
    ch_document_load(self->document, &(ChContents){model}, inspection, NULL, example->label, FALSE);
    if (!example->mode && ch_model_count(model, CH_PARTS) > 0)
        ch_document_select(self->document, CH_PARTS, ch_model_item(model, CH_PARTS, 0)->name);
}

void ch_window_open(ChWindow *self, const char *path)
{
    if (ch_cad_extension(path)) {
        load_example(self, "");
        ch_window_add_cad(self, path);
        return;
    }
    ch_jobs_cancel(ch_document_jobs(self->document), &OPENING);
    ch_jobs_start(ch_document_jobs(self->document), &OPENING, self, g_strdup(path));
}

static void choose_and_open(ChWindow *self, const char *unused)
{
    g_autoptr(GString) extensions = g_string_new(CH_CAD_EXTENSIONS);
    for (const ChFormat *const *format = CH_FORMATS; *format; format++)
        g_string_append_printf(extensions, " %s", (*format)->extension);
    ch_window_choose_file(
        self, "Open", NULL,
        (const char *[]){"Models, decks and results", extensions->str, "All files", "", NULL},
        ch_window_open);
}

static void activate_open(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    ch_window_confirm_discard(self, parameter ? ch_window_open : choose_and_open,
                              parameter ? g_variant_get_string(parameter, NULL) : NULL);
}

static void activate_example(GSimpleAction *action, GVariant *key, gpointer self)
{
    ch_window_confirm_discard(self, load_example, key ? g_variant_get_string(key, NULL) : "");
}

typedef struct {
    ChContents contents;
    char *path;
} Saving;

static void free_saving(gpointer data)
{
    g_free(((Saving *)data)->path);
    ch_contents_free(data);
}

static gpointer save_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    Saving *saving = input;
    return ch_contents_write(&saving->contents, saving->path, saving->contents.format, error)
               ? saving
               : NULL;
}

static void saved(gpointer owner, gpointer input, gpointer output, const GError *error)
{
    ChWindow *self = owner;
    Saving *saving = input;
    ChSequel *sequel = self->after_saving;
    self->after_saving = NULL;
    if (error) {
        ch_window_show_error(self, "The File Cannot Be Saved", error);
        return;
    }
    g_autofree char *name = g_filename_display_basename(saving->path);
    ch_recent_add(saving->path);
    ch_widget_notify(GTK_WIDGET(self), "Saved %s", name);
    if (!saving->contents.results)
        ch_document_mark_saved(self->document, saving->contents.model, saving->path);
    if (sequel)
        sequel(self, self->after_saving_argument);
}

static const ChJobKind SAVING = {"Saving", save_in_thread, free_saving, NULL, saved};

static void start_saving(ChWindow *self, const char *path, ChContents contents)
{
    if (ch_jobs_running(ch_document_jobs(self->document), &SAVING))
        ch_widget_notify(GTK_WIDGET(self), "Still saving; try again in a moment");
    else
        ch_jobs_start(
            ch_document_jobs(self->document), &SAVING, self,
            g_memdup2(&(Saving){{ch_model_ref(contents.model),
                                 contents.results ? ch_results_ref(contents.results) : NULL, NULL,
                                 contents.format},
                                g_strdup(path)},
                      sizeof(Saving)));
}

static void save_model(ChWindow *self, const char *path)
{
    start_saving(self, path,
                 (ChContents){(ChModel *)ch_document_state(self->document)->model,
                              .format = &CH_FORMAT_NATIVE});
}

static void save_results(ChWindow *self, const char *path)
{
    const ChState *state = ch_document_state(self->document);
    /* With the views that were saved since they were solved. */
    g_autoptr(ChResults) results =
        ch_results_new(ch_state_is_stale(state) ? state->results->model : state->model);
    for (guint i = 0; i < state->results->results->len; i++)
        g_ptr_array_add(results->results, ch_result_ref(state->results->results->pdata[i]));
    ch_messages_merge(results->messages, state->results->messages);
    start_saving(self, path, (ChContents){results->model, results, .format = &CH_FORMAT_HDF5});
}

static void choose_and_save(ChWindow *self, const char *title, const ChFormat *format,
                            ChSequel *save)
{
    g_autofree char *stem = ch_path_dup_stem(ch_document_state(self->document)->name);
    g_autofree char *name = g_strconcat(stem, format->extension, NULL);
    ch_window_choose_file(self, title, name,
                          (const char *[]){format->label, format->extension, NULL}, save);
}

static void activate_save(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    const ChState *state = ch_document_state(self->document);
    ch_inspector_settle(self->inspector);
    if (state->native && g_str_equal(g_action_get_name(G_ACTION(action)), "save"))
        save_model(self, state->path);
    else
        choose_and_save(self, "Save Model", &CH_FORMAT_NATIVE, save_model);
}

/* It begins with the model as it was opened, so it stands on its own. */
static void save_journal(ChWindow *self, const char *path)
{
    const ChHistory *history = ch_document_history(self->document);
    g_autofree char *start = ch_journal_dup_of_model(ch_history_start(history));
    g_autofree char *edits = ch_history_dup_journal(history);
    g_autofree char *journal = g_strconcat(start, edits, NULL);
    g_autofree char *name = g_filename_display_basename(path);
    g_autoptr(GError) error = NULL;
    if (ch_safe_file_write(path, journal, strlen(journal), &error))
        ch_widget_notify(GTK_WIDGET(self), "Saved %s", name);
    else
        ch_window_show_error(self, "The File Cannot Be Saved", error);
}

static void activate_save_journal(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    choose_and_save(self, "Save Journal",
                    &(ChFormat){.label = "Chladni journal", .extension = ".journal"}, save_journal);
}

static void activate_save_results(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    choose_and_save(self, "Save Results", &CH_FORMAT_HDF5, save_results);
}

static gboolean on_drop(ChWindow *self, const GValue *value)
{
    g_autofree char *path = g_file_get_path(g_value_get_object(value));
    if (path)
        ch_window_confirm_discard(self, ch_window_open, path);
    return path != NULL;
}

static void list_recent(ChWindow *self)
{
    g_auto(GStrv) paths = ch_recent_dup_paths(8);
    g_menu_remove_all(self->recent_menu);
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_path_get_basename(*path);
        ch_menu_append(self->recent_menu, name, "win.open-path", *path);
    }
}

void ch_window_add_file_actions(ChWindow *self)
{
    static const GActionEntry ENTRIES[] = {
        {"new", activate_example},
        {"open", activate_open},
        {"open-path", activate_open, "s"},
        {"open-example", activate_example, "s"},
        {"save", activate_save},
        {"save-as", activate_save},
        {"save-journal", activate_save_journal},
        {"save-results", activate_save_results},
    };
    g_action_map_add_action_entries(G_ACTION_MAP(self), ENTRIES, G_N_ELEMENTS(ENTRIES), self);
    GtkDropTarget *target = gtk_drop_target_new(G_TYPE_FILE, GDK_ACTION_COPY);
    g_signal_connect_swapped(target, "drop", G_CALLBACK(on_drop), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(target));
    for (const ChExample *example = CH_EXAMPLES; example->file; example++)
        ch_menu_append(example->mode ? self->example_menu : self->template_menu, example->label,
                       "win.open-example", example->file);
    g_signal_connect_object(gtk_recent_manager_get_default(), "changed", G_CALLBACK(list_recent),
                            self, G_CONNECT_SWAPPED);
    list_recent(self);
}
