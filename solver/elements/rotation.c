#include "elements/rotation.h"

#include "elements/dense.h"

ChVec3 ch_rotation_pull_at(const ChRotation *rotation, ChVec3 place)
{
    ChVec3 w = rotation->velocity;
    return ch_vec3_cross(ch_vec3_cross(w, ch_vec3_subtract(place, rotation->point)), w);
}

/* From the kinetic energy, to second order in the displacement and in the vector of rotation. */
void ch_rotation_add_body(const ChRotation *rotation, ChVec3 place, const ChVec3 *axes, double mass,
                          const ChVec3 *inertia, const double *motion, gsize stride, int n)
{
    ChVec3 w;
    ChVec3 pull;
    ChVec3 across[3]; /* w × each axis */
    for (int i = 0; i < 3; i++) {
        w.at[i] = ch_vec3_dot(rotation->velocity, axes[i]);
        pull.at[i] = mass * ch_vec3_dot(ch_rotation_pull_at(rotation, place), axes[i]);
    }
    for (int i = 0; i < 3; i++)
        across[i] = ch_vec3_cross(w, ch_vec3_axis(i));
    ChVec3 h = ch_vec3_combine(inertia, w.at, 3);
    for (int i = 0; i < 3; i++) {
        const double *shift = motion + i * stride;
        const double *turn = shift + 3 * stride;
        for (int k = 0; k < n; k++)
            rotation->load[k] += pull.at[i] * shift[k] + ch_vec3_cross(h, w).at[i] * turn[k];
        for (int j = 0; j < 3; j++) {
            ChVec3 swung = ch_vec3_combine(inertia, across[j].at, 3);
            double gyroscopic = swung.at[i] + ch_vec3_cross(w, inertia[j]).at[i] -
                                ch_vec3_cross(h, ch_vec3_axis(j)).at[i];
            double propeller = (i == j) * ch_vec3_dot(h, w) - ch_vec3_dot(across[i], swung) -
                               (h.at[i] * w.at[j] + w.at[i] * h.at[j]) / 2;
            ch_dense_add_outer(rotation->coriolis, n, 2 * mass * across[j].at[i], shift,
                               motion + j * stride);
            ch_dense_add_outer(rotation->softening, n, -mass * ch_vec3_dot(across[i], across[j]),
                               shift, motion + j * stride);
            ch_dense_add_outer(rotation->coriolis, n, gyroscopic, turn, motion + (3 + j) * stride);
            ch_dense_add_outer(rotation->softening, n, propeller, turn, motion + (3 + j) * stride);
        }
    }
}

void ch_element_rotate(const ChElementType *type, const ChVec3 *x, const ChRotation *rotation)
{
    if (type->family->rotate) {
        type->family->rotate(type, x, rotation);
        return;
    }
    /* The others interpolate every translation alike. The inertia of a shell's thickness is left
     * out. */
    double m[CH_MOST_FREEDOMS * CH_MOST_FREEDOMS];
    int n = ch_element_type_size(type);
    int f = type->freedoms;
    ChVec3 w = rotation->velocity;
    ch_element_mass(type, x, CH_LUMPING_NONE, m);
    for (int a = 0; a < type->nodes; a++) {
        for (int b = 0; b < type->nodes; b++) {
            double mass = m[a * f * n + b * f];
            ch_dense_add_identity(rotation->softening, n, a * f, b * f, -mass * ch_vec3_dot(w, w));
            ch_dense_add_dyad(rotation->softening, n, a * f, b * f, mass, w, w);
            for (int i = 0; i < 3; i++) {
                ch_dense_add_dyad(rotation->coriolis, n, a * f, b * f, 2 * mass,
                                  ch_vec3_cross(w, ch_vec3_axis(i)), ch_vec3_axis(i));
                rotation->load[a * f + i] += mass * ch_rotation_pull_at(rotation, x[b]).at[i];
            }
        }
    }
}
