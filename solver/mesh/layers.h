/* Raises a mesh by one dimension: points become lines, lines shells, and surfaces solids. */
#pragma once

#include "model/mesh.h"

typedef struct {
    const ChMesh *source;
    int count;       /* of layers */
    gboolean closed; /* the last layer ends on the first */
    /* Where a node of the source is after so many half layers. */
    ChVec3 (*place)(int node, int half_layers, gconstpointer data);
    gconstpointer data;
} ChLayers;

/* Its sides are "start", "end", and "along NAME" for each side of the source. */
ChMesh *ch_layers_build(const ChLayers *layers, GError **error);
