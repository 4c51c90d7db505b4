/* The size and mass of the model, and the progress of whatever is running. */
#pragma once

#include "widgets/document.h"

#include <gtk/gtk.h>

#define CH_TYPE_STATUS_BAR (ch_status_bar_get_type())
G_DECLARE_FINAL_TYPE(ChStatusBar, ch_status_bar, CH, STATUS_BAR, GtkBox)

void ch_status_bar_bind(ChStatusBar *self, ChDocument *document);
