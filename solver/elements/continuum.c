/* The strains of a continuum, and what follows from them. */
#include "elements/continuum_strain.h"

#include "elements/dense.h"
#include "elements/hourglass.h"

#include <lapacke.h>

enum {
    MOST = CH_MOST_CONTINUUM_FREEDOMS
};

typedef ChContinuumElement Element;

/* Of the displacement `motion` times a function with this gradient. */
static void put_strain(Element *element, int p, int freedom, ChVec3 motion, ChVec3 gradient)
{
    const ChVec3 *axes = element->points[p].axes;
    gboolean is_sheet = ch_shape_dimension(element->continuum->base.shape) == 2;
    ChVec3 u = ch_vec3(ch_vec3_dot(motion, axes[0]), ch_vec3_dot(motion, axes[1]),
                       is_sheet ? 0 : ch_vec3_dot(motion, axes[2]));
    ChVec3 g = ch_vec3(ch_vec3_dot(gradient, axes[0]), ch_vec3_dot(gradient, axes[1]),
                       is_sheet ? 0 : ch_vec3_dot(gradient, axes[2]));
    for (int i = 0; i < 3; i++) {
        ch_continuum_row(element, p, i)[freedom] = u.at[i] * g.at[i];
        ch_continuum_row(element, p, 3 + i)[freedom] =
            u.at[i] * g.at[(i + 1) % 3] + u.at[(i + 1) % 3] * g.at[i];
    }
}

/* 1 − ξ² in each direction, in the metric of the centre and with a mean strain of zero: Taylor,
 * Beresford and Wilson, Int. J. Numer. Methods Eng. 10 (1976) 1211. */
static void add_incompatible(Element *element, const ChVec3 *x)
{
    const ChContinuum *continuum = element->continuum;
    ChContinuumPoint centre = ch_continuum_locate(continuum, x, &continuum->shared->centre);
    int dimension = ch_shape_dimension(continuum->base.shape);
    for (int mode = 0; mode < dimension * dimension; mode++) {
        int axis = mode / dimension;
        ChVec3 dual = ch_vec3_unit(
            ch_vec3_cross(centre.tangents[(axis + 1) % 3], centre.tangents[(axis + 2) % 3]));
        /* Gauss's two weights are 1, so the measures cancel in the mean. */
        for (int p = 0; p < element->count; p++)
            put_strain(element, p, element->kept + mode,
                       ch_vec3_unit(centre.tangents[mode % dimension]),
                       ch_vec3_scale(dual, element->points[p].at.at[axis] * centre.measure /
                                               element->points[p].measure /
                                               ch_vec3_length(centre.tangents[axis])));
    }
}

/* A stretch of the thickness that changes sign across it, so that the solid can contract as it
 * bends. It is quadratic in the other directions. */
static void add_thickness_modes(Element *element)
{
    const ChRule *rule = &element->continuum->shared->table.rule;
    for (int p = 0; p < element->count; p++) {
        const ChContinuumPoint *point = &element->points[p];
        ChVec3 at = point->at;
        const double shapes[CH_THICKNESS_MODES] = {1,           at.x,        at.y,
                                                   at.x * at.x, at.x * at.y, at.y * at.y};
        for (int mode = 0; mode < CH_THICKNESS_MODES; mode++)
            put_strain(element, p, element->kept + mode, point->axes[2],
                       ch_vec3_scale(point->axes[2], shapes[mode] * at.z * rule->weights[p] *
                                                         element->points->measure /
                                                         point->measure));
    }
}

void ch_continuum_find_strains(const ChElementType *type, const ChVec3 *x,
                               ChContinuumElement *element)
{
    const ChContinuum *continuum = element->continuum = (const ChContinuum *)type;
    element->count = ch_continuum_find_points(continuum, x, element->points);
    element->kept = 3 * type->nodes;
    element->size = element->kept + continuum->shared->smoothing.modes;
    for (int p = 0; p < element->count; p++) {
        const ChContinuumPoint *point = &element->points[p];
        element->laws[p] = continuum->find_law ? continuum->find_law(continuum, point)
                                               : ch_continuum_find_law(continuum, point, 0);
        for (int i = 0; i < element->kept; i++) {
            put_strain(element, p, i, ch_vec3_axis(i % 3), point->gradients[i / 3]);
            ch_continuum_row(element, p, 2)[i] += point->values[i / 3] * point->hoop.at[i % 3];
        }
    }
    if (element->size == element->kept + CH_THICKNESS_MODES)
        add_thickness_modes(element);
    else if (element->size > element->kept)
        add_incompatible(element, x);
}

void ch_continuum_smooth(const ChContinuumElement *element, double *rows, int size)
{
    const ChContinuumTables *shared = element->continuum->shared;
    double measures[CH_MOST_POINTS];
    for (int p = 0; p < element->count; p++)
        measures[p] = element->points[p].measure;
    ch_smoothing_apply(&shared->smoothing, &shared->table.rule, measures, rows, size);
}

