#include "widgets/viewport.h"

#include "scene/highlight.h"
#include "widgets/common.h"
#include "widgets/comparison.h"
#include "widgets/contours.h"
#include "widgets/display_panel.h"
#include "widgets/draw_bar.h"
#include "widgets/player.h"
#include "widgets/select_bar.h"
#include "widgets/solving.h"

/* The tools of the pointer: those of ChSelectMode, and then drawing. */
static const char *const TOOLS[] = {"node", "face", "element", "part", "draw"};
enum {
    DRAW = CH_SELECT_PART + 1,
    NO_TOOL = -1,
    PROBE = -2
};

struct _ChViewport {
    GtkBox parent;
    ChDocument *document;
    GSimpleActionGroup *actions;

    ChCanvas *canvas;
    ChPlayer *player;
    ChSelectBar *select_bar;
    ChDrawBar *draw_bar;
    GtkWidget *tools, *show_all;
    int tool, started_tool;
    ChContours *contours;
    GtkLabel *notice;
    ChComparison *comparison;
    GMenu *views;
    GtkMenuButton *style;
    GtkWidget *compare;
};

G_DEFINE_FINAL_TYPE(ChViewport, ch_viewport, GTK_TYPE_BOX)

ChCanvas *ch_viewport_canvas(ChViewport *self)
{
    return self->canvas;
}

const ChScene *ch_viewport_kept_scene(ChViewport *self)
{
    return ch_comparison_scene(self->comparison);
}

static ChGeometry *new_selection(const ChState *state)
{
    const ChModel *model = ch_inspection_model(state->inspection);
    const ChItem *item = ch_model_find(model, state->category, state->selected);
    g_autoptr(ChMembers) members = !state->picked && item ? ch_item_dup_members(model, item) : NULL;
    /* Tinting the whole model would only hide its own colours, and dots would hide a glyph. */
    if (!state->picked &&
        (!members || state->category == CH_SUPPORTS || state->category == CH_LOADS ||
         (int)members->elements->len == model->mesh->element_count))
        return NULL;
    return ch_highlight_new(state->inspection->surface, state->picked ? state->picked : members,
                            ch_colour_from_hex(CH_SELECTION_COLOUR, 1));
}

static void update_notice(ChViewport *self)
{
    const ChState *state = ch_document_state(self->document);
    const char *text = NULL;
    if (state->showing_results && ch_state_is_stale(state))
        text = "These results are older than the model";
    else if (state->showing_results && state->provisional)
        text = ch_solving_is_running(self->document) ? "Still solving, and not yet checked"
                                                     : "Not finished: see the messages";
    gtk_label_set_text(self->notice, text ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(self->notice), text != NULL);
}

static void update_tool(ChViewport *self, gboolean stepping)
{
    int tool = stepping ? PROBE : self->tool;
    gtk_widget_set_visible(self->tools, !stepping);
    gtk_widget_set_visible(GTK_WIDGET(self->draw_bar), tool == DRAW);
    gtk_widget_set_visible(GTK_WIDGET(self->select_bar), !stepping && tool != DRAW);
    if (tool == self->started_tool)
        return;
    self->started_tool = tool;
    if (tool == PROBE)
        ch_contours_start_probing(self->contours);

    else if (tool == DRAW)
        ch_draw_bar_start(self->draw_bar);
    else
        ch_select_bar_start(self->select_bar, tool);
}

static void change_tool(GSimpleAction *action, GVariant *key, gpointer data)
{
    ChViewport *self = data;
    const ChState *state = ch_document_state(self->document);
    for (int tool = 0; tool <= DRAW; tool++)
        if (g_str_equal(TOOLS[tool], g_variant_get_string(key, NULL)))
            self->tool = tool;
    g_simple_action_set_state(action, key);
    if (state->model) {
        ch_document_pick(self->document, NULL, FALSE);
        update_tool(self, ch_state_shows_step(state));
    }
}

