/* Draws a scene through cairo as polygons and lines, leaving out what is hidden. */
#pragma once

#include "scene/scene.h"

#include <cairo.h>

/* The model alone, without background, legend or captions. */
void ch_vector_draw(cairo_t *cr, const ChScene *scene, ChFrame frame);
