/* Sums element matrices into sparse ones on all threads, in an order that does not depend on how
 * many there are. */
#pragma once

#include "analysis/equations.h"
#include "analysis/rigid_mass.h"
#include "base/progress.h"

typedef struct {
    ChSparse *stiffness;
    ChSparse *mass; /* without its zeros */
    guint8
        *idle; /* [equations] nothing stiffens it; if it has no mass either, its stiffness is 1 */
    ChRigidMass rigid_mass;
    /* [equations] M R for the six rigid motions R about rigid_mass.about, held freedoms included:
     * the load of a unit acceleration of the ground, reversed. */
    double (*inertia_loads)[6];
} ChMatrices;

ChMatrices *ch_assemble(const ChStructure *structure, const ChEquations *equations,
                        ChLumping lumping, const ChProgress *progress, GError **error);
void ch_matrices_free(ChMatrices *matrices);

/* Adds to the stiffness values that are in its pattern. */
gboolean ch_matrices_stiffen(ChMatrices *matrices, const double *values, GError **error);

/* Writes K.mtx and M.mtx, making the folder if need be. */
gboolean ch_matrices_write(const ChMatrices *matrices, const char *folder, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChMatrices, ch_matrices_free)
