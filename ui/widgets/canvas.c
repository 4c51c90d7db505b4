#include "widgets/canvas.h"

#include "scene/pick.h"
#include "scene/portrayal.h"
#include "widgets/screen.h"

static const double SECONDS_PER_CYCLE = 1.6;
static const double RADIANS_PER_PIXEL = 0.008;
static const double ZOOM_PER_NOTCH = 1.2;
/* The span stays within this factor of the model's size, where floats still resolve it. */
static const double MOST_ZOOM = 1e4;

struct _ChCanvas {
    AdwBin parent;
    ChScene *scene;
    ChScreen *screen;
    ChCanvas *leader, *follower; /* or NULL */
    gboolean fitted, dragging, hurried;
    guint tick;
    gint64 last_frame;
    double pointer_x, pointer_y, drag_x, drag_y;
    ChVec3 pivot;
    double lead; /* of the follower's phase */
    const ChTool *tool;
    gpointer tool_data;
    gboolean boxing;
    double box[4]; /* where a drag began, and where it is */
    guint hover_source;
};

G_DEFINE_FINAL_TYPE(ChCanvas, ch_canvas, ADW_TYPE_BIN)

ChScene *ch_canvas_scene(ChCanvas *self)
{
    return self->scene;
}

ChFrame ch_canvas_frame(ChCanvas *self)
{
    return (ChFrame){MAX(gtk_widget_get_width(GTK_WIDGET(self)), 1),
                     MAX(gtk_widget_get_height(GTK_WIDGET(self)), 1)};
}

void ch_canvas_redraw(ChCanvas *self)
{
    if (self->leader) {
        self->leader->scene->camera = self->scene->camera;
        self->leader->fitted = FALSE;
    }
    ChCanvas *first = self->leader ? self->leader : self;
    ChCanvas *second = first->follower;
    gboolean moving =
        first->tick || first->dragging || first->hurried || (second && second->dragging);
    ch_screen_redraw(first->screen, moving);
    if (!second)
        return;
    second->scene->camera = first->scene->camera;
    second->scene->phase = first->scene->phase + first->lead;
    second->scene->dark = first->scene->dark;
    if (second->scene->amplitude != first->scene->amplitude)
        ch_scene_set_amplitude(second->scene, first->scene->amplitude);
    ch_screen_redraw(second->screen, moving);
}

void ch_canvas_link(ChCanvas *self, ChCanvas *other, double lead)
{
    self->lead = lead;
    if (self->follower)
        self->follower->leader = NULL;
    self->follower = other;
    if (other)
        other->leader = self;
    ch_canvas_redraw(self);
}

guint ch_canvas_count_frames(ChCanvas *self)
{
    return ch_screen_count_frames(self->screen);
}

void ch_canvas_fit(ChCanvas *self)
{
    self->fitted = TRUE;
    ch_scene_fit(self->scene, ch_canvas_frame(self));
    ch_canvas_redraw(self);
}

gboolean ch_canvas_is_fitted(ChCanvas *self)
{
    return self->fitted;
}

void ch_canvas_hold_still(ChCanvas *self)
{
    self->fitted = FALSE;
}

void ch_canvas_set_tool(ChCanvas *self, const ChTool *tool, gpointer data)
{
    self->tool = tool;
    self->tool_data = data;
    ch_scene_set_layer(self->scene, CH_LAYER_HOVER, NULL);
    gtk_widget_set_cursor_from_name(GTK_WIDGET(self), tool && !tool->box ? "crosshair" : NULL);
    ch_canvas_redraw(self);
}

gboolean ch_canvas_has_tool(ChCanvas *self, gpointer data)
{
    return self->tool && self->tool_data == data;
}

ChSight ch_canvas_sight(ChCanvas *self)
{
    return (ChSight){self->scene->surface, &self->scene->camera, ch_canvas_frame(self)};
}

static gboolean hover_now(gpointer data)
{
    ChCanvas *self = data;
    self->hover_source = 0;
    if (self->tool && !self->dragging)
        self->tool->hover(self->tool_data, self->pointer_x, self->pointer_y);
    return G_SOURCE_REMOVE;
}

/* A little later, so that a moving pointer does not pick at every event. */
static void hover_soon(ChCanvas *self)
{
    if (!self->hover_source)
        self->hover_source = g_timeout_add(25, hover_now, self);
}

