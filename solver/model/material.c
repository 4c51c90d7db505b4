#include "model/material.h"

#include "base/number.h"

const ChLibraryMaterial CH_MATERIAL_LIBRARY[] = {
    {"Steel", {210e9, 0.3, 7850, 12e-6}},
    {"Stainless steel", {193e9, 0.29, 8000, 17.3e-6}},
    {"Grey cast iron", {110e9, 0.26, 7200, 10.5e-6}},
    {"Aluminium alloy", {70e9, 0.33, 2700, 23e-6}},
    {"Titanium Ti-6Al-4V", {114e9, 0.34, 4430, 8.6e-6}},
    {"Nickel alloy 718", {200e9, 0.29, 8190, 13e-6}},
    {"Copper", {117e9, 0.34, 8940, 17e-6}},
    {"Brass", {100e9, 0.34, 8500, 20e-6}},
    {"Concrete", {30e9, 0.2, 2400, 10e-6}},
    {"Glass", {70e9, 0.22, 2500, 9e-6}},
    {"Acrylic", {3.2e9, 0.37, 1190, 70e-6}},
    {0},
};

json_t *ch_library_material_dup_values(const ChLibraryMaterial *entry, ChUnits units)
{
    const ChMaterial *material = &entry->material;
    return json_pack(
        "{sfsfsfsf}", "expansion", material->expansion, "youngs_modulus",
        ch_number_round(
            material->youngs_modulus * ch_units_factor(CH_UNITS_SI, units, CH_DIMENSION_STRESS), 5),
        "poissons_ratio", material->poissons_ratio, "density",
        ch_number_round(
            material->density * ch_units_factor(CH_UNITS_SI, units, CH_DIMENSION_DENSITY), 5));
}

static const ChField ISOTROPIC_FIELDS[] = {
    {CH_FIELD(ChMaterial, youngs_modulus, NUMBER, "Young’s modulus"),
     .dimension = CH_DIMENSION_STRESS, .initial = "210e9", .required = TRUE,
     .range = CH_RANGE_POSITIVE, .help = "Stress over strain in tension."},
    {CH_FIELD(ChMaterial, poissons_ratio, NUMBER, "Poisson’s ratio"), .initial = "0.3",
     .required = TRUE, .range = CH_RANGE_OPEN, .low = -1, .high = 0.5,
     .help = "Contraction across the load over stretch along it."},
    {CH_FIELD(ChMaterial, density, NUMBER, "Density"), .dimension = CH_DIMENSION_DENSITY,
     .initial = "7850", .required = TRUE, .range = CH_RANGE_NOT_NEGATIVE,
     .help = "Mass, not weight, in a unit of volume."},
    {CH_FIELD(ChMaterial, expansion, NUMBER, "Expansion"), .dimension = CH_DIMENSION_EXPANSION,
     .help = "The strain for each degree of a temperature load."},
    {CH_FIELD(ChMaterial, damping, NUMBER, "Damping β"), .dimension = CH_DIMENSION_TIME,
     .advanced = TRUE, .range = CH_RANGE_NOT_NEGATIVE,
     .help = "Viscous damping of this times the stiffness. It turns with a shaft, which it can "
             "make unstable."},
    {CH_FIELD(ChMaterial, loss_factor, NUMBER, "Loss factor"), .advanced = TRUE,
     .range = CH_RANGE_NOT_NEGATIVE,
     .help = "Structural damping: about twice the damping ratio, at every frequency."},
    {0},
};

static const ChKind ISOTROPIC = {
    CH_MATERIALS,       "isotropic",
    "Isotropic",        "A linear elastic material that is alike in all directions.",
    sizeof(ChMaterial), ISOTROPIC_FIELDS};

const ChKind *const CH_MATERIAL_KINDS[] = {&ISOTROPIC, NULL};
