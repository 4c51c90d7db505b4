/* The kinds of material. */
#pragma once

#include "model/item.h"

typedef struct {
    double youngs_modulus, poissons_ratio, density;
    double expansion;
    double damping, loss_factor;
} ChMaterial;

extern const ChKind *const CH_MATERIAL_KINDS[];

/* Handbook values at room temperature, in SI. */
typedef struct {
    const char *name;
    ChMaterial material;
} ChLibraryMaterial;

/* Ends with a NULL name. */
extern const ChLibraryMaterial CH_MATERIAL_LIBRARY[];

/* The values of the isotropic kind. */
json_t *ch_library_material_dup_values(const ChLibraryMaterial *entry, ChUnits units);

static inline double ch_material_shear_modulus(const ChMaterial *material)
{
    return material->youngs_modulus / (2 * (1 + material->poissons_ratio));
}
