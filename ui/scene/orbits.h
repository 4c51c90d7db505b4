/* The ellipses that the nodes of beams sweep in a complex motion. */
#pragma once

#include "results/result.h"
#include "scene/surface.h"

/* `factor` turns the field into lengths. NULL if nothing orbits, or too much does to be seen. */
ChGeometry *ch_orbits_new(const ChSurface *surface, const ChResultField *field, double factor,
                          ChColour colour);
