#include "elements/shell_stress.h"

#include "elements/dense.h"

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

enum {
    MOST = CH_SHELL_MOST_FREEDOMS,
    MEMBRANE = 0,
    BENDING = 3,
    SHEAR = 6,
    STRAINS = 8
};

typedef struct {
    const ChShell *shell;
    const ChVec3 *x;
    int size, kept; /* with and without the internal freedoms */
    ChShellStrain strains[CH_MOST_SHELL_POINTS];
    double thickness, nu, stretching, bending, shear;
    double eliminated[MOST * MOST], condensed[MOST * MOST];
} Element;

double ch_shell_longest_side_squared(const ChElementType *type, const ChVec3 *x)
{
    int corners = ch_shape_info(type->shape)->cell->corner_count;
    double longest = 0;
    for (int a = 0; a < corners; a++)
        longest = fmax(longest, ch_vec3_distance(x[a], x[(a + 1) % corners]));
    return longest * longest;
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

/* Sets up `element`, and writes its stiffness to `k`. */
static void work_out(const ChElementType *type, const ChVec3 *x, Element *element, double *k)
{
    element->shell = (const ChShell *)type;
    element->x = x;
    const ChShellScheme *scheme = &element->shell->scheme;
    ch_shell_find_strains(scheme, x, element->strains);
    double area = 0;
    for (int p = 0; p < scheme->rule.count; p++)
        area += element->strains[p].area;

    double t = element->thickness = ((const ChShellSection *)type->section)->thickness;
    element->nu = type->material->poissons_ratio;
    element->stretching = type->material->youngs_modulus * t;
    element->bending = element->stretching * t * t / 12;
    element->shear = SHEAR_FACTOR * ch_material_shear_modulus(type->material) * t;
    double drilling = fmin(DRILLING_OVER_BENDING * element->bending / area,
                           MOST_DRILLING_OVER_SHEAR * element->shear);
    if (type->shape == CH_SHAPE_TRI3)
        element->shear *=
            t * t / (t * t + TRIANGLE_RELIEF * ch_shell_longest_side_squared(type, x));

    int n = element->size = scheme->freedoms;
    double *whole = memset(element->eliminated, 0, sizeof(double) * n * n);
    for (int p = 0; p < scheme->rule.count; p++) {
        const ChShellStrain *strain = &element->strains[p];
        add_plane_stress(whole, n, strain->area * element->stretching, element->nu,
                         strain->membrane);
        add_plane_stress(whole, n, strain->area * element->bending, element->nu, strain->bending);
        ch_dense_add_square(whole, n, strain->area * element->shear, strain->shear[0]);
        ch_dense_add_square(whole, n, strain->area * element->shear, strain->shear[1]);
        ch_dense_add_square(whole, n, strain->area * drilling, strain->drilling);
    }
    if (scheme->has_bubble) {
        /* Nothing feels the bubble's turning about its own director: hold it. */
        ChVec3 normal = ch_vec3_unit(ch_shell_area_vector(&scheme->centre, x, type->nodes));
        ch_dense_add_dyad(whole, n, n - 3, n - 3, element->bending + element->shear * area, normal,
                          normal);
    }
    element->kept = 6 * type->nodes;
    ch_dense_condense(whole, n, element->kept, k ? k : element->condensed);
}

void ch_shell_stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    Element element;
    work_out(type, x, &element, k);
}

static const double *get_row(const ChShellStrain *strain, int c)
{
    return c < BENDING ? strain->membrane[c]
           : c < SHEAR ? strain->bending[c - BENDING]
                       : strain->shear[c - SHEAR];
}

/* That of a free swelling is taken from the element's own rows, so that on a curved one it leaves
 * no stress. */
static void find_thermal_strain(const Element *element, const ChHeating *heating, int p,
                                double *strain)
{
    const ChElementType *type = &element->shell->base;
    double rise = 0;
    for (int a = 0; a < type->nodes; a++)
        rise += element->shell->scheme.at_points[p].values[a] * heating->mean[a];
    for (int c = 0; c < STRAINS; c++) {
        strain[c] = c == BENDING || c == BENDING + 1 ? heating->slopes[0] : 0;
        for (int i = 0; i < 3 * type->nodes; i++)
            strain[c] += rise * get_row(&element->strains[p], c)[i / 3 * 6 + i % 3] *
                         (element->x[i / 3].at[i % 3] - element->x[0].at[i % 3]);
        strain[c] *= type->material->expansion;
    }
}

