/* Named sets of nodes and elements: lists of ids, or rules that follow the mesh as it changes. */
#pragma once

#include "model/model.h"

/* Indices into the mesh, each once. A set of elements holds their nodes too, and a set of nodes
 * holds the elements that have no others. */
typedef struct {
    GArray *nodes, *elements; /* int */
} ChMembers;

typedef struct {
    ChKind kind;
    /* One of the two: appends the indices that the set names. Fails on ids that do not exist. */
    gboolean (*list_nodes)(const ChModel *model, gconstpointer data, GArray *nodes, GError **error);
    gboolean (*list_elements)(const ChModel *model, gconstpointer data, GArray *elements,
                              GError **error);
} ChSetKind;

typedef struct {
    GArray *ids;
} ChIdSet;

extern const ChKind *const CH_SET_KINDS[];

/* A set of the kind "nodes" or "elements" that shares `ids`. */
ChItem *ch_set_new_of_ids(const char *name, gboolean of_elements, GArray *ids);

ChItem *ch_set_new_of_part(const char *name, const char *part);

ChMembers *ch_set_dup_members(const ChModel *model, const ChItem *set, GError **error);

/* The same, without the search for the elements of a set of nodes. */
GArray *ch_set_dup_nodes(const ChModel *model, const ChItem *set, GError **error);

/* What any item covers: a set or a part itself, the set it is applied to, or for a material the
 * sets of its sections. Empty if it covers nothing or is at fault. */
ChMembers *ch_item_dup_members(const ChModel *model, const ChItem *item);

/* Arrays of indices. */
GArray *ch_indices_new(void);
void ch_indices_make_unique(GArray *indices);
guint8 *ch_indices_dup_mask(const GArray *indices, int range);
gboolean ch_mask_has_all(const guint8 *mask, const int *nodes, ChShape shape);

ChMembers *ch_members_new(void);
void ch_members_add_enclosed_elements(ChMembers *members, const ChMesh *mesh);
void ch_members_add_nodes_of_elements(ChMembers *members, const ChMesh *mesh);
void ch_members_free(ChMembers *members);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChMembers, ch_members_free)
