/* Colour and text in cairo. */
#pragma once

#include "scene/colour.h"

#include <cairo.h>

typedef struct {
    double size; /* in the units of the drawing */
    gboolean bold;
    double align_x,
        align_y;       /* the point of the text that is placed: 0 left or top, 1 right or bottom */
    double most_width; /* beyond which it ends in an ellipsis; 0 for no limit */
} ChTextStyle;

void ch_ink_set(cairo_t *cr, ChColour colour);

/* Plain text, never markup, in the current colour. */
void ch_ink_text(cairo_t *cr, double x, double y, const char *text, ChTextStyle style);
double ch_ink_text_width(cairo_t *cr, const char *text, ChTextStyle style);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_t, cairo_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)
