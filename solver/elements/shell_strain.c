#include "elements/shell_strain.h"

#include "base/vectorised.h"
#include "elements/shell_omitted.h"

#include <string.h>

enum {
    ENHANCED_STRAINS = 4
};

static void evaluate(const ChShellScheme *scheme, ChVec3 at, ChBasis *basis)
{
    ch_basis_evaluate(scheme->shape, at, basis);
    /* The centre of a complete cubic triangle has the plainest already. */
    for (int b = 0; b < scheme->bubbles; b++)
        ch_basis_add_bubble(scheme->shape, at, b + (scheme->shape == CH_SHAPE_TRI10),
                            scheme->nodes + b, basis);
}

void ch_shell_scheme_init(ChShellScheme *scheme, ChShape own)
{
    static const int BUBBLES[CH_SHAPE_COUNT] = {
        [CH_SHAPE_TRI6] = 1, [CH_SHAPE_TRI10] = 2, [CH_SHAPE_QUAD8] = 1, [CH_SHAPE_QUAD12] = 4};
    ChShape shape = ch_shape_base(own);
    gboolean lacks_centre = shape == CH_SHAPE_TRI10 && !ch_shape_has_slot(own, 9);
    scheme->bubbles = BUBBLES[shape] + lacks_centre;
    shape = lacks_centre ? ch_shape_without(shape, 9) : shape;
    scheme->shape = shape;
    scheme->own_shape = own;
    scheme->nodes = ch_shape_node_count(shape);
    scheme->own_nodes = ch_shape_node_count(own);
    scheme->internal = shape == CH_SHAPE_QUAD4 ? ENHANCED_STRAINS : 6 * scheme->bubbles;
    ch_basis_evaluate(own, ch_shape_centre(own), &scheme->own_centre);
    for (int a = 0; a < scheme->nodes; a++)
        ch_basis_evaluate(own, ch_shape_node(shape, a), &scheme->own_at_nodes[a]);
    scheme->rule = ch_rule_for_mass(shape);
    ch_tying_init_membrane(&scheme->membrane, shape, &scheme->rule);
    ch_tying_init_shear(&scheme->shear, shape, &scheme->rule);
    evaluate(scheme, ch_shape_centre(shape), &scheme->centre);
    for (int a = 0; a < scheme->nodes; a++)
        evaluate(scheme, ch_shape_node(shape, a), &scheme->at_nodes[a]);
    for (int p = 0; p < scheme->rule.count; p++)
        evaluate(scheme, scheme->rule.points[p], &scheme->at_points[p]);
    for (int i = 0; i < scheme->membrane.count; i++)
        evaluate(scheme, scheme->membrane.samples[i].point, &scheme->at_membrane_samples[i]);
    for (int i = 0; i < scheme->shear.count; i++)
        evaluate(scheme, scheme->shear.samples[i].point, &scheme->at_shear_samples[i]);
}

ChVec3 ch_shell_area_vector(const ChBasis *basis, const ChVec3 *x, int nodes)
{
    return ch_vec3_cross(ch_vec3_combine(x, basis->slopes[0], nodes),
                         ch_vec3_combine(x, basis->slopes[1], nodes));
}

static ChVec3 choose_director(ChVec3 given, ChVec3 own, ChVec3 central)
{
    if (ch_vec3_dot(given, given) > 0)
        return ch_vec3_unit(ch_vec3_scale(given, ch_vec3_dot(given, central)));
    /* A collapsed or straight corner has no normal of its own. */
    return ch_vec3_unit(ch_vec3_dot(own, central) > 1e-3 * ch_vec3_dot(central, central) ? own
                                                                                         : central);
}

void ch_shell_find_directors(const ChShellScheme *scheme, const ChVec3 *x, ChVec3 *directors)
{
    ChVec3 central = ch_shell_area_vector(&scheme->own_centre, x, scheme->own_nodes);
    for (int a = 0; a < scheme->own_nodes; a++) {
        ChBasis basis;
        if (scheme->own_shape != scheme->shape)
            ch_basis_evaluate(scheme->own_shape, ch_shape_node(scheme->own_shape, a), &basis);
        directors[a] = choose_director(
            directors[a],
            ch_shell_area_vector(scheme->own_shape != scheme->shape ? &basis : &scheme->at_nodes[a],
                                 x, scheme->own_nodes),
            central);
    }
}

