/* Where the stress in a beam's section is greatest. */
#pragma once

#include "elements/profile.h"

enum {
    CH_FIBRES = 6
};

typedef struct {
    double corners[CH_FIBRES][2]; /* of its convex hull, along the principal axes; some repeat */
    double radius;                /* of a round section, whose corners are at its centre */
    double torsion_stress;        /* for a unit of torque */
} ChFibres;

ChFibres ch_profile_fibres(const ChProfile *profile, const ChProfileProperties *properties);
