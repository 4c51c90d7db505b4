/* Solves (M s² + (C + Ω G) s + K + i H + Ω N + Ω² S) x = f at any Ω on a small real basis. The
 * basis starts as the lowest real modes, and grows by the static response to the residuals of the
 * full equations. */
#pragma once

#include "algebra/modal_system.h"
#include "algebra/roots.h"
#include "algebra/triplets.h"
#include "base/progress.h"

typedef enum {
    CH_TERM_STIFFNESS,
    CH_TERM_MASS,
    CH_TERM_DAMPING,     /* C is this, plus α M + β K */
    CH_TERM_STRUCTURAL,  /* H is this, plus the loss factor times K */
    CH_TERM_GYROSCOPIC,  /* G */
    CH_TERM_CIRCULATORY, /* N */
    CH_TERM_CENTRIFUGAL, /* S */
    CH_TERM_SPLITTER,    /* see ChDenseQuadratic; G serves if it is empty */
    CH_TERM_COUNT
} ChTerm;

typedef struct {
    const ChSparse *stiffness, *mass;
    ChTriplets *lists[CH_TERM_COUNT]; /* from the damping on */
    double alpha, beta, loss_factor;
    /* A few more entries of K and C, which may be any function of the speed. */
    void (*add_varying)(gconstpointer data, double speed, ChTriplets *stiffness,
                        ChTriplets *damping);
    gconstpointer data;
} ChQuadratic;

typedef struct ChReduced ChReduced;

/* Borrows `problem`. On failure `singular` is as in ChEigenReport. */
ChReduced *ch_reduced_new(const ChQuadratic *problem, int real_modes, int *singular,
                          const ChProgress *progress, GError **error);
void ch_reduced_free(ChReduced *reduced);

/* Whether it has no damping and nothing that varies. */
gboolean ch_quadratic_is_conservative(const ChQuadratic *problem, double speed);

int ch_reduced_count_rigid(const ChReduced *reduced);
ChRoots *ch_reduced_solve(const ChReduced *reduced, double speed);

/* The roots s = i Ω at which the speed is Ω itself. The varying stiffness is taken at rest, and
 * damping is left out. */
ChRoots *ch_reduced_solve_synchronous(const ChReduced *reduced);

/* The real part of x, and then the imaginary. */
double *ch_reduced_dup_expanded(const ChReduced *reduced, const double complex *q);

/* How far a root is from solving the full equations, in the norm of energy; the root's own error
 * is about the square. Above `tolerance`, a correction is kept for ch_reduced_grow(). */
double ch_reduced_check(ChReduced *reduced, double speed, const ChRoots *roots, int index,
                        double tolerance);

/* The q for a load at the frequency `omega`, given as its real and then its imaginary part. The
 * basis grows until the residual is within `tolerance`. NULL at an undamped resonance. */
double complex *ch_reduced_dup_response(ChReduced *reduced, double speed, double omega,
                                        const double *load, double tolerance, double *residual);

/* The equations at one speed on the real modes of the basis, lowest first, whose vectors it sets.
 */
ChModalSystem *ch_reduced_dup_modal(const ChReduced *reduced, double speed, double **vectors);

/* About the lowest elastic ω. */
double ch_reduced_get_scale(const ChReduced *reduced);

/* FALSE if the corrections add nothing. Otherwise earlier roots no longer apply. */
gboolean ch_reduced_grow(ChReduced *reduced);

/* Of the conservative part: how many modes the basis has below `omega`, and whether the full
 * equations have no more. */
int ch_reduced_count_below(const ChReduced *reduced, double speed, double omega);
gboolean ch_reduced_holds_all(const ChReduced *reduced, double speed, double omega);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChReduced, ch_reduced_free)
