#include "algebra/lu.h"

#include "algebra/mumps.h"
struct ChLu {
    ZMUMPS_STRUC_C mumps;
};

void ch_lu_free(ChLu *lu)
{
    ch_mumps_call_complex(&lu->mumps, CH_MUMPS_END);
    g_free(lu->mumps.irn);
    g_free(lu->mumps.jcn);
    g_free(lu->mumps.a);
    g_free(lu->mumps.perm_in);
    g_free(lu);
}

static void add_entry(ZMUMPS_STRUC_C *mumps, int row, int column, double complex value)
{
    mumps->irn[mumps->nnz] = row + 1;
    mumps->jcn[mumps->nnz] = column + 1;
    mumps->a[mumps->nnz++] = (ZMUMPS_COMPLEX){creal(value), cimag(value)};
}

ChLu *ch_lu_new(const ChSparse *pattern, const double complex *lower, const double complex *upper,
                GError **error)
{
    g_autoptr(ChLu) lu = g_new(ChLu, 1);
    ZMUMPS_STRUC_C *mumps = &lu->mumps;
    *mumps = (ZMUMPS_STRUC_C){.par = 1, .sym = upper ? 0 : CH_MUMPS_SYMMETRIC};
    ch_mumps_call_complex(mumps, CH_MUMPS_START);

    mumps->ICNTL(6) = 0;  /* no matching */
    mumps->ICNTL(7) = 1;  /* the order is given */
    mumps->ICNTL(12) = 1; /* no compression of the graph */

    gint64 room = (upper ? 2 : 1) * pattern->starts[pattern->size];
    mumps->n = pattern->size;
    mumps->nnz = 0;
    mumps->irn = g_new(int, room);
    mumps->jcn = g_new(int, room);
    mumps->a = g_new(ZMUMPS_COMPLEX, room);
    mumps->perm_in = g_new(int, pattern->size);
    for (int column = 0; column < pattern->size; column++) {
        mumps->perm_in[column] = column + 1;
        for (gint64 p = pattern->starts[column]; p < pattern->starts[column + 1]; p++) {
            add_entry(mumps, pattern->rows[p], column, lower[p]);
            if (upper && pattern->rows[p] != column)
                add_entry(mumps, column, pattern->rows[p], upper[p]);
        }
    }
    ch_mumps_call_complex(mumps, CH_MUMPS_ANALYSE);
    gboolean analysed = mumps->INFOG(1) >= 0;
    if (analysed &&
        !ch_mumps_plan((ChMumpsPlan){mumps->icntl, mumps->infog, mumps->n, sizeof(ZMUMPS_COMPLEX)},
                       error))
        return NULL;
    for (int attempt = 0; analysed && attempt < CH_MUMPS_ATTEMPTS; attempt++) {
        ch_mumps_call_complex(mumps, CH_MUMPS_FACTORISE);
        if (!ch_mumps_wants_more_room(mumps->INFOG(1)))
            break;
        mumps->ICNTL(14) = 2 * mumps->ICNTL(14) + 50;
    }
    if (mumps->INFOG(1) >= 0)
        return g_steal_pointer(&lu);
    ch_mumps_fail(mumps->INFOG(1), error);
    return NULL;
}

void ch_lu_solve(ChLu *lu, double complex *x)
{
    lu->mumps.rhs = (ZMUMPS_COMPLEX *)x;
    lu->mumps.nrhs = 1;
    lu->mumps.lrhs = lu->mumps.n;
    ch_mumps_call_complex(&lu->mumps, CH_MUMPS_SOLVE);
}
