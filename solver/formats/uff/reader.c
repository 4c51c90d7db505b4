#include "formats/uff/uff.h"

#include "base/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static gboolean is_delimiter(const char *line)
{
    return g_str_equal(line + strspn(line, " \t"), "-1") && strlen(line) < 10;
}

gboolean ch_uff_has_line(ChUffReader *reader)
{
    const char *line = ch_lines_look(reader->in);
    if (!line)
        ch_lines_fail(reader->in, "the file ends within a dataset; is it cut short?");
    return line && !is_delimiter(line);
}

const char *ch_uff_text(ChUffReader *reader)
{
    gboolean has_line = ch_uff_has_line(reader);
    const char *line = ch_lines_take(reader->in);
    if (!has_line)
        ch_lines_fail(reader->in, "this dataset ends too soon");
    return line && has_line ? line : "";
}

/* Fields may touch: a sign parts two numbers, and a whole number has no more than ten columns. */
static gsize measure(const char *at)
{
    gsize digits = strspn(at, "0123456789");
    if (digits > 10 && strchr(" \t", at[digits]))
        return (digits - 1) % 10 + 1;
    gsize length = 1;
    while (at[length] && !strchr(" \t", at[length]) &&
           (!strchr("+-", at[length]) || strchr("EeDd", at[length - 1])))
        length++;
    return length;
}

int ch_uff_line(ChUffReader *reader, int least, double *numbers)
{
    const char *at = ch_uff_text(reader);
    int count = 0;
    memset(numbers, 0, CH_UFF_MOST_NUMBERS * sizeof(double));
    for (at += strspn(at, " \t"); *at && count < CH_UFF_MOST_NUMBERS; at += strspn(at, " \t")) {
        char word[40];
        gsize length = measure(at);
        g_strlcpy(word, at, MIN(length + 1, sizeof word));
        at += length;
        if (!ch_number_parse(word, &numbers[count++]))
            ch_lines_fail(reader->in, "expected a number, not “%s”", word);
    }
    if (count < least)
        ch_lines_fail(reader->in, "this line needs %d numbers, and has %d", least, count);
    return reader->in->error ? 0 : count;
}

void ch_uff_numbers(ChUffReader *reader, double count, GArray *numbers)
{
    double line[CH_UFF_MOST_NUMBERS];
    while (count > 0 && !reader->in->error) {
        int found = ch_uff_line(reader, 1, line);
        g_array_append_vals(numbers, line, (guint)fmin(found, ceil(count)));
        count -= found;
    }
}

int ch_uff_int(ChUffReader *reader, double number)
{
    if (number != floor(number) || fabs(number) > G_MAXINT)
        ch_lines_fail(reader->in, "expected a whole number, not %s", ch_number_exact(number).text);
    return reader->in->error ? 0 : (int)number;
}

/* Only the three systems that a model can have are named. */
static void read_units(ChUffReader *reader)
{
    double factors[CH_UFF_MOST_NUMBERS];
    ch_uff_text(reader);
    ch_uff_line(reader, 2, factors);
    for (ChUnits units = CH_UNITS_SI; units < CH_UNITS_COUNT; units++)
        if (fabs(factors[0] * ch_units_in_si(units, CH_DIMENSION_LENGTH) - 1) < 1e-5 &&
            fabs(factors[1] * ch_units_in_si(units, CH_DIMENSION_FORCE) - 1) < 1e-5)
            ((ChSettings *)ch_model_settings(reader->import->model))->units = (int)units;
}

static void read_dataset(ChUffReader *reader, json_t *counts)
{
    const char *heading = ch_uff_text(reader);
    char *end = NULL;
    int number = (int)CLAMP(strtol(heading, &end, 10), 0, 99999);
    gboolean is_binary = g_ascii_tolower(*end) == 'b';
    g_autofree char *key = g_strdup_printf("%d%s", number, is_binary ? "b" : "");
    json_object_set_new(counts, key,
                        json_integer(json_integer_value(json_object_get(counts, key)) + 1));
    if (number == 0 || (is_binary && number != 58))
        ch_lines_fail(reader->in, "expected the number of a dataset, not “%.20s”", heading);
    else if (number == 58)
        ch_uff_read_function(reader, is_binary, end + 1);
    else if (number == 55 || number == 2414)
        ch_uff_read_shape(reader, number);
    else if (number == 164)
        read_units(reader);
    else if (number == 151)
        reader->title = ch_uff_text(reader);
    else if (!ch_uff_read_geometry(reader, number) && number != 2400)
        ch_import_remark(reader->import, CH_WARNING, "datasets %d are passed over", number);
    while (ch_uff_has_line(reader))
        ch_lines_take(reader->in);
    ch_lines_take(reader->in);
}

