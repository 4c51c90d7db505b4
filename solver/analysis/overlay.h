/* A measured frequency response beside the one that real modes give. */
#pragma once

#include "analysis/expansion.h"

/* Adds the charts of response `number`, from 1, to `result`, whose first `count` steps are modes of
 * unit mass with these damping ratios. */
gboolean ch_overlay_add(ChResult *result, int count, const double *damping, const ChTest *test,
                        int number, const ChExpansion *expansion, const ChNearest *nearest,
                        ChAlignment alignment, GError **error);
