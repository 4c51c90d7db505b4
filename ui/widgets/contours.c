#include "widgets/contours.h"

#include "scene/labels.h"
#include "scene/pick.h"
#include "scene/portrayal.h"
#include "widgets/common.h"

static const ChChoice SPANS[] = {[CH_SPAN_STEP] = {"step", "This Step"},
                                 [CH_SPAN_PEAK] = {"peak", "Envelope of All Steps"},
                                 [CH_SPAN_WHEN] = {"when", "When Each Peak Comes"},
                                 {NULL, NULL}};

struct _ChContours {
    AdwBin parent;
    ChDocument *document;
    ChCanvas *canvas;
    GActionMap *actions;
    GtkMenuButton *chooser, *button; /* of the result, and of its field */
    ChResult *listed;                /* whose quantities the menu has */
    ChEnvelope *envelope;            /* of that, or NULL */
    const ChQuantity *awaited;
    ChProbe hovered;
    guint result_count;
};

G_DEFINE_FINAL_TYPE(ChContours, ch_contours, ADW_TYPE_BIN)

static GMenu *get_submenu(GHashTable *submenus, GMenu *parent, const char *heading)
{
    GMenu *submenu = g_hash_table_lookup(submenus, heading);
    if (!submenu) {
        submenu = g_menu_new();
        g_hash_table_insert(submenus, (gpointer)heading, submenu);
        g_menu_append_submenu(parent, heading, G_MENU_MODEL(submenu));
    }
    return submenu;
}

static void make_menu(ChContours *self, const ChResult *result, int step)
{
    g_autoptr(GHashTable) submenus =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, g_object_unref);
    g_autoptr(GMenu) menu = g_menu_new();
    GMenu *sections[] = {g_menu_new(), g_menu_new(), g_menu_new(), g_menu_new()};
    for (const ChQuantity *quantity = CH_QUANTITIES; quantity->key; quantity++) {
        const ChResultField *layout = ch_quantity_get_layout(quantity, result, step);
        if (ch_quantity_suits(quantity, result, step) &&
            (layout->location != CH_AT_WHOLE || *result->abscissa))
            ch_menu_append(quantity->group ? get_submenu(submenus, sections[1], quantity->group)
                                           : sections[0],
                           quantity->label, "view.contours", quantity->key);
    }
    ch_menu_append(sections[0], "No Contours", "view.contours", "none");
    for (const ChChoice *span = SPANS; ch_result_has_envelopes(result) && span->key; span++)
        ch_menu_append(sections[2], span->label, "view.span", span->key);
    for (const ChChoice *part = ch_kind_find_field(&CH_DISPLAY, "part")->choices;
         result->motion == CH_MOTION_CYCLE && part->key; part++)
        ch_menu_append(sections[3], part->label, "display.part", part->key);
    for (gsize i = 0; i < G_N_ELEMENTS(sections); i++) {
        g_menu_append_section(menu, NULL, G_MENU_MODEL(sections[i]));
        g_object_unref(sections[i]);
    }
    gtk_menu_button_set_menu_model(self->button, G_MENU_MODEL(menu));
}

static void set_label(GtkMenuButton *button, const char *text)
{
    gtk_label_set_text(GTK_LABEL(gtk_menu_button_get_child(button)), text);
}

static void list_results(ChContours *self, const ChState *state)
{
    const GPtrArray *results = state->results->results;
    g_autoptr(GMenu) menu = g_menu_new();
    for (guint i = 0; i < results->len; i++)
        ch_menu_append(menu, ((const ChResult *)results->pdata[i])->name, "view.result",
                       ((const ChResult *)results->pdata[i])->name);
    gtk_menu_button_set_menu_model(self->chooser, G_MENU_MODEL(menu));
    gtk_widget_set_visible(GTK_WIDGET(self->chooser), results->len > 1);
    set_label(self->chooser, ch_state_result(state)->name);
}

typedef struct {
    ChResult *result;
    const ChQuantity *quantity;
} Request;

static void free_request(gpointer data)
{
    ch_result_unref(((Request *)data)->result);
    g_free(data);
}

