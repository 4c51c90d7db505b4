/* Undamped forward critical speeds against the stiffness of the bearings. */
#include "analysis/dynamics.h"
#include "analysis/spin.h"
#include "base/error.h"
#include "model/bearing.h"

typedef struct {
    ChDynamicsSettings common;
    double min_stiffness, max_stiffness;
    int points;
} Settings;

typedef struct {
    const ChDynamics *dynamics;
    double stiffness;
} Trial;

enum {
    MOST_CURVES = 10,
    MOST_ROUNDS = 20
};

/* Puts the trial's stiffness in place of each bearing's own. */
static void add_bearings(gconstpointer data, double speed, ChTriplets *coupling,
                         ChTriplets *damping)
{
    const Trial *trial = data;
    const GArray *links = trial->dynamics->equations->restraints->links;
    for (guint l = 0; l < links->len; l++) {
        const ChLink *link = &g_array_index(links, ChLink, l);
        ChBearingMatrices own = ch_bearing_at(link->bearing->data, 0);
        ChVec3 axis = ch_vec3_unit(((const ChBearing *)link->bearing->data)->axis);
        double change[9];
        for (int i = 0; i < 9; i++)
            change[i] = trial->stiffness * ((i % 4 == 0) - axis.at[i / 3] * axis.at[i % 3]) -
                        own.stiffness[i] + own.coupling[i];
        ch_dynamics_add_link(trial->dynamics, link, change, coupling);
    }
}

/* Adds a step for each of the lowest that whirl forward, and returns their number. */
static int add_steps(const Trial *trial, int wanted, ChResult *result, double *residual)
{
    ChReduced *reduced = trial->dynamics->reduced;
    guint first = result->steps->len;
    for (int round = 0;; round++) {
        g_autoptr(ChRoots) roots = ch_reduced_solve_synchronous(reduced);
        double worst = 0;
        g_ptr_array_set_size(result->steps, (int)first);
        for (int i = 0; i < roots->count && result->steps->len < first + wanted; i++) {
            ChWhirl whirl = CH_WHIRL_NONE;
            g_autoptr(ChResultField) shape =
                ch_dynamics_dup_shape(trial->dynamics, ch_roots_vector(roots, i), &whirl);
            worst = fmax(worst, ch_reduced_check(reduced, cimag(roots->values[i]), roots, i,
                                                 CH_DYNAMICS_TOLERANCE));
            if (whirl == CH_WHIRL_FORWARD || whirl == CH_WHIRL_MIXED)
                g_ptr_array_add(ch_result_add_step(result, cimag(roots->values[i]) / CH_RPM,
                                                   CH_WHIRL_KEYS[whirl])
                                    ->fields,
                                g_steal_pointer(&shape));
        }
        if (round == MOST_ROUNDS || !ch_reduced_grow(reduced)) {
            *residual = fmax(*residual, worst);
            return (int)(result->steps->len - first);
        }
    }
}

static void add_row(const Trial *trial, int wanted, ChResult *result, double *residual)
{
    const ChChart *chart = result->charts->pdata[0];
    double row[1 + MOST_CURVES] = {trial->stiffness};
    int first = (int)result->steps->len;
    int found = add_steps(trial, wanted, result, residual);
    for (int i = 0; i < wanted; i++) {
        ChStep *step = i < found ? result->steps->pdata[first + i] : NULL;
        row[1 + i] = step ? step->value : NAN;
        if (!step)
            continue;
        step->title = g_strdup_printf("Critical speed %d at %s %s", i + 1,
                                      ch_number_rounded(trial->stiffness, 3).text, chart->units[0]);
        g_array_append_vals(g_array_index(chart->series, ChSeries, i).points,
                            (&(ChChartPoint){trial->stiffness, step->value, first + i}), 1);
    }
    ch_table_add_row(result->tables->pdata[0], row);
}

