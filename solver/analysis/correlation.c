/* Compares computed modes with those of a test, or of another analysis. */
#include "analysis/alignment.h"
#include "analysis/earlier_modes.h"
#include "analysis/findings.h"
#include "analysis/overlay.h"
#include "analysis/pairing.h"
#include "analysis/projection.h"
#include "base/error.h"
#include "results/assurance.h"

#include <string.h>

/* For a response, where the test gives none. */
static const double USUAL_DAMPING = 0.01;

typedef struct {
    char *test, *against, *analysis;
    double least_mac, frequency_tolerance;
    int response;
} Correlation;

/* The steps of the result are the computed modes, and then the measured ones. */
typedef struct {
    const ChItem *analysis;
    const ChTest *test;
    const ChSensors *sensors;
    ChResult *result;
    int count, size; /* of computed modes, and of sensors */
    const int *partners;
    double complex *shapes; /* of each step at the sensors */
} Comparison;

static const double complex *shape_of(const Comparison *comparison, int step)
{
    return comparison->shapes + (gsize)step * comparison->size;
}

static double measured_hertz(const Comparison *comparison, int mode)
{
    return g_array_index(comparison->test->modes, double, (gsize)CH_TEST_MODE *mode);
}

static double rate(const ChSensors *sensors, const ChResult *modes)
{
    gsize size = sensors->list->len;
    g_autofree double complex *readings = ch_sensors_dup_readings(sensors, modes);
    double sum = 0;
    for (gsize mode = 0; mode < (gsize)sensors->mode_count; mode++) {
        double best = 0;
        for (gsize step = 0; step < modes->steps->len; step++)
            best = fmax(best, ch_shapes_mac(readings + step * size, sensors->shapes + mode * size,
                                            (int)size));
        sum += best;
    }
    return sum * (double)size;
}

static void describe_sensors(const ChItem *analysis, const ChSensors *sensors, gboolean is_fitted,
                             ChMessages *messages)
{
    if (is_fitted)
        ch_findings_add(messages, CH_WARNING, analysis,
                        "has fitted the test to the model’s shape, at a scale of %s; check the "
                        "marked sensors, or align it by three pairs of points",
                        ch_number_rounded(sensors->alignment.scale, 4).text);
    if (sensors->strays > 0)
        ch_findings_add(messages, CH_WARNING, analysis,
                        "leaves out %d points of the test that lie off the model", sensors->strays);
}

/* Of alignments that fit the geometry alike, the one under which the shapes agree best. */
static ChSensors *dup_sensors(const ChItem *analysis, const ChTest *test, const ChMesh *mesh,
                              const ChNearest *nearest, const ChResult *modes, ChMessages *messages,
                              GError **error)
{
    gboolean is_fitted = FALSE;
    g_autoptr(GArray) alignments = ch_alignments_new(test, mesh, nearest, &is_fitted, error);
    g_autoptr(ChSensors) best = NULL;
    double best_rating = -1;
    for (guint i = 0; alignments && i < alignments->len; i++) {
        g_autoptr(ChSensors) sensors =
            ch_sensors_new(test, mesh, nearest, g_array_index(alignments, ChAlignment, i));
        double rating = rate(sensors, modes);
        if (rating <= best_rating)
            continue;
        best_rating = rating;
        g_clear_pointer(&best, ch_sensors_free);
        best = g_steal_pointer(&sensors);
    }
    if (best && best->list->len < 2) {
        ch_fail(error, CH_ERROR_MODEL,
                "fewer than two sensors of its test lie on the model; check the alignment and the "
                "units");
        return NULL;
    }
    if (best)
        describe_sensors(analysis, best, is_fitted, messages);
    return g_steal_pointer(&best);
}

