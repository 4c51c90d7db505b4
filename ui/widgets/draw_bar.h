/* Drawing nodes and elements by hand, and the bar of its settings. */
#pragma once

#include "widgets/canvas.h"
#include "widgets/document.h"

#define CH_TYPE_DRAW_BAR (ch_draw_bar_get_type())
G_DECLARE_FINAL_TYPE(ChDrawBar, ch_draw_bar, CH, DRAW_BAR, GtkBox)

void ch_draw_bar_bind(ChDrawBar *self, ChDocument *document, ChCanvas *canvas);

/* Takes over the pointer in the canvas. */
void ch_draw_bar_start(ChDrawBar *self);
