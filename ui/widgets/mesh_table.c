#include "widgets/mesh_table.h"

#include "model/pasted.h"
#include "widgets/common.h"
#include "widgets/rows.h"

struct _ChMeshTable {
    GtkBox parent;
    ChDocument *document;
    gboolean of_elements, updating;
    ChMesh *mesh; /* that is listed; it is brought up to date only while it is seen */
    ChRows *rows;
    GtkSelectionModel *selection;
    GtkColumnView *view;
    GtkEntry *entry;
};

G_DEFINE_FINAL_TYPE(ChMeshTable, ch_mesh_table, GTK_TYPE_BOX)

static guint count_columns(ChMeshTable *self)
{
    return self->of_elements ? 3 : 4;
}

static char *dup_cell(ChMeshTable *self, int row, guint column, int digits)
{
    const ChMesh *mesh = self->mesh;
    if (column == 0)
        return g_strdup_printf("%d",
                               self->of_elements ? mesh->elements[row].id : mesh->node_ids[row]);
    if (!self->of_elements) {
        double value = mesh->points[row].at[column - 1];
        return g_strdup(
            ch_number_rounded(
                digits > 15 || fabs(value) > 1e-12 * ch_vec3_length(mesh->points[row]) ? value : 0,
                digits)
                .text);
    }
    const ChShapeInfo *info = ch_shape_info(mesh->elements[row].shape);
    GString *text = g_string_new(column == 1 ? info->key : NULL);
    int ids[CH_MOST_NODES];
    for (int a = 0, length = ch_mesh_element_row(mesh, row, ids); column == 2 && a < length; a++)
        g_string_append_printf(text, "%s%d", a ? " " : "", ids[a]);
    return g_string_free(text, FALSE);
}

/* Cells apart by tabs; that of `column`, if there is one, is `text`. */
static void append_row(ChMeshTable *self, GString *out, int row, guint column, const char *text)
{
    for (guint c = 0; c < count_columns(self); c++) {
        g_autofree char *cell = c == column ? g_strdup(text) : dup_cell(self, row, c, 17);
        g_string_append_printf(out, "%s%s", c ? "\t" : "", cell);
    }
}

static gboolean paste(ChMeshTable *self, const char *text)
{
    const ChModel *model = ch_document_state(self->document)->model;
    g_autoptr(ChHandwork) work = ch_handwork_new(model);
    g_autoptr(GError) error = NULL;
    int count = self->of_elements
                    ? ch_paste_elements(work, text, &error)
                    : ch_paste_nodes(work, text, ch_model_settings(model)->units, &error);
    if (count < 0)
        ch_widget_notify(GTK_WIDGET(self), "%s", error->message);
    else if (count != 1)
        ch_widget_notify(GTK_WIDGET(self), "Read %d rows", count);
    return count > 0 && ch_widget_apply_handwork(GTK_WIDGET(self), self->document, work);
}

typedef struct {
    ChMeshTable *table;
    char *row;
} Change;

/* Later, since the change takes away the very cell that made it. */
static gboolean apply_change(gpointer data)
{
    g_autofree Change *change = data;
    if (gtk_widget_get_root(GTK_WIDGET(change->table)))
        paste(change->table, change->row);
    g_object_unref(change->table);
    g_free(change->row);
    return G_SOURCE_REMOVE;
}

static void on_editing(GtkEditableLabel *label, GParamSpec *property, ChMeshTable *self)
{
    int row = GPOINTER_TO_INT(g_object_get_data(G_OBJECT(label), "row"));
    guint column = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(label), "column"));

    if (self->updating || row < 0 || gtk_editable_label_get_editing(label))
        return;
    g_autofree char *before = dup_cell(self, row, column, 10);
    if (g_str_equal(before, gtk_editable_get_text(GTK_EDITABLE(label))))
        return;
    GString *text = g_string_new(NULL);
    append_row(self, text, row, column, gtk_editable_get_text(GTK_EDITABLE(label)));
    gtk_editable_set_text(GTK_EDITABLE(label), before);
    g_idle_add_full(
        G_PRIORITY_DEFAULT, apply_change,
        g_memdup2(&(Change){g_object_ref(self), g_string_free(text, FALSE)}, sizeof(Change)), NULL);
}

static gboolean let_go(gpointer cell)
{
    g_object_unref(cell);
    return G_SOURCE_REMOVE;
}

/* GTK 4.8 turns to an editable label 100 ms after it loses the focus, even if it has been freed. */
static void outlive_focus(GtkWidget *cell)
{
    g_timeout_add(250, let_go, g_object_ref(cell));
}

