/* The path of a structure under steady loads that change its shape or make it yield. */
#include "analysis/findings.h"
#include "analysis/nonlinear/path.h"
#include "analysis/nonlinear/record.h"
#include "analysis/problem.h"
#include "analysis/static_solver.h"
#include "base/error.h"
#include "base/number.h"
#include "model/case.h"
#include "results/quantity.h"

#include <cblas.h>

enum {
    BY_LOAD,
    BY_ARC
};

typedef struct {
    GStrv cases;
    gboolean large_displacements, plasticity;
    int control, steps, most_steps;
    double most_displacement;
    char *watch;
    GStrv ignored_supports;
} Settings;

typedef struct {
    ChRecord *record;
    int stage;

    gboolean warned;
    ChWrench *shift; /* of all prescribed displacements that act */
} Run;

static gboolean reached(gpointer data, double level, GError **error)
{
    Run *run = data;
    const ChNewton *newton = run->record->newton;
    const ChMechanics *mechanics = newton->mechanics;
    const ChResult *result = run->record->result;
    const ChStep *last = ch_result_step(result, (int)result->steps->len - 1);

    gboolean unstable =
        mechanics->large && newton->imbalance->conservative &&
        ch_tangent_count_negative(mechanics->tangent, mechanics->equations->count) > 0;
    gboolean by_arc = ((const Settings *)mechanics->analysis->data)->control == BY_ARC;
    /* By arc, the first such step may only have passed a peak; and beyond a peak it is no news. */
    run->warned |= unstable && run->stage + level < last->value;
    if (unstable && !run->warned && (!by_arc || last->remark)) {
        ch_findings_add(mechanics->messages, CH_WARNING, mechanics->analysis,
                        "follows an unstable path by a load factor of %s, so the structure would "
                        "have buckled; give it an imperfection or a small side load",
                        ch_number_rounded(run->stage + level, 4).text);
        run->warned = TRUE;
    }
    return ch_record_add(run->record, ch_number_round(run->stage + level, 12),
                         unstable ? "unstable" : NULL, error);
}

/* The component that has moved most by the last step, among the watched nodes. */
static gsize choose_freedom(const ChRecord *record, const ChResultField *last)
{
    const ChMechanics *mechanics = record->newton->mechanics;
    const ChModel *model = mechanics->structure->model;
    const ChItem *set =
        ch_model_find(model, CH_SETS, ((const Settings *)mechanics->analysis->data)->watch);
    g_autoptr(GArray) nodes = set ? ch_set_dup_nodes(model, set, NULL) : NULL;
    gboolean all = !nodes || nodes->len == 0;
    gsize best = 0;
    double most = -1;
    for (int i = 0; i < (all ? last->count : (int)nodes->len) * last->components; i++) {
        int c = i % last->components;
        gsize at =
            (gsize)(all ? i / last->components : g_array_index(nodes, int, i / last->components)) *
                last->components +
            c;
        double size = fabs(last->real[at]) * (c < 3 ? 1 : 1e-2 * mechanics->lever);
        best = size > most * (1 + 1e-9) ? at : best;
        most = fmax(most, size);
    }
    return best;
}

static double find_driving_force(const ChResult *result, int step, const ChWrench *shift,
                                 double reach)
{
    const ChWrench *reactions =
        (const ChWrench *)ch_step_get_field(ch_result_step(result, step), CH_REACTION)->real;
    double force = 0;
    for (guint i = 0; i < result->sites.supports->len; i++)
        force += ch_vec3_dot(reactions[i].force,
                             shift[g_array_index(result->sites.supports, int, i)].force) /
                 reach;
    return force;
}

