#include "analysis/equations.h"

#include "analysis/findings.h"
#include "base/error.h"
#include "mesh/incidence.h"

#include <stdlib.h>

void ch_equations_free(ChEquations *equations)
{
    ch_restraints_free(equations->restraints);
    g_free(equations->of);
    g_free(equations->first);
    g_free(equations->widths);
    g_clear_pointer(&equations->graph, ch_graph_free);
    g_free(equations);
}

static ChGraph *connect_nodes(const ChStructure *structure, const GArray *links,
                              const guint8 *widths)
{
    const ChMesh *mesh = structure->mesh;
    g_autoptr(ChIncidence) incidence = ch_incidence_new(mesh, structure->active);
    g_autofree int *last_seen_from = g_new0(int, mesh->node_count + 1);
    GArray *neighbours = g_array_new(FALSE, FALSE, sizeof(int));
    ChGraph *graph = g_new(ChGraph, 1);
    graph->size = mesh->node_count;
    graph->starts = g_new0(gint64, mesh->node_count + 1);
    for (int node = 0; node < mesh->node_count; node++) {
        last_seen_from[node] = node + 1;
        for (int p = incidence->starts[node]; widths[node] && p < incidence->starts[node + 1];
             p++) {
            const int *nodes = ch_mesh_element_nodes(mesh, incidence->elements[p]);
            for (int a = 0; a < structure->types[incidence->elements[p]]->nodes; a++) {
                if (widths[nodes[a]] && last_seen_from[nodes[a]] != node + 1)
                    g_array_append_val(neighbours, nodes[a]);
                last_seen_from[nodes[a]] = node + 1;
            }
        }
        for (guint i = 0; widths[node] && i < 2 * links->len; i++) {
            const int *ends = g_array_index(links, ChLink, i / 2).nodes;
            int other = ends[1 - i % 2];
            if (ends[i % 2] != node || other < 0 || !widths[other] ||
                last_seen_from[other] == node + 1)
                continue;
            g_array_append_val(neighbours, other);
            last_seen_from[other] = node + 1;
        }
        graph->starts[node + 1] = neighbours->len;
    }
    graph->neighbours = (int *)(gpointer)g_array_free(neighbours, FALSE);
    return graph;
}

ChEquations *ch_equations_new(const ChStructure *structure, const char *const *ignored,
                              GError **error)
{
    int node_count = structure->mesh->node_count;
    g_autoptr(ChEquations) equations = g_new0(ChEquations, 1);
    equations->restraints = ch_restraints_new(structure, ignored);
    const guint8 *held = equations->restraints->held;
    equations->node_count = node_count;
    equations->of = g_malloc_n(node_count + 1, sizeof *equations->of);
    equations->first = g_new(int, node_count + 1);
    equations->widths = g_new0(guint8, node_count + 1);
    for (int node = 0; node < node_count; node++) {
        for (int freedom = 0; freedom < structure->freedoms[node]; freedom++)
            equations->widths[node] += !(held[node] & CH_BIT(freedom));
        equations->has_rotations |= structure->freedoms[node] == 6;
    }
    equations->graph = connect_nodes(structure, equations->restraints->links, equations->widths);
    g_autofree int *order = ch_graph_order(equations->graph, error);
    if (!order)
        return NULL;
    for (int rank = 0; rank < node_count; rank++) {
        int node = order[rank];
        equations->first[node] = equations->count;
        for (int freedom = 0; freedom < 6; freedom++) {
            gboolean is_free =
                freedom < structure->freedoms[node] && !(held[node] & CH_BIT(freedom));
            equations->of[node][freedom] = is_free ? equations->count++ : -1;
        }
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

void ch_equations_locate(const ChEquations *equations, int equation, int *node, int *freedom)
{
    for (*node = 0; *node < equations->node_count; (*node)++)
        for (*freedom = 0; *freedom < 6; (*freedom)++)
            if (equations->of[*node][*freedom] == equation)
                return;
    g_assert_not_reached();
}

void ch_equations_name_singularity(const ChEquations *equations, const ChMesh *mesh, int equation,
                                   const ChItem *analysis, ChMessages *messages, GError **error)
{
    int node = 0;
    int freedom = 0;
    ch_equations_locate(equations, equation, &node, &freedom);
    int id = mesh->node_ids[node];
    ChMessage *message =
        ch_findings_add(messages, CH_FAULT, analysis,
                        "cannot be solved: node %d can move in %s against neither stiffness nor "
                        "mass; hold it, or give its material a density",
                        id, CH_FREEDOM_CHOICES[freedom].key);
    g_array_append_val(message->nodes, id);
    g_clear_error(error);
    ch_fail(error, CH_ERROR_SOLVE, "%s", message->text);
}

ChNodalField *ch_equations_expand(const ChEquations *equations, const double *vector)
{
    int components = equations->has_rotations ? 6 : 3;
    ChNodalField *field =
        ch_nodal_field_new(CH_DISPLACEMENT, equations->node_count, components, FALSE);
    for (int node = 0; node < equations->node_count; node++) {
        double *values = field->real + (gsize)node * components;
        for (int freedom = 0; freedom < components; freedom++)
            if (equations->of[node][freedom] >= 0)
                values[freedom] = vector[equations->of[node][freedom]];
        ch_node_frame_turn(ch_restraints_frame(equations->restraints, node), TRUE, values,
                           components, 1);
    }
    return field;
}
