#include "config.h"
#include "mesh/shaft.h"
#include "widgets/common.h"
#include "widgets/meshing.h"
#include "widgets/shortcuts.h"
#include "widgets/solving.h"
#include "widgets/window_private.h"

G_DEFINE_FINAL_TYPE(ChWindow, ch_window, ADW_TYPE_APPLICATION_WINDOW)

ChDocument *ch_window_document(ChWindow *self)
{
    return self->document;
}

ChCanvas *ch_window_canvas(ChWindow *self)
{
    return ch_viewport_canvas(self->viewport);
}

static GSimpleAction *get_action(ChWindow *self, const char *name)
{
    return G_SIMPLE_ACTION(g_action_map_lookup_action(G_ACTION_MAP(self), name));
}

static void update_actions(ChWindow *self)
{
    static const char *const NEED_MODEL[] = {
        "save",       "save-as", "export",       "add",          "remove",
        "show-model", "merge",   "save-journal", "copy-picture", "show-display"};
    const ChState *state = ch_document_state(self->document);
    const char *stage = NULL;
    double fraction = 0;
    for (gsize i = 0; i < G_N_ELEMENTS(NEED_MODEL); i++)
        g_simple_action_set_enabled(get_action(self, NEED_MODEL[i]), state->model != NULL);
    g_simple_action_set_enabled(get_action(self, "solve"),
                                state->model && !ch_solving_is_running(self->document) &&
                                    !ch_meshing_is_running(self->document));
    g_simple_action_set_enabled(
        get_action(self, "cancel"),
        ch_jobs_get_foreground(ch_document_jobs(self->document), &stage, &fraction) != NULL);
    g_simple_action_set_enabled(get_action(self, "undo"), ch_document_can_move(self->document, -1));
    g_simple_action_set_enabled(get_action(self, "redo"), ch_document_can_move(self->document, 1));
    g_simple_action_set_enabled(get_action(self, "save-results"), state->results != NULL);
    g_simple_action_set_enabled(get_action(self, "export-results"), state->results != NULL);
    g_simple_action_set_enabled(get_action(self, "show-results"), state->results != NULL);
    g_simple_action_set_state(get_action(self, "show-model"),
                              g_variant_new_boolean(!state->showing_results));
    g_simple_action_set_state(get_action(self, "show-results"),
                              g_variant_new_boolean(state->showing_results));
}

static guint count_problems(const ChMessages *messages)
{
    guint count = 0;
    for (guint i = 0; messages && i < messages->len; i++)
        count += ((const ChMessage *)messages->pdata[i])->severity != CH_NOTE;
    return count;
}

/* Whatever casts doubt on a result must be seen with it. */
static void show_outcome(ChWindow *self, const ChState *state, ChChange changes)
{
    guint problems = count_problems(state->run_messages);
    const ChResult *result = ch_state_result(state);
    gboolean has_charts = result && (result->charts->len > 0 || *result->abscissa);
    gboolean on_table = gtk_stack_get_visible_child(self->panels) == GTK_WIDGET(self->table);
    gboolean on_chart = gtk_stack_get_visible_child(self->panels) == GTK_WIDGET(self->chart);
    gtk_widget_set_visible(GTK_WIDGET(self->chart), has_charts);
    if (result &&
        (changes == CH_CHANGE_SITE || (changes & CH_CHANGE_RESULTS && (on_table || on_chart))))
        gtk_stack_set_visible_child_name(self->panels, has_charts ? "chart" : "table");
    if (changes == CH_CHANGE_MESSAGES && state->run_messages) {
        gtk_stack_set_visible_child_name(self->panels, "messages");
        ch_widget_notify(GTK_WIDGET(self), "That did not work: see the messages");
    } else if (changes & CH_CHANGE_RESULTS && changes & CH_CHANGE_MESSAGES) {
        gtk_stack_set_visible_child_name(self->panels, !result      ? "messages"
                                                       : has_charts ? "chart"
                                                                    : "table");
        if (problems > 0)
            ch_widget_notify(GTK_WIDGET(self), "Solved with %u %s: see the messages", problems,
                             problems == 1 ? "warning" : "warnings");
    }
}

