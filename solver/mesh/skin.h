/* What can be seen of a mesh from outside: faces, and the edges of those faces. */
#pragma once

#include "model/mesh.h"

typedef struct {
    int element;
    int side; /* which face of the element */
    ChShape shape;
    int nodes[CH_MOST_FACE_NODES];
} ChFace;

typedef struct {
    ChShape shape;
    int nodes[4];
    int faces[2]; /* the first two that meet here; the second is −1 at a free edge */
    int side;     /* which edge of the first of them it is */
    int face_count;
    gboolean sharp; /* a free edge, a junction or a crease */
} ChEdge;

typedef struct {
    GArray *faces;  /* ChFace: free faces of solids, and surface elements */
    GArray *edges;  /* ChEdge */
    GArray *lines;  /* int: line elements */
    GArray *points; /* int: point elements */
} ChSkin;

/* Of the elements for which `included` is true; of all if it is NULL. A surface element that
 * covers the face of a solid stands in for that face. */
ChSkin *ch_skin_new(const ChMesh *mesh, const guint8 *included);
/* As if no two elements touched: every face, with edges of its own. */
ChSkin *ch_skin_new_apart(const ChMesh *mesh, const guint8 *included);

/* The same skin on a mesh whose nodes have moved. */
ChSkin *ch_skin_new_moved(const ChSkin *skin, const ChMesh *mesh);
ChSkin *ch_skin_ref(const ChSkin *skin);
void ch_skin_unref(ChSkin *skin);

/* Whether a face goes round the way that an edge of it runs. The edge's first face does. */
gboolean ch_face_runs_along(const ChFace *face, const ChEdge *edge);

/* The unit normal of the polygon of a face's corners. */
ChVec3 ch_face_normal(const ChFace *face, const ChMesh *mesh);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChSkin, ch_skin_unref)
