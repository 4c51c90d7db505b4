/* Parts, and how they add up to the model's mesh. */
#pragma once

#include "model/mesh_join.h"
#include "model/model.h"

/* The struct of every part begins like this. */
typedef struct {
    ChVec3 origin, rotation;
} ChPlacement;

#define CH_PLACEMENT_FIELDS                                                                        \
    {CH_FIELD(ChPlacement, origin, VECTOR, "Position"), .dimension = CH_DIMENSION_LENGTH,          \
     .advanced = TRUE, .help = "Where the part’s own origin is put."},                             \
    {                                                                                              \
        CH_FIELD(ChPlacement, rotation, VECTOR, "Rotation"),                                       \
            .dimension = CH_DIMENSION_ANGLE, .advanced = TRUE,                                     \
            .help = "The part is turned about x, then y, then z, before it is put there."          \
    }

typedef struct {
    ChKind kind;
    /* In the part's own frame. It may ask `model` for the meshes of earlier parts. */
    ChMesh *(*build)(const ChItem *part, const ChModel *model, GError **error);
    /* Whether it uses up a part that it refers to. May be NULL. */
    gboolean (*consumes)(const ChItem *part, const char *other);
    /* For a part that Gmsh meshes: its script, which finds the part's file as `shape` plus the
     * file's extension. NULL for other kinds. */
    char *(*dup_script)(const ChItem *part, ChUnits units, GError **error);
    gboolean keeps_ids;
} ChPartKind;

/* What came of one part. */
typedef struct {
    ChItem *part;
    ChMesh *mesh; /* in place, with its groups named */
    gboolean consumed;
    ChIdOffsets offsets; /* of its ids in the model's mesh */
} ChBuiltPart;

ChTransform ch_part_transform(const ChItem *part);

/* The mesh of a part that is built already; NULL, with an error, if there is none such. */
const ChMesh *ch_model_get_part_mesh(const ChModel *model, const char *name, GError **error);

static inline const ChBuiltPart *ch_model_built_part(const ChModel *model, int index)
{
    return &g_array_index(model->built, ChBuiltPart, index);
}

/* Sets the model's `built`, reusing what it can of it, and its mesh. Parts that keep their ids
 * come first, so that a change of divisions elsewhere leaves those ids alone. */
gboolean ch_model_build_parts(ChModel *model, GError **error);

/* All parts together, before coincident nodes are merged. */
ChMesh *ch_model_dup_unmerged(const ChModel *model);

/* The mesh that a part holds in a field, or NULL. */
const ChMesh *ch_part_get_given_mesh(const ChItem *part);

/* What Gmsh's mesh of a part depends on, and whether the part holds the mesh for that. */
char *ch_part_dup_signature(const ChItem *part);
gboolean ch_part_needs_meshing(const ChItem *part);
