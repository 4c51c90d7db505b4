/* Steps M ü + C u̇ + K u = f through time by the Newmark family, with the collocation of Wilson and
 * the weighting of Hilber, Hughes and Taylor. Hughes, The Finite Element Method, chapter 9. */
#pragma once

#include <glib.h>

/* The loads, and where the answers go. */
typedef struct {
    int inputs;
    const double *patterns; /* [inputs × size] f is their sum, each times its value */
    void (*values)(gpointer data, double time, double *values);
    double step;
    int steps;
    const double *start; /* u, and then u̇ */
    /* Takes u, u̇ and ü, one after another, at each step from 0 on. */
    gboolean (*emit)(gpointer data, int step, const double *state, GError **error);
    gpointer data;
} ChMarch;

/* A function that jumps at a step is read this share of a step to either side. */
#define CH_INSTANT 1e-9

typedef struct ChSystem ChSystem;

struct ChSystem {
    int size;
    /* y = K u + C v + M a */
    void (*resist)(ChSystem *system, const double *u, const double *v, const double *a, double *y);
    /* Of M + damping C + stiffness K, for the solves that follow. */
    gboolean (*factorise)(ChSystem *system, double damping, double stiffness, GError **error);
    void (*solve)(ChSystem *system, double *x);
    /* The highest ω² of the undamped system; infinite if something has no mass. */
    double (*find_highest)(ChSystem *system, double step);
    void (*free)(ChSystem *system);
};

static inline void ch_system_free(ChSystem *system)
{
    system->free(system);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChSystem, ch_system_free)

/* Newmark's own has α = 0 and θ = 1. */
typedef struct {
    double beta, gamma, alpha, theta;
} ChScheme;

ChScheme ch_scheme_wilson(double theta);
ChScheme ch_scheme_hht(double alpha);

/* Fails, with the limit, if the step is unstable. */
gboolean ch_stepping_run(ChSystem *system, ChScheme scheme, const ChMarch *march, GError **error);
