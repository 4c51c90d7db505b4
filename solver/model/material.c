#include "model/material.h"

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
    {0},
};

static const ChKind ISOTROPIC = {
    CH_MATERIALS,       "isotropic",
    "Isotropic",        "A linear elastic material that is alike in all directions.",
    sizeof(ChMaterial), ISOTROPIC_FIELDS};

const ChKind *const CH_MATERIAL_KINDS[] = {&ISOTROPIC, NULL};
