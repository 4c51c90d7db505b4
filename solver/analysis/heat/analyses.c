/* Steady temperatures, and temperatures through time. */
#include "analysis/findings.h"
#include "analysis/heat/fields.h"
#include "analysis/heat/solver.h"
#include "analysis/problem.h"
#include "analysis/response.h"
#include "analysis/timeline.h"
#include "analysis/unfolding.h"
#include "base/error.h"
#include "base/json.h"
#include "base/number.h"
#include "results/quantity.h"

#include <cblas.h>
#include <string.h>

enum {
    USUAL_STEPS = 200,
    MOST_STEPS = 10000000,
    MOST_CUTS = 10
};

typedef struct {
    char *load_case;
    double duration, time_step, initial, absolute_zero, stefan_boltzmann;
    int keep;
} Settings;

/* A row of the ledger has these, and then what each load gives. */
enum {
    LOWEST,
    HIGHEST,
    COLDEST_NODE,
    HOTTEST_NODE,
    STORED,
    FIRST_LOAD
};

typedef struct {
    ChHeatSolver *solver;
    ChResult *result; /* with steps, and nothing else */
    ChResultField *rest;
    GArray *ledger;
} Record;

static void clear_record(Record *record)
{
    ch_result_unref(record->result);
    ch_result_field_unref(record->rest);
    g_array_unref(record->ledger);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Record, clear_record)

static Record start_record(ChHeatSolver *solver, const char *step_name, const char *step_unit)
{
    return (Record){
        solver,
        ch_result_new(solver->analysis->name, solver->analysis->kind->key, step_name, step_unit),
        ch_result_field_new(CH_DISPLACEMENT, solver->network->structure->mesh->node_count, 3,
                            FALSE),
        g_array_new(FALSE, FALSE, sizeof(double))};
}

static const double *get_row(const Record *record, guint step)
{
    return &g_array_index(record->ledger, double,
                          (gsize)step *(FIRST_LOAD + record->solver->boundary->loads->len));
}

static void add_step(Record *record, double time)
{
    ChHeatSolver *solver = record->solver;
    const ChNetwork *network = solver->network;
    ChStep *step = ch_result_add_step(record->result, time, NULL);
    double row[FIRST_LOAD] = {INFINITY, -INFINITY, [STORED] = solver->state.stored};
    g_ptr_array_add(step->fields, ch_result_field_ref(record->rest));
    ch_heat_fields_add(network, solver->temperatures, step);
    for (int node = 0; node < network->structure->mesh->node_count; node++)
        for (int i = 2 * network->first[node]; i < 2 * network->first[node + 1]; i++) {
            double t = solver->temperatures[i / 2];
            if (i % 2 == HIGHEST ? t <= row[HIGHEST] : t >= row[LOWEST])
                continue;
            row[i % 2] = t;
            row[COLDEST_NODE + i % 2] = network->structure->mesh->node_ids[node];
        }
    g_array_append_vals(record->ledger, row, FIRST_LOAD);
    for (guint l = 0; l < solver->boundary->loads->len; l++)
        g_array_append_val(record->ledger,
                           g_array_index(solver->boundary->loads, ChHeatLoad, l).entering);
    solver->step = (int)record->result->steps->len;
}

static const char *get_unit(const Record *record, ChDimension dimension)
{
    return ch_units_symbol(ch_model_settings(record->solver->network->structure->model)->units,
                           dimension);
}

static void add_extremes(const Record *record, ChResult *result)
{
    ChTable *table = ch_table_new("extremes", "Temperatures", FALSE);
    const char *const keys[] = {"lowest", "highest"};
    ch_table_add_words(table, "quantity", "Extreme", (const char *[]){"Lowest", "Highest", NULL});
    ch_table_add_column(table, "value", "Temperature", get_unit(record, CH_DIMENSION_DEGREES),
                        CH_COLUMN_NUMBER);
    ch_table_add_column(table, "node", "Node", "", CH_COLUMN_INTEGER);
    if (*result->abscissa) {
        ch_table_add_column(table, "at", "Time", "s", CH_COLUMN_NUMBER);
        ch_table_add_column(table, "step", "Step", "", CH_COLUMN_INTEGER);
    }
    for (int which = LOWEST; which <= HIGHEST; which++) {
        guint best = 0;
        for (guint step = 1; step < result->steps->len; step++)
            best =
                (2 * which - 1) * (get_row(record, step)[which] - get_row(record, best)[which]) > 0
                    ? step
                    : best;
        const double *row = get_row(record, best);
        ch_table_add_row(table, (double[]){which, row[which], row[COLDEST_NODE + which],
                                           ch_result_step(result, (int)best)->value, best + 1});
        json_object_set_new(result->summary, keys[which],
                            json_pack("{sosi}", "value", ch_json_number(row[which]), "node",
                                      (int)row[COLDEST_NODE + which]));
    }
    g_ptr_array_add(result->tables, table);
}

