/* Changes a mesh node by node. */
#pragma once

#include "base/json.h"
#include "model/mesh.h"

/* `changes` may hold, and they take effect in this order:
 *   "delete_elements": [id…]; "delete_nodes": [id…], which takes their elements too;
 *   "nodes": [[id, x, y, z]…], added or moved; "elements": [[id, shape, node id…]…], added or
 *   replaced; "flip": [id…], elements to turn inside out. */
ChMesh *ch_mesh_edit(const ChMesh *mesh, const json_t *changes, GError **error);

ChMesh *ch_mesh_dup_scaled(const ChMesh *mesh, double factor);
