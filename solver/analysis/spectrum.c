/* The likely peaks under ground motion, from the peak of each mode. */
#include "algebra/covariance.h"
#include "analysis/extremes.h"
#include "analysis/findings.h"
#include "analysis/shock.h"
#include "analysis/superposition.h"
#include "base/error.h"

#include <cblas.h>
#include <string.h>

enum {
    CQC,
    SRSS,
    ABSOLUTE
};

typedef struct {
    ChResponseSettings response;
    int combination, directions;
} Settings;

typedef struct {
    const Settings *settings;
    const ChSuperposition *modes;
    double *mixing; /* [modes²] each column is what one row takes of the modes */
    ChResult *result;
    ChTable *table;
    ChChart *chart;
} Spectrum;

static ChLoadUse filter(const ChItem *load, const ChItem *function)
{
    gboolean suits = function && (ch_function_domain(function) == CH_OF_TIME ||
                                  ch_function_domain(function) == CH_OF_PERIOD);
    return load->kind == &CH_GROUND.kind && suits ? CH_LOAD_ACTS : CH_LOAD_IS_LEFT_OUT;
}

static double get_ratio(const ChSuperposition *modes, gsize mode)
{
    return modes->system->damping[mode] / (2 * sqrt(modes->eigenvalues[mode]));
}

/* Der Kiureghian, Earthquake Eng. Struct. Dyn. 9 (1981) 419. */
static double correlate(const ChSuperposition *modes, gsize i, gsize j)
{
    double r = sqrt(modes->eigenvalues[j] / modes->eigenvalues[i]);
    double a = fmax(get_ratio(modes, i), 1e-6);
    double b = fmax(get_ratio(modes, j), 1e-6);
    return 8 * sqrt(a * b) * (a + r * b) * r * sqrt(r) /
           (pow(1 - r * r, 2) + 4 * a * b * r * (1 + r * r) + 4 * (a * a + b * b) * r * r);
}

static double *dup_mixing(const ChSuperposition *modes, int combination)
{
    gsize m = (gsize)modes->count;
    double *mixing = g_new0(double, m *m + 1);
    for (gsize at = 0; at < m * m; at++)
        mixing[at] = combination == CQC ? correlate(modes, at % m, at / m) : at % m == at / m;
    if (combination == CQC)
        ch_covariance_take_root(mixing, modes->count);
    return mixing;
}

static void warn_of_close_modes(const ChSuperposition *modes, int driver)
{
    const ChProblem *problem = modes->response->problem;
    for (int i = 1; i < modes->count; i++)
        if (correlate(modes, i - 1, i) > 0.4 &&
            fmin(ch_superposition_mass_share(modes, driver, i - 1),
                 ch_superposition_mass_share(modes, driver, i)) > 0.01)
            ch_findings_add(problem->messages, CH_WARNING, problem->analysis,
                            "takes modes %d and %d as independent, though they are close; use CQC",
                            i, i + 1);
}

/* A row for each column of the mixing, and one for the mass that the modes miss. */
static void fill_rows(const Spectrum *spectrum, const ChStep *step, int driver,
                      const double *accelerations, double ground_peak)
{
    const ChSuperposition *modes = spectrum->modes;
    const ChResponse *response = modes->response;
    gsize m = (gsize)modes->count;
    const double *loads = modes->loads + driver * m;
    g_autofree double *q = g_new0(double, m + 1);
    g_autofree double *values = g_new0(double, response->count + 1);
    for (gsize at = 0; at < CH_ORDERS * m; at++) {
        for (gsize i = 0; i < m; i++)
            q[i] = spectrum->mixing[at / CH_ORDERS * m + i] * loads[i] * accelerations[i] *
                   pow(modes->eigenvalues[i], (double)(at % CH_ORDERS) / 2 - 1);
        ch_response_fill(response, spectrum->result, step, (int)(at / CH_ORDERS),
                         (int)(at % CH_ORDERS), q, modes->count, values, 1);
    }
    values[driver] = response->settings->static_correction ? ground_peak : 0;
    ch_response_fill(response, spectrum->result, step, modes->count, 0, q, 0, values, 1);
    cblas_daxpy(modes->count, values[driver], loads, 1,
                ch_step_weights(spectrum->result, step, modes->count, 2), 1);
}