/* Each measured shape takes the size and the phase of its partner. */
static void gather_shapes(Comparison *comparison)
{
    const ChSensors *sensors = comparison->sensors;
    gsize size = (gsize)comparison->size;
    comparison->shapes =
        g_renew(double complex, ch_sensors_dup_readings(sensors, comparison->result),
                size *(comparison->count + sensors->mode_count));
    for (int mode = 0; mode < sensors->mode_count; mode++) {
        const double complex *own = sensors->shapes + mode * size;
        int partner = comparison->partners[mode];
        double complex factor = partner < 0
                                    ? 1
                                    : ch_shapes_dot(own, shape_of(comparison, partner), (int)size) /
                                          ch_shapes_dot(own, own, (int)size);
        for (gsize s = 0; s < size; s++)
            comparison->shapes[(comparison->count + mode) * size + s] = factor * own[s];
    }
}

static void add_measured_steps(const Comparison *comparison, const ChEquations *equations,
                               const double *vectors)
{
    gsize n = (gsize)equations->count;
    const char *word =
        ((const Correlation *)comparison->analysis->data)->test ? "Test mode" : "Other mode";
    for (int mode = 0; mode < comparison->sensors->mode_count; mode++) {
        const double *parts = vectors + 2 * n * (comparison->count + mode);
        ChResultField *field = ch_project_expand(equations, parts, NULL);
        gboolean is_complex = FALSE;
        for (int s = 0; s < comparison->size; s++)
            is_complex |= cimag(shape_of(comparison, comparison->count + mode)[s]) != 0;
        g_autoptr(ChResultField) imaginary =
            is_complex ? ch_project_expand(equations, parts + n, NULL) : NULL;
        field->imaginary = imaginary ? g_steal_pointer(&imaginary->real) : NULL;
        ChStep *step = ch_result_add_step(comparison->result, measured_hertz(comparison, mode),
                                          comparison->partners[mode] < 0 ? "unpaired" : NULL);
        step->title = g_strdup_printf("%s %d", word, mode + 1);
        g_ptr_array_add(step->fields, field);
    }
}

/* Those that are not too high for any measured one. */
static int count_in_range(const Comparison *comparison)
{
    double reach = 1 + ((const Correlation *)comparison->analysis->data)->frequency_tolerance / 100;
    double highest = 0;
    for (int mode = 0; mode < comparison->sensors->mode_count; mode++)
        highest = fmax(highest, reach * measured_hertz(comparison, mode));
    int count = MIN(ch_result_find_first_step(comparison->result) + comparison->sensors->mode_count,
                    comparison->count);
    while (count < comparison->count && ch_result_step(comparison->result, count)->value <= highest)
        count++;
    return count;
}

static void add_matrices(const Comparison *comparison, const double complex *images)
{
    ChResult *result = comparison->result;
    gsize offset = (gsize)comparison->count * comparison->size;
    ChShapes computed = {"Computed mode",
                         count_in_range(comparison),
                         comparison->size,
                         comparison->shapes,
                         NULL,
                         ch_result_find_first_step(result)};
    ChShapes measured = {((const Correlation *)comparison->analysis->data)->test ? "Test mode"
                                                                                 : "Other mode",
                         comparison->sensors->mode_count, comparison->size,
                         comparison->shapes + offset, .first_step = comparison->count};
    g_ptr_array_add(result->charts, ch_shapes_dup_chart("mac", "MAC", computed, measured));
    g_ptr_array_add(result->charts,
                    ch_shapes_dup_chart("auto-mac", "Auto-MAC", measured, measured));
    computed.images = images;
    measured.images = images + offset;
    g_ptr_array_add(result->charts,
                    ch_shapes_dup_chart("orthogonality", "Orthogonality", computed, measured));
    for (int c = 0; c < 3; c++) {
        const ChChart *chart = result->charts->pdata[c];
        json_object_set_new(result->summary,
                            (const char *[]){"mac", "auto_mac", "orthogonality"}[c],
                            ch_chart_dup_cells(chart));
        for (guint i = 0; c != 1 && i < chart->cells->len; i++) {
            ChChartCell *cell = &g_array_index(chart->cells, ChChartCell, i);
            cell->is_pair = comparison->partners[cell->column - 1] == cell->steps[0];
        }
    }
}

