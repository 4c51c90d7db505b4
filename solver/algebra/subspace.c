#include "algebra/subspace.h"

#include "algebra/block.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

/* How far a filter may favour the first vector over the last, before rounding spoils that. */
static const double MOST_GROWTH = 1e7;

enum {
    HIGHEST_DEGREE = 6,
    PATIENCE = 25, /* iterations without a gain, after which the subspace is widened */
    MOST_IDLE = 20 * PATIENCE
};

typedef struct {
    const ChOperator *problem;
    ChLocked *locked;
    gsize size;
    GRand *random;
    int width;
    double *vectors, *images; /* [width × size] X and C X */
    double *values;           /* [width] Ritz values, descending */
} Subspace;

static void apply(const Subspace *space, const double *in, double *out)
{
    space->problem->apply(space->problem->data, in, out, space->width);
    ch_block_project_out((int)space->size, space->locked->vectors, space->locked->count, out,
                         space->width, NULL, 0);
}

static void widen(Subspace *space, gint64 wish)
{
    int width = (int)MIN(wish, space->problem->size - space->locked->count);
    if (width <= space->width)
        return;
    space->vectors = g_renew(double, space->vectors, width * space->size);
    space->images = g_renew(double, space->images, width * space->size);
    space->values = g_renew(double, space->values, width);
    ch_block_randomise(space->random, space->vectors + space->width * space->size,
                       (width - space->width) * space->size);
    space->width = width;
}

static void turn(const Subspace *space, double **block, const double *rotation)
{
    g_autofree double *old = *block;
    *block = ch_block_dup_combined((int)space->size, old, space->width, rotation, space->width);
}

static gboolean project(Subspace *space, GError **error)
{
    int n = (int)space->size;
    for (int pass = 0; pass < (space->locked->count ? 2 : 1); pass++) {
        ch_block_project_out(n, space->locked->vectors, space->locked->count, space->vectors,
                             space->width, NULL, 0);
        ch_block_orthonormalise(n, space->vectors, space->width);
    }
    apply(space, space->vectors, space->images);
    g_autofree double *rotation =
        ch_block_dup_products(n, space->vectors, space->width, space->images, space->width);
    if (!ch_block_diagonalise(space->width, rotation, space->values, error))
        return FALSE;
    turn(space, &space->vectors, rotation);
    turn(space, &space->images, rotation);
    return TRUE;
}

static gboolean in_range(const Subspace *space, int pair)
{
    return space->values[pair] > 0 && space->values[pair] >= CH_RITZ_RANGE * space->values[0];
}

static int count_converged(const Subspace *space)
{
    int count = 0;
    while (count < space->width && in_range(space, count) &&
           ch_pair_has_converged((int)space->size, space->vectors + count * space->size,
                                 space->images + count * space->size, space->values[count]))
        count++;
    return count;
}

static void lock(Subspace *space, int count)
{
    gsize rest = (gsize)(space->width - count);
    memcpy(ch_locked_extend(space->locked, space->size, space->values, count), space->vectors,
           count * space->size * sizeof(double));
    memmove(space->vectors, space->vectors + count * space->size,
            rest * space->size * sizeof(double));
    memmove(space->images, space->images + count * space->size,
            rest * space->size * sizeof(double));
    memmove(space->values, space->values + count, rest * sizeof(double));
    space->width -= count;
}

/* X ← T(2 C / θ − 1) C X, where θ is the last Ritz value: small below that, and steep above. */
static void filter(const Subspace *space, int highest_degree)
{
    gsize entries = space->width * space->size;
    double *x = memcpy(space->vectors, space->images, entries * sizeof(double));
    double last = space->width > 0 ? space->values[space->width - 1] : 0;
    if (highest_degree == 0 || !(last > 0))
        return;
    double spread = space->values[0] / last;
    double degree = fmin(highest_degree, log(MOST_GROWTH / spread) / acosh(2 * spread - 1));
    g_autofree double *before = g_new0(double, entries);
    for (int k = 1; k <= degree; k++) {
        apply(space, x, space->images);
        for (gsize i = 0; i < entries; i++) {
            double next = (k > 1 ? 2 : 1) * (2 * space->images[i] / last - x[i]) - before[i];
            before[i] = x[i];
            x[i] = next;
        }
    }
}

static gboolean iterate(Subspace *space, gboolean accelerated, const ChProgress *progress,
                        GError **error)
{
    const ChOperator *problem = space->problem;
    ChLocked *locked = space->locked;
    int first = locked->count;
    for (int iteration = 0, idle = 0, best = 0; space->width > 0; iteration++, idle++) {
        if (!project(space, error))
            return FALSE;
        int converged = count_converged(space);
        int needed = MAX(problem->count_needed(problem->data, space->values, space->width), 0);
        locked->drained =
            iteration > 0 && locked->count == first && ch_locked_dwarfs(locked, space->values[0]);
        gboolean at_drop = converged < space->width && !in_range(space, converged) &&
                           (converged > 0 || iteration > 0);
        if (converged >= needed || at_drop || locked->drained || idle > MOST_IDLE) {
            lock(space, locked->drained ? 0 : MIN(converged, needed));
            break;
        }
        if (!ch_progress_report(progress, "Finding modes",
                                (locked->count + converged) / (double)(locked->count + needed),
                                error))
            return FALSE;
        idle = locked->count + converged > best ? 0 : idle;
        best = MAX(best, locked->count + converged);
        lock(space, accelerated ? converged : 0);
        needed -= accelerated ? converged : 0;
        filter(space, accelerated && iteration > 0 ? HIGHEST_DEGREE : 0);
        widen(space, idle % PATIENCE == PATIENCE - 1
                         ? space->width + problem->block
                         : (gint64)needed + MAX(needed / 2, problem->block));
    }
    return TRUE;
}

static gboolean run(const ChOperator *problem, ChLocked *locked, gboolean accelerated,
                    const ChProgress *progress, GError **error)
{
    Subspace space = {problem, locked, (gsize)problem->size,
                      g_rand_new_with_seed(1 + (guint32)locked->count)};
    widen(&space, problem->guess_count + problem->block);
    if (problem->guess_count > 0 && space.width > 0)
        memcpy(space.vectors, problem->guesses,
               MIN(problem->guess_count, space.width) * space.size * sizeof(double));
    gboolean done = iterate(&space, accelerated, progress, error);
    g_rand_free(space.random);
    g_free(space.vectors);
    g_free(space.images);
    g_free(space.values);
    return done;
}

gboolean ch_subspace_run(const ChOperator *problem, ChLocked *locked, const ChProgress *progress,
                         GError **error)
{
    return run(problem, locked, FALSE, progress, error);
}

gboolean ch_subspace_run_accelerated(const ChOperator *problem, ChLocked *locked,
                                     const ChProgress *progress, GError **error)
{
    return run(problem, locked, TRUE, progress, error);
}
