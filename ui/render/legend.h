/* The scale of colours, at the right of a picture. */
#pragma once

#include "scene/scene.h"

#include <cairo.h>

/* Returns the width of its title. */
double ch_legend_draw(cairo_t *cr, const ChScene *scene, ChFrame frame);
