/* The geometry of a continuum, and its mass. */
#include "elements/continuum.h"

#include "elements/dense.h"

void ch_continuum_prepare_geometry(ChContinuumType *whole)
{
    ChElementType *type = &whole->head.base;
    whole->head.shared = &whole->tables;
    whole->tables.law = ch_elasticity_of(type->material);
    type->freedoms = 3;
    type->stress_width = 6;
    ch_tabulation_init(&whole->tables.table, type->shape, ch_rule_for_mass(type->shape));
    ch_basis_evaluate(type->shape, ch_shape_centre(type->shape), &whole->tables.centre);
}

gboolean ch_continuum_make_plain(ChContinuumType *whole, const ChIntegration *integration)
{
    ChShape shape = whole->head.base.shape;
    if (integration->kind != CH_INTEGRATE_PLAIN ||
        (shape != CH_SHAPE_HEX20 && shape != CH_SHAPE_QUAD8))
        return FALSE;
    ch_tabulation_init(&whole->tables.coarse, shape, ch_rule_for(shape, 0, 2));
    return TRUE;
}

/* Returns the Jacobian determinant. */
static double find_tangents(const ChElementType *type, const ChVec3 *x, const ChBasis *basis,
                            ChVec3 *tangents)
{
    for (int axis = 0; axis < 3; axis++)
        tangents[axis] = ch_vec3_combine(x, basis->slopes[axis], type->nodes);
    ChVec3 area = ch_vec3_cross(tangents[0], tangents[1]);
    if (ch_shape_dimension(type->shape) == 2)
        tangents[2] = ch_vec3_unit(area);
    return ch_vec3_dot(area, tangents[2]);
}

/* The volume for each unit of the element's own. */
static double find_depth(const ChContinuum *continuum, ChVec3 place)
{
    if (ch_vec3_length(continuum->axis) > 0)
        return 2 * G_PI * ch_vec3_length(ch_vec3_reject(place, continuum->axis));
    return ch_shape_dimension(continuum->base.shape) == 2 ? continuum->thickness : 1;
}

ChContinuumPoint ch_continuum_locate(const ChContinuum *continuum, const ChVec3 *x,
                                     const ChBasis *basis)
{
    const ChElementType *type = &continuum->base;
    ChContinuumPoint point = {.place = ch_vec3_combine(x, basis->values, type->nodes),
                              .values = basis->values};
    const ChVec3 *g = point.tangents;
    double jacobian = find_tangents(type, x, basis, point.tangents);
    point.measure = jacobian * find_depth(continuum, point.place);
    for (int axis = 0; axis < 3; axis++) {
        ChVec3 dual =
            ch_vec3_scale(ch_vec3_cross(g[(axis + 1) % 3], g[(axis + 2) % 3]), 1 / jacobian);
        for (int a = 0; a < type->nodes; a++)
            point.gradients[a] = ch_vec3_step(point.gradients[a], basis->slopes[axis][a], dual);
    }
    ChVec3 radial = ch_vec3_reject(point.place, continuum->axis);
    if (ch_vec3_length(continuum->axis) > 0)
        point.hoop = ch_vec3_scale(radial, 1 / ch_vec3_dot(radial, radial));
    return point;
}

/* The frame that is nearest to the natural directions; a wedge's third is that of its edges. */
static void find_central_axes(const ChContinuum *continuum, const ChVec3 *x, ChVec3 *axes)
{
    find_tangents(&continuum->base, x, &continuum->shared->centre, axes);
    if (ch_shape_info(continuum->base.shape)->cell->simplex_dimension == 0) {
        ch_axes_orthonormalise(axes);
        return;
    }
    axes[2] = ch_vec3_unit(ch_vec3_cross(axes[0], axes[1]));
    axes[0] = ch_vec3_unit(axes[0]);
    axes[1] = ch_vec3_cross(axes[2], axes[0]);
}

int ch_continuum_find_points(const ChContinuum *continuum, const ChVec3 *x,
                             ChContinuumPoint *points)
{
    const ChTabulation *table = &continuum->shared->table;
    ChVec3 central[3];
    find_central_axes(continuum, x, central);
    for (int p = 0; p < table->rule.count; p++) {
        ChContinuumPoint *point = &points[p];
        *point = ch_continuum_locate(continuum, x, &table->bases[p]);
        point->at = table->rule.points[p];
        point->measure *= table->rule.weights[p];
        memcpy(point->axes, central, sizeof central);
        if (ch_shape_dimension(continuum->base.shape) == 3)
            continue;
        point->axes[2] = point->tangents[2];
        point->axes[0] = ch_vec3_unit(ch_vec3_reject(central[0], point->axes[2]));
        point->axes[1] = ch_vec3_cross(point->axes[2], point->axes[0]);
    }
    return table->rule.count;
}

