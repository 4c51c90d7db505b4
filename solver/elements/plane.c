/* Sheets with no stiffness in bending: two-dimensional models, and membranes in space. */
#include "elements/continuum.h"

#include "elements/dense.h"

enum {
    PLANE_STRESS,
    PLANE_STRAIN,
    AXISYMMETRIC
};

typedef struct {
    char *set, *material;
    int state;
    double thickness, angle;
    ChVec3 axis;
    ChIntegration integration;
    double tension_1, tension_2;
    gboolean dynamic;
} Section;

static ChElasticity find_law(const ChContinuum *continuum, const ChContinuumPoint *point)
{
    const Section *section = continuum->base.section;
    ChContinuumPoint upright = *point;

    ChVec3 normal = point->axes[2];
    if (continuum->base.family->find_plane && ch_vec3_dot(ch_plane_upright(normal), normal) < 0) {
        upright.axes[1] = ch_vec3_scale(point->axes[1], -1);
        upright.axes[2] = ch_vec3_scale(normal, -1);
    }
    ChElasticity law = ch_continuum_find_law(continuum, &upright, section->angle);
    if (ch_vec3_dot(normal, upright.axes[2]) < 0)
        law = ch_elasticity_turned(&law, upright.axes, point->axes);
    return section->state == PLANE_STRESS ? ch_elasticity_relieved(&law, CH_FREE_IN_PLANE) : law;
}

static void prepare(ChElementType *type)
{
    const Section *section = type->section;
    ChContinuum *continuum = (ChContinuum *)type;
    continuum->thickness = section->thickness;
    continuum->find_law = find_law;
    if (section->state == AXISYMMETRIC)
        continuum->axis = ch_vec3_unit(section->axis);
    type->placed |= section->state == AXISYMMETRIC;
    type->grounded =
        section->state == AXISYMMETRIC || section->tension_1 != 0 || section->tension_2 != 0;
    type->dynamic = section->dynamic && !ch_shape_can_curve(type->shape);
    ch_continuum_prepare((ChContinuumType *)type, &section->integration);
}

static ChVec3 find_plane(const ChElementType *type, const ChVec3 *x)
{
    const ChContinuum *continuum = (const ChContinuum *)type;
    return ch_continuum_locate(continuum, x, &continuum->shared->centre).tangents[2];
}

static const char *find_fault(const ChElementType *type, const ChVec3 *x)
{
    const ChContinuum *continuum = (const ChContinuum *)type;
    const char *fault = ch_continuum_find_fault(type, x);
    if (fault)
        return fault;
    ChVec3 normal = find_plane(type, x);
    ChContinuumPoint centre = ch_continuum_locate(continuum, x, &continuum->shared->centre);
    double slack = 1e-6 * ch_vec3_distance(x[0], centre.place);
    gboolean is_ring = ch_vec3_length(continuum->axis) > 0;
    if (is_ring &&
        (fabs(ch_vec3_dot(normal, continuum->axis)) > 1e-6 ||
         fabs(ch_vec3_dot(normal, centre.place)) > slack + 1e-6 * ch_vec3_length(centre.place)))
        return "does not lie in a plane through the axis of its section, which runs through the "
               "origin";
    for (int a = 0; a < type->nodes; a++) {
        if (fabs(ch_vec3_dot(normal, ch_vec3_subtract(x[a], centre.place))) > slack)
            return "is not flat; a curved sheet needs a membrane or a shell section";
        if (is_ring && !(ch_vec3_dot(ch_vec3_unit(centre.hoop), x[a]) >= -slack))
            return "crosses its axis; model only one side of it";
    }
    return NULL;
}

static double depth(const ChElementType *type, ChVec3 place, const double *shares)
{
    const ChContinuum *continuum = (const ChContinuum *)type;
    return ch_vec3_length(continuum->axis) > 0
               ? 2 * G_PI * ch_vec3_length(ch_vec3_reject(place, continuum->axis))
               : continuum->thickness;
}

