#include "widgets/screen.h"

#include "render/gl_renderer.h"
#include "render/overlay.h"
#include "widgets/easel.h"

struct _ChScreen {
    AdwBin parent;
    const ChScene *scene;
    GtkWidget *area, *overlay;
    ChGlRenderer *renderer; /* of the area; or else there is an easel */
    ChEasel *easel;
    GdkTexture *picture; /* its latest */
    gboolean software, moving, fresh;
    guint request, frames;
};

G_DEFINE_FINAL_TYPE(ChScreen, ch_screen, ADW_TYPE_BIN)

static ChFrame get_frame(ChScreen *self)
{
    return (ChFrame){MAX(gtk_widget_get_width(self->overlay), 1),
                     MAX(gtk_widget_get_height(self->overlay), 1)};
}

static gboolean request_picture(gpointer data)
{
    ChScreen *self = data;
    self->request = 0;
    if (gtk_widget_get_width(self->overlay) > 0)
        ch_easel_request(self->easel, self->scene, get_frame(self),
                         gtk_widget_get_scale_factor(self->overlay), !self->moving);
    return G_SOURCE_REMOVE;
}

void ch_screen_redraw(ChScreen *self, gboolean moving)
{
    self->moving = moving;
    if (self->easel && !self->request)
        self->request = g_idle_add_full(G_PRIORITY_HIGH_IDLE, request_picture, self, NULL);
    if (self->easel)
        return;
    gtk_gl_area_queue_render(GTK_GL_AREA(self->area));
    gtk_widget_queue_draw(self->overlay);
}

guint ch_screen_count_frames(ChScreen *self)
{
    return self->frames;
}

static void show_picture(gpointer data, GdkTexture *picture)
{
    ChScreen *self = data;
    g_set_object(&self->picture, picture);
    self->fresh = TRUE;
    gtk_widget_queue_draw(GTK_WIDGET(self));
}

/* Until one of a new size comes, the old picture stands in the middle. */
static void snapshot(GtkWidget *widget, GtkSnapshot *snapshot)
{
    ChScreen *self = CH_SCREEN(widget);
    ChFrame frame = get_frame(self);
    ChColour ground = ch_palette(self->scene->dark).background;
    if (!self->easel) {
        GTK_WIDGET_CLASS(ch_screen_parent_class)->snapshot(widget, snapshot);
        return;
    }
    float scale = (float)gtk_widget_get_scale_factor(widget);
    float width = self->picture ? (float)gdk_texture_get_width(self->picture) / scale : 0;
    float height = self->picture ? (float)gdk_texture_get_height(self->picture) / scale : 0;
    if (width != frame.width || height != frame.height)
        gtk_snapshot_append_color(
            snapshot, &(GdkRGBA){ground.red, ground.green, ground.blue, 1},
            &GRAPHENE_RECT_INIT(0, 0, (float)frame.width, (float)frame.height));
    if (self->picture)
        gtk_snapshot_append_texture(snapshot, self->picture,
                                    &GRAPHENE_RECT_INIT(roundf(((float)frame.width - width) / 2),
                                                        roundf(((float)frame.height - height) / 2),
                                                        width, height));
    self->frames += self->fresh;
    self->fresh = FALSE;
}

static void realize(GtkWidget *widget)
{
    ChScreen *self = CH_SCREEN(widget);
    GtkGLArea *area = GTK_GL_AREA(self->area);
    GTK_WIDGET_CLASS(ch_screen_parent_class)->realize(widget);
    if (!GSK_IS_CAIRO_RENDERER(gtk_native_get_renderer(gtk_widget_get_native(widget)))) {
        gtk_widget_realize(self->area);
        gtk_gl_area_make_current(area);
        self->renderer = gtk_gl_area_get_error(area) ? NULL : ch_gl_renderer_new(NULL);
    }
    self->software = self->renderer && ch_gl_is_software();
    self->easel = self->renderer ? NULL : ch_easel_new(show_picture, self);
    gtk_widget_set_visible(self->area, self->renderer != NULL);
}

static void unrealize(GtkWidget *widget)
{
    ChScreen *self = CH_SCREEN(widget);
    if (self->renderer)
        gtk_gl_area_make_current(GTK_GL_AREA(self->area));
    g_clear_pointer(&self->renderer, ch_gl_renderer_free);
    g_clear_pointer(&self->easel, ch_easel_free);
    g_clear_handle_id(&self->request, g_source_remove);
    g_clear_object(&self->picture);
    GTK_WIDGET_CLASS(ch_screen_parent_class)->unrealize(widget);
}

static gboolean on_render(ChScreen *self)
{
    int scale = gtk_widget_get_scale_factor(self->area);
    ChFrame frame = get_frame(self);
    ch_gl_renderer_draw(self->renderer, self->scene,
                        (ChShot){(int)frame.width * scale, (int)frame.height * scale, scale,
                                 !(self->software && self->moving)});
    self->frames++;
    return TRUE;
}

static void draw_overlay(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    ch_overlay_draw(cr, CH_SCREEN(data)->scene, (ChFrame){width, height});
}

static void on_resize(ChScreen *self)
{
    g_signal_emit_by_name(self, "resized");
    if (self->easel)
        ch_screen_redraw(self, self->moving);
}

static void ch_screen_class_init(ChScreenClass *class)
{
    GTK_WIDGET_CLASS(class)->snapshot = snapshot;
    GTK_WIDGET_CLASS(class)->realize = realize;
    GTK_WIDGET_CLASS(class)->unrealize = unrealize;
    g_signal_new("resized", CH_TYPE_SCREEN, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ch_screen_init(ChScreen *self)
{
    self->area =
        g_object_new(GTK_TYPE_GL_AREA, "has-depth-buffer", TRUE, "auto-render", FALSE, NULL);
    self->overlay = gtk_drawing_area_new();
    gtk_gl_area_set_required_version(GTK_GL_AREA(self->area), 3, 3);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->overlay), draw_overlay, self, NULL);
    GtkWidget *stack = g_object_new(GTK_TYPE_OVERLAY, "child", self->area, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(stack), self->overlay);
    g_object_set(self, "child", stack, "overflow", GTK_OVERFLOW_HIDDEN, NULL);
    g_signal_connect_swapped(self->area, "render", G_CALLBACK(on_render), self);
    g_signal_connect_swapped(self->overlay, "resize", G_CALLBACK(on_resize), self);
}

ChScreen *ch_screen_new(const ChScene *scene)
{
    ChScreen *self = g_object_new(CH_TYPE_SCREEN, NULL);
    self->scene = scene;
    return self;
}
