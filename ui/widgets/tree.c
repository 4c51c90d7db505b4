#include "widgets/tree.h"

#include "widgets/common.h"
#include "widgets/menus.h"
#include "widgets/rows.h"

/* Results come after the model's own categories. A group longer than LONG_GROUP starts folded. */
enum {
    RESULTS = CH_CATEGORY_COUNT,
    GROUP_COUNT,
    HEADER = -1,
    LONG_GROUP = 8
};

typedef struct {
    int group, index;
} Row;

struct _ChTree {
    AdwBin parent;
    ChDocument *document;
    GArray *rows; /* Row */
    ChRows *blanks;
    GtkSingleSelection *selection;
    GtkWidget *view;
    char *contents;
    gboolean folded[GROUP_COUNT];
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(ChTree, ch_tree, ADW_TYPE_BIN)

static int count_in(const ChState *state, int group)
{
    if (group == RESULTS)
        return state->results ? (int)state->results->results->len : 0;
    return ch_model_count(state->model, group);
}

/* All that the rows show, so that an edit which changes none of it leaves the list where it is. */
static char *dup_contents(ChTree *self, const ChState *state)
{
    GString *text = g_string_new(ch_state_is_stale(state) ? "stale" : "");
    for (int group = 0; group < GROUP_COUNT; group++) {
        g_string_append_printf(text, "\n%d %d", self->folded[group], count_in(state, group));
        for (int i = 0; !self->folded[group] && i < count_in(state, group); i++)
            g_string_append_printf(text, "\n%s",
                                   group == RESULTS
                                       ? ((const ChResult *)state->results->results->pdata[i])->name
                                       : ch_model_item(state->model, group, i)->name);
    }
    return g_string_free(text, FALSE);
}

static void list_rows(ChTree *self, const ChState *state)
{
    g_autofree char *before = self->contents;
    self->contents = dup_contents(self, state);
    if (g_strcmp0(before, self->contents) == 0)
        return;
    ch_rows_reset(self->blanks, 0);
    g_array_set_size(self->rows, 0);
    for (int group = 0; group < GROUP_COUNT; group++) {
        if (group >= CH_VIEWS && count_in(state, group) == 0)
            continue;
        for (int index = group == CH_SETTINGS ? 0 : HEADER;
             index < (self->folded[group] ? 0 : count_in(state, group)); index++)
            g_array_append_vals(self->rows, (&(Row){group, index}), 1);
    }
    ch_rows_reset(self->blanks, self->rows->len);
}

static void show_selection(ChTree *self, const ChState *state)
{
    Row wanted =
        state->showing_results && state->category != CH_VIEWS
            ? (Row){RESULTS, state->result}
            : (Row){state->category, ch_model_index_of(state->model, ch_state_item(state))};
    guint position = 0;
    while (position < self->rows->len &&
           memcmp(&g_array_index(self->rows, Row, position), &wanted, sizeof wanted) != 0)
        position++;
    gtk_single_selection_set_selected(
        self->selection, position < self->rows->len ? position : GTK_INVALID_LIST_POSITION);
}

static void follow(gpointer panel, ChChange changes)
{
    ChTree *self = panel;
    const ChState *state = ch_document_state(self->document);
    if (!state->model)
        return;
    for (int group = 0; group < GROUP_COUNT && changes & CH_CHANGE_OPENED; group++)
        self->folded[group] = count_in(state, group) > LONG_GROUP;
    if (changes & CH_CHANGE_MODEL)
        self->folded[state->category] = FALSE;
    self->updating = TRUE;
    if (changes & (CH_CHANGE_MODEL | CH_CHANGE_RESULTS))
        list_rows(self, state);
    show_selection(self, state);
    self->updating = FALSE;
}

static void on_selected(ChTree *self)
{
    guint position = gtk_single_selection_get_selected(self->selection);
    if (self->updating || position >= self->rows->len)
        return;
    const ChState *state = ch_document_state(self->document);
    Row row = g_array_index(self->rows, Row, position);
    if (row.index == HEADER)
        return;
    if (row.group == RESULTS) {
        if (state->category == CH_VIEWS)
            ch_document_select(self->document, CH_SETTINGS, CH_SETTINGS_NAME);
        ch_document_show_step(
            self->document, row.index,
            row.index == state->result
                ? state->step
                : ch_result_find_first_step(state->results->results->pdata[row.index]));
        return;
    }
    ch_document_select(self->document, row.group,
                       ch_model_item(state->model, row.group, row.index)->name);
    if (row.group != CH_VIEWS)
        ch_document_show_model(self->document);
}

static void on_fold(ChTree *self, GtkButton *button)
{
    int group = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(button), "group"));
    self->folded[group] = !self->folded[group];
    follow(self, CH_CHANGE_RESULTS);
}

/* On the first click, since rows are made anew after every edit. */
static void make_menu(GtkMenuButton *button, gpointer category)
{
    g_autoptr(GMenuModel) menu = ch_menu_new_of_kinds(GPOINTER_TO_INT(category));
    if (!gtk_menu_button_get_menu_model(button))
        gtk_menu_button_set_menu_model(button, menu);
}

