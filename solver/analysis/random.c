/* The stationary response to loads with a power spectral density. Loads that share a density move
 * together, and others are independent. */
#include "algebra/covariance.h"
#include "analysis/extremes.h"
#include "analysis/frequencies.h"
#include "base/error.h"
#include "elements/quadrature.h"

#include <cblas.h>

enum {
    FREQUENCIES = 200,
    GAUSS_POINTS = 3
};

typedef struct {
    const ChSuperposition *modes;
    GPtrArray *densities; /* ChItem */
    ChResult *result;
} Random;

static ChLoadUse filter(const ChItem *load, const ChItem *function)
{
    return function && ch_function_domain(function) == CH_DENSITY ? CH_LOAD_ACTS
                                                                  : CH_LOAD_IS_LEFT_OUT;
}

/* Two rows for each density, whose squares add up to the response's own. */
static const ChStep *add_step(const Random *random, double hertz, GError **error)
{
    const ChResponse *response = random->modes->response;
    ChStep *step =
        ch_result_add_mix(random->result, hertz, CH_MIX_SRSS, 2 * (int)random->densities->len, 1);
    g_autofree double complex *values = g_new0(double complex, response->count + 1);
    for (guint source = 0; source < random->densities->len; source++) {
        for (int i = 0; i < response->count; i++) {
            const ChDriver *driver = &response->drivers[i];
            values[i] =
                driver->function == random->densities->pdata[source]
                    ? sqrt(ch_function_value(driver->function, hertz)) * cexp(I * driver->phase)
                    : 0;
        }
        g_autofree double complex *q =
            ch_frequencies_dup_response(random->modes, hertz, values, error);
        if (!q)
            return NULL;
        ch_frequencies_fill(response, random->result, step, 2 * (int)source, hertz, q,
                            random->modes->system->size, values);
    }
    return step;
}

/* The first step becomes the root of the weights' covariance, by Gauss's rule in each interval. */
static gboolean integrate(const Random *random, const GArray *frequencies, GError **error)
{
    ChResult *result = random->result;
    int shapes = (int)result->basis->len;
    gsize entries = (gsize)shapes * shapes;
    ChRule rule = ch_rule_for(CH_SHAPE_LINE2, 0, GAUSS_POINTS);
    g_autofree double *covariances = g_new0(double, CH_ORDERS *entries + 1);
    for (guint i = 0; i < GAUSS_POINTS * (frequencies->len - 1); i++) {
        const double *ends = &g_array_index(frequencies, double, i / GAUSS_POINTS);
        double half = (ends[1] - ends[0]) / 2;
        const ChStep *step =
            add_step(random, ends[0] + half * (1 + rule.points[i % GAUSS_POINTS].x), error);
        if (!step ||
            !ch_progress_report(&random->modes->response->problem->options->progress, "Sweeping",
                                i / (double)(GAUSS_POINTS * frequencies->len), error))
            return FALSE;
        for (int order = 0; order < CH_ORDERS; order++)
            cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, shapes, step->rows,
                        half * rule.weights[i % GAUSS_POINTS],
                        ch_step_weights(result, step, 0, order), CH_ORDERS * shapes, 1,
                        covariances + order * entries, shapes);
        g_ptr_array_set_size(result->steps, 0);
    }
    ChStep *step = ch_result_add_mix(result, NAN, CH_MIX_SRSS, shapes, 1);
    step->title = g_strdup("Root mean square");
    for (int order = 0; order < CH_ORDERS; order++) {
        ch_covariance_take_root(covariances + order * entries, shapes);
        for (gsize row = 0; row < (gsize)shapes; row++)
            cblas_dcopy(shapes, covariances + order * entries + row * shapes, 1,
                        ch_step_weights(result, step, (int)row, order), 1);
    }
    return TRUE;
}

static GArray *dup_frequencies(const Random *random, GError **error)
{
    const ChSuperposition *modes = random->modes;
    double low = INFINITY;
    double high = 0;
    for (guint i = 0; i < random->densities->len; i++) {
        low = fmin(low, ch_function_extent(random->densities->pdata[i]).start);
        high = fmax(high, ch_function_extent(random->densities->pdata[i]).end);
    }
    gboolean bounded = low > 0 || creal(modes->system->stiffness[0]) > 0;
    for (int i = 0; i < modes->count; i++)
        bounded &= ch_root_hertz(modes->roots[i]) < low || ch_root_hertz(modes->roots[i]) > high ||
                   ch_root_damping_ratio(modes->roots[i]) > 1e-8 || modes->roots[i] == 0;
    if (!bounded) {
        ch_fail(error, CH_ERROR_MODEL,
                "a mode within the density has no damping or no stiffness, so its response has no "
                "bound");
        return NULL;
    }
    ch_frequencies_check_reach(modes, high);
    GArray *frequencies = ch_frequencies_new(fmax(low, 1e-5 * high), high, FREQUENCIES, TRUE);
    g_array_prepend_val(frequencies, low);
    ch_frequencies_refine(frequencies, modes->response, modes);
    return frequencies;
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    g_autoptr(ChResponse) response =
        ch_response_new(analysis, structure, filter, options, messages, error);
    if (!response ||
        (response->count == 0 &&
         !ch_fail(error, CH_ERROR_MODEL,
                  "no load has a spectral density; add such a function, and give it to a load")))
        return NULL;
    g_autoptr(GPtrArray) densities = g_ptr_array_new();
    for (int i = 0; i < response->count; i++)
        if (!g_ptr_array_find(densities, response->drivers[i].function, NULL))
            g_ptr_array_add(densities, (gpointer)response->drivers[i].function);
    g_autoptr(ChSuperposition) modes = ch_superposition_new(response, FALSE, error);
    g_autoptr(ChResult) result =
        modes ? ch_superposition_new_result(modes, "Density", "Hz", error) : NULL;
    Random random = {modes, densities, result};
    g_autoptr(GArray) frequencies = result ? dup_frequencies(&random, error) : NULL;
    if (!frequencies || !integrate(&random, frequencies, error))
        return NULL;
    result->motion = CH_MOTION_NONE;
    ChTable *table =
        ch_extremes_new_table(result, ch_model_settings(structure->model)->units, TRUE);
    json_object_set_new(result->summary, "extremes",
                        ch_extremes_add(table, result, structure->mesh, 0, 1));
    g_ptr_array_insert(result->tables, 0, table);
    result->abscissa = g_intern_static_string("Frequency");
    for (guint i = 0; i < frequencies->len; i++)
        if (g_array_index(frequencies, double, i) > 0 &&
            !add_step(&random, g_array_index(frequencies, double, i), error))
            return NULL;
    return g_steal_pointer(&result);
}

static const ChField FIELDS[] = {
    CH_RESPONSE_CASE_FIELD, CH_RESPONSE_MODES_FIELD, {CH_DAMPING_RATIO_FIELD, .suggested = "0.02"},
    CH_CORRECTION_FIELD,    CH_RAYLEIGH_FIELDS,      CH_MODAL_RESPONSE_FIELDS,
    CH_SPEED_FIELD,         CH_RESPONSE_FIELDS,      {0},
};

const ChAnalysisKind CH_RANDOM = {
    {CH_ANALYSES, "random", "Random response",
     "Root-mean-square motion and stress under loads with a spectral density.",
     sizeof(ChResponseSettings), FIELDS, .menu = "Frequency domain"},
    run};
