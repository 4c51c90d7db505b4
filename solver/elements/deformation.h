/* One element that has moved far or has yielded, and how it answers. */
#pragma once

#include "base/turn.h"
#include "elements/state.h"

typedef struct {
    /* Its rotations are the sums of all the small ones by which the nodes have turned. */
    ChElementState state;
    ChTurn turns[CH_MOST_FACE_NODES]; /* of the nodes, if they have rotations and it is `large` */
    gboolean large;
    gboolean flows;       /* else it is elastic, from what it remembers */
    gboolean bare;        /* the tangent is to leave out what comes of stress */
    const double *memory; /* as the last step left it */
} ChDeformation;

typedef struct {
    double forces[CH_MOST_FREEDOMS];
    /* With respect to further small rotations about the global axes, and made symmetric; that
     * leaves out −½ m × at a node with the moment m. Zero on entry, or NULL if it is not wanted. */
    double *tangent;
    double *memory;
    /* Unless NULL, what a ChRecover writes. Stresses are turned with the element. */
    double *stresses;
    int stations;
    double strain, plastic_strain; /* the largest that it has */
} ChReply;
