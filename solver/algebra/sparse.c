#include "algebra/sparse.h"

#include "algebra/panel.h"
#include "base/memory.h"
#include "base/safe_file.h"

ChSparse *ch_sparse_new_take(int size, gint64 *starts, int *rows)
{
    ChSparse *matrix = g_new(ChSparse, 1);
    matrix->size = size;
    matrix->starts = starts;
    matrix->rows = rows;
    matrix->values = ch_new_large(double, starts[size]);
    return matrix;
}

ChSparse *ch_sparse_new_compact(const ChSparse *pattern, const double *values)
{
    int size = pattern->size;
    gint64 *starts = g_new0(gint64, size + 1);
    for (int column = 0; column < size; column++) {
        gint64 count = 1;
        for (gint64 p = pattern->starts[column] + 1; p < pattern->starts[column + 1]; p++)
            count += values[p] != 0;
        starts[column + 1] = starts[column] + count;
    }
    ChSparse *matrix = ch_sparse_new_take(size, starts, g_new(int, starts[size]));
#pragma omp parallel for schedule(dynamic, 512)
    for (int column = 0; column < size; column++) {
        gint64 next = starts[column];
        for (gint64 p = pattern->starts[column]; p < pattern->starts[column + 1]; p++) {
            if (values[p] == 0 && p > pattern->starts[column])
                continue;
            matrix->rows[next] = pattern->rows[p];
            matrix->values[next++] = values[p];
        }
    }
    return matrix;
}

void ch_sparse_free(ChSparse *matrix)
{
    g_free(matrix->starts);
    g_free(matrix->rows);
    g_free(matrix->values);
    g_free(matrix);
}

gint64 ch_sparse_find(const ChSparse *matrix, int row, int column)
{
    gint64 low = matrix->starts[column];
    for (gint64 high = matrix->starts[column + 1] - 1; low < high;) {
        gint64 middle = (low + high) / 2;
        if (matrix->rows[middle] < row)
            low = middle + 1;
        else
            high = middle;
    }
    g_assert(matrix->rows[low] == row);
    return low;
}

CH_VECTORISED static void multiply_panel(const ChSparse *matrix, const ChPanelRow *restrict x,
                                         ChPanelRow *restrict y)
{
    for (int column = 0; column < matrix->size; column++) {
        ChPanelRow sum = {0};
        ch_panel_row_add(&sum, ch_sparse_diagonal(matrix, column), x + column);
        for (gint64 p = matrix->starts[column] + 1; p < matrix->starts[column + 1]; p++) {
            ch_panel_row_add(&sum, matrix->values[p], x + matrix->rows[p]);
            ch_panel_row_add(y + matrix->rows[p], matrix->values[p], x + column);
        }
        ch_panel_row_add(y + column, 1, &sum);
    }
}

void ch_sparse_multiply(const ChSparse *matrix, const double *x, double *y, int count)
{
    gsize size = (gsize)matrix->size;
#pragma omp parallel for schedule(dynamic) if (size > 1000 && count > CH_PANEL_WIDTH)
    for (int first = 0; first < count; first += CH_PANEL_WIDTH) {
        int width = MIN(CH_PANEL_WIDTH, count - first);
        ChPanelRow *in = ch_panel_new(2 * size);
        ch_panel_pack(x + first * size, size, width, in);
        multiply_panel(matrix, in, in + size);
        ch_panel_unpack(in + size, size, width, y + first * size);
        ch_panel_free(in);
    }
}

double *ch_sparse_dup_shifted(const ChSparse *a, const ChSparse *b, double shift)
{
    double *values = ch_new_large(double, a->starts[a->size]);
#pragma omp parallel for schedule(dynamic, 512)
    for (int column = 0; column < a->size; column++) {
        gint64 q = b->starts[column];
        for (gint64 p = a->starts[column]; p < a->starts[column + 1]; p++) {
            values[p] = a->values[p];
            if (q < b->starts[column + 1] && b->rows[q] == a->rows[p])
                values[p] -= shift * b->values[q++];
        }
        g_assert(q == b->starts[column + 1]);
    }
    return values;
}

gboolean ch_sparse_write(const ChSparse *matrix, const char *path, GError **error)
{
    g_autoptr(GString) text = g_string_new("%%MatrixMarket matrix coordinate real symmetric\n");
    g_string_append_printf(text, "%d %d %" G_GINT64_FORMAT "\n", matrix->size, matrix->size,
                           matrix->starts[matrix->size]);
    for (int column = 0; column < matrix->size; column++) {
        for (gint64 p = matrix->starts[column]; p < matrix->starts[column + 1]; p++) {
            char value[G_ASCII_DTOSTR_BUF_SIZE];
            char line[80];
            g_snprintf(line, sizeof line, "%d %d %s\n", matrix->rows[p] + 1, column + 1,
                       g_ascii_dtostr(value, sizeof value, matrix->values[p]));
            g_string_append(text, line);
        }
    }
    return ch_safe_file_write(path, text->str, text->len, error);
}

ChSparse *ch_sparse_new_of_dense(int size, const double *dense)
{
    gint64 *starts = g_new0(gint64, size + 1);
    for (int column = 0; column < size; column++)
        starts[column + 1] = starts[column] + size - column;
    ChSparse *matrix = ch_sparse_new_take(size, starts, g_new(int, starts[size] + 1));
    for (int column = 0; column < size; column++)
        for (int row = column; row < size; row++) {
            matrix->rows[starts[column] + row - column] = row;
            matrix->values[starts[column] + row - column] = dense[(gsize)column * size + row];
        }
    return matrix;
}

double *ch_sparse_dup_dense(const ChSparse *matrix)
{
    gsize n = (gsize)matrix->size;
    double *dense = g_new0(double, n *n + 1);
    for (gsize column = 0; column < n; column++)
        for (gint64 p = matrix->starts[column]; p < matrix->starts[column + 1]; p++)
            dense[column * n + matrix->rows[p]] = dense[matrix->rows[p] * n + column] =
                matrix->values[p];
    return dense;
}

ChSparse *ch_sparse_new_part(const ChSparse *pattern, const double *values, const GArray *equations)
{
    int size = (int)equations->len;
    const int *columns = &g_array_index(equations, int, 0);
    g_autofree int *numbers = g_new0(int, pattern->size + 1);
    gint64 *starts = g_new0(gint64, size + 1);
    for (int i = 0; i < size; i++)
        numbers[columns[i]] = i + 1;
    for (int i = 0; i < size; i++) {
        starts[i + 1] = starts[i];
        for (gint64 p = pattern->starts[columns[i]]; p < pattern->starts[columns[i] + 1]; p++)
            starts[i + 1] += numbers[pattern->rows[p]] > 0;
    }
    ChSparse *part = ch_sparse_new_take(size, starts, g_new(int, starts[size] + 1));
    for (gint64 i = 0, next = 0; i < size; i++)
        for (gint64 p = pattern->starts[columns[i]]; p < pattern->starts[columns[i] + 1]; p++)
            if (numbers[pattern->rows[p]] > 0) {
                part->rows[next] = numbers[pattern->rows[p]] - 1;
                part->values[next++] = values[p];
            }
    return part;
}
