/* Parts that are mapped from points: lines, patches, blocks, prisms and tetrahedra. */
#include "mesh/recipe.h"

static ChVec3 in_space(const ChRecipe *recipe, const double *weights)
{
    return ch_coordinates_to_cartesian(
        recipe->coordinates, ch_vec3_combine((const ChVec3 *)(gconstpointer)recipe->points->data,
                                             weights, (int)recipe->points->len));
}

/* Lagrange's polynomial through the points, at even steps of the parameter. */
static ChVec3 map_line(ChVec3 p, gconstpointer data)
{
    const ChRecipe *recipe = data;
    int last = (int)recipe->points->len - 1;
    double weights[4] = {1, 1, 1, 1};
    for (int a = 0; a <= last; a++)
        for (int b = 0; b <= last; b++)
            weights[a] *= a == b ? 1 : (p.x * last - b) / (a - b);
    return in_space(recipe, weights);
}

static ChMesh *build_line(const ChItem *part, const ChModel *model, GError **error)
{
    ChLattice lattice = ch_recipe_lattice(part, map_line);
    lattice.sides[0][0] = "start";
    lattice.sides[0][1] = "end";
    return ch_lattice_build(&lattice, error);
}

static ChVec3 map_as_element(ChVec3 p, gconstpointer data)
{
    const ChRecipe *recipe = data;
    guint count = recipe->points->len;
    ChShape patch = count == 4 ? CH_SHAPE_QUAD4 : count == 8 ? CH_SHAPE_QUAD8 : CH_SHAPE_QUAD9;
    ChBasis basis;
    ch_basis_evaluate(recipe->divisions_3 == 0 ? patch
                      : count == 8             ? CH_SHAPE_HEX8
                                               : CH_SHAPE_HEX20,
                      ch_vec3(2 * p.x - 1, 2 * p.y - 1, 2 * p.z - 1), &basis);
    return in_space(recipe, basis.values);
}

/* A patch that runs right round in cylindrical coordinates closes on itself. */
static ChMesh *build_mapped(const ChItem *part, const ChModel *model, GError **error)
{
    static const char *const EDGES[3][2] = {{"edge 4-1", "edge 2-3"}, {"edge 1-2", "edge 3-4"}};
    static const char *const FACES[3][2] = {{"face 1-4-8-5", "face 2-3-7-6"},
                                            {"face 1-2-6-5", "face 4-3-7-8"},
                                            {"face 1-2-3-4", "face 5-6-7-8"}};
    ChLattice lattice = ch_recipe_lattice(part, map_as_element);
    memcpy(lattice.sides, ch_shape_dimension(lattice.shape) == 2 ? EDGES : FACES,
           sizeof lattice.sides);
    return ch_mesh_weld(ch_lattice_build(&lattice, error));
}

static ChVec3 map_box(ChVec3 p, gconstpointer data)
{
    const ChRecipe *recipe = data;
    return ch_vec3(p.x * recipe->length, p.y * recipe->width, p.z * recipe->height);
}

static ChMesh *build_box(const ChItem *part, const ChModel *model, GError **error)
{
    static const char *const SIDES[3][2] = {
        {"x min", "x max"}, {"y min", "y max"}, {"z min", "z max"}};
    ChLattice lattice = ch_recipe_lattice(part, map_box);
    memcpy(lattice.sides, SIDES, sizeof lattice.sides);
    return ch_lattice_build(&lattice, error);
}

static ChVec3 map_prism(ChVec3 p, gconstpointer data)
{
    const ChRecipe *recipe = data;
    ChVec3 corners[3];
    for (int a = 0; a < 3; a++)
        corners[a] = in_space(recipe, ch_vec3_axis(a).at);
    ChVec3 up = ch_vec3_unit(ch_vec3_cross(ch_vec3_subtract(corners[1], corners[0]),
                                           ch_vec3_subtract(corners[2], corners[0])));
    return ch_vec3_step(ch_vec3_combine(corners, (double[]){1 - p.x, p.x - p.y, p.y}, 3),
                        p.z * recipe->height, up);
}

