/* Von Mises plasticity with isotropic hardening, by radial return. Simo and Hughes, Computational
 * Inelasticity (1998), chapter 3. Components are those of elasticity.h. */
#pragma once

#include "model/material.h"

/* What a point remembers: its plastic strain, and then the equivalent one. */
enum {
    CH_PLASTIC_EQUIVALENT = 6,
    CH_PLASTIC_MEMORY
};

static inline gboolean ch_material_yields(const ChMaterial *material)
{
    return material->yield_stress > 0;
}

/* The equivalent plastic strain that brings a `trial` stress back to the yield stress, if each unit
 * of it relieves `stiffness`. Sets the slope of the hardening there. */
double ch_plasticity_flow(const ChMaterial *material, double trial, double stiffness,
                          double equivalent, double *slope);

typedef struct {
    double stress[6], tangent[6][6];
    double memory[CH_PLASTIC_MEMORY];
} ChYielding;

/* At a strain that leaves out the thermal one. Unless it `flows` it is elastic, from what it
 * remembers. A `sheet` has no stress across z. */
ChYielding ch_plasticity_respond(const ChMaterial *material, const double *strain,
                                 const double *memory, gboolean sheet, gboolean flows);

double ch_stress_von_mises(const double *stress);
