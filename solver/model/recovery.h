/* Keeps a model's unsaved edits on disk, so that they outlive a crash.
 *
 * A record is a folder with the model's name, the journal of the model that the edits began from,
 * and the journal of the edits. Its owner holds a lock on the folder. */
#pragma once

#include "model/model.h"

typedef struct ChRecovery ChRecovery;

/* Makes a record in `parent`. `path` is where the model came from, or NULL. */
ChRecovery *ch_recovery_new(const char *parent, const char *name, const char *path, GError **error);

/* Takes over a record with edits whose owner is gone; NULL if there is none. */
ChRecovery *ch_recovery_find(const char *parent);

/* Lets go of a record. With `keep` it can be found again, and otherwise it is deleted. */
void ch_recovery_close(ChRecovery *recovery, gboolean keep);

const char *ch_recovery_get_folder(const ChRecovery *recovery);
const char *ch_recovery_get_name(const ChRecovery *recovery);

/* On any thread. */
gboolean ch_recovery_write_start(const char *folder, const ChModel *start, GError **error);

/* `journal` leads from the start to the present model; NULL while nothing is unsaved. */
gboolean ch_recovery_write_edits(ChRecovery *recovery, const char *journal, GError **error);

/* Also sets `path`, to NULL if the model had no file. */
ChModel *ch_recovery_replay(const char *folder, const ChCatalog *catalog, char **path,
                            GError **error);
