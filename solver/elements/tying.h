/* The assumed strain fields of MITC shells: which covariant strains are sampled where, and how the
 * samples are spread over the element.
 *
 * Each samples the strain along its edges, so that neighbours share those constraints.
 * 3 nodes: Lee and Bathe, Comput. Struct. 82 (2004) 945.
 * 4 nodes: Dvorkin and Bathe, Eng. Comput. 1 (1984) 77.
 * 6, 8, 10 and 12 nodes: Brezzi, Bathe and Fortin, Int. J. Numer. Methods Eng. 28 (1989) 1787.
 * 9 nodes: Huang and Hinton, Int. J. Numer. Methods Eng. 22 (1986) 73.
 *   16 nodes: Bucalem and Bathe, Int. J. Numer. Methods Eng. 36 (1993) 3729. */
#pragma once

#include "elements/quadrature.h"

enum {
    CH_MOST_SAMPLES = 45,
    CH_MOST_SHELL_POINTS = 16
};

/* The components are ε_rr, ε_ss, 2 ε_rs for the membrane, and γ_r, γ_s for shear. */
typedef struct {
    int count; /* 0: the strain follows from the displacements alone */
    struct {
        ChVec3 point;
        ChVec3 mix; /* the sample is this combination of the components */
    } samples[CH_MOST_SAMPLES];
    /* The share of each sample in each component at each point of the rule. */
    double spread[CH_MOST_SHELL_POINTS][3][CH_MOST_SAMPLES];
} ChTying;

void ch_tying_init_membrane(ChTying *tying, ChShape shape, const ChRule *rule);
void ch_tying_init_shear(ChTying *tying, ChShape shape, const ChRule *rule);
