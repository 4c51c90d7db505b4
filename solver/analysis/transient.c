/* Time histories by mode superposition. */
#include "analysis/findings.h"
#include "analysis/superposition.h"
#include "analysis/timeline.h"

#include <cblas.h>

typedef struct {
    const ChTimeline *timeline;
    ChResult *result;
    int size;
} Recorder;

static gboolean record(gpointer data, int step, const double *state, GError **error)
{
    const Recorder *recorder = data;
    int m = recorder->size;
    if (ch_timeline_keeps(recorder->timeline, step))
        ch_timeline_add_step(recorder->timeline, recorder->result, step,
                             (const double *[]){state, state + m, state + 2 * (gsize)m},
                             (int[]){m, m, m});
    return ch_timeline_check(recorder->timeline, step, state, m, error);
}

/* A displacement is projected in energy, so that coordinates without mass get their part too. */
static double *dup_start(const ChSuperposition *modes, const double *start)
{
    const ChMatrices *matrices = modes->response->problem->matrices;
    const ChModalSystem *system = modes->system;
    int n = matrices->mass->size;
    int m = system->size;
    g_autofree double *inertia = g_new0(double, 2 * (gsize)n + 1);
    g_autofree double *elastic = g_new0(double, n + 1);
    ch_sparse_multiply(matrices->mass, start, inertia, 2);
    ch_sparse_multiply(matrices->stiffness, start, elastic, 1);
    double *q = g_new0(double, 2 * (gsize)m + 1);
    for (int i = 0; i < m; i++) {
        const double *vector = modes->vectors + (gsize)i * n;
        double stiffness = creal(system->stiffness[i]);
        q[i] = modes->eigenvalues || stiffness == 0
                   ? cblas_ddot(n, vector, 1, inertia, 1) / system->mass[i]
                   : cblas_ddot(n, vector, 1, elastic, 1) / stiffness;
        q[m + i] = system->mass[i] > 1e-12 * system->mass[0]
                       ? cblas_ddot(n, vector, 1, inertia + n, 1) / system->mass[i]
                       : 0;
    }
    double whole =
        cblas_ddot(n, start, 1, elastic, 1) + cblas_ddot(n, start + n, 1, inertia + n, 1);
    double carried = 0;
    for (int i = 0; i < m; i++)
        carried +=
            creal(system->stiffness[i]) * q[i] * q[i] + system->mass[i] * q[m + i] * q[m + i];
    if (carried < 0.95 * whole &&
        whole > 1e-12 * cblas_ddot(n, start, 1, inertia, 1) * creal(system->stiffness[m - 1]))
        ch_findings_add(modes->response->problem->messages, CH_WARNING,
                        modes->response->problem->analysis,
                        "has modes for only %s %% of the energy that it starts with; use more",
                        ch_number_rounded(100 * carried / whole, 2).text);
    return q;
}

static double find_period(const ChSuperposition *modes)
{
    for (int i = 0; i < modes->count; i++)
        if (modes->roots[i] != 0)
            return 2 * G_PI /
                   (modes->eigenvalues ? sqrt(modes->eigenvalues[i]) : cabs(modes->roots[i]));
    return 0;
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    g_autoptr(ChResponse) response =
        ch_response_new(analysis, structure, ch_timeline_filter, options, messages, error);
    g_autoptr(ChSuperposition) modes =
        response ? ch_superposition_new(response, FALSE, error) : NULL;
    g_autoptr(ChTimeline) timeline =
        modes ? ch_timeline_new(response, find_period(modes), error) : NULL;
    if (!timeline || !ch_response_check_size((double)timeline->steps / timeline->settings->keep *
                                                 CH_ORDERS * modes->system->size,
                                             "keep fewer steps", error))
        return NULL;
    if (ch_modal_system_make_viscous(modes->system))
        ch_findings_add(messages, CH_NOTE, analysis,
                        "takes a loss factor as the viscous damping that does the same at each "
                        "mode’s frequency");
    if (timeline->step * timeline->settings->keep > find_period(modes) / 10 &&
        find_period(modes) > 0)
        ch_findings_add(
            messages, CH_WARNING, analysis,
            "keeps fewer than ten steps in a period of its first mode, so it may miss peaks");
    g_autoptr(ChResult) result = ch_superposition_new_result(modes, "Step", "s", error);
    if (!result)
        return NULL;
    g_autofree double *start = dup_start(modes, timeline->start);
    ChMarch march = {response->count,
                     modes->loads,
                     ch_timeline_values,
                     timeline->step,
                     timeline->steps,
                     start,
                     record,
                     &(Recorder){timeline, result, modes->system->size}};
    g_autoptr(ChSystem) system = ch_modal_system_dup_steppable(modes->system);
    if (timeline->integrator == CH_EXACT
            ? !ch_modal_system_march(modes->system, &march, timeline->substeps,
                                     response->settings->static_correction, error)
            : !ch_stepping_run(system, ch_timeline_scheme(timeline), &march, error))
        return NULL;
    ch_timeline_finish(timeline, result);
    return g_steal_pointer(&result);
}

static const ChField FIELDS[] = {
    CH_RESPONSE_CASE_FIELD,
    CH_TIME_FIELDS,
    CH_RESPONSE_MODES_FIELD,
    {CH_DAMPING_RATIO_FIELD, .suggested = "0.02"},
    CH_CORRECTION_FIELD,
    CH_INTEGRATOR_FIELDS(CH_EXACT),
    CH_RAYLEIGH_FIELDS,
    CH_MODAL_RESPONSE_FIELDS,
    CH_SPEED_FIELD,
    CH_RESPONSE_FIELDS,
    {0},
};

const ChAnalysisKind CH_TRANSIENT = {{CH_ANALYSES, "transient", "Time history",
                                      "Motion and stress through time, by adding up modes.",
                                      sizeof(ChTimeSettings), FIELDS},
                                     run};
