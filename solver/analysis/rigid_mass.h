/* The mass of a structure as a rigid body. */
#pragma once

#include "analysis/structure.h"

typedef struct {
    ChVec3 about;
    double matrix[6][6]; /* for translations, and rotations about axes through `about` */
} ChRigidMass;

/* Zero, about the middle of the mesh. */
ChRigidMass ch_rigid_mass_empty(const ChMesh *mesh);

/* Of all elements that have a section, with consistent mass. */
ChRigidMass ch_rigid_mass_of(const ChStructure *structure);

/* Sets `loads` to M R, six entries for each freedom of the element, and `matrix` to Rᵀ M R, where
 * the columns of R are the six rigid motions about `about`. */
void ch_rigid_mass_of_element(const ChElementType *type, const ChVec3 *x, const double *m,
                              ChVec3 about, double (*loads)[6], double matrix[6][6]);

void ch_rigid_mass_add(ChRigidMass *mass, double matrix[6][6]);

static inline double ch_rigid_mass_total(const ChRigidMass *mass)
{
    return mass->matrix[0][0];
}

ChVec3 ch_rigid_mass_centre(const ChRigidMass *mass);

/* The same body, about its centre of gravity. */
ChRigidMass ch_rigid_mass_centred(const ChRigidMass *mass);
