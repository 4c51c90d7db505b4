#include "widgets/chart_view.h"

#include "charts/matrix.h"

#include "widgets/common.h"

static const double REACH_PIXELS = 28;

struct _ChChartView {
    GtkBox parent;
    ChDocument *document;
    GtkWidget *area, *choices, *fit;
    ChResult *result;
    GPtrArray *probed; /* ChChart: those of the document's site */
    GtkWidget *place;
    cairo_surface_t *curves; /* as last drawn, or NULL */
    GtkDropDown *unit;
    const ChChart *chosen; /* of its charts, or NULL */
    ChChart *converted;    /* the same in the chosen unit */
    ChPlot plot;
    double pointer[2];
};

G_DEFINE_FINAL_TYPE(ChChartView, ch_chart_view, GTK_TYPE_BOX)

static ChFrame get_frame(ChChartView *self)
{
    return (ChFrame){gtk_widget_get_width(self->area), gtk_widget_get_height(self->area)};
}

ChPlot ch_chart_view_get_plot(ChChartView *self, ChFrame *frame)
{
    *frame = get_frame(self);
    return self->plot;
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    ChChartView *self = data;
    const ChState *state = ch_document_state(self->document);
    gboolean dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    int scale = gtk_widget_get_scale_factor(self->area);
    if (self->curves &&
        (dark != self->plot.dark || cairo_image_surface_get_width(self->curves) != scale * width ||
         cairo_image_surface_get_height(self->curves) != scale * height))
        g_clear_pointer(&self->curves, cairo_surface_destroy);
    self->plot.dark = dark;
    self->plot.titled = FALSE;
    self->plot.step = state->showing_results && state->span == CH_SPAN_STEP ? state->step : -1;
    self->plot.partner = state->partner;
    if (!self->plot.chart)
        return;
    if (!self->curves) {
        self->curves =
            cairo_image_surface_create(CAIRO_FORMAT_RGB24, scale * width, scale * height);
        cairo_surface_set_device_scale(self->curves, scale, scale);
        cairo_t *own = cairo_create(self->curves);
        ch_plot_paint_curves(own, get_frame(self), &self->plot);
        cairo_destroy(own);
    }
    cairo_set_source_surface(cr, self->curves, 0, 0);
    cairo_paint(cr);
    ch_plot_paint_cursors(cr, get_frame(self), &self->plot);
}

static void redraw_curves(ChChartView *self)
{
    g_clear_pointer(&self->curves, cairo_surface_destroy);
    gtk_widget_queue_draw(self->area);
}

static void show_whole(ChChartView *self, const ChChart *chart)
{
    gboolean has_speeds =
        chart && (g_str_equal(chart->units[0], "rpm") || g_str_equal(chart->units[1], "rpm"));
    guint unit = has_speeds ? gtk_drop_down_get_selected(self->unit) : 0;
    gtk_widget_set_visible(GTK_WIDGET(self->unit), has_speeds);
    g_autofree char *place = chart && chart->tab
                                 ? g_strconcat(chart->title + strlen(chart->tab) + 1,
                                               "; click the model for another", NULL)
                                 : NULL;
    gtk_label_set_text(GTK_LABEL(self->place), place ? place : "");
    g_clear_pointer(&self->converted, ch_chart_free);
    self->chosen = chart;
    self->converted = chart ? ch_chart_dup_in(chart, unit ? CH_RATE_UNITS[unit - 1] : NULL) : NULL;
    self->plot = chart ? ch_plot_of(self->converted) : (ChPlot){0};
    gtk_widget_set_sensitive(self->fit, FALSE);
    redraw_curves(self);
}

static void on_fit(ChChartView *self)
{
    show_whole(self, self->chosen);
}

static void on_chosen(GtkToggleButton *button, ChChartView *self)
{
    if (gtk_toggle_button_get_active(button))
        show_whole(self, g_object_get_data(G_OBJECT(button), "chart"));
}

static void follow(gpointer panel, ChChange changes)
{
    ChChartView *self = panel;
    const ChState *state = ch_document_state(self->document);
    const ChResult *result = ch_state_result(state);
    gtk_widget_queue_draw(self->area);
    if (result == self->result && !(changes & CH_CHANGE_SITE))
        return;
    g_autoptr(ChResult) old = self->result;
    g_autoptr(GPtrArray) old_charts = self->probed;
    gboolean clicked = changes == CH_CHANGE_SITE && self->chosen && !self->chosen->tab;
    const char *key = self->plot.chart ? self->plot.chart->key : NULL;
    self->result = result ? ch_result_ref(result) : NULL;
    self->probed = result ? ch_probe_dup_charts(ch_state_quantity(state), result,
                                                state->results->model, state->site)
                          : NULL;
    ch_widget_remove_children(self->choices);
    show_whole(self, NULL);
    for (guint i = 0; result && i < result->charts->len + self->probed->len; i++) {
        ChChart *chart = i < result->charts->len ? result->charts->pdata[i]
                                                 : self->probed->pdata[i - result->charts->len];
        GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label",
                                         chart->tab ? chart->tab : chart->title, "has-frame", FALSE,
                                         "group", gtk_widget_get_first_child(self->choices), NULL);
        g_object_set_data(G_OBJECT(button), "chart", chart);
        g_signal_connect(button, "toggled", G_CALLBACK(on_chosen), self);
        gtk_box_append(GTK_BOX(self->choices), button);
        if (i == 0 || (clicked ? i == result->charts->len : chart->key == key))
            gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button), TRUE);
    }
}

