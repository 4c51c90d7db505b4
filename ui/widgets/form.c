#include "widgets/form.h"

#include "widgets/common.h"
#include "widgets/editor.h"

enum {
    TYPING_PAUSE_MILLISECONDS = 350,
    ROWS_PER_FIELD =
        4, /* of the grid: the label, a wide editor, a complaint, and the next heading */
};

typedef struct {
    ChEditor *editor;
    GtkWidget *label, *unit, *complaint;
    gboolean dirty; /* it holds what the model does not */
} Row;

struct _ChForm {
    GtkGrid parent;
    ChDocument *document;
    ChFormTarget target;
    const ChKind *kind;
    char *name;
    GArray *rows; /* Row */
    Row *applying, *last_applied;
    guint pause;
    gboolean expanded; /* advanced fields are shown */
};

G_DEFINE_FINAL_TYPE(ChForm, ch_form, GTK_TYPE_GRID)

static void complain(Row *row, const char *text)
{
    g_autofree char *sentence = ch_dup_sentence(text ? text : "");
    gtk_label_set_text(GTK_LABEL(row->complaint), sentence);
    gtk_widget_set_visible(row->complaint, text != NULL);
    for (guint i = 0; i < row->editor->controls->len; i++)
        ch_widget_set_style(row->editor->controls->pdata[i], "error", text != NULL);
}

static gboolean is_unchanged(const ChItem *item, const ChField *field, const json_t *value)
{
    g_autoptr(json_t) present = ch_field_dup_value(field, item->data);
    return json_is_number(value) && json_is_number(present)
               ? json_number_value(value) == json_number_value(present)
               : json_equal(value, present);
}

static const ChItem *get_item(ChForm *self)
{
    return self->target.get ? self->target.get(self->target.data)
                            : ch_model_find(ch_document_state(self->document)->model,
                                            self->kind->category, self->name);
}

static void apply(ChForm *self, Row *row)
{
    const ChModel *model = ch_document_state(self->document)->model;
    const ChItem *item = get_item(self);
    g_autoptr(GError) error = NULL;
    g_autoptr(json_t) value = item ? ch_editor_dup_value(row->editor, model, &error) : NULL;
    if (value && !is_unchanged(item, row->editor->field, value)) {
        g_autoptr(json_t) values = json_pack("{sO}", row->editor->field->key, value);
        self->applying = row;
        if (self->target.set ? self->target.set(self->target.data, values, &error)
                             : ch_document_edit(self->document,
                                                &(ChEdit){CH_EDIT_SET, self->kind->category,
                                                          self->name, NULL, values},
                                                1, self->last_applied == row, &error))
            self->last_applied = row;
        self->applying = NULL;
    }
    row->dirty = error != NULL;
    complain(row, error ? error->message : NULL);
}

/* Twice, since a value that clashed with another may fit once that one is in. */
static gboolean apply_all(gpointer data)
{
    ChForm *self = data;
    g_clear_handle_id(&self->pause, g_source_remove);
    for (guint i = 0; i < 2 * self->rows->len; i++) {
        Row *row = &g_array_index(self->rows, Row, i % self->rows->len);
        if (row->dirty)
            apply(self, row);
    }
    return G_SOURCE_REMOVE;
}

gboolean ch_form_settle(ChForm *self)
{
    apply_all(self);
    self->last_applied = NULL;
    for (guint i = 0; i < self->rows->len; i++)
        if (g_array_index(self->rows, Row, i).dirty)
            return FALSE;
    return TRUE;
}

static void on_changed(ChEditor *editor, gboolean settled, gpointer data)
{
    ChForm *self = data;
    if (self->applying)
        return;
    /* Leaving an entry that was not typed in must not round its value. */

    for (guint i = 0; i < self->rows->len; i++)
        if (g_array_index(self->rows, Row, i).editor == editor && !(settled && editor->typed))
            g_array_index(self->rows, Row, i).dirty = TRUE;
    g_clear_handle_id(&self->pause, g_source_remove);
    if (!settled) {
        self->pause = g_timeout_add(TYPING_PAUSE_MILLISECONDS, apply_all, self);
        return;
    }
    ch_form_settle(self);
    const ChItem *item = get_item(self);
    if (item)
        ch_form_show(self, item);
}

static void clear_rows(ChForm *self)
{
    g_clear_handle_id(&self->pause, g_source_remove);
    for (guint i = 0; i < self->rows->len; i++)
        g_array_index(self->rows, Row, i).editor->loading = TRUE;
    ch_widget_remove_children(GTK_WIDGET(self));
    for (guint i = 0; i < self->rows->len; i++)
        ch_editor_free(g_array_index(self->rows, Row, i).editor);
    g_array_set_size(self->rows, 0);
    self->last_applied = NULL;
}

