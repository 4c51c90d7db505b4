/* Puts meshes together. */
#pragma once

#include "model/mesh.h"

/* p ↦ origin + p.x axes[0] + p.y axes[1] + p.z axes[2] */
typedef struct {
    ChVec3 origin, axes[3];
} ChTransform;

ChTransform ch_transform_identity(void);

/* Turned by degrees about x, then y, then z, and then moved. */
ChTransform ch_transform_of_placement(ChVec3 origin, ChVec3 degrees);

ChVec3 ch_transform_apply(const ChTransform *transform, ChVec3 point);

/* For a rigid transform. */
ChVec3 ch_transform_undo(const ChTransform *transform, ChVec3 point);

/* What is added to the ids of a mesh as it joins another. */
typedef struct {
    int nodes, elements;
} ChIdOffsets;

/* With `keep`, zero unless ids would clash; otherwise so that the numbering runs on. */
ChIdOffsets ch_mesh_choose_offsets(const ChMesh *mesh, const ChMesh *other, gboolean keep);

/* Adds all of `other` with its groups, moved unless `transform` is NULL. A reflection keeps
 * elements the right way out. */
gboolean ch_mesh_append(ChMesh *mesh, const ChMesh *other, const ChTransform *transform,
                        ChIdOffsets offsets, GError **error);

/* Turns an element inside out. */
void ch_mesh_flip_element(ChMesh *mesh, int element);

/* A mesh in which nodes within `tolerance` are one. The ends of a line never join each other, so
 * springs of no length survive. `renumber` numbers the nodes afresh; otherwise the id of a merged
 * node still finds the one that took its place. */
ChMesh *ch_mesh_merge(const ChMesh *mesh, double tolerance, gboolean renumber);
