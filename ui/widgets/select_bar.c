#include "widgets/select_bar.h"

#include "model/typed.h"
#include "scene/highlight.h"
#include "widgets/common.h"
#include "widgets/menus.h"

struct _ChSelectBar {
    GtkBox parent;
    ChDocument *document;
    ChCanvas *canvas;
    ChSelectMode mode;
    ChSeed hovered;
    GtkLabel *summary;
    GtkWidget *tools, *query, *offset;
    GtkMenuButton *supports, *loads, *sections, *find, *move;
};

G_DEFINE_FINAL_TYPE(ChSelectBar, ch_select_bar, GTK_TYPE_BOX)

static const char *const HINTS[] = {
    [CH_SELECT_NODE] = "Click a node. Shift adds; Ctrl drags a box.",
    [CH_SELECT_FACE] = "Click a face or an edge. Shift adds; Ctrl drags a box.",
    [CH_SELECT_ELEMENT] = "Click an element. Shift adds; Ctrl drags a box.",
    [CH_SELECT_PART] = "Click a part. Shift adds; Ctrl drags a box.",
};

static char *dup_summary(const ChState *state)
{
    const ChMesh *mesh = ch_inspection_model(state->inspection)->mesh;
    const GArray *indices = state->picked_elements ? state->picked->elements : state->picked->nodes;
    if (indices->len != 1)
        return g_strdup_printf("%s %s", ch_number_grouped((int)indices->len).text,
                               state->picked_elements ? "elements" : "nodes");
    int index = g_array_index(indices, int, 0);
    if (state->picked_elements)
        return g_strdup_printf("Element %d", mesh->elements[index].id);
    g_autofree char *point =
        ch_dup_point_text(mesh->points[index], state->inspection->surface->geometry->radius, "");
    return g_strdup_printf("Node %d %s", mesh->node_ids[index], point);
}

static void follow(gpointer panel, ChChange changes)
{
    ChSelectBar *self = panel;
    const ChState *state = ch_document_state(self->document);
    if (!state->model)
        return;
    g_autofree char *summary = state->picked ? dup_summary(state) : NULL;
    gtk_label_set_text(self->summary, summary ? summary
                                      : state->model->mesh->node_count
                                          ? HINTS[self->mode]
                                          : "Add a part with + beside Parts, or choose Draw.");
    ch_widget_set_style(GTK_WIDGET(self->summary), "dim-label", !summary);
    gtk_widget_set_visible(self->tools, summary != NULL);
    if (changes & (CH_CHANGE_INSPECTION | CH_CHANGE_SELECTION) &&
        ch_canvas_has_tool(self->canvas, self)) {
        self->hovered = (ChSeed){CH_SEED_NONE};
        ch_scene_set_layer(ch_canvas_scene(self->canvas), CH_LAYER_HOVER, NULL);
    }
}

static void hover(gpointer tool, double x, double y)
{
    ChSelectBar *self = tool;
    ChSight sight = ch_canvas_sight(self->canvas);
    ChSeed seed = x >= 0 ? ch_select_seed(sight, self->mode, x, y) : (ChSeed){CH_SEED_NONE};
    if (seed.kind == self->hovered.kind && seed.index == self->hovered.index)
        return;
    self->hovered = seed;
    g_autoptr(ChMembers) members = ch_select_grow(sight.surface, self->mode, seed);
    ch_scene_set_layer(ch_canvas_scene(self->canvas), CH_LAYER_HOVER,
                       members ? ch_highlight_new(sight.surface, members,
                                                  ch_colour_from_hex(CH_HOVER_COLOUR, 0.7F))
                               : NULL);
    ch_canvas_redraw(self->canvas);
}

