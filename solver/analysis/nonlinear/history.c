/* Nonlinear motion through time, by the implicit steps of Hilber, Hughes and Taylor. */
#include "analysis/findings.h"
#include "analysis/nonlinear/path.h"
#include "analysis/nonlinear/record.h"
#include "analysis/timeline.h"
#include "base/error.h"
#include "base/number.h"
#include "model/case.h"
#include "model/function.h"

#include <cblas.h>

/* The first acceleration is that of a step this much shorter than the rest. */
static const double INSTANT = 1e-5;

enum {
    USUAL_STEPS = 500,
    MOST_STEPS = 10000000,
    MOST_CUTS = 10
};

typedef struct {
    char *load_case, *start;
    double duration, time_step;
    gboolean large_displacements, plasticity;
    double alpha, beta, hht_alpha;
    int keep;
    GStrv ignored_supports;
} Settings;

typedef struct {
    ChNewton *newton;
    const Settings *settings;
    const double *factors; /* of its case */
    ChWrench *carried;
} March;

static const ChItem *get_function(const ChModel *model, int load)
{
    return ch_model_find(model, CH_FUNCTIONS,
                         ch_item_get_text(ch_model_item(model, CH_LOADS, load), "function"));
}

/* Sets the factors of `now`, and returns how far that moves what is prescribed. */
static ChWrench *set_time(const March *march, double time)
{
    const ChMechanics *mechanics = march->newton->mechanics;
    double *factors = march->newton->now->factors;
    g_autofree double *change = g_new0(double, mechanics->loads + 1);
    for (int i = 0; i < mechanics->loads; i++) {
        change[i] = march->factors[i] *
                        ch_function_value(get_function(mechanics->structure->model, i), time) -
                    factors[i];
        factors[i] += change[i];
    }
    return ch_mechanics_dup_imposed(mechanics, change);
}

static void accept(const March *march)
{
    double alpha = march->settings->hht_alpha;
    const ChImbalance *imbalance = march->newton->imbalance;
    ch_newton_accept(march->newton);
    /* What has no mass has no acceleration to carry on, which would only ring. */
    for (int i = 0; i < 6 * march->newton->mechanics->nodes; i++) {
        gboolean weighs = imbalance->masses[i / 6].at[i % 6] > 0;
        march->carried[i / 6].at[i % 6] = -alpha / (1 + alpha) * imbalance->forces[i / 6].at[i % 6];
        march->newton->start->acceleration[i / 6].at[i % 6] *= weighs;
    }
}

static gboolean add_initial(const March *march, GError **error)
{
    const ChMechanics *mechanics = march->newton->mechanics;
    const ChEquations *equations = mechanics->equations;
    g_autoptr(ChResultField) u = ch_result_field_new(CH_DISPLACEMENT, mechanics->nodes, 6, FALSE);
    g_autoptr(ChResultField) v = ch_result_field_new(CH_VELOCITY, mechanics->nodes, 6, FALSE);
    if (!ch_timeline_add_initial(mechanics->structure->model, march->factors,
                                 (ChResultField *[]){u, v}, error))
        return FALSE;
    for (int i = 0; i < 2 * mechanics->nodes; i++) {
        double *values = (i % 2 ? v : u)->real + (gsize)(i / 2) * 6;
        ch_node_frame_turn(ch_restraints_frame(equations->restraints, i / 2), FALSE, values, 6, 1);
        for (int f = 0; f < 6; f++)
            values[f] *= equations->of[i / 2][f] >= 0;
        ch_node_frame_turn(ch_restraints_frame(equations->restraints, i / 2), TRUE, values, 6, 1);
    }
    ch_newton_move(march->newton, NULL, 1, (const ChWrench *)u->real);
    cblas_dcopy(6 * mechanics->nodes, v->real, 1, (double *)march->newton->now->velocity, 1);
    return TRUE;
}

/* In so short a step, what has mass stays where it is and gains its acceleration; the rest settles.
 */
