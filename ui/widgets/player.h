/* The bar under the view: which step is shown, whether it moves, and how far. */
#pragma once

#include "widgets/canvas.h"
#include "widgets/document.h"

#define CH_TYPE_PLAYER (ch_player_get_type())
G_DECLARE_FINAL_TYPE(ChPlayer, ch_player, CH, PLAYER, GtkBox)

/* Adds the actions "play", "next" and "previous" to `actions`. */
void ch_player_bind(ChPlayer *self, ChDocument *document, ChCanvas *canvas, GActionMap *actions);
