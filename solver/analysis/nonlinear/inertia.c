#include "analysis/nonlinear/inertia.h"

#include "elements/dense.h"

static void gather(const ChPiece *piece, const ChWrench *nodal, double *values)
{
    for (int i = 0; i < ch_element_type_size(piece->type); i++)
        values[i] = nodal[piece->nodes[i / piece->type->freedoms]].at[i % piece->type->freedoms];
}

/* Each node is a rigid body. Turns its mass, and adds the forces that its spin needs. */
static void turn_bodies(const ChStance *stance, const ChPiece *piece, double *m, double *forces)
{
    gsize n = 6 * (gsize)piece->type->nodes;
    for (gsize first = 0; first < n; first += 6) {
        int node = piece->nodes[first / 6];
        double *block = m + first * n + first;
        for (gsize i = 0; i < 6; i++)
            ch_turn_values(&stance->turns[node], FALSE, block + i * n, 6, 1);
        for (gsize i = 0; i < 6; i++)
            ch_turn_values(&stance->turns[node], FALSE, block + i, 6, (int)n);
        ChVec3 spin = stance->velocity[node].moment;
        ChWrench momentum;
        for (gsize i = 0; i < 6; i++)
            momentum.at[i] = ch_dense_dot(block + i * n + 3, spin.at, 3);
        for (gsize i = 0; i < 6; i++)
            forces[first + i] =
                ch_vec3_cross(spin, i < 3 ? momentum.force : momentum.moment).at[i % 3];
    }
}

/* Damping that goes with stiffness uses the elastic one of the present shape, which no rigid motion
 * feels. FALSE if there is none. */
static gboolean find_damping(const ChPace *pace, const ChPiece *piece,
                             const ChDeformation *deformation, double *c)
{
    const ChElementType *type = piece->type;
    int n = ch_element_type_size(type);
    double share = pace->beta + (type->material ? type->material->damping : 0);
    gboolean has_own = type->family && !type->material && type->family->damping;
    if (share > 0) {
        ChDeformation elastic = *deformation;
        g_autofree double *memory = g_new(double, ch_element_count_memory(type) + 1);
        elastic.flows = FALSE;
        elastic.bare = TRUE;
        ch_piece_deform(piece, &elastic, &(ChReply){.tangent = c, .memory = memory});
    }
    ChVec3 x[CH_MOST_NODES];
    for (int i = 0; i < 3 * type->nodes; i++)
        x[i / 3].at[i % 3] =
            piece->x[i / 3].at[i % 3] +
            deformation->large * deformation->state.u[i / 3 * type->freedoms + i % 3];
    g_autofree double *own = ch_element_new_matrix(type);
    has_own = has_own && ch_element_damping(type, x, CH_LOSS_VISCOUS, own);
    for (int i = 0; i < n * n && (share > 0 || has_own); i++)
        c[i] = share * c[i] + own[i];
    return share > 0 || has_own;
}

void ch_inertia_add(const ChPace *pace, const ChStance *stance, const ChPiece *piece,
                    const ChDeformation *deformation, ChReply *reply, double *inertia,
                    double *masses)
{
    gsize n = (gsize)ch_element_type_size(piece->type);
    gboolean as_bodies = deformation->large && piece->type->freedoms == 6 && piece->type->family &&
                         !piece->type->family->shapeless &&
                         (piece->type->family->deform || piece->type->nodes == 1);
    g_autofree double *m = ch_element_new_matrix(piece->type);
    g_autofree double *c = ch_element_new_matrix(piece->type);
    double velocity[CH_MOST_FREEDOMS];
    double acceleration[CH_MOST_FREEDOMS];
    double spinning[CH_MOST_FREEDOMS] = {0};
    gather(piece, stance->velocity, velocity);
    gather(piece, stance->acceleration, acceleration);
    ch_piece_mass(piece, as_bodies ? CH_LUMPING_SCALED : CH_LUMPING_NONE, m);
    if (as_bodies)
        turn_bodies(stance, piece, m, spinning);
    find_damping(pace, piece, deformation, c);
    for (gsize i = 0; i < n * n; i++) {
        c[i] += pace->alpha * m[i];
        reply->tangent[i] += pace->velocity * c[i] + pace->weight * pace->acceleration * m[i];
    }
    for (gsize i = 0; i < n; i++) {
        reply->forces[i] += ch_dense_dot(c + i * n, velocity, (int)n);
        inertia[i] = spinning[i] + ch_dense_dot(m + i * n, acceleration, (int)n);
        masses[i] = m[i * n + i];
    }
}
