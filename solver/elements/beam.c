/* Beams. Two nodes: the cubic that solves Timoshenko's static equations, and Hermite's without
 * shear (Friedman and Kosmatka, Comput. Struct. 47 (1993) 473). Three and four nodes: isoparametric
 * and possibly curved, with strains at one point fewer so that neither shear nor stretching locks.
 */
#include "elements/beam_forces.h"

#include "elements/dense.h"
#include "elements/rotation.h"

#include <string.h>

static void fit(ChElementType *type, double (*diameters)[2])
{
    ChBeam *beam = (ChBeam *)type;
    memcpy(beam->diameters, diameters, sizeof beam->diameters);
    beam->profile = ch_beam_properties_at(beam, 0);
    if (beam->cubic)
        beam->stiffness = beam->mass;
}

static void prepare(ChElementType *type)
{
    ChBeam *beam = (ChBeam *)type;
    const ChBeamSection *section = type->section;
    type->freedoms = 6;
    beam->given = section->profile;
    beam->added_mass = section->added_mass;
    if (type->family->kind.fields == CH_PIPE_FIELDS) {
        beam->given.shape = CH_PROFILE_TUBE;
        beam->added_mass +=
            section->contents * G_PI * pow(beam->given.diameter / 2 - beam->given.wall, 2);
    }
    if (!type->family->fit) {
        beam->profile = ch_beam_properties_at(beam, 0);
        beam->fibres = ch_profile_fibres(&beam->given, &beam->profile);
    }
    beam->cubic = type->nodes == 2 && section->form == CH_BEAM_USUAL;
    beam->stiffness =
        ch_rule_for(type->shape, 0,
                    beam->cubic || section->form == CH_BEAM_FULL ? type->nodes : type->nodes - 1);
    beam->mass = ch_rule_for(type->shape, 0, 4);
    type->dynamic = section->dynamic && beam->cubic;
}

static gboolean is_hermitian(const ChElementType *type)
{
    const ChBeam *beam = (const ChBeam *)type;
    return beam->cubic && !ch_joints_get_released(beam, 0) && !ch_joints_get_released(beam, 1);
}

