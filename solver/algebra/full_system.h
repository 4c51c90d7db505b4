/* The unreduced equations of a ChQuadratic at one speed, for the direct methods. Every entry of its
 * lists must lie in the pattern of its stiffness. */
#pragma once

#include "algebra/reduced.h"
#include "algebra/stepping.h"

/* It borrows `problem`, and leaves structural damping out. */
ChSystem *ch_full_system_new(const ChQuadratic *problem, double speed);

/* Turns a load into the steady response at `omega`. */
gboolean ch_full_system_respond(const ChSystem *system, double omega, double complex *x,
                                GError **error);
