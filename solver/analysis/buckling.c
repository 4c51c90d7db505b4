/* The multiples of a load at which the structure loses its stiffness. */
#include "algebra/instability.h"
#include "analysis/findings.h"
#include "analysis/projection.h"
#include "analysis/static_solver.h"
#include "model/case.h"

#include <cblas.h>

typedef struct {
    int modes;
    char *load_case, *preload;
    gboolean inertia_check;
    GStrv ignored_supports;
} Settings;

static void give_verdict(const ChProblem *problem, const ChInstabilities *found,
                         const ChSparse *softening)
{
    const Settings *settings = problem->analysis->data;
    if (found->count == 0 && found->complete)
        ch_findings_add(problem->messages, CH_WARNING, problem->analysis,
                        "finds no buckling under any positive multiple of its load");
    else if (found->count < settings->modes)
        ch_findings_add(problem->messages, CH_WARNING, problem->analysis,
                        "asks for %d modes, but found only %d", settings->modes, found->count);
    if (found->complete && found->count > 0)
        ch_findings_add(problem->messages, CH_NOTE, problem->analysis,
                        "is complete: an inertia count proves that no lower factor was missed");
    else if (!found->complete)
        ch_findings_add(problem->messages, settings->inertia_check ? CH_WARNING : CH_NOTE,
                        problem->analysis,
                        settings->inertia_check
                            ? "may have missed a lower factor: the inertia count does not agree"
                            : "was not checked for missed modes");
    for (int i = 0; i < softening->size; i++) {
        if (!problem->matrices->idle[i] || ch_sparse_diagonal(softening, i) <= 0)
            continue;
        int node = 0;
        int freedom = 0;
        ch_equations_locate(problem->equations, i, &node, &freedom);
        ch_findings_add(
            problem->messages, CH_WARNING, problem->analysis,
            "holds node %d in %s, where nothing stiffens it and any load would buckle it",
            problem->structure->mesh->node_ids[node], CH_FREEDOM_CHOICES[freedom].key);
        return;
    }
}

static ChResult *new_result(const ChProblem *problem, const ChInstabilities *found)
{
    int n = problem->equations->count;
    ChResult *result = ch_result_new(problem->analysis->name, problem->analysis->kind->key,
                                     "Buckling mode", "× the load");
    ChTable *table = ch_table_new("modes", "Buckling modes", TRUE);
    result->normalised = TRUE;
    ch_table_add_column(table, "mode", "Mode", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "load_factors", "Load factor", "", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "residuals", "Residual", "", CH_COLUMN_MAGNITUDE);
    for (int i = 0; i < found->count; i++) {
        double *x = found->vectors + (gsize)i * n;
        cblas_dscal(n, 1 / x[cblas_idamax(n, x, 1)], x, 1);
        g_ptr_array_add(ch_result_add_step(result, found->factors[i], NULL)->fields,
                        ch_project_expand(problem->equations, x, NULL));
        ch_table_add_row(table, (double[]){i + 1, found->factors[i], found->residuals[i]});
    }
    g_ptr_array_add(result->tables, table);
    json_object_update_new(result->summary,
                           json_pack("{sisososb}", "equations", n, "load_factors",
                                     ch_json_numbers(found->factors, found->count), "residuals",
                                     ch_json_numbers(found->residuals, found->count), "complete",
                                     found->complete));
    return result;
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const Settings *settings = analysis->data;
    g_autoptr(ChProblem) problem = ch_problem_new(analysis, structure, options, messages, error);
    g_autoptr(ChStaticSolver) solver = problem ? ch_static_solver_new(problem, error) : NULL;
    g_autoptr(GArray) conditions =
        solver ? ch_static_solver_dup_conditions(solver, (const char *[]){settings->load_case}, 1,
                                                 error)
               : NULL;
    if (!conditions)
        return NULL;
    g_autofree double *factors = ch_case_dup_factors(structure->model, settings->load_case);
    g_autofree double *values =
        ch_condition_dup_stiffening(&g_array_index(conditions, ChCondition, 0), factors,
                                    problem->equations, &solver->stiffness, FALSE);
    g_autoptr(ChSparse) softening = ch_sparse_new_compact(&solver->stiffness, values);
    for (gint64 p = 0; p < softening->starts[softening->size]; p++)
        softening->values[p] *= -1;
    g_autoptr(ChInstabilities) found =
        ch_instabilities_find(&solver->stiffness, solver->factor, softening, settings->modes,
                              settings->inertia_check, &options->progress, error);
    if (!found)
        return NULL;
    give_verdict(problem, found, softening);
    return new_result(problem, found);
}

static const ChField FIELDS[] = {
    {CH_FIELD(Settings, modes, INTEGER, "Modes"), .initial = "4", .range = CH_RANGE_CLOSED,
     .low = 1, .high = 1000, .help = "How many of the lowest positive factors to find."},
    {CH_CASE_FIELD(Settings)},
    {CH_PRELOAD_FIELD(Settings)},
    {CH_FIELD(Settings, inertia_check, BOOLEAN, "Prove completeness"), .initial = "true",
     .advanced = TRUE,
     .help =
         "Counts the factors by a second factorisation, and goes back for any that were missed."},
    {CH_IGNORED_FIELD(Settings), .advanced = TRUE},
    {0},
};

const ChAnalysisKind CH_BUCKLING = {
    {CH_ANALYSES, "buckling", "Buckling",
     "The multiples of a load at which a perfect, elastic structure buckles.", sizeof(Settings),
     FIELDS},
    run};
