#include "analysis/rigid_mass.h"

#include <string.h>

ChRigidMass ch_rigid_mass_empty(const ChMesh *mesh)
{
    ChVec3 low;
    ChVec3 high;
    ch_mesh_bounds(mesh, &low, &high);
    return (ChRigidMass){.about = ch_vec3_mix(low, high, 0.5)};
}

/* Sets `wrench` to the resultant of nodal loads that lie `stride` apart. */
static void find_resultant(const ChElementType *type, const ChVec3 *x, ChVec3 about,
                           const double *loads, gsize stride, double *wrench)
{
    ChVec3 force = {0};
    ChVec3 moment = {0};
    for (int a = 0; a < type->nodes; a++) {
        const double *own = loads + (gsize)a * type->freedoms * stride;
        ChVec3 push = ch_vec3(own[0], own[stride], own[2 * stride]);
        force = ch_vec3_add(force, push);
        moment = ch_vec3_add(moment, ch_vec3_cross(ch_vec3_subtract(x[a], about), push));
        if (type->freedoms == 6)
            moment =
                ch_vec3_add(moment, ch_vec3(own[3 * stride], own[4 * stride], own[5 * stride]));
    }
    memcpy(wrench, force.at, sizeof force);
    memcpy(wrench + 3, moment.at, sizeof moment);
}

void ch_rigid_mass_of_element(const ChElementType *type, const ChVec3 *x, const double *m,
                              ChVec3 about, double (*loads)[6], double matrix[6][6])
{
    gsize size = (gsize)ch_element_type_size(type);
    for (gsize row = 0; row < size; row++)
        find_resultant(type, x, about, m + row * size, 1, loads[row]);
    for (int motion = 0; motion < 6; motion++)
        find_resultant(type, x, about, (const double *)loads + motion, 6, matrix[motion]);
}

void ch_rigid_mass_add(ChRigidMass *mass, double matrix[6][6])
{
    for (int i = 0; i < 6; i++)
        for (int j = 0; j < 6; j++)
            mass->matrix[i][j] += matrix[i][j];
}

/* Fixed batches, so that the sum does not depend on the number of threads. */
ChRigidMass ch_rigid_mass_of(const ChStructure *structure)
{
    enum {
        BATCHES = 64
    };
    const ChMesh *mesh = structure->mesh;
    ChRigidMass whole = ch_rigid_mass_empty(mesh);
    ChRigidMass batches[BATCHES] = {0};
#pragma omp parallel for schedule(dynamic) if (mesh->element_count > 500)
    for (int batch = 0; batch < BATCHES; batch++) {
        for (int index = batch; index < ch_structure_count_pieces(structure); index += BATCHES) {
            ChPiece piece = ch_structure_piece(structure, index);
            if (!piece.type)
                continue;
            double m[CH_MOST_FREEDOMS * CH_MOST_FREEDOMS];
            double loads[CH_MOST_FREEDOMS][6];
            double matrix[6][6];
            ch_piece_mass(&piece, CH_LUMPING_NONE, m);
            ch_rigid_mass_of_element(piece.type, piece.x, m, whole.about, loads, matrix);
            ch_rigid_mass_add(&batches[batch], matrix);
        }
    }
    for (int batch = 0; batch < BATCHES; batch++)
        ch_rigid_mass_add(&whole, batches[batch].matrix);
    return whole;
}

ChVec3 ch_rigid_mass_centre(const ChRigidMass *mass)
{
    double total = ch_rigid_mass_total(mass);
    ChVec3 moment = ch_vec3(mass->matrix[1][5], mass->matrix[2][3], mass->matrix[0][4]);
    return total > 0 ? ch_vec3_step(mass->about, 1 / total, moment) : mass->about;
}

ChRigidMass ch_rigid_mass_centred(const ChRigidMass *mass)
{
    ChRigidMass moved = *mass;
    ChRigidMass centred = {.about = ch_rigid_mass_centre(mass)};
    ChVec3 offset = ch_vec3_subtract(centred.about, mass->about);
    for (int i = 0; i < 6; i++)
        ch_wrench_move(moved.matrix[i], offset);
    for (int i = 0; i < 6; i++) {
        for (int j = 0; j < 6; j++)
            centred.matrix[i][j] = moved.matrix[j][i];
        ch_wrench_move(centred.matrix[i], offset);
    }
    return centred;
}