static void add_pairs(const Comparison *comparison, ChMessages *messages)
{
    ChTable *table = ch_table_new("pairs", "Pairs", FALSE);
    ch_table_add_column(table, "test_mode", "Test mode", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "step", "Computed mode", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "test_hz", "Test", "Hz", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "computed_hz", "Computed", "Hz", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "error_percent", "Error", "%", CH_COLUMN_PERCENT);
    ch_table_add_column(table, "mac_percent", "MAC", "%", CH_COLUMN_PERCENT);
    int unpaired = 0;
    for (int mode = 0; mode < comparison->sensors->mode_count; mode++) {
        int partner = comparison->partners[mode];
        double measured = measured_hertz(comparison, mode);
        double computed = partner < 0 ? NAN : ch_result_step(comparison->result, partner)->value;
        unpaired += partner < 0;
        ch_table_add_row(
            table, (double[]){mode + 1, partner < 0 ? NAN : partner + 1.0, measured, computed,
                              100 * (computed / measured - 1),
                              partner < 0 ? NAN
                                          : 100 * ch_shapes_mac(shape_of(comparison, partner),
                                                                shape_of(comparison,
                                                                         comparison->count + mode),
                                                                comparison->size)});
    }
    g_ptr_array_add(comparison->result->tables, table);
    json_object_set_new(comparison->result->summary, "pairs", ch_table_to_json(table));
    if (unpaired > 0)
        ch_findings_add(messages, CH_WARNING, comparison->analysis,
                        "finds no partner for %d of %d modes", unpaired,
                        comparison->sensors->mode_count);
}

/* Lieven and Ewins, Proc. IMAC 6 (1988) 690, with each shape of unit length. */
static double find_comac(const Comparison *comparison, int sensor)
{
    double sums[3] = {0};
    for (int mode = 0; mode < comparison->sensors->mode_count; mode++) {
        const int steps[] = {comparison->partners[mode], comparison->count + mode};
        double sizes[2] = {0};
        for (int k = 0; k < 2 && steps[0] >= 0; k++) {
            const double complex *shape = shape_of(comparison, steps[k]);
            sizes[k] =
                cabs(shape[sensor]) / sqrt(creal(ch_shapes_dot(shape, shape, comparison->size)));
            sums[k] += sizes[k] * sizes[k];
        }
        sums[2] += sizes[0] * sizes[1];
    }
    return sums[0] * sums[1] > 0 ? sums[2] * sums[2] / (sums[0] * sums[1]) : NAN;
}

static void add_sensors(const Comparison *comparison, ChUnits units)
{
    const ChMesh *mesh = comparison->sensors->mesh;
    ChTable *table = ch_table_new("sensors", "Sensors", FALSE);
    ch_table_add_column(table, "sensor", "Sensor", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "point", "Point", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "node", "Nearest node", "", CH_COLUMN_INTEGER);
    for (int axis = 0; axis < 3; axis++)
        ch_table_add_column(table, (const char *[]){"x", "y", "z"}[axis],
                            (const char *[]){"Along x", "Along y", "Along z"}[axis], "",
                            CH_COLUMN_PERCENT);
    ch_table_add_column(table, "gap", "Off the model", ch_units_symbol(units, CH_DIMENSION_LENGTH),
                        CH_COLUMN_MAGNITUDE);
    ch_table_add_column(table, "comac_percent", "COMAC", "%", CH_COLUMN_PERCENT);
    ChChart *chart = ch_chart_new("comac", "COMAC", (const char *[]){"Sensor", "COMAC"},
                                  (const char *[]){"", ""});
    GArray *bars = ch_chart_add_series(chart, "COMAC", CH_SERIES_BARS);
    for (int s = 0; s < comparison->size; s++) {
        const ChSensor *sensor = &g_array_index(comparison->sensors->list, ChSensor, s);
        int id = mesh->node_ids[ch_sensor_find_node(sensor, mesh)];
        double comac = find_comac(comparison, s);
        ch_table_add_row(table,
                         (double[]){s + 1, sensor->id, id, sensor->direction.x, sensor->direction.y,
                                    sensor->direction.z,
                                    sensor->gap > 1e-8 * ch_sensors_reach(mesh) ? sensor->gap : 0,
                                    100 * comac});
        g_array_append_vals(bars, &(ChChartPoint){s + 1, comac, -1}, !isnan(comac));
        ch_result_mark_node(comparison->result, id);
    }
    g_ptr_array_add(comparison->result->tables, table);
    g_ptr_array_add(comparison->result->charts, chart);
    json_object_set_new(comparison->result->summary, "sensors", ch_table_to_json(table));
}

