/* Colours, the scales that turn values into them, and the palettes of the light and dark themes. */
#pragma once

#include <glib.h>

/* sRGB, each from 0 to 1. */
typedef struct {
    float red, green, blue, alpha;
} ChColour;

typedef enum {
    CH_COLOURS_UNIFORM,
    CH_COLOURS_DIVERGING,
    CH_COLOURS_RAINBOW
} ChColourMap;

typedef struct {
    ChColourMap map;
    int bands;
    double low, high;
} ChColourScale;

typedef struct {
    ChColour background, text, edge, mesh_line, wire;
} ChPalette;

ChColour ch_colour_from_hex(guint32 rgb, float alpha);
ChColour ch_colour_shade(ChColour colour, double brightness);

enum {
    CH_SECTION_COLOURS = 8,
    CH_SELECTION_COLOUR = 0xff7800,
    CH_HOVER_COLOUR = 0xffb46b
};

/* One of a few quiet colours that tell sections apart; grey for −1. */
ChColour ch_colour_of_section(int index);

/* This many times the top of a scale stands for no value. Its band is one past the last, and grey.
 */
#define CH_NO_VALUE 1e12

int ch_colour_scale_band(const ChColourScale *scale, double value);
ChColour ch_colour_scale_colour(const ChColourScale *scale, int band);

/* The value at which a band begins. */
double ch_colour_scale_level(const ChColourScale *scale, int band);

ChPalette ch_palette(gboolean dark);
