/* Beams. Two nodes: the cubic that solves Timoshenko's static equations, and Hermite's without
 * shear (Friedman and Kosmatka, Comput. Struct. 47 (1993) 473). Three and four nodes: isoparametric
 * and possibly curved, with strains at one point fewer so that neither shear nor stretching locks.
 */
#include "elements/beam_forces.h"
#include "elements/beam_station.h"
#include "elements/dense.h"
#include "elements/rotation.h"

#include <string.h>

static void fit(ChElementType *type, double (*diameters)[2])
{
    ChBeam *beam = (ChBeam *)type;
    memcpy(beam->diameters, diameters, sizeof beam->diameters);
    beam->profile = ch_beam_properties_at(beam, 0);
    if (type->nodes == 2)
        beam->stiffness = beam->mass;
}

static void prepare(ChElementType *type)
{
    ChBeam *beam = (ChBeam *)type;
    type->freedoms = 6;
    if (!type->family->fit) {
        beam->profile = ch_beam_properties_at(beam, 0);
        beam->fibres =
            ch_profile_fibres(&((const ChBeamSection *)type->section)->profile, &beam->profile);
    }
    ch_tabulation_init(&beam->stiffness, type->shape,
                       ch_rule_for(type->shape, 0, MAX(type->nodes - 1, 2)));
    ch_tabulation_init(&beam->mass, type->shape, ch_rule_for(type->shape, 0, 4));
}

static const char *find_fault(const ChElementType *type, const ChVec3 *x)
{
    const ChBeam *beam = (const ChBeam *)type;
    ChVec3 chord = ch_vec3_subtract(x[1], x[0]);
    if (!(ch_vec3_length(chord) > 0))
        return "has no length; check its nodes";
    for (int p = 0; p < beam->mass.rule.count; p++) {
        ChVec3 tangent = ch_vec3_combine(x, beam->mass.bases[p].slopes[0], type->nodes);
        ChVec3 frame[3];
        if (!(ch_vec3_dot(tangent, chord) > 0))
            return "doubles back on itself; its middle node must lie between its ends";
        if (!ch_beam_section_frame(type->section, tangent, frame))
            return "runs along axis 1 of its section; give that axis another direction";
    }
    return NULL;
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    const ChBeam *beam = (const ChBeam *)type;
    for (int p = 0; p < beam->stiffness.rule.count; p++) {
        ChBeamStation station;
        ch_beam_tabulated_station(beam, x, &beam->stiffness, p, &station);
        for (int c = 0; c < 6; c++)
            ch_dense_add_square(k, 6 * type->nodes, station.length * station.rigidities[c],
                                station.strain[c]);
    }
    ch_dense_mirror(k, 6 * type->nodes);
}

/* Shares out the inertia of a piece by the trapezoidal rule, or by Simpson's. */
static void lump(int nodes, const ChBeamStation *station, double *m)
{
    static const double SHARES[][2] = {{0.5}, {1.0 / 6, 2.0 / 3}, {1.0 / 8, 3.0 / 8}};
    for (int a = 0; a < nodes; a++) {
        double share = station->length * SHARES[nodes - 2][a / 2];
        ch_dense_add_identity(m, 6 * nodes, 6 * a, 6 * a, share * station->inertias[0]);
        for (int c = 0; c < 3; c++)
            ch_dense_add_dyad(m, 6 * nodes, 6 * a + 3, 6 * a + 3, share * station->inertias[3 + c],
                              station->frame[c], station->frame[c]);
    }
}

static void mass(const ChElementType *type, const ChVec3 *x, gboolean lumped, double *m)
{
    const ChBeam *beam = (const ChBeam *)type;
    for (int p = 0; p < beam->mass.rule.count; p++) {
        ChBeamStation station;
        ch_beam_tabulated_station(beam, x, &beam->mass, p, &station);
        if (lumped)
            lump(type->nodes, &station, m);
        for (int c = 0; c < 6 && !lumped; c++)
            ch_dense_add_square(m, 6 * type->nodes, station.length * station.inertias[c],
                                station.motion[c]);
    }
    ch_dense_mirror(m, 6 * type->nodes);
}

