/* Displacements, stresses and reactions under steady loads. */
#include "analysis/extremes.h"
#include "analysis/findings.h"
#include "analysis/ply_table.h"
#include "analysis/reactions.h"
#include "analysis/static_solver.h"
#include "analysis/stresses.h"
#include "analysis/tailoring.h"
#include "base/error.h"
#include "model/case.h"
#include "results/quantity.h"

#include <cblas.h>
#include <string.h>

/* Rounding alone leaves far less of the forces out of balance. */
static const double OUT_OF_BALANCE = 1e-5;

/* A linear analysis errs by about the square of a rotation. */
static const double LARGE_ROTATION = 0.1;

typedef struct {
    GStrv cases, ignored_supports;
} Settings;

static void add_wrench_columns(ChTable *table, ChUnits units, const char *const *keys,
                               const char *const *labels)
{
    for (int c = 0; c < 6; c++)
        ch_table_add_column(
            table, keys[c], labels[c],
            ch_units_symbol(units, c < 3 ? CH_DIMENSION_FORCE : CH_DIMENSION_MOMENT),
            CH_COLUMN_NUMBER);
}

static const char *const GLOBAL_KEYS[] = {"fx", "fy", "fz", "mx", "my", "mz"};
static const char *const GLOBAL_LABELS[] = {"Fx", "Fy", "Fz", "Mx", "My", "Mz"};

static ChTable *tabulate_balances(const ChResult *result, ChUnits units, const ChBalance *balances)
{
    ChTable *table = ch_table_new("equilibrium", "Equilibrium, about the origin", FALSE);
    ch_extremes_add_titles(table, result);
    ch_table_add_words(table, "forces", "Forces",
                       (const char *[]){"Applied", "Reactions", "Links", NULL});
    add_wrench_columns(table, units, GLOBAL_KEYS, GLOBAL_LABELS);
    ch_table_add_column(table, "imbalance", "Imbalance", "", CH_COLUMN_MAGNITUDE);
    for (guint i = 0; i < 3 * result->steps->len; i++) {
        guint step = i / 3;
        const ChWrench *sums[] = {&balances[step].applied, &balances[step].reactions,
                                  &balances[step].links};
        double row[9] = {step, i % 3, [8] = i % 3 == 1 ? balances[step].imbalance : NAN};
        cblas_daxpy(6, 1, sums[i % 3]->at, 1, row + 2, 1);
        if (i % 3 < 2 || cblas_dasum(6, row + 2, 1) > 0)
            ch_table_add_row(table, row);
    }
    return table;
}

/* With what is rounding error beside the largest in the field made zero. */
static void add_cleaned(ChTable *table, double *row, int first, const double *values,
                        double largest)
{
    for (int c = 0; c < 6; c++)
        row[first + c] = fabs(values[c]) > 1e-10 * largest ? values[c] : 0;
    ch_table_add_row(table, row);
}

static double find_largest(const ChResultField *field)
{
    return fabs(field->real[cblas_idamax(field->count * field->components, field->real, 1)]);
}

static ChTable *tabulate_reactions(const ChResult *result, const ChMesh *mesh, ChUnits units)
{
    ChTable *table = ch_table_new("reactions", "Reactions", FALSE);
    ch_extremes_add_titles(table, result);
    ch_table_add_column(table, "node", "Node", "", CH_COLUMN_INTEGER);
    add_wrench_columns(table, units, GLOBAL_KEYS, GLOBAL_LABELS);
    for (int step = 0; step < (int)result->steps->len; step++) {
        const ChResultField *field = ch_step_get_field(ch_result_step(result, step), CH_REACTION);
        double largest = find_largest(field);
        for (gsize i = 0; i < (gsize)field->count; i++)
            add_cleaned(
                table,
                (double[8]){step, mesh->node_ids[g_array_index(result->sites.supports, int, i)]}, 2,
                field->real + 6 * i, largest);
    }
    return table;
}

static ChTable *tabulate_beams(const ChResult *result, const ChMesh *mesh, ChUnits units)
{
    ChTable *table = ch_table_new("beam_forces", "Forces at the ends of beams", FALSE);
    ch_extremes_add_titles(table, result);
    ch_table_add_column(table, "element", "Element", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "node", "Node", "", CH_COLUMN_INTEGER);
    add_wrench_columns(table, units, (const char *[]){"n", "v1", "v2", "t", "m1", "m2"},
                       (const char *[]){"N", "V1", "V2", "T", "M1", "M2"});
    for (int step = 0; step < (int)result->steps->len; step++) {
        const ChResultField *field =
            ch_step_get_field(ch_result_step(result, step), CH_BEAM_FORCES);
        double largest = find_largest(field);
        for (int i = 0; i < 2 * mesh->element_count; i++) {
            const int *starts = &g_array_index(result->sites.starts, int, i / 2);
            int point = starts[1] > starts[0]
                            ? g_array_index(result->sites.members, int, starts[i % 2] - i % 2)
                            : -1;
            int element = i / 2;
            if (point >= field->first)
                add_cleaned(
                    table,
                    (double[9]){step, mesh->elements[element].id,
                                mesh->node_ids[ch_mesh_element_nodes(mesh, element)[i % 2]]},
                    3, field->real + 6 * (gsize)(point - field->first), largest);
        }
    }
    return table;
}

