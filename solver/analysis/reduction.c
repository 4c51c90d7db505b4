/* Reduces a whole model to a part that other models can hold.
 *
 * Its modal coordinates are exchanged for the motions of as many inner freedoms. The part is then
 * an element like any other, which can be turned and shaken, and no solver need know of it. */
#include "algebra/block.h"
#include "analysis/approximation.h"
#include "analysis/projection.h"
#include "base/error.h"
#include "elements/reduced.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

enum {
    FIXED,
    FREE
};

typedef struct {
    char *set;
    int method, kept, modes;
    gboolean compare;
    int mass;
    char *preload;
    GStrv ignored_supports;
} Reduction;

/* Whether all its motion is in equations of its own, along the global axes. */
static gboolean is_plain(const ChProblem *problem, int node)
{
    const ChRestraints *restraints = problem->equations->restraints;
    return problem->equations->widths[node] > 0 && !restraints->frame_of[node] &&
           (problem->equations->widths[node] == problem->structure->freedoms[node] ||
            (restraints->flat[node] && !problem->equations->elimination->tied[node]));
}

static void mark_node(const ChProblem *problem, int node, guint8 *is_bound)
{
    memset(is_bound + problem->equations->first[node], TRUE, problem->equations->widths[node]);
}

static gboolean mark_interface(const ChProblem *problem, guint8 *is_bound, GError **error)
{
    const ChModel *model = problem->structure->model;
    const ChItem *set = ch_model_find(model, CH_SETS, ch_item_get_text(problem->analysis, "set"));
    if (!set)
        return ch_fail(error, CH_ERROR_MODEL,
                       "it has no interface; choose the set of nodes at which the part is to be "
                       "joined, held or loaded");
    g_autoptr(GArray) nodes = ch_set_dup_nodes(model, set, error);
    if (nodes && (nodes->len == 0 || nodes->len > CH_MOST_REDUCED_NODES))
        return ch_fail(error, CH_ERROR_MODEL,
                       "its interface has %u nodes, and needs from 1 to %d; a rigid body can lead "
                       "many from one",
                       nodes->len, CH_MOST_REDUCED_NODES);
    for (guint i = 0; nodes && i < nodes->len; i++) {
        int node = g_array_index(nodes, int, i);
        if (!is_plain(problem, node))
            return ch_fail(error, CH_ERROR_MODEL,
                           "node %d of its interface is held, follows a link or has no element; "
                           "leave it out, or ignore its support",
                           model->mesh->node_ids[node]);
        mark_node(problem, node, is_bound);
    }
    return nodes != NULL;
}

static ChComponent *dup_modal_part(const ChProblem *problem, const guint8 *is_bound, GError **error)
{
    const Reduction *own = problem->analysis->data;
    const ChMatrices *matrices = problem->matrices;
    const ChProgress *progress = &problem->options->progress;
    int count = own->kept;
    g_autoptr(ChComponent) part =
        ch_component_new(matrices->stiffness, matrices->mass, is_bound, progress, error);
    g_autoptr(ChEigenpairs) modes =
        !part                  ? NULL
        : own->method == FIXED ? ch_component_dup_modes(part, count, progress, error)
                               : ch_approximation_dup_free_modes(problem, matrices->stiffness,
                                                                 matrices->mass, count, error);
    g_autofree double *kept = modes ? ch_approximation_dup_kept(modes, &count, NULL) : NULL;
    return kept && ch_component_keep_modes(part, kept, count, error) ? g_steal_pointer(&part)
                                                                     : NULL;
}

/* The inner freedoms by which the modes are best told apart. */
static gboolean choose_pivots(const ChProblem *problem, const double *modes, int count, int *pivots)
{
    const ChEquations *equations = problem->equations;
    ChVec3 low;
    ChVec3 high;
    double lever = 0.01 * ch_mesh_bounds(problem->structure->mesh, &low, &high);
    g_autofree double *weighted = g_memdup2(modes, sizeof(double) * equations->count * count);
    for (int i = 0; i < 6 * equations->node_count && count > 0; i++)
        if (equations->of[i / 6][i % 6] >= 0)
            cblas_dscal(count,
                        !is_plain(problem, i / 6) ? 0
                        : i % 6 < 3               ? 1
                                                  : lever,
                        weighted + equations->of[i / 6][i % 6], equations->count);
    return ch_block_pick_rows(equations->count, weighted, count, count, pivots) == count;
}

