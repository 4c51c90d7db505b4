#include "widgets/status_bar.h"

#include "widgets/common.h"

struct _ChStatusBar {
    GtkBox parent;
    ChDocument *document;
    GtkLabel *summary, *stage;
    GtkProgressBar *progress;
    GtkWidget *activity;
};

G_DEFINE_FINAL_TYPE(ChStatusBar, ch_status_bar, GTK_TYPE_BOX)

static void follow(gpointer panel, ChChange changes)
{
    ChStatusBar *self = panel;
    const ChState *state = ch_document_state(self->document);
    if (!state->model)
        return;
    const ChItem *settings = ch_model_item(state->model, CH_SETTINGS, 0);
    ChUnits units = ch_model_settings(state->model)->units;
    double mass = ch_rigid_mass_total(&state->inspection->mass);
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "%s nodes · %s elements",
                    ch_number_grouped(state->model->mesh->node_count).text,
                    ch_number_grouped(state->model->mesh->element_count).text);
    if (mass > 0 && units == CH_UNITS_NONE)
        g_string_append_printf(text, " · mass %s", ch_number_rounded(mass, 4).text);
    else if (mass > 0)
        g_string_append_printf(text, " · %s %s", ch_number_rounded(mass, 4).text,
                               ch_units_symbol(units, CH_DIMENSION_MASS));
    g_string_append_printf(text, " · %s",
                           units == CH_UNITS_NONE
                               ? "units not stated"
                               : ch_kind_find_field(settings->kind, "units")->choices[units].label);
    gtk_label_set_text(self->summary, text->str);
}

static void follow_jobs(ChStatusBar *self, ChJobs *jobs)
{
    const char *stage = NULL;
    double fraction = 0;
    gboolean busy = ch_jobs_get_foreground(jobs, &stage, &fraction) != NULL;
    gtk_widget_set_visible(self->activity, busy);
    if (!busy)
        return;
    gtk_label_set_text(self->stage, stage);
    if (fraction < 0)
        gtk_progress_bar_pulse(self->progress);
    else
        gtk_progress_bar_set_fraction(self->progress, fraction);
}

void ch_status_bar_bind(ChStatusBar *self, ChDocument *document)
{
    self->document = document;
    g_signal_connect_object(ch_document_jobs(document), "changed", G_CALLBACK(follow_jobs), self,
                            G_CONNECT_SWAPPED);
    ch_document_follow(document, self, follow);
}

static void ch_status_bar_class_init(ChStatusBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, CH_RESOURCE("ui/status_bar.ui"));
    gtk_widget_class_bind_template_child(widget_class, ChStatusBar, summary);
    gtk_widget_class_bind_template_child(widget_class, ChStatusBar, stage);
    gtk_widget_class_bind_template_child(widget_class, ChStatusBar, progress);
    gtk_widget_class_bind_template_child(widget_class, ChStatusBar, activity);
}

static void ch_status_bar_init(ChStatusBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
