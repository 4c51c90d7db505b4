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

/* How a structure is to be shown. */
typedef struct {
    GBytes *hidden; /* a byte for each element, or NULL; it is ignored if the number is wrong */
    gboolean plain; /* beams as lines and shells without thickness */
} ChLook;

typedef struct {
    ChLook look;
    ChStructure *structure;
    ChSkin *skin;
    ChGeometry *geometry;
    GArray *patches;     /* ChPatch; the first are the faces of the skin, in its order */
    GArray *anchors;     /* ChAnchor, one for each vertex */
    guint8 *shown_nodes; /* [node_count] it has an element that is not hidden, or none at all */
    GArray *loose_nodes; /* int: those with none at all */
} ChSurface;

/* `look` may be NULL for the usual one. It shares what it can with `earlier`, which may be NULL. */
ChSurface *ch_surface_new(const ChStructure *structure, const ChLook *look,
                          const ChSurface *earlier);
ChSurface *ch_surface_ref(const ChSurface *surface);
void ch_surface_unref(ChSurface *surface);

static inline const ChPatch *ch_surface_patch(const ChSurface *surface, guint index)
{
    return &g_array_index(surface->patches, ChPatch, index);
}

/* While it is built: a vertex `offset` from the point at `at` of a patch. */
guint32 ch_surface_add_vertex(ChSurface *surface, int patch, ChVec3 at, ChVec3 point, ChVec3 offset,
                              ChVec3 normal);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChSurface, ch_surface_unref)
