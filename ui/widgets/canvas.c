#include "widgets/canvas.h"

#include "render/gl_renderer.h"
#include "render/ink.h"
#include "render/overlay.h"
#include "render/vector.h"
#include "scene/pick.h"

static const double SECONDS_PER_CYCLE = 1.6;
static const double RADIANS_PER_PIXEL = 0.008;
static const double ZOOM_PER_NOTCH = 1.2;
/* The span stays within this factor of the model's size, where floats still resolve it. */
static const double MOST_ZOOM = 1e4;

struct _ChCanvas {
    AdwBin parent;
    ChScene *scene;
    GtkWidget *area, *overlay;
    ChGlRenderer *renderer; /* NULL without OpenGL: cairo then draws everything */
    gboolean software, fitted, dragging;
    guint tick;
    gint64 last_frame;
    double pointer_x, pointer_y, drag_x, drag_y;
    ChVec3 pivot;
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
    gtk_gl_area_queue_render(GTK_GL_AREA(self->area));
    gtk_widget_queue_draw(self->overlay);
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

static gboolean advance(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    ChCanvas *self = CH_CANVAS(widget);
    gint64 now = gdk_frame_clock_get_frame_time(clock);
    if (self->last_frame)
        self->scene->phase = fmod(self->scene->phase + 2 * G_PI * (double)(now - self->last_frame) /
                                                           1e6 / SECONDS_PER_CYCLE,
                                  2 * G_PI);
    self->last_frame = now;
    if (self->renderer)
        gtk_gl_area_queue_render(GTK_GL_AREA(self->area));
    else
        gtk_widget_queue_draw(self->overlay);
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

static void on_realize(ChCanvas *self)
{
    gtk_gl_area_make_current(GTK_GL_AREA(self->area));
    if (!gtk_gl_area_get_error(GTK_GL_AREA(self->area)))
        self->renderer = ch_gl_renderer_new(NULL);
    self->software = self->renderer && ch_gl_is_software();
}

static void on_unrealize(ChCanvas *self)
{
    gtk_gl_area_make_current(GTK_GL_AREA(self->area));
    g_clear_pointer(&self->renderer, ch_gl_renderer_free);
}

static gboolean on_render(ChCanvas *self)
{
    int scale = gtk_widget_get_scale_factor(self->area);
    ChFrame frame = ch_canvas_frame(self);
    gboolean moving = self->tick || self->dragging;
    if (self->renderer)
        ch_gl_renderer_draw(self->renderer, self->scene, (int)frame.width * scale,
                            (int)frame.height * scale, scale, !(self->software && moving));
    return TRUE;
}

static void draw_overlay(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    ChCanvas *self = data;
    if (!self->renderer) {
        ch_ink_set(cr, ch_palette(self->scene->dark).background);
        cairo_paint(cr);
        ch_vector_draw(cr, self->scene, (ChFrame){width, height});
    }
    ch_overlay_draw(cr, self->scene, (ChFrame){width, height});
}

static void on_resize(ChCanvas *self, int width, int height)
{
    if (self->fitted && width > 0 && height > 0)
        ch_scene_fit(self->scene, (ChFrame){width, height});
}

static void on_drag_begin(ChCanvas *self, double x, double y)
{
    const ChScene *scene = self->scene;
    ChHit hit = scene->surface
                    ? ch_pick(scene->surface, &scene->camera, ch_canvas_frame(self), x, y)
                    : (ChHit){-1};
    self->pivot = hit.patch >= 0 ? hit.point : scene->camera.target;
    self->drag_x = self->drag_y = 0;
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

static void on_drag_update(ChCanvas *self, double x, double y, GtkGestureDrag *gesture)
{
    static const double CLICK_SLACK = 4;
    if (!self->dragging && hypot(x, y) < CLICK_SLACK)
        return;
    GdkModifierType modifiers =
        gtk_event_controller_get_current_event_state(GTK_EVENT_CONTROLLER(gesture));
    if (gtk_gesture_single_get_current_button(GTK_GESTURE_SINGLE(gesture)) == GDK_BUTTON_PRIMARY &&
        !(modifiers & GDK_SHIFT_MASK))
        ch_camera_orbit(&self->scene->camera, self->pivot, (self->drag_x - x) * RADIANS_PER_PIXEL,
                        (y - self->drag_y) * RADIANS_PER_PIXEL);
    else
        ch_camera_pan(&self->scene->camera, ch_canvas_frame(self), x - self->drag_x,
                      y - self->drag_y);
    self->drag_x = x;
    self->drag_y = y;
    self->dragging = TRUE;
    self->fitted = FALSE;
    ch_canvas_redraw(self);
}

static void on_drag_end(ChCanvas *self)
{
    self->dragging = FALSE;
    ch_canvas_redraw(self);
}

static void on_motion(ChCanvas *self, double x, double y)
{
    self->pointer_x = x;
    self->pointer_y = y;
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
    self->fitted = FALSE;
    ch_canvas_redraw(self);
    return TRUE;
}

static void follow_theme(ChCanvas *self)
{
    self->scene->dark = adw_style_manager_get_dark(adw_style_manager_get_default());
    ch_canvas_redraw(self);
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
    g_signal_connect_swapped(scroll, "scroll", G_CALLBACK(on_scroll), self);
    gtk_widget_add_controller(GTK_WIDGET(self), GTK_EVENT_CONTROLLER(drag));
    gtk_widget_add_controller(GTK_WIDGET(self), motion);
    gtk_widget_add_controller(GTK_WIDGET(self), scroll);
}

static void finalize(GObject *object)
{
    ch_scene_free(CH_CANVAS(object)->scene);
    G_OBJECT_CLASS(ch_canvas_parent_class)->finalize(object);
}

static void ch_canvas_class_init(ChCanvasClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void ch_canvas_init(ChCanvas *self)
{
    self->scene = ch_scene_new();
    self->area =
        g_object_new(GTK_TYPE_GL_AREA, "has-depth-buffer", TRUE, "auto-render", FALSE, NULL);
    self->overlay = gtk_drawing_area_new();
    gtk_gl_area_set_required_version(GTK_GL_AREA(self->area), 3, 3);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->overlay), draw_overlay, self, NULL);
    GtkWidget *stack = gtk_overlay_new();
    gtk_overlay_set_child(GTK_OVERLAY(stack), self->area);
    gtk_overlay_add_overlay(GTK_OVERLAY(stack), self->overlay);
    adw_bin_set_child(ADW_BIN(self), stack);
    gtk_widget_set_focusable(GTK_WIDGET(self), TRUE);
    gtk_accessible_update_property(GTK_ACCESSIBLE(self), GTK_ACCESSIBLE_PROPERTY_LABEL, "3-D view",
                                   -1);

    g_signal_connect_swapped(self->area, "realize", G_CALLBACK(on_realize), self);
    g_signal_connect_swapped(self->area, "unrealize", G_CALLBACK(on_unrealize), self);
    g_signal_connect_swapped(self->area, "render", G_CALLBACK(on_render), self);
    g_signal_connect_swapped(self->overlay, "resize", G_CALLBACK(on_resize), self);
    g_signal_connect_object(adw_style_manager_get_default(), "notify::dark",
                            G_CALLBACK(follow_theme), self, G_CONNECT_SWAPPED);
    add_controllers(self);
    follow_theme(self);
}
