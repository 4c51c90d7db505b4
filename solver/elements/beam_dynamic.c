/* The finite dynamic beam: Przemieniecki, Theory of Matrix Structural Analysis (1968), chapter 10.
 * The inertia of the static shapes bends the element between its held ends, and N is the work of
 * that. It is found here from the forces of a cantilever, less what its far support takes back. */
#include "elements/beam_forces.h"

#include "elements/dense.h"

enum {
    NODAL = 12,
    SIZE = NODAL + 6
};

/* The section's forces at a station, for each freedom's inertia beyond it and for each force on the
 * far end. */
static void find_forces(const ChBeam *beam, const ChVec3 *x, double at, const ChBeamStation *here,
                        double (*forces)[SIZE])
{
    double length = 2 * here->jacobian;
    memset(forces, 0, 6 * sizeof *forces);
    for (int p = 0; p <= beam->mass.count; p++) {
        gboolean is_end = p == beam->mass.count;
        double there = is_end ? 1 : at + (1 - at) * (1 + beam->mass.points[p].x) / 2;
        double arm = length * (there - at) / 2;
        ChBeamStation station;
        ch_beam_station(beam, x, there, is_end ? 0 : beam->mass.weights[p] * (1 - at) / 2,
                        &station);
        for (int i = 0; i < 6 * SIZE; i++) {
            int c = i / SIZE;
            int column = i % SIZE;
            double load = column < NODAL
                              ? station.length * station.inertias[c] * station.motion[c][column]
                              : is_end && column - NODAL == c;
            forces[c][column] += load;
            if (c == 1 || c == 2) {
                forces[6 - c][column] += (c == 1 ? arm : -arm) * load;
                forces[3][column] -= here->levers[c] * load;
            }
        }
    }
}

void ch_beam_correction(const ChElementType *type, const ChVec3 *x, double *n)
{
    const ChBeam *beam = (const ChBeam *)type;
    ChRule rule = ch_rule_for(type->shape, 0, 6);
    ChJoints joints;
    double work[SIZE * SIZE] = {0};
    double inner[NODAL * NODAL];
    ch_joints_init(&joints, beam, x, TRUE);
    for (int p = 0; p < rule.count; p++) {
        ChBeamStation station;
        double forces[6][SIZE];
        ch_beam_station(beam, joints.x, rule.points[p].x, rule.weights[p], &station);
        find_forces(beam, joints.x, rule.points[p].x, &station, forces);
        for (int c = 0; c < 6; c++)
            if (((const ChBeamSection *)type->section)->shear || (c != 1 && c != 2))
                ch_dense_add_square(work, SIZE, station.length / station.rigidities[c], forces[c]);
    }
    ch_dense_condense(work, SIZE, NODAL, inner);

    ch_joints_add_matrix(&joints, inner, n);
}
