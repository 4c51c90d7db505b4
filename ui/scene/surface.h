/* A structure cut into triangles and lines, with the place of every vertex in its element, so that
 * any field can be carried onto it. Curved elements are drawn curved. */
#pragma once

#include "analysis/structure.h"
#include "mesh/skin.h"
#include "model/view.h"
#include "scene/geometry.h"

/* A face of the skin, a line element, a point element, or the cut through a solid. */
typedef struct {
    ChFace face;
    gboolean hermitian;
    gboolean inside; /* it is a cut: its face only names the element, whose coordinates it has */
    float reach;     /* the longest offset of its vertices */
    guint first[CH_LIST_COUNT], end[CH_LIST_COUNT]; /* its part of each list of the geometry */
} ChPatch;

typedef struct {
    int patch;
    float at[3];     /* natural coordinates */
    float offset[3]; /* from that point, carried along by the rotations */
} ChAnchor;

/* How a structure is to be shown. */
typedef struct {
    GBytes *hidden; /* a byte for each element, or NULL; it is ignored if the number is wrong */
    gboolean plain; /* beams as lines and shells without thickness */
    gboolean shrunk;
    ChVec3 cut;    /* a unit vector toward what is cut away, or zero */
    double cut_at; /* from 0 to 1 across the model, along that */
} ChLook;

ChLook ch_look_of(const ChView *view, GBytes *hidden);
gboolean ch_look_equal(ChLook a, ChLook b);

/* Takes a reference to `hidden`. */
ChLook ch_look_copy(ChLook look);

typedef struct {
    ChLook look;
    ChStructure *structure;
    ChSkin *skin;
    ChGeometry *geometry;
    GArray *patches;     /* ChPatch; the first are the faces of the skin, in its order */
    GArray *anchors;     /* ChAnchor, one for each vertex */
    guint8 *shown_nodes; /* [node_count] it has an element that is not hidden, or none at all */
    GArray *loose_nodes; /* int: those with none at all */
    double cut_level;    /* where the plane is, along the look's vector */
    double grain;        /* the usual length of an edge of the mesh, or 0 */
    double bar_size;     /* across the thinnest bar that is drawn with its section, or infinite */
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

/* The nodes in whose natural coordinates its vertices are anchored. */
static inline const int *ch_patch_nodes(const ChSurface *surface, const ChPatch *patch,
                                        ChShape *shape)
{
    const ChMesh *mesh = surface->structure->mesh;
    *shape = patch->inside ? mesh->elements[patch->face.element].shape : patch->face.shape;
    return patch->inside ? ch_mesh_element_nodes(mesh, patch->face.element) : patch->face.nodes;
}

/* While it is built. */
void ch_surface_begin_patch(ChSurface *surface, ChPatch patch);
void ch_surface_end_patch(ChSurface *surface);

/* Likewise: a vertex `offset` from the point at `at` of a patch. */
guint32 ch_surface_add_vertex(ChSurface *surface, int patch, ChVec3 at, ChVec3 point, ChVec3 offset,
                              ChVec3 normal);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChSurface, ch_surface_unref)
