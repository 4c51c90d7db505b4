#include "analysis/heat/coupling.h"

#include "analysis/heat/fields.h"
#include "analysis/load_table.h"
#include "base/error.h"
#include "base/json.h"
#include "base/number.h"
#include "mesh/nearest.h"
#include "model/mesh_edit.h"
#include "model/mesh_json.h"
#include "results/quantity.h"

/* Unless it is given, a node may lie this share of the other mesh's size outside it. */
static const double USUAL_REACH = 0.02;

typedef struct {
    ChLoad common;
    char *analysis;
    double time, reference, reach;
    ChMesh *mesh;
    GArray *temperatures;
} Coupling;

extern const ChLoadKind CH_TEMPERATURE_TABLE;

static ChItem *new_table(const ChItem *load)
{
    ChItem *table = ch_item_new(&CH_TEMPERATURE_TABLE.kind, load->name, CH_UNITS_NONE);
    table->place = load->place;
    ((ChLoad *)table->data)->function = g_strdup(((const ChLoad *)load->data)->function);
    ((ChLoad *)table->data)->phase = ((const ChLoad *)load->data)->phase;
    return table;
}

static void add_row(ChItem *table, const ChItem *load, int id, double temperature, double gradient)
{
    const double row[5] = {id, temperature - ((const Coupling *)load->data)->reference, gradient};
    g_array_append_vals(((ChLoadTable *)table->data)->rows, row, isnan(temperature) ? 0 : 5);
}

static double get_component(const ChResultField *field, int node, int component)
{
    return component < field->components ? field->real[(gsize)node * field->components + component]
                                         : 0;
}

static const ChItem *find_analysis(const ChModel *model, const ChItem *load, GError **error)
{
    const char *name = ((const Coupling *)load->data)->analysis;
    for (int i = 0; i < ch_model_count(model, CH_ANALYSES); i++) {
        const ChItem *analysis = ch_model_item(model, CH_ANALYSES, i);
        if (((const ChAnalysisKind *)analysis->kind)->of_heat &&
            (!name || !*name || g_str_equal(name, analysis->name)))
            return analysis;
    }
    if (name && *name)
        ch_fail(error, CH_ERROR_MODEL, "there is no analysis of heat named “%s”", name);
    else
        ch_fail(error, CH_ERROR_MODEL, "the model has no analysis of heat; add one");
    return NULL;
}

/* Its temperatures come later. */
static gboolean check_computed(const ChApplication *to, GError **error)
{
    return find_analysis(to->loading->structure->model, to->load, error) != NULL;
}

/* Between two steps it goes along a straight line. */
static ChItem *dup_computed(const ChItem *load, const ChResult *result, const ChModel *model,
                            GError **error)
{
    double time = *result->abscissa ? ((const Coupling *)load->data)->time : NAN;
    int after = (int)result->steps->len - 1;
    if (time > ch_result_step(result, after)->value * (1 + 1e-9) ||
        (isnan(time) && ch_result_ended_early(result))) {
        ch_fail(error, CH_ERROR_MODEL, "“%s” wants temperatures after “%s” has ended", load->name,
                result->name);
        return NULL;
    }
    while (after > 1 && ch_result_step(result, after - 1)->value >= time)
        after--;
    const ChStep *steps[] = {ch_result_step(result, MAX(after - 1, 0)),
                             ch_result_step(result, after)};
    const ChResultField *fields[] = {ch_step_get_field(steps[0], CH_TEMPERATURE_FIELD),
                                     ch_step_get_field(steps[1], CH_TEMPERATURE_FIELD)};
    double share = isnan(time) ? 1 : (time - steps[0]->value) / (steps[1]->value - steps[0]->value);
    g_autoptr(GArray) nodes = ch_load_dup_nodes(load, model, error);
    ChItem *table = nodes ? new_table(load) : NULL;
    for (guint i = 0; nodes && i < nodes->len; i++) {
        int node = g_array_index(nodes, int, i);
        double values[2] = {0};
        for (int k = 0; k < 4; k++)
            values[k % 2] += (k / 2 ? share : 1 - share) *
                             get_component(fields[k / 2], node,
                                           k % 2 ? CH_TEMPERATURE_GRADIENT : CH_MEAN_TEMPERATURE);
        add_row(table, load, model->mesh->node_ids[node], values[0], values[1]);
    }
    return table;
}

