#include "algebra/cholesky.h"

#include "algebra/ldl.h"
#include "algebra/mumps.h"
#include "algebra/signs.h"
#include "algebra/triangular.h"
#include "base/error.h"
#include "base/memory.h"

#include <cholmod.h>
#include <omp.h>

/* A pivot this much smaller than its diagonal entry is rounding error. */
static const double SMALLEST_PIVOT = 1e-13;

/* What a user of the factor needs for each equation: about the vectors of twenty modes. */
static const double BYTES_BESIDES = 2000;

struct ChCholesky {
    ChLdl *whole; /* or else the rest */
    cholmod_common common;
    cholmod_factor *factor;
    ChTriangular *triangular;
};

void ch_cholesky_free(ChCholesky *cholesky)
{
    g_clear_pointer(&cholesky->whole, ch_ldl_free);
    g_clear_pointer(&cholesky->triangular, ch_triangular_free);
    cholmod_l_free_factor(&cholesky->factor, &cholesky->common);
    cholmod_l_finish(&cholesky->common);
    g_free(cholesky);
}

/* Returns the bytes that it needs. */
static double factorise(ChCholesky *cholesky, cholmod_sparse *matrix, double available)
{
    cholmod_common *common = &cholesky->common;
    common->print = 0;
    common->supernodal = CHOLMOD_SUPERNODAL;
    common->nmethods = 1;
    common->method[0].ordering = CHOLMOD_NATURAL;
    common->postorder = FALSE;
    common->quick_return_if_not_posdef = TRUE;
    cholesky->factor = cholmod_l_analyze(matrix, common);
    double needed =
        BYTES_BESIDES * (double)matrix->nrow +
        sizeof(double) * (cholesky->factor
                              ? (double)(cholesky->factor->xsize + cholesky->factor->maxcsize)
                              : common->lnz);
    if (needed > available)
        cholmod_l_free_factor(&cholesky->factor, common);
    if (!cholesky->factor ||
        !cholmod_l_change_factor(CHOLMOD_REAL, TRUE, TRUE, TRUE, TRUE, cholesky->factor, common))
        return needed;
    ch_claim_pages(cholesky->factor->x, cholesky->factor->xsize * sizeof(double));

    /* CHOLMOD's own loops ask for four threads whatever the machine has, and then fight the BLAS
     * for the cores. A league of one team is OpenMP's only way to set a limit at run time. */
    int threads = omp_get_max_threads();
#pragma omp teams num_teams(1) thread_limit(threads)
    cholmod_l_factorize(matrix, cholesky->factor, common);
    return needed;
}

static ChSupernodes describe(const cholmod_factor *factor)
{
    return (ChSupernodes){.size = (int)factor->n,
                          .count = (int)factor->nsuper,
                          .columns = factor->super,
                          .row_starts = factor->pi,
                          .rows = factor->s,
                          .value_starts = factor->px,
                          .values = factor->x};
}

static int find_lost_pivot(const ChSupernodes *l, const ChSparse *pattern, const double *values)
{
    for (int s = 0; s < l->count; s++) {
        gint64 height = l->row_starts[s + 1] - l->row_starts[s];
        for (gint64 column = l->columns[s]; column < l->columns[s + 1]; column++) {
            double root = l->values[l->value_starts[s] + (column - l->columns[s]) * (height + 1)];
            if (!(root * root > SMALLEST_PIVOT * values[pattern->starts[column]]))
                return (int)column;
        }
    }
    return -1;
}

static ChCholesky *new_empty(void)
{
    ChCholesky *cholesky = g_new0(ChCholesky, 1);
    cholmod_l_start(&cholesky->common);
    return cholesky;
}

