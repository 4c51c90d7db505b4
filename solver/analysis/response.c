#include "analysis/response.h"

#include "analysis/extremes.h"
#include "analysis/findings.h"
#include "analysis/projection.h"
#include "analysis/reactions.h"
#include "analysis/spin.h"
#include "analysis/stresses.h"
#include "base/error.h"
#include "model/case.h"

#include <cblas.h>
#include <unistd.h>

const ChField CH_MODE_DAMPING_COLUMNS[] = {
    {.key = "mode", .label = "Mode", .type = CH_FIELD_INTEGER, .range = CH_RANGE_POSITIVE},
    {.key = "ratio", .label = "Damping ratio", .range = CH_RANGE_NOT_NEGATIVE},
    {0},
};

void ch_response_free(ChResponse *response)
{
    for (int i = 0; i < response->count; i++)
        g_clear_pointer(&response->drivers[i].loading, ch_loading_free);
    g_clear_pointer(&response->dynamics, ch_dynamics_free);
    g_free(response->drivers);
    g_free(response->loads);
    g_free(response);
}

static ChDriver *get_driver(ChResponse *response, const ChItem *load, const ChItem *function,
                            double factor)
{
    double phase = ((const ChLoad *)load->data)->phase * G_PI / 180;
    gboolean is_ground = load->kind == &CH_GROUND.kind;
    for (ChDriver *driver = response->drivers;
         !is_ground && driver < response->drivers + response->count; driver++)
        if (driver->function == function && driver->phase == phase &&
            driver->load->kind != &CH_GROUND.kind)
            return driver;
    ChVec3 ground = is_ground
                        ? ch_vec3_scale(((const ChAcceleration *)load->data)->acceleration, factor)
                        : ch_vec3(0, 0, 0);
    response->drivers[response->count] =
        (ChDriver){load, function, phase, ground,
                   ch_loading_new(response->problem->structure, response->problem->lumping)};
    return &response->drivers[response->count++];
}

static gboolean add_load(ChResponse *response, const ChItem *load, double factor,
                         ChLoadFilter *filter, GError **error)
{
    const ChProblem *problem = response->problem;
    const char *name = problem->analysis->name;
    const ChItem *function =
        ch_model_find(problem->structure->model, CH_FUNCTIONS, ch_item_get_text(load, "function"));
    if (ch_load_kind(load)->prescribe || (load->kind == &CH_UNBALANCE.kind && response->speed > 0))
        ch_findings_add(problem->messages, CH_WARNING, load, "is left out of “%s”; %s", name,
                        ch_load_kind(load)->prescribe
                            ? "supports move there only by a ground acceleration"
                            : "an unbalance response has it");
    if (!ch_load_kind(load)->add || ch_load_kind(load)->prescribe)
        return TRUE;
    ChLoadUse use = filter(load, function);
    if (use == CH_LOAD_IS_LEFT_OUT) {
        ch_findings_add(problem->messages, response->settings->load_case ? CH_WARNING : CH_NOTE,
                        load, "is left out of “%s”, which its kind or its function does not suit",
                        name);
        return TRUE;
    }
    if (use == CH_LOAD_ACTS_PLAINLY && function)
        ch_findings_add(problem->messages, CH_NOTE, load,
                        "acts in full in “%s”, without its function", name);
    return ch_loading_add(
        get_driver(response, load, use == CH_LOAD_ACTS ? function : NULL, factor)->loading, load,
        factor, error);
}

ChResponse *ch_response_new(const ChItem *analysis, const ChStructure *structure,
                            ChLoadFilter *filter, const ChRunOptions *options, ChMessages *messages,
                            GError **error)
{
    const ChModel *model = structure->model;
    const ChResponseSettings *settings = analysis->data;
    double speed = settings->speed * CH_RPM;
    g_autoptr(ChResponse) response = g_new(ChResponse, 1);
    *response = (ChResponse){
        settings, ch_dynamics_new_bare(analysis, structure, speed, speed, options, messages, error),
        .speed = speed, .drivers = g_new0(ChDriver, ch_model_count(model, CH_LOADS) + 1)};
    if (!response->dynamics)
        return NULL;
    const ChProblem *problem = response->problem = response->dynamics->base;
    gsize n = (gsize)problem->equations->count;
    if (n == 0) {
        ch_fail(error, CH_ERROR_MODEL, "nothing is free to move; remove a support");
        return NULL;
    }
    /* Among all loads, those of the preload have acted already. */
    g_autofree double *factors = ch_case_dup_factors(model, settings->load_case);
    g_autofree double *steady = settings->dynamics.preload && !settings->load_case
                                    ? ch_case_dup_factors(model, settings->dynamics.preload)
                                    : NULL;
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++)
        if (factors[i] != 0 && !(steady && steady[i] != 0) &&
            !add_load(response, ch_model_item(model, CH_LOADS, i), factors[i], filter, error))
            return NULL;
    response->loads = g_new0(double, n * response->count + 1);
    for (int i = 0; i < response->count; i++) {
        ch_problem_find_load(problem, &(ChCondition){.loading = response->drivers[i].loading},
                             response->loads + i * n);
        int equation = ch_problem_find_unresisted(problem, response->loads + i * n, FALSE);
        if (equation >= 0 && !ch_problem_fail_at(problem, equation, error, CH_NO_STIFFNESS_OR_MASS))
            return NULL;
    }
    return g_steal_pointer(&response);
}

