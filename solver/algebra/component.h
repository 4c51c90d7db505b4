/* A part of a structure, reduced to the motion of its boundary and to some shapes that leave the
 * boundary at rest. With none of those it is Guyan's condensation, AIAA J. 3 (1965) 380. */
#pragma once

#include "algebra/cholesky.h"
#include "algebra/eigen.h"

typedef struct {
    const ChSparse *stiffness, *mass;
    guint8 *is_bound;   /* [size] */
    GArray *boundary;   /* int: those equations, ascending */
    int added;          /* to those that were given, since the part could still move without them */
    ChSparse *held;     /* K with the boundary held */
    ChCholesky *factor; /* of that */
    int count;
    double
        *basis; /* [count × size] the static shape of each equation of the boundary, and the rest */
} ChComponent;

/* Borrows the matrices. */
ChComponent *ch_component_new(const ChSparse *stiffness, const ChSparse *mass,
                              const guint8 *is_bound, const ChProgress *progress, GError **error);
void ch_component_free(ChComponent *component);

/* The lowest with the boundary held; there may be fewer. */
ChEigenpairs *ch_component_dup_modes(const ChComponent *component, int count,
                                     const ChProgress *progress, GError **error);

/* How the inertia of each shape deflects the part while its boundary is held. */
double *ch_component_dup_responses(const ChComponent *component, const double *shapes, int count);

/* Adds the responses to these modes, less any that are not new. A mode is its response plus static
 * shapes, whatever held its boundary, so the basis then has it. That of a rigid mode completes the
 * residual flexibility of a free part: Craig and Chang, AIAA J. 14 (1976) 1633. */
gboolean ch_component_keep_modes(ChComponent *component, const double *modes, int count,
                                 GError **error);

/* Marks `count` equations that have much mass and little stiffness while the others are held. */
guint8 *ch_component_choose_masters(const ChSparse *stiffness, const ChSparse *mass, int count,
                                    const ChProgress *progress, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChComponent, ch_component_free)
