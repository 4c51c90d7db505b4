/* How the wall of a shell resists, weighs and swells, by the theory of lamination. Heights are from
 * the middle of the wall. Strains and resultants are those of the membrane, of bending and of
 * shear, in that order, along the axes that its reference material gives the surface. */
#pragma once

#include "elements/family.h"

enum {
    CH_SHELL_BENDING = 3,
    CH_SHELL_SHEARING = 6,
    CH_SHELL_STRAINS = 8
};

typedef struct {
    const ChMaterial *material;
    double thickness, angle; /* in degrees */
} ChPly;

/* What gives the stresses of one ply, in its own axes. */
typedef struct {
    const ChMaterial *material;
    double heights[2];
    double stiffness[2][3][3]; /* on the strain of the middle, and on that of bending */
    double swelling[2][3];     /* less this for each degree, of the mean and of the gradient */
    double shear[2][2][2];     /* on the shear forces, in its middle and on its top */
    double cosine, sine;
} ChPlyLaw;

typedef struct {
    double thickness;
    double mass, centroid, gyration; /* for a unit of area; the last is about the centroid */
    const ChMaterial *reference;     /* the first that is not isotropic, or else the first */
    gboolean axes_differ;            /* between such materials */
    double elastic[CH_SHELL_STRAINS][CH_SHELL_STRAINS];
    double losses[2][CH_SHELL_STRAINS][CH_SHELL_STRAINS]; /* by ChLoss */
    double compliance[6][6];
    double swelling[2][6]; /* the free strain for a unit of rise, and of gradient */
    gboolean apart;        /* it does not bend as its one ply would */
    int count;
    ChPlyLaw plies[CH_MOST_PLIES];
} ChShellLaw;

/* From the bottom up. */
void ch_shell_law_init(ChShellLaw *law, const ChPly *plies, int count);

/* A wall that stretches and weighs like one ply, bends like a second and shears like a third. */
void ch_shell_law_init_apart(ChShellLaw *law, const ChPly *three);

/* Of a wall that is `scale` times as thick, with these resultants, mean rise and gradient: the
 * stresses of each ply as CH_STRESS_SHELL has them. */
void ch_shell_law_find_stresses(const ChShellLaw *law, double scale, const double *resultants,
                                double rise, double gradient, double *out);
