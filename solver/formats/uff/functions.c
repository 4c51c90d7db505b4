/* Datasets 58 and 58b: a function at a freedom. Those of one kind and unit share a chart. */
#include "formats/uff/uff.h"

#include <math.h>
#include <string.h>

typedef struct {
    int type;
    char *name;
    char *labels[2], *units[2];
} Heading;

static char *dup_columns(const char *line, glong first, glong count)
{
    glong length = g_utf8_strlen(line, -1);
    char *text = g_strstrip(g_utf8_substring(line, MIN(first, length), MIN(first + count, length)));
    return g_ascii_strcasecmp(text, "NONE") == 0 ? memset(text, 0, 1) : text;
}

/* "12+Z", or the name of the place if it has no node. */
static char *dup_freedom(const char *line, int first)
{
    static const char *const DIRECTIONS[] = {"", "X", "Y", "Z", "RX", "RY", "RZ"};
    g_autofree char *node = dup_columns(line, first + 11, 10);
    g_autofree char *digits = dup_columns(line, first + 21, 4);
    int direction = (int)CLAMP(g_ascii_strtoll(digits, NULL, 10), -6, 6);
    if (g_ascii_strtoll(node, NULL, 10) == 0)
        return dup_columns(line, first + 1, 10);
    return g_strconcat(node,
                       direction > 0   ? "+"
                       : direction < 0 ? "−"
                                       : "",
                       DIRECTIONS[abs(direction)], NULL);
}

/* Returns the six numbers that describe its values. */
static Heading read_heading(ChUffReader *reader, double *numbers)
{
    g_autofree char *title = dup_columns(ch_uff_text(reader), 0, 40);
    for (int i = 0; i < 4; i++)
        ch_uff_text(reader);
    const char *line = ch_uff_text(reader);
    g_autofree char *response = dup_freedom(line, 30);
    g_autofree char *reference = dup_freedom(line, 55);
    Heading heading = {(int)CLAMP(g_ascii_strtoll(line, NULL, 10), 0, 99),
                       g_strconcat(*response ? response
                                   : *title  ? title
                                             : "Function",
                                   *reference ? " / " : "", reference, NULL)};
    ch_uff_line(reader, 5, numbers);
    for (int axis = 0; axis < 2; axis++) {
        line = ch_uff_text(reader);
        heading.labels[axis] = dup_columns(line, 26, 20);
        heading.units[axis] = dup_columns(line, 47, 20);
    }
    g_autofree char *below = dup_columns(ch_uff_text(reader), 47, 20);
    g_autofree char *above = heading.units[1];
    heading.units[1] =
        *below && *above ? g_strdup_printf("(%s)/%s", above, below) : g_steal_pointer(&above);
    ch_uff_text(reader);
    return heading;
}

static double take_binary(const guint8 **at, gsize size, gboolean swaps)
{
    union {
        guint8 bytes[8];
        float single;
        double whole;
    } value = {0};
    for (gsize i = 0; i < size; i++)
        value.bytes[i] = (*at)[swaps ? size - 1 - i : i];
    *at += size;
    return size == 4 ? value.single : value.whole;
}

/* The abscissas of a function in double precision are single in some files. */
static void read_block(ChUffReader *reader, const char *heading, const double *n, int parts,
                       GArray *numbers)
{
    char *rest = NULL;
    gboolean swaps =
        (g_ascii_strtoll(heading, &rest, 10) == 1) != (G_BYTE_ORDER == G_LITTLE_ENDIAN);
    gsize length = 0;
    const guint8 *at = reader->next_block < reader->blocks->len
                           ? g_bytes_get_data(reader->blocks->pdata[reader->next_block++], &length)
                           : NULL;
    gsize size = n[0] == 4 || n[0] == 6 ? 8 : 4;
    gsize abscissa = n[2] != 0                                               ? 0
                     : (double)length >= n[1] * (double)(size * (parts + 1)) ? size
                                                                             : 4;
    if (g_ascii_strtoll(rest, NULL, 10) != 2)
        ch_lines_fail(reader->in, "only binary numbers in the IEEE format are supported");
    if (!at || (double)length < n[1] * (double)(abscissa + size * parts)) {
        ch_lines_fail(reader->in, "the binary data of this function is cut short");
        return;
    }
    for (int i = 0; i < (int)n[1] && !reader->in->error; i++)
        for (int k = abscissa ? -1 : 0; k < parts; k++)
            g_array_append_vals(numbers,
                                (double[]){take_binary(&at, k < 0 ? abscissa : size, swaps)}, 1);
}

