#include "analysis/timeline.h"

#include "analysis/findings.h"
#include "analysis/projection.h"
#include "analysis/static_solver.h"
#include "base/error.h"
#include "model/case.h"

#include <cblas.h>

enum {
    FEWEST_STEPS = 1000,
    MOST_STEPS = 100000000,
    MOST_KEPT = 2000000,
    MOST_SUBSTEPS = 100,
    PERIODS = 5
};

const ChChoice CH_INTEGRATORS[] = {{"exact", "Exact"},
                                   {"newmark", "Newmark"},
                                   {"wilson", "Wilson θ"},
                                   {"hht", "HHT α"},
                                   {NULL, NULL}};

ChLoadUse ch_timeline_filter(const ChItem *load, const ChItem *function)
{
    return !function || ch_function_domain(function) == CH_OF_TIME ? CH_LOAD_ACTS
                                                                   : CH_LOAD_IS_LEFT_OUT;
}

void ch_timeline_free(ChTimeline *timeline)
{
    g_free(timeline->start);
    g_free(timeline);
}

/* The largest of 1, 2 and 5 times a power of ten that is no more. */
static double round_down(double value)
{
    double decade = pow(10, floor(log10(value) + 1e-9));
    return decade * (value >= 4.9999 * decade ? 5 : value >= 1.9999 * decade ? 2 : 1);
}

void ch_timeline_check_step(const ChItem *analysis, const ChItem *function, double step,
                            ChMessages *messages)
{
    double resolution = ch_number_round(ch_function_extent(function).resolution, 9);
    /* A sine is followed within 1 % on a third as many steps. */
    if (function && step / resolution - 1e-6 > (ch_function_extent(function).rows ? 1 : 3))
        ch_findings_add(messages, CH_WARNING, analysis,
                        "has too long a time step to follow “%s”, which needs %s s", function->name,
                        ch_number_rounded(resolution, 3).text);
}

static gboolean choose_steps(ChTimeline *timeline, double period, GError **error)
{
    const ChResponse *response = timeline->response;
    const ChTimeSettings *settings = timeline->settings;
    const ChItem *finest = NULL;
    double duration = PERIODS * period;
    for (int i = 0; i < response->count; i++) {
        ChExtent extent = ch_function_extent(response->drivers[i].function);
        duration = fmax(duration, isfinite(extent.end) ? extent.end
                                  : period > 0         ? extent.start + PERIODS * period
                                                       : 0);
        finest = extent.resolution < ch_function_extent(finest).resolution
                     ? response->drivers[i].function
                     : finest;
    }
    duration = isnan(settings->duration) ? duration : settings->duration;
    if (!(duration > 0))
        return ch_fail(error, CH_ERROR_MODEL, "no function comes to an end; give a duration");
    double resolution = ch_number_round(ch_function_extent(finest).resolution, 9);
    double even = round_down(duration / FEWEST_STEPS);
    timeline->step = !isnan(settings->time_step) ? settings->time_step
                     : isfinite(resolution)      ? resolution / ceil(resolution / even - 1e-6)
                                                 : even;
    double steps = ceil(duration / timeline->step - 1e-6);
    if (steps > MOST_STEPS || steps / settings->keep > MOST_KEPT)
        return ch_fail(
            error, CH_ERROR_MODEL,
            "it would take %s steps; use a longer step or a shorter duration, or keep fewer",
            ch_number_rounded(steps, 3).text);
    timeline->steps = (int)fmax(steps, 1);
    double parts = fmax(ceil(timeline->step / resolution - 1e-6), 1);
    timeline->substeps = timeline->integrator == CH_EXACT ? (int)fmin(parts, MOST_SUBSTEPS) : 1;
    ch_timeline_check_step(response->problem->analysis, finest, timeline->step / timeline->substeps,
                           response->problem->messages);
    return TRUE;
}

static gboolean add_initial(const ChModel *model, const ChItem *load, double factor,
                            ChResultField *const *fields, GError **error)
{
    const ChInitial *initial = load->data;
    g_autoptr(GArray) nodes = ch_load_dup_nodes(load, model, NULL);
    gsize width = (gsize)fields[0]->components;
    for (guint i = 0; nodes && i < nodes->len; i++) {
        int node = g_array_index(nodes, int, i);
        ChVec3 arm = ch_vec3_subtract(model->mesh->points[node], initial->centre);
        ChWrench velocity = {
            {ch_vec3_add(initial->velocity, ch_vec3_cross(initial->angular_velocity, arm)),
             initial->angular_velocity}};
        cblas_daxpy(3, factor, initial->displacement.at, 1, fields[0]->real + node * width, 1);
        cblas_daxpy((int)width, factor, velocity.at, 1, fields[1]->real + node * width, 1);
    }
    for (guint first = 0; first < initial->by_node->len; first += 13) {
        const double *row = &g_array_index(initial->by_node, double, first);
        int node = ch_mesh_find_node(model->mesh, (int)*row);
        if (node < 0)
            return ch_fail(error, CH_ERROR_MODEL, "“%s” lists node %d, which does not exist",
                           load->name, (int)*row);
        for (gsize rate = 0; rate < 2; rate++)
            cblas_daxpy((int)width, factor, row + 1 + 6 * rate, 1,
                        fields[rate]->real + node * width, 1);
    }
    return TRUE;
}