/* In global axes. */
static void find_tension(const ChElementType *type, const ChContinuumPoint *point, double *stress)
{
    const Section *section = type->section;
    ChVec3 axes[3];
    ch_material_axes_on_surface(type->material, point->place, point->axes[2], axes);
    for (int i = 0; i < 2; i++)
        axes[i] = ch_vec3_rotate(axes[i], axes[2], section->angle * G_PI / 180);
    ch_tensor_to_global((const double[6]){section->tension_1, section->tension_2}, axes, stress);
}

static void add_tension(const ChElementType *type, const ChVec3 *x, double *k)
{
    const ChContinuum *continuum = (const ChContinuum *)type;
    ChContinuumPoint points[CH_MOST_POINTS];
    for (int p = 0, count = type->grounded ? ch_continuum_find_points(continuum, x, points) : 0;
         p < count; p++) {
        double stress[6];
        find_tension(type, &points[p], stress);
        ch_continuum_add_stressed(continuum, &points[p], stress, k);
    }
}

static void taut_stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    ch_continuum_stiffness(type, x, k);
    add_tension(type, x, k);
}

/* What holds the tension at rest is taken to pull on as it did. */
static gboolean deform_taut(const ChElementType *type, const ChVec3 *x,
                            const ChDeformation *deformation, ChReply *reply)
{
    int n = ch_element_type_size(type);
    g_autofree double *k = ch_element_new_matrix(type);
    if (!ch_continuum_deform(type, x, deformation, reply))
        return FALSE;
    add_tension(type, x, k);
    for (int i = 0; i < n * n; i++) {
        reply->forces[i / n] += k[i] * deformation->state.u[i % n];
        if (reply->tangent)
            reply->tangent[i] += k[i];
    }
    return TRUE;
}

/* The inertia of the nodes' motion bulges the element between its edges, which stay straight. */
static void correction(const ChElementType *type, const ChVec3 *x, double *n)
{
    const ChContinuum *continuum = (const ChContinuum *)type;
    ChRule rule = ch_rule_for(type->shape, 12, 4);
    int nodes = type->nodes;
    int size = nodes + (nodes == 3 ? 3 : 4);
    double whole[8 * 8] = {0};
    for (int p = 0; p < rule.count; p++) {
        ChBasis basis;
        ch_basis_evaluate(type->shape, rule.points[p], &basis);
        ChContinuumPoint point = ch_continuum_locate(continuum, x, &basis);
        ChVec3 *g = point.tangents;
        double s[6];
        point.axes[2] = g[2];
        find_tension(type, &point, s);
        const ChVec3 rows[] = {ch_vec3(s[0], s[3], s[5]), ch_vec3(s[3], s[1], s[4]),
                               ch_vec3(s[5], s[4], s[2])};
        for (int b = nodes; b < size; b++) {
            ch_basis_add_bubble(type->shape, rule.points[p], b - nodes, b, &basis);
            ChVec3 across =
                ch_vec3_step(ch_vec3_scale(g[1], basis.slopes[0][b]), -basis.slopes[1][b], g[0]);
            point.gradients[b] = ch_vec3_scale(ch_vec3_cross(across, g[2]),
                                               1 / ch_vec3_length(ch_vec3_cross(g[0], g[1])));
            for (int a = 0; a <= b; a++)
                whole[b * size + a] +=
                    rule.weights[p] * point.measure *
                    (a < nodes ? type->material->density * basis.values[a] * basis.values[b]
                               : ch_vec3_dot(point.gradients[a],
                                             ch_vec3_combine(rows, point.gradients[b].at, 3)));
        }
    }
    double condensed[4 * 4];
    ChVec3 normal = find_plane(type, x);
    ch_dense_condense(whole, size, nodes, condensed);
    for (int a = 0; a < nodes; a++)
        for (int b = 0; b < nodes; b++)
            ch_dense_add_dyad(n, 3 * nodes, 3 * a, 3 * b, -condensed[a * nodes + b], normal,
                              normal);
}

static const char *check_membrane(gconstpointer data)
{
    const Section *section = data;
    return section->dynamic && !(section->tension_1 > 0 && section->tension_2 > 0)
               ? "A dynamic membrane needs tension both ways"
               : NULL;
}

