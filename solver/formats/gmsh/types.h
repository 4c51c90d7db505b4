/* Gmsh's numbers for element types, and its order of their nodes. */
#pragma once

#include "model/shape.h"

/* Sets the shape, and for each of Gmsh's nodes its index in that shape. FALSE if unsupported. */
gboolean ch_gmsh_find_type(int number, ChShape *shape, int *order);

/* What to tell the user about an unsupported type. */
const char *ch_gmsh_explain_type(int number);
