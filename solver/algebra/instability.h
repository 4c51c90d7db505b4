/* The lowest positive λ of K x = λ B x, for a definite K and a B of any sign. */
#pragma once

#include "algebra/cholesky.h"
#include "base/progress.h"

typedef struct {
    int count;
    double *factors;   /* [count] ascending */
    double *vectors;   /* [count × size] */
    double *residuals; /* [count] ‖K x − λ B x‖ / ‖K x‖ */
    gboolean complete; /* an inertia count agrees */
} ChInstabilities;

/* `factor` is that of `stiffness`, whose pattern must contain that of `softening`. Factors a
 * million times the least of either sign are not looked for. */
ChInstabilities *ch_instabilities_find(const ChSparse *stiffness, const ChCholesky *factor,
                                       const ChSparse *softening, int wanted, gboolean prove,
                                       const ChProgress *progress, GError **error);
void ch_instabilities_free(ChInstabilities *found);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChInstabilities, ch_instabilities_free)
