#include "widgets/ply_editor.h"

#include "model/typed.h"
#include "widgets/common.h"

enum {
    MATERIAL,
    THICKNESS,
    ANGLE,
    REMOVE,
    SWATCH,
    COLUMNS
};

struct _ChPlyEditor {
    GtkBox parent;
    const ChField *field;
    GtkWidget *grid, *layup;
    GStrv materials;
    ChUnits units;
    int count;
    json_t *shown;   /* the plies as they were last loaded */
    json_t *pending; /* what a button has made of them, or NULL */
    gboolean loading;
};

G_DEFINE_FINAL_TYPE(ChPlyEditor, ch_ply_editor, GTK_TYPE_BOX)

static gpointer get_cell(ChPlyEditor *self, int ply, int column)
{
    return gtk_grid_get_child_at(GTK_GRID(self->grid), column == SWATCH ? 0 : column + 1, ply + 1);
}

static void on_typed(ChPlyEditor *self)
{
    if (!self->loading)
        g_signal_emit_by_name(self, "changed", FALSE);
}

static void on_settled(ChPlyEditor *self)
{
    if (!self->loading)
        g_signal_emit_by_name(self, "changed", TRUE);
}

static void on_chosen(ChPlyEditor *self)
{
    on_typed(self);
    on_settled(self);
}

/* Takes `plies`. */
static void replace(ChPlyEditor *self, json_t *plies)
{
    self->pending = plies;
    on_chosen(self);
    g_clear_pointer(&self->pending, json_decref);
}

static void on_remove(GtkWidget *button, ChPlyEditor *self)
{
    int row = 0;
    json_t *plies = json_deep_copy(self->shown);
    gtk_grid_query_child(GTK_GRID(self->grid), button, NULL, &row, NULL, NULL);
    json_array_remove(plies, (size_t)row - 1);
    replace(self, plies);
}

static void on_add(ChPlyEditor *self)
{
    json_t *plies = json_deep_copy(self->shown);
    json_array_append_new(plies, json_deep_copy(json_array_get(plies, json_array_size(plies) - 1)));
    replace(self, plies);
}

/* Plies keep their material and thickness, and new ones take those of the last. */
static void on_layup(ChPlyEditor *self)
{
    g_auto(GStrv) words =
        g_strsplit_set(gtk_editable_get_text(GTK_EDITABLE(self->layup)), "/; \t[]", -1);
    g_autoptr(json_t) plies = json_array();
    for (char **word = words; *word; word++) {
        gboolean both = g_str_has_prefix(*word, "±") || g_str_has_prefix(*word, "+-");
        g_autoptr(json_t) angle = **word ? ch_typed_parse(&self->field->columns[ANGLE],
                                                          *word + (both ? 2 : 0), self->units, NULL)
                                         : NULL;
        ch_widget_set_style(self->layup, "error", **word && !angle);
        if (**word && !angle)
            return;
        for (int sign = 1; angle && sign >= (both ? -1 : 1); sign -= 2) {
            json_t *ply = json_deep_copy(json_array_get(
                self->shown, MIN(json_array_size(plies), json_array_size(self->shown) - 1)));
            json_array_set_new(ply, ANGLE, json_real(sign * json_number_value(angle)));
            json_array_append_new(plies, ply);
        }
    }
    if (json_array_size(plies) == 0)
        return;
    gtk_editable_set_text(GTK_EDITABLE(self->layup), "");
    replace(self, g_steal_pointer(&plies));
}

/* The fibres, seen from above. */
static void draw_swatch(GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer data)
{
    ChPlyEditor *self = data;
    int row = 0;
    GdkRGBA ink;
    gtk_grid_query_child(GTK_GRID(self->grid), GTK_WIDGET(area), NULL, &row, NULL, NULL);
    gtk_style_context_get_color(gtk_widget_get_style_context(GTK_WIDGET(area)), &ink);
    cairo_set_source_rgba(cr, ink.red, ink.green, ink.blue, 0.7);
    cairo_set_line_width(cr, 1);
    cairo_translate(cr, width / 2.0, height / 2.0);
    cairo_arc(cr, 0, 0, width / 2.0 - 1, 0, 2 * G_PI);
    cairo_stroke_preserve(cr);
    cairo_clip(cr);
    cairo_rotate(cr, -json_number_value(
                         json_array_get(json_array_get(self->shown, (size_t)row - 1), ANGLE)) *
                         G_PI / 180);
    for (int line = -1; line <= 1; line++) {
        cairo_move_to(cr, -width, 4.0 * line);
        cairo_line_to(cr, width, 4.0 * line);
    }
    cairo_stroke(cr);
}

