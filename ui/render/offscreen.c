#include "render/offscreen.h"

#include "render/ink.h"

#include <epoxy/egl.h>

struct ChOffscreen {
    EGLDisplay display;
    EGLContext context;
    ChGlRenderer *renderer;
    GLuint framebuffer, renderbuffers[2];
    int width, height; /* of those */
};

/* Mesa's software rasteriser is shared by all contexts, and can crash if two use it at once. */
static GRecMutexLocker *take_turn(void)
{
    static GRecMutex lock;
    return g_rec_mutex_locker_new(&lock);
}

static EGLContext make_context(EGLDisplay display)
{
    static const EGLint ATTRIBUTES[] = {EGL_CONTEXT_MAJOR_VERSION,
                                        3,
                                        EGL_CONTEXT_MINOR_VERSION,
                                        3,
                                        EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                        EGL_NONE};
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL) ||
        !eglBindAPI(EGL_OPENGL_API))
        return EGL_NO_CONTEXT;
    EGLContext context = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, ATTRIBUTES);
    if (context == EGL_NO_CONTEXT ||
        eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context))
        return context;
    eglDestroyContext(display, context);
    return EGL_NO_CONTEXT;
}

static gboolean bind_target(ChOffscreen *offscreen, int width, int height)
{
    const GLuint *renderbuffers = offscreen->renderbuffers;
    glBindFramebuffer(GL_FRAMEBUFFER, offscreen->framebuffer);
    gboolean resized = width != offscreen->width || height != offscreen->height;
    offscreen->width = width;
    offscreen->height = height;
    for (int i = 0; i < 2 && resized; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, renderbuffers[i]);
        glRenderbufferStorage(GL_RENDERBUFFER, i ? GL_DEPTH_COMPONENT24 : GL_RGBA8, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, i ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                  GL_RENDERBUFFER, renderbuffers[i]);
    }
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

static cairo_surface_t *read_back(int width, int height)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_ARGB32, width, height);
    guchar *pixels = cairo_image_surface_get_data(image);
    gsize stride = (gsize)cairo_image_surface_get_stride(image);
    g_autofree guchar *upside_down = g_malloc(stride * height);
    glReadPixels(0, 0, width, height, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV, upside_down);
    for (int row = 0; pixels && row < height; row++)
        memcpy(pixels + row * stride, upside_down + (height - 1 - row) * stride, stride);
    cairo_surface_mark_dirty(image);
    return image;
}

ChOffscreen *ch_offscreen_new(void)
{
    g_autoptr(GRecMutexLocker) turn = take_turn();
    gboolean available =
        epoxy_has_egl() && epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless");
    EGLDisplay display = available ? eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA,
                                                              EGL_DEFAULT_DISPLAY, NULL)
                                   : EGL_NO_DISPLAY;
    EGLContext context = make_context(display);
    if (context == EGL_NO_CONTEXT)
        return NULL;
    g_autoptr(ChOffscreen) offscreen = g_new(ChOffscreen, 1);
    *offscreen = (ChOffscreen){display, context, ch_gl_renderer_new(NULL)};
    glGenFramebuffers(1, &offscreen->framebuffer);
    glGenRenderbuffers(2, offscreen->renderbuffers);
    return offscreen->renderer ? g_steal_pointer(&offscreen) : NULL;
}

/* The buffers go with the context. */
void ch_offscreen_free(ChOffscreen *offscreen)
{
    g_autoptr(GRecMutexLocker) turn = take_turn();
    g_clear_pointer(&offscreen->renderer, ch_gl_renderer_free);
    eglMakeCurrent(offscreen->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(offscreen->display, offscreen->context);
    eglReleaseThread();
    g_free(offscreen);
}

cairo_surface_t *ch_offscreen_render(ChOffscreen *offscreen, const ChScene *scene, ChShot shot)
{
    g_autoptr(GRecMutexLocker) turn = take_turn();
    int width = shot.tile.width ? shot.tile.width : shot.width;
    int height = shot.tile.width ? shot.tile.height : shot.height;
    if (!bind_target(offscreen, width, height))
        return NULL;
    ch_gl_renderer_draw(offscreen->renderer, scene, shot);
    return read_back(width, height);
}

/* Multisampling does not smooth the edges of bands, so unless its pixels are already fine a picture
 * is drawn twice as large. Tiles overlap, since a point is dropped whole once its middle is out. */
void ch_offscreen_paint(ChOffscreen *offscreen, cairo_t *cr, const ChScene *scene, ChFrame frame,
                        double scale)
{
    enum {
        TILE = 1536
    };
    int fineness = scale < 3 ? 2 : 1;
    ChShot shot = {fineness * (int)fmax(round(frame.width * scale), 1),
                   fineness * (int)fmax(round(frame.height * scale), 1), fineness * scale, TRUE};
    int overlap = 2 * (int)fmin(4 * shot.scale, 200);
    for (int y = 0; y < shot.height; y += TILE) {
        for (int x = 0; x < shot.width; x += TILE) {
            int width = MIN(TILE, shot.width - x);
            int height = MIN(TILE, shot.height - y);
            shot.tile = (cairo_rectangle_int_t){x - overlap, y - overlap, width + 2 * overlap,
                                                height + 2 * overlap};
            g_autoptr(cairo_surface_t) image = ch_offscreen_render(offscreen, scene, shot);
            cairo_save(cr);
            cairo_scale(cr, 1 / shot.scale, 1 / shot.scale);
            cairo_set_source_surface(cr, image, shot.tile.x, shot.tile.y);
            cairo_pattern_set_filter(cairo_get_source(cr), CAIRO_FILTER_BILINEAR);
            cairo_set_antialias(cr, CAIRO_ANTIALIAS_NONE);
            cairo_rectangle(cr, x, y, width, height);
            cairo_fill(cr);
            cairo_restore(cr);
        }
    }
}