static const char *skip_line(const char *at, const char *end)
{
    const char *found = memchr(at, '\n', end - at);
    return found ? found + 1 : end;
}

/* Returns the text of the file without the binary blocks, which go to `blocks`. */
static GBytes *lift_blocks(GBytes *bytes, GPtrArray *blocks)
{
    gsize size = 0;
    const char *at = g_bytes_get_data(bytes, &size);
    const char *end = at + size;
    GByteArray *text = g_byte_array_new();
    while (at < end) {
        const char *next = skip_line(at, end);
        g_autofree char *line = next - at < 100 && next - at > 20 ? g_strndup(at, next - at) : NULL;
        gint64 fields[4] = {0};
        char *rest = line && g_ascii_strncasecmp(g_strchug(line), "58b", 3) == 0 ? line + 3 : NULL;
        for (int i = 0; i < 4 && rest; i++)
            fields[i] = g_ascii_strtoll(rest, &rest, 10);
        for (gint64 i = 0; i < MIN(fields[2], 100); i++)
            next = skip_line(next, end);
        g_byte_array_append(text, (const guint8 *)at, (guint)(next - at));
        at = next + CLAMP(fields[3], 0, end - next);
        if (rest)
            g_ptr_array_add(blocks, g_bytes_new(next, at - next));
    }
    guint length = text->len;
    return g_bytes_new_take(
        g_byte_array_free(g_byte_array_append(text, (const guint8 *)"", 1), FALSE), length);
}

static void clear_shape(gpointer data)
{
    g_array_unref(((ChUffShape *)data)->rows);
}

static void read_datasets(ChUffReader *reader, const ChProgress *progress, json_t *counts)
{
    for (const char *line;
         (line = ch_lines_take(reader->in)) &&
         ch_progress_report(progress, "Reading", CH_PROGRESS_UNKNOWN, &reader->in->error);)
        if (is_delimiter(line))
            read_dataset(reader, counts);
        else if (*line)
            ch_lines_fail(reader->in, "expected the −1 that begins a dataset");
    ch_uff_add_mesh(reader);
    g_autoptr(GString) list = g_string_new(NULL);
    const char *key = NULL;
    json_t *count = NULL;
    json_object_foreach (counts, key, count)
        g_string_append_printf(list, "%s%s × %d", list->len ? ", " : "", key,
                               (int)json_integer_value(count));
    ch_messages_add(reader->import->messages, CH_NOTE, CH_NOWHERE, "The file has the datasets %s",
                    list->str);
}

static gboolean read_file(const char *path, ChContents *contents, const ChProgress *progress,
                          GError **error)
{
    g_autoptr(GBytes) whole = ch_file_read(path, error);
    g_autoptr(GPtrArray) blocks = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
    g_autoptr(GBytes) text = whole ? lift_blocks(whole, blocks) : NULL;
    g_autoptr(ChLines) in = text ? ch_lines_new(ch_text_new(path, text, error)) : NULL;
    if (!in)
        return FALSE;
    g_autoptr(ChImport) import = ch_import_new(in, contents->messages);
    g_autoptr(GHashTable) frames = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(ChUffNode));
    g_autoptr(GArray) shapes = g_array_new(FALSE, FALSE, sizeof(ChUffShape));
    g_autoptr(ChResult) functions = ch_result_new("Functions", "measured", "Step", "");
    g_autoptr(json_t) counts = json_object();
    g_array_set_clear_func(shapes, clear_shape);
    ChUffReader reader = {in, import, blocks, 0, frames, nodes, NULL, shapes, functions};
    read_datasets(&reader, progress, counts);
    if (!ch_import_finish(import, g_strcmp0(reader.title, "NONE") ? reader.title : NULL, contents,
                          error))
        return FALSE;
    if (shapes->len + functions->charts->len == 0)
        return TRUE;
    contents->results = ch_results_new(contents->model);
    ch_uff_add_results(&reader, contents->results);
    ch_uff_turn_responses(&reader, contents->model->mesh);
    if (functions->charts->len > 0)
        g_ptr_array_add(contents->results->results, ch_result_ref(functions));
    if (in->error)
        g_propagate_error(error, g_error_copy(in->error));
    return !in->error;
}

static gboolean recognise(GBytes *bytes, const char *text)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    g_autofree char *start = *text ? g_strndup(text, 200) : g_strndup(data, MIN(size, 200));
    return g_regex_match_simple("\\A\\s*-1\\s+\\d+b?\\s", start, G_REGEX_RAW | G_REGEX_CASELESS, 0);
}

const ChFormat CH_FORMAT_UFF = {"uff",
                                "Universal file",
                                ".uff",
                                recognise,
                                read_file,
                                ch_uff_write,
                                .mesh_only = TRUE,
                                .other_extensions = ".unv"};
