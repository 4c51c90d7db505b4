#include "model/function.h"

#include <math.h>

enum {
    HALF_SINE,
    TRIANGLE,
    RECTANGLE
};
enum {
    STRAIGHT,
    LOGARITHMIC
};

/* Straight lines through so many points of a sine's period miss its amplitude by 0.1 %. */
enum {
    STEPS_IN_A_PERIOD = 60
};

typedef struct {
    double amplitude, delay, duration;
    double rise, frequency, phase;
    int shape, interpolation;
    GArray *rows;
    gboolean hold;
} Function;

static double x_at(const GArray *rows, gsize row)
{
    return g_array_index(rows, double, 2 * row);
}

static double y_at(const GArray *rows, gsize row)
{
    return g_array_index(rows, double, 2 * row + 1);
}

/* It holds its end values. */
static double interpolate(const Function *function, double x)
{
    const GArray *rows = function->rows;
    gsize low = 0;
    gsize high = rows->len / 2 - 1;
    if (x < x_at(rows, low) || x >= x_at(rows, high))
        return y_at(rows, x < x_at(rows, low) ? low : high);
    while (high - low > 1)
        *(x_at(rows, (low + high) / 2) <= x ? &low : &high) = (low + high) / 2;
    double from = x_at(rows, low);
    double to = x_at(rows, high);
    if (function->interpolation == LOGARITHMIC && from > 0 && y_at(rows, low) > 0 &&
        y_at(rows, high) > 0)
        return y_at(rows, low) *
               pow(y_at(rows, high) / y_at(rows, low), log(x / from) / log(to / from));
    return y_at(rows, low) + (y_at(rows, high) - y_at(rows, low)) * (x - from) / (to - from);
}

static gboolean is_covered(const GArray *rows, double x)
{
    return x >= x_at(rows, 0) && x <= x_at(rows, rows->len / 2 - 1);
}

static double step_value(gconstpointer data, double t)
{
    const Function *f = data;
    return t >= f->delay && !(t >= f->delay + f->duration) ? f->amplitude : 0;
}

static double ramp_value(gconstpointer data, double t)
{
    const Function *f = data;
    return step_value(f, t) * fmin((t - f->delay) / f->rise, 1);
}

static double harmonic_value(gconstpointer data, double t)
{
    const Function *f = data;
    return step_value(f, t) * sin(2 * G_PI * f->frequency * (t - f->delay) + f->phase * G_PI / 180);
}

static double impulse_value(gconstpointer data, double t)
{
    const Function *f = data;
    double share = (t - f->delay) / f->duration;
    const double shapes[] = {
        [HALF_SINE] = sin(G_PI * share), [TRIANGLE] = 1 - fabs(2 * share - 1), [RECTANGLE] = 1};
    return step_value(f, t) * shapes[f->shape];
}

static double table_value(gconstpointer data, double t)
{
    const Function *f = data;
    gboolean acts =
        is_covered(f->rows, t - f->delay) || (f->hold && t - f->delay > x_at(f->rows, 0));
    return acts ? step_value(f, t) * interpolate(f, t - f->delay) : 0;
}

static double held_value(gconstpointer data, double x)
{
    return ((const Function *)data)->amplitude * interpolate(data, x);
}

static double bounded_value(gconstpointer data, double x)
{
    return is_covered(((const Function *)data)->rows, x) ? held_value(data, x) : 0;
}

static ChExtent in_time(const Function *f, double resolution)
{
    return (ChExtent){f->delay, f->delay + fmin(f->duration, INFINITY),
                      fmin(resolution, f->duration),
                      f->frequency > 0 ? 1 / f->frequency : resolution};
}

static ChExtent step_extent(gconstpointer data)
{
    return in_time(data, INFINITY);
}

static ChExtent ramp_extent(gconstpointer data)
{
    return in_time(data, ((const Function *)data)->rise);
}

static ChExtent harmonic_extent(gconstpointer data)
{
    return in_time(data, 1 / (STEPS_IN_A_PERIOD * ((const Function *)data)->frequency));
}

static ChExtent impulse_extent(gconstpointer data)
{
    return in_time(data, 2 * ((const Function *)data)->duration / STEPS_IN_A_PERIOD);
}

static ChExtent rows_extent(gconstpointer data)
{
    GArray *rows = ((const Function *)data)->rows;
    ChExtent extent = {x_at(rows, 0), x_at(rows, rows->len / 2 - 1), INFINITY, INFINITY, rows};
    for (gsize row = 1; row < rows->len / 2; row++)
        if (x_at(rows, row) > x_at(rows, row - 1))
            extent.resolution = fmin(extent.resolution, x_at(rows, row) - x_at(rows, row - 1));
    return extent;
}

