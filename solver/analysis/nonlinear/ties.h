/* The constraints of a structure that moves far: how much each is broken, and how that changes. */
#pragma once

#include "analysis/constraint.h"
#include "analysis/nonlinear/mechanics.h"

/* An array of ChTie. Unless the motion is `large`, all are linear. */
GArray *ch_ties_new(const ChStructure *structure, const char *const *ignored, gboolean large);

/* Returns its gap, and fills `shares` with the rates of that, in global axes. */
double ch_tie_measure(const ChTie *tie, const ChMesh *mesh, const ChStance *stance, GArray *shares);

/* The stiffness that comes of the force in it. */
void ch_tie_stiffen(const ChTie *tie, const ChMesh *mesh, const ChStance *stance, double force,
                    ChMatrixSink *sink, gpointer data);
