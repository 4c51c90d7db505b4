/* Gives stiffness to the spurious modes of under-integrated solids, so that they cannot pose as
 * modes of the structure. */
#pragma once

#include "base/vector.h"
#include "model/material.h"

/* Adds the bending and twisting stiffness of the equivalent rectangular block to an eight-node
 * brick with uniform strain. `gradients` is the mean of ∇N, three entries a node.
 * Belytschko and Bindeman, Comput. Methods Appl. Mech. Eng. 105 (1993) 225. */
void ch_hourglass_stiffen_brick(const ChMaterial *material, const ChVec3 *x,
                                const double *gradients, double volume, double *k);

/* With Z the `spurious` modes of K, adds a share of D Z (Zᵀ D Z)⁻¹ Zᵀ D, where D is the fully
 * integrated stiffness of the varying part of the strain. Whatever is orthogonal to those modes in
 * energy, uniform strain included, is left as it was. */
void ch_hourglass_restore_rank(double *k, const double *varying, int n, int spurious);

/* The same where those modes need not be exactly free: they are the ones that keep least of their
 * energy under `full` integration, which has `nulls` free modes. Spoils `full`. */
void ch_hourglass_restore_weakest(double *k, double *full, const double *varying, int n, int nulls,
                                  int spurious);
