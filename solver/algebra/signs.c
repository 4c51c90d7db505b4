/* Left-looking: each supernode gathers the updates of earlier ones. Threads take whole branches of
 * the elimination tree, and then strips of each supernode of the trunk. */
#include "algebra/signs.h"

#include "base/memory.h"

#include <cblas.h>
#include <math.h>
#include <omp.h>

/* Of l_ij² / |a_ii| in a negative column. Since Σ l_ij² is a_ii and twice those terms, this bounds
 * |L| |Lᵀ|, and with it the rounding error. */
static const double MOST_GROWTH = 1e6;

/* In columns. */
enum {
    LEAF = 32,
    NARROWEST_STRIP = 64,
    WIDEST_STRIP = 384
};

/* An earlier supernode, and the first of its rows that is a column of the one that it updates. */
typedef struct {
    int source, first;
} Update;

typedef struct {
    const ChSupernodes *l;
    const ChSparse *pattern;
    const double *values;
    GArray **updates; /* [l->count] of Update, or NULL */
    guint8 *negative; /* [l->size] */
} Elimination;

/* One thread's own. */
typedef struct {
    int *places;     /* [l->size] where each row is in the supernode at hand */
    int *targets;    /* [tallest] the same, for the rows of one update */
    double *product; /* [tallest × WIDEST_STRIP] */
} Work;

typedef struct {
    double *at;
    int rows, columns, stride;
} Dense;

static Dense get_dense(const ChSupernodes *l, int s)
{
    int height = ch_supernode_height(l, s);
    return (Dense){l->values + l->value_starts[s], height, ch_supernode_width(l, s), height};
}

static double *get_column(Dense a, int column)
{
    return a.at + (gsize)column * a.stride;
}

static Dense get_part(Dense a, int row, int column, int columns)
{
    return (Dense){get_column(a, column) + row, a.rows - row, columns, a.stride};
}

/* C ← β C + α A Tᵀ on and below the diagonal, where T is the top of A. */
static void add_square(double alpha, Dense a, double beta, Dense c)
{
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, c.columns, a.columns, alpha, a.at,
                a.stride, beta, c.at, c.stride);
    if (c.rows > c.columns)
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, c.rows - c.columns, c.columns,
                    a.columns, alpha, a.at + c.columns, a.stride, a.at, a.stride, beta,
                    c.at + c.columns, c.stride);
}

/* C ← β C − A S Tᵀ. Few signs are negative, so those columns are put right afterwards. */
static void subtract_square(Dense a, const guint8 *negative, double beta, Dense c)
{
    add_square(-1, a, beta, c);
    int count = 0;
    for (int j = 0; j < a.columns; j++)
        count += negative[j];
    if (count == 0)
        return;
    g_autofree double *copy = g_new(double, (gsize)a.rows *count);
    Dense few = {copy, a.rows, 0, a.rows};
    for (int j = 0; j < a.columns; j++)
        if (negative[j])
            memcpy(get_column(few, few.columns++), get_column(a, j), a.rows * sizeof(double));
    add_square(2, few, 1, c);
}

static void factorise_leaf(Dense a, guint8 *negative)
{
    for (int j = 0; j < a.columns; j++) {
        double *column = get_column(a, j);
        negative[j] = !(column[j] > 0);
        double sign = negative[j] ? -1 : 1;
        column[j] = sqrt(fabs(column[j]));
        for (int i = j + 1; i < a.columns; i++)
            column[i] /= sign * column[j];
        for (int k = j + 1; k < a.columns; k++)
            for (int i = k; i < a.columns; i++)
                get_column(a, k)[i] -= sign * column[k] * column[i];
    }
    Dense below = get_part(a, a.columns, 0, a.columns);
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, below.rows,
                below.columns, 1, a.at, a.stride, below.at, below.stride);
    for (int j = 0; j < a.columns; j++)
        if (negative[j])
            cblas_dscal(below.rows, -1, get_column(below, j), 1);
}

/* By halves, so that nearly all of the work is in large products. */
static void factorise_dense(Dense a, guint8 *negative)
{
    if (a.columns <= LEAF) {
        factorise_leaf(a, negative);
        return;
    }
    int half = (a.columns + LEAF) / (2 * LEAF) * LEAF;
    Dense right = get_part(a, half, half, a.columns - half);
    factorise_dense(get_part(a, 0, 0, half), negative);
    subtract_square(get_part(a, half, 0, half), negative, 1, right);
    factorise_dense(right, negative + half);
}

/* To the columns from `from` up to `to`, which are counted in the whole matrix. */
static void apply_update(const Elimination *self, int s, Update update, gint64 from, gint64 to,
                         const Work *work)
{
    const ChSupernodes *l = self->l;
    const gint64 *rows = l->rows + l->row_starts[update.source];
    Dense source = get_dense(l, update.source);
    int first = update.first;
    while (first < source.rows && rows[first] < from)
        first++;
    int end = first;
    while (end < source.rows && rows[end] < to)
        end++;
    if (end == first)
        return;
    Dense product = {work->product, source.rows - first, end - first, source.rows - first};
    subtract_square(get_part(source, first, 0, source.columns),
                    self->negative + l->columns[update.source], 0, product);
    for (int i = 0; i < product.rows; i++)
        work->targets[i] = work->places[rows[first + i]];
    for (int j = 0; j < product.columns; j++) {
        double *target = get_column(get_dense(l, s), work->targets[j]);
        const double *column = get_column(product, j);
        for (int i = j; i < product.rows; i++)
            target[work->targets[i]] += column[i];
    }
}

