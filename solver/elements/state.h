/* What loads an element from within, how it has moved, and what is recovered from that. */
#pragma once

#include "model/shape.h"

enum {
    CH_MOST_FREEDOMS = 6 * CH_MOST_NODES,
    CH_BEAM_FREEDOMS = 24
};

/* How a mass matrix is made diagonal: not at all, by scaling its diagonal, or by summing its rows.
 */
typedef enum {
    CH_LUMPING_NONE,
    CH_LUMPING_SCALED,
    CH_LUMPING_ROW_SUM
} ChLumping;

/* Damping whose force goes with the velocity, or is in phase with it and goes with the motion. */
typedef enum {
    CH_LOSS_VISCOUS,
    CH_LOSS_STRUCTURAL
} ChLoss;

/* A rise in temperature. */
typedef struct {
    double mean[CH_MOST_NODES];
    double slopes[3]; /* along a shell's normal, and along axes 1 and 2 of a beam's section */
} ChHeating;

/* A force for each unit of length, in global axes, between two natural coordinates; or where they
 * are equal, one force. */
typedef struct {
    double ends[2];
    ChVec3 forces[2];
} ChSpan;

/* What a beam carries between its nodes. */
typedef struct {
    double equivalent[CH_BEAM_FREEDOMS]; /* at its nodes */
    ChVec3 body[4]; /* the force on a unit of mass at x is body[3] + Σ x_i body[i] */
    GArray *spans;  /* ChSpan */
} ChMemberLoad;

typedef struct {
    double u[CH_MOST_FREEDOMS];
    double acceleration[CH_BEAM_FREEDOMS]; /* of a beam */
    const ChHeating *heating;              /* or NULL */
    const ChMemberLoad *load;              /* or NULL */
} ChElementState;

/* Tensors are in global axes, as xx, yy, zz, xy, yz, zx. */
typedef enum {
    CH_STRESS_NONE,
    CH_STRESS_SOLID, /* a tensor at each node */
    /* At each node the stress on top and below, N, M, and the vector Q. Then for each ply, from the
     * bottom and in its own axes: σ₁, σ₂ and τ₁₂ at its bottom and τ₁₃, τ₂₃ in its middle; and all
     * five on its top. */
    CH_STRESS_SHELL,
    /* At evenly spaced stations: N, V₁, V₂, T, M₁, M₂; the axial stress at six corners of the
     * section; the two bending stresses of a round one; and the shear stress of torsion. */
    CH_STRESS_LINE,
    CH_STRESS_KIND_COUNT,
} ChStressKind;

enum {
    CH_SHELL_FORCES = 12,
    CH_SHELL_MOMENTS = 18,
    CH_SHELL_SHEAR = 24,
    CH_SHELL_PLIES = 27,
    CH_PLY_STRESSES = 5,
    CH_MOST_PLIES = 200,
    CH_LINE_CORNERS = 6,
    CH_LINE_ROUND = 12,
    CH_LINE_TORSION = 14,
    CH_LINE_WIDTH = 15,
};