static ChMesh *build_prism(const ChItem *part, const ChModel *model, GError **error)
{
    static const char *const SIDES[3][2] = {
        {NULL, "side 2-3"}, {"side 1-2", NULL}, {"bottom", "top"}};
    ChLattice lattice = ch_recipe_lattice(part, map_prism);
    memcpy(lattice.sides, SIDES, sizeof lattice.sides);
    lattice.divisions[1] = lattice.divisions[0];
    lattice.cuts = 1;
    lattice.cut_sides[0] = "side 3-1";
    return ch_lattice_build(&lattice, error);
}

static ChVec3 map_tetrahedron(ChVec3 p, gconstpointer data)
{
    const ChRecipe *recipe = data;
    ChVec3 corners[4];
    for (int a = 0; a < 4; a++)
        corners[a] = ch_coordinates_to_cartesian(recipe->coordinates, ch_recipe_point(recipe, a));
    return ch_vec3_combine(corners, (double[]){1 - p.x, p.x - p.y, p.y - p.z, p.z}, 4);
}

static ChMesh *build_tetrahedron(const ChItem *part, const ChModel *model, GError **error)
{
    ChLattice lattice = ch_recipe_lattice(part, map_tetrahedron);
    lattice.divisions[1] = lattice.divisions[2] = lattice.divisions[0];
    lattice.grading[1] = lattice.grading[2] = lattice.grading[0];
    lattice.cuts = 2;
    lattice.sides[0][1] = "face 2-3-4";
    lattice.sides[2][0] = "face 1-2-3";
    lattice.cut_sides[0] = "face 1-3-4";
    lattice.cut_sides[1] = "face 1-2-4";
    return ch_lattice_build(&lattice, error);
}

static guint count_points(gconstpointer data)
{
    return ((const ChRecipe *)data)->points->len;
}

static const char *check_line(gconstpointer data)
{
    return count_points(data) >= 2 && count_points(data) <= 4 ? NULL
                                                              : "A line needs 2, 3 or 4 points";
}

static const char *check_patch(gconstpointer data)
{
    return count_points(data) == 4 || count_points(data) == 8 || count_points(data) == 9
               ? NULL
               : "A patch needs 4, 8 or 9 points";
}

static const char *check_block(gconstpointer data)
{
    return count_points(data) == 8 || count_points(data) == 20
               ? NULL
               : "A mapped block needs 8 or 20 points";
}

static const char *check_prism(gconstpointer data)
{
    return count_points(data) == 3 ? NULL : "A prism needs 3 points";
}

static const char *check_tetrahedron(gconstpointer data)
{
    return count_points(data) == 4 ? NULL : "A tetrahedron needs 4 points";
}

static const ChField LINE_FIELDS[] = {
    CH_RECIPE_POINTS("[[0, 0, 0], [1, 0, 0]]",
                     "From start to end: 2 for a straight line, 3 for a parabola, 4 for a cubic."),
    CH_RECIPE_ELEMENT(CH_LINE_ELEMENTS, "line2"),
    CH_RECIPE_DIVISIONS(1, "along", "10"),
    CH_PLACEMENT_FIELDS,
    {0},
};

static const ChField PLATE_FIELDS[] = {
    CH_RECIPE_SIZE(length, "Length", "0.3", "Along x."),
    CH_RECIPE_SIZE(width, "Width", "0.2", "Along y."),
    CH_RECIPE_ELEMENT(CH_SURFACE_ELEMENTS, "quad8"),
    CH_RECIPE_DIVISIONS(1, "in x", "12"),
    CH_RECIPE_DIVISIONS(2, "in y", "8"),
    CH_PLACEMENT_FIELDS,
    {0},
};

static const ChField PATCH_FIELDS[] = {
    CH_RECIPE_POINTS("[[0, 0, 0], [0.4, 0.05, 0], [0.4, 0.15, 0], [0, 0.2, 0]]",
                     "Four corners in turn; then, if curved, the middles of the four edges, and "
                     "perhaps the centre."),
    CH_RECIPE_ELEMENT(CH_SURFACE_ELEMENTS, "quad8"),
    CH_RECIPE_DIVISIONS(1, "1-2", "10"),
    CH_RECIPE_DIVISIONS(2, "1-4", "5"),
    CH_PLACEMENT_FIELDS,
    {0},
};

