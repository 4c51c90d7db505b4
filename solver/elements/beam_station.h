/* The motion and the strains of a beam at one point of its length. */
#pragma once

#include "elements/beam_section.h"
#include "elements/family.h"
#include "elements/fibres.h"
#include "elements/quadrature.h"

typedef struct {
    ChElementType base;
    ChProfileProperties profile; /* in the middle */
    double diameters[2][2];      /* of a shaft, outside and inside at each end; else zero */
    ChFibres fibres;             /* unless it is a shaft */
    ChProfile given;             /* likewise */
    gboolean cubic;              /* and not isoparametric */
    double added_mass;
    ChRule stiffness, mass;
} ChBeam;

/* At one point, along the frame of the section: three translations and three rotations, and the
 * strains that go with them, each as a row over the element's freedoms. */
typedef struct {
    ChVec3 point, frame[3];
    double shares[4]; /* the shape functions */
    double levers[3]; /* how far the shear centre moves along each axis in a unit of twist */
    double jacobian;
    double length; /* that the point stands for */
    double rigidities[6], inertias[6];
    double
        flexibility; /* of a pipe's bend, by which its rigidities in bending are divided; else 1 */
    double motion[6][CH_BEAM_FREEDOMS], strain[6][CH_BEAM_FREEDOMS];
    double shear_forces[2][CH_BEAM_FREEDOMS]; /* of the cubic, which may have no shear strain */
} ChBeamStation;

/* `at` runs from −1 to 1. */
ChProfile ch_beam_profile_at(const ChBeam *beam, double at);
ChProfileProperties ch_beam_properties_at(const ChBeam *beam, double at);

void ch_beam_station(const ChBeam *beam, const ChVec3 *x, double at, double weight,
                     ChBeamStation *station);

static inline void ch_beam_tabulated_station(const ChBeam *beam, const ChVec3 *x,
                                             const ChRule *rule, int p, ChBeamStation *station)
{
    ch_beam_station(beam, x, rule->points[p].x, rule->weights[p], station);
}

/* Adds that of the beam alone, whose points are `x`, without its joints. */
void ch_beam_own_stiffness(const ChBeam *beam, const ChVec3 *x, double *k);
