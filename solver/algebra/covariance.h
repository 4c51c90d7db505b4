/* Writes a covariance or a correlation as a sum of squares. */
#pragma once

#include <glib.h>

/* Replaces C, of which the lower triangle is given, by columns r with C = Σ r rᵀ. Those that add
 * nothing are zero. */
void ch_covariance_take_root(double *matrix, int size);
