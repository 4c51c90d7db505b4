#include "elements/beam_forces.h"

#include "elements/beam_station.h"
#include "elements/dense.h"

#include <string.h>

/* Stations and loads that are this close, in natural coordinates, are at one place. */
static const double TOUCHING = 1e-9;

static void find_thermal_strain(const ChBeam *beam, const ChBeamStation *station,
                                const ChHeating *heating, double *strain)
{
    double alpha = beam->base.rod.expansion;
    double c = cos(beam->profile.principal_angle);
    double s = sin(beam->profile.principal_angle);
    memset(strain, 0, 6 * sizeof(double));
    if (!heating)
        return;
    strain[0] = alpha * ch_dense_dot(station->shares, heating->mean, beam->base.nodes);
    strain[4] = alpha * (c * heating->slopes[2] - s * heating->slopes[1]);
    strain[5] = -alpha * (c * heating->slopes[1] + s * heating->slopes[2]);
}

/* On the beam alone. */
static double add_own_thermal(const ChBeam *beam, const ChVec3 *x, const ChHeating *heating,
                              double *f)
{
    double energy = 0;
    for (int p = 0; p < beam->stiffness.count; p++) {
        ChBeamStation station;
        double strain[6];
        ch_beam_tabulated_station(beam, x, &beam->stiffness, p, &station);
        find_thermal_strain(beam, &station, heating, strain);
        for (int c = 0; c < 6; c++) {
            double force = station.length * station.rigidities[c] * strain[c];
            energy += force * strain[c] / 2;
            for (int i = 0; i < 6 * beam->base.nodes; i++)
                f[i] += force * station.strain[c][i];
        }
    }
    return energy;
}

double ch_beam_thermal(const ChElementType *type, const ChVec3 *x, const ChHeating *heating,
                       double *f)
{
    ChJoints joints;
    double own[CH_BEAM_FREEDOMS] = {0};
    double eased[CH_BEAM_FREEDOMS];
    ch_joints_init(&joints, (const ChBeam *)type, x, TRUE);
    double energy = add_own_thermal((const ChBeam *)type, joints.x, heating, own);
    ch_joints_add_load(&joints, own, f);
    ch_joints_find_motion(&joints, (const double[CH_BEAM_FREEDOMS]){0}, own, eased);
    return energy - ch_dense_dot(own, eased, joints.size) / 2;
}

/* Along the station's frame. The torque is about the centroid. */
static void find_mean_forces(const ChBeam *beam, const ChBeamStation *station,
                             const ChElementState *state, double *forces)
{
    int n = 6 * beam->base.nodes;
    find_thermal_strain(beam, station, state->heating, forces);
    for (int c = 0; c < 6; c++)
        forces[c] =
            station->rigidities[c] * (ch_dense_dot(station->strain[c], state->u, n) - forces[c]);
    for (int axis = 1; axis <= 2; axis++) {
        if (beam->cubic)
            forces[axis] = ch_dense_dot(station->shear_forces[axis - 1], state->u, n);
        forces[3] += station->levers[axis] * forces[axis];
    }
}

static void add_product(double *k, int n, double factor, const double *a, const double *b)
{
    ch_dense_add_outer(k, n, factor, a, b);
    ch_dense_add_outer(k, n, factor, b, a);
}

/* The work of the section's forces on the second-order strains of Reissner's beam, in the vector of
 * rotation. That makes moments semi-tangential, so frames tip over as they should. */
static void add_own_geometric(const ChBeam *beam, const ChVec3 *x, const ChElementState *state,
                              double *k)
{
    const ChRule *table = beam->cubic ? &beam->mass : &beam->stiffness;
    int n = 6 * beam->base.nodes;
    for (int p = 0; p < table->count; p++) {
        ChBeamStation at;
        double forces[6];
        double slopes[2][CH_BEAM_FREEDOMS] = {0};
        ch_beam_tabulated_station(beam, x, table, p, &at);
        find_mean_forces(beam, &at, state, forces);
        for (int i = 0; i < n; i++) {
            slopes[0][i] = at.strain[1][i] + at.motion[5][i] - at.levers[1] * at.strain[3][i];
            slopes[1][i] = at.strain[2][i] - at.motion[4][i] - at.levers[2] * at.strain[3][i];
        }
        double gyration = (at.rigidities[4] + at.rigidities[5]) / at.rigidities[0];
        ch_dense_add_outer(k, n, at.length * forces[0] * gyration, at.strain[3], at.strain[3]);
        for (int i = 0; i < 2; i++) {
            ch_dense_add_outer(k, n, at.length * forces[0], slopes[i], slopes[i]);
            add_product(k, n, at.length * forces[1 + i] * (i ? -1 : 1), at.motion[3],
                        slopes[1 - i]);
            add_product(k, n, at.length * forces[1 + i] / 2, at.motion[3], at.motion[4 + i]);
        }
        for (int i = 0; i < 3; i++) {
            int next = 3 + (i + 1) % 3;
            int last = 3 + (i + 2) % 3;
            add_product(k, n, -at.length * forces[3 + i] / 2, at.motion[next], at.strain[last]);
            add_product(k, n, at.length * forces[3 + i] / 2, at.motion[last], at.strain[next]);
        }
    }
}