static void smooth(Element *element)
{
    ch_continuum_smooth(element, element->strains, element->size);
}

/* Writes the lower triangle. */
static void integrate(const Element *element, double *k)
{
    memset(k, 0, sizeof(double) * element->size * element->size);
    for (int p = 0; p < element->count; p++)
        ch_dense_add_form(k, element->size, element->points[p].measure,
                          (const double *)element->laws[p].stiffness, 6,
                          ch_continuum_row(element, p, 0), element->size);
}

static void remove_mean(Element *element)
{
    double volume = 0;
    for (int p = 0; p < element->count; p++)
        volume += element->points[p].measure;
    for (int i = 0; i < 6 * element->size; i++) {
        double mean = 0;
        for (int p = 0; p < element->count; p++)
            mean += element->points[p].measure / volume * ch_continuum_row(element, p, 0)[i];
        for (int p = 0; p < element->count; p++)
            ch_continuum_row(element, p, 0)[i] -= mean;
    }
}

/* Leaves the strains that stresses are to come from. */
static void work_out(const ChElementType *type, const ChVec3 *x, Element *element, double *k)
{
    ch_continuum_find_strains(type, x, element);
    smooth(element);
    if (element->size == element->kept)
        return;
    double unused[MOST * MOST];
    integrate(element, element->eliminated);
    ch_dense_condense(element->eliminated, element->size, element->kept, k ? k : unused);
}

void ch_continuum_stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    const ChContinuumTables *shared = ((const ChContinuum *)type)->shared;
    Element element;
    work_out(type, x, &element, k);
    if (element.size > element.kept)
        return;
    integrate(&element, k);
    ch_dense_mirror(k, element.size);
    if (shared->spurious == 0)
        return;
    double full[MOST * MOST];
    double *varying = element.eliminated;
    ch_continuum_find_strains(type, x, &element);
    integrate(&element, full);
    remove_mean(&element);
    integrate(&element, varying);
    ch_dense_mirror(varying, element.size);
    ch_hourglass_restore_weakest(k, full, varying, element.size, shared->nulls, shared->spurious);
}

static double find_rise(const Element *element, int p, const ChHeating *heating)
{
    return heating ? ch_dense_dot(element->points[p].values, heating->mean, element->kept / 3) : 0;
}

/* Fills `f` over all freedoms, as elimination leaves it, and returns the energy. */
static double find_thermal_load(const Element *element, const ChHeating *heating, double *f)
{
    double energy = 0;
    memset(f, 0, element->size * sizeof(double));
    for (int p = 0; heating && p < element->count; p++) {
        const ChElasticity *law = &element->laws[p];
        double rise = find_rise(element, p, heating);
        for (int c = 0; c < 6; c++) {
            double push = element->points[p].measure * rise *
                          ch_dense_dot(law->stiffness[c], law->expansion, 6);
            energy += push * rise * law->expansion[c] / 2;
            for (int i = 0; i < element->size; i++)
                f[i] += push * ch_continuum_row(element, p, c)[i];
        }
    }
    return energy - ch_dense_condense_load(element->eliminated, element->size, element->kept, f);
}

double ch_continuum_thermal(const ChElementType *type, const ChVec3 *x, const ChHeating *heating,
                            double *f)
{
    Element element;
    double whole[MOST];
    work_out(type, x, &element, NULL);
    double energy = find_thermal_load(&element, heating, whole);
    memcpy(f, whole, element.kept * sizeof(double));
    return energy;
}

/* In global axes. */
static void find_stresses(const Element *element, const ChElementState *state,
                          double (*stresses)[6])
{
    double u[MOST];
    find_thermal_load(element, state->heating, u);
    memcpy(u, state->u, element->kept * sizeof(double));
    ch_dense_expand(element->eliminated, element->size, element->kept, u);
    for (int p = 0; p < element->count; p++) {
        const ChElasticity *law = &element->laws[p];
        double rise = find_rise(element, p, state->heating);
        double strain[6];
        double local[6];
        for (int c = 0; c < 6; c++)
            strain[c] = ch_dense_dot(ch_continuum_row(element, p, c), u, element->size) -
                        rise * law->expansion[c];
        for (int c = 0; c < 6; c++)
            local[c] = ch_dense_dot(law->stiffness[c], strain, 6);
        ch_tensor_to_global(local, element->points[p].axes, stresses[p]);
    }
}

void ch_continuum_geometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                            double *k)
{
    Element element;
    double stresses[CH_MOST_POINTS][6];
    work_out(type, x, &element, NULL);
    find_stresses(&element, state, stresses);
    for (int p = 0; p < element.count; p++)
        ch_continuum_add_stressed(element.continuum, &element.points[p], stresses[p], k);
}

