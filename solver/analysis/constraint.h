/* The kinds of support that tie freedoms to each other, as linear relations between them. */
#pragma once

#include "analysis/structure.h"
#include "model/support.h"

typedef struct {
    int node, freedom;
    double factor;
} ChShare;

typedef enum {
    CH_TIE_LINEAR,
    CH_TIE_ARM,    /* along `axis`, the node is at the end of an arm that turns with the leader */
    CH_TIE_LENGTH, /* it keeps its distance from the leader */
} ChTieForm;

/* A relation, with what it means when the motion is large. */
typedef struct {
    GArray *shares;
    const ChItem *support;
    ChTieForm form;
    int node, leader, axis;
} ChTie;

typedef struct {
    ChSupportKind support;
    /* Appends GArrays of ChShare, in global axes, each of which adds up to zero. The node of the
     * first share is the one that should follow the others. */
    gboolean (*relate)(const ChItem *item, const ChStructure *structure, GPtrArray *relations,
                       GError **error);
    /* Gives freedoms to the nodes that need them. May be NULL. */
    void (*equip)(const ChItem *item, ChStructure *structure);
    /* Gives the ties of its relations their forms. NULL if they stay linear. */
    void (*classify)(const ChItem *item, const ChStructure *structure, ChTie *ties, guint count);
    gboolean is_geometric; /* they stay linear, though they depend on where the nodes are */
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
