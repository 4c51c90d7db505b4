/* Nodes and elements under the user's own ids. A mesh is not changed once it is shared. */
#pragma once

#include "base/messages.h"
#include "model/shape.h"

typedef struct {
    int id;
    ChShape shape;
    int start; /* of its nodes in the mesh's connectivity */
    int part;  /* an index into the model's parts */
    ChPlace place;
} ChElement;

typedef struct {
    int node_count, element_count;
    int *node_ids;       /* [node_count] */
    ChVec3 *points;      /* [node_count] */
    ChElement *elements; /* [element_count] */
    int *connectivity;   /* indices of nodes, not ids */

    /* private */
    int connectivity_count, node_room, element_room, connectivity_room;
    int top_node_id, top_element_id;
    GHashTable *node_lookup, *element_lookup;
} ChMesh;

ChMesh *ch_mesh_new(void);
ChMesh *ch_mesh_ref(const ChMesh *mesh);
void ch_mesh_unref(ChMesh *mesh);

/* These return the new index, or −1 if the id is taken. An id of 0 picks the next free one. */
int ch_mesh_add_node(ChMesh *mesh, int id, ChVec3 point);
int ch_mesh_add_element(ChMesh *mesh, int id, ChShape shape, const int *nodes, ChPlace place);

/* The index of an id, or −1. */
int ch_mesh_find_node(const ChMesh *mesh, int id);
int ch_mesh_find_element(const ChMesh *mesh, int id);

static inline const int *ch_mesh_element_nodes(const ChMesh *mesh, int element)
{
    return mesh->connectivity + mesh->elements[element].start;
}

void ch_mesh_element_points(const ChMesh *mesh, int element, ChVec3 *points);

/* The box round the nodes; returns its diagonal. An empty mesh gives the origin. */
double ch_mesh_bounds(const ChMesh *mesh, ChVec3 *low, ChVec3 *high);

/* Adds all of `other` as `part`. Its ids are kept if they are free, and else all raised alike. */
gboolean ch_mesh_append(ChMesh *mesh, const ChMesh *other, int part, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChMesh, ch_mesh_unref)