ChElasticity ch_continuum_find_law(const ChContinuum *continuum, const ChContinuumPoint *point,
                                   double degrees)
{
    const ChMaterial *material = continuum->base.material;
    ChVec3 axes[3];
    if (continuum->base.rises) {
        ChMaterial heated = ch_material_at(
            material, ch_dense_dot(point->values, continuum->base.rises, continuum->base.nodes));
        return ch_elasticity_of(&heated);
    }
    if (ch_material_is_isotropic(material))
        return continuum->shared->law;
    if (ch_shape_dimension(continuum->base.shape) == 3)
        ch_axes_at(&material->axes, point->place, axes);
    else
        ch_material_axes_on_surface(material, point->place, point->axes[2], axes);
    for (int i = 0; i < 2; i++)
        axes[i] = ch_vec3_rotate(axes[i], axes[2], degrees * G_PI / 180);
    return ch_elasticity_turned(&continuum->shared->law, axes, point->axes);
}

void ch_continuum_add_stressed(const ChContinuum *continuum, const ChContinuumPoint *point,
                               const double *stress, double *k)
{
    const double *s = stress;
    const ChVec3 rows[] = {ch_vec3(s[0], s[3], s[5]), ch_vec3(s[3], s[1], s[4]),
                           ch_vec3(s[5], s[4], s[2])};
    int nodes = continuum->base.nodes;
    double hoop = ch_vec3_dot(point->axes[2], ch_vec3_combine(rows, point->axes[2].at, 3));
    for (int a = 0; a < nodes; a++) {
        ChVec3 traction = ch_vec3_combine(rows, point->gradients[a].at, 3);
        for (int b = 0; b < nodes; b++) {
            ch_dense_add_identity(k, 3 * nodes, 3 * a, 3 * b,
                                  point->measure * ch_vec3_dot(traction, point->gradients[b]));
            if (ch_vec3_length(continuum->axis) > 0)
                ch_dense_add_dyad(k, 3 * nodes, 3 * a, 3 * b,
                                  point->measure * hoop * point->values[a] * point->values[b],
                                  point->hoop, point->hoop);
        }
    }
}

const char *ch_continuum_find_fault(const ChElementType *type, const ChVec3 *x)
{
    const ChContinuumTables *shared = ((const ChContinuum *)type)->shared;
    gboolean is_sheet = ch_shape_dimension(type->shape) == 2;
    int points = shared->table.rule.count;
    int inverted = 0;
    int flat = 0;
    ChVec3 central[3];
    if (is_sheet)
        find_tangents(type, x, &shared->centre, central);
    for (int p = 0; p < points; p++) {
        ChVec3 g[3];
        double jacobian = find_tangents(type, x, &shared->table.bases[p], g);
        double least = 1e-12 * ch_vec3_length(g[0]) * ch_vec3_length(g[1]) * ch_vec3_length(g[2]);
        inverted += is_sheet ? ch_vec3_dot(g[2], central[2]) <= 0 : jacobian < -least;
        flat += !(fabs(jacobian) > least);
    }
    if (flat == points)
        return is_sheet ? "has no area; check the order and places of its nodes"
                        : "has no volume; check its nodes";
    if (inverted == points && !is_sheet)
        return "is inside out; reverse the order of its nodes";
    return inverted + flat ? "is so distorted that it folds over itself; check the order and "
                             "places of its nodes"
                           : NULL;
}

void ch_continuum_mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    const ChContinuum *continuum = (const ChContinuum *)type;
    const ChTabulation *table = continuum->shared->coarse.rule.count > 0 && !lumping
                                    ? &continuum->shared->coarse
                                    : &continuum->shared->table;
    int nodes = type->nodes;
    double measures[CH_MOST_POINTS];
    for (int p = 0; p < table->rule.count; p++) {
        ChVec3 tangents[3];
        measures[p] = type->material->density * table->rule.weights[p] *
                      find_tangents(type, x, &table->bases[p], tangents);
        if (ch_shape_dimension(type->shape) == 2)
            measures[p] *= find_depth(continuum, ch_vec3_combine(x, table->bases[p].values, nodes));
    }
    double products[CH_MOST_NODES * CH_MOST_NODES];
    ch_dense_integrate_products(table, measures, nodes, lumping, products);
    for (int a = 0; a < nodes; a++)
        for (int b = 0; b < nodes; b++)
            ch_dense_add_identity(m, 3 * nodes, 3 * a, 3 * b, products[a * nodes + b]);
}
