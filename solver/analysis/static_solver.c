#include "analysis/static_solver.h"

#include "analysis/findings.h"
#include "analysis/projection.h"
#include "model/case.h"

#include <cblas.h>
#include <float.h>

/* A motion whose energy is within this many roundings of its diagonal terms has none. */
static const double ROUNDINGS = 2;

void ch_static_solver_free(ChStaticSolver *solver)
{
    g_clear_pointer(&solver->factor, ch_cholesky_free);
    g_free(solver->stiffness.values);
    g_free(solver);
}

/* Inverse iteration toward the motion of least xᵀ K x / xᵀ diag(K) x, which it returns. */
static double find_softest(const ChSparse *stiffness, const ChCholesky *factor, int rounds,
                           double *x)
{
    int n = stiffness->size;
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    g_autofree double *kx = g_new0(double, n + 1);
    for (int i = 0; i < n; i++)
        x[i] = g_rand_double_range(random, 0, 1) / sqrt(fabs(ch_sparse_diagonal(stiffness, i)));
    for (int round = 0; round < rounds; round++) {
        for (int i = 0; i < n; i++)
            x[i] *= ch_sparse_diagonal(stiffness, i);
        ch_cholesky_solve(factor, x, 1);
        double square = 0;
        for (int i = 0; i < n; i++)
            square += ch_sparse_diagonal(stiffness, i) * x[i] * x[i];
        cblas_dscal(n, 1 / sqrt(square), x, 1);
    }
    ch_sparse_multiply(stiffness, x, kx, 1);
    return cblas_ddot(n, x, 1, kx, 1);
}

/* The translation that is largest, or if there is next to none the rotation. */
static int find_busiest(const ChProblem *problem, const double *x)
{
    const ChEquations *equations = problem->equations;
    ChVec3 low;
    ChVec3 high;
    double lever = 1e-3 * ch_mesh_bounds(problem->structure->mesh, &low, &high);
    int busiest = 0;
    double most = 0;
    for (int i = 0; i < 6 * equations->node_count; i++) {
        int equation = equations->of[i / 6][i % 6];
        double size = equation >= 0 ? fabs(x[equation]) * (i % 6 < 3 ? 1 : lever) : 0;
        busiest = size > most ? equation : busiest;
        most = fmax(most, size);
    }
    return busiest;
}

static gboolean fail_with_motion(const ChProblem *problem, const double *x, GError **error)
{
    const ChRunOptions *options = problem->options;
    if (options->preview) {
        g_autoptr(ChResult) result =
            ch_result_new(problem->analysis->name, problem->analysis->kind->key, "Motion", "");
        ChStep *step = ch_result_add_step(result, NAN, NULL);
        result->normalised = TRUE;
        step->title = g_strdup("Nothing resists this motion");
        g_ptr_array_add(step->fields, ch_project_expand(problem->equations, x, NULL));
        options->preview(result, options->progress.data);
    }
    return ch_problem_fail_at(problem, find_busiest(problem, x), error,
                              "against no stiffness; add a support, or join what is loose");
}

static gboolean explain_singularity(const ChStaticSolver *solver, int singular, GError **error)
{
    const ChSparse *k = &solver->stiffness;
    g_autofree double *lifted = g_memdup2(k->values, k->starts[k->size] * sizeof(double));
    g_autofree double *x = g_new0(double, k->size + 1);
    for (int i = 0; i < k->size; i++)
        lifted[k->starts[i]] *= 1 + 1e-10;
    int again = -1;
    g_autoptr(ChCholesky) factor = ch_cholesky_new(k, lifted, &again, NULL);
    if (!factor)
        return ch_problem_fail_at(
            solver->problem, singular, error,
            "against a negative stiffness; lower the preload, or check the springs");
    find_softest(k, factor, 6, x);
    return fail_with_motion(solver->problem, x, error);
}

