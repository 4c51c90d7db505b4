#include "mesh/incidence.h"

static gboolean contains(const int *nodes, int count, int node)
{
    for (int i = 0; i < count; i++)
        if (nodes[i] == node)
            return TRUE;
    return FALSE;
}

/* Advances `next` for each node of each element, and fills `elements` unless it is NULL. */
static void visit(const ChMesh *mesh, const guint8 *included, int *next, int *elements)
{
    for (int element = 0; element < mesh->element_count; element++) {
        const int *nodes = ch_mesh_element_nodes(mesh, element);
        int count =
            !included || included[element] ? ch_shape_node_count(mesh->elements[element].shape) : 0;
        for (int a = 0; a < count; a++) {
            if (contains(nodes, a, nodes[a]))
                continue;
            if (elements)
                elements[next[nodes[a]]] = element;
            next[nodes[a]]++;
        }
    }
}

ChIncidence *ch_incidence_new(const ChMesh *mesh, const guint8 *included)
{
    ChIncidence *incidence = g_new(ChIncidence, 1);
    int *starts = g_new0(int, mesh->node_count + 1);
    visit(mesh, included, starts + 1, NULL);
    for (int node = 0; node < mesh->node_count; node++)
        starts[node + 1] += starts[node];
    g_autofree int *next = g_memdup2(starts, (mesh->node_count + 1) * sizeof(int));
    incidence->starts = starts;
    incidence->elements = g_new(int, starts[mesh->node_count] + 1);
    visit(mesh, included, next, incidence->elements);
    return incidence;
}

void ch_incidence_free(ChIncidence *incidence)
{
    g_free(incidence->starts);
    g_free(incidence->elements);
    g_free(incidence);
}

int ch_incidence_find_sharer(const ChIncidence *incidence, const ChMesh *mesh, int element,
                             int dimension, const int *nodes, int count)
{
    const int *starts = incidence->starts;
    int rarest = nodes[0];
    for (int i = 1; i < count; i++)
        if (starts[nodes[i] + 1] - starts[nodes[i]] < starts[rarest + 1] - starts[rarest])
            rarest = nodes[i];
    for (int p = starts[rarest]; p < starts[rarest + 1]; p++) {
        int other = incidence->elements[p];
        ChShape shape = mesh->elements[other].shape;
        if (other == element || ch_shape_dimension(shape) < dimension)
            continue;
        int shared = 0;
        int size = ch_shape_node_count(shape);
        while (shared < count && contains(ch_mesh_element_nodes(mesh, other), size, nodes[shared]))
            shared++;
        if (shared == count)
            return other;
    }
    return -1;
}
