#include "mesh/lattice.h"

#include "base/error.h"

static const double MOST_CELLS = 5e6;

/* The elements that fill one cell, by the cell's corners (bit 0: x, bit 1: y, bit 2: z). */
typedef struct {
    int count;
    int corners[6][8];
} Filling;

static const Filling *get_filling(const ChCell *cell)
{
    static const Filling LINE = {1, {{0, 1}}};
    static const Filling TRIANGLES = {2, {{0, 1, 3}, {0, 3, 2}}};
    static const Filling BOX = {1, {{0, 1, 3, 2, 4, 5, 7, 6}}};
    static const Filling WEDGES = {2, {{0, 1, 3, 4, 5, 7}, {0, 3, 2, 4, 7, 6}}};
    static const Filling TETRAHEDRA = {
        6, {{0, 1, 3, 7}, {0, 3, 2, 7}, {0, 2, 6, 7}, {0, 6, 4, 7}, {0, 4, 5, 7}, {0, 5, 1, 7}}};
    if (cell->simplex_dimension == 0)
        return cell->dimension == 1 ? &LINE : &BOX;
    if (cell->dimension == 2)
        return &TRIANGLES;
    return cell->simplex_dimension == 2 ? &WEDGES : &TETRAHEDRA;
}

/* Points have two steps a cell, so that middle nodes have whole coordinates too. */
typedef struct {
    const ChLattice *lattice;
    ChMesh *mesh;
    int cells[3], points[3];
    int *nodes; /* for each point, its node plus one; 0 while it has none */
} Builder;

static int get_node(Builder *builder, const int *point)
{
    gsize index = 0;
    ChVec3 parameters;
    for (int axis = 0; axis < 3; axis++) {
        int steps = 2 * builder->cells[axis];
        int at = builder->lattice->closed[axis] ? point[axis] % steps : point[axis];
        index = index * builder->points[axis] + at;
        parameters.at[axis] = at / (double)steps;
    }
    if (!builder->nodes[index])
        builder->nodes[index] =
            1 + ch_mesh_add_node(builder->mesh, 0,
                                 builder->lattice->map(parameters, builder->lattice->data));
    return builder->nodes[index] - 1;
}

static void add_element(Builder *builder, const int *position, const int *corners)
{
    const ChShapeInfo *info = ch_shape_info(builder->lattice->shape);
    const ChCell *cell = info->cell;
    int nodes[CH_MOST_NODES];
    for (int a = 0; a < info->node_count; a++) {
        int edge = a - cell->corner_count;
        /* Every node is halfway between two corners; the centre of a square, between 0 and 2. */
        int first = edge < 0 ? a : edge < cell->edge_count ? cell->edges[edge][0] : 0;
        int second = edge < 0 ? a : edge < cell->edge_count ? cell->edges[edge][1] : 2;
        int point[3];
        for (int axis = 0; axis < 3; axis++)
            point[axis] =
                2 * position[axis] + (corners[first] >> axis & 1) + (corners[second] >> axis & 1);
        nodes[a] = get_node(builder, point);
    }
    ch_mesh_add_element(builder->mesh, 0, builder->lattice->shape, nodes, CH_NOWHERE);
}

ChMesh *ch_lattice_build(const ChLattice *lattice, GError **error)
{
    const ChCell *cell = ch_shape_info(lattice->shape)->cell;
    const Filling *filling = get_filling(cell);
    Builder builder = {.lattice = lattice};
    double total = 1;
    for (int axis = 0; axis < 3; axis++) {
        builder.cells[axis] = axis < cell->dimension ? lattice->divisions[axis] : 1;
        builder.points[axis] = axis < cell->dimension ? 2 * builder.cells[axis] + 1 : 1;
        total *= builder.cells[axis];
        if (lattice->closed[axis] && builder.cells[axis] < 3) {
            ch_fail(error, CH_ERROR_MODEL, "a closed ring needs at least 3 divisions");
            return NULL;
        }
    }
    if (total * filling->count > MOST_CELLS) {
        ch_fail(error, CH_ERROR_MODEL, "these divisions make %.0f elements, and the limit is %.0f",
                total * filling->count, MOST_CELLS);
        return NULL;
    }
    builder.mesh = ch_mesh_new();
    builder.nodes = g_new0(int, (gsize)builder.points[0] * builder.points[1] * builder.points[2]);
    for (int k = 0; k < builder.cells[2]; k++)
        for (int j = 0; j < builder.cells[1]; j++)
            for (int i = 0; i < builder.cells[0]; i++)
                for (int piece = 0; piece < filling->count; piece++)
                    add_element(&builder, (int[]){i, j, k}, filling->corners[piece]);
    g_free(builder.nodes);
    return builder.mesh;
}
