#include "analysis/dynamic_elements.h"

#include "analysis/projection.h"
#include "elements/dense.h"

/* No dynamic element has more freedoms. */
enum {
    MOST = 12
};

typedef struct {
    const ChProblem *problem;
    GArray *rows;  /* ChTriplet: the entries of F, by its rows, with the equation as their column */
    GArray *loads; /* for each row, F R for the six rigid motions R */
    double *scratch; /* [equations] zero between rows */
} Factor;

gboolean ch_dynamic_elements_exist(const ChStructure *structure)
{
    for (int element = 0; element < structure->mesh->element_count; element++)
        if (structure->types[element] && structure->types[element]->dynamic)
            return TRUE;
    return FALSE;
}

static void collect(Factor *factor, int node, int freedom)
{
    int equation = factor->problem->equations->of[node][freedom];
    if (equation < 0)
        return;
    ch_triplets_add(factor->rows, (int)factor->loads->len, equation, factor->scratch[equation]);
    factor->scratch[equation] = 0;
}

static void add_row(Factor *factor, const ChPiece *piece, const double *row)
{
    const ChEquations *equations = factor->problem->equations;
    int f = piece->type->freedoms;
    double rigid[6] = {0};
    ch_project_load(equations, piece->nodes, piece->type->nodes, f, row, factor->scratch);
    for (int i = 0; i < ch_element_type_size(piece->type); i++) {
        const GArray *leaders =
            ch_elimination_get_leaders(equations->elimination, piece->nodes[i / f], i % f);
        collect(factor, piece->nodes[i / f], i % f);
        for (guint k = 0; leaders && k < leaders->len; k++)
            collect(factor, g_array_index(leaders, ChShare, k).node,
                    g_array_index(leaders, ChShare, k).freedom);
        double own[6] = {0};
        own[i % f] = row[i];
        ch_wrench_move(
            own, ch_vec3_subtract(factor->problem->matrices->rigid_mass.about, piece->x[i / f]));
        for (int motion = 0; motion < 6; motion++)
            rigid[motion] += own[motion];
    }
    g_array_append_vals(factor->loads, rigid, 1);
}

/* Cholesky's method, with the pivot that has most of its diagonal left. */
static void add_element(Factor *factor, const ChPiece *piece)
{
    int n = ch_element_type_size(piece->type);
    double left[MOST * MOST] = {0};
    double diagonal[MOST];
    piece->type->family->correction(piece->type, piece->x, left);
    for (int i = 0; i < n; i++)
        diagonal[i] = left[i * n + i];
    for (int step = 0; step < n; step++) {
        int pivot = -1;
        double most = 1e-11;
        for (int i = 0; i < n; i++) {
            pivot = diagonal[i] > 0 && left[i * n + i] > most * diagonal[i] ? i : pivot;
            most = pivot == i ? left[i * n + i] / diagonal[i] : most;
        }
        if (pivot < 0)
            return;
        double row[MOST];
        for (int i = 0; i < n; i++)
            row[i] = left[pivot * n + i] / sqrt(left[pivot * n + pivot]);
        ch_dense_add_outer(left, n, -1, row, row);
        add_row(factor, piece, row);
    }
}

/* `own` with the rows of F before its equations, where eliminating them fills nothing in. */
static ChSparse *dup_bordered(const ChSparse *own, const Factor *factor, double diagonal,
                              double share)
{
    int extra = (int)factor->loads->len;
    gint64 added = (gint64)extra + factor->rows->len;
    gint64 *starts = g_new(gint64, extra + own->size + 1);
    for (int column = 0; column <= own->size; column++)
        starts[extra + column] = added + own->starts[column];
    ChSparse *whole =
        ch_sparse_new_take(extra + own->size, starts, g_new(int, starts[extra + own->size] + 1));
    gint64 next = 0;
    for (guint row = 0, i = 0; row < (guint)extra; row++) {
        starts[row] = next;
        whole->rows[next] = (int)row;
        whole->values[next++] = diagonal;
        for (; i < factor->rows->len && g_array_index(factor->rows, ChTriplet, i).row == (int)row;
             i++) {
            whole->rows[next] = extra + g_array_index(factor->rows, ChTriplet, i).column;
            whole->values[next++] = share * g_array_index(factor->rows, ChTriplet, i).value;
        }
    }
    for (gint64 p = 0; p < own->starts[own->size]; p++) {
        whole->rows[added + p] = extra + own->rows[p];
        whole->values[added + p] = own->values[p];
    }
    return whole;
}

static int by_row_and_column(gconstpointer a, gconstpointer b)
{
    const ChTriplet *one = a;
    const ChTriplet *other = b;
    return one->row != other->row ? one->row - other->row : one->column - other->column;
}

ChEigenpairs *ch_dynamic_elements_solve(ChProblem *problem, const ChEigenRequest *request,
                                        ChEigenReport *report, GError **error)
{
    ChMatrices *matrices = problem->matrices;
    gsize n = (gsize)problem->equations->count;
    g_autoptr(ChTriplets) rows = ch_triplets_new();
    g_autoptr(GArray) loads = g_array_new(FALSE, FALSE, sizeof *matrices->inertia_loads);
    g_autofree double *scratch = g_new0(double, n + 1);
    Factor factor = {problem, rows, loads, scratch};
    for (int element = 0; element < problem->structure->mesh->element_count; element++) {
        ChPiece piece = ch_structure_piece(problem->structure, element);
        if (piece.type && piece.type->dynamic)
            add_element(&factor, &piece);
    }
    g_array_sort(rows, by_row_and_column);
    gsize extra = loads->len;
    g_autoptr(ChSparse) stiffness = dup_bordered(matrices->stiffness, &factor, 1, 0);
    g_autoptr(ChSparse) mass = dup_bordered(matrices->mass, &factor, 0, 1);
    ChEigenRequest plain = {request->count, request->lower, request->upper, request->prove,
                            .indefinite = TRUE};
    ChEigenpairs *pairs =
        ch_eigen_solve(stiffness, mass, &plain, report, &problem->options->progress, error);
    report->singular = report->singular >= 0 ? MAX(report->singular - (int)extra, 0) : -1;
    for (gsize mode = 0; pairs && mode < (gsize)pairs->count; mode++) {
        double *vector = pairs->vectors + mode * (n + extra);
        g_autofree double *first = g_memdup2(vector, (extra + 1) * sizeof(double));
        memmove(vector, vector + extra, n * sizeof(double));
        memcpy(vector + n, first, extra * sizeof(double));
    }
    matrices->inertia_loads =
        g_realloc_n(matrices->inertia_loads, n + extra + 1, sizeof *matrices->inertia_loads);
    for (gsize row = 0; row < extra; row++)
        memcpy(matrices->inertia_loads[n + row], &g_array_index(loads, double, 6 * row),
               sizeof *matrices->inertia_loads);
    return pairs;
}
