/* The window's few questions: which file, and whether to save first. */
#include "widgets/window_private.h"

void ch_window_show_error(ChWindow *self, const char *heading, const GError *error)
{
    g_autofree char *body = g_utf8_make_valid(error->message, -1);
    GtkWidget *dialog = adw_message_dialog_new(GTK_WINDOW(self), heading, body);
    adw_message_dialog_add_response(ADW_MESSAGE_DIALOG(dialog), "close", "_Close");
    adw_message_dialog_set_default_response(ADW_MESSAGE_DIALOG(dialog), "close");
    gtk_window_present(GTK_WINDOW(dialog));
}

/* A name typed without an extension gets that of the chosen filter. */
static char *dup_chosen_path(GtkFileChooser *chooser)
{
    g_autoptr(GFile) file = gtk_file_chooser_get_file(chooser);
    char *path = file ? g_file_get_path(file) : NULL;
    GtkFileFilter *filter = gtk_file_chooser_get_filter(chooser);
    if (!path || !filter || gtk_file_chooser_get_action(chooser) != GTK_FILE_CHOOSER_ACTION_SAVE ||
        strchr(strrchr(path, '/'), '.'))
        return path;
    g_autofree char *bare = path;
    const char *extension = g_object_get_data(G_OBJECT(filter), "extension");
    path = g_strconcat(bare, extension, NULL);
    /* Nobody has agreed to replace a file of that name. */
    for (int number = 2; g_file_test(path, G_FILE_TEST_EXISTS); number++) {
        g_free(path);
        path = g_strdup_printf("%s %d%s", bare, number, extension);
    }
    return path;
}

static void on_file_chosen(ChWindow *self, int response)
{
    g_autoptr(GtkFileChooserNative) chooser = g_steal_pointer(&self->chooser);
    g_autofree char *path =
        response == GTK_RESPONSE_ACCEPT ? dup_chosen_path(GTK_FILE_CHOOSER(chooser)) : NULL;
    if (path)
        self->chosen(self, path);
    else
        self->after_saving = NULL;
}

static void add_filter(GtkFileChooser *chooser, const char *label, const char *extensions)
{
    g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
    g_auto(GStrv) words = g_strsplit(extensions, " ", -1);
    gtk_file_filter_set_name(filter, label);
    for (char **word = words; *word; word++)
        gtk_file_filter_add_suffix(filter, *word + 1);
    if (!*words)
        gtk_file_filter_add_pattern(filter, "*");
    g_object_set_data_full(G_OBJECT(filter), "extension", g_strdup(*words ? *words : ""), g_free);
    gtk_file_chooser_add_filter(chooser, filter);
}

void ch_window_choose_file(ChWindow *self, const char *title, const char *name,
                           const char *const *filters, ChSequel *chosen)
{
    if (self->chooser)
        return;
    self->chosen = chosen;
    self->chooser = gtk_file_chooser_native_new(
        title, GTK_WINDOW(self), name ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN,
        NULL, NULL);
    GtkFileChooser *chooser = GTK_FILE_CHOOSER(self->chooser);
    for (const char *const *filter = filters; *filter; filter += 2)
        add_filter(chooser, filter[0], filter[1]);
    const char *path = ch_document_state(self->document)->path;
    g_autofree char *folder_path = path ? g_path_get_dirname(path) : g_get_current_dir();
    g_autoptr(GFile) folder = g_file_new_for_path(folder_path);
    gtk_file_chooser_set_current_folder(chooser, folder, NULL);
    if (name)
        gtk_file_chooser_set_current_name(chooser, name);
    g_signal_connect_swapped(self->chooser, "response", G_CALLBACK(on_file_chosen), self);
    gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(self->chooser), TRUE);
    gtk_native_dialog_show(GTK_NATIVE_DIALOG(self->chooser));
}

static void on_discard_answered(ChWindow *self, const char *response)
{
    if (g_str_equal(response, "save")) {
        gtk_widget_activate_action(GTK_WIDGET(self), "win.save", NULL);
        return;
    }
    ChSequel *sequel = self->after_saving;
    self->after_saving = NULL;
    if (g_str_equal(response, "discard"))
        sequel(self, self->after_saving_argument);
}

void ch_window_confirm_discard(ChWindow *self, ChSequel *sequel, const char *argument)
{
    const ChState *state = ch_document_state(self->document);
    ch_inspector_settle(self->inspector);
    if (!state->modified) {
        sequel(self, argument);
        return;
    }
    self->after_saving = sequel;
    g_free(self->after_saving_argument);
    self->after_saving_argument = g_strdup(argument);
    AdwMessageDialog *dialog =
        ADW_MESSAGE_DIALOG(adw_message_dialog_new(GTK_WINDOW(self), "Save Changes?", NULL));
    adw_message_dialog_format_body(
        dialog, "“%s” has changes that will be lost unless they are saved.", state->name);
    adw_message_dialog_add_responses(dialog, "close", "_Cancel", "discard", "_Discard", "save",
                                     "_Save", NULL);
    adw_message_dialog_set_response_appearance(dialog, "discard", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_response_appearance(dialog, "save", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "save");
    g_signal_connect_swapped(dialog, "response", G_CALLBACK(on_discard_answered), self);
    gtk_window_present(GTK_WINDOW(dialog));
}
