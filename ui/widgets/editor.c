#include "widgets/editor.h"

#include "base/number.h"
#include "model/typed.h"
#include "widgets/common.h"
#include "widgets/ply_editor.h"

static gpointer control(const ChEditor *editor, guint index)
{
    return editor->controls->pdata[index];
}

static void on_settled(ChEditor *editor)
{
    if (!editor->loading)
        editor->changed(editor, TRUE, editor->data);
}

static void on_typed(ChEditor *editor)
{
    if (!editor->loading)
        editor->changed(editor, FALSE, editor->data);
}

static void add_control(ChEditor *editor, GtkWidget *widget, const char *signal, const char *name)
{
    g_ptr_array_add(editor->controls, widget);
    gtk_box_append(GTK_BOX(editor->widget), widget);
    gtk_widget_set_name(widget, name);
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    g_signal_connect_swapped(widget, signal, G_CALLBACK(on_settled), editor);
}

static void watch_typing(ChEditor *editor, GtkWidget *widget, gpointer text)
{
    GtkEventController *focus = gtk_event_controller_focus_new();
    editor->typed = TRUE;
    g_signal_connect_swapped(text, "changed", G_CALLBACK(on_typed), editor);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_settled), editor);
    gtk_widget_add_controller(widget, focus);
}

static void add_entry(ChEditor *editor, const char *name)
{
    GtkWidget *entry =
        g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 3, "max-width-chars", 8,
                     "placeholder-text", editor->field->blank, NULL);
    add_control(editor, entry, "activate", name);
    watch_typing(editor, entry, entry);
}

/* One point on each line, so that a block of cells can be pasted in. */
static void build_points(ChEditor *editor)
{
    GtkWidget *view =
        g_object_new(GTK_TYPE_TEXT_VIEW, "accepts-tab", FALSE, "name", editor->field->label, NULL);
    editor->wide = TRUE;
    g_ptr_array_add(editor->controls, view);
    gtk_accessible_update_property(GTK_ACCESSIBLE(view), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                   editor->field->label, -1);
    gtk_box_append(GTK_BOX(editor->widget),
                   g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", view, "hexpand", TRUE,
                                "min-content-height", 92, "css-classes",
                                (const char *[]){"points", NULL}, NULL));
    watch_typing(editor, view, gtk_text_view_get_buffer(GTK_TEXT_VIEW(view)));
}

static char *dup_lines(const ChEditor *editor)
{
    char *text = NULL;
    g_object_get(gtk_text_view_get_buffer(control(editor, 0)), "text", &text, NULL);
    return text;
}

static void load_points(ChEditor *editor, const ChModel *model, const ChItem *item,
                        const json_t *value)
{
    g_autofree char *text = ch_typed_format(editor->field, value);
    g_autofree char *shown = dup_lines(editor);
    /* Whoever is typing keeps their own spelling, and their empty last line. */
    g_autoptr(json_t) meant =
        gtk_widget_has_focus(control(editor, 0))
            ? ch_typed_parse(editor->field, shown, ch_model_settings(model)->units, NULL)
            : NULL;
    if (!g_str_equal(text, shown) && !json_equal(meant, value))
        gtk_text_buffer_set_text(gtk_text_view_get_buffer(control(editor, 0)), text, -1);
}

static void build_rows(ChEditor *editor)
{
    gtk_orientable_set_orientation(GTK_ORIENTABLE(editor->widget), GTK_ORIENTATION_VERTICAL);
    gtk_box_append(GTK_BOX(editor->widget), ch_paragraph_new(NULL, "dim-label"));
    gtk_widget_add_css_class(gtk_widget_get_first_child(editor->widget), "caption");
    build_points(editor);
}

static void load_rows(ChEditor *editor, const ChModel *model, const ChItem *item,
                      const json_t *value)
{
    g_autofree char *headings =
        ch_field_dup_headings(editor->field, ch_model_settings(model)->units);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(editor->widget)), headings);
    load_points(editor, model, item, value);
}

static json_t *read_points(const ChEditor *editor, const ChModel *model, GError **error)
{
    g_autofree char *text = dup_lines(editor);
    return ch_typed_parse(editor->field, text, ch_model_settings(model)->units, error);
}

