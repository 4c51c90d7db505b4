/* The stiffness of a shell, and what follows from its stresses. */
#pragma once

#include "elements/extrapolation.h"
#include "elements/family.h"
#include "elements/shell_strain.h"

typedef struct {
    char *set, *material;
    double thickness;
} ChShellSection;

typedef struct {
    ChElementType base;
    ChShellScheme scheme;
    ChTabulation mass;
    ChExtrapolation extrapolation;
} ChShell;

double ch_shell_longest_side_squared(const ChElementType *type, const ChVec3 *x);

/* Operations of the family. */
void ch_shell_stiffness(const ChElementType *type, const ChVec3 *x, double *k);
ChThermal ch_shell_thermal;
ChGeometric ch_shell_geometric;
ChRecover ch_shell_recover;
