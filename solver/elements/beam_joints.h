/* What lies between a beam and its nodes: rigid offsets, and ends that are released or flexible. */
#pragma once

#include "elements/beam_station.h"

enum {
    CH_BEAM_ENTRIES = CH_BEAM_FREEDOMS * CH_BEAM_FREEDOMS
};

/* Its matrices are square, of the element's size. */
typedef struct {
    int size;
    gboolean plain;                  /* nothing lies between, and the matrices are not set */
    gboolean loose;                  /* the releases leave it free to move */
    ChVec3 x[4], arms[4];            /* the points of the beam, and to them from the nodes */
    double motion[CH_BEAM_ENTRIES];  /* of the beam's own freedoms, from those of the nodes */
    double slack[CH_BEAM_ENTRIES];   /* the same from a load on them, while the nodes are held */
    double springs[CH_BEAM_ENTRIES]; /* the stiffness of flexible ends, on the nodes' freedoms */
} ChJoints;

/* A bit for each freedom, along the section's axes, that is released or flexible at one end. */
guint ch_joints_get_released(const ChBeam *beam, int end);

/* Moves the points of the nodes to those of the beam. */
void ch_joints_offset(const ChElementType *type, ChVec3 *x);

/* Without `with_releases` it has only the offsets. */
void ch_joints_init(ChJoints *joints, const ChBeam *beam, const ChVec3 *x, gboolean with_releases);

/* From the beam's freedoms to those of the nodes: each adds to its last argument. */
void ch_joints_add_matrix(const ChJoints *joints, const double *inner, double *outer);
void ch_joints_add_load(const ChJoints *joints, const double *inner, double *outer);

/* The reverse, for a motion. `load` is on the beam's freedoms, or NULL. */
void ch_joints_find_motion(const ChJoints *joints, const double *outer, const double *load,
                           double *inner);

/* Adds the stiffness that the offsets get from `factor` times these forces on their far ends. */
void ch_joints_add_swing(const ChJoints *joints, double factor, const double *forces, double *k);