static gpointer envelop_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    return ch_envelope_new(((Request *)input)->quantity, ((Request *)input)->result, progress,
                           error);
}

static void enveloped(gpointer owner, gpointer input, gpointer envelope, const GError *error)
{
    ChContours *self = owner;
    g_clear_pointer(&self->envelope, ch_envelope_unref);
    self->envelope = envelope ? ch_envelope_ref(envelope) : NULL;
    if (envelope && ch_state_shows_step(ch_document_state(self->document)))
        ch_contours_show(self);
}

static const ChJobKind ENVELOPING = {"Finding the envelope", envelop_in_thread, free_request,
                                     (GDestroyNotify)ch_envelope_unref, enveloped};

/* NULL while it is being found. */
static const ChEnvelope *get_envelope(ChContours *self, const ChQuantity *quantity)
{
    ChJobs *jobs = ch_document_jobs(self->document);
    if (self->envelope && self->envelope->quantity == quantity)
        return self->envelope;
    if (self->awaited != quantity || !ch_jobs_running(jobs, &ENVELOPING)) {
        ch_jobs_cancel(jobs, &ENVELOPING);
        self->awaited = quantity;
        ch_jobs_start(
            jobs, &ENVELOPING, self,
            g_memdup2(&(Request){ch_result_ref(self->listed), quantity}, sizeof(Request)));
    }
    return NULL;
}

static void show_probe(ChContours *self);

static void set_state(ChContours *self, const char *name, const char *value)
{
    g_simple_action_set_state(G_SIMPLE_ACTION(g_action_map_lookup_action(self->actions, name)),
                              g_variant_new_string(value));
}

void ch_contours_show(ChContours *self)
{
    const ChState *state = ch_document_state(self->document);
    const ChResult *result = ch_state_result(state);
    const ChSurface *surface = state->results_inspection->surface;
    const ChQuantity *quantity = ch_state_quantity(state);
    ChScene *scene = ch_canvas_scene(self->canvas);
    if (result != self->listed || state->results->results->len != self->result_count)
        list_results(self, state);
    self->result_count = state->results->results->len;
    if (result != self->listed) {
        ch_jobs_cancel(ch_document_jobs(self->document), &ENVELOPING);
        g_clear_pointer(&self->envelope, ch_envelope_unref);
        g_clear_pointer(&self->listed, ch_result_unref);
        self->listed = ch_result_ref(result);
        self->hovered = CH_NO_PROBE;
        make_menu(self, result, state->step);
    }
    const ChEnvelope *envelope = state->span != CH_SPAN_STEP ? get_envelope(self, quantity) : NULL;
    if (envelope)
        ch_scene_show_envelope(scene, surface, result, envelope, state->span == CH_SPAN_WHEN);
    else
        ch_scene_show_step(scene, surface, result, state->step, state->quantity ? quantity : NULL);
    ch_scene_mark_node(scene, state->site_node);
    set_label(self->button, state->quantity ? quantity->label : "No Contours");
    set_state(self, "result", result->name);
    set_state(self, "contours", state->quantity ? quantity->key : "none");
    set_state(self, "span", SPANS[state->span].key);
    show_probe(self);
}

static void change_quantity(GSimpleAction *action, GVariant *key, gpointer data)
{
    ChContours *self = data;
    ch_document_show_quantity(self->document, ch_quantity_find(g_variant_get_string(key, NULL)),
                              ch_document_state(self->document)->span);
}

static void change_result(GSimpleAction *action, GVariant *name, gpointer data)
{
    ChContours *self = data;
    const ChState *state = ch_document_state(self->document);
    for (int i = 0; state->results && i < (int)state->results->results->len; i++) {
        const ChResult *result = state->results->results->pdata[i];
        if (i != state->result && g_str_equal(result->name, g_variant_get_string(name, NULL)))
            ch_document_show_step(self->document, i, ch_result_find_first_step(result));
    }
}

static void change_span(GSimpleAction *action, GVariant *key, gpointer data)
{
    ChContours *self = data;
    for (ChSpanOfSteps span = 0; SPANS[span].key; span++)
        if (g_str_equal(SPANS[span].key, g_variant_get_string(key, NULL)))
            ch_document_show_quantity(self->document, ch_document_state(self->document)->quantity,
                                      span);
}

