/* Finds the element of a mesh that is nearest to a point. */
#pragma once

#include "model/basis.h"
#include "model/mesh.h"

typedef struct ChNearest ChNearest;

typedef struct {
    int element;   /* −1 if none is within reach */
    ChBasis basis; /* at its nearest point */
    ChVec3 point;
} ChFoot;

/* It keeps the mesh, which must have an element. */
ChNearest *ch_nearest_new(const ChMesh *mesh);
void ch_nearest_free(ChNearest *nearest);

ChFoot ch_nearest_find(const ChNearest *nearest, ChVec3 point, double reach);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChNearest, ch_nearest_free)
