/* What the families of shells share. */
#pragma once

#include "elements/extrapolation.h"
#include "elements/shell_law.h"
#include "elements/shell_strain.h"

/* The tables by node of a section that has them. */
enum {
    CH_SHELL_THICKNESSES,
    CH_SHELL_DIRECTORS
};

typedef struct {
    ChShellScheme scheme;
    ChTabulation table; /* of the element's own nodes, at the scheme's points */
    ChExtrapolation extrapolation;
    ChShellLaw law;
} ChShellTables;

typedef struct {
    ChElementType base;
    const ChShellTables *shared;
    double offset; /* of the middle of the wall, along the normal */
    double added_mass;
    int heat_layers;    /* in each ply; 0 if the wall has one temperature */
    gboolean from_edge; /* its first edge, and not the material, gives the first axis */
} ChShell;

typedef struct {
    ChShell head;
    ChShellTables tables;
} ChShellType;

/* Once its law is set. With `by_ply`, the stresses of the plies are recovered too. */
void ch_shell_prepare(ChShellType *whole, gboolean by_ply);

/* Those of its law, at a point with this unit normal. */
void ch_shell_find_axes(const ChShell *shell, const ChVec3 *x, ChVec3 point, ChVec3 normal,
                        ChVec3 *axes);

/* The thickness at a node over that of the law. */
double ch_shell_scale_at_node(const ChShell *shell, int node);
double ch_shell_scale_at(const ChShell *shell, const double *shares);
/* Those that its section gives, and zero for the other nodes. */
void ch_shell_list_directors(const ChShell *shell, ChVec3 *given);
double ch_shell_longest_side_squared(const ChElementType *type, const ChVec3 *x);

const char *ch_shell_find_fault(const ChElementType *type, const ChVec3 *x);
void ch_shell_stiffness(const ChElementType *type, const ChVec3 *x, double *k);
gboolean ch_shell_damping(const ChElementType *type, const ChVec3 *x, ChLoss loss, double *c);
void ch_shell_mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m);
double ch_shell_depth(const ChElementType *type, ChVec3 place, const double *shares);
void ch_shell_reach(const ChElementType *type, int node, double *heights);
ChThermal ch_shell_thermal;
ChGeometric ch_shell_geometric;
ChRecover ch_shell_recover;
ChDeform ch_shell_deform;
int ch_shell_count_memory(const ChElementType *type);
