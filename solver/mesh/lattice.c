#include "mesh/lattice.h"

#include "base/error.h"
#include "model/basis.h"
#include "model/mesh_join.h"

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

/* A cell has so many steps that every node has whole coordinates. */
typedef struct {
    const ChLattice *lattice;
    ChMesh *mesh;
    int per_cell, cells[3], points[3];
    int offsets[6][CH_MOST_NODES][3]; /* of the nodes of each element that fills a cell */
    int *nodes;                       /* for each point, its node plus one; 0 while it has none */
    GArray *sides[3][2];
} Builder;

double ch_lattice_parameter(int steps, int per_cell, int cells, double grading)
{
    if (grading <= 0 || grading == 1 || cells == 1)
        return steps / ((double)per_cell * cells);
    /* Nodes stay evenly spaced within their cells. */
    double rate = log(grading) / (cells - 1);
    int cell = steps / per_cell;
    double share = (double)(steps % per_cell) / per_cell;
    return ((1 - share) * expm1(rate * cell) + share * expm1(rate * (cell + 1))) /
           expm1(rate * cells);
}

static void name_sides(const Builder *builder, const int *point, int node)
{
    const ChLattice *lattice = builder->lattice;
    for (int axis = 0; axis < ch_shape_dimension(lattice->shape); axis++) {
        for (int end = 0; end < 2; end++)
            if (lattice->sides[axis][end] &&
                point[axis] == builder->per_cell * end * builder->cells[axis])
                g_array_append_val(builder->sides[axis][end], node);
        if (axis < lattice->cuts && axis < 2 && point[axis] == point[axis + 1])
            g_array_append_val(ch_mesh_open_group(builder->mesh, NULL, lattice->cut_sides[axis]),
                               node);
    }
}

static int get_node(Builder *builder, int *point)
{
    const ChLattice *lattice = builder->lattice;
    gsize index = 0;
    for (int axis = 0; axis < 3; axis++) {
        point[axis] = lattice->closed[axis]
                          ? point[axis] % (builder->per_cell * builder->cells[axis])
                          : point[axis];
        index = index * builder->points[axis] + point[axis];
    }
    if (!builder->nodes[index]) {
        ChVec3 parameters;
        for (int axis = 0; axis < 3; axis++)
            parameters.at[axis] = ch_lattice_parameter(
                point[axis], builder->per_cell, builder->cells[axis], lattice->grading[axis]);
        builder->nodes[index] =
            1 + ch_mesh_add_node(builder->mesh, 0, lattice->map(parameters, lattice->data));
        name_sides(builder, point, builder->nodes[index] - 1);
    }
    return builder->nodes[index] - 1;
}

static gboolean is_cut_away(const Builder *builder, const int *position, const int *corners,
                            int corner_count)
{
    for (int axis = 0; axis < MIN(builder->lattice->cuts, 2); axis++)
        for (int a = 0; a < corner_count; a++)
            if (position[axis] + (corners[a] >> axis & 1) <
                position[axis + 1] + (corners[a] >> (axis + 1) & 1))
                return TRUE;
    return FALSE;
}

static void find_offsets(Builder *builder, const Filling *filling)
{
    ChShape shape = builder->lattice->shape;
    for (int a = 0; a < ch_shape_node_count(shape); a++) {
        ChBasis basis;
        ch_basis_evaluate(ch_shape_linear(shape), ch_shape_node(shape, a), &basis);
        for (int i = 0; i < 3 * filling->count; i++) {
            double share = 0;
            for (int corner = 0; corner < ch_shape_info(shape)->cell->corner_count; corner++)
                share += basis.values[corner] * (filling->corners[i / 3][corner] >> i % 3 & 1);
            builder->offsets[i / 3][a][i % 3] = (int)lround(share * builder->per_cell);
        }
    }
}