static void build_entries(ChEditor *editor)
{
    const ChField *field = editor->field;
    editor->wide = field->type != CH_FIELD_NUMBER && field->type != CH_FIELD_INTEGER;
    for (int axis = 0; axis < 3 && field->type == CH_FIELD_VECTOR; axis++) {
        g_autofree char *name = g_strdup_printf("%s %c", field->label, 'x' + axis);
        add_entry(editor, name);
    }
    if (field->type != CH_FIELD_VECTOR)
        add_entry(editor, field->label);
    if (field->type != CH_FIELD_FILE)
        return;
    GtkWidget *browse = g_object_new(GTK_TYPE_BUTTON, "icon-name", "document-open-symbolic",
                                     "action-name", "win.browse", NULL);
    ch_widget_describe(browse, "Choose a file");
    gtk_box_append(GTK_BOX(editor->widget), browse);
}

static void load_entries(ChEditor *editor, const ChModel *model, const ChItem *item,
                         const json_t *value)
{
    for (guint i = 0; i < editor->controls->len; i++) {
        g_autofree char *text = ch_typed_format(
            editor->field, editor->controls->len > 1 ? json_array_get(value, i) : value);
        if (!g_str_equal(text, gtk_editable_get_text(control(editor, i))))
            gtk_editable_set_text(control(editor, i), text);
    }
}

static json_t *read_entries(const ChEditor *editor, const ChModel *model, GError **error)
{
    g_autoptr(json_t) values = json_array();
    for (guint i = 0; i < editor->controls->len; i++)
        if (json_array_append_new(
                values, ch_typed_parse(editor->field, gtk_editable_get_text(control(editor, i)),
                                       ch_model_settings(model)->units, error)) != 0)
            return NULL;
    return json_incref(editor->controls->len > 1 ? values : json_array_get(values, 0));
}

static void build_switch(ChEditor *editor)
{
    add_control(editor,
                g_object_new(GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, "halign", GTK_ALIGN_END,
                             "hexpand", TRUE, NULL),
                "notify::active", editor->field->label);
}

static void load_switch(ChEditor *editor, const ChModel *model, const ChItem *item,
                        const json_t *value)
{
    gtk_switch_set_active(control(editor, 0), json_is_true(value));
}

static json_t *read_switch(const ChEditor *editor, const ChModel *model, GError **error)
{
    return json_boolean(gtk_switch_get_active(control(editor, 0)));
}

static void build_slider(ChEditor *editor)
{
    const ChField *field = editor->field;
    GtkWidget *scale = gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, field->low, field->high,
                                                (field->high - field->low) / 100);
    g_object_set(scale, "hexpand", TRUE, "draw-value", TRUE, "value-pos", GTK_POS_RIGHT,
                 "has-origin", FALSE, NULL);
    add_control(editor, scale, "value-changed", field->label);
}

static void load_slider(ChEditor *editor, const ChModel *model, const ChItem *item,
                        const json_t *value)
{
    gtk_range_set_value(control(editor, 0), json_number_value(value));
}

static json_t *read_slider(const ChEditor *editor, const ChModel *model, GError **error)
{
    return json_real(gtk_range_get_value(control(editor, 0)));
}

static void bind_option(GtkListItemFactory *factory, GtkListItem *item, gpointer data)
{
    gtk_list_item_set_child(
        item, ch_label_new(gtk_string_object_get_string(gtk_list_item_get_item(item)), NULL));
}

/* The button may cut a long name short; the list shows it whole. */
static void build_drop_down(ChEditor *editor)
{
    GtkStringList *labels = gtk_string_list_new(NULL);
    for (const ChChoice *choice = editor->field->choices; choice && choice->key; choice++)
        gtk_string_list_append(labels, choice->label);
    GtkWidget *drop_down = gtk_drop_down_new(G_LIST_MODEL(labels), NULL);
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "bind", G_CALLBACK(bind_option), NULL);
    gtk_drop_down_set_list_factory(GTK_DROP_DOWN(drop_down),
                                   gtk_drop_down_get_factory(GTK_DROP_DOWN(drop_down)));
    gtk_drop_down_set_factory(GTK_DROP_DOWN(drop_down), factory);
    gtk_widget_set_hexpand(drop_down, TRUE);
    add_control(editor, drop_down, "notify::selected", editor->field->label);
}

