#include "analysis/problem.h"

#include "analysis/dynamic_elements.h"

#include "analysis/findings.h"
#include "analysis/nonlinear/deflection.h"
#include "analysis/projection.h"
#include "analysis/static_solver.h"
#include "analysis/tailoring.h"
#include "base/error.h"
#include "base/number.h"
#include "model/case.h"

#include <cblas.h>
#include <string.h>

const ChChoice CH_MASS_CHOICES[] = {{"consistent", "Consistent"},
                                    {"lumped", "Lumped, scaled"},
                                    {"row-sum", "Lumped, row sums"},
                                    {NULL, NULL}};

void ch_problem_free(ChProblem *problem)
{
    g_clear_pointer(&problem->matrices, ch_matrices_free);
    g_clear_pointer(&problem->equations, ch_equations_free);
    g_clear_pointer(&problem->structure, ch_structure_unref);
    g_free(problem);
}

gboolean ch_problem_check_materials(const ChStructure *structure, GError **error)
{
    for (int i = 0; i < ch_model_count(structure->model, CH_SECTIONS); i++) {
        g_autoptr(GPtrArray) names =
            ch_item_dup_references(ch_model_item(structure->model, CH_SECTIONS, i), CH_MATERIALS);
        for (guint n = 0; n < names->len; n++)
            if (ch_material_only_conducts(
                    ch_model_find(structure->model, CH_MATERIALS, names->pdata[n])->data))
                return ch_fail(error, CH_ERROR_MODEL,
                               "the material “%s” is for heat alone, and has no stiffness",
                               (const char *)names->pdata[n]);
    }
    return TRUE;
}

static gboolean add_preload(ChProblem *problem, const char *name, const ChDeflection *deflection,
                            GError **error)
{
    if (deflection) {
        g_autofree double *values = ch_deflection_dup_stiffening(deflection, problem->equations,
                                                                 problem->matrices->stiffness);
        return ch_matrices_stiffen(problem->matrices, values, error);
    }
    g_autofree double *factors = ch_case_dup_factors(problem->structure->model, name);
    g_autoptr(ChStaticSolver) solver = ch_static_solver_new(problem, error);
    g_autoptr(GArray) conditions =
        solver ? ch_static_solver_dup_conditions(solver, &name, 1, error) : NULL;
    if (!conditions)
        return FALSE;
    const gboolean *deflects =
        ch_item_get_slot(ch_model_find(problem->structure->model, CH_CASES, name), "deflects");
    g_autofree double *values = ch_condition_dup_stiffening(
        &g_array_index(conditions, ChCondition, 0), factors, problem->equations,
        problem->matrices->stiffness, deflects && *deflects);
    return ch_matrices_stiffen(problem->matrices, values, error);
}

ChProblem *ch_problem_new(const ChItem *analysis, const ChStructure *structure,
                          const ChRunOptions *options, ChMessages *messages, GError **error)
{
    const int *mass = ch_item_get_slot(analysis, "mass");
    const GStrv *ignored = ch_item_get_slot(analysis, "ignored_supports");
    const char *preload = ch_item_get_text(analysis, "preload");
    const gboolean *nonlinear =
        preload ? ch_item_get_slot(ch_model_find(structure->model, CH_CASES, preload), "nonlinear")
                : NULL;
    if (!ch_problem_check_materials(structure, error))
        return NULL;
    g_autoptr(ChDeflection) deflection =
        nonlinear && *nonlinear
            ? ch_deflection_new(analysis, structure, preload, options, messages, error)
            : NULL;
    if (nonlinear && *nonlinear && !deflection)
        return NULL;
    g_autoptr(ChProblem) problem = g_new(ChProblem, 1);
    *problem = (ChProblem){analysis,
                           deflection ? ch_structure_ref(deflection->structure)
                           : preload  ? ch_tailor_dup_heated(structure, preload, error)
                                      : ch_structure_ref(structure),
                           options, messages, mass ? *mass : CH_LUMPING_NONE};
    if (!problem->structure)
        return NULL;
    structure = problem->structure;
    problem->dynamic = ch_dynamic_elements_exist(structure);
    if (problem->dynamic && (problem->lumping || !g_str_equal(analysis->kind->key, "modal"))) {
        problem->dynamic = FALSE;
        if (mass)
            ch_findings_add(messages, CH_NOTE, analysis,
                            "takes dynamic elements as ordinary ones; only Modes with consistent "
                            "mass corrects them");
    }
    if (!ch_progress_report(&options->progress, "Ordering", CH_PROGRESS_UNKNOWN, error))
        return NULL;
    problem->equations =
        ch_equations_new(structure, ignored ? (const char *const *)*ignored : NULL, error);
    if (problem->equations)
        problem->matrices =
            ch_assemble(structure, problem->equations, problem->lumping, &options->progress, error);
    if (!problem->matrices || (preload && !add_preload(problem, preload, deflection, error)) ||
        (options->matrices_folder &&
         !ch_matrices_write(problem->matrices, options->matrices_folder, error)))
        return NULL;
    return g_steal_pointer(&problem);
}

