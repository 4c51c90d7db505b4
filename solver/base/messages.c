#include "base/messages.h"

char *ch_place_dup_prefix(ChPlace place)
{
    if (!place.file)
        return g_strdup("");
    return place.line > 0 ? g_strdup_printf("%s:%d: ", place.file, place.line)
                          : g_strdup_printf("%s: ", place.file);
}

static void free_message(gpointer data)
{
    ChMessage *message = data;
    g_free(message->text);
    g_array_unref(message->nodes);
    g_array_unref(message->elements);
    g_free(message);
}

ChMessages *ch_messages_new(void)
{
    return g_ptr_array_new_with_free_func(free_message);
}

ChMessage *ch_messages_add(ChMessages *messages, ChSeverity severity, ChPlace place,
                           const char *format, ...)
{
    g_autofree char *prefix = ch_place_dup_prefix(place);
    GString *text = g_string_new(prefix);
    va_list arguments;
    va_start(arguments, format);
    g_string_append_vprintf(text, format, arguments);
    va_end(arguments);

    ChMessage *message = g_new(ChMessage, 1);
    message->severity = severity;
    message->text = g_utf8_make_valid(text->str, -1);
    g_autofree char *valid_prefix = g_utf8_make_valid(prefix, -1);
    message->place_length = (int)strlen(valid_prefix);
    message->nodes = g_array_new(FALSE, FALSE, sizeof(int));
    message->elements = g_array_new(FALSE, FALSE, sizeof(int));
    g_string_free(text, TRUE);
    g_ptr_array_add(messages, message);
    return message;
}

static gboolean same_text(gconstpointer a, gconstpointer b)
{
    return g_str_equal(((const ChMessage *)a)->text, ((const ChMessage *)b)->text);
}

void ch_messages_merge(ChMessages *messages, const ChMessages *more)
{
    for (guint i = 0; i < more->len; i++) {
        const ChMessage *message = more->pdata[i];
        if (g_ptr_array_find_with_equal_func(messages, message, same_text, NULL))
            continue;
        ChMessage *copy =
            ch_messages_add(messages, message->severity, CH_NOWHERE, "%s", message->text);
        copy->place_length = message->place_length;
        g_array_append_vals(copy->nodes, message->nodes->data, message->nodes->len);
        g_array_append_vals(copy->elements, message->elements->data, message->elements->len);
    }
}

const ChMessage *ch_messages_get_fault(const ChMessages *messages)
{
    for (guint i = 0; i < messages->len; i++) {
        const ChMessage *message = messages->pdata[i];
        if (message->severity == CH_FAULT)
            return message;
    }
    return NULL;
}
