#include "widgets/rotor_editor.h"

#include "analysis/rotor_edits.h"
#include "charts/rotor_drawing.h"
#include "model/typed.h"
#include "widgets/common.h"

enum {
    LAST_COLUMN = 7
};

/* What an entry or a button stands for. */
typedef struct {
    ChRotorEditor *editor;
    ChCategory category;
    const char *name;     /* interned; NULL for a button that adds */
    const ChField *field; /* of the item, or a column of the segments; NULL for the stations */
    int row;              /* of the segments */
    GtkWidget *widget;
    gboolean dirty;
} Cell;

struct _ChRotorEditor {
    GtkBox parent;
    ChDocument *document;
    GtkGrid *grid;
    GtkWidget *drawing;
    const char *shaft; /* interned */
    char *layout;      /* that the grid was built for */
    GPtrArray *cells;
    gboolean loading;
};

G_DEFINE_FINAL_TYPE(ChRotorEditor, ch_rotor_editor, GTK_TYPE_BOX)

static const struct {
    ChCategory category;
    const char *kind, *title, *adding, *keys[5];
} FITTINGS[] = {
    {CH_SECTIONS, "disc", "Discs", "Add a disc", {"diameter", "bore", "width"}},
    {CH_SUPPORTS, "bearing", "Bearings", "Add a bearing", {"kxx", "kyy", "cxx", "cyy"}},
};

static const ChModel *get_model(const ChRotorEditor *self)
{
    return ch_document_state(self->document)->model;
}

static const ChItem *get_shaft(const ChRotorEditor *self)
{
    const ChItem *part =
        get_model(self) ? ch_model_find(get_model(self), CH_PARTS, self->shaft) : NULL;
    return part && part->kind == &CH_SHAFT_PART.kind ? part : NULL;
}

static const ChField *get_segments(void)
{
    return ch_kind_find_field(&CH_SHAFT_PART.kind, "segments");
}

static void load_cell(Cell *cell)
{
    const ChModel *model = get_model(cell->editor);
    const ChItem *item = ch_model_find(model, cell->category, cell->name);
    gboolean is_segment = cell->category == CH_PARTS;
    g_autoptr(json_t) value =
        cell->field ? ch_field_dup_value(is_segment ? get_segments() : cell->field, item->data)
                    : ch_rotor_dup_stations(model, get_shaft(cell->editor), item);
    gboolean used = !cell->field || is_segment || ch_item_uses_field(item, cell->field);
    g_autofree char *text =
        ch_typed_format(cell->field ? cell->field : &(ChField){.type = CH_FIELD_IDS},
                        is_segment ? json_array_get(json_array_get(value, (size_t)cell->row),
                                                    (size_t)(cell->field - get_segments()->columns))
                                   : value);
    gtk_widget_set_sensitive(cell->widget, used);
    if (!g_str_equal(gtk_editable_get_text(GTK_EDITABLE(cell->widget)), used ? text : "table"))
        gtk_editable_set_text(GTK_EDITABLE(cell->widget), used ? text : "table");
    cell->dirty = FALSE;
}

static gboolean read_cell(const Cell *cell, ChEdits *edits, GError **error)
{
    const ChModel *model = get_model(cell->editor);
    const ChItem *item = ch_model_find(model, cell->category, cell->name);
    const char *text = gtk_editable_get_text(GTK_EDITABLE(cell->widget));
    g_autoptr(json_t) value =
        cell->field ? ch_typed_parse(cell->field, text, ch_model_settings(model)->units, error)
                    : ch_typed_parse_ids(text, error);
    if (!value || !cell->field)
        return value && ch_rotor_move(get_shaft(cell->editor), item, value, edits, error);
    const ChField *field = cell->category == CH_PARTS ? get_segments() : cell->field;
    json_t *whole = field->columns ? ch_field_dup_value(field, item->data) : json_incref(value);
    if (field->columns)
        json_array_set(json_array_get(whole, (size_t)cell->row),
                       (size_t)(cell->field - field->columns), value);
    ch_edits_add(edits, CH_EDIT_SET, cell->category, cell->name, NULL,
                 json_pack("{so}", field->key, whole));
    return TRUE;
}

/* A value that is refused gives way to the model's, so the tables never show what is not solved. */
static void on_settled(Cell *cell)
{
    g_autoptr(ChEdits) edits = ch_edits_new();
    g_autoptr(GError) error = NULL;
    if (!cell->dirty || cell->editor->loading)
        return;
    cell->dirty = FALSE;
    if (read_cell(cell, edits, &error))
        ch_widget_apply_edits(cell->widget, cell->editor->document, edits);
    else
        ch_widget_notify(cell->widget, "%s", error->message);
    load_cell(cell);
}

static void on_typed(Cell *cell)
{
    cell->dirty = TRUE;
}

