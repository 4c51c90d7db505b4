#include "algebra/ldl.h"

#include "algebra/mumps.h"
#include "base/error.h"
#include "base/memory.h"

#include <math.h>

struct ChLdl {
    DMUMPS_STRUC_C mumps;
    double *scales; /* S (K − σ M) S has the same inertia, with rotations and translations on one
                       footing */
};

/* A pivot below this, where the diagonal has been scaled to 1, is rounding error. */
static const double NULL_PIVOT = 1e-13;

static ChLdl *start(ChLdlUse use)
{
    ChLdl *ldl = g_new0(ChLdl, 1);
    DMUMPS_STRUC_C *mumps = &ldl->mumps;
    *mumps = (DMUMPS_STRUC_C){.par = 1, .sym = CH_MUMPS_SYMMETRIC};
    ch_mumps_call(mumps, CH_MUMPS_START);
    mumps->ICNTL(6) = 0;  /* no matching */
    mumps->ICNTL(7) = 1;  /* the order is given */
    mumps->ICNTL(8) = 0;  /* the matrix is scaled already */
    mumps->ICNTL(12) = 1; /* no compression of the graph */
    mumps->ICNTL(13) = 1; /* the root's pivots are counted too */
    mumps->ICNTL(31) = use != CH_LDL_SOLVE;
    if (use == CH_LDL_QUICK_COUNT)
        mumps->CNTL(1) = 0;
    return ldl;
}

/* Takes `values`. The scales hold the size of each diagonal on entry. */
static void fill(ChLdl *ldl, const ChSparse *pattern, double *values)
{
    DMUMPS_STRUC_C *mumps = &ldl->mumps;
    mumps->n = pattern->size;
    mumps->nnz = pattern->starts[pattern->size];
    mumps->irn = ch_new_large(int, mumps->nnz);
    mumps->jcn = ch_new_large(int, mumps->nnz);
    mumps->a = values;
    mumps->perm_in = g_new(int, pattern->size);
    for (int i = 0; i < pattern->size; i++)
        ldl->scales[i] = ldl->scales[i] > 0 ? 1 / sqrt(ldl->scales[i]) : 1;
#pragma omp parallel for schedule(dynamic, 512) if (pattern->size > 10000)
    for (int column = 0; column < pattern->size; column++) {
        mumps->perm_in[column] = column + 1;
        for (gint64 p = pattern->starts[column]; p < pattern->starts[column + 1]; p++) {
            mumps->irn[p] = pattern->rows[p] + 1;
            mumps->jcn[p] = column + 1;
            mumps->a[p] *= ldl->scales[column] * ldl->scales[pattern->rows[p]];
        }
    }
}

/* The workspace is our own for the sake of large pages. */
static void try_rooms(DMUMPS_STRUC_C *mumps)
{
    gint64 room =
        ch_mumps_count(mumps->ICNTL(31) || mumps->ICNTL(22) ? mumps->INFO(20) : mumps->INFO(8));
    for (int attempt = 0; attempt < CH_MUMPS_ATTEMPTS; attempt++, room *= 2) {
        int millions = (int)(room / 1000000 + 1);
        gsize bytes = 1000000 * sizeof(double) * millions;
        g_free(mumps->wk_user);
        mumps->wk_user =
            ch_mumps_is_shared() ? NULL : ch_prefer_large_pages(g_try_malloc(bytes), bytes);
        mumps->lwk_user = mumps->wk_user ? -millions : 0;
        ch_mumps_call(mumps, CH_MUMPS_FACTORISE);
        if (!ch_mumps_wants_more_room(mumps->INFOG(1)))
            return;
        mumps->ICNTL(14) = 2 * mumps->ICNTL(14) + 50;
    }
}