ChLoading *ch_problem_dup_loading(const ChProblem *problem, const double *factors, GError **error)
{
    const ChModel *model = problem->structure->model;
    g_autoptr(ChLoading) loading = ch_loading_new(problem->structure, problem->lumping);
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++)
        if (factors[i] != 0 &&
            !ch_loading_add(loading, ch_model_item(model, CH_LOADS, i), factors[i], error))
            return NULL;
    return g_steal_pointer(&loading);
}

static void subtract_resistance(const ChProblem *problem, const ChCondition *condition,
                                const ChPiece *piece, int index, double *load)
{
    ChElementState state = ch_condition_of_piece(condition, piece, index);
    int n = ch_element_type_size(piece->type);
    gboolean moved = cblas_dasum(n, state.u, 1) > 0;
    double k[CH_MOST_FREEDOMS * CH_MOST_FREEDOMS];
    double forces[CH_MOST_FREEDOMS];
    if (!moved && !state.heating)
        return;
    if (moved)
        ch_piece_stiffness(piece, k);
    else
        memset(k, 0, sizeof(double) * n * n);
    ch_condition_resist(condition, piece, index, k, NULL, forces);
    cblas_dscal(n, -1, forces, 1);
    ch_project_load(problem->equations, piece->nodes, piece->type->nodes, piece->type->freedoms,
                    forces, load);
}

void ch_problem_find_load(const ChProblem *problem, const ChCondition *condition, double *load)
{
    const ChStructure *structure = problem->structure;
    const GArray *springs = problem->equations->restraints->springs;
    memset(load, 0, problem->equations->count * sizeof(double));
    for (int node = 0; node < structure->mesh->node_count; node++)
        ch_project_load(problem->equations, &node, 1, structure->freedoms[node],
                        condition->loading->nodal[node].at, load);
    if (!condition->displacement && !condition->loading->heatings)
        return;
    for (int index = 0; index < structure->mesh->element_count; index++) {
        ChPiece piece = ch_structure_piece(structure, index);
        if (piece.type)
            subtract_resistance(problem, condition, &piece, index, load);
    }
    for (guint i = 0; i < springs->len; i++) {
        ChPiece piece =
            ch_attachment_piece(&g_array_index(springs, ChAttachment, i), structure->mesh);
        subtract_resistance(problem, condition, &piece, -1, load);
    }
}

int ch_problem_find_unresisted(const ChProblem *problem, const double *load, gboolean statically)
{
    int n = problem->equations->count;
    double largest = n > 0 ? fabs(load[cblas_idamax(n, load, 1)]) : 0;
    for (int i = 0; i < n; i++)
        if (problem->matrices->idle[i] && fabs(load[i]) > 1e-10 * largest &&
            (statically || ch_sparse_diagonal(problem->matrices->mass, i) == 0))
            return i;
    return -1;
}

gboolean ch_problem_fail_at(const ChProblem *problem, int equation, GError **error,
                            const char *cause)
{
    int node = 0;
    int freedom = 0;
    ch_equations_locate(problem->equations, equation, &node, &freedom);
    int id = problem->structure->mesh->node_ids[node];
    const ChNodeFrame *frame = ch_restraints_frame(problem->equations->restraints, node);
    ChVec3 axis = frame ? frame->axes[freedom / 3][freedom % 3] : ch_vec3_axis(freedom % 3);
    g_autofree char *way =
        axis.at[freedom % 3] > 0.999
            ? g_strdup_printf("in %s", CH_FREEDOM_CHOICES[freedom].key)
            : g_strdup_printf("%s (%s, %s, %s)", freedom < 3 ? "along" : "about",
                              ch_number_rounded(axis.x, 2).text, ch_number_rounded(axis.y, 2).text,
                              ch_number_rounded(axis.z, 2).text);
    ChMessage *message =
        ch_findings_add(problem->messages, CH_FAULT, problem->analysis,
                        "cannot be solved: node %d can move %s %s", id, way, cause);
    g_array_append_val(message->nodes, id);
    g_clear_error(error);
    return ch_fail(error, CH_ERROR_SOLVE, "%s", message->text);
}
