#include "widgets/solving.h"

#include "analysis/analysis.h"
#include "analysis/spin.h"

/* The worker's own snapshot. */
typedef struct {
    ChModel *model;
    ChInspection *inspection; /* of that model, once the worker has started */
    ChMessages *messages;
    ChResults *earlier; /* or NULL */

    const char *previewed; /* interned: the analysis that shows itself; only one that unfolds
                              displaces it */
} Run;

static void free_run(gpointer data)
{
    Run *run = data;
    ch_model_unref(run->model);
    ch_inspection_unref(run->inspection);
    g_ptr_array_unref(run->messages);
    g_clear_pointer(&run->earlier, ch_results_unref);
    g_free(run);
}

static void receive_preview(gpointer document, gpointer input, gpointer result)
{
    Run *run = input;
    const char *name = g_intern_string(((const ChResult *)result)->name);
    const GPtrArray *steps = ((const ChResult *)result)->steps;
    gboolean explains_failure = steps->len == 1 && isnan(ch_result_step(result, 0)->value);
    if (run->previewed && run->previewed != name && !explains_failure &&
        !ch_result_ended_early(result))
        return;
    run->previewed = name;
    g_autoptr(ChResults) results = ch_results_new(run->model);
    g_ptr_array_add(results->results, ch_result_ref(result));
    ch_document_set_results(document, results, run->inspection, TRUE);
}

static void send_preview(const ChResult *result, gpointer job)
{
    if (ch_result_ended_early(result))
        ch_job_keep(job);
    ch_job_send(job, receive_preview, ch_result_ref(result), (GDestroyNotify)ch_result_unref);
}

static gpointer solve_in_thread(gpointer input, const ChProgress *progress, GError **error)
{
    Run *run = input;
    if (ch_inspection_model(run->inspection) != run->model) {
        ch_inspection_unref(run->inspection);
        run->inspection = ch_inspection_new(run->model, NULL);
    }
    return ch_run_analyses(
        run->model,
        &(ChRunOptions){.progress = *progress, .preview = send_preview, .earlier = run->earlier},
        run->messages, error);
}

static void solved(gpointer document, gpointer input, gpointer results, const GError *error)
{
    Run *run = input;
    if (results)
        ch_document_set_results(document, results, run->inspection, FALSE);
    else
        ch_document_set_run_messages(document, run->messages);
}

static const ChJobKind SOLVING = {"Solving", solve_in_thread, free_run,
                                  (GDestroyNotify)ch_results_unref, solved};

void ch_solving_start(ChDocument *document)
{
    const ChState *state = ch_document_state(document);
    gboolean spins = ch_spin_get_first(state->model) != NULL;
    if (ch_model_count(state->model, CH_ANALYSES) == 0)
        ch_document_edit(document,
                         &(ChEdit){CH_EDIT_ADD, CH_ANALYSES, spins ? "Campbell" : "Modes",
                                   spins ? "campbell" : "modal"},
                         1, FALSE, NULL);
    Run *run = g_new(Run, 1);
    *run = (Run){ch_model_ref(state->model), ch_inspection_ref(state->inspection),
                 ch_messages_new(), state->results ? ch_results_ref(state->results) : NULL};
    ch_jobs_start(ch_document_jobs(document), &SOLVING, document, run);
}

gboolean ch_solving_is_running(ChDocument *document)
{
    return ch_jobs_running(ch_document_jobs(document), &SOLVING);
}
