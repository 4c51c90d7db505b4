/* The inertia of an element, seen from a frame that turns with it. */
#pragma once

#include "elements/family.h"

struct ChRotation {
    ChVec3 velocity, point; /* angular, and any point of the axis */
    double *coriolis, *softening, *load;
};

/* The centrifugal force on a unit of mass. */
ChVec3 ch_rotation_pull_at(const ChRotation *rotation, ChVec3 place);

/* Adds to the matrices and the centrifugal load, which are of the element's size. */
void ch_element_rotate(const ChElementType *type, const ChVec3 *x, const ChRotation *rotation);

/* Adds a small rigid body at `place`. Its inertia is along `axes`, and so are the three
 * translations and three rotations that `motion` gives as rows, `stride` apart, over the element's
 * `n` freedoms. */
void ch_rotation_add_body(const ChRotation *rotation, ChVec3 place, const ChVec3 *axes, double mass,
                          const ChVec3 *inertia, const double *motion, gsize stride, int n);