static void warn_of_case(const ChProblem *problem, const ChStep *step, const ChBalance *balance,
                         json_t *extremes)
{
    ChVec3 low;
    ChVec3 high;
    double size = ch_mesh_bounds(problem->structure->mesh, &low, &high);
    double moved =
        json_number_value(json_object_get(json_object_get(extremes, "displacement"), "value"));
    if (!(balance->imbalance <= OUT_OF_BALANCE))
        ch_findings_add(problem->messages, CH_WARNING, problem->analysis,
                        "leaves %s of the forces of “%s” out of balance, so rounding spoils its "
                        "answer; avoid very short beams and very stiff parts",
                        ch_number_rounded(balance->imbalance, 2).text, step->title);
    if (size > 0 && moved > LARGE_ROTATION * size)
        ch_findings_add(problem->messages, CH_WARNING, problem->analysis,
                        "finds that “%s” moves the model by %s %% of its size, which is too far "
                        "for a linear analysis",
                        step->title, ch_number_rounded(100 * moved / size, 2).text);
}

static void describe(const ChProblem *problem, const ChBalance *balances, ChResult *result)
{
    const ChMesh *mesh = problem->structure->mesh;
    ChUnits units = ch_model_settings(problem->structure->model)->units;
    ChTable *largest = ch_extremes_new_table(result, units, TRUE);
    json_t *cases = json_array();
    for (int i = 0; i < (int)result->steps->len; i++) {
        const ChStep *step = ch_result_step(result, i);
        json_t *extremes = ch_extremes_add(largest, result, mesh, i, 1);
        warn_of_case(problem, step, &balances[i], extremes);
        json_array_append_new(
            cases,
            json_pack("{sssososososo}", "case", step->title, "applied",
                      ch_json_numbers(balances[i].applied.at, 6), "reaction",
                      ch_json_numbers(balances[i].reactions.at, 6), "imbalance",
                      ch_json_number(balances[i].imbalance), "strain_energy",
                      ch_json_number(cblas_dasum(
                          mesh->element_count, ch_step_get_field(step, CH_STRAIN_ENERGY)->real, 1)),
                      "extremes", extremes));
    }
    json_object_update_new(result->summary, json_pack("{siso}", "equations",
                                                      problem->equations->count, "cases", cases));
    g_ptr_array_add(result->tables, largest);
    g_ptr_array_add(result->tables, tabulate_balances(result, units, balances));
    if (result->sites.supports->len > 0)
        g_ptr_array_add(result->tables, tabulate_reactions(result, mesh, units));
    if (ch_step_get_field(ch_result_step(result, 0), CH_BEAM_FORCES))
        g_ptr_array_add(result->tables, tabulate_beams(result, mesh, units));
    ChTable *plies = ch_ply_table_new(result, problem->structure);
    if (plies)
        g_ptr_array_add(result->tables, plies);
}

/* Those named; else all of the model's; else one of all its loads. */
static GPtrArray *dup_cases(const Settings *settings, const ChModel *model)
{
    GPtrArray *names = g_ptr_array_new();
    for (char **name = settings->cases; *name; name++)
        g_ptr_array_add(names, *name);
    for (int i = 0; !*settings->cases && i < ch_model_count(model, CH_CASES); i++)
        g_ptr_array_add(names, ch_model_item(model, CH_CASES, i)->name);
    if (names->len == 0)
        g_ptr_array_add(names, NULL);
    return names;
}

static ChStructure *dup_heated(const ChStructure *structure, const GPtrArray *cases, GError **error)
{
    for (guint i = 0; i < cases->len; i++) {
        g_autoptr(ChStructure) heated = ch_tailor_dup_heated(structure, cases->pdata[i], error);
        if (!heated || cases->len == 1)
            return g_steal_pointer(&heated);
        if (heated != structure) {
            ch_fail(error, CH_ERROR_MODEL,
                    "the temperatures of “%s” change a material, so that case needs an analysis of "
                    "its own",
                    (const char *)cases->pdata[i]);
            return NULL;
        }
    }
    return ch_structure_ref(structure);
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    g_autoptr(GPtrArray) cases = dup_cases(analysis->data, structure->model);
    g_autoptr(ChStructure) heated = dup_heated(structure, cases, error);
    g_autoptr(ChProblem) problem =
        heated ? ch_problem_new(analysis, heated, options, messages, error) : NULL;
    g_autoptr(ChStaticSolver) solver = problem ? ch_static_solver_new(problem, error) : NULL;
    g_autoptr(GArray) conditions =
        solver ? ch_static_solver_dup_conditions(solver, (const char *const *)cases->pdata,
                                                 (int)cases->len, error)
               : NULL;
    if (!conditions)
        return NULL;
    g_clear_pointer(&solver, ch_static_solver_free);
    g_autoptr(ChResult) result = ch_result_new(analysis->name, analysis->kind->key, "Case", "");
    result->motion = CH_MOTION_LOADING;
    for (guint i = 0; i < cases->len; i++) {
        ChStep *step = ch_result_add_step(result, NAN, NULL);
        step->title = g_strdup(cases->pdata[i] ? cases->pdata[i] : "All loads");
        g_ptr_array_add(step->fields, ch_result_field_ref(
                                          g_array_index(conditions, ChCondition, i).displacement));
    }
    if (!ch_stresses_add(problem, conditions, result->steps, result, error))
        return NULL;
    ch_stresses_add_energies(problem, conditions, result->steps);
    g_autofree ChBalance *balances = ch_reactions_add(problem, conditions, result->steps, result);
    describe(problem, balances, result);
    return g_steal_pointer(&result);
}

static const ChField FIELDS[] = {
    {CH_FIELD(Settings, cases, REFERENCES, "Cases"), .target = CH_CASES,
     .help = "With none chosen, every case; or if there are none, all loads together."},
    {CH_IGNORED_FIELD(Settings), .advanced = TRUE},
    {0},
};

const ChAnalysisKind CH_STATIC = {{CH_ANALYSES, "static", "Statics",
                                   "Displacements, stresses and reactions under steady loads.",
                                   sizeof(Settings), FIELDS},
                                  run};
