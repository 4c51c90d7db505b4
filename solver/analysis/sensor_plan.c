/* Where sensors tell the modes apart best, by effective independence: Kammer, J. Guid. Control Dyn.
 * 14 (1991) 251; for triaxial ones Kammer and Tinker, Mech. Syst. Signal Process. 18 (2004) 29. */
#include "algebra/block.h"
#include "analysis/earlier_modes.h"
#include "analysis/findings.h"
#include "base/error.h"
#include "mesh/fit.h"
#include "results/assurance.h"

#include <cblas.h>
#include <lapacke.h>

/* On a finer mesh the method would heap sensors on each peak. */
enum {
    LEAST_CANDIDATES = 200,
    CANDIDATES_PER_SENSOR = 4
};

typedef struct {
    int sensors, modes;
    gboolean triaxial;
    char *set, *analysis;
} Plan;

typedef struct {
    int node, axis;
    double worth; /* the share of the determinant that would go with it */
} Candidate;

typedef struct {
    const ChResult *result;
    int first, modes, width; /* the first step; how many; the directions of a sensor */
    GArray *candidates;
} Choice;

/* [candidates × width × modes] */
static double *dup_rows(const Choice *choice)
{
    double *rows =
        g_new0(double, (gsize)choice->candidates->len * choice->width * choice->modes + 1);
    for (int mode = 0; mode < choice->modes; mode++) {
        const ChResultField *field = ch_step_get_field(
            ch_result_step(choice->result, choice->first + mode), CH_DISPLACEMENT);
        for (gsize i = 0; i < (gsize)choice->candidates->len * choice->width; i++) {
            Candidate candidate = g_array_index(choice->candidates, Candidate, i / choice->width);
            rows[i * choice->modes + mode] = field->real[(gsize)candidate.node * field->components +
                                                         candidate.axis + i % choice->width];
        }
    }
    return rows;
}

/* FALSE if the candidates cannot tell the modes apart. */
static gboolean weigh(const Choice *choice)
{
    int p = choice->modes;
    int count = (int)choice->candidates->len * choice->width;
    g_autofree double *rows = dup_rows(choice);
    g_autofree double *information = g_new(double, (gsize)p *p);
    cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, p, count, 1, rows, p, 0, information, p);
    double largest = information[cblas_idamax(p, information, p + 1) * (p + 1)];
    gboolean is_regular = LAPACKE_dpotrf(LAPACK_COL_MAJOR, 'L', p, information, p) == 0;
    for (gsize k = 0; k < (gsize)p; k++)
        is_regular &= pow(information[k * (p + 1)], 2) > 1e-10 * largest;
    cblas_dtrsm(CblasColMajor, CblasLeft, CblasLower, CblasNoTrans, CblasNonUnit, p, count, 1,
                information, p, rows, p);
    for (gsize c = 0; is_regular && c < choice->candidates->len; c++) {
        const double *own = rows + c * choice->width * p;
        ChVec3 left[3] = {ch_vec3_axis(0), ch_vec3_axis(1), ch_vec3_axis(2)};
        for (gsize i = 0; i < (gsize)choice->width; i++)
            for (gsize j = 0; j < (gsize)choice->width; j++)
                left[i].at[j] -= cblas_ddot(p, own + i * p, 1, own + j * p, 1);
        g_array_index(choice->candidates, Candidate, c).worth =
            1 - ch_vec3_dot(left[0], ch_vec3_cross(left[1], left[2]));
    }
    return is_regular;
}

static gboolean thin_out(const Choice *choice, int wanted, const ChProgress *progress,
                         GError **error)
{
    for (double first = choice->candidates->len;;) {
        if (!weigh(choice))
            return ch_fail(error, CH_ERROR_MODEL,
                           "%u sensors at its nodes cannot tell %d modes apart; allow more, or "
                           "take fewer modes",
                           choice->candidates->len, choice->modes);
        if ((int)choice->candidates->len <= wanted)
            return TRUE;
        if (!ch_progress_report(progress, "Placing sensors", 1 - choice->candidates->len / first,
                                error))
            return FALSE;
        guint least = 0;
        for (guint c = 1; c < choice->candidates->len; c++)
            least = g_array_index(choice->candidates, Candidate, c).worth <
                            g_array_index(choice->candidates, Candidate, least).worth
                        ? c
                        : least;
        g_array_remove_index(choice->candidates, least);
    }
}

/* Those of its set, or else of the surface and the lines. */
static GArray *dup_nodes(const Plan *plan, const ChStructure *structure, GError **error)
{
    const ChMesh *mesh = structure->mesh;
    const ChItem *set = ch_model_find(structure->model, CH_SETS, plan->set);
    g_autoptr(GArray) nodes =
        set ? ch_set_dup_nodes(structure->model, set, error) : ch_indices_new();
    if (!nodes)
        return NULL;
    for (guint f = 0; !set && f < structure->skin->faces->len; f++) {
        const ChFace *face = &g_array_index(structure->skin->faces, ChFace, f);
        g_array_append_vals(nodes, face->nodes, (guint)ch_shape_node_count(face->shape));
    }
    for (int e = 0; !set && e < mesh->element_count; e++)
        if (ch_shape_dimension(mesh->elements[e].shape) < 2 || !structure->active[e])
            g_array_append_vals(nodes, ch_mesh_element_nodes(mesh, e),
                                (guint)ch_shape_node_count(mesh->elements[e].shape));
    ch_indices_make_unique(nodes);
    GArray *spread = ch_fit_dup_spread(
        mesh, nodes, MAX(LEAST_CANDIDATES, CANDIDATES_PER_SENSOR * plan->sensors));
    ch_indices_make_unique(spread);
    return spread;
}

