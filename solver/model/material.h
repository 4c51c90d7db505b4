/* The kinds of material. */
#pragma once

#include "model/item.h"

typedef struct {
    double youngs_modulus, poissons_ratio, density;
} ChMaterial;

extern const ChKind *const CH_MATERIAL_KINDS[];

static inline double ch_material_shear_modulus(const ChMaterial *material)
{
    return material->youngs_modulus / (2 * (1 + material->poissons_ratio));
}
