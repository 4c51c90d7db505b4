#include "results/result.h"

ChNodalField *ch_nodal_field_new(const char *name, int count, int components, gboolean is_complex)
{
    gsize size = (gsize)count * components + 1;
    ChNodalField *field = g_atomic_rc_box_new(ChNodalField);
    *field = (ChNodalField){g_intern_string(name), count, components, g_new0(double, size),
                            is_complex ? g_new0(double, size) : NULL};
    return field;
}

ChNodalField *ch_nodal_field_ref(const ChNodalField *field)
{
    return g_atomic_rc_box_acquire((ChNodalField *)field);
}

static void clear_field(gpointer data)
{
    ChNodalField *field = data;
    g_free(field->real);
    g_free(field->imaginary);
}

void ch_nodal_field_unref(ChNodalField *field)
{
    g_atomic_rc_box_release_full(field, clear_field);
}

static void free_step(gpointer data)
{
    ChStep *step = data;
    g_free(step->remark);
    g_free(step->title);
    g_ptr_array_unref(step->fields);
    g_free(step);
}

ChResult *ch_result_new(const char *name, const char *type, const char *step_name,
                        const char *step_unit)
{
    ChResult *result = g_atomic_rc_box_new(ChResult);
    *result = (ChResult){.name = g_strdup(name),
                         .type = g_intern_string(type),
                         .step_name = g_intern_string(step_name),
                         .step_unit = g_intern_string(step_unit),
                         .steps = g_ptr_array_new_with_free_func(free_step),
                         .tables = g_ptr_array_new_with_free_func((GDestroyNotify)ch_table_free),
                         .charts = g_ptr_array_new_with_free_func((GDestroyNotify)ch_chart_free),
                         .summary = json_object()};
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
}

void ch_result_unref(ChResult *result)
{
    g_atomic_rc_box_release_full(result, clear_result);
}

ChStep *ch_result_add_step(ChResult *result, double value, const char *remark)
{
    ChStep *step = g_new(ChStep, 1);
    *step = (ChStep){value, g_strdup(remark),
                     g_ptr_array_new_with_free_func((GDestroyNotify)ch_nodal_field_unref)};
    g_ptr_array_add(result->steps, step);
    return step;
}

ChNodalField *ch_result_dup_field(const ChResult *result, int step, const char *name)
{
    const GPtrArray *fields = ((const ChStep *)result->steps->pdata[step])->fields;
    for (guint i = 0; i < fields->len; i++)
        if (g_str_equal(((const ChNodalField *)fields->pdata[i])->name, name))
            return ch_nodal_field_ref(fields->pdata[i]);
    return NULL;
}

char *ch_result_dup_step_label(const ChResult *result, int step)
{
    const ChStep *entry = result->steps->pdata[step];
    GString *label = g_string_new(entry->title);
    if (!entry->title)
        g_string_printf(label, "%s %d", result->step_name, step + 1);
    g_string_append_printf(label, " · %s", ch_number_padded(entry->value, 4).text);
    if (*result->step_unit)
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
