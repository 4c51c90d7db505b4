#include "base/safe_file.h"

#include "base/error.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <unistd.h>

static gboolean write_all(int descriptor, const char *data, gsize size)
{
    while (size > 0) {
        ssize_t count = write(descriptor, data, size);
        if (count < 0 && errno != EINTR)
            return FALSE;
        data += MAX(count, 0);
        size -= (gsize)MAX(count, 0);
    }
    return TRUE;
}

/* Returns 0, or the errno of the step that failed. */
static int replace(const char *target, const void *data, gsize size)
{
    g_autofree char *temporary = g_strconcat(target, ".XXXXXX", NULL);
    int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, 0666);
    if (descriptor < 0)
        return errno;
    GStatBuf old;
    if (g_stat(target, &old) == 0)
        fchmod(descriptor, old.st_mode & 0777);
    int cause = write_all(descriptor, data, size) && g_fsync(descriptor) == 0 ? 0 : errno;
    if (close(descriptor) != 0 && !cause)
        cause = errno;
    if (!cause && g_rename(temporary, target) != 0)
        cause = errno;
    if (cause)
        g_unlink(temporary);
    return cause;
}

void ch_folder_remove(const char *path)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *file = g_build_filename(path, name, NULL);
        g_unlink(file);
    }
    g_rmdir(path);
}

gboolean ch_safe_file_write(const char *path, const void *data, gsize size, GError **error)
{
    if (g_file_test(path, G_FILE_TEST_EXISTS) && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: cannot be written: it is not a plain file",
                       path);
    /* Renaming onto a symbolic link would replace the link and leave its file stale. */
    char *resolved = realpath(path, NULL);
    int cause = replace(resolved ? resolved : path, data, size);
    free(resolved);
    if (cause)
        return ch_fail(error, CH_ERROR_OUTPUT, "%s: cannot be written: %s", path,
                       g_strerror(cause));
    return TRUE;
}
