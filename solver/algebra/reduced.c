#include "algebra/reduced.h"

#include "algebra/cholesky.h"
#include "algebra/eigen.h"
#include "algebra/ldl.h"
#include "base/error.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>

/* A correction must keep this share of its length beside the basis to join it. */
static const double NOVELTY = 0.02;

/* The basis is orthonormal in B = K + scale² M. */
struct ChReduced {
    const ChQuadratic *problem;
    int equations, size, rigid;
    double scale;
    ChCholesky *factor; /* of B */
    GArray *basis, *corrections;
    double *terms[CH_TERM_COUNT];
};

void ch_reduced_free(ChReduced *reduced)
{
    g_clear_pointer(&reduced->factor, ch_cholesky_free);
    g_array_unref(reduced->basis);
    g_array_unref(reduced->corrections);
    for (int term = 0; term < CH_TERM_COUNT; term++)
        g_free(reduced->terms[term]);
    g_free(reduced);
}

gboolean ch_quadratic_is_conservative(const ChQuadratic *problem, double speed)
{
    g_autoptr(ChTriplets) varying = ch_triplets_new();
    problem->add_varying(problem->data, speed, varying, varying);
    return varying->len + problem->lists[CH_TERM_DAMPING]->len +
                   problem->lists[CH_TERM_STRUCTURAL]->len ==
               0 &&
           problem->alpha == 0 && problem->beta == 0 && problem->loss_factor == 0;
}

int ch_reduced_count_rigid(const ChReduced *reduced)
{
    return reduced->rigid;
}

static const double *get_basis(const ChReduced *reduced)
{
    return (const double *)(gconstpointer)reduced->basis->data;
}

static double *dup_product(const ChReduced *reduced, ChTerm term, const double *x, int count)
{
    const ChQuadratic *problem = reduced->problem;
    double *y = g_new0(double, (gsize)reduced->equations *count + 1);
    if (term <= CH_TERM_MASS)
        ch_sparse_multiply(term == CH_TERM_MASS ? problem->mass : problem->stiffness, x, y, count);
    else
        ch_triplets_multiply(problem->lists[term], 1, x, y, reduced->equations, count);
    return y;
}

static double *dup_energy_product(const ChReduced *reduced, const double *x)
{
    double *y = dup_product(reduced, CH_TERM_STIFFNESS, x, 1);
    g_autofree double *inertia = dup_product(reduced, CH_TERM_MASS, x, 1);
    cblas_daxpy(reduced->equations, reduced->scale * reduced->scale, inertia, 1, y, 1);
    return y;
}

/* Twice, since once leaves rounding error in what is nearly parallel. */
static void admit(ChReduced *reduced, double *x)
{
    int n = reduced->equations;
    g_autofree double *overlaps = g_new0(double, reduced->size + 1);
    double lengths[3];
    for (int pass = 0; pass < 3; pass++) {
        g_autofree double *y = dup_energy_product(reduced, x);
        lengths[pass] = sqrt(cblas_ddot(n, x, 1, y, 1));
        if (pass == 2 || reduced->size == 0)
            continue;
        cblas_dgemv(CblasColMajor, CblasTrans, n, reduced->size, 1, get_basis(reduced), n, y, 1, 0,
                    overlaps, 1);
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, reduced->size, -1, get_basis(reduced), n,
                    overlaps, 1, 1, x, 1);
    }
    if (!(lengths[2] > NOVELTY * lengths[0]) || reduced->size == n)
        return;
    cblas_dscal(n, 1 / lengths[2], x, 1);
    g_array_append_vals(reduced->basis, x, (guint)n);
    reduced->size++;
}

gboolean ch_reduced_grow(ChReduced *reduced)
{
    int n = reduced->equations;
    int before = reduced->size;
    for (guint first = 0; first < reduced->corrections->len; first += (guint)n)
        admit(reduced, &g_array_index(reduced->corrections, double, first));
    g_array_set_size(reduced->corrections, 0);
    int m = reduced->size;
    for (ChTerm term = 0; m > before && term < CH_TERM_COUNT; term++) {
        g_autofree double *product = dup_product(reduced, term, get_basis(reduced), m);
        reduced->terms[term] = g_renew(double, reduced->terms[term], (gsize)m *m);
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, m, m, n, 1, get_basis(reduced), n,
                    product, n, 0, reduced->terms[term], m);
    }
    return m > before;
}

