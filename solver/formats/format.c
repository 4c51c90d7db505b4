#include "formats/format.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

enum {
    SNIFFED_BYTES = 1 << 14
};

const ChFormat *const CH_FORMATS[] = {&CH_FORMAT_NATIVE, &CH_FORMAT_HDF5, &CH_FORMAT_GMSH,
                                      &CH_FORMAT_ABAQUS, NULL};

const ChFormat *ch_format_find(const char *key)
{
    for (const ChFormat *const *format = CH_FORMATS; *format; format++)
        if (g_strcmp0((*format)->key, key) == 0)
            return *format;
    return NULL;
}

const ChFormat *ch_format_for_extension(const char *path)
{
    const char *dot = strrchr(path, '.');
    for (const ChFormat *const *format = CH_FORMATS; dot && *format; format++)
        if (g_ascii_strcasecmp((*format)->extension, dot) == 0)
            return *format;
    return NULL;
}

static char *dup_extensions(gboolean written)
{
    GString *list = g_string_new(NULL);
    for (const ChFormat *const *format = CH_FORMATS; *format; format++)
        if (!written || (*format)->write)
            g_string_append_printf(list, "%s%s", list->len ? ", " : "", (*format)->extension);
    return g_string_free(list, FALSE);
}

static const ChFormat *recognise(const char *path, GError **error)
{
    g_autoptr(GBytes) start = ch_file_read_start(path, SNIFFED_BYTES, error);
    if (!start)
        return NULL;
    if (g_bytes_get_size(start) == 0) {
        ch_fail_at(error, (ChPlace){path, 1}, "the file is empty");
        return NULL;
    }
    g_autofree char *text = ch_text_decode(start);
    for (const ChFormat *const *format = CH_FORMATS; *format; format++)
        if ((*format)->recognise(start, text ? text : ""))
            return *format;
    const ChFormat *format = ch_format_for_extension(path);
    if (!format) {
        g_autofree char *known = dup_extensions(FALSE);
        ch_fail_at(error, (ChPlace){path, 1}, "this is none of the formats that can be read (%s)",
                   known);
    }
    return format;
}

ChContents *ch_contents_read(const char *path, const ChFormat *format, const ChProgress *progress,
                             GError **error)
{
    if (!format)
        format = recognise(path, error);
    if (!format)
        return NULL;
    g_autoptr(ChContents) contents = g_new0(ChContents, 1);
    contents->messages = ch_messages_new();
    contents->format = format;
    return format->read(path, contents, progress, error) ? g_steal_pointer(&contents) : NULL;
}

gboolean ch_contents_write(const ChContents *contents, const char *path, const ChFormat *format,
                           GError **error)
{
    if (!format)
        format = ch_format_for_extension(path);
    if (format && format->write)
        return format->write(path, contents, error);
    g_autofree char *known = dup_extensions(TRUE);
    return ch_fail(error, CH_ERROR_OUTPUT, "%s: this format cannot be written; use one of %s", path,
                   known);
}

void ch_contents_free(ChContents *contents)
{
    g_clear_pointer(&contents->model, ch_model_unref);
    g_clear_pointer(&contents->results, ch_results_unref);
    g_clear_pointer(&contents->messages, g_ptr_array_unref);
    g_free(contents);
}

char *ch_path_dup_stem(const char *path)
{
    char *name = g_filename_display_basename(path);
    char *dot = strrchr(name, '.');
    if (dot && dot != name)
        *dot = '\0';
    return name;
}
