#include "widgets/player.h"

#include "scene/portrayal.h"
#include "widgets/common.h"

struct _ChPlayer {
    GtkBox parent;
    ChDocument *document;
    ChCanvas *canvas;
    GActionMap *actions;
    GtkButton *play;
    GtkLabel *label, *phase_label, *amplitude_label;
    GtkRange *phase, *amplitude;
    GtkDropDown *pace;
    gconstpointer controlled; /* the result for which the controls are set; only to compare */
    ChMotionKind controlled_motion;
    gboolean paused;
    guint tick;
    gint64 last_frame;
    double position; /* in steps, between the one that is shown and the next */
};

G_DEFINE_FINAL_TYPE(ChPlayer, ch_player, GTK_TYPE_BOX)

/* A time history plays at this many steps a second, unless it would last too long or too short. */
static const double STEPS_A_SECOND = 50;
static const double LONGEST_SECONDS = 40;
static const double SHORTEST_SECONDS = 3;

static const struct {
    const char *label, *tooltip;
} SLIDERS[CH_MOTION_COUNT] = {
    [CH_MOTION_CYCLE] = {"Phase", "Drag through one cycle"},
    [CH_MOTION_LOADING] = {"Load", "Drag from rest to the whole load"},
    [CH_MOTION_TIME] = {"Time", "Drag through time"},
    [CH_MOTION_NONE] = {"", ""},
};

/* In the units of the slider, which runs from 0 to this. */
static const double WHOLE = 360;

static ChMotionKind get_motion(ChPlayer *self)
{
    const ChState *state = ch_document_state(self->document);
    const ChResult *result = ch_state_shows_step(state) ? ch_state_result(state) : NULL;
    return result && (result->motion == CH_MOTION_TIME || !ch_result_is_of_heat(result))
               ? result->motion
               : CH_MOTION_NONE;
}

static void enable(ChPlayer *self, const char *name, gboolean enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(self->actions, name)),
                                enabled);
}

static void move_slider(ChPlayer *self)
{
    const ChState *state = ch_document_state(self->document);
    double phase = ch_canvas_scene(self->canvas)->phase;
    ChMotionKind motion = get_motion(self);
    double share = motion == CH_MOTION_TIME
                       ? state->step / fmax(ch_state_result(state)->steps->len - 1, 1)
                   : motion == CH_MOTION_LOADING ? (1 + cos(phase)) / 2
                                                 : phase / (2 * G_PI);
    gtk_range_set_value(self->phase, WHOLE * share);
}

static gboolean on_tick(GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
    ChPlayer *self = CH_PLAYER(widget);
    const ChState *state = ch_document_state(self->document);
    gint64 now = gdk_frame_clock_get_frame_time(clock);
    double seconds =
        self->last_frame ? fmin((double)(now - self->last_frame) / G_TIME_SPAN_SECOND, 0.25) : 0;
    self->last_frame = now;
    if (get_motion(self) == CH_MOTION_TIME) {
        double count = ch_state_result(state)->steps->len;
        double rate = CLAMP(STEPS_A_SECOND, count / LONGEST_SECONDS, count / SHORTEST_SECONDS) *
                      pow(4, gtk_drop_down_get_selected(self->pace) - 1.0);
        self->position = fmod(state->step + fmod(self->position, 1) + rate * seconds, count);
        ch_document_show_step(self->document, state->result, (int)self->position);
    }
    move_slider(self);
    return G_SOURCE_CONTINUE;
}

static void set_playing(ChPlayer *self, gboolean playing)
{
    gboolean in_time = get_motion(self) == CH_MOTION_TIME;
    ch_canvas_set_playing(self->canvas, playing && !in_time);
    ch_canvas_set_hurried(self->canvas, playing && in_time);
    if (playing == (self->tick != 0))
        return;
    gtk_button_set_icon_name(self->play, playing ? "media-playback-pause-symbolic"
                                                 : "media-playback-start-symbolic");
    ch_widget_describe(GTK_WIDGET(self->play), playing ? "Pause" : "Play");
    if (self->tick)
        gtk_widget_remove_tick_callback(GTK_WIDGET(self), self->tick);
    self->tick = playing ? gtk_widget_add_tick_callback(GTK_WIDGET(self), on_tick, NULL, NULL) : 0;
    self->last_frame = 0;
}