/* The sums of modes and static shapes that each move one pivot, and nothing else of them or the
 * boundary. */
static double *dup_pivot_shapes(const ChComponent *part, const double *modes, int count,
                                const int *pivots)
{
    int n = part->mass->size;
    g_autofree double *shapes = g_memdup2(modes, sizeof(double) * n * count);
    g_autofree double *at_pivots = g_new(double, (gsize)count *count);
    g_autofree int *order = g_new(int, count);
    for (gsize b = 0; b < (gsize)part->count; b++)
        cblas_dger(CblasColMajor, n, count, -1, part->basis + b * n, 1,
                   modes + g_array_index(part->boundary, int, b), n, shapes, n);
    for (int pivot = 0; pivot < count; pivot++)
        cblas_dcopy(count, shapes + pivots[pivot], n, at_pivots + pivot, count);
    LAPACKE_dgetrf(LAPACK_COL_MAJOR, count, count, at_pivots, count, order);
    LAPACKE_dgetri(LAPACK_COL_MAJOR, count, at_pivots, count, order);
    return ch_block_dup_combined(n, shapes, count, at_pivots, count);
}

/* Adds the pivots to the boundary, with shapes that bring the modes into the basis. */
static void add_pivots(ChComponent *part, const double *modes, int count, const int *pivots)
{
    gsize n = (gsize)part->mass->size;
    g_autofree double *shapes = dup_pivot_shapes(part, modes, count, pivots);
    g_autofree double *statics = part->basis;
    g_autofree int *pivot_of = g_new0(int, n);
    for (int pivot = 0; pivot < count; pivot++)
        pivot_of[pivots[pivot]] = pivot + 1;
    part->count += count;
    part->basis = g_new(double, n * part->count);
    g_array_set_size(part->boundary, 0);
    for (gsize i = 0, next = 0; i < n; i++) {
        if (!part->is_bound[i] && !pivot_of[i])
            continue;
        double *own = memcpy(part->basis + part->boundary->len * n,
                             pivot_of[i] ? shapes + (pivot_of[i] - 1) * n : statics + next++ * n,
                             n * sizeof(double));
        for (gsize pivot = 0; !pivot_of[i] && pivot < (gsize)count; pivot++)
            cblas_daxpy((int)n, -own[pivots[pivot]], shapes + pivot * n, 1, own, 1);
        g_array_append_vals(part->boundary, &(int){(int)i}, 1);
    }
}

static ChComponent *dup_nodal_part(const ChProblem *problem, GError **error)
{
    const ChEquations *equations = problem->equations;
    g_autofree guint8 *is_bound = g_new0(guint8, equations->count + 1);
    g_autoptr(ChComponent) modal =
        mark_interface(problem, is_bound, error) ? dup_modal_part(problem, is_bound, error) : NULL;
    if (!modal)
        return NULL;
    int count = modal->count - (int)modal->boundary->len;
    const double *modes = modal->basis + (gsize)modal->boundary->len * equations->count;
    g_autofree int *pivots = g_new0(int, count + 1);
    gboolean possible = choose_pivots(problem, modes, count, pivots);
    for (guint i = 0; possible && i < count + modal->boundary->len; i++) {
        int node = 0;
        ch_equations_locate(
            equations, (int)i < count ? pivots[i] : g_array_index(modal->boundary, int, i - count),
            &node, &(int){0});
        possible = is_plain(problem, node);
        mark_node(problem, node, is_bound);
    }
    if (!possible) {
        ch_fail(
            error, CH_ERROR_MODEL,
            "too few of its nodes are free of supports and links to carry its modes; keep fewer");
        return NULL;
    }
    for (int pivot = 0; pivot < count; pivot++)
        is_bound[pivots[pivot]] = FALSE;
    ChComponent *part = ch_component_new(modal->stiffness, modal->mass, is_bound,
                                         &problem->options->progress, error);
    if (part && count > 0)
        add_pivots(part, modes, count, pivots);
    return part;
}

/* K ← Pᵀ K P with P = I − q qᵀ M for each rigid mode q, or the rounding of the full model would
 * resist it. */
