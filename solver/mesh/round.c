/* Round parts, about z: arcs, discs, rings, cylinders, cones and spheres. */
#include "mesh/recipe.h"

/* Half the side of the square in the middle of a disc, in radii. */
static const double CORE = 0.42;

static ChVec3 round_point(const ChRecipe *recipe, double radius, double share, double z)
{
    return ch_coordinates_to_cartesian(
        CH_CYLINDRICAL, ch_vec3(radius, recipe->start_angle + share * recipe->angle, z));
}

static ChVec3 flatten(const ChRecipe *recipe, ChVec3 point)
{
    return recipe->radius_y > 0
               ? ch_vec3(point.x, point.y * recipe->radius_y / recipe->radius, point.z)
               : point;
}

/* One direction runs about z, and the next two are named by `sides`. */
static ChMesh *build_about_z(const ChItem *part, ChVec3 (*map)(ChVec3, gconstpointer), int around,
                             const char *const sides[3][2], GError **error)
{
    ChLattice lattice = ch_recipe_lattice(part, map);
    memcpy(lattice.sides, sides, sizeof lattice.sides);
    lattice.closed[around] = ((const ChRecipe *)part->data)->angle == 360;
    lattice.sides[around][0] = lattice.closed[around] ? NULL : "start";
    lattice.sides[around][1] = lattice.closed[around] ? NULL : "end";
    return ch_lattice_build(&lattice, error);
}

static ChVec3 map_arc(ChVec3 p, gconstpointer data)
{
    return flatten(data, round_point(data, ((const ChRecipe *)data)->radius, p.x, 0));
}

static ChMesh *build_arc(const ChItem *part, const ChModel *model, GError **error)
{
    return build_about_z(part, map_arc, 0, (const char *const[3][2]){{NULL}}, error);
}

static ChVec3 map_ring(ChVec3 p, gconstpointer data)
{
    const ChRecipe *recipe = data;
    return round_point(recipe, recipe->inner_radius + p.x * (recipe->radius - recipe->inner_radius),
                       p.y, p.z * recipe->length);
}

static ChMesh *build_ring(const ChItem *part, const ChModel *model, GError **error)
{
    return build_about_z(part, map_ring, 1,
                         (const char *const[3][2]){{"inner", "outer"}, {NULL}, {"bottom", "top"}},
                         error);
}

static ChVec3 map_cone(ChVec3 p, gconstpointer data)
{
    const ChRecipe *recipe = data;
    return round_point(recipe, recipe->radius + p.y * (recipe->top_radius - recipe->radius), p.x,
                       p.y * recipe->length);
}

static ChVec3 map_cylinder(ChVec3 p, gconstpointer data)
{
    const ChRecipe *recipe = data;
    return round_point(recipe, recipe->radius, p.x, p.y * recipe->length);
}

static ChMesh *build_wall(const ChItem *part, const ChModel *model, GError **error)
{
    ChVec3 (*map)(ChVec3, gconstpointer) =
        ch_kind_find_field(part->kind, "top_radius") ? map_cone : map_cylinder;
    return ch_mesh_weld(
        build_about_z(part, map, 0, (const char *const[3][2]){{NULL}, {"bottom", "top"}}, error));
}

/* One of the blocks of a disc or a sphere, which faces along `axis` with this `sign`. */
typedef struct {
    const ChRecipe *recipe;
    int axis;
    double sign;
} Block;

static ChVec3 map_core(ChVec3 p, gconstpointer data)
{
    const ChRecipe *recipe = ((const Block *)data)->recipe;
    return flatten(recipe, ch_vec3(CORE * recipe->radius * (2 * p.x - 1),
                                   CORE * recipe->radius * (2 * p.y - 1), p.z * recipe->length));
}

/* Every block runs along +x or +y where it meets the core, so that tetrahedra match across. */
static ChVec3 map_rim(ChVec3 p, gconstpointer data)
{
    const Block *block = data;
    double angle = (p.x - 0.5) * G_PI / 2;
    ChVec3 point = ch_vec3(0, 0, p.z * block->recipe->length);
    point.at[block->axis] =
        block->sign * block->recipe->radius * (CORE + p.y * (cos(angle) - CORE));
    point.at[1 - block->axis] =
        block->recipe->radius * ((1 - p.y) * CORE * (2 * p.x - 1) + p.y * sin(angle));
    return flatten(block->recipe, point);
}

static gboolean add_block(ChMesh *mesh, const ChLattice *lattice, gboolean flip, GError **error)
{
    g_autoptr(ChMesh) block = ch_lattice_build(lattice, error);
    for (int element = 0; block && flip && element < block->element_count; element++)
        ch_mesh_flip_element(block, element);
    return block &&
           ch_mesh_append(mesh, block, NULL, ch_mesh_choose_offsets(mesh, block, FALSE), error);
}