ChReduced *ch_reduced_new(const ChQuadratic *problem, int real_modes, int *singular,
                          const ChProgress *progress, GError **error)
{
    ChEigenReport report;
    g_autoptr(ChEigenpairs) modes = ch_eigen_solve(
        problem->stiffness, problem->mass, &(ChEigenRequest){real_modes, -INFINITY, INFINITY},
        &report, progress, error);
    *singular = report.singular;
    if (!modes)
        return NULL;
    g_autoptr(ChReduced) reduced = g_new(ChReduced, 1);
    *reduced = (ChReduced){problem, modes->size, .basis = g_array_new(FALSE, FALSE, sizeof(double)),
                           .corrections = g_array_new(FALSE, FALSE, sizeof(double))};
    while (reduced->rigid < modes->count && modes->values[reduced->rigid] <= 0)
        reduced->rigid++;
    if (reduced->rigid == modes->count || modes->values[0] < 0) {
        ch_fail(error, CH_ERROR_SOLVE, "the model has %s",
                reduced->rigid == modes->count ? "no elastic mode" : "a negative stiffness");
        return NULL;
    }
    reduced->scale = sqrt(modes->values[reduced->rigid]);
    g_autofree double *energy =
        ch_sparse_dup_shifted(problem->stiffness, problem->mass, -reduced->scale * reduced->scale);
    reduced->factor = ch_cholesky_new_split(problem->stiffness, energy, singular, error);
    if (!reduced->factor)
        return NULL;
    g_array_append_vals(reduced->corrections, modes->vectors, (guint)(modes->size * modes->count));
    ch_reduced_grow(reduced);
    return g_steal_pointer(&reduced);
}

/* What multiplies a term at a root. */
static double complex get_factor(const ChQuadratic *problem, ChTerm term, double speed,
                                 double complex s)
{
    const double complex factors[CH_TERM_COUNT] = {
        [CH_TERM_STIFFNESS] = 1 + problem->beta * s + I * problem->loss_factor,
        [CH_TERM_MASS] = s * (s + problem->alpha),
        [CH_TERM_DAMPING] = s,
        [CH_TERM_STRUCTURAL] = I,
        [CH_TERM_GYROSCOPIC] = s * speed,
        [CH_TERM_CIRCULATORY] = speed,
        [CH_TERM_CENTRIFUGAL] = speed * speed,
    };
    return factors[term];
}

/* Sets the stiffness and the damping at one speed, which must be zero. */
static void gather(const ChReduced *reduced, double speed, double complex *stiffness,
                   double *damping)
{
    const ChQuadratic *problem = reduced->problem;
    double *const *terms = reduced->terms;
    gsize m = (gsize)reduced->size;
    gsize n = (gsize)reduced->equations;
    for (ChTerm term = 0; term < CH_TERM_COUNT; term++) {
        double complex factor = get_factor(problem, term, speed, 0);
        for (gsize i = 0; factor != 0 && i < m * m; i++)
            stiffness[i] += factor * terms[term][i];
    }
    for (gsize i = 0; i < m * m; i++)
        damping[i] = terms[CH_TERM_DAMPING][i] + speed * terms[CH_TERM_GYROSCOPIC][i] +
                     problem->alpha * terms[CH_TERM_MASS][i] +
                     problem->beta * terms[CH_TERM_STIFFNESS][i];
    g_autoptr(ChTriplets) coupling = ch_triplets_new();
    g_autoptr(ChTriplets) dampers = ch_triplets_new();
    g_autofree double *coupled = g_new0(double, m *m + 1);
    problem->add_varying(problem->data, speed, coupling, dampers);
    for (guint e = 0; e < coupling->len + dampers->len; e++) {
        ChTriplet entry = e < coupling->len ? g_array_index(coupling, ChTriplet, e)
                                            : g_array_index(dampers, ChTriplet, e - coupling->len);
        cblas_dger(CblasColMajor, (int)m, (int)m, entry.value, get_basis(reduced) + entry.row,
                   (int)n, get_basis(reduced) + entry.column, (int)n,
                   e < coupling->len ? coupled : damping, (int)m);
    }
    for (gsize i = 0; i < m * m; i++)
        stiffness[i] += coupled[i];
}

