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

/* What a part calls some of its mesh, so that sets can follow when the mesh changes. */
typedef struct {
    const char *part; /* interned, like `side`; NULL for the part that this mesh is built for */
    const char *side; /* NULL for the whole part */
    GArray *members;  /* int: nodes of a side, or elements of a whole part */
} ChGroup;

/* Finds an index from an id. */
typedef struct {
    int first, top;
    GHashTable *table; /* NULL while the ids run first, first + 1, … */
} ChLookup;

typedef struct {
    int node_count, element_count;
    int *node_ids;       /* [node_count] */
    ChVec3 *points;      /* [node_count] */
    ChElement *elements; /* [element_count] */
    int *connectivity;   /* indices of nodes, not ids */
    GArray *groups;      /* ChGroup */

    /* private */
    int connectivity_count, node_room, element_room, connectivity_room;
    ChLookup node_lookup, element_lookup;
} ChMesh;

ChMesh *ch_mesh_new(void);
ChMesh *ch_mesh_ref(const ChMesh *mesh);
void ch_mesh_unref(ChMesh *mesh);

/* If the mesh is empty, makes room at once for what `other` holds. */
void ch_mesh_reserve(ChMesh *mesh, const ChMesh *other);

/* These return the new index, or −1 if the id is taken. An id of 0 picks the next free one. */
int ch_mesh_add_node(ChMesh *mesh, int id, ChVec3 point);
int ch_mesh_add_element(ChMesh *mesh, int id, ChShape shape, const int *nodes, ChPlace place);

/* Lets a free id stand for an existing node, into which its own was merged. */
void ch_mesh_add_alias(ChMesh *mesh, int id, int node);

/* The members of a group, which is made if it is new. */
GArray *ch_mesh_open_group(ChMesh *mesh, const char *part, const char *side);

/* NULL if there is no such group. */
const ChGroup *ch_mesh_find_group(const ChMesh *mesh, const char *part, const char *side);

/* The index of an id, or −1. */
int ch_mesh_find_node(const ChMesh *mesh, int id);
int ch_mesh_find_element(const ChMesh *mesh, int id);

static inline int ch_mesh_top_node_id(const ChMesh *mesh)
{
    return mesh->node_lookup.top;
}

static inline int ch_mesh_top_element_id(const ChMesh *mesh)
{
    return mesh->element_lookup.top;
}

static inline const int *ch_mesh_element_nodes(const ChMesh *mesh, int element)
{
    return mesh->connectivity + mesh->elements[element].start;
}

void ch_mesh_element_points(const ChMesh *mesh, int element, ChVec3 *points);

/* The ids of its nodes, with 0 for each that its base has and it has not; returns how many. */
int ch_mesh_element_row(const ChMesh *mesh, int element, int *ids);
/* The mean of its corners. */
ChVec3 ch_mesh_element_centre(const ChMesh *mesh, int element);

/* The box round the nodes; returns its diagonal. An empty mesh gives the origin. */
double ch_mesh_bounds(const ChMesh *mesh, ChVec3 *low, ChVec3 *high);

/* Of its highest elements; −1 if it has none. */
int ch_mesh_dimension(const ChMesh *mesh);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChMesh, ch_mesh_unref)
