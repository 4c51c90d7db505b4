#include "formats/hdf5/results_file.h"

#include "base/error.h"
#include "formats/hdf5/steps.h"
#include "formats/native/native.h"

#include <string.h>

static const char *get_member(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));
    return text ? text : "";
}

static void read_ids(const json_t *list, GArray *ids)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        int id = (int)json_integer_value(json_array_get(list, i));
        g_array_append_val(ids, id);
    }
}

static void read_messages(ChNode file, ChMessages *messages)
{
    g_autoptr(json_t) list = ch_node_dup_json(file, "messages");
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *entry = json_array_get(list, i);
        ChMessage *message = ch_messages_add(
            messages, ch_node_find_key(file, CH_SEVERITY_KEYS, get_member(entry, "severity")),
            CH_NOWHERE, "%s", get_member(entry, "text"));
        json_int_t length = json_integer_value(json_object_get(entry, "place_length"));
        if (length > 0 && length < (json_int_t)strlen(message->text) &&
            message->text[length - 1] == ' ')
            message->place_length = (int)length;
        read_ids(json_object_get(entry, "nodes"), message->nodes);
        read_ids(json_object_get(entry, "elements"), message->elements);
    }
}

static ChTable *read_table(ChNode group, const ChResult *result)
{
    ChTable *table =
        ch_table_new(ch_node_get_interned(group, "key"), ch_node_get_interned(group, "title"),
                     ch_node_get_number(group, "by_step") != 0);
    g_autoptr(json_t) columns = ch_node_dup_json(group, "columns");
    for (size_t i = 0; i < json_array_size(columns); i++) {
        const json_t *column = json_array_get(columns, i);
        ch_table_add_column(
            table, get_member(column, "key"), get_member(column, "label"),
            get_member(column, "unit"),
            ch_node_find_key(group, CH_COLUMN_STYLE_KEYS, get_member(column, "style")));
        g_array_index(table->columns, ChColumn, i).words =
            g_intern_string(get_member(column, "words"));
    }
    gsize rows = 0;
    gsize width = 0;
    g_autofree double *values = ch_node_read(group, "values", H5T_NATIVE_DOUBLE, &rows, &width);
    double first = ch_node_get_number(group, "first_step");
    *group.failed |=
        width != table->columns->len ||
        !(first >= 0 && first + (table->by_step ? (double)rows : 0) <= result->steps->len);
    table->first_step = *group.failed ? 0 : (int)first;
    for (gsize row = 0; row < rows && !*group.failed; row++)
        ch_table_add_row(table, values + row * width);
    return table;
}

static void read_matrices(ChNode group, ChResult *result)
{
    g_auto(ChNode) matrices = ch_node_open_group(group, "matrices");
    for (int i = 0, count = ch_node_count_members(matrices); i < count && !*group.failed; i++) {
        g_auto(ChNode) member = ch_node_open_member(matrices, i);
        gsize rows = 0;
        gsize columns = 0;
        double *values = ch_node_read(member, "values", H5T_NATIVE_DOUBLE, &rows, &columns);
        if (values)
            ch_result_add_matrix(result, ch_node_get_interned(member, "name"), (int)rows,
                                 (int)columns, values);
    }
}

static ChResult *read_result(ChNode group, const ChMesh *mesh)
{
    g_autofree char *name = ch_node_dup_text(group, "name");
    ChResult *result = ch_result_new(name, ch_node_get_interned(group, "type"),
                                     ch_node_get_interned(group, "step_name"),
                                     ch_node_get_interned(group, "step_unit"));
    g_autoptr(json_t) summary = ch_node_dup_json(group, "summary");
    json_object_update(result->summary, summary);
    result->normalised = ch_node_get_number(group, "normalised") != 0;
    ch_results_file_read_steps(group, mesh, result);
    g_autoptr(json_t) charts = ch_node_dup_json(group, "charts");
    for (size_t i = 0; i < json_array_size(charts); i++) {
        ChChart *chart = ch_chart_from_json(json_array_get(charts, i), (int)result->steps->len);
        *group.failed |= !chart;
        if (chart)
            g_ptr_array_add(result->charts, chart);
    }
    if (ch_node_has(group, "matrices"))
        read_matrices(group, result);
    g_auto(ChNode) tables = ch_node_open_group(group, "tables");
    for (int i = 0, count = ch_node_count_members(tables); i < count && !*group.failed; i++) {
        g_auto(ChNode) member = ch_node_open_member(tables, i);
        g_ptr_array_add(result->tables, read_table(member, result));
    }
    return result;
}

/* The fields are in the order of the stored nodes, which the model must make again. */
static gboolean has_same_nodes(ChNode file, const ChMesh *mesh)
{
    gsize rows = 0;
    gsize columns = 0;
    g_autofree int *ids = ch_node_read(file, "mesh/node_ids", H5T_NATIVE_INT, &rows, &columns);
    return ids && columns == 1 && rows == (gsize)mesh->node_count &&
           (rows == 0 || memcmp(ids, mesh->node_ids, rows * sizeof(int)) == 0);
}

static gboolean read_all(ChNode file, const char *path, ChContents *contents,
                         const ChProgress *progress, GError **error)
{
    gsize rows = 0;
    gsize columns = 0;
    g_autofree char *text = ch_node_read(file, "model", H5T_NATIVE_UCHAR, &rows, &columns);
    if (!text)
        return TRUE;
    g_autofree char *inner_path = g_strconcat(path, "/model", NULL);
    contents->model = ch_native_parse(text, inner_path, error);
    if (!contents->model)
        return FALSE;
    *file.failed |= !has_same_nodes(file, contents->model->mesh);
    contents->results = ch_results_new(contents->model);
    read_messages(file, contents->results->messages);
    g_auto(ChNode) analyses = ch_node_open_group(file, "analyses");
    for (int i = 0, count = ch_node_count_members(analyses); i < count && !*file.failed; i++) {
        if (!ch_progress_report(progress, "Reading", i / (double)count, error))
            return FALSE;
        g_auto(ChNode) member = ch_node_open_member(analyses, i);
        g_ptr_array_add(contents->results->results, read_result(member, contents->model->mesh));
    }
    return TRUE;
}

gboolean ch_results_file_read(const char *path, ChContents *contents, const ChProgress *progress,
                              GError **error)
{
    gboolean failed = FALSE;
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    H5Pset_file_locking(access, FALSE, TRUE); /* files are replaced, never changed in place */
    g_auto(ChNode) file = {H5Fopen(path, H5F_ACC_RDONLY, access), &failed};
    H5Pclose(access);
    if (file.id < 0)
        return ch_fail(error, CH_ERROR_INPUT, "%s: cannot be opened as HDF5; it may be cut short",
                       path);
    if (!g_str_equal(ch_node_get_interned(file, "format"), CH_RESULTS_FORMAT_NAME))
        return ch_fail(error, CH_ERROR_INPUT, "%s: this HDF5 file does not hold Chladni results",
                       path);
    if (ch_node_get_number(file, "version") > CH_RESULTS_VERSION)
        return ch_fail(error, CH_ERROR_INPUT,
                       "%s: these results were saved by a newer Chladni; upgrade to open them",
                       path);
    if (!read_all(file, path, contents, progress, error))
        return FALSE;
    return !failed || ch_fail(error, CH_ERROR_INPUT,
                              "%s: the results are damaged; solve the model again", path);
}
