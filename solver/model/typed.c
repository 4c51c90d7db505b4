#include "model/typed.h"

#include "base/error.h"
#include "base/number.h"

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

char *ch_typed_format(const ChField *field, const json_t *value)
{
    if (field->type == CH_FIELD_IDS)
        return format_ids(value);
    if (json_is_number(value))
        return g_strdup(ch_number_rounded(json_number_value(value), 12).text);
    return g_strdup(json_is_string(value) ? json_string_value(value) : "");
}

static json_t *parse_ids(const char *text, GError **error)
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

json_t *ch_typed_parse(const ChField *field, const char *text, ChUnits units, GError **error)
{
    if (field->type == CH_FIELD_TEXT)
        return json_string(text);
    if (field->type == CH_FIELD_IDS)
        return parse_ids(text, error);
    if (field->optional && !text[strspn(text, " \t")])
        return json_null();
    double value = 0;
    if (ch_number_parse_typed(text, &value))
        return json_real(value);
    ch_fail(error, CH_ERROR_INPUT, "%s must be a number", field->label);
    return NULL;
}
