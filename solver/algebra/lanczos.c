#include "algebra/lanczos.h"

#include "algebra/block.h"
#include "base/memory.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* A pair has converged when ‖C y − θ y‖ ≤ TOLERANCE θ; θ is then right to about its square. */
static const double TOLERANCE = 1e-8;
/* The share of noise in a start from guesses, for the sake of vectors that they lack. */
static const double NOISE = 1e-4;
/* A vector that shrinks below this share in a projection is projected again. */
static const double SAFE_SHRINKAGE = 0.1;
/* A vector that shrinks below this share in all is rounding error. */
static const double LOST = 1e-14;

enum {
    MOST_IDLE_RESTARTS = 40,
    USUAL_NEED = 24
};

/* C V = V T + F R Eᵀ, where V is the first `settled` vectors of the basis, F the `front` vectors
 * that follow, and E picks the last `coupled` of V. */
typedef struct {
    const ChOperator *problem;
    const ChLocked *locked;
    gsize size;
    GRand *random;
    int capacity, settled, front, coupled;
    double *basis;     /* [(capacity + 2 block) × size] */
    double *projected; /* [capacity²] T, upper triangle */
    double *coupling;  /* [block²] R */
    double *values;    /* [settled] Ritz values, descending */
    double *rotation;  /* [settled²] their eigenvectors in T */
    double *images;    /* [block × size] for a metric, or NULL */
} Run;

static double *vector_at(const Run *run, int index)
{
    return run->basis + index * run->size;
}

static void reserve(Run *run, int capacity)
{
    double *projected = g_new0(double, (gsize)capacity *capacity);
    for (gsize j = 0; j < (gsize)run->settled; j++)
        memcpy(projected + j * capacity, run->projected + j * run->capacity,
               run->settled * sizeof(double));
    g_free(run->projected);
    run->projected = projected;
    run->capacity = capacity;
    double *basis = ch_new_large(double, (capacity + 2 * run->problem->block) * run->size);
    if (run->basis)
        memcpy(basis, run->basis, (run->settled + run->front) * run->size * sizeof(double));
    g_free(run->basis);
    run->basis = basis;
    run->values = g_renew(double, run->values, capacity);
    run->rotation = g_renew(double, run->rotation, (gsize)capacity *capacity);
}

/* What a plain product must be taken with: `w`, or its image, which is then put in `room`. */
static double *weigh(const Run *run, double *w, int width, double *room)
{
    if (!run->problem->metric)
        return w;
    ch_sparse_multiply(run->problem->metric, w, room, width);
    return room;
}

/* Takes from `w` its parts along `count` vectors, and adds them to `sums` unless that is NULL. */
static void project(const Run *run, const double *q, int count, double *w, int width, double *sums)
{
    if (count > 0)
        ch_block_project_out_weighed((int)run->size, q, count, w, weigh(run, w, width, run->images),
                                     width, sums, run->capacity);
}

static double measure(const Run *run, const double *w, const double *image)
{
    int n = (int)run->size;
    return w == image ? cblas_dnrm2(n, w, 1) : sqrt(fmax(cblas_ddot(n, w, 1, image, 1), 0));
}

/* Clears `w` of the locked vectors and of the first `count` of the basis; returns its length. */
static double clear_of_all(const Run *run, double *w, double *image, int count)
{
    int n = (int)run->size;
    for (int pass = 0; pass < 4; pass++)
        ch_block_project_out_weighed(n, pass % 2 ? run->basis : run->locked->vectors,
                                     pass % 2 ? count : run->locked->count, w,
                                     weigh(run, w, 1, image), 1, NULL, 0);
    return measure(run, w, weigh(run, w, 1, image));
}

/* Turns the `count` vectors after the settled ones into an orthonormal front, and sets R.
 * `before` are their lengths before the last projection, `original` those before any. */
