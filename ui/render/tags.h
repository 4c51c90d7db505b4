/* Words that are tied to places on the model, and move with it. */
#pragma once

#include "scene/scene.h"

#include <cairo.h>

/* The ids of nodes and elements, where they can be seen and there is room. */
void ch_tags_draw_numbers(cairo_t *cr, const ChScene *scene, ChFrame frame);

/* The scene's labels and its probe, each in a box. */
void ch_tags_draw_labels(cairo_t *cr, const ChScene *scene, ChFrame frame);
