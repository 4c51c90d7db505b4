#include "analysis/participation.h"

#include <cblas.h>
#include <lapacke.h>

/* A moment of inertia this far below the largest is rounding error. */
static const double NEGLIGIBLE = 1e-12;

ChParticipation *ch_participation_new(const ChMatrices *matrices, const ChEigenpairs *modes)
{
    ChParticipation *participation = g_new(ChParticipation, 1);
    participation->body = ch_rigid_mass_centred(&matrices->rigid_mass);
    participation->count = modes->count;
    participation->factors = g_malloc0_n(modes->count + 1, sizeof *participation->factors);
    ChVec3 offset = ch_vec3_subtract(participation->body.about, matrices->rigid_mass.about);
    for (int mode = 0; mode < modes->count; mode++) {
        cblas_dgemv(CblasColMajor, CblasNoTrans, 6, modes->size, 1, matrices->inertia_loads[0], 6,
                    modes->vectors + (gsize)mode * modes->size, 1, 0, participation->factors[mode],
                    1);
        ch_wrench_move(participation->factors[mode], offset);
    }
    return participation;
}

void ch_participation_free(ChParticipation *participation)
{
    g_free(participation->factors);
    g_free(participation);
}

static double polar_inertia(const ChRigidMass *body)
{
    return body->matrix[3][3] + body->matrix[4][4] + body->matrix[5][5];
}

double ch_participation_percent(const ChParticipation *participation, int mode, int motion)
{
    double whole = participation->body.matrix[motion][motion];
    if (!(whole > (motion < 3 ? 0 : NEGLIGIBLE * polar_inertia(&participation->body))))
        return NAN;
    return 100 * pow(participation->factors[mode][motion], 2) / whole;
}

double ch_participation_rigid_share(const ChParticipation *participation, int mode)
{
    const ChRigidMass *body = &participation->body;
    const double *factors = participation->factors[mode];
    double share = ch_rigid_mass_total(body) > 0
                       ? cblas_ddot(3, factors, 1, factors, 1) / ch_rigid_mass_total(body)
                       : 0;
    double axes[3][3];
    double moments[3];
    for (int i = 0; i < 3; i++)
        cblas_dcopy(3, &body->matrix[3 + i][3], 1, axes[i], 1);
    if (LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'U', 3, axes[0], 3, moments) != 0)
        return share;
    for (int i = 0; i < 3; i++)
        if (moments[i] > NEGLIGIBLE * polar_inertia(body))
            share += pow(cblas_ddot(3, axes[i], 1, factors + 3, 1), 2) / moments[i];
    return share;
}