ChRoots *ch_reduced_solve(const ChReduced *reduced, double speed)
{
    double *const *terms = reduced->terms;
    gsize entries = (gsize)reduced->size * reduced->size;
    g_autofree double complex *stiffness = g_new0(double complex, entries + 1);
    g_autofree double *damping = g_new0(double, entries + 1);
    gather(reduced, speed, stiffness, damping);
    ChTerm splitter =
        reduced->problem->lists[CH_TERM_SPLITTER]->len ? CH_TERM_SPLITTER : CH_TERM_GYROSCOPIC;
    ChRoots *roots = ch_roots_find(&(ChDenseQuadratic){reduced->size, terms[CH_TERM_MASS], damping,
                                                       stiffness, terms[splitter], reduced->scale});
    /* Past a critical speed even these can flutter, so only rounding error is cleared. */
    gboolean conservative = ch_quadratic_is_conservative(reduced->problem, speed);
    for (int i = 0; conservative && i < roots->count; i++)
        if (fabs(creal(roots->values[i])) < 1e-6 * cimag(roots->values[i]))
            roots->values[i] = CMPLX(0, cimag(roots->values[i]));
    return roots;
}

double ch_reduced_get_scale(const ChReduced *reduced)
{
    return reduced->scale;
}

/* A ← Rᵀ A R, for entries `stride` apart. */
static void rotate(const double *rotation, int m, double *matrix, int stride)
{
    g_autofree double *copy = g_new0(double, (gsize)m *m + 1);
    g_autofree double *half = g_new0(double, (gsize)m *m + 1);
    cblas_dcopy(m * m, matrix, stride, copy, 1);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, m, m, m, 1, copy, m, rotation, m, 0,
                half, m);
    cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, m, m, m, 1, rotation, m, half, m, 0, copy,
                m);
    cblas_dcopy(m * m, copy, 1, matrix, stride);
}

ChModalSystem *ch_reduced_dup_modal(const ChReduced *reduced, double speed, double **vectors)
{
    int m = reduced->size;
    int n = reduced->equations;
    ChModalSystem *system = ch_modal_system_new(m, TRUE);
    g_autofree double *rotation = g_new0(double, (gsize)m *m + 1);
    cblas_daxpy(m * m, -1, reduced->terms[CH_TERM_MASS], 1, rotation, 1);
    LAPACKE_dsyev(LAPACK_COL_MAJOR, 'V', 'L', m, rotation, m, system->mass);
    gather(reduced, speed, system->coupled_stiffness, system->coupled_damping);
    rotate(rotation, m, system->coupled_damping, 1);
    rotate(rotation, m, (double *)system->coupled_stiffness, 2);
    rotate(rotation, m, (double *)system->coupled_stiffness + 1, 2);
    system->scale = reduced->scale;
    for (gsize i = 0; i < (gsize)m; i++) {
        system->mass[i] = fmax(-system->mass[i], 0);
        system->stiffness[i] =
            (int)i < reduced->rigid ? 0 : 1 - reduced->scale * reduced->scale * system->mass[i];
        system->coupled_stiffness[i * (m + 1)] -= system->stiffness[i];
    }
    *vectors = g_new(double, (gsize)n *m + 1);
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, m, m, 1, get_basis(reduced), n,
                rotation, m, 0, *vectors, n);
    return system;
}