gboolean ch_timeline_add_initial(const ChModel *model, const double *factors,
                                 ChResultField *const *fields, GError **error)
{
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++)
        if (ch_model_item(model, CH_LOADS, i)->kind == &CH_INITIAL.kind &&
            !add_initial(model, ch_model_item(model, CH_LOADS, i), factors[i], fields, error))
            return FALSE;
    return TRUE;
}

static gboolean find_start(ChTimeline *timeline, GError **error)
{
    const ChProblem *problem = timeline->response->problem;
    const ChModel *model = problem->structure->model;
    const char *bent_by = timeline->settings->start;
    g_autoptr(ChStaticSolver) solver = bent_by ? ch_static_solver_new(problem, error) : NULL;
    g_autoptr(GArray) bent =
        solver ? ch_static_solver_dup_conditions(solver, &bent_by, 1, error) : NULL;
    if (bent_by && !bent)
        return FALSE;
    g_autoptr(ChResultField) u =
        bent ? ch_result_field_ref(g_array_index(bent, ChCondition, 0).displacement)
             : ch_project_expand(problem->equations, timeline->start, NULL);
    g_autoptr(ChResultField) v = ch_project_expand(problem->equations, timeline->start, NULL);
    g_autofree double *factors = ch_case_dup_factors(model, timeline->settings->response.load_case);
    if (!ch_timeline_add_initial(model, factors, (ChResultField *[]){u, v}, error))
        return FALSE;
    ch_project_gather(problem->equations, u, timeline->start);
    ch_project_gather(problem->equations, v, timeline->start + problem->equations->count);
    for (int i = 0; !bent_by && i < timeline->response->count; i++)
        if (!timeline->response->drivers[i].function)
            ch_findings_add(problem->messages, CH_NOTE, problem->analysis,
                            "applies “%s” suddenly at time 0, since it has no function",
                            timeline->response->drivers[i].load->name);
    return timeline->response->count > 0 ||
           cblas_dasum(2 * problem->equations->count, timeline->start, 1) > 0 ||
           ch_fail(error, CH_ERROR_MODEL,
                   "nothing sets the structure moving; add a load or an initial motion");
}

ChTimeline *ch_timeline_new(ChResponse *response, double period, GError **error)
{
    const ChItem *analysis = response->problem->analysis;
    const ChTimeSettings *settings = analysis->data;
    g_autoptr(ChTimeline) timeline = g_new(ChTimeline, 1);
    *timeline =
        (ChTimeline){response, settings,
                     (ChIntegrator)(ch_kind_find_field(analysis->kind, "integrator")->choices -
                                    CH_INTEGRATORS + settings->integrator),
                     .start = g_new0(double, 2 * (gsize)response->problem->equations->count + 1)};
    return find_start(timeline, error) && choose_steps(timeline, period, error)
               ? g_steal_pointer(&timeline)
               : NULL;
}

ChScheme ch_timeline_scheme(const ChTimeline *timeline)
{
    const ChTimeSettings *settings = timeline->settings;
    if (timeline->integrator == CH_NEWMARK)
        return (ChScheme){settings->newmark_beta, settings->newmark_gamma, 0, 1};
    return timeline->integrator == CH_WILSON ? ch_scheme_wilson(settings->theta)
                                             : ch_scheme_hht(settings->hht_alpha);
}

void ch_timeline_values(gpointer data, double time, double *values)
{
    const ChResponse *response = (*(const ChTimeline **)data)->response;
    for (int i = 0; i < response->count; i++)
        values[i] = ch_function_value(response->drivers[i].function, time);
}

gboolean ch_timeline_check(const ChTimeline *timeline, int step, const double *state, int size,
                           GError **error)
{
    if (!(cblas_dasum(3 * size, state, 1) < 1e100))
        return ch_fail(error, CH_ERROR_SOLVE,
                       "the motion grows without bound by %s s, so the structure is unstable",
                       ch_number_rounded(step * timeline->step, 4).text);
    return (size < 1000 && step % 64) ||
           ch_progress_report(&timeline->response->problem->options->progress, "Integrating",
                              step / (double)timeline->steps, error);
}

void ch_timeline_add_step(const ChTimeline *timeline, ChResult *result, int step,
                          const double *const *coordinates, const int *counts)
{
    const ChResponse *response = timeline->response;
    gsize n = (gsize)response->count;
    double length = timeline->step / timeline->substeps;
    g_autofree double *values = g_new0(double, CH_ORDERS *n + 1);
    ch_timeline_values(&timeline, (step + CH_INSTANT) * timeline->step, values);
    ch_timeline_values(&timeline, (step - CH_INSTANT) * timeline->step + length, values + n);
    for (gsize i = 0; i < n; i++)
        values[n + i] = (values[n + i] - values[i]) / length;
    ChStep *added =
        ch_result_add_mix(result, ch_number_round(step * timeline->step, 12), CH_MIX_PLAIN, 1, 1);
    for (int order = 0; order < CH_ORDERS; order++)
        ch_response_fill(response, result, added, 0, order, coordinates[order], counts[order],
                         values + order * n, 1);
}

void ch_timeline_finish(const ChTimeline *timeline, ChResult *result)
{
    result->motion = CH_MOTION_TIME;
    result->abscissa = g_intern_static_string("Time");
    json_object_update_new(result->summary,
                           json_pack("{sfsfsi}", "time_step", timeline->step, "end_time",
                                     ch_result_step(result, (int)result->steps->len - 1)->value,
                                     "steps", (int)result->steps->len));
    ch_response_add_extremes(timeline->response, result);
}
