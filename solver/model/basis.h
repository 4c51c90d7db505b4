/* Shape functions and their derivatives in natural coordinates. */
#pragma once

#include "model/shape.h"

typedef struct {
    double values[CH_MOST_NODES];
    double slopes[3][CH_MOST_NODES];
} ChBasis;

void ch_basis_evaluate(ChShape shape, ChVec3 at, ChBasis *basis);

/* A function that is 0 on the edges of a surface element, times 1, r, s or r s for a `kind` from 0
 * to 3, with r and s from its centre. Stored as the shape function of node `node`. */
void ch_basis_add_bubble(ChShape shape, ChVec3 at, int kind, int node, ChBasis *basis);
