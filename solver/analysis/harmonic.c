/* The steady response to loads that vary as sines, by modes or from the whole equations. */
#include "algebra/compression.h"
#include "algebra/full_system.h"
#include "analysis/findings.h"
#include "analysis/frequencies.h"
#include "analysis/motion_terms.h"
#include "analysis/static_solver.h"
#include "base/error.h"

#include <cblas.h>

/* The direct method adds frequencies where the response changes by more than this share. */
static const double SMOOTH = 0.15;

enum {
    MOST_HALVINGS = 7
};

typedef struct {
    ChResponseSettings response;
    double min_frequency, max_frequency;
    int frequencies;
    gboolean logarithmic, refine;
} Settings;

static ChLoadUse filter(const ChItem *load, const ChItem *function)
{
    return function && ch_function_domain(function) == CH_OF_FREQUENCY ? CH_LOAD_ACTS
                                                                       : CH_LOAD_ACTS_PLAINLY;
}

static double complex *dup_values(const ChResponse *response, double hertz)
{
    double complex *values = g_new0(double complex, response->count + 1);
    for (int i = 0; i < response->count; i++)
        values[i] = ch_function_value(response->drivers[i].function, hertz) *
                    cexp(I * response->drivers[i].phase);
    return values;
}

static ChResponse *new_response(const ChItem *analysis, const ChStructure *structure,
                                const ChRunOptions *options, ChMessages *messages, GError **error)
{
    g_autoptr(ChResponse) response =
        ch_response_new(analysis, structure, filter, options, messages, error);
    if (!response ||
        (response->count == 0 && !ch_fail(error, CH_ERROR_MODEL, "it has no load; add one")))
        return NULL;
    const ChResponseSettings *settings = response->settings;
    if (ch_quadratic_is_conservative(&response->dynamics->problem, response->speed) &&
        settings->damping_ratio == 0 && !(settings->mode_damping && settings->mode_damping->len))
        ch_findings_add(messages, CH_WARNING, analysis,
                        "has no damping, so the heights of its peaks mean nothing");
    return g_steal_pointer(&response);
}

static GArray *dup_frequencies(const Settings *settings)
{
    return ch_frequencies_new(
        settings->min_frequency, settings->max_frequency,
        settings->max_frequency > settings->min_frequency ? settings->frequencies : 1,
        settings->logarithmic);
}

static void add_step(const ChResponse *response, ChResult *result, double hertz,
                     const double complex *coordinates, int count)
{
    g_autofree double complex *values = dup_values(response, hertz);
    ch_frequencies_fill(response, result, ch_result_add_mix(result, hertz, CH_MIX_COMPLEX, 2, 1), 0,
                        hertz, coordinates, count, values);
}

static ChResult *finish(const ChResponse *response, ChResult *result)
{
    json_t *list = json_array();
    for (int i = 0; i < (int)result->steps->len; i++)
        json_array_append_new(list, json_real(ch_result_step(result, i)->value));
    json_object_set_new(result->summary, "driving_hz", list);
    result->abscissa = g_intern_static_string("Frequency");
    ch_response_add_extremes(response, result);
    return result;
}

static ChResult *run_modal(const ChItem *analysis, const ChStructure *structure,
                           const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    g_autoptr(ChResponse) response = new_response(analysis, structure, options, messages, error);
    g_autoptr(ChSuperposition) modes =
        response ? ch_superposition_new(response, FALSE, error) : NULL;
    g_autoptr(ChResult) result =
        modes ? ch_superposition_new_result(modes, "Point", "Hz", error) : NULL;
    if (!result)
        return NULL;
    g_autoptr(GArray) frequencies = dup_frequencies(settings);
    if (settings->refine)
        ch_frequencies_refine(frequencies, response, modes);
    ch_frequencies_check_reach(modes, settings->max_frequency);
    for (guint i = 0; i < frequencies->len; i++) {
        double hertz = g_array_index(frequencies, double, i);
        g_autofree double complex *values = dup_values(response, hertz);
        g_autofree double complex *q = ch_frequencies_dup_response(modes, hertz, values, error);
        if (!q || !ch_progress_report(&options->progress, "Sweeping", i / (double)frequencies->len,
                                      error))
            return NULL;
        add_step(response, result, hertz, q, modes->system->size);
    }
    return finish(response, g_steal_pointer(&result));
}

typedef struct {
    double hertz;
    int count;
    double complex *weights; /* on the compressed basis */
} Sample;

