/* Tables of numbers, stored by rows, against their first column. */
#pragma once

#include <glib.h>

/* Of two doubles, for sorting. */
int ch_numbers_compare(gconstpointer a, gconstpointer b);

/* Orders indices by the doubles that they pick from `numbers`. */
int ch_indices_larger_first(gconstpointer a, gconstpointer b, gpointer numbers);

gboolean ch_rows_ascend(const GArray *cells, int width);

/* The row at `x`, along straight lines; the end rows hold beyond them. There must be a row. */
void ch_rows_interpolate(const GArray *cells, int width, double x, double *row);
