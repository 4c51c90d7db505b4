/* Solids that run into a shell or a beam. Where such a solid has one node in several slots, those
 * are spread over the thickness or the section, and follow the node as a rigid body: Surana, Int.
 * J. Numer. Methods Eng. 15 (1980) 991. */
#include "elements/continuum.h"

#include "elements/dense.h"

enum {
    MIXED,
    SLENDER,
    SOLID
};
enum {
    MOST = CH_MOST_CONTINUUM_FREEDOMS
};

typedef struct {
    char *set, *material;
    int law;
    double thickness, width, shear_factor;
    GArray *node_sizes;
    ChIntegration integration;
} Section;

/* The law of a shell or a beam keeps this share of the solid's, so that no strain is free. */
static const double SOLID_SHARE = 1e-4;

/* The solid that one element stands for. */
typedef struct {
    ChContinuum continuum;
    ChVec3 x[CH_MOST_NODES], arms[CH_MOST_NODES];
    ChVec3 directors[CH_MOST_NODES]; /* as long as the shell is thick, in a node's first slot; else
                                        0 */
    int solid_corners;
    gboolean to_beam;
} Body;

/* The first slot that has the same node, if that has several; else −1. */
static int find_twin(const ChElementType *type, const ChVec3 *x, int a)
{
    for (int b = 0; b < type->nodes; b++)
        if (b != a && ch_vec3_distance(x[a], x[b]) == 0)
            return MIN(a, b);
    return -1;
}

/* The row of points that is nearest to the solid's face or edge. */
static gboolean is_near_solid(const Body *body, ChVec3 at)
{
    ChVec3 reach =
        ch_vec3_add(body->continuum.shared->table.rule.points[0], ch_vec3(1e-9, 1e-9, 0));
    if (ch_shape_info(body->continuum.base.shape)->cell->simplex_dimension > 0)
        reach = ch_vec3(0.2, 0.2, 0);
    return at.x < reach.x && (body->solid_corners == 4 || at.y < reach.y);
}

static ChElasticity find_law(const ChContinuum *continuum, const ChContinuumPoint *point)
{
    const Body *body = (const Body *)continuum;
    const Section *section = continuum->base.section;
    const ChElasticity solid = ch_continuum_find_law(continuum, point, 0);
    if (section->law == SOLID || (section->law == MIXED && is_near_solid(body, point->at)))
        return solid;
    ChVec3 axes[3] = {ch_vec3_unit(point->tangents[0])};
    axes[1] = ch_vec3_unit(ch_vec3_reject(point->tangents[1], axes[0]));
    axes[2] = ch_vec3_cross(axes[0], axes[1]);
    ChElasticity law = ch_elasticity_turned(&solid, point->axes, axes);
    law = ch_elasticity_relieved(&law, body->to_beam ? CH_FREE_IN_BEAM : CH_FREE_IN_SHELL);
    for (int c = 3; c < 6; c++) {
        for (int i = 0; i < 6 && c != (body->to_beam ? 4 : 3); i++) {
            law.stiffness[c][i] *= sqrt(section->shear_factor);
            law.stiffness[i][c] *= sqrt(section->shear_factor);
        }
    }
    law = ch_elasticity_turned(&law, axes, point->axes);
    for (int i = 0; i < 36; i++)
        law.stiffness[i / 6][i % 6] +=
            SOLID_SHARE * (solid.stiffness[i / 6][i % 6] - law.stiffness[i / 6][i % 6]);
    return law;
}

static void prepare(ChElementType *type)
{
    ch_continuum_prepare((ChContinuumType *)type, &((const Section *)type->section)->integration);
    type->freedoms = 6;
}

/* The thickness at a slot, or with `sideways` the width. Unless its node has its own, that runs
 * evenly from the solid's to the section's. */
static double find_size(const Body *body, int a, gboolean sideways, ChVec3 span)
{
    const ChElementType *type = &body->continuum.base;
    const Section *section = type->section;
    const double *own = ch_element_node_row(type, 0, a);
    double far = sideways ? section->width : section->thickness;
    ChVec3 at = ch_shape_node(type->shape, a);
    double other = body->solid_corners == 4 ? -1 : at.y;
    double share = ch_shape_linear(type->shape) == CH_SHAPE_HEX8 ? (1 + fmax(at.x, other)) / 2
                                                                 : at.x + fmax(other, 0);
    if (own && own[sideways] > 0)
        return own[sideways];
    return ch_vec3_length(span) + (far > 0 ? share * (far - ch_vec3_length(span)) : 0);
}

