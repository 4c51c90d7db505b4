/* The steady response of a rotor to its unbalance, over a range of speeds. */
#include "analysis/dynamics.h"
#include "analysis/findings.h"
#include "analysis/projection.h"
#include "analysis/spin.h"
#include "base/error.h"
#include "model/bearing.h"

typedef struct {
    ChDynamicsSettings common;
    double min_speed, max_speed;
    int speeds;
    char *probes;
} Settings;

enum {
    MOST_PROBES = 12
};

/* A response errs as its residual does, and not as the square. */
static const double TOLERANCE = 1e-4;
/* Speeds are added where the response changes by more than this share, down to this share of the
 * range. */
static const double SMOOTH = 0.15;
static const double FINEST = 1e-4;

typedef struct {
    double rpm;
    ChResultField *motion;
} Sample;

typedef struct {
    ChDynamics *dynamics;
    double *load; /* real and then imaginary, at a frequency of 1 */
    double ratio; /* of the frequency to the speed */
    GArray *probes, *samples;
    double residual;
} Response;

static void clear_sample(gpointer data)
{
    ch_result_field_unref(((Sample *)data)->motion);
}

static void clear_response(Response *response)
{
    g_clear_pointer(&response->dynamics, ch_dynamics_free);
    g_free(response->load);
    g_array_unref(response->probes);
    g_array_unref(response->samples);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Response, clear_response)

static gboolean add_unbalance(Response *response, const ChItem *item, const ChVec3 *velocities,
                              GError **error)
{
    const ChEquations *equations = response->dynamics->equations;
    const ChUnbalance *unbalance = item->data;
    g_autoptr(ChMembers) members = ch_item_dup_members(response->dynamics->structure->model, item);
    for (guint i = 0; i < members->nodes->len; i++) {
        int node = g_array_index(members->nodes, int, i);
        double ratio = ch_vec3_length(velocities[node]);
        if (ratio == 0 || (response->ratio > 0 && fabs(ratio - response->ratio) > 1e-9 * ratio))
            return ch_fail(error, CH_ERROR_MODEL,
                           "every unbalance must be on a rotor in the fixed frame, all at one "
                           "speed, and “%s” is not",
                           item->name);
        response->ratio = ratio;
        ChVec3 frame[3];
        ch_vec3_frame_about(velocities[node], frame);
        ChVec3 real = ch_vec3_scale(
            ch_vec3_rotate(frame[1], frame[0], unbalance->phase * G_PI / 180), unbalance->amount);
        ch_project_load(equations, &node, 1, 3, real.at, response->load);
        ch_project_load(equations, &node, 1, 3, ch_vec3_cross(real, frame[0]).at,
                        response->load + equations->count);
        g_array_append_val(response->probes, node);
    }
    return TRUE;
}

static gboolean find_load(Response *response, GError **error)
{
    const ChStructure *structure = response->dynamics->structure;
    g_autofree const ChSpin **spins = ch_spin_dup_of_pieces(structure);
    g_autofree ChVec3 *velocities = g_new0(ChVec3, structure->mesh->node_count + 1);
    for (int index = 0; index < ch_structure_count_pieces(structure); index++) {
        ChPiece piece = ch_structure_piece(structure, index);
        for (int a = 0; piece.type && spins[index] && spins[index]->frame == CH_FRAME_FIXED &&
                        a < piece.type->nodes;
             a++)
            velocities[piece.nodes[a]] = ch_spin_velocity(spins[index]);
    }
    response->load = g_new0(double, 2 * (gsize)response->dynamics->equations->count + 1);
    for (int i = 0; i < ch_model_count(structure->model, CH_LOADS); i++) {
        const ChItem *item = ch_model_item(structure->model, CH_LOADS, i);
        if (item->kind == &CH_UNBALANCE.kind && !add_unbalance(response, item, velocities, error))
            return FALSE;
    }
    return response->ratio > 0 ||
           ch_fail(error, CH_ERROR_MODEL,
                   "nothing is out of balance; add a load of the kind Unbalance");
}

