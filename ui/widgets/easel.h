/* Draws pictures on a thread of its own, where drawing is done by the processor and would hold up
 * the window. Of the requests that wait, only the last is drawn. */
#pragma once

#include "scene/scene.h"

#include <cairo.h>
#include <gtk/gtk.h>

typedef struct ChEasel ChEasel;

/* `show` is called on the main thread, and borrows the picture. */
ChEasel *ch_easel_new(void (*show)(gpointer data, GdkTexture *picture), gpointer data);
void ch_easel_free(ChEasel *easel);

void ch_easel_request(ChEasel *easel, const ChScene *scene, ChFrame frame, double scale,
                      gboolean smooth);

/* Takes the image. Any thread may call it. */
GdkTexture *ch_texture_of_image(cairo_surface_t *image);