void ch_beam_geometric(const ChElementType *type, const ChVec3 *x, const ChElementState *state,
                       double *k)
{
    const ChBeam *beam = (const ChBeam *)type;
    ChJoints joints;
    ChElementState own = {.heating = state->heating};
    double forces[CH_BEAM_FREEDOMS] = {0};
    double inner[CH_BEAM_ENTRIES] = {0};
    ch_joints_init(&joints, beam, x, TRUE);
    if (state->heating)
        add_own_thermal(beam, joints.x, state->heating, forces);
    ch_joints_find_motion(&joints, state->u, forces, own.u);
    add_own_geometric(beam, joints.x, &own, inner);
    ch_joints_add_matrix(&joints, inner, k);
    if (joints.plain)
        return;
    ch_beam_own_stiffness(beam, joints.x, memset(inner, 0, sizeof inner));
    for (gsize i = 0; i < (gsize)joints.size; i++)
        forces[i] -= ch_dense_dot(inner + i * joints.size, own.u, joints.size);
    ch_joints_add_swing(&joints, 1, forces, k);
}

/* Sets a station at one point of the rule for the piece between two natural coordinates, and
 * returns its own. */
static double sample(const ChBeam *beam, const ChVec3 *x, double from, double to, int p,
                     ChBeamStation *station)
{
    double at = from + (to - from) * (1 + beam->mass.points[p].x) / 2;
    ch_beam_station(beam, x, at, beam->mass.weights[p] * (to - from) / 2, station);
    return at;
}

/* The force that one point stands for, of the part of a span that ends at `limit`. */
static ChVec3 sample_span(const ChBeam *beam, const ChVec3 *x, const ChSpan *span, double limit,
                          int p, ChBeamStation *station)
{
    double at = sample(beam, x, span->ends[0], fmin(span->ends[1], limit), p, station);
    if (span->ends[0] == span->ends[1])
        return ch_vec3_scale(span->forces[0], beam->mass.weights[p] / 2);
    return ch_vec3_scale(ch_vec3_mix(span->forces[0], span->forces[1],
                                     (at - span->ends[0]) / (span->ends[1] - span->ends[0])),
                         station->length);
}

void ch_beam_spread(const ChElementType *type, const ChVec3 *x, const ChSpan *span, double *f)
{
    const ChBeam *beam = (const ChBeam *)type;
    ChJoints joints;
    double own[CH_BEAM_FREEDOMS] = {0};
    ch_joints_init(&joints, beam, x, TRUE);
    for (int p = 0; p < beam->mass.count; p++) {
        ChBeamStation station;
        ChVec3 force = sample_span(beam, joints.x, span, 1, p, &station);
        for (int c = 0; c < 3; c++)
            for (int i = 0; i < joints.size; i++)
                own[i] += ch_vec3_dot(force, station.frame[c]) * station.motion[c][i];
    }
    ch_joints_add_load(&joints, own, f);
}

/* Of all that acts on the beam before a station, about its first node. */
typedef struct {
    ChVec3 force, moment;
} Sum;

static void add_force(Sum *sum, ChVec3 arm, ChVec3 force)
{
    sum->force = ch_vec3_add(sum->force, force);
    sum->moment = ch_vec3_add(sum->moment, ch_vec3_cross(arm, force));
}

static void add_weight(const ChBeam *beam, const ChVec3 *x, const ChBeamStation *station,
                       const ChElementState *state, const double *acceleration, Sum *sum)
{
    double inertia[6];
    for (int c = 0; c < 6; c++)
        inertia[c] = -station->length * station->inertias[c] *
                     ch_dense_dot(station->motion[c], acceleration, 6 * beam->base.nodes);
    ChVec3 force = ch_vec3_combine(station->frame, inertia, 3);
    if (state->load)
        force = ch_vec3_step(force, station->length * station->inertias[0],
                             ch_vec3_add(state->load->body[3],
                                         ch_vec3_combine(state->load->body, station->point.at, 3)));
    add_force(sum, ch_vec3_subtract(station->point, x[0]), force);
    sum->moment = ch_vec3_add(sum->moment, ch_vec3_combine(station->frame, inertia + 3, 3));
}

/* A force at the very end of the beam counts as beyond it. */
static Sum add_applied(const ChBeam *beam, const ChVec3 *x, double at, const double *nodal,
                       const ChMemberLoad *load, Sum sum)
{
    double limit = fmax(at - TOUCHING, -1 + TOUCHING);
    for (int a = 0; a < beam->base.nodes; a++) {
        const double *f = nodal + (gsize)a * 6;
        if (ch_shape_node(beam->base.shape, a).x > limit)
            continue;
        add_force(&sum, ch_vec3_subtract(x[a], x[0]), ch_vec3(f[0], f[1], f[2]));
        sum.moment = ch_vec3_add(sum.moment, ch_vec3(f[3], f[4], f[5]));
    }
    for (guint i = 0; load && i < load->spans->len; i++) {
        const ChSpan *span = &g_array_index(load->spans, ChSpan, i);
        for (int p = 0; span->ends[0] < limit && p < beam->mass.count; p++) {
            ChBeamStation station;
            ChVec3 force = sample_span(beam, x, span, fmax(at, span->ends[0]), p, &station);
            add_force(&sum, ch_vec3_subtract(station.point, x[0]), force);
        }
    }
    return sum;
}

