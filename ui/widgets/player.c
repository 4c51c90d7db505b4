#include "widgets/player.h"

#include "widgets/common.h"

struct _ChPlayer {
    GtkBox parent;
    ChDocument *document;
    ChCanvas *canvas;
    GActionMap *actions;
    GtkButton *play;
    GtkLabel *label;
    GtkRange *phase, *amplitude;
    gboolean paused;
    guint tick;
};

G_DEFINE_FINAL_TYPE(ChPlayer, ch_player, GTK_TYPE_BOX)

static void enable(ChPlayer *self, const char *name, gboolean enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(self->actions, name)),
                                enabled);
}

static gboolean track_phase(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    ChPlayer *self = CH_PLAYER(widget);
    gtk_range_set_value(self->phase, ch_canvas_scene(self->canvas)->phase * 180 / G_PI);
    return G_SOURCE_CONTINUE;
}

static void follow(gpointer panel, ChChange changes)
{
    ChPlayer *self = panel;
    const ChState *state = ch_document_state(self->document);
    const ChResult *result = state->showing_results ? ch_state_result(state) : NULL;
    int count = result ? (int)result->steps->len : 0;
    gboolean playing = count > 0 && !self->paused;
    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
    enable(self, "play", count > 0);
    enable(self, "previous", count > 0 && state->step > 0);
    enable(self, "next", state->step + 1 < count);
    gtk_button_set_icon_name(self->play, playing ? "media-playback-pause-symbolic"
                                                 : "media-playback-start-symbolic");
    ch_widget_describe(GTK_WIDGET(self->play), playing ? "Pause" : "Play");
    ch_canvas_set_playing(self->canvas, playing);
    if (self->tick)
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
    self->tick =
        playing ? gtk_widget_add_tick_callback(GTK_WIDGET(self), track_phase, NULL, NULL) : 0;
    if (count == 0)
        return;
    g_autofree char *text =
        g_strdup_printf("%s %d of %d", result->step_name, state->step + 1, count);
    gtk_label_set_text(self->label, text);
}

static void hold_at(ChPlayer *self, double degrees)
{
    self->paused = TRUE;
    ch_canvas_scene(self->canvas)->phase = degrees * G_PI / 180;
    gtk_range_set_value(self->phase, degrees);
    follow(self, CH_CHANGE_STEP);
    ch_canvas_redraw(self->canvas);
}

/* A paused mode stands at its full swing, which is what a figure wants. */
static void toggle_play(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChPlayer *self = data;
    self->paused = !self->paused;
    if (self->paused)
        hold_at(self, 0);
    else
        follow(self, CH_CHANGE_STEP);
}

static void move_step(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChPlayer *self = data;
    const ChState *state = ch_document_state(self->document);
    ch_document_show_step(self->document, state->result,
                          state->step +
                              (g_str_equal(g_action_get_name(G_ACTION(action)), "next") ? 1 : -1));
}

static gboolean on_scrub(ChPlayer *self, GtkScrollType scroll, double degrees)
{
    hold_at(self, CLAMP(degrees, 0, 360));
    return TRUE;
}

static void on_amplitude(ChPlayer *self)
{
    ch_scene_set_amplitude(ch_canvas_scene(self->canvas),
                           pow(gtk_range_get_value(self->amplitude), 2));
    ch_canvas_redraw(self->canvas);
}

void ch_player_bind(ChPlayer *self, ChDocument *document, ChCanvas *canvas, GActionMap *actions)
{
    static const GActionEntry ENTRIES[] = {
        {"play", toggle_play}, {"next", move_step}, {"previous", move_step}};
    self->document = document;
    self->canvas = canvas;
    self->actions = actions;
    g_action_map_add_action_entries(actions, ENTRIES, G_N_ELEMENTS(ENTRIES), self);
    ch_document_follow(document, self, follow);
}

static void ch_player_class_init(ChPlayerClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    gtk_widget_class_set_template_from_resource(widget_class, CH_RESOURCE("ui/player.ui"));
    gtk_widget_class_bind_template_child(widget_class, ChPlayer, play);
    gtk_widget_class_bind_template_child(widget_class, ChPlayer, label);
    gtk_widget_class_bind_template_child(widget_class, ChPlayer, phase);
    gtk_widget_class_bind_template_child(widget_class, ChPlayer, amplitude);
    gtk_widget_class_bind_template_callback(widget_class, on_scrub);
    gtk_widget_class_bind_template_callback(widget_class, on_amplitude);
}

static void ch_player_init(ChPlayer *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}
