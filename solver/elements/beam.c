/* Beams. Two nodes: the cubic that solves Timoshenko's static equations, and Hermite's without
 * shear (Friedman and Kosmatka, Comput. Struct. 47 (1993) 473). Three and four nodes: isoparametric
 * and possibly curved, with strains at one point fewer so that neither shear nor stretching locks.
 */
#include "elements/beam_section.h"
#include "elements/dense.h"
#include "elements/rotation.h"

#include <string.h>

enum {
    MOST_FREEDOMS = 24
};

/* Without shear deformation, an isoparametric beam gets a shear stiffness this many times E I / L².
 */
static const double RIGID_SHEAR = 1e6;

typedef struct {
    ChElementType base;
    ChProfileProperties profile; /* in the middle */
    double diameters[2][2];      /* of a shaft, outside and inside at each end; else zero */
    ChTabulation stiffness, mass;
} Beam;

/* At one point, along the frame of the section: three translations and three rotations, and the
 * strains that go with them, each as a row over the element's freedoms. */
typedef struct {
    ChVec3 frame[3];
    double levers[3]; /* how far the shear centre moves along each axis in a unit of twist */
    double jacobian;
    double length; /* that the point stands for */
    double rigidities[6], inertias[6];
    double motion[6][MOST_FREEDOMS], strain[6][MOST_FREEDOMS];
} Station;

static ChProfile get_profile(const Beam *beam, double at)
{
    double share = (1 + at) / 2;
    double outer = (1 - share) * beam->diameters[0][0] + share * beam->diameters[1][0];
    double inner = (1 - share) * beam->diameters[0][1] + share * beam->diameters[1][1];
    return outer > 0 ? (ChProfile){inner > 0 ? CH_PROFILE_TUBE : CH_PROFILE_ROUND,
                                   .diameter = outer, .wall = (outer - inner) / 2}
                     : ((const ChBeamSection *)beam->base.section)->profile;
}

static ChProfileProperties find_properties(const Beam *beam, double at)
{
    ChProfile profile = get_profile(beam, at);
    return ch_profile_properties(&profile, beam->base.material->poissons_ratio);
}

static void fit(ChElementType *type, double (*diameters)[2])
{
    Beam *beam = (Beam *)type;
    memcpy(beam->diameters, diameters, sizeof beam->diameters);
    beam->profile = find_properties(beam, 0);
    if (type->nodes == 2)
        beam->stiffness = beam->mass;
}

static void prepare(ChElementType *type)
{
    Beam *beam = (Beam *)type;
    type->freedoms = 6;
    if (!type->family->fit)
        beam->profile = find_properties(beam, 0);
    ch_tabulation_init(&beam->stiffness, type->shape,
                       ch_rule_for(type->shape, 0, MAX(type->nodes - 1, 2)));
    ch_tabulation_init(&beam->mass, type->shape, ch_rule_for(type->shape, 0, 4));
}

