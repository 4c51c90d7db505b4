/* Writes a model as a deck for MAFE, whose nodes and elements are numbered from 1. */
#pragma once

#include "formats/format.h"

gboolean ch_mafe_write(const char *path, const ChContents *contents, GError **error);
