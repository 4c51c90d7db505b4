#include "widgets/job.h"

enum {
    REFRESH_MILLISECONDS = 120
};

struct _ChJobs {
    GObject parent;
    GPtrArray *live; /* ChJob, neither ended nor cancelled */
    int threads;
    guint timer;
};

struct ChJob {
    ChJobs *jobs;
    const ChJobKind *kind;
    gpointer owner, input, output;
    GError *error;
    GCancellable *cancellable;
    const char *stage; /* atomic, like the next two */
    int permille;
    gboolean keeps;
};

G_DEFINE_FINAL_TYPE(ChJobs, ch_jobs, G_TYPE_OBJECT)

static void clear_job(gpointer data)
{
    ChJob *job = data;
    if (job->kind->free_input)
        job->kind->free_input(job->input);
    if (job->output && job->kind->free_output)
        job->kind->free_output(job->output);
    g_clear_error(&job->error);
    g_object_unref(job->cancellable);
    g_object_unref(job->jobs);
}

static gboolean announce(gpointer data)
{
    ChJobs *self = data;
    if (self->live->len == 0)
        g_clear_handle_id(&self->timer, g_source_remove);
    else if (!self->timer)
        self->timer = g_timeout_add(REFRESH_MILLISECONDS, announce, self);
    g_signal_emit_by_name(self, "changed");
    return G_SOURCE_CONTINUE;
}

static gboolean finish(gpointer data)
{
    ChJob *job = data;
    job->jobs->threads--;
    if (g_ptr_array_remove(job->jobs->live, job)) {
        if (job->kind->done)
            job->kind->done(job->owner, job->input, job->output, job->error);
        announce(job->jobs);
    }
    g_atomic_rc_box_release_full(job, clear_job);
    return G_SOURCE_REMOVE;
}

static void report(const char *stage, double fraction, gpointer data)
{
    ChJob *job = data;
    g_atomic_pointer_set(&job->stage, stage);
    g_atomic_int_set(&job->permille, (int)(1000 * fraction));
}

static gpointer run(gpointer data)
{
    ChJob *job = data;
    job->output =
        job->kind->work(job->input, &(ChProgress){job->cancellable, report, job}, &job->error);
    g_idle_add_full(G_PRIORITY_DEFAULT, finish, job, NULL);
    return NULL;
}

void ch_jobs_start(ChJobs *self, const ChJobKind *kind, gpointer owner, gpointer input)
{
    ChJob *job = g_atomic_rc_box_new(ChJob);
    *job = (ChJob){g_object_ref(self),
                   kind,
                   owner,
                   input,
                   .cancellable = g_cancellable_new(),
                   .stage = kind->label,
                   .permille = -1000};
    g_ptr_array_add(self->live, job);
    self->threads++;
    g_thread_unref(g_thread_new("chladni-job", run, job));
    announce(self);
}

typedef struct {
    ChJob *job;
    void (*receive)(gpointer owner, gpointer input, gpointer value);
    gpointer value;
    GDestroyNotify free_value;
} Parcel;

static gboolean deliver(gpointer data)
{
    g_autofree Parcel *parcel = data;
    if (g_ptr_array_find(parcel->job->jobs->live, parcel->job, NULL))
        parcel->receive(parcel->job->owner, parcel->job->input, parcel->value);
    parcel->free_value(parcel->value);
    g_atomic_rc_box_release_full(parcel->job, clear_job);
    return G_SOURCE_REMOVE;
}

void ch_job_send(ChJob *job, void (*receive)(gpointer owner, gpointer input, gpointer value),
                 gpointer value, GDestroyNotify free_value)
{
    Parcel parcel = {g_atomic_rc_box_acquire(job), receive, value, free_value};
    g_idle_add_full(G_PRIORITY_DEFAULT, deliver, g_memdup2(&parcel, sizeof parcel), NULL);
}

void ch_job_keep(ChJob *job)
{
    g_atomic_int_set(&job->keeps, TRUE);
}

static void cancel(ChJobs *self, const ChJobKind *kind, gboolean gently)
{
    for (guint i = self->live->len; i-- > 0;) {
        ChJob *job = self->live->pdata[i];
        if (kind && job->kind != kind)
            continue;
        /* Asked twice, it does not wait. */
        if (!gently || !g_atomic_int_get(&job->keeps) ||
            g_cancellable_is_cancelled(job->cancellable))
            g_ptr_array_remove_index(self->live, i);
        g_cancellable_cancel(job->cancellable);
    }
    announce(self);
}

void ch_jobs_cancel(ChJobs *self, const ChJobKind *kind)
{
    cancel(self, kind, FALSE);
}

void ch_jobs_stop(ChJobs *self, const ChJobKind *kind)
{
    cancel(self, kind, TRUE);
}

gboolean ch_jobs_running(ChJobs *self, const ChJobKind *kind)
{
    for (guint i = 0; i < self->live->len; i++)
        if (!kind || ((ChJob *)self->live->pdata[i])->kind == kind)
            return TRUE;
    return FALSE;
}

const ChJobKind *ch_jobs_get_foreground(ChJobs *self, const char **stage, double *fraction)
{
    for (guint i = self->live->len; i-- > 0;) {
        ChJob *job = self->live->pdata[i];
        if (job->kind->label) {
            *stage = g_atomic_pointer_get(&job->stage);
            *fraction = g_atomic_int_get(&job->permille) / 1000.0;
            return job->kind;
        }
    }
    return NULL;
}

gboolean ch_jobs_have_threads(ChJobs *self)
{
    return self->threads > 0;
}

static void finalize(GObject *object)
{
    g_ptr_array_unref(CH_JOBS(object)->live);
    G_OBJECT_CLASS(ch_jobs_parent_class)->finalize(object);
}

static void ch_jobs_class_init(ChJobsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    g_signal_new("changed", CH_TYPE_JOBS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void ch_jobs_init(ChJobs *self)
{
    self->live = g_ptr_array_new();
}

ChJobs *ch_jobs_new(void)
{
    return g_object_new(CH_TYPE_JOBS, NULL);
}
