#include "model/history.h"

struct ChHistory {
    GPtrArray *models; /* the start, and the model after each step */
    int position;
};

ChHistory *ch_history_new(const ChModel *start)
{
    ChHistory *history = g_new0(ChHistory, 1);
    history->models = g_ptr_array_new_with_free_func((GDestroyNotify)ch_model_unref);
    g_ptr_array_add(history->models, ch_model_ref(start));
    return history;
}

void ch_history_free(ChHistory *history)
{
    g_ptr_array_unref(history->models);
    g_free(history);
}

const ChModel *ch_history_model(const ChHistory *history)
{
    return history->models->pdata[history->position];
}

gboolean ch_history_apply(ChHistory *history, const ChEdit *edits, int count, gboolean amend,
                          GError **error)
{
    ChModel *model = ch_model_ref(ch_history_model(history));
    for (int i = 0; i < count && model; i++) {
        g_autoptr(ChModel) before = model;
        model = ch_edit_apply(&edits[i], before, error);
    }
    if (!model)
        return FALSE;
    if (!amend || history->position == 0)
        history->position++;
    g_ptr_array_set_size(history->models, history->position);
    g_ptr_array_add(history->models, model);
    return TRUE;
}

gboolean ch_history_can_move(const ChHistory *history, int steps)
{
    return history->position + steps >= 0 && history->position + steps < (int)history->models->len;
}

void ch_history_move(ChHistory *history, int steps)
{
    g_assert(ch_history_can_move(history, steps));
    history->position += steps;
}
