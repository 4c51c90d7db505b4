/* The only ways to change a model. Each gives a new model and leaves the old one as it was. */
#pragma once

#include "model/model.h"

typedef enum {
    CH_EDIT_ADD,
    CH_EDIT_SET,
    CH_EDIT_RENAME,
    CH_EDIT_REMOVE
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
