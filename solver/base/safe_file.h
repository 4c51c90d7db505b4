/* Writes a file beside its destination and then renames it, so a failure leaves the old one. */
#pragma once

#include <glib.h>

gboolean ch_safe_file_write(const char *path, const void *data, gsize size, GError **error);

/* Removes a scratch folder of our own, with the files in it. */
void ch_folder_remove(const char *path);
