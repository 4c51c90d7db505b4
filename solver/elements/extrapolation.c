#include "elements/extrapolation.h"

#include "elements/dense.h"

#include <lapacke.h>
#include <string.h>

void ch_extrapolation_init(ChExtrapolation *extrapolation, ChShape shape, const ChRule *rule)
{
    ChShape lower = ch_shape_linear(shape);
    if (ch_shape_dimension(shape) == 2 && ch_shape_info(shape)->degree == 3)
        lower = lower == CH_SHAPE_TRI3 ? CH_SHAPE_TRI6 : CH_SHAPE_QUAD9;
    int terms = ch_shape_node_count(lower);
    *extrapolation = (ChExtrapolation){ch_shape_node_count(shape), rule->count};

    double normal[9 * 9] = {0};
    double fits[CH_MOST_POINTS][9] = {0};
    ChBasis basis;
    for (int p = 0; p < rule->count; p++) {
        ch_basis_evaluate(lower, rule->points[p], &basis);
        ch_dense_add_outer(normal, terms, rule->weights[p], basis.values, basis.values);
        for (int c = 0; c < terms; c++)
            fits[p][c] =
                rule->count < terms ? 1.0 / rule->count : rule->weights[p] * basis.values[c];
    }
    if (rule->count >= terms)
        LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', terms, rule->count, normal, terms, fits[0], 9);
    for (int a = 0; a < extrapolation->nodes; a++) {
        ch_basis_evaluate(lower, ch_shape_node(shape, a), &basis);
        for (int p = 0; p < rule->count; p++)
            extrapolation->shares[a][p] = ch_dense_dot(basis.values, fits[p], terms);
    }
}

void ch_extrapolate(const ChExtrapolation *extrapolation, const double *at_points, int width,
                    double *at_nodes)
{
    memset(at_nodes, 0, sizeof(double) * width * extrapolation->nodes);
    for (int a = 0; a < extrapolation->nodes; a++)
        for (int p = 0; p < extrapolation->points; p++)
            for (int c = 0; c < width; c++)
                at_nodes[a * width + c] += extrapolation->shares[a][p] * at_points[p * width + c];
}
