/* Modes of a model that is condensed onto some of its freedoms, statically or to second order. */
#include "algebra/block.h"
#include "analysis/approximation.h"
#include "analysis/findings.h"
#include "base/error.h"

#include <cblas.h>
#include <math.h>
#include <string.h>

enum {
    STATIC,
    QUADRATIC
};
enum {
    AUTOMATIC,
    OF_SET,
    LISTED
};

typedef struct {
    int modes, method, masters, master_count;
    char *set;
    guint freedoms;
    GArray *listed;
    gboolean compare;
    int mass;
    char *preload;
    GStrv ignored_supports;
} Condensation;

static gboolean mark_listed(const ChProblem *problem, const GArray *rows, guint8 *is_master,
                            GError **error)
{
    for (guint first = 0; first < rows->len; first += 2) {
        int id = (int)g_array_index(rows, double, first);
        int freedom = (int)g_array_index(rows, double, first + 1) - 1;
        int node = ch_mesh_find_node(problem->structure->mesh, id);
        if (node < 0 || problem->equations->of[node][freedom] < 0)
            return ch_fail(error, CH_ERROR_MODEL, "node %d has no free %s to be a master", id,
                           CH_FREEDOM_CHOICES[freedom].key);
        is_master[problem->equations->of[node][freedom]] = TRUE;
    }
    return TRUE;
}

static gboolean mark_set(const ChProblem *problem, const Condensation *own, guint8 *is_master,
                         GError **error)
{
    const ChItem *set = ch_model_find(problem->structure->model, CH_SETS, own->set);
    if (!set)
        return ch_fail(error, CH_ERROR_MODEL, "it has no set of masters; choose one");
    g_autoptr(GArray) nodes = ch_set_dup_nodes(problem->structure->model, set, error);
    for (guint i = 0; nodes && i < 6 * nodes->len; i++) {
        int equation = problem->equations->of[g_array_index(nodes, int, i / 6)][i % 6];
        if (equation >= 0 && own->freedoms & CH_BIT(i % 6))
            is_master[equation] = TRUE;
    }
    return nodes != NULL;
}

static guint8 *dup_masters(const ChProblem *problem, GError **error)
{
    const Condensation *own = problem->analysis->data;
    int n = problem->equations->count;
    if (own->masters == AUTOMATIC && n > 0)
        return ch_component_choose_masters(problem->matrices->stiffness, problem->matrices->mass,
                                           own->master_count, &problem->options->progress, error);
    g_autofree guint8 *is_master = g_new0(guint8, n + 1);
    if (own->masters == OF_SET ? !mark_set(problem, own, is_master, error)
                               : !mark_listed(problem, own->listed, is_master, error))
        return NULL;
    int count = 0;
    for (int i = 0; i < n; i++)
        count += is_master[i];
    if (count > 0 && count <= CH_MOST_MASTERS)
        return g_steal_pointer(&is_master);
    ch_fail(error, CH_ERROR_MODEL, "it has %d free masters, and needs from 1 to %d", count,
            CH_MOST_MASTERS);
    return NULL;
}

/* With N = Fᵀ F and y = λ F q, the quadratic problem is [K 0; 0 I] − λ [M Fᵀ; F 0]. */
static ChEigenpairs *solve_quadratic(const ChProblem *problem, const double *const *matrices,
                                     int count, GError **error)
{
    gsize r = (gsize)count;
    g_autofree double *vectors = g_new(double, r *r);
    g_autofree double *values = g_new(double, r);
    g_autofree double *scales = g_new0(double, r);
    for (gsize i = 0; i < r; i++)
        scales[i] = matrices[2][i * r + i] > 0 ? sqrt(matrices[2][i * r + i]) : 1;
    for (gsize k = 0; k < r * r; k++)
        vectors[k] = matrices[2][k] / (scales[k / r] * scales[k % r]);
    if (!ch_block_diagonalise(count, vectors, values, error))
        return NULL;
    gsize size = r;
    while (size < 2 * r && values[size - r] > 1e-14 * values[0])
        size++;
    g_autofree double *k = g_new0(double, size *size);
    g_autofree double *m = g_new0(double, size *size);
    for (gsize j = 0; j < size; j++)
        for (gsize i = j; i < size; i++) {
            k[j * size + i] = i < r ? matrices[0][j * r + i] : i == j;
            m[j * size + i] = i < r   ? matrices[1][j * r + i]
                              : j < r ? sqrt(values[i - r]) * vectors[(i - r) * r + j] * scales[j]
                                      : 0;
        }
    g_autoptr(ChSparse) stiffness = ch_sparse_new_of_dense((int)size, k);
    g_autoptr(ChSparse) mass = ch_sparse_new_of_dense((int)size, m);
    return ch_approximation_solve(problem, stiffness, mass, error);
}

/* To first order a shape is T q plus λ times the response to its inertia. */
static double *dup_expanded(const ChComponent *component, const ChEigenpairs *reduced,
                            gboolean corrects)
{
    gsize n = (gsize)component->mass->size;
    g_autofree double *weights = g_new(double, (gsize)component->count * reduced->count + 1);
    for (gsize mode = 0; mode < (gsize)reduced->count; mode++)
        memcpy(weights + mode * component->count, reduced->vectors + mode * reduced->size,
               component->count * sizeof(double));
    double *shapes =
        ch_block_dup_combined((int)n, component->basis, component->count, weights, reduced->count);
    g_autofree double *responses =
        ch_component_dup_responses(component, shapes, corrects ? reduced->count : 0);
    for (int mode = 0; corrects && mode < reduced->count; mode++)
        cblas_daxpy((int)n, reduced->values[mode], responses + mode * n, 1, shapes + mode * n, 1);
    return shapes;
}