/* Takes `members`, which may be NULL. */
static void choose(ChSelectBar *self, ChMembers *members, gboolean add)
{
    const ChState *state = ch_document_state(self->document);
    const ChModel *model = ch_inspection_model(state->inspection);
    if (add && !members)
        return;
    if (self->mode == CH_SELECT_PART && members && members->elements->len > 0 && !add &&
        model == state->model)
        ch_document_select(
            self->document, CH_PARTS,
            ch_model_item(model, CH_PARTS,
                          model->mesh->elements[g_array_index(members->elements, int, 0)].part)
                ->name);
    ch_document_pick(self->document,
                     add ? ch_select_toggle(model->mesh, self->mode, state->picked, members)
                         : members,
                     ch_select_mode_is_of_elements(self->mode));
}

static void click(gpointer tool, double x, double y, gboolean add)
{
    ChSelectBar *self = tool;
    ChSight sight = ch_canvas_sight(self->canvas);
    choose(self, ch_select_grow(sight.surface, self->mode, ch_select_seed(sight, self->mode, x, y)),
           add);
}

static void box(gpointer tool, const double *corners, gboolean add)
{
    ChSelectBar *self = tool;
    choose(self, ch_select_box(ch_canvas_sight(self->canvas), self->mode, corners), add);
}

static void escape(gpointer tool)
{
    choose(tool, NULL, FALSE);
}

void ch_select_bar_start(ChSelectBar *self, ChSelectMode mode)
{
    static const ChTool TOOL = {hover, click, box, escape};
    self->mode = mode;
    ch_canvas_set_tool(self->canvas, &TOOL, self);
    follow(self, CH_CHANGE_SELECTION);
}

static void on_find(ChSelectBar *self)
{
    g_autoptr(GError) error = NULL;
    const ChModel *model = ch_inspection_model(ch_document_state(self->document)->inspection);
    ChMembers *members = ch_select_by_text(
        model, self->mode, gtk_editable_get_text(GTK_EDITABLE(self->query)), &error);
    gboolean found = members && members->nodes->len > 0;
    choose(self, members, FALSE);
    ch_widget_set_style(self->query, "error", !found);
    if (found)
        gtk_menu_button_popdown(self->find);
    else
        ch_widget_notify(GTK_WIDGET(self), "%s", error ? error->message : "Nothing is there");
}

static void on_move(ChSelectBar *self)
{
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) cells = ch_typed_split_row(gtk_editable_get_text(GTK_EDITABLE(self->offset)));
    ChVec3 offset;
    gboolean valid = ch_typed_parse_point(
        cells, ch_model_settings(ch_document_state(self->document)->model)->units, offset.at,
        &error);
    ch_widget_set_style(self->offset, "error", !valid);
    if (!valid) {
        ch_widget_notify(GTK_WIDGET(self), "%s", error->message);
        return;
    }
    gtk_menu_button_popdown(self->move);
    gtk_widget_activate_action(GTK_WIDGET(self), "win.move", "(bddd)", self->mode == CH_SELECT_PART,
                               offset.x, offset.y, offset.z);
}

void ch_select_bar_bind(ChSelectBar *self, ChDocument *document, ChCanvas *canvas)
{
    self->document = document;
    self->canvas = canvas;
    ch_document_follow(document, self, follow);
}

#define BIND(member) gtk_widget_class_bind_template_child(widget_class, ChSelectBar, member)

static void ch_select_bar_class_init(ChSelectBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, CH_RESOURCE("ui/select_bar.ui"));
    BIND(summary);
    BIND(tools);
    BIND(query);
    BIND(offset);
    BIND(supports);
    BIND(loads);
    BIND(sections);
    BIND(find);
    BIND(move);
    gtk_widget_class_bind_template_callback(widget_class, on_find);
    gtk_widget_class_bind_template_callback(widget_class, on_move);
}

static void offer(GtkMenuButton *button, ChCategory category)
{
    g_autoptr(GMenuModel) menu = ch_menu_new_of_kinds(category);
    gtk_menu_button_set_menu_model(button, menu);
}

static void ch_select_bar_init(ChSelectBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    offer(self->supports, CH_SUPPORTS);
    offer(self->loads, CH_LOADS);
    offer(self->sections, CH_SECTIONS);
}
