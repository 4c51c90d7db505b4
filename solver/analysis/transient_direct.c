/* Time histories by stepping the whole equations. */
#include "algebra/compression.h"
#include "algebra/full_system.h"
#include "analysis/findings.h"
#include "analysis/timeline.h"

/* With its stresses, a shape takes about so many times its own room. */
enum {
    ROOM_OF_A_SHAPE = 8
};

typedef struct {
    const ChTimeline *timeline;
    ChCompression *compression;
    GPtrArray *weights; /* a GArray for each order of each kept step */
    double largest[CH_ORDERS];
} Recorder;

static gboolean record(gpointer data, int step, const double *state, GError **error)
{
    Recorder *recorder = data;
    int n = recorder->compression->metric->size;
    if (!ch_timeline_check(recorder->timeline, step, state, n, error))
        return FALSE;
    if (!ch_timeline_keeps(recorder->timeline, step))
        return TRUE;
    for (gsize order = 0; order < CH_ORDERS; order++)
        g_ptr_array_add(recorder->weights,
                        ch_compression_dup_weights(recorder->compression, state + order * n,
                                                   &recorder->largest[order]));
    return ch_response_check_size(recorder->compression->count *
                                      ((double)ROOM_OF_A_SHAPE * n + 2.0 * recorder->weights->len),
                                  "keep fewer steps, or add up modes", error);
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    g_autoptr(ChResponse) response =
        ch_response_new(analysis, structure, ch_timeline_filter, options, messages, error);
    g_autoptr(ChTimeline) timeline = response ? ch_timeline_new(response, 0, error) : NULL;
    if (!timeline ||
        !ch_progress_report(&options->progress, "Factorising", CH_PROGRESS_UNKNOWN, error))
        return NULL;
    const ChQuadratic *problem = &response->dynamics->problem;
    if (problem->lists[CH_TERM_STRUCTURAL]->len > 0)
        ch_findings_add(messages, CH_WARNING, analysis,
                        "leaves out the loss factors of materials, which have no meaning in time");
    g_autoptr(ChSystem) system = ch_full_system_new(problem, response->speed);
    g_autoptr(ChCompression) compression = ch_compression_new(
        problem->stiffness, problem->mass, 1 / (timeline->step * timeline->steps));
    g_autoptr(GPtrArray) weights = g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref);
    ChMarch march = {response->count,
                     response->loads,
                     ch_timeline_values,
                     timeline->step,
                     timeline->steps,
                     timeline->start,
                     record,
                     &(Recorder){timeline, compression, weights}};
    if (!ch_stepping_run(system, ch_timeline_scheme(timeline), &march, error))
        return NULL;
    g_clear_pointer(&system, ch_system_free);
    ChResult *result = ch_response_new_result(
        response, &(ChShapes){compression->count, (double *)(gpointer)compression->basis->data},
        "Step", "s", error);
    for (guint first = 0; result && first < weights->len; first += CH_ORDERS) {
        const double *coordinates[CH_ORDERS];
        int counts[CH_ORDERS];
        for (guint order = 0; order < CH_ORDERS; order++) {
            const GArray *own = weights->pdata[first + order];
            coordinates[order] = (const double *)(gpointer)own->data;
            counts[order] = (int)own->len;
        }
        ch_timeline_add_step(timeline, result, (int)(first / CH_ORDERS) * timeline->settings->keep,
                             coordinates, counts);
    }
    if (result)
        ch_timeline_finish(timeline, result);
    return result;
}

static const ChField FIELDS[] = {CH_RESPONSE_CASE_FIELD,
                                 CH_TIME_FIELDS,
                                 CH_DIRECT_DAMPING_FIELDS,
                                 CH_INTEGRATOR_FIELDS(CH_NEWMARK),
                                 CH_SPEED_FIELD,
                                 CH_RESPONSE_FIELDS,
                                 {0}};

const ChAnalysisKind CH_DIRECT_TRANSIENT = {
    {CH_ANALYSES, "direct-transient", "Direct time history",
     "Motion and stress through time, by stepping the whole equations.", sizeof(ChTimeSettings),
     FIELDS},
    run};
