/* Draws a scene through OpenGL 3.3. Every call needs the same context to be current. */
#pragma once

#include "scene/scene.h"

#include <cairo.h>

typedef struct ChGlRenderer ChGlRenderer;

ChGlRenderer *ch_gl_renderer_new(GError **error);
void ch_gl_renderer_free(ChGlRenderer *renderer);

typedef struct {
    int width, height;          /* of the whole picture, in pixels */
    double scale;               /* the pixels in one unit of its frame */
    gboolean smooth;            /* by multisampling */
    cairo_rectangle_int_t tile; /* the part that is drawn; empty for all */
} ChShot;

/* Into the bound framebuffer, which needs a depth buffer unless the shot is smooth. Geometry is
 * uploaded only when it is new. */
void ch_gl_renderer_draw(ChGlRenderer *renderer, const ChScene *scene, ChShot shot);

/* Whether the current context draws on the processor. */
gboolean ch_gl_is_software(void);
