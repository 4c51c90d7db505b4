#include "elements/solid_isotropic.h"

#include "elements/dense.h"
#include "elements/hourglass.h"

enum {
    MOST = 3 * 20
};

/* Points on the simplex and along each other direction, and the spurious modes that the reduced
 * rule leaves. A tetrahedron has no rule below the one that is exact for it. */
static const struct {
    int full[2], reduced[2], spurious;
} RULES[CH_SHAPE_COUNT] = {
    [CH_SHAPE_TET4] = {{1, 0}, {1, 0}, 0},   [CH_SHAPE_TET10] = {{4, 0}, {4, 0}, 0},
    [CH_SHAPE_WEDGE6] = {{3, 2}, {1, 2}, 1}, [CH_SHAPE_WEDGE15] = {{3, 3}, {3, 2}, 3},
    [CH_SHAPE_HEX8] = {{0, 2}, {0, 1}, 12},  [CH_SHAPE_HEX20] = {{0, 3}, {0, 2}, 6},
};

gboolean ch_isotropic_prepare(ChSolid *solid, const ChIntegration *integration)
{
    ChShape shape = solid->continuum.head.base.shape;
    if (shape >= CH_SHAPE_COUNT || RULES[shape].full[0] + RULES[shape].full[1] == 0 ||
        !ch_material_is_isotropic(solid->continuum.head.base.material) ||
        (integration->kind > CH_INTEGRATE_REDUCED && integration->kind != CH_INTEGRATE_PLAIN) ||
        (integration->kind == CH_INTEGRATE_INCOMPATIBLE && shape == CH_SHAPE_HEX8))
        return FALSE;
    const int *full = RULES[shape].full;
    const int *reduced = RULES[shape].reduced;
    ch_continuum_prepare_geometry(&solid->continuum);
    solid->is_plain = ch_continuum_make_plain(&solid->continuum, integration);
    solid->spurious = integration->kind >= CH_INTEGRATE_REDUCED ? RULES[shape].spurious : 0;
    ChSmoothing *smoothing = &solid->continuum.tables.smoothing;
    *smoothing =
        ch_smoothing_of(solid->spurious ? integration : &(ChIntegration){CH_INTEGRATE_FULL}, shape);
    solid->continuum.tables.stabilised = smoothing->lowers && !solid->is_plain;
    ch_tabulation_init(&solid->full, shape, ch_rule_for(shape, full[0], full[1]));
    ch_tabulation_init(&solid->reduced, shape, ch_rule_for(shape, reduced[0], reduced[1]));
    solid->stress = solid->spurious || ch_shape_can_curve(shape) ? &solid->reduced : &solid->full;
    ch_extrapolation_init(&solid->continuum.tables.extrapolation, shape, &solid->stress->rule);
    return TRUE;
}

/* Sets the tangents ∂x/∂ξ and returns the Jacobian determinant. */
static double find_tangents(const ChBasis *basis, const ChVec3 *x, int nodes, ChVec3 *tangents)
{
    for (int axis = 0; axis < 3; axis++)
        tangents[axis] = ch_vec3_combine(x, basis->slopes[axis], nodes);
    return ch_vec3_dot(tangents[0], ch_vec3_cross(tangents[1], tangents[2]));
}

/* Sets ∇N, three entries a node, and returns the Jacobian determinant. */
static double find_gradients(const ChBasis *basis, const ChVec3 *x, int nodes, double *gradients)
{
    ChVec3 g[3];
    double jacobian = find_tangents(basis, x, nodes, g);
    ChVec3 duals[3];
    for (int axis = 0; axis < 3; axis++)
        duals[axis] =
            ch_vec3_scale(ch_vec3_cross(g[(axis + 1) % 3], g[(axis + 2) % 3]), 1 / jacobian);
    for (int a = 0; a < nodes; a++)
        for (int i = 0; i < 3; i++)
            gradients[3 * a + i] = basis->slopes[0][a] * duals[0].at[i] +
                                   basis->slopes[1][a] * duals[1].at[i] +
                                   basis->slopes[2][a] * duals[2].at[i];
    return jacobian;
}

/* Turns G = ∫ ∇N ∇Nᵀ, given by its lower triangle, into K = λ G + μ Gᵀ + μ tr(G) I for each pair
 * of nodes. That takes a sixth of the work of Bᵀ D B. */
