/* OpenGL with no display, through EGL, on the calling thread. */
#pragma once

#include "render/gl_renderer.h"

typedef struct ChOffscreen ChOffscreen;

/* NULL if there is no usable OpenGL. The thread must have no context of its own until it is freed.
 */
ChOffscreen *ch_offscreen_new(void);
void ch_offscreen_free(ChOffscreen *offscreen);

/* The model alone, without legend or captions; NULL if the picture is too large. */
cairo_surface_t *ch_offscreen_render(ChOffscreen *offscreen, const ChScene *scene, ChShot shot);

/* The same at any size, in tiles, with `scale` pixels in each unit of the frame. */
void ch_offscreen_paint(ChOffscreen *offscreen, cairo_t *cr, const ChScene *scene, ChFrame frame,
                        double scale);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChOffscreen, ch_offscreen_free)