static void bind_material(GtkListItemFactory *factory, GtkListItem *item, gpointer data)
{
    gtk_list_item_set_child(
        item, ch_label_new(gtk_string_object_get_string(gtk_list_item_get_item(item)), NULL));
}

static GtkWidget *new_materials(ChPlyEditor *self)
{
    GtkStringList *labels = gtk_string_list_new((const char *[]){"Choose…", NULL});
    gtk_string_list_splice(labels, 1, 0, (const char *const *)self->materials);
    GtkWidget *drop_down = gtk_drop_down_new(G_LIST_MODEL(labels), NULL);
    g_autoptr(GtkListItemFactory) factory = gtk_signal_list_item_factory_new();
    g_signal_connect(factory, "bind", G_CALLBACK(bind_material), NULL);
    gtk_drop_down_set_list_factory(GTK_DROP_DOWN(drop_down),
                                   gtk_drop_down_get_factory(GTK_DROP_DOWN(drop_down)));
    gtk_drop_down_set_factory(GTK_DROP_DOWN(drop_down), factory);
    gtk_widget_set_hexpand(drop_down, TRUE);
    g_signal_connect_swapped(drop_down, "notify::selected", G_CALLBACK(on_chosen), self);
    return drop_down;
}

static GtkWidget *new_entry(ChPlyEditor *self, int characters)
{
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "width-chars", characters, "max-width-chars",
                                    characters, NULL);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(on_typed), self);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(on_settled), self);
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(on_settled), self);
    gtk_widget_add_controller(entry, focus);
    return entry;
}

static void add_line(ChPlyEditor *self)
{
    GtkWidget *cells[COLUMNS] = {new_materials(self), new_entry(self, 7), new_entry(self, 3),
                                 g_object_new(GTK_TYPE_BUTTON, "icon-name", "list-remove-symbolic",
                                              "has-frame", FALSE, NULL),
                                 g_object_new(GTK_TYPE_DRAWING_AREA, "content-width", 18,
                                              "content-height", 18, "valign", GTK_ALIGN_CENTER,
                                              NULL)};
    self->count++;
    gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(cells[SWATCH]), draw_swatch, self, NULL);
    g_signal_connect(cells[REMOVE], "clicked", G_CALLBACK(on_remove), self);
    for (int column = 0; column < COLUMNS; column++) {
        g_autofree char *name =
            column <= ANGLE
                ? g_strdup_printf("%s of ply %d", self->field->columns[column].label, self->count)
                : g_strdup_printf("%s %d", column == REMOVE ? "Remove ply" : "Ply", self->count);
        gtk_widget_set_name(cells[column], name);
        ch_widget_describe(cells[column], name);
        gtk_grid_attach(GTK_GRID(self->grid), cells[column], column == SWATCH ? 0 : column + 1,
                        self->count, 1, 1);
    }
}

static void load_line(ChPlyEditor *self, int ply)
{
    const json_t *row = json_array_get(self->shown, (size_t)ply);
    guint chosen = 0;
    for (guint i = 0; self->materials[i]; i++)
        chosen =
            g_strcmp0(self->materials[i], json_string_value(json_array_get(row, MATERIAL))) == 0
                ? i + 1
                : chosen;
    gtk_drop_down_set_selected(get_cell(self, ply, MATERIAL), chosen);
    for (int column = THICKNESS; column <= ANGLE; column++) {
        g_autofree char *text =
            ch_typed_format(&self->field->columns[column], json_array_get(row, (size_t)column));
        if (!g_str_equal(text, gtk_editable_get_text(get_cell(self, ply, column))))
            gtk_editable_set_text(get_cell(self, ply, column), text);
    }
    gtk_widget_set_sensitive(get_cell(self, ply, REMOVE), self->count > 1);
    gtk_widget_queue_draw(get_cell(self, ply, SWATCH));
}

