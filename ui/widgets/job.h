/* Work on another thread, with progress and cancelling. A cancelled job is over at once for the
 * window; its thread is left to finish and discard its work. */
#pragma once

#include "base/progress.h"

typedef struct ChJob ChJob;

typedef struct {
    const char *label; /* "Solving"; NULL for work that the user need not know of */
    /* On the other thread. The data of `progress` is the job. */
    gpointer (*work)(gpointer input, const ChProgress *progress, GError **error);
    GDestroyNotify free_input, free_output;
    /* On the main thread, unless cancelled; it may be NULL. `output` is borrowed, and NULL after an
     * error. */
    void (*done)(gpointer owner, gpointer input, gpointer output, const GError *error);
} ChJobKind;

#define CH_TYPE_JOBS (ch_jobs_get_type())
G_DECLARE_FINAL_TYPE(ChJobs, ch_jobs, CH, JOBS, GObject)

/* It emits "changed" when a job starts or ends, and several times a second in between. */
ChJobs *ch_jobs_new(void);

/* Takes `input`. */
void ch_jobs_start(ChJobs *self, const ChJobKind *kind, gpointer owner, gpointer input);

/* `kind` may be NULL for all. */
void ch_jobs_cancel(ChJobs *self, const ChJobKind *kind);
/* The same, but a job that has something to keep is only told to stop, and ends as usual. */
void ch_jobs_stop(ChJobs *self, const ChJobKind *kind);
gboolean ch_jobs_running(ChJobs *self, const ChJobKind *kind);

/* The kind of the newest job with a label, and where it is; NULL if there is none. */
const ChJobKind *ch_jobs_get_foreground(ChJobs *self, const char **stage, double *fraction);

/* From the working thread: passes `value`, which it takes, to the main thread unless cancelled. */
void ch_job_send(ChJob *job, void (*receive)(gpointer owner, gpointer input, gpointer value),
                 gpointer value, GDestroyNotify free_value);

/* From the working thread: it now has something to keep. */
void ch_job_keep(ChJob *job);

/* Whether any thread, even of a cancelled job, is still at work. */
gboolean ch_jobs_have_threads(ChJobs *self);
