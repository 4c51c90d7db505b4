/* Colour and text in cairo. */
#pragma once

#include "scene/colour.h"

#include <cairo.h>

/* The size of ordinary text, in the units of a frame. */
#define CH_FONT 12.5

typedef struct {
    double size; /* in the units of the drawing */
    gboolean bold;
    double align_x,
        align_y;       /* the point of the text that is placed: 0 left or top, 1 right or bottom */
    double most_width; /* beyond which it ends in an ellipsis; 0 for no limit */
} ChTextStyle;

/* What a format of page needs done differently. */
typedef struct {
    gboolean opaque;    /* it cannot blend, so a tint is mixed with white */
    GString *svg_texts; /* or NULL. Text goes here as elements, since cairo would draw outlines */
} ChInkHabits;

/* They must outlast the drawing on that surface. */
void ch_ink_set_habits(cairo_surface_t *page, ChInkHabits *habits);

void ch_ink_set(cairo_t *cr, ChColour colour);

/* Strokes the path. Where there is no blending, a faint line is drawn thinner instead. */
void ch_ink_stroke(cairo_t *cr, ChColour colour, double width);

/* Plain text, never markup, in the current colour. */
void ch_ink_text(cairo_t *cr, double x, double y, const char *text, ChTextStyle style);
double ch_ink_text_width(cairo_t *cr, const char *text, ChTextStyle style);

/* Wraps at the style's width, and returns its height; with a `y` of NAN it only measures. */
double ch_ink_paragraph(cairo_t *cr, double x, double y, const char *text, ChTextStyle style);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_t, cairo_destroy)
G_DEFINE_AUTOPTR_CLEANUP_FUNC(cairo_surface_t, cairo_surface_destroy)
