#include "model/recovery.h"

#include "base/error.h"
#include "base/safe_file.h"
#include "model/journal.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdio.h>
#include <sys/file.h>
#include <unistd.h>

struct ChRecovery {
    char *folder, *name;
    int lock;
    char *written; /* the journal that is on disk, or NULL */
};

static char *dup_file(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    char *text = NULL;
    g_file_get_contents(path, &text, NULL, NULL);
    return text;
}

static gboolean write_file(const char *folder, const char *name, const char *text, GError **error)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return ch_safe_file_write(path, text, strlen(text), error);
}

static ChRecovery *take(const char *folder)
{
    int lock = g_open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC, 0);
    if (lock < 0)
        return NULL;
    if (flock(lock, LOCK_EX | LOCK_NB) != 0) {
        close(lock);
        return NULL;
    }
    return g_memdup2(&(ChRecovery){g_strdup(folder), dup_file(folder, "name"), lock},
                     sizeof(ChRecovery));
}

ChRecovery *ch_recovery_new(const char *parent, const char *name, const char *path, GError **error)
{
    g_autofree char *folder = g_build_filename(parent, "XXXXXX", NULL);
    ChRecovery *recovery =
        g_mkdir_with_parents(parent, 0700) == 0 && g_mkdtemp(folder) ? take(folder) : NULL;
    if (!recovery) {
        ch_fail(error, CH_ERROR_OUTPUT, "%s: cannot be written: %s", parent, g_strerror(errno));
        return NULL;
    }
    recovery->name = g_strdup(name);
    if (write_file(folder, "name", name, error) &&
        (!path || write_file(folder, "path", path, error)))
        return recovery;
    ch_recovery_close(recovery, FALSE);
    return NULL;
}

static gboolean has_file(const char *folder, const char *name)
{
    g_autofree char *path = g_build_filename(folder, name, NULL);
    return g_file_test(path, G_FILE_TEST_EXISTS);
}

ChRecovery *ch_recovery_find(const char *parent)
{
    g_autoptr(GDir) records = g_dir_open(parent, 0, NULL);
    for (const char *entry; records && (entry = g_dir_read_name(records));) {
        g_autofree char *folder = g_build_filename(parent, entry, NULL);
        /* One without a name is being made just now. */
        ChRecovery *recovery = has_file(folder, "name") ? take(folder) : NULL;
        if (recovery && has_file(folder, "start") && has_file(folder, "edits"))
            return recovery;
        if (recovery)
            ch_recovery_close(recovery, FALSE);
    }
    return NULL;
}

void ch_recovery_close(ChRecovery *recovery, gboolean keep)
{
    if (!keep)
        ch_folder_remove(recovery->folder);
    close(recovery->lock);
    g_free(recovery->folder);
    g_free(recovery->name);
    g_free(recovery->written);
    g_free(recovery);
}

const char *ch_recovery_get_folder(const ChRecovery *recovery)
{
    return recovery->folder;
}

const char *ch_recovery_get_name(const ChRecovery *recovery)
{
    return recovery->name;
}

gboolean ch_recovery_write_start(const char *folder, const ChModel *start, GError **error)
{
    g_autofree char *journal = ch_journal_dup_of_model(start);
    return write_file(folder, "start", journal, error);
}

static gboolean append(const char *path, const char *text)
{
    FILE *file = fopen(path, "abe");
    if (!file)
        return FALSE;
    gboolean written = fputs(text, file) >= 0;
    return fclose(file) == 0 && written;
}

gboolean ch_recovery_write_edits(ChRecovery *recovery, const char *journal, GError **error)
{
    g_autofree char *path = g_build_filename(recovery->folder, "edits", NULL);
    g_autofree char *before = g_steal_pointer(&recovery->written);
    if (!journal) {
        g_unlink(path);
        return TRUE;
    }
    gboolean appended =
        before && g_str_has_prefix(journal, before) && append(path, journal + strlen(before));
    if (!appended && !write_file(recovery->folder, "edits", journal, error))
        return FALSE;
    recovery->written = g_strdup(journal);
    return TRUE;
}

ChModel *ch_recovery_replay(const char *folder, const ChCatalog *catalog, char **path,
                            GError **error)
{
    g_autofree char *start = dup_file(folder, "start");
    g_autofree char *edits = dup_file(folder, "edits");
    g_autofree char *journal = g_strconcat(start ? start : "", edits, NULL);
    /* A line without its end is an edit that the crash interrupted. */
    char *last = strrchr(journal, '\n');
    *(last ? last : journal) = '\0';
    g_autoptr(ChModel) empty = ch_model_new_empty(catalog);
    *path = dup_file(folder, "path");
    return ch_journal_replay(empty, journal, (ChPlace){folder, 0}, error);
}
