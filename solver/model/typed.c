#include "model/typed.h"

#include "base/error.h"
#include "base/number.h"
#include "model/expression.h"

enum {
    MOST_IDS = 20000000
};

static char *format_ids(const json_t *ids)
{
    GString *text = g_string_new(NULL);
    for (size_t first = 0, last = 0; first < json_array_size(ids); first = ++last) {
        while (json_integer_value(json_array_get(ids, last + 1)) ==
               json_integer_value(json_array_get(ids, last)) + 1)
            last++;
        g_string_append_printf(text, "%s%" JSON_INTEGER_FORMAT, first ? ", " : "",
                               json_integer_value(json_array_get(ids, first)));
        if (last > first)
            g_string_append_printf(text, "-%" JSON_INTEGER_FORMAT,
                                   json_integer_value(json_array_get(ids, last)));
    }
    return g_string_free(text, FALSE);
}

static char *format_rows(const json_t *rows)
{
    GString *text = g_string_new(NULL);
    for (size_t r = 0; r < json_array_size(rows); r++)
        for (size_t c = 0; c < json_array_size(json_array_get(rows, r)); c++)
            g_string_append_printf(
                text, "%s%s",
                c   ? ", "
                : r ? "\n"
                    : "",
                ch_number_rounded(json_number_value(json_array_get(json_array_get(rows, r), c)), 12)
                    .text);
    return g_string_free(text, FALSE);
}

char *ch_typed_format(const ChField *field, const json_t *value)
{
    if (field->type == CH_FIELD_POINTS || field->type == CH_FIELD_ROWS)
        return format_rows(value);
    if (field->type == CH_FIELD_IDS)
        return format_ids(value);
    if (json_is_number(value))
        return g_strdup(ch_number_rounded(json_number_value(value), 12).text);
    return g_strdup(json_is_string(value) ? json_string_value(value) : "");
}

json_t *ch_typed_parse_ids(const char *text, GError **error)
{
    g_autoptr(json_t) ids = json_array();
    g_auto(GStrv) words = g_strsplit_set(text, ",; \t\r\n", -1);
    for (char **word = words; *word; word++) {
        g_auto(GStrv) ends = g_strsplit(*word, "-", 2);
        int first = 0;
        int last = 0;
        if (!ends[0])
            continue;
        if (!ch_number_parse_integer(ends[0], &first) ||
            !ch_number_parse_integer(ends[ends[1] ? 1 : 0], &last) || last < first ||
            json_array_size(ids) + (size_t)(last - first) > MOST_IDS) {
            ch_fail(error, CH_ERROR_INPUT, "“%s” is neither an id nor a range like 1-20", *word);
            return NULL;
        }
        for (gint64 id = first; id <= last; id++)
            json_array_append_new(ids, json_integer(id));
    }
    return g_steal_pointer(&ids);
}

GStrv ch_typed_split_row(const char *line)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(line));
    gboolean tabulated = strpbrk(trimmed, "\t;") != NULL;
    const char *separators = tabulated                                        ? "\t;"
                             : strstr(trimmed, ", ") || !strchr(trimmed, ' ') ? ","
                                                                              : " ";
    g_auto(GStrv) pieces = g_strsplit_set(trimmed, separators, -1);
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    for (char **piece = pieces; *piece; piece++) {
        g_strstrip(g_strdelimit(*piece, "\"", ' '));
        if (**piece || (*separators != ' ' && piece[1]))
            g_strv_builder_add(cells, *piece);
    }
    return g_strv_builder_end(cells);
}

gboolean ch_typed_parse_point(char **cells, ChUnits units, double *coordinates, GError **error)
{
    guint count = g_strv_length(cells);
    if (count < 2 || count > 3)
        return ch_fail(error, CH_ERROR_INPUT, "A point needs 2 or 3 coordinates, not %u", count);
    coordinates[2] = 0;
    for (guint i = 0; i < count; i++) {
        /* In a table, a comma within a cell is a decimal one. */
        if (!ch_number_parse_typed(cells[i], &coordinates[i]) &&
            !ch_expression_evaluate(cells[i], CH_DIMENSION_LENGTH, units, &coordinates[i], error))
            return FALSE;
    }
    return TRUE;
}

static json_t *parse_points(const char *text, ChUnits units, GError **error)
{
    g_autoptr(json_t) points = json_array();
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (int i = 0; lines[i]; i++) {
        g_auto(GStrv) cells = ch_typed_split_row(lines[i]);
        double coordinates[3];
        if (!*cells)
            continue;
        if (!ch_typed_parse_point(cells, units, coordinates, error)) {
            g_prefix_error(error, "Line %d: ", i + 1);
            return NULL;
        }
        json_array_append_new(points, ch_json_numbers(coordinates, 3));
    }
    return g_steal_pointer(&points);
}

static json_t *parse_rows(const ChField *field, const char *text, ChUnits units, GError **error)
{
    g_autoptr(json_t) rows = json_array();
    g_auto(GStrv) lines = g_strsplit(text, "\n", -1);
    for (int i = 0; lines[i]; i++) {
        g_auto(GStrv) cells = ch_typed_split_row(lines[i]);
        g_autoptr(json_t) row = json_array();
        for (int c = 0; cells[c]; c++) {
            const ChField *column = &field->columns[MIN(c, ch_field_count_columns(field) - 1)];
            double value = 0;
            if (!ch_number_parse_typed(cells[c], &value) &&
                !ch_expression_evaluate(cells[c], column->dimension, units, &value, error)) {
                g_prefix_error(error, "Line %d: ", i + 1);
                return NULL;
            }
            json_array_append_new(row, json_real(value));
        }
        if (*cells)
            json_array_append(rows, row);
    }
    return g_steal_pointer(&rows);
}

json_t *ch_typed_parse(const ChField *field, const char *text, ChUnits units, GError **error)
{
    if (field->type == CH_FIELD_ROWS)
        return parse_rows(field, text, units, error);
    if (field->type == CH_FIELD_TEXT || field->type == CH_FIELD_FILE)
        return *text ? json_string(text) : json_null();
    if (field->type == CH_FIELD_IDS)
        return ch_typed_parse_ids(text, error);
    if (field->type == CH_FIELD_POINTS)
        return parse_points(text, units, error);
    if (field->optional && !text[strspn(text, " \t")])
        return json_null();
    double value = 0;
    return ch_expression_evaluate(text, field->dimension, units, &value, error) ? json_real(value)
                                                                                : NULL;
}