void ch_ply_editor_load(ChPlyEditor *self, const char *const *materials, const json_t *plies,
                        ChUnits units)
{
    int kept = self->materials && g_strv_equal((const char *const *)self->materials, materials)
                   ? (int)json_array_size(plies)
                   : 0;
    self->loading = TRUE;
    self->units = units;
    g_strfreev(self->materials);
    self->materials = g_strdupv((GStrv)materials);
    json_decref(self->shown);
    self->shown = json_deep_copy(plies);
    for (; self->count > kept; self->count--)
        gtk_grid_remove_row(GTK_GRID(self->grid), self->count);
    while (self->count < (int)json_array_size(plies))
        add_line(self);
    for (int ply = 0; ply < self->count; ply++)
        load_line(self, ply);
    for (int column = MATERIAL; column <= ANGLE; column++) {
        const char *unit = column == THICKNESS ? ch_units_symbol(units, CH_DIMENSION_LENGTH) : "";
        g_autofree char *heading =
            g_strdup_printf(*unit ? "%s, %s" : "%s", self->field->columns[column].label, unit);
        gtk_label_set_text(get_cell(self, -1, column), heading);
    }
    self->loading = FALSE;
}

json_t *ch_ply_editor_dup_value(ChPlyEditor *self, GError **error)
{
    if (self->pending)
        return json_incref(self->pending);
    g_autoptr(json_t) plies = json_array();
    for (int ply = 0; ply < self->count; ply++) {
        guint chosen = gtk_drop_down_get_selected(get_cell(self, ply, MATERIAL));
        json_t *row = json_pack("[s?]", chosen ? self->materials[chosen - 1] : NULL);
        json_array_append_new(plies, row);
        for (int column = THICKNESS; column <= ANGLE; column++) {
            if (json_array_append_new(
                    row, ch_typed_parse(&self->field->columns[column],
                                        gtk_editable_get_text(get_cell(self, ply, column)),
                                        self->units, error)) != 0) {
                g_prefix_error(error, "Ply %d: ", ply + 1);
                return NULL;
            }
        }
    }
    return g_steal_pointer(&plies);
}

static void dispose(GObject *object)
{
    ChPlyEditor *self = CH_PLY_EDITOR(object);
    self->loading = TRUE;
    g_clear_pointer(&self->materials, g_strfreev);
    g_clear_pointer(&self->shown, json_decref);
    G_OBJECT_CLASS(ch_ply_editor_parent_class)->dispose(object);
}

static void ch_ply_editor_class_init(ChPlyEditorClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    g_signal_new("changed", CH_TYPE_PLY_EDITOR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 1, G_TYPE_BOOLEAN);
}

static void ch_ply_editor_init(ChPlyEditor *self)
{
    GtkWidget *foot = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *add = g_object_new(GTK_TYPE_BUTTON, "label", "Add Ply", "name", "Add Ply", NULL);
    self->grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 3, "column-spacing", 3, NULL);
    self->layup = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 6,
                               "placeholder-text", "Lay-up, like 0/±45/90", "name", "Lay-up", NULL);
    ch_widget_describe(self->layup, "The angles of all plies at once; press Enter");
    for (int column = MATERIAL; column <= ANGLE; column++) {
        GtkWidget *heading = ch_label_new(NULL, "dim-label");
        gtk_widget_add_css_class(heading, "caption");
        gtk_widget_set_margin_end(heading, 6);
        gtk_grid_attach(GTK_GRID(self->grid), heading, column + 1, 0, column == ANGLE ? 2 : 1, 1);
    }
    g_signal_connect_swapped(add, "clicked", G_CALLBACK(on_add), self);
    g_signal_connect_swapped(self->layup, "activate", G_CALLBACK(on_layup), self);
    gtk_box_append(GTK_BOX(foot), self->layup);
    gtk_box_append(GTK_BOX(foot), add);
    gtk_box_append(GTK_BOX(self), self->grid);
    gtk_box_append(GTK_BOX(self), foot);
    gtk_widget_add_css_class(GTK_WIDGET(self), "plies");
}

ChPlyEditor *ch_ply_editor_new(const ChField *field)
{
    ChPlyEditor *self = g_object_new(CH_TYPE_PLY_EDITOR, "orientation", GTK_ORIENTATION_VERTICAL,
                                     "spacing", 6, "hexpand", TRUE, NULL);
    self->field = field;
    return self;
}
