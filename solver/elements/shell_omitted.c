#include "elements/shell_omitted.h"

#include "elements/dense.h"

/* The shear along an edge is to have a lower degree than its rotations, as in the neighbour that
 * has those nodes alone. So the highest term of the rotations bows the edge: Tessler and Dong,
 * Comput. Struct. 14 (1981) 335. */
static void link_edge(const ChShellScheme *scheme, const ChVec3 *x, const ChVec3 *directors,
                      int edge, double *tie, int columns)
{
    int own[4];
    int all[4];
    ChShape own_line = ch_shape_edge(scheme->own_shape, edge, own);
    ChShape line = ch_shape_edge(scheme->shape, edge, all);
    int count = ch_shape_node_count(own_line);
    ChVec3 half = ch_vec3_scale(ch_vec3_subtract(x[all[1]], x[all[0]]), 0.5);
    ChVec3 normal = ch_vec3_unit(ch_vec3_add(directors[all[0]], directors[all[1]]));
    for (int tied = 2; own_line != line && tied < ch_shape_node_count(line); tied++) {
        for (int a = 0; a < count; a++) {
            double share = 1.0 / count;
            for (int b = 0; b < count; b++) {
                double there = ch_shape_node(own_line, b).x;
                share *= (ch_shape_node(line, tied).x - there) /
                         (b == a ? 1 : ch_shape_node(own_line, a).x - there);
            }
            ch_dense_add_dyad(tie, columns, 6 * all[tied], 6 * own[a] + 3, share, normal,
                              ch_vec3_cross(half, normal));
        }
    }
}

static void restate(double *row, const double *tie, int kept, int columns, int internal)
{
    ChShellRow own = {0};
    for (int i = 0; i < kept; i++)
        for (int j = 0; row[i] != 0 && j < columns; j++)
            own[j] += row[i] * tie[i * columns + j];
    memcpy(own + columns, row + kept, internal * sizeof(double));
    memcpy(row, own, sizeof own);
}

void ch_shell_tie_omitted(const ChShellScheme *scheme, const ChVec3 *x, const ChVec3 *directors,
                          ChShellStrain *strains)
{
    int columns = 6 * scheme->own_nodes;
    g_autofree double *tie = g_new0(double, (gsize)6 * scheme->nodes * columns);
    for (int a = 0; a < scheme->nodes; a++)
        for (int i = 0; i < columns; i++)
            tie[(6 * a + i % 6) * columns + i] = scheme->own_at_nodes[a].values[i / 6];
    for (int edge = 0; edge < ch_shape_info(scheme->shape)->cell->edge_count; edge++)
        link_edge(scheme, x, directors, edge, tie, columns);
    for (ChShellStrain *strain = strains; strain < strains + scheme->rule.count; strain++) {
        double gradients[CH_MOST_FACE_NODES][2] = {0};
        for (int c = 0; c <= 8; c++)
            restate(c < 8 ? strain->rows[c] : strain->drilling, tie, 6 * scheme->nodes, columns,
                    scheme->internal);
        for (int a = 0; a < scheme->nodes; a++)
            for (int i = 0; i < 2 * scheme->own_nodes; i++)
                gradients[i / 2][i % 2] +=
                    scheme->own_at_nodes[a].values[i / 2] * strain->gradients[a][i % 2];
        memcpy(strain->gradients, gradients, sizeof gradients);
    }
}
