#include "widgets/welcome.h"

#include "widgets/common.h"
#include "widgets/examples.h"
#include "widgets/recent.h"

struct _ChWelcome {
    AdwBin parent;
    GtkBox *templates, *examples, *recent;
    GtkWidget *recent_heading;
    GPtrArray *pictures; /* GtkPicture, one for each example */
};

G_DEFINE_FINAL_TYPE(ChWelcome, ch_welcome, ADW_TYPE_BIN)

static void receive_picture(gpointer owner, gpointer input, gpointer texture)
{
    ChWelcome *self = owner;
    gtk_picture_set_paintable(g_ptr_array_steal_index(self->pictures, 0), texture);
}

static gpointer draw_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    for (const ChExample *example = CH_EXAMPLES; example->file; example++) {
        GdkTexture *picture = ch_example_dup_picture(example, progress);
        if (!picture)
            break;
        ch_job_send(progress->data, receive_picture, picture, g_object_unref);
    }
    return NULL;
}

static const ChJobKind DRAWING = {NULL, draw_in_thread};

void ch_welcome_bind(ChWelcome *self, ChDocument *document)
{
    ch_jobs_start(ch_document_jobs(document), &DRAWING, self, NULL);
}

static GtkWidget *new_button(GtkWidget *child, const char *action, const char *target)
{
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "child", child, "has-frame", FALSE, "action-name", action,
                     "action-target", g_variant_new_string(target), NULL);
    return button;
}

static void add_example(ChWelcome *self, const ChExample *example)
{
    GtkWidget *picture = gtk_picture_new();
    GtkWidget *frame = g_object_new(GTK_TYPE_OVERLAY, "width-request", CH_EXAMPLE_WIDTH,
                                    "height-request", CH_EXAMPLE_HEIGHT, NULL);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
    gtk_overlay_add_overlay(GTK_OVERLAY(frame), picture);
    gtk_box_append(GTK_BOX(box), frame);
    gtk_box_append(GTK_BOX(box), gtk_label_new(example->label));
    g_ptr_array_add(self->pictures, picture);
    GtkWidget *button = new_button(box, "win.open-example", example->file);
    gtk_widget_add_css_class(button, "tile");
    gtk_box_append(example->mode ? self->examples : self->templates, button);
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(CH_WELCOME(object)->pictures);
    G_OBJECT_CLASS(ch_welcome_parent_class)->finalize(object);
}

static void ch_welcome_class_init(ChWelcomeClass *class)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(class);
    G_OBJECT_CLASS(class)->finalize = finalize;
    gtk_widget_class_set_template_from_resource(widget_class, CH_RESOURCE("ui/welcome.ui"));
    gtk_widget_class_bind_template_child(widget_class, ChWelcome, templates);
    gtk_widget_class_bind_template_child(widget_class, ChWelcome, examples);
    gtk_widget_class_bind_template_child(widget_class, ChWelcome, recent);
    gtk_widget_class_bind_template_child(widget_class, ChWelcome, recent_heading);
}

static void ch_welcome_init(ChWelcome *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->pictures = g_ptr_array_new();
    for (const ChExample *example = CH_EXAMPLES; example->file; example++)
        add_example(self, example);
    g_auto(GStrv) paths = ch_recent_dup_paths(4);
    gtk_widget_set_visible(self->recent_heading, *paths != NULL);
    for (char **path = paths; *path; path++) {
        g_autofree char *name = g_path_get_basename(*path);
        GtkWidget *button = new_button(ch_label_new(name, "body"), "win.open-path", *path);
        gtk_widget_set_tooltip_text(button, *path);
        gtk_box_append(self->recent, button);
    }
}
