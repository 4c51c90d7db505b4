/* Cuts from each facet exactly what others hide of it, also where they pass through each other. So
 * what is left can be drawn in any order. */
#pragma once

#include "render/polygon.h"

typedef struct ChOcclusion ChOcclusion;

ChOcclusion *ch_occlusion_new(const ChProjection *projection);
void ch_occlusion_free(ChOcclusion *occlusion);

/* ChPolygon: the pieces of a facet that are seen. They last until the next call. */
const GArray *ch_occlusion_get_pieces(ChOcclusion *occlusion, guint facet);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChOcclusion, ch_occlusion_free)
