#include "analysis/sweep.h"

#include <math.h>

static const double ALIKE = 0.95;
static const double LOST = 0.3;
/* The finest step, as a share of the range: branches that veer apart within it are taken to cross.
 */
static const double FINEST = 1.0 / 1000;

enum {
    FEWEST_SPEEDS = 21,
    MOST_ROUNDS = 8,
    PREVIEW_PAUSE = G_TIME_SPAN_SECOND / 4
};

static void clear_station(gpointer data)
{
    ch_roots_free(((ChStation *)data)->roots);
}

void ch_sweep_free(ChSweep *sweep)
{
    g_array_unref(sweep->stations);
    g_free(sweep);
}

/* Gives each branch the root most like it, the surest pair first. Sets `taken` for each root. */
static ChRoots *match(const ChRoots *before, const ChRoots *all, guint8 *taken, double *least)
{
    ChRoots *matched = ch_roots_new(all->size, before->count);
    g_autofree double *likeness = g_new0(double, (gsize)before->count * all->count + 1);
    int open = 0;
    for (int b = 0; b < before->count; b++) {
        matched->values[b] = CMPLX(NAN, NAN);
        open += !isnan(creal(before->values[b]));
        for (int r = 0; r < all->count && !isnan(creal(before->values[b])); r++)
            likeness[b * all->count + r] = ch_roots_likeness(before, b, all, r);
    }
    for (*least = 1; open > 0 && all->count > 0; open--) {
        int best = 0;
        for (int i = 1; i < before->count * all->count; i++)
            best = likeness[i] > likeness[best] ? i : best;
        *least = likeness[best];
        if (*least < LOST)
            break;
        ch_roots_copy_one(matched, best / all->count, all, best % all->count);
        taken[best % all->count] = TRUE;
        for (int i = 0; i < before->count * all->count; i++)
            if (i / all->count == best / all->count || i % all->count == best % all->count)
                likeness[i] = 0;
    }
    return matched;
}

/* Whether two branches of much the same damping have changed places, as they may only seem to. */
static gboolean have_met(const ChRoots *before, const ChRoots *after)
{
    for (int a = 0; a < before->count; a++) {
        for (int b = 0; b < a; b++) {
            double complex was = before->values[a] - before->values[b];
            double complex is = after->values[a] - after->values[b];
            if (creal(was * conj(is)) < 0 && cabs(was) > 1e-5 * cabs(before->values[a]))
                return TRUE;
        }
    }
    return FALSE;
}

static void look_for_strays(ChSweep *sweep, const ChSweepRequest *request, double speed,
                            const ChRoots *all, const guint8 *taken)
{
    for (int r = 0; r < all->count && isnan(sweep->stray_speed); r++) {
        double ratio = ch_root_damping_ratio(all->values[r]);
        if (!taken[r] &&
            ((cimag(all->values[r]) < request->order * speed && ratio < 0.5) || ratio < -1e-4)) {
            sweep->stray_speed = speed;
            sweep->stray = all->values[r];
        }
    }
    if (all->divergent)
        sweep->divergence = fmin(sweep->divergence, speed);
}

/* `ahead` holds the solved speeds that are still to be reached, the nearest last. */
static void advance(ChSweep *sweep, const ChReduced *reduced, const ChSweepRequest *request,
                    GArray *ahead)
{
    const ChStation *last = ch_sweep_station(sweep, sweep->stations->len - 1);
    ChStation next = g_array_index(ahead, ChStation, ahead->len - 1);
    g_autofree guint8 *taken = g_new0(guint8, next.roots->count + 1);
    double least = 0;
    g_autoptr(ChRoots) matched = match(last->roots, next.roots, taken, &least);
    if (next.speed - last->speed > FINEST * (request->highest - request->lowest) &&
        (least < ALIKE || have_met(last->roots, matched))) {
        double middle = (last->speed + next.speed) / 2;
        g_array_append_vals(ahead, (&(ChStation){middle, ch_reduced_solve(reduced, middle)}), 1);
        return;
    }
    look_for_strays(sweep, request, next.speed, next.roots, taken);
    g_array_append_vals(sweep->stations, (&(ChStation){next.speed, g_steal_pointer(&matched)}), 1);
    g_array_set_size(ahead, ahead->len - 1);
}

static GArray *new_stations(void)
{
    GArray *stations = g_array_new(FALSE, FALSE, sizeof(ChStation));
    g_array_set_clear_func(stations, clear_station);
    return stations;
}

