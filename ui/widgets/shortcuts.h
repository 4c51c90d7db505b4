/* The keys of the window, and the page that lists them with what the pointer does. */
#pragma once

#include <gtk/gtk.h>

void ch_shortcuts_install(GtkApplication *application);
void ch_shortcuts_show(GtkWindow *parent);
