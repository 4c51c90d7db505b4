#include "algebra/inertia.h"

#include "algebra/mumps.h"
#include "base/error.h"
#include "base/memory.h"

#include <dmumps_c.h>
#include <math.h>

GMutex *ch_mumps_get_lock(void)
{
    static GMutex lock;
    return &lock;
}

static void call(DMUMPS_STRUC_C *mumps, int job)
{
    mumps->job = job;
    dmumps_c(mumps);
}

static void configure(DMUMPS_STRUC_C *mumps)
{
    for (int stream = 1; stream <= 4; stream++)
        mumps->ICNTL(stream) = 0;
    mumps->ICNTL(6) = 0;  /* no matching */
    mumps->ICNTL(7) = 1;  /* the order is given */
    mumps->ICNTL(8) = 0;  /* the matrix is scaled already */
    mumps->ICNTL(12) = 1; /* no compression of the graph */
    mumps->ICNTL(13) = 1; /* the root's pivots are counted too */
    mumps->ICNTL(31) = 1; /* the factors are discarded as they are made */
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
        g_autofree double *workspace = ch_prefer_large_pages(g_try_malloc(bytes), bytes);
        mumps->wk_user = workspace;
        mumps->lwk_user = workspace ? -millions : 0;
        call(mumps, CH_MUMPS_FACTORISE);
        if (!ch_mumps_wants_more_room(mumps->INFOG(1)))
            return;
        mumps->ICNTL(14) = 2 * mumps->ICNTL(14) + 50;
    }
}

/* S (K − limit M) S has the same inertia; S puts rotations and translations on one footing. */
static double *dup_scaled_values(const ChSparse *stiffness, const ChSparse *mass, double limit)
{
    g_autofree double *scales = g_new(double, stiffness->size);
    for (int i = 0; i < stiffness->size; i++) {
        double size =
            fabs(ch_sparse_diagonal(stiffness, i)) + fabs(limit * ch_sparse_diagonal(mass, i));
        scales[i] = size > 0 ? 1 / sqrt(size) : 1;
    }
    double *values = ch_sparse_dup_shifted(stiffness, mass, limit);
    for (int column = 0; column < stiffness->size; column++)
        for (gint64 p = stiffness->starts[column]; p < stiffness->starts[column + 1]; p++)
            values[p] *= scales[column] * scales[stiffness->rows[p]];
    return values;
}

int ch_inertia_count(const ChSparse *stiffness, const ChSparse *mass, double limit, GError **error)
{
    gint64 count = stiffness->starts[stiffness->size];
    g_autofree double *values = dup_scaled_values(stiffness, mass, limit);
    g_autofree int *rows = ch_new_large(int, count);
    g_autofree int *columns = ch_new_large(int, count);
    g_autofree int *order = g_new(int, stiffness->size);
    for (int column = 0; column < stiffness->size; column++) {
        order[column] = column + 1;
        for (gint64 p = stiffness->starts[column]; p < stiffness->starts[column + 1]; p++) {
            rows[p] = stiffness->rows[p] + 1;
            columns[p] = column + 1;
        }
    }

    DMUMPS_STRUC_C mumps = {.comm_fortran = CH_MUMPS_WORLD, .par = 1, .sym = CH_MUMPS_SYMMETRIC};
    g_mutex_lock(ch_mumps_get_lock());
    call(&mumps, CH_MUMPS_START);
    configure(&mumps);
    mumps.n = stiffness->size;
    mumps.nnz = count;
    mumps.irn = rows;
    mumps.jcn = columns;
    mumps.a = values;
    mumps.perm_in = order;
    factorise(&mumps);
    int status = mumps.INFOG(1);
    int negative_pivots = mumps.INFOG(12);
    call(&mumps, CH_MUMPS_END);
    g_mutex_unlock(ch_mumps_get_lock());

    if (status >= 0)
        return negative_pivots;
    ch_fail(error, CH_ERROR_SOLVE, "the inertia count failed %s (MUMPS status %d)",
            status == CH_MUMPS_SINGULAR ? "on a singular matrix" : "for lack of memory", status);
    return -1;
}
