/* The cross-sections of beams. Axis 1 runs along the width and axis 2 along the height. */
#pragma once

#include <glib.h>

typedef enum {
    CH_PROFILE_RECTANGLE,
    CH_PROFILE_ROUND,
    CH_PROFILE_TUBE,
    CH_PROFILE_BOX,
    CH_PROFILE_GENERAL,
    CH_PROFILE_COUNT,
} ChProfileShape;

typedef struct {
    double area;
    double inertia_1, inertia_2; /* second moments about axes 1 and 2 */
    double torsion;
    double shear_factor_1, shear_factor_2; /* for shear along axes 1 and 2 */
} ChProfileProperties;

/* Only the dimensions of its shape count. */
typedef struct {
    int shape; /* ChProfileShape */
    double width, height, diameter;
    double wall;   /* of a tube */
    double web;    /* the thickness of walls that run along the height */
    double flange; /* the thickness of walls that run along the width */
    ChProfileProperties given;
} ChProfile;

/* Shear factors follow Cowper, J. Appl. Mech. 33 (1966) 335. */
ChProfileProperties ch_profile_properties(const ChProfile *profile, double poissons_ratio);

/* What is wrong between its dimensions, or NULL. */
const char *ch_profile_find_conflict(const ChProfile *profile);