/* Of the last step. */
static void add_balance(const Record *record, ChResult *result)
{
    const GArray *loads = record->solver->boundary->loads;
    const double *row = get_row(record, result->steps->len - 1);
    ChTable *table = ch_table_new(
        "balance", *result->abscissa ? "Heat balance at the end" : "Heat balance", FALSE);
    g_autofree const char **names = g_new0(const char *, loads->len + 3);
    json_t *entering = json_object();
    double left = -row[STORED];
    for (guint l = 0; l < loads->len; l++)
        names[l] = g_array_index(loads, ChHeatLoad, l).application->load->name;
    names[loads->len] = "Being stored";
    names[loads->len + 1] = "Out of balance";
    ch_table_add_words(table, "load", "Load", names);
    ch_table_add_column(table, "heat", "Heat entering", get_unit(record, CH_DIMENSION_POWER),
                        CH_COLUMN_NUMBER);
    for (guint l = 0; l < loads->len; l++) {
        if (g_array_index(loads, ChHeatLoad, l).application->initial->len > 0)
            continue;
        left += row[FIRST_LOAD + l];
        ch_table_add_row(table, (double[]){l, row[FIRST_LOAD + l]});
        json_object_set_new(entering, names[l], ch_json_number(row[FIRST_LOAD + l]));
    }
    if (*result->abscissa)
        ch_table_add_row(table, (double[]){loads->len, row[STORED]});
    ch_table_add_row(table, (double[]){loads->len + 1, ch_number_round(left, 2)});
    json_object_update_new(result->summary, json_pack("{sososo}", "heat_entering", entering,
                                                      "heat_stored", ch_json_number(row[STORED]),
                                                      "imbalance", ch_json_number(left)));
    g_ptr_array_add(result->tables, table);
}

/* At time 0 no heat has been balanced yet. */
static void add_curve(const Record *record, ChChart *chart, const char *label, guint column)
{
    GArray *points = ch_chart_add_series(chart, label, CH_SERIES_CURVE);
    for (guint step = column >= STORED; step < record->result->steps->len; step++)
        g_array_append_vals(points,
                            (&(ChChartPoint){ch_result_step(record->result, (int)step)->value,
                                             get_row(record, step)[column], (int)step}),
                            1);
}

static void add_charts(const Record *record, ChResult *result)
{
    const GArray *loads = record->solver->boundary->loads;
    ChChart *range =
        ch_chart_new("temperatures", "Temperatures", (const char *[]){"Time", "Temperature"},
                     (const char *[]){"s", get_unit(record, CH_DIMENSION_DEGREES)});
    ChChart *balance =
        ch_chart_new("balance", "Heat balance", (const char *[]){"Time", "Heat entering"},
                     (const char *[]){"s", get_unit(record, CH_DIMENSION_POWER)});
    add_curve(record, range, "Highest", HIGHEST);
    add_curve(record, range, "Lowest", LOWEST);
    for (guint l = 0; l < loads->len; l++)
        if (g_array_index(loads, ChHeatLoad, l).application->initial->len == 0)
            add_curve(record, balance, g_array_index(loads, ChHeatLoad, l).application->load->name,
                      FIRST_LOAD + l);
    add_curve(record, balance, "Being stored", STORED);
    g_ptr_array_add(result->charts, range);
    g_ptr_array_add(result->charts, balance);
}

static ChResult *dup_described(const Record *record)
{
    const ChHeatSolver *solver = record->solver;
    ChResult *result = ch_result_dup_steps(record->result);
    json_object_update_new(result->summary, json_pack("{sisi}", "equations", solver->network->count,
                                                      "iterations", (int)solver->iterations->len));
    add_extremes(record, result);
    add_balance(record, result);
    if (*result->abscissa) {
        add_charts(record, result);
        json_object_set_new(result->summary, CH_FINISHED, json_false());
    }
    /* What is linear balances in one iteration after the first look. */
    if (solver->iterations->len > 2 * (result->steps->len - (*result->abscissa != 0)) &&
        (solver->network->varies || solver->boundary->radiating > 0))
        g_ptr_array_add(result->charts,
                        ch_unfolding_new_convergence(solver->iterations, (int)result->steps->len));
    return result;
}