ChStructure *ch_coupling_dup_structure(const ChStructure *structure, const ChRunOptions *options,
                                       ChMessages *messages, GError **error)
{
    const ChModel *model = structure->model;
    g_autoptr(ChModel) coupled = NULL;
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++) {
        const ChItem *load = ch_model_item(model, CH_LOADS, i);
        if (load->kind != &CH_COMPUTED_TEMPERATURE.kind)
            continue;
        const ChItem *analysis = find_analysis(model, load, error);
        g_autoptr(ChResult) result =
            analysis ? ch_analysis_dup_result(analysis, structure, options, messages, error) : NULL;
        ChItem *table = result ? dup_computed(load, result, model, error) : NULL;
        if (!table)
            return NULL;
        coupled = coupled ? coupled : ch_model_copy(model);
        ch_model_replace(coupled, load, table);
    }
    if (!coupled || !ch_model_finish(coupled, error))
        return coupled ? NULL : ch_structure_ref(structure);
    g_autoptr(ChMessages) unused = ch_messages_new();
    ChStructure *made = ch_structure_new(coupled, structure, unused);
    made->sound = structure->sound;
    return made;
}

static gboolean add_mapped(const ChApplication *to, GError **error)
{
    const Coupling *load = to->load->data;
    const ChStructure *structure = to->loading->structure;
    if (!load->mesh || load->mesh->element_count == 0 ||
        (int)load->temperatures->len != 2 * load->mesh->node_count)
        return ch_fail(error, CH_ERROR_MODEL,
                       "it has no temperatures; read them from a file of results");
    ChVec3 corners[2];
    double reach = isnan(load->reach)
                       ? USUAL_REACH * ch_mesh_bounds(load->mesh, corners, corners + 1)
                       : load->reach;
    g_autoptr(ChNearest) nearest = ch_nearest_new(load->mesh);
    g_autoptr(ChItem) table = new_table(to->load);
    for (guint i = 0; i < to->nodes->len; i++) {
        int node = g_array_index(to->nodes, int, i);
        ChFoot foot = ch_nearest_find(nearest, structure->mesh->points[node], reach);
        double values[2] = {0};
        if (foot.element < 0 && structure->freedoms[node])
            return ch_fail(error, CH_ERROR_MODEL,
                           "node %d lies more than %s from the mesh of its temperatures",
                           structure->mesh->node_ids[node], ch_number_rounded(reach, 3).text);
        for (int k = 0; foot.element >= 0 &&
                        k < 2 * ch_shape_node_count(load->mesh->elements[foot.element].shape);
             k++)
            values[k % 2] +=
                foot.basis.values[k / 2] *
                g_array_index(load->temperatures, double,
                              2 * (gsize)ch_mesh_element_nodes(load->mesh, foot.element)[k / 2] +
                                  k % 2);
        add_row(table, to->load, structure->mesh->node_ids[node],
                foot.element < 0 ? NAN : values[0], values[1]);
    }
    return ch_loading_add(to->loading, table, to->factor, error);
}

/* Of the elements whose nodes all have a temperature. */
static json_t *dup_values(const ChMesh *whole, const ChResultField *field, double scale)
{
    g_autoptr(ChMesh) mesh = ch_mesh_new();
    json_t *rows = json_array();
    for (int node = 0; node < whole->node_count; node++) {
        double row[] = {get_component(field, node, CH_MEAN_TEMPERATURE),
                        get_component(field, node, CH_TEMPERATURE_GRADIENT) / scale};
        if (isnan(*row))
            continue;
        ch_mesh_add_node(mesh, whole->node_ids[node], ch_vec3_scale(whole->points[node], scale));
        json_array_append_new(rows, ch_json_numbers(row, 2));
    }
    for (int element = 0; element < whole->element_count; element++) {
        ChShape shape = whole->elements[element].shape;
        int nodes[CH_MOST_NODES];
        gboolean warm = shape != CH_SHAPE_POINT;
        for (int a = 0; a < ch_shape_node_count(shape); a++) {
            nodes[a] =
                ch_mesh_find_node(mesh, whole->node_ids[ch_mesh_element_nodes(whole, element)[a]]);
            warm &= nodes[a] >= 0;
        }
        if (warm)
            ch_mesh_add_element(mesh, whole->elements[element].id, shape, nodes, CH_NOWHERE);
    }
    return json_pack("{soso}", "mesh", ch_mesh_to_json(mesh), "temperatures", rows);
}

