/* Shells with assumed strains and six freedoms a node. */
#include "elements/dense.h"
#include "elements/family.h"
#include "elements/shell_strain.h"

#include <string.h>

static const double SHEAR_FACTOR = 5.0 / 6;
/* The three-node shell's shear stiffness is scaled by t² / (t² + this h²), which cures what is
 * left of its locking: Lyly, Stenberg and Vihinen, Comput. Methods Appl. Mech. Eng. 110 (1993) 343.
 */
static const double TRIANGLE_RELIEF = 0.1;
/* The rotation about the normal is tied to that of the surface (Hughes and Brezzi) by springs
 * this many times the bending stiffness: enough that facets do not hinge, too weak to lock. */
static const double DRILLING_OVER_BENDING = 30;
static const double MOST_DRILLING_OVER_SHEAR = 0.02;

typedef struct {
    char *set, *material;
    double thickness;
} Section;

typedef struct {
    ChElementType base;
    ChShellScheme scheme;
    ChTabulation mass;
} Shell;

static void prepare(ChElementType *type)
{
    Shell *shell = (Shell *)type;
    type->freedoms = 6;
    ch_shell_scheme_init(&shell->scheme, type->shape);
    ch_tabulation_init(&shell->mass, type->shape, ch_rule_for_mass(type->shape));
}

static double longest_side_squared(const ChElementType *type, const ChVec3 *x)
{
    int corners = ch_shape_info(type->shape)->cell->corner_count;
    double longest = 0;
    for (int a = 0; a < corners; a++)
        longest = fmax(longest, ch_vec3_distance(x[a], x[(a + 1) % corners]));
    return longest * longest;
}

static const char *find_fault(const ChElementType *type, const ChVec3 *x)
{
    const ChShellScheme *scheme = &((const Shell *)type)->scheme;
    ChVec3 central = ch_shell_area_vector(&scheme->centre, x, type->nodes);
    if (!(ch_vec3_length(central) > 1e-12 * longest_side_squared(type, x)))
        return "has no area; check the order and places of its nodes";
    for (int p = 0; p < scheme->rule.count; p++)
        if (!(ch_vec3_dot(central, ch_shell_area_vector(&scheme->at_points[p], x, type->nodes)) >
              0))
            return "is so distorted that it folds over itself; check the order and places of its "
                   "nodes";
    return NULL;
}

/* Adds the energy of plane stress, as a sum of three squares, with `modulus` = E ∫ dz or E ∫ z² dz.
 */
static void add_plane_stress(double *k, int n, double modulus, double nu, const ChShellRow *strain)
{
    ChShellRow coupled;
    for (int i = 0; i < n; i++)
        coupled[i] = strain[0][i] + nu * strain[1][i];
    ch_dense_add_square(k, n, modulus / (1 - nu * nu), coupled);
    ch_dense_add_square(k, n, modulus, strain[1]);
    ch_dense_add_square(k, n, modulus / (2 * (1 + nu)), strain[2]);
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    const ChShellScheme *scheme = &((const Shell *)type)->scheme;
    ChShellStrain strains[CH_MOST_SHELL_POINTS];
    ch_shell_find_strains(scheme, x, strains);
    double area = 0;
    for (int p = 0; p < scheme->rule.count; p++)
        area += strains[p].area;

    double t = ((const Section *)type->section)->thickness;
    double nu = type->material->poissons_ratio;
    double stretching = type->material->youngs_modulus * t;
    double bending = stretching * t * t / 12;
    double shear = SHEAR_FACTOR * ch_material_shear_modulus(type->material) * t;
    double drilling =
        fmin(DRILLING_OVER_BENDING * bending / area, MOST_DRILLING_OVER_SHEAR * shear);
    if (type->shape == CH_SHAPE_TRI3)
        shear *= t * t / (t * t + TRIANGLE_RELIEF * longest_side_squared(type, x));

    int n = scheme->freedoms;
    double whole[CH_SHELL_MOST_FREEDOMS * CH_SHELL_MOST_FREEDOMS] = {0};
    for (int p = 0; p < scheme->rule.count; p++) {
        const ChShellStrain *strain = &strains[p];
        add_plane_stress(whole, n, strain->area * stretching, nu, strain->membrane);
        add_plane_stress(whole, n, strain->area * bending, nu, strain->bending);
        ch_dense_add_square(whole, n, strain->area * shear, strain->shear[0]);
        ch_dense_add_square(whole, n, strain->area * shear, strain->shear[1]);
        ch_dense_add_square(whole, n, strain->area * drilling, strain->drilling);
    }
    if (scheme->has_bubble) {
        /* Nothing feels the bubble's turning about its own director: hold it. */
        ChVec3 normal = ch_vec3_unit(ch_shell_area_vector(&scheme->centre, x, type->nodes));
        ch_dense_add_dyad(whole, n, n - 3, n - 3, bending + shear * area, normal, normal);
    }
    ch_dense_condense(whole, n, 6 * type->nodes, k);
}

