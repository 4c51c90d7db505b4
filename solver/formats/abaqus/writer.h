/* Writes a model as a deck for CalculiX, which Abaqus reads too. */
#pragma once

#include "formats/format.h"

gboolean ch_inp_write(const char *path, const ChContents *contents, GError **error);