typedef struct {
    const ChResponse *response;
    const ChSystem *system;
    ChCompression *compression;
    GArray *samples;
} Sweep;

static void clear_sample(gpointer data)
{
    g_free(((Sample *)data)->weights);
}

static gboolean insert_sample(const Sweep *sweep, guint index, double hertz, GError **error)
{
    gsize n = (gsize)sweep->system->size;
    g_autofree double complex *values = dup_values(sweep->response, hertz);
    g_autofree double complex *x = g_new0(double complex, n + 1);
    g_autofree double *part = g_new0(double, n + 1);
    for (gsize i = 0; i < n * sweep->response->count; i++)
        x[i % n] += values[i / n] * sweep->response->loads[i];
    const ChProblem *problem = sweep->response->problem;
    ChQuadratic retuned = sweep->response->dynamics->problem;
    g_autoptr(ChTriplets) damping = ch_triplets_new();
    ch_motion_terms_retune(problem->structure, problem->equations, hertz, damping);
    if (damping->len > 0) {
        ch_triplets_add_scaled(damping, 1, retuned.lists[CH_TERM_DAMPING]);
        retuned.lists[CH_TERM_DAMPING] = damping;
    }
    g_autoptr(ChSystem) own =
        damping->len > 0 ? ch_full_system_new(&retuned, sweep->response->speed) : NULL;
    if (!ch_full_system_respond(own ? own : sweep->system, 2 * G_PI * hertz, x, error))
        return FALSE;
    Sample sample = {hertz, .weights = g_new0(double complex, sweep->compression->count + 2)};
    double largest = 0;
    for (int which = 0; which < 2; which++) {
        cblas_dcopy((int)n, (double *)x + which, 2, part, 1);
        g_autoptr(GArray) weights = ch_compression_dup_weights(sweep->compression, part, &largest);
        cblas_dcopy((int)weights->len, (double *)(gpointer)weights->data, 1,
                    (double *)sample.weights + which, 2);
    }
    sample.count = sweep->compression->count;
    g_array_insert_val(sweep->samples, index, sample);
    return TRUE;
}

static gboolean is_rough(const Sample *ends)
{
    double change = 0;
    double size = 0;
    for (int i = 0; i < MAX(ends[0].count, ends[1].count); i++) {
        double complex a = i < ends[0].count ? ends[0].weights[i] : 0;
        double complex b = i < ends[1].count ? ends[1].weights[i] : 0;
        change += creal((a - b) * conj(a - b));
        size += creal(a * conj(a) + b * conj(b)) / 2;
    }
    return change > SMOOTH * SMOOTH * size;
}

static gboolean take_samples(const Sweep *sweep, const Settings *settings, GError **error)
{
    const ChProgress *progress = &sweep->response->problem->options->progress;
    g_autoptr(GArray) frequencies = dup_frequencies(settings);
    GArray *samples = sweep->samples;
    for (guint i = 0; i < frequencies->len; i++) {
        const double *hertz = &g_array_index(frequencies, double, i);
        if (!ch_progress_report(progress, "Sweeping", i / (double)frequencies->len, error) ||
            !insert_sample(sweep, samples->len, *hertz, error))
            return FALSE;
        for (guint at = MAX(samples->len, 2) - 2; settings->refine && at + 1 < samples->len;) {
            const Sample *ends = &g_array_index(samples, Sample, at);
            if (ends[1].hertz - ends[0].hertz < 1.5 * ldexp(hertz[0] - hertz[-1], -MOST_HALVINGS) ||
                !is_rough(ends))
                at++;
            else if (!ch_progress_report(progress, "Sweeping", i / (double)frequencies->len,
                                         error) ||
                     !insert_sample(sweep, at + 1, (ends[0].hertz + ends[1].hertz) / 2, error))
                return FALSE;
        }
    }
    return TRUE;
}