static gboolean insert_sample(Response *response, guint index, double rpm, GError **error)
{
    double omega = response->ratio * rpm * CH_RPM;
    double residual = 0;
    g_autofree double complex *q = ch_reduced_dup_response(
        response->dynamics->reduced, rpm * CH_RPM, omega, response->load, TOLERANCE, &residual);
    if (!q)
        return ch_fail(error, CH_ERROR_SOLVE, "the response at %s rpm has no bound; add damping",
                       ch_number_rounded(rpm, 6).text);
    Sample sample = {rpm, ch_dynamics_dup_motion(response->dynamics, q)};
    for (int i = 0; i < sample.motion->count * sample.motion->components; i++) {
        sample.motion->real[i] *= omega * omega;
        sample.motion->imaginary[i] *= omega * omega;
    }
    response->residual = fmax(response->residual, residual);
    g_array_insert_val(response->samples, index, sample);
    return TRUE;
}

static double complex get(const ChResultField *field, int node, int component)
{
    gsize at = (gsize)node * field->components + component;
    return node < 0 ? 0 : CMPLX(field->real[at], field->imaginary[at]);
}

static gboolean is_rough(const Sample *ends)
{
    double change = 0;
    double size = 0;
    for (int i = 0; i < 3 * ends[0].motion->count; i++) {
        double complex a = get(ends[0].motion, i / 3, i % 3) / (ends[0].rpm * ends[0].rpm);
        double complex b = get(ends[1].motion, i / 3, i % 3) / (ends[1].rpm * ends[1].rpm);
        change += creal((a - b) * conj(a - b));
        size += creal(a * conj(a) + b * conj(b)) / 2;
    }
    return change > SMOOTH * SMOOTH * size;
}

static gboolean take_samples(Response *response, const Settings *settings,
                             const ChProgress *progress, GError **error)
{
    double range = settings->max_speed - settings->min_speed;
    GArray *samples = response->samples;
    for (int i = 0; i < settings->speeds; i++) {
        if (!ch_progress_report(progress, "Sweeping", i / (double)settings->speeds, error) ||
            !insert_sample(response, samples->len,
                           settings->min_speed + range * i / (settings->speeds - 1), error))
            return FALSE;
        for (guint at = MAX(samples->len, 2) - 2; at + 1 < samples->len;) {
            const Sample *ends = &g_array_index(samples, Sample, at);
            if (ends[1].rpm - ends[0].rpm < FINEST * range || !is_rough(ends))
                at++;
            else if (!insert_sample(response, at + 1, (ends[0].rpm + ends[1].rpm) / 2, error))
                return FALSE;
        }
    }
    return TRUE;
}

/* The semi-major axis of the ellipse that a complex vector sweeps. */
static double find_peak(const double complex *v)
{
    double complex square = v[0] * v[0] + v[1] * v[1] + v[2] * v[2];
    return sqrt((creal(v[0] * conj(v[0]) + v[1] * conj(v[1]) + v[2] * conj(v[2])) + cabs(square)) /
                2);
}

static double find_force(const Response *response, const Sample *sample, const ChLink *link)
{
    ChBearingMatrices matrices = ch_bearing_at(link->bearing->data, sample->rpm);
    double complex force[3] = {0};
    for (int i = 0; i < 9; i++)
        force[i / 3] += CMPLX(matrices.stiffness[i],
                              response->ratio * sample->rpm * CH_RPM * matrices.damping[i]) *
                        (get(sample->motion, link->nodes[0], i % 3) -
                         get(sample->motion, link->nodes[1], i % 3));
    return find_peak(force);
}

typedef enum {
    AMPLITUDE,
    PHASE,
    FORCE
} Quantity;

static double measure(const Response *response, Quantity quantity, int index, const Sample *sample)
{
    if (quantity == FORCE)
        return find_force(
            response, sample,
            &g_array_index(response->dynamics->equations->restraints->links, ChLink, index));
    int node = g_array_index(response->probes, int, index);
    double complex u[3] = {get(sample->motion, node, 0), get(sample->motion, node, 1),
                           get(sample->motion, node, 2)};
    if (quantity == AMPLITUDE)
        return find_peak(u);
    ChVec3 frame[3];
    ch_vec3_frame_about(ch_spin_get_first(response->dynamics->structure->model)->axis, frame);
    double lag = -carg(u[0] * frame[1].x + u[1] * frame[1].y + u[2] * frame[1].z) * 180 / G_PI;
    return lag < -1 ? lag + 360 : lag + 0.0;
}

