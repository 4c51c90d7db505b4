#include "model/item.h"

#include "base/error.h"

static const ChCategoryInfo CATEGORIES[CH_CATEGORY_COUNT] = {
    [CH_SETTINGS] = {"settings", "settings", "Model"},
    [CH_PARTS] = {"parts", "part", "Parts"},
    [CH_SETS] = {"sets", "set", "Sets"},
    [CH_MATERIALS] = {"materials", "material", "Materials"},
    [CH_SECTIONS] = {"sections", "section", "Sections"},
    [CH_SUPPORTS] = {"supports", "support", "Supports"},
    [CH_FUNCTIONS] = {"functions", "function", "Functions"},
    [CH_LOADS] = {"loads", "load", "Loads"},
    [CH_CASES] = {"cases", "case", "Load cases"},
    [CH_TESTS] = {"tests", "test", "Tests"},
    [CH_ANALYSES] = {"analyses", "analysis", "Analyses"},
    [CH_VIEWS] = {"views", "view", "Views"},
};

const ChCategoryInfo *ch_category_info(ChCategory category)
{
    return &CATEGORIES[category];
}

gboolean ch_category_from_singular(const char *word, ChCategory *category)
{
    for (*category = 0; *category < CH_CATEGORY_COUNT; (*category)++)
        if (g_str_equal(CATEGORIES[*category].singular, word))
            return TRUE;
    return FALSE;
}

const ChField *ch_kind_find_field(const ChKind *kind, const char *key)
{
    for (const ChField *field = kind->fields; field->key; field++)
        if (g_str_equal(field->key, key))
            return field;
    return NULL;
}

ChItem *ch_item_new(const ChKind *kind, const char *name, ChUnits units)
{
    ChItem *item = g_atomic_rc_box_new0(ChItem);
    item->kind = kind;
    item->name = g_strdup(name);
    item->data = g_malloc0(kind->size);
    for (const ChField *field = kind->fields; field->key; field++)
        ch_field_initialise(field, item->data, units);
    return item;
}

ChItem *ch_item_copy(const ChItem *item)
{
    ChItem *copy = g_atomic_rc_box_new(ChItem);
    *copy = *item;
    copy->name = g_strdup(item->name);
    copy->data = g_memdup2(item->data, item->kind->size);
    for (const ChField *field = item->kind->fields; field->key; field++)
        ch_field_detach(field, copy->data);
    return copy;
}

ChItem *ch_item_ref(const ChItem *item)
{
    return g_atomic_rc_box_acquire((ChItem *)item);
}

static void clear(gpointer data)
{
    ChItem *item = data;
    for (const ChField *field = item->kind->fields; field->key; field++)
        ch_field_clear(field, item->data);
    g_free(item->data);
    g_free(item->name);
}

void ch_item_unref(ChItem *item)
{
    g_atomic_rc_box_release_full(item, clear);
}

const char *ch_item_get_text(const ChItem *item, const char *key)
{
    const ChField *field = ch_kind_find_field(item->kind, key);
    return field ? *(char **)ch_field_slot(field, item->data) : NULL;
}

gconstpointer ch_item_get_slot(const ChItem *item, const char *key)
{
    const ChField *field = ch_kind_find_field(item->kind, key);
    return field ? ch_field_slot(field, item->data) : NULL;
}

GPtrArray *ch_item_dup_references(const ChItem *item, ChCategory target)
{
    GPtrArray *names = g_ptr_array_new();
    for (const ChField *field = item->kind->fields; field->key; field++) {
        gpointer *slot = ch_field_slot(field, item->data);
        if (field->target != target)
            continue;
        if (field->type == CH_FIELD_REFERENCE && (*slot || !field->optional))
            g_ptr_array_add(names, *slot);
        for (size_t i = 0; field->type == CH_FIELD_NAMED_ROWS && i < json_array_size(*slot); i++)
            g_ptr_array_add(
                names, (gpointer)json_string_value(json_array_get(json_array_get(*slot, i), 0)));
    }
    return names;
}

gboolean ch_item_uses_field(const ChItem *item, const ChField *field)
{
    if (!field->when)
        return TRUE;
    const ChField *master = ch_kind_find_field(item->kind, field->when);
    return (field->is & CH_BIT(*(const int *)ch_field_slot(master, item->data))) &&
           ch_item_uses_field(item, master);
}

gboolean ch_item_set_values(ChItem *item, const json_t *values, const char **bad_key,
                            GError **error)
{
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach ((json_t *)values, key, value) {
        const ChField *field = ch_kind_find_field(item->kind, key);
        if (field && ch_field_set_value(field, item->data, value, error))
            continue;
        if (bad_key)
            *bad_key = key;
        if (!field)
            return ch_fail(error, CH_ERROR_INPUT, "the kind \"%s\" has no field \"%s\"",
                           item->kind->key, key);
        g_prefix_error(error, field->type == CH_FIELD_MESH ? "%s: " : "%s ", field->label);
        return FALSE;
    }
    const char *conflict = item->kind->find_conflict ? item->kind->find_conflict(item->data) : NULL;
    return !conflict || ch_fail(error, CH_ERROR_INPUT, "%s", conflict);
}

ChItem *ch_item_dup_changed(const ChItem *item, const json_t *values, GError **error)
{
    g_autoptr(ChItem) copy = ch_item_copy(item);
    return ch_item_set_values(copy, values, NULL, error) ? g_steal_pointer(&copy) : NULL;
}

gboolean ch_item_check_given(const ChItem *item, const json_t *values, GError **error)
{
    for (const ChField *field = item->kind->fields; field->key; field++)
        if (field->required && ch_item_uses_field(item, field) &&
            !json_object_get(values, field->key))
            return ch_fail(error, CH_ERROR_INPUT, "\"%s\" is missing", field->key);
    return TRUE;
}

json_t *ch_item_dup_values(const ChItem *item)
{
    json_t *values = json_object();
    for (const ChField *field = item->kind->fields; field->key; field++)
        if (ch_item_uses_field(item, field))
            json_object_set_new(values, field->key, ch_field_dup_value(field, item->data));
    return values;
}

void ch_item_prefix_error(const ChItem *item, GError **error)
{
    g_autofree char *place = ch_place_dup_prefix(item->place);
    g_prefix_error(error, "%s%s “%s”: ", place, CATEGORIES[item->kind->category].singular,
                   item->name);
}
