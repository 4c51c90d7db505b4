/* Follows modes by their shapes as the speed rises. Speeds are in rad/s. */
#pragma once

#include "algebra/reduced.h"

typedef struct {
    double speed;
    ChRoots *roots; /* one for each branch; NAN once that has stopped oscillating */
} ChStation;

typedef struct {
    int branches;
    GArray *stations; /* ChStation */
    double residual;  /* the largest */
    double
        divergence; /* the first speed at which a motion grows without oscillating; else infinite */
    /* The first mode that matters and is on no branch; the speed is NAN if there is none. */
    double stray_speed;
    double complex stray;
} ChSweep;

typedef struct {
    int branches, speeds;
    double lowest, highest;
    double tolerance; /* for residuals; the basis grows to meet it */
    double order;     /* a mode below this many times the speed matters, as does an unstable one */
    guint checks;     /* at most so many speeds, evenly spread, have their residuals found */
    /* Shown the sweep so far, a few times a second; or NULL. */
    void (*preview)(const ChSweep *sweep, gconstpointer data);
    gconstpointer data;
} ChSweepRequest;

/* Adds speeds where shapes change fast and where branches meet, so that the branches do not depend
 * on how many were asked for. NULL if cancelled. */
ChSweep *ch_sweep_new(ChReduced *reduced, const ChSweepRequest *request, const ChProgress *progress,
                      GError **error);
void ch_sweep_free(ChSweep *sweep);

static inline const ChStation *ch_sweep_station(const ChSweep *sweep, guint index)
{
    return &g_array_index(sweep->stations, ChStation, index);
}

/* Where `measure` passes zero on a branch, between a station and the next. The caller frees its
 * roots. */
ChStation ch_sweep_find_zero(const ChSweep *sweep, const ChReduced *reduced, guint station,
                             int branch,
                             double (*measure)(double speed, double complex root, double data),
                             double data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChSweep, ch_sweep_free)
