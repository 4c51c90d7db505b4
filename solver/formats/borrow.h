/* Brings what another file holds into a model, as edits that no longer need the file. */
#pragma once

#include "formats/format.h"
#include "model/edit.h"

/* A reduced part, a test, or as a load the temperatures of another mesh. It has the form of a
 * ChJournalReader. */
gboolean ch_borrow(const ChModel *model, ChCategory category, const char *name, const char *path,
                   ChEdits *edits, GError **error);

/* A part, its set and its section, each under that name if it is free. */
void ch_borrow_add_reduced(const ChModel *model, const char *name, const ChMesh *mesh,
                           const char *data, ChEdits *edits);
