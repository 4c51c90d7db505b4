/* Edits as lines of text: the script, and what recovery after a crash replays.
 *
 *     add material Steel isotropic youngs_modulus=2.1e11
 *     set part "Left plate" divisions_1=24
 *
 * A word is bare, or JSON. */
#pragma once

#include "model/edit.h"

/* One line, with its newline. */
void ch_journal_append(GString *journal, const ChEdit *edit);

/* The lines that build a model from nothing. */
char *ch_journal_dup_of_model(const ChModel *model);

/* Adds the edit of one line to `edits`, unless it is blank or a comment. */
gboolean ch_journal_parse_line(const char *line, ChEdits *edits, GError **error);

/* Applies every line of `text` to `model`. An error names the line, counted on from `place`. */
ChModel *ch_journal_replay(const ChModel *model, const char *text, ChPlace place, GError **error);

/* Adds the edits that bring a part or a test from a file into the model. */
typedef gboolean ChJournalReader(const ChModel *model, ChCategory category, const char *name,
                                 const char *path, ChEdits *edits, GError **error);

/* The same for a journal that may read those. */
ChModel *ch_journal_replay_with(const ChModel *model, const char *text, ChPlace place,
                                ChJournalReader *reader, GError **error);

/* Reads one word and moves `at` past it. NULL, with an error, if there is none. */
json_t *ch_journal_read_word(const char **at, GError **error);
