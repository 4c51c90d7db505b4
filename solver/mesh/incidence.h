/* The elements that meet at each node. */
#pragma once

#include "model/mesh.h"

typedef struct {
    int *starts;   /* [node_count + 1] */
    int *elements; /* ascending for each node; a collapsed element is listed once */
} ChIncidence;

/* Of the elements for which `included` is true; of all if it is NULL. */
ChIncidence *ch_incidence_new(const ChMesh *mesh, const guint8 *included);
void ch_incidence_free(ChIncidence *incidence);

/* An element other than `element`, of `dimension` or more, that has all these nodes; or −1. */
int ch_incidence_find_sharer(const ChIncidence *incidence, const ChMesh *mesh, int element,
                             int dimension, const int *nodes, int count);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChIncidence, ch_incidence_free)
