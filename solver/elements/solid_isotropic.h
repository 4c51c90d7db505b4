/* The usual solids of an isotropic material, by a shorter way than that of any continuum. */
#pragma once

#include "elements/continuum.h"

typedef struct {
    ChContinuumType continuum;
    int spurious;      /* 0 under full integration */
    gboolean is_plain; /* they are left so */
    ChTabulation full, reduced;
    const ChTabulation *stress; /* where the strains are most exact */
} ChSolid;

/* FALSE if its shape, material or integration needs the general way. */
gboolean ch_isotropic_prepare(ChSolid *solid, const ChIntegration *integration);

void ch_isotropic_stiffness(const ChElementType *type, const ChVec3 *x, double *k);
ChThermal ch_isotropic_thermal;
ChGeometric ch_isotropic_geometric, ch_isotropic_deflected;
ChRecover ch_isotropic_recover;
