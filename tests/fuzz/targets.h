/* Each parser, as something that takes a file. */
#pragma once

#include <glib.h>

/* `name` is the key of a format, or "journal", "record" or "typed". A refusal sets `error`. */
gboolean fuzz_parse(const char *name, const char *path, GError **error);
