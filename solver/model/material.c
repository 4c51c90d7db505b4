#include "model/material.h"

#include "base/json.h"
#include "base/number.h"
#include "base/rows.h"
#include "model/elasticity.h"

const ChLibraryMaterial CH_MATERIAL_LIBRARY[] = {
    {"Steel", {210e9, 0.3, 7850, 12e-6, .conductivity = 50, .specific_heat = 460}},
    {"Stainless steel", {193e9, 0.29, 8000, 17.3e-6, .conductivity = 16, .specific_heat = 500}},
    {"Grey cast iron", {110e9, 0.26, 7200, 10.5e-6, .conductivity = 50, .specific_heat = 490}},
    {"Aluminium alloy", {70e9, 0.33, 2700, 23e-6, .conductivity = 160, .specific_heat = 900}},
    {"Titanium Ti-6Al-4V", {114e9, 0.34, 4430, 8.6e-6, .conductivity = 6.7, .specific_heat = 526}},
    {"Nickel alloy 718", {200e9, 0.29, 8190, 13e-6, .conductivity = 11.4, .specific_heat = 435}},
    {"Copper", {117e9, 0.34, 8940, 17e-6, .conductivity = 390, .specific_heat = 385}},
    {"Brass", {100e9, 0.34, 8500, 20e-6, .conductivity = 115, .specific_heat = 380}},
    {"Concrete", {30e9, 0.2, 2400, 10e-6, .conductivity = 1.7, .specific_heat = 880}},
    {"Glass", {70e9, 0.22, 2500, 9e-6, .conductivity = 1, .specific_heat = 840}},
    {"Acrylic", {3.2e9, 0.37, 1190, 70e-6, .conductivity = 0.19, .specific_heat = 1470}},
    {"Carbon-epoxy ply",
     {.density = 1600,
      .moduli = {{181e9, 10.3e9, 10.3e9}},
      .poissons_ratios = {{0.28, 0.28, 0.45}},
      .shear_moduli = {{7.17e9, 7.17e9, 3.55e9}},
      .expansions = {{0.02e-6, 22.5e-6, 22.5e-6}},
      .conductivities = {{5, 0.7, 0.7}},
      .specific_heat = 900}},
    {"Glass-epoxy ply",
     {.density = 1800,
      .moduli = {{38.6e9, 8.27e9, 8.27e9}},
      .poissons_ratios = {{0.26, 0.26, 0.42}},
      .shear_moduli = {{4.14e9, 4.14e9, 2.91e9}},
      .expansions = {{8.6e-6, 22.1e-6, 22.1e-6}},
      .conductivities = {{0.6, 0.35, 0.35}},
      .specific_heat = 950}},
    {0},
};

#define DENSITY(value)                                                                             \
    {                                                                                              \
        CH_FIELD(ChMaterial, density, NUMBER, "Density"),                                          \
            .dimension = CH_DIMENSION_DENSITY, .initial = (value), .required = TRUE,               \
            .range = CH_RANGE_NOT_NEGATIVE, .help = "Mass, not weight, in a unit of volume."       \
    }
#define DAMPING                                                                                    \
    {CH_FIELD(ChMaterial, damping, NUMBER, "Damping β"), .dimension = CH_DIMENSION_TIME,           \
     .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE,                                             \
     .help = "Viscous damping of this times the stiffness. It turns with a shaft, which it can "   \
             "make unstable."},                                                                    \
    {                                                                                              \
        CH_FIELD(ChMaterial, loss_factor, NUMBER, "Loss factor"),                                  \
            .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE,                                      \
            .help = "Structural damping: about twice the damping ratio, at every frequency."       \
    }
#define EXPANSIONS                                                                                 \
    {                                                                                              \
        CH_FIELD(ChMaterial, expansions, VECTOR, "Expansion 1, 2, 3"),                             \
            .dimension = CH_DIMENSION_EXPANSION,                                                   \
            .help = "The strain along each axis for each degree."                                  \
    }

#define CONDUCTIVITIES                                                                             \
    {                                                                                              \
        CH_FIELD(ChMaterial, conductivities, VECTOR, "Conductivity 1, 2, 3"),                      \
            .dimension = CH_DIMENSION_CONDUCTIVITY, .range = CH_RANGE_NOT_NEGATIVE,                \
            .heading = "Heat",                                                                     \
            .help = "The flux of heat over the gradient of temperature, along each axis."          \
    }
