#include "analysis/projection.h"

#include "analysis/inserts.h"

#include "base/error.h"

#include <cblas.h>
#include <string.h>

void ch_project_turn(const ChEquations *equations, const int *nodes, int count, int freedoms,
                     double *matrix)
{
    gsize size = (gsize)count * freedoms;
    for (gsize first = 0; first < size; first += freedoms) {
        const ChNodeFrame *frame =
            ch_restraints_frame(equations->restraints, nodes[first / freedoms]);
        for (gsize i = 0; frame && i < size; i++)
            ch_node_frame_turn(frame, FALSE, matrix + i * size + first, freedoms, 1);
        for (gsize i = 0; frame && i < size; i++)
            ch_node_frame_turn(frame, FALSE, matrix + first * size + i, freedoms, size);
    }
}

gboolean ch_project_is_tied(const ChEquations *equations, const int *nodes, int count)
{
    gboolean tied = FALSE;
    for (int a = 0; a < count; a++)
        tied |= equations->elimination->tied[nodes[a]];
    return tied;
}

/* A matrix by rows, over equations of which some may be −1. */
typedef struct {
    GArray *numbers;
    const double *matrix;
    double *owned;
} Block;

static void clear_block(Block *block)
{
    g_array_unref(block->numbers);
    g_free(block->owned);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Block, clear_block)

/* Lists T, with u = T q, and the equations of its columns. */
static ChTriplets *dup_transform(const ChEquations *equations, const int *nodes, int size,
                                 int freedoms, GArray *numbers)
{
    g_autoptr(GHashTable) columns = g_hash_table_new(NULL, NULL);
    ChTriplets *transform = ch_triplets_new();
    for (int i = 0; i < size; i++) {
        const GArray *leaders =
            ch_elimination_get_leaders(equations->elimination, nodes[i / freedoms], i % freedoms);
        for (guint k = 0; k < (leaders ? leaders->len : 1); k++) {
            ChShare share = leaders ? g_array_index(leaders, ChShare, k)
                                    : (ChShare){nodes[i / freedoms], i % freedoms, 1};
            int equation = equations->of[share.node][share.freedom];
            if (equation >= 0 && !g_hash_table_contains(columns, GINT_TO_POINTER(equation))) {
                g_hash_table_insert(columns, GINT_TO_POINTER(equation),
                                    GUINT_TO_POINTER(numbers->len));
                g_array_append_val(numbers, equation);
            }
            if (equation >= 0)
                ch_triplets_add(
                    transform, i,
                    GPOINTER_TO_INT(g_hash_table_lookup(columns, GINT_TO_POINTER(equation))),
                    share.factor);
        }
    }
    return transform;
}

static Block project(const ChEquations *equations, const int *nodes, int count, int freedoms,
                     const double *matrix)
{
    Block block = {ch_indices_new(), matrix};
    if (!ch_project_is_tied(equations, nodes, count)) {
        for (int a = 0; a < count; a++)
            g_array_append_vals(block.numbers, equations->of[nodes[a]], (guint)freedoms);
        return block;
    }
    gsize n = (gsize)count * freedoms;
    g_autoptr(ChTriplets) transform =
        dup_transform(equations, nodes, (int)n, freedoms, block.numbers);
    gsize s = block.numbers->len;
    g_autofree double *half = g_new0(double, n *s + 1);
    block.matrix = block.owned = g_new0(double, s *s + 1);
    for (guint e = 0; e < transform->len; e++) {
        ChTriplet t = g_array_index(transform, ChTriplet, e);
        cblas_daxpy((int)n, t.value, matrix + t.row, (int)n, half + t.column, (int)s);
    }
    for (guint e = 0; e < transform->len; e++) {
        ChTriplet t = g_array_index(transform, ChTriplet, e);
        cblas_daxpy((int)s, t.value, half + t.row * s, 1, block.owned + t.column * s, 1);
    }
    return block;
}

void ch_project_into_pattern(const ChEquations *equations, const int *nodes, int count,
                             int freedoms, const double *matrix, const ChSparse *pattern,
                             double *values)
{
    g_auto(Block) block = project(equations, nodes, count, freedoms, matrix);
    gsize size = block.numbers->len;
    for (gsize j = 0; j < size; j++) {
        int column = g_array_index(block.numbers, int, j);
        for (gsize i = 0; column >= 0 && i < size; i++)
            if (g_array_index(block.numbers, int, i) >= column && block.matrix[j * size + i] != 0)
                values[ch_sparse_find(pattern, g_array_index(block.numbers, int, i), column)] +=
                    block.matrix[j * size + i];
    }
}

void ch_pattern_sum_add(gpointer sum, const int *nodes, int count, int freedoms, double *matrix)
{
    const ChPatternSum *to = sum;
    int n = count * freedoms;
    for (int i = 0; i < n; i++)
        for (int j = 0; j < i; j++)
            matrix[i * n + j] = matrix[j * n + i] = (matrix[i * n + j] + matrix[j * n + i]) / 2;
    ch_project_turn(to->equations, nodes, count, freedoms, matrix);
    ch_project_into_pattern(to->equations, nodes, count, freedoms, matrix, to->pattern, to->values);
}

void ch_project_into_triplets(const ChEquations *equations, const int *nodes, int count,
                              int freedoms, double *matrix, ChTriplets *whole)
{
    ch_project_turn(equations, nodes, count, freedoms, matrix);
    g_auto(Block) block = project(equations, nodes, count, freedoms, matrix);
    gsize size = block.numbers->len;
    for (gsize i = 0; i < size; i++)
        for (gsize j = 0; j < size; j++)
            ch_triplets_add(whole, g_array_index(block.numbers, int, i),
                            g_array_index(block.numbers, int, j), block.matrix[i * size + j]);
}

