#include "elements/conduction.h"

#include "elements/shell.h"

static const ChShell *as_shell(const ChElementType *type)
{
    return type->family->stress_kind == CH_STRESS_SHELL ? (const ChShell *)type : NULL;
}

int ch_conductor_count_levels(const ChElementType *type)
{
    const ChShell *shell = as_shell(type);
    return shell ? shell->shared->law.count * shell->heat_layers + 1 : 1;
}

int ch_conductor_count_layers(const ChElementType *type)
{
    const ChShell *shell = as_shell(type);
    return shell ? shell->shared->law.count * MAX(shell->heat_layers, 1) : 1;
}

static const ChPlyLaw *get_ply(const ChShell *shell, int layer)
{
    return &shell->shared->law.plies[layer / MAX(shell->heat_layers, 1)];
}

const ChMaterial *ch_conductor_get_material(const ChElementType *type, int layer)
{
    return as_shell(type) ? get_ply(as_shell(type), layer)->material : type->material;
}

void ch_conductor_find_heights(const ChElementType *type, int layer, double *heights)
{
    const ChShell *shell = as_shell(type);
    int parts = shell ? MAX(shell->heat_layers, 1) : 1;
    for (int face = 0; face < 2; face++) {
        const double *ply =
            shell && !shell->shared->law.apart ? get_ply(shell, layer)->heights : NULL;
        double share = (double)(layer % parts + face) / parts;
        heights[face] =
            ply ? (ply[0] + share * (ply[1] - ply[0])) / shell->shared->law.thickness : share - 0.5;
    }
}

/* Completes the tangents of a line or a surface with unit vectors, and returns the Jacobian. */
static double find_tangents(const ChConductor *conductor, const ChBasis *basis, ChVec3 *g)
{
    int dimension = ch_shape_dimension(conductor->type->shape);
    for (int axis = 0; axis < 3; axis++)
        g[axis] = ch_vec3_combine(conductor->x, basis->slopes[axis], conductor->type->nodes);
    if (dimension == 1)
        g[1] = ch_vec3_perpendicular(ch_vec3_unit(g[0]));
    if (dimension < 3)
        g[2] = ch_vec3_unit(ch_vec3_cross(g[0], g[1]));
    return ch_vec3_dot(ch_vec3_cross(g[0], g[1]), g[2]);
}

static void find_conductivity(const ChConductor *conductor, int layer, ChVec3 place,
                              const ChVec3 *g, ChVec3 *rows)
{
    const ChElementType *type = conductor->type;
    const ChMaterial *material = ch_conductor_get_material(type, layer);
    int dimension = ch_shape_dimension(type->shape);
    ChTurn axes = {{ch_vec3_unit(g[0]), g[1], g[2]}};
    double angle = conductor->angle * G_PI / 180;
    if (as_shell(type)) {
        ch_shell_find_axes(as_shell(type), conductor->x, place, g[2], axes.axes);
        angle = atan2(get_ply(as_shell(type), layer)->sine, get_ply(as_shell(type), layer)->cosine);
    } else if (dimension == 2) {
        ch_material_axes_on_surface(
            material, place, type->family->find_plane ? ch_plane_upright(g[2]) : g[2], axes.axes);
    } else if (dimension == 3) {
        ch_axes_at(&material->axes, place, axes.axes);
    }
    if (dimension == 2)
        axes = ch_turn_further(&axes, ch_vec3_scale(axes.axes[2], angle));
    ChVec3 own[3];
    ch_material_find_conductivity(material, own);
    for (int i = 0; i < 3; i++)
        rows[i] =
            ch_turn_apply(&axes, ch_vec3_combine(own, ch_turn_undo(&axes, ch_vec3_axis(i)).at, 3));
}

/* What a unit of its own length or area stands for. */
static double find_bulk(const ChConductor *conductor, int layer, const ChBasis *basis,
                        double *perimeter)
{
    const ChElementType *type = conductor->type;
    double heights[2];
    double at = 0;
    for (int a = 0; type->family->girth && a < type->nodes; a++)
        at += basis->values[a] * ch_shape_node(type->shape, a).x;
    ch_conductor_find_heights(type, layer, heights);
    return type->family->girth ? type->family->girth(type, at, perimeter)
           : type->family->depth
               ? (heights[1] - heights[0]) *
                     type->family->depth(type,
                                         ch_vec3_combine(conductor->x, basis->values, type->nodes),
                                         basis->values)
               : 1;
}

ChHeatPoint ch_conductor_sample(const ChConductor *conductor, int layer, const ChBasis *basis,
                                double across)
{
    int nodes = conductor->type->nodes;
    int dimension = ch_shape_dimension(conductor->type->shape);
    gboolean layered = ch_conductor_count_levels(conductor->type) > 1;
    ChVec3 g[3];
    double jacobian = find_tangents(conductor, basis, g);
    double bulk = find_bulk(conductor, layer, basis, &(double){0});
    ChHeatPoint point = {layered ? 2 * nodes : nodes, jacobian * bulk};
    for (int i = 0; i < point.count; i++) {
        double sign = i < nodes ? -1 : 1;
        double share = layered ? (1 + sign * across) / 2 : 1;
        point.values[i] = share * basis->values[i % nodes];
        point.gradients[i] =
            ch_vec3_scale(g[2], layered ? sign * basis->values[i % nodes] / bulk : 0);
        for (int axis = 0; axis < dimension; axis++)
            point.gradients[i] =
                ch_vec3_step(point.gradients[i], share * basis->slopes[axis][i % nodes] / jacobian,
                             ch_vec3_cross(g[(axis + 1) % 3], g[(axis + 2) % 3]));
    }
    find_conductivity(conductor, layer, ch_vec3_combine(conductor->x, basis->values, nodes), g,
                      point.conductivity);
    return point;
}

