/* The lines, points and isolines of a pass, cut where faces hide them. */
#pragma once

#include "render/projection.h"

#include <cairo.h>

void ch_strokes_draw(cairo_t *cr, const ChProjection *projection, guint pass_index);
