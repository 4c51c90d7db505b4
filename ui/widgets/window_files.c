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

typedef struct {
    int problem;
    char path[];
} Opening;

static Opening *new_opening(const char *path, int problem)
{
    Opening *opening = g_malloc(sizeof(Opening) + strlen(path) + 1);
    opening->problem = problem;
    memcpy(opening->path, path, strlen(path) + 1);
    return opening;
}

static gpointer open_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    const Opening *opening = input;
    ChContents *contents =
        ch_contents_read_problem(opening->path, NULL, opening->problem, progress, error);
    return contents ? g_memdup2(&(Opened){contents, ch_inspection_new(contents->model, NULL)},
                                sizeof(Opened))
                    : NULL;
}

static const ChJobKind OPENING;

static void on_problem_chosen(AdwMessageDialog *dialog, const char *response, gpointer self)
{
    if (g_str_equal(response, "open"))
        ch_jobs_start(ch_document_jobs(((ChWindow *)self)->document), &OPENING, self,
                      new_opening(g_object_get_data(G_OBJECT(dialog), "path"),
                                  1 + (int)gtk_drop_down_get_selected(GTK_DROP_DOWN(
                                          adw_message_dialog_get_extra_child(dialog)))));
}

static void ask_for_problem(ChWindow *self, const char *path, const GPtrArray *titles)
{
    GtkStringList *list = gtk_string_list_new(NULL);
    for (guint i = 0; i < titles->len; i++)
        gtk_string_list_take(list,
                             g_strdup_printf("%u. %s", i + 1, (const char *)titles->pdata[i]));
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(self), "Which Problem?", NULL));
    adw_message_dialog_format_body(dialog, "The deck holds %u, and a window shows one.",
                                   titles->len);
    adw_message_dialog_set_extra_child(dialog, gtk_drop_down_new(G_LIST_MODEL(list), NULL));
    adw_message_dialog_add_responses(dialog, "close", "_Cancel", "open", "_Open", NULL);
    adw_message_dialog_set_response_appearance(dialog, "open", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "open");
    g_object_set_data_full(G_OBJECT(dialog), "path", g_strdup(path), g_free);
    g_signal_connect_object(dialog, "response", G_CALLBACK(on_problem_chosen), self, 0);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void opened(gpointer owner, gpointer input, gpointer output, const GError *error)
{
    ChWindow *self = owner;
    const char *path = ((const Opening *)input)->path;
    if (!output) {
        ch_window_show_error(self, "The File Cannot Be Opened", error);
        return;
    }
    const ChContents *contents = ((Opened *)output)->contents;
    if (contents->problem == 0 && contents->problems && contents->problems->len > 1) {
        ask_for_problem(self, path, contents->problems);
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
    ch_jobs_start(ch_document_jobs(self->document), &OPENING, self, new_opening(path, 0));
}

static void choose_and_open(ChWindow *self, const char *unused)
{
    g_autoptr(GString) extensions = g_string_new(CH_CAD_EXTENSIONS);
    for (const ChFormat *const *format = CH_FORMATS; *format; format++)
        if ((*format)->read)
            g_string_append_printf(extensions, " %s%s%s", (*format)->extension,
                                   (*format)->other_extensions ? " " : "",
                                   (*format)->other_extensions ? (*format)->other_extensions : "");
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

static void list_losses(ChWindow *self, const ChMessages *messages)
{
    enum {
        MOST_SHOWN = 8
    };
    g_autoptr(GString) body = g_string_new(NULL);
    for (guint i = 0; i < MIN(messages->len, MOST_SHOWN); i++) {
        const ChMessage *message = messages->pdata[i];
        const char *what = message->text + message->place_length;
        g_string_append_printf(body, "%s%c%s.", i ? "\n\n" : "", g_ascii_toupper(*what), what + 1);
    }
    if (messages->len > MOST_SHOWN)
        g_string_append_printf(body, "\n\nAnd %u more.", messages->len - MOST_SHOWN);
    ch_window_show_error(self, "Exported with Warnings", &(GError){.message = body->str});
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
    if (saving->contents.format->read)
        ch_recent_add(saving->path);
    if (saving->contents.messages->len > 0)
        list_losses(self, saving->contents.messages);
    ch_widget_notify(GTK_WIDGET(self), "Saved %s", name);
    if (saving->contents.format == &CH_FORMAT_NATIVE)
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
                                 contents.results ? ch_results_ref(contents.results) : NULL,
                                 ch_messages_new(), contents.format},
                                g_strdup(path)},
                      sizeof(Saving)));
}

static void save_model(ChWindow *self, const char *path)
{
    start_saving(self, path,
                 (ChContents){(ChModel *)ch_document_state(self->document)->model,
                              .format = &CH_FORMAT_NATIVE});
}

static void export_model(ChWindow *self, const char *path)
{
    start_saving(self, path,
                 (ChContents){(ChModel *)ch_document_state(self->document)->model,
                              .format = self->export_format});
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
    start_saving(self, path, (ChContents){results->model, results, .format = self->export_format});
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
    ((ChWindow *)self)->export_format = &CH_FORMAT_HDF5;
    choose_and_save(self, "Save Results", &CH_FORMAT_HDF5, save_results);
}

static void activate_export(GSimpleAction *action, GVariant *key, gpointer data)
{
    ChWindow *self = data;
    gboolean is_model = g_str_equal(g_action_get_name(G_ACTION(action)), "export-model");
    ch_inspector_settle(self->inspector);
    self->export_format = ch_format_find(g_variant_get_string(key, NULL));
    choose_and_save(self, is_model ? "Export Model" : "Export Results", self->export_format,
                    is_model ? export_model : save_results);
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
        {"export-model", activate_export, "s"},
        {"export-results", activate_export, "s"},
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
