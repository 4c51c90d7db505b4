#include "results/result.h"

#include "model/set.h"

#include <math.h>

ChResultField *ch_result_field_new(const char *name, int count, int components, gboolean is_complex)
{
    gsize size = (gsize)count * components + 1;
    ChResultField *field = g_atomic_rc_box_new(ChResultField);
    *field = (ChResultField){g_intern_string(name), count, components, g_new0(double, size),
                             is_complex ? g_new0(double, size) : NULL};
    return field;
}

ChResultField *ch_result_field_ref(const ChResultField *field)
{
    return g_atomic_rc_box_acquire((ChResultField *)field);
}

static void clear_field(gpointer data)
{
    ChResultField *field = data;
    g_free(field->real);
    g_free(field->imaginary);
}

void ch_result_field_unref(ChResultField *field)
{
    g_atomic_rc_box_release_full(field, clear_field);
}

static void free_step(gpointer data)
{
    ChStep *step = data;
    g_free(step->remark);
    g_free(step->title);
    g_free(step->weights);
    g_ptr_array_unref(step->fields);
    g_free(step);
}

ChResult *ch_result_new(const char *name, const char *type, const char *step_name,
                        const char *step_unit)
{
    ChResult *result = g_atomic_rc_box_new(ChResult);
    *result = (ChResult){
        .name = g_strdup(name),
        .type = g_intern_string(type),
        .step_name = g_intern_string(step_name),
        .step_unit = g_intern_string(step_unit),
        .steps = g_ptr_array_new_with_free_func(free_step),
        .tables = g_ptr_array_new_with_free_func((GDestroyNotify)ch_table_free),
        .charts = g_ptr_array_new_with_free_func((GDestroyNotify)ch_chart_free),
        .summary = json_object(),
        .abscissa = "",
        .matrices = g_ptr_array_new_with_free_func((GDestroyNotify)ch_result_field_unref),
        .basis = g_ptr_array_new_with_free_func(free_step),
        .sites = {ch_indices_new(), ch_indices_new(), ch_indices_new(), ch_indices_new()}};
    return result;
}

ChResult *ch_result_ref(const ChResult *result)
{
    return g_atomic_rc_box_acquire((ChResult *)result);
}

static void clear_result(gpointer data)
{
    ChResult *result = data;
    g_free(result->name);
    g_ptr_array_unref(result->steps);
    g_ptr_array_unref(result->tables);
    g_ptr_array_unref(result->charts);
    json_decref(result->summary);
    g_ptr_array_unref(result->basis);
    g_ptr_array_unref(result->matrices);
    g_array_unref(result->sites.starts);
    g_array_unref(result->sites.members);
    g_array_unref(result->sites.nodes);
    g_array_unref(result->sites.supports);
}

void ch_result_unref(ChResult *result)
{
    g_atomic_rc_box_release_full(result, clear_result);
}

static ChStep *add_to(GPtrArray *list, double value, const char *remark)
{
    ChStep *step = g_new(ChStep, 1);
    *step = (ChStep){value, g_strdup(remark),
                     g_ptr_array_new_with_free_func((GDestroyNotify)ch_result_field_unref)};
    g_ptr_array_add(list, step);
    return step;
}

ChStep *ch_result_add_step(ChResult *result, double value, const char *remark)
{
    return add_to(result->steps, value, remark);
}

ChResult *ch_result_dup_steps(const ChResult *result)
{
    ChResult *copy =
        ch_result_new(result->name, result->type, result->step_name, result->step_unit);
    const GArray *from[] = {result->sites.starts, result->sites.members, result->sites.nodes,
                            result->sites.supports};
    GArray *to[] = {copy->sites.starts, copy->sites.members, copy->sites.nodes,
                    copy->sites.supports};
    copy->motion = result->motion;
    copy->abscissa = result->abscissa;
    for (gsize i = 0; i < G_N_ELEMENTS(from); i++)
        g_array_append_vals(to[i], from[i]->data, from[i]->len);
    for (int i = 0; i < (int)result->steps->len; i++) {
        const ChStep *step = ch_result_step(result, i);
        GPtrArray *fields = ch_result_add_step(copy, step->value, step->remark)->fields;
        for (guint f = 0; f < step->fields->len; f++)
            g_ptr_array_add(fields, ch_result_field_ref(step->fields->pdata[f]));
    }
    return copy;
}

ChStep *ch_result_add_shape(ChResult *result, double value)
{
    return add_to(result->basis, value, NULL);
}

ChStep *ch_result_add_mix(ChResult *result, double value, ChMix within, int rows, int groups)
{
    ChStep *step = add_to(result->steps, value, NULL);
    step->weights = g_new0(double, (gsize)groups *rows *CH_ORDERS * result->basis->len + 1);
    step->rows = rows;
    step->groups = groups;
    step->within = within;
    return step;
}

const ChResultField *ch_step_get_field(const ChStep *step, const char *name)
{
    for (guint i = 0; i < step->fields->len; i++)
        if (g_str_equal(((const ChResultField *)step->fields->pdata[i])->name, name))
            return step->fields->pdata[i];
    return NULL;
}