static void follow(gpointer panel, ChChange changes)
{
    ChViewport *self = panel;
    const ChState *state = ch_document_state(self->document);
    ChScene *scene = ch_canvas_scene(self->canvas);
    if (!state->model || !(changes & (CH_CHANGE_INSPECTION | CH_CHANGE_STEP | CH_CHANGE_SELECTION |
                                      CH_CHANGE_SITE | CH_CHANGE_DISPLAY)))
        return;
    ch_scene_set_display(scene, state->display);
    if (changes & CH_CHANGE_CAMERA && ch_scene_look_as(scene, ch_state_item(state)->data))
        ch_canvas_hold_still(self->canvas);
    else if (changes & CH_CHANGE_CAMERA)
        ch_canvas_fit(self->canvas);
    gboolean stepping = ch_state_shows_step(state);
    gboolean only_moves = stepping && changes == CH_CHANGE_STEP && scene->pose;
    if (!stepping)
        ch_scene_show_mesh(scene, state->inspection->surface);
    else if (changes & (CH_CHANGE_STEP | CH_CHANGE_SITE | CH_CHANGE_DISPLAY))
        ch_contours_show(self->contours);
    if (only_moves)
        return;
    ch_scene_set_layer(scene, CH_LAYER_GLYPHS,
                       stepping ? NULL : ch_geometry_ref(state->inspection->glyphs));
    ch_scene_set_layer(scene, CH_LAYER_SELECTION,
                       stepping || self->tool == DRAW ? NULL : new_selection(state));
    gtk_widget_set_visible(self->show_all, state->look.hidden != NULL);
    if (changes & CH_CHANGE_OPENED && self->tool == DRAW)
        g_action_group_change_action_state(G_ACTION_GROUP(self->actions), "tool",
                                           g_variant_new_string(TOOLS[CH_SELECT_FACE]));
    update_tool(self, stepping);
    gtk_widget_set_visible(GTK_WIDGET(self->contours), stepping);

    update_notice(self);
    if (changes & CH_CHANGE_OPENED)
        ch_camera_set_view(&scene->camera, CH_STANDARD_VIEWS[0].key);
    if (changes & CH_CHANGE_OPENED || ch_canvas_is_fitted(self->canvas))
        ch_canvas_fit(self->canvas);
    ch_canvas_redraw(self->canvas);
}

static void fit(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ch_canvas_fit(CH_VIEWPORT(data)->canvas);
}

static void look_from(GSimpleAction *action, GVariant *key, gpointer data)
{
    ChViewport *self = data;
    ch_camera_set_view(&ch_canvas_scene(self->canvas)->camera, g_variant_get_string(key, NULL));
    ch_canvas_fit(self->canvas);
}

void ch_viewport_bind(ChViewport *self, ChDocument *document, GtkWidget *window)
{
    static const GActionEntry ENTRIES[] = {
        {"fit", fit},
        {"look", look_from, "s"},
        {"tool", NULL, "s", "'face'", change_tool},
    };
    g_autoptr(GSimpleActionGroup) actions = g_simple_action_group_new();
    self->document = document;
    self->actions = actions;
    g_action_map_add_action_entries(G_ACTION_MAP(actions), ENTRIES, G_N_ELEMENTS(ENTRIES), self);
    ch_contours_bind(self->contours, document, self->canvas, G_ACTION_MAP(actions));
    ch_player_bind(self->player, document, self->canvas, G_ACTION_MAP(actions));
    gtk_widget_insert_action_group(window, "view", G_ACTION_GROUP(actions));
    g_signal_connect_object(ch_document_jobs(document), "changed", G_CALLBACK(update_notice), self,
                            G_CONNECT_SWAPPED);
    /* The bars draw over the scene, so they follow after it. */
    ch_document_follow(document, self, follow);
    ch_comparison_bind(self->comparison, document, self->canvas, G_ACTION_MAP(actions));
    ch_select_bar_bind(self->select_bar, document, self->canvas);
    ch_draw_bar_bind(self->draw_bar, document, self->canvas);
}

static void ch_viewport_class_init(ChViewportClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    g_type_ensure(CH_TYPE_CANVAS);
    g_type_ensure(CH_TYPE_COMPARISON);
    g_type_ensure(CH_TYPE_CONTOURS);
    g_type_ensure(CH_TYPE_PLAYER);
    g_type_ensure(CH_TYPE_SELECT_BAR);
    g_type_ensure(CH_TYPE_DRAW_BAR);
    gtk_widget_class_set_template_from_resource(widget_class, CH_RESOURCE("ui/viewport.ui"));
    gtk_widget_class_bind_template_child(widget_class, ChViewport, canvas);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, player);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, select_bar);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, draw_bar);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, tools);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, show_all);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, contours);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, notice);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, views);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, style);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, compare);
    gtk_widget_class_bind_template_child(widget_class, ChViewport, comparison);
}

static void ch_viewport_init(ChViewport *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->tool = CH_SELECT_FACE;
    self->started_tool = NO_TOOL;
    g_object_bind_property(self->compare, "sensitive", self->compare, "visible",
                           G_BINDING_SYNC_CREATE);

    for (const ChStandardView *view = CH_STANDARD_VIEWS; view->key; view++)
        ch_menu_append(self->views, view->label, "view.look", view->key);
    g_autoptr(GMenuModel) styles = ch_display_menu_new();
    gtk_menu_button_set_menu_model(self->style, styles);
}