static const char *find_fault(const ChElementType *type, const ChVec3 *x)
{
    const Beam *beam = (const Beam *)type;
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

/* E A, k₁ G A, k₂ G A, G J, E I₁, E I₂ */
static void find_rigidities(const Beam *beam, const ChProfileProperties *profile,
                            double *rigidities)
{
    double e = beam->base.material->youngs_modulus;
    double g = ch_material_shear_modulus(beam->base.material);
    memcpy(rigidities,
           (double[]){e * profile->area, profile->shear_factor_1 * g * profile->area,
                      profile->shear_factor_2 * g * profile->area, g * profile->torsion,
                      e * profile->inertia_1, e * profile->inertia_2},
           6 * sizeof(double));
}

/* The inertia of a unit of length in each component of motion. */
static void find_inertias(const Beam *beam, const ChProfileProperties *profile, double *inertias)
{
    double density = beam->base.material->density;
    double rotary = ((const ChBeamSection *)beam->base.section)->rotary_inertia ? density : 0;
    inertias[0] = inertias[1] = inertias[2] = density * profile->area;
    inertias[3] = density * (profile->inertia_1 + profile->inertia_2);
    inertias[4] = rotary * profile->inertia_1;
    inertias[5] = rotary * profile->inertia_2;
}

static void put(double *row, int first, double factor, ChVec3 direction)
{
    for (int i = 0; i < 3; i++)
        row[first + i] += factor * direction.at[i];
}

static void interpolate_alike(const ChBasis *basis, int nodes, Station *station)
{
    for (int a = 0; a < nodes; a++) {
        double slope = basis->slopes[0][a] / station->jacobian;
        for (int c = 0; c < 6; c++) {
            put(station->motion[c], 6 * a + c / 3 * 3, basis->values[a], station->frame[c % 3]);
            put(station->strain[c], 6 * a + c / 3 * 3, slope, station->frame[c % 3]);
        }
        put(station->strain[1], 6 * a + 3, -basis->values[a], station->frame[2]);
        put(station->strain[2], 6 * a + 3, basis->values[a], station->frame[1]);
        for (int axis = 1; axis <= 2; axis++)
            put(station->strain[axis], 6 * a + 3, slope * station->levers[axis], station->frame[0]);
    }
}

/* Bending along `axis` (1 or 2) at s from 0 to 1, with φ = 12 E I / (k G A L²). The end rotations
 * less that of the chord split into a sum, which shears, and a difference, which bends evenly. */
static void interpolate_cubic(int axis, double s, double phi, Station *station)
{
    double length = 2 * station->jacobian;
    int turn = 6 - axis;
    double sign = axis == 1 ? 1 : -1; /* the rotation about the other axis that goes with a slope */
    ChVec3 along = station->frame[axis];
    ChVec3 about = ch_vec3_scale(station->frame[3 - axis], sign);
    double sum[MOST_FREEDOMS] = {0};
    double difference[MOST_FREEDOMS] = {0};
    for (int a = 0; a < 2; a++) {
        put(sum, 6 * a, (a ? -2 : 2) / length, along);
        put(sum, 6 * a + 3, (a ? -2 : 2) / length * station->levers[axis], station->frame[0]);
        put(sum, 6 * a + 3, 1, about);
        put(difference, 6 * a + 3, a ? -1 : 1, about);
    }
    double arch = s * (1 - s);
    for (int i = 0; i < 12; i++) {
        double bent = sum[i] / (1 + phi);
        station->motion[axis][i] += length * arch * (difference[i] + (1 - 2 * s) * bent) / 2;
        station->motion[turn][i] -= sign * 3 * arch * bent;
        station->strain[turn][i] -= sign * 3 * (1 - 2 * s) * bent / length;
        station->strain[axis][i] = -phi * bent / 2;
    }
}

static void find_station(const Beam *beam, const ChVec3 *x, const ChTabulation *table, int p,
                         Station *station)
{
    const ChBeamSection *section = beam->base.section;
    ChVec3 tangent = ch_vec3_combine(x, table->bases[p].slopes[0], beam->base.nodes);
    *station =
        (Station){.levers = {0, -beam->profile.shear_centre[1], beam->profile.shear_centre[0]},
                  .jacobian = ch_vec3_length(tangent)};
    station->length = table->rule.weights[p] * station->jacobian;
    ChProfileProperties profile =
        beam->diameters[0][0] > 0 ? find_properties(beam, table->rule.points[p].x) : beam->profile;
    find_rigidities(beam, &profile, station->rigidities);
    find_inertias(beam, &profile, station->inertias);
    ch_beam_section_frame(section, tangent, station->frame);
    for (int axis = 1; axis <= 2 && beam->profile.principal_angle != 0; axis++)
        station->frame[axis] =
            ch_vec3_rotate(station->frame[axis], station->frame[0], beam->profile.principal_angle);
    interpolate_alike(&table->bases[p], beam->base.nodes, station);
    double rigidities[6];
    find_rigidities(beam, &beam->profile, rigidities);
    for (int axis = 1; axis <= 2 && beam->base.nodes == 2; axis++) {
        double phi = 3 * rigidities[6 - axis] / (rigidities[axis] * pow(station->jacobian, 2));
        interpolate_cubic(axis, (1 + table->rule.points[p].x) / 2, section->shear ? phi : 0,
                          station);
    }
}

static void stiffness(const ChElementType *type, const ChVec3 *x, double *k)
{
    const Beam *beam = (const Beam *)type;
    for (int p = 0; p < beam->stiffness.rule.count; p++) {
        Station station;
        find_station(beam, x, &beam->stiffness, p, &station);
        double *rigidities = station.rigidities;
        for (int axis = 1; axis <= 2 && !((const ChBeamSection *)type->section)->shear; axis++)
            rigidities[axis] = fmax(rigidities[axis], RIGID_SHEAR * rigidities[6 - axis] /
                                                          pow(ch_vec3_distance(x[0], x[1]), 2));
        for (int c = 0; c < 6; c++)
            ch_dense_add_square(k, 6 * type->nodes, station.length * rigidities[c],
                                station.strain[c]);
    }
    ch_dense_mirror(k, 6 * type->nodes);
}

/* From the axial force alone. */
static void geometric(const ChElementType *type, const ChVec3 *x, const double *u, double *k)
{
    const Beam *beam = (const Beam *)type;
    const ChTabulation *table = type->nodes == 2 ? &beam->mass : &beam->stiffness;
    int n = 6 * type->nodes;
    for (int p = 0; p < table->rule.count; p++) {
        Station station;
        find_station(beam, x, table, p, &station);
        double slopes[2][MOST_FREEDOMS] = {0};
        double strain = 0;
        for (int i = 0; i < n; i++) {
            strain += station.strain[0][i] * u[i];
            slopes[0][i] = station.strain[1][i] + station.motion[5][i] -
                           station.levers[1] * station.strain[3][i];
            slopes[1][i] = station.strain[2][i] - station.motion[4][i] -
                           station.levers[2] * station.strain[3][i];
        }
        double work = station.length * type->material->youngs_modulus * strain;
        ch_dense_add_square(k, n, work * beam->profile.area, slopes[0]);
        ch_dense_add_square(k, n, work * beam->profile.area, slopes[1]);
        ch_dense_add_square(k, n, work * (beam->profile.inertia_1 + beam->profile.inertia_2),
                            station.strain[3]);
    }
    ch_dense_mirror(k, n);
}

/* Shares out the inertia of a piece by the trapezoidal rule, or by Simpson's. */
static void lump(int nodes, const Station *station, double *m)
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
    const Beam *beam = (const Beam *)type;
    for (int p = 0; p < beam->mass.rule.count; p++) {
        Station station;
        find_station(beam, x, &beam->mass, p, &station);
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
    const Beam *beam = (const Beam *)type;
    const ChProfileProperties *profile = &beam->profile;
    int n = 6 * type->nodes;
    gboolean round = fabs(profile->inertia_1 - profile->inertia_2) <= 1e-6 * profile->inertia_1 &&
                     profile->shear_centre[0] == 0 && profile->shear_centre[1] == 0;
    for (int p = 0; p < beam->mass.rule.count; p++) {
        Station station;
        find_station(beam, x, &beam->mass, p, &station);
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
    const Beam *beam = (const Beam *)type;
    for (int p = 0; p < beam->mass.rule.count; p++) {
        Station station;
        find_station(beam, x, &beam->mass, p, &station);
        ChVec3 tensor[3] = {
            ch_vec3(station.length * (station.inertias[4] + station.inertias[5]), 0, 0),
            ch_vec3(0, station.length * station.inertias[4], 0),
            ch_vec3(0, 0, station.length * station.inertias[5])};
        ch_rotation_add_body(rotation, ch_vec3_combine(x, beam->mass.bases[p].values, type->nodes),
                             station.frame, station.length * station.inertias[0], tensor,
                             (const double *)station.motion, MOST_FREEDOMS, 6 * type->nodes);
    }
}

/* The bore of a shaft is drawn all along an element or not at all. */
static ChOutline outline(const ChElementType *type, double at, ChVec3 tangent, ChVec3 *frame)
{
    ChProfile profile = get_profile((const Beam *)type, at);
    profile.shape = get_profile((const Beam *)type, 0).shape;
    ch_beam_section_frame(type->section, tangent, frame);
    return ch_profile_outline(&profile);
}

#define OPERATIONS                                                                                 \
    .shapes = CH_BIT(CH_SHAPE_LINE2) | CH_BIT(CH_SHAPE_LINE3) | CH_BIT(CH_SHAPE_LINE4),            \
    .type_size = sizeof(Beam), .prepare = prepare, .find_fault = find_fault,                       \
    .stiffness = stiffness, .mass = mass, .geometric = geometric, .rotate = rotate,                \
    .gyroscopic = gyroscopic, .outline = outline, .hermitian = TRUE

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
