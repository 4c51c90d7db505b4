#include "formats/format.h"

#include "base/error.h"
#include "formats/lines.h"

#include <string.h>

enum {
    SNIFFED_BYTES = 1 << 14
};

const ChFormat *const CH_FORMATS[] = {
    &CH_FORMAT_NATIVE,        &CH_FORMAT_HDF5,         &CH_FORMAT_GMSH,
    &CH_FORMAT_UFF,           &CH_FORMAT_CSV,          &CH_FORMAT_ABAQUS,
    &CH_FORMAT_MAFE,          &CH_FORMAT_NASTRAN,      &CH_FORMAT_STARS,
    &CH_FORMAT_SAP4,          &CH_FORMAT_VTU,          &CH_FORMAT_PVD,
    &CH_FORMAT_MATRIX_MARKET, &CH_FORMAT_REDUCED_PART, NULL};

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
        if (g_ascii_strcasecmp((*format)->extension, dot) == 0 ||
            ((*format)->other_extensions && ch_words_find((*format)->other_extensions, dot) >= 0))
            return *format;
    return NULL;
}

static char *dup_extensions(gboolean written)
{
    GString *list = g_string_new(NULL);
    for (const ChFormat *const *format = CH_FORMATS; *format; format++)
        if (written ? (*format)->write != NULL : (*format)->read != NULL)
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
        if ((*format)->recognise && (*format)->recognise(start, text ? text : ""))
            return *format;
    const ChFormat *format = ch_format_for_extension(path);
    if (format && format->read)
        return format;
    g_autofree char *known = dup_extensions(FALSE);
    ch_fail_at(error, (ChPlace){path, 1}, "this is none of the formats that can be read (%s)",
               known);
    return NULL;
}

ChContents *ch_contents_read(const char *path, const ChFormat *format, const ChProgress *progress,
                             GError **error)
{
    return ch_contents_read_problem(path, format, 0, progress, error);
}

ChContents *ch_contents_read_problem(const char *path, const ChFormat *format, int problem,
                                     const ChProgress *progress, GError **error)
{
    if (!format)
        format = recognise(path, error);
    if (format && !format->read)
        ch_fail(error, CH_ERROR_INPUT, "%s: this format cannot be read", path);
    if (!format || !format->read)
        return NULL;
    g_autoptr(ChContents) contents = g_new0(ChContents, 1);
    contents->messages = ch_messages_new();
    contents->format = format;
    contents->problem = problem;
    if (!format->read(path, contents, progress, error))
        return NULL;
    int count = contents->problems ? (int)contents->problems->len : 1;
    if (problem > count || problem < 0) {
        ch_fail(error, CH_ERROR_INPUT, "%s has no problem %d; it holds %d", path, problem, count);
        return NULL;
    }
    if (problem == 0 && count > 1)
        ch_messages_add(contents->messages, CH_WARNING, (ChPlace){g_intern_string(path)},
                        "this is the first of %d problems; --problem chooses another", count);
    return g_steal_pointer(&contents);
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

void ch_contents_lose(const ChContents *contents, const char *path, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (contents->messages)
        ch_messages_add(contents->messages, CH_WARNING, (ChPlace){g_intern_string(path)},
                        "left out: %s", text);
}

void ch_contents_free(ChContents *contents)
{
    g_clear_pointer(&contents->model, ch_model_unref);
    g_clear_pointer(&contents->results, ch_results_unref);
    g_clear_pointer(&contents->messages, g_ptr_array_unref);
    g_clear_pointer(&contents->problems, g_ptr_array_unref);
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
