/* Shares a total out over a set of nodes, so that it does not depend on the mesh. */
#pragma once

#include "analysis/structure.h"

/* For each node of the mesh its share; they add up to 1. It goes by volume, area or length if the
 * nodes are those of whole solids, faces or edges, and is otherwise even. Consistent shares can be
 * negative at corners, which `positive` avoids. */
double *ch_spread_dup_shares(const ChStructure *structure, const GArray *nodes, gboolean positive);

/* Sets the inertia tensor of those shares about their centre, which it returns. */
ChVec3 ch_spread_find_inertia(const ChMesh *mesh, const GArray *nodes, const double *shares,
                              double inertia[3][3]);