/* A square with four blocks round it, flat or solid. */
static ChMesh *build_disc(const ChItem *part, const ChModel *model, GError **error)
{
    g_autoptr(ChMesh) mesh = ch_mesh_new();
    for (int i = 0; i < 5; i++) {
        Block block = {part->data, i % 2, i < 2 ? 1 : -1};
        ChLattice lattice = ch_recipe_lattice(part, i == 4 ? map_core : map_rim);
        lattice.data = &block;
        lattice.sides[2][0] = "bottom";
        lattice.sides[2][1] = "top";
        lattice.sides[1][1] = i == 4 ? NULL : "outer";
        if (i == 4) {
            lattice.divisions[1] = lattice.divisions[0];
            lattice.grading[1] = 1;
        }
        if (!add_block(mesh, &lattice, ch_shape_dimension(lattice.shape) == 2 && (i == 0 || i == 3),
                       error))
            return NULL;
    }
    return ch_mesh_weld(g_steal_pointer(&mesh));
}

static ChVec3 map_sphere(ChVec3 p, gconstpointer data)
{
    const Block *block = data;
    ChVec3 point;
    point.at[block->axis] = block->sign;
    point.at[(block->axis + 1) % 3] = tan((p.x - 0.5) * G_PI / 2);
    point.at[(block->axis + 2) % 3] = tan((p.y - 0.5) * G_PI / 2);
    return ch_vec3_scale(ch_vec3_unit(point), block->recipe->radius);
}

/* A cube blown up, which has no poles. */
static ChMesh *build_sphere(const ChItem *part, const ChModel *model, GError **error)
{
    g_autoptr(ChMesh) mesh = ch_mesh_new();
    for (int i = 0; i < 6; i++) {
        Block block = {part->data, i % 3, i < 3 ? 1 : -1};
        ChLattice lattice = ch_recipe_lattice(part, map_sphere);
        lattice.data = &block;
        lattice.divisions[1] = lattice.divisions[0];
        if (!add_block(mesh, &lattice, block.sign < 0, error))
            return NULL;
    }
    return ch_mesh_weld(g_steal_pointer(&mesh));
}

static const char *check_ring(gconstpointer data)
{
    const ChRecipe *recipe = data;
    return recipe->inner_radius < recipe->radius ? NULL
                                                 : "The inner radius must be less than the outer";
}

#define RADIUS CH_RECIPE_SIZE(radius, "Radius", "0.1", "From z.")
#define RADII                                                                                      \
    CH_RECIPE_SIZE(inner_radius, "Inner radius", "0.04", "Of the hole."),                          \
        CH_RECIPE_SIZE(radius, "Outer radius", "0.1", "Of the rim.")
#define SEMI_AXES                                                                                  \
    CH_RECIPE_SIZE(radius, "Radius in x", "0.15", "The semi-axis along x."),                       \
        CH_RECIPE_SIZE(radius_y, "Radius in y", "0.1", "The semi-axis along y.")
#define LENGTH CH_RECIPE_SIZE(length, "Length", "0.25", "Along z.")
#define SURFACE CH_RECIPE_ELEMENT(CH_SURFACE_ELEMENTS, "quad8")
#define QUARTERS(count) CH_DIVISIONS_FIELD(ChRecipe, divisions_1, "Divisions in 90°", count)
#define ARC_FIELDS                                                                                 \
    {CH_FIELD(ChRecipe, start_angle, NUMBER, "Start"), .dimension = CH_DIMENSION_ANGLE,            \
     .help = "From x toward y; on an ellipse, before it is flattened."},                           \
        CH_RECIPE_ANGLE("90"), CH_RECIPE_ELEMENT(CH_LINE_ELEMENTS, "line3"),                       \
        CH_RECIPE_DIVISIONS(1, "along", "8"), CH_PLACEMENT_FIELDS
#define WALL_FIELDS                                                                                \
    LENGTH, CH_RECIPE_ANGLE("360"), SURFACE, CH_RECIPE_DIVISIONS(1, "around", "24"),               \
        CH_RECIPE_DIVISIONS(2, "along", "8"), CH_PLACEMENT_FIELDS

static const ChField ARC[] = {RADIUS, ARC_FIELDS, {0}};
static const ChField ELLIPTIC_ARC[] = {SEMI_AXES, ARC_FIELDS, {0}};
static const ChField DISC[] = {
    RADIUS, SURFACE, QUARTERS("6"), CH_RECIPE_DIVISIONS(2, "outward", "4"), CH_PLACEMENT_FIELDS,
    {0}};