/* Each mode has that of its partner, or else the mean of the test. */
static double *dup_damping(const Comparison *comparison)
{
    const double *modes = &g_array_index(comparison->test->modes, double, 0);
    double *damping = g_new(double, comparison->count + 1);
    double mean = 0;
    for (int mode = 0; mode < comparison->sensors->mode_count; mode++)
        mean += modes[CH_TEST_MODE * mode + 1] / comparison->sensors->mode_count;
    for (int step = 0; step < comparison->count; step++)
        damping[step] = mean > 0 ? mean : USUAL_DAMPING;
    for (int mode = 0; mode < comparison->sensors->mode_count; mode++)
        if (comparison->partners[mode] >= 0 && modes[CH_TEST_MODE * mode + 1] > 0)
            damping[comparison->partners[mode]] = modes[CH_TEST_MODE * mode + 1];
    return damping;
}

static gboolean compare(Comparison *comparison, const ChProblem *problem, const ChNearest *nearest,
                        gboolean has_all_modes, GError **error)
{
    ChResult *result = comparison->result;
    int steps = comparison->count + comparison->sensors->mode_count;
    g_autoptr(ChExpansion) expansion = ch_expansion_new(
        problem, ch_result_step(result, ch_result_find_first_step(result))->value, error);
    g_autofree double complex *images = g_new(double complex, (gsize)steps * comparison->size);
    g_autofree double *vectors =
        expansion ? ch_expansion_dup_vectors(expansion, comparison->sensors, comparison->shapes,
                                             steps, images, error)
                  : NULL;
    if (!vectors)
        return FALSE;
    add_measured_steps(comparison, problem->equations, vectors);
    add_matrices(comparison, images);
    add_pairs(comparison, problem->messages);
    add_sensors(comparison, ch_model_settings(problem->structure->model)->units);
    json_object_set_new(result->summary, "equations", json_integer(problem->equations->count));
    if (comparison->test->responses->len == 0)
        return TRUE;
    if (!has_all_modes) {
        ch_findings_add(
            problem->messages, CH_NOTE, comparison->analysis,
            "overlays no frequency response; that takes the lowest real modes, proved complete");
        return TRUE;
    }
    g_autofree double *damping = dup_damping(comparison);
    return ch_overlay_add(result, comparison->count, damping, comparison->test,
                          ((const Correlation *)comparison->analysis->data)->response, expansion,
                          nearest, comparison->sensors->alignment, error);
}

