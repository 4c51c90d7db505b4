/* Hooke's law in any axes. Components are xx, yy, zz, xy, yz, zx, and shear strains are doubled. */
#pragma once

#include "model/material.h"

/* σ = stiffness (ε − expansion ΔT) */
typedef struct {
    double stiffness[6][6];
    double expansion[6];
} ChElasticity;

/* Sets of components that carry no stress: in a sheet across z, and in a beam along x. */
enum {
    CH_FREE_IN_PLANE = 064,
    CH_FREE_IN_SHELL = 004,
    CH_FREE_IN_BEAM = 026
};

/* In the material's own axes. */
ChElasticity ch_elasticity_of(const ChMaterial *material);
gboolean ch_elasticity_is_stable(const ChElasticity *law);

/* Restates a law that is given along the orthonormal axes `from` along those of `to`. */
ChElasticity ch_elasticity_turned(const ChElasticity *law, const ChVec3 *from, const ChVec3 *to);

/* The law that is left when the components with a bit in `free` carry no stress. */
ChElasticity ch_elasticity_relieved(const ChElasticity *law, guint free);

/* A tensor with undoubled components along `axes`, in global axes. */
void ch_tensor_to_global(const double *local, const ChVec3 *axes, double *global);

/* The material's axes as a surface takes them: the third is the unit `normal`, and the first is the
 * shadow of its own first, or of its second where that is within 10° of the normal. */
void ch_material_axes_on_surface(const ChMaterial *material, ChVec3 point, ChVec3 normal,
                                 ChVec3 *axes);

/* What a line feels of a material whose first axis runs along it. */
typedef struct {
    double modulus, shear_modulus, poissons_ratio, expansion;
} ChRod;

ChRod ch_rod_of(const ChMaterial *material);
