/* The low end of the spectrum of K x = λ M x, with a proof that nothing in it was missed.
 *
 * With K − σ M = L Lᵀ for a σ below the spectrum, the largest eigenvalues θ of L⁻¹ M L⁻ᵀ give
 * λ = σ + 1/θ. That operator is symmetric in the plain inner product, so a singular M is harmless.
 * With a factor that is not split it is (K − σ M)⁻¹ M, in the inner product of M.
 * Ericsson and Ruhe, Math. Comp. 35 (1980) 1251. */
#pragma once

#include "algebra/cholesky.h"
#include "algebra/eigenpairs.h"
#include "base/progress.h"

typedef enum {
    CH_EIGEN_LANCZOS, /* in slices, if hundreds of modes are to be proved */
    CH_EIGEN_SUBSPACE,
    CH_EIGEN_ACCELERATED,
    CH_EIGEN_BISECTION, /* this and the next always prove, and neither preview nor lend */
    CH_EIGEN_SLICES,
    CH_EIGEN_METHOD_COUNT
} ChEigenMethod;

typedef struct {
    int count;           /* the lowest so many in the band; G_MAXINT for all of them */
    double lower, upper; /* the band of λ; infinite for no bound */
    gboolean prove;      /* by an inertia count */
    int block;           /* vectors in a Lanczos step; 0 for the usual number */
    /* Shown the pairs before the proof begins, or NULL. */
    void (*preview)(const ChEigenpairs *pairs, gpointer data);
    gpointer data;
    /* Likewise, with the factor of K − σ M, for a σ that is negligible beside most eigenvalues. */
    void (*borrow_factor)(const ChCholesky *factor, const ChEigenpairs *pairs, gpointer data);
    ChEigenMethod method;
    const ChEigenpairs
        *start;          /* near the lowest pairs, or NULL; only a search that proves uses it */
    gboolean indefinite; /* M is, which only Lanczos allows */
} ChEigenRequest;

typedef struct {
    gboolean complete;  /* the inertia count agrees with what was found */
    gboolean exhausted; /* the problem has no more finite eigenvalues */
    int skipped;        /* eigenvalues below the band */
    int recovered;      /* eigenvalues that only the inertia count revealed */
    int singular;       /* on failure, an equation of a motion with no stiffness or mass; or −1 */
    int solves;         /* the vectors that went through a factor */
} ChEigenReport;

/* The factor that a request can borrow. */
ChCholesky *ch_eigen_dup_factor(const ChSparse *stiffness, const ChSparse *mass,
                                const ChProgress *progress, GError **error);

/* The pattern of `stiffness` must contain that of `mass`. */
ChEigenpairs *ch_eigen_solve(const ChSparse *stiffness, const ChSparse *mass,
                             const ChEigenRequest *request, ChEigenReport *report,
                             const ChProgress *progress, GError **error);
