#include "model/basis.h"

/* Every shape function here is a product of linear factors, so derivatives follow from the
 * product rule on a value with its gradient. */
typedef struct {
    double value;
    ChVec3 slope;
} Dual;

static Dual constant(double value)
{
    return (Dual){value, ch_vec3(0, 0, 0)};
}

static Dual times(Dual a, Dual b)
{
    return (Dual){a.value * b.value,
                  ch_vec3_step(ch_vec3_scale(a.slope, b.value), a.value, b.slope)};
}

/* a + factor b */
static Dual plus(Dual a, double factor, Dual b)
{
    return (Dual){a.value + factor * b.value, ch_vec3_step(a.slope, factor, b.slope)};
}

static Dual coordinate(ChVec3 at, int axis)
{
    return (Dual){at.at[axis], ch_vec3_axis(axis)};
}

/* 1 − ξ² */
static Dual arch(ChVec3 at, int axis)
{
    return plus(constant(1), -1, times(coordinate(at, axis), coordinate(at, axis)));
}

/* The area or volume coordinate of a corner; 1 for a cell that has none. */
static Dual barycentric(const ChCell *cell, int corner, ChVec3 at)
{
    Dual rest = constant(1);
    for (int axis = 0; axis < cell->simplex_dimension; axis++) {
        if (cell->corners[corner][axis] == 1)
            return coordinate(at, axis);
        rest = plus(rest, -1, coordinate(at, axis));
    }
    return rest;
}

/* Over the directions that run from −1 to 1: linear toward an end, an arch toward the middle. */
static Dual across_box(const ChCell *cell, ChVec3 node, ChVec3 at)
{
    Dual product = constant(1);
    for (int axis = cell->simplex_dimension; axis < cell->dimension; axis++)
        product = times(product, node.at[axis] == 0 ? arch(at, axis)
                                                    : plus(constant(0.5), node.at[axis] / 2,
                                                           coordinate(at, axis)));
    return product;
}

static Dual edge_function(ChShape shape, int edge, ChVec3 at)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    const int *ends = cell->edges[edge];
    Dual product = times(barycentric(cell, ends[0], at),
                         across_box(cell, ch_shape_node(shape, cell->corner_count + edge), at));
    for (int axis = 0; axis < cell->simplex_dimension; axis++)
        if (cell->corners[ends[0]][axis] != cell->corners[ends[1]][axis])
            return times(product, times(constant(4), barycentric(cell, ends[1], at)));
    return product;
}

static Dual bubble(ChShape shape, ChVec3 at)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    if (cell->simplex_dimension == 0)
        return across_box(cell, ch_vec3(0, 0, 0), at);
    Dual product = constant(27);
    for (int corner = 0; corner < 3; corner++)
        product = times(product, barycentric(cell, corner, at));
    return product;
}

static void store(ChBasis *basis, int node, Dual function)
{
    basis->values[node] = function.value;
    for (int axis = 0; axis < 3; axis++)
        basis->slopes[axis][node] = function.slope.at[axis];
}

static Dual lagrange(ChShape shape, int node, ChVec3 at)
{
    Dual product = constant(1);
    for (int other = 0; other < ch_shape_node_count(shape); other++) {
        double there = ch_shape_node(shape, other).x;
        double span = ch_shape_node(shape, node).x - there;
        if (other != node)
            product = times(product, plus(constant(-there / span), 1 / span, coordinate(at, 0)));
    }
    return product;
}

/* Each added node takes from the earlier functions what they were worth at its place. */
void ch_basis_evaluate(ChShape shape, ChVec3 at, ChBasis *basis)
{
    const ChShapeInfo *info = ch_shape_info(shape);
    const ChCell *cell = info->cell;
    Dual n[CH_MOST_NODES] = {0};
    for (int a = 0; a < cell->corner_count; a++)
        n[a] = times(barycentric(cell, a, at), across_box(cell, ch_shape_node(shape, a), at));
    for (int edge = 0; edge < cell->edge_count && ch_shape_is_quadratic(shape); edge++) {
        Dual middle = edge_function(shape, edge, at);
        n[cell->corner_count + edge] = middle;
        for (int end = 0; end < 2; end++)
            n[cell->edges[edge][end]] = plus(n[cell->edges[edge][end]], -0.5, middle);
    }
    if (shape == CH_SHAPE_QUAD9) {
        n[8] = bubble(shape, at);
        for (int a = 0; a < 8; a++)
            n[a] = plus(n[a], a < 4 ? 0.25 : -0.5, n[8]);
    }
    for (int a = 0; a < info->node_count; a++)
        store(basis, a, shape == CH_SHAPE_LINE4 ? lagrange(shape, a, at) : n[a]);
}

void ch_basis_add_bubble(ChShape shape, ChVec3 at, int node, ChBasis *basis)
{
    store(basis, node, bubble(shape, at));
}
