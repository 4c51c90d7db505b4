/* The actions on what is selected in the view. */
#include "model/describe.h"
#include "model/part.h"
#include "widgets/common.h"
#include "widgets/window_private.h"

const ChMembers *ch_window_get_picked(ChWindow *self)
{
    const ChState *state = ch_document_state(self->document);
    /* For a moment after an edit, the selection is still of the mesh before it. */
    return state->model && ch_inspection_model(state->inspection)->mesh == state->model->mesh
               ? state->picked
               : NULL;
}

static void activate_name(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    const ChState *state = ch_document_state(self->document);
    g_autoptr(ChEdits) edits = ch_edits_new();
    g_autofree char *name =
        ch_describe_members(state->model, state->picked, state->picked_elements, edits);
    if (edits->len == 0)
        ch_widget_notify(GTK_WIDGET(self), "This is the set “%s” already", name);
    if (edits->len == 0 || ch_widget_apply_edits(GTK_WIDGET(self), self->document, edits))
        ch_document_select(self->document, CH_SETS, name);
}

static void move_parts(ChWindow *self, const ChState *state, ChVec3 offset)
{
    g_autoptr(ChEdits) edits = ch_edits_new();
    g_autoptr(GArray) parts = ch_indices_new();
    for (guint i = 0; i < state->picked->elements->len; i++)
        g_array_append_val(
            parts,
            state->model->mesh->elements[g_array_index(state->picked->elements, int, i)].part);
    ch_indices_make_unique(parts);
    for (guint i = 0; i < parts->len; i++) {
        const ChItem *part = ch_model_item(state->model, CH_PARTS, g_array_index(parts, int, i));
        ChVec3 origin = ch_vec3_add(((const ChPlacement *)part->data)->origin, offset);
        ch_edits_add(edits, CH_EDIT_SET, CH_PARTS, part->name, NULL,
                     json_pack("{so}", "origin", ch_json_numbers(origin.at, 3)));
    }
    ch_widget_apply_edits(GTK_WIDGET(self), self->document, edits);
}

/* The parameter says whether whole parts move, and how far. */
static void activate_move(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    const ChState *state = ch_document_state(self->document);
    gboolean whole_parts = FALSE;
    ChVec3 offset;
    g_variant_get(parameter, "(bddd)", &whole_parts, &offset.x, &offset.y, &offset.z);
    if (whole_parts) {
        move_parts(self, state, offset);
        return;
    }
    const ChMesh *mesh = state->model->mesh;
    g_autoptr(ChHandwork) work = ch_handwork_new(state->model);
    for (guint i = 0; i < state->picked->nodes->len; i++) {
        int node = g_array_index(state->picked->nodes, int, i);
        ch_handwork_put_node(work, mesh->node_ids[node], ch_vec3_add(mesh->points[node], offset));
    }
    ch_widget_apply_handwork(GTK_WIDGET(self), self->document, work);
}

static void activate_by_hand(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    const ChState *state = ch_document_state(self->document);
    g_autoptr(ChHandwork) work = ch_handwork_new(state->model);
    if (g_str_equal(g_action_get_name(G_ACTION(action)), "delete"))
        ch_handwork_delete(work, state->picked, state->picked_elements);
    else
        ch_handwork_flip(work, state->picked->elements);
    ch_widget_apply_handwork(GTK_WIDGET(self), self->document, work);
}

/* Selected nodes stand for the elements that they enclose, or else for those that they touch. */
static void activate_hide(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    const ChState *state = ch_document_state(self->document);
    const ChMesh *mesh = state->model->mesh;
    gboolean isolate = g_str_equal(g_action_get_name(G_ACTION(action)), "isolate");
    g_autofree guint8 *nodes = ch_indices_dup_mask(state->picked->nodes, mesh->node_count);
    guint8 *hidden = ch_indices_dup_mask(state->picked->elements, mesh->element_count);
    const guint8 *before = state->look.hidden ? g_bytes_get_data(state->look.hidden, NULL) : NULL;
    for (int element = 0; element < mesh->element_count; element++) {
        for (int a = 0; state->picked->elements->len == 0 &&
                        a < ch_shape_node_count(mesh->elements[element].shape);
             a++)
            hidden[element] |= nodes[ch_mesh_element_nodes(mesh, element)[a]];
        hidden[element] = hidden[element] != isolate || (before && before[element]);
    }
    g_autoptr(GBytes) mask = g_bytes_new_take(hidden, (gsize)mesh->element_count);
    ch_document_pick(self->document, NULL, FALSE);
    ch_document_hide(self->document, mask);
}

static void activate_show_all(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    ch_document_hide(self->document, NULL);
}

static const GActionEntry ENTRIES[] = {
    {"name-selection", activate_name}, {"move", activate_move, "(bddd)"},
    {"delete", activate_by_hand},      {"flip", activate_by_hand},
    {"hide", activate_hide},           {"isolate", activate_hide},
    {"show-all", activate_show_all},
};

static void follow(gpointer panel, ChChange changes)
{
    ChWindow *self = panel;
    for (gsize i = 0; i < G_N_ELEMENTS(ENTRIES); i++)
        g_simple_action_set_enabled(
            G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), ENTRIES[i].name)),
            ENTRIES[i].activate == activate_show_all
                ? ch_document_state(self->document)->look.hidden != NULL
                : ch_window_get_picked(self) != NULL);
}

void ch_window_add_selection_actions(ChWindow *self)
{
    g_action_map_add_action_entries(G_ACTION_MAP(self), ENTRIES, G_N_ELEMENTS(ENTRIES), self);
    ch_document_follow(self->document, self, follow);
}
