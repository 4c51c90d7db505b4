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

/* Over one line, triangle or tetrahedron, from the area coordinates of a node and of a point: the
 * polynomial that is 1 at the node, and 0 at every other on its edge or on one of the borders. */
static Dual reach_to(const double *node, const Dual *point, int count)
{
    Dual product = constant(1);
    Dual lean = constant(0);
    gboolean at_third = FALSE;
    for (int i = 0; i < count; i++) {
        if (node[i] < 1e-9)
            continue;
        gboolean is_nearer = fabs(node[i] - 2.0 / 3) < 1e-9;
        product = times(product, plus(constant(0), 1 / node[i], point[i]));
        lean = plus(lean, is_nearer ? 1 : -1, point[i]);
        at_third |= is_nearer;
    }
    return at_third ? times(product, plus(constant(0.5), 1.5, lean)) : product;
}

static Dual hierarchical(const ChCell *cell, ChVec3 node, ChVec3 at)
{
    double own[4] = {1};
    Dual point[4] = {constant(1)};
    for (int axis = 0; axis < cell->simplex_dimension; axis++) {
        own[axis + 1] = node.at[axis];
        own[0] -= node.at[axis];
        point[axis + 1] = coordinate(at, axis);
        point[0] = plus(point[0], -1, point[axis + 1]);
    }
    Dual product = reach_to(own, point, cell->simplex_dimension + 1);
    for (int axis = cell->simplex_dimension; axis < cell->dimension; axis++)
        product =
            times(product, reach_to((double[]){(1 - node.at[axis]) / 2, (1 + node.at[axis]) / 2},
                                    (Dual[]){plus(constant(0.5), -0.5, coordinate(at, axis)),
                                             plus(constant(0.5), 0.5, coordinate(at, axis))},
                                    2));
    return product;
}

/* 0 for a corner, 1 on an edge, 2 on a face, 3 within a solid. */
static int count_free_directions(const ChCell *cell, ChVec3 node)
{
    int count = 0;
    double rest = 1;
    for (int axis = 0; axis < cell->dimension; axis++) {
        count += axis < cell->simplex_dimension ? node.at[axis] > 1e-9 : fabs(node.at[axis]) < 1;
        rest -= axis < cell->simplex_dimension ? node.at[axis] : 0;
    }
    return count - (rest < 1e-9);
}

/* Each node takes from those with fewer free directions what they were worth at its place. So a
 * face depends on its own nodes alone, and meets any neighbour that has the same. */
static void evaluate_any(ChShape shape, ChVec3 at, ChBasis *basis)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    ChVec3 places[CH_MOST_NODES];
    Dual n[CH_MOST_NODES];
    int levels[CH_MOST_NODES];
    int count = ch_shape_list_nodes(shape, places);
    for (int a = 0; a < count; a++)
        levels[a] = count_free_directions(cell, places[a]);
    for (int level = cell->dimension; level >= 0; level--) {
        for (int a = 0; a < count; a++) {
            if (levels[a] != level)
                continue;
            n[a] = hierarchical(cell, places[a], at);
            for (int b = cell->corner_count; b < count; b++)
                if (levels[b] > level)
                    n[a] = plus(n[a], -hierarchical(cell, places[a], places[b]).value, n[b]);
            store(basis, a, n[a]);
        }
    }
}

/* The same, written out for the shapes that most models have. */
static void evaluate_usual(ChShape shape, ChVec3 at, ChBasis *basis)
{
    const ChShapeInfo *info = ch_shape_info(shape);
    const ChCell *cell = info->cell;
    Dual n[20] = {0};
    for (int a = 0; a < cell->corner_count; a++)
        n[a] = times(barycentric(cell, a, at), across_box(cell, ch_shape_node(shape, a), at));
    for (int edge = 0; edge < cell->edge_count && ch_shape_can_curve(shape); edge++) {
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
    for (int a = 0; a < info->slots; a++)
        store(basis, a, n[a]);
}

void ch_basis_evaluate(ChShape shape, ChVec3 at, ChBasis *basis)
{
    const ChShapeInfo *info = ch_shape_info(shape);
    if (shape < CH_SHAPE_COUNT && info->degree < 3 && (!info->inner || shape == CH_SHAPE_QUAD9))
        evaluate_usual(shape, at, basis);
    else
        evaluate_any(shape, at, basis);
}

void ch_basis_add_bubble(ChShape shape, ChVec3 at, int kind, int node, ChBasis *basis)
{
    Dual function = bubble(shape, at);
    for (int axis = 0; axis < 2; axis++)
        if (kind >> axis & 1)
            function = times(function, plus(coordinate(at, axis), -1,
                                            constant(ch_shape_centre(shape).at[axis])));
    store(basis, node, function);
}
