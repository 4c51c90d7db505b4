#include "widgets/table_view.h"

#include "widgets/common.h"
#include "widgets/rows.h"

struct _ChTableView {
    AdwBin parent;
    ChDocument *document;
    GtkDropDown *chooser;
    GtkStack *pages;
    GtkColumnView *view;
    ChRows *rows;
    GtkSingleSelection *selection;
    ChResult *result;
    const ChTable *table; /* of `result` */
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(ChTableView, ch_table_view, ADW_TYPE_BIN)

static void set_up_cell(GtkListItemFactory *factory, GtkListItem *item, gpointer data)
{
    gtk_list_item_set_child(item, g_object_new(GTK_TYPE_LABEL, "xalign", 1.0F, "css-classes",
                                               (const char *[]){"numeric", NULL}, NULL));
}

static void bind_cell(GtkListItemFactory *factory, GtkListItem *item, gpointer data)
{
    ChTableView *self = data;
    int column = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(factory), "column"));
    int row = ch_rows_order(self->rows)[gtk_list_item_get_position(item)];
    ChNumberText number = ch_table_format(self->table, row, column);
    GtkWidget *label = gtk_list_item_get_child(item);
    gtk_label_set_text(GTK_LABEL(label), number.text);
    gtk_label_set_xalign(
        GTK_LABEL(label),
        g_array_index(self->table->columns, ChColumn, column).style == CH_COLUMN_WORD ? 0 : 1);
    ch_widget_set_style(label, "dim-label", !number.text[strspn(number.text, "0.")]);
}

static void show_step(ChTableView *self)
{
    const ChState *state = ch_document_state(self->document);
    int row = self->table ? state->step - self->table->first_step : -1;
    gboolean linked = row >= 0 && self->table->by_step && state->showing_results &&
                      row < ch_table_count_rows(self->table);
    guint selected = gtk_single_selection_get_selected(self->selection);
    if (self->table && !self->table->by_step && selected != GTK_INVALID_LIST_POSITION &&
        ch_table_find_step(self->table, ch_rows_order(self->rows)[selected]) == state->step)
        return;
    self->updating = TRUE;
    gtk_single_selection_set_selected(self->selection, linked ? ch_rows_find(self->rows, row)
                                                              : GTK_INVALID_LIST_POSITION);
    self->updating = FALSE;
    if (linked)
        ch_column_view_scroll_to(self->view, ch_rows_find(self->rows, row));
}

/* GTK sets every heading to the left, and has no property for it. */
static void align_headings(ChTableView *self)
{
    GtkWidget *heading =
        gtk_widget_get_first_child(gtk_widget_get_first_child(GTK_WIDGET(self->view)));
    for (guint i = 0; heading && self->table && i < self->table->columns->len;
         i++, heading = gtk_widget_get_next_sibling(heading))
        if (g_array_index(self->table->columns, ChColumn, i).style != CH_COLUMN_WORD)
            gtk_widget_set_halign(gtk_widget_get_first_child(heading), GTK_ALIGN_END);
}

static void show_table(ChTableView *self)
{
    GListModel *columns = gtk_column_view_get_columns(self->view);
    guint chosen = gtk_drop_down_get_selected(self->chooser);
    self->updating = TRUE;
    ch_rows_reset(self->rows, 0);
    gtk_column_view_sort_by_column(self->view, NULL, GTK_SORT_ASCENDING);
    for (GtkColumnViewColumn *column; (column = g_list_model_get_item(columns, 0));
         g_object_unref(column))
        gtk_column_view_remove_column(self->view, column);
    self->table = self->result && chosen < self->result->tables->len
                      ? self->result->tables->pdata[chosen]
                      : NULL;
    for (guint i = 0; self->table && i < self->table->columns->len; i++) {
        GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
        g_object_set_data(G_OBJECT(factory), "column", GINT_TO_POINTER(i));
        g_signal_connect(factory, "setup", G_CALLBACK(set_up_cell), NULL);
        g_signal_connect(factory, "bind", G_CALLBACK(bind_cell), self);
        g_autofree char *heading = ch_table_dup_heading(self->table, (int)i);
        g_autoptr(GtkColumnViewColumn) column = gtk_column_view_column_new(heading, factory);
        ch_rows_add_column(column, (int)i);
        gtk_column_view_append_column(self->view, column);
    }
    align_headings(self);
    ch_rows_reset(self->rows, self->table ? (guint)ch_table_count_rows(self->table) : 0);
    gtk_stack_set_visible_child_name(self->pages, self->table ? "table" : "empty");
    show_step(self);
}

