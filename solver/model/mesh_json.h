/* A mesh as JSON: rows of [id, x, y, z], runs of elements as rows of [id, node ids…], and the node
 * ids of each named side. */
#pragma once

#include "base/json.h"
#include "model/layout.h"
#include "model/mesh.h"

json_t *ch_mesh_to_json(const ChMesh *mesh);
ChMesh *ch_mesh_from_json(const json_t *value, GError **error);

/* The id at `index` of a row, or 0 if there is none. */
int ch_json_id_at(const json_t *row, size_t index);

/* The id of a row [id, x, y, z], or 0 if it is not one. */
int ch_json_read_node(const json_t *row, ChVec3 *point);

/* Adds the element of a row that starts with its id, and has node ids from `first` on. */
gboolean ch_json_read_element(ChMesh *mesh, const ChLayout *layout, const json_t *row, size_t first,
                              GError **error);
