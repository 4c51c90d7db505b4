/* How strongly each mode responds to motion of the ground. */
#pragma once

#include "algebra/eigenpairs.h"
#include "analysis/assembly.h"

typedef struct {
    ChRigidMass body; /* about the centre of gravity, as are the rotations below */
    int count;
    double (*factors)[6]; /* [count] φᵀ M R; its square is the effective mass */
} ChParticipation;

ChParticipation *ch_participation_new(const ChMatrices *matrices, const ChEigenpairs *modes);
void ch_participation_free(ChParticipation *participation);

/* The effective mass as a percentage of the whole mass or moment of inertia; NAN if that is 0. */
double ch_participation_percent(const ChParticipation *participation, int mode, int motion);

/* The share of a mode's kinetic energy that is a rigid motion of the whole structure. */
double ch_participation_rigid_share(const ChParticipation *participation, int mode);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChParticipation, ch_participation_free)
