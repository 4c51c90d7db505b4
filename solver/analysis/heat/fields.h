/* Turns the temperatures of a network into the fields of a step. */
#pragma once

#include "analysis/heat/network.h"
#include "results/result.h"

/* The components of the field of temperature. Without layered shells it has only the first. */
enum {
    CH_MEAN_TEMPERATURE,
    CH_TOP_TEMPERATURE,
    CH_BOTTOM_TEMPERATURE,
    CH_TEMPERATURE_GRADIENT, /* along the normal: that of the straight line which fits best */
    CH_TEMPERATURE_COMPONENTS,
};

/* A node that does not conduct has NAN. The flux at a node is the mean of its elements', each taken
 * over its thickness. */
void ch_heat_fields_add(const ChNetwork *network, const double *temperatures, ChStep *step);
