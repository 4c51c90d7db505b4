/* Text files as people save them: any usual encoding and line end, read a line at a time. */
#pragma once

#include "base/messages.h"

typedef struct {
    ChPlace place;  /* of the line last read */
    char *contents; /* UTF-8 with \n line ends; reading cuts it into lines in place */
    char *next;

} ChText;

/* The bytes of a file, followed by a zero that the size does not count. */
GBytes *ch_file_read(const char *path, GError **error);

/* The first `limit` bytes only. */
GBytes *ch_file_read_start(const char *path, gsize limit, GError **error);

/* Converts UTF-8, UTF-16 or Windows-1252 to UTF-8 with \n line ends. NULL if it is not text. */
char *ch_text_decode(GBytes *bytes);

ChText *ch_text_open(const char *path, GError **error);
/* The same for bytes that were read already, which must be followed by a zero. */
ChText *ch_text_new(const char *path, GBytes *bytes, GError **error);
void ch_text_free(ChText *text);

/* The next line without the blanks around it, or NULL at the end. The caller may write to it. */
char *ch_text_next_line(ChText *text);

/* Fails with "path:line: message". */
gboolean ch_fail_at(GError **error, ChPlace place, const char *format, ...) G_GNUC_PRINTF(3, 4);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChText, ch_text_free)
