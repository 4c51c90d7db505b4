/* Charts of a quantity at one place, along the steps of a result. */
#pragma once

#include "results/values.h"

/* Indices into the mesh; either may be −1. */
typedef struct {
    int node, element;
    double along; /* from 0 to 1 on a line, or NAN to go by the node */
} ChProbe;

#define CH_NO_PROBE ((ChProbe){-1, -1, NAN})

/* The site that stands for a probe, or −1 if the quantity has none there. Reactions go to the
 * nearest support. */
int ch_probe_find_site(ChProbe probe, const ChQuantity *quantity, const ChResult *result,
                       const ChMesh *mesh);

/* That, or failing it the site of the peak. */
int ch_probe_choose_site(ChProbe probe, const ChQuantity *quantity, const ChResult *result,
                         const ChMesh *mesh);

/* "node 7", "element 3 at node 7" */
char *ch_site_dup_name(const ChResult *result, const ChMesh *mesh, ChLocation location, int site);

/* ChChart: "history" and "fourier" in time; else "response" with "lag", or "density". A vector is
 * charted as its components. There are none if the steps lie along no axis. */
GPtrArray *ch_probe_dup_charts(const ChQuantity *quantity, const ChResult *result,
                               const ChModel *model, int site);
