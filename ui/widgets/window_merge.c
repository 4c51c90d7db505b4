/* Asks how near nodes must be to merge, and shows how many would before any does. */
#include "model/expression.h"
#include "model/part.h"
#include "widgets/common.h"
#include "widgets/window_private.h"

static gboolean read_tolerance(AdwMessageDialog *dialog, double *tolerance, GError **error)
{
    ChWindow *self = g_object_get_data(G_OBJECT(dialog), "window");
    return ch_expression_evaluate(
               gtk_editable_get_text(GTK_EDITABLE(adw_message_dialog_get_extra_child(dialog))),
               CH_DIMENSION_LENGTH,
               ch_model_settings(ch_document_state(self->document)->model)->units, tolerance,
               error) &&
           *tolerance > 0;
}

static void count(AdwMessageDialog *dialog)
{
    const ChMesh *unmerged = g_object_get_data(G_OBJECT(dialog), "mesh");
    g_autoptr(GError) error = NULL;
    double tolerance = 0;
    gboolean valid = read_tolerance(dialog, &tolerance, &error);
    adw_message_dialog_set_response_enabled(dialog, "merge", valid);
    if (!valid) {
        adw_message_dialog_set_body(dialog,
                                    error ? error->message : "The distance must be greater than 0");
        return;
    }
    g_autoptr(ChMesh) merged = ch_mesh_merge(unmerged, tolerance, TRUE);
    adw_message_dialog_format_body(
        dialog, "%s of %s nodes will merge into others within this distance%s.",
        ch_number_grouped(unmerged->node_count - merged->node_count).text,
        ch_number_grouped(unmerged->node_count).text,
        (const char *)g_object_get_data(G_OBJECT(dialog), "unit"));
}

static void on_answered(AdwMessageDialog *dialog, const char *response, ChWindow *self)
{
    double tolerance = 0;
    if (!g_str_equal(response, "merge") || !read_tolerance(dialog, &tolerance, NULL))
        return;
    g_autoptr(ChEdits) edits = ch_edits_new();
    ch_edits_add(edits, CH_EDIT_SET, CH_SETTINGS, CH_SETTINGS_NAME, NULL,
                 json_pack("{sf}", "merge_tolerance", tolerance));
    ch_widget_apply_edits(GTK_WIDGET(self), self->document, edits);
}

void ch_window_ask_merge(ChWindow *self)
{
    const ChState *state = ch_document_state(self->document);
    const ChSettings *settings = ch_model_settings(state->model);
    const char *unit = ch_units_symbol(settings->units, CH_DIMENSION_LENGTH);
    double tolerance = isnan(settings->merge_tolerance)
                           ? ch_number_round(1e-5 * state->inspection->surface->geometry->radius, 1)
                           : settings->merge_tolerance;
    AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(
        adw_message_dialog_new(GTK_WINDOW(self), "Merge Coincident Nodes", NULL));
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "text", ch_number_exact(tolerance).text,
                                    "activates-default", TRUE, NULL);
    ch_widget_describe(entry, "Distance");
    adw_message_dialog_set_extra_child(dialog, entry);
    adw_message_dialog_add_responses(dialog, "close", "_Cancel", "merge", "_Merge", NULL);
    adw_message_dialog_set_response_appearance(dialog, "merge", ADW_RESPONSE_SUGGESTED);
    adw_message_dialog_set_default_response(dialog, "merge");
    g_object_set_data(G_OBJECT(dialog), "window", self);
    g_object_set_data_full(G_OBJECT(dialog), "mesh", ch_model_dup_unmerged(state->model),
                           (GDestroyNotify)ch_mesh_unref);
    g_object_set_data_full(G_OBJECT(dialog), "unit",
                           *unit ? g_strconcat(", in ", unit, NULL) : g_strdup(""), g_free);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(count), dialog);
    g_signal_connect(dialog, "response", G_CALLBACK(on_answered), self);
    count(dialog);
    gtk_window_present(GTK_WINDOW(dialog));
}
