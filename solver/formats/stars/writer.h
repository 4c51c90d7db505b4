/* Writes a model as a deck for STARS-SOLIDS, in its free layout. */
#pragma once

#include "formats/format.h"

gboolean ch_stars_write(const char *path, const ChContents *contents, GError **error);