static void set_up_cell(GtkListItemFactory *factory, GtkListItem *item, ChMeshTable *self)
{
    gpointer column = g_object_get_data(G_OBJECT(factory), "column");
    gboolean editable = GPOINTER_TO_INT(column) > self->of_elements;
    GtkWidget *cell = editable ? gtk_editable_label_new("") : ch_label_new(NULL, "dim-label");
    g_object_set_data(G_OBJECT(cell), "column", column);
    gtk_list_item_set_child(item, cell);
    if (!editable)
        return;
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(outlive_focus), cell);
    gtk_widget_add_controller(cell, focus);
    g_signal_connect_object(cell, "notify::editing", G_CALLBACK(on_editing), self, 0);
}

static void unbind_cell(GtkListItemFactory *factory, GtkListItem *item)
{
    g_object_set_data(G_OBJECT(gtk_list_item_get_child(item)), "row", GINT_TO_POINTER(-1));
}

static void bind_cell(GtkListItemFactory *factory, GtkListItem *item, ChMeshTable *self)
{
    GtkWidget *cell = gtk_list_item_get_child(item);
    int row = ch_rows_order(self->rows)[gtk_list_item_get_position(item)];
    g_autofree char *text =
        dup_cell(self, row, GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(cell), "column")), 10);
    g_object_set_data(G_OBJECT(cell), "row", GINT_TO_POINTER(row));
    /* A click selects the row too, which binds it again; its text must stay selected. */
    if (GTK_IS_LABEL(cell))
        gtk_label_set_text(GTK_LABEL(cell), text);
    else if (!g_str_equal(text, gtk_editable_get_text(GTK_EDITABLE(cell))))
        gtk_editable_set_text(GTK_EDITABLE(cell), text);
}

static void show_picked(ChMeshTable *self, const ChState *state)
{
    g_autoptr(GtkBitset) chosen = gtk_bitset_new_empty();
    g_autoptr(GtkBitset) all =
        gtk_bitset_new_range(0, g_list_model_get_n_items(G_LIST_MODEL(self->rows)));
    const GArray *indices = !state->picked      ? NULL
                            : self->of_elements ? state->picked->elements
                                                : state->picked->nodes;
    for (guint i = 0; indices && i < indices->len; i++)
        gtk_bitset_add(chosen, ch_rows_find(self->rows, g_array_index(indices, int, i)));
    gtk_selection_model_set_selection(self->selection, chosen, all);
    if (indices && indices->len > 0)
        ch_column_view_scroll_to(self->view, gtk_bitset_get_minimum(chosen));
}

static void follow(gpointer panel, ChChange changes)
{
    ChMeshTable *self = panel;
    const ChState *state = ch_document_state(self->document);
    if (!state->model || self->updating || !gtk_widget_get_mapped(GTK_WIDGET(self)))
        return;
    const ChMesh *mesh = ch_inspection_model(state->inspection)->mesh;
    self->updating = TRUE;
    if (mesh != self->mesh) {
        g_autoptr(ChMesh) old = self->mesh;
        self->mesh = ch_mesh_ref(mesh);
        ch_rows_reset(self->rows,
                      (guint)(self->of_elements ? mesh->element_count : mesh->node_count));
    }
    for (guint c = 1; c < 4 && !self->of_elements; c++) {
        g_autoptr(GtkColumnViewColumn) column =
            g_list_model_get_item(gtk_column_view_get_columns(self->view), c);
        const char *unit =
            ch_units_symbol(ch_model_settings(state->model)->units, CH_DIMENSION_LENGTH);
        g_autofree char *title =
            g_strdup_printf("%c%s%s%s", 'w' + c, *unit ? " (" : "", unit, *unit ? ")" : "");
        gtk_column_view_column_set_title(column, title);
    }
    show_picked(self, state);
    self->updating = FALSE;
}

static void on_map(ChMeshTable *self)
{
    follow(self, CH_CHANGE_ALL);
}

static void on_selected(ChMeshTable *self)
{
    if (self->updating)
        return;
    g_autoptr(GtkBitset) chosen = gtk_selection_model_get_selection(self->selection);
    ChMembers *members = ch_members_new();
    for (int row = 0; row < (int)g_list_model_get_n_items(G_LIST_MODEL(self->rows)); row++)
        if (gtk_bitset_contains(chosen, ch_rows_find(self->rows, row)))
            g_array_append_val(self->of_elements ? members->elements : members->nodes, row);
    ch_members_add_nodes_of_elements(members, self->mesh);
    self->updating = TRUE;
    ch_document_show_model(self->document);
    ch_document_pick(self->document, members, self->of_elements);
    self->updating = FALSE;
}

static void on_clipboard_read(GObject *clipboard, GAsyncResult *result, gpointer data)
{
    g_autoptr(ChMeshTable) self = data;
    g_autofree char *text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
    if (gtk_widget_get_root(GTK_WIDGET(self)))
        paste(self, text ? text : "");
}

static void activate_paste(GtkWidget *widget, const char *action, GVariant *parameter)
{
    gdk_clipboard_read_text_async(gtk_widget_get_clipboard(widget), NULL, on_clipboard_read,
                                  g_object_ref(widget));
}

