#include "elements/beam_station.h"

#include "elements/dense.h"

#include <string.h>

/* Without shear deformation, an isoparametric beam gets a shear stiffness this many times E I / L².
 */
static const double RIGID_SHEAR = 1e6;

ChProfile ch_beam_profile_at(const ChBeam *beam, double at)
{
    double share = (1 + at) / 2;
    double outer = (1 - share) * beam->diameters[0][0] + share * beam->diameters[1][0];
    double inner = (1 - share) * beam->diameters[0][1] + share * beam->diameters[1][1];
    return outer > 0 ? (ChProfile){inner > 0 ? CH_PROFILE_TUBE : CH_PROFILE_ROUND,
                                   .diameter = outer, .wall = (outer - inner) / 2}
                     : beam->given;
}

ChProfileProperties ch_beam_properties_at(const ChBeam *beam, double at)
{
    ChProfile profile = ch_beam_profile_at(beam, at);
    return ch_profile_properties(&profile, beam->base.rod.poissons_ratio);
}

/* E A, k₁ G A, k₂ G A, G J, E I₁, E I₂ */
static void find_rigidities(const ChBeam *beam, const ChProfileProperties *profile,
                            double *rigidities)
{
    double e = beam->base.rod.modulus;
    double g = beam->base.rod.shear_modulus;
    memcpy(rigidities,
           (double[]){e * profile->area, profile->shear_factor_1 * g * profile->area,
                      profile->shear_factor_2 * g * profile->area, g * profile->torsion,
                      e * profile->inertia_1, e * profile->inertia_2},
           6 * sizeof(double));
}

/* The inertia of a unit of length in each component of motion. */
static void find_inertias(const ChBeam *beam, const ChProfileProperties *profile, double *inertias)
{
    double density = beam->base.material->density;
    double rotary = ((const ChBeamSection *)beam->base.section)->rotary_inertia ? density : 0;
    inertias[0] = inertias[1] = inertias[2] = density * profile->area + beam->added_mass;
    inertias[3] = (((const ChBeamSection *)beam->base.section)->massless_twist ? 0 : density) *
                  (profile->inertia_1 + profile->inertia_2);
    inertias[4] = rotary * profile->inertia_1;
    inertias[5] = rotary * profile->inertia_2;
}

static void put(double *row, int first, double factor, ChVec3 direction)
{
    for (int i = 0; i < 3; i++)
        row[first + i] += factor * direction.at[i];
}

static void interpolate_alike(const ChBasis *basis, int nodes, ChBeamStation *station)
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
static void interpolate_cubic(int axis, double s, double phi, ChBeamStation *station)
{
    double length = 2 * station->jacobian;
    int turn = 6 - axis;
    double sign = axis == 1 ? 1 : -1; /* the rotation about the other axis that goes with a slope */
    ChVec3 along = station->frame[axis];
    ChVec3 about = ch_vec3_scale(station->frame[3 - axis], sign);
    double sum[CH_BEAM_FREEDOMS] = {0};
    double difference[CH_BEAM_FREEDOMS] = {0};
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
        station->shear_forces[axis - 1][i] =
            -6 * station->rigidities[turn] * bent / (length * length);
    }
}

/* A bend flattens, unless its pressure keeps it round: Clark and Reissner's 1.65 / h, with
 * Rodabaugh and George's correction. Its radius is that of the circle through its ends and its
 * middle. */
static double find_flexibility(const ChBeam *beam, const ChVec3 *x)
{
    const ChBeamSection *section = beam->base.section;
    if (beam->base.family->kind.fields != CH_PIPE_FIELDS || beam->base.nodes == 2)
        return 1;
    ChBasis basis;
    ch_basis_evaluate(beam->base.shape, ch_vec3(0, 0, 0), &basis);
    ChVec3 middle = ch_vec3_combine(x, basis.values, beam->base.nodes);
    ChVec3 legs[] = {ch_vec3_unit(ch_vec3_subtract(x[0], middle)),
                     ch_vec3_unit(ch_vec3_subtract(x[1], middle))};
    double bend = ch_vec3_distance(x[0], x[1]) /
                  fmax(2 * ch_vec3_length(ch_vec3_cross(legs[0], legs[1])), 1e-12);
    double t = section->profile.wall;
    double r = (section->profile.diameter - t) / 2;
    return fmax(1.65 * r * r / (t * bend) /
                    (1 + 6 * section->pressure / beam->base.rod.modulus * pow(r / t, 7.0 / 3) *
                             cbrt(bend / r)),
                1);
}

void ch_beam_station(const ChBeam *beam, const ChVec3 *x, double at, double weight,
                     ChBeamStation *station)
{
    const ChBeamSection *section = beam->base.section;
    ChBasis basis;
    ch_basis_evaluate(beam->base.shape, ch_vec3(at, 0, 0), &basis);
    ChVec3 tangent = ch_vec3_combine(x, basis.slopes[0], beam->base.nodes);
    *station = (ChBeamStation){
        .point = ch_vec3_combine(x, basis.values, beam->base.nodes),
        .levers = {0, -beam->profile.shear_centre[1], beam->profile.shear_centre[0]},
        .jacobian = ch_vec3_length(tangent)};
    memcpy(station->shares, basis.values, beam->base.nodes * sizeof(double));
    station->length = weight * station->jacobian;
    ChProfileProperties profile =
        beam->diameters[0][0] > 0 ? ch_beam_properties_at(beam, at) : beam->profile;
    find_rigidities(beam, &profile, station->rigidities);
    station->flexibility = find_flexibility(beam, x);
    station->rigidities[4] /= station->flexibility;
    station->rigidities[5] /= station->flexibility;
    find_inertias(beam, &profile, station->inertias);
    ch_beam_section_frame(section, tangent, station->frame);
    for (int axis = 1; axis <= 2 && beam->profile.principal_angle != 0; axis++)
        station->frame[axis] =
            ch_vec3_rotate(station->frame[axis], station->frame[0], beam->profile.principal_angle);
    interpolate_alike(&basis, beam->base.nodes, station);

    double middle[6];
    find_rigidities(beam, &beam->profile, middle);
    for (int axis = 1; axis <= 2; axis++) {
        double phi = 3 * middle[6 - axis] / (middle[axis] * pow(station->jacobian, 2));
        if (beam->cubic)
            interpolate_cubic(axis, (1 + at) / 2, section->shear ? phi : 0, station);
        if (!section->shear)
            station->rigidities[axis] =
                fmax(station->rigidities[axis], RIGID_SHEAR * station->rigidities[6 - axis] /
                                                    pow(ch_vec3_distance(x[0], x[1]), 2));
    }
}

void ch_beam_own_stiffness(const ChBeam *beam, const ChVec3 *x, double *k)
{
    int n = 6 * beam->base.nodes;
    for (int p = 0; p < beam->stiffness.count; p++) {
        ChBeamStation station;
        ch_beam_tabulated_station(beam, x, &beam->stiffness, p, &station);
        for (int c = 0; c < 6; c++)
            ch_dense_add_square(k, n, station.length * station.rigidities[c], station.strain[c]);
    }
    ch_dense_mirror(k, n);
}
