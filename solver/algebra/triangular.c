#include "algebra/triangular.h"

#include <cblas.h>
#include <omp.h>
#include <string.h>

enum {
    TRUNK = -1,  /* the owner of supernodes above the branches, which threaded BLAS deals with */
    WIDEST = 32, /* vectors in one pass */
};

struct ChTriangular {
    ChSupernodes l;
    int lanes;       /* groups of branches, of about equal weight */
    int *owner;      /* [l.count] a lane, or TRUNK */
    int *trunk_slot; /* [l.size] numbers the columns of the trunk; −1 elsewhere */
    int trunk_size;
    int tallest; /* the most rows in a supernode */
};

/* The vectors of one pass, interleaved so that a row of the factor meets contiguous memory. */
typedef struct {
    int width;
    double *x;     /* [size × width] */
    double *spill; /* [trunk_size × width] what a lane adds to the trunk, or NULL in the trunk */
    double *work;  /* [tallest × width] */
} Pass;

static int *find_parents(const ChSupernodes *l)
{
    g_autofree int *supernode_of = g_new(int, l->size);
    for (int s = 0; s < l->count; s++)
        for (gint64 column = l->columns[s]; column < l->columns[s + 1]; column++)
            supernode_of[column] = s;
    int *parents = g_new(int, l->count);
    for (int s = 0; s < l->count; s++) {
        gint64 below = l->row_starts[s] + l->columns[s + 1] - l->columns[s];
        parents[s] = below < l->row_starts[s + 1] ? supernode_of[l->rows[below]] : -1;
    }
    return parents;
}

static int heavier_first(gconstpointer a, gconstpointer b, gpointer data)
{
    const gint64 *weights = data;
    gint64 difference = weights[*(const int *)b] - weights[*(const int *)a];
    return (difference > 0) - (difference < 0);
}

/* Cuts the tree where subtrees become light, and deals them out, the heaviest first. */
static void share_out(ChTriangular *self)
{
    const ChSupernodes *l = &self->l;
    g_autofree int *parents = find_parents(l);
    g_autofree gint64 *weights = g_new0(gint64, l->count);
    for (int s = 0; s < l->count; s++) {
        weights[s] += l->value_starts[s + 1] - l->value_starts[s];
        if (parents[s] >= 0)
            weights[parents[s]] += weights[s];
    }
    gint64 light = l->value_starts[l->count] / (4 * (gint64)self->lanes);
    g_autoptr(GArray) branches = g_array_new(FALSE, FALSE, sizeof(int));
    for (int s = 0; s < l->count; s++) {
        self->owner[s] = TRUNK;
        if (weights[s] <= light && (parents[s] < 0 || weights[parents[s]] > light))
            g_array_append_val(branches, s);
    }
    g_array_sort_with_data(branches, heavier_first, weights);
    g_autofree gint64 *loads = g_new0(gint64, self->lanes);
    for (guint i = 0; i < branches->len; i++) {
        int lane = 0;
        for (int other = 1; other < self->lanes; other++)
            lane = loads[other] < loads[lane] ? other : lane;
        self->owner[g_array_index(branches, int, i)] = lane;
        loads[lane] += weights[g_array_index(branches, int, i)];
    }
    for (int s = l->count - 1; s >= 0; s--)
        if (parents[s] >= 0 && self->owner[parents[s]] != TRUNK)
            self->owner[s] = self->owner[parents[s]];
}

ChTriangular *ch_triangular_new(const ChSupernodes *factor)
{
    ChTriangular *self = g_new0(ChTriangular, 1);
    self->l = *factor;
    self->lanes = factor->size > 1000 ? omp_get_max_threads() : 1;
    self->owner = g_new(int, factor->count);
    self->trunk_slot = g_new(int, factor->size);
    share_out(self);
    for (int s = 0; s < factor->count; s++) {
        self->tallest = MAX(self->tallest, (int)(factor->row_starts[s + 1] - factor->row_starts[s]));
        for (gint64 column = factor->columns[s]; column < factor->columns[s + 1]; column++)
            self->trunk_slot[column] = self->owner[s] == TRUNK ? self->trunk_size++ : -1;
    }
    return self;
}

void ch_triangular_free(ChTriangular *triangular)
{
    g_free(triangular->owner);
    g_free(triangular->trunk_slot);
    g_free(triangular);
}