static void add_table(ChResult *result, const Choice *choice, const ChModel *model)
{
    ChTable *table = ch_table_new("sensors", "Sensors", FALSE);
    ch_table_add_column(table, "node", "Node", "", CH_COLUMN_INTEGER);
    ch_table_add_words(table, "direction", "Along",
                       (const char *const[]){"x", "y", "z", "all three", NULL});
    for (int axis = 0; axis < 3; axis++)
        ch_table_add_column(table, (const char *[]){"x", "y", "z"}[axis],
                            (const char *[]){"x", "y", "z"}[axis],
                            ch_units_symbol(ch_model_settings(model)->units, CH_DIMENSION_LENGTH),
                            CH_COLUMN_NUMBER);
    ch_table_add_column(table, "independence_percent", "Independence", "%", CH_COLUMN_PERCENT);
    for (guint c = 0; c < choice->candidates->len; c++) {
        Candidate own = g_array_index(choice->candidates, Candidate, c);
        ChVec3 point = model->mesh->points[own.node];
        ch_table_add_row(table, (double[]){model->mesh->node_ids[own.node],
                                           choice->width == 3 ? 3 : own.axis, point.x, point.y,
                                           point.z, 100 * own.worth});
        ch_result_mark_node(result, model->mesh->node_ids[own.node]);
    }
    g_ptr_array_add(result->tables, table);
    json_object_set_new(result->summary, "sensors", ch_table_to_json(table));
}

static ChResult *new_result(const ChItem *analysis, const Choice *choice, const ChModel *model)
{
    ChResult *result = ch_result_new(analysis->name, analysis->kind->key, "Mode", "Hz");
    result->normalised = TRUE;
    int count = choice->first + choice->modes;
    gsize size = (gsize)choice->candidates->len * choice->width;
    g_autofree double *rows = dup_rows(choice);
    g_autofree double complex *values = g_new0(double complex, size *count + 1);
    for (int step = 0; step < count; step++) {
        const ChStep *mode = ch_result_step(choice->result, step);
        g_ptr_array_add(ch_result_add_step(result, mode->value, mode->remark)->fields,
                        ch_result_field_ref(ch_step_get_field(mode, CH_DISPLACEMENT)));
        for (gsize s = 0; step >= choice->first && s < size; s++)
            values[step * size + s] = rows[s * choice->modes + step - choice->first];
    }
    ChShapes shapes = {"Mode", count, (int)size, values, NULL, choice->first};
    g_ptr_array_add(result->charts, ch_shapes_dup_chart("auto-mac", "Auto-MAC", shapes, shapes));
    json_object_set_new(result->summary, "auto_mac", ch_chart_dup_cells(result->charts->pdata[0]));
    json_object_set(result->summary, "equations",
                    json_object_get(choice->result->summary, "equations"));
    add_table(result, choice, model);
    return result;
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Plan *plan = analysis->data;
    g_autoptr(ChItem) source =
        ch_earlier_modes_dup_analysis(analysis, structure->model, plan->modes + 6);
    g_autoptr(ChResult) modes = ch_earlier_modes_dup(source, structure, options, messages, error);
    g_autoptr(GArray) nodes = modes ? dup_nodes(plan, structure, error) : NULL;
    if (!nodes)
        return NULL;
    if (ch_step_get_field(ch_result_step(modes, 0), CH_DISPLACEMENT)->imaginary) {
        ch_fail(error, CH_ERROR_MODEL, "it needs real modes, and those of “%s” are complex",
                source->name);
        return NULL;
    }
    g_autoptr(GArray) candidates = g_array_new(FALSE, FALSE, sizeof(Candidate));
    int first = ch_result_find_first_step(modes);
    Choice choice = {modes, first, MIN(plan->modes, (int)modes->steps->len - first),
                     plan->triaxial ? 3 : 1, candidates};
    for (guint i = 0; i < 3 * nodes->len; i += (guint)choice.width)
        g_array_append_vals(candidates, &(Candidate){g_array_index(nodes, int, i / 3), (int)i % 3},
                            1);
    if (choice.modes < plan->modes)
        ch_findings_add(messages, CH_WARNING, analysis, "has only %d modes to tell apart",
                        choice.modes);
    return thin_out(&choice, plan->sensors, &options->progress, error)
               ? new_result(analysis, &choice, structure->model)
               : NULL;
}

static const ChField FIELDS[] = {
    {CH_FIELD(Plan, sensors, INTEGER, "Sensors"), .initial = "12", .range = CH_RANGE_CLOSED,
     .low = 1, .high = 500,
     .help = "They must measure at least as many directions as there are modes."},
    {CH_FIELD(Plan, modes, INTEGER, "Modes"), .initial = "6", .range = CH_RANGE_CLOSED, .low = 1,
     .high = 200, .help = "How many of the lowest are to be told apart. Rigid ones do not count."},
    {CH_FIELD(Plan, triaxial, BOOLEAN, "Triaxial"),
     .help = "Otherwise each measures along x, y or z."},
    {CH_FIELD(Plan, set, REFERENCE, "Only at"), .target = CH_SETS, .optional = TRUE,
     .blank = "Anywhere", .help = "The nodes that can be reached."},
    {CH_EARLIER_MODES_FIELD(Plan)},
    {0},
};

const ChAnalysisKind CH_SENSOR_PLAN = {
    {CH_ANALYSES, "sensors", "Sensor placement",
     "Suggests where sensors tell the modes apart best.", sizeof(Plan), FIELDS, .menu = "Testing"},
    run,
};
