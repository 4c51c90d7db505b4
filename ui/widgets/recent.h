/* The files that this program has lately opened or saved, kept in the desktop's own list. */
#pragma once

#include <gtk/gtk.h>

void ch_recent_add(const char *path);

/* The newest first; only those that still exist. */
GStrv ch_recent_dup_paths(guint most);