/* Its node is −1 beside the model. */
static ChProbe find_probe(ChContours *self, double x, double y)
{
    const ChScene *scene = ch_canvas_scene(self->canvas);
    float weights[2];
    float unused[2];
    ch_scene_weights(scene, weights, unused);
    ChHit hit = x < 0 ? (ChHit){-1}
                      : ch_pick_moved(scene->surface, scene->pose, weights, &scene->camera,
                                      ch_canvas_frame(self->canvas), x, y);
    return hit.patch >= 0 ? ch_pick_probe(scene->surface, hit) : CH_NO_PROBE;
}

static void show_probe(ChContours *self)
{
    ChScene *scene = ch_canvas_scene(self->canvas);
    scene->probe = self->hovered.node >= 0 ? ch_label_of_probe(scene, self->hovered) : (ChLabel){0};
    ch_canvas_redraw(self->canvas);
}

static void on_hover(gpointer data, double x, double y)
{
    ChContours *self = data;
    ChProbe before = self->hovered;
    self->hovered = find_probe(self, x, y);
    if (before.node >= 0 || self->hovered.node >= 0)
        show_probe(self);
}

static void on_click(gpointer data, double x, double y, gboolean add)
{
    ChContours *self = data;
    const ChScene *scene = ch_canvas_scene(self->canvas);
    /* The label that is showing is the one that is meant, though the model has moved on. */
    ChProbe probe = self->hovered.node >= 0 ? self->hovered : find_probe(self, x, y);
    if (probe.node < 0) {
        if (scene->view->legend && ch_scene_has_contours(scene) &&
            x > ch_canvas_frame(self->canvas).width - CH_LEGEND_WIDTH)
            gtk_widget_activate_action(GTK_WIDGET(self), "win.show-display", NULL);
    } else if (*scene->subject.result->abscissa && !add) {
        ch_document_probe(self->document, probe);
    } else {
        g_autoptr(json_t) values =
            json_pack("{so}", "pins", ch_labels_dup_toggled_pins(scene, probe));
        ch_document_adjust(self->document, values, NULL);
    }
}

static void on_escape(gpointer data)
{
    g_autoptr(json_t) values = json_pack("{s[]}", "pins");
    ch_document_adjust(CH_CONTOURS(data)->document, values, NULL);
}

void ch_contours_start_probing(ChContours *self)
{
    static const ChTool PROBE = {on_hover, on_click, NULL, on_escape};
    self->hovered = CH_NO_PROBE;
    ch_canvas_set_tool(self->canvas, &PROBE, self);
}

void ch_contours_bind(ChContours *self, ChDocument *document, ChCanvas *canvas, GActionMap *actions)
{
    static const GActionEntry ENTRIES[] = {
        {"contours", NULL, "s", "'displacement'", change_quantity},
        {"result", NULL, "s", "''", change_result},
        {"span", NULL, "s", "'step'", change_span}};
    self->document = document;
    self->canvas = canvas;
    self->actions = actions;
    g_action_map_add_action_entries(actions, ENTRIES, G_N_ELEMENTS(ENTRIES), self);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&CH_CONTOURS(object)->listed, ch_result_unref);
    g_clear_pointer(&CH_CONTOURS(object)->envelope, ch_envelope_unref);
    G_OBJECT_CLASS(ch_contours_parent_class)->finalize(object);
}

static void ch_contours_class_init(ChContoursClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static GtkMenuButton *add_button(GtkWidget *box, const char *tooltip)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_MENU_BUTTON, "child", ch_label_new(NULL, NULL), "always-show-arrow",
                     TRUE, "has-frame", FALSE, "tooltip-text", tooltip, NULL);
    gtk_box_append(GTK_BOX(box), button);
    return GTK_MENU_BUTTON(button);
}

static void ch_contours_init(ChContours *self)
{
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
    self->chooser = add_button(box, "Which analysis");
    self->button = add_button(box, "What the colours show");
    adw_bin_set_child(ADW_BIN(self), box);
}
