/* The settings of the picture: a form of them all, and an action for each switch and choice. */
#pragma once

#include "widgets/document.h"

#include <adwaita.h>

#define CH_TYPE_DISPLAY_PANEL (ch_display_panel_get_type())
G_DECLARE_FINAL_TYPE(ChDisplayPanel, ch_display_panel, CH, DISPLAY_PANEL, AdwBin)

/* Gives `window` the actions "display.KEY". */
void ch_display_panel_bind(ChDisplayPanel *self, ChDocument *document, GtkWidget *window);

/* The most used of those. */
GMenuModel *ch_display_menu_new(void);
