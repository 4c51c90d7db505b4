/* The exact time histories of ChModalSystem. */
#include "algebra/exponential.h"
#include "algebra/modal_system.h"
#include "base/error.h"

#include <cblas.h>
#include <lapacke.h>
#include <math.h>
#include <string.h>

/* C ← alpha op(A) B + beta C, all by columns with no gaps unless `lda` leaves some. */
static void multiply(CBLAS_TRANSPOSE turn, int rows, int columns, int inner, double alpha,
                     const double *a, int lda, const double *b, double beta, double *c)
{
    cblas_dgemm(CblasColMajor, turn, CblasNoTrans, rows, columns, inner, alpha, a, MAX(lda, 1), b,
                MAX(inner, 1), beta, c, MAX(rows, 1));
}

/* The values just inside both ends of a substep. */
static void read_ends(const ChMarch *march, gint64 index, int substeps, double *values)
{
    march->values(march->data, ((double)index / substeps + CH_INSTANT) * march->step, values);
    march->values(march->data, ((double)(index + 1) / substeps - CH_INSTANT) * march->step,
                  values + march->inputs);
}

static gboolean march_apart(const ChModalSystem *system, const ChMarch *march, int substeps,
                            GError **error)
{
    int n = system->size;
    g_autofree ChOscillator *oscillators = g_new(ChOscillator, n + 1);
    g_autofree double *state = g_new0(double, 3 * (gsize)n + 1);
    g_autofree double *values = g_new0(double, 2 * (gsize)march->inputs + 1);
    g_autofree double *loads = g_new0(double, 2 * (gsize)n + 1);
    memcpy(state, march->start, 2 * (gsize)n * sizeof(double));
    for (int i = 0; i < n; i++)
        oscillators[i] = ch_oscillator_of(creal(system->stiffness[i]), system->damping[i],
                                          march->step / substeps);
    for (gint64 index = 0; index <= (gint64)march->steps * substeps; index++) {
        read_ends(march, index, substeps, values);
        multiply(CblasNoTrans, n, 2, march->inputs, 1, march->patterns, n, values, 0, loads);
        for (int i = 0; i < n; i++)
            state[2 * n + i] = loads[i] - system->damping[i] * state[n + i] -
                               creal(system->stiffness[i]) * state[i];
        if (index % substeps == 0 &&
            !march->emit(march->data, (int)(index / substeps), state, error))
            return FALSE;
        for (int i = 0; i < n; i++)
            ch_oscillator_advance(&oscillators[i], &state[i], &state[n + i], loads[i],
                                  loads[n + i]);
    }
    return TRUE;
}

/* With z = (q, q̇ / a), the equations are T ż = (I + a T) z + G g, where T has the eigenvalues
 * 1 / (s − a). Its Schur form holds the complex modes even where rigid motion or critical damping
 * leaves them no vectors of their own. The slow ones become ẇ = A w + B g, and z = Z w + Y g. */
typedef struct {
    int order, slow, inputs;
    double *t, *q; /* [order²] the form, and its vectors */
    double *g;     /* [order × (inputs + 1)] in those, with the start as a last column */
    double *a, *b, *y, *w;
} Split;

