/* Solves the relations between freedoms, so that some follow from the rest. All freedoms here are
 * along their node's own axes. */
#pragma once

#include "analysis/constraint.h"
#include "analysis/restraints.h"

typedef struct {
    GArray *followers;  /* ChShare, with no factor */
    GPtrArray *leaders; /* for each a GArray of ChShare, none of which follows; some may be held */
    GPtrArray *among_held; /* relations that are left with only held freedoms */
    int (*index)[6];       /* [node_count] one more than an index into `followers`, or 0 */
    guint8 *tied;          /* [node_count] whether any of its freedoms follows */
} ChElimination;

/* Under all constraints that `ignored`, which may be NULL, does not name. Relations that repeat
 * others are dropped. */
ChElimination *ch_elimination_new(const ChStructure *structure, const ChRestraints *restraints,
                                  const char *const *ignored);
void ch_elimination_free(ChElimination *elimination);

/* NULL for a freedom that does not follow. */
static inline const GArray *ch_elimination_get_leaders(const ChElimination *elimination, int node,
                                                       int freedom)
{
    return elimination->tied[node] && elimination->index[node][freedom]
               ? elimination->leaders->pdata[elimination->index[node][freedom] - 1]
               : NULL;
}