static void load_choice(ChEditor *editor, const ChModel *model, const ChItem *item,
                        const json_t *value)
{
    gtk_drop_down_set_selected(control(editor, 0),
                               *(const guint *)ch_field_slot(editor->field, item->data));
}

static json_t *read_choice(const ChEditor *editor, const ChModel *model, GError **error)
{
    return json_string(editor->field->choices[gtk_drop_down_get_selected(control(editor, 0))].key);
}

/* The names that a field can refer to: an item of its own category only if that comes earlier. */
static GStrv dup_candidates(const ChField *field, const ChModel *model, const ChItem *item)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    for (guint g = 0; field->type == CH_FIELD_SIDES && g < model->mesh->groups->len; g++) {
        const ChGroup *group = &g_array_index(model->mesh->groups, ChGroup, g);
        if (group->side && g_strcmp0(group->part, ch_item_get_text(item, "part")) == 0)
            g_strv_builder_add(names, group->side);
    }
    for (int i = 0; field->type != CH_FIELD_SIDES && i < ch_model_count(model, field->target) &&
                    ch_model_item(model, field->target, i) != item;
         i++)
        g_strv_builder_add(names, ch_model_item(model, field->target, i)->name);
    return g_strv_builder_end(names);
}

/* Whether `names` differ from those last shown, which they then replace. Takes `names`. */
static gboolean take_candidates(ChEditor *editor, GStrv names)
{
    const char *const *shown = g_object_get_data(G_OBJECT(editor->widget), "candidates");
    gboolean differ = !shown || !g_strv_equal(shown, (const char *const *)names);
    g_object_set_data_full(G_OBJECT(editor->widget), "candidates", names,
                           (GDestroyNotify)g_strfreev);
    return differ;
}

static void load_reference(ChEditor *editor, const ChModel *model, const ChItem *item,
                           const json_t *value)
{
    GtkStringList *labels = GTK_STRING_LIST(gtk_drop_down_get_model(control(editor, 0)));
    GStrv names = dup_candidates(editor->field, model, item);
    if (take_candidates(editor, names)) {
        gtk_string_list_splice(labels, 0, g_list_model_get_n_items(G_LIST_MODEL(labels)),
                               (const char *[]){editor->field->blank      ? editor->field->blank
                                                : editor->field->optional ? "None"
                                                                          : "Choose…",
                                                NULL});
        gtk_string_list_splice(labels, 1, 0, (const char *const *)names);
    }
    guint chosen = 0;
    for (guint i = 0; names[i]; i++)
        chosen = g_strcmp0(names[i], json_string_value(value)) == 0 ? i + 1 : chosen;
    gtk_drop_down_set_selected(control(editor, 0), chosen);
}

static json_t *read_reference(const ChEditor *editor, const ChModel *model, GError **error)
{
    guint chosen = gtk_drop_down_get_selected(control(editor, 0));
    return chosen == 0 ? json_null()
                       : json_string(gtk_string_object_get_string(
                             gtk_drop_down_get_selected_item(control(editor, 0))));
}

static void build_flags(ChEditor *editor)
{
    editor->wide = TRUE;
    gtk_box_set_homogeneous(GTK_BOX(editor->widget), TRUE);
    for (const ChChoice *choice = editor->field->choices; choice->key; choice++)
        add_control(editor,
                    g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", choice->label, "css-classes",
                                 (const char *[]){"flag", NULL}, NULL),
                    "toggled", choice->key);
}

static void build_checks(ChEditor *editor)
{
    editor->wide = TRUE;
    gtk_orientable_set_orientation(GTK_ORIENTABLE(editor->widget), GTK_ORIENTATION_VERTICAL);
    gtk_widget_remove_css_class(editor->widget, "linked");
}

/* Each button is named by the word that it stands for. */
static void load_buttons(ChEditor *editor, const ChModel *model, const ChItem *item,
                         const json_t *value)
{
    for (guint i = 0; i < editor->controls->len; i++) {
        gboolean active = FALSE;
        for (size_t v = 0; v < json_array_size(value); v++)
            active |= g_str_equal(json_string_value(json_array_get(value, v)),
                                  gtk_widget_get_name(control(editor, i)));
        g_object_set(control(editor, i), "active", active, NULL);
    }
}

