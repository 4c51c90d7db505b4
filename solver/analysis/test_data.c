#include "analysis/test_data.h"

#include "base/error.h"
#include "mesh/fit.h"
#include "model/set.h"
#include "results/values.h"

#include <math.h>

enum {
    SAMPLED_NODES = 200
};

static const double GRAVITY = 9.80665;

gboolean ch_result_has_modes(const ChResult *result)
{
    return result->normalised && g_str_equal(result->step_unit, "Hz") && result->steps->len > 0 &&
           ch_step_get_field(ch_result_step(result, 0), CH_DISPLACEMENT) &&
           !g_str_equal(result->type, "campbell") && !g_str_equal(result->type, "correlation");
}

static GArray *dup_nodes(const ChResult *result, const ChMesh *mesh)
{
    g_autoptr(GArray) nodes = ch_indices_new();
    for (int node = 0; node < mesh->node_count; node++)
        g_array_append_val(nodes, node);
    gboolean is_measured =
        g_str_equal(result->type, "measured") && mesh->node_count <= CH_MOST_TEST_POINTS;
    return is_measured ? g_steal_pointer(&nodes) : ch_fit_dup_spread(mesh, nodes, SAMPLED_NODES);
}

static void add_modes(json_t *values, const ChResult *result, const ChMesh *mesh,
                      const GArray *nodes)
{
    json_t *modes = json_array();
    json_t *shapes = json_array();
    for (int step = 0;
         step < (int)result->steps->len && json_array_size(modes) < CH_MOST_TEST_MODES; step++) {
        const ChResultField *field =
            ch_step_get_field(ch_result_step(result, step), CH_DISPLACEMENT);
        double hertz = ch_result_step(result, step)->value;
        if (!(hertz > 0) || !field)
            continue;
        json_array_append_new(
            modes,
            json_pack("[ff]", hertz,
                      json_number_value(json_array_get(
                          json_object_get(result->summary, "damping_ratios"), (size_t)step))));
        for (guint i = 0; i < nodes->len; i++) {
            gsize node = (gsize)g_array_index(nodes, int, i);
            double row[CH_TEST_SHAPE] = {(double)json_array_size(modes), mesh->node_ids[node]};
            for (int k = 0; k < (field->imaginary ? 6 : 3); k++)
                row[2 + k] = ch_number_round(
                    (k < 3 ? field->real : field->imaginary)[node * field->components + k % 3], 9);
            json_array_append_new(shapes, ch_json_numbers(row, CH_TEST_SHAPE));
        }
    }
    json_object_update_new(values, json_pack("{soso}", "modes", modes, "shapes", shapes));
}

static void add_responses(json_t *values, const ChResults *results, ChUnits units)
{
    json_t *heads = json_array();
    json_t *rows = json_array();
    for (guint i = 0; i < results->results->len; i++) {
        const json_t *list = json_object_get(
            ((const ChResult *)results->results->pdata[i])->summary, CH_MEASURED_RESPONSES);
        for (size_t k = 0; k < json_array_size(list); k++) {
            double h[CH_TEST_RESPONSE];
            int in_g = FALSE;
            json_t *own = NULL;
            if (json_unpack(json_array_get(list, k), "{s[FF]s[[FFF][FFF]]sFsbso}", "nodes", h,
                            h + 4, "directions", h + 1, h + 2, h + 3, h + 5, h + 6, h + 7, "order",
                            h + 8, "in_g", &in_g, "rows", &own) != 0)
                continue;
            json_array_append_new(heads, ch_json_numbers(h, CH_TEST_RESPONSE));
            double factor =
                in_g ? GRAVITY / ch_units_in_si(units ? units : CH_UNITS_SI, CH_DIMENSION_LENGTH)
                     : 1;
            for (size_t p = 0; p < json_array_size(own); p++)
                if (json_unpack(json_array_get(own, p), "[FFF]", h, h + 1, h + 2) == 0)
                    json_array_append_new(
                        rows, ch_json_numbers((double[]){(double)json_array_size(heads), h[0],
                                                         factor * h[1], factor * h[2]},
                                              CH_TEST_VALUE));
        }
    }
    json_object_update_new(values, json_pack("{sososi}", "responses", heads, "response_values",
                                             rows, "response_units", units));
}

json_t *ch_test_dup_values(const ChResults *results, ChUnits units, GError **error)
{
    const ChResult *result = NULL;
    for (guint i = 0; results && i < results->results->len && !result; i++)
        result =
            ch_result_has_modes(results->results->pdata[i]) ? results->results->pdata[i] : NULL;
    if (!result) {
        ch_fail(error, CH_ERROR_INPUT, "there are no mode shapes here");
        return NULL;
    }
    const ChMesh *mesh = results->model->mesh;
    ChUnits own = ch_model_settings(results->model)->units;
    g_autoptr(GArray) nodes = dup_nodes(result, mesh);
    json_t *points = json_array();
    for (guint i = 0; i < nodes->len; i++) {
        ChVec3 point =
            ch_vec3_scale(mesh->points[g_array_index(nodes, int, i)],
                          own && units ? ch_units_factor(own, units, CH_DIMENSION_LENGTH) : 1);
        json_array_append_new(points,
                              json_pack("[ifff]", mesh->node_ids[g_array_index(nodes, int, i)],
                                        point.x, point.y, point.z));
    }
    json_t *values = json_pack("{so}", "points", points);
    add_modes(values, result, mesh, nodes);
    add_responses(values, results, own ? own : units);
    return values;
}

