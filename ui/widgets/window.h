/* The one window. */
#pragma once

#include "widgets/canvas.h"
#include "widgets/document.h"

#define CH_TYPE_WINDOW (ch_window_get_type())
G_DECLARE_FINAL_TYPE(ChWindow, ch_window, CH, WINDOW, AdwApplicationWindow)

/* `path` may be NULL, for the welcome page. */
ChWindow *ch_window_new(GtkApplication *application, const char *path);

/* Asks about work that a crash left behind, if there is any. */
void ch_window_offer_recovery(ChWindow *self);

ChDocument *ch_window_document(ChWindow *self);
ChCanvas *ch_window_canvas(ChWindow *self);
