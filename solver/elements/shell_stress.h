/* One shell element at work: its stiffness, and its resultants at the points of its rule. */
#pragma once

#include "elements/shell.h"

typedef struct {
    const ChShell *shell;
    const ChVec3 *x;
    int size, kept; /* with and without the internal freedoms */
    int count;      /* of points */
    /* Of the middle of the wall, and unless that is isotropic along the axes of its law. */
    ChShellStrain strains[CH_MOST_SHELL_POINTS];
    double scales[CH_MOST_SHELL_POINTS]; /* of the thickness */
    double relief;                       /* the share of the shear stiffness that acts */
    double eliminated[CH_SHELL_MOST_FREEDOMS * CH_SHELL_MOST_FREEDOMS];
} ChShellElement;

/* All but what is eliminated. */
void ch_shell_set_up(const ChElementType *type, const ChVec3 *x, ChShellElement *element);

/* A law of the section, for the thickness at one point. */
void ch_shell_scale_law(const ChShellElement *element, int p, const double (*law)[CH_SHELL_STRAINS],
                        double (*scaled)[CH_SHELL_STRAINS]);

/* To the lower triangle over all freedoms. */
void ch_shell_add_drilling(const ChShellElement *element, double factor, double *whole);

void ch_shell_find_thermal_strain(const ChShellElement *element, const ChHeating *heating, int p,
                                  double *strain);

/* Writes what is recovered at each node, from the resultants at the points. */
void ch_shell_write_nodes(const ChShellElement *element,
                          const double (*resultants)[CH_SHELL_STRAINS], const ChHeating *heating,
                          double *out);

/* Among such values, the stresses on top and below from those of the plies. */
void ch_shell_write_faces(const ChShell *shell, const ChVec3 *axes, double *values);

/* Sets up `element`, and writes its stiffness to `k` unless that is NULL. */
void ch_shell_work_out(const ChElementType *type, const ChVec3 *x, ChShellElement *element,
                       double *k);

void ch_shell_find_resultants(const ChShellElement *element, const ChElementState *state,
                              double (*resultants)[CH_SHELL_STRAINS]);