/* Where displacements are prescribed, the load is the force that they need. */
static void describe(const ChRecord *record, ChResult *result)
{
    const ChMechanics *mechanics = record->newton->mechanics;
    const ChWrench *shift = ((const Run *)record->data)->shift;
    ChUnits units = ch_model_settings(mechanics->structure->model)->units;
    const ChResultField *last =
        ch_step_get_field(ch_result_step(result, (int)result->steps->len - 1), CH_DISPLACEMENT);
    gsize at = choose_freedom(record, last);
    gsize c = at % last->components;
    double sign = last->real[at] < 0 ? -1 : 1;
    double reach =
        result->sites.supports->len > 0 ? ch_motion_largest(shift, mechanics->nodes, 0) : 0;
    g_autofree char *label = g_strdup_printf(
        "%s %s%c at node %d", c < 3 ? "Displacement along" : "Rotation about", sign < 0 ? "−" : "",
        "xyz"[c % 3], mechanics -> structure -> mesh -> node_ids[at / last->components]);
    ChChart *chart = ch_chart_new(
        "load-deflection", "Load and deflection",
        (const char *[]){label, reach > 0 ? "Force on the moved nodes" : CH_LOAD_FACTOR},
        (const char *[]){ch_units_symbol(units, c < 3 ? CH_DIMENSION_LENGTH : CH_DIMENSION_RADIANS),
                         reach > 0 ? ch_units_symbol(units, CH_DIMENSION_FORCE) : ""});
    GArray *points = ch_chart_add_series(chart, chart->labels[1], CH_SERIES_CURVE);
    for (int i = 0; i < (int)result->steps->len; i++) {
        const ChStep *step = ch_result_step(result, i);
        g_array_append_vals(
            points,
            (&(ChChartPoint){sign * ch_step_get_field(step, CH_DISPLACEMENT)->real[at] + 0.0,
                             reach > 0 ? find_driving_force(result, i, shift, reach) : step->value,
                             i, step->remark ? CH_STROKE_DASHED : CH_STROKE_SOLID}),
            1);
        if (step->remark) {
            chart->strokes[CH_STROKE_SOLID] = g_intern_static_string("Stable");
            chart->strokes[CH_STROKE_DASHED] = g_intern_static_string("Unstable");
        }
    }
    g_ptr_array_add(result->charts, chart);
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    int stages = MAX((int)g_strv_length(settings->cases), 1);
    int loads = ch_model_count(structure->model, CH_LOADS);
    g_autoptr(GPtrArray) targets = g_ptr_array_new_with_free_func(g_free);
    g_autofree double *used = g_new0(double, loads + 1);
    for (int stage = 0; stage < stages; stage++) {
        double *factors = ch_case_dup_factors(structure->model, settings->cases[stage]);
        g_ptr_array_add(targets, factors);
        for (int i = 0; i < loads; i++)
            used[i] += fabs(factors[i]);
    }
    ch_static_comment_on_loads(analysis, structure->model, stages > 1 ? NULL : settings->cases[0],
                               used, messages);
    g_autoptr(ChMechanics) mechanics =
        ch_mechanics_new(analysis, structure, used, options, messages, error);
    if (!mechanics)
        return NULL;
    g_autoptr(ChNewton) newton = ch_newton_new(mechanics);
    g_autoptr(ChRecord) record = ch_record_new(newton, FALSE);
    g_autofree ChWrench *shift = ch_mechanics_dup_imposed(mechanics, used);
    g_autoptr(GError) failure = NULL;
    Run own = {record, .shift = shift};
    record->describe = describe;
    record->data = &own;
    for (gboolean going = ch_record_add(record, 0, NULL, &failure); going && own.stage < stages;
         own.stage++) {
        gboolean by_arc = settings->control == BY_ARC && own.stage == stages - 1;
        going = ch_path_follow(newton, targets->pdata[own.stage],
                               &(ChPath){settings->steps, by_arc, settings->most_steps,
                                         by_arc ? settings->most_displacement : NAN, reached, &own},
                               &failure);
    }
    return ch_record_dup_result(record, failure, error);
}

static const ChChoice CONTROLS[] = {{"load", "Load"}, {"arc-length", "Arc length"}, {NULL, NULL}};

static const ChField FIELDS[] = {
    {CH_FIELD(Settings, cases, REFERENCES, "Cases"), .target = CH_CASES,
     .help = "The load goes from none to the first, and from each to the next; one with no loads "
             "unloads. With none chosen, to all loads together."},
    CH_NONLINEAR_FIELDS(Settings),
    {CH_FIELD(Settings, control, CHOICE, "Steps by"), .choices = CONTROLS,
     .help = "By arc length the last case may fall again on its way, which follows a snap or a "
             "collapse."},
    {CH_FIELD(Settings, steps, INTEGER, "Steps"), .initial = "20", .range = CH_RANGE_CLOSED,
     .low = 1, .high = 100000,
     .help = "The fewest for each case. They are shortened where the path needs it."},
    {CH_FIELD(Settings, most_displacement, NUMBER, "End at"), .dimension = CH_DIMENSION_LENGTH,
     .optional = TRUE, .blank = "The whole load", .range = CH_RANGE_POSITIVE, .when = "control",
     .is = CH_BIT(BY_ARC),
     .help = "It ends once a node has moved so far, if the whole load is not reached before."},
    {CH_FIELD(Settings, most_steps, INTEGER, "Most steps"), .initial = "500", .advanced = TRUE,
     .range = CH_RANGE_POSITIVE, .when = "control", .is = CH_BIT(BY_ARC),
     .help = "It gives up after so many."},
    {CH_FIELD(Settings, watch, REFERENCE, "Chart at"), .target = CH_SETS, .optional = TRUE,
     .blank = "Whole model", .advanced = TRUE,
     .help = "The chart follows the node of this set that moves most."},
    {CH_IGNORED_FIELD(Settings), .advanced = TRUE},
    {0},
};

const ChAnalysisKind CH_NONLINEAR_STATIC = {
    {CH_ANALYSES, "nonlinear-static", "Nonlinear statics",
     "Follows steady loads through large displacements, snaps and yielding.", sizeof(Settings),
     FIELDS, .menu = "Nonlinear"},
    run};
