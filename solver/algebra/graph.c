#include "algebra/graph.h"

#include "base/error.h"

#include <cholmod.h>

/* METIS draws from the C library's one random sequence. */
G_LOCK_DEFINE_STATIC(metis);

void ch_graph_free(ChGraph *graph)
{
    g_free(graph->starts);
    g_free(graph->neighbours);
    g_free(graph);
}

static cholmod_sparse *upper_pattern(const ChGraph *graph, cholmod_common *common)
{
    size_t size = (size_t)graph->size;
    size_t edges = (size_t)graph->starts[size] / 2;
    cholmod_sparse *pattern =
        cholmod_l_allocate_sparse(size, size, edges, FALSE, TRUE, 1, CHOLMOD_PATTERN, common);
    if (!pattern)
        return NULL;
    SuiteSparse_long *starts = pattern->p;
    SuiteSparse_long *rows = pattern->i;
    SuiteSparse_long count = 0;
    for (int vertex = 0; vertex < graph->size; vertex++) {
        for (gint64 p = graph->starts[vertex]; p < graph->starts[vertex + 1]; p++)
            if (graph->neighbours[p] < vertex)
                rows[count++] = graph->neighbours[p];
        starts[vertex + 1] = count;
    }
    return pattern;
}

int *ch_graph_order(const ChGraph *graph, GError **error)
{
    cholmod_common common;
    cholmod_l_start(&common);
    common.print = 0;
    common.supernodal = CHOLMOD_SIMPLICIAL;
    common.nmethods = 2;
    common.method[0].ordering = CHOLMOD_AMD;
    common.method[1].ordering = CHOLMOD_METIS;

    cholmod_sparse *pattern = upper_pattern(graph, &common);
    G_LOCK(metis);
    cholmod_factor *symbolic = pattern ? cholmod_l_analyze(pattern, &common) : NULL;
    G_UNLOCK(metis);

    int *order = NULL;
    if (symbolic) {
        order = g_new(int, graph->size + 1);
        for (int i = 0; i < graph->size; i++)
            order[i] = (int)((SuiteSparse_long *)symbolic->Perm)[i];
    } else {
        ch_fail(error, CH_ERROR_SOLVE, "there is not enough memory to order %d nodes", graph->size);
    }
    cholmod_l_free_factor(&symbolic, &common);
    cholmod_l_free_sparse(&pattern, &common);
    cholmod_l_finish(&common);
    return order;
}
