/* One named thing in a model, such as a material or an analysis. An item is not changed once it
 * is in a model: an edit puts a changed copy in its place. */
#pragma once

#include "base/messages.h"
#include "model/field.h"

/* A kind with operations embeds this as its first member. */
typedef struct {
    ChCategory category;
    const char *key, *label, *help;
    size_t size;           /* of the struct that holds the fields */
    const ChField *fields; /* ends with a NULL key */
    /* What is wrong between fields that are each in range, or NULL. May itself be NULL. */
    const char *(*find_conflict)(gconstpointer data);
    const char *menu; /* the heading under which it is offered, or NULL */
} ChKind;

typedef struct {
    const ChKind *kind;
    char *name;
    gpointer data; /* the kind's struct */
    ChPlace place;
} ChItem;

typedef struct {
    const char *key;      /* "materials", in files */
    const char *singular; /* "material", in commands and messages */
    const char *label;    /* "Materials" */
} ChCategoryInfo;

const ChCategoryInfo *ch_category_info(ChCategory category);

gboolean ch_category_from_singular(const char *word, ChCategory *category);

const ChField *ch_kind_find_field(const ChKind *kind, const char *key);

/* With every field at its initial value. */
ChItem *ch_item_new(const ChKind *kind, const char *name, ChUnits units);
ChItem *ch_item_copy(const ChItem *item);
ChItem *ch_item_ref(const ChItem *item);
void ch_item_unref(ChItem *item);

/* A field of text or a reference; NULL if it is blank or the item has none such. */
const char *ch_item_get_text(const ChItem *item, const char *key);

/* Where a field's value lies; NULL if the item has none such. */
gconstpointer ch_item_get_slot(const ChItem *item, const char *key);

/* The names in its single references and named rows that lead into one category, which it still
 * owns; NULL for each that it needs and has not. */
GPtrArray *ch_item_dup_references(const ChItem *item, ChCategory target);

/* Whether the item's other fields leave this one in use. */
gboolean ch_item_uses_field(const ChItem *item, const ChField *field);

/* Sets fields from an object by key, and checks the whole. On failure the item is spoilt, and
 * `bad_key`, unless NULL, is set to the key at fault if there is one. */
gboolean ch_item_set_values(ChItem *item, const json_t *values, const char **bad_key,
                            GError **error);

/* A copy with those values, or NULL if they are refused. */
ChItem *ch_item_dup_changed(const ChItem *item, const json_t *values, GError **error);

/* Fails if `values` leaves out a required field that is in use. */
gboolean ch_item_check_given(const ChItem *item, const json_t *values, GError **error);

/* The fields in use, by key. */
json_t *ch_item_dup_values(const ChItem *item);

/* Puts `file:line: material “Steel”: ` before an error. */
void ch_item_prefix_error(const ChItem *item, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChItem, ch_item_unref)
