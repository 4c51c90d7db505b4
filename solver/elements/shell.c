/* Shells with assumed strains and six freedoms a node. */
#include "elements/dense.h"
#include "elements/family.h"
#include "elements/shell_stress.h"

#include <string.h>

static void prepare(ChElementType *type)
{
    ChShell *shell = (ChShell *)type;
    type->freedoms = 6;
    ch_shell_scheme_init(&shell->scheme, type->shape);
    ch_extrapolation_init(&shell->extrapolation, type->shape, &shell->scheme.rule);
    ch_tabulation_init(&shell->mass, type->shape, ch_rule_for_mass(type->shape));
}

static const char *find_fault(const ChElementType *type, const ChVec3 *x)
{
    const ChShellScheme *scheme = &((const ChShell *)type)->scheme;
    ChVec3 central = ch_shell_area_vector(&scheme->centre, x, type->nodes);
    if (!(ch_vec3_length(central) > 1e-12 * ch_shell_longest_side_squared(type, x)))
        return "has no area; check the order and places of its nodes";
    for (int p = 0; p < scheme->rule.count; p++)
        if (!(ch_vec3_dot(central, ch_shell_area_vector(&scheme->at_points[p], x, type->nodes)) >
              0))
            return "is so distorted that it folds over itself; check the order and places of its "
                   "nodes";
    return NULL;
}

static void mass(const ChElementType *type, const ChVec3 *x, gboolean lumped, double *m)
{
    const ChShell *shell = (const ChShell *)type;
    double t = ((const ChShellSection *)type->section)->thickness;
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
    return ((const ChShellSection *)type->section)->thickness;
}

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(ChShellSection)},
    {CH_SECTION_MATERIAL_FIELD(ChShellSection)},
    {CH_FIELD(ChShellSection, thickness, NUMBER, "Thickness"), .dimension = CH_DIMENSION_LENGTH,
     .initial = "0.005", .required = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "The nodes lie halfway through it."},
    {0},
};

const ChFamily CH_SHELL = {
    {CH_SECTIONS, "shell", "Shell",
     "For triangles and quadrilaterals: plates and shells, thin or thick.", sizeof(ChShellSection),
     FIELDS},
    .shapes = CH_BIT(CH_SHAPE_TRI3) | CH_BIT(CH_SHAPE_TRI6) | CH_BIT(CH_SHAPE_QUAD4) |
              CH_BIT(CH_SHAPE_QUAD8) | CH_BIT(CH_SHAPE_QUAD9),
    .type_size = sizeof(ChShell),
    .prepare = prepare,
    .find_fault = find_fault,
    .stiffness = ch_shell_stiffness,
    .mass = mass,
    .geometric = ch_shell_geometric,
    .thermal = ch_shell_thermal,
    .recover = ch_shell_recover,
    .stress_kind = CH_STRESS_SHELL,
    .thickness = thickness,
};
