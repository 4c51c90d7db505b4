#include "elements/extrapolation.h"

#include "elements/dense.h"

#include <lapacke.h>
#include <string.h>

void ch_extrapolation_init(ChExtrapolation *extrapolation, ChShape shape, const ChRule *rule)
{
    ChShape linear = 0;
    while (ch_shape_info(linear)->cell != ch_shape_info(shape)->cell)
        linear++;
    int corners = ch_shape_node_count(linear);
    *extrapolation = (ChExtrapolation){ch_shape_node_count(shape), rule->count};

    double normal[8 * 8] = {0};
    double fits[CH_MOST_POINTS][8] = {0};
    ChBasis basis;
    for (int p = 0; p < rule->count; p++) {
        ch_basis_evaluate(linear, rule->points[p], &basis);
        ch_dense_add_outer(normal, corners, rule->weights[p], basis.values, basis.values);
        for (int c = 0; c < corners; c++)
            fits[p][c] =
                rule->count < corners ? 1.0 / rule->count : rule->weights[p] * basis.values[c];
    }
    if (rule->count >= corners)
        LAPACKE_dposv(LAPACK_COL_MAJOR, 'L', corners, rule->count, normal, corners, fits[0], 8);
    for (int a = 0; a < extrapolation->nodes; a++) {
        ch_basis_evaluate(linear, ch_shape_node(shape, a), &basis);
        for (int p = 0; p < rule->count; p++)
            extrapolation->shares[a][p] = ch_dense_dot(basis.values, fits[p], corners);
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