static GArray *add_series(ChUffReader *reader, const Heading *heading, gboolean is_phase,
                          gboolean is_logarithmic)
{
    static const char *const KINDS[] = {
        "Function",         "Time history",       "Auto spectrum",
        "Cross spectrum",   "Frequency response", "Transmissibility",
        "Coherence",        "Autocorrelation",    "Cross-correlation",
        "Spectral density", "Energy density",     "Probability density",
        "Spectrum"};
    const char *kind = KINDS[heading->type < (int)G_N_ELEMENTS(KINDS) ? heading->type : 0];
    g_autofree char *title = g_strconcat(kind, is_phase ? ", phase" : "", NULL);
    const char *units[] = {heading->units[0], is_phase ? "°" : heading->units[1]};
    GPtrArray *charts = reader->functions->charts;
    for (guint i = 0; i < charts->len; i++) {
        ChChart *chart = charts->pdata[i];
        if (g_str_equal(chart->title, title) && g_str_equal(chart->units[0], units[0]) &&
            g_str_equal(chart->units[1], units[1]))
            return ch_chart_add_series(chart, heading->name, CH_SERIES_CURVE);
    }
    const char *labels[] = {
        heading->type == 1 ? "Time"
        : heading->type > 1 && heading->type != 7 && heading->type != 8 && heading->type < 11
            ? "Frequency"
            : heading->labels[0],
        is_phase                                                            ? "Phase"
        : *heading->labels[1] && !g_str_equal(heading->labels[1], units[1]) ? heading->labels[1]
                                                                            : kind};
    g_autofree char *key = g_strdup_printf("function-%u", charts->len + 1);
    ChChart *chart = ch_chart_new(key, title, labels, units);
    chart->logarithmic[1] = is_logarithmic;
    g_ptr_array_add(charts, chart);
    return ch_chart_add_series(chart, heading->name, CH_SERIES_CURVE);
}

static void add_curves(ChUffReader *reader, const Heading *heading, const double *n, int parts,
                       const GArray *numbers)
{
    guint width = (guint)parts + (n[2] == 0);
    gboolean has_phase = FALSE;
    for (guint first = width - 1; parts == 2 && first < numbers->len; first += width)
        has_phase |= g_array_index(numbers, double, first) != 0;
    gboolean is_logarithmic = parts == 2 || heading->type == 2 || heading->type == 9;
    for (int is_phase = 0; is_phase <= has_phase; is_phase++) {
        GArray *points = add_series(reader, heading, is_phase, is_logarithmic && !is_phase);
        for (guint i = 0; i < numbers->len / width; i++) {
            const double *row = &g_array_index(numbers, double, (gsize)i *width);
            const double *y = row + (n[2] == 0);
            ChChartPoint point = {n[2] == 0 ? *row : n[3] + i * n[4],
                                  parts == 1 ? *y
                                  : is_phase ? atan2(y[1], y[0]) * 180 / G_PI
                                             : hypot(y[0], y[1]),
                                  -1};
            g_array_append_vals(points, &point,
                                isfinite(point.x + point.y) &&
                                    (point.y > 0 || !is_logarithmic || is_phase));
        }
    }
}

void ch_uff_read_function(ChUffReader *reader, gboolean is_binary, const char *heading)
{
    double n[CH_UFF_MOST_NUMBERS];
    Heading own = read_heading(reader, n);
    int parts = n[0] >= 5 ? 2 : 1;
    g_autoptr(GArray) numbers = g_array_new(FALSE, FALSE, sizeof(double));
    if (ch_uff_int(reader, n[1]) < 1)
        ch_lines_fail(reader->in, "this function has no points");
    else if (is_binary)
        read_block(reader, heading, n, parts, numbers);
    else
        ch_uff_numbers(reader, n[1] * (parts + (n[2] == 0)), numbers);
    if (!reader->in->error)
        add_curves(reader, &own, n, parts, numbers);
    g_free(own.name);
    for (int axis = 0; axis < 2; axis++) {
        g_free(own.labels[axis]);
        g_free(own.units[axis]);
    }
}
