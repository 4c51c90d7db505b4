/* Colours, the scales that turn values into them, and the palettes of the light and dark themes. */
#pragma once

#include "model/view.h"

/* sRGB, each from 0 to 1. */
typedef struct {
    float red, green, blue, alpha;
} ChColour;

typedef enum {
    CH_SPACING_EVEN,
    CH_SPACING_LOGARITHMIC,
    CH_SPACING_PHASE, /* of a complex value, in degrees */
} ChSpacing;

/* Band −1 is below the range, band `bands` above it, and the next is for no value. */
typedef struct {
    ChColourMap map;
    ChSpacing spacing;
    int bands;
    int steps; /* between labels and isolines: fewer than the bands if those are to look smooth */
    double low, high;
    double none;                /* a size past which there is no value */
    gboolean cut_low, cut_high; /* values beyond that end have a colour of their own */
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

/* This many times the largest value stands for none. */
#define CH_NO_VALUE 1e12

/* Only a phase heeds the imaginary part. */
int ch_colour_scale_band(const ChColourScale *scale, double real, double imaginary);
ChColour ch_colour_scale_colour(const ChColourScale *scale, int band);

/* The value at this share of the way up. */
double ch_colour_scale_level(const ChColourScale *scale, double share);

ChPalette ch_palette(gboolean dark);
