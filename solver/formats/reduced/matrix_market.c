/* The reduced matrices of a result, in the exchange format of NIST's Matrix Market. */
#include "base/error.h"
#include "base/safe_file.h"
#include "elements/reduced.h"
#include "formats/format.h"

#include <string.h>

static gboolean write_matrix(const char *path, const ChResultField *matrix, const ChTable *masters,
                             GError **error)
{
    g_autoptr(GString) text = g_string_new("%%MatrixMarket matrix array real symmetric\n");
    for (int row = 0; masters && row < ch_table_count_rows(masters); row++)
        g_string_append_printf(text, "%% row %d: node %s, %s\n", row + 1,
                               ch_number_exact(ch_table_get(masters, row, 1)).text,
                               ch_table_format(masters, row, 2).text);
    g_string_append_printf(text, "%d %d\n", matrix->count, matrix->count);
    for (gsize column = 0; column < (gsize)matrix->count; column++)
        for (gsize row = column; row < (gsize)matrix->count; row++)
            g_string_append_printf(
                text, "%s\n", ch_number_exact(matrix->real[column * matrix->count + row]).text);
    return ch_safe_file_write(path, text->str, text->len, error);
}

/* The stiffness goes to `path`, and the others beside it: name-M.mtx, and name-2-K.mtx for a second
 * result. */
static gboolean write_file(const char *path, const ChContents *contents, GError **error)
{
    g_autofree char *stem =
        g_strndup(path, strlen(path) - (g_str_has_suffix(path, ".mtx") ? 4 : 0));
    int count = 0;
    for (guint i = 0; contents->results && i < contents->results->results->len; i++) {
        const ChResult *result = contents->results->results->pdata[i];
        count += result->matrices->len > 0;
        for (guint k = 0; k < result->matrices->len; k++) {
            const ChResultField *matrix = result->matrices->pdata[k];
            g_autofree char *own = count > 1
                                       ? g_strdup_printf("%s-%d-%s.mtx", stem, count, matrix->name)
                                   : k > 0 ? g_strdup_printf("%s-%s.mtx", stem, matrix->name)
                                           : g_strdup(path);
            const ChTable *masters = ch_result_find_table(result, "masters");
            if (strlen(matrix->name) == 1 && g_ascii_isalpha(*matrix->name) &&
                matrix->count == matrix->components &&
                !write_matrix(own, matrix, masters && masters->columns->len == 3 ? masters : NULL,
                              error))
                return FALSE;
        }
    }
    return count > 0 || ch_fail(error, CH_ERROR_OUTPUT,
                                "%s: there are no reduced matrices to write; solve a condensation, "
                                "a synthesis or a reduced part first",
                                path);
}

const ChFormat CH_FORMAT_MATRIX_MARKET = {"mtx", "Reduced matrices", ".mtx", .write = write_file};
