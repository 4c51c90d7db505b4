#include "widgets/function_view.h"

#include "charts/plot.h"
#include "results/function_chart.h"

struct _ChFunctionView {
    GtkBox parent;
    GtkWidget *drawing, *read;
    ChChart *chart;
};

G_DEFINE_FINAL_TYPE(ChFunctionView, ch_function_view, GTK_TYPE_BOX)

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    ChPlot plot = ch_plot_of(CH_FUNCTION_VIEW(data)->chart);
    plot.dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    plot.titled = FALSE;
    plot.compact = TRUE;
    ch_plot_paint(cr, (ChFrame){width, height}, &plot);
}

void ch_function_view_show(ChFunctionView *self, const ChItem *item)
{
    gtk_widget_set_visible(GTK_WIDGET(self), item->kind->category == CH_FUNCTIONS);
    if (item->kind->category != CH_FUNCTIONS)
        return;
    g_clear_pointer(&self->chart, ch_chart_free);
    self->chart = ch_function_dup_chart(item);
    gtk_widget_set_visible(self->read, ch_kind_find_field(item->kind, "rows") != NULL);
    gtk_widget_queue_draw(self->drawing);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&CH_FUNCTION_VIEW(object)->chart, ch_chart_free);
    G_OBJECT_CLASS(ch_function_view_parent_class)->finalize(object);
}

static void ch_function_view_class_init(ChFunctionViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void ch_function_view_init(ChFunctionView *self)
{
    self->drawing = g_object_new(GTK_TYPE_DRAWING_AREA, "content-height", 150, "tooltip-text",
                                 "The function", "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
    self->read =
        g_object_new(GTK_TYPE_BUTTON, "label", "Read from File…", "action-name", "win.read-rows",
                     "tooltip-text", "Take the rows from a CSV, text or PEER AT2 file", NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->drawing), draw, self, NULL);
    g_object_set(self, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 8, "visible", FALSE,
                 NULL);
    gtk_box_append(GTK_BOX(self), self->drawing);
    gtk_box_append(GTK_BOX(self), self->read);
}