/* Gauss's points through a layer. */
static double get_across(int count, int index)
{
    return count == 1 ? 0 : (2 * index - 1) / sqrt(3);
}

int ch_conductor_fill(const ChConductor *conductor, int layer, const ChTabulation *table,
                      ChHeatPoint *points)
{
    int across = ch_conductor_count_levels(conductor->type) > 1 ? 2 : 1;
    for (int p = 0; p < across * table->rule.count; p++) {
        points[p] = ch_conductor_sample(conductor, layer, &table->bases[p / across],
                                        get_across(across, p % across));
        points[p].measure *= table->rule.weights[p / across] / across;
    }
    return across * table->rule.count;
}

gboolean ch_conductor_has_side(const ChElementType *type, int side)
{
    const ChCell *cell = ch_shape_info(type->shape)->cell;
    const int lowest[] = {1, CH_SIDE_TOP, CH_SIDE_BOTTOM, 1};
    const int highest[] = {0, 2, cell->edge_count, cell->face_count};
    return type->family->conducts && side >= lowest[cell->dimension] &&
           side <= highest[cell->dimension];
}

/* The shape of a side, and its nodes among the element's. */
static ChShape find_side(const ChElementType *type, int side, int *nodes)
{
    int dimension = ch_shape_dimension(type->shape);
    for (int a = 0; side < 1 && a < type->nodes; a++)
        nodes[a] = a;
    if (side < 1)
        return type->shape;
    *nodes = side - 1;
    return dimension == 3   ? ch_shape_face(type->shape, side - 1, nodes)
           : dimension == 2 ? ch_shape_edge(type->shape, side - 1, nodes)
                            : CH_SHAPE_POINT;
}

/* Outward, and as long as the area that a unit of the side's own coordinates stands for. `t` are
 * its tangents. */
static ChVec3 find_area(const ChConductor *conductor, int layer, int side, const ChBasis *basis,
                        const ChVec3 *t)
{
    int dimension = ch_shape_dimension(conductor->type->shape);
    ChVec3 g[3];
    double perimeter = 0;
    double bulk = find_bulk(conductor, layer, basis, &perimeter);
    find_tangents(conductor, basis, g);
    if (dimension == 1)
        return side == CH_SIDE_TOP ? ch_vec3_scale(g[0], perimeter)
                                   : ch_vec3_scale(ch_vec3_unit(g[0]), side == 1 ? -bulk : bulk);
    return dimension == 2 && side > 0
               ? ch_vec3_scale(ch_vec3_cross(t[0], g[2]), bulk)
               : ch_vec3_scale(ch_vec3_cross(t[0], t[1]), side == CH_SIDE_BOTTOM ? -1 : 1);
}

int ch_conductor_fill_side(const ChConductor *conductor, int layer, int side, ChHeatPoint *points)
{
    const ChElementType *type = conductor->type;
    int local[CH_MOST_FACE_NODES] = {0};
    ChShape shape = find_side(type, side, local);
    ChRule rule = shape == CH_SHAPE_POINT ? (ChRule){1, .weights = {1}} : ch_rule_for_mass(shape);
    int across = side > 0 && ch_conductor_count_levels(type) > 1 ? 2 : 1;
    if (side < 1 && layer != (side == CH_SIDE_TOP ? ch_conductor_count_layers(type) - 1 : 0))
        return 0;
    for (int p = 0; p < across * rule.count; p++) {
        ChBasis own = {{1}};
        ChBasis basis;
        ChVec3 at = ch_vec3(0, 0, 0);
        ChVec3 t[2] = {0};
        if (shape != CH_SHAPE_POINT)
            ch_basis_evaluate(shape, rule.points[p / across], &own);
        for (int a = 0; a < ch_shape_node_count(shape); a++) {
            at = ch_vec3_step(at, own.values[a], ch_shape_node(type->shape, local[a]));
            for (int axis = 0; axis < 2; axis++)
                t[axis] = ch_vec3_step(t[axis], own.slopes[axis][a], conductor->x[local[a]]);
        }
        ch_basis_evaluate(type->shape, at, &basis);
        ChVec3 area = find_area(conductor, layer, side, &basis, t);
        points[p] = ch_conductor_sample(conductor, layer, &basis,
                                        side < 1 ? 2 * side + 1 : get_across(across, p % across));
        points[p].measure = ch_vec3_length(area) * rule.weights[p / across] / across;
        points[p].normal = ch_vec3_scale(ch_vec3_unit(area), !type->family->girth || side > 0);
    }
    return across * rule.count;
}
