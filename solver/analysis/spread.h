/* Shares a total out over a set of nodes, so that it does not depend on the mesh. */
#pragma once

#include "analysis/structure.h"

/* For each node of the mesh its share; they add up to 1. It goes by volume, area or length if the
 * nodes are those of whole solids, faces or edges, and is otherwise even. Consistent shares can be
 * negative at corners, which `positive` avoids. */
double *ch_spread_dup_shares(const ChStructure *structure, const GArray *nodes, gboolean positive);

/* The same for a moment. A traction θ × r about the centre gives each node the force θ × lever. */
typedef struct {
    double *shares;
    ChVec3 *levers;
    ChVec3 centre;
    double inertia[3][3]; /* takes θ to the moment of those forces */
} ChSpread;

ChSpread *ch_spread_new(const ChStructure *structure, const GArray *nodes);
void ch_spread_free(ChSpread *spread);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChSpread, ch_spread_free)