static gboolean factorise(DMUMPS_STRUC_C *mumps, double besides, GError **error)
{
    ch_mumps_call(mumps, CH_MUMPS_ANALYSE);
    gboolean fits =
        mumps->INFOG(1) < 0 ||
        ch_mumps_plan((ChMumpsPlan){mumps->icntl, mumps->infog, mumps->n, sizeof(double), besides},
                      error);
    if (fits && mumps->INFOG(1) >= 0)
        try_rooms(mumps);
    g_clear_pointer(&mumps->irn, g_free);
    g_clear_pointer(&mumps->jcn, g_free);
    g_clear_pointer(&mumps->a, g_free);
    g_clear_pointer(&mumps->perm_in, g_free);
    if (mumps->ICNTL(31))
        g_clear_pointer(&mumps->wk_user, g_free);
    return fits && (mumps->INFOG(1) >= 0 || ch_mumps_fail(mumps->INFOG(1), error));
}

ChLdl *ch_ldl_new(const ChSparse *stiffness, const ChSparse *mass, double shift, ChLdlUse use,
                  GError **error)
{
    g_autoptr(ChLdl) ldl = start(use);
    ldl->scales = g_new0(double, stiffness->size + 1);
    for (int i = 0; i < stiffness->size; i++)
        ldl->scales[i] =
            fabs(ch_sparse_diagonal(stiffness, i)) + fabs(shift * ch_sparse_diagonal(mass, i));
    fill(ldl, stiffness, ch_sparse_dup_shifted(stiffness, mass, shift));
    return factorise(&ldl->mumps, 0, error) ? g_steal_pointer(&ldl) : NULL;
}

ChLdl *ch_ldl_new_definite(const ChSparse *pattern, const double *values, double besides,
                           int *singular, GError **error)
{
    g_autoptr(ChLdl) ldl = start(CH_LDL_SOLVE);
    DMUMPS_STRUC_C *mumps = &ldl->mumps;
    mumps->ICNTL(24) = 1; /* null pivots are found and held */
    mumps->CNTL(3) = -NULL_PIVOT;
    ldl->scales = g_new0(double, pattern->size + 1);
    for (int i = 0; i < pattern->size; i++)
        ldl->scales[i] = fabs(values[pattern->starts[i]]);
    fill(ldl, pattern, g_memdup2(values, pattern->starts[pattern->size] * sizeof(double)));
    *singular = -1;
    if (!factorise(mumps, besides, error))
        return NULL;
    if (mumps->INFOG(28) == 0 && mumps->INFOG(12) == 0)
        return g_steal_pointer(&ldl);
    /* MUMPS does not say where a negative pivot was. */
    *singular = (mumps->INFOG(28) > 0 ? mumps->pivnul_list[0] : pattern->size) - 1;
    ch_fail(error, CH_ERROR_SOLVE, "the matrix is singular at equation %d", *singular + 1);
    return NULL;
}

void ch_ldl_free(ChLdl *ldl)
{
    g_autofree double *workspace = ldl->mumps.wk_user;
    ch_mumps_call(&ldl->mumps, CH_MUMPS_END);
    g_free(ldl->scales);
    g_free(ldl);
}

int ch_ldl_count_below(const ChLdl *ldl)
{
    return ldl->mumps.INFOG(12);
}

static void scale(const ChLdl *ldl, double *x, int count)
{
    for (int j = 0; j < count; j++)
        for (int i = 0; i < ldl->mumps.n; i++)
            *x++ *= ldl->scales[i];
}

void ch_ldl_solve(ChLdl *ldl, double *x, int count)
{
    scale(ldl, x, count);
    ldl->mumps.rhs = x;
    ldl->mumps.nrhs = count;
    ldl->mumps.lrhs = ldl->mumps.n;
    if (count > 0)
        ch_mumps_call(&ldl->mumps, CH_MUMPS_SOLVE);
    /* A factor that could not be read back must not pass for an answer. */
    for (gsize i = 0; ldl->mumps.INFOG(1) < 0 && i < (gsize)count * ldl->mumps.n; i++)
        x[i] = NAN;
    scale(ldl, x, count);
}

int ch_inertia_count(const ChSparse *stiffness, const ChSparse *mass, double limit, GError **error)
{
    g_autoptr(ChLdl) ldl = ch_ldl_new(stiffness, mass, limit, CH_LDL_COUNT, error);
    return ldl ? ch_ldl_count_below(ldl) : -1;
}
