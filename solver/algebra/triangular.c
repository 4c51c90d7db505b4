#include "algebra/triangular.h"

#include "algebra/panel.h"

enum {
    SLICE = 128 /* rows or columns of a supernode of the trunk that a thread takes at a time */
};

struct ChTriangular {
    ChSupernodes l;
    int lanes;       /* groups of branches, of about equal weight */
    int *owner;      /* [l.count] a lane, or CH_TRUNK */
    int *trunk_slot; /* [l.size] numbers the columns of the trunk; −1 elsewhere */
    int trunk_size;
    int tallest; /* the most rows in a supernode */
};

typedef struct {
    ChPanelRow *x;     /* [size] */
    ChPanelRow *spill; /* [trunk_size] what a lane adds to the trunk, or NULL */
    ChPanelRow *work;  /* [tallest] */
    gboolean threaded;
} Pass;

ChTriangular *ch_triangular_new(const ChSupernodes *factor)
{
    ChTriangular *self = g_new0(ChTriangular, 1);
    self->l = *factor;
    self->lanes = ch_supernodes_count_lanes(factor);
    self->tallest = ch_supernodes_find_tallest(factor);
    g_autofree double *entries = g_new0(double, factor->count + 1);
    for (int s = 0; s < factor->count; s++)
        entries[s] = (double)(factor->value_starts[s + 1] - factor->value_starts[s]);
    self->owner = ch_supernodes_dup_owners(factor, entries, self->lanes);
    self->trunk_slot = g_new(int, factor->size);

    for (int s = 0; s < factor->count; s++)
        for (gint64 column = factor->columns[s]; column < factor->columns[s + 1]; column++)
            self->trunk_slot[column] = self->owner[s] == CH_TRUNK ? self->trunk_size++ : -1;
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
    ChPanelRow *x;      /* the rows of the vectors that belong to the triangle */
} Block;

static Block get_block(const ChSupernodes *l, int s, const Pass *pass)
{
    Block block = {.columns = ch_supernode_width(l, s),
                   .height = ch_supernode_height(l, s),
                   .triangle = l->values + l->value_starts[s],
                   .x = pass->x + l->columns[s]};
    block.below = block.height - block.columns;
    block.rectangle = block.triangle + block.columns;
    block.rows = l->rows + l->row_starts[s] + block.columns;
    return block;
}

static void forward_step(const ChTriangular *self, int s, const Pass *pass)
{
    Block block = get_block(&self->l, s, pass);
    ch_panel_forward(block.triangle, block.height, block.columns, block.x);
    memset(pass->work, 0, block.below * sizeof(ChPanelRow));
    if (pass->threaded && block.columns > SLICE) {
#pragma omp parallel for
        for (int lane = 0; lane < self->lanes; lane++) {
            int first = block.below * lane / self->lanes;
            ch_panel_subtract_product(block.rectangle + first, block.height,
                                      block.below * (lane + 1) / self->lanes - first, block.columns,
                                      block.x, pass->work + first);
        }
    } else {
        ch_panel_subtract_product(block.rectangle, block.height, block.below, block.columns,
                                  block.x, pass->work);
    }
    for (int i = 0; i < block.below; i++) {
        int slot = pass->spill ? self->trunk_slot[block.rows[i]] : -1;
        ch_panel_row_add(slot >= 0 ? pass->spill + slot : pass->x + block.rows[i], 1,
                         pass->work + i);
    }
}

static void backward_step(const ChTriangular *self, int s, const Pass *pass)
{
    Block block = get_block(&self->l, s, pass);
    for (int i = 0; i < block.below; i++)
        pass->work[i] = pass->x[block.rows[i]];
    if (pass->threaded && block.columns > SLICE) {
#pragma omp parallel for schedule(dynamic)
        for (int first = 0; first < block.columns; first += SLICE / 4)
            ch_panel_subtract_transposed(
                block.rectangle + (gsize)first * block.height, block.height, block.below,
                MIN(SLICE / 4, block.columns - first), pass->work, block.x + first);
    } else {
        ch_panel_subtract_transposed(block.rectangle, block.height, block.below, block.columns,
                                     pass->work, block.x);
    }
    ch_panel_backward(block.triangle, block.height, block.columns, block.x);
}

static void sweep(const ChTriangular *self, gboolean transposed, int owner, ChPanelRow *x,
                  ChPanelRow *spill)
{
    Pass pass = {x, spill, ch_panel_new(self->tallest), owner == CH_TRUNK && self->lanes > 1};
    for (int i = 0; i < self->l.count; i++) {
        int s = transposed ? self->l.count - 1 - i : i;
        if (self->owner[s] == owner)
            (transposed ? backward_step : forward_step)(self, s, &pass);
    }
    ch_panel_free(pass.work);
}

static void forward(const ChTriangular *self, ChPanelRow *x)
{
    gsize spill_size = (gsize)self->trunk_size;
    ChPanelRow *spills = ch_panel_new(spill_size * self->lanes);
#pragma omp parallel for if (self->lanes > 1)
    for (int lane = 0; lane < self->lanes; lane++)
        sweep(self, FALSE, lane, x, spills + lane * spill_size);
    for (int row = 0; row < self->l.size; row++)
        for (int lane = 0; self->trunk_slot[row] >= 0 && lane < self->lanes; lane++)
            ch_panel_row_add(x + row, 1, spills + lane * spill_size + self->trunk_slot[row]);
    sweep(self, FALSE, CH_TRUNK, x, NULL);
    ch_panel_free(spills);
}

static void backward(const ChTriangular *self, ChPanelRow *x)
{
    sweep(self, TRUE, CH_TRUNK, x, NULL);
#pragma omp parallel for if (self->lanes > 1)
    for (int lane = 0; lane < self->lanes; lane++)
        sweep(self, TRUE, lane, x, NULL);
}

void ch_triangular_solve(const ChTriangular *triangular, gboolean transposed, double *x, int count)
{
    gsize size = (gsize)triangular->l.size;
    ChPanelRow *panel = ch_panel_new(size);
    for (int first = 0; first < count; first += CH_PANEL_WIDTH) {
        int width = MIN(CH_PANEL_WIDTH, count - first);
        ch_panel_pack(x + first * size, size, width, panel);
        (transposed ? backward : forward)(triangular, panel);
        ch_panel_unpack(panel, size, width, x + first * size);
    }
    ch_panel_free(panel);
}
