#include "results/assurance.h"

#include <math.h>

double complex ch_shapes_dot(const double complex *a, const double complex *b, int size)
{
    double complex sum = 0;
    for (int i = 0; i < size; i++)
        sum += conj(a[i]) * b[i];
    return sum;
}

double ch_shapes_mac(const double complex *a, const double complex *b, int size)
{
    double sizes = creal(ch_shapes_dot(a, a, size)) * creal(ch_shapes_dot(b, b, size));
    return sizes > 0 ? fmin(pow(cabs(ch_shapes_dot(a, b, size)), 2) / sizes, 1) : 0;
}

static double complex weigh(ChShapes a, gsize i, ChShapes b, gsize j)
{
    return ch_shapes_dot(a.values + i * a.size, (b.images ? b.images : b.values) + j * b.size,
                         a.size);
}

ChChart *ch_shapes_dup_chart(const char *key, const char *title, ChShapes rows, ChShapes columns)
{
    ChChart *chart = ch_chart_new(key, title, (const char *[]){columns.label, rows.label},
                                  (const char *[]){"", ""});
    for (int row = rows.first; row < rows.count; row++)
        for (int column = columns.first; column < columns.count; column++) {
            double complex product = weigh(rows, row, columns, column);
            double sizes =
                creal(weigh(rows, row, rows, row)) * creal(weigh(columns, column, columns, column));
            double share = sizes > 0 ? fmin(cabs(product) / sqrt(sizes), 1) : 0;
            ChChartCell cell = {column + 1,
                                row + 1,
                                rows.images ? share : share * share,
                                {rows.first_step + row, columns.first_step + column},
                                -carg(product)};
            g_array_append_val(chart->cells, cell);
        }
    return chart;
}

json_t *ch_chart_dup_cells(const ChChart *chart)
{
    json_t *rows = json_array();
    for (guint i = 0; i < chart->cells->len; i++) {
        const ChChartCell *cell = &g_array_index(chart->cells, ChChartCell, i);
        if (i == 0 || cell->row != cell[-1].row)
            json_array_append_new(rows, json_array());
        json_array_append_new(json_array_get(rows, json_array_size(rows) - 1),
                              json_real(cell->value));
    }
    return rows;
}