static void apply_hooke(const Element *element, const double *strain, double *resultants)
{
    double nu = element->nu;
    for (int c = MEMBRANE; c <= BENDING; c += 3) {
        double modulus = (c == MEMBRANE ? element->stretching : element->bending) / (1 - nu * nu);
        resultants[c] = modulus * (strain[c] + nu * strain[c + 1]);
        resultants[c + 1] = modulus * (strain[c + 1] + nu * strain[c]);
        resultants[c + 2] = modulus * (1 - nu) / 2 * strain[c + 2];
    }
    resultants[SHEAR] = element->shear * strain[SHEAR];
    resultants[SHEAR + 1] = element->shear * strain[SHEAR + 1];
}

/* Fills `f` over all freedoms, as elimination leaves it, and returns the energy. */
static double find_thermal_load(const Element *element, const ChHeating *heating, double *f)
{
    double energy = 0;
    memset(f, 0, sizeof(ChShellRow));
    for (int p = 0; heating && p < element->shell->scheme.rule.count; p++) {
        double strain[STRAINS];
        double resultants[STRAINS];
        find_thermal_strain(element, heating, p, strain);
        apply_hooke(element, strain, resultants);
        for (int c = 0; c < STRAINS; c++) {
            energy += element->strains[p].area * resultants[c] * strain[c] / 2;
            for (int i = 0; i < element->size; i++)
                f[i] +=
                    element->strains[p].area * resultants[c] * get_row(&element->strains[p], c)[i];
        }
    }
    return energy - ch_dense_condense_load(element->eliminated, element->size, element->kept, f);
}

double ch_shell_thermal(const ChElementType *type, const ChVec3 *x, const ChHeating *heating,
                        double *f)
{
    Element element;
    ChShellRow whole;
    work_out(type, x, &element, NULL);
    double energy = find_thermal_load(&element, heating, whole);
    memcpy(f, whole, element.kept * sizeof(double));
    return energy;
}

static void find_resultants(const Element *element, const ChElementState *state,
                            double (*resultants)[STRAINS])
{
    ChShellRow u;
    find_thermal_load(element, state->heating, u);
    memcpy(u, state->u, element->kept * sizeof(double));
    ch_dense_expand(element->eliminated, element->size, element->kept, u);
    for (int p = 0; p < element->shell->scheme.rule.count; p++) {
        double strain[STRAINS] = {0};
        if (state->heating)
            find_thermal_strain(element, state->heating, p, strain);
        for (int c = 0; c < STRAINS; c++)
            strain[c] =
                ch_dense_dot(get_row(&element->strains[p], c), u, element->size) - strain[c];
        apply_hooke(element, strain, resultants[p]);
    }
}

/* From the membrane forces alone. */
void ch_shell_geometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                        double *k)
{
    Element element;
    double resultants[CH_MOST_SHELL_POINTS][STRAINS];
    work_out(type, x, &element, NULL);
    find_resultants(&element, state, resultants);
    for (int p = 0; p < element.shell->scheme.rule.count; p++) {
        const double *n = resultants[p];
        for (int a = 0; a < type->nodes; a++) {
            for (int b = 0; b < type->nodes; b++) {
                const double *g = element.strains[p].gradients[a];
                const double *h = element.strains[p].gradients[b];
                double work =
                    n[0] * g[0] * h[0] + n[1] * g[1] * h[1] + n[2] * (g[0] * h[1] + g[1] * h[0]);
                ch_dense_add_identity(k, element.kept, 6 * a, 6 * b,
                                      element.strains[p].area * work);
            }
        }
    }
}

