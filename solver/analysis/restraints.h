/* What the supports of one analysis do to each node. A node that is held in a skew direction gets
 * axes of its own, along which its equations run. */
#pragma once

#include "analysis/structure.h"
#include "model/support.h"

/* Plane elements whose normals differ by less than this angle lie in one plane. */
#define CH_PLANE_TILT 1e-2

/* Three orthonormal axes for the translations, and three for the rotations. */
typedef struct {
    ChVec3 axes[2][3];
    ChVec3 directions[2][3]; /* Σ d dᵀ over every direction that something holds */
} ChNodeFrame;

/* Where a bearing acts. The second node is −1 for the ground. */
typedef struct {
    const ChItem *bearing;
    int nodes[2];
} ChLink;

typedef struct {
    guint8
        *held; /* [node_count] a bit for each freedom, along the node's own axes if it has them */
    guint8 *flat;    /* [node_count] all that holds it is that it belongs to a plane model */
    int *frame_of;   /* [node_count] one more than an index into `frames`; 0 for global axes */
    GArray *frames;  /* ChNodeFrame */
    GArray *springs; /* ChAttachment */
    GArray *links;   /* ChLink */
} ChRestraints;

/* Of all prescribed displacements, and all supports that `ignored`, which may be NULL, does not
 * name. */
ChRestraints *ch_restraints_new(const ChStructure *structure, const char *const *ignored);
void ch_restraints_free(ChRestraints *restraints);

/* The node of a bearing's housing that is nearest to `node`, or −1. */
int ch_restraints_find_housing(const ChStructure *structure, const ChItem *bearing, int node);

/* Turns the six values that `restraint` prescribes into the motion along the node's own axes that
 * gives them, and leaves its other supports at rest as far as that allows. */
void ch_restraints_resolve(const ChRestraints *restraints, int node, const ChRestraint *restraint,
                           double *values);

/* NULL for global axes. */
static inline const ChNodeFrame *ch_restraints_frame(const ChRestraints *restraints, int node)
{
    return restraints->frame_of[node]
               ? &g_array_index(restraints->frames, ChNodeFrame, restraints->frame_of[node] - 1)
               : NULL;
}

/* Restates 3 or 6 components, which lie `stride` apart, along a frame's axes, or back from them. */
void ch_node_frame_turn(const ChNodeFrame *frame, gboolean back, double *values, int count,
                        gsize stride);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChRestraints, ch_restraints_free)
