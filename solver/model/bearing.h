/* Bearings and seals, from a node to the ground or to a housing. */
#pragma once

#include "model/support.h"

enum {
    CH_BEARING_COEFFICIENTS = 8
};

typedef struct {
    char *set, *housing;
    ChVec3 axis;
    gboolean tabulated;
    double coefficients[CH_BEARING_COEFFICIENTS]; /* kxx, kyy, cxx, cyy, kxy, kyx, cxy, cyx */
    GArray *table;                                /* rows of a speed in rpm and those */
    double axial;
} ChBearing;

/* Its springs are those at its lowest speed, as far as they are symmetric and do not push the shaft
 * away. */
extern const ChSupportKind CH_BEARING;

/* By rows in global axes. `coupling` is the stiffness that its springs leave over. */
typedef struct {
    double stiffness[9], coupling[9], damping[9];
} ChBearingMatrices;

/* A table is interpolated in straight lines, and holds its end values beyond its ends. */
ChBearingMatrices ch_bearing_at(const ChBearing *bearing, double rpm);
gboolean ch_bearing_covers(const ChBearing *bearing, double rpm);
