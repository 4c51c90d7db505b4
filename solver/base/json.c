#include "base/json.h"

#include "base/number.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum {
    VALUES_PER_LINE = 28
}; /* an id and the nodes of the largest element */

static void append_value(GString *out, const json_t *value, int depth);

/* A depth far below zero stands for one line. */
static void break_line(GString *out, int depth)
{
    if (depth < 0) {
        if (out->str[out->len - 1] == ',')
            g_string_append_c(out, ' ');
        return;
    }
    g_string_append_c(out, '\n');
    for (int i = 0; i < depth; i++)
        g_string_append(out, "  ");
}

static void append_array(GString *out, const json_t *array, int depth)
{
    size_t count = json_array_size(array);
    const json_t *first = json_array_get(array, 0);
    size_t per_line = json_is_array(first) || json_is_object(first) ? 1 : VALUES_PER_LINE;
    gboolean broken = per_line == 1 || count > per_line;
    g_string_append_c(out, '[');
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            g_string_append(out, i % per_line ? ", " : ",");
        if (broken && i % per_line == 0)
            break_line(out, depth + 1);
        append_value(out, json_array_get(array, i), depth + 1);
    }
    if (broken)
        break_line(out, depth);
    g_string_append_c(out, ']');
}

static void append_object(GString *out, const json_t *object, int depth)
{
    const char *key = NULL;
    json_t *member = NULL;
    const char *separator = "";
    g_string_append_c(out, '{');
    json_object_foreach ((json_t *)object, key, member) {
        g_autoptr(json_t) name = json_string(key);
        g_string_append(out, separator);
        break_line(out, depth + 1);
        append_value(out, name, depth + 1);
        g_string_append(out, ": ");
        append_value(out, member, depth + 1);
        separator = ",";
    }
    if (*separator)
        break_line(out, depth);
    g_string_append_c(out, '}');
}

static void append_value(GString *out, const json_t *value, int depth)
{
    if (json_is_array(value)) {
        append_array(out, value, depth);
    } else if (json_is_object(value)) {
        append_object(out, value, depth);
    } else if (json_is_real(value)) {
        g_string_append(out, ch_number_exact(json_real_value(value)).text);
    } else if (json_is_integer(value)) {
        char digits[24];
        g_snprintf(digits, sizeof digits, "%" JSON_INTEGER_FORMAT, json_integer_value(value));
        g_string_append(out, digits);
    } else {
        char *text = json_dumps(value, JSON_ENCODE_ANY);
        g_string_append(out, text);
        free(text);
    }
}

char *ch_json_format(const json_t *value)
{
    GString *out = g_string_new(NULL);
    append_value(out, value, 0);
    return g_string_free(g_string_append_c(out, '\n'), FALSE);
}

void ch_json_append_line(GString *out, const json_t *value)
{
    append_value(out, value, G_MININT);
}

json_t *ch_json_number(double value)
{
    return isfinite(value) ? json_real(value) : json_null();
}

json_t *ch_json_numbers(const double *values, int count)
{
    json_t *array = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(array, ch_json_number(values[i]));
    return array;
}

json_t *ch_json_text(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    return json_string(valid);
}

static const char *skip_blanks(const char *text)
{
    return text + strspn(text, " \t\n");
}

static const char *skip_string(const char *quote)
{
    const char *at = quote + 1;
    while (*at != '"')
        at += *at == '\\' ? 2 : 1;
    return at + 1;
}

const char *ch_json_locate_first(const char *value)
{
    const char *first = skip_blanks(skip_blanks(value) + 1);
    return *first == ']' || *first == '}' ? NULL : first;
}

const char *ch_json_locate_next(const char *entry)
{
    const char *at = entry;
    for (int depth = 0; depth > 0 || *at != ',';) {
        if (*at == '[' || *at == '{')
            depth++;
        else if (!*at || ((*at == ']' || *at == '}') && --depth < 0))
            return NULL;
        at = *at == '"' ? skip_string(at) : at + 1;
    }
    return skip_blanks(at + 1);
}

const char *ch_json_locate_member(const char *value, const char *key)
{
    size_t length = strlen(key);
    for (const char *at = ch_json_locate_first(value); at; at = ch_json_locate_next(at))
        if (*at == '"' && strncmp(at + 1, key, length) == 0 && at[length + 1] == '"')
            return skip_blanks(skip_blanks(skip_string(at)) + 1);
    return NULL;
}
