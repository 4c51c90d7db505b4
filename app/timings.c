#include "timings.h"

#include <cblas.h>
#include <omp.h>
#include <stdio.h>

typedef struct {
    const char *name;
    gint64 spent;
} Stage;

struct ChTimings {
    GArray *stages; /* Stage */
    guint present;
    gint64 since;
};

ChTimings *ch_timings_new(const char *stage)
{
    ChTimings *timings = g_new(ChTimings, 1);
    *timings = (ChTimings){g_array_new(FALSE, FALSE, sizeof(Stage)), 0, g_get_monotonic_time()};
    g_array_append_vals(timings->stages, &(Stage){stage}, 1);
    return timings;
}

void ch_timings_free(ChTimings *timings)
{
    g_array_unref(timings->stages);
    g_free(timings);
}

void ch_timings_enter(ChTimings *timings, const char *stage)
{
    if (!timings)
        return;
    GArray *stages = timings->stages;
    gint64 now = g_get_monotonic_time();
    g_array_index(stages, Stage, timings->present).spent += now - timings->since;
    timings->since = now;
    guint next = 0;
    while (next < stages->len && !g_str_equal(g_array_index(stages, Stage, next).name, stage))
        next++;
    g_array_append_vals(stages, &(Stage){stage}, next == stages->len);
    timings->present = next;
}

void ch_timings_print(ChTimings *timings, int threads)
{
    ch_timings_enter(timings, g_array_index(timings->stages, Stage, 0).name);
    for (guint i = 0; i < timings->stages->len; i++) {
        Stage stage = g_array_index(timings->stages, Stage, i);
        fprintf(stderr, "%9.3f s  %s\n", (double)stage.spent / G_USEC_PER_SEC, stage.name);
    }
    fprintf(stderr, "Threads: %d. OpenBLAS kernel: %s\n",
            threads > 0 ? threads : omp_get_max_threads(), openblas_get_corename());
}
