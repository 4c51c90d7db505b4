/* Assembles what damping and spin add to the stiffness and the mass. */
#pragma once

#include "algebra/reduced.h"
#include "analysis/equations.h"

/* Adds what a frequency changes in the viscous damping. */
void ch_motion_terms_retune(const ChStructure *structure, const ChEquations *equations,
                            double hertz, ChTriplets *damping);

/* Fills the lists of `problem`, whose stiffness must be set. In the rotating frame that takes a
 * static solve for the centrifugal stress. `axes` gets, for each node of a rotor, the direction
 * about which forward whirl turns. Without `spinning` there is only the damping. */
gboolean ch_motion_terms_assemble(const ChStructure *structure, const ChEquations *equations,
                                  gboolean spinning, ChQuadratic *problem, ChVec3 *axes,
                                  GError **error);
