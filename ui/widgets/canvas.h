/* Shows a scene, and lets the pointer turn, move and zoom it. */
#pragma once

#include "scene/scene.h"
#include "scene/selection.h"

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
void ch_canvas_hold_still(ChCanvas *self);

/* Gives another canvas the same camera, phase and amplitude, whichever is moved; or with NULL ends
 * that. The other's phase is ahead by `lead`. */
void ch_canvas_link(ChCanvas *self, ChCanvas *other, double lead);

guint ch_canvas_count_frames(ChCanvas *self);

/* What the pointer does besides moving the camera. */
typedef struct {
    void (*hover)(gpointer data, double x, double y); /* x is negative when it has left */
    void (*click)(gpointer data, double x, double y, gboolean add);
    void (*box)(gpointer data, const double *corners, gboolean add); /* may be NULL */
    void (*escape)(gpointer data);
} ChTool;

/* `tool` may be NULL. A tool draws in CH_LAYER_HOVER. */
void ch_canvas_set_tool(ChCanvas *self, const ChTool *tool, gpointer data);
gboolean ch_canvas_has_tool(ChCanvas *self, gpointer data);
ChSight ch_canvas_sight(ChCanvas *self);

gboolean ch_canvas_is_playing(ChCanvas *self);
void ch_canvas_set_playing(ChCanvas *self, gboolean playing);

/* While something else moves the scene, speed counts for more than smooth edges. */
void ch_canvas_set_hurried(ChCanvas *self, gboolean hurried);