ChCholesky *ch_cholesky_new_split(const ChSparse *pattern, const double *values, int *singular,
                                  GError **error)
{
    gint64 count = pattern->starts[pattern->size];
    g_autofree SuiteSparse_long *rows = ch_new_large(SuiteSparse_long, count);
    for (gint64 p = 0; p < count; p++)
        rows[p] = pattern->rows[p];
    cholmod_sparse matrix = {.nrow = (size_t)pattern->size,
                             .ncol = (size_t)pattern->size,
                             .nzmax = (size_t)count,
                             .p = pattern->starts,
                             .i = rows,
                             .x = (double *)values,
                             .stype = -1,
                             .itype = CHOLMOD_LONG,
                             .xtype = CHOLMOD_REAL,
                             .dtype = CHOLMOD_DOUBLE,
                             .sorted = TRUE,
                             .packed = TRUE};

    g_autoptr(ChCholesky) cholesky = new_empty();
    double available = ch_memory_find_free();
    double needed = factorise(cholesky, &matrix, available);
    *singular = -1;
    if (!cholesky->factor || cholesky->common.status < CHOLMOD_OK) {
        ch_fail_for_memory(error, pattern->size, needed, available);
        return NULL;
    }
    ChSupernodes supernodes = describe(cholesky->factor);
    *singular = cholesky->factor->minor < cholesky->factor->n
                    ? (int)cholesky->factor->minor
                    : find_lost_pivot(&supernodes, pattern, values);
    if (*singular >= 0) {
        ch_fail(error, CH_ERROR_SOLVE, "the matrix is singular at equation %d", *singular + 1);
        return NULL;
    }
    cholesky->triangular = ch_triangular_new(&supernodes);
    return g_steal_pointer(&cholesky);
}

ChCholesky *ch_cholesky_new(const ChSparse *pattern, const double *values, int *singular,
                            GError **error)
{
    g_autoptr(GError) failure = NULL;
    *singular = -1;
    g_autoptr(ChCholesky) cholesky =
        ch_mumps_is_shared() && pattern->size > 0
            ? NULL
            : ch_cholesky_new_split(pattern, values, singular, &failure);
    if (*singular >= 0)
        g_propagate_error(error, g_steal_pointer(&failure));
    if (cholesky || *singular >= 0)
        return g_steal_pointer(&cholesky);
    cholesky = new_empty();
    cholesky->whole =
        ch_ldl_new_definite(pattern, values, BYTES_BESIDES * pattern->size, singular, error);
    return cholesky->whole ? g_steal_pointer(&cholesky) : NULL;
}

int ch_cholesky_spend_on_count(ChCholesky *cholesky, const ChSparse *pattern, const double *values)
{
    ChSupernodes supernodes = describe(cholesky->factor);
    int count = ch_signs_count_negative(&supernodes, pattern, values);
    ch_cholesky_free(cholesky);
    return count;
}

gboolean ch_cholesky_is_split(const ChCholesky *cholesky)
{
    return !cholesky->whole;
}

void ch_cholesky_forward(const ChCholesky *cholesky, double *x, int count)
{
    if (cholesky->whole)
        ch_ldl_solve(cholesky->whole, x, count);
    else
        ch_triangular_solve(cholesky->triangular, FALSE, x, count);
}

void ch_cholesky_backward(const ChCholesky *cholesky, double *x, int count)
{
    if (!cholesky->whole)
        ch_triangular_solve(cholesky->triangular, TRUE, x, count);
}

void ch_cholesky_solve(const ChCholesky *cholesky, double *x, int count)
{
    ch_cholesky_forward(cholesky, x, count);
    ch_cholesky_backward(cholesky, x, count);
}

void ch_congruence_apply(gpointer congruence, const double *in, double *out, int count)
{
    const ChCongruence *self = congruence;
    gsize size = (gsize)self->matrix->size * count;
    g_autofree double *x = g_memdup2(in, sizeof(double) * size);
    ch_cholesky_backward(self->factor, x, count);
    ch_sparse_multiply(self->matrix, x, out, count);
    ch_cholesky_forward(self->factor, out, count);
    for (gsize i = 0; self->lift != 0 && i < size; i++)
        out[i] += self->lift * in[i];
}
