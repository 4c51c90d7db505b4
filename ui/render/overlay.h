/* The captions, the legend and the triad, drawn alike over the screen and over figures. */
#pragma once

#include "scene/scene.h"

#include <cairo.h>

void ch_overlay_draw(cairo_t *cr, const ChScene *scene, ChFrame frame);
