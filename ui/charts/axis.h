/* The range of one axis of a chart, and its ticks. */
#pragma once

#include <glib.h>

typedef struct {
    double low, high;
    gboolean logarithmic;
} ChAxis;

/* Out to the nearest ticks. A linear axis takes in zero unless that would waste most of it. */
ChAxis ch_axis_around(double low, double high, gboolean logarithmic);

/* From 0 at `low` to 1 at `high`, and back. */
double ch_axis_share(ChAxis axis, double value);
double ch_axis_value(ChAxis axis, double share);

/* About `wanted` round values within the range, as doubles. */
GArray *ch_axis_dup_ticks(ChAxis axis, double wanted);