#define CROSS_CONDUCTIVITIES                                                                       \
    {                                                                                              \
        CH_FIELD(ChMaterial, cross_conductivities, VECTOR, "Conductivity 12, 23, 31"),             \
            .dimension = CH_DIMENSION_CONDUCTIVITY, .advanced = TRUE,                              \
            .help = "The flux along one axis over the gradient along another."                     \
    }
#define CONDUCTIVITY                                                                               \
    CH_FIELD(ChMaterial, conductivity, NUMBER, "Conductivity"),                                    \
        .dimension = CH_DIMENSION_CONDUCTIVITY, .range = CH_RANGE_NOT_NEGATIVE,                    \
        .help = "The flux of heat over the gradient of temperature."
#define CAPACITY                                                                                   \
    {CH_FIELD(ChMaterial, specific_heat, NUMBER, "Specific heat"),                                 \
     .dimension = CH_DIMENSION_SPECIFIC_HEAT, .range = CH_RANGE_NOT_NEGATIVE,                      \
     .help = "What warms a unit of mass by a degree."},                                            \
    {                                                                                              \
        CH_FIELD(ChMaterial, by_temperature, ROWS, "Heat by temperature"),                         \
            .columns = HEAT_FACTORS, .advanced = TRUE,                                             \
            .help = "What multiplies the conductivities and the specific heat."                    \
    }

static const ChField HEAT_FACTORS[] = {
    CH_COLUMN("Temperature", DEGREES),
    {.key = "conductivity", .label = "Conductivity ×", .range = CH_RANGE_POSITIVE},
    {.key = "specific_heat", .label = "Specific heat ×", .range = CH_RANGE_POSITIVE},
    {0}};

static const ChField CURVE[] = {
    {.key = "strain", .label = "Plastic strain", .range = CH_RANGE_POSITIVE},
    CH_COLUMN("Stress", STRESS),
    {0}};

static const ChField FACTORS[] = {
    CH_COLUMN("Rise", TEMPERATURE),
    {.key = "modulus", .label = "Modulus ×", .range = CH_RANGE_POSITIVE},
    CH_COLUMN("Ratio ×", NONE),
    CH_COLUMN("Expansion ×", NONE),
    {0}};

static const ChField ISOTROPIC_FIELDS[] = {
    {CH_FIELD(ChMaterial, youngs_modulus, NUMBER, "Young’s modulus"),
     .dimension = CH_DIMENSION_STRESS, .initial = "210e9", .required = TRUE,
     .range = CH_RANGE_POSITIVE, .help = "Stress over strain in tension."},
    {CH_FIELD(ChMaterial, poissons_ratio, NUMBER, "Poisson’s ratio"), .initial = "0.3",
     .required = TRUE, .range = CH_RANGE_OPEN, .low = -1, .high = 0.5,
     .help = "Contraction across the load over stretch along it."},
    DENSITY("7850"),
    {CH_FIELD(ChMaterial, expansion, NUMBER, "Expansion"), .dimension = CH_DIMENSION_EXPANSION,
     .help = "The strain for each degree of a temperature load."},
    {CH_FIELD(ChMaterial, when_heated, ROWS, "When heated"), .columns = FACTORS, .advanced = TRUE,
     .help = "What multiplies those three under the temperatures of a static case or of a preload. "
             "The expansion is the mean from a rise of 0."},
    DAMPING,
    {CH_FIELD(ChMaterial, yield_stress, NUMBER, "Yield stress"), .dimension = CH_DIMENSION_STRESS,
     .optional = TRUE, .blank = "Never", .range = CH_RANGE_POSITIVE, .heading = "Plasticity",
     .help = "By von Mises. Only the nonlinear analyses use it."},
    {CH_FIELD(ChMaterial, hardening, NUMBER, "Hardening"), .dimension = CH_DIMENSION_STRESS,
     .range = CH_RANGE_NOT_NEGATIVE,
     .help = "What the yield stress gains with each unit of plastic strain, beyond any curve."},
    {CH_FIELD(ChMaterial, hardening_curve, ROWS, "Hardening curve"), .columns = CURVE,
     .advanced = TRUE, .help = "The yield stress at later plastic strains."},
    {CONDUCTIVITY, .heading = "Heat"},
    CAPACITY,
    {0},
};

static const ChField CONDUCTOR_FIELDS[] = {
    {CONDUCTIVITY, .initial = "50", .required = TRUE},
    {CH_FIELD(ChMaterial, density, NUMBER, "Density"), .dimension = CH_DIMENSION_DENSITY,
     .range = CH_RANGE_NOT_NEGATIVE, .help = "For heat through time."},
    CAPACITY,
    {CH_FIELD(ChMaterial, conductivities, VECTOR, "More along 1, 2, 3"),
     .dimension = CH_DIMENSION_CONDUCTIVITY, .range = CH_RANGE_NOT_NEGATIVE, .advanced = TRUE,
     .help = "What each axis adds to the conductivity."},
    CROSS_CONDUCTIVITIES,
    CH_AXES_FIELDS(ChMaterial),
    {0}};

