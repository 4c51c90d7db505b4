/* Selecting in the view, and the bar that says what is selected and what can be done with it. */
#pragma once

#include "widgets/canvas.h"
#include "widgets/document.h"

#define CH_TYPE_SELECT_BAR (ch_select_bar_get_type())
G_DECLARE_FINAL_TYPE(ChSelectBar, ch_select_bar, CH, SELECT_BAR, GtkBox)

void ch_select_bar_bind(ChSelectBar *self, ChDocument *document, ChCanvas *canvas);

/* Takes over the pointer in the canvas. */
void ch_select_bar_start(ChSelectBar *self, ChSelectMode mode);