/* Fills a strip of a supernode with the matrix, less what earlier supernodes take from it. */
static void gather(const Elimination *self, int s, int first, int width, const Work *work)
{
    const ChSupernodes *l = self->l;
    const ChSparse *pattern = self->pattern;
    Dense dense = get_dense(l, s);
    gint64 from = l->columns[s] + first;
    gint64 to = MIN(from + width, l->columns[s + 1]);
    for (int i = first; i < dense.rows; i++)
        work->places[l->rows[l->row_starts[s] + i]] = i;
    for (gint64 column = from; column < to; column++) {
        int j = (int)(column - l->columns[s]);
        memset(get_column(dense, j) + j, 0, (dense.rows - j) * sizeof(double));
        for (gint64 p = pattern->starts[column]; p < pattern->starts[column + 1]; p++)
            get_column(dense, j)[work->places[pattern->rows[p]]] = self->values[p];
    }
    for (guint u = 0; self->updates[s] && u < self->updates[s]->len; u++)
        apply_update(self, s, g_array_index(self->updates[s], Update, u), from, to, work);
}

/* `threads` of them share it, each with its own of `works`. */
static void eliminate(const Elimination *self, int s, const Work *works, int threads)
{
    Dense dense = get_dense(self->l, s);
    int width = threads == 1
                    ? WIDEST_STRIP
                    : CLAMP(dense.columns / (4 * threads) + 1, NARROWEST_STRIP, WIDEST_STRIP);
#pragma omp parallel for schedule(dynamic) num_threads(threads) if (dense.columns > width)
    for (int first = 0; first < dense.columns; first += width)
        gather(self, s, first, width, works + omp_get_thread_num());
    factorise_dense(dense, self->negative + self->l->columns[s]);
}

/* Returns the multiplications that each supernode takes. */
static double *list_updates(const Elimination *self)
{
    const ChSupernodes *l = self->l;
    g_autofree int *holders = ch_supernodes_dup_holders(l);
    double *costs = g_new0(double, l->count + 1);
    for (int source = 0; source < l->count; source++) {
        const gint64 *rows = l->rows + l->row_starts[source];
        Dense dense = get_dense(l, source);
        for (int i = 0; i < dense.rows; i++) {
            int s = holders[rows[i]];
            costs[s] += (double)(dense.rows - i) * (MIN(i, dense.columns) + LEAF);
            if (i < dense.columns || s == holders[rows[i - 1]])
                continue;
            if (!self->updates[s])
                self->updates[s] = g_array_new(FALSE, FALSE, sizeof(Update));
            g_array_append_vals(self->updates[s], &(Update){source, i}, 1);
        }
    }
    return costs;
}

static int count_if_sound(const Elimination *self)
{
    const ChSupernodes *l = self->l;
    int count = 0;
    for (int s = 0; s < l->count; s++) {
        Dense dense = get_dense(l, s);
        const gint64 *rows = l->rows + l->row_starts[s];
        for (int j = 0; j < dense.columns; j++) {
            if (!self->negative[rows[j]])
                continue;
            const double *column = get_column(dense, j);
            gboolean is_sound = column[j] > 0;
            for (int i = j; i < dense.rows; i++)
                is_sound &= column[i] * column[i] <=
                            MOST_GROWTH * fabs(self->values[self->pattern->starts[rows[i]]]);
            if (!is_sound)
                return -1;
            count++;
        }
    }
    return count;
}

static void eliminate_all(const Elimination *self, const double *costs)
{
    const ChSupernodes *l = self->l;
    int lanes = ch_supernodes_count_lanes(l);
    g_autofree int *owners = ch_supernodes_dup_owners(l, costs, lanes);
    gsize tallest = (gsize)ch_supernodes_find_tallest(l);
    g_autofree Work *works = g_new0(Work, lanes);
    for (int lane = 0; lane < lanes; lane++)
        works[lane] = (Work){g_new0(int, l->size + 1), g_new0(int, tallest),
                             ch_new_large(double, tallest *MIN(tallest, WIDEST_STRIP))};
#pragma omp parallel for if (lanes > 1)
    for (int lane = 0; lane < lanes; lane++)
        for (int s = 0; s < l->count; s++)
            if (owners[s] == lane)
                eliminate(self, s, works + lane, 1);
    for (int s = 0; s < l->count; s++)
        if (owners[s] == CH_TRUNK)
            eliminate(self, s, works, lanes);
    for (int lane = 0; lane < lanes; lane++) {
        g_free(works[lane].places);
        g_free(works[lane].targets);
        g_free(works[lane].product);
    }
}

int ch_signs_count_negative(const ChSupernodes *l, const ChSparse *pattern, const double *values)
{
    g_autofree GArray **updates = g_new0(GArray *, l->count + 1);
    g_autofree guint8 *negative = g_new0(guint8, l->size + 1);
    Elimination elimination = {l, pattern, values, updates, negative};
    g_autofree double *costs = list_updates(&elimination);
    eliminate_all(&elimination, costs);
    for (int s = 0; s < l->count; s++)
        g_clear_pointer(&updates[s], g_array_unref);
    return count_if_sound(&elimination);
}
