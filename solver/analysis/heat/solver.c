#include "analysis/heat/solver.h"

#include "analysis/findings.h"
#include "base/error.h"
#include "model/case.h"
#include "model/function.h"

#include <cblas.h>
#include <float.h>
#include <string.h>

/* What may be out of balance, as a share of the largest flow; or else the last change, as a share
 * of the temperatures. */
static const double TOLERANCE = 1e-10;

/* Through time a factor is kept as long as each correction cuts the imbalance by this much. */
static const double KEPT_GAIN = 0.02;

enum {
    MOST_ROUNDS = 60,
    MOST_HALVINGS = 8
};

void ch_heat_solver_free(ChHeatSolver *solver)
{
    g_clear_pointer(&solver->boundary, ch_boundary_free);
    g_clear_pointer(&solver->network, ch_network_free);
    g_clear_pointer(&solver->tangent, ch_tangent_free);
    g_free(solver->temperatures);
    g_array_unref(solver->iterations);
    g_free(solver);
}

/* From above, Newton's method on a fourth power cannot overshoot. */
static void guess(ChHeatSolver *solver)
{
    const ChBoundary *boundary = solver->boundary;
    int n = solver->network->count;
    double power = 0;
    for (guint l = 0; l < boundary->loads->len; l++)
        power += fabs(g_array_index(boundary->loads, ChHeatLoad, l).factor) *
                 cblas_dasum(n, g_array_index(boundary->loads, ChHeatLoad, l).powers, 1);
    double hottest =
        fmax(boundary->most_ambient,
             boundary->absolute_zero +
                 fmax(pow(power / (boundary->stefan_boltzmann * boundary->radiating), 0.25), 1));
    for (int e = 0; e < n; e++)
        hottest = boundary->free[e] < 0 ? fmax(hottest, boundary->held[e]) : hottest;
    for (int e = 0; e < n; e++)
        solver->temperatures[e] = fmax(solver->temperatures[e], hottest);
}

static gboolean check_loads(const ChHeatSolver *solver, gboolean in_time, ChMessages *messages,
                            GError **error)
{
    const GArray *loads = solver->boundary->loads;
    for (guint i = 0; i < 2 * loads->len; i++) {
        const ChHeatLoad *load = &g_array_index(loads, ChHeatLoad, i / 2);
        const ChItem *function = i % 2 ? load->coefficient_function : load->function;
        if (function && !in_time)
            ch_findings_add(messages, CH_NOTE, load->application->load,
                            "acts in full in “%s”, without its function", solver->analysis->name);
        else if (function && ch_function_domain(function) != CH_OF_TIME)
            return ch_fail(error, CH_ERROR_MODEL, "“%s” needs a function of time",
                           load->application->load->name);
    }
    int adrift = in_time ? -1 : ch_boundary_find_adrift(solver->boundary);
    if (loads->len == 0)
        return ch_fail(error, CH_ERROR_MODEL,
                       "it has no load of heat; add one from Loads, under Heat");
    return adrift < 0 || ch_fail(error, CH_ERROR_MODEL,
                                 "nothing settles the temperature at node %d; prescribe one, or "
                                 "add convection or radiation",
                                 solver->network->structure->mesh->node_ids[adrift]);
}

