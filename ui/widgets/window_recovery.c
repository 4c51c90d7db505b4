/* Keeps the window's unsaved edits on disk, and offers those that a crash left behind. */
#include "analysis/analysis.h"
#include "widgets/common.h"
#include "widgets/window_private.h"

/* A model of no more nodes is written at once, and a larger one in the background. */
enum {
    SMALL_MODEL = 5000
};

static char *dup_parent(void)
{
    return g_build_filename(g_get_user_state_dir(), "chladni", "recovery", NULL);
}

static void report(ChWindow *self, const GError *error)
{
    if (error && !self->recovery_failed)
        ch_widget_notify(GTK_WIDGET(self), "Edits would not outlive a crash: %s", error->message);
    self->recovery_failed |= error != NULL;
}

typedef struct {
    char *folder;
    ChModel *model;
} Start;

static void free_start(gpointer data)
{
    Start *start = data;
    g_free(start->folder);
    ch_model_unref(start->model);
    g_free(start);
}

static gpointer write_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    Start *start = input;
    return ch_recovery_write_start(start->folder, start->model, error) ? start : NULL;
}

static void written(gpointer self, gpointer input, gpointer output, const GError *error)
{
    report(self, error);
}

static const ChJobKind WRITING_START = {NULL, write_in_thread, free_start, NULL, written};

void ch_window_drop_recovery(ChWindow *self, gboolean keep)
{
    if (self->recovery)
        ch_recovery_close(g_steal_pointer(&self->recovery), keep);
}

static void begin_record(ChWindow *self, const ChState *state)
{
    g_autofree char *parent = dup_parent();
    g_autoptr(GError) error = NULL;
    g_autofree char *path = state->path ? g_canonicalize_filename(state->path, NULL) : NULL;
    ch_window_drop_recovery(self, FALSE);
    self->recovery = ch_recovery_new(parent, state->name, path, &error);
    const char *folder = self->recovery ? ch_recovery_get_folder(self->recovery) : NULL;
    if (folder && (state->model->mesh->node_count <= SMALL_MODEL || state->modified))
        ch_recovery_write_start(folder, state->model, &error);
    else if (folder)
        ch_jobs_start(
            ch_document_jobs(self->document), &WRITING_START, self,
            g_memdup2(&(Start){g_strdup(folder), ch_model_ref(state->model)}, sizeof(Start)));
    report(self, error);
}

void ch_window_keep_recovery(ChWindow *self, ChChange changes)
{
    const ChState *state = ch_document_state(self->document);
    if (changes & CH_CHANGE_OPENED)
        begin_record(self, state);
    if (!self->recovery || !(changes & CH_CHANGE_FILE))
        return;
    g_autoptr(GError) error = NULL;
    g_autofree char *journal =
        state->modified ? ch_history_dup_journal(ch_document_history(self->document)) : NULL;
    ch_recovery_write_edits(self->recovery, journal, &error);
    report(self, error);
}

typedef struct {
    ChRecovery *record; /* it stays on disk unless this is cleared */
    char *path;
} Recovering;

static void free_recovering(gpointer data)
{
    Recovering *recovering = data;
    if (recovering->record)
        ch_recovery_close(recovering->record, TRUE);
    g_free(recovering->path);
    g_free(recovering);
}

static gpointer replay_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    Recovering *recovering = input;
    g_autoptr(ChModel) model = ch_recovery_replay(ch_recovery_get_folder(recovering->record),
                                                  ch_catalog(), &recovering->path, error);
    return model ? ch_inspection_new(model, NULL) : NULL;
}

/* It has no file yet, so that saving cannot replace one unasked. */
static void replayed(gpointer owner, gpointer input, gpointer inspection, const GError *error)
{
    ChWindow *self = owner;
    Recovering *recovering = input;
    if (error) {
        ch_window_show_error(self, "The Model Cannot Be Recovered", error);
        return;
    }
    ch_document_load(self->document, &(ChContents){(ChModel *)ch_inspection_model(inspection)},
                     inspection, recovering->path, ch_recovery_get_name(recovering->record), TRUE);
    ch_recovery_close(g_steal_pointer(&recovering->record), self->recovery_failed);
}

static const ChJobKind RECOVERING = {"Recovering", replay_in_thread, free_recovering,
                                     (GDestroyNotify)ch_inspection_unref, replayed};

static void on_answered(AdwMessageDialog *dialog, const char *response, ChWindow *self)
{
    ChRecovery *record = g_object_steal_data(G_OBJECT(dialog), "record");
    if (record && g_str_equal(response, "recover"))
        ch_jobs_start(ch_document_jobs(self->document), &RECOVERING, self,
                      g_memdup2(&(Recovering){record}, sizeof(Recovering)));
    else if (record)
        ch_recovery_close(record, !g_str_equal(response, "discard"));
}

void ch_window_offer_recovery(ChWindow *self)
{
    g_autofree char *parent = dup_parent();
    ChRecovery *record = ch_recovery_find(parent);
    if (!record)
        return;
    g_autofree char *name = g_utf8_make_valid(ch_recovery_get_name(record), -1);
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(self), "Recover Unsaved Changes?", NULL));
    adw_message_dialog_format_body(
        dialog, "Chladni stopped while “%s” had changes that were not saved.", name);
    adw_message_dialog_add_responses(dialog, "close", "_Later", "discard", "_Discard", "recover",
                                     "_Recover", NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "recover", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "recover");
    g_object_set_data(G_OBJECT(dialog), "record", record);
    g_signal_connect(dialog, "response", G_CALLBACK(on_answered), self);
    gtk_window_present(GTK_WINDOW(dialog));
}