static GtkWidget *new_add_button(ChCategory category)
{
    const ChCategoryInfo *info = ch_category_info(category);
    GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "list-add-symbolic",
                                     "has-frame", FALSE, NULL);
    gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), make_menu,
                                          GINT_TO_POINTER(category), NULL);
    g_autofree char *name = g_strdup_printf("Add %s", info->singular);
    ch_widget_describe(button, name);
    return button;
}

static void fill_header(ChTree *self, const ChState *state, int group, GtkBox *box)
{
    GtkWidget *title = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 4);
    int count = count_in(state, group);
    GtkWidget *arrow = gtk_image_new_from_icon_name(self->folded[group] ? "pan-end-symbolic"
                                                                        : "pan-down-symbolic");
    gtk_widget_set_opacity(arrow, count > 0 ? 0.6 : 0);
    gtk_box_append(GTK_BOX(title), arrow);
    gtk_box_append(
        GTK_BOX(title),
        ch_label_new(group == RESULTS ? "Results" : ch_category_info(group)->label, "heading"));
    if (count > 0 && self->folded[group])
        gtk_box_append(GTK_BOX(title), ch_label_new(ch_number_grouped(count).text, "dim-label"));
    GtkWidget *fold =
        g_object_new(GTK_TYPE_BUTTON, "child", title, "has-frame", FALSE, "hexpand", TRUE, NULL);
    g_object_set_data(G_OBJECT(fold), "group", GINT_TO_POINTER(group));
    g_signal_connect_swapped(fold, "clicked", G_CALLBACK(on_fold), self);
    gtk_box_append(box, fold);
    if (group != RESULTS)
        gtk_box_append(box, new_add_button(group));
}

static void fill_entry(const ChState *state, Row row, GtkBox *box)
{
    const ChItem *item =
        row.group == RESULTS ? NULL : ch_model_item(state->model, row.group, row.index);
    GtkWidget *name = ch_label_new(
        item ? item->name : ((const ChResult *)state->results->results->pdata[row.index])->name,
        row.group == CH_SETTINGS ? "heading" : NULL);
    gtk_widget_set_hexpand(name, TRUE);
    gtk_widget_set_margin_start(name, 24);
    gtk_box_append(box, name);
    if (row.group == CH_SECTIONS) {
        g_autofree char *style = g_strdup_printf("section-%d", row.index % CH_SECTION_COLOURS);
        GtkWidget *swatch = g_object_new(ADW_TYPE_BIN, "valign", GTK_ALIGN_CENTER, "css-classes",
                                         (const char *[]){"swatch", style, NULL}, NULL);
        gtk_box_append(box, swatch);
    } else if (!item && ch_state_is_stale(state)) {
        gtk_box_append(box, ch_label_new("out of date ", "caption"));
    }
}

static void bind_row(ChTree *self, GtkListItem *list_item)
{
    const ChState *state = ch_document_state(self->document);
    Row row = g_array_index(self->rows, Row, gtk_list_item_get_position(list_item));
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    if (row.index == HEADER)
        fill_header(self, state, row.group, GTK_BOX(box));
    else
        fill_entry(state, row, GTK_BOX(box));
    gtk_list_item_set_selectable(list_item, row.index != HEADER);
    gtk_list_item_set_activatable(list_item, row.index != HEADER);
    gtk_list_item_set_child(list_item, box);
}

/* The swatches show the colours that the view gives to sections. */
static void load_swatches(void)
{
    g_autoptr(GString) css = g_string_new(NULL);
    for (int i = 0; i < CH_SECTION_COLOURS; i++) {
        ChColour colour = ch_colour_of_section(i);
        g_autofree char *name =
            gdk_rgba_to_string(&(GdkRGBA){colour.red, colour.green, colour.blue, 1});
        g_string_append_printf(css, ".section-%d { background: %s; }", i, name);
    }
    g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
    gtk_css_provider_load_from_data(provider, css->str, -1);
    gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                               GTK_STYLE_PROVIDER(provider),
                                               GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

void ch_tree_bind(ChTree *self, ChDocument *document)
{
    self->document = document;
    ch_document_follow(document, self, follow);
}

static void finalize(GObject *object)
{
    g_array_unref(CH_TREE(object)->rows);
    g_free(CH_TREE(object)->contents);
    G_OBJECT_CLASS(ch_tree_parent_class)->finalize(object);
}

static void ch_tree_class_init(ChTreeClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_Delete, 0, "win.remove",
                                        NULL);
    load_swatches();
}

static void ch_tree_init(ChTree *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
    self->blanks = ch_rows_new();
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->blanks));
    g_object_set(self->selection, "autoselect", FALSE, "can-unselect", TRUE, NULL);
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_row), self);
    g_signal_connect_swapped(self->selection, "notify::selected", G_CALLBACK(on_selected), self);
    self->view = gtk_list_view_new(GTK_SELECTION_MODEL(self->selection), factory);
    gtk_widget_set_css_classes(self->view, (const char *[]){"navigation-sidebar", "tree", NULL});
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                                  GTK_POLICY_NEVER, "child", self->view, NULL));
}
