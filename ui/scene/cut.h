/* Cuts a surface with the plane of its look, and closes the solids that it opens. The plane is
 * fixed in the material, so the cut moves with a mode. */
#pragma once

#include "scene/surface.h"

/* While it is built. Linear and quadratic solids are cut in so many steps each way. */
void ch_cut_surface(ChSurface *surface, const guint8 *shown, int linear_steps, int quadratic_steps);
