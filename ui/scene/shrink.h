/* Draws each element apart from its neighbours. */
#pragma once

#include "scene/surface.h"

/* Of a large model it has only the elements that touch its skin. */
ChSkin *ch_shrink_new_skin(const ChStructure *structure, const guint8 *shown);

/* While it is built, on such a skin. */
void ch_shrink_surface(ChSurface *surface);