static gboolean advance(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    ChCanvas *self = CH_CANVAS(widget);
    gint64 now = gdk_frame_clock_get_frame_time(clock);
    if (self->last_frame)
        self->scene->phase = fmod(self->scene->phase + 2 * G_PI * (double)(now - self->last_frame) /
                                                           1e6 / SECONDS_PER_CYCLE,
                                  2 * G_PI);
    self->last_frame = now;
    ch_canvas_redraw(self);
    return G_SOURCE_CONTINUE;
}

gboolean ch_canvas_is_playing(ChCanvas *self)
{
    return self->tick != 0;
}

void ch_canvas_set_playing(ChCanvas *self, gboolean playing)
{
    if (playing == (self->tick != 0))
        return;
    if (self->tick)
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
    self->tick = playing ? gtk_widget_add_tick_callback(GTK_WIDGET(self), advance, NULL, NULL) : 0;
    self->last_frame = 0;
    ch_canvas_redraw(self);
}

void ch_canvas_set_hurried(ChCanvas *self, gboolean hurried)
{
    if (self->hurried == hurried)
        return;
    self->hurried = hurried;
    ch_canvas_redraw(self);
}

static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    ChCanvas *self = CH_CANVAS(widget);
    GTK_WIDGET_CLASS(ch_canvas_parent_class)->snapshot(widget, snapshot);
    if (!self->boxing)
        return;
    ChColour colour = ch_colour_from_hex(CH_SELECTION_COLOUR, 1);
    GdkRGBA ink = {colour.red, colour.green, colour.blue, 1};
    GskRoundedRect box;
    gsk_rounded_rect_init_from_rect(&box,
                                    &GRAPHENE_RECT_INIT((float)self->box[0], (float)self->box[1],
                                                        (float)(self->box[2] - self->box[0]),
                                                        (float)(self->box[3] - self->box[1])),
                                    0);
    gtk_snapshot_append_color(snapshot, &(GdkRGBA){ink.red, ink.green, ink.blue, 0.15F},
                              &box.bounds);
    gtk_snapshot_append_border(snapshot, &box, (float[]){1, 1, 1, 1},
                               (GdkRGBA[]){ink, ink, ink, ink});
}

static void on_resized(ChCanvas *self)
{
    if (self->fitted)
        ch_scene_fit(self->scene, ch_canvas_frame(self));
    if (self->follower)
        ch_canvas_redraw(self);
}

static void on_drag_begin(ChCanvas *self, double x, double y)
{
    const ChScene *scene = self->scene;
    float weights[2];
    float unused[2];
    ch_scene_weights(scene, weights, unused);
    ChHit hit = scene->surface ? ch_pick_moved(scene->surface, scene->pose, weights, &scene->camera,
                                               ch_canvas_frame(self), x, y)
                               : (ChHit){-1};
    self->pivot = hit.patch >= 0 ? hit.point : scene->camera.target;
    self->drag_x = self->drag_y = 0;
    self->box[0] = x;
    self->box[1] = y;
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void on_drag_update(ChCanvas *self, double x, double y, GtkGestureDrag *gesture)
{
    static const double CLICK_SLACK = 4;
    if (!self->dragging && hypot(x, y) < CLICK_SLACK)
        return;
    GdkModifierType modifiers =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
    gboolean primary =
        gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture)) == GDK_BUTTON_PRIMARY;
    self->boxing |=
        !self->dragging && primary && modifiers & GDK_CONTROL_MASK && self->tool && self->tool->box;
    self->dragging = TRUE;
    if (self->boxing) {
        self->box[2] = self->box[0] + x;
        self->box[3] = self->box[1] + y;
        gtk_widget_queue_draw(GTK_WIDGET(self));
        return;
    }
    if (primary && !(modifiers & GDK_SHIFT_MASK))
        ch_camera_orbit(&self->scene->camera, self->pivot, (self->drag_x - x) * RADIANS_PER_PIXEL,
                        (y - self->drag_y) * RADIANS_PER_PIXEL);
    else
        ch_camera_pan(&self->scene->camera, ch_canvas_frame(self), x - self->drag_x,
                      y - self->drag_y);
    self->drag_x = x;
    self->drag_y = y;
    self->fitted = FALSE;
    ch_canvas_redraw(self);
}

