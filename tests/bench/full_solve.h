/* Complex modes from the full equations, with no reduced basis: the yardstick of the sweeps. */
#pragma once

#include "algebra/reduced.h"

enum {
    FULL_ROOTS = 16
};

/* The damped frequencies of the lowest roots, in hertz. The stiffness at this speed must be
 * symmetric, and all damping discrete. */
void find_full_frequencies(const ChQuadratic *problem, double speed, double *hertz);
