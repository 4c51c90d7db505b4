/* Frequencies and damping against speed, critical speeds, and the onset of instability. */
#include "analysis/dynamics.h"
#include "analysis/findings.h"
#include "analysis/spin.h"
#include "analysis/sweep.h"

typedef struct {
    ChDynamicsSettings common;
    double min_speed, max_speed;
    int speeds;
    GArray *orders;
    double operating_from, operating_to;
} Settings;

typedef struct {
    const Settings *settings;
    const ChDynamics *dynamics;
    const ChSweep *sweep;
    ChResult *result;
    ChTable *points;
    ChChart *frequency, *damping;
    gboolean finished;
} Diagram;

static const ChStroke STROKES[] = {[CH_WHIRL_NONE] = CH_STROKE_DOTTED,
                                   [CH_WHIRL_FORWARD] = CH_STROKE_SOLID,
                                   [CH_WHIRL_BACKWARD] = CH_STROKE_DASHED,
                                   [CH_WHIRL_MIXED] = CH_STROKE_DOTTED};

static double to_rpm(double speed)
{
    return ch_number_round(speed / CH_RPM, 12);
}

static ChTable *new_table(const char *key, const char *title, const char *first)
{
    ChTable *table = ch_table_new(key, title, TRUE);
    if (first)
        ch_table_add_column(table, "order", first, "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "branch", "Branch", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "rpm", "Speed", "rpm", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "frequency_hz", "Frequency", "Hz", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "damping_ratio", "Damping ratio", "", CH_COLUMN_NUMBER);
    ch_table_add_words(table, "whirl", "Whirl", CH_WHIRL_KEYS);
    return table;
}

/* Makes a step of a point on a branch, and fills the last five columns of a table for it. */
static ChWhirl add_step(Diagram *diagram, const ChStation *station, int branch, double *row)
{
    double complex s = station->roots->values[branch];
    ChWhirl whirl = CH_WHIRL_NONE;
    ChResultField *shape =
        ch_dynamics_dup_shape(diagram->dynamics, ch_roots_vector(station->roots, branch), &whirl);
    ChStep *step =
        ch_result_add_step(diagram->result, ch_root_hertz(s), whirl ? CH_WHIRL_KEYS[whirl] : NULL);
    step->title = g_strdup_printf("Branch %d at %s rpm", branch + 1,
                                  ch_number_rounded(to_rpm(station->speed), 5).text);
    g_ptr_array_add(step->fields, shape);
    memcpy(row,
           (double[]){branch + 1, to_rpm(station->speed), ch_root_hertz(s),
                      ch_root_damping_ratio(s), whirl},
           5 * sizeof *row);
    return whirl;
}

static json_t *add_branch(Diagram *diagram, int branch)
{
    g_autofree char *label = g_strdup_printf("Branch %d", branch + 1);
    GArray *frequencies = ch_chart_add_series(diagram->frequency, label, CH_SERIES_CURVE);
    GArray *ratios = ch_chart_add_series(diagram->damping, label, CH_SERIES_CURVE);
    json_t *lists[] = {json_array(), json_array(), json_array()};
    for (guint i = 0; i < diagram->sweep->stations->len; i++) {
        const ChStation *station = ch_sweep_station(diagram->sweep, i);
        double row[5] = {0, 0, NAN, NAN};
        int step = (int)diagram->result->steps->len;
        gboolean oscillates = !isnan(creal(station->roots->values[branch]));
        ChWhirl whirl = oscillates ? add_step(diagram, station, branch, row) : CH_WHIRL_NONE;
        json_array_append_new(lists[0], ch_json_number(row[2]));
        json_array_append_new(lists[1], ch_json_number(row[3]));
        json_array_append_new(lists[2], json_string(CH_WHIRL_KEYS[whirl]));
        if (!oscillates)
            continue;
        ch_table_add_row(diagram->points, row);
        ChStroke stroke = *diagram->frequency->strokes[0] ? STROKES[whirl] : CH_STROKE_SOLID;
        g_array_append_vals(frequencies, (&(ChChartPoint){row[1], row[2], step, stroke}), 1);
        g_array_append_vals(ratios, (&(ChChartPoint){row[1], row[3], step, stroke}), 1);
    }
    return json_pack("{sososo}", "frequencies_hz", lists[0], "damping_ratios", lists[1], "whirl",
                     lists[2]);
}

static double above_order(double speed, double complex root, double order)
{
    return cimag(root) - order * speed;
}

static double stability(double speed, double complex root, double unused)
{
    return ch_root_damping_ratio(root) - CH_UNSTABLE;
}

static gboolean changes_sign(const ChSweep *sweep, guint station, int branch,
                             double (*measure)(double, double complex, double), double data)
{
    const ChStation *ends = ch_sweep_station(sweep, station);
    double before = measure(ends[0].speed, ends[0].roots->values[branch], data);
    double after = measure(ends[1].speed, ends[1].roots->values[branch], data);
    return (before > 0 && after <= 0) || (before < 0 && after >= 0);
}

/* They are the first steps, so that their table selects them. */
static json_t *add_critical_speeds(Diagram *diagram, int order, ChTable *table, json_t *list)
{
    const ChSweep *sweep = diagram->sweep;
    g_autofree char *label = g_strdup_printf("%d×", order);
    GArray *line = ch_chart_add_series(diagram->frequency, label, CH_SERIES_GUIDE);
    for (int end = 0; end < 2; end++) {
        double rpm = end ? diagram->settings->max_speed : diagram->settings->min_speed;
        g_array_append_vals(line, (&(ChChartPoint){rpm, order * rpm / 60, -1}), 1);
    }
    g_autofree char *title = g_strdup_printf("Critical speed, %s", label);
    GArray *marks = ch_chart_add_series(diagram->frequency, title, CH_SERIES_MARKS);
    for (guint i = 0; diagram->finished && i + 1 < sweep->stations->len; i++) {
        for (int branch = 0; branch < sweep->branches; branch++) {
            if (!changes_sign(sweep, i, branch, above_order, order))
                continue;
            ChStation found = ch_sweep_find_zero(sweep, diagram->dynamics->reduced, i, branch,
                                                 above_order, order);
            double row[6] = {order};
            ChWhirl whirl = add_step(diagram, &found, branch, row + 1);
            ch_table_add_row(table, row);
            g_array_append_vals(
                marks, (&(ChChartPoint){row[2], row[3], (int)diagram->result->steps->len - 1}), 1);
            json_array_append_new(list,
                                  json_pack("{sfsisisoss}", "rpm", row[2], "order", order, "branch",
                                            branch + 1, "damping_ratio", ch_json_number(row[4]),
                                            "whirl", CH_WHIRL_KEYS[whirl]));
            ch_roots_free(found.roots);
        }
    }
    return list;
}

static json_t *find_onset(const Diagram *diagram)
{
    const ChSweep *sweep = diagram->sweep;
    double onset = sweep->divergence;
    int culprit = 0;
    for (int branch = 0; branch < sweep->branches; branch++) {
        guint i = 0;
        while (i < sweep->stations->len &&
               !(stability(0, ch_sweep_station(sweep, i)->roots->values[branch], 0) < 0))
            i++;
        if (i == sweep->stations->len)
            continue;
        ChStation found = i > 0 ? ch_sweep_find_zero(sweep, diagram->dynamics->reduced, i - 1,
                                                     branch, stability, 0)
                                : (ChStation){ch_sweep_station(sweep, 0)->speed};
        culprit = found.speed < onset ? branch + 1 : culprit;
        onset = fmin(onset, found.speed);
        g_clear_pointer(&found.roots, ch_roots_free);
    }
    if (isinf(onset))
        return json_null();
    g_autofree char *who = culprit ? g_strdup_printf("branch %d", culprit)
                                   : g_strdup("a motion that does not oscillate");
    ch_findings_add(diagram->dynamics->messages, CH_WARNING, diagram->dynamics->analysis,
                    "finds %s unstable from %s rpm", who, ch_number_rounded(to_rpm(onset), 5).text);
    return json_pack("{sfso}", "rpm", to_rpm(onset), "branch",
                     culprit ? json_integer(culprit) : json_null());
}

static ChChart *new_chart(const ChDynamics *dynamics, const char *key, const char *title,
                          const char *label, const char *unit)
{
    const Settings *settings = dynamics->analysis->data;
    ChChart *chart =
        ch_chart_new(key, title, (const char *[]){"Speed", label}, (const char *[]){"rpm", unit});
    chart->band[0] = settings->operating_from;
    chart->band[1] = settings->operating_to;
    if (ch_spin_get_first(dynamics->structure->model)->frame == CH_FRAME_ROTATING)
        return chart;
    chart->strokes[CH_STROKE_SOLID] = g_intern_static_string("Forward");
    chart->strokes[CH_STROKE_DASHED] = g_intern_static_string("Backward");
    chart->strokes[CH_STROKE_DOTTED] = g_intern_static_string("Mixed or no whirl");
    return chart;
}

static ChResult *new_result(const ChDynamics *dynamics, const ChSweep *sweep, gboolean finished)
{
    const Settings *settings = dynamics->analysis->data;
    ChResult *result =
        ch_result_new(dynamics->analysis->name, dynamics->analysis->kind->key, "Point", "Hz");
    Diagram diagram = {settings,
                       dynamics,
                       sweep,
                       result,
                       new_table("branches", "Branches", NULL),
                       new_chart(dynamics, "campbell", "Campbell diagram", "Frequency", "Hz"),
                       new_chart(dynamics, "damping", "Damping", "Damping ratio", ""),
                       finished};
    ChTable *critical = new_table("critical_speeds", "Critical speeds", "Order");
    json_t *lists[] = {json_array(), json_array(), json_array()};
    for (guint i = 0; i < settings->orders->len; i++)
        add_critical_speeds(&diagram, g_array_index(settings->orders, int, i), critical, lists[2]);
    diagram.points->first_step = (int)result->steps->len;
    for (guint i = 0; i < sweep->stations->len; i++)
        json_array_append_new(lists[0], json_real(to_rpm(ch_sweep_station(sweep, i)->speed)));
    for (int branch = 0; branch < sweep->branches; branch++)
        json_array_append_new(lists[1], add_branch(&diagram, branch));
    result->normalised = TRUE;
    g_ptr_array_add(result->tables, critical);
    g_ptr_array_add(result->tables, diagram.points);
    g_ptr_array_add(result->charts, diagram.frequency);
    g_ptr_array_add(result->charts, diagram.damping);
    json_object_update_new(result->summary,
                           json_pack("{sososososf}", "speeds_rpm", lists[0], "branches", lists[1],
                                     "critical_speeds", lists[2], "instability",
                                     finished ? find_onset(&diagram) : json_null(), "residual",
                                     sweep->residual));
    return result;
}

typedef struct {
    const ChDynamics *dynamics;
    const ChRunOptions *options;
} Preview;

static void preview(const ChSweep *sweep, gconstpointer data)
{
    const Preview *context = data;
    g_autoptr(ChResult) result = new_result(context->dynamics, sweep, FALSE);
    context->options->preview(result, context->options->progress.data);
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    ChSweepRequest request = {settings->common.modes, settings->speeds,
                              settings->min_speed * CH_RPM, settings->max_speed * CH_RPM,
                              CH_DYNAMICS_TOLERANCE};
    for (guint i = 0; i < settings->orders->len; i++)
        request.order = fmax(request.order, g_array_index(settings->orders, int, i));
    g_autoptr(ChDynamics) dynamics = ch_dynamics_new(analysis, structure, request.lowest,
                                                     request.highest, options, messages, error);
    request.checks = dynamics && dynamics->equations->count > 5000 ? 3 : G_MAXUINT;
    Preview context = {dynamics, options};
    request.preview = options->preview ? preview : NULL;
    request.data = &context;
    g_autoptr(ChSweep) sweep =
        dynamics ? ch_sweep_new(dynamics->reduced, &request, &options->progress, error) : NULL;
    if (!sweep)
        return NULL;
    ChResult *result = new_result(dynamics, sweep, TRUE);
    for (int branch = 0; branch < sweep->branches; branch++)
        if (isnan(creal(ch_sweep_station(sweep, sweep->stations->len - 1)->roots->values[branch])))
            ch_findings_add(messages, CH_WARNING, analysis,
                            "loses branch %d, which stops oscillating or changes its shape at once",
                            branch + 1);
    if (!isnan(sweep->stray_speed))
        ch_findings_add(messages, CH_WARNING, analysis,
                        "does not follow a mode of %s Hz at %s rpm, so it may miss a critical "
                        "speed or an instability; "
                        "ask for more branches, or start above rest",
                        ch_number_rounded(ch_root_hertz(sweep->stray), 4).text,
                        ch_number_rounded(to_rpm(sweep->stray_speed), 5).text);
    else if (request.order > 0 && dynamics->holds_all && ch_dynamics_is_counted(dynamics) &&
             !ch_reduced_holds_all(dynamics->reduced, request.highest,
                                   request.order * request.highest))
        ch_findings_add(messages, CH_WARNING, analysis,
                        "may miss critical speeds of higher modes; ask for more branches");
    ch_dynamics_give_verdict(dynamics, sweep->residual, FALSE, result->summary);
    return result;
}

static const char *find_conflict(gconstpointer data)
{
    const Settings *settings = data;
    if (settings->operating_from >= settings->operating_to)
        return "The operating range must end above its start";
    return settings->min_speed < settings->max_speed ? NULL : "The sweep must end above its start";
}

#define SPEED(member, label)                                                                       \
    CH_FIELD(Settings, member, NUMBER, label), .dimension = CH_DIMENSION_SPEED,                    \
                                               .range = CH_RANGE_NOT_NEGATIVE

static const ChField FIELDS[] = {
    {CH_FIELD(ChDynamicsSettings, modes, INTEGER, "Branches"), .initial = "6",
     .range = CH_RANGE_CLOSED, .low = 1, .high = 100,
     .help = "How many of the lowest modes at the first speed to follow."},
    {SPEED(min_speed, "From"), .help = "The first speed, of a spin whose ratio is 1."},
    {SPEED(max_speed, "Up to"), .initial = "10000", .required = TRUE, .help = "The last speed."},
    {CH_FIELD(Settings, speeds, INTEGER, "Speeds"), .initial = "41", .range = CH_RANGE_CLOSED,
     .low = 2, .high = 2000, .help = "Evenly spaced. More are added where they are needed."},
    {CH_FIELD(Settings, orders, IDS, "Orders"), .initial = "[1]",
     .help = "The multiples of the speed for which critical speeds are found."},
    {SPEED(operating_from, "Operating from"), .optional = TRUE, .advanced = TRUE,
     .help = "The operating range is shaded on the charts."},
    {SPEED(operating_to, "Operating to"), .optional = TRUE, .advanced = TRUE,
     .help = "Where that range ends."},
    CH_RAYLEIGH_FIELDS,
    {CH_PRELOAD_FIELD(ChDynamicsSettings), .advanced = TRUE},
    CH_COUNT_LARGE_FIELD,
    {0},
};

const ChAnalysisKind CH_CAMPBELL = {
    {CH_ANALYSES, "campbell", "Campbell diagram",
     "Frequencies and damping against speed, with critical speeds.", sizeof(Settings), FIELDS,
     find_conflict, .menu = "Spinning and damped"},
    run,
};
