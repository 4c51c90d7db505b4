#include "algebra/stepping.h"

#include "base/error.h"
#include "base/number.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

ChScheme ch_scheme_wilson(double theta)
{
    return (ChScheme){1.0 / 6, 0.5, 0, theta};
}

ChScheme ch_scheme_hht(double alpha)
{
    return (ChScheme){(1 - alpha) * (1 - alpha) / 4, 0.5 - alpha, alpha, 1};
}

/* The bound on ω Δt without damping, which does not lower it. */
static gboolean check_step(ChSystem *system, ChScheme scheme, double step, GError **error)
{
    double inverse_square = scheme.theta == 1 ? scheme.gamma / 2 - scheme.beta
                                              : (1 + 2 * scheme.theta * (1 - scheme.theta)) / 12;
    if (inverse_square <= 1e-12)
        return TRUE;
    double limit = 1 / sqrt(inverse_square * system->find_highest(system, step));
    if (limit == 0)
        return ch_fail(error, CH_ERROR_SOLVE,
                       "this method is unstable at any step, since something that moves has no "
                       "mass; use one that is always stable");
    return step < limit ||
           ch_fail(error, CH_ERROR_SOLVE,
                   "the time step of %s s is unstable: with this method it must be below %s s",
                   ch_number_rounded(step, 6).text, ch_number_rounded(limit, 4).text);
}

/* y ← f − y */
static void subtract_from_load(const ChMarch *march, int size, const double *values, double *y)
{
    cblas_dscal(size, -1, y, 1);
    for (int i = 0; i < march->inputs; i++)
        cblas_daxpy(size, values[i], march->patterns + (gsize)i * size, 1, y, 1);
}

/* A first pass over a negligible time lets what has no mass jump to its equilibrium. */
static gboolean start(ChSystem *system, const ChMarch *march, const double *values, double *state,
                      GError **error)
{
    gsize n = (gsize)system->size;
    double negligible = 1e-8 * march->step * march->step;
    g_autofree double *zero = g_new0(double, n + 1);
    if (!system->factorise(system, 0, negligible, error))
        return FALSE;
    memcpy(state, march->start, 2 * n * sizeof(double));
    for (int pass = 0; pass < 2; pass++) {
        cblas_daxpy(system->size, negligible, state + 2 * n, 1, state, 1);
        system->resist(system, state, state + n, zero, state + 2 * n);
        subtract_from_load(march, system->size, values, state + 2 * n);
        system->solve(system, state + 2 * n);
    }
    return TRUE;
}

/* `values` are those at which equilibrium is met. */
static void advance(ChSystem *system, ChScheme s, const ChMarch *march, const double *values,
                    double *state, double *work)
{
    gsize n = (gsize)system->size;
    double *v = state + n;
    double *a = v + n;
    double *change = work + 2 * n;
    double reach = s.theta * march->step;
    for (gsize i = 0; i < n; i++) {
        work[i] = state[i] + (1 + s.alpha) * reach * (v[i] + reach * a[i] / 2);
        work[n + i] = v[i] + (1 + s.alpha) * reach * a[i];
    }
    system->resist(system, work, work + n, a, change);
    subtract_from_load(march, system->size, values, change);
    system->solve(system, change);
    double h = march->step;
    for (gsize i = 0; i < n; i++) {
        double gain = change[i] / s.theta;
        state[i] += h * (v[i] + h * (a[i] / 2 + s.beta * gain));
        v[i] += h * (a[i] + s.gamma * gain);
        a[i] += gain;
    }
}

gboolean ch_stepping_run(ChSystem *system, ChScheme scheme, const ChMarch *march, GError **error)
{
    g_autofree double *state = g_new0(double, 3 * (gsize)system->size + 1);
    g_autofree double *work = g_new0(double, 3 * (gsize)system->size + 1);
    g_autofree double *last = g_new0(double, march->inputs + 1);
    g_autofree double *before = g_new0(double, march->inputs + 1);
    g_autofree double *after = g_new0(double, march->inputs + 1);
    double weight = (1 + scheme.alpha) * scheme.theta;
    march->values(march->data, CH_INSTANT * march->step, last);
    if (!check_step(system, scheme, march->step, error) ||
        !start(system, march, last, state, error) ||
        !system->factorise(system, weight * scheme.gamma * march->step,
                           weight * scheme.theta * scheme.beta * march->step * march->step, error))
        return FALSE;
    for (int step = 0; march->emit(march->data, step, state, error); step++) {
        if (step == march->steps)
            return TRUE;
        march->values(march->data, (step + 1 - CH_INSTANT) * march->step, before);
        march->values(march->data, (step + 1 + CH_INSTANT) * march->step, after);
        /* The middle of a jump keeps its impulse. */
        for (int i = 0; i < march->inputs; i++) {
            double next = (before[i] + after[i]) / 2;
            before[i] = last[i] + weight * (next - last[i]);
            last[i] = next;
        }
        advance(system, scheme, march, before, state, work);
    }
    return FALSE;
}
