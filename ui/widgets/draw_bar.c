#include "widgets/draw_bar.h"

#include "model/expression.h"
#include "model/typed.h"
#include "scene/work_plane.h"
#include "widgets/common.h"

/* In the order of the drop-down. CH_SHAPE_COUNT stands for bare nodes. */
static const struct {
    const char *label;
    ChShape shape;
} SHAPES[] = {
    {"Beams", CH_SHAPE_LINE2},          {"Beams, 3 nodes", CH_SHAPE_LINE3},
    {"Nodes", CH_SHAPE_COUNT},          {"Triangles, 3", CH_SHAPE_TRI3},
    {"Triangles, 6", CH_SHAPE_TRI6},    {"Quads, 4", CH_SHAPE_QUAD4},
    {"Quads, 8", CH_SHAPE_QUAD8},       {"Tetrahedra, 10", CH_SHAPE_TET10},
    {"Wedges, 15", CH_SHAPE_WEDGE15},   {"Bricks, 8", CH_SHAPE_HEX8},
    {"Bricks, 20", CH_SHAPE_HEX20},     {"Bricks, 27", CH_SHAPE_HEX27},
    {"Wedges, 18", CH_SHAPE_WEDGE18},   {"Quads, 9", CH_SHAPE_QUAD9},
    {"Quads, 16", CH_SHAPE_QUAD16},     {"Triangles, 10", CH_SHAPE_TRI10},
    {"Beams, 4 nodes", CH_SHAPE_LINE4},
};

/* In the order of the drop-down. */
static const struct {
    int normal;
    const char *view;
} PLANES[] = {{1, "front"}, {2, "top"}, {0, "right"}};

struct _ChDrawBar {
    GtkBox parent;
    ChDocument *document;
    ChCanvas *canvas;
    GtkDropDown *shape, *plane;
    GtkWidget *divisions, *offset, *spacing, *point;
    GtkLabel *unit;
    ChWorkPlane work_plane;
    ChVec3 corners[9]; /* those clicked so far, and then where the pointer snaps */
    int count;
    gboolean snapped;
};

G_DEFINE_FINAL_TYPE(ChDrawBar, ch_draw_bar, GTK_TYPE_BOX)

static ChUnits get_units(ChDrawBar *self)
{
    return ch_model_settings(ch_document_state(self->document)->model)->units;
}

static void redraw(ChDrawBar *self)
{
    if (!ch_canvas_has_tool(self->canvas, self))
        return;
    ch_scene_set_layer(ch_canvas_scene(self->canvas), CH_LAYER_HOVER,
                       ch_work_plane_draw(self->work_plane, ch_canvas_sight(self->canvas),
                                          self->corners, self->count + self->snapped,
                                          ch_colour_from_hex(CH_SELECTION_COLOUR, 1)));
    ch_canvas_redraw(self->canvas);
}

static void hover(gpointer tool, double x, double y)
{
    ChDrawBar *self = tool;
    self->snapped = x >= 0 && ch_work_plane_snap(self->work_plane, ch_canvas_sight(self->canvas), x,
                                                 y, &self->corners[self->count]);
    g_autofree char *text =
        self->snapped ? ch_dup_point_text(self->corners[self->count], self->work_plane.spacing, "")
                      : NULL;
    gtk_entry_set_placeholder_text(GTK_ENTRY(self->point), text ? text : "or type x, y, z");
    redraw(self);
}

/* A chain of lines goes on from its last point. */
static void add_corner(ChDrawBar *self, ChVec3 point)
{
    ChShape shape = SHAPES[gtk_drop_down_get_selected(self->shape)].shape;
    self->snapped = FALSE;
    if (self->count > 0 && ch_vec3_distance(point, self->corners[self->count - 1]) == 0) {
        self->count = 0;
        return;
    }
    self->corners[self->count++] = point;
    if (shape != CH_SHAPE_COUNT && self->count < ch_shape_info(shape)->cell->corner_count)
        return;
    g_autoptr(ChHandwork) work = ch_handwork_new(ch_document_state(self->document)->model);
    if (shape == CH_SHAPE_COUNT)
        ch_handwork_get_node_at(work, point);
    else
        ch_handwork_draw(work, shape, self->corners,
                         gtk_spin_button_get_value_as_int(GTK_SPIN_BUTTON(self->divisions)));
    ch_widget_apply_handwork(GTK_WIDGET(self), self->document, work);
    self->corners[0] = point;
    self->count = shape != CH_SHAPE_COUNT && ch_shape_dimension(shape) == 1;
}

static void click(gpointer tool, double x, double y, gboolean add)
{
    ChDrawBar *self = tool;
    ChVec3 point;
    ch_canvas_hold_still(self->canvas);
    if (ch_work_plane_snap(self->work_plane, ch_canvas_sight(self->canvas), x, y, &point))
        add_corner(self, point);
    else
        ch_widget_notify(GTK_WIDGET(self),
                         "The work plane is seen edge on; turn the view, or choose another plane");
    redraw(self);
}

