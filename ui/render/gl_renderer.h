/* Draws a scene through OpenGL 3.3. Every call needs the same context to be current. */
#pragma once

#include "scene/scene.h"

typedef struct ChGlRenderer ChGlRenderer;

ChGlRenderer *ch_gl_renderer_new(GError **error);
void ch_gl_renderer_free(ChGlRenderer *renderer);

/* Into the bound framebuffer, which needs a depth buffer unless `smooth` asks for multisampling.
 * `scale` is the pixels in one unit of line width. Geometry is uploaded only when it is new. */
void ch_gl_renderer_draw(ChGlRenderer *renderer, const ChScene *scene, int width, int height,
                         double scale, gboolean smooth);

/* Whether the current context draws on the processor. */
gboolean ch_gl_is_software(void);
