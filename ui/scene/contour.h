/* Carries the values of a quantity from their sites onto the vertices of a surface. */
#pragma once

#include "results/values.h"
#include "scene/surface.h"

/* The largest size among them; 0 if there is none. */
double ch_values_largest(const ChValues *values);

/* Sets the values of a pose, each times `factor`. Where there is none a vertex gets `none`. */
void ch_contour_fill(const ChSurface *surface, const ChResult *result, const ChValues *values,
                     double factor, double none, ChPose *pose);