static void follow(gpointer panel, ChChange changes)
{
    ChWindow *self = panel;
    const ChState *state = ch_document_state(self->document);
    update_actions(self);
    gtk_stack_set_visible_child_name(self->pages, state->model ? "work" : "welcome");
    gtk_widget_set_visible(self->model_tools, state->model != NULL);
    gtk_widget_set_visible(self->solve_tools, state->model != NULL);
    if (!state->model)
        return;
    g_autofree char *title = g_strconcat(state->name, state->modified ? " •" : "", NULL);
    adw_window_title_set_title(self->heading, title);
    gtk_window_set_title(GTK_WINDOW(self), title);
    show_outcome(self, state, changes);
    gtk_widget_set_visible(self->table_tools,
                           gtk_stack_get_visible_child(self->panels) == GTK_WIDGET(self->table) &&
                               state->results);
    const ChItem *item = ch_state_item(state);
    if (changes & CH_CHANGE_SELECTION && !state->picked)
        gtk_stack_set_visible_child_name(self->side, "properties");
    if (changes & CH_CHANGE_SELECTION && !state->showing_results && item &&
        item->kind == &CH_SHAFT_PART.kind)
        gtk_stack_set_visible_child_name(self->panels, "rotor");
    ch_window_keep_recovery(self, changes);
}

static void on_panel_changed(ChWindow *self)
{
    gtk_widget_set_visible(self->table_tools,
                           gtk_stack_get_visible_child(self->panels) == GTK_WIDGET(self->table) &&
                               ch_document_state(self->document)->results);
    /* These need more room than a few rows do. */
    GtkWidget *panel = gtk_stack_get_visible_child(self->panels);
    /* A file may open before the window has its size. */
    int room = MAX(gtk_widget_get_height(GTK_WIDGET(self->pages)), 640) * 48 / 100;
    int position = gtk_paned_get_position(self->middle);
    if ((panel == GTK_WIDGET(self->chart) || panel == GTK_WIDGET(self->rotor)) &&
        (position > room || position == 0))
        gtk_paned_set_position(self->middle, room);
}

static void activate_solve(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    ch_rotor_editor_settle(self->rotor);
    if (ch_inspector_settle(self->inspector))
        ch_solving_start(self->document);
    else
        ch_widget_notify(GTK_WIDGET(self), "Correct the value that is marked in red first");
}

static void activate_cancel(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChJobs *jobs = ch_document_jobs(CH_WINDOW(data)->document);
    const char *stage = NULL;
    double fraction = 0;
    ch_jobs_stop(jobs, ch_jobs_get_foreground(jobs, &stage, &fraction));
}

static void activate_show(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    ChWindow *self = data;
    const ChState *state = ch_document_state(self->document);
    if (action == get_action(self, "show-model"))
        ch_document_show_model(self->document);
    else
        ch_document_show_step(self->document, state->result, state->step);
}

static void activate_notify(GSimpleAction *action, GVariant *text, gpointer data)
{
    ChWindow *self = data;
    g_autofree char *markup = g_markup_escape_text(g_variant_get_string(text, NULL), -1);
    if (self->toast)
        adw_toast_dismiss(self->toast);
    g_set_weak_pointer(&self->toast, adw_toast_new(markup));
    adw_toast_set_timeout(self->toast, 4);
    adw_toast_overlay_add_toast(self->toasts, self->toast);
}

static void activate_about(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    adw_show_about_window(self, "application-name", "Chladni", "application-icon",
                          gtk_window_get_default_icon_name(), "version", CH_VERSION, "comments",
                          "Finite elements for structural dynamics.", NULL);
}

static void activate_shortcuts(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    ch_shortcuts_show(self);
}

static void activate_show_display(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    gtk_stack_set_visible_child_name(CH_WINDOW(self)->side, "display");
}

static void activate_copy_table(GSimpleAction *action, GVariant *parameter, gpointer self)
{
    gtk_widget_activate_action(GTK_WIDGET(CH_WINDOW(self)->table), "table.copy", NULL);
}

static void close_now(ChWindow *self, const char *unused)
{

    ch_jobs_cancel(ch_document_jobs(self->document), NULL);
    ch_window_drop_recovery(self, FALSE);
    gtk_window_destroy(GTK_WINDOW(self));
}

static gboolean close_request(GtkWindow *window)
{
    ch_window_confirm_discard(CH_WINDOW(window), close_now, NULL);
    return TRUE;
}

ChWindow *ch_window_new(GtkApplication *application, const char *path)
{
    ChWindow *self = g_object_new(CH_TYPE_WINDOW, "application", application, NULL);
    if (path)
        ch_window_open(self, path);
    ch_welcome_bind(self->welcome, self->document);
    return self;
}