/* The selected rows, or all if none is. */
static void activate_copy(GtkWidget *widget, const char *action, GVariant *parameter)
{
    ChMeshTable *self = CH_MESH_TABLE(widget);
    g_autoptr(GtkBitset) chosen = gtk_selection_model_get_selection(self->selection);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint row = 0; row < g_list_model_get_n_items(G_LIST_MODEL(self->rows)); row++) {
        if (!gtk_bitset_is_empty(chosen) && !gtk_bitset_contains(chosen, row))
            continue;
        append_row(self, text, ch_rows_order(self->rows)[row], G_MAXUINT, NULL);
        g_string_append_c(text, '\n');
    }
    gdk_clipboard_set_text(gtk_widget_get_clipboard(widget), text->str);
}

static void on_entry(ChMeshTable *self)
{
    if (paste(self, gtk_editable_get_text(GTK_EDITABLE(self->entry))))
        gtk_editable_set_text(GTK_EDITABLE(self->entry), "");
}

static double get_key(gpointer data, int row, int column)
{
    ChMeshTable *self = data;
    const ChMesh *mesh = self->mesh;
    if (!self->of_elements)
        return column == 0 ? mesh->node_ids[row] : mesh->points[row].at[column - 1];
    return column == 0   ? mesh->elements[row].id
           : column == 1 ? (int)mesh->elements[row].shape
                         : mesh->node_ids[*ch_mesh_element_nodes(mesh, row)];
}

static void on_sorted(gpointer data)
{
    ChMeshTable *self = data;
    if (self->updating)
        return;
    g_clear_pointer(&self->mesh, ch_mesh_unref);
    follow(self, CH_CHANGE_ALL);
}

void ch_mesh_table_bind(ChMeshTable *self, ChDocument *document, gboolean of_elements)
{
    static const char *const TITLES[2][4] = {{"Node", "x", "y", "z"},
                                             {"Element", "Shape", "Nodes"}};
    self->document = document;
    self->of_elements = of_elements;
    gtk_entry_set_placeholder_text(self->entry, of_elements ? "id, shape, nodes" : "x, y, z");
    for (guint c = 0; c < count_columns(self); c++) {
        GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
        g_object_set_data(G_OBJECT(factory), "column", GUINT_TO_POINTER(c));
        g_signal_connect(factory, "setup", G_CALLBACK(set_up_cell), self);
        g_signal_connect(factory, "bind", G_CALLBACK(bind_cell), self);
        g_signal_connect(factory, "unbind", G_CALLBACK(unbind_cell), NULL);
        g_autoptr(GtkColumnViewColumn) column =
            gtk_column_view_column_new(TITLES[of_elements][c], factory);
        g_object_set(column, "expand", c > (guint)of_elements, "fixed-width",
                     c > (guint)of_elements && of_elements ? -1 : 90, NULL);
        ch_rows_add_column(column, (int)c);
        gtk_column_view_append_column(self->view, column);
    }
    ch_rows_sort_by(self->rows, self->view, (ChSorting){get_key, on_sorted, self});
    ch_document_follow(document, self, follow);
}

static void dispose(GObject *object)
{
    CH_MESH_TABLE(object)->updating = TRUE;
    G_OBJECT_CLASS(ch_mesh_table_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&CH_MESH_TABLE(object)->mesh, ch_mesh_unref);
    G_OBJECT_CLASS(ch_mesh_table_parent_class)->finalize(object);
}

static void ch_mesh_table_class_init(ChMeshTableClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_install_action(widget_class, "table.paste", NULL, activate_paste);
    gtk_widget_class_install_action(widget_class, "table.copy", NULL, activate_copy);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_v, GDK_CONTROL_MASK, "table.paste",
                                        NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_c, GDK_CONTROL_MASK, "table.copy",
                                        NULL);
    gtk_widget_class_add_binding_action(widget_class, GDK_KEY_Delete, 0, "win.delete", NULL);
    gtk_widget_class_set_template_from_resource(widget_class, CH_RESOURCE("ui/mesh_table.ui"));
    gtk_widget_class_bind_template_child(widget_class, ChMeshTable, view);
    gtk_widget_class_bind_template_child(widget_class, ChMeshTable, entry);
    gtk_widget_class_bind_template_callback(widget_class, on_entry);
    gtk_widget_class_bind_template_callback(widget_class, on_map);
}

static void ch_mesh_table_init(ChMeshTable *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->rows = ch_rows_new();
    g_autoptr(GtkMultiSelection) selection = gtk_multi_selection_new(G_LIST_MODEL(self->rows));
    self->selection = GTK_SELECTION_MODEL(selection);
    g_signal_connect_swapped(selection, "selection-changed", G_CALLBACK(on_selected), self);
    gtk_column_view_set_model(self->view, self->selection);
}
