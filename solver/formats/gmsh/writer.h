/* Writes a mesh in Gmsh's version 2.2, with a physical group for each section. */
#pragma once

#include "formats/format.h"

gboolean ch_gmsh_write(const char *path, const ChContents *contents, GError **error);
