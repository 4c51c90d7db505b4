/* The largest eigenvalues of a symmetric operator by block Lanczos, with full reorthogonalisation,
 * thick restarts and locking.
 *
 * Grimes, Lewis and Simon, SIAM J. Matrix Anal. Appl. 15 (1994) 228;
 * Wu and Simon, SIAM J. Matrix Anal. Appl. 22 (2000) 602. */
#pragma once

#include "algebra/sparse.h"
#include "base/progress.h"

typedef struct {
    int size;
    int block; /* vectors in a step: also the most copies of an eigenvalue that a run is sure of */
    /* out = C in, for `count` vectors that lie one after another. */
    void (*apply)(gpointer data, const double *in, double *out, int count);
    /* Given the present estimates, descending: how many must converge? May exceed `count`. */
    int (*count_needed)(gpointer data, const double *estimates, int count);
    gpointer data;
    const double *guesses; /* [guess_count × size] near the vectors that are sought */
    int guess_count;
    const ChSparse *metric; /* in whose inner product it is symmetric, or NULL; for Lanczos alone */
} ChOperator;

/* One run resolves eigenvalues down to this share of its largest. */
#define CH_RITZ_RANGE 1e-5

/* Converged pairs in the order found. */
typedef struct {
    int count;
    double *values;   /* [count] */
    double *vectors;  /* [count × size], orthonormal */
    gboolean drained; /* the last run met nothing but rounding error */
} ChLocked;

/* One run from a random start, orthogonal to `locked`, to which it adds what converges. It stops
 * short where the eigenvalues drop so far that the first ones would spoil the rest, and when
 * it makes no headway; so call it again for as long as it adds pairs and more are needed. */
gboolean ch_lanczos_run(const ChOperator *problem, ChLocked *locked, const ChProgress *progress,
                        GError **error);

/* Of a unit vector, whose image under the operator is given. */
gboolean ch_pair_has_converged(int size, const double *vector, const double *image, double value);

/* Returns the room for their vectors. */
double *ch_locked_extend(ChLocked *locked, gsize size, const double *values, int count);

/* Whether an eigenvalue is only rounding error beside those. */
gboolean ch_locked_dwarfs(const ChLocked *locked, double value);

void ch_locked_clear(ChLocked *locked);
