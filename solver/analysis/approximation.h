/* What the analyses of a reduced model share: its modes, and how far they are from the full one's.
 */
#pragma once

#include "algebra/component.h"
#include "analysis/problem.h"

enum {
    CH_MOST_MASTERS = 4000
};

#define CH_REDUCED_MODES_FIELD(Struct)                                                             \
    CH_FIELD(Struct, modes, INTEGER, "Modes"),                                                     \
        .initial = "10", .range = CH_RANGE_POSITIVE,                                               \
        .help = "How many of the lowest of the reduced model to find."
#define CH_COMPARE_FIELD(Struct)                                                                   \
    CH_FIELD(Struct, compare, BOOLEAN, "Compare with the full model"),                             \
        .initial = "true", .help = "Solves that too, and gives the error of each mode."

/* As many of the lowest as the analysis asks for, and the reduced model has. */
ChEigenpairs *ch_approximation_solve(const ChProblem *problem, const ChSparse *stiffness,
                                     const ChSparse *mass, GError **error);

/* Takes `expanded`, the shapes of those modes on the problem's equations. An eigenvalue of
 * `reduced` that rounding in the full model explains is set to 0. */
ChResult *ch_approximation_new_result(const ChProblem *problem, ChEigenpairs *reduced,
                                      double *expanded, int size, GError **error);

/* Lists and marks the nodes and freedoms of these equations. */
void ch_approximation_add_masters(ChResult *result, const ChProblem *problem,
                                  const GArray *equations);

/* The first `count` that are not rigid, unless `chosen` lists their numbers, and all that are. */
double *ch_approximation_dup_kept(const ChEigenpairs *modes, int *count, const GArray *chosen);

/* Of a free or loaded part: its rigid modes and so many more, or none if it has no mass. */
ChEigenpairs *ch_approximation_dup_free_modes(const ChProblem *problem, const ChSparse *stiffness,
                                              const ChSparse *mass, int count, GError **error);
