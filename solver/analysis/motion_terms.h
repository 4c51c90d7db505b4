/* Assembles what damping and spin add to the stiffness and the mass. */
#pragma once

#include "algebra/reduced.h"
#include "analysis/equations.h"

/* Fills the lists of `problem`, whose stiffness must be set. In the rotating frame that takes a
 * static solve for the centrifugal stress. `axes` gets, for each node of a rotor, the direction
 * about which forward whirl turns. */
gboolean ch_motion_terms_assemble(const ChStructure *structure, const ChEquations *equations,
                                  ChQuadratic *problem, ChVec3 *axes, GError **error);

/* Adds a matrix over these nodes, by rows in global axes, and spoils it. */
void ch_motion_terms_scatter(const ChEquations *equations, const int *nodes, int count,
                             int freedoms, double *matrix, ChTriplets *whole);

/* Adds a vector at one node, in global axes. */
void ch_motion_terms_add_load(const ChEquations *equations, int node, int freedoms,
                              const double *values, double *whole);
