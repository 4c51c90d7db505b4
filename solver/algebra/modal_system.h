/* Equations of motion in the coordinates of real modes, which damping and spin may couple. */
#pragma once

#include "algebra/roots.h"
#include "algebra/stepping.h"
#include "base/complexes.h"

typedef struct {
    int size;
    double *mass, *damping;    /* [size] */
    double complex *stiffness; /* [size] with its structural damping */
    /* By columns, to be added to those; NULL if the modes are apart, and then each mass is 1. */
    double *coupled_damping;
    double complex *coupled_stiffness;
    double scale;  /* about the lowest ω, if they are coupled */
    double cutoff; /* complex modes of a greater |s| are taken to follow their load at once */
} ChModalSystem;

/* Filled with zeros. */
ChModalSystem *ch_modal_system_new(int size, gboolean coupled);
void ch_modal_system_free(ChModalSystem *system);

/* Turns structural damping into the viscous damping that does the same at each mode's frequency.
 * FALSE if there was none. */
gboolean ch_modal_system_make_viscous(ChModalSystem *system);

/* Turns `count` loads into the steady responses at `omega`. FALSE at an undamped resonance. */
gboolean ch_modal_system_respond(const ChModalSystem *system, double omega, double complex *x,
                                 int count);

/* Of coupled modes. */
ChRoots *ch_modal_system_dup_roots(const ChModalSystem *system);

/* For the methods that step. It borrows `system`. */
ChSystem *ch_modal_system_dup_steppable(const ChModalSystem *system);

/* Superposes the exact responses of the modes, real or complex, to loads that run straight within
 * each of `substeps` parts of a step. The complex modes beyond the cutoff add their static response
 * if `correct`. */
gboolean ch_modal_system_march(const ChModalSystem *system, const ChMarch *march, int substeps,
                               gboolean correct, GError **error);

/* An entry of the whole matrices. */
static inline double complex ch_modal_system_stiffness(const ChModalSystem *system, gsize i,
                                                       gsize j)
{
    return (i == j ? system->stiffness[i] : 0) +
           (system->coupled_stiffness ? system->coupled_stiffness[j * system->size + i] : 0);
}

static inline double ch_modal_system_damping(const ChModalSystem *system, gsize i, gsize j)
{
    return (i == j ? system->damping[i] : 0) +
           (system->coupled_damping ? system->coupled_damping[j * system->size + i] : 0);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChModalSystem, ch_modal_system_free)