static void clear_split(Split *split)
{
    double *arrays[] = {split->t, split->q, split->g, split->a, split->b, split->y, split->w};
    for (gsize i = 0; i < G_N_ELEMENTS(arrays); i++)
        g_free(arrays[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Split, clear_split)

static double *new_matrix(int rows, int columns)
{
    return g_new0(double, (gsize)rows *columns + 1);
}

static gboolean solve_dense(double *matrix, int size, double *x, int count)
{
    g_autofree int *pivots = g_new(int, size + 1);
    return size == 0 ||
           LAPACKE_dgesv(LAPACK_COL_MAJOR, size, count, matrix, size, pivots, x, size) == 0;
}

/* T, and then G and the start, side by side. */
static double *dup_shifted_inverse(const ChModalSystem *system, const ChMarch *march)
{
    gsize n = (gsize)system->size;
    gsize order = 2 * n;
    double a = system->scale;
    g_autofree double *pencil = new_matrix((int)order, (int)order);
    g_autofree double *columns = new_matrix((int)order, (int)order + march->inputs + 1);
    double *start = columns + order * (order + march->inputs);
    for (gsize j = 0; j < n; j++) {
        for (gsize i = 0; i < n; i++) {
            pencil[j * order + n + i] = -creal(ch_modal_system_stiffness(system, i, j));
            pencil[(n + j) * order + n + i] =
                -a * ch_modal_system_damping(system, i, j) - (i == j ? a * a * system->mass[i] : 0);
        }
        pencil[j * order + j] = -1;
        pencil[(n + j) * order + j] = 1;
        columns[j * order + j] = 1 / a;
        columns[(n + j) * order + n + j] = a * system->mass[j];
        for (gsize input = 0; input < (gsize)march->inputs; input++)
            columns[(order + input) * order + n + j] = march->patterns[input * n + j];
        start[j] = march->start[j];
        start[n + j] = march->start[n + j] / a;
    }
    return solve_dense(pencil, (int)order, columns, (int)order + march->inputs)
               ? g_steal_pointer(&columns)
               : NULL;
}

static gboolean find_form(const ChModalSystem *system, const ChMarch *march, Split *split)
{
    int n = split->order;
    g_autofree double *roots = new_matrix(n, 2);
    g_autofree int *slow = g_new0(int, n + 1);
    split->t = dup_shifted_inverse(system, march);
    split->q = new_matrix(n, n);
    split->g = new_matrix(n, march->inputs + 1);
    if (!split->t || LAPACKE_dgees(LAPACK_COL_MAJOR, 'V', 'N', NULL, n, split->t, n, &split->slow,
                                   roots, roots + n, split->q, n) != 0)
        return FALSE;
    for (int i = 0; i < n; i++)
        slow[i] = cabs(system->scale + 1.0 / CMPLX(roots[i], roots[n + i])) <
                  fmin(system->cutoff, 1e6 * system->scale);
    double unused[2];
    int unused_work = 0;
    g_autofree double *work = new_matrix(n, 1);
    if (LAPACKE_dtrsen_work(LAPACK_COL_MAJOR, 'N', 'V', slow, n, split->t, n, split->q, n, roots,
                            roots + n, &split->slow, unused, unused + 1, work, n, &unused_work,
                            1) != 0)
        return FALSE;
    multiply(CblasTrans, n, march->inputs + 1, n, 1, split->q, n, split->t + (gsize)n * n, 0,
             split->g);
    return TRUE;
}

static double *dup_block(const double *matrix, int stride, int rows, int columns)
{
    double *block = new_matrix(rows, columns);
    for (gsize j = 0; j < (gsize)columns; j++)
        memcpy(block + j * rows, matrix + j * stride, rows * sizeof(double));
    return block;
}

/* T₁₁ X − X T₂₂ = −T₁₂ frees the slow modes from the fast, which then only balance their load. */
static gboolean decouple(Split *split, double shift)
{
    int n = split->order;
    int slow = split->slow;
    int fast = n - slow;
    int inputs = split->inputs;
    const double *t22 = split->t + (gsize)slow * (n + 1);
    g_autofree double *minus_x = dup_block(split->t + (gsize)slow * n, n, slow, fast);
    double scale = 1;
    if (slow > 0 && fast > 0 &&
        LAPACKE_dtrsyl(LAPACK_COL_MAJOR, 'N', 'N', -1, slow, fast, split->t, n, t22, n, minus_x,
                       slow, &scale) < 0)
        return FALSE;
    g_autofree double *g2 = dup_block(split->g + slow, n, fast, inputs + 1);
    split->b = dup_block(split->g, n, slow, inputs + 1);
    multiply(CblasNoTrans, slow, inputs + 1, fast, 1 / scale, minus_x, slow, g2, 1, split->b);
    split->w = dup_block(split->b + (gsize)slow * inputs, slow, slow, 1);

    g_autofree double *balance = dup_block(t22, n, fast, fast);
    for (gsize i = 0; i < (gsize)fast * fast; i++)
        balance[i] = -shift * balance[i] - (i % (fast + 1) == 0);
    g_autofree double *carried = new_matrix(slow, inputs);
    if (!solve_dense(balance, fast, g2, inputs))
        return FALSE;
    split->y = new_matrix(n, inputs);
    multiply(CblasNoTrans, slow, inputs, fast, -1 / scale, minus_x, slow, g2, 0, carried);
    multiply(CblasNoTrans, n, inputs, slow, 1, split->q, n, carried, 0, split->y);
    multiply(CblasNoTrans, n, inputs, fast, 1, split->q + (gsize)slow * n, n, g2, 1, split->y);

    g_autofree double *t11 = dup_block(split->t, n, slow, slow);
    g_autofree double *both = new_matrix(slow, slow + inputs);
    for (gsize i = 0; i < (gsize)slow * (slow + inputs); i++)
        both[i] = i < (gsize)slow * slow ? shift * t11[i] + (i % (slow + 1) == 0)
                                         : split->b[i - (gsize)slow * slow];
    if (!solve_dense(t11, slow, both, slow + inputs))
        return FALSE;
    memcpy(split->b, both + (gsize)slow * slow, sizeof(double) * slow * inputs);
    split->a = g_steal_pointer(&both);
    return TRUE;
}

/* `values` are those at both ends of a substep of this length. */
static void find_state(const Split *split, double scale, const double *values, double length,
                       double correction, double *state)
{
    int n = split->order / 2;
    int slow = split->slow;
    g_autofree double *rate = new_matrix(slow, 1);
    multiply(CblasNoTrans, slow, 1, slow, 1, split->a, slow, split->w, 0, rate);
    multiply(CblasNoTrans, slow, 1, split->inputs, 1, split->b, slow, values, 1, rate);
    multiply(CblasNoTrans, n, 1, slow, 1, split->q, 2 * n, split->w, 0, state);
    multiply(CblasNoTrans, 2 * n, 1, slow, 1, split->q, 2 * n, rate, 0, state + n);
    cblas_dscal(n, scale, state + 2 * (gsize)n, 1);
    for (gsize i = 0; i < (gsize)split->inputs; i++) {
        cblas_daxpy(n, correction * values[i], split->y + 2 * i * n, 1, state, 1);
        cblas_daxpy(n, correction * (values[split->inputs + i] - values[i]) / length,
                    split->y + 2 * i * n, 1, state + n, 1);
    }
}

gboolean ch_modal_system_march(const ChModalSystem *system, const ChMarch *march, int substeps,
                               gboolean correct, GError **error)
{
    if (!system->coupled_stiffness)
        return march_apart(system, march, substeps, error);
    g_auto(Split) split = {2 * system->size, .inputs = march->inputs};
    if (!find_form(system, march, &split) || !decouple(&split, system->scale))
        return ch_fail(error, CH_ERROR_SOLVE,
                       "the complex modes cannot be told apart; use direct integration");
    int slow = split.slow;
    g_autofree double *step =
        ch_exponential_dup_step(slow, march->inputs, split.a, split.b, march->step / substeps);
    g_autofree double *known = new_matrix(slow + 2 * march->inputs, 1);
    g_autofree double *state = new_matrix(system->size, 3);
    for (gint64 index = 0; index <= (gint64)march->steps * substeps; index++) {
        memcpy(known, split.w, slow * sizeof(double));
        read_ends(march, index, substeps, known + slow);
        if (index % substeps == 0) {
            find_state(&split, system->scale, known + slow, march->step / substeps, correct, state);
            if (!march->emit(march->data, (int)(index / substeps), state, error))
                return FALSE;
        }
        multiply(CblasNoTrans, slow, 1, slow + 2 * march->inputs, 1, step, slow, known, 0, split.w);
    }
    return TRUE;
}
