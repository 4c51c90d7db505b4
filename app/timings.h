/* Where the time of a run goes, by the stages that it reports. */
#pragma once

#include <glib.h>

typedef struct ChTimings ChTimings;

ChTimings *ch_timings_new(const char *stage);
void ch_timings_free(ChTimings *timings);

/* `timings` may be NULL. `stage` is a string literal. */
void ch_timings_enter(ChTimings *timings, const char *stage);

/* To standard error, with the threads and the BLAS kernel that were used. */
void ch_timings_print(ChTimings *timings, int threads);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChTimings, ch_timings_free)
