/* A mesh as JSON: rows of [id, x, y, z], and runs of elements as rows of [id, node ids…]. */
#pragma once

#include "base/json.h"
#include "model/mesh.h"

json_t *ch_mesh_to_json(const ChMesh *mesh);
ChMesh *ch_mesh_from_json(const json_t *value, GError **error);
