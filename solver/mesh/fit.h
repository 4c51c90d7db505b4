/* Lays one cloud of points on another. */
#pragma once

#include "model/mesh_join.h"

/* The turn and shift that bring each of `from` nearest to its partner: Kabsch, Acta Cryst. A32
 * (1976) 922. */
ChTransform ch_fit_rigidly(const ChVec3 *from, const ChVec3 *to, int count);

/* The centroid and right-handed principal axes, from the longest; `spreads` gets the root of the
 * mean square along each. */
ChTransform ch_fit_axes(const ChVec3 *points, int count, double *spreads);

/* Up to `count` of `nodes`, each as far as can be from those before it. */
GArray *ch_fit_dup_spread(const ChMesh *mesh, const GArray *nodes, int count);
