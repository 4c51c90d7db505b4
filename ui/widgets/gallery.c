#include "widgets/gallery.h"

#include "render/figure.h"
#include "scene/portrayal.h"
#include "widgets/common.h"
#include "widgets/easel.h"

enum {
    WIDTH = 138,
    HEIGHT = 100
};

struct _ChGallery {
    AdwBin parent;
    ChDocument *document;
    ChCanvas *canvas;
    ChScene *drawn; /* what the pictures are of, or NULL */
    GListStore *pictures;
    GtkSingleSelection *selection;
    gboolean updating;
};

G_DEFINE_FINAL_TYPE(ChGallery, ch_gallery, ADW_TYPE_BIN)

static void show_step(ChGallery *self)
{
    const ChState *state = ch_document_state(self->document);
    self->updating = TRUE;
    gtk_single_selection_set_selected(
        self->selection, state->showing_results ? (guint)state->step : GTK_INVALID_LIST_POSITION);
    self->updating = FALSE;
}

static void receive_picture(gpointer owner, gpointer input, gpointer picture)
{
    g_list_store_append(CH_GALLERY(owner)->pictures, picture);
    show_step(owner);
}

/* Drawn as if twice the size, so that lines are fine. */
static gpointer draw_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    static const ChFrame FRAME = {2 * WIDTH, 2 * HEIGHT};
    ChScene *scene = input;
    ChSubject subject = scene->subject;
    g_autoptr(ChOffscreen) offscreen = ch_offscreen_new();
    ch_scene_adjust(scene, json_pack("{sbsbsbsbsbsbs[]}", "legend", FALSE, "captions", FALSE,
                                     "axes", FALSE, "extremes", FALSE, "node_numbers", FALSE,
                                     "element_numbers", FALSE, "pins"));
    scene->transparent = TRUE;
    scene->phase = 0;
    for (int step = 0; step < (int)subject.result->steps->len &&
                       !g_cancellable_is_cancelled(progress->cancellable);
         step++) {
        ch_scene_show_step(scene, scene->surface, subject.result, step, subject.quantity);
        ch_scene_fit(scene, FRAME);
        ch_job_send(progress->data, receive_picture,
                    ch_texture_of_image(ch_figure_dup_view(offscreen, scene, FRAME, 1, TRUE)),
                    g_object_unref);
    }
    return NULL;
}

static const ChJobKind DRAWING = {NULL, draw_in_thread, (GDestroyNotify)ch_scene_free};

static gboolean is_drawn(const ChScene *drawn, const ChScene *scene)
{
    return drawn && drawn->surface == scene->surface && drawn->display == scene->display &&
           drawn->dark == scene->dark && drawn->subject.result == scene->subject.result &&
           drawn->subject.quantity == scene->subject.quantity &&
           drawn->camera.azimuth == scene->camera.azimuth &&
           drawn->camera.elevation == scene->camera.elevation;
}

static void follow(gpointer panel, ChChange changes)
{
    ChGallery *self = panel;
    const ChState *state = ch_document_state(self->document);
    const ChResult *result = ch_state_result(state);
    gboolean suits =
        result && result->steps->len > 1 && !*result->abscissa && result->charts->len == 0;
    gtk_widget_set_visible(GTK_WIDGET(self), suits);
    if (!suits)
        g_clear_pointer(&self->drawn, ch_scene_free);
    if (!suits || !gtk_widget_get_mapped(GTK_WIDGET(self))) {
        if (ch_jobs_running(ch_document_jobs(self->document), &DRAWING))
            g_clear_pointer(&self->drawn, ch_scene_free);
        ch_jobs_cancel(ch_document_jobs(self->document), &DRAWING);
        return;
    }
    g_autoptr(ChScene) scene = ch_scene_copy(ch_canvas_scene(self->canvas));
    for (ChLayer layer = 0; layer < CH_LAYER_COUNT; layer++)
        ch_scene_set_layer(scene, layer, NULL);
    if (!state->showing_results)
        ch_scene_show_step(scene, state->results_inspection->surface, result, state->step,
                           state->quantity ? ch_state_quantity(state) : NULL);
    /* Turning the model does not take the pictures from under the pointer. */
    if (self->drawn && changes != CH_CHANGE_ALL)
        scene->camera = self->drawn->camera;
    if (!is_drawn(self->drawn, scene)) {
        ch_jobs_cancel(ch_document_jobs(self->document), &DRAWING);
        g_list_store_remove_all(self->pictures);
        g_clear_pointer(&self->drawn, ch_scene_free);
        scene->camera = ch_canvas_scene(self->canvas)->camera;
        self->drawn = ch_scene_copy(scene);
        ch_jobs_start(ch_document_jobs(self->document), &DRAWING, self, g_steal_pointer(&scene));
    }
    show_step(self);
}

static void on_map(ChGallery *self)
{
    follow(self, CH_CHANGE_ALL);
}

static void on_selected(ChGallery *self)
{
    guint step = gtk_single_selection_get_selected(self->selection);
    if (!self->updating && step != GTK_INVALID_LIST_POSITION)
        ch_document_show_step(self->document, ch_document_state(self->document)->result, (int)step);
}

static void bind_picture(ChGallery *self, GtkListItem *item)
{
    g_autofree char *label = self->drawn
                                 ? ch_result_dup_step_label(self->drawn->subject.result,
                                                            (int)gtk_list_item_get_position(item))
                                 : NULL;
    GtkWidget *frame =
        g_object_new(GTK_TYPE_OVERLAY, "width-request", WIDTH, "height-request", HEIGHT, NULL);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                  "tooltip-text", label, NULL);
    GtkWidget *caption = ch_label_new(label, "caption");
    g_object_set(caption, "xalign", 0.5F, "max-width-chars", 1, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(frame),
                            gtk_picture_new_for_paintable(gtk_list_item_get_item(item)));
    gtk_box_append(GTK_BOX(box), frame);
    gtk_box_append(GTK_BOX(box), caption);
    gtk_list_item_set_child(item, box);
}

void ch_gallery_bind(ChGallery *self, ChDocument *document, ChCanvas *canvas)
{
    self->document = document;
    self->canvas = canvas;
    g_signal_connect(self, "map", G_CALLBACK(on_map), NULL);
    ch_document_follow(document, self, follow);
}

static void finalize(GObject *object)
{
    g_clear_pointer(&CH_GALLERY(object)->drawn, ch_scene_free);
    G_OBJECT_CLASS(ch_gallery_parent_class)->finalize(object);
}

static void ch_gallery_class_init(ChGalleryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void ch_gallery_init(ChGallery *self)
{
    self->pictures = g_list_store_new(GDK_TYPE_TEXTURE);
    self->selection = gtk_single_selection_new(G_LIST_MODEL(self->pictures));
    g_object_set(self->selection, "autoselect", FALSE, "can-unselect", TRUE, NULL);
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
    g_signal_connect_swapped(factory, "bind", G_CALLBACK(bind_picture), self);
    g_signal_connect_swapped(self->selection, "notify::selected", G_CALLBACK(on_selected), self);
    GtkWidget *grid = gtk_grid_view_new(GTK_SELECTION_MODEL(self->selection), factory);
    gtk_grid_view_set_max_columns(GTK_GRID_VIEW(grid), 12);
    adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                                  GTK_POLICY_NEVER, "child", grid, NULL));
}
