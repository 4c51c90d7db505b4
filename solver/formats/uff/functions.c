/* Datasets 58 and 58b: a function at a freedom. Those of one kind and unit share a chart. */
#include "analysis/test_data.h"
#include "formats/uff/uff.h"

#include <math.h>
#include <string.h>

typedef struct {
    int type;
    char *name;
    char *labels[2], *units[2];
    int nodes[2], directions[2]; /* of the response, and of the reference */
    int quantities[2];           /* the data types of the numerator, and of the denominator */
    gboolean in_g;
} Heading;

static char *dup_columns(const char *line, glong first, glong count)
{
    glong length = g_utf8_strlen(line, -1);
    char *text = g_strstrip(g_utf8_substring(line, MIN(first, length), MIN(first + count, length)));
    return g_ascii_strcasecmp(text, "NONE") == 0 ? memset(text, 0, 1) : text;
}

static int read_whole(const char *line, glong first, glong count)
{
    g_autofree char *text = dup_columns(line, first, count);
    return (int)CLAMP(g_ascii_strtoll(text, NULL, 10), -G_MAXINT, G_MAXINT);
}

/* "12+Z", or the name of the place if it has no node. */
static char *dup_freedom(const char *line, int first)
{
    static const char *const DIRECTIONS[] = {"", "X", "Y", "Z", "RX", "RY", "RZ"};
    g_autofree char *node = dup_columns(line, first + 11, 10);
    int direction = CLAMP(read_whole(line, first + 21, 4), -6, 6);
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
    for (int end = 0; end < 2; end++) {
        heading.nodes[end] = read_whole(line, 41 + 25 * end, 10);
        heading.directions[end] = read_whole(line, 51 + 25 * end, 4);
    }
    ch_uff_line(reader, 5, numbers);
    for (int axis = 0; axis < 2; axis++) {
        line = ch_uff_text(reader);
        heading.labels[axis] = dup_columns(line, 26, 20);
        heading.units[axis] = dup_columns(line, 47, 20);
    }
    heading.quantities[0] = read_whole(line, 0, 10);
    heading.in_g = g_ascii_strcasecmp(heading.units[1], "g") == 0 ||
                   g_ascii_strncasecmp(heading.units[1], "g/", 2) == 0;
    line = ch_uff_text(reader);
    heading.quantities[1] = read_whole(line, 0, 10);
    g_autofree char *below = dup_columns(line, 47, 20);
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

/* A translation over a force is also kept whole, for a correlation. Its directions are along the
 * nodes' own axes until those are known. */
static void keep_response(ChUffReader *reader, const Heading *heading, const double *n,
                          const GArray *numbers)
{
    enum {
        FREQUENCY_RESPONSE = 4,
        DISPLACEMENT = 8,
        REACTION = 9,
        VELOCITY = 11,
        ACCELERATION = 12,
        FORCE = 13
    };
    const int *kinds = heading->quantities;
    int order = kinds[0] == DISPLACEMENT                           ? 0
                : kinds[0] == VELOCITY || kinds[0] == ACCELERATION ? kinds[0] - VELOCITY + 1
                                                                   : -1;
    if (heading->type != FREQUENCY_RESPONSE || order < 0 ||
        (kinds[1] != FORCE && kinds[1] != REACTION))
        return;
    for (int end = 0; end < 2; end++)
        if (heading->nodes[end] < 1 || heading->directions[end] == 0 ||
            abs(heading->directions[end]) > 3)
            return;
    json_t *rows = json_array();
    for (guint i = 0, width = 2 + (n[2] == 0); i < numbers->len / width; i++) {
        const double *y = &g_array_index(numbers, double, (gsize)(i + 1) * width - 2);
        json_array_append_new(rows,
                              json_pack("[fff]", n[2] == 0 ? y[-1] : n[3] + i * n[4], y[0], y[1]));
    }
    json_t *summary = reader->functions->summary;
    if (!json_object_get(summary, CH_MEASURED_RESPONSES))
        json_object_set_new(summary, CH_MEASURED_RESPONSES, json_array());
    json_array_append_new(json_object_get(summary, CH_MEASURED_RESPONSES),
                          json_pack("{s[ii]s[ii]sisbso}", "nodes", heading->nodes[0],
                                    heading->nodes[1], "directions", heading->directions[0],
                                    heading->directions[1], "order", order, "in_g", heading->in_g,
                                    "rows", rows));
}

void ch_uff_turn_responses(ChUffReader *reader, const ChMesh *mesh)
{
    const json_t *list = json_object_get(reader->functions->summary, CH_MEASURED_RESPONSES);
    for (size_t i = 0; i < 2 * json_array_size(list); i++) {
        json_t *directions = json_object_get(json_array_get(list, i / 2), "directions");
        int node = ch_mesh_find_node(
            mesh, (int)json_integer_value(json_array_get(
                      json_object_get(json_array_get(list, i / 2), "nodes"), i % 2)));
        int direction = (int)json_integer_value(json_array_get(directions, i % 2));
        gboolean is_placed = node >= 0 && reader->nodes->len > 0;
        ChVec3 axes[3];
        ch_uff_axes(reader, is_placed ? g_array_index(reader->nodes, ChUffNode, node).frames[1] : 0,
                    is_placed ? mesh->points[node] : ch_vec3(0, 0, 0), axes);
        json_array_set_new(
            directions, i % 2,
            ch_json_numbers(ch_vec3_scale(axes[abs(direction) - 1], direction > 0 ? 1 : -1).at, 3));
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
    if (!reader->in->error && parts == 2)
        keep_response(reader, &own, n, numbers);
    g_free(own.name);
    for (int axis = 0; axis < 2; axis++) {
        g_free(own.labels[axis]);
        g_free(own.units[axis]);
    }
}
