#include "charts/matrix.h"

#include "base/number.h"
#include "render/ink.h"
#include "scene/colour.h"

#include <math.h>

static const double TEXT = 11;
static const double KEY_WIDTH = 58;

typedef struct {
    int first[2], count[2]; /* of columns, and of rows */
    double left, top, size[2];
} Grid;

/* Cells are square if there is room, and in a low panel wider. */
static Grid lay_out(const ChPlot *plot, ChFrame frame)
{
    Grid grid = {{G_MAXINT, G_MAXINT}, .top = plot->titled ? 60 : 26};
    int last[2] = {0};
    for (guint i = 0; i < 2 * plot->chart->cells->len; i++) {
        const ChChartCell *cell = &g_array_index(plot->chart->cells, ChChartCell, i / 2);
        grid.first[i % 2] = MIN(grid.first[i % 2], i % 2 ? cell->row : cell->column);
        last[i % 2] = MAX(last[i % 2], i % 2 ? cell->row : cell->column);
    }
    for (int axis = 0; axis < 2; axis++)
        grid.count[axis] = MAX(last[axis] - grid.first[axis] + 1, 1);
    double width = fmax(frame.width - 48 - KEY_WIDTH, 1) / grid.count[0];
    grid.size[1] =
        fmin(fmax(frame.height - grid.top - 40, 1) / grid.count[1], fmax(1.5 * width, 20));
    grid.size[0] = fmin(width, fmax(1.4 * grid.size[1], 64));
    grid.left = 48 + (width - grid.size[0]) * grid.count[0] / 2;
    return grid;
}

static ChVec3 place(const Grid *grid, int column, int row)
{
    return ch_vec3(grid->left + (column - grid->first[0] + 0.5) * grid->size[0],
                   grid->top + (grid->count[1] - (row - grid->first[1]) - 0.5) * grid->size[1], 0);
}

ChVec3 ch_matrix_place(const ChPlot *plot, ChFrame frame, const ChChartCell *cell)
{
    Grid grid = lay_out(plot, frame);
    return place(&grid, cell->column, cell->row);
}

const ChChartCell *ch_matrix_find_cell(const ChPlot *plot, ChFrame frame, double x, double y)
{
    Grid grid = lay_out(plot, frame);
    for (guint i = 0; i < plot->chart->cells->len; i++) {
        const ChChartCell *cell = &g_array_index(plot->chart->cells, ChChartCell, i);
        ChVec3 at = place(&grid, cell->column, cell->row);
        if (fabs(x - at.x) <= grid.size[0] / 2 && fabs(y - at.y) <= grid.size[1] / 2)
            return cell;
    }
    return NULL;
}

/* One hue, from nearly the ground to full strength, which also prints in grey. */
static void set_shade(cairo_t *cr, const ChPlot *plot, double value)
{
    ChColour low = ch_colour_from_hex(plot->dark ? 0x2f343a : 0xeef3f8, 1);
    ChColour high = ch_colour_from_hex(plot->dark ? 0x7cc4f5 : 0x08457e, 1);
    cairo_set_source_rgb(cr, low.red + value * (high.red - low.red),
                         low.green + value * (high.green - low.green),
                         low.blue + value * (high.blue - low.blue));
}

static void outline(cairo_t *cr, const Grid *grid, const ChChartCell *cell, double inset)
{
    ChVec3 at = place(grid, cell->column, cell->row);
    cairo_rectangle(cr, at.x - grid->size[0] / 2 + inset, at.y - grid->size[1] / 2 + inset,
                    grid->size[0] - 2 * inset, grid->size[1] - 2 * inset);
}

