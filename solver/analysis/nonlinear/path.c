#include "analysis/nonlinear/path.h"

#include "analysis/findings.h"
#include "base/error.h"
#include "base/number.h"
#include "model/case.h"

#include <cblas.h>
#include <string.h>

/* By arc, a step is sized so that its correction is this share of its prediction. */
static const double WANTED_BEND = 0.1;
static const double MOST_BEND = 0.4;

/* A step that moves this share of the whole beyond what was foreseen may have snapped. */
static const double JUMP = 0.05;

enum {
    MOST_CUTS = 10,
    EASY_ROUNDS = 6,
    USUAL_STEPS = 5
};

typedef struct {
    ChNewton *newton;
    const ChMechanics *mechanics;
    const ChPath *path;
    double *from, *rates; /* of the factors */
    ChWrench *shift;      /* of what is prescribed, for the whole way */
    double level;
    /* The last step. */
    ChWrench *motion;
    double *multipliers, gain;
    int taken;
} Walk;

static void free_walk(Walk *walk)
{
    g_free(walk->from);
    g_free(walk->rates);
    g_free(walk->shift);
    g_free(walk->motion);
    g_free(walk->multipliers);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Walk, free_walk)

/* Goes on by `share` of the last step, if that is not 0. */
static void predict(const Walk *walk, double level, double share)
{
    ChNewton *newton = walk->newton;
    ch_stance_copy(newton->now, newton->start);
    for (int i = 0; i < walk->mechanics->loads; i++)
        newton->now->factors[i] = walk->from[i] + level * walk->rates[i];
    ch_newton_move(newton, NULL, share, walk->motion);
    cblas_daxpy((int)walk->mechanics->ties->len, share, walk->multipliers, 1,
                newton->now->multipliers, 1);
}

/* The size of what the search has added to that prediction. */
static double measure_correction(const Walk *walk, double share)
{
    int n = 6 * walk->mechanics->nodes;
    g_autofree ChWrench *change = g_memdup2(walk->newton->now->u, (n + 6) * sizeof(double));
    cblas_daxpy(n, -1, (const double *)walk->newton->start->u, 1, (double *)change, 1);
    cblas_daxpy(n, -share, (const double *)walk->motion, 1, (double *)change, 1);
    return sqrt(ch_motion_dot(walk->mechanics, change, change));
}

static double measure(const Walk *walk, const ChWrench *motion)
{
    return sqrt(ch_motion_dot(walk->mechanics, motion, motion));
}

static gboolean accept(Walk *walk, double level, GError **error)
{
    ChNewton *newton = walk->newton;
    for (int i = 0; i < 6 * walk->mechanics->nodes; i++)
        walk->motion[i / 6].at[i % 6] =
            newton->now->u[i / 6].at[i % 6] - newton->start->u[i / 6].at[i % 6];
    for (guint t = 0; t < walk->mechanics->ties->len; t++)
        walk->multipliers[t] = newton->now->multipliers[t] - newton->start->multipliers[t];
    walk->gain = level - walk->level;
    walk->level = level;
    walk->taken++;
    ch_newton_accept(newton);
    return (!walk->path->reached || walk->path->reached(walk->path->data, level, error)) &&
           ch_progress_report(&walk->mechanics->options->progress, "Following the load",
                              CLAMP(level, 0, 1), error);
}

static gboolean is_far_enough(const Walk *walk)
{
    return walk->level >= 1 || ch_motion_largest(walk->newton->start->u, walk->mechanics->nodes,
                                                 0) >= walk->path->most_shift;
}

/* To a given level. After a failure it starts from the tangent, in place of the last step. */
static gboolean try_level(Walk *walk, double level, int cuts, GError **error)
{
    double share = walk->taken > 0 && walk->gain > 0 ? (level - walk->level) / walk->gain : 0;
    gboolean extrapolates = share > 0 && cuts % 2 == 0;
    g_autofree ChWrench *shift = g_new0(ChWrench, walk->mechanics->nodes + 1);
    cblas_daxpy(6 * walk->mechanics->nodes, level - walk->level, (const double *)walk->shift, 1,
                (double *)shift, 1);
    predict(walk, level, extrapolates ? share : 0);
    if (!ch_newton_search(walk->newton, extrapolates ? NULL : shift, NULL, NULL, error))
        return FALSE;
    double correction = measure_correction(walk, share);
    if (share == 0 || correction <= 2 * share * measure(walk, walk->motion) +
                                        JUMP * measure(walk, walk->newton->now->u) +
                                        1e-9 * walk->mechanics->extent)
        return TRUE;
    if (cuts < MOST_CUTS)
        return FALSE;
    ch_findings_add(walk->mechanics->messages, CH_WARNING, walk->mechanics->analysis,
                    "jumps to a distant shape at %s of a load; arc length can follow the way there",
                    ch_number_rounded(level, 4).text);
    return TRUE;
}

