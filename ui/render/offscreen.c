#include "render/offscreen.h"

#include "render/gl_renderer.h"

#include <epoxy/egl.h>

struct ChOffscreen {
    EGLDisplay display;
    EGLContext context;
    ChGlRenderer *renderer;
    GLuint framebuffer, renderbuffers[2];
};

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

static gboolean bind_target(const ChOffscreen *offscreen, int width, int height)
{
    const GLuint *renderbuffers = offscreen->renderbuffers;
    glBindFramebuffer(GL_FRAMEBUFFER, offscreen->framebuffer);
    for (int i = 0; i < 2; i++) {
        glBindRenderbuffer(GL_RENDERBUFFER, renderbuffers[i]);
        glRenderbufferStorage(GL_RENDERBUFFER, i ? GL_DEPTH_COMPONENT24 : GL_RGBA8, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, i ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                  GL_RENDERBUFFER, renderbuffers[i]);
    }
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
}

static cairo_surface_t *read_back(int width, int height)
{
    cairo_surface_t *image = cairo_image_surface_create(CAIRO_FORMAT_RGB24, width, height);
    guchar *pixels = cairo_image_surface_get_data(image);
    for (int row = 0; pixels && row < height; row++)
        glReadPixels(0, height - 1 - row, width, 1, GL_BGRA, GL_UNSIGNED_INT_8_8_8_8_REV,
                     pixels + (gsize)row * cairo_image_surface_get_stride(image));
    cairo_surface_mark_dirty(image);
    return image;
}

ChOffscreen *ch_offscreen_new(void)
{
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
    g_clear_pointer(&offscreen->renderer, ch_gl_renderer_free);
    eglMakeCurrent(offscreen->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(offscreen->display, offscreen->context);
    eglReleaseThread();
    g_free(offscreen);
}

cairo_surface_t *ch_offscreen_render(ChOffscreen *offscreen, const ChScene *scene, int width,
                                     int height, double scale, gboolean smooth)
{
    if (!bind_target(offscreen, width, height))
        return NULL;
    ch_gl_renderer_draw(offscreen->renderer, scene, width, height, scale, smooth);
    return read_back(width, height);
}
