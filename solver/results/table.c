#include "results/table.h"

#include <math.h>

ChTable *ch_table_new(const char *key, const char *title, gboolean by_step)
{
    ChTable *table = g_new(ChTable, 1);
    *table = (ChTable){g_intern_string(key), g_intern_string(title), by_step,
                       g_array_new(FALSE, FALSE, sizeof(ChColumn)),
                       g_array_new(FALSE, FALSE, sizeof(double))};
    return table;
}

void ch_table_free(ChTable *table)
{
    g_array_unref(table->columns);
    g_array_unref(table->values);
    g_free(table);
}

void ch_table_add_column(ChTable *table, const char *key, const char *label, const char *unit,
                         ChColumnStyle style)
{
    g_assert(table->values->len == 0);
    ChColumn column = {g_intern_string(key), g_intern_string(label), g_intern_string(unit), style,
                       ""};
    g_array_append_val(table->columns, column);
}

void ch_table_add_words(ChTable *table, const char *key, const char *label,
                        const char *const *words)
{
    g_auto(GStrv) plain = g_strdupv((char **)words);
    for (char **word = plain; *word; word++)
        g_strdelimit(*word, "\t\n", ' ');
    g_autofree char *joined = g_strjoinv("\t", plain);
    ch_table_add_column(table, key, label, "", CH_COLUMN_WORD);
    g_array_index(table->columns, ChColumn, table->columns->len - 1).words =
        g_intern_string(joined);
}

static ChNumberText find_word(const char *words, double index)
{
    ChNumberText word = {""};
    const char *end = NULL;
    for (int i = 0; i < index && strchr(words, '\t'); i++)
        words = strchr(words, '\t') + 1;
    g_utf8_validate_len(words, MIN(sizeof word.text - 1, strcspn(words, "\t")), &end);
    g_strlcpy(word.text, words, (gsize)(end - words) + 1);
    return word;
}

void ch_table_add_row(ChTable *table, const double *values)
{
    g_array_append_vals(table->values, values, table->columns->len);
}

int ch_table_count_rows(const ChTable *table)
{
    return table->columns->len ? (int)(table->values->len / table->columns->len) : 0;
}

double ch_table_get(const ChTable *table, int row, int column)
{
    return g_array_index(table->values, double, row * table->columns->len + column);
}

ChNumberText ch_table_format(const ChTable *table, int row, int column)
{
    double value = ch_table_get(table, row, column);
    ChNumberText number = {""};
    if (isnan(value))
        return number;
    switch (g_array_index(table->columns, ChColumn, column).style) {
    case CH_COLUMN_INTEGER:
        g_ascii_formatd(number.text, sizeof number.text, "%.0f", value);
        return number;
    case CH_COLUMN_PERCENT:
        g_ascii_formatd(number.text, sizeof number.text, "%.2f", value);
        return number;
    case CH_COLUMN_WORD:
        return find_word(g_array_index(table->columns, ChColumn, column).words, value);
    case CH_COLUMN_MAGNITUDE:
        return ch_number_padded(value, 2);
    default:
        return ch_number_padded(value, 6);
    }
}

char *ch_table_dup_heading(const ChTable *table, int column)
{
    const ChColumn *entry = &g_array_index(table->columns, ChColumn, column);
    return *entry->unit ? g_strdup_printf("%s (%s)", entry->label, entry->unit)
                        : g_strdup(entry->label);
}

static void append_right(GString *text, const char *cell, glong width)
{
    g_string_append_printf(text, "%*s%s", (int)(width - g_utf8_strlen(cell, -1)), "", cell);
}

int ch_table_find_step(const ChTable *table, int row)
{
    for (guint column = 0; column < table->columns->len; column++)
        if (g_str_equal(g_array_index(table->columns, ChColumn, column).key, "step"))
            return (int)fmin(fmax(ch_table_get(table, row, (int)column), 0), G_MAXINT) - 1;
    return table->by_step ? table->first_step + row : -1;
}

char *ch_table_dup_text(const ChTable *table, int most_rows)
{
    int columns = (int)table->columns->len;
    int rows = MIN(ch_table_count_rows(table), most_rows);
    g_autofree glong *widths = g_new(glong, columns + 1);
    GString *text = g_string_new(NULL);
    for (int column = 0; column < columns; column++) {
        g_autofree char *heading = ch_table_dup_heading(table, column);
        widths[column] = g_utf8_strlen(heading, -1);
        for (int row = 0; row < rows; row++)
            widths[column] =
                MAX(widths[column], g_utf8_strlen(ch_table_format(table, row, column).text, -1));
        append_right(text, heading, widths[column] + 2);
    }
    for (int row = 0; row < rows; row++) {
        g_string_append_c(text, '\n');
        for (int column = 0; column < columns; column++)
            append_right(text, ch_table_format(table, row, column).text, widths[column] + 2);
    }
    if (rows < ch_table_count_rows(table))
        g_string_append_printf(text, "\n  and %d more rows, which --all-rows prints",
                               ch_table_count_rows(table) - rows);
    return g_string_free(g_string_append_c(text, '\n'), FALSE);
}

char *ch_table_dup_cells(const ChTable *table, const int *rows)
{
    GString *text = g_string_new(NULL);
    for (int i = -1; i < ch_table_count_rows(table); i++) {
        for (int column = 0; column < (int)table->columns->len; column++) {
            g_autofree char *heading = i < 0 ? ch_table_dup_heading(table, column) : NULL;
            gboolean is_number =
                i >= 0 && g_array_index(table->columns, ChColumn, column).style != CH_COLUMN_WORD &&
                !isnan(ch_table_get(table, rows[i], column));
            ChNumberText number = i < 0 ? (ChNumberText){""}
                                  : is_number
                                      ? ch_number_exact(ch_table_get(table, rows[i], column))
                                      : ch_table_format(table, rows[i], column);
            const char *cell = heading ? heading : number.text;
            g_string_append_printf(text, "%s%s%c",
                                   !is_number && *cell && strchr("=+-@\"", *cell) ? "'" : "", cell,
                                   column + 1 < (int)table->columns->len ? '\t' : '\n');
        }
    }
    return g_string_free(text, FALSE);
}

json_t *ch_table_to_json(const ChTable *table)
{
    json_t *object = json_object();
    for (guint column = 0; column < table->columns->len; column++) {
        json_t *values = json_array();
        for (int row = 0; row < ch_table_count_rows(table); row++)
            json_array_append_new(
                values, g_array_index(table->columns, ChColumn, column).style == CH_COLUMN_WORD
                            ? json_string(ch_table_format(table, row, (int)column).text)
                            : ch_json_number(ch_table_get(table, row, (int)column)));
        json_object_set_new(object, g_array_index(table->columns, ChColumn, column).key, values);
    }
    return object;
}
