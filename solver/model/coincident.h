/* Finds nodes that lie in the same place. */
#pragma once

#include "model/mesh.h"

/* For each node, the first node within `tolerance` of it that stands for itself. Nodes for which
 * `included` is false, unless it is NULL, stand for themselves and for no other. */
int *ch_mesh_find_coincident(const ChMesh *mesh, const guint8 *included, double tolerance);
