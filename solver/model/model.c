#include "model/model.h"

#include "base/error.h"
#include "model/part.h"

static const ChChoice UNITS[] = {
    [CH_UNITS_NONE] = {"none", "Not stated"},
    [CH_UNITS_SI] = {"si", "SI (m, kg, Pa)"},
    [CH_UNITS_MM_TONNE] = {"mm-tonne", "mm, tonne, MPa"},
    [CH_UNITS_INCH_POUND] = {"inch-pound", "inch, lbf, psi"},
    {NULL, NULL},
};

static const ChField SETTINGS_FIELDS[] = {
    {CH_FIELD(ChSettings, title, TEXT, "Title"), .help = "Shown on figures."},
    {CH_FIELD(ChSettings, units, CHOICE, "Units"), .choices = UNITS,
     .help = "The system that every number of the model is in. Changing from one to another "
             "converts them all; changing from or to none converts nothing."},
    {CH_FIELD(ChSettings, merge_tolerance, NUMBER, "Merge within"),
     .dimension = CH_DIMENSION_LENGTH, .optional = TRUE, .range = CH_RANGE_POSITIVE,
     .help =
         "Nodes closer than this become one, which joins parts that touch. Blank to merge none."},
    {0},
};

static const ChKind SETTINGS = {
    CH_SETTINGS,        "settings",     "Model", "What applies to the whole model.",
    sizeof(ChSettings), SETTINGS_FIELDS};

const ChKind *const CH_SETTINGS_KINDS[] = {&SETTINGS, NULL};

const ChKind *ch_catalog_find(const ChCatalog *catalog, ChCategory category, const char *key)
{
    for (const ChKind *const *kind = catalog->kinds[category]; *kind; kind++)
        if (g_strcmp0((*kind)->key, key) == 0)
            return *kind;
    return NULL;
}

static ChModel *new_bare(const ChCatalog *catalog)
{
    ChModel *model = g_atomic_rc_box_new0(ChModel);
    model->catalog = catalog;
    for (int category = 0; category < CH_CATEGORY_COUNT; category++) {
        model->items[category] = g_ptr_array_new_with_free_func((GDestroyNotify)ch_item_unref);
        model->by_name[category] = g_hash_table_new(g_str_hash, g_str_equal);
    }
    return model;
}

ChModel *ch_model_new(const ChCatalog *catalog)
{
    ChModel *model = new_bare(catalog);
    ch_model_add(model, ch_item_new(&SETTINGS, CH_SETTINGS_NAME, CH_UNITS_NONE));
    return model;
}

ChModel *ch_model_new_empty(const ChCatalog *catalog)
{
    ChModel *model = ch_model_new(catalog);
    ch_model_finish(model, NULL);
    return model;
}

ChModel *ch_model_ref(const ChModel *model)
{
    return g_atomic_rc_box_acquire((ChModel *)model);
}

static void clear(gpointer data)
{
    ChModel *model = data;
    for (int category = 0; category < CH_CATEGORY_COUNT; category++) {
        g_hash_table_unref(model->by_name[category]);
        g_ptr_array_unref(model->items[category]);
    }
    g_clear_pointer(&model->mesh, ch_mesh_unref);
    g_clear_pointer(&model->built, g_array_unref);
}

void ch_model_unref(ChModel *model)
{
    g_atomic_rc_box_release_full(model, clear);
}

ChModel *ch_model_copy(const ChModel *model)
{
    ChModel *copy = new_bare(model->catalog);
    for (int category = 0; category < CH_CATEGORY_COUNT; category++)
        for (int i = 0; i < ch_model_count(model, category); i++)
            ch_model_add(copy, ch_item_ref(ch_model_item(model, category, i)));
    copy->mesh = model->mesh ? ch_mesh_ref(model->mesh) : NULL;
    copy->built = model->built ? g_array_ref(model->built) : NULL;
    return copy;
}

static void note_change(ChModel *model, const ChItem *item)
{
    if (item->kind->category <= CH_PARTS)
        g_clear_pointer(&model->mesh, ch_mesh_unref);
}

void ch_model_add(ChModel *model, ChItem *item)
{
    gboolean is_new = g_hash_table_insert(model->by_name[item->kind->category], item->name, item);
    g_assert(is_new);
    g_ptr_array_add(model->items[item->kind->category], item);
    note_change(model, item);
}

