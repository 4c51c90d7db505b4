#include "analysis/equations.h"

#include "base/error.h"
#include "mesh/incidence.h"

#include <stdlib.h>

void ch_equations_free(ChEquations *equations)
{
    ch_restraints_free(equations->restraints);
    ch_elimination_free(equations->elimination);
    g_array_unref(equations->inserts);
    g_free(equations->of);
    g_free(equations->first);
    g_free(equations->widths);
    g_clear_pointer(&equations->graph, ch_graph_free);
    g_free(equations);
}

/* Sets of nodes that are all coupled, beyond those of the elements. */
typedef struct {
    GPtrArray *all;
    GSList **of_node;
} Cliques;

/* These nodes with their leaders, if any has some or if `always`. */
static void add_clique(Cliques *cliques, const ChElimination *elimination, const int *nodes,
                       int count, gboolean always)
{
    for (int a = 0; a < count; a++)
        always |= elimination->tied[nodes[a]];
    if (!always)
        return;
    GArray *clique = g_array_append_vals(ch_indices_new(), nodes, (guint)count);
    for (int i = 0; i < 6 * count; i++) {
        const GArray *leaders = ch_elimination_get_leaders(elimination, nodes[i / 6], i % 6);
        for (guint k = 0; leaders && k < leaders->len; k++)
            g_array_append_val(clique, g_array_index(leaders, ChShare, k).node);
    }
    ch_indices_make_unique(clique);
    g_ptr_array_add(cliques->all, clique);
    for (guint i = 0; i < clique->len; i++) {
        GSList **list = &cliques->of_node[g_array_index(clique, int, i)];
        *list = g_slist_prepend(*list, clique);
    }
}

static void find_cliques(const ChStructure *structure, const ChEquations *equations,
                         Cliques *cliques)
{
    const GArray *springs = equations->restraints->springs;
    for (int index = equations->elimination->followers->len > 0 ? 0
                                                                : structure->mesh->element_count;
         index < ch_structure_count_pieces(structure); index++) {
        ChPiece piece = ch_structure_piece(structure, index);
        int count = piece.type ? piece.type->nodes : 0;
        add_clique(cliques, equations->elimination, piece.nodes, count,
                   piece.attachment && count > 1);
    }
    for (guint i = 0; i < springs->len; i++) {
        const ChAttachment *spring = &g_array_index(springs, ChAttachment, i);
        add_clique(cliques, equations->elimination, spring->nodes, spring->type.nodes,
                   spring->type.nodes > 1);
    }
}

static void add_neighbours(const guint8 *widths, int node, const int *others, int count,
                           int *last_seen_from, GArray *neighbours)
{
    for (int a = 0; a < count; a++) {
        if (widths[others[a]] && last_seen_from[others[a]] != node + 1)
            g_array_append_val(neighbours, others[a]);
        last_seen_from[others[a]] = node + 1;
    }
}

static ChGraph *connect_nodes(const ChStructure *structure, const ChEquations *equations)
{
    const ChMesh *mesh = structure->mesh;
    const guint8 *widths = equations->widths;
    g_autoptr(ChIncidence) incidence = ch_incidence_new(mesh, structure->active);
    g_autofree int *last_seen_from = g_new0(int, mesh->node_count + 1);
    g_autoptr(GPtrArray) all = ch_relations_new();
    g_autofree GSList **of_node = g_new0(GSList *, mesh->node_count + 1);
    find_cliques(structure, equations, &(Cliques){all, of_node});
    GArray *neighbours = g_array_new(FALSE, FALSE, sizeof(int));
    ChGraph *graph = g_new(ChGraph, 1);
    graph->size = mesh->node_count;
    graph->starts = g_new0(gint64, mesh->node_count + 1);
    for (int node = 0; node < mesh->node_count; node++) {
        last_seen_from[node] = node + 1;
        for (int p = incidence->starts[node]; widths[node] && p < incidence->starts[node + 1]; p++)
            add_neighbours(widths, node, ch_mesh_element_nodes(mesh, incidence->elements[p]),
                           structure->types[incidence->elements[p]]->nodes, last_seen_from,
                           neighbours);
        for (const GSList *at = of_node[node]; widths[node] && at; at = at->next) {
            const GArray *clique = at->data;
            add_neighbours(widths, node, &g_array_index(clique, int, 0), (int)clique->len,
                           last_seen_from, neighbours);
        }
        g_slist_free(of_node[node]);
        graph->starts[node + 1] = neighbours->len;
    }
    graph->neighbours = (int *)(gpointer)g_array_free(neighbours, FALSE);
    return graph;
}

static gboolean is_free(const ChStructure *structure, const ChEquations *equations, int node,
                        int freedom)
{
    return freedom < structure->freedoms[node] &&
           !(equations->restraints->held[node] & CH_BIT(freedom)) &&
           !ch_elimination_get_leaders(equations->elimination, node, freedom);
}