static void apply_hooke(const ChElementType *type, double *k)
{
    double nu = type->material->poissons_ratio;
    double mu = ch_material_shear_modulus(type->material);
    double lambda = 2 * mu * nu / (1 - 2 * nu);
    int n = 3 * type->nodes;
    ch_dense_mirror(k, n);
    for (int row = 0; row < n; row += 3) {
        for (int column = 0; column < n; column += 3) {
            double *block = &k[row * n + column];
            double g[3][3];
            for (int i = 0; i < 3; i++)
                for (int j = 0; j < 3; j++)
                    g[i][j] = block[i * n + j];
            double trace = g[0][0] + g[1][1] + g[2][2];
            for (int i = 0; i < 3; i++)
                for (int j = 0; j < 3; j++)
                    block[i * n + j] = lambda * g[i][j] + mu * (g[j][i] + (i == j ? trace : 0));
        }
    }
}

/* Adds ∫ ∇N ∇Nᵀ to `products` unless it is NULL, sets the mean of ∇N, and returns the volume. */
static double integrate(const ChTabulation *table, const ChVec3 *x, int nodes, double *products,
                        double *mean)
{
    double volume = 0;
    memset(mean, 0, sizeof(double) * 3 * nodes);
    for (int p = 0; p < table->rule.count; p++) {
        double gradients[MOST] = {0};
        double measure =
            table->rule.weights[p] * find_gradients(&table->bases[p], x, nodes, gradients);
        if (products)
            ch_dense_add_square(products, 3 * nodes, measure, gradients);
        for (int i = 0; i < 3 * nodes; i++)
            mean[i] += measure * gradients[i];
        volume += measure;
    }
    for (int i = 0; i < 3 * nodes; i++)
        mean[i] /= volume;
    return volume;
}

void ch_isotropic_stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    const ChSolid *solid = (const ChSolid *)type;
    int n = 3 * type->nodes;
    double mean[MOST];
    if (solid->spurious && type->shape == CH_SHAPE_HEX8) {
        double volume = integrate(&solid->full, x, type->nodes, NULL, mean);
        ch_dense_add_square(k, n, volume, mean);
        apply_hooke(type, k);
        ch_hourglass_stiffen_brick(type->material, x, mean, volume, k);
        return;
    }
    integrate(solid->spurious ? &solid->reduced : &solid->full, x, type->nodes, k, mean);
    apply_hooke(type, k);
    if (!solid->spurious || solid->is_plain)
        return;
    double varying[MOST * MOST] = {0};
    double volume = integrate(&solid->full, x, type->nodes, varying, mean);
    ch_dense_add_square(varying, n, -volume, mean);
    apply_hooke(type, varying);
    ch_hourglass_restore_rank(k, varying, n, solid->spurious);
}

static double find_swelling(const ChElementType *type, const ChBasis *basis,
                            const ChHeating *heating)
{
    return heating
               ? type->material->expansion * ch_dense_dot(basis->values, heating->mean, type->nodes)
               : 0;
}

static double bulk_modulus(const ChMaterial *material)
{
    return material->youngs_modulus / (3 * (1 - 2 * material->poissons_ratio));
}

/* A brick with uniform strain has the mean of ∇N at its one point. */
static double find_strain_gradients(const ChElementType *type, const ChVec3 *x,
                                    const ChTabulation *table, int p, double *gradients)
{
    if (table->rule.count == 1 && type->shape == CH_SHAPE_HEX8)
        return integrate(&((const ChSolid *)type)->full, x, type->nodes, NULL, gradients);
    return table->rule.weights[p] * find_gradients(&table->bases[p], x, type->nodes, gradients);
}

double ch_isotropic_thermal(const ChElementType *type, const ChVec3 *x, const ChHeating *heating,
                            double *f)
{
    const ChSolid *solid = (const ChSolid *)type;
    const ChTabulation *table = solid->spurious ? &solid->reduced : &solid->full;
    double energy = 0;
    for (int p = 0; p < table->rule.count; p++) {
        double g[MOST] = {0};
        double swelling = find_swelling(type, &table->bases[p], heating);
        double push = find_strain_gradients(type, x, table, p, g) * 3 *
                      bulk_modulus(type->material) * swelling;
        for (int i = 0; i < 3 * type->nodes; i++)
            f[i] += push * g[i];
        energy += 1.5 * push * swelling;
    }
    return energy;
}