static json_t *read_buttons(const ChEditor *editor, const ChModel *model, GError **error)
{
    json_t *words = json_array();
    for (guint i = 0; i < editor->controls->len; i++) {
        gboolean active = FALSE;
        g_object_get(control(editor, i), "active", &active, NULL);
        if (active)
            json_array_append_new(words, json_string(gtk_widget_get_name(control(editor, i))));
    }
    return words;
}

static void load_checks(ChEditor *editor, const ChModel *model, const ChItem *item,
                        const json_t *value)
{
    GStrv names = dup_candidates(editor->field, model, item);
    if (take_candidates(editor, names)) {
        ch_widget_remove_children(editor->widget);
        g_ptr_array_set_size(editor->controls, 0);
        for (char **name = names; *name; name++)
            add_control(
                editor,
                g_object_new(GTK_TYPE_CHECK_BUTTON, "child", ch_label_new(*name, NULL), NULL),
                "toggled", *name);
        if (!*names)
            gtk_box_append(GTK_BOX(editor->widget), ch_label_new("There are none", "dim-label"));
    }
    load_buttons(editor, model, item, value);
}

/* An entry for each item that can be named; its widget has that name. */
static void load_weights(ChEditor *editor, const ChModel *model, const ChItem *item,
                         const json_t *value)
{
    GStrv names = dup_candidates(editor->field, model, item);
    if (take_candidates(editor, names)) {
        ch_widget_remove_children(editor->widget);
        g_ptr_array_set_size(editor->controls, 0);
        for (char **name = names; *name; name++) {
            add_entry(editor, *name);
            g_autoptr(GtkWidget) entry = g_object_ref(control(editor, editor->controls->len - 1));
            GtkWidget *row =
                g_object_new(GTK_TYPE_BOX, "homogeneous", TRUE, "margin-bottom", 4, NULL);
            gtk_box_remove(GTK_BOX(editor->widget), entry);
            gtk_box_append(GTK_BOX(row), ch_label_new(*name, NULL));
            gtk_box_append(GTK_BOX(row), entry);
            gtk_box_append(GTK_BOX(editor->widget), row);
        }
        if (!*names)
            gtk_box_append(GTK_BOX(editor->widget),
                           ch_label_new(editor->field->target == CH_CASES ? "Add a load case first"
                                                                          : "There are no sets",
                                        "dim-label"));
    }
    for (guint i = 0; i < editor->controls->len; i++) {
        g_autofree char *text = ch_typed_format(
            editor->field, json_object_get(value, gtk_widget_get_name(control(editor, i))));
        if (!g_str_equal(text, gtk_editable_get_text(control(editor, i))))
            gtk_editable_set_text(control(editor, i), text);
    }
}

static json_t *read_weights(const ChEditor *editor, const ChModel *model, GError **error)
{
    g_autoptr(json_t) weights = json_object();
    for (guint i = 0; i < editor->controls->len; i++) {
        const char *text = gtk_editable_get_text(control(editor, i));
        if (text[strspn(text, " ")] &&
            json_object_set_new(weights, gtk_widget_get_name(control(editor, i)),
                                ch_typed_parse(editor->field, text, CH_UNITS_NONE, error)) != 0)
            return NULL;
    }
    return g_steal_pointer(&weights);
}

static void on_plies_changed(ChEditor *editor, gboolean settled)
{
    (settled ? on_settled : on_typed)(editor);
}

static void build_plies(ChEditor *editor)
{
    GtkWidget *plies = GTK_WIDGET(ch_ply_editor_new(editor->field));
    editor->wide = editor->typed = TRUE;
    gtk_box_append(GTK_BOX(editor->widget), plies);
    g_signal_connect_swapped(plies, "changed", G_CALLBACK(on_plies_changed), editor);
}

static void load_plies(ChEditor *editor, const ChModel *model, const ChItem *item,
                       const json_t *value)
{
    g_auto(GStrv) names = dup_candidates(editor->field, model, item);
    ch_ply_editor_load(CH_PLY_EDITOR(gtk_widget_get_first_child(editor->widget)),
                       (const char *const *)names, value, ch_model_settings(model)->units);
}

