#include "widgets/comparison.h"

#include "scene/portrayal.h"
#include "widgets/common.h"

struct _ChComparison {
    AdwBin parent;
    ChDocument *document;
    ChCanvas *canvas, *own;
    GSimpleAction *action;
    gboolean shows_partner; /* it was opened for that, and not by the user */
};

G_DEFINE_FINAL_TYPE(ChComparison, ch_comparison, ADW_TYPE_BIN)

const ChScene *ch_comparison_scene(ChComparison *self)
{
    return gtk_widget_get_visible(GTK_WIDGET(self)) ? ch_canvas_scene(self->own) : NULL;
}

static void update_action(ChComparison *self)
{
    g_simple_action_set_enabled(self->action,
                                ch_state_shows_step(ch_document_state(self->document)) ||
                                    ch_comparison_scene(self));
}

static void set_open(ChComparison *self, gboolean open)
{
    const ChScene *shown = ch_canvas_scene(self->canvas);
    ChScene *scene = ch_canvas_scene(self->own);
    ChSubject subject = shown->subject;
    g_simple_action_set_state(self->action, g_variant_new_boolean(open));
    gtk_widget_set_visible(GTK_WIDGET(self), open);
    update_action(self);
    self->shows_partner = FALSE;
    ch_scene_set_display(scene, shown->display);
    scene->amplitude = shown->amplitude;
    if (!open)
        ch_scene_show_mesh(scene, NULL);
    else if (subject.envelope)
        ch_scene_show_envelope(scene, shown->surface, subject.result, subject.envelope,
                               subject.when);
    else
        ch_scene_show_step(scene, shown->surface, subject.result, subject.step, subject.quantity);
    ch_canvas_link(self->canvas, open ? self->own : NULL, 0);
}

static void change_state(GSimpleAction *action, GVariant *value, gpointer data)
{
    ChComparison *self = data;
    const ChState *state = ch_document_state(self->document);
    set_open(self, g_variant_get_boolean(value));
    if (!g_variant_get_boolean(value))
        return;
    const ChResult *result = ch_state_result(state);
    if (!*result->abscissa && state->step + 1 < (int)result->steps->len)
        ch_document_show_step(self->document, state->result, state->step + 1);
    else
        ch_widget_notify(GTK_WIDGET(self),
                         "The left view keeps this; choose another field or result for the right");
}

static void follow_partner(ChComparison *self, const ChState *state)
{
    const ChScene *shown = ch_canvas_scene(self->canvas);
    ChScene *scene = ch_canvas_scene(self->own);
    if (!ch_state_shows_step(state) || state->partner < 0) {
        if (self->shows_partner)
            set_open(self, FALSE);
        return;
    }
    set_open(self, TRUE);
    self->shows_partner = TRUE;
    ch_scene_show_step(scene, shown->surface, shown->subject.result, state->partner,
                       shown->subject.quantity);
    ch_canvas_link(self->canvas, self->own, state->partner_phase);
}

/* Two fields of one time history run together. */
static void follow(gpointer panel, ChChange changes)
{
    ChComparison *self = panel;
    const ChState *state = ch_document_state(self->document);
    const ChScene *shown = ch_canvas_scene(self->canvas);
    ChScene *scene = ch_canvas_scene(self->own);
    update_action(self);
    if (ch_comparison_scene(self) && changes & CH_CHANGE_OPENED)
        set_open(self, FALSE);
    if (changes & (CH_CHANGE_STEP | CH_CHANGE_SITE))
        follow_partner(self, state);
    if (!ch_comparison_scene(self))
        return;
    gboolean same_model = shown->subject.result &&
                          shown->surface->structure->model == scene->surface->structure->model;
    gboolean in_step = scene->subject.result == shown->subject.result &&
                       scene->motion == CH_MOTION_TIME && !shown->subject.envelope;
    if (!(changes & CH_CHANGE_DISPLAY) && !(same_model && shown->surface != scene->surface) &&
        !(in_step && scene->subject.step != shown->subject.step))
        return;
    g_autoptr(ChItem) before = ch_item_ref(scene->display);
    const ChView *kept = before->data;
    ch_scene_set_display(scene, state->display);
    /* The range of one field means nothing for another. */
    if (scene->subject.quantity != shown->subject.quantity)
        ch_scene_adjust(scene,
                        json_pack("{sososb}", "minimum", ch_json_number(kept->minimum), "maximum",
                                  ch_json_number(kept->maximum), "logarithmic", kept->logarithmic));
    scene->subject.step = in_step ? shown->subject.step : scene->subject.step;
    ch_scene_show_again(scene, same_model ? shown->surface : scene->surface);
    ch_canvas_redraw(self->canvas);
}

void ch_comparison_bind(ChComparison *self, ChDocument *document, ChCanvas *canvas,
                        GActionMap *actions)
{
    static const GActionEntry ENTRY = {"compare", NULL, NULL, "false", change_state};
    self->document = document;
    self->canvas = canvas;
    g_action_map_add_action_entries(actions, &ENTRY, 1, self);
    self->action = G_SIMPLE_ACTION(g_action_map_lookup_action(actions, ENTRY.name));
    ch_document_follow(document, self, follow);
}

static void ch_comparison_class_init(ChComparisonClass *class)
{
}

static void ch_comparison_init(ChComparison *self)
{
    self->own = g_object_new(CH_TYPE_CANVAS, "name", "Kept view", NULL);
    g_object_set(self, "child", self->own, "visible", FALSE, "css-classes",
                 (const char *[]){"comparison", NULL}, NULL);
}
