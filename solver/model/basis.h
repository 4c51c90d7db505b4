/* Shape functions and their derivatives in natural coordinates. */
#pragma once

#include "model/shape.h"

typedef struct {
    double values[CH_MOST_NODES];
    double slopes[3][CH_MOST_NODES];
} ChBasis;

void ch_basis_evaluate(ChShape shape, ChVec3 at, ChBasis *basis);

/* A function that is 1 at the centre of a surface element and 0 on its edges. Stored as the shape
 * function of node `node`. */
void ch_basis_add_bubble(ChShape shape, ChVec3 at, int node, ChBasis *basis);