static void find_stress(const ChElementType *type, const ChBasis *basis, const double *gradients,
                        const ChElementState *state, double *stress)
{
    double mu = ch_material_shear_modulus(type->material);
    double h[3][3] = {0}; /* the gradient of the displacement */
    for (int a = 0; a < 3 * type->nodes; a += 3)
        for (int i = 0; i < 3; i++)
            for (int j = 0; j < 3; j++)
                h[i][j] += state->u[a + i] * gradients[a + j];
    double trace = h[0][0] + h[1][1] + h[2][2];
    double mean =
        bulk_modulus(type->material) * (trace - 3 * find_swelling(type, basis, state->heating));
    for (int i = 0; i < 3; i++) {
        stress[i] = mean + 2 * mu * (h[i][i] - trace / 3);
        stress[3 + i] = mu * (h[i][(i + 1) % 3] + h[(i + 1) % 3][i]);
    }
}

void ch_isotropic_geometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                            double *k)
{
    const ChSolid *solid = (const ChSolid *)type;
    const ChTabulation *table = solid->spurious ? &solid->reduced : &solid->full;
    for (int p = 0; p < table->rule.count; p++) {
        double g[MOST] = {0};
        double s[6];
        double measure = find_strain_gradients(type, x, table, p, g);
        find_stress(type, &table->bases[p], g, state, s);
        const ChVec3 rows[] = {ch_vec3(s[0], s[3], s[5]), ch_vec3(s[3], s[1], s[4]),
                               ch_vec3(s[5], s[4], s[2])};
        for (int a = 0; a < 3 * type->nodes; a += 3) {
            ChVec3 traction = ch_vec3_combine(rows, g + a, 3);
            for (int b = 0; b < 3 * type->nodes; b += 3)
                ch_dense_add_identity(k, 3 * type->nodes, a, b,
                                      measure *
                                          ch_vec3_dot(traction, ch_vec3(g[b], g[b + 1], g[b + 2])));
        }
    }
}

/* With h = F ∇N, a pair of nodes has λ hₐ h_bᵀ + μ h_b hₐᵀ + μ (∇Nₐ · ∇N_b) F Fᵀ. */
static void add_stretched(const ChElementType *type, const double *g, const ChVec3 *rows,
                          double measure, double *k)
{
    double mu = ch_material_shear_modulus(type->material);
    double lambda = bulk_modulus(type->material) - 2 * mu / 3;
    int n = 3 * type->nodes;
    double h[MOST];
    for (int i = 0; i < n; i++)
        h[i] = ch_dense_dot(rows[i % 3].at, g + i - i % 3, 3);
    for (int row = 0; row < n; row++)
        for (int column = 0; column < n; column++) {
            int i = row % 3;
            int j = column % 3;
            k[row * n + column] +=
                measure *
                (lambda * h[row] * h[column] + mu * h[column - j + i] * h[row - i + j] +
                 mu * ch_dense_dot(g + row - i, g + column - j, 3) * ch_vec3_dot(rows[i], rows[j]));
        }
}

void ch_isotropic_deflected(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                            double *k)
{
    const ChSolid *solid = (const ChSolid *)type;
    const ChTabulation *table = solid->spurious ? &solid->reduced : &solid->full;
    for (int p = 0; p < table->rule.count; p++) {
        double g[MOST] = {0};
        double measure = find_strain_gradients(type, x, table, p, g);
        ChVec3 rows[] = {ch_vec3_axis(0), ch_vec3_axis(1), ch_vec3_axis(2)};
        add_stretched(type, g, rows, -measure, k);
        for (int i = 0; i < 9 * type->nodes; i++)
            rows[i / 3 % 3].at[i % 3] += state->u[i / 3] * g[i / 9 * 3 + i % 3];
        add_stretched(type, g, rows, measure, k);
    }
}

void ch_isotropic_recover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                          int count, int stations, double *out)
{
    const ChSolid *solid = (const ChSolid *)type;
    const ChTabulation *table = solid->stress;
    double gradients[CH_MOST_POINTS][MOST];
    for (int p = 0; p < table->rule.count; p++)
        find_strain_gradients(type, x, table, p, gradients[p]);
    for (int s = 0; s < count; s++) {
        double stresses[CH_MOST_POINTS][6];
        for (int p = 0; p < table->rule.count; p++)
            find_stress(type, &table->bases[p], gradients[p], &states[s], stresses[p]);
        ch_extrapolate(&solid->continuum.tables.extrapolation, (const double *)stresses, 6,
                       out + (gsize)s * type->nodes * 6);
    }
}