json_t *ch_coupling_dup_map(const ChResults *results, ChUnits units, GError **error)
{
    for (guint i = results ? results->results->len : 0; i-- > 0;) {
        const ChResult *result = results->results->pdata[i];
        const ChResultField *field =
            result->steps->len
                ? ch_step_get_field(ch_result_step(result, (int)result->steps->len - 1),
                                    CH_TEMPERATURE_FIELD)
                : NULL;
        ChUnits from = ch_model_settings(results->model)->units;
        if (field)
            return dup_values(results->model->mesh, field,
                              from && units ? ch_units_factor(from, units, CH_DIMENSION_LENGTH)
                                            : 1);
    }
    ch_fail(error, CH_ERROR_INPUT,
            "this holds no temperatures; solve an analysis of heat, and save its results");
    return NULL;
}

#define REFERENCE_FIELD                                                                            \
    {                                                                                              \
        CH_FIELD(Coupling, reference, NUMBER, "Free of stress at"),                                \
            .dimension = CH_DIMENSION_DEGREES, .initial = "20",                                    \
            .help = "The temperature from which the material expands."                             \
    }

static const ChField COMPUTED_FIELDS[] = {
    {CH_FIELD(Coupling, analysis, TEXT, "From analysis"), .optional = TRUE,
     .blank = "The first of heat", .help = "The name of an analysis of heat in this model."},
    {CH_FIELD(Coupling, time, NUMBER, "At time"), .dimension = CH_DIMENSION_TIME, .optional = TRUE,
     .blank = "Its end", .range = CH_RANGE_NOT_NEGATIVE, .help = "Of a heat history."},
    REFERENCE_FIELD,
    CH_LOAD_OPTIONAL_SET_FIELD,
    CH_LOAD_FIELDS,
    {0}};

static const ChField COLUMNS[] = {
    CH_COLUMN("Temperature", DEGREES), CH_COLUMN("Through a shell", TEMPERATURE_SLOPE), {0}};

static const ChField MAPPED_FIELDS[] = {
    REFERENCE_FIELD,
    CH_LOAD_OPTIONAL_SET_FIELD,
    {CH_FIELD(Coupling, reach, NUMBER, "Reach"), .dimension = CH_DIMENSION_LENGTH, .optional = TRUE,
     .blank = "2 % of its size", .range = CH_RANGE_POSITIVE,
     .help = "A node that lies up to so far outside the other mesh takes its nearest temperature."},
    CH_LOAD_FIELDS,
    {CH_FIELD(Coupling, mesh, MESH, "Mesh"), .hidden = TRUE, .help = "The other mesh."},
    {CH_FIELD(Coupling, temperatures, ROWS, "Temperatures"), .columns = COLUMNS, .hidden = TRUE,
     .help = "A row for each of its nodes."},
    {0}};

const ChLoadKind CH_COMPUTED_TEMPERATURE = {
    {CH_LOADS, "computed-temperature", "Computed temperatures",
     "Makes the material expand by what an analysis of heat finds.", sizeof(Coupling),
     COMPUTED_FIELDS, .menu = "Heat"},
    check_computed};
const ChLoadKind CH_MAPPED_TEMPERATURE = {
    {CH_LOADS, "mapped-temperature", "Temperatures from another mesh",
     "Likewise, interpolated from the results of another model.", sizeof(Coupling), MAPPED_FIELDS,
     .menu = "Heat"},
    add_mapped};
