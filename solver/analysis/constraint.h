/* The kinds of support that tie freedoms to each other, as linear relations between them. */
#pragma once

#include "analysis/structure.h"
#include "model/support.h"

typedef struct {
    int node, freedom;
    double factor;
} ChShare;

typedef struct {
    ChSupportKind support;
    /* Appends GArrays of ChShare, in global axes, each of which adds up to zero. The node of the
     * first share is the one that should follow the others. */
    gboolean (*relate)(const ChItem *item, const ChStructure *structure, GPtrArray *relations,
                       GError **error);
    /* Gives freedoms to the nodes that need them. May be NULL. */
    void (*equip)(const ChItem *item, ChStructure *structure);
} ChConstraintKind;

extern const ChKind *const CH_SUPPORT_KINDS[];

/* NULL for a support of another kind. */
static inline const ChConstraintKind *ch_constraint_kind(const ChItem *support)
{
    return ((const ChSupportKind *)support->kind)->restrain
               ? NULL
               : (const ChConstraintKind *)support->kind;
}

GPtrArray *ch_relations_new(void);

/* Appends an empty one, and returns it. */
GArray *ch_relations_open(GPtrArray *relations);