static void add_element(Builder *builder, const int *position, const Filling *filling, int piece)
{
    ChShape shape = builder->lattice->shape;
    if (is_cut_away(builder, position, filling->corners[piece],
                    ch_shape_info(shape)->cell->corner_count))
        return;
    int nodes[CH_MOST_NODES];
    for (int a = 0, count = ch_shape_node_count(shape); a < count; a++) {
        int point[3];
        for (int axis = 0; axis < 3; axis++)
            point[axis] = builder->per_cell * position[axis] + builder->offsets[piece][a][axis];
        nodes[a] = get_node(builder, point);
    }
    ch_mesh_add_element(builder->mesh, 0, shape, nodes, CH_NOWHERE);
}

gboolean ch_lattice_check_count(double count, GError **error)
{
    return count <= MOST_CELLS ||
           ch_fail(error, CH_ERROR_MODEL, "this would make %.0f elements, and the limit is %.0f",
                   count, MOST_CELLS);
}

void ch_mesh_orient_solids(ChMesh *mesh)
{
    ChBasis centre = {0};
    ChShape known = CH_SHAPE_POINT;
    for (int element = 0; element < mesh->element_count; element++) {
        ChShape shape = mesh->elements[element].shape;
        if (ch_shape_dimension(shape) < 3)
            continue;
        if (shape != known)
            ch_basis_evaluate(shape, ch_shape_centre(shape), &centre);
        known = shape;
        ChVec3 x[CH_MOST_NODES];
        ChVec3 tangents[3];
        ch_mesh_element_points(mesh, element, x);
        for (int axis = 0; axis < 3; axis++)
            tangents[axis] = ch_vec3_combine(x, centre.slopes[axis], ch_shape_node_count(shape));
        if (ch_vec3_dot(tangents[0], ch_vec3_cross(tangents[1], tangents[2])) < 0)
            ch_mesh_flip_element(mesh, element);
    }
}

ChMesh *ch_mesh_weld(ChMesh *mesh)
{
    g_autoptr(ChMesh) loose = mesh;
    ChVec3 low;
    ChVec3 high;
    return loose ? ch_mesh_merge(loose, 1e-9 * ch_mesh_bounds(loose, &low, &high), TRUE) : NULL;
}

ChMesh *ch_lattice_build(const ChLattice *lattice, GError **error)
{
    const ChCell *cell = ch_shape_info(lattice->shape)->cell;
    const Filling *filling = get_filling(cell);
    Builder builder = {.lattice = lattice,
                       .per_cell = ch_shape_info(lattice->shape)->degree == 3 ? 6 : 2};
    find_offsets(&builder, filling);
    double total = 1;
    for (int axis = 0; axis < 3; axis++) {
        builder.cells[axis] = axis < cell->dimension ? lattice->divisions[axis] : 1;
        builder.points[axis] =
            axis < cell->dimension ? builder.per_cell * builder.cells[axis] + 1 : 1;
        total *= builder.cells[axis];
        if (lattice->closed[axis] && builder.cells[axis] < 3) {
            ch_fail(error, CH_ERROR_MODEL, "a closed ring needs at least 3 divisions");
            return NULL;
        }
    }
    if (!ch_lattice_check_count(total * filling->count, error))
        return NULL;
    builder.mesh = ch_mesh_new();
    for (int side = 0; side < 2 * cell->dimension; side++)
        if (lattice->sides[side / 2][side % 2])
            builder.sides[side / 2][side % 2] =
                ch_mesh_open_group(builder.mesh, NULL, lattice->sides[side / 2][side % 2]);
    builder.nodes = g_new0(int, (gsize)builder.points[0] * builder.points[1] * builder.points[2]);
    for (int k = 0; k < builder.cells[2]; k++)
        for (int j = 0; j < builder.cells[1]; j++)
            for (int i = 0; i < builder.cells[0]; i++)
                for (int piece = 0; piece < filling->count; piece++)
                    add_element(&builder, (int[]){i, j, k}, filling, piece);
    g_free(builder.nodes);
    ch_mesh_orient_solids(builder.mesh);
    return builder.mesh;
}