static json_t *read_plies(const ChEditor *editor, const ChModel *model, GError **error)
{
    return ch_ply_editor_dup_value(CH_PLY_EDITOR(gtk_widget_get_first_child(editor->widget)),
                                   error);
}

static void build_summary(ChEditor *editor)
{
    editor->wide = TRUE;
    gtk_box_append(GTK_BOX(editor->widget), ch_paragraph_new(NULL, "dim-label"));
}

static void load_mesh(ChEditor *editor, const ChModel *model, const ChItem *item,
                      const json_t *value)
{
    const ChMesh *mesh = *(ChMesh **)ch_field_slot(editor->field, item->data);
    g_autofree char *text =
        g_strdup_printf("%s nodes, %s elements", ch_number_grouped(mesh->node_count).text,
                        ch_number_grouped(mesh->element_count).text);
    gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(editor->widget)), text);
}

typedef struct {
    void (*build)(ChEditor *editor);
    void (*load)(ChEditor *editor, const ChModel *model, const ChItem *item, const json_t *value);
    json_t *(*read)(const ChEditor *editor, const ChModel *model,
                    GError **error); /* NULL if it only shows */
} Controls;

static const Controls SLIDER = {build_slider, load_slider, read_slider};

static const Controls TYPES[CH_FIELD_TYPE_COUNT] = {
    [CH_FIELD_NUMBER] = {build_entries, load_entries, read_entries},
    [CH_FIELD_INTEGER] = {build_entries, load_entries, read_entries},
    [CH_FIELD_TEXT] = {build_entries, load_entries, read_entries},
    [CH_FIELD_VECTOR] = {build_entries, load_entries, read_entries},
    [CH_FIELD_IDS] = {build_entries, load_entries, read_entries},
    [CH_FIELD_FILE] = {build_entries, load_entries, read_entries},
    [CH_FIELD_POINTS] = {build_points, load_points, read_points},
    [CH_FIELD_ROWS] = {build_rows, load_rows, read_points},
    [CH_FIELD_NAMED_ROWS] = {build_plies, load_plies, read_plies},
    [CH_FIELD_SIDES] = {build_checks, load_checks, read_buttons},
    [CH_FIELD_BOOLEAN] = {build_switch, load_switch, read_switch},
    [CH_FIELD_CHOICE] = {build_drop_down, load_choice, read_choice},
    [CH_FIELD_REFERENCE] = {build_drop_down, load_reference, read_reference},
    [CH_FIELD_FLAGS] = {build_flags, load_buttons, read_buttons},
    [CH_FIELD_REFERENCES] = {build_checks, load_checks, read_buttons},
    [CH_FIELD_WEIGHTS] = {build_checks, load_weights, read_weights},
    [CH_FIELD_MESH] = {build_summary, load_mesh},
};

static const Controls *get_controls(const ChField *field)
{
    return field->slider ? &SLIDER : &TYPES[field->type];
}

ChEditor *ch_editor_new(const ChField *field, void (*changed)(ChEditor *, gboolean, gpointer),
                        gpointer data)
{
    ChEditor *editor = g_new(ChEditor, 1);
    *editor = (ChEditor){field, gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0),
                         .controls = g_ptr_array_new(), .changed = changed, .data = data};
    gtk_widget_add_css_class(editor->widget, "linked");
    gtk_widget_set_tooltip_text(editor->widget, field->help);
    get_controls(field)->build(editor);
    return editor;
}

void ch_editor_free(ChEditor *editor)
{
    g_ptr_array_unref(editor->controls);
    g_free(editor);
}

void ch_editor_load(ChEditor *editor, const ChModel *model, const ChItem *item)
{
    g_autoptr(json_t) value =
        get_controls(editor->field)->read ? ch_field_dup_value(editor->field, item->data) : NULL;
    editor->loading = TRUE;
    get_controls(editor->field)->load(editor, model, item, value);
    editor->loading = FALSE;
}

json_t *ch_editor_dup_value(const ChEditor *editor, const ChModel *model, GError **error)
{
    return get_controls(editor->field)->read(editor, model, error);
}
