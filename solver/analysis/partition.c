#include "analysis/partition.h"

#include "analysis/projection.h"
#include "model/set.h"

static void free_division(gpointer data)
{
    ChDivision *division = data;
    g_free(division->name);
    g_array_unref(division->equations);
    g_clear_pointer(&division->stiffness, ch_sparse_free);
    g_clear_pointer(&division->mass, ch_sparse_free);
    g_free(division);
}

/* The pieces of the structure are followed by the springs of its supports. */
static int count_pieces(const ChProblem *problem)
{
    return ch_structure_count_pieces(problem->structure) +
           (int)problem->equations->restraints->springs->len;
}

static ChPiece get_piece(const ChProblem *problem, int index)
{
    int spring = index - ch_structure_count_pieces(problem->structure);
    return spring < 0 ? ch_structure_piece(problem->structure, index)
                      : ch_attachment_piece(&g_array_index(problem->equations->restraints->springs,
                                                           ChAttachment, spring),
                                            problem->structure->mesh);
}

/* What is attached goes with the first component that has all its nodes. */
static int *dup_owners(const ChProblem *problem, const GPtrArray *elements)
{
    const ChMesh *mesh = problem->structure->mesh;
    int count = count_pieces(problem);
    int *owners = g_new0(int, count + 1);
    for (int i = 0; i < count; i++)
        owners[i] = (int)elements->len;
    for (int c = (int)elements->len - 1; c >= 0; c--) {
        const GArray *own = elements->pdata[c];
        g_autofree guint8 *has_node = g_new0(guint8, mesh->node_count + 1);
        for (guint i = 0; i < own->len; i++) {
            int element = g_array_index(own, int, i);
            owners[element] = c;
            for (int a = 0; a < ch_shape_node_count(mesh->elements[element].shape); a++)
                has_node[ch_mesh_element_nodes(mesh, element)[a]] = TRUE;
        }
        for (int i = mesh->element_count; i < count; i++) {
            ChPiece piece = get_piece(problem, i);
            owners[i] = has_node[piece.nodes[0]] && has_node[piece.nodes[piece.type->nodes - 1]]
                            ? c
                            : owners[i];
        }
    }
    return owners;
}

static void add_piece(const ChProblem *problem, const ChPiece *piece, double *const *sums)
{
    const ChElementType *type = piece->type;
    g_autofree double *matrix = ch_element_new_matrix(type);
    for (int is_mass = 0; is_mass < 2; is_mass++) {
        if (is_mass)
            ch_piece_mass(piece, problem->lumping, matrix);
        else
            ch_piece_stiffness(piece, matrix);
        ch_project_turn(problem->equations, piece->nodes, type->nodes, type->freedoms, matrix);
        ch_project_into_pattern(problem->equations, piece->nodes, type->nodes, type->freedoms,
                                matrix, problem->matrices->stiffness, sums[is_mass]);
    }
}

static ChDivision *new_division(const ChProblem *problem, const int *owners, int index,
                                const char *name)
{
    const ChSparse *pattern = problem->matrices->stiffness;
    g_autofree double *k = g_new0(double, pattern->starts[pattern->size] + 1);
    g_autofree double *m = g_new0(double, pattern->starts[pattern->size] + 1);
    for (int i = 0, count = count_pieces(problem); i < count; i++) {
        ChPiece piece = owners[i] == index ? get_piece(problem, i) : (ChPiece){0};
        if (piece.type)
            add_piece(problem, &piece, (double *const[]){k, m});
    }
    g_autofree guint8 *is_used = g_new0(guint8, pattern->size + 1);
    for (int column = 0; column < pattern->size; column++)
        for (gint64 p = pattern->starts[column]; p < pattern->starts[column + 1]; p++)
            if (k[p] != 0 || m[p] != 0)
                is_used[column] = is_used[pattern->rows[p]] = TRUE;
    ChDivision *division = g_new(ChDivision, 1);
    *division = (ChDivision){g_strdup(name), ch_indices_new()};
    for (int i = 0; i < pattern->size; i++)
        g_array_append_vals(division->equations, &i, is_used[i]);
    if (division->equations->len > 0) {
        division->stiffness = ch_sparse_new_part(pattern, k, division->equations);
        division->mass = ch_sparse_new_part(pattern, m, division->equations);
    }
    return division;
}

GPtrArray *ch_partition_new(const ChProblem *problem, const GPtrArray *names,
                            const GPtrArray *elements)
{
    g_autofree int *owners = dup_owners(problem, elements);
    GPtrArray *divisions = g_ptr_array_new_with_free_func(free_division);
    for (guint c = 0; c <= elements->len; c++)
        g_ptr_array_add(divisions, new_division(problem, owners, (int)c,
                                                c < names->len ? names->pdata[c] : "The rest"));
    return divisions;
}
