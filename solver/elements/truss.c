/* Pin-ended bars. */
#include "elements/dense.h"
#include "elements/family.h"

typedef struct {
    char *set, *material;
    double area;
} Section;

static void prepare(ChElementType *type)
{
    type->freedoms = 3;
}

static const char *find_fault(const ChElementType *type, const ChVec3 *x)
{
    return ch_vec3_distance(x[0], x[1]) > 0 ? NULL : "has no length; check its nodes";
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    ChVec3 along = ch_vec3_unit(ch_vec3_subtract(x[1], x[0]));
    double rate = type->material->youngs_modulus * ((const Section *)type->section)->area /
                  ch_vec3_distance(x[0], x[1]);
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            ch_dense_add_dyad(k, 6, 3 * a, 3 * b, a == b ? rate : -rate, along, along);
}

static void geometric(const ChElementType *type, const ChVec3 *x, const double *u, double *k)
{
    ChVec3 chord = ch_vec3_subtract(x[1], x[0]);
    double strain = ch_vec3_dot(ch_vec3(u[3] - u[0], u[4] - u[1], u[5] - u[2]), chord) /
                    ch_vec3_dot(chord, chord);
    ch_dense_add_string(
        k, chord, type->material->youngs_modulus * ((const Section *)type->section)->area * strain);
}

static void mass(const ChElementType *type, const ChVec3 *x, gboolean lumped, double *m)
{
    double total = type->material->density * ((const Section *)type->section)->area *
                   ch_vec3_distance(x[0], x[1]);
    double coupling = lumped ? 0 : total / 6;
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            ch_dense_add_identity(m, 6, 3 * a, 3 * b, a == b ? total / 2 - coupling : coupling);
}

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_SECTION_MATERIAL_FIELD(Section)},
    {CH_FIELD(Section, area, NUMBER, "Area"), .dimension = CH_DIMENSION_AREA, .initial = "1e-4",
     .required = TRUE, .range = CH_RANGE_POSITIVE, .help = "Of the cross-section."},
    {0},
};

const ChFamily CH_TRUSS = {
    {CH_SECTIONS, "truss", "Truss", "For two-node lines that only stretch.", sizeof(Section),
     FIELDS},
    .shapes = CH_BIT(CH_SHAPE_LINE2),
    .type_size = sizeof(ChElementType),
    .prepare = prepare,
    .find_fault = find_fault,
    .stiffness = stiffness,
    .mass = mass,
    .geometric = geometric,
};
