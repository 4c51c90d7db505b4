/* Isoparametric solids and sheets of any shape, material and integration. Their matrices have three
 * freedoms a node. */
#pragma once

#include "elements/extrapolation.h"
#include "elements/family.h"
#include "elements/integration.h"

enum {
    CH_MOST_CONTINUUM_FREEDOMS = 3 * CH_MOST_NODES
};

/* One point of the rule. */
typedef struct {
    ChVec3 at, place;
    ChVec3 tangents[3]; /* the last of a sheet is its unit normal */
    ChVec3 axes[3];     /* of its strains; on a flat element the same at every point */
    double measure;     /* the volume that it stands for */
    ChVec3 hoop;        /* of a ring: the outward direction over the radius */
    const double *values;
    ChVec3 gradients[CH_MOST_NODES];
} ChContinuumPoint;

/* What depends on the section and the shape alone. */
typedef struct {
    ChElasticity law;
    ChTabulation table;
    ChTabulation coarse; /* for the consistent mass, if it has any points */
    ChBasis centre;
    ChExtrapolation extrapolation;
    ChSmoothing smoothing;
    int nulls, spurious; /* modes without energy under full integration, and those added to them */
    gboolean stabilised; /* smoothing leaves such modes, and they are to be given stiffness */
} ChContinuumTables;

typedef struct ChContinuum ChContinuum;

struct ChContinuum {
    ChElementType base;
    const ChContinuumTables *shared;
    gboolean is_usual; /* a solid that has a shorter way */
    double thickness;  /* of a sheet */
    ChVec3 axis;       /* through the origin, if the sheet is the section of a ring */
    /* Along the point's axes; NULL for the material's own. */
    ChElasticity (*find_law)(const ChContinuum *continuum, const ChContinuumPoint *point);
};

typedef struct {
    ChContinuum head;
    ChContinuumTables tables;
} ChContinuumType;

/* Enough for the mass, the faults and the points. */
void ch_continuum_prepare_geometry(ChContinuumType *whole);
/* Whether it is left without stabilisation, in which case its mass gets the reduced rule too. */
gboolean ch_continuum_make_plain(ChContinuumType *whole, const ChIntegration *integration);
void ch_continuum_prepare(ChContinuumType *whole, const ChIntegration *integration);

ChContinuumPoint ch_continuum_locate(const ChContinuum *continuum, const ChVec3 *x,
                                     const ChBasis *basis);
/* Fills one for each point of the rule, and returns how many. */
int ch_continuum_find_points(const ChContinuum *continuum, const ChVec3 *x,
                             ChContinuumPoint *points);

/* The material's law along the point's axes. A sheet takes the material's axes as a surface does,
 * turned by `degrees`. */
ChElasticity ch_continuum_find_law(const ChContinuum *continuum, const ChContinuumPoint *point,
                                   double degrees);

/* Adds the stiffness that comes of a stress, in global axes, at one point. */
void ch_continuum_add_stressed(const ChContinuum *continuum, const ChContinuumPoint *point,
                               const double *stress, double *k);

/* Operations of the families. */
const char *ch_continuum_find_fault(const ChElementType *type, const ChVec3 *x);
void ch_continuum_mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m);
void ch_continuum_stiffness(const ChElementType *type, const ChVec3 *x, double *k);
ChThermal ch_continuum_thermal;
ChGeometric ch_continuum_geometric, ch_continuum_deflected;
ChRecover ch_continuum_recover;
ChDeform ch_continuum_deform;
int ch_continuum_count_memory(const ChElementType *type);