static const ChField ELLIPSE[] = {SEMI_AXES,           SURFACE,
                                  QUARTERS("6"),       CH_RECIPE_DIVISIONS(2, "outward", "4"),
                                  CH_PLACEMENT_FIELDS, {0}};
static const ChField ANNULUS[] = {RADII,
                                  CH_RECIPE_ANGLE("360"),
                                  SURFACE,
                                  CH_RECIPE_DIVISIONS(1, "outward", "4"),
                                  CH_RECIPE_DIVISIONS(2, "around", "24"),
                                  CH_PLACEMENT_FIELDS,
                                  {0}};
static const ChField CYLINDER[] = {RADIUS, WALL_FIELDS, {0}};
static const ChField CONE[] = {
    CH_RECIPE_SIZE(radius, "Bottom radius", "0.1", "At z = 0."),
    {CH_FIELD(ChRecipe, top_radius, NUMBER, "Top radius"), .dimension = CH_DIMENSION_LENGTH,
     .initial = "0.04", .required = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "At the other end. A tip needs a small opening."},
    WALL_FIELDS,
    {0},
};
static const ChField SPHERE[] = {CH_RECIPE_SIZE(radius, "Radius", "0.1", "From the origin."),
                                 SURFACE,
                                 QUARTERS("6"),
                                 CH_PLACEMENT_FIELDS,
                                 {0}};
static const ChField SOLID_CYLINDER[] = {
    RADIUS,
    LENGTH,
    CH_RECIPE_ELEMENT(CH_SOLID_ELEMENTS, "hex20"),
    QUARTERS("3"),
    CH_RECIPE_DIVISIONS(2, "outward", "2"),
    CH_RECIPE_DIVISIONS(3, "along", "6"),
    CH_PLACEMENT_FIELDS,
    {0},
};
static const ChField HOLLOW_CYLINDER[] = {
    RADII,
    LENGTH,
    CH_RECIPE_ANGLE("360"),
    CH_RECIPE_ELEMENT(CH_SOLID_ELEMENTS, "hex20"),
    CH_RECIPE_DIVISIONS(1, "outward", "2"),
    CH_RECIPE_DIVISIONS(2, "around", "16"),
    CH_RECIPE_DIVISIONS(3, "along", "6"),
    CH_PLACEMENT_FIELDS,
    {0},
};

#define KIND(key, label, menu, help, fields, check)                                                \
    {                                                                                              \
        CH_PARTS, key, label, help, sizeof(ChRecipe), fields, check, menu                          \
    }

const ChPartKind CH_ARC = {
    KIND("arc", "Arc", "Lines", "A circle or a part of one, in the xy plane.", ARC, NULL),
    build_arc};
const ChPartKind CH_ELLIPTIC_ARC = {KIND("elliptic-arc", "Elliptic arc", "Lines",
                                         "An ellipse or a part of one, in the xy plane.",
                                         ELLIPTIC_ARC, NULL),
                                    build_arc};
const ChPartKind CH_DISC = {
    KIND("disc", "Disc", "Surfaces", "A round plate in the xy plane.", DISC, NULL), build_disc};
const ChPartKind CH_ELLIPSE = {
    KIND("ellipse", "Ellipse", "Surfaces", "An elliptic plate in the xy plane.", ELLIPSE, NULL),
    build_disc};
const ChPartKind CH_ANNULUS = {KIND("annulus", "Annulus", "Surfaces",
                                    "A flat ring or a sector of one, in the xy plane.", ANNULUS,
                                    check_ring),
                               build_ring};
const ChPartKind CH_CYLINDER = {KIND("cylinder", "Cylinder", "Surfaces",
                                     "A thin tube or a panel of one, along z.", CYLINDER, NULL),
                                build_wall};
const ChPartKind CH_CONE = {
    KIND("cone", "Cone", "Surfaces", "A thin cone or a panel of one, along z.", CONE, NULL),
    build_wall};
const ChPartKind CH_SPHERE = {KIND("sphere", "Sphere", "Surfaces",
                                   "A thin sphere. For a dome, revolve an arc.", SPHERE, NULL),
                              build_sphere};
const ChPartKind CH_SOLID_CYLINDER = {KIND("solid-cylinder", "Solid cylinder", "Solids",
                                           "A round bar along z.", SOLID_CYLINDER, NULL),
                                      build_disc};
const ChPartKind CH_HOLLOW_CYLINDER = {KIND("hollow-cylinder", "Hollow cylinder", "Solids",
                                            "A thick tube or a sector of one, along z.",
                                            HOLLOW_CYLINDER, check_ring),
                                       build_ring};
