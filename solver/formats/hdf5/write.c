#include "formats/hdf5/results_file.h"

#include "base/error.h"
#include "base/safe_file.h"
#include "formats/hdf5/steps.h"
#include "formats/native/native.h"

#include <string.h>

static void write_mesh(ChNode file, const ChMesh *mesh)
{
    g_auto(ChNode) group = ch_node_add_group(file, "mesh");
    ch_node_write(group, "node_ids", H5T_NATIVE_INT, mesh->node_ids, mesh->node_count, 0);
    ch_node_write(group, "coordinates", H5T_NATIVE_DOUBLE, mesh->points, mesh->node_count, 3);
    g_auto(ChNode) elements = ch_node_add_group(group, "elements");
    for (ChShape shape = 0; shape < CH_SHAPE_COUNT; shape++) {
        g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(int));
        int nodes = ch_shape_node_count(shape);
        for (int element = 0; element < mesh->element_count; element++) {
            int ids[CH_MOST_NODES];
            if (ch_shape_base(mesh->elements[element].shape) != shape)
                continue;
            g_array_append_val(rows, mesh->elements[element].id);
            g_array_append_vals(rows, ids, (guint)ch_mesh_element_row(mesh, element, ids));
        }
        if (rows->len > 0)
            ch_node_write(elements, ch_shape_info(shape)->key, H5T_NATIVE_INT, rows->data,
                          rows->len / (nodes + 1), nodes + 1);
    }
}

static json_t *list_ids(const GArray *ids)
{
    json_t *list = json_array();
    for (guint i = 0; i < ids->len; i++)
        json_array_append_new(list, json_integer(g_array_index(ids, int, i)));
    return list;
}

static void write_messages(ChNode file, const ChMessages *messages)
{
    g_autoptr(json_t) list = json_array();
    for (guint i = 0; i < messages->len; i++) {
        const ChMessage *message = messages->pdata[i];
        json_array_append_new(
            list, json_pack("{sisssssoso}", "place_length", message->place_length, "severity",
                            CH_SEVERITY_KEYS[message->severity], "text", message->text, "nodes",
                            list_ids(message->nodes), "elements", list_ids(message->elements)));
    }
    ch_node_set_json(file, "messages", list);
}

static void write_table(ChNode group, const ChTable *table)
{
    g_autoptr(json_t) columns = json_array();
    for (guint i = 0; i < table->columns->len; i++) {
        const ChColumn *column = &g_array_index(table->columns, ChColumn, i);
        json_array_append_new(
            columns, json_pack("{ss*ssssssss}", "words", *column->words ? column->words : NULL,
                               "key", column->key, "label", column->label, "unit", column->unit,
                               "style", CH_COLUMN_STYLE_KEYS[column->style]));
    }
    ch_node_set_text(group, "key", table->key);
    ch_node_set_text(group, "title", table->title);
    ch_node_set_number(group, "by_step", table->by_step);
    ch_node_set_number(group, "first_step", table->first_step);
    ch_node_set_json(group, "columns", columns);
    ch_node_write(group, "values", H5T_NATIVE_DOUBLE, table->values->data,
                  ch_table_count_rows(table), table->columns->len);
}

static void write_result(ChNode group, const ChResult *result)
{
    ch_node_set_text(group, "name", result->name);
    ch_node_set_text(group, "type", result->type);
    ch_node_set_text(group, "step_name", result->step_name);
    ch_node_set_text(group, "step_unit", result->step_unit);
    ch_node_set_number(group, "normalised", result->normalised);
    ch_node_set_json(group, "summary", result->summary);
    g_autoptr(json_t) charts = json_array();
    for (guint i = 0; i < result->charts->len; i++)
        json_array_append_new(charts, ch_chart_to_json(result->charts->pdata[i]));
    ch_node_set_json(group, "charts", charts);
    ch_results_file_write_steps(group, result);
    g_auto(ChNode) matrices = ch_node_add_group(group, "matrices");
    for (guint i = 0; i < result->matrices->len; i++) {
        const ChResultField *matrix = result->matrices->pdata[i];
        g_auto(ChNode) member = ch_node_add_member(matrices, (int)i);
        ch_node_set_text(member, "name", matrix->name);
        ch_node_write(member, "values", H5T_NATIVE_DOUBLE, matrix->real, (gsize)matrix->count,
                      (gsize)matrix->components);
    }
    g_auto(ChNode) tables = ch_node_add_group(group, "tables");
    for (guint i = 0; i < result->tables->len; i++) {
        g_auto(ChNode) member = ch_node_add_member(tables, (int)i);
        write_table(member, result->tables->pdata[i]);
    }
}

static void write_all(ChNode file, const ChResults *results)
{
    g_autofree char *model = ch_native_dup_text(results->model);
    ch_node_set_text(file, "format", CH_RESULTS_FORMAT_NAME);
    ch_node_set_number(file, "version", CH_RESULTS_VERSION);
    ch_node_write(file, "model", H5T_NATIVE_UCHAR, model, strlen(model), 0);
    write_mesh(file, results->model->mesh);
    write_messages(file, results->messages);
    g_auto(ChNode) analyses = ch_node_add_group(file, "analyses");
    for (guint i = 0; i < results->results->len; i++) {
        g_auto(ChNode) member = ch_node_add_member(analyses, (int)i);
        write_result(member, results->results->pdata[i]);
    }
}

/* The file is built in memory: HDF5 does not recover from a full disk, and cannot rename. */
static GBytes *build_image(const ChResults *results)
{
    gboolean failed = FALSE;
    g_autofree char *name = g_uuid_string_random();
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_fapl_core(access, 1 << 22, FALSE);
    g_auto(ChNode) file = {H5Fcreate(name, H5F_ACC_TRUNC, H5P_DEFAULT, access), &failed};
    H5Pclose(access);
    write_all(file, results);
    ssize_t size = failed || H5Fflush(file.id, H5F_SCOPE_GLOBAL) < 0
                       ? -1
                       : H5Fget_file_image(file.id, NULL, 0);
    g_autofree char *image = size > 0 ? g_try_malloc((gsize)size) : NULL;
    if (!image || H5Fget_file_image(file.id, image, (size_t)size) < 0)
        return NULL;
    return g_bytes_new_take(g_steal_pointer(&image), (gsize)size);
}

gboolean ch_results_file_write(const char *path, const ChContents *contents, GError **error)
{
    if (!contents->results)
        return ch_fail(error, CH_ERROR_OUTPUT,
                       "%s: there are no results to write; solve the model first", path);
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    g_autoptr(GBytes) image = build_image(contents->results);
    if (!image)
        return ch_fail(error, CH_ERROR_OUTPUT,
                       "%s: there is not enough memory to write the results", path);
    return ch_safe_file_write(path, g_bytes_get_data(image, NULL), g_bytes_get_size(image), error);
}
