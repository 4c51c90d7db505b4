/* Restates a response on the structure's modes: the real ones where they stay apart, and else a
 * basis that holds the complex ones. */
#pragma once

#include "analysis/response.h"

typedef struct {
    ChResponse *response;
    ChModalSystem *system;
    double *vectors;       /* [system's size × equations] */
    double *loads;         /* [drivers × system's size] */
    int count;             /* of modes that take part */
    double complex *roots; /* [count] with all damping */
    gboolean has_all;      /* the model has no more */
    gboolean complete;     /* by an inertia count */
    /* For real modes only: */
    double *eigenvalues;
    double *corrections; /* [drivers × equations] the static response of the other modes */
} ChSuperposition;

/* With `real_only`, what couples the modes is left out, with a warning. */
ChSuperposition *ch_superposition_new(ChResponse *response, gboolean real_only, GError **error);
void ch_superposition_free(ChSuperposition *modes);

/* With the tables of its modes and of how well they carry the loads. */
ChResult *ch_superposition_new_result(const ChSuperposition *modes, const char *step_name,
                                      const char *step_unit, GError **error);

/* The share of a ground driver's mass that moves in one mode. */
double ch_superposition_mass_share(const ChSuperposition *modes, int driver, int mode);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChSuperposition, ch_superposition_free)