void ch_rotor_editor_settle(ChRotorEditor *self)
{
    for (guint i = 0; i < self->cells->len; i++)
        on_settled(self->cells->pdata[i]);
}

static void on_clicked(Cell *cell)
{
    ChRotorEditor *self = cell->editor;
    ch_rotor_editor_settle(self);
    const ChModel *model = get_model(self);
    g_autoptr(ChEdits) edits = ch_edits_new();
    if (cell->category == CH_PARTS && cell->name)
        ch_rotor_remove_segment(model, get_shaft(self), cell->row, edits);
    else if (cell->category == CH_PARTS)
        ch_rotor_add_segment(get_shaft(self), edits);
    else if (cell->name)
        ch_rotor_remove_fitting(model, ch_model_find(model, cell->category, cell->name), edits);
    else
        ch_rotor_add_fitting(model, get_shaft(self), cell->category, edits);
    ch_widget_apply_edits(GTK_WIDGET(self), self->document, edits);
}

static Cell *attach(Cell wish, GtkWidget *widget, int column, int line)
{
    Cell *cell = g_memdup2(&wish, sizeof wish);
    cell->widget = widget;
    g_ptr_array_add(cell->editor->cells, cell);
    gtk_grid_attach(cell->editor->grid, widget, column, line, 1, 1);
    return cell;
}

static void add_entry(Cell wish, const char *row_name, int column, int line)
{
    g_autofree char *name =
        g_strdup_printf("%s: %s", row_name, wish.field ? wish.field->label : "Station");
    Cell *cell = attach(
        wish,
        g_object_new(GTK_TYPE_ENTRY, "width-chars", 4, "max-width-chars", 7, "name", name, NULL),
        column, line);
    GtkEventController *focus = gtk_event_controller_focus_new();
    ch_widget_describe(cell->widget, name);
    g_signal_connect_swapped(cell->widget, "changed", G_CALLBACK(on_typed), cell);
    g_signal_connect_swapped(cell->widget, "activate", G_CALLBACK(on_settled), cell);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_settled), cell);
    gtk_widget_add_controller(cell->widget, focus);
}