typedef struct {
    const ChShellScheme *scheme;
    ChVec3 x[CH_MOST_FACE_NODES], directors[CH_MOST_FACE_NODES];
    int turning; /* nodes and bubbles */
    int size;    /* of a row */
    ChVec3 central_normal;
    ChVec3 central_axis; /* from which the frames of all points are turned the shortest way */
} Element;

/* The surface at one point. */
typedef struct {
    const ChBasis *basis;
    ChVec3 tangents[2], normal, axes[2];
    double jacobian;
    double inverse[2][2]; /* [i][α]: ∂ξ^α/∂x_i along the axes */
} Point;

static Point locate(const Element *element, const ChBasis *basis)
{
    Point point = {.basis = basis};
    for (int alpha = 0; alpha < 2; alpha++)
        point.tangents[alpha] =
            ch_vec3_combine(element->x, basis->slopes[alpha], element->scheme->nodes);
    return point;
}

static void add_frame(const Element *element, Point *point)
{
    ChVec3 area = ch_vec3_cross(point->tangents[0], point->tangents[1]);
    point->jacobian = ch_vec3_length(area);
    point->normal = ch_vec3_scale(area, 1 / point->jacobian);
    ChVec3 central = element->central_normal;
    double tilt = ch_vec3_dot(element->central_axis, point->normal) /
                  (1 + ch_vec3_dot(central, point->normal));
    point->axes[0] =
        ch_vec3_step(element->central_axis, -tilt, ch_vec3_add(central, point->normal));
    point->axes[1] = ch_vec3_cross(point->normal, point->axes[0]);
    ChVec3 duals[] = {ch_vec3_cross(point->tangents[1], point->normal),
                      ch_vec3_cross(point->normal, point->tangents[0])};
    for (int i = 0; i < 2; i++)
        for (int alpha = 0; alpha < 2; alpha++)
            point->inverse[i][alpha] = ch_vec3_dot(point->axes[i], duals[alpha]) / point->jacobian;
}

static void add_vector(double *row, int first, double factor, ChVec3 vector)
{
    for (int i = 0; i < 3; i++)
        row[first + i] += factor * vector.at[i];
}

CH_VECTORISED static void add_row(const Element *element, double *restrict row, double factor,
                                  const double *restrict other)
{
    for (int i = 0, size = element->size; factor != 0 && i < size; i++)
        row[i] += factor * other[i];
}

/* Adds v · Σ weight u, and v · Σ weight (θ × director). */
static void add_translations(const Element *element, double *row, const double *weights, ChVec3 v)
{
    for (int a = 0; a < element->scheme->nodes; a++)
        add_vector(row, 6 * a, weights[a], v);
}

static void add_rotations(const Element *element, double *row, const double *weights, ChVec3 v)
{
    for (int a = 0; a < element->turning; a++)
        add_vector(row, 6 * a + 3, weights[a], ch_vec3_cross(element->directors[a], v));
}

/* Adds a mix of ε_αβ = ½ (a_α · u,β + a_β · u,α). */
static void add_membrane(const Element *element, const Point *point, const double *mix, double *row)
{
    const ChVec3 *a = point->tangents;
    for (int alpha = 0; alpha < 2; alpha++)
        add_translations(element, row, point->basis->slopes[alpha],
                         ch_vec3_step(ch_vec3_scale(a[alpha], mix[alpha]), mix[2], a[1 - alpha]));
}

