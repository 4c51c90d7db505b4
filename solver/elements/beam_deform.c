/* A beam as its own frame sees it. Its bowing s = ½ uᵀ Q u counts as an even stretch, where Q is
 * the geometric stiffness of a unit of strain over twice its energy. So it buckles where the linear
 * element does, however few there are. */
#include "elements/beam_forces.h"
#include "elements/beam_joints.h"
#include "elements/corotation.h"
#include "elements/dense.h"

#include <string.h>

static void multiply(const double *matrix, const double *u, int n, double *product)
{
    for (gsize i = 0; i < (gsize)n; i++)
        product[i] = ch_dense_dot(matrix + i * n, u, n);
}

static gboolean deform_locally(const ChElementType *type, const ChVec3 *x,
                               const ChDeformation *deformation, ChReply *reply)
{
    int n = 6 * type->nodes;
    double k[CH_BEAM_ENTRIES];
    double q[CH_BEAM_ENTRIES] = {0};
    double pull[CH_BEAM_FREEDOMS] = {0};
    double rate[CH_BEAM_FREEDOMS] = {0};
    double thermal[CH_BEAM_FREEDOMS] = {0};
    ChElementState state = deformation->state;
    ChElementState stretch = {0};
    ChVec3 body[4];
    ch_joints_offset(type, memcpy(body, x, type->nodes * sizeof(ChVec3)));
    for (int i = 0; i < 3 * type->nodes; i++)
        stretch.u[i / 3 * 6 + i % 3] = body[i / 3].at[i % 3] - body[0].at[i % 3];
    ch_element_stiffness(type, x, k);
    multiply(k, stretch.u, n, pull);
    double energy = ch_dense_dot(pull, stretch.u, n);
    /* One that is released along its length has no force to bow against. */
    gboolean bows = deformation->large && energy > 1e-9 * (k[0] + k[n + 1] + k[2 * n + 2]) *
                                                       pow(ch_vec3_distance(x[0], x[1]), 2);
    if (bows)
        ch_beam_geometric(type, x, &stretch, q);
    for (int i = 0; bows && i < n * n; i++)
        q[i] /= energy;
    multiply(q, state.u, n, rate);
    double bowing = ch_dense_dot(rate, state.u, n) / 2;
    for (int i = 0; i < n; i++)
        state.u[i] += bowing * stretch.u[i];
    if (state.heating)
        ch_beam_thermal(type, x, state.heating, thermal);
    double work = ch_dense_dot(pull, state.u, n) - ch_dense_dot(thermal, stretch.u, n);
    multiply(k, state.u, n, reply->forces);
    for (int i = 0; i < n; i++) {
        reply->forces[i] += work * rate[i] - thermal[i];
        for (int j = 0; reply->tangent && j < n; j++)
            reply->tangent[i * n + j] = k[i * n + j] + pull[i] * rate[j] +
                                        rate[i] * (pull[j] + energy * rate[j]) +
                                        (deformation->bare ? 0 : work * q[i * n + j]);
    }
    if (reply->stresses)
        ch_beam_recover(type, x, &state, 1, reply->stations, reply->stresses);
    return TRUE;
}

gboolean ch_beam_deform(const ChElementType *type, const ChVec3 *x,
                        const ChDeformation *deformation, ChReply *reply)
{
    return ch_corotate(type, x, deformation, deform_locally, reply);
}
