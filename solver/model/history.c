#include "model/history.h"

#include "model/journal.h"

typedef struct {
    ChModel *model;
    char *lines; /* of the journal, that led to it */
} Step;

struct ChHistory {
    GArray *steps; /* Step; the first is the start */
    int position;
};

static void clear_step(gpointer data)
{
    Step *step = data;
    ch_model_unref(step->model);
    g_free(step->lines);
}

ChHistory *ch_history_new(const ChModel *start)
{
    ChHistory *history = g_new0(ChHistory, 1);
    history->steps = g_array_new(FALSE, FALSE, sizeof(Step));
    g_array_set_clear_func(history->steps, clear_step);
    g_array_append_vals(history->steps, (&(Step){ch_model_ref(start), g_strdup("")}), 1);
    return history;
}

void ch_history_free(ChHistory *history)
{
    g_array_unref(history->steps);
    g_free(history);
}

const ChModel *ch_history_model(const ChHistory *history)
{
    return g_array_index(history->steps, Step, history->position).model;
}

const ChModel *ch_history_start(const ChHistory *history)
{
    return g_array_index(history->steps, Step, 0).model;
}

gboolean ch_history_apply(ChHistory *history, const ChEdit *edits, int count, gboolean amend,
                          GError **error)
{
    ChModel *model = ch_edits_apply(edits, count, ch_history_model(history), error);
    if (!model)
        return FALSE;
    amend &= history->position > 0;
    GString *lines =
        g_string_new(amend ? g_array_index(history->steps, Step, history->position).lines : "");
    for (int i = 0; i < count; i++)
        ch_journal_append(lines, &edits[i]);
    history->position += !amend;
    g_array_set_size(history->steps, (guint)history->position);
    g_array_append_vals(history->steps, (&(Step){model, g_string_free(lines, FALSE)}), 1);
    return TRUE;
}

gboolean ch_history_can_move(const ChHistory *history, int steps)
{
    return history->position + steps >= 0 && history->position + steps < (int)history->steps->len;
}

void ch_history_move(ChHistory *history, int steps)
{
    g_assert(ch_history_can_move(history, steps));
    history->position += steps;
}

char *ch_history_dup_journal(const ChHistory *history)
{
    GString *journal = g_string_new(NULL);
    for (int i = 1; i <= history->position; i++)
        g_string_append(journal, g_array_index(history->steps, Step, i).lines);
    return g_string_free(journal, FALSE);
}