static gboolean begin(const March *march, double step, GError **error)
{
    ChNewton *newton = march->newton;
    ch_stance_copy(newton->now, newton->start);
    g_autofree ChWrench *shift = set_time(march, CH_INSTANT * step);
    ch_newton_move(newton, NULL, 1, shift);
    if (!add_initial(march, error))
        return FALSE;
    ChPace pace = {0, 1 / pow(INSTANT * step, 2), 1, march->settings->alpha, march->settings->beta};
    GError *failure = NULL;
    if (ch_newton_search(newton, NULL, &pace, NULL, &failure)) {
        accept(march);
        return TRUE;
    }
    if (failure)
        g_propagate_error(error, failure);
    return !failure && ch_fail(error, CH_ERROR_SOLVE, "it cannot start, since %s", newton->trouble);
}

static gboolean try_step(const March *march, double time, double h, GError **error)
{
    ChNewton *newton = march->newton;
    int n = 6 * newton->mechanics->nodes;
    ChScheme scheme = ch_scheme_hht(march->settings->hht_alpha);
    ChPace pace = {scheme.gamma / (scheme.beta * h),
                   1 / (scheme.beta * h * h),
                   1 / (1 + march->settings->hht_alpha),
                   march->settings->alpha,
                   march->settings->beta,
                   march->carried};
    ch_stance_copy(newton->now, newton->start);
    double *v = (double *)newton->now->velocity;
    double *a = (double *)newton->now->acceleration;
    for (int i = 0; i < n; i++) {
        double next = -v[i] / (scheme.beta * h) - (0.5 / scheme.beta - 1) * a[i];
        v[i] += h * ((1 - scheme.gamma) * a[i] + scheme.gamma * next);
        a[i] = next;
    }
    g_autofree ChWrench *shift = set_time(march, time + (1 - CH_INSTANT) * h);
    return ch_newton_search(newton, shift, &pace, NULL, error);
}

/* One step, in as many halves and quarters as it needs. */
static gboolean advance(const March *march, double time, double h, GError **error)
{
    int cuts = 0;
    for (int done = 0; done < 1 << MOST_CUTS;) {
        int size = 1 << (MOST_CUTS - cuts);
        GError *failure = NULL;
        if (try_step(march, time + ldexp(h * done, -MOST_CUTS), ldexp(h, -cuts), &failure)) {
            accept(march);
            done += size;
            cuts -= cuts > 0 && done % (2 * size) == 0;
        } else if (failure) {
            g_propagate_error(error, failure);
            return FALSE;
        } else if (++cuts > MOST_CUTS) {
            return ch_fail(error, CH_ERROR_SOLVE,
                           "even a very short step finds no balance, since %s",
                           march->newton->trouble);
        }
    }
    return TRUE;
}

/* Those of its case, without the loads that have no meaning in time. */
static double *dup_factors(const ChItem *analysis, const ChModel *model, double step,
                           ChMessages *messages)
{
    double *factors = ch_case_dup_factors(model, ((const Settings *)analysis->data)->load_case);
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++) {
        const ChItem *load = ch_model_item(model, CH_LOADS, i);
        const ChItem *function = get_function(model, i);
        if (factors[i] == 0 || load->kind == &CH_INITIAL.kind || ch_load_kind(load)->heat)
            continue;
        if (!ch_load_kind(load)->add || ch_timeline_filter(load, function) != CH_LOAD_ACTS) {
            ch_findings_add(messages, CH_WARNING, load,
                            "is left out of “%s”, which its kind or its function does not suit",
                            analysis->name);
            factors[i] = 0;
        } else {
            ch_timeline_check_step(analysis, function, step, messages);
        }
    }
    return factors;
}

