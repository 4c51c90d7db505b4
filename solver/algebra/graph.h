/* Undirected graphs, and the order of elimination that keeps a factor sparse. */
#pragma once

#include <glib.h>

typedef struct {
    int size;
    gint64 *starts;  /* [size + 1] */
    int *neighbours; /* [starts[size]]; each edge is listed from both ends, and none is a loop */
} ChGraph;

void ch_graph_free(ChGraph *graph);

/* The vertices in order of elimination: the better of nested dissection and minimum degree,
 * postordered so that supernodes are contiguous. NULL when memory runs out. */
int *ch_graph_order(const ChGraph *graph, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChGraph, ch_graph_free)
