/* Puts a scene on the screen: through the graphics card, or where GTK has none, from an easel. */
#pragma once

#include "scene/scene.h"

#include <adwaita.h>

#define CH_TYPE_SCREEN (ch_screen_get_type())
G_DECLARE_FINAL_TYPE(ChScreen, ch_screen, CH, SCREEN, AdwBin)

/* It borrows the scene, and emits "resized" before it draws at a new size. */
ChScreen *ch_screen_new(const ChScene *scene);

/* While the scene is `moving`, speed counts for more than smooth edges. */
void ch_screen_redraw(ChScreen *self, gboolean moving);

/* How many pictures of the scene it has shown. */
guint ch_screen_count_frames(ChScreen *self);