/* K q = Ω² (M − i G) q. Only K is definite, once a small shift has lifted rigid motions. */
ChRoots *ch_reduced_solve_synchronous(const ChReduced *reduced)
{
    int m = reduced->size;
    double shift = 1e-4 * reduced->scale * reduced->scale;
    g_autofree double complex *stiffness = g_new0(double complex, (gsize)m *m + 1);
    g_autofree double complex *inertia = g_new0(double complex, (gsize)m *m + 1);
    g_autofree double *unused = g_new0(double, (gsize)m *m + 1);
    g_autofree double *values = g_new0(double, m + 1);
    gather(reduced, 0, stiffness, unused);
    for (int i = 0; i < m * m; i++) {
        inertia[i] = CMPLX(reduced->terms[CH_TERM_MASS][i], -reduced->terms[CH_TERM_GYROSCOPIC][i]);
        stiffness[i] += shift * inertia[i];
    }
    ChRoots *roots = ch_roots_new(m, m);
    roots->count = 0;
    if (LAPACKE_zhegv(LAPACK_COL_MAJOR, 1, 'V', 'L', m, inertia, m, stiffness, m, values) != 0)
        return roots;
    for (int i = m - 1; i >= 0 && values[i] * shift > 1e-14; i--) {
        if (1 / values[i] < 1.01 * shift)
            continue;
        memcpy(roots->vectors + (gsize)roots->count * m, inertia + (gsize)i * m,
               m * sizeof *inertia);
        roots->values[roots->count++] = I * sqrt(1 / values[i] - shift);
    }
    return roots;
}

double *ch_reduced_dup_expanded(const ChReduced *reduced, const double complex *q)
{
    int n = reduced->equations;
    double *x = g_new0(double, 2 * (gsize)n + 1);
    for (gsize part = 0; part < 2; part++)
        cblas_dgemv(CblasColMajor, CblasNoTrans, n, reduced->size, 1, get_basis(reduced), n,
                    (const double *)q + part, 2, 0, x + part * n, 1);
    return x;
}

static void add_scaled(double complex factor, const double *x, double *y, int n)
{
    for (int i = 0; i < n; i++) {
        y[i] += creal(factor) * x[i] - cimag(factor) * x[n + i];
        y[n + i] += creal(factor) * x[n + i] + cimag(factor) * x[i];
    }
}

/* `load` may be NULL. */
static double check(ChReduced *reduced, double speed, double complex s, const double complex *q,
                    const double *load, double tolerance)
{
    const ChQuadratic *problem = reduced->problem;
    int n = reduced->equations;
    g_autofree double *x = ch_reduced_dup_expanded(reduced, q);
    g_autofree double *residual = g_new0(double, 2 * (gsize)n + 1);
    g_autofree double *damped = g_new0(double, 2 * (gsize)n + 1);
    g_autoptr(ChTriplets) coupling = ch_triplets_new();
    g_autoptr(ChTriplets) dampers = ch_triplets_new();
    problem->add_varying(problem->data, speed, coupling, dampers);
    ch_triplets_multiply(coupling, 1, x, residual, n, 2);
    ch_triplets_multiply(dampers, 1, x, damped, n, 2);
    add_scaled(s, damped, residual, n);
    if (load)
        add_scaled(-1, load, residual, n);
    for (ChTerm term = 0; term < CH_TERM_SPLITTER; term++) {
        g_autofree double *y = dup_product(reduced, term, x, 2);
        add_scaled(get_factor(problem, term, speed, s), y, residual, n);
    }
    ch_cholesky_forward(reduced->factor, residual, 2);
    double size = cblas_dznrm2(reduced->size, q, 1);
    double error = cblas_dnrm2(2 * n, residual, 1) / size;
    for (gsize part = 0; error > tolerance && part < 2; part++) {
        if (cblas_dnrm2(n, residual + part * n, 1) < NOVELTY * error * size)
            continue;
        ch_cholesky_backward(reduced->factor, residual + part * n, 1);
        g_array_append_vals(reduced->corrections, residual + part * n, (guint)n);
    }
    return error;
}

double ch_reduced_check(ChReduced *reduced, double speed, const ChRoots *roots, int index,
                        double tolerance)
{
    double complex s = roots->values[index];
    return isnan(creal(s))
               ? 0
               : check(reduced, speed, s, ch_roots_vector(roots, index), NULL, tolerance);
}