static void add_quantity(const Response *response, Quantity quantity, ChResult *result)
{
    static const struct {
        const char *key, *title;
        ChDimension dimension;
    } QUANTITIES[] = {{"amplitude", "Amplitude", CH_DIMENSION_LENGTH},
                      {"phase", "Phase lag", CH_DIMENSION_ANGLE},
                      {"forces", "Bearing force", CH_DIMENSION_FORCE}};
    const ChModel *model = response->dynamics->structure->model;
    const GArray *links = response->dynamics->equations->restraints->links;
    const char *unit =
        ch_units_symbol(ch_model_settings(model)->units, QUANTITIES[quantity].dimension);
    const char *title = QUANTITIES[quantity].title;
    int count = (int)MIN(quantity == FORCE ? links->len : response->probes->len, MOST_PROBES);
    ChChart *chart = ch_chart_new(QUANTITIES[quantity].key, title, (const char *[]){"Speed", title},
                                  (const char *[]){"rpm", unit});
    ChTable *table = ch_table_new(QUANTITIES[quantity].key, title, TRUE);
    ch_table_add_column(table, "rpm", "Speed", "rpm", CH_COLUMN_NUMBER);
    chart->logarithmic[1] = quantity != PHASE;
    for (int i = 0; i < count; i++) {
        const ChLink *link = quantity == FORCE ? &g_array_index(links, ChLink, i) : NULL;
        int id =
            model->mesh->node_ids[link ? link->nodes[0] : g_array_index(response->probes, int, i)];
        g_autofree char *label = link ? g_strdup_printf("%s, node %d", link->bearing->name, id)
                                      : g_strdup_printf("Node %d", id);
        g_autofree char *key =
            link ? g_strdup_printf("%d %s", id, link->bearing->name) : g_strdup_printf("%d", id);
        ch_table_add_column(table, key, label, unit, CH_COLUMN_NUMBER);
        ch_chart_add_series(chart, label, CH_SERIES_CURVE);
    }
    for (guint s = 0; s < response->samples->len; s++) {
        const Sample *sample = &g_array_index(response->samples, Sample, s);
        double row[1 + MOST_PROBES] = {sample->rpm};
        for (int i = 0; i < count; i++) {
            row[1 + i] = measure(response, quantity, i, sample);
            g_array_append_vals(g_array_index(chart->series, ChSeries, i).points,
                                (&(ChChartPoint){sample->rpm, row[1 + i], (int)s}), 1);
        }
        ch_table_add_row(table, row);
    }
    json_t *columns = ch_table_to_json(table);
    json_object_set(result->summary, "speeds_rpm", json_object_get(columns, "rpm"));
    json_object_del(columns, "rpm");
    json_object_set_new(result->summary, table->key, columns);
    g_ptr_array_add(result->tables, table);
    g_ptr_array_add(result->charts, chart);
}

