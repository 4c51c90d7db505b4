/* Eight vectors interleaved, so that one pass over a matrix serves them all. For so thin a block
 * the BLAS spends longer copying the matrix than multiplying by it. */
#pragma once

#include "base/vectorised.h"

#include <glib.h>

enum {
    CH_PANEL_WIDTH = 8
};

/* The same entry of each vector. Without AVX-512, GCC moves a vector type of this size, or a copy
 * of this struct, through the stack in small pieces. So kernels loop over `of` in place. */
typedef struct {
    _Alignas(CH_PANEL_WIDTH * sizeof(double)) double of[CH_PANEL_WIDTH];
} ChPanelRow;

/* y ← y + a x */
static inline void ch_panel_row_add(ChPanelRow *restrict y, double a, const ChPanelRow *restrict x)
{
#pragma omp simd
    for (int v = 0; v < CH_PANEL_WIDTH; v++)
        y->of[v] += a * x->of[v];
}

/* Filled with zeros. */
ChPanelRow *ch_panel_new(gsize rows);
void ch_panel_free(ChPanelRow *panel);

/* From and to `width` vectors that lie one after another. */
void ch_panel_pack(const double *vectors, gsize rows, int width, ChPanelRow *panel);
void ch_panel_unpack(const ChPanelRow *panel, gsize rows, int width, double *vectors);

/* A is `rows` by `columns`, with columns `stride` apart: y ← y − A x, and y ← y − Aᵀ x. */
void ch_panel_subtract_product(const double *a, gsize stride, int rows, int columns,
                               const ChPanelRow *x, ChPanelRow *y);
void ch_panel_subtract_transposed(const double *a, gsize stride, int rows, int columns,
                                  const ChPanelRow *x, ChPanelRow *y);

/* L is lower triangular: x ← L⁻¹ x, and x ← L⁻ᵀ x. */
void ch_panel_forward(const double *l, gsize stride, int size, ChPanelRow *x);
void ch_panel_backward(const double *l, gsize stride, int size, ChPanelRow *x);