static ChExtent table_extent(gconstpointer data)
{
    const Function *f = data;
    ChExtent rows = rows_extent(f);
    ChExtent extent = in_time(f, rows.resolution);
    extent.end = fmin(extent.end, f->delay + rows.end);
    extent.end = f->hold ? in_time(f, INFINITY).end : extent.end;
    extent.rows = f->rows;
    return extent;
}

double ch_function_value(const ChItem *function, double x)
{
    return function ? ((const ChFunctionKind *)function->kind)->value(function->data, x) : x >= 0;
}

ChExtent ch_function_extent(const ChItem *function)
{
    return function ? ((const ChFunctionKind *)function->kind)->extent(function->data)
                    : (ChExtent){0, INFINITY, INFINITY, INFINITY};
}

static const char *check_rows(gconstpointer data)
{
    const GArray *rows = ((const Function *)data)->rows;
    for (gsize row = 1; row < rows->len / 2; row++)
        if (x_at(rows, row) < x_at(rows, row - 1))
            return "The first column must not fall from one row to the next";
    return rows->len >= 4 && x_at(rows, rows->len / 2 - 1) > x_at(rows, 0)
               ? NULL
               : "Give at least two rows that differ in the first column";
}

#define AMPLITUDE(label)                                                                           \
    {                                                                                              \
        CH_FIELD(Function, amplitude, NUMBER, label), .initial = "1",                              \
                                                      .help = "It multiplies the whole function."  \
    }
#define SCALE                                                                                      \
    {                                                                                              \
        CH_FIELD(Function, amplitude, NUMBER, "Scale"),                                            \
            .initial = "1", .range = CH_RANGE_POSITIVE, .help = "It multiplies every value."       \
    }
#define SECONDS(member, label)                                                                     \
    CH_FIELD(Function, member, NUMBER, label), .dimension = CH_DIMENSION_TIME
#define DELAY                                                                                      \
    {                                                                                              \
        SECONDS(delay, "Delay"),                                                                   \
            .range = CH_RANGE_NOT_NEGATIVE,                                                        \
            .help = "It is zero until then, and its own time counts from then."                    \
    }
#define DURATION                                                                                   \
    {                                                                                              \
        SECONDS(duration, "Duration"), .optional = TRUE, .range = CH_RANGE_POSITIVE,               \
                                       .help = "After so long it is zero again. Blank for no end." \
    }
#define ROWS(list, value, sentence)                                                                \
    {                                                                                              \
        CH_FIELD(Function, rows, ROWS, "Rows"), .columns = (list), .initial = (value),             \
                                                .required = TRUE, .help = (sentence)               \
    }
#define INTERPOLATION(value)                                                                       \
    {                                                                                              \
        CH_FIELD(Function, interpolation, CHOICE, "Between rows"),                                 \
            .choices = INTERPOLATIONS, .initial = (value),                                         \
            .help = "The axes on which the lines between the rows are straight."                   \
    }
#define COLUMN(name, text, unit)                                                                   \
    {                                                                                              \
        .key = (name), .label = (text), .dimension = (unit), .range = CH_RANGE_NOT_NEGATIVE        \
    }

static const ChChoice SHAPES[] = {
    {"half-sine", "Half sine"}, {"triangle", "Triangle"}, {"rectangle", "Rectangle"}, {NULL, NULL}};
static const ChChoice INTERPOLATIONS[] = {
    {"linear", "Linear"}, {"logarithmic", "Logarithmic"}, {NULL, NULL}};

static const ChField BY_TIME[] = {
    COLUMN("time", "Time", CH_DIMENSION_TIME), {.key = "value", .label = "Value"}, {0}};
static const ChField BY_PERIOD[] = {COLUMN("period", "Period", CH_DIMENSION_TIME),
                                    COLUMN("value", "Acceleration", CH_DIMENSION_NONE),
                                    {0}};
static const ChField BY_FREQUENCY[] = {COLUMN("frequency", "Frequency", CH_DIMENSION_FREQUENCY),
                                       {.key = "value", .label = "Value"},
                                       {0}};
static const ChField DENSITIES[] = {COLUMN("frequency", "Frequency", CH_DIMENSION_FREQUENCY),
                                    COLUMN("value", "Density (1/Hz)", CH_DIMENSION_NONE),
                                    {0}};

static const ChField STEP_FIELDS[] = {AMPLITUDE("Amplitude"), DELAY, DURATION, {0}};

static const ChField RAMP_FIELDS[] = {
    AMPLITUDE("Amplitude"),
    {SECONDS(rise, "Rise time"), .initial = "0.1", .required = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "It climbs for so long, and then stays."},
    DELAY,
    DURATION,
    {0},
};

