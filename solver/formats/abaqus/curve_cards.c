/* Amplitudes, spectra and spectral densities. */
#include "base/rows.h"
#include "formats/abaqus/reader.h"

#include <math.h>

static ChInpCurve *add_curve(ChInpReader *reader)
{
    const char *name = ch_deck_require(reader->deck, "NAME");
    ChInpCurve *curve = g_new(ChInpCurve, 1);
    *curve = (ChInpCurve){g_strdup(name), g_array_new(FALSE, FALSE, sizeof(double))};
    ch_inp_define(reader, CH_INP_CURVES, name, curve);
    return curve;
}

void ch_inp_curve_free(ChInpCurve *curve)
{
    g_free(curve->name);
    g_array_unref(curve->pairs);
    g_free(curve);
}

double ch_inp_curve_at(const ChInpCurve *curve, double x)
{
    double row[2] = {0};
    if (curve->pairs->len > 0)
        ch_rows_interpolate(curve->pairs, 2, x, row);
    return row[1];
}

static void add_pair(ChInpCurve *curve, double x, double y)
{
    g_array_append_vals(curve->pairs, ((double[]){x, y}), 2);
}

/* A quintic from the last pair to this one. */
static void add_smooth_step(ChInpCurve *curve, double x, double y)
{
    enum {
        PIECES = 64
    };
    guint count = curve->pairs->len;
    double from[] = {count ? g_array_index(curve->pairs, double, count - 2) : x,
                     count ? g_array_index(curve->pairs, double, count - 1) : y};
    for (int i = count ? 1 : PIECES; i <= PIECES; i++) {
        double s = (double)i / PIECES;
        add_pair(curve, from[0] + s * (x - from[0]),
                 from[1] + (y - from[1]) * s * s * s * (10 + s * (6 * s - 15)));
    }
}

static void read_amplitude(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpCurve *curve = add_curve(reader);
    int form = ch_deck_choose(deck, "DEFINITION", "TABULAR SMOOTHSTEP EQUALLYSPACED");
    ch_deck_choose(deck, "VALUE", "RELATIVE");
    curve->of_total_time = ch_deck_choose(deck, "TIME", "STEPTIME TOTALTIME");
    double interval = ch_deck_parameter_number(deck, "FIXEDINTERVAL", 0);
    double begin = ch_deck_parameter_number(deck, "BEGIN", 0);
    const double scales[] = {ch_deck_parameter_number(deck, "SCALEX", 1),
                             ch_deck_parameter_number(deck, "SCALEY", 1)};
    const double shifts[] = {ch_deck_parameter_number(deck, "SHIFTX", 0),
                             ch_deck_parameter_number(deck, "SHIFTY", 0)};
    ch_deck_expect_row(deck, 1, G_MAXINT, "its values");
    do {
        for (int i = 0; i < (int)deck->fields->len; i += form == 2 ? 1 : 2) {
            double x =
                form == 2 ? begin + interval * curve->pairs->len / 2.0 : ch_deck_number(deck, i, 0);
            double y = ch_deck_number(deck, i + (form != 2), 0);
            (form == 1 ? add_smooth_step : add_pair)(curve, scales[0] * x + shifts[0],
                                                     scales[1] * y + shifts[1]);
        }
    } while (ch_deck_next_row(deck));
    for (guint i = 2; i < curve->pairs->len; i += 2)
        if (g_array_index(curve->pairs, double, i) < g_array_index(curve->pairs, double, i - 2))
            ch_deck_fail(deck, "the times of the amplitude “%s” must ascend", curve->name);
}

/* It becomes accelerations against periods. */
static void read_spectrum(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpCurve *curve = add_curve(reader);
    int type = ch_deck_choose(deck, "TYPE", "ACCELERATION/G VELOCITY DISPLACEMENT");
    double unit = ch_deck_parameter_number(deck, "G", 1);
    double damping = NAN;
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 2, 3, "a value, a frequency and a damping")) {
        double hertz = ch_deck_number(deck, 1, 0);
        if (!isnan(damping) && damping != ch_deck_number(deck, 2, 0))
            ch_deck_fail(deck, "a spectrum at several dampings is not supported");
        damping = ch_deck_number(deck, 2, 0);
        if (hertz > 0)
            g_array_prepend_vals(curve->pairs,
                                 ((double[]){1 / hertz, unit * ch_deck_number(deck, 0, 0) *
                                                            pow(2 * G_PI * hertz, type)}),
                                 2);
    }
}

static void read_density(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpCurve *curve = add_curve(reader);
    ch_deck_choose(deck, "TYPE", "FORCE BASE");
    double unit = ch_deck_parameter_number(deck, "G", 1);
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 3, 3, "two parts of a value, and a frequency")) {
        if (ch_deck_number(deck, 1, 0) != 0)
            ch_deck_fail(deck, "a spectral density with an imaginary part is not supported");
        add_pair(curve, ch_deck_number(deck, 2, 0), unit * unit * ch_deck_number(deck, 0, 0));
    }
}

const ChInpCard CH_INP_CURVE_CARDS[] = {
    {"AMPLITUDE", CH_INP_DEFINITIONS, CH_INP_ANYWHERE,
     "NAME DEFINITION TIME VALUE FIXEDINTERVAL BEGIN SCALEX SCALEY SHIFTX SHIFTY SMOOTH",
     read_amplitude},
    {"SPECTRUM", CH_INP_DEFINITIONS, CH_INP_MODEL, "NAME TYPE G", read_spectrum},
    {"PSD-DEFINITION", CH_INP_DEFINITIONS, CH_INP_MODEL, "NAME TYPE G", read_density},
    {0},
};