static ChResult *condense(const ChProblem *problem, const ChComponent *component, GError **error)
{
    gboolean is_quadratic = ((const Condensation *)problem->analysis->data)->method == QUADRATIC;
    int count = component->count;
    g_autofree double *k = ch_block_dup_congruence(component->stiffness, component->basis, count);
    g_autofree double *m = ch_block_dup_congruence(component->mass, component->basis, count);
    g_autofree double *responses =
        is_quadratic ? ch_component_dup_responses(component, component->basis, count) : NULL;
    g_autofree double *n =
        is_quadratic ? ch_block_dup_congruence(component->stiffness, responses, count) : NULL;
    g_autoptr(ChSparse) stiffness = ch_sparse_new_of_dense(count, k);
    g_autoptr(ChSparse) mass = ch_sparse_new_of_dense(count, m);
    g_autoptr(ChEigenpairs) reduced =
        is_quadratic ? solve_quadratic(problem, (const double *const[]){k, m, n}, count, error)
                     : ch_approximation_solve(problem, stiffness, mass, error);
    ChResult *result = reduced ? ch_approximation_new_result(
                                     problem, reduced,
                                     dup_expanded(component, reduced, is_quadratic), count, error)
                               : NULL;
    if (!result)
        return NULL;
    ch_approximation_add_masters(result, problem, component->boundary);
    ch_result_add_matrix(result, "K", count, count, g_steal_pointer(&k));
    ch_result_add_matrix(result, "M", count, count, g_steal_pointer(&m));
    if (is_quadratic)
        ch_result_add_matrix(result, "N", count, count, g_steal_pointer(&n));
    return result;
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    g_autoptr(ChProblem) problem = ch_problem_new(analysis, structure, options, messages, error);
    g_autofree guint8 *is_master = problem ? dup_masters(problem, error) : NULL;
    g_autoptr(ChComponent) component =
        is_master ? ch_component_new(problem->matrices->stiffness, problem->matrices->mass,
                                     is_master, &options->progress, error)
                  : NULL;
    if (component && component->added > 0)
        ch_findings_add(messages, CH_NOTE, analysis,
                        "has %d more masters than were given, which left the model free to move",
                        component->added);
    return component ? condense(problem, component, error) : NULL;
}

static const ChChoice METHODS[] = {
    {"static", "Static (Guyan)"}, {"quadratic", "Quadratic"}, {NULL, NULL}};
static const ChChoice CHOICES[] = {
    {"automatic", "Automatic"}, {"set", "Of a set"}, {"listed", "Listed"}, {NULL, NULL}};
static const ChField COLUMNS[] = {
    CH_NODE_COLUMN,
    {.key = "freedom",
     .label = "Freedom",
     .type = CH_FIELD_INTEGER,
     .range = CH_RANGE_CLOSED,
     .low = 1,
     .high = 6,
     .choices = CH_FREEDOM_CHOICES},
    {0},
};

static const ChField FIELDS[] = {
    {CH_REDUCED_MODES_FIELD(Condensation)},
    {CH_FIELD(Condensation, method, CHOICE, "Method"), .choices = METHODS,
     .help =
         "The quadratic one adds the inertia of the other freedoms to first order, and is closer."},
    {CH_FIELD(Condensation, masters, CHOICE, "Masters"), .choices = CHOICES,
     .help = "The freedoms that are kept. Automatic ones have much mass and little stiffness, and "
             "are spread out."},
    {CH_FIELD(Condensation, master_count, INTEGER, "How many"), .initial = "50",
     .range = CH_RANGE_CLOSED, .low = 1, .high = CH_MOST_MASTERS, .when = "masters",
     .is = CH_BIT(AUTOMATIC), .help = "About five for each mode."},
    {CH_FIELD(Condensation, set, REFERENCE, "Set"), .target = CH_SETS, .optional = TRUE,
     .when = "masters", .is = CH_BIT(OF_SET), .help = "The nodes of the masters."},
    {CH_FIELD(Condensation, freedoms, FLAGS, "Freedoms"), .choices = CH_FREEDOM_CHOICES,
     .initial = "[\"ux\", \"uy\", \"uz\"]", .when = "masters", .is = CH_BIT(OF_SET),
     .help = "Those of each node, where they are free."},
    {CH_FIELD(Condensation, listed, ROWS, "List"), .columns = COLUMNS, .when = "masters",
     .is = CH_BIT(LISTED), .help = "A line for each master."},
    {CH_COMPARE_FIELD(Condensation)},
    {CH_MASS_FIELD(Condensation)},
    {CH_PRELOAD_FIELD(Condensation), .advanced = TRUE},
    {CH_IGNORED_FIELD(Condensation), .advanced = TRUE},
    {0},
};

const ChAnalysisKind CH_CONDENSATION = {
    {CH_ANALYSES, "condensation", "Condensation",
     "The modes of the model when it is reduced to a few master freedoms.", sizeof(Condensation),
     FIELDS, .menu = "Reduction"},
    run,
};