static const char *find_conflict(gconstpointer data)
{
    const ChTest *test = data;
    return test->points->len > CH_TEST_POINT * CH_MOST_TEST_POINTS ||
                   test->modes->len > CH_TEST_MODE * CH_MOST_TEST_MODES
               ? "A test may have up to 1000 points and 500 modes"
               : NULL;
}

#define WHOLE(text)                                                                                \
    {                                                                                              \
        .key = (text), .label = (text), .type = CH_FIELD_INTEGER, .range = CH_RANGE_POSITIVE       \
    }
#define TRIPLE(end, DIMENSION)                                                                     \
    CH_COLUMN("x" end, DIMENSION), CH_COLUMN("y" end, DIMENSION), CH_COLUMN("z" end, DIMENSION)

static const ChField PAIRS[] = {WHOLE("Test point"), WHOLE("Node"), {0}};
static const ChField POINTS[] = {WHOLE("Point"), TRIPLE("", LENGTH), {0}};
static const ChField MODES[] = {{.key = "Frequency",
                                 .label = "Frequency",
                                 .dimension = CH_DIMENSION_FREQUENCY,
                                 .range = CH_RANGE_POSITIVE},
                                CH_COLUMN("Damping ratio", NONE),
                                {0}};
static const ChField SHAPES[] = {
    WHOLE("Mode"), WHOLE("Point"), TRIPLE("", NONE), TRIPLE(" imaginary", NONE), {0}};
static const ChField RESPONSES[] = {WHOLE("Point"),
                                    TRIPLE("", NONE),
                                    WHOLE("Driven point"),
                                    TRIPLE(" driven", NONE),
                                    {.key = "Order",
                                     .label = "Order",
                                     .type = CH_FIELD_INTEGER,
                                     .range = CH_RANGE_CLOSED,
                                     .high = 2},
                                    {0}};
static const ChField VALUES[] = {WHOLE("Response"),
                                 CH_COLUMN("Frequency", FREQUENCY),
                                 CH_COLUMN("Real", NONE),
                                 CH_COLUMN("Imaginary", NONE),
                                 {0}};
static const ChChoice ALIGNMENTS[] = {{"automatic", "Automatic"},
                                      {"placed", "By hand"},
                                      {"pairs", "By pairs of points"},
                                      {NULL, NULL}};

static const ChField FIELDS[] = {
    {CH_FIELD(ChTest, align, CHOICE, "Alignment"), .choices = ALIGNMENTS,
     .help = "An automatic one leaves points that lie on the model where they are, and otherwise "
             "fits them to its shape."},
    {CH_FIELD(ChTest, origin, VECTOR, "Position"), .dimension = CH_DIMENSION_LENGTH,
     .when = "align", .is = CH_BIT(CH_ALIGN_PLACED), .help = "Where the test’s own origin is put."},
    {CH_FIELD(ChTest, rotation, VECTOR, "Rotation"), .dimension = CH_DIMENSION_ANGLE,
     .when = "align", .is = CH_BIT(CH_ALIGN_PLACED), .help = "About x, then y, then z."},
    {CH_FIELD(ChTest, scale, NUMBER, "Scale"), .initial = "1", .range = CH_RANGE_POSITIVE,
     .when = "align", .is = CH_BIT(CH_ALIGN_PLACED), .help = "It multiplies the coordinates."},
    {CH_FIELD(ChTest, pairs, ROWS, "Pairs"), .columns = PAIRS, .when = "align",
     .is = CH_BIT(CH_ALIGN_PAIRS),
     .help = "Three or more points that are not in a line, each with the node at which it lies."},
    {CH_FIELD(ChTest, modes, ROWS, "Modes"), .columns = MODES, .help = "A line for each."},
    {CH_FIELD(ChTest, points, ROWS, "Points"), .columns = POINTS, .advanced = TRUE,
     .help = "In the test’s own axes."},
    {CH_FIELD(ChTest, shapes, ROWS, "Shapes"), .columns = SHAPES, .hidden = TRUE,
     .help = "A direction in which a point never moves was not measured."},
    {CH_FIELD(ChTest, responses, ROWS, "Responses"), .columns = RESPONSES, .hidden = TRUE,
     .help = "The order is 0 for a displacement, 1 for a velocity and 2 for an acceleration, each "
             "over a force."},
    {CH_FIELD(ChTest, response_values, ROWS, "Their values"), .columns = VALUES, .hidden = TRUE,
     .help = "For each by its line, from 1."},
    {CH_FIELD(ChTest, response_units, INTEGER, "Their units"), .range = CH_RANGE_CLOSED,
     .high = CH_UNITS_COUNT - 1, .hidden = TRUE,
     .help = "0 for the model’s, 1 for SI, 2 for mm and tonnes, 3 for inches and pounds."},
    {0},
};

static const ChKind MEASURED = {CH_TESTS,
                                "measured",
                                "Modes from a file…",
                                "Measured modes, or those of another model, for a correlation.",
                                sizeof(ChTest),
                                FIELDS,
                                find_conflict};

const ChKind *const CH_TEST_KINDS[] = {&MEASURED, NULL};
