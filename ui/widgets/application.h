/* Starts GTK and opens the window. */
#pragma once

#include <gtk/gtk.h>

/* Registered, with its shortcuts set; NULL if there is no display. */
GtkApplication *ch_application_new(void);

/* Until the window closes. `path` may be NULL. Returns the exit status. */
int ch_application_run(const char *path);