static void warn_of_damping(const ChMechanics *mechanics)
{
    const ChModel *model = mechanics->structure->model;
    gboolean has_loss = FALSE;
    for (int i = 0; i < ch_model_count(model, CH_MATERIALS); i++)
        has_loss |=
            ((const ChMaterial *)ch_model_item(model, CH_MATERIALS, i)->data)->loss_factor > 0;
    if (has_loss || mechanics->equations->restraints->links->len > 0)
        ch_findings_add(mechanics->messages, CH_WARNING, mechanics->analysis,
                        "leaves out loss factors, and takes only the direct stiffness of bearings");
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    double h = isnan(settings->time_step) ? settings->duration / USUAL_STEPS : settings->time_step;
    int steps = (int)fmax(ceil(settings->duration / h - 1e-6), 1);
    g_autofree double *factors = dup_factors(analysis, structure->model, h, messages);
    g_autofree double *used = ch_case_dup_factors(structure->model, settings->start);
    for (int i = 0; i < ch_model_count(structure->model, CH_LOADS); i++)
        used[i] = fabs(factors[i]) + (settings->start ? fabs(used[i]) : 0);
    g_autoptr(ChMechanics) mechanics =
        ch_mechanics_new(analysis, structure, used, options, messages, error);
    g_autoptr(ChNewton) newton = mechanics ? ch_newton_new(mechanics) : NULL;
    g_autofree ChWrench *carried = g_new0(ChWrench, structure->mesh->node_count + 1);
    March march = {newton, settings, factors, carried};
    if (!newton || (settings->start && !ch_path_reach(newton, settings->start, error)) ||
        !begin(&march, h, error))
        return NULL;
    warn_of_damping(mechanics);
    g_autoptr(ChRecord) record = ch_record_new(newton, TRUE);
    g_autoptr(GError) failure = NULL;
    gboolean going = ch_record_add(record, 0, NULL, &failure);
    for (int step = 1; going && step <= steps; step++)
        going =
            advance(&march, (step - 1) * h, h, &failure) &&
            (step % settings->keep != 0 ||
             ch_record_add(record, ch_number_round(step * h, 12), NULL, &failure)) &&
            ch_progress_report(&options->progress, "Integrating", step / (double)steps, &failure);
    return ch_record_dup_result(record, failure, error);
}

static const char *find_conflict(gconstpointer data)
{
    const Settings *settings = data;
    return settings->duration / settings->time_step > MOST_STEPS
               ? "That would take over ten million steps"
               : NULL;
}

static const ChField FIELDS[] = {
    {CH_CASE_FIELD(Settings)},
    {CH_FIELD(Settings, duration, NUMBER, "Duration"), .dimension = CH_DIMENSION_TIME,
     .initial = "1", .required = TRUE, .range = CH_RANGE_POSITIVE, .help = "From time 0."},
    {CH_FIELD(Settings, time_step, NUMBER, "Time step"), .dimension = CH_DIMENSION_TIME,
     .optional = TRUE, .blank = "500 steps", .range = CH_RANGE_POSITIVE,
     .help =
         "It is split where it finds no balance, but not for accuracy: check it by halving it."},
    CH_NONLINEAR_FIELDS(Settings),
    {CH_FIELD(Settings, alpha, NUMBER, "Damping α"), .dimension = CH_DIMENSION_RATE,
     .range = CH_RANGE_NOT_NEGATIVE, .help = "Rayleigh damping is α M + β K."},
    {CH_FIELD(Settings, beta, NUMBER, "Damping β"), .dimension = CH_DIMENSION_TIME,
     .range = CH_RANGE_NOT_NEGATIVE,
     .help =
         "K is the elastic stiffness of the present shape. Materials and dashpots add their own."},
    {CH_FIELD(Settings, start, REFERENCE, "Start from"), .target = CH_CASES, .optional = TRUE,
     .blank = "No load",
     .help = "The structure starts from its static shape under this case: for its own weight, or "
             "to be released."},
    {CH_FIELD(Settings, hht_alpha, NUMBER, "HHT α"), .initial = "-0.05", .advanced = TRUE,
     .range = CH_RANGE_CLOSED, .low = -0.3334,
     .help = "The lower, the more it damps what the step cannot follow. With 0 it is Newmark’s "
             "mean acceleration."},
    {CH_FIELD(Settings, keep, INTEGER, "Keep every"), .initial = "1", .advanced = TRUE,
     .range = CH_RANGE_POSITIVE,
     .help = "Only every so many steps are kept, and searched for peaks."},
    {CH_IGNORED_FIELD(Settings), .advanced = TRUE},
    {0},
};

const ChAnalysisKind CH_NONLINEAR_TRANSIENT = {
    {CH_ANALYSES, "nonlinear-transient", "Nonlinear time history",
     "Motion and stress through time, with large displacements and yielding.", sizeof(Settings),
     FIELDS, find_conflict, "Nonlinear"},
    run};
