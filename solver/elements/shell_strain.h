/* The strains of a Reissner–Mindlin shell element in terms of its freedoms.
 *
 * Each element takes its directors from its own surface, so folds need no special care. To avoid
 * locking, the shapes carry internal freedoms after those of their nodes: four enhanced membrane
 * strains on 4 nodes (Simo and Rifai, Int. J. Numer. Methods Eng. 29 (1990) 1595), and a bubble of
 * rotation on 6 and 8 nodes. */
#pragma once

#include "elements/tying.h"

enum {
    CH_SHELL_MOST_FREEDOMS = 54
};

typedef double ChShellRow[CH_SHELL_MOST_FREEDOMS];

/* What depends on the shape alone. Bases include the bubble, as the node after the last. */
typedef struct {
    ChShape shape;
    int nodes;
    int freedoms; /* internal ones included */
    gboolean has_bubble;
    ChRule rule;
    ChTying membrane, shear;
    ChBasis centre, at_nodes[CH_MOST_FACE_NODES], at_points[CH_MOST_SHELL_POINTS];
    ChBasis at_membrane_samples[CH_MOST_SAMPLES], at_shear_samples[CH_MOST_SAMPLES];
} ChShellScheme;

/* At one point of the rule, in an orthonormal frame; the third components are doubled. */
typedef struct {
    double area; /* that the point stands for */
    ChVec3 axes[2];
    ChShellRow membrane[3], bending[3], shear[2];
    ChShellRow drilling; /* the rotation about the normal, less that of the surface */
    double gradients[CH_MOST_FACE_NODES][2]; /* of each node's shape function */
} ChShellStrain;

void ch_shell_scheme_init(ChShellScheme *scheme, ChShape shape);

/* ∂x/∂r × ∂x/∂s */
ChVec3 ch_shell_area_vector(const ChBasis *basis, const ChVec3 *x, int nodes);

/* The unit normal at each node, and then at the centre. */
void ch_shell_find_directors(const ChShellScheme *scheme, const ChVec3 *x, ChVec3 *directors);

/* Fills one entry for each point of the scheme's rule. */
void ch_shell_find_strains(const ChShellScheme *scheme, const ChVec3 *x, ChShellStrain *strains);
