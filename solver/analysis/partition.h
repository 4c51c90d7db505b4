/* Divides the matrices of a problem among components that share only their interfaces. */
#pragma once

#include "analysis/problem.h"

typedef struct {
    char *name;
    GArray *equations; /* int, ascending: those of the problem that it has */
    ChSparse *stiffness, *mass;
} ChDivision;

/* One for each of these arrays of elements, of which an earlier one wins, and one called "The rest"
 * for any that are in none. A division with no equation has no matrices. */
GPtrArray *ch_partition_new(const ChProblem *problem, const GPtrArray *names,
                            const GPtrArray *elements);