static const char *find_fault(const ChElementType *type, const ChVec3 *x)
{
    const ChBeam *beam = (const ChBeam *)type;
    ChVec3 chord = ch_vec3_subtract(x[1], x[0]);
    ChJoints joints;
    if (!(ch_vec3_length(chord) > 0))
        return "has no length; check its nodes";
    ch_joints_init(&joints, beam, x, FALSE);
    for (int p = 0; p < beam->mass.count; p++) {
        ChBasis basis;
        ChVec3 frame[3];
        ch_basis_evaluate(type->shape, beam->mass.points[p], &basis);
        ChVec3 tangent = ch_vec3_combine(joints.x, basis.slopes[0], type->nodes);
        if (!(ch_vec3_dot(tangent, chord) > 0))
            return joints.plain
                       ? "doubles back on itself; its middle node must lie between its ends"
                       : "has offsets that leave it no length";
        if (!ch_beam_section_frame(type->section, tangent, frame))
            return "runs along axis 1 of its section; give that axis another direction";
    }
    ch_joints_init(&joints, beam, x, TRUE);
    return joints.loose ? "has so many releases that it can move by itself; keep N, T and each V "
                          "at one end at least"
                        : NULL;
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    ChJoints joints;
    double own[CH_BEAM_ENTRIES] = {0};
    ch_joints_init(&joints, (const ChBeam *)type, x, TRUE);
    ch_beam_own_stiffness((const ChBeam *)type, joints.x, own);
    if (!joints.plain)
        memcpy(k, joints.springs, sizeof(double) * joints.size * joints.size);
    ch_joints_add_matrix(&joints, own, k);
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

static void mass(const ChElementType *type, const ChVec3 *x, ChLumping lumping, double *m)
{
    const ChBeam *beam = (const ChBeam *)type;
    ChJoints joints;
    double own[CH_BEAM_ENTRIES] = {0};
    ch_joints_init(&joints, beam, x, !lumping);
    for (int p = 0; p < beam->mass.count; p++) {
        ChBeamStation station;
        ch_beam_tabulated_station(beam, joints.x, &beam->mass, p, &station);
        if (lumping)
            lump(type->nodes, &station, own);
        for (int c = 0; c < 6 && !lumping; c++)
            ch_dense_add_square(own, joints.size, station.length * station.inertias[c],
                                station.motion[c]);
    }
    ch_dense_mirror(own, joints.size);
    ch_joints_add_matrix(&joints, own, m);
}

static gboolean gyroscopic(const ChElementType *type, const ChVec3 *x, ChVec3 velocity, double *g)
{
    const ChBeam *beam = (const ChBeam *)type;
    const ChProfileProperties *profile = &beam->profile;
    int n = 6 * type->nodes;
    gboolean round = fabs(profile->inertia_1 - profile->inertia_2) <= 1e-6 * profile->inertia_1 &&
                     profile->shear_centre[0] == 0 && profile->shear_centre[1] == 0;
    ChJoints joints;
    double own[CH_BEAM_ENTRIES] = {0};
    ch_joints_init(&joints, beam, x, TRUE);
    for (int a = 0; a < type->nodes; a++)
        round &= ch_vec3_length(
                     ch_vec3_cross(ch_vec3_unit(joints.arms[a]), ch_vec3_unit(velocity))) < 1e-3;
    for (int p = 0; p < beam->mass.count; p++) {
        ChBeamStation station;
        ch_beam_tabulated_station(beam, joints.x, &beam->mass, p, &station);
        round &= ch_vec3_length(ch_vec3_cross(station.frame[0], ch_vec3_unit(velocity))) < 1e-3;
        double momentum = station.length * (station.inertias[4] + station.inertias[5]) *
                          ch_vec3_dot(velocity, station.frame[0]);
        ch_dense_add_outer(own, n, momentum, station.motion[4], station.motion[5]);
        ch_dense_add_outer(own, n, -momentum, station.motion[5], station.motion[4]);
    }
    ch_joints_add_matrix(&joints, own, g);
    return round;
}

/* Without rotary inertia the sections count as points. */
static void rotate(const ChElementType *type, const ChVec3 *x, const ChRotation *rotation)
{
    const ChBeam *beam = (const ChBeam *)type;
    ChJoints joints;
    double coriolis[CH_BEAM_ENTRIES] = {0};
    double softening[CH_BEAM_ENTRIES] = {0};
    double load[CH_BEAM_FREEDOMS] = {0};
    ChRotation own = {rotation->velocity, rotation->point, coriolis, softening, load};
    ch_joints_init(&joints, beam, x, TRUE);
    for (int p = 0; p < beam->mass.count; p++) {
        ChBeamStation station;
        ch_beam_tabulated_station(beam, joints.x, &beam->mass, p, &station);
        ChVec3 tensor[3] = {
            ch_vec3(station.length * (station.inertias[4] + station.inertias[5]), 0, 0),
            ch_vec3(0, station.length * station.inertias[4], 0),
            ch_vec3(0, 0, station.length * station.inertias[5])};
        ch_rotation_add_body(&own, station.point, station.frame,
                             station.length * station.inertias[0], tensor,
                             (const double *)station.motion, CH_BEAM_FREEDOMS, joints.size);
    }
    ch_joints_add_matrix(&joints, coriolis, rotation->coriolis);
    ch_joints_add_matrix(&joints, softening, rotation->softening);
    ch_joints_add_load(&joints, load, rotation->load);
    ch_joints_add_swing(&joints, 1, load, rotation->softening);
}

/* The bore of a shaft is drawn all along an element or not at all. */
static ChOutline outline(const ChElementType *type, double at, ChVec3 tangent, ChVec3 *frame)
{
    ChProfile profile = ch_beam_profile_at((const ChBeam *)type, at);
    profile.shape = ch_beam_profile_at((const ChBeam *)type, 0).shape;
    ch_beam_section_frame(type->section, tangent, frame);
    return ch_profile_outline(&profile);
}

static double girth(const ChElementType *type, double at, double *perimeter)
{
    ChProfile profile = ch_beam_profile_at((const ChBeam *)type, at);
    ChOutline edge = ch_profile_outline(&profile);
    *perimeter = edge.round ? G_PI * profile.diameter : 0;
    for (int i = 0; i < edge.count && !edge.round; i++) {
        const double *next = edge.points[0][(i + 1) % edge.count];
        *perimeter += hypot(next[0] - edge.points[0][i][0], next[1] - edge.points[0][i][1]);
    }
    return ch_beam_properties_at((const ChBeam *)type, at).area;
}

#define OPERATIONS                                                                                 \
    .shapes = CH_SHAPES_OF_LINES, .type_size = sizeof(ChBeam), .prepare = prepare,                 \
    .find_fault = find_fault, .stiffness = stiffness, .mass = mass,                                \
    .geometric = ch_beam_geometric, .thermal = ch_beam_thermal, .recover = ch_beam_recover,        \
    .stress_kind = CH_STRESS_LINE, .spread = ch_beam_spread, .rotate = rotate,                     \
    .gyroscopic = gyroscopic, .outline = outline, .is_hermitian = is_hermitian,                    \
    .correction = ch_beam_correction, .inflate = ch_joints_offset, .deform = ch_beam_deform,       \
    .conducts = TRUE, .girth = girth

const ChFamily CH_BEAM = {
    {CH_SECTIONS, "beam", "Beam", "For lines that stretch, bend and twist.", sizeof(ChBeamSection),
     CH_BEAM_FIELDS, ch_beam_section_find_conflict},
    OPERATIONS,
};

const ChFamily CH_SHAFT = {
    {CH_SECTIONS, "shaft", "Shaft", "For a rotor shaft, whose segments give the diameters.",
     sizeof(ChBeamSection), CH_SHAFT_FIELDS, .menu = "Lines"},
    OPERATIONS,
    .fit = fit,
};

const ChFamily CH_PIPE = {
    {CH_SECTIONS, "pipe", "Pipe",
     "For straight lines, and for bends of 3 or 4 nodes, which flatten and so give more.",
     sizeof(ChBeamSection), CH_PIPE_FIELDS, ch_pipe_section_find_conflict, "Lines"},
    OPERATIONS,
};