static ChItem *dup_test(const Correlation *own, const ChStructure *structure,
                        const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const ChModel *model = structure->model;
    const ChItem *test = ch_model_find(model, CH_TESTS, own->test);
    if (test && ((const ChTest *)test->data)->modes->len > 0 &&
        ((const ChTest *)test->data)->points->len > 0 && model->mesh->element_count > 0)
        return ch_item_ref(test);
    if (test || !own->against || model->mesh->element_count == 0) {
        ch_fail(
            error, CH_ERROR_MODEL,
            "it has nothing to compare with; choose a test that has modes, or another analysis");
        return NULL;
    }
    ChResult *other = ch_earlier_modes_dup(ch_model_find(model, CH_ANALYSES, own->against),
                                           structure, options, messages, error);
    if (!other)
        return NULL;
    g_autoptr(ChResults) results = ch_results_new(model);
    g_ptr_array_add(results->results, other);
    g_autoptr(json_t) values = ch_test_dup_values(results, CH_UNITS_NONE, error);
    g_autoptr(ChItem) empty = ch_item_new(CH_TEST_KINDS[0], own->against, CH_UNITS_NONE);
    json_object_set_new(values, "align", json_string("placed"));
    return ch_item_dup_changed(empty, values, error);
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Correlation *own = analysis->data;
    g_autoptr(ChItem) item = dup_test(own, structure, options, messages, error);
    if (!item)
        return NULL;
    const ChTest *test = item->data;
    g_autoptr(ChItem) source = ch_earlier_modes_dup_analysis(
        analysis, structure->model, 2 * (int)test->modes->len / CH_TEST_MODE + 6);
    g_autoptr(ChResult) modes = ch_earlier_modes_dup(source, structure, options, messages, error);
    g_autoptr(ChNearest) nearest = ch_nearest_new(structure->mesh);
    g_autoptr(ChSensors) sensors =
        modes ? dup_sensors(analysis, test, structure->mesh, nearest, modes, messages, error)
              : NULL;
    g_autoptr(ChProblem) problem =
        sensors ? ch_problem_new(source, structure, options, messages, error) : NULL;
    if (!problem)
        return NULL;
    g_autoptr(ChResult) result = ch_pairing_dup_turned(modes, sensors, analysis);
    g_autofree int *partners = ch_pairing_dup_partners(result, test, sensors, own->least_mac,
                                                       own->frequency_tolerance / 100);
    Comparison comparison = {
        analysis, test, sensors, result, (int)result->steps->len, (int)sensors->list->len,
        partners};
    gather_shapes(&comparison);
    gboolean done =
        compare(&comparison, problem, nearest,
                json_integer_value(json_object_get(modes->summary, "lowest_modes")) > 0, error);
    g_free(comparison.shapes);
    return done ? g_steal_pointer(&result) : NULL;
}

static const char *find_conflict(gconstpointer data)
{
    const Correlation *own = data;
    return own->test && own->against ? "Compare with a test or with another analysis, not both"
                                     : NULL;
}

static const ChField FIELDS[] = {
    {CH_FIELD(Correlation, test, REFERENCE, "Test"), .target = CH_TESTS, .optional = TRUE,
     .help = "The measured modes."},
    {CH_FIELD(Correlation, against, REFERENCE, "Or an analysis"), .target = CH_ANALYSES,
     .optional = TRUE, .help = "An earlier analysis, in place of a test."},
    {CH_EARLIER_MODES_FIELD(Correlation)},
    {CH_FIELD(Correlation, least_mac, NUMBER, "Least MAC"), .initial = "0.6",
     .range = CH_RANGE_CLOSED, .low = 0.01, .high = 1,
     .help = "Modes that are less alike are no pair."},
    {CH_FIELD(Correlation, frequency_tolerance, NUMBER, "Within, in %"), .initial = "30",
     .range = CH_RANGE_POSITIVE, .help = "Nor are those whose frequencies differ by more."},
    {CH_FIELD(Correlation, response, INTEGER, "Response"), .initial = "1",
     .range = CH_RANGE_POSITIVE,
     .help = "Which of the test’s frequency responses to chart beside the model’s, if it has any."},
    {0},
};

const ChAnalysisKind CH_CORRELATION = {
    {CH_ANALYSES, "correlation", "Correlation",
     "Pairs the modes with measured ones. Click a cell of the chart to see two of them move side "
     "by side.",
     sizeof(Correlation), FIELDS, find_conflict, "Testing"},
    run,
};
