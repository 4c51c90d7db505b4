/* The models that a run of edits has passed through, for undo and redo without limit. */
#pragma once

#include "model/edit.h"

typedef struct ChHistory ChHistory;

ChHistory *ch_history_new(const ChModel *start);
void ch_history_free(ChHistory *history);

const ChModel *ch_history_model(const ChHistory *history);

const ChModel *ch_history_start(const ChHistory *history);

/* The edits that lead from the start to the present model. */
char *ch_history_dup_journal(const ChHistory *history);

/* Applies all the edits as one step, or none. With `amend` they join the last step. */
gboolean ch_history_apply(ChHistory *history, const ChEdit *edits, int count, gboolean amend,
                          GError **error);

/* `steps` is negative to undo. */
gboolean ch_history_can_move(const ChHistory *history, int steps);
void ch_history_move(ChHistory *history, int steps);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChHistory, ch_history_free)