static ChSweep *follow(const ChReduced *reduced, const ChSweepRequest *request,
                       const ChProgress *progress, GError **error)
{
    g_autoptr(ChRoots) start = ch_reduced_solve(reduced, request->lowest);
    g_autoptr(ChSweep) sweep = g_new(ChSweep, 1);
    *sweep =
        (ChSweep){MIN(request->branches, start->count), new_stations(),
                  .divergence = start->divergent ? request->lowest : INFINITY, .stray_speed = NAN};
    start->count = sweep->branches;
    g_array_append_vals(sweep->stations, (&(ChStation){request->lowest, g_steal_pointer(&start)}),
                        1);
    g_autoptr(GArray) ahead = new_stations();
    gint64 next_preview = g_get_monotonic_time() + PREVIEW_PAUSE;
    int steps = request->speeds - 1;
    steps *= (FEWEST_SPEEDS - 2) / steps + 1;
    for (int step = 1; step <= steps; step++) {
        if (!ch_progress_report(progress, "Sweeping", step / (double)steps, error))
            return NULL;
        double speed = request->lowest + (request->highest - request->lowest) * step / steps;
        g_array_append_vals(ahead, (&(ChStation){speed, ch_reduced_solve(reduced, speed)}), 1);
        while (ahead->len > 0)
            advance(sweep, reduced, request, ahead);
        gint64 now = g_get_monotonic_time();
        if (request->preview && now > next_preview) {
            request->preview(sweep, request->data);
            /* Previews are to take no more than a fifth of the time. */
            next_preview = now + PREVIEW_PAUSE + 5 * (g_get_monotonic_time() - now);
        }
    }
    return g_steal_pointer(&sweep);
}

/* Checks points against the full equations, and corrects the worst of each branch. */
static void check(ChSweep *sweep, ChReduced *reduced, guint checks, double tolerance)
{
    checks = CLAMP(checks, 2, sweep->stations->len);
    for (int branch = 0; branch < sweep->branches; branch++) {
        const ChStation *worst = ch_sweep_station(sweep, 0);
        double most = 0;
        for (guint i = 0; i < checks; i++) {
            const ChStation *station =
                ch_sweep_station(sweep, i * (sweep->stations->len - 1) / (checks - 1));
            double residual =
                ch_reduced_check(reduced, station->speed, station->roots, branch, INFINITY);
            worst = residual > most ? station : worst;
            most = fmax(most, residual);
        }
        if (most > tolerance)
            ch_reduced_check(reduced, worst->speed, worst->roots, branch, tolerance);
        sweep->residual = fmax(sweep->residual, most);
    }
}

ChSweep *ch_sweep_new(ChReduced *reduced, const ChSweepRequest *request, const ChProgress *progress,
                      GError **error)
{
    /* The basis is grown on the fewest speeds, which is cheaper. */
    ChSweepRequest trial = *request;
    trial.speeds = 2;
    trial.preview = NULL;
    for (int round = 1;; round++) {
        g_autoptr(ChSweep) sweep = follow(reduced, round == 1 ? &trial : request, progress, error);
        if (!sweep)
            return NULL;
        check(sweep, reduced, request->checks,
              round == 1 ? request->tolerance / 2 : request->tolerance);
        if (round == MOST_ROUNDS || (!ch_reduced_grow(reduced) && round > 1))
            return g_steal_pointer(&sweep);
    }
}

/* By false position, with the Illinois rule. */
ChStation ch_sweep_find_zero(const ChSweep *sweep, const ChReduced *reduced, guint station,
                             int branch,
                             double (*measure)(double speed, double complex root, double data),
                             double data)
{
    const ChStation *ends = ch_sweep_station(sweep, station);
    double speeds[2] = {ends[0].speed, ends[1].speed};
    double values[2] = {measure(speeds[0], ends[0].roots->values[branch], data),
                        measure(speeds[1], ends[1].roots->values[branch], data)};
    double enough = 1e-6 * fabs(values[1] - values[0]);
    for (int round = 0;; round++) {
        double speed = speeds[0] + (speeds[1] - speeds[0]) * values[0] / (values[0] - values[1]);
        g_autoptr(ChRoots) all = ch_reduced_solve(reduced, speed);
        g_autofree guint8 *taken = g_new0(guint8, all->count + 1);
        double least = 0;
        g_autoptr(ChRoots) matched = match(ends[0].roots, all, taken, &least);
        double value = measure(speed, matched->values[branch], data);
        if (!(fabs(value) > enough) || round == 30)
            return (ChStation){speed, g_steal_pointer(&matched)};
        gboolean passed = value * values[1] < 0;
        speeds[0] = passed ? speeds[1] : speeds[0];
        values[0] = passed ? values[1] : values[0] / 2;
        speeds[1] = speed;
        values[1] = value;
    }
}