static gboolean is_shaken(const ChResponse *response)
{
    gboolean shaken = FALSE;
    for (int i = 0; i < response->count; i++)
        shaken |= response->drivers[i].load->kind == &CH_GROUND.kind;
    return shaken;
}

static GArray *dup_conditions(ChResponse *response, const ChShapes *shapes)
{
    const ChEquations *equations = response->problem->equations;
    gsize n = (gsize)equations->count;
    g_autofree double *zero = g_new0(double, n + 1);
    GArray *conditions = ch_conditions_new();
    for (int i = 0; i < shapes->count; i++) {
        ChCondition condition = ch_condition_of_mode(
            equations, shapes->vectors + i * n, shapes->eigenvalues ? shapes->eigenvalues[i] : 0);
        g_array_append_val(conditions, condition);
    }
    for (int i = 0; i < response->count; i++) {
        ChCondition condition = {
            ch_project_expand(equations, shapes->corrections ? shapes->corrections + i * n : zero,
                              NULL),
            shapes->inertias ? ch_project_expand(equations, shapes->inertias + i * n, NULL) : NULL,
            g_steal_pointer(&response->drivers[i].loading)};
        g_array_append_val(conditions, condition);
    }
    for (int axis = 0; axis < 3 && is_shaken(response); axis++) {
        ChCondition condition = {ch_project_expand(equations, zero, NULL)};
        for (gsize node = 0; node < (gsize)equations->node_count; node++)
            condition.displacement->real[node * condition.displacement->components + axis] = 1;
        g_array_append_val(conditions, condition);
    }
    return conditions;
}

ChResult *ch_response_new_result(ChResponse *response, const ChShapes *shapes,
                                 const char *step_name, const char *step_unit, GError **error)
{
    const ChProblem *problem = response->problem;
    g_autoptr(ChResult) result =
        ch_result_new(problem->analysis->name, problem->analysis->kind->key, step_name, step_unit);
    g_autoptr(GArray) conditions = dup_conditions(response, shapes);
    for (int i = 0; i < (int)conditions->len; i++) {
        double hertz = i < shapes->count && shapes->eigenvalues
                           ? sqrt(shapes->eigenvalues[i]) / (2 * G_PI)
                           : NAN;
        g_ptr_array_add(
            ch_result_add_shape(result, hertz)->fields,
            ch_result_field_ref(g_array_index(conditions, ChCondition, i).displacement));
    }
    g_free(ch_reactions_add(problem, conditions, result->basis, result));
    json_object_set_new(result->summary, "equations", json_integer(problem->equations->count));
    if (is_shaken(response))
        ch_findings_add(problem->messages, CH_NOTE, problem->analysis,
                        "gives displacements and velocities relative to the ground, and absolute "
                        "accelerations");
    return ch_stresses_add(problem, conditions, result->basis, result, error)
               ? g_steal_pointer(&result)
               : NULL;
}

void ch_response_fill(const ChResponse *response, const ChResult *result, const ChStep *step,
                      int row, int order, const double *coordinates, int count,
                      const double *values, int stride)
{
    int translations = is_shaken(response) ? 3 : 0;
    int first = (int)result->basis->len - translations - response->count;
    double *weights = ch_step_weights(result, step, row, order);
    cblas_dcopy(count, coordinates, stride, weights, 1);
    cblas_dcopy(response->count, values, stride, weights + first, 1);
    for (int i = 0; order == 0 && translations && i < response->count; i++)
        cblas_daxpy(3, weights[first + i], response->drivers[i].ground.at, 1,
                    ch_step_weights(result, step, row, 2) + first + response->count, 1);
}

void ch_response_add_extremes(const ChResponse *response, ChResult *result)
{
    const ChModel *model = response->problem->structure->model;
    ChTable *table = ch_extremes_new_table(result, ch_model_settings(model)->units, FALSE);
    ch_progress_report(&response->problem->options->progress, "Finding peaks", CH_PROGRESS_UNKNOWN,
                       NULL);
    json_object_set_new(result->summary, "extremes",
                        ch_extremes_add(table, result, model->mesh, 0, (int)result->steps->len));
    g_ptr_array_insert(result->tables, 0, table);
}

gboolean ch_response_check_size(double numbers, const char *advice, GError **error)
{
    double room = fmin((double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE) / 4, 8e9);
    return 8 * numbers < room ||
           ch_fail(error, CH_ERROR_SOLVE, "its results would take more than %s GB; %s",
                   ch_number_rounded(room * 1e-9, 2).text, advice);
}
