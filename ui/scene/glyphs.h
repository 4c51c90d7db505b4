/* The symbols of supports, loads, masses and loose nodes. */
#pragma once

#include "analysis/load.h"
#include "scene/surface.h"

/* Only at nodes that the surface shows. `resultants` gets the total of each of the model's loads.
 */
ChGeometry *ch_glyphs_new(const ChSurface *surface, ChWrench *resultants);
