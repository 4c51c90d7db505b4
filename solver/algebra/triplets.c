#include "algebra/triplets.h"

#include "base/memory.h"

ChTriplets *ch_triplets_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(ChTriplet));
}

void ch_triplets_add(ChTriplets *matrix, int row, int column, double value)
{
    if (row >= 0 && column >= 0 && value != 0)
        g_array_append_vals(matrix, (&(ChTriplet){row, column, value}), 1);
}

void ch_triplets_add_scaled(ChTriplets *matrix, double factor, const ChTriplets *other)
{
    for (guint i = 0; i < other->len; i++) {
        ChTriplet entry = g_array_index(other, ChTriplet, i);
        ch_triplets_add(matrix, entry.row, entry.column, factor * entry.value);
    }
}

void ch_triplets_multiply(const ChTriplets *matrix, double factor, const double *x, double *y,
                          int size, int count)
{
    if (factor == 0)
        return;
#pragma omp parallel for if (count > 1 && matrix->len > 100000)
    for (int vector = 0; vector < count; vector++) {
        gsize first = (gsize)vector * size;
        for (guint i = 0; i < matrix->len; i++) {
            const ChTriplet *entry = &g_array_index(matrix, ChTriplet, i);
            y[first + entry->row] += factor * entry->value * x[first + entry->column];
        }
    }
}

/* A stable counting sort. */
static void sort(const ChTriplet *from, ChTriplet *to, guint count, int size, gboolean by_columns)
{
    g_autofree guint *next = g_new0(guint, size + 1);
    for (guint i = 0; i < count; i++)
        next[1 + (by_columns ? from[i].column : from[i].row)]++;
    for (int key = 1; key < size; key++)
        next[key] += next[key - 1];
    for (guint i = 0; i < count; i++)
        to[next[by_columns ? from[i].column : from[i].row]++] = from[i];
}

void ch_triplets_merge(ChTriplets *matrix, int size)
{
    ChTriplet *entries = (ChTriplet *)(gpointer)matrix->data;
    g_autofree ChTriplet *by_rows = ch_new_large(ChTriplet, matrix->len);
    sort(entries, by_rows, matrix->len, size, FALSE);
    sort(by_rows, entries, matrix->len, size, TRUE);
    guint count = 0;
    for (guint i = 0; i < matrix->len; i++) {
        if (count > 0 && entries[count - 1].row == entries[i].row &&
            entries[count - 1].column == entries[i].column)
            entries[count - 1].value += entries[i].value;
        else
            entries[count++] = entries[i];
    }
    g_array_set_size(matrix, count);
}

ChSparse *ch_triplets_dup_symmetric(ChTriplets *matrix, int size)
{
    for (int i = 0; i < size; i++)
        g_array_append_vals(matrix, (&(ChTriplet){i, i, 0}), 1);
    ch_triplets_merge(matrix, size);
    gint64 *starts = g_new0(gint64, size + 1);
    int *rows = g_new(int, matrix->len + 1);
    g_autofree double *values = g_new0(double, matrix->len + 1);
    gint64 count = 0;
    for (guint i = 0; i < matrix->len; i++) {
        const ChTriplet *entry = &g_array_index(matrix, ChTriplet, i);
        if (entry->row < entry->column)
            continue;
        rows[count] = entry->row;
        values[count++] = entry->value;
        starts[entry->column + 1] = count;
    }
    ChSparse *symmetric = ch_sparse_new_take(size, starts, rows);
    memcpy(symmetric->values, values, count * sizeof(double));
    return symmetric;
}