static void describe_section(const ChBeam *beam, const ChBeamStation *station,
                             const ChFibres *fibres, ChVec3 arm, Sum sum, double *out)
{
    ChVec3 moment = ch_vec3_subtract(sum.moment, ch_vec3_cross(arm, sum.force));
    double f[6];
    for (int c = 0; c < 6; c++)
        f[c] = -ch_vec3_dot(c < 3 ? sum.force : moment, station->frame[c % 3]);
    f[3] -= station->levers[1] * f[1] + station->levers[2] * f[2];

    double modulus = beam->base.rod.modulus;
    double slopes[] = {-modulus * f[5] / station->rigidities[5] / station->flexibility,
                       modulus * f[4] / station->rigidities[4] / station->flexibility};
    for (int i = 0; i < CH_FIBRES; i++)
        out[CH_LINE_CORNERS + i] =
            modulus * f[0] / station->rigidities[0] + ch_dense_dot(slopes, fibres->corners[i], 2);
    out[CH_LINE_ROUND] = slopes[0] * fibres->radius;
    out[CH_LINE_ROUND + 1] = slopes[1] * fibres->radius;
    out[CH_LINE_TORSION] = f[3] * fibres->torsion_stress;

    double c = cos(beam->profile.principal_angle);
    double s = sin(beam->profile.principal_angle);
    for (int i = 0; i < 6; i += 3)
        memcpy(out + i, (double[]){f[i], c * f[i + 1] - s * f[i + 2], s * f[i + 1] + c * f[i + 2]},
               3 * sizeof(double));
}

/* What the nodes put on the beam through its joints, for each state. */ static double *
dup_nodal_forces(const ChElementType *type, const ChVec3 *x, const ChJoints *joints,
                 const ChElementState *states, int count)
{
    double k[CH_BEAM_FREEDOMS * CH_BEAM_FREEDOMS];
    double m[CH_BEAM_FREEDOMS * CH_BEAM_FREEDOMS];
    gsize n = 6 * (gsize)type->nodes;
    double *nodal = g_new0(double, n *count + 1);
    ch_element_stiffness(type, x, k);
    ch_element_mass(type, x, CH_LUMPING_NONE, m);
    for (int s = 0; s < count; s++) {
        double *f = nodal + s * n;
        if (states[s].heating)
            ch_beam_thermal(type, x, states[s].heating, f);
        for (gsize i = 0; i < n; i++)
            f[i] = ch_dense_dot(k + i * n, states[s].u, (int)n) +
                   ch_dense_dot(m + i * n, states[s].acceleration, (int)n) - f[i] -
                   (states[s].load ? states[s].load->equivalent[i] : 0);
        for (gsize a = 0; a < (gsize)type->nodes; a++)
            ch_wrench_move(f + 6 * a, joints->arms[a]);
    }
    return nodal;
}

/* By the statics of the piece before each station, so that they are exact wherever the motion of
 * the nodes is. */
void ch_beam_recover(const ChElementType *type, const ChVec3 *x, const ChElementState *states,
                     int count, int stations, double *out)
{
    const ChBeam *beam = (const ChBeam *)type;
    ChJoints joints;
    ch_joints_init(&joints, beam, x, TRUE);
    g_autofree double *nodal = dup_nodal_forces(type, x, &joints, states, count);
    g_autofree double *accelerations = g_new(double, (gsize)count *joints.size + 1);
    for (gsize s = 0; s < (gsize)count; s++)
        ch_joints_find_motion(&joints, states[s].acceleration, NULL,
                              accelerations + s * joints.size);
    x = joints.x;
    g_autofree Sum *weights = g_new0(Sum, count + 1);
    for (int i = 0; i < stations; i++) {
        double at = 2.0 * i / (stations - 1) - 1;
        ChBeamStation station;
        for (int p = 0; i > 0 && p < beam->mass.count; p++) {
            sample(beam, x, at - 2.0 / (stations - 1), at, p, &station);
            for (int s = 0; s < count; s++)
                add_weight(beam, x, &station, &states[s], accelerations + (gsize)s * joints.size,
                           &weights[s]);
        }
        ch_beam_station(beam, x, at, 1, &station);
        ChFibres fibres = beam->fibres;
        if (type->family->fit) {
            ChProfile profile = ch_beam_profile_at(beam, at);
            ChProfileProperties properties = ch_beam_properties_at(beam, at);
            fibres = ch_profile_fibres(&profile, &properties);
        }
        for (gsize s = 0; s < (gsize)count; s++)
            describe_section(
                beam, &station, &fibres, ch_vec3_subtract(station.point, x[0]),
                add_applied(beam, x, at, nodal + s * 6 * type->nodes, states[s].load, weights[s]),
                out + (s * stations + i) * CH_LINE_WIDTH);
    }
}