static const ChField BLOCK_FIELDS[] = {
    CH_RECIPE_SIZE(length, "Length", "0.5", "Along x."),
    CH_RECIPE_SIZE(width, "Width", "0.2", "Along y."),
    CH_RECIPE_SIZE(height, "Height", "0.1", "Along z."),
    CH_RECIPE_ELEMENT(CH_SOLID_ELEMENTS, "hex20"),
    CH_RECIPE_DIVISIONS(1, "in x", "10"),
    CH_RECIPE_DIVISIONS(2, "in y", "4"),
    CH_RECIPE_DIVISIONS(3, "in z", "2"),
    CH_PLACEMENT_FIELDS,
    {0},
};

static const ChField MAPPED_BLOCK_FIELDS[] = {
    CH_RECIPE_POINTS("[[0, 0, 0], [0.3, 0, 0], [0.3, 0.2, 0], [0, 0.2, 0], [0.05, 0.05, 0.2], "
                     "[0.25, 0.05, 0.2], [0.25, 0.15, 0.2], [0.05, 0.15, 0.2]]",
                     "The corners of the bottom in turn, and of the top; then, if curved, the "
                     "middles of the bottom, top and upright edges."),
    CH_RECIPE_ELEMENT(CH_SOLID_ELEMENTS, "hex20"),
    CH_RECIPE_DIVISIONS(1, "1-2", "4"),
    CH_RECIPE_DIVISIONS(2, "1-4", "4"),
    CH_RECIPE_DIVISIONS(3, "1-5", "4"),
    CH_PLACEMENT_FIELDS,
    {0},
};

static const ChField PRISM_FIELDS[] = {
    CH_RECIPE_POINTS("[[0, 0, 0], [0.2, 0, 0], [0.1, 0.17, 0]]",
                     "The corners of the bottom, anticlockwise from above."),
    CH_RECIPE_SIZE(height, "Height", "0.3", "At right angles to the bottom."),
    CH_RECIPE_ELEMENT(CH_SOLID_ELEMENTS + CH_FIRST_WEDGE, "wedge15"),
    CH_DIVISIONS_FIELD(ChRecipe, divisions_1, "Divisions across", "4"),
    CH_RECIPE_DIVISIONS(3, "up", "6"),
    CH_PLACEMENT_FIELDS,
    {0},
};

static const ChField TETRAHEDRON_FIELDS[] = {
    CH_RECIPE_POINTS("[[0, 0, 0], [0.2, 0, 0], [0.1, 0.17, 0], [0.1, 0.06, 0.16]]",
                     "The four corners."),
    CH_RECIPE_ELEMENT(CH_SOLID_ELEMENTS + CH_FIRST_TETRAHEDRON, "tet10"),
    CH_DIVISIONS_FIELD(ChRecipe, divisions_1, "Divisions", "5"),
    CH_PLACEMENT_FIELDS,
    {0},
};

#define KIND(key, label, menu, help, fields, check)                                                \
    {                                                                                              \
        CH_PARTS, key, label, help, sizeof(ChRecipe), fields, check, menu                          \
    }

const ChPartKind CH_LINE = {KIND("line", "Line", "Lines",
                                 "A straight, parabolic or cubic line through points.", LINE_FIELDS,
                                 check_line),
                            build_line};
const ChPartKind CH_PLATE = {
    KIND("plate", "Plate", NULL, "A rectangle in the xy plane.", PLATE_FIELDS, NULL), build_box};
const ChPartKind CH_PATCH = {KIND("patch", "Patch", "Surfaces",
                                  "A four-sided surface through points.", PATCH_FIELDS,
                                  check_patch),
                             build_mapped};
const ChPartKind CH_BLOCK = {
    KIND("block", "Block", NULL, "A rectangular solid.", BLOCK_FIELDS, NULL), build_box};
const ChPartKind CH_MAPPED_BLOCK = {KIND("mapped-block", "Mapped block", "Solids",
                                         "A six-sided solid through points.", MAPPED_BLOCK_FIELDS,
                                         check_block),
                                    build_mapped};
const ChPartKind CH_PRISM = {
    KIND("prism", "Prism", "Solids", "A solid on a triangular base.", PRISM_FIELDS, check_prism),
    build_prism};
const ChPartKind CH_TETRAHEDRON = {KIND("tetrahedron", "Tetrahedron", "Solids",
                                        "A solid with four corners.", TETRAHEDRON_FIELDS,
                                        check_tetrahedron),
                                   build_tetrahedron};
