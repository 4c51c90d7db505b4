/* The cross-sections of beams. Axis 1 runs along the width and axis 2 along the height. */
#pragma once

#include <glib.h>

typedef enum {
    CH_PROFILE_RECTANGLE,
    CH_PROFILE_ROUND,
    CH_PROFILE_TUBE,
    CH_PROFILE_BOX,
    CH_PROFILE_I,
    CH_PROFILE_CHANNEL, /* it opens toward axis 1 */
    CH_PROFILE_TEE,     /* its flange is toward axis 2 */
    CH_PROFILE_ANGLE,   /* its legs point along both axes */
    CH_PROFILE_GENERAL,
    CH_PROFILE_COUNT,
} ChProfileShape;

/* Axes 1 and 2 here are the principal ones, through the centroid. */
typedef struct {
    double area;
    double inertia_1, inertia_2; /* second moments about axes 1 and 2 */
    double torsion;
    double shear_factor_1, shear_factor_2; /* for shear along axes 1 and 2 */
    double principal_angle;                /* radians from the section's own axis 1 toward 2 */
    double shear_centre[2];
} ChProfileProperties;

enum {
    CH_MOST_OUTLINE_POINTS = 40
};

/* A polygon anticlockwise, and perhaps a hole of as many points, from the centroid. */
typedef struct {
    int count;
    gboolean hollow, round;
    double points[2][CH_MOST_OUTLINE_POINTS][2];
    double corner[2]; /* of the box round it, where both coordinates are least */
} ChOutline;

/* Only the dimensions of its shape count. */
typedef struct {
    int shape; /* ChProfileShape */
    double width, height, diameter;
    double wall;   /* of a tube */
    double web;    /* the thickness of walls that run along the height */
    double flange; /* the thickness of walls that run along the width */
    ChProfileProperties given;
    double product;          /* with those, which are then about the section's own axes */
    double fibre_1, fibre_2; /* with those: how far it reaches along each axis */
} ChProfile;

/* Shear factors follow Cowper, J. Appl. Mech. 33 (1966) 335. */
ChProfileProperties ch_profile_properties(const ChProfile *profile, double poissons_ratio);

/* Along the section's own axes. One given by numbers is the rectangle of the same proportions. */
ChOutline ch_profile_outline(const ChProfile *profile);

/* What is wrong between its dimensions, or NULL. */
const char *ch_profile_find_conflict(const ChProfile *profile);
