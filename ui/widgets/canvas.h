/* Shows a scene, and lets the pointer turn, move and zoom it. */
#pragma once

#include "scene/scene.h"

#include <adwaita.h>

#define CH_TYPE_CANVAS (ch_canvas_get_type())
G_DECLARE_FINAL_TYPE(ChCanvas, ch_canvas, CH, CANVAS, AdwBin)

/* After changing the scene, call ch_canvas_redraw(). */
ChScene *ch_canvas_scene(ChCanvas *self);
void ch_canvas_redraw(ChCanvas *self);
ChFrame ch_canvas_frame(ChCanvas *self);

/* The model then stays fitted as the canvas changes size, until the user moves the camera. */
void ch_canvas_fit(ChCanvas *self);
gboolean ch_canvas_is_fitted(ChCanvas *self);

gboolean ch_canvas_is_playing(ChCanvas *self);
void ch_canvas_set_playing(ChCanvas *self, gboolean playing);
