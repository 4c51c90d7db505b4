/* What the steady responses share: where they are sampled, and their weights. All in hertz. */
#pragma once

#include "analysis/superposition.h"

/* `count` from `low` to `high`, evenly or by equal ratios. */
GArray *ch_frequencies_new(double low, double high, int count, gboolean logarithmic);

/* Adds those that resolve each resonance and each row of a driver's function, and sorts them all.
 * `modes` may be NULL. */
void ch_frequencies_refine(GArray *frequencies, const ChResponse *response,
                           const ChSuperposition *modes);

/* Warns if the modes end before the last frequency. */
void ch_frequencies_check_reach(const ChSuperposition *modes, double highest);

/* The coordinates under the drivers at these complex values. NULL at an undamped resonance. */
double complex *ch_frequencies_dup_response(const ChSuperposition *modes, double hertz,
                                            const double complex *values, GError **error);

/* Sets two rows of a step from `row` on to the real and the imaginary part of a steady motion. */
void ch_frequencies_fill(const ChResponse *response, const ChResult *result, const ChStep *step,
                         int row, double hertz, const double complex *coordinates, int count,
                         const double complex *values);
