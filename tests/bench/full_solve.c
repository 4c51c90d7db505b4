#include "bench/full_solve.h"

#include "algebra/cholesky.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* Arnoldi's method on the companion form about s = a, which is 0 unless there are rigid motions to
 * lift. Q(a) = K + a D + a² M is not symmetric where D is not, so a solve iterates on K + a² M. */
enum {
    STEPS = 100,
    REFINEMENTS = 30
};
static const double LIFT = 20;

typedef struct {
    const ChQuadratic *problem;
    int size;
    ChTriplets *damping; /* D */
    ChCholesky *factor;
    double shift;
} Pencil;

static ChCholesky *factorise(const ChQuadratic *problem, double speed, double shift)
{
    const ChSparse *k = problem->stiffness;
    g_autofree double *values = ch_sparse_dup_shifted(k, problem->mass, -shift * shift);
    g_autoptr(ChTriplets) entries = ch_triplets_new();
    for (int column = 0; column < k->size; column++)
        for (gint64 p = k->starts[column]; p < k->starts[column + 1]; p++)
            ch_triplets_add(entries, k->rows[p], column, values[p]);
    ch_triplets_add_scaled(entries, speed * speed, problem->lists[CH_TERM_CENTRIFUGAL]);
    g_autoptr(ChSparse) matrix = ch_triplets_dup_symmetric(entries, k->size);
    int singular = -1;
    return ch_cholesky_new(matrix, matrix->values, &singular, NULL);
}

/* (x, y) ↦ (−Q(a)⁻¹ ((D + 2 a M) x + M y / scale), scale x) */
static void apply(const Pencil *pencil, double scale, const double *in, double *out)
{
    int n = pencil->size;
    g_autofree double *mixed = g_new0(double, n);
    g_autofree double *load = g_new0(double, n);
    for (int i = 0; i < n; i++)
        mixed[i] = -2 * pencil->shift * in[i] - in[n + i] / scale;
    ch_sparse_multiply(pencil->problem->mass, mixed, load, 1);
    ch_triplets_multiply(pencil->damping, -1, in, load, n, 1);
    for (int round = 0; round < (pencil->shift > 0 ? REFINEMENTS : 1); round++) {
        memcpy(mixed, load, n * sizeof(double));
        ch_triplets_multiply(pencil->damping, round ? -pencil->shift : 0, out, mixed, n, 1);
        ch_cholesky_solve(pencil->factor, mixed, 1);
        memcpy(out, mixed, n * sizeof(double));
    }
    for (int i = 0; i < n; i++)
        out[n + i] = scale * in[i];
}

static double *dup_hessenberg(const Pencil *pencil)
{
    static const double TYPICAL_INVERSE_ROOT = 1e-3;
    gsize n = 2 * (gsize)pencil->size;
    g_autofree double *basis = g_new0(double, n *(STEPS + 1));
    double *h = g_new0(double, (gsize)STEPS *(STEPS + 1));
    for (gsize i = 0; i < n; i++)
        basis[i] = sin((double)(i * i % 1009));
    cblas_dscal((int)n, 1 / cblas_dnrm2((int)n, basis, 1), basis, 1);
    for (gsize j = 0; j < STEPS; j++) {
        double *next = basis + (j + 1) * n;
        apply(pencil, TYPICAL_INVERSE_ROOT, basis + j * n, next);
        for (gsize i = 0; i < 2 * (j + 1); i++) {
            double overlap = cblas_ddot((int)n, basis + i % (j + 1) * n, 1, next, 1);
            cblas_daxpy((int)n, -overlap, basis + i % (j + 1) * n, 1, next, 1);
            h[j * (STEPS + 1) + i % (j + 1)] += overlap;
        }
        h[j * (STEPS + 1) + j + 1] = cblas_dnrm2((int)n, next, 1);
        cblas_dscal((int)n, 1 / h[j * (STEPS + 1) + j + 1], next, 1);
    }
    return h;
}

void find_full_frequencies(const ChQuadratic *problem, double speed, double *hertz)
{
    g_autoptr(ChTriplets) damping = ch_triplets_new();
    g_autoptr(ChTriplets) coupling = ch_triplets_new();
    problem->add_varying(problem->data, speed, coupling, damping);
    g_assert_cmpuint(coupling->len, ==, 0);
    ch_triplets_add_scaled(damping, speed, problem->lists[CH_TERM_GYROSCOPIC]);
    g_autoptr(ChCholesky) factor = factorise(problem, speed, 0);
    double shift = factor ? 0 : LIFT;
    factor = factor ? factor : factorise(problem, speed, shift);
    g_autofree double *h =
        dup_hessenberg(&(Pencil){problem, problem->stiffness->size, damping, factor, shift});
    double real[STEPS];
    double imaginary[STEPS];
    LAPACKE_dgeev(LAPACK_COL_MAJOR, 'N', 'N', STEPS, h, STEPS + 1, real, imaginary, NULL, 1, NULL,
                  1);
    for (int root = 0; root < FULL_ROOTS; root++) {
        int best = 0;
        for (int i = 1; i < STEPS; i++)
            best = imaginary[i] > imaginary[best] ? i : best;
        hertz[root] = -cimag(1.0 / CMPLX(real[best], imaginary[best])) / (2 * G_PI);
        imaginary[best] = 0;
    }
}
