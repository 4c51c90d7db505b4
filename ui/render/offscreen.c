#include "render/offscreen.h"

#include "base/error.h"
#include "render/gl_renderer.h"

#include <epoxy/egl.h>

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

/* The buffers go with the context. */
static gboolean bind_target(int width, int height)
{
    GLuint framebuffer = 0;
    GLuint renderbuffers[2];
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(2, renderbuffers);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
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

cairo_surface_t *ch_offscreen_render(const ChScene *scene, int width, int height, double scale,
                                     GError **error)
{
    gboolean available =
        epoxy_has_egl() && epoxy_has_egl_extension(EGL_NO_DISPLAY, "EGL_MESA_platform_surfaceless");
    EGLDisplay display = available ? eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA,
                                                              EGL_DEFAULT_DISPLAY, NULL)
                                   : EGL_NO_DISPLAY;
    EGLContext context = make_context(display);
    if (context == EGL_NO_CONTEXT) {
        ch_fail(error, CH_ERROR_OUTPUT, "OpenGL 3.3 is not available without a display");
        return NULL;
    }
    cairo_surface_t *image = NULL;
    ChGlRenderer *renderer = ch_gl_renderer_new(error);
    if (renderer && bind_target(width, height)) {
        ch_gl_renderer_draw(renderer, scene, width, height, scale, TRUE);
        image = read_back(width, height);
    } else if (renderer) {
        ch_fail(error, CH_ERROR_OUTPUT, "OpenGL cannot draw a picture of %d × %d", width, height);
    }
    g_clear_pointer(&renderer, ch_gl_renderer_free);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, context);
    eglReleaseThread();
    return image;
}