static void on_drag_end(ChCanvas *self, double x, double y, GtkGestureDrag *gesture)
{
    GdkModifierType modifiers =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
    guint button = gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture));
    if (self->tool && self->boxing)
        self->tool->box(self->tool_data, self->box, modifiers & GDK_SHIFT_MASK);
    else if (self->tool && !self->dragging && button == GDK_BUTTON_PRIMARY)
        self->tool->click(self->tool_data, self->box[0], self->box[1],
                          (modifiers & (GDK_SHIFT_MASK | GDK_CONTROL_MASK)) != 0);
    else if (self->tool && !self->dragging)
        self->tool->escape(self->tool_data);
    gboolean dragged = self->dragging;
    self->dragging = self->boxing = FALSE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
    if (dragged)
        hover_soon(self);
    ch_canvas_redraw(self->leader ? self->leader : self);
}

static void on_motion(ChCanvas *self, double x, double y)
{
    self->pointer_x = x;
    self->pointer_y = y;
    hover_soon(self);
}

static void on_leave(ChCanvas *self)
{
    on_motion(self, -1, -1);
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    ChCanvas *self = CH_CANVAS(widget);
    if (self->tool)
        self->tool->escape(self->tool_data);
    return self->tool != NULL;
}

static gboolean on_scroll(ChCanvas *self, double dx, double dy,
                          GtkEventControllerScroll *controller)
{
    static const double PIXELS_PER_NOTCH = 25;
    ChCamera *camera = &self->scene->camera;
    double notches = gtk_event_controller_scroll_get_unit(controller) == GDK_SCROLL_UNIT_WHEEL
                         ? dy
                         : dy / PIXELS_PER_NOTCH;
    double radius = self->scene->surface ? self->scene->surface->geometry->radius : 1;
    double span =
        CLAMP(camera->span * pow(ZOOM_PER_NOTCH, notches), radius / MOST_ZOOM, radius * MOST_ZOOM);
    ch_camera_zoom(camera, ch_canvas_frame(self), self->pointer_x, self->pointer_y,
                   camera->span / span);
    hover_soon(self);
    self->fitted = FALSE;
    ch_canvas_redraw(self);
    return TRUE;
}

static void follow_theme(ChCanvas *self)
{
    self->scene->dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    ch_canvas_redraw(self->leader ? self->leader : self);
}

static void add_controllers(ChCanvas *self)
{
    GtkGesture *drag = gtk_gesture_drag_new();
    GtkEventController *motion = gtk_event_controller_motion_new();
    GtkEventController *scroll =
        gtk_event_controller_scroll_new(GTK_EVENT_CONTROLLER_SCROLL_VERTICAL);
    gtk_gesture_single_set_button(GTK_GESTURE_SINGLE(drag), 0);
    g_signal_connect_swapped(drag, "drag-begin", G_CALLBACK(on_drag_begin), self);
    g_signal_connect_swapped(drag, "drag-update", G_CALLBACK(on_drag_update), self);
    g_signal_connect_swapped(drag, "drag-end", G_CALLBACK(on_drag_end), self);
    g_signal_connect_swapped(motion, "enter", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
    g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
    g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    gtk_widget_add_controller(GTK_WIDGET(self), scroll);
}

static void dispose(GObject *object)
{
    ChCanvas *self = CH_CANVAS(object);
    self->tool = NULL;
    if (self->leader)
        self->leader->follower = NULL;
    if (self->follower)
        self->follower->leader = NULL;
    self->leader = self->follower = NULL;
    G_OBJECT_CLASS(ch_canvas_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_clear_handle_id(&CH_CANVAS(object)->hover_source, g_source_remove);
    ch_scene_free(CH_CANVAS(object)->scene);
    G_OBJECT_CLASS(ch_canvas_parent_class)->finalize(object);
}

static void ch_canvas_class_init(ChCanvasClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    gtk_widget_class_add_binding(GTK_WIDGET_CLASS(class), GDK_KEY_Escape, 0, on_escape, NULL);
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Delete, 0, "win.delete",
                                        NULL);
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_h, 0, "win.hide", NULL);
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_i, 0, "win.isolate", NULL);
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void ch_canvas_init(ChCanvas *self)
{
    self->scene = ch_scene_new();
    self->screen = ch_screen_new(self->scene);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->screen));
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, "3-D view",
                                   -1);

    g_signal_connect_swapped(self->screen, "resized", G_CALLBACK(on_resized), self);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(follow_theme), self, G_CONNECT_SWAPPED);
    add_controllers(self);
    follow_theme(self);
}