/* A strain is then that of the motion as the deflected material sees it: Fᵀ δu in place of δu. */
void ch_continuum_deflect(ChContinuumElement *element, int p, const double *u, double *strain,
                          ChVec3 *shifts)
{
    const ChContinuumPoint *point = &element->points[p];
    const ChVec3 *axes = point->axes;
    gboolean is_sheet = ch_shape_dimension(element->continuum->base.shape) == 2;
    ChTurn gradient = {0}; /* by rows */
    double hoop = 0;
    for (int i = 0; i < element->kept; i++) {
        gradient.axes[i % 3] = ch_vec3_step(gradient.axes[i % 3], u[i], point->gradients[i / 3]);
        hoop += u[i] * point->values[i / 3] * point->hoop.at[i % 3];
    }
    for (int i = 0; i < element->kept; i++) {
        put_strain(element, p, i, ch_vec3_add(gradient.axes[i % 3], ch_vec3_axis(i % 3)),
                   point->gradients[i / 3]);
        ch_continuum_row(element, p, 2)[i] +=
            (1 + hoop) * point->values[i / 3] * point->hoop.at[i % 3];
    }
    for (int i = 0; i < 3; i++)
        shifts[i] = ch_turn_undo(&gradient, axes[i]);
    for (int i = 0; i < 3; i++) {
        int j = (i + 1) % 3;
        strain[i] = ch_vec3_dot(ch_vec3_step(axes[i], 0.5, shifts[i]), shifts[i]);
        strain[3 + i] = is_sheet && i > 0
                            ? 0
                            : ch_vec3_dot(ch_vec3_add(axes[i], shifts[i]), shifts[j]) +
                                  ch_vec3_dot(shifts[i], axes[j]);
    }
    if (!is_sheet)
        return;
    ChVec3 normal = ch_vec3_cross(ch_vec3_add(axes[0], shifts[0]), ch_vec3_add(axes[1], shifts[1]));
    gboolean is_plane = element->continuum->base.family->find_plane != NULL;
    strain[2] = hoop * (1 + hoop / 2);
    shifts[2] =
        is_plane ? ch_vec3_scale(axes[2], hoop) : ch_vec3_subtract(ch_vec3_unit(normal), axes[2]);
}

void ch_continuum_deflected(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                            double *k)
{
    Element element;
    double own[MOST * MOST];
    for (int deflected = 0; deflected < 2; deflected++) {
        ch_continuum_find_strains(type, x, &element);
        for (int p = 0; deflected && p < element.count; p++)
            ch_continuum_deflect(&element, p, state->u, (double[6]){0}, (ChVec3[3]){0});
        smooth(&element);
        integrate(&element, element.eliminated);
        ch_dense_mirror(element.eliminated, element.size);
        ch_dense_condense(element.eliminated, element.size, element.kept, own);
        for (int i = 0; i < element.kept * element.kept; i++)
            k[i] += deflected ? own[i] : -own[i];
    }
}

void ch_continuum_recover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                          int count, int stations, double *out)
{
    Element element;
    work_out(type, x, &element, NULL);
    for (int s = 0; s < count; s++) {
        double stresses[CH_MOST_POINTS][6];
        find_stresses(&element, &states[s], stresses);
        ch_extrapolate(&element.continuum->shared->extrapolation, (const double *)stresses, 6,
                       out + (gsize)s * type->nodes * 6);
    }
}

/* Of the strains alone, whatever the material. */
static int count_nulls(const Element *element)
{
    int n = element->size;
    double products[MOST * MOST] = {0};
    double values[MOST];
    for (int row = 0; row < 6 * element->count; row++)
        ch_dense_add_square(products, n, 1, ch_continuum_row(element, 0, row));
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'N', 'U', n, products, n, values);
    int count = 0;
    while (values[count] < 1e-10 * values[n - 1])
        count++;
    return count;
}

void ch_continuum_prepare(ChContinuumType *whole, const ChIntegration *integration)
{
    ChContinuumTables *tables = &whole->tables;
    ChShape shape = whole->head.base.shape;
    ch_continuum_prepare_geometry(whole);
    ch_extrapolation_init(&tables->extrapolation, shape, &tables->table.rule);
    tables->smoothing = ch_smoothing_of(integration, shape);
    if (!tables->smoothing.lowers || ch_continuum_make_plain(whole, integration))
        return;
    /* The spurious modes are counted on the natural cell, as a plain sheet or solid. */
    ChContinuum plain = {whole->head.base, tables, .thickness = 1};
    g_autofree Element *element = g_new(Element, 1);
    ChVec3 x[CH_MOST_NODES];
    ch_shape_list_nodes(shape, x);
    ch_continuum_find_strains(&plain.base, x, element);
    tables->nulls = count_nulls(element);
    smooth(element);
    tables->spurious = count_nulls(element) - tables->nulls;
    tables->stabilised = tables->spurious > 0;
}
