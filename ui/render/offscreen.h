/* OpenGL with no display, through EGL, on the calling thread. */
#pragma once

#include "scene/scene.h"

#include <cairo.h>

typedef struct ChOffscreen ChOffscreen;

/* NULL if there is no usable OpenGL. The thread must have no context of its own until it is freed.
 */
ChOffscreen *ch_offscreen_new(void);
void ch_offscreen_free(ChOffscreen *offscreen);

/* The model alone, without legend or captions; NULL if the picture is too large. */
cairo_surface_t *ch_offscreen_render(ChOffscreen *offscreen, const ChScene *scene, int width,
                                     int height, double scale, gboolean smooth);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChOffscreen, ch_offscreen_free)