void ch_project_force(const ChEquations *equations, int node, int freedom, double force,
                      double *whole, gsize stride)
{
    const GArray *leaders = ch_elimination_get_leaders(equations->elimination, node, freedom);
    for (guint k = 0; k < (leaders ? leaders->len : 1); k++) {
        ChShare share = leaders ? g_array_index(leaders, ChShare, k) : (ChShare){node, freedom, 1};
        if (equations->of[share.node][share.freedom] >= 0)
            whole[equations->of[share.node][share.freedom] * stride] += share.factor * force;
    }
}

void ch_project_load(const ChEquations *equations, const int *nodes, int count, int freedoms,
                     const double *values, double *whole)
{
    for (int a = 0; a < count; a++) {
        double turned[6];
        memcpy(turned, values + (gsize)a * freedoms, freedoms * sizeof(double));
        ch_node_frame_turn(ch_restraints_frame(equations->restraints, nodes[a]), FALSE, turned,
                           freedoms, 1);
        for (int f = 0; f < freedoms; f++)
            ch_project_force(equations, nodes[a], f, turned[f], whole, 1);
    }
}

static double evaluate(const GArray *shares, const ChResultField *field)
{
    double sum = 0;
    for (guint k = 0; k < shares->len; k++) {
        ChShare share = g_array_index(shares, ChShare, k);
        sum += share.factor * field->real[(gsize)share.node * field->components + share.freedom];
    }
    return sum;
}

/* The field comes along the nodes' own axes, without its followers. */
static void complete(const ChEquations *equations, ChResultField *field)
{
    const ChElimination *elimination = equations->elimination;
    for (guint i = 0; i < elimination->followers->len; i++) {
        ChShare follower = g_array_index(elimination->followers, ChShare, i);
        field->real[(gsize)follower.node * field->components + follower.freedom] =
            evaluate(elimination->leaders->pdata[i], field);
    }
    for (int node = 0; node < field->count; node++)
        ch_node_frame_turn(ch_restraints_frame(equations->restraints, node), TRUE,
                           field->real + (gsize)node * field->components, field->components, 1);
    ch_inserts_recover(equations->inserts, field);
}

static ChResultField *new_field(const ChEquations *equations)
{
    return ch_result_field_new(CH_DISPLACEMENT, equations->node_count,
                               equations->has_rotations ? 6 : 3, FALSE);
}

ChResultField *ch_project_expand(const ChEquations *equations, const double *vector,
                                 const ChResultField *imposed)
{
    ChResultField *field = new_field(equations);
    for (int node = 0; node < field->count; node++)
        for (int f = 0; f < field->components; f++)
            if (equations->of[node][f] >= 0)
                field->real[(gsize)node * field->components + f] = vector[equations->of[node][f]];
    complete(equations, field);
    if (imposed)
        cblas_daxpy(field->count * field->components, 1, imposed->real, 1, field->real, 1);
    return field;
}

void ch_project_gather(const ChEquations *equations, const ChResultField *field, double *vector)
{
    for (int node = 0; node < field->count; node++) {
        double values[6] = {0};
        memcpy(values, field->real + (gsize)node * field->components,
               field->components * sizeof(double));
        ch_node_frame_turn(ch_restraints_frame(equations->restraints, node), FALSE, values, 6, 1);
        for (int f = 0; f < 6; f++)
            if (equations->of[node][f] >= 0)
                vector[equations->of[node][f]] = values[f];
    }
}

static gboolean check_imposed(const ChEquations *equations, const ChMesh *mesh,
                              const ChResultField *field, GError **error)
{
    const GPtrArray *relations = equations->elimination->among_held;
    double largest =
        fabs(field->real[cblas_idamax(field->count * field->components, field->real, 1)]);
    for (guint i = 0; i < relations->len; i++) {
        const GArray *relation = relations->pdata[i];
        ChShare first = g_array_index(relation, ChShare, 0);
        if (fabs(evaluate(relation, field)) > 1e-8 * largest * fabs(first.factor))
            return ch_fail(error, CH_ERROR_MODEL,
                           "a prescribed displacement would break the link at node %d",
                           mesh->node_ids[first.node]);
    }
    return TRUE;
}

ChResultField *ch_project_dup_imposed(const ChEquations *equations, const ChModel *model,
                                      const double *factors, GError **error)
{
    g_autoptr(ChResultField) field = NULL;
    for (int i = 0; i < ch_model_count(model, CH_LOADS); i++) {
        const ChItem *load = ch_model_item(model, CH_LOADS, i);
        g_autoptr(GArray) nodes = factors[i] != 0 && ch_load_kind(load)->prescribe
                                      ? ch_load_dup_nodes(load, model, NULL)
                                      : NULL;
        field = nodes && !field ? new_field(equations) : field;
        for (guint n = 0; nodes && n < nodes->len; n++) {
            int node = g_array_index(nodes, int, n);
            double values[6];
            ChRestraint restraint =
                ch_load_kind(load)->prescribe(load->data, model->mesh->points[node], values);
            double wanted = cblas_dnrm2(6, values, 1);
            ch_restraints_resolve(equations->restraints, node, &restraint, values);
            if (cblas_dnrm2(6, values, 1) < 0.99 * wanted) {
                ch_fail(error, CH_ERROR_MODEL, "no support holds node %d where “%s” moves it",
                        model->mesh->node_ids[node], load->name);
                return NULL;
            }
            cblas_daxpy(field->components, factors[i], values, 1,
                        field->real + (gsize)node * field->components, 1);
        }
    }
    if (!field || !check_imposed(equations, model->mesh, field, error))
        return NULL;
    complete(equations, field);
    return g_steal_pointer(&field);
}