static void make_front(Run *run, int count, const double *before, const double *original)
{
    int n = (int)run->size;
    int block = run->problem->block;
    int room = n - run->locked->count - run->settled;
    double *images = weigh(run, vector_at(run, run->settled), count, run->images);
    memset(run->coupling, 0, sizeof(double) * block * block);
    run->front = MIN(count, room);
    run->coupled = count;
    for (int j = 0; j < count; j++) {
        double *w = vector_at(run, run->settled + j);
        double *image = images + j * run->size;
        double *r = run->coupling + (gsize)j * block;
        ch_block_project_out_weighed(n, vector_at(run, run->settled), MIN(j, run->front), w, image,
                                     1, r, block);
        if (j >= run->front)
            continue;
        if (image != w)
            cblas_dgemv(CblasColMajor, CblasNoTrans, n, j, -1, images, n, r, 1, 1, image, 1);
        double length = measure(run, w, image);
        if (length < SAFE_SHRINKAGE * before[j])
            length = clear_of_all(run, w, image, run->settled + j);
        if (length > LOST * original[j]) {
            r[j] = length;
        } else { /* an invariant subspace: carry on in a fresh direction */
            ch_block_randomise(run->random, w, run->size);
            length = clear_of_all(run, w, image, run->settled + j);
        }
        cblas_dscal(n, 1 / length, w, 1);
        if (image != w)
            cblas_dscal(n, 1 / length, image, 1);
    }
}

static double *dup_lengths(const Run *run, double *w, int count)
{
    double *lengths = g_new(double, count);
    const double *images = weigh(run, w, count, run->images);
    for (int j = 0; j < count; j++)
        lengths[j] = measure(run, w + j * run->size, images + j * run->size);
    return lengths;
}

/* Applies the operator to the front, which joins the settled vectors, and makes the next one. */
static void step(Run *run)
{
    int width = run->front;
    int recent = MAX(run->settled - run->coupled, 0);
    double *column = run->projected + (gsize)run->settled * run->capacity;
    double *w = vector_at(run, run->settled + width);
    run->problem->apply(run->problem->data, vector_at(run, run->settled), w, width);
    run->settled += width;

    g_autofree double *original = dup_lengths(run, w, width);
    project(run, run->locked->vectors, run->locked->count, w, width, NULL);
    project(run, vector_at(run, recent), run->settled - recent, w, width, column + recent);
    g_autofree double *before = dup_lengths(run, w, width);
    project(run, run->basis, run->settled, w, width, column);
    project(run, run->locked->vectors, run->locked->count, w, width, NULL);
    make_front(run, width, before, original);
}

static void favour_guesses(const Run *run, double *noise, int width)
{
    int n = (int)run->size;
    int count = run->problem->guess_count;
    g_autofree double *weights = g_new(double, (gsize)count *width + 1);
    ch_block_randomise(run->random, weights, (gsize)count * width);
    if (count > 0)
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, width, count, 1,
                    run->problem->guesses, n, weights, count, NOISE / sqrt(n), noise, n);
}

/* Starts from C times noise, which is smooth and has no part without mass. */
static void start(Run *run)
{
    int width = MIN(run->problem->block, (int)run->size - run->locked->count);
    double *noise = vector_at(run, width);
    ch_block_randomise(run->random, noise, run->size * width);
    favour_guesses(run, noise, width);
    project(run, run->locked->vectors, run->locked->count, noise, width, NULL);
    run->problem->apply(run->problem->data, noise, run->basis, width);
    g_autofree double *lengths = dup_lengths(run, run->basis, width);
    project(run, run->locked->vectors, run->locked->count, run->basis, width, NULL);
    make_front(run, width, lengths, lengths);
}

static gboolean find_ritz_pairs(Run *run, GError **error)
{
    int m = run->settled;
    for (gsize j = 0; j < (gsize)m; j++)
        memcpy(run->rotation + j * m, run->projected + j * run->capacity, m * sizeof(double));
    return ch_block_diagonalise(m, run->rotation, run->values, error);
}

static double residual_of(const Run *run, int pair)
{
    const double *tail = run->rotation + (gsize)(pair + 1) * run->settled - run->coupled;
    double sum = 0;
    for (int i = 0; i < run->front; i++) {
        double entry = cblas_ddot(run->coupled, run->coupling + i, run->problem->block, tail, 1);
        sum = hypot(sum, entry);
    }
    return sum;
}

static gboolean in_range(const Run *run, int pair)
{
    return run->values[pair] > 0 && run->values[pair] >= CH_RITZ_RANGE * run->values[0];
}

static int count_converged(const Run *run)
{
    int count = 0;
    while (count < run->settled && in_range(run, count) &&
           residual_of(run, count) <= TOLERANCE * run->values[count])
        count++;
    return count;
}

static void form_ritz_vectors(const Run *run, int count, double *vectors)
{
    int n = (int)run->size;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, n, count, run->settled, 1, run->basis, n,
                run->rotation, run->settled, 0, vectors, n);
}

