#include "widgets/inspector.h"

#include "analysis/heat/coupling.h"
#include "model/part.h"
#include "widgets/common.h"
#include "widgets/form.h"
#include "widgets/function_view.h"
#include "widgets/profile_view.h"

struct _ChInspector {
    AdwBin parent;
    ChDocument *document;
    ChItem *item; /* that is shown */
    GtkLabel *kind, *help, *facts, *complaint;
    GtkWidget *name, *remove, *remesh, *retake, *reread;
    ChProfileView *profile;
    ChFunctionView *function;
    ChForm *form;
};

G_DEFINE_FINAL_TYPE(ChInspector, ch_inspector, ADW_TYPE_BIN)

/* Beside a result, the analysis that made it. */
static const ChItem *find_item(const ChState *state)
{
    const ChResult *result =
        state->showing_results && state->category != CH_VIEWS ? ch_state_result(state) : NULL;
    const ChItem *analysis = result ? ch_model_find(state->model, CH_ANALYSES, result->name) : NULL;
    return analysis ? analysis : ch_state_item(state);
}

static char *dup_facts(const ChState *state, const ChItem *item)
{
    ChUnits units = ch_model_settings(state->model)->units;
    const ChInspection *inspection = state->inspection;
    if (item->kind->category == CH_SETTINGS && ch_rigid_mass_total(&inspection->mass) > 0) {
        g_autofree char *centre = ch_dup_point_text(ch_rigid_mass_centre(&inspection->mass),
                                                    inspection->surface->geometry->radius,
                                                    ch_units_symbol(units, CH_DIMENSION_LENGTH));
        return g_strdup_printf("Mass %s %s\nCentre of gravity %s",
                               ch_number_rounded(ch_rigid_mass_total(&inspection->mass), 5).text,
                               ch_units_symbol(units, CH_DIMENSION_MASS), centre);
    }
    int inspected = ch_model_index_of(ch_inspection_model(inspection), item);
    if (item->kind->category == CH_LOADS && inspected >= 0 &&
        ch_vec3_length(inspection->resultants[inspected].force) +
                ch_vec3_length(inspection->resultants[inspected].moment) >
            0) {
        g_autofree char *force = ch_dup_point_text(inspection->resultants[inspected].force, 0,
                                                   ch_units_symbol(units, CH_DIMENSION_FORCE));
        g_autofree char *moment = ch_dup_point_text(inspection->resultants[inspected].moment, 0,
                                                    ch_units_symbol(units, CH_DIMENSION_MOMENT));
        return g_strdup_printf("Total force %s\nMoment about the origin %s", force, moment);
    }
    if (item->kind->category == CH_SETTINGS ||
        (item->kind->category > CH_SECTIONS && !ch_item_get_text(item, "set")))
        return g_strdup("");
    g_autoptr(ChMembers) members = ch_item_dup_members(state->model, item);
    if (members->elements->len == 0)
        return g_strdup_printf("Covers %s node%s", ch_number_grouped((int)members->nodes->len).text,
                               members->nodes->len == 1 ? "" : "s");
    return g_strdup_printf("Covers %s nodes and %s element%s",
                           ch_number_grouped((int)members->nodes->len).text,
                           ch_number_grouped((int)members->elements->len).text,
                           members->elements->len == 1 ? "" : "s");
}

static void follow(gpointer panel, ChChange changes)
{
    ChInspector *self = panel;
    const ChState *state = ch_document_state(self->document);
    const ChItem *item = find_item(state);
    if (!item || (item == self->item && !(changes & (CH_CHANGE_MODEL | CH_CHANGE_INSPECTION))))
        return;
    if (item != self->item) {
        g_clear_pointer(&self->item, ch_item_unref);
        self->item = ch_item_ref(item);
        gtk_editable_set_text(GTK_EDITABLE(self->name), item->name);
        gtk_widget_set_visible(GTK_WIDGET(self->complaint), FALSE);
        ch_widget_set_style(self->name, "error", FALSE);
    }
    gboolean is_settings = item->kind->category == CH_SETTINGS;
    g_autofree char *category = ch_dup_sentence(ch_category_info(item->kind->category)->singular);
    g_autofree char *kind = is_settings || item->kind->category == CH_VIEWS
                                ? g_strdup(item->kind->label)
                                : g_strdup_printf("%s · %s", category, item->kind->label);
    g_autofree char *facts = dup_facts(state, item);
    gtk_label_set_text(self->kind, kind);
    gtk_label_set_text(self->help, item->kind->help);
    gtk_label_set_text(self->facts, facts);
    gtk_widget_set_visible(self->name, !is_settings);
    gtk_widget_set_visible(self->remove, !is_settings);
    gtk_widget_set_visible(self->remesh, item->kind->category == CH_PARTS &&
                                             ((const ChPartKind *)item->kind)->dup_script);
    gtk_widget_set_visible(self->retake, item->kind->category == CH_VIEWS);
    gtk_widget_set_visible(self->reread, item->kind->category == CH_TESTS ||
                                             item->kind == &CH_MAPPED_TEMPERATURE.kind);
    ch_profile_view_show(self->profile, state->model, item);
    ch_function_view_show(self->function, item);
    ch_form_show(self->form, item);
}

static void on_rename(ChInspector *self)
{
    g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->name))));
    g_autoptr(GError) error = NULL;
    if (self->item && gtk_widget_get_mapped(self->name) && !g_str_equal(name, self->item->name))
        ch_document_edit(
            self->document,
            &(ChEdit){CH_EDIT_RENAME, self->item->kind->category, self->item->name, name}, 1, FALSE,
            &error);
    gtk_label_set_text(self->complaint, error ? error->message : "");
    gtk_widget_set_visible(GTK_WIDGET(self->complaint), error != NULL);
    ch_widget_set_style(self->name, "error", error != NULL);
}

static void on_remove(ChInspector *self)
{
    ch_document_select(self->document, self->item->kind->category, self->item->name);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.remove", NULL);
}

gboolean ch_inspector_settle(ChInspector *self)
{
    gboolean good = ch_form_settle(self->form);
    on_rename(self);
    return good;
}

void ch_inspector_bind(ChInspector *self, ChDocument *document)
{
    self->document = document;
    ch_form_bind(self->form, document);
    ch_document_follow(document, self, follow);
}

static void dispose(GObject *object)
{
    g_clear_pointer(&CH_INSPECTOR(object)->item, ch_item_unref);
    G_OBJECT_CLASS(ch_inspector_parent_class)->dispose(object);
}

static void ch_inspector_class_init(ChInspectorClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_type_ensure(CH_TYPE_FORM);
    g_type_ensure(CH_TYPE_FUNCTION_VIEW);
    g_type_ensure(CH_TYPE_PROFILE_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, CH_RESOURCE("ui/inspector.ui"));
    gtk_widget_class_bind_template_child(widget_class, ChInspector, kind);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, help);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, facts);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, complaint);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, name);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, remove);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, form);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, remesh);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, retake);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, reread);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, profile);
    gtk_widget_class_bind_template_child(widget_class, ChInspector, function);
    gtk_widget_class_bind_template_callback(widget_class, on_rename);
    gtk_widget_class_bind_template_callback(widget_class, on_remove);
}

static void ch_inspector_init(ChInspector *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