double complex *ch_reduced_dup_response(ChReduced *reduced, double speed, double omega,
                                        const double *load, double tolerance, double *residual)
{
    enum {
        MOST_ROUNDS = 20
    };
    int n = reduced->equations;
    for (int round = 0;; round++) {
        int m = reduced->size;
        g_autofree double complex *matrix = g_new0(double complex, (gsize)m *m + 1);
        g_autofree double *damping = g_new0(double, (gsize)m *m + 1);
        g_autofree double complex *q = g_new0(double complex, m + 1);
        g_autofree int *pivots = g_new(int, m + 1);
        gather(reduced, speed, matrix, damping);
        for (int i = 0; i < m * m; i++)
            matrix[i] += omega * (I * damping[i] - omega * reduced->terms[CH_TERM_MASS][i]);
        for (gsize part = 0; part < 2; part++)
            cblas_dgemv(CblasColMajor, CblasTrans, n, m, 1, get_basis(reduced), n, load + part * n,
                        1, 0, (double *)q + part, 2);
        if (LAPACKE_zgesv(LAPACK_COL_MAJOR, m, 1, matrix, m, pivots, q, m) != 0)
            return NULL;
        *residual = check(reduced, speed, I * omega, q, load, tolerance);
        if (round == MOST_ROUNDS || !ch_reduced_grow(reduced))
            return g_steal_pointer(&q);
    }
}

/* K + Ω² S − ω² M + i ω Ω G is Hermitian, with a negative eigenvalue for each mode below ω. Written
 * in real numbers it has each twice. */
static int count_in_full(const ChQuadratic *problem, double speed, double omega)
{
    const ChSparse *k = problem->stiffness;
    g_autofree double *values = ch_sparse_dup_shifted(k, problem->mass, omega * omega);
    g_autoptr(ChTriplets) entries = ch_triplets_new();
    for (int column = 0; column < k->size; column++)
        for (gint64 p = k->starts[column]; p < k->starts[column + 1]; p++)
            for (int part = 0; part < 2; part++)
                ch_triplets_add(entries, 2 * k->rows[p] + part, 2 * column + part, values[p]);
    for (guint i = 0; i < problem->lists[CH_TERM_GYROSCOPIC]->len; i++) {
        ChTriplet g = g_array_index(problem->lists[CH_TERM_GYROSCOPIC], ChTriplet, i);
        ch_triplets_add(entries, 2 * g.row + 1, 2 * g.column, omega * speed * g.value);
        ch_triplets_add(entries, 2 * g.row, 2 * g.column + 1, -omega * speed * g.value);
    }
    for (guint i = 0; i < 2 * problem->lists[CH_TERM_CENTRIFUGAL]->len; i++) {
        ChTriplet entry = g_array_index(problem->lists[CH_TERM_CENTRIFUGAL], ChTriplet, i / 2);
        ch_triplets_add(entries, 2 * entry.row + (int)(i % 2), 2 * entry.column + (int)(i % 2),
                        speed * speed * entry.value);
    }
    g_autoptr(ChSparse) doubled = ch_triplets_dup_symmetric(entries, 2 * k->size);
    return ch_inertia_count(doubled, doubled, 0, NULL);
}

int ch_reduced_count_below(const ChReduced *reduced, double speed, double omega)
{
    int m = reduced->size;
    double *const *terms = reduced->terms;
    g_autofree double complex *form = g_new(double complex, (gsize)m *m + 1);
    g_autofree double *values = g_new0(double, m + 1);
    for (int i = 0; i < m * m; i++)
        form[i] =
            CMPLX(terms[CH_TERM_STIFFNESS][i] + speed * speed * terms[CH_TERM_CENTRIFUGAL][i] -
                      omega * omega * terms[CH_TERM_MASS][i],
                  omega * speed * terms[CH_TERM_GYROSCOPIC][i]);
    int count = 0;
    LAPACKE_zheev(LAPACK_COL_MAJOR, 'N', 'L', m, form, m, values);
    while (count < m && values[count] < 0)
        count++;
    return count;
}

gboolean ch_reduced_holds_all(const ChReduced *reduced, double speed, double omega)
{
    const ChQuadratic *problem = reduced->problem;
    int count = ch_reduced_count_below(reduced, speed, omega);
    return speed == 0
               ? ch_inertia_count(problem->stiffness, problem->mass, omega * omega, NULL) == count
               : count_in_full(problem, speed, omega) == 2 * count;
}