static void check_temperatures(const Record *record, const ChResult *result, ChMessages *messages)
{
    const ChHeatSolver *solver = record->solver;
    if (json_number_value(json_object_get(json_object_get(result->summary, "lowest"), "value")) <
        solver->boundary->absolute_zero - 1e-6)
        ch_findings_add(
            messages, CH_WARNING, solver->analysis,
            "finds temperatures below absolute zero; check the signs and sizes of its loads");
}

static ChResult *run_steady(const ChItem *analysis, const ChStructure *structure,
                            const ChRunOptions *options, ChMessages *messages, GError **error)
{
    g_autoptr(ChHeatSolver) solver =
        ch_heat_solver_new(analysis, structure, FALSE, options, messages, error);
    GError *failure = NULL;
    if (!solver ||
        !ch_progress_report(&options->progress, "Balancing heat", CH_PROGRESS_UNKNOWN, error))
        return NULL;
    if (!ch_heat_solver_search(solver, NAN, 0, NULL, &failure)) {
        g_propagate_error(error, failure
                                     ? failure
                                     : g_error_new(CH_ERROR, CH_ERROR_SOLVE,
                                                   "its heat finds no balance; check the tables by "
                                                   "temperature, or try a heat history"));
        return NULL;
    }
    g_auto(Record) record = start_record(solver, "Case", "");
    record.result->motion = CH_MOTION_LOADING;
    add_step(&record, NAN);
    ChResult *result = dup_described(&record);
    ((ChStep *)result->steps->pdata[0])->title = g_strdup("Steady state");
    check_temperatures(&record, result, messages);
    return result;
}

/* The last two temperatures, and the step between them, which is 0 at the start. */
typedef struct {
    double *last, *earlier, *past;
    double step;
} Memory;

/* By the backward difference of second order, which damps what the step cannot follow. */
static gboolean try_step(ChHeatSolver *solver, Memory *memory, double time, double h,
                         GError **error)
{
    int n = solver->network->count;
    double ratio = memory->step > 0 ? h / memory->step : 0;
    for (int e = 0; e < n; e++)
        memory->past[e] =
            ((1 + ratio) * memory->last[e] - ratio * ratio / (1 + ratio) * memory->earlier[e]) / h;
    cblas_dcopy(n, memory->last, 1, solver->temperatures, 1);
    if (!ch_heat_solver_search(solver, time + (1 - CH_INSTANT) * h,
                               (1 + 2 * ratio) / ((1 + ratio) * h), memory->past, error))
        return FALSE;
    cblas_dcopy(n, memory->last, 1, memory->earlier, 1);
    cblas_dcopy(n, solver->temperatures, 1, memory->last, 1);
    memory->step = h;
    return TRUE;
}

/* One step, in halves and quarters where it needs them. The first begins with a sixteenth, since it
 * is only of first order. */