/* Shrinks the basis to the leading `kept` Ritz vectors and the front. */
static void restart(Run *run, int kept)
{
    g_autofree double *vectors = g_new(double, kept * run->size);
    form_ritz_vectors(run, kept, vectors);
    memcpy(run->basis, vectors, kept * run->size * sizeof(double));
    memmove(vector_at(run, kept), vector_at(run, run->settled),
            run->front * run->size * sizeof(double));
    memset(run->projected, 0, sizeof(double) * run->capacity * run->capacity);
    for (gsize i = 0; i < (gsize)kept; i++)
        run->projected[i * run->capacity + i] = run->values[i];
    run->settled = kept;
    run->coupled = kept;
}

static int capacity_for(const Run *run, int needed)
{
    int block = run->problem->block;
    return (int)MIN(3 * (gint64)needed + 10 * (gint64)block, (gint64)run->size + block);
}

/* Returns how many of the leading Ritz pairs to lock, or −1. */
static int iterate(Run *run, const ChProgress *progress, GError **error)
{
    int most_converged = 0;
    for (int idle_restarts = 0;;) {
        /* The small eigenproblem costs the cube of its size, so a long basis is tested less. */
        int steps = 1 + run->settled / (16 * run->problem->block);
        for (; steps > 0 && run->front > 0 && run->settled + run->front <= run->capacity; steps--)
            step(run);
        if (!find_ritz_pairs(run, error))
            return -1;
        int converged = count_converged(run);
        int needed = run->problem->count_needed(run->problem->data, run->values, run->settled);
        gboolean at_drop = converged < run->settled && !in_range(run, converged);
        if (converged >= needed || at_drop || run->front == 0 || idle_restarts > MOST_IDLE_RESTARTS)
            return MIN(converged, needed);
        if (!ch_progress_report(progress, "Finding modes", converged / (double)needed, error))
            return -1;
        if (converged > most_converged) {
            most_converged = converged;
            idle_restarts = 0;
        }
        if (run->settled + run->front <= run->capacity)
            continue;
        if (capacity_for(run, needed) >= run->settled + run->front) {
            reserve(run, capacity_for(run, needed + needed / 8));
        } else {
            restart(run, (needed + run->settled) / 2);
            idle_restarts++;
        }
    }
}

gboolean ch_lanczos_run(const ChOperator *problem, ChLocked *locked, const ChProgress *progress,
                        GError **error)
{
    if (locked->count == problem->size)
        return TRUE;
    Run run = {.problem = problem,
               .locked = locked,
               .size = (gsize)problem->size,
               .random = g_rand_new_with_seed(1 + (guint32)locked->count),
               .coupling = g_new(double, (gsize)problem->block * problem->block)};
    run.images = problem->metric ? g_new(double, problem->block *run.size) : NULL;
    /* Pages that are never touched cost nothing, and growing would cost a copy. */
    reserve(&run, capacity_for(&run, USUAL_NEED));
    start(&run);
    int found = iterate(&run, progress, error);
    locked->drained = found == 0 && ch_locked_dwarfs(locked, run.values[0]);
    if (found > 0)
        form_ritz_vectors(&run, found, ch_locked_extend(locked, run.size, run.values, found));
    g_rand_free(run.random);
    g_free(run.images);
    g_free(run.basis);
    g_free(run.projected);
    g_free(run.coupling);
    g_free(run.values);
    g_free(run.rotation);
    return found >= 0;
}

gboolean ch_pair_has_converged(int size, const double *vector, const double *image, double value)
{
    double sum = 0;
    for (int i = 0; i < size; i++)
        sum += pow(image[i] / value - vector[i], 2);
    return sum <= TOLERANCE * TOLERANCE;
}

double *ch_locked_extend(ChLocked *locked, gsize size, const double *values, int count)
{
    locked->values = g_renew(double, locked->values, locked->count + count + 1);
    locked->vectors = g_renew(double, locked->vectors, (locked->count + count) * size + 1);
    memcpy(locked->values + locked->count, values, count * sizeof(double));
    locked->count += count;
    return locked->vectors + (locked->count - count) * size;
}

gboolean ch_locked_dwarfs(const ChLocked *locked, double value)
{
    return locked->count > 0 &&
           value < CH_RITZ_RANGE * CH_RITZ_RANGE * locked->values[locked->count - 1];
}

void ch_locked_clear(ChLocked *locked)
{
    g_free(locked->values);
    g_free(locked->vectors);
    *locked = (ChLocked){0};
}
