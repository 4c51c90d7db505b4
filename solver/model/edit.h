/* The only ways to change a model. Each gives a new model and leaves the old one as it was. */
#pragma once

#include "model/model.h"

typedef enum {
    CH_EDIT_ADD,
    CH_EDIT_SET,
    CH_EDIT_RENAME,
    CH_EDIT_REMOVE,
    CH_EDIT_MESH,   /* changes a part of the kind "mesh"; see ch_mesh_edit() for the values */
    CH_EDIT_FREEZE, /* turns any part into one of that kind, under the ids that it has */
} ChEditVerb;

/* Borrows everything. */
typedef struct {
    ChEditVerb verb;
    ChCategory category;
    const char *name;
    const char *word;     /* the kind to add, or the new name */
    const json_t *values; /* to add with or to set, by key; or NULL */
} ChEdit;

/* Renaming an item carries references to it along; removing it clears them. */
ChModel *ch_edit_apply(const ChEdit *edit, const ChModel *model, GError **error);
ChModel *ch_edits_apply(const ChEdit *edits, int count, const ChModel *model, GError **error);

/* An array of ChEdit that owns what they point to. */
typedef GArray ChEdits;

ChEdits *ch_edits_new(void);

/* Takes `values`, which may be NULL. */
void ch_edits_add(ChEdits *edits, ChEditVerb verb, ChCategory category, const char *name,
                  const char *word, json_t *values);

static inline const ChEdit *ch_edits_get(const ChEdits *edits)
{
    return (const ChEdit *)(gconstpointer)edits->data;
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChEdits, g_array_unref)
