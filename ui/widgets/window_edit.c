/* The actions that change the model. */
#include "widgets/common.h"
#include "widgets/window_private.h"

/* A new item refers to the selected item where it can, and else to the only one there is. */
static json_t *guess_references(const ChState *state, const ChKind *kind)
{
    json_t *values = json_object();
    for (const ChField *field = kind->fields; field->key; field++) {
        if (field->type != CH_FIELD_REFERENCE)
            continue;
        if (state->category == field->target)
            json_object_set_new(values, field->key, json_string(state->selected));
        else if (ch_model_count(state->model, field->target) == 1)
            json_object_set_new(values, field->key,
                                json_string(ch_model_item(state->model, field->target, 0)->name));
    }
    return values;
}

static void edit(ChWindow *self, const ChEdit *edits, int count)
{
    g_autoptr(GError) error = NULL;
    if (!ch_document_edit(self->document, edits, count, FALSE, &error))
        ch_widget_notify(GTK_WIDGET(self), "%s", error->message);
}

/* The parameter is like "section shell". */
static void activate_add(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    const ChState *state = ch_document_state(self->document);
    g_auto(GStrv) words = g_strsplit(g_variant_get_string(parameter, NULL), " ", 2);
    ChCategory category = CH_SETTINGS;
    ch_category_from_singular(words[0], &category);
    const ChKind *kind = ch_catalog_find(state->model->catalog, category, words[1]);
    g_autofree char *name = ch_model_dup_free_name(state->model, category, kind->label);
    g_autoptr(json_t) values = guess_references(state, kind);
    edit(self, &(ChEdit){CH_EDIT_ADD, category, name, kind->key, values}, 1);
    ch_document_show_model(self->document);
}

static void activate_remove(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    const ChItem *item = ch_state_item(ch_document_state(self->document));
    if (item->kind->category != CH_SETTINGS)
        edit(self, &(ChEdit){CH_EDIT_REMOVE, item->kind->category, item->name}, 1);
}

static void activate_move(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    int steps = g_str_equal(g_action_get_name(G_ACTION(action)), "undo") ? -1 : 1;
    ch_inspector_settle(self->inspector);
    if (ch_document_can_move(self->document, steps))
        ch_document_move(self->document, steps);
}

void ch_window_add_edit_actions(ChWindow *self)
{
    static const GActionEntry ENTRIES[] = {{"add", activate_add, "s"},
                                           {"remove", activate_remove},
                                           {"undo", activate_move},
                                           {"redo", activate_move}};
    g_action_map_add_action_entries(G_ACTION_MAP(self), ENTRIES, G_N_ELEMENTS(ENTRIES), self);
}
