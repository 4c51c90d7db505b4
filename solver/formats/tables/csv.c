/* Results as one table, with a line for each node in each step. */
#include "base/number.h"
#include "base/safe_file.h"
#include "formats/tables/csv_reader.h"
#include "formats/tables/nodal_fields.h"
#include "results/chart.h"

#include <math.h>

static void append_number(GString *text, double value)
{
    g_string_append_c(text, ',');
    if (!isnan(value))
        g_string_append(text, ch_number_exact(value + 0.0).text);
}

/* The column of a component, which is added if it is new. */
static guint find_column(GPtrArray *columns, const ChNodalField *field, int part, int component)
{
    g_autofree char *name =
        g_strconcat(field->components[component], part ? "_imaginary" : "", NULL);
    guint index = columns->len;
    if (!g_ptr_array_find_with_equal_func(columns, name, g_str_equal, &index))
        g_ptr_array_add(columns, g_steal_pointer(&name));
    return index;
}

/* Without `text` it only adds the columns. */
static void write_step(GString *text, GPtrArray *columns, const ChResult *result, int step,
                       const ChMesh *mesh)
{
    enum {
        MOST = 128
    };
    g_autoptr(GArray) fields = ch_nodal_fields_new(result, step, mesh);
    const double *sources[MOST] = {0};
    gsize strides[MOST] = {0};
    for (guint i = 0; i < fields->len; i++) {
        const ChNodalField *field = &g_array_index(fields, ChNodalField, i);
        for (int k = 0; k < field->width * (field->parts[1] ? 2 : 1); k++) {
            guint column = find_column(columns, field, k / field->width, k % field->width);
            sources[column] = field->parts[k / field->width] + k % field->width;
            strides[column] = (gsize)field->width;
        }
    }
    for (gsize node = 0; text && node < (gsize)mesh->node_count; node++) {
        ch_csv_append_text(text, result->name, ',');
        g_string_append_printf(text, "%d", step + 1);
        append_number(text, ch_result_step(result, step)->value);
        g_string_append_printf(text, ",%d", mesh->node_ids[node]);
        for (int i = 0; i < 3; i++)
            append_number(text, mesh->points[node].at[i]);
        for (guint c = 0; c < columns->len; c++)
            append_number(text, sources[c] ? sources[c][node * strides[c]] : NAN);
        g_string_append_c(text, '\n');
    }
}

static gboolean write_file(const char *path, const ChContents *contents, GError **error)
{
    if (!ch_nodal_fields_check(contents, path, error))
        return FALSE;
    const GPtrArray *results = contents->results->results;
    g_autoptr(GPtrArray) columns = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GString) text = g_string_new("analysis,step,value,node,x,y,z");
    for (int pass = 0; pass < 2; pass++) {
        for (guint i = 0; i < results->len; i++)
            for (guint step = 0; step < ((const ChResult *)results->pdata[i])->steps->len; step++)
                write_step(pass ? text : NULL, columns, results->pdata[i], (int)step,
                           contents->results->model->mesh);
        for (guint c = 0; !pass && c < columns->len; c++)
            g_string_append_printf(text, ",%s", (const char *)columns->pdata[c]);
        g_string_append(text, pass ? "" : "\n");
    }
    return ch_safe_file_write(path, text->str, text->len, error);
}

const ChFormat CH_FORMAT_CSV = {"csv",       "Table of results", ".csv",           ch_csv_recognise,
                                ch_csv_read, write_file,         .mesh_only = TRUE};
