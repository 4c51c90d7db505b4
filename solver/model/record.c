#include "model/record.h"

#include "base/number.h"
#include "base/text.h"
#include "model/typed.h"

#include <math.h>
#include <string.h>

enum {
    MOST_ROWS = 2000000,
    PEER_HEADING_LINES = 8
};

static void add_row(json_t *rows, double x, double y)
{
    json_array_append_new(rows, ch_json_numbers((double[]){x, y}, 2));
}

/* "NPTS= 5372, DT= .0100 SEC", or the older "5372 .0100 NPTS, DT". */
static gboolean parse_peer_heading(const char *line, double *figures)
{
    g_autofree char *upper = g_ascii_strup(line, -1);
    g_auto(GStrv) words =
        strstr(upper, "NPTS") && strstr(upper, "DT") ? g_strsplit_set(upper, " \t,=", -1) : NULL;
    int found = 0;
    for (char **word = words; word && *word && found < 2; word++)
        found += ch_number_parse(*word, &figures[found]);
    return found == 2;
}

/* Its numbers may touch. */
static gboolean read_peer(ChText *text, double count, double step, json_t *rows, GError **error)
{
    if (!(count >= 2 && count <= MOST_ROWS && step > 0))
        return ch_fail_at(error, text->place, "NPTS must be from 2 to %d, and DT above 0",
                          MOST_ROWS);
    for (char *line; (double)json_array_size(rows) < count && (line = ch_text_next_line(text));) {
        for (char *end = g_strdelimit(line, "dD", 'E'); *line; line = end + strspn(end, " \t")) {
            double value = g_ascii_strtod(line, &end);
            if (end == line || !isfinite(value) || !strchr(" \t+-", *end))
                return ch_fail_at(error, text->place, "“%.*s” is not a number",
                                  (int)strcspn(line, " \t"), line);
            if ((double)json_array_size(rows) < count)
                add_row(rows, ch_number_round(step * (double)json_array_size(rows), 12), value);
        }
    }
    return (double)json_array_size(rows) >= count ||
           ch_fail_at(error, text->place,
                      "the record ends after %zu of its %.0f values; it may be cut short",
                      json_array_size(rows), count);
}

/* Commas between quoted cells may stand beside decimal ones within them. */
static GStrv split_cells(const char *line)
{
    g_autoptr(GString) plain = g_string_new(NULL);
    gboolean quoted = FALSE;
    for (const char *c = line; *c; c++) {
        quoted ^= *c == '"';
        g_string_append_c(
            plain, *c == ',' && !quoted && strchr(line, '"') && !strpbrk(line, ";\t") ? ';' : *c);
    }
    g_string_replace(plain, "\u00a0", " ", 0);
    g_string_replace(plain, "−", "-", 0);
    GStrv cells = ch_typed_split_row(plain->str);
    for (guint count = g_strv_length(cells); count > 0 && !*cells[count - 1]; count--)
        g_clear_pointer(&cells[count - 1], g_free);
    return cells;
}

/* Whatever comes before the first row of numbers is a heading, except a line with a value that
 * stands between the names of the columns and that row: it is a row that has lost its time. */
typedef struct {
    gboolean after_names;
    ChPlace spoilt;
} Heading;

static void note_heading(Heading *heading, ChPlace place, int count, gboolean has_value)
{
    heading->spoilt = has_value && heading->after_names ? place : (ChPlace){0};
    heading->after_names = count >= 2 && !has_value;
}

static gboolean read_line(const ChText *text, const char *line, int column, Heading *heading,
                          json_t *rows, GError **error)
{
    g_auto(GStrv) cells = split_cells(line);
    int count = (int)g_strv_length(cells);
    int wanted = column ? column : 2;
    size_t before = json_array_size(rows);
    double x = 0;
    double y = 0;
    gboolean has_value = count >= 2 && ch_number_parse_typed(cells[1], &y);
    /* A spreadsheet's #N/A is no comment. */
    if (count == 0 || **cells == '%' ||
        (**cells == '#' && !(has_value && g_ascii_isupper(cells[0][1]) && strpbrk(*cells, "/!?"))))
        return TRUE;
    gboolean is_row = ch_number_parse_typed(cells[0], &x);
    if (before == 0 && (count < 2 || !is_row) && !(has_value && g_ascii_isdigit(**cells))) {
        note_heading(heading, text->place, count, has_value);
        return TRUE;
    }
    if (heading->spoilt.line)
        return ch_fail_at(error, heading->spoilt, "this row does not begin with a number");
    if (count < wanted)
        return ch_fail_at(error, text->place, "this row has no column %d", wanted);
    if (!is_row || !ch_number_parse_typed(cells[wanted - 1], &y))
        return ch_fail_at(error, text->place, "“%.40s” is not a number",
                          cells[is_row ? wanted - 1 : 0]);
    if (count > 2 && !column)
        return ch_fail_at(error, text->place,
                          "this row has %d columns; keep two, or in a journal name one as column=2",
                          count);
    if (before > 0 && x < json_number_value(json_array_get(json_array_get(rows, before - 1), 0)))
        return ch_fail_at(error, text->place, "the first column falls here, to %s; it must rise",
                          cells[0]);
    add_row(rows, x, y);
    return before < MOST_ROWS ||
           ch_fail_at(error, text->place, "a table may have %d rows at most", MOST_ROWS);
}

json_t *ch_record_dup_values(const char *path, int column, GError **error)
{
    g_autoptr(ChText) text = ch_text_open(path, error);
    g_autoptr(json_t) rows = json_array();
    Heading heading = {0};
    if (!text)
        return NULL;
    for (char *line; (line = ch_text_next_line(text));) {
        double figures[2] = {0};
        if (text->place.line <= PEER_HEADING_LINES && parse_peer_heading(line, figures)) {
            json_array_clear(rows);
            return read_peer(text, figures[0], figures[1], rows, error)
                       ? json_pack("{sO}", "rows", rows)
                       : NULL;
        }
        if (!read_line(text, line, column, &heading, rows, error))
            return NULL;
    }
    if (json_array_size(rows) >= 2)
        return json_pack("{sO}", "rows", rows);
    ch_fail_at(
        error, (ChPlace){text->place.file},
        "there is no table here; it needs two columns, such as time and value, and two rows");
    return NULL;
}

GStrv ch_record_split(const char *line, char separator)
{
    g_autoptr(GStrvBuilder) cells = g_strv_builder_new();
    g_autoptr(GString) cell = g_string_new(NULL);
    for (gboolean quoted = FALSE;; line++) {
        quoted ^= *line == '"';
        if (*line && *line != '"' && (quoted || *line != separator))
            g_string_append_c(cell, *line);
        if (*line && (quoted || *line != separator))
            continue;
        g_string_replace(cell, "\u00a0", " ", 0);
        g_string_replace(cell, "−", "-", 0);
        g_strv_builder_add(cells, g_strstrip(cell->str));
        g_string_truncate(cell, 0);
        if (!*line)
            return g_strv_builder_end(cells);
    }
}
