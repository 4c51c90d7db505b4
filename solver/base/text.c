#include "base/text.h"

#include "base/error.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <stdio.h>
#include <string.h>

static const gsize MOST_BYTES = 2000000000;

GBytes *ch_file_read_start(const char *path, gsize limit, GError **error)
{
    GStatBuf status;
    gboolean exists = g_stat(path, &status) == 0 && !S_ISDIR(status.st_mode);
    if (exists && (!S_ISREG(status.st_mode) || MIN((gsize)status.st_size, limit) > MOST_BYTES)) {
        ch_fail(error, CH_ERROR_INPUT, "%s: cannot be read: it is %s", path,
                S_ISREG(status.st_mode) ? "larger than 2 GB" : "not a plain file");
        return NULL;
    }
    FILE *file = fopen(path, "rb");
    if (!file) {
        ch_fail(error, CH_ERROR_INPUT, "%s: cannot be opened: %s", path, g_strerror(errno));
        return NULL;
    }
    g_autoptr(GString) contents = g_string_new(NULL);
    char chunk[1 << 16];
    while (contents->len < limit && !feof(file) && !ferror(file)) {
        size_t count = fread(chunk, 1, MIN(sizeof chunk, limit - contents->len), file);
        g_string_append_len(contents, chunk, (gssize)count);
    }
    int cause = ferror(file) ? errno : 0;
    fclose(file);
    if (cause) {
        ch_fail(error, CH_ERROR_INPUT, "%s: cannot be read: %s", path, g_strerror(cause));
        return NULL;
    }
    return g_string_free_to_bytes(g_steal_pointer(&contents));
}

GBytes *ch_file_read(const char *path, GError **error)
{
    return ch_file_read_start(path, G_MAXSIZE, error);
}

/* The wide encoding that a byte-order mark, or the zeros in a first ASCII letter, give away. */
static const char *wide_encoding(const guchar *data, gsize size)
{
    if (size < 4)
        return NULL;
    gboolean little_mark = data[0] == 0xff && data[1] == 0xfe;
    if (little_mark || (data[0] && !data[1]))
        return data[2] || data[3] ? "UTF-16LE" : "UTF-32LE";
    if ((data[0] == 0xfe && data[1] == 0xff) || (!data[0] && data[1]))
        return "UTF-16BE";
    return NULL;
}

static char *to_utf8(const char *data, gsize size)
{
    gsize used = 0;
    const char *wide = wide_encoding((const guchar *)data, size);
    if (wide)
        return g_convert(data, (gssize)size, "UTF-8", wide, &used, NULL, NULL);
    while (size > 0 && data[size - 1] == '\0')
        size--;
    if (size > 0 && memchr(data, '\0', size))
        return NULL;
    if (g_utf8_validate_len(data, size, NULL))
        return g_strndup(size ? data : "", size);
    if (size >= 3 && memcmp(data, "\xef\xbb\xbf", 3) == 0)
        return g_utf8_make_valid(data, (gssize)size);
    char *text = g_convert(data, (gssize)size, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    return text ? text : g_convert(data, (gssize)size, "UTF-8", "ISO-8859-1", NULL, NULL, NULL);
}

/* Unifies line ends, and drops byte-order marks (joined files have several) and DOS's end mark. */
static void normalise(char *text)
{
    char *out = text;
    for (const char *in = text; *in; in++) {
        if (*in == '\r') {
            size_t returns = strspn(in, "\r");
            in += in[returns] == '\n' ? returns : 0;
            *out++ = '\n';
        } else if (*in == '\xef' && in[1] == '\xbb' && in[2] == '\xbf') {
            in += 2;
        } else if (*in == '\xc2' && in[1] == '\xa0') { /* a no-break space */
            in++;
            *out++ = ' ';
        } else if (*in != '\x1a') {
            *out++ = *in;
        }
    }
    *out = '\0';
}

char *ch_text_decode(GBytes *bytes)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);
    char *text = to_utf8(data, size);
    if (text)
        normalise(text);
    return text;
}

ChText *ch_text_open(const char *path, GError **error)
{
    g_autoptr(GBytes) bytes = ch_file_read(path, error);
    return bytes ? ch_text_new(path, bytes, error) : NULL;
}

ChText *ch_text_new(const char *path, GBytes *bytes, GError **error)
{
    char *contents = ch_text_decode(bytes);
    if (!contents) {
        ch_fail_at(error, (ChPlace){path, 1}, "this is not a text file: it holds zero bytes");
        return NULL;
    }
    ChText *text = g_new(ChText, 1);
    *text = (ChText){.place.file = g_intern_string(path), .contents = contents, .next = contents};
    return text;
}

void ch_text_free(ChText *text)
{

    g_free(text->contents);
    g_free(text);
}

char *ch_text_next_line(ChText *text)
{
    if (!*text->next)
        return NULL;
    char *line = text->next;
    char *end = line + strcspn(line, "\n");
    text->next = *end ? end + 1 : end;
    text->place.line++;
    *end = '\0';
    while (g_ascii_isspace(*line))
        line++;
    return g_strchomp(line);
}

gboolean ch_fail_at(GError **error, ChPlace place, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autofree char *prefix = ch_place_dup_prefix(place);
    return ch_fail(error, CH_ERROR_INPUT, "%s%s", prefix, message);
}
