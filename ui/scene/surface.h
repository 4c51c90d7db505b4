/* A structure cut into triangles and lines, with the place of every vertex in its element, so that
 * any field can be carried onto it. Curved elements are drawn curved. */
#pragma once

#include "analysis/structure.h"
#include "mesh/skin.h"
#include "scene/geometry.h"

/* A face of the skin, a line element or a point element. */
typedef struct {
    ChFace face;
    gboolean hermitian;
    guint first[CH_LIST_COUNT], end[CH_LIST_COUNT]; /* its part of each list of the geometry */
} ChPatch;

typedef struct {
    int patch;
    float at[2];     /* natural coordinates */
    float offset[3]; /* from that point, carried along by the rotations */
} ChAnchor;

typedef struct {
    ChStructure *structure;
    ChSkin *skin;
    ChGeometry *geometry;
    GArray *patches; /* ChPatch; the first are the faces of the skin, in its order */
    GArray *anchors; /* ChAnchor, one for each vertex */
} ChSurface;

ChSurface *ch_surface_new(const ChStructure *structure);
ChSurface *ch_surface_ref(const ChSurface *surface);
void ch_surface_unref(ChSurface *surface);

static inline const ChPatch *ch_surface_patch(const ChSurface *surface, guint index)
{
    return &g_array_index(surface->patches, ChPatch, index);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChSurface, ch_surface_unref)