int ch_result_find_first_step(const ChResult *result)
{
    const ChTable *table = result->tables->len ? result->tables->pdata[0] : NULL;
    if (json_object_get(result->summary, CH_FINISHED))
        return MAX((int)result->steps->len - 1, 0);
    if (result->motion == CH_MOTION_CYCLE && table && !table->by_step &&
        ch_table_count_rows(table) > 0)
        return CLAMP(ch_table_find_step(table, 0), 0, MAX((int)result->steps->len - 1, 0));
    const ChChart *chart =
        result->motion == CH_MOTION_CYCLE && *result->abscissa && result->charts->len
            ? result->charts->pdata[0]
            : NULL;
    const GArray *points =
        chart && chart->series->len ? g_array_index(chart->series, ChSeries, 0).points : NULL;
    ChChartPoint highest = {.y = -INFINITY, .step = -1};
    for (guint i = 0; points && i < points->len; i++)
        highest = g_array_index(points, ChChartPoint, i).y > highest.y
                      ? g_array_index(points, ChChartPoint, i)
                      : highest;
    if (highest.step >= 0 && highest.step < (int)result->steps->len)
        return highest.step;
    for (int step = 0; step < (int)result->steps->len; step++)
        if (g_strcmp0(ch_result_step(result, step)->remark, "rigid") != 0)
            return step;
    return 0;
}

int ch_result_count_sites(const ChResult *result, const ChMesh *mesh, ChLocation location)
{
    const int counts[] = {mesh->node_count, mesh->element_count, (int)result->sites.nodes->len,
                          (int)result->sites.supports->len, 1};
    return counts[location];
}

void ch_result_locate(const ChResult *result, const ChMesh *mesh, ChLocation location, int site,
                      int *node, int *element)
{
    const ChSites *sites = &result->sites;
    *node = location == CH_AT_NODES ? site : -1;
    *element = location == CH_AT_ELEMENTS ? site : -1;
    if (location == CH_AT_POINTS || location == CH_AT_SUPPORTS)
        *node = g_array_index(location == CH_AT_POINTS ? sites->nodes : sites->supports, int, site);
    for (int e = 0; location == CH_AT_POINTS && e < mesh->element_count && *element < 0; e++)
        for (int i = g_array_index(sites->starts, int, e);
             i < g_array_index(sites->starts, int, e + 1); i++)
            *element = g_array_index(sites->members, int, i) == site ? e : *element;
}

char *ch_result_dup_step_label(const ChResult *result, int step)
{
    const ChStep *entry = result->steps->pdata[step];
    GString *label = g_string_new(entry->title);
    if (!entry->title)
        g_string_printf(label, "%s %d", result->step_name, step + 1);
    int digits = *result->abscissa && result->steps->len > 2000 ? 5 : 4;
    if (isfinite(entry->value))
        g_string_append_printf(label, " · %s%s",
                               g_str_equal(result->abscissa, CH_LOAD_FACTOR) ? "load factor " : "",
                               ch_number_padded(entry->value, digits).text);
    if (isfinite(entry->value) && *result->step_unit)
        g_string_append_printf(label, " %s", result->step_unit);
    if (entry->remark)
        g_string_append_printf(label, " · %s", entry->remark);
    return g_string_free(label, FALSE);
}

ChResults *ch_results_new(const ChModel *model)
{
    ChResults *results = g_atomic_rc_box_new(ChResults);
    *results = (ChResults){ch_model_ref(model),
                           g_ptr_array_new_with_free_func((GDestroyNotify)ch_result_unref),
                           ch_messages_new()};
    return results;
}

ChResults *ch_results_ref(const ChResults *results)
{
    return g_atomic_rc_box_acquire((ChResults *)results);
}

static void clear_results(gpointer data)
{
    ChResults *results = data;
    ch_model_unref(results->model);
    g_ptr_array_unref(results->results);
    g_ptr_array_unref(results->messages);
}

void ch_results_unref(ChResults *results)
{
    g_atomic_rc_box_release_full(results, clear_results);
}

void ch_result_add_matrix(ChResult *result, const char *name, int rows, int columns, double *values)
{
    ChResultField *matrix = ch_result_field_new(name, 0, columns, FALSE);
    g_free(matrix->real);
    matrix->real = values;
    matrix->count = rows;
    matrix->location = CH_AT_WHOLE;
    g_ptr_array_add(result->matrices, matrix);
}

const ChResultField *ch_result_find_matrix(const ChResult *result, const char *name)
{
    return ch_step_get_field(&(ChStep){.fields = result->matrices}, name);
}

const ChTable *ch_result_find_table(const ChResult *result, const char *key)
{
    for (guint i = 0; i < result->tables->len; i++)
        if (g_str_equal(((const ChTable *)result->tables->pdata[i])->key, key))
            return result->tables->pdata[i];
    return NULL;
}

void ch_result_mark_node(ChResult *result, int id)
{
    if (!json_object_get(result->summary, CH_MARKED_NODES))
        json_object_set_new(result->summary, CH_MARKED_NODES, json_array());
    json_t *ids = json_object_get(result->summary, CH_MARKED_NODES);
    if (json_integer_value(json_array_get(ids, json_array_size(ids) - 1)) != id)
        json_array_append_new(ids, json_integer(id));
}

const ChChartCell *ch_result_find_pair(const ChResult *result, int step)
{
    const ChChart *chart = result->charts->len > 0 ? result->charts->pdata[0] : NULL;
    for (guint i = 0; chart && i < chart->cells->len; i++) {
        const ChChartCell *cell = &g_array_index(chart->cells, ChChartCell, i);
        if (cell->is_pair && (cell->steps[0] == step || cell->steps[1] == step))
            return cell;
    }
    return NULL;
}
