#include "widgets/display_panel.h"

#include "widgets/common.h"
#include "widgets/form.h"

struct _ChDisplayPanel {
    AdwBin parent;
    ChDocument *document;
    GActionMap *actions;
    ChForm *form;
};

G_DEFINE_FINAL_TYPE(ChDisplayPanel, ch_display_panel, ADW_TYPE_BIN)

/* An action's name may hold no underscore. */
static char *dup_action_name(const char *prefix, const char *key)
{
    return g_strdelimit(g_strconcat(prefix, key, NULL), "_", '-');
}

static GMenu *new_entries(const char *const *keys)
{
    GMenu *menu = g_menu_new();
    for (; *keys; keys++) {
        const ChField *field = ch_kind_find_field(&CH_DISPLAY, *keys);
        g_autofree char *action = dup_action_name("display.", field->key);
        for (const ChChoice *choice = field->choices; choice && choice->key; choice++)
            ch_menu_append(menu, choice->label, action, choice->key);
        if (!field->choices)
            g_menu_append(menu, field->label, action);
    }
    return menu;
}

GMenuModel *ch_display_menu_new(void)
{
    static const struct {
        const char *submenu, *keys[7];
    } GROUPS[] = {
        {NULL, {"style"}},
        {NULL, {"nodal_lines", "arrows", "ghost", "shrink", "sections"}},
        {"Contours", {"contours"}},
        {"Section Plane", {"cut"}},
        {"Labels", {"extremes", "node_numbers", "element_numbers", "legend", "captions", "axes"}},
    };
    GMenu *menu = g_menu_new();
    for (gsize i = 0; i < G_N_ELEMENTS(GROUPS); i++) {
        g_autoptr(GMenu) entries = new_entries(GROUPS[i].keys);
        (GROUPS[i].submenu ? g_menu_append_submenu : g_menu_append_section)(menu, GROUPS[i].submenu,
                                                                            G_MENU_MODEL(entries));
    }
    g_menu_append(menu, "All Display Settings", "win.show-display");
    return G_MENU_MODEL(menu);
}

static GVariant *new_state(const ChField *field, const ChItem *display)
{
    int value = *(const int *)ch_field_slot(field, display->data);
    return field->choices ? g_variant_new_string(field->choices[value].key)
                          : g_variant_new_boolean(value);
}

static void change_state(GSimpleAction *action, GVariant *state, ChDisplayPanel *self)
{
    const ChField *field = g_object_get_data(G_OBJECT(action), "field");
    g_autoptr(json_t) values =
        json_pack("{so}", field->key,
                  field->choices ? json_string(g_variant_get_string(state, NULL))
                                 : json_boolean(g_variant_get_boolean(state)));
    ch_document_adjust(self->document, values, NULL);
    /* That is where the plane is moved. */
    if (g_str_equal(field->key, "cut") &&
        ch_state_view(ch_document_state(self->document))->cut != CH_CUT_NONE)
        gtk_widget_activate_action(GTK_WIDGET(self), "win.show-display", NULL);
}

static void follow(gpointer panel, ChChange changes)
{
    ChDisplayPanel *self = panel;
    const ChState *state = ch_document_state(self->document);
    if (!(changes & CH_CHANGE_DISPLAY))
        return;
    for (const ChField *field = CH_DISPLAY.fields; field->key; field++) {
        g_autofree char *name = dup_action_name("", field->key);
        GAction *action = g_action_map_lookup_action(self->actions, name);
        if (action)
            g_simple_action_set_state(G_SIMPLE_ACTION(action), new_state(field, state->display));
    }
    if (state->model && gtk_widget_get_mapped(GTK_WIDGET(self)))
        ch_form_show(self->form, state->display);
}

static void on_map(ChDisplayPanel *self)
{
    follow(self, CH_CHANGE_DISPLAY);
}

static const ChItem *get_display(gpointer document)
{
    return ch_document_state(document)->display;
}

static gboolean set_display(gpointer document, const json_t *values, GError **error)
{
    return ch_document_adjust(document, values, error);
}

void ch_display_panel_bind(ChDisplayPanel *self, ChDocument *document, GtkWidget *window)
{
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    self->document = document;
    self->actions = G_ACTION_MAP(actions);
    for (const ChField *field = CH_DISPLAY.fields; field->key; field++) {
        if (field->type != CH_FIELD_BOOLEAN && field->type != CH_FIELD_CHOICE)
            continue;
        g_autofree char *name = dup_action_name("", field->key);
        g_autoptr(GSimpleAction) action =
            g_simple_action_new_stateful(name, field->choices ? G_VARIANT_TYPE_STRING : NULL,
                                         new_state(field, get_display(document)));
        g_object_set_data(G_OBJECT(action), "field", (gpointer)field);
        g_signal_connect(action, "change-state", G_CALLBACK(change_state), self);
        g_action_map_add_action(self->actions, G_ACTION(action));
    }
    gtk_widget_insert_action_group(window, "display", G_ACTION_GROUP(actions));
    ch_form_bind_to(self->form, document, (ChFormTarget){get_display, set_display, document});
    g_signal_connect(self, "map", G_CALLBACK(on_map), NULL);
    ch_document_follow(document, self, follow);
}

static void ch_display_panel_class_init(ChDisplayPanelClass *class)
{
}

static void ch_display_panel_init(ChDisplayPanel *self)
{
    self->form =
        g_object_new(CH_TYPE_FORM, "css-classes", (const char *[]){"inspector", NULL}, NULL);
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                                  GTK_POLICY_NEVER, "child", self->form, NULL));
}