static ChResult *run_direct(const ChItem *analysis, const ChStructure *structure,
                            const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    g_autoptr(ChResponse) response = new_response(analysis, structure, options, messages, error);
    if (!response)
        return NULL;
    /* At rest it must be held, which the other factorisation would not notice. */
    g_autoptr(ChStaticSolver) held =
        settings->min_frequency == 0 ? ch_static_solver_new(response->problem, error) : NULL;
    if (settings->min_frequency == 0 && !held)
        return NULL;
    g_clear_pointer(&held, ch_static_solver_free);
    const ChQuadratic *problem = &response->dynamics->problem;
    g_autoptr(ChSystem) system = ch_full_system_new(problem, response->speed);
    g_autoptr(ChCompression) compression = ch_compression_new(
        problem->stiffness, problem->mass,
        2 * G_PI * fmax(settings->min_frequency, settings->max_frequency / 1000));
    g_autoptr(GArray) samples = g_array_new(FALSE, FALSE, sizeof(Sample));
    g_array_set_clear_func(samples, clear_sample);
    if (!take_samples(&(Sweep){response, system, compression, samples}, settings, error))
        return NULL;
    ChResult *result = ch_response_new_result(
        response, &(ChShapes){compression->count, (double *)(gpointer)compression->basis->data},
        "Point", "Hz", error);
    for (guint i = 0; result && i < samples->len; i++) {
        const Sample *sample = &g_array_index(samples, Sample, i);
        add_step(response, result, sample->hertz, sample->weights, sample->count);
    }
    return result ? finish(response, result) : NULL;
}

static const char *find_conflict(gconstpointer data)
{
    const Settings *settings = data;
    if (settings->logarithmic && settings->min_frequency == 0)
        return "Equal ratios cannot start from 0";
    return settings->min_frequency <= settings->max_frequency
               ? NULL
               : "The sweep must not end below its start";
}

#define RANGE_FIELDS(count)                                                                        \
    {CH_FIELD(Settings, min_frequency, NUMBER, "From"),                                            \
     .dimension = CH_DIMENSION_FREQUENCY,                                                          \
     .initial = "1",                                                                               \
     .required = TRUE,                                                                             \
     .range = CH_RANGE_NOT_NEGATIVE,                                                               \
     .help = "The first frequency."},                                                              \
        {CH_FIELD(Settings, max_frequency, NUMBER, "Up to"),                                       \
         .dimension = CH_DIMENSION_FREQUENCY,                                                      \
         .initial = "100",                                                                         \
         .required = TRUE,                                                                         \
         .range = CH_RANGE_POSITIVE,                                                               \
         .help = "The last."},                                                                     \
        {CH_FIELD(Settings, frequencies, INTEGER, "Frequencies"),                                  \
         .initial = (count),                                                                       \
         .range = CH_RANGE_CLOSED,                                                                 \
         .low = 2,                                                                                 \
         .high = 100000,                                                                           \
         .help = "How many to spread over that range."},                                           \
        {CH_FIELD(Settings, logarithmic, BOOLEAN, "By equal ratios"), .advanced = TRUE,            \
         .help = "Otherwise by equal steps."},                                                     \
    {                                                                                              \
        CH_FIELD(Settings, refine, BOOLEAN, "Resolve the peaks"),                                  \
            .initial = "true", .advanced = TRUE, .help = "Adds frequencies about each resonance."  \
    }

static const ChField MODAL_FIELDS[] = {
    CH_RESPONSE_CASE_FIELD,   RANGE_FIELDS("200"),
    CH_RESPONSE_MODES_FIELD,  {CH_DAMPING_RATIO_FIELD, .suggested = "0.02"},
    CH_CORRECTION_FIELD,      CH_RAYLEIGH_FIELDS,
    CH_MODAL_RESPONSE_FIELDS, CH_SPEED_FIELD,
    CH_RESPONSE_FIELDS,       {0},
};

static const ChField DIRECT_FIELDS[] = {
    CH_RESPONSE_CASE_FIELD,
    RANGE_FIELDS("50"),
    CH_DIRECT_DAMPING_FIELDS,
    {CH_FIELD(ChDynamicsSettings, loss_factor, NUMBER, "Loss factor"), .suggested = "0.04",
     .range = CH_RANGE_NOT_NEGATIVE,
     .help = "Structural damping: twice the damping ratio, at every resonance."},
    CH_SPEED_FIELD,
    CH_RESPONSE_FIELDS,
    {0},
};

const ChAnalysisKind CH_HARMONIC = {{CH_ANALYSES, "harmonic", "Harmonic response",
                                     "Steady vibration against frequency, by adding up modes.",
                                     sizeof(Settings), MODAL_FIELDS, find_conflict,
                                     .menu = "Frequency domain"},
                                    run_modal};

const ChAnalysisKind CH_DIRECT_HARMONIC = {
    {CH_ANALYSES, "direct-harmonic", "Direct harmonic response",
     "Steady vibration against frequency, by solving the whole equations at each.",
     sizeof(Settings), DIRECT_FIELDS, find_conflict, .menu = "Frequency domain"},
    run_direct};