/* A steady response is never reached where the rotor is unstable. */
static void check_stability(const ChDynamics *dynamics, const Settings *settings)
{
    enum {
        STEPS = 8
    };
    for (int step = 0; step <= STEPS; step++) {
        double rpm =
            settings->min_speed + (settings->max_speed - settings->min_speed) * step / STEPS;
        g_autoptr(ChRoots) roots = ch_reduced_solve(dynamics->reduced, rpm * CH_RPM);
        gboolean unstable = roots->divergent;
        for (int i = 0; i < MIN(roots->count, settings->common.modes); i++)
            unstable |= ch_root_damping_ratio(roots->values[i]) < CH_UNSTABLE;
        if (unstable) {
            ch_findings_add(
                dynamics->messages, CH_WARNING, dynamics->analysis,
                "finds the rotor unstable at %s rpm, where this response is never reached",
                ch_number_rounded(rpm, 5).text);
            return;
        }
    }
    if (ch_quadratic_is_conservative(&dynamics->problem, settings->max_speed * CH_RPM))
        ch_findings_add(dynamics->messages, CH_WARNING, dynamics->analysis,
                        "has no damping, so the heights of its peaks mean nothing");
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    g_auto(Response) response = {
        ch_dynamics_new(analysis, structure, settings->min_speed * CH_RPM,
                        settings->max_speed * CH_RPM, options, messages, error),
        .probes = ch_indices_new(), .samples = g_array_new(FALSE, FALSE, sizeof(Sample))};
    g_array_set_clear_func(response.samples, clear_sample);
    if (!response.dynamics || !find_load(&response, error) ||
        !take_samples(&response, settings, &options->progress, error))
        return NULL;
    if (settings->probes) {
        g_autoptr(ChMembers) members = ch_item_dup_members(
            structure->model, ch_model_find(structure->model, CH_SETS, settings->probes));
        g_array_append_vals(g_array_set_size(response.probes, 0), members->nodes->data,
                            members->nodes->len);
    }
    ch_indices_make_unique(response.probes);
    if (MAX(response.probes->len, response.dynamics->equations->restraints->links->len) >
        MOST_PROBES)
        ch_findings_add(messages, CH_WARNING, analysis,
                        "lists only the first %d probes and bearings", MOST_PROBES);
    ChResult *result = ch_result_new(analysis->name, analysis->kind->key, "Speed", "rpm");
    result->abscissa = g_intern_static_string("Speed");
    for (guint i = 0; i < response.samples->len; i++) {
        const Sample *sample = &g_array_index(response.samples, Sample, i);
        ChStep *step = ch_result_add_step(result, sample->rpm, NULL);
        step->title = g_strdup("Unbalance response");
        g_ptr_array_add(step->fields, ch_result_field_ref(sample->motion));
    }
    for (Quantity quantity = AMPLITUDE; quantity <= FORCE; quantity++)
        add_quantity(&response, quantity, result);
    check_stability(response.dynamics, settings);
    ch_dynamics_give_verdict(response.dynamics, response.residual, FALSE, result->summary);
    return result;
}

static const char *find_conflict(gconstpointer data)
{
    const Settings *settings = data;
    return settings->min_speed < settings->max_speed ? NULL : "The sweep must end above its start";
}

static const ChField FIELDS[] = {
    {CH_FIELD(Settings, min_speed, NUMBER, "From"), .dimension = CH_DIMENSION_SPEED,
     .initial = "100", .required = TRUE, .range = CH_RANGE_POSITIVE, .help = "The first speed."},
    {CH_FIELD(Settings, max_speed, NUMBER, "Up to"), .dimension = CH_DIMENSION_SPEED,
     .initial = "10000", .required = TRUE, .range = CH_RANGE_POSITIVE, .help = "The last speed."},
    {CH_FIELD(Settings, speeds, INTEGER, "Speeds"), .initial = "100", .range = CH_RANGE_CLOSED,
     .low = 2, .high = 5000, .help = "Evenly spaced. More are added at peaks."},
    {CH_FIELD(Settings, probes, REFERENCE, "Probes"), .target = CH_SETS, .blank = "The unbalances",
     .help = "The nodes whose motion is charted. Blank for those with an unbalance."},
    {CH_FIELD(ChDynamicsSettings, modes, INTEGER, "Modes"), .initial = "8", .advanced = TRUE,
     .range = CH_RANGE_CLOSED, .low = 1, .high = 200,
     .help = "How many are checked for instability. The response does not depend on it."},
    CH_RAYLEIGH_FIELDS,
    CH_COUNT_LARGE_FIELD,
    {0},
};

const ChAnalysisKind CH_UNBALANCE_RESPONSE = {
    {CH_ANALYSES, "unbalance", "Unbalance response", "Orbits and bearing forces against speed.",
     sizeof(Settings), FIELDS, find_conflict, .menu = "Spinning and damped"},
    run,
};
