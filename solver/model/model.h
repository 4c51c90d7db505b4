/* The document. A finished model is never changed, so threads share it and undo keeps the old
 * one; a changed model shares every item that it did not touch. */
#pragma once

#include "model/item.h"
#include "model/mesh.h"

/* Every kind that a model can hold: for each category, a list that ends with NULL. */
typedef struct {
    const ChKind *const *kinds[CH_CATEGORY_COUNT];
} ChCatalog;

typedef struct {
    char *title;
    int units;              /* ChUnits */
    double merge_tolerance; /* NAN to merge nothing */
} ChSettings;

#define CH_SETTINGS_NAME "Model"

typedef struct {
    const ChCatalog *catalog;
    GPtrArray *items[CH_CATEGORY_COUNT]; /* of ChItem; the settings are exactly one */
    ChMesh *mesh;                        /* all parts together; NULL until finished */

    GArray *built; /* ChBuiltPart, one for each part */

    /* private */
    GHashTable *by_name[CH_CATEGORY_COUNT];
} ChModel;

extern const ChKind *const CH_SETTINGS_KINDS[];

const ChKind *ch_catalog_find(const ChCatalog *catalog, ChCategory category, const char *key);

/* The first is unfinished, and the second finished. */
ChModel *ch_model_new(const ChCatalog *catalog);
ChModel *ch_model_new_empty(const ChCatalog *catalog);
ChModel *ch_model_ref(const ChModel *model);
void ch_model_unref(ChModel *model);

/* An unfinished model with the same items. */
ChModel *ch_model_copy(const ChModel *model);

/* For unfinished models. The first two take the item, whose name must be free. */
void ch_model_add(ChModel *model, ChItem *item);
void ch_model_replace(ChModel *model, const ChItem *old, ChItem *item);
void ch_model_remove(ChModel *model, const ChItem *item);

/* Checks that references lead somewhere, and builds the mesh if the parts have changed. */
gboolean ch_model_finish(ChModel *model, GError **error);

const ChItem *ch_model_find(const ChModel *model, ChCategory category, const char *name);
const ChSettings *ch_model_settings(const ChModel *model);

static inline int ch_model_count(const ChModel *model, ChCategory category)
{
    return (int)model->items[category]->len;
}

static inline const ChItem *ch_model_item(const ChModel *model, ChCategory category, int index)
{
    return model->items[category]->pdata[index];
}

/* Whether they share every item but their views, and so have the same results. */
gboolean ch_model_same_but_views(const ChModel *model, const ChModel *other);

/* −1 if the item is not in this model. */
int ch_model_index_of(const ChModel *model, const ChItem *item);

/* `wish` if it is free, else "wish 2" and so on. */
char *ch_model_dup_free_name(const ChModel *model, ChCategory category, const char *wish);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChModel, ch_model_unref)
