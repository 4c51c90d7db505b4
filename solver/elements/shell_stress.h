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

/* Sets up `element`, and writes its stiffness to `k` unless that is NULL. */
void ch_shell_work_out(const ChElementType *type, const ChVec3 *x, ChShellElement *element,
                       double *k);

void ch_shell_find_resultants(const ChShellElement *element, const ChElementState *state,
                              double (*resultants)[CH_SHELL_STRAINS]);
