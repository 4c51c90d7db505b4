#include "widgets/export_dialog.h"

#include "base/number.h"
#include "render/ink.h"
#include "widgets/common.h"
#include "widgets/easel.h"
#include "widgets/form.h"

static const ChFrame PREVIEW = {1240, 900};

struct _ChExportDialog {
    AdwWindow parent;
    ChDocument *document;
    ChExport *export;
    void (*chosen)(GtkWindow *parent, ChExport *export, gboolean to_clipboard);
    gboolean outdated; /* the preview that is being drawn is of an earlier order */
    ChForm *form;
    GtkPicture *preview;
    GtkLabel *summary;
    GtkWidget *copy, *save;
};

G_DEFINE_FINAL_TYPE(ChExportDialog, ch_export_dialog, ADW_TYPE_WINDOW)

static void update(ChExportDialog *self);

static gpointer draw_in_thread(gpointer export, const ChProgress *progress, GError **error)
{
    return ch_texture_of_image(ch_export_dup_image(export, PREVIEW));
}

static void drawn(gpointer owner, gpointer input, gpointer picture, const GError *error)
{
    ChExportDialog *self = owner;
    gtk_picture_set_paintable(self->preview, picture);
    if (self->outdated)
        update(self);
}

static const ChJobKind PREVIEWING = {NULL, draw_in_thread, (GDestroyNotify)ch_export_free,
                                     g_object_unref, drawn};

static char *dup_summary(const ChExport *export)
{
    const ChOrder *order = export->order->data;
    ChPaper paper = ch_export_paper(export);
    double mm = paper.points * 25.4 / 72;
    g_autofree char *pixels = g_strdup_printf(
        "%.0f × %.0f pixels", paper.frame.width * paper.pixels, paper.frame.height * paper.pixels);
    if (order->content == CH_CONTENT_ANIMATION || order->content == CH_CONTENT_REPORT)
        return g_strdup(order->content == CH_CONTENT_REPORT ? "A4; this is the first page"
                                                            : pixels);
    return g_strdup_printf(
        "%.0f × %.0f mm, with text of %s pt%s%s", paper.frame.width * mm, paper.frame.height * mm,
        ch_number_rounded(paper.points * CH_FONT, 2).text,
        order->format == CH_FIGURE_PNG ? " · " : "", order->format == CH_FIGURE_PNG ? pixels : "");
}

static void update(ChExportDialog *self)
{
    ChJobs *jobs = ch_document_jobs(self->document);
    ChContent content = ((const ChOrder *)self->export->order->data)->content;
    g_autoptr(GError) error = NULL;
    gboolean possible = ch_export_check(self->export, &error);
    g_autofree char *summary =
        possible ? dup_summary(self->export) : ch_dup_sentence(error->message);
    gtk_label_set_text(self->summary, summary);
    gtk_widget_set_sensitive(self->save, possible);
    gtk_widget_set_sensitive(self->copy, possible && content != CH_CONTENT_ANIMATION &&
                                             content != CH_CONTENT_REPORT);
    if (!possible) {
        ch_jobs_cancel(jobs, &PREVIEWING);
        gtk_picture_set_paintable(self->preview, NULL);
    }
    self->outdated = ch_jobs_running(jobs, &PREVIEWING);
    if (possible && !self->outdated)
        ch_jobs_start(jobs, &PREVIEWING, self, ch_export_copy(self->export));
}

static const ChItem *get_order(gpointer data)
{
    ChExportDialog *self = data;
    return self->export ? self->export->order : NULL;
}

static gboolean set_order(gpointer data, const json_t *values, GError **error)
{
    ChExportDialog *self = data;
    ChItem *order = ch_item_dup_changed(self->export->order, values, error);
    if (!order)
        return FALSE;
    ch_item_unref(self->export->order);
    self->export->order = order;
    update(self);
    return TRUE;
}

static void on_chosen(ChExportDialog *self, GtkWidget *button)
{
    if (!ch_form_settle(self->form))
        return;
    GtkWindow *parent = gtk_window_get_transient_for(GTK_WINDOW(self));
    ChExport *export = g_steal_pointer(&self->export);
    gboolean to_clipboard = button == self->copy;
    g_autoptr(ChExportDialog) kept = g_object_ref(self);
    gtk_window_destroy(GTK_WINDOW(self));
    kept->chosen(parent, export, to_clipboard);
}

void ch_export_dialog_show(GtkWindow *parent, ChDocument *document, ChExport *export,
                           void (*chosen)(GtkWindow *parent, ChExport *export,
                                          gboolean to_clipboard))
{
    ChExportDialog *self = g_object_new(CH_TYPE_EXPORT_DIALOG, "transient-for", parent, NULL);
    self->document = g_object_ref(document);
    self->export = export;
    self->chosen = chosen;
    ch_form_bind_to(self->form, document, (ChFormTarget){get_order, set_order, self});
    ch_form_show(self->form, export->order);
    update(self);
    gtk_window_set_focus(GTK_WINDOW(self), self->save);
    gtk_window_present(GTK_WINDOW(self));
}

static void dispose(GObject *object)
{
    ChExportDialog *self = CH_EXPORT_DIALOG(object);
    g_clear_pointer(&self->export, ch_export_free);
    ch_jobs_cancel(ch_document_jobs(self->document), &PREVIEWING);
    G_OBJECT_CLASS(ch_export_dialog_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_object_unref(CH_EXPORT_DIALOG(object)->document);
    G_OBJECT_CLASS(ch_export_dialog_parent_class)->finalize(object);
}

static void ch_export_dialog_class_init(ChExportDialogClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_type_ensure(CH_TYPE_FORM);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
    gtk_widget_class_set_template_from_resource(widget_class, CH_RESOURCE("ui/export_dialog.ui"));
    gtk_widget_class_bind_template_child(widget_class, ChExportDialog, form);
    gtk_widget_class_bind_template_child(widget_class, ChExportDialog, preview);
    gtk_widget_class_bind_template_child(widget_class, ChExportDialog, summary);
    gtk_widget_class_bind_template_child(widget_class, ChExportDialog, copy);
    gtk_widget_class_bind_template_child(widget_class, ChExportDialog, save);
    gtk_widget_class_bind_template_callback(widget_class, on_chosen);
}

static void ch_export_dialog_init(ChExportDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