static void restate(const double *plane, const ChVec3 *axes, double *tensor)
{
    for (int c = 0; c < 6; c++) {
        int i = c % 3;
        int j = c < 3 ? c : (c + 1) % 3;
        tensor[c] = plane[0] * axes[0].at[i] * axes[0].at[j] +
                    plane[1] * axes[1].at[i] * axes[1].at[j] +
                    plane[2] * (axes[0].at[i] * axes[1].at[j] + axes[1].at[i] * axes[0].at[j]);
    }
}

/* Tilts the two axes of one tangent plane into another, without turning them about the normal. */
static void carry_axes(const ChVec3 *axes, ChVec3 normal, ChVec3 *carried)
{
    ChVec3 own = ch_vec3_cross(axes[0], axes[1]);
    double lean = fmax(1 + ch_vec3_dot(own, normal), 1e-3);
    for (int i = 0; i < 2; i++)
        carried[i] =
            ch_vec3_step(axes[i], -ch_vec3_dot(axes[i], normal) / lean, ch_vec3_add(own, normal));
}

/* To axes whose first has the components c and s in the present ones. */
static void turn_resultants(double *resultants, double c, double s)
{
    for (double *r = resultants; r < resultants + SHEAR; r += 3) {
        double turned[3] = {c * c * r[0] + s * s * r[1] + 2 * c * s * r[2],
                            s * s * r[0] + c * c * r[1] - 2 * c * s * r[2],
                            c * s * (r[1] - r[0]) + (c * c - s * s) * r[2]};
        memcpy(r, turned, sizeof turned);
    }
    double along = c * resultants[SHEAR] + s * resultants[SHEAR + 1];
    resultants[SHEAR + 1] = c * resultants[SHEAR + 1] - s * resultants[SHEAR];
    resultants[SHEAR] = along;
}

static void write_node(const double *resultants, const ChVec3 *axes, double t, double *values)
{
    restate(resultants + MEMBRANE, axes, values + CH_SHELL_FORCES);
    restate(resultants + BENDING, axes, values + CH_SHELL_MOMENTS);
    memcpy(values + CH_SHELL_SHEAR, ch_vec3_combine(axes, resultants + SHEAR, 2).at,
           sizeof(ChVec3));
    for (int c = 0; c < 12; c++)
        values[c] = (values[CH_SHELL_FORCES + c % 6] +
                     (c < 6 ? 6 : -6) * values[CH_SHELL_MOMENTS + c % 6] / t) /
                    t;
}

/* Components are extrapolated in axes that follow the surface. In fixed axes a hoop force would
 * come out too large by a sixth of the square of the element's angle. */
void ch_shell_recover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                      int count, int stations, double *out)
{
    Element element;
    work_out(type, x, &element, NULL);
    const ChShellScheme *scheme = &element.shell->scheme;
    ChVec3 middle[2];
    ChVec3 at_node[CH_MOST_NODES][2];
    carry_axes(element.strains[0].axes,
               ch_vec3_unit(ch_shell_area_vector(&scheme->centre, x, type->nodes)), middle);
    for (int a = 0; a < type->nodes; a++) {
        ChBasis basis;
        ch_basis_evaluate(type->shape, ch_shape_node(type->shape, a), &basis);
        carry_axes(middle, ch_vec3_unit(ch_shell_area_vector(&basis, x, type->nodes)), at_node[a]);
    }
    for (int s = 0; s < count; s++) {
        double at_points[CH_MOST_SHELL_POINTS][STRAINS];
        double at_nodes[CH_MOST_NODES][STRAINS];
        find_resultants(&element, &states[s], at_points);
        for (int p = 0; p < scheme->rule.count; p++) {
            const ChVec3 *own = element.strains[p].axes;
            ChVec3 common[2];
            carry_axes(middle, ch_vec3_cross(own[0], own[1]), common);
            turn_resultants(at_points[p], ch_vec3_dot(common[0], own[0]),
                            ch_vec3_dot(common[0], own[1]));
        }
        ch_extrapolate(&element.shell->extrapolation, (const double *)at_points, STRAINS,
                       (double *)at_nodes);
        for (int a = 0; a < type->nodes; a++)
            write_node(at_nodes[a], at_node[a], element.thickness,
                       out + ((gsize)s * type->nodes + a) * CH_SHELL_WIDTH);
    }
}
