/* Carries values from the points of a rule to the nodes, along the field that fits them best: a
 * linear one, or on a cubic surface a quadratic one. */
#pragma once

#include "elements/quadrature.h"

typedef struct {
    int nodes, points;
    double shares[CH_MOST_NODES][CH_MOST_POINTS];
} ChExtrapolation;

/* With fewer points than corners, every node gets their mean. */
void ch_extrapolation_init(ChExtrapolation *extrapolation, ChShape shape, const ChRule *rule);

/* Each point and each node has `width` values. */
void ch_extrapolate(const ChExtrapolation *extrapolation, const double *at_points, int width,
                    double *at_nodes);