static ChResult *new_result(const ChItem *analysis, const char *unit)
{
    ChResult *result = ch_result_new(analysis->name, analysis->kind->key, "Point", "rpm");
    ChChart *chart =
        ch_chart_new("map", "Critical speed map", (const char *[]){"Bearing stiffness", "Speed"},
                     (const char *[]){unit, "rpm"});
    ChTable *table = ch_table_new("map", chart->title, FALSE);
    result->normalised = chart->logarithmic[0] = chart->logarithmic[1] = TRUE;
    ch_table_add_column(table, "stiffnesses", "Stiffness", unit, CH_COLUMN_NUMBER);
    for (int i = 1; i <= ((const Settings *)analysis->data)->common.modes; i++) {
        g_autofree char *key = g_strdup_printf("critical_%d_rpm", i);
        g_autofree char *label = g_strdup_printf("Critical %d", i);
        ch_table_add_column(table, key, label, "rpm", CH_COLUMN_NUMBER);
        ch_chart_add_series(chart, label, CH_SERIES_CURVE);
    }
    g_ptr_array_add(result->tables, table);
    g_ptr_array_add(result->charts, chart);
    return result;
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    const ChSpin *spin = ch_spin_get_first(structure->model);
    g_autoptr(ChDynamics) dynamics =
        ch_dynamics_new_undamped(analysis, structure, options, messages, error);
    if (!dynamics)
        return NULL;
    if (!spin || spin->frame != CH_FRAME_FIXED ||
        dynamics->equations->restraints->links->len == 0) {
        ch_fail(error, CH_ERROR_MODEL,
                "it needs a rotor that spins in the fixed frame, on bearings");
        return NULL;
    }
    Trial trial = {dynamics};
    dynamics->problem.add_varying = add_bearings;
    dynamics->problem.data = &trial;
    g_autoptr(ChResult) result =
        new_result(analysis, ch_units_symbol(ch_model_settings(structure->model)->units,
                                             CH_DIMENSION_STIFFNESS));
    double residual = 0;
    for (int i = 0; i < settings->points; i++) {
        double share = i / (settings->points - 1.0);
        if (!ch_progress_report(&options->progress, "Sweeping", share, error))
            return NULL;
        trial.stiffness = ch_number_round(
            settings->min_stiffness * pow(settings->max_stiffness / settings->min_stiffness, share),
            12);
        add_row(&trial, settings->common.modes, result, &residual);
    }
    json_object_update_new(result->summary, ch_table_to_json(result->tables->pdata[0]));
    ch_dynamics_give_verdict(dynamics, residual, FALSE, result->summary);
    return g_steal_pointer(&result);
}

static const char *find_conflict(gconstpointer data)
{
    const Settings *settings = data;
    return settings->min_stiffness < settings->max_stiffness ? NULL
                                                             : "The range must end above its start";
}

static const ChField FIELDS[] = {
    {CH_FIELD(ChDynamicsSettings, modes, INTEGER, "Curves"), .initial = "3",
     .range = CH_RANGE_CLOSED, .low = 1, .high = MOST_CURVES,
     .help = "How many of the lowest forward critical speeds."},
    {CH_FIELD(Settings, min_stiffness, NUMBER, "From"), .dimension = CH_DIMENSION_STIFFNESS,
     .initial = "1e5", .required = TRUE, .range = CH_RANGE_POSITIVE,
     .help = "Every bearing gets this stiffness in both directions, and no damping."},
    {CH_FIELD(Settings, max_stiffness, NUMBER, "Up to"), .dimension = CH_DIMENSION_STIFFNESS,
     .initial = "1e9", .required = TRUE, .range = CH_RANGE_POSITIVE, .help = "The last stiffness."},
    {CH_FIELD(Settings, points, INTEGER, "Points"), .initial = "41", .range = CH_RANGE_CLOSED,
     .low = 2, .high = 1000, .help = "Evenly spaced on a logarithmic scale."},
    CH_COUNT_LARGE_FIELD,
    {0},
};

const ChAnalysisKind CH_SPEED_MAP = {
    {CH_ANALYSES, "speed-map", "Critical speed map",
     "Undamped critical speeds against the stiffness of the bearings.", sizeof(Settings), FIELDS,
     find_conflict, .menu = "Spinning and damped"},
    run,
};