static Body find_body(const ChElementType *type, const ChVec3 *x)
{
    int corners = ch_shape_info(type->shape)->cell->corner_count;
    Body body = {*(const ChContinuum *)type,
                 .to_beam = corners == 8 && ch_vec3_distance(x[1], x[2]) == 0};
    body.continuum.find_law = find_law;
    ChVec3 spans[2] = {0}; /* of the solid: from bottom to top, and from side to side */
    for (int a = 0; a < corners; a++) {
        for (int i = 0; i < 2 && find_twin(type, x, a) < 0; i++)
            spans[i] = ch_vec3_step(spans[i], ch_shape_node(type->shape, a).at[2 - i], x[a]);
        body.solid_corners += find_twin(type, x, a) < 0;
    }
    for (int i = 0; i < 2; i++)
        spans[i] = ch_vec3_scale(spans[i], 2.0 / MAX(body.solid_corners, 1));
    for (int a = 0; a < type->nodes; a++) {
        ChVec3 at = ch_shape_node(type->shape, a);
        int twin = find_twin(type, x, a);
        ChBasis middle;
        body.x[a] = x[a];
        if (twin < 0)
            continue;
        ch_basis_evaluate(type->shape, ch_vec3(at.x, body.to_beam ? 0 : at.y, 0), &middle);
        ChVec3 along = ch_vec3_unit(ch_vec3_combine(x, middle.slopes[0], type->nodes));
        ChVec3 across = ch_vec3_unit(ch_vec3_reject(
            body.to_beam ? spans[1] : ch_vec3_combine(x, middle.slopes[1], type->nodes), along));
        ChVec3 normal = ch_vec3_cross(along, across);
        body.arms[a] =
            ch_vec3_step(ch_vec3_scale(normal, at.z * find_size(&body, a, FALSE, spans[0]) / 2),
                         body.to_beam ? at.y * find_size(&body, a, TRUE, spans[1]) / 2 : 0, across);
        if (twin == a && !body.to_beam)
            body.directors[a] = ch_vec3_scale(normal, find_size(&body, a, FALSE, spans[0]));
        body.x[a] = ch_vec3_add(x[a], body.arms[a]);
    }
    return body;
}

static void inflate(const ChElementType *type, ChVec3 *x)
{
    Body body = find_body(type, x);
    memcpy(x, body.x, type->nodes * sizeof *x);
}

static const char *find_fault(const ChElementType *type, const ChVec3 *x)
{
    Body body = find_body(type, x);
    gboolean known =
        (body.solid_corners == 4 || body.solid_corners == 2) && find_twin(type, x, 0) < 0;
    for (int a = 0; a < type->nodes; a++) {
        ChVec3 at = ch_shape_node(type->shape, a);
        ChVec3 first = ch_shape_node(type->shape, 0);
        known &= (find_twin(type, x, a) < 0) ==
                 (at.x == first.x && (body.solid_corners == 4 || at.y == first.y));
    }
    if (!known)
        return "is no transition; make it with a transition part, or with a shape such as t520";
    const char *fault = ch_continuum_find_fault(&body.continuum.base, body.x);
    return fault ? "is inside out or folds over; its solid nodes must run anticlockwise, seen from "
                   "its shell or beam"
                 : NULL;
}

/* From forces on the slots, which lie `stride` apart, to forces and moments on their nodes. */
static void gather(const Body *body, const double *forces, gsize stride, double *out,
                   gsize out_stride)
{
    for (gsize a = 0; a < (gsize)body->continuum.base.nodes; a++) {
        const double *own = forces + 3 * a * stride;
        ChVec3 force = ch_vec3(own[0], own[stride], own[2 * stride]);
        ChVec3 moment = ch_vec3_cross(body->arms[a], force);
        for (gsize i = 0; i < 3; i++) {
            out[(6 * a + i) * out_stride] = force.at[i];
            out[(6 * a + 3 + i) * out_stride] = moment.at[i];
        }
    }
}

static void gather_matrix(const Body *body, const double *inner, double *outer)
{
    gsize n = 3 * (gsize)body->continuum.base.nodes;
    double half[2 * MOST * MOST];
    for (gsize row = 0; row < n; row++)
        gather(body, inner + row * n, 1, half + row * 2 * n, 1);
    for (gsize column = 0; column < 2 * n; column++)
        gather(body, half + column, 2 * n, outer + column, 2 * n);
}

static ChElementState spread_state(const Body *body, const ChElementState *state)
{
    ChElementState inner = {.heating = state->heating};
    for (gsize a = 0; a < (gsize)body->continuum.base.nodes; a++) {
        const double *u = state->u + 6 * a;
        ChVec3 motion = ch_vec3_add(ch_vec3(u[0], u[1], u[2]),
                                    ch_vec3_cross(ch_vec3(u[3], u[4], u[5]), body->arms[a]));
        memcpy(inner.u + 3 * a, motion.at, sizeof motion);
    }
    return inner;
}