/* Adds a mix of κ_αβ: the same form in the change of the director d, and in u with d,α. */
static void add_bending(const Element *element, const Point *point, const double *mix, double *row)
{
    const ChVec3 *a = point->tangents;
    ChVec3 d[2];
    for (int alpha = 0; alpha < 2; alpha++)
        d[alpha] = ch_vec3_combine(element->directors, point->basis->slopes[alpha],
                                   element->scheme->nodes);
    for (int alpha = 0; alpha < 2; alpha++) {
        const double *slopes = point->basis->slopes[alpha];
        add_rotations(element, row, slopes,
                      ch_vec3_step(ch_vec3_scale(a[alpha], mix[alpha]), mix[2], a[1 - alpha]));
        add_translations(element, row, slopes,
                         ch_vec3_step(ch_vec3_scale(d[alpha], mix[alpha]), mix[2], d[1 - alpha]));
    }
}

/* Adds a mix of γ_α = a_α · δd + d · u,α. */
static void add_shear(const Element *element, const Point *point, const double *mix, double *row)
{
    ChVec3 director =
        ch_vec3_combine(element->directors, point->basis->values, element->scheme->nodes);
    add_rotations(element, row, point->basis->values, ch_vec3_combine(point->tangents, mix, 2));
    for (int alpha = 0; alpha < 2; alpha++)
        add_translations(element, row, point->basis->slopes[alpha],
                         ch_vec3_scale(director, mix[alpha]));
}

static void add_drilling(const Element *element, const Point *point, double *row)
{
    for (int a = 0; a < element->scheme->nodes; a++)
        add_vector(row, 6 * a + 3, point->basis->values[a], point->normal);
    for (int alpha = 0; alpha < 2; alpha++) {
        ChVec3 curl = ch_vec3_step(ch_vec3_scale(point->axes[0], point->inverse[1][alpha] / 2),
                                   -point->inverse[0][alpha] / 2, point->axes[1]);
        add_translations(element, row, point->basis->slopes[alpha], curl);
    }
}

/* The mix of covariant components that gives `component` of a tensor in the point's frame. */
static void find_tensor_mix(const Point *point, int component, double *mix)
{
    const double *u = point->inverse[component == 1];
    const double *v = point->inverse[component != 0];
    double twice = component == 2 ? 2 : 1;
    mix[0] = twice * u[0] * v[0];
    mix[1] = twice * u[1] * v[1];
    mix[2] = twice * (u[0] * v[1] + u[1] * v[0]) / 2;
}

typedef void AddStrain(const Element *element, const Point *point, const double *mix, double *row);

static void take_samples(const Element *element, const ChTying *tying, const ChBasis *bases,
                         AddStrain *add, ChShellRow *samples)
{
    memset(samples, 0, tying->count * sizeof *samples);
    for (int i = 0; i < tying->count; i++) {
        Point point = locate(element, &bases[i]);
        add(element, &point, tying->samples[i].mix.at, samples[i]);
    }
}

static void add_assumed(const Element *element, const ChTying *tying, int p, const double *mix,
                        ChShellRow *samples, double *row)
{
    for (int i = 0; i < tying->count; i++) {
        double share = 0;
        for (int c = 0; c < 3; c++)
            share += mix[c] * tying->spread[p][c][i];
        add_row(element, row, share, samples[i]);
    }
}

/* Tying changes the mean strain of a distorted element, which would fail the patch test, so the
 * difference is spread back evenly. */
static void assume_membrane(const Element *element, const Point *points, ChShellStrain *strains)
{
    const ChShellScheme *scheme = element->scheme;
    g_autofree ChShellRow *samples = g_new(ChShellRow, CH_MOST_SAMPLES);
    take_samples(element, &scheme->membrane, scheme->at_membrane_samples, add_membrane, samples);
    for (int c = 0; c < 3; c++) {
        ChShellRow lost = {0};
        double area = 0;
        for (int p = 0; p < scheme->rule.count; p++) {
            double *row = strains[p].rows[c];
            double mix[3];
            find_tensor_mix(&points[p], c, mix);
            add_row(element, lost, strains[p].area, row);
            memset(row, 0, element->size * sizeof(double));
            add_assumed(element, &scheme->membrane, p, mix, samples, row);
            add_row(element, lost, -strains[p].area, row);
            area += strains[p].area;
        }
        for (int p = 0; p < scheme->rule.count; p++)
            add_row(element, strains[p].rows[c], 1 / area, lost);
    }
}

