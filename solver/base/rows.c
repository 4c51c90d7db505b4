#include "base/rows.h"

int ch_numbers_compare(gconstpointer a, gconstpointer b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

int ch_indices_larger_first(gconstpointer a, gconstpointer b, gpointer numbers)
{
    const double *values = numbers;
    return ch_numbers_compare(&values[*(const int *)b], &values[*(const int *)a]);
}

gboolean ch_rows_ascend(const GArray *cells, int width)
{
    for (guint first = (guint)width; first < cells->len; first += (guint)width)
        if (!(g_array_index(cells, double, first) > g_array_index(cells, double, first - width)))
            return FALSE;
    return TRUE;
}

void ch_rows_interpolate(const GArray *cells, int width, double x, double *row)
{
    const double *before = &g_array_index(cells, double, 0);
    const double *last = &g_array_index(cells, double, cells->len - width);
    while (before < last && before[width] <= x)
        before += width;
    double share = before < last && x > *before ? (x - *before) / (before[width] - *before) : 0;
    for (int i = 0; i < width; i++)
        row[i] = share > 0 ? before[i] + share * (before[width + i] - before[i]) : before[i];
}
