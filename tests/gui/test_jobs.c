/* Several jobs at once, on one model, as the window starts them. */
#include "support/responses.h"
#include "widgets/examples.h"
#include "widgets/job.h"

typedef struct {
    int done, parcels;
    double frequency;
} Tally;

static void count_parcel(gpointer owner, gpointer input, gpointer value)
{
    g_assert_cmpstr(value, ==, "parcel");
    ((Tally *)owner)->parcels++;
}

static gpointer work(gpointer model, const ChProgress *progress, GError **error)
{
    g_autoptr(ChMessages) messages = ch_messages_new();
    ch_job_send(progress->data, count_parcel, g_strdup("parcel"), g_free);
    return ch_run_analyses(model, &(ChRunOptions){.progress = *progress}, messages, error);
}

static void finish(gpointer owner, gpointer input, gpointer results, const GError *error)
{
    Tally *tally = owner;
    g_assert_null(error);
    g_assert_true(tally->done++ == 0 || frequency(results, 1) == tally->frequency);
    tally->frequency = frequency(results, 1);
}

#define SOLVING                                                                                    \
    {                                                                                              \
        "Solving", work, .done = finish, .free_input = (GDestroyNotify)ch_model_unref,             \
                         .free_output = (GDestroyNotify)ch_results_unref                           \
    }

static void test_jobs_share_a_model_and_a_cancelled_one_stays_silent(void)
{
    static const ChJobKind KEPT = SOLVING;
    static const ChJobKind DROPPED = SOLVING;
    g_autoptr(ChModel) model =
        build(BRACKET "add load F force set=B force=[0,0,1e4]\nadd analysis M modal\nadd analysis "
                      "S static\nadd analysis N nonlinear-static");
    g_autoptr(ChJobs) jobs = ch_jobs_new();
    Tally tallies[2] = {0};
    for (int i = 0; i < 8; i++)
        ch_jobs_start(jobs, i % 2 ? &DROPPED : &KEPT, &tallies[i % 2], ch_model_ref(model));
    ch_jobs_cancel(jobs, &DROPPED);
    g_clear_pointer(&model, ch_model_unref);
    while (ch_jobs_have_threads(jobs))
        g_main_context_iteration(NULL, TRUE);
    g_assert_cmpint(tallies[0].done, ==, 4);
    g_assert_cmpint(tallies[0].parcels, ==, 4);
    g_assert_cmpint(tallies[1].done + tallies[1].parcels, ==, 0);
}

static void cancel_part_way(const char *stage, double fraction, gpointer cancellable)
{
    if (fraction > 0.05 && !g_str_equal(stage, "Assembling") &&
        !g_str_has_prefix(stage, "Checking"))
        g_cancellable_cancel(cancellable);
}

/* Opening a model cancels the pictures of the welcome page, and these two keep their first steps.
 */
static void test_a_cancelled_example_has_no_picture(void)
{
    for (int i = 0; i < 2; i++) {
        g_autoptr(GCancellable) cancellable = g_cancellable_new();
        g_assert_null(ch_example_dup_picture(
            ch_example_find(i ? "examples/roof.chladni" : "examples/heated.chladni"),
            &(ChProgress){cancellable, cancel_part_way, cancellable}));
    }
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/jobs/jobs-share-a-model-and-a-cancelled-one-stays-silent",
                    test_jobs_share_a_model_and_a_cancelled_one_stays_silent);
    g_test_add_func("/jobs/a-cancelled-example-has-no-picture",
                    test_a_cancelled_example_has_no_picture);
    return g_test_run();
}
