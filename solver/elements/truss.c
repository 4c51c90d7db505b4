/* Pin-ended bars. */
#include "elements/corotation.h"
#include "elements/dense.h"
#include "elements/fibres.h"
#include "model/plasticity.h"

typedef struct {
    char *set, *material;
    double area, perimeter;
    gboolean dynamic;
} Section;

static void prepare(ChElementType *type)
{
    type->freedoms = 3;
    type->dynamic = ((const Section *)type->section)->dynamic;
}

static const char *find_fault(const ChElementType *type, const ChVec3 *x)
{
    return ch_vec3_distance(x[0], x[1]) > 0 ? NULL : "has no length; check its nodes";
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    ChVec3 along = ch_vec3_unit(ch_vec3_subtract(x[1], x[0]));
    double rate =
        type->rod.modulus * ((const Section *)type->section)->area / ch_vec3_distance(x[0], x[1]);
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            ch_dense_add_dyad(k, 6, 3 * a, 3 * b, a == b ? rate : -rate, along, along);
}

static double find_swelling(const ChElementType *type, const ChHeating *heating)
{
    return heating ? type->rod.expansion * (heating->mean[0] + heating->mean[1]) / 2 : 0;
}

static double thermal(const ChElementType *type, const ChVec3 *x, const ChHeating *heating,
                      double *f)
{
    ChVec3 chord = ch_vec3_subtract(x[1], x[0]);
    double push =
        type->rod.modulus * ((const Section *)type->section)->area * find_swelling(type, heating);
    for (int i = 0; i < 6; i++)
        f[i] += (i < 3 ? -push : push) * ch_vec3_unit(chord).at[i % 3];
    return push * find_swelling(type, heating) * ch_vec3_length(chord) / 2;
}

static double find_stress(const ChElementType *type, const ChVec3 *x, const ChElementState *state)
{
    const double *u = state->u;
    ChVec3 chord = ch_vec3_subtract(x[1], x[0]);
    double strain = ch_vec3_dot(ch_vec3(u[3] - u[0], u[4] - u[1], u[5] - u[2]), chord) /
                    ch_vec3_dot(chord, chord);
    return type->rod.modulus * (strain - find_swelling(type, state->heating));
}

static void geometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                      double *k)
{
    ch_dense_add_string(k, ch_vec3_subtract(x[1], x[0]),
                        ((const Section *)type->section)->area * find_stress(type, x, state));
}

static void recover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                    int count, int stations, double *out)
{
    for (int row = 0; row < count * stations; row++, out += CH_LINE_WIDTH) {
        double stress = find_stress(type, x, &states[row / stations]);
        for (int c = 0; c < CH_LINE_WIDTH; c++)
            out[c] = c >= CH_LINE_CORNERS && c < CH_LINE_ROUND ? stress : 0;
        out[0] = stress * ((const Section *)type->section)->area;
    }
}

/* Its plastic strain, and the equivalent one. */
static int count_memory(const ChElementType *type)
{
    return 2;
}

static gboolean deform(const ChElementType *type, const ChVec3 *x, const ChDeformation *deformation,
                       ChReply *reply)
{
    double area = ((const Section *)type->section)->area;
    double length = ch_vec3_distance(x[0], x[1]);
    double modulus = type->rod.modulus;
    const double *before = deformation->memory;
    ChVec3 chord;
    double strain = ch_bar_find_stretch(x, deformation, &chord) / length;
    double stress =
        modulus * (strain - before[0] - find_swelling(type, deformation->state.heating));
    double slope = 0;
    double flow = deformation->flows && ch_material_yields(type->material)
                      ? ch_plasticity_flow(type->material, fabs(stress), modulus, before[1], &slope)
                      : 0;
    reply->memory[0] = before[0] + copysign(flow, stress);
    reply->memory[1] = reply->plastic_strain = before[1] + flow;
    stress -= modulus * copysign(flow, stress);
    ch_bar_reply(chord, deformation, stress * area,
                 (flow > 0 ? modulus * slope / (modulus + slope) : modulus) * area / length, reply);
    for (int i = 0; reply->stresses && i < reply->stations * CH_FIBRES; i++)
        reply->stresses[i / CH_FIBRES * CH_LINE_WIDTH + CH_LINE_CORNERS + i % CH_FIBRES] = stress;
    return ch_vec3_length(chord) > 0;
}

static double girth(const ChElementType *type, double at, double *perimeter)
{
    const Section *section = type->section;
    *perimeter = isnan(section->perimeter) ? sqrt(4 * G_PI * section->area) : section->perimeter;
    return section->area;
}

static void mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    double total = type->material->density * ((const Section *)type->section)->area *
                   ch_vec3_distance(x[0], x[1]);
    double coupling = lumping ? 0 : total / 6;
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            ch_dense_add_identity(m, 6, 3 * a, 3 * b, a == b ? total / 2 - coupling : coupling);
}

/* Przemieniecki, Theory of Matrix Structural Analysis (1968), chapter 10. */
static void correction(const ChElementType *type, const ChVec3 *x, double *n)
{
    ChVec3 along = ch_vec3_unit(ch_vec3_subtract(x[1], x[0]));
    double size = pow(type->material->density, 2) * ((const Section *)type->section)->area *
                  pow(ch_vec3_distance(x[0], x[1]), 3) / type->rod.modulus;
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            ch_dense_add_dyad(n, 6, 3 * a, 3 * b, size * (a == b ? 8 : 7) / 360, along, along);
}

static const ChField FIELDS[] = {
    {CH_SECTION_SET_FIELD(Section)},
    {CH_SECTION_MATERIAL_FIELD(Section)},
    {CH_FIELD(Section, area, NUMBER, "Area"), .dimension = CH_DIMENSION_AREA, .initial = "1e-4",
     .required = TRUE, .range = CH_RANGE_POSITIVE, .help = "Of the cross-section."},
    {CH_FIELD(Section, perimeter, NUMBER, "Perimeter"), .dimension = CH_DIMENSION_LENGTH,
     .optional = TRUE, .blank = "As if round", .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE,
     .help = "Through which its side takes heat."},
    {CH_SECTION_DYNAMIC_FIELD(Section), .help = "Its stretch then changes with the frequency, "
                                                "which makes a coarse mesh more exact in Modes."},
    {0},
};

const ChFamily CH_TRUSS = {
    {CH_SECTIONS, "truss", "Truss", "For two-node lines that only stretch.", sizeof(Section),
     FIELDS, .menu = "Lines"},
    .correction = correction,
    .shapes = CH_BIT(CH_SHAPE_LINE2),
    .type_size = sizeof(ChElementType),
    .prepare = prepare,
    .find_fault = find_fault,
    .stiffness = stiffness,
    .mass = mass,
    .geometric = geometric,
    .thermal = thermal,
    .recover = recover,
    .deform = deform,
    .count_memory = count_memory,
    .conducts = TRUE,
    .girth = girth,
    .stress_kind = CH_STRESS_LINE,
};