static void add_button(Cell wish, const char *description, int line)
{
    Cell *cell = attach(wish,
                        g_object_new(GTK_TYPE_BUTTON, "icon-name",
                                     wish.name ? "list-remove-symbolic" : "list-add-symbolic",
                                     "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL),
                        LAST_COLUMN, line);
    ch_widget_describe(cell->widget, description);
    g_signal_connect_swapped(cell->widget, "clicked", G_CALLBACK(on_clicked), cell);
}

static void add_heading(ChRotorEditor *self, const char *label, ChDimension dimension, int column,
                        int line)
{
    g_autofree char *text = g_strconcat(
        label, "\n", ch_units_symbol(ch_model_settings(get_model(self))->units, dimension), NULL);
    gtk_grid_attach(self->grid,
                    g_object_new(GTK_TYPE_LABEL, "label", g_strchomp(text), "xalign", 0.0F,
                                 "yalign", 0.0F, "margin-top", 4, "css-classes",
                                 (const char *[]){"caption", "dim-label", NULL}, NULL),
                    column, line, 1, 1);
}

static void add_title(ChRotorEditor *self, const char *text, const char *style, int line)
{
    GtkWidget *label = ch_label_new(text, style);
    g_object_set(label, "width-chars", 9, "max-width-chars", 9, NULL);
    gtk_grid_attach(self->grid, label, 0, line, 1, 1);
}

/* Each returns the next free line of the grid. */
static int add_segments(ChRotorEditor *self, int line)
{
    const ChField *columns = get_segments()->columns;
    add_title(self, "Segments", "heading", line);
    for (int c = 0; columns[c].key; c++)
        add_heading(self, columns[c].label, columns[c].dimension, 1 + c, line);
    add_button((Cell){self, CH_PARTS}, "Add a segment", line++);
    for (int row = 0; row < ch_shaft_count_segments(get_shaft(self)->data); row++, line++) {
        g_autofree char *name = g_strdup_printf("%d to %d", row + 1, row + 2);
        add_title(self, name, NULL, line);
        for (int c = 0; columns[c].key; c++)
            add_entry((Cell){self, CH_PARTS, self->shaft, &columns[c], row}, name, 1 + c, line);
        add_button((Cell){self, CH_PARTS, self->shaft, NULL, row}, "Remove this segment", line);
    }
    return line;
}

static gboolean is_fitting(const ChRotorEditor *self, const ChItem *item, gsize which)
{
    g_autoptr(json_t) stations = ch_rotor_dup_stations(get_model(self), get_shaft(self), item);
    return stations && g_str_equal(item->kind->key, FITTINGS[which].kind);
}

static int add_fittings(ChRotorEditor *self, gsize which, int line)
{
    const ChModel *model = get_model(self);
    ChCategory category = FITTINGS[which].category;
    const ChKind *kind = ch_catalog_find(model->catalog, category, FITTINGS[which].kind);
    const char *const *keys = FITTINGS[which].keys;
    add_title(self, FITTINGS[which].title, "heading", line);
    add_heading(self, "Station", CH_DIMENSION_NONE, 1, line);
    for (int c = 0; keys[c]; c++)
        add_heading(self, ch_kind_find_field(kind, keys[c])->label,
                    ch_kind_find_field(kind, keys[c])->dimension, 2 + c, line);
    add_button((Cell){self, category}, FITTINGS[which].adding, line++);
    for (int i = 0; i < ch_model_count(model, category); i++) {
        const char *name = g_intern_string(ch_model_item(model, category, i)->name);
        if (!is_fitting(self, ch_model_item(model, category, i), which))
            continue;
        add_title(self, name, NULL, line);
        add_entry((Cell){self, category, name}, name, 1, line);
        for (int c = 0; keys[c]; c++)
            add_entry((Cell){self, category, name, ch_kind_find_field(kind, keys[c])}, name, 2 + c,
                      line);
        add_button((Cell){self, category, name}, "Remove this row", line++);
    }
    return line;
}

static char *dup_layout(const ChRotorEditor *self)
{
    const ChModel *model = get_model(self);
    GString *text = g_string_new(self->shaft);
    g_string_append_printf(text, "\n%d %d", ch_shaft_count_segments(get_shaft(self)->data),
                           ch_model_settings(model)->units);
    for (gsize which = 0; which < G_N_ELEMENTS(FITTINGS); which++)
        for (int i = 0; i < ch_model_count(model, FITTINGS[which].category); i++)
            if (is_fitting(self, ch_model_item(model, FITTINGS[which].category, i), which))
                g_string_append_printf(text, "\n%zu %s", which,
                                       ch_model_item(model, FITTINGS[which].category, i)->name);
    return g_string_free(text, FALSE);
}

static void follow(gpointer panel, ChChange changes)
{
    ChRotorEditor *self = panel;
    const ChState *state = ch_document_state(self->document);
    const char *before = self->shaft;
    for (int i = 0; state->model && i < ch_model_count(state->model, CH_PARTS); i++) {
        const ChItem *part = ch_model_item(state->model, CH_PARTS, i);
        if (part->kind == &CH_SHAFT_PART.kind && (!get_shaft(self) || part == ch_state_item(state)))
            self->shaft = g_intern_string(part->name);
    }
    if (self->shaft == before && !(changes & CH_CHANGE_MODEL))
        return;
    g_autofree char *old = self->layout;
    self->layout = get_shaft(self) ? dup_layout(self) : NULL;
    self->loading = TRUE;
    if (g_strcmp0(old, self->layout) != 0) {
        ch_widget_remove_children(GTK_WIDGET(self->grid));
        g_ptr_array_set_size(self->cells, 0);
        if (self->layout)
            add_fittings(self, 1, add_fittings(self, 0, add_segments(self, 0)));
    }
    for (guint i = 0; i < self->cells->len; i++)
        if (GTK_IS_ENTRY(((Cell *)self->cells->pdata[i])->widget))
            load_cell(self->cells->pdata[i]);
    self->loading = FALSE;
    gtk_widget_set_visible(GTK_WIDGET(self), self->layout != NULL);
    gtk_widget_queue_draw(self->drawing);
}

static void draw(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer self)
{
    if (get_shaft(self))
        ch_rotor_drawing_paint(cr, (ChFrame){width, height}, get_model(self), get_shaft(self),
                               adw_style_manager_get_dark(adw_style_manager_get_default()));
}

void ch_rotor_editor_bind(ChRotorEditor *self, ChDocument *document)
{
    self->document = document;
    ch_document_follow(document, self, follow);
}

static void dispose(GObject *object)
{
    CH_ROTOR_EDITOR(object)->loading = TRUE;
    G_OBJECT_CLASS(ch_rotor_editor_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(CH_ROTOR_EDITOR(object)->cells);
    g_free(CH_ROTOR_EDITOR(object)->layout);
    G_OBJECT_CLASS(ch_rotor_editor_parent_class)->finalize(object);
}

static void ch_rotor_editor_class_init(ChRotorEditorClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void ch_rotor_editor_init(ChRotorEditor *self)
{
    self->cells = g_ptr_array_new_with_free_func(g_free);
    self->grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 2, "column-spacing", 3, "css-classes",
                              (const char *[]){"rotor", NULL}, NULL);
    self->drawing = g_object_new(GTK_TYPE_DRAWING_AREA, "hexpand", TRUE, "content-width", 140,
                                 "accessible-role", GTK_ACCESSIBLE_ROLE_IMG, NULL);
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->drawing), draw, self, NULL);
    gtk_box_append(GTK_BOX(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->grid,
                                               "propagate-natural-width", TRUE, NULL));
    gtk_box_append(GTK_BOX(self), self->drawing);
}
