/* Writes a mesh, and the motion of each step as a dataset 55. */
#include "base/safe_file.h"
#include "formats/flat.h"
#include "formats/uff/uff.h"
#include "results/values.h"

#include <math.h>

static void append_reals(GString *text, const double *values, int count, gboolean is_double)
{
    for (int i = 0; i < count; i++) {
        char number[G_ASCII_DTOSTR_BUF_SIZE];
        double value = isfinite(values[i]) && fabs(values[i]) > 1e-99 ? values[i] : 0;
        g_string_append_printf(
            text, "%*s%s", is_double ? 25 : 13,
            g_ascii_formatd(number, sizeof number, is_double ? "%.16E" : "%.5E", value),
            i + 1 == count || i % 6 == 5 ? "\n" : "");
    }
}

static void write_mesh(GString *text, const ChContents *contents, const char *path,
                       const ChMesh *mesh)
{
    g_string_append(text, "    -1\n  2411\n");
    for (int node = 0; node < mesh->node_count; node++) {
        g_string_append_printf(text, "%10d%10d%10d%10d\n", mesh->node_ids[node], 0, 0, 11);
        append_reals(text, mesh->points[node].at, 3, TRUE);
    }
    g_string_append(text, "    -1\n    -1\n  2412\n");
    gboolean is_cut = FALSE;
    for (int e = 0; e < mesh->element_count; e++) {
        const int *order = NULL;
        ChShape shape = mesh->elements[e].shape;
        is_cut |= !ch_uff_describe(shape, &order);
        shape = order ? shape : ch_shape_linear(shape);
        int count = ch_shape_node_count(shape);
        g_string_append_printf(text, "%10d%10d%10d%10d%10d%10d\n%s", mesh->elements[e].id,
                               ch_uff_describe(shape, &order), 1, 1, 7, count,
                               ch_shape_dimension(shape) == 1 ? "         0         1         1\n"
                                                              : "");
        for (int a = 0; a < count && order; a++)
            g_string_append_printf(text, "%10d%s",
                                   mesh->node_ids[ch_mesh_element_nodes(mesh, e)[order[a]]],
                                   a % 8 == 7 || a + 1 == count ? "\n" : "");
    }
    g_string_append(text, "    -1\n");
    if (is_cut)
        ch_contents_lose(contents, path,
                         "all but the corners of the shapes that a Universal file lacks");
}

static void write_step(GString *text, const ChResult *result, int step, const ChMesh *mesh)
{
    g_autoptr(ChResultField) field = ch_result_dup_field(result, step, CH_DISPLACEMENT);
    double value = ch_result_step(result, step)->value;
    gboolean is_hertz = g_str_equal(result->step_unit, "Hz");
    if (!field)
        return;
    int analysis = result->normalised                 ? (!is_hertz          ? 6
                                                         : field->imaginary ? 3
                                                                            : 2)
                   : isnan(value)                     ? 1
                   : result->motion == CH_MOTION_TIME ? 4
                   : is_hertz                         ? 5
                                                      : 1;
    g_autofree char *name = ch_flat_dup_line(result->name);
    int whole = analysis == 1 || analysis == 6 ? 1 : 2;
    int reals = analysis == 2 ? 4 : analysis == 3 ? 6 : 1;
    g_string_append_printf(
        text, "    -1\n    55\n%s\nNONE\nNONE\nNONE\nNONE\n%10d%10d%10d%10d%10d%10d\n%10d%10d%10d",
        name, 1, analysis, field->components == 6 ? 3 : 2, 8, field->imaginary ? 5 : 2,
        field->components, whole, reals, whole == 1 ? step + 1 : 1);
    if (whole == 2)
        g_string_append_printf(text, "%10d", step + 1);
    g_string_append_c(text, '\n');
    double damping = json_number_value(
        json_array_get(json_object_get(result->summary, "damping_ratios"), (size_t)step));
    double omega = 2 * G_PI * value;
    append_reals(text,
                 analysis == 3
                     ? (double[6]){-damping * omega / sqrt(1 - damping * damping), omega}
                     : (double[6]){value, !g_str_equal(result->type, "measured"), damping},
                 reals, FALSE);
    for (gsize node = 0; node < (gsize)mesh->node_count; node++) {
        double row[12];
        int parts = field->imaginary ? 2 : 1;
        for (int k = 0; k < parts * field->components; k++)
            row[k] =
                (k % parts ? field->imaginary : field->real)[node * field->components + k / parts];
        g_string_append_printf(text, "%10d\n", mesh->node_ids[node]);
        append_reals(text, row, parts * field->components, FALSE);
    }
    g_string_append(text, "    -1\n");
}

gboolean ch_uff_write(const char *path, const ChContents *contents, GError **error)
{
    const ChModel *model = contents->results ? contents->results->model : contents->model;
    const ChSettings *settings = ch_model_settings(model);
    g_autofree char *title = ch_flat_dup_line(settings->title ? settings->title : "NONE");
    g_autoptr(GString) text = g_string_new(NULL);
    g_string_printf(text, "    -1\n   151\n%s\nNONE\nChladni\n\n\nChladni\n\n    -1\n", title);
    if (settings->units != CH_UNITS_NONE) {
        g_string_append_printf(text, "    -1\n   164\n%10d%20s%10d\n",
                               settings->units == CH_UNITS_SI         ? 1
                               : settings->units == CH_UNITS_MM_TONNE ? 10
                                                                      : 7,
                               "", 2);
        append_reals(text,
                     (double[]){1 / ch_units_in_si(settings->units, CH_DIMENSION_LENGTH),
                                1 / ch_units_in_si(settings->units, CH_DIMENSION_FORCE), 1},
                     3, TRUE);
        append_reals(text, (double[]){273.15}, 1, TRUE);
        g_string_append(text, "    -1\n");
    }
    write_mesh(text, contents, path, model->mesh);
    for (guint i = 0; contents->results && i < contents->results->results->len; i++) {
        const ChResult *result = contents->results->results->pdata[i];
        for (int step = 0; step < (int)result->steps->len; step++)
            write_step(text, result, step, model->mesh);
    }
    if (ch_model_count(model, CH_SECTIONS) > 0 ||
        (contents->results && contents->results->results->len > 1))
        ch_contents_lose(contents, path, "all but the mesh and the displacements of each step");
    return ch_safe_file_write(path, text->str, text->len, error);
}
