/* Writes a model as a deck for Nastran, in large fields. */
#pragma once

#include "formats/format.h"

gboolean ch_nas_write(const char *path, const ChContents *contents, GError **error);
