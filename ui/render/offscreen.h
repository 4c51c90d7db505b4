/* OpenGL with no display, through EGL, on the calling thread. */
#pragma once

#include "scene/scene.h"

#include <cairo.h>

/* The model alone, without legend or captions; NULL if there is no usable OpenGL. The thread must
 * have no context of its own. */
cairo_surface_t *ch_offscreen_render(const ChScene *scene, int width, int height, double scale,
                                     GError **error);
