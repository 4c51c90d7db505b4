#include "model/edit.h"

#include "base/error.h"
#include "model/conversion.h"
#include "model/hand_edit.h"

static gboolean check_new_name(const ChModel *model, ChCategory category, const char *name,
                               GError **error)
{
    if (!name || !*name)
        return ch_fail(error, CH_ERROR_INPUT, "The name must not be empty");
    if (category == CH_SETTINGS || ch_model_find(model, category, name))
        return ch_fail(error, CH_ERROR_INPUT, "There is already a %s named “%s”",
                       ch_category_info(category)->singular, name);
    return TRUE;
}

static gboolean add(const ChEdit *edit, ChModel *model, GError **error)
{
    const ChKind *kind = ch_catalog_find(model->catalog, edit->category, edit->word);
    if (!kind)
        return ch_fail(error, CH_ERROR_INPUT, "There is no kind of %s called \"%s\"",
                       ch_category_info(edit->category)->singular, edit->word);
    if (!check_new_name(model, edit->category, edit->name, error))
        return FALSE;
    ChItem *item = ch_item_new(kind, edit->name, ch_model_settings(model)->units);
    ch_model_add(model, item);
    return ch_item_set_values(item, edit->values, NULL, error);
}

static json_t *dup_redirected_rows(json_t *const rows, const char *from, const char *to)
{
    json_t *changed = NULL;
    for (size_t i = 0; i < json_array_size(rows); i++) {
        if (g_strcmp0(json_string_value(json_array_get(json_array_get(rows, i), 0)), from) != 0)
            continue;
        changed = changed ? changed : json_deep_copy(rows);
        json_array_set_new(json_array_get(changed, i), 0, json_pack("s?", to));
    }
    return changed;
}

/* The value of a reference field after `from` became `to` (NULL: went); NULL if it is the same. */
static json_t *dup_redirected(const ChField *field, const ChItem *item, const char *from,
                              const char *to)
{
    gpointer slot = ch_field_slot(field, item->data);
    if (field->type == CH_FIELD_REFERENCE && g_strcmp0(*(char **)slot, from) == 0)
        return to ? json_string(to) : json_null();
    if (field->type == CH_FIELD_NAMED_ROWS)
        return dup_redirected_rows(*(json_t **)slot, from, to);
    if (field->type == CH_FIELD_WEIGHTS && json_object_get(*(json_t **)slot, from)) {
        json_t *weights = ch_field_dup_value(field, item->data);
        if (to)
            json_object_set(weights, to, json_object_get(weights, from));
        json_object_del(weights, from);
        return weights;
    }
    if (field->type != CH_FIELD_REFERENCES || !g_strv_contains(*(const char *const **)slot, from))
        return NULL;
    json_t *names = json_array();
    for (char **name = *(GStrv *)slot; *name; name++)
        if (to || !g_str_equal(*name, from))
            json_array_append_new(names, json_string(g_str_equal(*name, from) ? to : *name));
    return names;
}

static void redirect(ChModel *model, ChCategory target, const char *from, const char *to)
{
    for (int category = 0; category < CH_CATEGORY_COUNT; category++) {
        for (int i = 0; i < ch_model_count(model, category); i++) {
            for (const ChField *field = ch_model_item(model, category, i)->kind->fields; field->key;
                 field++) {
                const ChItem *item = ch_model_item(model, category, i);
                g_autoptr(json_t) value =
                    field->target == target ? dup_redirected(field, item, from, to) : NULL;
                if (!value)
                    continue;
                ChItem *copy = ch_item_copy(item);
                ch_field_set_value(field, copy->data, value, NULL);
                ch_model_replace(model, item, copy);
            }
        }
    }
}

/* Takes `copy`. Numbers that are set along with the units are in the new ones. */
static gboolean set(const ChEdit *edit, ChModel *model, const ChItem *item, ChItem *copy,
                    GError **error)
{
    ChUnits from = ch_model_settings(model)->units;
    ch_model_replace(model, item, copy);
    if (!ch_item_set_values(copy, edit->values, NULL, error))
        return FALSE;
    ChUnits to = ch_model_settings(model)->units;
    if (from == to || from == CH_UNITS_NONE || to == CH_UNITS_NONE)
        return TRUE;
    ch_model_convert_units(model, from, to);
    return ch_item_set_values((ChItem *)ch_model_item(model, CH_SETTINGS, 0), edit->values, NULL,
                              error);
}

static gboolean change(const ChEdit *edit, ChModel *model, GError **error)
{
    const ChItem *item = ch_model_find(model, edit->category, edit->name);
    if (!item)
        return ch_fail(error, CH_ERROR_INPUT, "There is no %s named “%s”",
                       ch_category_info(edit->category)->singular, edit->name);
    if (edit->category == CH_SETTINGS && edit->verb != CH_EDIT_SET)
        return ch_fail(error, CH_ERROR_INPUT, "The model’s settings can only be set");
    if (edit->verb >= CH_EDIT_MESH && edit->category != CH_PARTS)
        return ch_fail(error, CH_ERROR_INPUT, "Only a part has a mesh");
    if (edit->verb >= CH_EDIT_MESH)
        return (edit->verb == CH_EDIT_MESH ? ch_hand_edit_part
                                           : ch_hand_freeze_part)(model, item, edit->values, error);
    if (edit->verb == CH_EDIT_REMOVE) {
        ch_model_remove(model, item);
        redirect(model, edit->category, edit->name, NULL);
        return TRUE;
    }
    if (edit->verb == CH_EDIT_RENAME && !check_new_name(model, edit->category, edit->word, error))
        return FALSE;
    ChItem *copy = ch_item_copy(item);
    copy->place = CH_NOWHERE;
    if (edit->verb == CH_EDIT_SET)
        return set(edit, model, item, copy, error);
    g_free(copy->name);
    copy->name = g_strdup(edit->word);
    ch_model_replace(model, item, copy);
    redirect(model, edit->category, edit->name, edit->word);
    return TRUE;
}

ChModel *ch_edit_apply(const ChEdit *edit, const ChModel *model, GError **error)
{
    g_autoptr(ChModel) changed = ch_model_copy(model);
    if (!(edit->verb == CH_EDIT_ADD ? add : change)(edit, changed, error) ||
        !ch_model_finish(changed, error))
        return NULL;
    return g_steal_pointer(&changed);
}

ChModel *ch_edits_apply(const ChEdit *edits, int count, const ChModel *model, GError **error)
{
    ChModel *present = ch_model_ref(model);
    for (int i = 0; i < count && present; i++) {
        g_autoptr(ChModel) before = present;
        present = ch_edit_apply(&edits[i], before, error);
    }
    return present;
}

static void clear_edit(gpointer data)
{
    ChEdit *edit = data;
    g_free((char *)edit->name);
    g_free((char *)edit->word);
    json_decref((json_t *)edit->values);
}

ChEdits *ch_edits_new(void)
{
    ChEdits *edits = g_array_new(FALSE, FALSE, sizeof(ChEdit));
    g_array_set_clear_func(edits, clear_edit);
    return edits;
}

void ch_edits_add(ChEdits *edits, ChEditVerb verb, ChCategory category, const char *name,
                  const char *word, json_t *values)
{
    ChEdit edit = {verb, category, g_strdup(name), g_strdup(word), values};
    g_array_append_val(edits, edit);
}