static void follow(gpointer panel, ChChange changes)
{
    ChTableView *self = panel;
    const ChResult *result = ch_state_result(ch_document_state(self->document));
    if (result == self->result) {
        show_step(self);
        return;
    }
    g_autoptr(ChResult) old = self->result;
    self->result = result ? ch_result_ref(result) : NULL;
    g_autoptr(GtkStringList) titles = gtk_string_list_new(NULL);
    for (guint i = 0; result && i < result->tables->len; i++)
        gtk_string_list_append(titles, ((const ChTable *)result->tables->pdata[i])->title);
    gtk_drop_down_set_model(self->chooser, G_LIST_MODEL(titles));
    gtk_widget_set_visible(GTK_WIDGET(self->chooser), result && result->tables->len > 1);
    show_table(self);
}

/* That which a row of the largest values names, or NULL. */
static const ChQuantity *find_quantity(const ChTable *table, int row)
{
    for (int column = 0; column < (int)table->columns->len; column++)
        for (const ChQuantity *quantity = CH_QUANTITIES;
             quantity->key &&
             g_str_equal(g_array_index(table->columns, ChColumn, column).key, "quantity");
             quantity++)
            if (g_str_equal(quantity->label, ch_table_format(table, row, column).text))
                return quantity;
    return NULL;
}

static void on_selected(ChTableView *self)
{
    guint position = gtk_single_selection_get_selected(self->selection);
    int row = !self->updating && position != GTK_INVALID_LIST_POSITION
                  ? ch_rows_order(self->rows)[position]
                  : -1;
    int step = row >= 0 ? ch_table_find_step(self->table, row) : -1;
    if (step < 0 || step >= (int)self->result->steps->len)
        return;
    const ChQuantity *quantity = find_quantity(self->table, row);
    ch_document_show_step(self->document, ch_document_state(self->document)->result, step);
    if (quantity)
        ch_document_show_quantity(self->document, quantity, CH_SPAN_STEP);
}

static double get_key(gpointer data, int row, int column)
{
    return ch_table_get(CH_TABLE_VIEW(data)->table, row, column);
}

static void on_sorted(gpointer data)
{
    ChTableView *self = data;
    self->updating = TRUE;
    ch_rows_reset(self->rows, (guint)ch_table_count_rows(self->table));
    show_step(self);
    ch_column_view_scroll_to(self->view, 0);
}

static void activate_copy(GtkWidget *widget, const char *action, GVariant *parameter)
{
    ChTableView *self = CH_TABLE_VIEW(widget);
    g_autofree char *text =
        self->table ? ch_table_dup_cells(self->table, ch_rows_order(self->rows)) : NULL;
    if (!text)
        return;
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text);
    ch_widget_notify(widget, "Copied “%s”", self->table->title);
}

void ch_table_view_bind(ChTableView *self, ChDocument *document, GtkDropDown *chooser)
{
    self->document = document;
    self->chooser = chooser;
    g_signal_connect_object(chooser, "notify::selected", G_CALLBACK(show_table), self,
                            G_CONNECT_SWAPPED);
    ch_document_follow(document, self, follow);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&CH_TABLE_VIEW(object)->result, ch_result_unref);
    G_OBJECT_CLASS(ch_table_view_parent_class)->finalize(object);
}

static void ch_table_view_class_init(ChTableViewClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_install_action(GTK_WIDGET_CLASS(class), "table.copy", NULL, activate_copy);
    gtk_widget_class_add_binding_action(GTK_WIDGET_CLASS(class), GDK_KEY_c, GDK_CONTROL_MASK,
                                        "table.copy", NULL);
}

static void ch_table_view_init(ChTableView *self)
{
    self->rows = ch_rows_new();
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->rows));
    g_object_set(self->selection, "autoselect", FALSE, "can-unselect", TRUE, NULL);
    g_signal_connect_swapped(self->selection, "notify::selected", G_CALLBACK(on_selected), self);
    self->view = GTK_COLUMN_VIEW(gtk_column_view_new(GTK_SELECTION_MODEL(self->selection)));
    gtk_widget_add_css_class(GTK_WIDGET(self->view), "data-table");
    gtk_column_view_set_reorderable(self->view, FALSE);
    ch_rows_sort_by(self->rows, self->view, (ChSorting){get_key, on_sorted, self});
    GtkWidget *empty = gtk_label_new("Press Solve to see the results here.");
    gtk_widget_add_css_class(empty, "dim-label");
    self->pages = GTK_STACK(gtk_stack_new());
    gtk_stack_add_named(self->pages, empty, "empty");
    gtk_stack_add_named(self->pages,
                        g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->view, NULL), "table");
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->pages));
}