ChHeatSolver *ch_heat_solver_new(const ChItem *analysis, const ChStructure *structure,
                                 gboolean in_time, const ChRunOptions *options,
                                 ChMessages *messages, GError **error)
{
    g_autoptr(ChHeatSolver) solver = g_new(ChHeatSolver, 1);
    *solver = (ChHeatSolver){analysis, options,
                             .iterations = g_array_new(FALSE, FALSE, sizeof(ChChartPoint))};
    g_autofree double *factors =
        ch_case_dup_factors(structure->model, ch_item_get_text(analysis, "case"));
    if (ch_progress_report(&options->progress, "Assembling", CH_PROGRESS_UNKNOWN, error))
        solver->network = ch_network_new(structure, in_time, messages, error);
    solver->boundary =
        solver->network ? ch_boundary_new(solver->network, analysis, factors, error) : NULL;
    if (!solver->boundary || !check_loads(solver, in_time, messages, error))
        return NULL;
    gsize n = (gsize)solver->network->count;
    solver->temperatures = g_new0(double, 3 * n + 1);
    solver->rates = solver->temperatures + n;
    solver->state = (ChHeatState){solver->temperatures, .free = solver->boundary->free,
                                  .flows = solver->rates + n};
    solver->tangent = ch_tangent_new((int)n);
    solver->factored_pace = NAN;
    for (gsize e = 0; e < n; e++)
        solver->temperatures[e] = *(const double *)ch_item_get_slot(analysis, "initial");
    ch_boundary_start(solver->boundary, solver->temperatures);
    if (!in_time && solver->boundary->radiating > 0)
        guess(solver);
    return g_steal_pointer(&solver);
}

void ch_heat_solver_evaluate(ChHeatSolver *solver, double time, double pace, const double *past)
{
    ChHeatState *state = &solver->state;
    int n = solver->network->count;
    for (int e = 0; past && e < n; e++)
        solver->rates[e] = pace * solver->temperatures[e] - past[e];
    state->rates = past ? solver->rates : NULL;
    state->pace = pace;
    state->stored = state->scale = 0;
    memset(state->flows, 0, n * sizeof(double));
    state->tangent = solver->factored_pace == pace ? NULL : solver->tangent;
    if (state->tangent)
        ch_tangent_clear(state->tangent);
    ch_network_add(solver->network, state);
    ch_boundary_add(solver->boundary, time, state);
}

/* Fills `left` with what is out of balance, and returns the size of that. */
static double measure(const ChHeatSolver *solver, double *left)
{
    for (int e = 0; e < solver->network->count; e++)
        left[e] = solver->state.free[e] >= 0 ? solver->state.flows[e] : 0;
    return cblas_dnrm2(solver->network->count, left, 1);
}

gboolean ch_heat_solver_search(ChHeatSolver *solver, double time, double pace, const double *past,
                               GError **error)
{
    int n = solver->network->count;
    double *t = solver->temperatures;
    g_autofree double *left = g_new0(double, n + 1);
    g_autofree double *change = g_new0(double, n + 1);
    ch_boundary_prescribe(solver->boundary, time, t);
    ch_heat_solver_evaluate(solver, time, pace, past);
    double size = measure(solver, left);
    for (int round = 0; round <= MOST_ROUNDS && isfinite(size); round++) {
        double share = size > 0 ? size / solver->state.scale : 0;
        g_array_append_vals(
            solver->iterations,
            (&(ChChartPoint){solver->iterations->len + 1, fmax(share, DBL_EPSILON), solver->step,
                             round ? CH_STROKE_SOLID : CH_STROKE_DOTTED}),
            1);
        if (share <= TOLERANCE || (round > 0 && fabs(change[cblas_idamax(n, change, 1)]) <=
                                                    TOLERANCE * fabs(t[cblas_idamax(n, t, 1)])))
            return TRUE;
        if (!solver->state.tangent && solver->factored_pace != pace)
            ch_heat_solver_evaluate(solver, time, pace, past);
        if (g_cancellable_set_error_if_cancelled(solver->options->progress.cancellable, error) ||
            (solver->state.tangent && !ch_tangent_factorise(solver->tangent, error)))
            break;
        solver->factored_pace = past ? pace : NAN;
        ch_tangent_solve(solver->tangent, memcpy(change, left, n * sizeof(double)));
        double before = size;
        for (int halvings = 0; halvings <= MOST_HALVINGS && !(size < before); halvings++) {
            cblas_daxpy(n, halvings ? ldexp(1, -halvings) : -1, change, 1, t, 1);
            ch_heat_solver_evaluate(solver, time, pace, past);
            size = measure(solver, left);
        }
        if (!(size <= fmax(KEPT_GAIN * before, TOLERANCE * solver->state.scale)))
            solver->factored_pace = NAN;
    }
    solver->factored_pace = NAN;
    return FALSE;
}
