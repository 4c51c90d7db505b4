/* A model made ready for analysis: each element with its section, each node with its freedoms. */
#pragma once

#include "elements/family.h"

typedef struct {
    ChModel *model;
    const ChMesh *mesh;
    const ChElementType **types; /* [element_count]; NULL for an element that takes no part */
    int *sections;               /* [element_count] an index into the model's, or −1 */
    guint8 *active;              /* [element_count] whether it has a type */
    guint8 *markers;  /* [element_count] it has no section, and lies on a higher element */
    guint8 *freedoms; /* [node_count] 0, 3 or 6 */
    gboolean sound;   /* a check has found no element inverted or degenerate */
    GPtrArray *owned_types;
} ChStructure;

/* Never fails: what is at fault is left out and reported in `findings`. */
ChStructure *ch_structure_new(const ChModel *model, ChMessages *findings);
ChStructure *ch_structure_ref(const ChStructure *structure);
void ch_structure_unref(ChStructure *structure);

/* For each node, a bit for each freedom that a support holds, unless `ignored` names it. */
guint8 *ch_structure_dup_held(const ChStructure *structure, const char *const *ignored);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChStructure, ch_structure_unref)