static void free_rigid_modes(double *k, const double *m, int size, const ChEigenpairs *modes)
{
    g_autofree double *mq = g_new(double, size);
    g_autofree double *kq = g_new(double, size);
    for (gsize mode = 0; mode < (gsize)modes->count; mode++) {
        const double *q = modes->vectors + mode * size;
        if (modes->values[mode] != 0)
            continue;
        cblas_dsymv(CblasColMajor, CblasLower, size, 1, m, size, q, 1, 0, mq, 1);
        cblas_dsymv(CblasColMajor, CblasLower, size, 1, k, size, q, 1, 0, kq, 1);
        cblas_daxpy(size, -cblas_ddot(size, q, 1, kq, 1) / 2, mq, 1, kq, 1);
        for (int i = 0; i < size * size; i++)
            k[i] -= mq[i / size] * kq[i % size] + kq[i / size] * mq[i % size];
    }
}

static void add_shapes(ChResult *result, const ChProblem *problem, const ChComponent *part)
{
    gsize width =
        (gsize)problem->equations->node_count * (problem->equations->has_rotations ? 6 : 3);
    double *shapes = g_new(double, width * part->count + 1);
    for (gsize j = 0; j < (gsize)part->count; j++) {
        g_autoptr(ChResultField) field =
            ch_project_expand(problem->equations, part->basis + j * part->mass->size, NULL);
        memcpy(shapes + j * width, field->real, width * sizeof(double));
    }
    ch_result_add_matrix(result, CH_REDUCED_SHAPES, part->count, (int)width, shapes);
}

static ChResult *run(const ChItem *analysis, const ChStructure *structure,
                     const ChRunOptions *options, ChMessages *messages, GError **error)
{
    g_autoptr(ChProblem) problem = ch_problem_new(analysis, structure, options, messages, error);
    g_autoptr(ChComponent) part = problem ? dup_nodal_part(problem, error) : NULL;
    if (!part)
        return NULL;
    g_autofree double *k = ch_block_dup_congruence(part->stiffness, part->basis, part->count);
    g_autofree double *m = ch_block_dup_congruence(part->mass, part->basis, part->count);
    g_autoptr(ChSparse) stiffness = ch_sparse_new_of_dense(part->count, k);
    g_autoptr(ChSparse) mass = ch_sparse_new_of_dense(part->count, m);
    g_autoptr(ChEigenpairs) reduced = ch_approximation_solve(problem, stiffness, mass, error);
    ChResult *result = reduced
                           ? ch_approximation_new_result(
                                 problem, reduced,
                                 ch_block_dup_combined(part->mass->size, part->basis, part->count,
                                                       reduced->vectors, reduced->count),
                                 part->count, error)
                           : NULL;
    if (!result)
        return NULL;
    free_rigid_modes(k, m, part->count, reduced);
    ch_approximation_add_masters(result, problem, part->boundary);
    ch_result_add_matrix(result, "K", part->count, part->count, g_steal_pointer(&k));
    ch_result_add_matrix(result, "M", part->count, part->count, g_steal_pointer(&m));
    add_shapes(result, problem, part);
    return result;
}

static const ChChoice METHODS[] = {
    {"fixed", "Fixed (Craig–Bampton)"}, {"free", "Free, with residuals"}, {NULL, NULL}};

static const ChField FIELDS[] = {
    {CH_FIELD(Reduction, set, REFERENCE, "Interface"), .target = CH_SETS,
     .help = "The nodes at which the part can be joined, held or loaded."},
    {CH_FIELD(Reduction, method, CHOICE, "Its modes"), .choices = METHODS,
     .help = "How the interface is held while they are found."},
    {CH_FIELD(Reduction, kept, INTEGER, "Modes to keep"), .initial = "10", .range = CH_RANGE_CLOSED,
     .high = 200,
     .help =
         "Up to twice the highest frequency of interest. With 0 the part is condensed statically."},
    {CH_FIELD(Reduction, modes, INTEGER, "Modes to show"), .initial = "12",
     .range = CH_RANGE_CLOSED, .low = 7, .high = 1000,
     .help = "Of the reduced part, with its interface free."},
    {CH_COMPARE_FIELD(Reduction)},
    {CH_MASS_FIELD(Reduction)},
    {CH_PRELOAD_FIELD(Reduction), .advanced = TRUE},
    {CH_IGNORED_FIELD(Reduction)},
    {0},
};

const ChAnalysisKind CH_REDUCTION = {
    {CH_ANALYSES, "reduction", "Reduced part",
     "Reduces the model to a part that other models can hold. Save it with Export For.",
     sizeof(Reduction), FIELDS, .menu = "Reduction"},
    run,
};