void ch_model_replace(ChModel *model, const ChItem *old, ChItem *item)
{
    ChCategory category = old->kind->category;
    g_hash_table_remove(model->by_name[category], old->name);
    g_hash_table_insert(model->by_name[category], item->name, item);
    model->items[category]->pdata[ch_model_index_of(model, old)] = item;
    note_change(model, item);
    ch_item_unref((ChItem *)old);
}

void ch_model_remove(ChModel *model, const ChItem *item)
{
    note_change(model, item);
    g_hash_table_remove(model->by_name[item->kind->category], item->name);
    g_ptr_array_remove(model->items[item->kind->category], (gpointer)item);
}

static gboolean check_reference(const ChModel *model, const ChItem *item, const ChField *field,
                                const char *name, GError **error)
{
    const ChItem *target = ch_model_find(model, field->target, name);
    if (target && field->target == item->kind->category &&
        ch_model_index_of(model, target) >= ch_model_index_of(model, item))
        return ch_fail(error, CH_ERROR_MODEL, "“%s” must come before it", name);
    if (!name || target)
        return TRUE;
    return ch_fail(error, CH_ERROR_MODEL, "there is no %s named “%s”",
                   ch_category_info(field->target)->singular, name);
}

static gboolean check_references(const ChModel *model, const ChItem *item, GError **error)
{
    for (const ChField *field = item->kind->fields; field->key; field++) {
        gpointer slot = ch_field_slot(field, item->data);
        if (field->type == CH_FIELD_REFERENCE &&
            !check_reference(model, item, field, *(char **)slot, error))
            return FALSE;
        json_t *weights = field->type == CH_FIELD_WEIGHTS ? *(json_t **)slot : NULL;
        for (void *at = json_object_iter(weights); at; at = json_object_iter_next(weights, at))
            if (!check_reference(model, item, field, json_object_iter_key(at), error))
                return FALSE;
        json_t *rows = field->type == CH_FIELD_NAMED_ROWS ? *(json_t **)slot : NULL;
        for (size_t i = 0; i < json_array_size(rows); i++)
            if (!check_reference(model, item, field,
                                 json_string_value(json_array_get(json_array_get(rows, i), 0)),
                                 error))
                return FALSE;
        if (field->type != CH_FIELD_REFERENCES)
            continue;
        for (char **name = *(GStrv *)slot; *name; name++)
            if (!check_reference(model, item, field, *name, error))
                return FALSE;
    }
    return TRUE;
}

gboolean ch_model_finish(ChModel *model, GError **error)
{
    for (int category = 0; category < CH_CATEGORY_COUNT; category++) {
        for (int i = 0; i < ch_model_count(model, category); i++) {
            if (!check_references(model, ch_model_item(model, category, i), error)) {
                ch_item_prefix_error(ch_model_item(model, category, i), error);
                return FALSE;
            }
        }
    }
    return model->mesh || ch_model_build_parts(model, error);
}

const ChItem *ch_model_find(const ChModel *model, ChCategory category, const char *name)
{
    return name ? g_hash_table_lookup(model->by_name[category], name) : NULL;
}

const ChSettings *ch_model_settings(const ChModel *model)
{
    return ch_model_item(model, CH_SETTINGS, 0)->data;
}

gboolean ch_model_same_but_views(const ChModel *model, const ChModel *other)
{
    for (int category = 0; category < CH_VIEWS && model != other; category++) {
        if (ch_model_count(model, category) != ch_model_count(other, category))
            return FALSE;
        for (int i = 0; i < ch_model_count(model, category); i++)
            if (ch_model_item(model, category, i) != ch_model_item(other, category, i))
                return FALSE;
    }
    return TRUE;
}

int ch_model_index_of(const ChModel *model, const ChItem *item)
{
    guint index = 0;
    return item && g_ptr_array_find(model->items[item->kind->category], item, &index) ? (int)index
                                                                                      : -1;
}

char *ch_model_dup_free_name(const ChModel *model, ChCategory category, const char *wish)
{
    char *name = g_strdup(wish);
    for (int number = 2; ch_model_find(model, category, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s %d", wish, number);
    }
    return name;
}