/* From the membrane forces alone. */
static void geometric(const ChElementType *type, const ChVec3 *x, const double *u, double *k)
{
    const ChShellScheme *scheme = &((const Shell *)type)->scheme;
    ChShellStrain strains[CH_MOST_SHELL_POINTS];
    ch_shell_find_strains(scheme, x, strains);
    double nu = type->material->poissons_ratio;
    double modulus = type->material->youngs_modulus * ((const Section *)type->section)->thickness /
                     (1 - nu * nu);
    for (int p = 0; p < scheme->rule.count; p++) {
        double e[3] = {0};
        for (int c = 0; c < 3; c++)
            for (int i = 0; i < 6 * type->nodes; i++)
                e[c] += strains[p].membrane[c][i] * u[i];
        for (int a = 0; a < type->nodes; a++) {
            for (int b = 0; b < type->nodes; b++) {
                const double *g = strains[p].gradients[a];
                const double *h = strains[p].gradients[b];
                double work = (e[0] + nu * e[1]) * g[0] * h[0] + (e[1] + nu * e[0]) * g[1] * h[1] +
                              (1 - nu) / 2 * e[2] * (g[0] * h[1] + g[1] * h[0]);
                ch_dense_add_identity(k, 6 * type->nodes, 6 * a, 6 * b,
                                      strains[p].area * modulus * work);
            }
        }
    }
}

static void mass(const ChElementType *type, const ChVec3 *x, gboolean lumped, double *m)
{
    const Shell *shell = (const Shell *)type;
    double t = ((const Section *)type->section)->thickness;
    int nodes = type->nodes;
    double measures[CH_MOST_POINTS];
    for (int p = 0; p < shell->mass.rule.count; p++)
        measures[p] = type->material->density * t * shell->mass.rule.weights[p] *
                      ch_vec3_length(ch_shell_area_vector(&shell->mass.bases[p], x, nodes));
    double products[CH_MOST_FACE_NODES * CH_MOST_FACE_NODES];
    ch_dense_integrate_products(&shell->mass, measures, nodes, lumped, products);
    ChVec3 d[CH_MOST_FACE_NODES + 1];
    ch_shell_find_directors(&shell->scheme, x, d);
    for (int a = 0; a < nodes; a++) {
        for (int b = 0; b < nodes; b++) {
            double rotary = products[a * nodes + b] * t * t / 12;
            ch_dense_add_identity(m, 6 * nodes, 6 * a, 6 * b, products[a * nodes + b]);
            /* (θa × da) · (θb × db) */
            ch_dense_add_identity(m, 6 * nodes, 6 * a + 3, 6 * b + 3,
                                  rotary * ch_vec3_dot(d[a], d[b]));
            ch_dense_add_dyad(m, 6 * nodes, 6 * a + 3, 6 * b + 3, -rotary, d[b], d[a]);
        }
    }
}

static double thickness(const ChElementType *type)
{
    return ((const Section *)type->section)->thickness;
}

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_SECTION_MATERIAL_FIELD(Section)},
    {CH_FIELD(Section, thickness, NUMBER, "Thickness"), .dimension = CH_DIMENSION_LENGTH,
     .initial = "0.005", .required = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "The nodes lie halfway through it."},
    {0},
};

const ChFamily CH_SHELL = {
    {CH_SECTIONS, "shell", "Shell",
     "For triangles and quadrilaterals: plates and shells, thin or thick.", sizeof(Section),
     FIELDS},
    .shapes = CH_BIT(CH_SHAPE_TRI3) | CH_BIT(CH_SHAPE_TRI6) | CH_BIT(CH_SHAPE_QUAD4) |
              CH_BIT(CH_SHAPE_QUAD8) | CH_BIT(CH_SHAPE_QUAD9),
    .type_size = sizeof(Shell),
    .prepare = prepare,
    .find_fault = find_fault,
    .stiffness = stiffness,
    .mass = mass,
    .geometric = geometric,
    .thickness = thickness,
};
