#include "widgets/message_list.h"

#include "widgets/common.h"

enum {
    MOST_SHOWN = 200
};

struct _ChMessageList {
    AdwBin parent;
    ChDocument *document;
    GtkStackPage *page;
    GtkListBox *list;
    ChMessages *messages;
};

G_DEFINE_FINAL_TYPE(ChMessageList, ch_message_list, ADW_TYPE_BIN)

static GtkWidget *new_row(const ChMessage *message)
{
    static const char *const ICONS[] = {"dialog-information-symbolic", "dialog-warning-symbolic",
                                        "dialog-error-symbolic"};
    static const char *const STYLES[] = {"dim-label", "warning", "error"};
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 8);
    GtkWidget *icon = gtk_image_new_from_icon_name(ICONS[message->severity]);
    gtk_widget_add_css_class(icon, STYLES[message->severity]);
    g_autofree char *sentence = ch_dup_sentence(message->text + message->place_length);
    GtkWidget *text = ch_paragraph_new(sentence, NULL);
    gtk_widget_set_hexpand(text, TRUE);
    gtk_box_append(GTK_BOX(box), icon);
    gtk_box_append(GTK_BOX(box), text);
    if (message->place_length > 2) {
        g_autofree char *place = g_strndup(message->text, (gsize)message->place_length - 2);
        g_autofree char *brief = g_path_get_basename(place);
        gtk_box_append(GTK_BOX(box), ch_label_new(brief, "dim-label"));
    }
    gboolean has_place = message->nodes->len + message->elements->len > 0;
    if (has_place)
        gtk_box_append(GTK_BOX(box), gtk_image_new_from_icon_name("find-location-symbolic"));
    return g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, "activatable", has_place,
                        "tooltip-text", has_place ? "Show in the view" : NULL, NULL);
}

static int graver_first(gconstpointer a, gconstpointer b)
{
    return (int)(*(ChMessage *const *)b)->severity - (int)(*(ChMessage *const *)a)->severity;
}

static void follow(gpointer panel, ChChange changes)
{
    ChMessageList *self = panel;
    const ChState *state = ch_document_state(self->document);
    if (!state->model || !(changes & CH_CHANGE_MESSAGES))
        return;
    gboolean run_applies =
        !(ch_state_is_stale(state) && state->run_messages == state->results->messages);
    const ChMessages *sources[] = {state->file_messages, state->inspection->findings,
                                   run_applies ? state->run_messages : NULL};
    g_ptr_array_set_size(self->messages, 0);
    for (gsize i = 0; i < G_N_ELEMENTS(sources); i++)
        if (sources[i])
            ch_messages_merge(self->messages, sources[i]);
    g_ptr_array_sort(self->messages, graver_first);
    for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, 0));)
        gtk_list_box_remove(self->list, GTK_WIDGET(row));
    int problems = 0;
    for (guint i = 0; i < self->messages->len; i++) {
        problems += ((const ChMessage *)self->messages->pdata[i])->severity != CH_NOTE;
        if (i < MOST_SHOWN)
            gtk_list_box_append(self->list, new_row(self->messages->pdata[i]));
    }
    g_autofree char *title =
        problems ? g_strdup_printf("Messages (%d)", problems) : g_strdup("Messages");
    gtk_stack_page_set_title(self->page, title);
}

static void add_indices(const ChMesh *mesh, const GArray *ids, int (*find)(const ChMesh *, int),
                        GArray *indices)
{
    for (guint i = 0; i < ids->len; i++) {
        int index = find(mesh, g_array_index(ids, int, i));
        if (index >= 0)
            g_array_append_val(indices, index);
    }
}

static void on_activated(ChMessageList *self, GtkListBoxRow *row)
{
    const ChMessage *message = self->messages->pdata[gtk_list_box_row_get_index(row)];
    const ChMesh *mesh = ch_inspection_model(ch_document_state(self->document)->inspection)->mesh;
    ChMembers *members = ch_members_new();
    add_indices(mesh, message->nodes, ch_mesh_find_node, members->nodes);
    add_indices(mesh, message->elements, ch_mesh_find_element, members->elements);
    ch_members_add_nodes_of_elements(members, mesh);
    ch_document_pick(self->document, members, message->elements->len > 0);
    ch_document_show_model(self->document);
}

void ch_message_list_bind(ChMessageList *self, ChDocument *document, GtkStackPage *page)
{
    self->document = document;
    self->page = page;
    ch_document_follow(document, self, follow);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(CH_MESSAGE_LIST(object)->messages);
    G_OBJECT_CLASS(ch_message_list_parent_class)->finalize(object);
}

static void ch_message_list_class_init(ChMessageListClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void ch_message_list_init(ChMessageList *self)
{
    self->messages = ch_messages_new();
    self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE,
                              "css-classes", (const char *[]){"messages", NULL}, NULL);
    gtk_list_box_set_placeholder(self->list,
                                 g_object_new(GTK_TYPE_LABEL, "label",
                                              "The model check found nothing to report.", "vexpand",
                                              TRUE, "margin-top", 24, "css-classes",
                                              (const char *[]){"dim-label", NULL}, NULL));
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(on_activated), self);
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                                  GTK_POLICY_NEVER, "child", self->list, NULL));
}