/* Steps are halves, quarters and so on of the usual one, so that its multiples are all reached. */
static gboolean follow_load(Walk *walk, gboolean once, GError **error)
{
    gint64 whole = (gint64)walk->path->steps << MOST_CUTS;
    gint64 done = 0;
    int cuts = 0;
    while (!is_far_enough(walk) && !(once && done > 0)) {
        gint64 size = 1 << (MOST_CUTS - cuts);
        double level = (double)(done + size) / (double)whole;
        g_autoptr(GError) failure = NULL;
        if (try_level(walk, level, cuts, &failure)) {
            if (!accept(walk, level, error))
                return FALSE;
            done += size;
            cuts -=
                cuts > 0 && done % (2 * size) == 0 && walk->newton->rounds <= EASY_ROUNDS + cuts;
        } else if (failure) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        } else if (++cuts > MOST_CUTS) {
            return ch_fail(error, CH_ERROR_SOLVE,
                           done > 0 ? "a little more load finds no balance, since %s; if the "
                                      "structure snaps or collapses there, arc length can go on"
                                    : "even the least load finds no balance, since %s",
                           walk->newton->trouble);
        }
    }
    return TRUE;
}

/* Returns how much the path bent, or NAN if no balance was found. `weight` makes a level comparable
 * with a motion. */
static double try_arc(Walk *walk, double share, double weight, double *level, GError **error)
{
    ChArc arc = {walk->rates, walk->shift, walk->motion, walk->level + share * walk->gain};
    double foreseen = arc.level;
    if (arc.level < 1) {
        predict(walk, arc.level, share);
        if (!ch_newton_search(walk->newton, NULL, NULL, &arc, error))
            return NAN;
    }
    *level = fmin(arc.level, 1);
    if (arc.level >= 1)
        return try_level(walk, 1, 0, error) ? 0 : NAN;
    return hypot(measure_correction(walk, share), weight * (arc.level - foreseen)) /
           (share * hypot(measure(walk, walk->motion), weight * walk->gain));
}

/* Riks, Int. J. Solids Struct. 15 (1979) 529, with the last step as the prediction. */
static gboolean follow_arc(Walk *walk, GError **error)
{
    int steps = walk->path->steps;
    double weight = measure(walk, walk->motion) / walk->gain;
    double share = 1;
    for (int cuts = 0; !is_far_enough(walk);) {
        if (walk->taken >= walk->path->most_steps)
            return ch_fail(error, CH_ERROR_SOLVE, "it has taken its %d steps", walk->taken);
        double longest = fmax(weight, 2 * measure(walk, walk->newton->start->u)) / steps;
        share = fmin(share,
                     fmin(longest / measure(walk, walk->motion), 1 / (steps * fabs(walk->gain))));
        double level = 0;
        g_autoptr(GError) failure = NULL;
        double bend = try_arc(walk, share, weight, &level, &failure);
        if (failure) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return FALSE;
        }
        /* A corner, as where yielding begins, stays one however short the step. */
        if (bend <= MOST_BEND || (cuts >= MOST_CUTS / 2 && !isnan(bend))) {
            if (!accept(walk, level, error))
                return FALSE;
            share =
                walk->newton->rounds > 2 * EASY_ROUNDS ? 0.7 : CLAMP(WANTED_BEND / bend, 0.5, 2);
            cuts = 0;
        } else if (++cuts > MOST_CUTS) {
            return ch_fail(error, CH_ERROR_SOLVE, "the path cannot be followed further, since %s",
                           walk->newton->trouble);
        } else {
            share /= 2;
        }
    }
    return TRUE;
}

gboolean ch_path_follow(ChNewton *newton, const double *factors, const ChPath *path, GError **error)
{
    const ChMechanics *mechanics = newton->mechanics;
    gsize bytes = (mechanics->loads + 1) * sizeof(double);
    g_auto(Walk) walk = {newton,
                         mechanics,
                         path,
                         g_memdup2(newton->start->factors, bytes),
                         g_memdup2(factors, bytes),
                         .motion = g_new0(ChWrench, mechanics->nodes + 1),
                         .multipliers = g_new0(double, mechanics->ties->len + 1)};
    cblas_daxpy(mechanics->loads, -1, walk.from, 1, walk.rates, 1);
    walk.shift = ch_mechanics_dup_imposed(mechanics, walk.rates);
    if (!follow_load(&walk, path->by_arc, error))
        return FALSE;
    if (path->by_arc && measure(&walk, walk.motion) == 0)
        return ch_fail(error, CH_ERROR_SOLVE,
                       "its load moves nothing, so there is no arc to follow");
    return !path->by_arc || follow_arc(&walk, error);
}

gboolean ch_path_reach(ChNewton *newton, const char *load_case, GError **error)
{
    g_autofree double *factors =
        ch_case_dup_factors(newton->mechanics->structure->model, load_case);
    if (ch_path_follow(newton, factors, &(ChPath){USUAL_STEPS, .most_shift = NAN}, error))
        return TRUE;
    if (error && (*error)->domain == CH_ERROR)
        g_prefix_error(error, "under “%s”, ", load_case);
    return FALSE;
}
