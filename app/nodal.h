/* The fields of one step as JSON, under the user's own ids. */
#pragma once

#include "results/result.h"

void ch_nodal_add(json_t *entry, const ChResult *result, int step, const ChMesh *mesh);