static void on_motion(ChChartView *self, double x, double y)
{
    const ChChartPoint *point =
        self->plot.chart ? ch_plot_find_point(&self->plot, get_frame(self), x, y, REACH_PIXELS)
                         : NULL;
    self->pointer[0] = x;
    self->pointer[1] = y;
    const ChChartCell *cell =
        self->plot.chart ? ch_matrix_find_cell(&self->plot, get_frame(self), x, y) : NULL;
    if (point != self->plot.hovered || cell != self->plot.hovered_cell)
        gtk_widget_queue_draw(self->area);
    self->plot.hovered_cell = cell;
    self->plot.hovered = point;
}

static void on_leave(ChChartView *self)
{
    on_motion(self, -1e6, -1e6);
}

static void on_drag(ChChartView *self, double unused_x, double unused_y, GtkGesture *gesture)
{
    const ChState *state = ch_document_state(self->document);
    double x = 0;
    double y = 0;
    gtk_gesture_get_point(gesture, NULL, &x, &y);
    on_motion(self, x, y);
    const ChChartCell *cell = self->plot.hovered_cell;
    if (cell && (cell->steps[0] != state->step || cell->steps[1] != state->partner ||
                 !state->showing_results))
        ch_document_show_cell(self->document, cell);
    if (self->plot.hovered && (self->plot.hovered->step != state->step || !state->showing_results ||
                               state->span != CH_SPAN_STEP))
        ch_document_show_step(self->document, state->result, self->plot.hovered->step);
}

static gboolean on_scroll(ChChartView *self, double dx, double dy)
{
    if (!self->plot.chart || self->plot.chart->cells->len > 0)
        return FALSE;
    ch_plot_zoom(&self->plot, get_frame(self), self->pointer[0], self->pointer[1], pow(1.25, -dy));
    gtk_widget_set_sensitive(self->fit, TRUE);
    redraw_curves(self);
    return TRUE;
}

void ch_chart_view_bind(ChChartView *self, ChDocument *document)
{
    self->document = document;
    ch_document_follow(document, self, follow);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&CH_CHART_VIEW(object)->result, ch_result_unref);
    g_clear_pointer(&CH_CHART_VIEW(object)->converted, ch_chart_free);
    g_clear_pointer(&CH_CHART_VIEW(object)->probed, g_ptr_array_unref);
    g_clear_pointer(&CH_CHART_VIEW(object)->curves, cairo_surface_destroy);
    G_OBJECT_CLASS(ch_chart_view_parent_class)->finalize(object);
}

static void ch_chart_view_class_init(ChChartViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static GtkWidget *new_tools(ChChartView *self)
{
    g_autoptr(GMenu) menu = g_menu_new();
    ch_menu_append(menu, "Picture of the Chart…", "win.export", "chart");
    g_menu_append(menu, "CSV Table…", "win.export-csv");
    ch_menu_append(menu, "Copy the Chart", "win.copy-picture", "chart");
    GtkWidget *tools =
        g_object_new(GTK_TYPE_BOX, "css-classes", (const char *[]){"strip", NULL}, NULL);
    self->choices = g_object_new(GTK_TYPE_BOX, "spacing", 4, NULL);
    self->place = ch_label_new(NULL, "dim-label");
    g_object_set(self->place, "hexpand", TRUE, "margin-start", 8, NULL);
    self->fit = g_object_new(GTK_TYPE_BUTTON, "label", "Fit", "has-frame", FALSE, "tooltip-text",
                             "Show the whole chart; scroll on it to zoom", NULL);
    g_signal_connect_swapped(self->fit, "clicked", G_CALLBACK(on_fit), self);
    gtk_box_append(GTK_BOX(tools), self->choices);
    gtk_box_append(GTK_BOX(tools), self->place);
    self->unit = GTK_DROP_DOWN(
        gtk_drop_down_new_from_strings((const char *[]){"rpm and Hz", "rpm", "Hz", "rad/s", NULL}));
    ch_widget_describe(GTK_WIDGET(self->unit), "The unit of speeds and frequencies");
    g_signal_connect_swapped(self->unit, "notify::selected", G_CALLBACK(on_fit), self);
    gtk_box_append(GTK_BOX(tools), GTK_WIDGET(self->unit));
    gtk_box_append(GTK_BOX(tools), self->fit);
    gtk_box_append(GTK_BOX(tools),
                   g_object_new(GTK_TYPE_MENU_BUTTON, "label", "Export", "has-frame", FALSE,
                                "menu-model", menu, "tooltip-text", "Save the chart", NULL));
    return tools;
}

static void ch_chart_view_init(ChChartView *self)
{
    self->area = g_object_new(GTK_TYPE_DRAWING_AREA, "vexpand", TRUE, "name", "Curves",
                              "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
    gtk_orientable_set_orientation(GTK_ORIENTABLE(self), GTK_ORIENTATION_VERTICAL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->area), draw, self, NULL);
    gtk_box_append(GTK_BOX(self), new_tools(self));
    gtk_box_append(GTK_BOX(self), self->area);
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *drag = GTK_EVENT_CONTROLLER(gtk_gesture_drag_new());
    GtkEventController *scroll =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag), self);
    g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
    gtk_widget_add_controller(self->area, motion);
    gtk_widget_add_controller(self->area, drag);
    gtk_widget_add_controller(self->area, scroll);
}