static void add_curve(const Spectrum *spectrum, const ChDriver *driver, const ChShock *shock)
{
    enum {
        POINTS = 120
    };
    const ChSuperposition *modes = spectrum->modes;
    double shortest = G_PI / sqrt(modes->eigenvalues[modes->count - 1]);
    double longest = 6 * G_PI / sqrt(modes->eigenvalues[0]);
    GArray *points = ch_chart_add_series(spectrum->chart, driver->load->name, CH_SERIES_CURVE);
    for (int i = 0; i <= POINTS; i++) {
        double period = shortest * pow(longest / shortest, i / (double)POINTS);
        g_array_append_vals(
            points,
            (&(ChChartPoint){period,
                             ch_vec3_length(driver->ground) *
                                 ch_shock_acceleration(shock, period, get_ratio(modes, 0)),
                             -1}),
            1);
    }
}

static gboolean add_direction(const Spectrum *spectrum, int index, GError **error)
{
    const ChSuperposition *modes = spectrum->modes;
    const ChDriver *driver = &modes->response->drivers[index];
    const ChProblem *problem = modes->response->problem;
    g_autoptr(ChShock) shock = ch_shock_new(driver->function, error);
    if (!shock)
        return FALSE;
    add_curve(spectrum, driver, shock);
    GArray *marks = ch_chart_add_series(spectrum->chart, "Modes", CH_SERIES_MARKS);
    g_autofree double *accelerations = g_new0(double, modes->count + 1);
    for (int i = 0; i < modes->count; i++) {
        double period = 2 * G_PI / sqrt(modes->eigenvalues[i]);
        double share = ch_superposition_mass_share(modes, index, i);
        accelerations[i] = ch_shock_acceleration(shock, period, get_ratio(modes, i));
        double peak = accelerations[i] * ch_vec3_length(driver->ground);
        ch_table_add_row(
            spectrum->table,
            (double[]){index, i + 1, period, peak, 100 * share,
                       share > 1e-12
                           ? share * peak * ch_rigid_mass_total(&problem->matrices->rigid_mass)
                           : 0});
        g_array_append_vals(marks, (&(ChChartPoint){period, peak, -1}), share > 0.01);
        if (i == 0 && ch_function_domain(driver->function) == CH_OF_PERIOD &&
            period > ch_function_extent(driver->function).end)
            ch_findings_add(problem->messages, CH_WARNING, driver->function,
                            "ends before the period of mode 1, so its last value is used there");
    }
    if (spectrum->settings->combination == SRSS)
        warn_of_close_modes(modes, index);
    ChStep *step = ch_result_add_mix(spectrum->result, NAN,
                                     spectrum->settings->combination == ABSOLUTE ? CH_MIX_ABSOLUTE
                                                                                 : CH_MIX_SRSS,
                                     modes->count + 1, 1);
    step->title = g_strdup(driver->load->name);
    fill_rows(spectrum, step, index, accelerations, ch_shock_acceleration(shock, 0, 0));
    return TRUE;
}

/* It comes before the directions. */
static void add_all_directions(const Spectrum *spectrum)
{
    static const ChMix RULES[] = {CH_MIX_SRSS, CH_MIX_THIRTY, CH_MIX_ABSOLUTE};
    ChResult *result = spectrum->result;
    int count = (int)result->steps->len;
    const ChStep *first = ch_result_step(result, 0);
    ChStep *all = ch_result_add_mix(result, NAN, first->within, first->rows, count);
    all->title = g_strdup("All directions");
    all->across = RULES[spectrum->settings->directions];
    for (int i = 0; i < count; i++)
        memcpy(ch_step_weights(result, all, i * all->rows, 0), ch_result_step(result, i)->weights,
               sizeof(double) * all->rows * CH_ORDERS * result->basis->len);
    g_ptr_array_insert(result->steps, 0, g_ptr_array_steal_index(result->steps, (guint)count));
}