static gboolean advance(ChHeatSolver *solver, Memory *memory, double time, double h, GError **error)
{
    int cuts = memory->step > 0 ? 0 : 4;
    for (int done = 0; done < 1 << MOST_CUTS;) {
        int size = 1 << (MOST_CUTS - cuts);
        GError *failure = NULL;
        if (try_step(solver, memory, time + ldexp(h * done, -MOST_CUTS), ldexp(h, -cuts),
                     &failure)) {
            done += size;
            cuts -= cuts > 0 && done % (2 * size) == 0;
        } else if (failure || ++cuts > MOST_CUTS) {
            g_propagate_error(error, failure
                                         ? failure
                                         : g_error_new(CH_ERROR, CH_ERROR_SOLVE,
                                                       "even a very short step finds no balance"));
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean keep_step(Record *record, double time, gint64 *shown, GError **error)
{
    const ChRunOptions *options = record->solver->options;
    add_step(record, ch_number_round(time, 12));
    if (ch_unfolding_is_due(options, shown)) {
        g_autoptr(ChResult) preview = dup_described(record);
        options->preview(preview, options->progress.data);
    }
    return ch_response_check_size((double)record->solver->step *
                                      (7 + record->solver->network->most_levels) *
                                      record->rest->count,
                                  "keep fewer steps", error);
}

static ChResult *run_history(const ChItem *analysis, const ChStructure *structure,
                             const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    g_autoptr(ChHeatSolver) solver =
        ch_heat_solver_new(analysis, structure, TRUE, options, messages, error);
    if (!solver)
        return NULL;
    double h = isnan(settings->time_step) ? settings->duration / USUAL_STEPS : settings->time_step;
    int steps = (int)fmax(ceil(settings->duration / h - 1e-6), 1);
    gsize n = (gsize)solver->network->count;
    g_autofree double *room = g_new0(double, 3 * n + 1);
    Memory memory = {memcpy(room, solver->temperatures, n * sizeof(double)), room + n,
                     room + 2 * n};
    g_auto(Record) record = start_record(solver, "Step", "s");
    g_autoptr(GError) failure = NULL;
    gint64 shown = 0;
    for (guint l = 0; l < solver->boundary->loads->len; l++)
        ch_timeline_check_step(
            analysis, g_array_index(solver->boundary->loads, ChHeatLoad, l).function, h, messages);
    record.result->motion = CH_MOTION_TIME;
    record.result->abscissa = g_intern_static_string("Time");
    add_step(&record, 0);
    for (int step = 1, going = TRUE; going && step <= steps; step++)
        going =
            advance(solver, &memory, (step - 1) * h, h, &failure) &&
            ((step % settings->keep != 0 && step < steps) ||
             keep_step(&record, step * h, &shown, &failure)) &&
            ch_progress_report(&options->progress, "Integrating", step / (double)steps, &failure);
    if (failure && solver->step < 2) {
        g_propagate_error(error, g_steal_pointer(&failure));
        return NULL;
    }
    ChResult *result = dup_described(&record);
    check_temperatures(&record, result, messages);
    ch_unfolding_conclude(result, analysis, failure, messages);
    return result;
}

static const char *find_conflict(gconstpointer data)
{
    const Settings *settings = data;
    return settings->duration / settings->time_step > MOST_STEPS
               ? "That would take over ten million steps"
               : NULL;
}

#define INITIAL                                                                                    \
    CH_FIELD(Settings, initial, NUMBER, "Start at"), .dimension = CH_DIMENSION_DEGREES,            \
                                                     .initial = "20"
#define CONSTANTS                                                                                  \
    {CH_FIELD(Settings, absolute_zero, NUMBER, "Absolute zero"),                                   \
     .dimension = CH_DIMENSION_DEGREES, .initial = "-273.15", .advanced = TRUE,                    \
     .help = "For radiation. With 0, a model without units is in kelvin or in degrees Rankine."},  \
    {                                                                                              \
        CH_FIELD(Settings, stefan_boltzmann, NUMBER, "Stefan–Boltzmann"),                          \
            .dimension = CH_DIMENSION_RADIANCE, .initial = "5.670374419e-8", .advanced = TRUE,     \
            .range = CH_RANGE_POSITIVE,                                                            \
            .help = "The constant of radiation, which a model without units may need to change."   \
    }

static const ChField STEADY_FIELDS[] = {
    {CH_CASE_FIELD(Settings)},
    {INITIAL, .advanced = TRUE, .help = "Where the iteration begins."},
    CONSTANTS,
    {0}};

static const ChField HISTORY_FIELDS[] = {
    {CH_CASE_FIELD(Settings)},
    {CH_FIELD(Settings, duration, NUMBER, "Duration"), .dimension = CH_DIMENSION_TIME,
     .initial = "60", .required = TRUE, .range = CH_RANGE_POSITIVE, .help = "From time 0."},
    {CH_FIELD(Settings, time_step, NUMBER, "Time step"), .dimension = CH_DIMENSION_TIME,
     .optional = TRUE, .blank = "200 steps", .range = CH_RANGE_POSITIVE,
     .help = "Any step is stable. Check its accuracy by halving it."},
    {INITIAL, .help = "The temperature at time 0, where no load gives one."},
    {CH_FIELD(Settings, keep, INTEGER, "Keep every"), .initial = "1", .advanced = TRUE,
     .range = CH_RANGE_POSITIVE, .help = "Only every so many steps are kept, and the last."},
    CONSTANTS,
    {0},
};

const ChAnalysisKind CH_STEADY_HEAT = {{CH_ANALYSES, "heat", "Steady heat",
                                        "The temperatures at which all heat balances.",
                                        sizeof(Settings), STEADY_FIELDS, .menu = "Heat"},
                                       run_steady,
                                       .of_heat = TRUE};
const ChAnalysisKind CH_HEAT_HISTORY = {{CH_ANALYSES, "heat-transient", "Heat history",
                                         "Temperatures through time.", sizeof(Settings),
                                         HISTORY_FIELDS, find_conflict, "Heat"},
                                        run_history,
                                        .of_heat = TRUE};
