/* The 3-D view with its toolbar and player. It keeps the scene in step with the document. */
#pragma once

#include "widgets/canvas.h"
#include "widgets/document.h"

#define CH_TYPE_VIEWPORT (ch_viewport_get_type())
G_DECLARE_FINAL_TYPE(ChViewport, ch_viewport, CH, VIEWPORT, GtkBox)

/* Its actions go into `window` under the prefix "view". */
void ch_viewport_bind(ChViewport *self, ChDocument *document, GtkWidget *window);
ChCanvas *ch_viewport_canvas(ChViewport *self);

/* That of the view beside it, or NULL. */
const ChScene *ch_viewport_kept_scene(ChViewport *self);