static void show_controls(ChPlayer *self, const ChResult *result, ChMotionKind motion)
{
    gpointer moving[] = {self->play, self->phase_label, self->phase, self->amplitude_label,
                         self->amplitude};
    gboolean is_path = motion == CH_MOTION_TIME && g_str_equal(result->abscissa, CH_LOAD_FACTOR);
    for (gsize i = 0; i < G_N_ELEMENTS(moving); i++)
        gtk_widget_set_visible(moving[i], motion != CH_MOTION_NONE &&
                                              (i < 3 || !ch_result_is_of_heat(result)));
    gtk_widget_set_visible(GTK_WIDGET(self->pace), motion == CH_MOTION_TIME);
    gtk_label_set_text(self->phase_label, is_path ? "Path" : SLIDERS[motion].label);
    gtk_widget_set_tooltip_text(GTK_WIDGET(self->phase), is_path ? "Drag along the path of the load"
                                                                 : SLIDERS[motion].tooltip);
    self->controlled = result;
    self->controlled_motion = motion;
}

static void follow(gpointer panel, ChChange changes)
{
    ChPlayer *self = panel;
    const ChState *state = ch_document_state(self->document);
    const ChResult *result = state->showing_results ? ch_state_result(state) : NULL;
    int count = result ? (int)result->steps->len : 0;
    ChMotionKind motion = get_motion(self);
    if (changes & CH_CHANGE_CAMERA)
        gtk_range_set_value(self->amplitude,
                            sqrt(fabs(((const ChView *)ch_state_item(state)->data)->amplitude)));
    /* A step that something else chose is one to look at. */
    if (motion == CH_MOTION_TIME && changes == CH_CHANGE_STEP && self->tick &&
        state->step != (int)self->position)
        self->paused = TRUE;
    gtk_widget_set_visible(GTK_WIDGET(self), count > 0);
    enable(self, "play", motion != CH_MOTION_NONE);
    enable(self, "previous", count > 0 && state->step > 0);
    enable(self, "next", state->step + 1 < count);
    /* What is still unfolding moves by itself. */
    gboolean unfolds = result && state->provisional && motion == CH_MOTION_TIME;
    set_playing(self, motion != CH_MOTION_NONE && !self->paused && !unfolds &&
                          state->span == CH_SPAN_STEP);
    if (count == 0)
        return;
    self->position = state->step + fmod(self->position, 1);
    if (result != self->controlled || motion != self->controlled_motion ||
        changes & CH_CHANGE_RESULTS)
        show_controls(self, result, motion);
    move_slider(self);
    g_autofree char *text =
        g_strdup_printf("%s %d of %d", result->step_name, state->step + 1, count);
    gtk_label_set_width_chars(self->label,
                              MAX(14, (int)strlen(result->step_name) + 2 * (int)log10(count) + 6));
    gtk_label_set_text(self->label, text);
}

static void hold_at(ChPlayer *self, double phase)
{
    self->paused = TRUE;
    ch_canvas_scene(self->canvas)->phase = phase;
    follow(self, 0);
    ch_canvas_redraw(self->canvas);
}

/* A paused mode stands at its full swing, which is what a figure wants. */
static void toggle_play(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChPlayer *self = data;
    const ChState *state = ch_document_state(self->document);
    if (self->tick) {
        hold_at(self, 0);
        return;
    }
    self->paused = FALSE;
    ch_document_show_step(self->document, state->result, state->step);
    follow(self, 0);
}

static void move_step(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChPlayer *self = data;
    const ChState *state = ch_document_state(self->document);
    ch_document_show_step(self->document, state->result,
                          state->step +
                              (g_str_equal(g_action_get_name(G_ACTION(action)), "next") ? 1 : -1));
}

static gboolean on_scrub(ChPlayer *self, GtkScrollType scroll, double value)
{
    const ChState *state = ch_document_state(self->document);
    double share = CLAMP(value / WHOLE, 0, 1);
    ChMotionKind motion = get_motion(self);
    hold_at(self, motion == CH_MOTION_LOADING ? acos(2 * share - 1)
                  : motion == CH_MOTION_CYCLE ? 2 * G_PI * share
                                              : 0);
    if (motion == CH_MOTION_TIME)
        ch_document_show_step(self->document, state->result,
                              (int)lround(share * (ch_state_result(state)->steps->len - 1)));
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
    gtk_widget_class_bind_template_child(widget_class, ChPlayer, phase_label);
    gtk_widget_class_bind_template_child(widget_class, ChPlayer, amplitude_label);
    gtk_widget_class_bind_template_child(widget_class, ChPlayer, pace);
    gtk_widget_class_bind_template_child(widget_class, ChPlayer, phase);
    gtk_widget_class_bind_template_child(widget_class, ChPlayer, amplitude);
    gtk_widget_class_bind_template_callback(widget_class, on_scrub);
    gtk_widget_class_bind_template_callback(widget_class, on_amplitude);
}

static void ch_player_init(ChPlayer *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_button_set_icon_name(self->play, "media-playback-start-symbolic");
    ch_widget_describe(GTK_WIDGET(self->play), "Play");
}