static void add_row(ChForm *self, const ChField *field)
{
    GtkGrid *grid = GTK_GRID(self);
    Row row = {ch_editor_new(field, on_changed, self), ch_label_new(field->label, NULL),
               ch_label_new(NULL, "dim-label"), ch_paragraph_new(NULL, "complaint")};
    int top = ROWS_PER_FIELD * (int)self->rows->len;
    gboolean has_unit = field->dimension != CH_DIMENSION_NONE;
    gboolean is_switch = field->type == CH_FIELD_BOOLEAN;
    if (field->heading) {
        GtkWidget *heading = ch_label_new(field->heading, "heading");
        gtk_widget_set_margin_top(heading, top > 0 ? 10 : 0);
        gtk_grid_attach(grid, heading, 0, top - 1, 3, 1);
    }
    gtk_widget_set_tooltip_text(row.label, field->help);
    g_object_set(row.label, "ellipsize", PANGO_ELLIPSIZE_NONE, NULL);
    g_object_set(row.unit, "ellipsize", PANGO_ELLIPSIZE_NONE, "xalign",
                 row.editor->wide ? 1.0F : 0.0F, NULL);
    gtk_grid_attach(grid, row.label, 0, top, row.editor->wide || is_switch ? 2 : 1, 1);
    if (row.editor->wide)
        gtk_grid_attach(grid, row.editor->widget, 0, top + 1, 3, 1);
    else
        gtk_grid_attach(grid, row.editor->widget, is_switch ? 2 : 1, top,
                        has_unit || is_switch ? 1 : 2, 1);
    gtk_widget_set_hexpand(row.editor->widget, !is_switch);
    gtk_grid_attach(grid, row.unit, 2, top, 1, 1);
    gtk_grid_attach(grid, row.complaint, 0, top + 2, 3, 1);
    complain(&row, NULL);
    g_array_append_val(self->rows, row);
}

static void on_expanded(ChForm *self, GParamSpec *property, GtkExpander *expander)
{
    self->expanded = gtk_expander_get_expanded(expander);
    ch_form_show(self, get_item(self));
}

static void add_rows(ChForm *self)
{
    gboolean has_advanced = FALSE;
    for (const ChField *field = self->kind->fields; field->key; field++) {
        has_advanced |= field->advanced;
        if (!field->advanced && !field->hidden)
            add_row(self, field);
    }
    if (!has_advanced)
        return;
    GtkWidget *expander =
        g_object_new(GTK_TYPE_EXPANDER, "label", "More", "expanded", self->expanded, NULL);
    g_signal_connect_swapped(expander, "notify::expanded", G_CALLBACK(on_expanded), self);
    gtk_grid_attach(GTK_GRID(self), expander, 0, ROWS_PER_FIELD * (int)self->rows->len - 1, 3, 1);
    for (const ChField *field = self->kind->fields; field->key; field++)
        if (field->advanced)
            add_row(self, field);
}

void ch_form_show(ChForm *self, const ChItem *item)
{
    const ChModel *model = ch_document_state(self->document)->model;
    if (item->kind != self->kind || g_strcmp0(item->name, self->name) != 0) {
        clear_rows(self);
        self->kind = item->kind;
        g_free(self->name);
        self->name = g_strdup(item->name);
        add_rows(self);
    }
    for (guint i = 0; i < self->rows->len; i++) {
        Row *row = &g_array_index(self->rows, Row, i);
        const ChField *field = row->editor->field;
        gboolean used = ch_item_uses_field(item, field) && (self->expanded || !field->advanced);
        gtk_widget_set_visible(row->label, used);
        gtk_widget_set_visible(row->editor->widget, used);
        gtk_widget_set_visible(row->unit, used && field->dimension != CH_DIMENSION_NONE &&
                                              field->type != CH_FIELD_MESH);
        gtk_label_set_text(GTK_LABEL(row->unit),
                           ch_units_symbol(ch_model_settings(model)->units, field->dimension));
        row->dirty &= used;
        if (row->dirty || row == self->last_applied)
            continue;
        complain(row, NULL);
        ch_editor_load(row->editor, model, item);
    }
}

/* Undo and the like change the model behind the form's back, and then the model is right. */
static void follow(gpointer panel, ChChange changes)
{
    ChForm *self = panel;
    if (!(changes & CH_CHANGE_MODEL) || self->applying)
        return;
    g_clear_handle_id(&self->pause, g_source_remove);
    self->last_applied = NULL;
    for (guint i = 0; i < self->rows->len; i++)
        g_array_index(self->rows, Row, i).dirty = FALSE;
}

void ch_form_bind(ChForm *self, ChDocument *document)
{
    self->document = document;
    ch_document_follow(document, self, follow);
}

void ch_form_bind_to(ChForm *self, ChDocument *document, ChFormTarget target)
{
    self->document = document;
    self->target = target;
}

static void dispose(GObject *object)
{
    clear_rows(CH_FORM(object));
    G_OBJECT_CLASS(ch_form_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    g_array_unref(CH_FORM(object)->rows);
    g_free(CH_FORM(object)->name);
    G_OBJECT_CLASS(ch_form_parent_class)->finalize(object);
}

static void ch_form_class_init(ChFormClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void ch_form_init(ChForm *self)
{
    self->rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_object_set(self, "row-spacing", 6, "column-spacing", 8, NULL);
}
