/* Modes from a table with a line for each point of each mode. */
#pragma once

#include "formats/format.h"

gboolean ch_csv_recognise(GBytes *bytes, const char *text);
gboolean ch_csv_read(const char *path, ChContents *contents, const ChProgress *progress,
                     GError **error);