static gboolean factorise(ChStaticSolver *solver, GError **error)
{
    ChSparse *k = &solver->stiffness;
    double largest = 1;
    for (int i = 0; i < k->size; i++)
        largest = fmax(largest, ch_sparse_diagonal(k, i));
    for (int i = 0; i < k->size; i++)
        k->values[k->starts[i]] =
            solver->problem->matrices->idle[i] ? 1e6 * largest : ch_sparse_diagonal(k, i);
    int singular = -1;
    solver->factor = ch_cholesky_new(k, k->values, &singular, error);
    if (!solver->factor)
        return singular >= 0 && explain_singularity(solver, singular, error);
    /* In a large model, rounding can leave a mechanism a pivot that looks sound. */
    g_autofree double *x = g_new0(double, k->size + 1);
    return find_softest(k, solver->factor, 2, x) > ROUNDINGS * DBL_EPSILON ||
           fail_with_motion(solver->problem, x, error);
}

ChStaticSolver *ch_static_solver_new(const ChProblem *problem, GError **error)
{
    const ChSparse *k = problem->matrices->stiffness;
    g_autoptr(ChStaticSolver) solver = g_new(ChStaticSolver, 1);
    *solver = (ChStaticSolver){
        problem,
        {k->size, k->starts, k->rows, g_memdup2(k->values, k->starts[k->size] * sizeof(double))}};
    return ch_progress_report(&problem->options->progress, "Factorising", CH_PROGRESS_UNKNOWN,
                              error) &&
                   (k->size == 0 || factorise(solver, error))
               ? g_steal_pointer(&solver)
               : NULL;
}

void ch_static_comment_on_loads(const ChItem *analysis, const ChModel *model, const char *name,
                                const double *factors, ChMessages *all)
{
    g_autoptr(ChMessages) messages = ch_messages_new();
    gboolean any = FALSE;
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++) {
        const ChItem *load = ch_model_item(model, CH_LOADS, i);
        if (factors[i] == 0 || ch_load_kind(load)->heat)
            continue;
        any |= ch_load_kind(load)->add != NULL;
        if (!ch_load_kind(load)->add)
            ch_findings_add(messages, name ? CH_WARNING : CH_NOTE, load,
                            "is no static load, and takes no part in “%s”", analysis->name);
        if (ch_item_get_text(load, "function"))
            ch_findings_add(messages, CH_NOTE, load, "acts in full in “%s”, without its function",
                            analysis->name);
    }
    if (!any)
        ch_findings_add(messages, CH_WARNING,
                        name ? ch_model_find(model, CH_CASES, name) : analysis, "has no load");
    ch_messages_merge(all, messages);
}

static gboolean set_up(const ChProblem *problem, const char *name, ChCondition *condition,
                       double *load, GError **error)
{
    const ChModel *model = problem->structure->model;
    g_autofree double *factors = ch_case_dup_factors(model, name);
    GError *broken = NULL;
    ch_static_comment_on_loads(problem->analysis, model, name, factors, problem->messages);
    condition->displacement = ch_project_dup_imposed(problem->equations, model, factors, &broken);
    if (broken) {
        g_propagate_error(error, broken);
        return FALSE;
    }
    condition->loading = ch_problem_dup_loading(problem, factors, error);
    if (!condition->loading)
        return FALSE;
    ch_problem_find_load(problem, condition, load);
    if (ch_problem_find_unresisted(problem, load, TRUE) < 0)
        return TRUE;
    for (int i = 0; i < problem->equations->count; i++)
        load[i] *= problem->matrices->idle[i];
    return fail_with_motion(problem, load, error);
}

GArray *ch_static_solver_dup_conditions(const ChStaticSolver *solver, const char *const *cases,
                                        int count, GError **error)
{
    const ChProblem *problem = solver->problem;
    gsize n = (gsize)problem->equations->count;
    g_autoptr(GArray) conditions = g_array_set_size(ch_conditions_new(), (guint)count);
    g_autofree double *x = g_new0(double, n *count + 1);
    for (int i = 0; i < count; i++)
        if (!ch_progress_report(&problem->options->progress, "Applying loads", i / (double)count,
                                error) ||
            !set_up(problem, cases[i], &g_array_index(conditions, ChCondition, i), x + i * n,
                    error))
            return NULL;
    if (solver->factor)
        ch_cholesky_solve(solver->factor, x, count);
    for (int i = 0; i < count; i++) {
        ChCondition *condition = &g_array_index(conditions, ChCondition, i);
        g_autoptr(ChResultField) imposed = condition->displacement;
        condition->displacement = ch_project_expand(problem->equations, x + i * n, imposed);
    }
    return g_steal_pointer(&conditions);
}
