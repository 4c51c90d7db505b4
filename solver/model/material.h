/* The kinds of material. */
#pragma once

#include "model/axes.h"
#include "model/item.h"

/* Every kind has this struct, and leaves zero what it does not use. */
typedef struct {
    double youngs_modulus, poissons_ratio, density;
    double expansion;
    double damping, loss_factor;
    ChVec3 moduli, poissons_ratios, shear_moduli; /* the last two for 12, 13 and 23 */
    GArray *stiffness;                            /* 6 × 6 */
    ChVec3 expansions, shear_expansions;
    ChAxes axes;
    GArray *when_heated; /* rows of a rise, and of what then multiplies the first three constants */
    double yield_stress, hardening; /* the first is not above 0 if it never yields */
    GArray *hardening_curve;        /* rows of a plastic strain and a stress */
    double conductivity, specific_heat;
    ChVec3 conductivities, cross_conductivities; /* the second for 12, 23 and 31 */
    GArray *by_temperature; /* rows of a temperature, and of what then multiplies the conductivities
                               and the specific heat */
} ChMaterial;

extern const ChKind *const CH_MATERIAL_KINDS[];

/* Handbook values at room temperature, in SI. */
typedef struct {
    const char *name;
    ChMaterial material;
} ChLibraryMaterial;

/* Ends with a NULL name. */
extern const ChLibraryMaterial CH_MATERIAL_LIBRARY[];

/* The kind that it is of, and the values of that. */
const char *ch_library_material_get_kind(const ChLibraryMaterial *entry);
json_t *ch_library_material_dup_values(const ChLibraryMaterial *entry, ChUnits units);

static inline gboolean ch_material_is_isotropic(const ChMaterial *material)
{
    return material->youngs_modulus > 0;
}

/* Of the kind that is for heat alone. Elements take it for a unit of stiffness, which no analysis
 * uses. */
static inline gboolean ch_material_only_conducts(const ChMaterial *material)
{
    return material->youngs_modulus == 0 && material->moduli.x == 0 && !material->stiffness;
}

/* The tensor along its own axes, by rows. */
void ch_material_find_conductivity(const ChMaterial *material, ChVec3 *rows);

static inline gboolean ch_material_varies(const ChMaterial *material)
{
    return material->when_heated && material->when_heated->len > 0;
}

/* As it is at a rise in temperature. It borrows what it points to. */
ChMaterial ch_material_at(const ChMaterial *material, double rise);

/* Of an isotropic one. */
static inline double ch_material_shear_modulus(const ChMaterial *material)
{
    return material->youngs_modulus / (2 * (1 + material->poissons_ratio));
}

static inline gboolean ch_material_expands(const ChMaterial *material)
{
    return material->expansion != 0 || ch_vec3_length(material->expansions) > 0 ||
           ch_vec3_length(material->shear_expansions) > 0;
}