static ChTable *new_table(const ChResponse *response, ChUnits units)
{
    g_autofree const char **names = g_new0(const char *, response->count + 1);
    for (int i = 0; i < response->count; i++)
        names[i] = response->drivers[i].load->name;
    ChTable *table = ch_table_new("contributions", "Peaks of the modes", FALSE);
    ch_table_add_words(table, "load", "Direction", names);
    ch_table_add_column(table, "mode", "Mode", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "period", "Period", "s", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "acceleration", "Acceleration",
                        ch_units_symbol(units, CH_DIMENSION_ACCELERATION), CH_COLUMN_NUMBER);
    ch_table_add_column(table, "mass_percent", "Mass", "%", CH_COLUMN_PERCENT);
    ch_table_add_column(table, "base_shear", "Base shear",
                        ch_units_symbol(units, CH_DIMENSION_FORCE), CH_COLUMN_NUMBER);
    return table;
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    ChUnits units = ch_model_settings(structure->model)->units;
    g_autoptr(ChResponse) response =
        ch_response_new(analysis, structure, filter, options, messages, error);
    if (!response ||
        (response->count == 0 &&
         !ch_fail(error, CH_ERROR_MODEL,
                  "it needs a ground acceleration whose function is a spectrum or a record")))
        return NULL;
    g_autoptr(ChSuperposition) modes = ch_superposition_new(response, TRUE, error);
    if (!modes || (modes->eigenvalues[0] == 0 &&
                   !ch_fail(error, CH_ERROR_MODEL, "the structure can move freely; support it")))
        return NULL;
    g_autoptr(ChResult) result = ch_superposition_new_result(modes, "Peak", "", error);
    if (!result)
        return NULL;
    g_autofree double *mixing = dup_mixing(modes, settings->combination);
    Spectrum spectrum = {
        settings,
        modes,
        mixing,
        result,
        new_table(response, units),
        ch_chart_new("spectrum", "Response spectrum",
                     (const char *[]){"Period", "Pseudo-acceleration"},
                     (const char *[]){"s", ch_units_symbol(units, CH_DIMENSION_ACCELERATION)})};
    spectrum.chart->logarithmic[0] = TRUE;
    result->motion = CH_MOTION_NONE;
    g_ptr_array_insert(result->tables, 0, spectrum.table);
    g_ptr_array_add(result->charts, spectrum.chart);
    for (int i = 0; i < response->count; i++)
        if (!ch_progress_report(&options->progress, "Combining", i / (double)response->count,
                                error) ||
            !add_direction(&spectrum, i, error))
            return NULL;
    if (response->count > 1)
        add_all_directions(&spectrum);
    ChTable *table = ch_extremes_new_table(result, units, TRUE);
    json_object_update_new(result->summary,
                           json_pack("{soso}", "extremes",
                                     ch_extremes_add(table, result, structure->mesh, 0, 1),
                                     "contributions", ch_table_to_json(spectrum.table)));
    for (int i = 1; i < (int)result->steps->len; i++)
        json_decref(ch_extremes_add(table, result, structure->mesh, i, 1));
    g_ptr_array_insert(result->tables, 0, table);
    return g_steal_pointer(&result);
}

static const ChChoice COMBINATIONS[] = {
    {"cqc", "CQC"}, {"srss", "SRSS"}, {"absolute", "Absolute sum"}, {NULL, NULL}};
static const ChChoice DIRECTIONS[] = {
    {"srss", "SRSS"}, {"thirty", "100 % + 30 %"}, {"absolute", "Absolute sum"}, {NULL, NULL}};

static const ChField FIELDS[] = {
    CH_RESPONSE_CASE_FIELD,
    CH_RESPONSE_MODES_FIELD,
    {CH_FIELD(ChResponseSettings, damping_ratio, NUMBER, "Damping ratio"), .initial = "0.05",
     .range = CH_RANGE_CLOSED, .high = 1,
     .help = "For CQC, and for the spectrum of a record. It does not change a spectrum that is "
             "given by rows."},
    {CH_FIELD(Settings, combination, CHOICE, "Modes by"), .choices = COMBINATIONS,
     .help = "CQC allows for modes of like frequency. The absolute sum is an upper bound."},
    {CH_FIELD(Settings, directions, CHOICE, "Directions by"), .choices = DIRECTIONS,
     .help = "Each ground acceleration is one direction."},
    {.key = "missing_mass",
     .offset = offsetof(ChResponseSettings, static_correction),
     .type = CH_FIELD_BOOLEAN,
     .label = "Missing mass",
     .initial = "true",
     .help = "The mass that the modes leave out moves with the ground, at the spectrum’s value for "
             "a period of 0."},
    CH_MODAL_RESPONSE_FIELDS,
    CH_RESPONSE_FIELDS,
    {0},
};

const ChAnalysisKind CH_RESPONSE_SPECTRUM = {
    {CH_ANALYSES, "spectrum", "Response spectrum",
     "The likely peaks under ground motion, from a spectrum or a record.", sizeof(Settings), FIELDS,
     .menu = "Frequency domain"},
    run};