ChEquations *ch_equations_new(const ChStructure *structure, const char *const *ignored,
                              GError **error)
{
    int node_count = structure->mesh->node_count;
    g_autoptr(ChEquations) equations = g_new0(ChEquations, 1);
    equations->restraints = ch_restraints_new(structure, ignored);
    equations->elimination = ch_elimination_new(structure, equations->restraints, ignored);
    equations->node_count = node_count;
    equations->inserts = g_array_ref(structure->inserts);
    equations->of = g_malloc_n(node_count + 1, sizeof *equations->of);
    equations->first = g_new(int, node_count + 1);
    equations->widths = g_new0(guint8, node_count + 1);
    for (int node = 0; node < node_count; node++) {
        for (int freedom = 0; freedom < structure->freedoms[node]; freedom++)
            equations->widths[node] += is_free(structure, equations, node, freedom);
        equations->has_rotations |= structure->freedoms[node] == 6;
    }
    equations->graph = connect_nodes(structure, equations);
    g_autofree int *order = ch_graph_order(equations->graph, error);
    if (!order)
        return NULL;
    for (int rank = 0; rank < node_count; rank++) {
        int node = order[rank];
        equations->first[node] = equations->count;
        for (int freedom = 0; freedom < 6; freedom++)
            equations->of[node][freedom] =
                is_free(structure, equations, node, freedom) ? equations->count++ : -1;
    }
    return g_steal_pointer(&equations);
}

static int by_first_equation(gconstpointer a, gconstpointer b, gpointer data)
{
    const int *first = data;
    return first[*(const int *)a] - first[*(const int *)b];
}

/* Writes the rows of a node's first column, and then those of its others. */
static void fill_columns(const ChEquations *equations, int node, const gint64 *starts, int *rows)
{
    const ChGraph *graph = equations->graph;
    int first = equations->first[node];
    g_autofree int *coupled = g_new(int, graph->starts[node + 1] - graph->starts[node] + 1);
    int count = 0;
    coupled[count++] = node;
    for (gint64 p = graph->starts[node]; p < graph->starts[node + 1]; p++)
        if (equations->first[graph->neighbours[p]] > first)
            coupled[count++] = graph->neighbours[p];
    g_qsort_with_data(coupled, count, sizeof(int), by_first_equation, equations->first);
    gint64 next = starts[first];
    for (int i = 0; i < count; i++)
        for (int k = 0; k < equations->widths[coupled[i]]; k++)
            rows[next++] = equations->first[coupled[i]] + k;
    for (int k = 1; k < equations->widths[node]; k++)
        for (gint64 p = starts[first] + k; p < starts[first + 1]; p++)
            rows[next++] = rows[p];
}

ChSparse *ch_equations_new_matrix(const ChEquations *equations)
{
    const ChGraph *graph = equations->graph;
    gint64 *starts = g_new0(gint64, equations->count + 1);
    for (int node = 0; node < equations->node_count; node++) {
        gint64 height = equations->widths[node];
        for (gint64 p = graph->starts[node]; p < graph->starts[node + 1]; p++)
            if (equations->first[graph->neighbours[p]] > equations->first[node])
                height += equations->widths[graph->neighbours[p]];
        for (int k = 0; k < equations->widths[node]; k++)
            starts[equations->first[node] + k + 1] = height - k;
    }
    for (int column = 0; column < equations->count; column++)
        starts[column + 1] += starts[column];
    int *rows = g_new(int, starts[equations->count] + 1);
#pragma omp parallel for schedule(dynamic, 256) if (equations->node_count > 2000)
    for (int node = 0; node < equations->node_count; node++)
        if (equations->widths[node])
            fill_columns(equations, node, starts, rows);
    return ch_sparse_new_take(equations->count, starts, rows);
}

int ch_equations_count_pieces(const ChEquations *equations, const ChStructure *structure)
{
    return ch_structure_count_pieces(structure) + (int)equations->restraints->springs->len;
}

ChPiece ch_equations_piece(const ChEquations *equations, const ChStructure *structure, int index)
{
    int spring = index - ch_structure_count_pieces(structure);
    return spring < 0 ? ch_structure_piece(structure, index)
                      : ch_attachment_piece(
                            &g_array_index(equations->restraints->springs, ChAttachment, spring),
                            structure->mesh);
}

void ch_equations_locate(const ChEquations *equations, int equation, int *node, int *freedom)
{
    for (*node = 0; *node < equations->node_count; (*node)++)
        for (*freedom = 0; *freedom < 6; (*freedom)++)
            if (equations->of[*node][*freedom] == equation)
                return;
    g_assert_not_reached();
}
