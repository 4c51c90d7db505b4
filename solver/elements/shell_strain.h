/* The strains of a Reissner–Mindlin shell element in terms of its freedoms.
 *
 * Unless directors are given, each element takes them from its own surface, so folds need no
 * special care. To avoid locking, the shapes carry internal freedoms after those of their nodes:
 * four enhanced membrane strains on 4 nodes (Simo and Rifai, Int. J. Numer. Methods Eng. 29 (1990)
 * 1595), and bubbles of rotation on curved triangles and on 8 and 12 nodes. An element that leaves
 * out edge nodes is its parent, which has them all, with those tied to the rest. */
#pragma once

#include "elements/tying.h"

enum {
    CH_SHELL_MOST_FREEDOMS = 6 * CH_MOST_FACE_NODES
};

typedef double ChShellRow[CH_SHELL_MOST_FREEDOMS];

/* What depends on the shape alone. All is the parent's, unless it is called own. Bases include the
 * bubbles, as the nodes after the last. */
typedef struct {
    ChShape shape, own_shape;
    int nodes, own_nodes;
    int bubbles, internal; /* the second counts freedoms */
    ChRule rule;
    ChTying membrane, shear;
    ChBasis own_centre, own_at_nodes[CH_MOST_FACE_NODES];
    ChBasis centre, at_nodes[CH_MOST_FACE_NODES], at_points[CH_MOST_SHELL_POINTS];
    ChBasis at_membrane_samples[CH_MOST_SAMPLES], at_shear_samples[CH_MOST_SAMPLES];
} ChShellScheme;

/* At one point of the rule, in an orthonormal frame. */
typedef struct {
    double area; /* that the point stands for */
    ChVec3 axes[2];
    ChShellRow
        rows[8]; /* three of the membrane and three of bending, the last doubled; two of shear */
    ChShellRow drilling; /* the rotation about the normal, less that of the surface */
    double gradients[CH_MOST_FACE_NODES][2]; /* of each node's shape function */
} ChShellStrain;

void ch_shell_scheme_init(ChShellScheme *scheme, ChShape own);

/* ∂x/∂r × ∂x/∂s */
ChVec3 ch_shell_area_vector(const ChBasis *basis, const ChVec3 *x, int nodes);

/* Turns each node's director to the side of the normal, or if it is zero makes it the normal. */
void ch_shell_find_directors(const ChShellScheme *scheme, const ChVec3 *x, ChVec3 *directors);

/* Fills one entry for each point of the scheme's rule. `given` are directors, or zero. */
void ch_shell_find_strains(const ChShellScheme *scheme, const ChVec3 *x, const ChVec3 *given,
                           ChShellStrain *strains);
