#include "algebra/ldl.h"

#include "algebra/mumps.h"
#include "base/error.h"
#include "base/memory.h"

#include <dmumps_c.h>
#include <math.h>

struct ChLdl {
    DMUMPS_STRUC_C mumps;
    double *scales; /* S (K − σ M) S has the same inertia, with rotations and translations on one
                       footing */
};

GMutex *ch_mumps_get_lock(void)
{
    static GMutex lock;
    return &lock;
}

static void call(DMUMPS_STRUC_C *mumps, int job)
{
    g_autoptr(GMutexLocker) locker = g_mutex_locker_new(ch_mumps_get_lock());
    mumps->job = job;
    dmumps_c(mumps);
}

static void configure(DMUMPS_STRUC_C *mumps, gboolean kept)
{
    for (int stream = 1; stream <= 4; stream++)
        mumps->ICNTL(stream) = 0;
    mumps->ICNTL(6) = 0;  /* no matching */
    mumps->ICNTL(7) = 1;  /* the order is given */
    mumps->ICNTL(8) = 0;  /* the matrix is scaled already */
    mumps->ICNTL(12) = 1; /* no compression of the graph */
    mumps->ICNTL(13) = 1; /* the root's pivots are counted too */
    mumps->ICNTL(31) = !kept;
}

static void factorise(DMUMPS_STRUC_C *mumps)
{
    call(mumps, CH_MUMPS_ANALYSE);
    if (mumps->INFOG(1) < 0)
        return;
    /* MUMPS gives large sizes as minus the number of millions. */
    gint64 room = mumps->INFO(8) >= 0 ? mumps->INFO(8) : -1000000 * (gint64)mumps->INFO(8);
    for (int attempt = 0; attempt < CH_MUMPS_ATTEMPTS; attempt++, room *= 2) {
        int millions = (int)(room / 1000000 + 1);
        gsize bytes = 1000000 * sizeof(double) * millions;
        g_free(mumps->wk_user);
        mumps->wk_user = ch_prefer_large_pages(g_try_malloc(bytes), bytes);
        mumps->lwk_user = mumps->wk_user ? -millions : 0;
        call(mumps, CH_MUMPS_FACTORISE);
        if (!ch_mumps_wants_more_room(mumps->INFOG(1)))
            return;
        mumps->ICNTL(14) = 2 * mumps->ICNTL(14) + 50;
    }
}

static void fill(ChLdl *ldl, const ChSparse *stiffness, const ChSparse *mass, double shift)
{
    DMUMPS_STRUC_C *mumps = &ldl->mumps;
    mumps->n = stiffness->size;
    mumps->nnz = stiffness->starts[stiffness->size];
    mumps->irn = ch_new_large(int, mumps->nnz);
    mumps->jcn = ch_new_large(int, mumps->nnz);
    mumps->a = ch_sparse_dup_shifted(stiffness, mass, shift);
    mumps->perm_in = g_new(int, stiffness->size);
    ldl->scales = g_new(double, stiffness->size);
    for (int i = 0; i < stiffness->size; i++) {
        double size =
            fabs(ch_sparse_diagonal(stiffness, i)) + fabs(shift * ch_sparse_diagonal(mass, i));
        ldl->scales[i] = size > 0 ? 1 / sqrt(size) : 1;
    }
    for (int column = 0; column < stiffness->size; column++) {
        mumps->perm_in[column] = column + 1;
        for (gint64 p = stiffness->starts[column]; p < stiffness->starts[column + 1]; p++) {
            mumps->irn[p] = stiffness->rows[p] + 1;
            mumps->jcn[p] = column + 1;
            mumps->a[p] *= ldl->scales[column] * ldl->scales[stiffness->rows[p]];
        }
    }
}

ChLdl *ch_ldl_new(const ChSparse *stiffness, const ChSparse *mass, double shift, gboolean kept,
                  GError **error)
{
    g_autoptr(ChLdl) ldl = g_new0(ChLdl, 1);
    DMUMPS_STRUC_C *mumps = &ldl->mumps;
    *mumps = (DMUMPS_STRUC_C){.comm_fortran = CH_MUMPS_WORLD, .par = 1, .sym = CH_MUMPS_SYMMETRIC};
    call(mumps, CH_MUMPS_START);
    configure(mumps, kept);
    fill(ldl, stiffness, mass, shift);
    factorise(mumps);
    g_clear_pointer(&mumps->irn, g_free);
    g_clear_pointer(&mumps->jcn, g_free);
    g_clear_pointer(&mumps->a, g_free);
    g_clear_pointer(&mumps->perm_in, g_free);
    if (!kept)
        g_clear_pointer(&mumps->wk_user, g_free);
    int status = mumps->INFOG(1);
    if (status >= 0)
        return g_steal_pointer(&ldl);
    ch_fail(error, CH_ERROR_SOLVE, "the %s failed %s (MUMPS status %d)",
            kept ? "factorisation" : "inertia count",
            status == CH_MUMPS_SINGULAR ? "on a singular matrix" : "for lack of memory", status);
    return NULL;
}

void ch_ldl_free(ChLdl *ldl)
{
    g_autofree double *workspace = ldl->mumps.wk_user;
    call(&ldl->mumps, CH_MUMPS_END);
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
        call(&ldl->mumps, CH_MUMPS_SOLVE);
    scale(ldl, x, count);
}

int ch_inertia_count(const ChSparse *stiffness, const ChSparse *mass, double limit, GError **error)
{
    g_autoptr(ChLdl) ldl = ch_ldl_new(stiffness, mass, limit, FALSE, error);
    return ldl ? ch_ldl_count_below(ldl) : -1;
}
