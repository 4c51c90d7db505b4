/* Finds how the geometry of a test lies on a model. */
#pragma once

#include "analysis/sensors.h"

/* ChAlignment: the one that the test gives, or those that fit about equally well, as on a symmetric
 * structure. `is_fitted` tells that they are guesses. */
GArray *ch_alignments_new(const ChTest *test, const ChMesh *mesh, const ChNearest *nearest,
                          gboolean *is_fitted, GError **error);
