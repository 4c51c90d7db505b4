/* What spins in a model, and what is out of balance. */
#pragma once

#include "analysis/load.h"

typedef enum {
    CH_FRAME_FIXED,
    CH_FRAME_ROTATING
} ChSpinFrame;

typedef struct {
    char *set;
    int frame; /* ChSpinFrame */
    ChVec3 axis, point;
    double ratio;
} ChSpin;

typedef struct {
    char *set;
    double amount, phase;
} ChUnbalance;

extern const ChLoadKind CH_SPIN, CH_UNBALANCE;

/* At a reference speed of 1. */
static inline ChVec3 ch_spin_velocity(const ChSpin *spin)
{
    return ch_vec3_scale(ch_vec3_unit(spin->axis), spin->ratio);
}

/* NULL if nothing spins. */
const ChSpin *ch_spin_get_first(const ChModel *model);

/* For each piece of the structure its spin, or NULL. */
const ChSpin **ch_spin_dup_of_pieces(const ChStructure *structure);

/* Adds a fault for whatever cannot spin as the model says. */
void ch_spin_check(const ChStructure *structure, ChMessages *findings);

/* Fills G of a piece in the fixed frame. FALSE if the piece is not round about the axis. */
gboolean ch_piece_gyroscopic(const ChPiece *piece, ChVec3 velocity, double *g);