static void escape(gpointer tool)
{
    ChDrawBar *self = tool;
    self->count = self->snapped = 0;
    redraw(self);
}

static void on_point(ChDrawBar *self)
{
    g_autoptr(GError) error = NULL;
    g_auto(GStrv) cells = ch_typed_split_row(gtk_editable_get_text(GTK_EDITABLE(self->point)));
    ChVec3 point;
    gboolean valid = ch_typed_parse_point(cells, get_units(self), point.at, &error);
    ch_widget_set_style(self->point, "error", !valid);
    if (!valid) {
        ch_widget_notify(GTK_WIDGET(self), "%s", error->message);
        return;
    }
    gtk_editable_set_text(GTK_EDITABLE(self->point), "");
    add_corner(self, point);
    ch_canvas_fit(self->canvas);
    redraw(self);
}

static void read_length(ChDrawBar *self, GtkWidget *entry, double *length)
{
    double value = 0;
    gboolean valid = ch_expression_evaluate(gtk_editable_get_text(GTK_EDITABLE(entry)),
                                            CH_DIMENSION_LENGTH, get_units(self), &value, NULL) &&
                     (entry == self->offset || value > 1e-12);
    ch_widget_set_style(entry, "error", !valid);
    if (valid)
        *length = value;
}

static void on_lengths(ChDrawBar *self)
{
    if (!self->document)
        return;
    read_length(self, self->offset, &self->work_plane.offset);
    read_length(self, self->spacing, &self->work_plane.spacing);
    redraw(self);
}

static void on_shape(ChDrawBar *self)
{
    ChShape shape = SHAPES[gtk_drop_down_get_selected(self->shape)].shape;
    gtk_widget_set_visible(self->divisions,
                           shape != CH_SHAPE_COUNT && ch_shape_dimension(shape) == 1);
    if (self->document)
        escape(self);
}

/* An empty model is looked at square on, with the origin low on the left. */
static void on_plane(ChDrawBar *self)
{
    if (!self->document)
        return;
    guint chosen = gtk_drop_down_get_selected(self->plane);
    ChCamera *camera = &ch_canvas_scene(self->canvas)->camera;
    self->work_plane.normal = PLANES[chosen].normal;
    if (ch_document_state(self->document)->model->mesh->node_count == 0) {
        ch_camera_set_view(camera, PLANES[chosen].view);
        camera->span = 12 * self->work_plane.spacing;
        camera->target =
            ch_vec3_reject(ch_vec3_scale(ch_vec3(1, 1, 1), 4 * self->work_plane.spacing),
                           ch_vec3_axis(self->work_plane.normal));
        ch_canvas_hold_still(self->canvas);
    }
    redraw(self);
}

void ch_draw_bar_start(ChDrawBar *self)
{
    static const ChTool TOOL = {hover, click, NULL, escape};
    const ChState *state = ch_document_state(self->document);
    double size = state->model->mesh->node_count > 1
                      ? state->inspection->surface->geometry->radius
                      : 2.5 * ch_units_factor(CH_UNITS_SI, get_units(self), CH_DIMENSION_LENGTH);
    double decade = pow(10, floor(log10(size / 4)));
    if (self->work_plane.spacing == 0)
        gtk_editable_set_text(GTK_EDITABLE(self->spacing),
                              ch_number_rounded(decade * (size / 4 >= 5 * decade ? 5 : 1), 3).text);
    gtk_label_set_text(self->unit, ch_units_symbol(get_units(self), CH_DIMENSION_LENGTH));
    self->count = self->snapped = 0;
    ch_canvas_set_tool(self->canvas, &TOOL, self);
    on_lengths(self);
    on_plane(self);
}

static void follow(gpointer panel, ChChange changes)
{
    ChDrawBar *self = panel;
    if (changes & CH_CHANGE_OPENED)
        self->work_plane.spacing = 0;
    else if (changes & CH_CHANGE_INSPECTION)
        redraw(self);
}

void ch_draw_bar_bind(ChDrawBar *self, ChDocument *document, ChCanvas *canvas)
{
    self->document = document;
    self->canvas = canvas;
    ch_document_follow(document, self, follow);
}

#define BIND(member) gtk_widget_class_bind_template_child(widget_class, ChDrawBar, member)

static void ch_draw_bar_class_init(ChDrawBarClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, CH_RESOURCE("ui/draw_bar.ui"));
    BIND(shape);
    BIND(plane);
    BIND(divisions);
    BIND(offset);
    BIND(spacing);
    BIND(point);
    BIND(unit);
    gtk_widget_class_bind_template_callback(widget_class, on_shape);
    gtk_widget_class_bind_template_callback(widget_class, on_plane);
    gtk_widget_class_bind_template_callback(widget_class, on_lengths);
    gtk_widget_class_bind_template_callback(widget_class, on_point);
}

static void ch_draw_bar_init(ChDrawBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    g_autoptr(GtkStringList) labels = gtk_string_list_new(NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(SHAPES); i++)
        gtk_string_list_append(labels, SHAPES[i].label);
    gtk_drop_down_set_model(self->shape, G_LIST_MODEL(labels));
}
