/* Carries readings of sensors onto the whole model, by the static shapes of Guyan's condensation.
 */
#pragma once

#include "algebra/cholesky.h"
#include "analysis/problem.h"
#include "analysis/sensors.h"

typedef struct {
    const ChProblem *problem;
    double shift; /* a little below zero, so that a free structure has a flexibility */
    ChCholesky *factor;
} ChExpansion;

/* `hertz` is the lowest frequency that is not rigid. */
ChExpansion *ch_expansion_new(const ChProblem *problem, double hertz, GError **error);
void ch_expansion_free(ChExpansion *expansion);

/* What each sensor reads for a unit force along each. */
double *ch_expansion_dup_flexibility(const ChExpansion *expansion, const ChSensor *sensors,
                                     int count, GError **error);

/* Returns a vector of the equations for the real and for the imaginary part of each of `count`
 * shapes, and sets `images` to the shapes times the mass that is condensed onto the sensors. */
double *ch_expansion_dup_vectors(const ChExpansion *expansion, const ChSensors *sensors,
                                 const double complex *shapes, int count, double complex *images,
                                 GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChExpansion, ch_expansion_free)
