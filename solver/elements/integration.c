#include "elements/integration.h"

#include "elements/dense.h"

const ChChoice CH_INTEGRATION_CHOICES[] = {{"incompatible", "Incompatible modes"},
                                           {"full", "Full"},
                                           {"reduced", "Reduced"},
                                           {"selective", "Selective"},
                                           {"directions", "By direction"},
                                           {"plain", "Reduced, plain"},
                                           {NULL, NULL}};
const ChChoice CH_DIRECTION_CHOICES[] = {
    {"full", "Full"}, {"reduced", "Reduced"}, {"selective", "Selective"}, {NULL, NULL}};

static ChIntegrationKind kind_along(const ChIntegration *integration, const ChCell *cell, int axis)
{
    if (integration->kind != CH_INTEGRATE_BY_DIRECTION)
        return integration->kind == CH_INTEGRATE_PLAIN ? CH_INTEGRATE_REDUCED : integration->kind;
    int kind = integration->along[axis];
    for (int other = 0; axis < cell->simplex_dimension && other < cell->simplex_dimension; other++)
        if (kind + CH_INTEGRATE_FULL != CH_INTEGRATE_REDUCED && integration->along[other] > 0)
            kind = integration->along[other];
    return kind + CH_INTEGRATE_FULL;
}

/* A triangle has no directions of its own, so its only such shears are those across it. */
static gboolean is_shear_along(const ChCell *cell, int component, int axis)
{
    if (axis < cell->simplex_dimension)
        return component > 3 && cell->simplex_dimension < cell->dimension;
    return component == 3 + axis || component == 3 + (axis + 2) % 3;
}

ChSmoothing ch_smoothing_of(const ChIntegration *integration, ChShape shape)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    ChSmoothing smoothing = {.simplex_dimension = cell->simplex_dimension};
    gboolean all_reduced = TRUE;
    for (int axis = 0; axis < 3; axis++) {
        ChIntegrationKind kind =
            axis < cell->dimension ? kind_along(integration, cell, axis) : CH_INTEGRATE_FULL;
        int degree = ch_shape_degree_along(shape, axis);
        for (int other = 0; axis < cell->simplex_dimension && other < cell->simplex_dimension;
             other++)
            degree = MAX(degree, ch_shape_degree_along(shape, other));
        all_reduced &= axis >= cell->dimension || kind == CH_INTEGRATE_REDUCED;
        for (int c = 0; c < 6; c++) {
            gboolean lowered = kind == CH_INTEGRATE_REDUCED ||
                               (kind == CH_INTEGRATE_SELECTIVE && is_shear_along(cell, c, axis));
            smoothing.degrees[c][axis] = lowered ? degree - 1 : -1;
            smoothing.lowers |= lowered;
        }
    }
    /* With uniform strain, every bending mode of these would be spurious. Their best stabilisation
     * is the stiffness that incompatible modes give them. */
    gboolean asked = integration->kind == CH_INTEGRATE_INCOMPATIBLE;
    if ((shape == CH_SHAPE_HEX8 || shape == CH_SHAPE_QUAD4) && (all_reduced || asked))
        return (ChSmoothing){.modes = cell->dimension * cell->dimension};
    if (asked && cell->dimension == 3 && cell->simplex_dimension < 3 && ch_shape_can_curve(shape) &&
        ch_shape_degree_along(shape, 2) == 1)
        smoothing.modes = CH_THICKNESS_MODES;
    return smoothing;
}

/* Orthonormal under the measures. */
typedef struct {
    int count;
    double vectors[CH_MOST_POINTS][CH_MOST_POINTS];
} Space;

static void extend(Space *space, const double *measures, int points, double *v)
{
    double sizes[2] = {0};
    for (int p = 0; p < points; p++)
        sizes[0] += measures[p] * v[p] * v[p];
    for (int i = 0; i < 2 * space->count; i++) {
        const double *known = space->vectors[i % space->count];
        double part = 0;
        for (int p = 0; p < points; p++)
            part += measures[p] * v[p] * known[p];
        for (int p = 0; p < points; p++)
            v[p] -= part * known[p];
    }
    for (int p = 0; p < points; p++)
        sizes[1] += measures[p] * v[p] * v[p];
    if (!(sizes[1] > 1e-12 * sizes[0]))
        return;
    for (int p = 0; p < points; p++)
        space->vectors[space->count][p] = v[p] / sqrt(sizes[1]);
    space->count++;
}

static gboolean share_line(const int *degrees, ChVec3 a, ChVec3 b)
{
    for (int axis = 0; axis < 3; axis++)
        if (degrees[axis] < 0 && fabs(a.at[axis] - b.at[axis]) > 1e-9)
            return FALSE;
    return TRUE;
}

/* Polynomials in the lowered directions, on each line or layer of points that runs along them. */
static void find_space(const int *degrees, int simplex_dimension, const ChRule *rule,
                       const double *measures, Space *space)
{
    space->count = 0;
    for (int head = 0; head < rule->count; head++) {
        int first = 0;
        while (!share_line(degrees, rule->points[first], rule->points[head]))
            first++;
        for (int term = 0; first == head && term < 27; term++) {
            int powers[] = {term % 3, term / 3 % 3, term / 9};
            gboolean kept = TRUE;
            for (int axis = 0, sum = 0; axis < 3; axis++) {
                sum = powers[axis] + (axis < simplex_dimension ? sum : 0);
                kept &= sum <= MAX(degrees[axis], 0);
            }
            double v[CH_MOST_POINTS];
            for (int p = 0; kept && p < rule->count; p++) {
                v[p] = share_line(degrees, rule->points[p], rule->points[head]);
                for (int i = 0; i < 6; i++)
                    v[p] *= i % 2 < powers[i / 2] ? rule->points[p].at[i / 2] : 1;
            }
            if (kept)
                extend(space, measures, rule->count, v);
        }
    }
}

void ch_smoothing_apply(const ChSmoothing *smoothing, const ChRule *rule, const double *measures,
                        double *strains, int size)
{
    Space space = {0};
    const int *known = NULL;
    for (int c = 0; c < 6 && smoothing->lowers; c++) {
        const int *degrees = smoothing->degrees[c];
        if (degrees[0] < 0 && degrees[1] < 0 && degrees[2] < 0)
            continue;
        if (!known || memcmp(known, degrees, 3 * sizeof(int)) != 0)
            find_space(degrees, smoothing->simplex_dimension, rule, measures, &space);
        known = degrees;
        for (int i = 0; i < size; i++) {
            double weighted[CH_MOST_POINTS];
            for (int p = 0; p < rule->count; p++) {
                weighted[p] = measures[p] * strains[(6 * p + c) * size + i];
                strains[(6 * p + c) * size + i] = 0;
            }
            for (int k = 0; k < space.count; k++) {
                double part = ch_dense_dot(weighted, space.vectors[k], rule->count);
                for (int p = 0; p < rule->count; p++)
                    strains[(6 * p + c) * size + i] += part * space.vectors[k][p];
            }
        }
    }
}
