/* Gathers polygons by colour, and fills each colour as one path without the edges within it. */
#pragma once

#include "render/polygon.h"

#include <cairo.h>

typedef struct ChRegions ChRegions;

ChRegions *ch_regions_new(void);
void ch_regions_free(ChRegions *regions);

void ch_regions_add(ChRegions *regions, const ChPolygon *polygon, ChColour colour);

/* The opaque ones first. */
void ch_regions_fill(ChRegions *regions, cairo_t *cr);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChRegions, ch_regions_free)