static void draw_cells(cairo_t *cr, const Grid *grid, const ChPlot *plot)
{
    double text = fmin(TEXT + 1, fmin(grid->size[1] - 2, grid->size[0] / 2.8));
    for (guint i = 0; i < plot->chart->cells->len; i++) {
        const ChChartCell *cell = &g_array_index(plot->chart->cells, ChChartCell, i);
        ChVec3 at = place(grid, cell->column, cell->row);
        set_shade(cr, plot, cell->value);
        outline(cr, grid, cell, grid->size[1] > 6 ? 0.5 : 0);
        cairo_fill(cr);
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        ch_ink_set(cr, cell->value > 0.5 ? ch_palette(plot->dark).background
                                         : ch_palette(plot->dark).text);
        if (text >= 7.5 && cell->value >= 0.095)
            ch_ink_text(cr, at.x, at.y, g_ascii_formatd(number, sizeof number, "%.2f", cell->value),
                        (ChTextStyle){text, cell->is_pair, 0.5, 0.5});
    }
}

static void draw_axes(cairo_t *cr, const Grid *grid, const ChPlot *plot)
{
    double bottom = grid->top + grid->count[1] * grid->size[1];
    double right = grid->left + grid->count[0] * grid->size[0];
    ch_ink_set(cr, ch_palette(plot->dark).text);
    for (int axis = 0; axis < 2; axis++) {
        int stride = (int)ceil((axis ? 11 : 24) / grid->size[axis]);
        for (int number = grid->first[axis]; number < grid->first[axis] + grid->count[axis];
             number += stride) {
            ChVec3 at = place(grid, number, number);
            ch_ink_text(cr, axis ? grid->left - 6 : at.x, axis ? at.y : bottom + 3,
                        ch_number_exact(number).text,
                        (ChTextStyle){TEXT - 1, FALSE, axis ? 1 : 0.5, axis ? 0.5 : 0});
        }
        ch_ink_text(cr, axis ? grid->left - 36 : (grid->left + right) / 2,
                    axis ? grid->top - 13 : bottom + 27, plot->chart->labels[axis],
                    (ChTextStyle){TEXT + 1, FALSE, axis ? 0 : 0.5, 0.5});
    }
    enum {
        BANDS = 20
    };
    double height = fmin(bottom - grid->top, 200);
    for (int tick = 0; tick <= 2; tick++)
        ch_ink_text(cr, right + 30, grid->top + height * (1 - tick / 2.0),
                    ch_number_exact(tick / 2.0).text, (ChTextStyle){TEXT - 1, FALSE, 0, 0.5});
    for (int band = 0; band < BANDS; band++) {
        set_shade(cr, plot, (band + 0.5) / BANDS);
        cairo_rectangle(cr, right + 14, grid->top, 11, height * (BANDS - band) / BANDS);
        cairo_fill(cr);
    }
}

void ch_matrix_paint(cairo_t *cr, ChFrame frame, const ChPlot *plot)
{
    Grid grid = lay_out(plot, frame);
    draw_cells(cr, &grid, plot);
    draw_axes(cr, &grid, plot);
}

void ch_matrix_paint_cursors(cairo_t *cr, ChFrame frame, const ChPlot *plot)
{
    Grid grid = lay_out(plot, frame);
    cairo_set_line_width(cr, 2);
    for (guint i = 0; i < plot->chart->cells->len; i++) {
        const ChChartCell *cell = &g_array_index(plot->chart->cells, ChChartCell, i);
        gboolean is_shown = cell->steps[0] == plot->step && cell->steps[1] == plot->partner;
        if (!is_shown && cell != plot->hovered_cell)
            continue;
        ch_ink_set(cr, ch_colour_from_hex(is_shown ? CH_SELECTION_COLOUR : CH_HOVER_COLOUR, 1));
        outline(cr, &grid, cell, 0);
        cairo_stroke(cr);
    }
    const ChChartCell *cell = plot->hovered_cell;
    if (!cell)
        return;
    g_autofree char *text = g_strdup_printf("%s %d · %s %d · %s", plot->chart->labels[1], cell->row,
                                            plot->chart->labels[0], cell->column,
                                            ch_number_rounded(cell->value, 3).text);
    ch_ink_set(cr, ch_palette(plot->dark).text);
    ch_ink_text(cr, frame.width - 12, grid.top - 13, text, (ChTextStyle){TEXT + 1, TRUE, 1, 0.5});
}
