/* What the time histories share: their steps, their loads in time, and how they start. */
#pragma once

#include "analysis/response.h"

typedef enum {
    CH_EXACT,
    CH_NEWMARK,
    CH_WILSON,
    CH_HHT
} ChIntegrator;

/* The struct of both kinds. */
typedef struct {
    ChResponseSettings response;
    double duration, time_step;
    int keep;
    int integrator; /* an index into the kind's own choices */
    double newmark_beta, newmark_gamma, theta, hht_alpha;
    char *start;
} ChTimeSettings;

/* Keyed by ChIntegrator; the direct methods begin at the second. */
extern const ChChoice CH_INTEGRATORS[];

#define CH_TIME_FIELDS                                                                             \
    {CH_FIELD(ChTimeSettings, duration, NUMBER, "Duration"),                                       \
     .blank = "Automatic",                                                                         \
     .dimension = CH_DIMENSION_TIME,                                                               \
     .optional = TRUE,                                                                             \
     .range = CH_RANGE_POSITIVE,                                                                   \
     .help = "Blank to run to the end of the last function, and for five periods of the first "    \
             "mode if there are modes."},                                                          \
    {                                                                                              \
        CH_FIELD(ChTimeSettings, time_step, NUMBER, "Time step"),                                  \
            .blank = "Automatic", .dimension = CH_DIMENSION_TIME, .optional = TRUE,                \
            .range = CH_RANGE_POSITIVE,                                                            \
            .help = "Blank for one that follows every function and gives at least 1000 steps."     \
    }

/* `first` is the ChIntegrator at which the kind's choices begin. */
#define CH_INTEGRATOR_FIELDS(first)                                                                \
    {CH_FIELD(ChTimeSettings, integrator, CHOICE, "Integration"),                                  \
     .choices = CH_INTEGRATORS + (first), .help = "How each step is taken."},                      \
        {CH_FIELD(ChTimeSettings, newmark_beta, NUMBER, "Newmark β"),                              \
         .initial = "0.25",                                                                        \
         .range = CH_RANGE_CLOSED,                                                                 \
         .high = 1,                                                                                \
         .when = "integrator",                                                                     \
         .is = CH_BIT(CH_NEWMARK - (first)),                                                       \
         .help = "1/4 is the mean acceleration, 1/6 the linear one and 0 central differences. "    \
                 "Below γ/2 the step has a limit."},                                               \
        {CH_FIELD(ChTimeSettings, newmark_gamma, NUMBER, "Newmark γ"),                             \
         .initial = "0.5",                                                                         \
         .range = CH_RANGE_CLOSED,                                                                 \
         .low = 0.5,                                                                               \
         .high = 1.5,                                                                              \
         .when = "integrator",                                                                     \
         .is = CH_BIT(CH_NEWMARK - (first)),                                                       \
         .help = "Above 1/2 it damps, and is only of first order."},                               \
        {CH_FIELD(ChTimeSettings, theta, NUMBER, "Wilson θ"),                                      \
         .initial = "1.4",                                                                         \
         .range = CH_RANGE_CLOSED,                                                                 \
         .low = 1,                                                                                 \
         .high = 3,                                                                                \
         .when = "integrator",                                                                     \
         .is = CH_BIT(CH_WILSON - (first)),                                                        \
         .help = "Below 1.37 the step has a limit."},                                              \
        {CH_FIELD(ChTimeSettings, hht_alpha, NUMBER, "HHT α"),                                     \
         .initial = "-0.05",                                                                       \
         .range = CH_RANGE_CLOSED,                                                                 \
         .low = -0.3334,                                                                           \
         .when = "integrator",                                                                     \
         .is = CH_BIT(CH_HHT - (first)),                                                           \
         .help = "The lower, the more it damps what the step cannot follow."},                     \
        {CH_FIELD(ChTimeSettings, start, REFERENCE, "Start from"), .target = CH_CASES,             \
         .optional = TRUE, .blank = "No load",                                                     \
         .help = "The structure starts from its static deflection under this case: for its own "   \
                 "weight, or to be released."},                                                    \
    {                                                                                              \
        CH_FIELD(ChTimeSettings, keep, INTEGER, "Keep every"),                                     \
            .initial = "1", .advanced = TRUE, .range = CH_RANGE_POSITIVE,                          \
            .help = "Only every so many steps are kept, and searched for peaks."                   \
    }

typedef struct {
    ChResponse *response;
    const ChTimeSettings *settings;
    ChIntegrator integrator;
    double step;
    int steps, substeps;
    double *start; /* u and u̇ of the equations */
} ChTimeline;

ChLoadFilter ch_timeline_filter;

/* Adds the model's initial motions, each times its factor, to a displacement and a velocity. */
gboolean ch_timeline_add_initial(const ChModel *model, const double *factors,
                                 ChResultField *const *fields, GError **error);

/* Warns if a step is too long for a function, which may be NULL. */
void ch_timeline_check_step(const ChItem *analysis, const ChItem *function, double step,
                            ChMessages *messages);

/* `period` is that of the first elastic mode, or 0 if it is not known. */
ChTimeline *ch_timeline_new(ChResponse *response, double period, GError **error);
void ch_timeline_free(ChTimeline *timeline);

ChScheme ch_timeline_scheme(const ChTimeline *timeline);

/* The `values` of a ChMarch whose data begins with a pointer to the timeline. */
void ch_timeline_values(gpointer data, double time, double *values);

/* Reports progress, and fails if that is cancelled or the state has grown out of range. */
gboolean ch_timeline_check(const ChTimeline *timeline, int step, const double *state, int size,
                           GError **error);

static inline gboolean ch_timeline_keeps(const ChTimeline *timeline, int step)
{
    return step % timeline->settings->keep == 0;
}

/* Adds a step from the `counts` coordinates of each order. */
void ch_timeline_add_step(const ChTimeline *timeline, ChResult *result, int step,
                          const double *const *coordinates, const int *counts);

void ch_timeline_finish(const ChTimeline *timeline, ChResult *result);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChTimeline, ch_timeline_free)