static void dispose(GObject *object)
{
    ChWindow *self = CH_WINDOW(object);
    ch_jobs_cancel(ch_document_jobs(self->document), NULL);
    ch_window_drop_recovery(self, ch_document_state(self->document)->modified);
    g_clear_weak_pointer(&self->toast);
    g_clear_object(&self->chooser);
    G_OBJECT_CLASS(ch_window_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    ChWindow *self = CH_WINDOW(object);
    g_object_unref(self->document);
    g_free(self->after_saving_argument);
    ch_item_unref(self->order);
    g_clear_pointer(&self->export, ch_export_free);
    G_OBJECT_CLASS(ch_window_parent_class)->finalize(object);
}

#define BIND(member) gtk_widget_class_bind_template_child(widget_class, ChWindow, member)

static void ch_window_class_init(ChWindowClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    GTK_WINDOW_CLASS(class)->close_request = close_request;
    const GType panels[] = {CH_TYPE_WELCOME,      CH_TYPE_TREE,          CH_TYPE_VIEWPORT,
                            CH_TYPE_TABLE_VIEW,   CH_TYPE_MESH_TABLE,    CH_TYPE_MESSAGE_LIST,
                            CH_TYPE_INSPECTOR,    CH_TYPE_STATUS_BAR,    CH_TYPE_CHART_VIEW,
                            CH_TYPE_ROTOR_EDITOR, CH_TYPE_DISPLAY_PANEL, CH_TYPE_GALLERY};
    for (gsize i = 0; i < G_N_ELEMENTS(panels); i++)
        g_type_ensure(panels[i]);
    gtk_widget_class_set_template_from_resource(widget_class, CH_RESOURCE("ui/window.ui"));
    BIND(heading);
    BIND(toasts);
    BIND(pages);
    BIND(panels);
    BIND(model_tools);
    BIND(solve_tools);
    BIND(table_tools);
    BIND(table_chooser);
    BIND(recent_menu);
    BIND(example_menu);
    BIND(template_menu);
    BIND(nodes);
    BIND(elements);
    BIND(welcome);
    BIND(tree);
    BIND(viewport);
    BIND(table);
    BIND(chart);
    BIND(rotor);
    BIND(middle);
    BIND(messages);
    BIND(inspector);
    BIND(side);
    BIND(display);
    BIND(gallery);
    BIND(status);
}

static void ch_window_init(ChWindow *self)
{
    static const GActionEntry ENTRIES[] = {
        {"solve", activate_solve},
        {"cancel", activate_cancel},
        {"show-model", activate_show, NULL, "true"},
        {"show-results", activate_show, NULL, "false"},
        {"notify", activate_notify, "s"},
        {"about", activate_about},
        {"shortcuts", activate_shortcuts},
        {"show-display", activate_show_display},
        {"copy-table", activate_copy_table},
    };
    self->document = ch_document_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    g_action_map_add_action_entries(G_ACTION_MAP(self), ENTRIES, G_N_ELEMENTS(ENTRIES), self);
    g_signal_connect_object(self->panels, "notify::visible-child", G_CALLBACK(on_panel_changed),
                            self, G_CONNECT_SWAPPED);
    ch_window_add_file_actions(self);
    ch_window_add_export_actions(self);
    ch_window_add_edit_actions(self);
    ch_window_add_selection_actions(self);
    ch_mesh_table_bind(self->nodes, self->document, FALSE);
    ch_mesh_table_bind(self->elements, self->document, TRUE);
    ch_tree_bind(self->tree, self->document);
    ch_viewport_bind(self->viewport, self->document, GTK_WIDGET(self));
    ch_table_view_bind(self->table, self->document, self->table_chooser);
    ch_message_list_bind(self->messages, self->document,
                         gtk_stack_get_page(self->panels, GTK_WIDGET(self->messages)));
    /* A tab goes when its panel hides. */
    for (GtkWidget *panel = gtk_widget_get_first_child(GTK_WIDGET(self->panels)); panel;
         panel = gtk_widget_get_next_sibling(panel))
        g_object_bind_property(panel, "visible", gtk_stack_get_page(self->panels, panel), "visible",
                               G_BINDING_SYNC_CREATE);
    ch_chart_view_bind(self->chart, self->document);
    ch_rotor_editor_bind(self->rotor, self->document);
    ch_inspector_bind(self->inspector, self->document);
    ch_display_panel_bind(self->display, self->document, GTK_WIDGET(self));
    ch_gallery_bind(self->gallery, self->document, ch_window_canvas(self));
    ch_status_bar_bind(self->status, self->document);
    g_signal_connect_object(ch_document_jobs(self->document), "changed", G_CALLBACK(update_actions),
                            self, G_CONNECT_SWAPPED);
    ch_document_follow(self->document, self, follow);
}
