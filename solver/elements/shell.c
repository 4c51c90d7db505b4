/* Shells with assumed strains and six freedoms a node: their geometry and mass. */
#include "elements/shell.h"

#include "elements/dense.h"

void ch_shell_prepare(ChShellType *whole, gboolean by_ply)
{
    ChElementType *type = &whole->head.base;
    ChShellTables *tables = &whole->tables;
    whole->head.shared = tables;
    type->freedoms = 6;
    type->stress_width = CH_SHELL_PLIES + 2 * CH_PLY_STRESSES * tables->law.count;
    type->by_ply = by_ply;
    ch_shell_scheme_init(&tables->scheme, type->shape);
    ch_extrapolation_init(&tables->extrapolation, type->shape, &tables->scheme.rule);
    ch_tabulation_init(&tables->table, type->shape, tables->scheme.rule);
}

void ch_shell_find_axes(const ChShell *shell, const ChVec3 *x, ChVec3 point, ChVec3 normal,
                        ChVec3 *axes)
{
    ch_material_axes_on_surface(shell->shared->law.reference, point, normal, axes);
    if (!shell->from_edge)
        return;
    axes[0] = ch_vec3_unit(ch_vec3_reject(ch_vec3_subtract(x[1], x[0]), normal));
    axes[1] = ch_vec3_cross(normal, axes[0]);
}

double ch_shell_scale_at_node(const ChShell *shell, int node)
{
    const double *thickness = ch_element_node_row(&shell->base, CH_SHELL_THICKNESSES, node);
    return thickness ? *thickness / shell->shared->law.thickness : 1;
}

double ch_shell_scale_at(const ChShell *shell, const double *shares)
{
    double scale = 1;
    for (int a = 0; shell->base.by_node && a < shell->base.nodes; a++)
        scale += shares[a] * (ch_shell_scale_at_node(shell, a) - 1);
    return scale;
}

void ch_shell_list_directors(const ChShell *shell, ChVec3 *given)
{
    for (int a = 0; a < shell->base.nodes; a++) {
        const double *row = ch_element_node_row(&shell->base, CH_SHELL_DIRECTORS, a);
        given[a] = row ? ch_vec3_unit(ch_vec3(row[0], row[1], row[2])) : ch_vec3(0, 0, 0);
    }
}

double ch_shell_longest_side_squared(const ChElementType *type, const ChVec3 *x)
{
    int corners = ch_shape_info(type->shape)->cell->corner_count;
    double longest = 0;
    for (int a = 0; a < corners; a++)
        longest = fmax(longest, ch_vec3_distance(x[a], x[(a + 1) % corners]));
    return longest * longest;
}

const char *ch_shell_find_fault(const ChElementType *type, const ChVec3 *x)
{
    const ChShell *shell = (const ChShell *)type;
    const ChShellTables *shared = shell->shared;
    ChVec3 central = ch_shell_area_vector(&shared->scheme.own_centre, x, type->nodes);
    ChVec3 given[CH_MOST_FACE_NODES];
    if (shared->law.axes_differ && !shell->from_edge)
        return "has materials whose axes differ; give them the same, and turn the plies by their "
               "angles";
    if (!(ch_vec3_length(central) > 1e-12 * ch_shell_longest_side_squared(type, x)))
        return "has no area; check the order and places of its nodes";
    for (int p = 0; p < shared->table.rule.count; p++) {
        if (!(ch_vec3_dot(central, ch_shell_area_vector(&shared->table.bases[p], x, type->nodes)) >
              0))
            return "is so distorted that it folds over itself; check the order and places of its "
                   "nodes";
        if (!(ch_shell_scale_at(shell, shared->table.bases[p].values) > 0))
            return "has thicknesses so uneven that none is left between its nodes";
    }
    ch_shell_list_directors(shell, given);
    for (int a = 0; a < type->nodes; a++)
        if (ch_element_node_row(type, CH_SHELL_DIRECTORS, a) &&
            !(fabs(ch_vec3_dot(given[a], ch_vec3_unit(central))) > 0.5))
            return "has a director that is zero, or more than 60° from its normal";
    return NULL;
}

/* Each node stands for the centroid of the wall above it, and for a body that turns about that. */
void ch_shell_mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    const ChShell *shell = (const ChShell *)type;
    const ChShellLaw *law = &shell->shared->law;
    const ChTabulation *table = &shell->shared->table;
    int nodes = type->nodes;
    double measures[CH_MOST_POINTS];
    for (int p = 0; p < table->rule.count; p++)
        measures[p] =
            (law->mass * ch_shell_scale_at(shell, table->bases[p].values) + shell->added_mass) *
            table->rule.weights[p] *
            ch_vec3_length(ch_shell_area_vector(&table->bases[p], x, nodes));
    double products[CH_MOST_FACE_NODES * CH_MOST_FACE_NODES];
    ch_dense_integrate_products(table, measures, nodes, lumping, products);
    ChVec3 d[CH_MOST_FACE_NODES];
    double heights[CH_MOST_FACE_NODES];
    double radii[CH_MOST_FACE_NODES];
    ch_shell_list_directors(shell, d);
    ch_shell_find_directors(&shell->shared->scheme, x, d);
    for (int a = 0; a < nodes; a++) {
        double scale = ch_shell_scale_at_node(shell, a);
        double share =
            law->mass > 0 ? law->mass * scale / (law->mass * scale + shell->added_mass) : 0;
        heights[a] = shell->offset + share * scale * law->centroid;
        radii[a] =
            scale * sqrt(share * (pow(law->gyration, 2) + (1 - share) * pow(law->centroid, 2)));
    }
    for (int a = 0; a < nodes; a++) {
        for (int b = 0; b < nodes; b++) {
            double mass = products[a * nodes + b];
            double rotary = mass * (heights[a] * heights[b] + radii[a] * radii[b]);
            ch_dense_add_identity(m, 6 * nodes, 6 * a, 6 * b, mass);
            /* (θa × da) · (θb × db) */
            ch_dense_add_identity(m, 6 * nodes, 6 * a + 3, 6 * b + 3,
                                  rotary * ch_vec3_dot(d[a], d[b]));
            ch_dense_add_dyad(m, 6 * nodes, 6 * a + 3, 6 * b + 3, -rotary, d[b], d[a]);
            for (int i = 0; i < 3 && heights[b] != 0; i++) {
                ChVec3 lever = ch_vec3_cross(d[b], ch_vec3_axis(i));
                ch_dense_add_dyad(m, 6 * nodes, 6 * a, 6 * b + 3, mass * heights[b],
                                  ch_vec3_axis(i), lever);
                ch_dense_add_dyad(m, 6 * nodes, 6 * b + 3, 6 * a, mass * heights[b], lever,
                                  ch_vec3_axis(i));
            }
        }
    }
}

double ch_shell_depth(const ChElementType *type, ChVec3 place, const double *shares)
{
    const ChShell *shell = (const ChShell *)type;
    return shell->shared->law.thickness * ch_shell_scale_at(shell, shares);
}

void ch_shell_reach(const ChElementType *type, int node, double *heights)
{
    const ChShell *shell = (const ChShell *)type;
    for (int face = 0; face < 2; face++)
        heights[face] = shell->offset + (face - 0.5) * shell->shared->law.thickness *
                                            ch_shell_scale_at_node(shell, node);
}
