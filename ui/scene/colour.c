#include "scene/colour.h"

#include <math.h>

enum {
    STOPS = 9
};

/* Evenly spaced samples of viridis (van der Walt and Smith), of Moreland's cool-to-warm scale, of
 * the traditional rainbow, of greys, and of a circle of hues. */
static const guint32 MAPS[][STOPS] = {
    [CH_COLOURS_UNIFORM] = {0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962,
                            0xaddc30, 0xfde725},
    [CH_COLOURS_DIVERGING] = {0x3b4cc0, 0x6282ea, 0x8db0fe, 0xb8d0f9, 0xdddddd, 0xf5c4ad, 0xf49a7b,
                              0xde604d, 0xb40426},
    [CH_COLOURS_RAINBOW] = {0x0000ff, 0x0080ff, 0x00ffff, 0x00ff80, 0x00ff00, 0x80ff00, 0xffff00,
                            0xff8000, 0xff0000},
    [CH_COLOURS_GREY] = {0x484848, 0x5e5e5e, 0x747474, 0x8a8a8a, 0xa0a0a0, 0xb6b6b6, 0xcccccc,
                         0xe2e2e2, 0xf8f8f8},
    [CH_COLOURS_CYCLIC] = {0x2f7fd1, 0x1fa6b0, 0x4fb56a, 0xb5b93f, 0xf0a13c, 0xe8645a, 0xc257a8,
                           0x7d66d4, 0x2f7fd1},
};

ChColour ch_colour_from_hex(guint32 rgb, float alpha)
{
    return (ChColour){(float)(rgb >> 16) / 255, (float)(rgb >> 8 & 0xff) / 255,
                      (float)(rgb & 0xff) / 255, alpha};
}

ChColour ch_colour_shade(ChColour colour, double brightness)
{
    float factor = (float)brightness;
    return (ChColour){colour.red * factor, colour.green * factor, colour.blue * factor,
                      colour.alpha};
}

ChColour ch_colour_of_section(int index)
{
    static const guint32 COLOURS[CH_SECTION_COLOURS] = {0x9fc2e4, 0xe6c79c, 0xa9d3b0, 0xd4b3dc,
                                                        0xe8aea6, 0x9ad5d3, 0xd9d795, 0xb4b9e6};
    return ch_colour_from_hex(index < 0 ? 0xcfcfcf : COLOURS[index % G_N_ELEMENTS(COLOURS)], 1);
}

int ch_colour_scale_band(const ChColourScale *scale, double real, double imaginary)
{
    if (fabs(real) > scale->none)
        return scale->bands + 1;
    double share = scale->spacing == CH_SPACING_EVEN
                       ? (real - scale->low) / (scale->high - scale->low)
                   : scale->spacing == CH_SPACING_PHASE
                       ? fmod(atan2(imaginary, real) * 180 / G_PI - scale->low + 360, 360) / 360
                       : log(fmax(real, G_MINDOUBLE) / scale->low) / log(scale->high / scale->low);
    return (int)fmin(fmax(floor(scale->bands * share), -1), scale->bands);
}

ChColour ch_colour_scale_colour(const ChColourScale *scale, int band)
{
    if (band > scale->bands)
        return ch_colour_from_hex(0xb3b3b3, 1);
    if (band < 0 ? scale->cut_low : band == scale->bands && scale->cut_high)
        return ch_colour_from_hex(band < 0 ? 0x6b5b4d : 0xff7ad9, 1);
    band = CLAMP(band, 0, scale->bands - 1);
    /* The foot of viridis is too dark to show a mesh or a shape. */
    double start = scale->map == CH_COLOURS_UNIFORM ? 1.5 : 0;
    double position = scale->map == CH_COLOURS_CYCLIC
                          ? (STOPS - 1.0) * (band + 1) / scale->bands
                          : start + (STOPS - 1 - start) * band / MAX(scale->bands - 1, 1);
    int stop = MIN((int)position, STOPS - 2);
    float share = (float)(position - stop);
    ChColour a = ch_colour_from_hex(MAPS[scale->map][stop], 1);
    ChColour b = ch_colour_from_hex(MAPS[scale->map][stop + 1], 1);
    return (ChColour){a.red + share * (b.red - a.red), a.green + share * (b.green - a.green),
                      a.blue + share * (b.blue - a.blue), 1};
}

double ch_colour_scale_level(const ChColourScale *scale, double share)
{
    return scale->spacing == CH_SPACING_LOGARITHMIC
               ? scale->low * pow(scale->high / scale->low, share)
               : scale->low * (1 - share) + scale->high * share;
}

ChPalette ch_palette(gboolean dark)
{
    return (ChPalette){
        .background = ch_colour_from_hex(dark ? 0x1e1e1e : 0xffffff, 1),
        .text = ch_colour_from_hex(dark ? 0xeeeeee : 0x222222, 1),
        .edge = ch_colour_from_hex(dark ? 0x0c0c0c : 0x20242a, 1),
        .mesh_line = ch_colour_from_hex(0x101418, 0.3F),
        .wire = ch_colour_from_hex(dark ? 0xc8ccd2 : 0x30343a, 1),
    };
}
