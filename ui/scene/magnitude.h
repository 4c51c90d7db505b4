/* The multiple of a unit in which values of some size read best: MPa, and not 1e6 Pa. */
#pragma once

#include <glib.h>

typedef struct {
    double factor;
    char unit[48];     /* "MPa", or where there is no such prefix "× 10⁶ psi" */
    gboolean prefixed; /* the first of those */
} ChMagnitude;

ChMagnitude ch_magnitude_of(double largest, const char *unit);
