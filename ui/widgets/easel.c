#include "widgets/easel.h"

#include "render/figure.h"

typedef struct {
    ChScene *scene; /* or NULL */
    ChFrame frame;
    double scale;
    gboolean smooth;
} Request;

struct ChEasel {
    void (*show)(gpointer data, GdkTexture *picture);
    gpointer data;
    GThread *thread;
    GMutex lock; /* of the rest */
    GCond wake;
    Request waiting;
    GdkTexture *finished;
    guint delivery;
    gboolean closing;
};

GdkTexture *ch_texture_of_image(cairo_surface_t *image)
{
    int width = cairo_image_surface_get_width(image);
    int height = cairo_image_surface_get_height(image);
    gsize stride = (gsize)cairo_image_surface_get_stride(image);
    guint32 *pixels = (gpointer)cairo_image_surface_get_data(image);
    for (gsize i = 0;
         cairo_image_surface_get_format(image) == CAIRO_FORMAT_RGB24 && i < stride / 4 * height;
         i++)
        pixels[i] |= 0xff000000;
    g_autoptr(GBytes) bytes = g_bytes_new_with_free_func(
        pixels, stride * height, (GDestroyNotify)cairo_surface_destroy, image);
    return gdk_memory_texture_new(width, height, GDK_MEMORY_DEFAULT, bytes, stride);
}

static gboolean deliver(gpointer data)
{
    ChEasel *easel = data;
    g_mutex_lock(&easel->lock);
    g_autoptr(GdkTexture) picture = g_steal_pointer(&easel->finished);
    easel->delivery = 0;
    g_mutex_unlock(&easel->lock);
    easel->show(easel->data, picture);
    return G_SOURCE_REMOVE;
}

static Request take_request(ChEasel *easel)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&easel->lock);
    while (!easel->waiting.scene && !easel->closing)
        g_cond_wait(&easel->wake, &easel->lock);
    Request request = easel->waiting;
    easel->waiting.scene = NULL;
    return request;
}

static gpointer work(gpointer data)
{
    ChEasel *easel = data;
    g_autoptr(ChOffscreen) offscreen = ch_offscreen_new();
    for (Request request = take_request(easel); request.scene; request = take_request(easel)) {
        g_autoptr(GdkTexture) picture = ch_texture_of_image(ch_figure_dup_view(
            offscreen, request.scene, request.frame, request.scale, request.smooth));
        ch_scene_free(request.scene);
        g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&easel->lock);
        g_set_object(&easel->finished, picture);
        if (!easel->delivery)
            easel->delivery = g_idle_add_full(G_PRIORITY_DEFAULT, deliver, easel, NULL);
    }
    return NULL;
}

ChEasel *ch_easel_new(void (*show)(gpointer data, GdkTexture *picture), gpointer data)
{
    ChEasel *easel = g_new(ChEasel, 1);
    *easel = (ChEasel){show, data};
    g_mutex_init(&easel->lock);
    g_cond_init(&easel->wake);
    easel->thread = g_thread_new("easel", work, easel);
    return easel;
}

static void replace_request(ChEasel *easel, Request request)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&easel->lock);
    g_clear_pointer(&easel->waiting.scene, ch_scene_free);
    easel->waiting = request;
    easel->closing = !request.scene;
    g_cond_signal(&easel->wake);
}

void ch_easel_request(ChEasel *easel, const ChScene *scene, ChFrame frame, double scale,
                      gboolean smooth)
{
    replace_request(easel, (Request){ch_scene_copy(scene), frame, scale, smooth});
}

void ch_easel_free(ChEasel *easel)
{
    replace_request(easel, (Request){0});
    g_thread_join(easel->thread);
    g_clear_handle_id(&easel->delivery, g_source_remove);
    g_clear_object(&easel->finished);
    g_mutex_clear(&easel->lock);
    g_cond_clear(&easel->wake);
    g_free(easel);
}