static const ChField ORTHOTROPIC_FIELDS[] = {
    {CH_FIELD(ChMaterial, moduli, VECTOR, "Moduli E₁, E₂, E₃"), .dimension = CH_DIMENSION_STRESS,
     .initial = "[140e9, 10e9, 10e9]", .required = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "Stress over strain along each axis. In a ply, 1 is along the fibres and 3 is the "
             "normal."},
    {CH_FIELD(ChMaterial, poissons_ratios, VECTOR, "Ratios ν₁₂, ν₁₃, ν₂₃"),
     .initial = "[0.3, 0.3, 0.45]", .required = TRUE,
     .help = "Contraction along the second axis over stretch along the first, which is loaded."},
    {CH_FIELD(ChMaterial, shear_moduli, VECTOR, "Shear G₁₂, G₁₃, G₂₃"),
     .dimension = CH_DIMENSION_STRESS, .initial = "[5e9, 5e9, 3.5e9]", .required = TRUE,
     .range = CH_RANGE_POSITIVE, .help = "Stress over the change of a right angle."},
    DENSITY("1600"),
    EXPANSIONS,
    CH_AXES_FIELDS(ChMaterial),
    DAMPING,
    CONDUCTIVITIES,
    CAPACITY,
    {0},
};

static const ChField STRAINS[] = {CH_COLUMN("11", STRESS),
                                  CH_COLUMN("22", STRESS),
                                  CH_COLUMN("33", STRESS),
                                  CH_COLUMN("12", STRESS),
                                  CH_COLUMN("23", STRESS),
                                  CH_COLUMN("31", STRESS),
                                  {0}};

static const ChField ANISOTROPIC_FIELDS[] = {
    {CH_FIELD(ChMaterial, stiffness, ROWS, "Stiffness"), .columns = STRAINS, .required = TRUE,
     .initial =
         "[[168e9, 121e9, 121e9, 0, 0, 0], [121e9, 168e9, 121e9, 0, 0, 0], [121e9, 121e9, 168e9, "
         "0, 0, 0], [0, 0, 0, 75e9, 0, 0], [0, 0, 0, 0, 75e9, 0], [0, 0, 0, 0, 0, 75e9]]",
     .help = "A row for each stress and a column for each strain: 11, 22, 33, 12, 23, 31. A shear "
             "strain is the change of a right angle."},
    DENSITY("8940"),
    EXPANSIONS,
    {CH_FIELD(ChMaterial, shear_expansions, VECTOR, "Expansion 12, 23, 31"),
     .dimension = CH_DIMENSION_EXPANSION, .advanced = TRUE,
     .help = "The shear strains for each degree."},
    CH_AXES_FIELDS(ChMaterial),
    DAMPING,
    CONDUCTIVITIES,
    CROSS_CONDUCTIVITIES,
    CAPACITY,
    {0},
};

ChMaterial ch_material_at(const ChMaterial *material, double rise)
{
    ChMaterial heated = *material;
    double factors[4];
    if (!ch_material_varies(material))
        return heated;
    ch_rows_interpolate(material->when_heated, 4, rise, factors);
    heated.youngs_modulus *= factors[1];
    heated.poissons_ratio *= factors[2];
    heated.expansion *= factors[3];
    return heated;
}

void ch_material_find_conductivity(const ChMaterial *material, ChVec3 *rows)
{
    for (int i = 0; i < 3; i++) {
        rows[i].at[i] = material->conductivity + material->conductivities.at[i];
        rows[i].at[(i + 1) % 3] = rows[(i + 1) % 3].at[i] = material->cross_conductivities.at[i];
    }
}

static const char *check_heat(gconstpointer data)
{
    const ChMaterial *material = data;
    ChVec3 k[3];
    ch_material_find_conductivity(material, k);
    gboolean sound = ch_vec3_dot(k[0], ch_vec3_cross(k[1], k[2])) >= 0;
    for (int i = 0; i < 3; i++)
        sound &= pow(k[i].at[(i + 1) % 3], 2) <= k[i].at[i] * k[(i + 1) % 3].at[(i + 1) % 3];
    if (!sound)
        return "The cross conductivities are too large: heat would flow toward the warmer side";
    return ch_rows_ascend(material->by_temperature, 3) ? NULL : "The temperatures must ascend";
}

