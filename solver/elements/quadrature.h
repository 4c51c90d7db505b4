/* Rules of numerical integration over the natural cell of each shape. */
#pragma once

#include "model/basis.h"

enum {
    CH_MOST_POINTS = 36
};

typedef struct {
    int count;
    ChVec3 points[CH_MOST_POINTS];
    double weights[CH_MOST_POINTS];
} ChRule;

/* The product of a rule on the simplex part of the cell (1, 3, 7 or 12 points on a triangle;
 * 1, 4 or 14 on a tetrahedron; ignored where there is none) and Gauss rules of 1 to 6 points along
 * the other directions. */
ChRule ch_rule_for(ChShape shape, int simplex_points, int gauss_points);

/* The smallest of those that integrates the product of two shape functions exactly. */
ChRule ch_rule_for_mass(ChShape shape);

/* A rule with the shape functions at its points. */
typedef struct {
    ChRule rule;
    ChBasis bases[CH_MOST_POINTS];
} ChTabulation;

void ch_tabulation_init(ChTabulation *table, ChShape shape, ChRule rule);