/* One supernode: a triangle of `columns` on top of a rectangle of `below` rows. */
typedef struct {
    int columns, below, height;
    const double *triangle, *rectangle;
    const gint64 *rows; /* of the rectangle */
    double *x;          /* the rows of the vectors that belong to the triangle */
} Block;

static Block get_block(const ChSupernodes *l, int s, const Pass *pass)
{
    Block block = {.columns = (int)(l->columns[s + 1] - l->columns[s]),
                   .height = (int)(l->row_starts[s + 1] - l->row_starts[s]),
                   .triangle = l->values + l->value_starts[s],
                   .x = pass->x + l->columns[s] * pass->width};
    block.below = block.height - block.columns;
    block.rectangle = block.triangle + block.columns;
    block.rows = l->rows + l->row_starts[s] + block.columns;
    return block;
}

static void forward_step(const ChTriangular *self, int s, const Pass *pass)
{
    Block block = get_block(&self->l, s, pass);
    int width = pass->width;
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, width,
                block.columns, 1, block.triangle, block.height, block.x, width);
    if (block.below == 0)
        return;
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, block.below, width, block.columns, 1,
                block.rectangle, block.height, block.x, width, 0, pass->work, block.below);
    for (int i = 0; i < block.below; i++) {
        gint64 slot = pass->spill ? self->trunk_slot[block.rows[i]] : -1;
        double *target = slot >= 0 ? pass->spill + slot * width : pass->x + block.rows[i] * width;
        for (int j = 0; j < width; j++)
            target[j] -= pass->work[j * block.below + i];
    }
}

static void backward_step(const ChTriangular *self, int s, const Pass *pass)
{
    Block block = get_block(&self->l, s, pass);
    int width = pass->width;
    for (gint64 i = 0; i < block.below; i++)
        memcpy(pass->work + i * width, pass->x + block.rows[i] * width, width * sizeof(double));
    if (block.below > 0)
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, width, block.columns, block.below,
                    -1, pass->work, width, block.rectangle, block.height, 1, block.x, width);
    cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasNoTrans, CblasNonUnit, width,
                block.columns, 1, block.triangle, block.height, block.x, width);
}

static void sweep(const ChTriangular *self, gboolean transposed, int owner, Pass pass)
{
    g_autofree double *work = g_new(double, (gsize)self->tallest * pass.width);
    pass.work = work;
    for (int i = 0; i < self->l.count; i++) {
        int s = transposed ? self->l.count - 1 - i : i;
        if (self->owner[s] == owner)
            (transposed ? backward_step : forward_step)(self, s, &pass);
    }
}

static void forward(const ChTriangular *self, double *x, int width)
{
    gsize spill_size = (gsize)self->trunk_size * width;
    g_autofree double *spills = g_new0(double, spill_size * self->lanes + 1);
#pragma omp parallel for if (self->lanes > 1)
    for (int lane = 0; lane < self->lanes; lane++)
        sweep(self, FALSE, lane, (Pass){width, x, spills + lane * spill_size, NULL});
    for (gint64 row = 0; row < self->l.size; row++) {
        gint64 slot = self->trunk_slot[row];
        for (int lane = 0; slot >= 0 && lane < self->lanes; lane++)
            for (int j = 0; j < width; j++)
                x[row * width + j] += spills[lane * spill_size + slot * width + j];
    }
    sweep(self, FALSE, TRUNK, (Pass){width, x, NULL, NULL});
}

static void backward(const ChTriangular *self, double *x, int width)
{
    sweep(self, TRUE, TRUNK, (Pass){width, x, NULL, NULL});
#pragma omp parallel for if (self->lanes > 1)
    for (int lane = 0; lane < self->lanes; lane++)
        sweep(self, TRUE, lane, (Pass){width, x, NULL, NULL});
}

void ch_triangular_solve(const ChTriangular *triangular, gboolean transposed, double *x, int count)
{
    gsize size = (gsize)triangular->l.size;
    g_autofree double *interleaved = g_new(double, size *MIN(count, WIDEST));
    for (int first = 0; first < count; first += WIDEST) {
        int width = MIN(WIDEST, count - first);
        double *vectors = x + first * size;
        for (gsize row = 0; row < size; row++)
            for (int j = 0; j < width; j++)
                interleaved[row * width + j] = vectors[j * size + row];
        (transposed ? backward : forward)(triangular, interleaved, width);
        for (gsize row = 0; row < size; row++)
            for (int j = 0; j < width; j++)
                vectors[j * size + row] = interleaved[row * width + j];
    }
}