static const ChChoice STATES[] = {{"stress", "Plane stress"},
                                  {"strain", "Plane strain"},
                                  {"axisymmetric", "Axisymmetric"},
                                  {NULL, NULL}};

#define THICKNESS(value)                                                                           \
    CH_FIELD(Section, thickness, NUMBER, "Thickness"), .dimension = CH_DIMENSION_LENGTH,           \
                                                       .initial = (value), .required = TRUE,       \
                                                       .range = CH_RANGE_POSITIVE
#define ANGLE                                                                                      \
    CH_FIELD(Section, angle, NUMBER, "Angle"),                                                     \
        .dimension = CH_DIMENSION_ANGLE, .advanced = TRUE,                                         \
        .help = "Turns the material’s axes about the normal."
#define TENSION(member, text)                                                                      \
    CH_FIELD(Section, member, NUMBER, text), .dimension = CH_DIMENSION_STRESS,                     \
                                             .range = CH_RANGE_NOT_NEGATIVE

static const ChField PLANE_FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_SECTION_MATERIAL_FIELD(Section)},
    {CH_FIELD(Section, state, CHOICE, "State"), .choices = STATES,
     .help = "A thin sheet, a slice of a long body, or the section of a ring. A ring’s masses and "
             "forces are those of all of it."},
    {THICKNESS("0.01"), .when = "state", .is = CH_BIT(PLANE_STRESS) | CH_BIT(PLANE_STRAIN),
     .help = "Of the sheet or the slice."},
    {CH_FIELD(Section, axis, VECTOR, "Axis"), .initial = "[0, 1, 0]", .range = CH_RANGE_NOT_ZERO,
     .when = "state", .is = CH_BIT(AXISYMMETRIC), .help = "It runs through the origin."},
    CH_INTEGRATION_FIELDS(Section),
    {ANGLE},
    {0},
};

static const ChField MEMBRANE_FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_SECTION_MATERIAL_FIELD(Section)},
    {THICKNESS("0.001"), .help = "Of the sheet."},
    {TENSION(tension_1, "Tension along 1"),
     .help = "A stress that it has at rest, along the material’s first axis: x, unless that is "
             "turned. Results leave it out."},
    {TENSION(tension_2, "Tension along 2"), .help = "Likewise across that."},
    {CH_SECTION_DYNAMIC_FIELD(Section),
     .help = "Elements of 3 and 4 nodes then bulge with the frequency, which makes a coarse mesh "
             "more exact in Modes."},
    CH_INTEGRATION_FIELDS(Section),
    {ANGLE},
    {0},
};

#define OPERATIONS                                                                                 \
    .shapes = CH_SHAPES_OF_SURFACES, .type_size = sizeof(ChContinuumType),                         \
    .head_size = sizeof(ChContinuum), .prepare = prepare, .mass = ch_continuum_mass,               \
    .geometric = ch_continuum_geometric, .thermal = ch_continuum_thermal,                          \
    .recover = ch_continuum_recover, .stress_kind = CH_STRESS_SOLID, .depth = depth,               \
    .count_memory = ch_continuum_count_memory, .conducts = TRUE

const ChFamily CH_PLANE = {
    {CH_SECTIONS, "plane", "Plane",
     "For flat surfaces that move only in their plane: plane stress, plane strain, and bodies of "
     "revolution.",
     sizeof(Section), PLANE_FIELDS, .menu = "Surfaces"},
    OPERATIONS,
    .find_fault = find_fault,
    .stiffness = ch_continuum_stiffness,
    .find_plane = find_plane,
    .deform = ch_continuum_deform,
};

const ChFamily CH_MEMBRANE = {
    {CH_SECTIONS, "membrane", "Membrane",
     "For surfaces in space that stretch and do not bend, with any tension.", sizeof(Section),
     MEMBRANE_FIELDS, check_membrane, "Surfaces"},
    OPERATIONS,
    .find_fault = ch_continuum_find_fault,
    .stiffness = taut_stiffness,
    .correction = correction,
    .deform = deform_taut,
};