/* ε_rr ∝ r, ε_ss ∝ s and ε_rs ∝ r, s, in the metric of the centre and with a mean of zero. */
static void enhance_membrane(const Element *element, const Point *points, ChShellStrain *strains)
{
    const ChShellScheme *scheme = element->scheme;
    Point centre = locate(element, &scheme->centre);
    add_frame(element, &centre);
    for (int c = 0; c < 3; c++) {
        double mix[3];
        find_tensor_mix(&centre, c, mix);
        for (int p = 0; p < scheme->rule.count; p++)
            for (int mode = 0; mode < ENHANCED_STRAINS; mode++)
                strains[p].rows[c][6 * scheme->nodes + mode] = mix[MIN(mode, 2)] *
                                                               scheme->rule.points[p].at[mode % 2] *
                                                               centre.jacobian / points[p].jacobian;
    }
}

static Element describe_parent(const ChShellScheme *scheme, const ChVec3 *x, const ChVec3 *given)
{
    Element element = {.scheme = scheme,
                       .turning = scheme->nodes + scheme->bubbles,
                       .size = 6 * scheme->nodes + scheme->internal};
    memcpy(element.x, x, scheme->own_nodes * sizeof *x);
    memcpy(element.directors, given, scheme->own_nodes * sizeof *given);
    ch_shell_find_directors(scheme, x, element.directors);
    const Element own = element;
    for (int a = 0; a < scheme->nodes && scheme->own_shape != scheme->shape; a++) {
        element.x[a] = ch_vec3_combine(x, scheme->own_at_nodes[a].values, scheme->own_nodes);
        element.directors[a] = ch_vec3_unit(
            ch_vec3_combine(own.directors, scheme->own_at_nodes[a].values, scheme->own_nodes));
    }
    element.central_normal =
        ch_vec3_unit(ch_shell_area_vector(&scheme->centre, element.x, scheme->nodes));
    for (int b = scheme->nodes; b < element.turning; b++)
        element.directors[b] = element.central_normal;
    element.central_axis = ch_vec3_unit(locate(&element, &scheme->centre).tangents[0]);
    return element;
}

void ch_shell_find_strains(const ChShellScheme *scheme, const ChVec3 *x, const ChVec3 *given,
                           ChShellStrain *strains)
{
    Element element = describe_parent(scheme, x, given);
    g_autofree ChShellRow *shears = g_new(ChShellRow, CH_MOST_SAMPLES);
    take_samples(&element, &scheme->shear, scheme->at_shear_samples, add_shear, shears);

    Point points[CH_MOST_SHELL_POINTS] = {0};
    memset(strains, 0, scheme->rule.count * sizeof *strains);
    for (int p = 0; p < scheme->rule.count; p++) {
        Point *point = &points[p];
        *point = locate(&element, &scheme->at_points[p]);
        add_frame(&element, point);
        strains[p].area = scheme->rule.weights[p] * point->jacobian;
        memcpy(strains[p].axes, point->axes, sizeof point->axes);
        for (int c = 0; c < 3; c++) {
            double mix[3];
            find_tensor_mix(point, c, mix);
            add_membrane(&element, point, mix, strains[p].rows[c]);
            add_bending(&element, point, mix, strains[p].rows[3 + c]);
        }
        for (int i = 0; i < 2; i++)
            add_assumed(&element, &scheme->shear, p,
                        (double[]){point->inverse[i][0], point->inverse[i][1], 0}, shears,
                        strains[p].rows[6 + i]);
        add_drilling(&element, point, strains[p].drilling);
        for (int a = 0; a < scheme->nodes; a++)
            for (int i = 0; i < 2; i++)
                strains[p].gradients[a][i] = point->inverse[i][0] * point->basis->slopes[0][a] +
                                             point->inverse[i][1] * point->basis->slopes[1][a];
    }
    if (scheme->membrane.count > 0)
        assume_membrane(&element, points, strains);
    if (scheme->shape == CH_SHAPE_QUAD4)
        enhance_membrane(&element, points, strains);
    if (scheme->own_shape != scheme->shape)
        ch_shell_tie_omitted(scheme, element.x, element.directors, strains);
}