static gboolean gyroscopic(const ChElementType *type, const ChVec3 *x, ChVec3 velocity, double *g)
{
    const ChBeam *beam = (const ChBeam *)type;
    const ChProfileProperties *profile = &beam->profile;
    int n = 6 * type->nodes;
    gboolean round = fabs(profile->inertia_1 - profile->inertia_2) <= 1e-6 * profile->inertia_1 &&
                     profile->shear_centre[0] == 0 && profile->shear_centre[1] == 0;
    for (int p = 0; p < beam->mass.rule.count; p++) {
        ChBeamStation station;
        ch_beam_tabulated_station(beam, x, &beam->mass, p, &station);
        round &= ch_vec3_length(ch_vec3_cross(station.frame[0], ch_vec3_unit(velocity))) < 1e-3;
        double momentum = station.length * (station.inertias[4] + station.inertias[5]) *
                          ch_vec3_dot(velocity, station.frame[0]);
        ch_dense_add_outer(g, n, momentum, station.motion[4], station.motion[5]);
        ch_dense_add_outer(g, n, -momentum, station.motion[5], station.motion[4]);
    }
    return round;
}

/* Without rotary inertia the sections count as points. */
static void rotate(const ChElementType *type, const ChVec3 *x, const ChRotation *rotation)
{
    const ChBeam *beam = (const ChBeam *)type;
    for (int p = 0; p < beam->mass.rule.count; p++) {
        ChBeamStation station;
        ch_beam_tabulated_station(beam, x, &beam->mass, p, &station);
        ChVec3 tensor[3] = {
            ch_vec3(station.length * (station.inertias[4] + station.inertias[5]), 0, 0),
            ch_vec3(0, station.length * station.inertias[4], 0),
            ch_vec3(0, 0, station.length * station.inertias[5])};
        ch_rotation_add_body(rotation, station.point, station.frame,
                             station.length * station.inertias[0], tensor,
                             (const double *)station.motion, CH_BEAM_FREEDOMS, 6 * type->nodes);
    }
}

/* The bore of a shaft is drawn all along an element or not at all. */
static ChOutline outline(const ChElementType *type, double at, ChVec3 tangent, ChVec3 *frame)
{
    ChProfile profile = ch_beam_profile_at((const ChBeam *)type, at);
    profile.shape = ch_beam_profile_at((const ChBeam *)type, 0).shape;
    ch_beam_section_frame(type->section, tangent, frame);
    return ch_profile_outline(&profile);
}

#define OPERATIONS                                                                                 \
    .shapes = CH_BIT(CH_SHAPE_LINE2) | CH_BIT(CH_SHAPE_LINE3) | CH_BIT(CH_SHAPE_LINE4),            \
    .type_size = sizeof(ChBeam), .prepare = prepare, .find_fault = find_fault,                     \
    .stiffness = stiffness, .mass = mass, .geometric = ch_beam_geometric,                          \
    .thermal = ch_beam_thermal, .recover = ch_beam_recover, .stress_kind = CH_STRESS_LINE,         \
    .spread = ch_beam_spread, .rotate = rotate, .gyroscopic = gyroscopic, .outline = outline,      \
    .hermitian = TRUE

const ChFamily CH_BEAM = {
    {CH_SECTIONS, "beam", "Beam", "For lines that stretch, bend and twist.", sizeof(ChBeamSection),
     CH_BEAM_FIELDS, ch_beam_section_find_conflict},
    OPERATIONS,
};

const ChFamily CH_SHAFT = {
    {CH_SECTIONS, "shaft", "Shaft", "For a rotor shaft, whose segments give the diameters.",
     sizeof(ChBeamSection), CH_SHAFT_FIELDS},
    OPERATIONS,
    .fit = fit,
};