static const ChField HARMONIC_FIELDS[] = {
    AMPLITUDE("Amplitude"),
    {CH_FIELD(Function, frequency, NUMBER, "Frequency"), .dimension = CH_DIMENSION_FREQUENCY,
     .initial = "10", .required = TRUE, .range = CH_RANGE_POSITIVE, .help = "Of the sine."},
    {CH_FIELD(Function, phase, NUMBER, "Phase"), .dimension = CH_DIMENSION_ANGLE,
     .help = "At its start: 90 gives a cosine."},
    DELAY,
    DURATION,
    {0},
};

static const ChField IMPULSE_FIELDS[] = {
    {CH_FIELD(Function, shape, CHOICE, "Shape"), .choices = SHAPES,
     .help = "Their areas are 2/π, 1/2 and 1 times the peak and the duration."},
    AMPLITUDE("Peak"),
    DELAY,
    {SECONDS(duration, "Duration"), .initial = "0.01", .required = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "Of the whole pulse."},
    {0},
};

static const ChField TABLE_FIELDS[] = {
    ROWS(BY_TIME, "[[0, 0], [0.5, 1], [1, 0]]",
         "Joined by straight lines. Two rows of one time make a jump."),
    AMPLITUDE("Scale"),
    DELAY,
    DURATION,
    {CH_FIELD(Function, hold, BOOLEAN, "Hold the last value"),
     .help = "Otherwise it is zero after the last row."},
    {0},
};

static const ChField SPECTRUM_FIELDS[] = {
    ROWS(BY_PERIOD, "[[0, 0.4], [0.1, 1], [0.5, 1], [1, 0.5], [2, 0.25], [4, 0.125]]",
         "The pseudo-acceleration, in multiples of the ground’s. The end values hold beyond the "
         "rows."),
    SCALE,
    INTERPOLATION("\"linear\""),
    {0},
};

static const ChField AMPLITUDE_FIELDS[] = {
    ROWS(BY_FREQUENCY, "[[0, 0], [100, 1]]", "The end values hold beyond the rows."),
    SCALE,
    INTERPOLATION("\"linear\""),
    {0},
};

static const ChField DENSITY_FIELDS[] = {
    ROWS(DENSITIES, "[[20, 0.01], [80, 0.04], [350, 0.04], [2000, 0.007]]",
         "One-sided, in squares of the load for each hertz: g²/Hz for a ground acceleration of 1 "
         "g. It is zero beyond the rows."),
    SCALE,
    INTERPOLATION("\"logarithmic\""),
    {0},
};

#define KIND(key, label, help, fields, check)                                                      \
    {                                                                                              \
        CH_FUNCTIONS, key, label, help, sizeof(Function), fields, check                            \
    }

static const ChFunctionKind KINDS[] = {
    {KIND("step", "Step", "On at once.", STEP_FIELDS, NULL), CH_OF_TIME, step_value, step_extent},
    {KIND("ramp", "Ramp", "Rises evenly, and then stays.", RAMP_FIELDS, NULL), CH_OF_TIME,
     ramp_value, ramp_extent},
    {KIND("harmonic", "Harmonic", "A sine in time.", HARMONIC_FIELDS, NULL), CH_OF_TIME,
     harmonic_value, harmonic_extent},
    {KIND("impulse", "Impulse", "A single short pulse.", IMPULSE_FIELDS, NULL), CH_OF_TIME,
     impulse_value, impulse_extent},
    {KIND("table", "Record",
          "Values against time: typed, pasted, or read from a CSV, text or PEER AT2 file.",
          TABLE_FIELDS, check_rows),
     CH_OF_TIME, table_value, table_extent},
    {KIND("spectrum", "Spectrum", "A response spectrum, for a ground acceleration.",
          SPECTRUM_FIELDS, check_rows),
     CH_OF_PERIOD, held_value, rows_extent},
    {KIND("amplitude", "Amplitude", "A load’s size against frequency, in a harmonic response.",
          AMPLITUDE_FIELDS, check_rows),
     CH_OF_FREQUENCY, held_value, rows_extent},
    {KIND("density", "Spectral density",
          "The power of a load against frequency, in a random response.", DENSITY_FIELDS,
          check_rows),
     CH_DENSITY, bounded_value, rows_extent},
};

const ChKind *const CH_FUNCTION_KINDS[] = {&KINDS[0].kind, &KINDS[1].kind, &KINDS[2].kind,
                                           &KINDS[3].kind, &KINDS[4].kind, &KINDS[5].kind,
                                           &KINDS[6].kind, &KINDS[7].kind, NULL};