static const char *check_isotropic(gconstpointer data)
{
    const ChMaterial *material = data;
    const GArray *curve = material->hardening_curve;
    gboolean rises = ch_rows_ascend(curve, 2);
    for (guint i = 1; i < curve->len; i += 2)
        rises &= g_array_index(curve, double, i) >=
                 (i > 1 ? g_array_index(curve, double, i - 2) : material->yield_stress);
    if (!rises)
        return "The hardening curve must go on from a yield stress, and never fall";
    for (guint i = 0; i < material->when_heated->len; i += 4) {
        double ratio =
            material->poissons_ratio * g_array_index(material->when_heated, double, i + 2);
        if (!(ratio > -1 && ratio < 0.5))
            return "Poisson’s ratio must stay above −1 and below 0.5 when heated";
    }
    return ch_rows_ascend(material->when_heated, 4) ? check_heat(data) : "The rises must ascend";
}

static const char *check_orthotropic(gconstpointer data)
{
    ChElasticity law = ch_elasticity_of(data);
    return ch_elasticity_is_stable(&law)
               ? check_heat(data)
               : "The ratios are too large for these moduli: some strain would give out energy";
}

static const char *check_anisotropic(gconstpointer data)
{
    if (((const ChMaterial *)data)->stiffness->len != 36)
        return "The stiffness needs six rows";
    ChElasticity law = ch_elasticity_of(data);
    double(*d)[6] = law.stiffness;
    for (int i = 0; i < 36; i++)
        if (fabs(d[i / 6][i % 6] - d[i % 6][i / 6]) >
            1e-9 * (fabs(d[i / 6][i / 6]) + fabs(d[i % 6][i % 6])))
            return "The stiffness must be symmetric";
    /* Some strains may cost nothing, as in a fluid. */
    for (int i = 0; i < 6; i++)
        d[i][i] *= 1 + 1e-9;
    return ch_elasticity_is_stable(&law)
               ? check_heat(data)
               : "The stiffness is not positive definite: some strain would give out energy";
}

static const ChKind ISOTROPIC = {CH_MATERIALS,       "isotropic",
                                 "Isotropic",        "A material that is alike in all directions.",
                                 sizeof(ChMaterial), ISOTROPIC_FIELDS,
                                 check_isotropic};
static const ChKind ORTHOTROPIC = {
    CH_MATERIALS,       "orthotropic",
    "Orthotropic",      "With three axes of its own, like a ply or wood.",
    sizeof(ChMaterial), ORTHOTROPIC_FIELDS,
    check_orthotropic};
static const ChKind ANISOTROPIC = {
    CH_MATERIALS,       "anisotropic",
    "Anisotropic",      "By its whole matrix of stiffness, along axes of its own.",
    sizeof(ChMaterial), ANISOTROPIC_FIELDS,
    check_anisotropic,  .menu = "Other kinds"};

static const ChKind CONDUCTOR = {
    CH_MATERIALS,       "conductor",      "Conductor", "For heat alone: it has no stiffness.",
    sizeof(ChMaterial), CONDUCTOR_FIELDS, check_heat,  .menu = "Other kinds"};

const ChKind *const CH_MATERIAL_KINDS[] = {&ISOTROPIC, &ORTHOTROPIC, &ANISOTROPIC, &CONDUCTOR,
                                           NULL};

static const ChKind *kind_of(const ChLibraryMaterial *entry)
{
    return ch_material_is_isotropic(&entry->material) ? &ISOTROPIC : &ORTHOTROPIC;
}

const char *ch_library_material_get_kind(const ChLibraryMaterial *entry)
{
    return kind_of(entry)->key;
}

json_t *ch_library_material_dup_values(const ChLibraryMaterial *entry, ChUnits units)
{
    json_t *values = json_object();
    for (const ChField *field = kind_of(entry)->fields; field->key; field++) {
        if (!field->required && field->dimension != CH_DIMENSION_EXPANSION &&
            field->dimension != CH_DIMENSION_CONDUCTIVITY &&
            field->dimension != CH_DIMENSION_SPECIFIC_HEAT)
            continue;
        const double *given = ch_field_slot(field, &entry->material);
        gboolean is_vector = field->type == CH_FIELD_VECTOR;
        double own[3];
        for (int i = 0; i < (is_vector ? 3 : 1); i++)
            own[i] = ch_number_round(
                given[i] * ch_units_factor(CH_UNITS_SI, units, field->dimension), 5);
        json_object_set_new(values, field->key,
                            is_vector ? ch_json_numbers(own, 3) : json_real(*own));
    }
    return values;
}