/* As in a shell, a weak spring ties the rotation about the normal to that of the surface. */
static void add_drilling(const Body *body, int a, double *k)
{
    const ChElementType *type = &body->continuum.base;
    ChVec3 at = ch_shape_node(type->shape, a);
    ChVec3 normal = ch_vec3_unit(body->directors[a]);
    ChBasis basis;
    double curl[MOST] = {0};
    double row[CH_MOST_FREEDOMS] = {0};
    ch_basis_evaluate(type->shape, ch_vec3(at.x, at.y, 0), &basis);
    ChContinuumPoint point = ch_continuum_locate(&body->continuum, body->x, &basis);
    for (int i = 0; i < 3 * type->nodes; i++)
        curl[i] = ch_vec3_cross(point.gradients[i / 3], normal).at[i % 3] / 2;
    gather(body, curl, 1, row, 1);
    for (int i = 0; i < 3; i++)
        row[6 * a + 3 + i] += normal.at[i];
    double thickness = ch_vec3_length(body->directors[a]);
    ch_dense_add_square(k, 6 * type->nodes,
                        fmin(type->rod.modulus * pow(thickness, 3) / 12,
                             0.01 * type->rod.shear_modulus * point.measure),
                        row);
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    Body body = find_body(type, x);
    double inner[MOST * MOST];
    ch_continuum_stiffness(&body.continuum.base, body.x, inner);
    gather_matrix(&body, inner, k);
    for (int a = 0; a < type->nodes; a++)
        if (ch_vec3_length(body.directors[a]) > 0)
            add_drilling(&body, a, k);
    ch_dense_mirror(k, 6 * type->nodes);
}

static void mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    Body body = find_body(type, x);
    double inner[MOST * MOST] = {0};
    ch_continuum_mass(&body.continuum.base, body.x, lumping, inner);
    gather_matrix(&body, inner, m);
}

static double thermal(const ChElementType *type, const ChVec3 *x, const ChHeating *heating,
                      double *f)
{
    Body body = find_body(type, x);
    double inner[MOST];
    double energy = ch_continuum_thermal(&body.continuum.base, body.x, heating, inner);
    gather(&body, inner, 1, f, 1);
    return energy;
}

static void geometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                      double *k)
{
    Body body = find_body(type, x);
    ChElementState spread = spread_state(&body, state);
    double inner[MOST * MOST] = {0};
    ch_continuum_geometric(&body.continuum.base, body.x, &spread, inner);
    gather_matrix(&body, inner, k);
}

static void recover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                    int count, int stations, double *out)
{
    Body body = find_body(type, x);
    g_autofree ChElementState *spread = g_new(ChElementState, count + 1);
    for (int s = 0; s < count; s++)
        spread[s] = spread_state(&body, &states[s]);
    ch_continuum_recover(&body.continuum.base, body.x, spread, count, stations, out);
}

static const ChChoice LAWS[] = {
    {"mixed", "Mixed"}, {"slender", "Shell or beam"}, {"solid", "Solid"}, {NULL, NULL}};

#define SIZE(member, text)                                                                         \
    CH_FIELD(Section, member, NUMBER, text), .dimension = CH_DIMENSION_LENGTH, .optional = TRUE,   \
                                             .blank = "The solid’s", .range = CH_RANGE_POSITIVE
#define COLUMN(name, text)                                                                         \
    {                                                                                              \
        .key = (name), .label = (text), .dimension = CH_DIMENSION_LENGTH,                          \
        .range = CH_RANGE_NOT_NEGATIVE                                                             \
    }

static const ChField SIZES[] = {
    CH_NODE_COLUMN, COLUMN("thickness", "Thickness"), COLUMN("width", "Width"), {0}};

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_SECTION_MATERIAL_FIELD(Section)},
    {CH_FIELD(Section, law, CHOICE, "Stress law"), .choices = LAWS,
     .help = "Mixed is a solid’s law next to the solid, and elsewhere that of the shell or beam, "
             "which has no stress across it."},
    {SIZE(thickness, "Thickness"),
     .help = "Of the shell, or the height of the beam. The element tapers to it from the solid’s."},
    {SIZE(width, "Width"), .help = "Of the beam."},
    CH_INTEGRATION_FIELDS(Section),
    {CH_THIRD_DIRECTION_FIELD(Section)},
    {CH_FIELD(Section, shear_factor, NUMBER, "Shear factor"), .initial = "0.8333333333333334",
     .range = CH_RANGE_POSITIVE, .advanced = TRUE, .help = "In the law of the shell or beam."},
    {CH_FIELD(Section, node_sizes, ROWS, "Sizes by node"), .columns = SIZES, .advanced = TRUE,
     .help = "For nodes that differ from the rest. A 0 leaves that size as it is."},
    {0},
};

const ChFamily CH_TRANSITION = {
    {CH_SECTIONS, "transition", "Transition",
     "For the elements that join a solid to a shell or a beam.", sizeof(Section), FIELDS,
     .menu = "Others"},
    .shapes = CH_SHAPES_OF_SOLIDS & ~(CH_BIT(CH_SHAPE_TET4) | CH_BIT(CH_SHAPE_TET10)),
    .type_size = sizeof(ChContinuumType),
    .head_size = sizeof(ChContinuum),
    .prepare = prepare,
    .find_fault = find_fault,
    .stiffness = stiffness,
    .mass = mass,
    .geometric = geometric,
    .thermal = thermal,
    .recover = recover,
    .stress_kind = CH_STRESS_SOLID,
    .inflate = inflate,
};
