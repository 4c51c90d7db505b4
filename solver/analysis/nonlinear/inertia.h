/* The forces of mass and damping on a piece that may have turned far. */
#pragma once

#include "analysis/nonlinear/mechanics.h"

/* How a step in time ties the motion to the displacement. */
typedef struct {
    double velocity, acceleration; /* what a unit of displacement adds to each */
    double weight;                 /* of inertia, beside the other forces */
    double alpha, beta;            /* Rayleigh's factors */
    const ChWrench *carried;       /* what the step before adds to the forces, or NULL */
} ChPace;

/* Adds the damping to `reply`, with the rates of both kinds of force; and writes the forces of
 * inertia, and the diagonal of the mass. */
void ch_inertia_add(const ChPace *pace, const ChStance *stance, const ChPiece *piece,
                    const ChDeformation *deformation, ChReply *reply, double *inertia,
                    double *masses);
