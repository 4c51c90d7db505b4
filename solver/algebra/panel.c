#include "algebra/panel.h"

#include "base/memory.h"

/* Columns of the matrix that are streamed together. Their sums fill half of AVX2's registers. */
enum {
    GROUP = 4
};

ChPanelRow *ch_panel_new(gsize rows)
{
    gsize bytes = (rows + 1) * sizeof(ChPanelRow);
    return memset(ch_prefer_large_pages(g_aligned_alloc(1, bytes, sizeof(ChPanelRow)), bytes), 0,
                  bytes);
}

void ch_panel_free(ChPanelRow *panel)
{
    g_aligned_free(panel);
}

void ch_panel_pack(const double *vectors, gsize rows, int width, ChPanelRow *panel)
{
    for (gsize row = 0; row < rows; row++)
        for (int j = 0; j < CH_PANEL_WIDTH; j++)
            panel[row].of[j] = j < width ? vectors[j * rows + row] : 0;
}

void ch_panel_unpack(const ChPanelRow *panel, gsize rows, int width, double *vectors)
{
    for (gsize row = 0; row < rows; row++)
        for (int j = 0; j < width; j++)
            vectors[j * rows + row] = panel[row].of[j];
}

CH_FUSED void ch_panel_subtract_product(const double *restrict a, gsize stride, int rows,
                                        int columns, const ChPanelRow *restrict x,
                                        ChPanelRow *restrict y)
{
    int j = 0;
    for (; j + GROUP <= columns; j += GROUP) {
        const double *c = a + j * stride;
        for (int i = 0; i < rows; i++) {
            __builtin_prefetch(c + (GROUP + i % GROUP) * stride + i);
#pragma omp simd
            for (int v = 0; v < CH_PANEL_WIDTH; v++)
                for (int k = 0; k < GROUP; k++)
                    y[i].of[v] -= c[k * stride + i] * x[j + k].of[v];
        }
    }
    for (; j < columns; j++)
        for (int i = 0; i < rows; i++)
            ch_panel_row_add(y + i, -a[j * stride + i], x + j);
}

CH_FUSED void ch_panel_subtract_transposed(const double *a, gsize stride, int rows, int columns,
                                           const ChPanelRow *x, ChPanelRow *y)
{
    int j = 0;
    for (; j + GROUP <= columns; j += GROUP) {
        const double *c = a + j * stride;
        ChPanelRow sums[GROUP] = {0};
        for (int i = 0; i < rows; i++) {
            __builtin_prefetch(c + (GROUP + i % GROUP) * stride + i);
            for (int k = 0; k < GROUP; k++)
                ch_panel_row_add(sums + k, c[k * stride + i], x + i);
        }
        for (int k = 0; k < GROUP; k++)
            ch_panel_row_add(y + j + k, -1, sums + k);
    }
    for (; j < columns; j++) {
        ChPanelRow sum = {0};
        for (int i = 0; i < rows; i++)
            ch_panel_row_add(&sum, a[j * stride + i], x + i);
        ch_panel_row_add(y + j, -1, &sum);
    }
}

static inline void scale(ChPanelRow *row, double factor)
{
    for (int v = 0; v < CH_PANEL_WIDTH; v++)
        row->of[v] *= factor;
}

CH_FUSED void ch_panel_forward(const double *l, gsize stride, int size, ChPanelRow *x)
{
    for (int first = 0; first < size; first += GROUP) {
        int end = MIN(first + GROUP, size);
        for (int j = first; j < end; j++) {
            scale(x + j, 1 / l[j * stride + j]);
            for (int i = j + 1; i < end; i++)
                ch_panel_row_add(x + i, -l[j * stride + i], x + j);
        }
        ch_panel_subtract_product(l + first * stride + end, stride, size - end, end - first,
                                  x + first, x + end);
    }
}

CH_FUSED void ch_panel_backward(const double *l, gsize stride, int size, ChPanelRow *x)
{
    for (int end = size; end > 0; end -= GROUP) {
        int first = MAX(end - GROUP, 0);
        ch_panel_subtract_transposed(l + first * stride + end, stride, size - end, end - first,
                                     x + end, x + first);
        for (int j = end - 1; j >= first; j--) {
            for (int i = j + 1; i < end; i++)
                ch_panel_row_add(x + j, -l[j * stride + i], x + i);
            scale(x + j, 1 / l[j * stride + j]);
        }
    }
}
