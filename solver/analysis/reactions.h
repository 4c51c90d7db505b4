/* What the supports put on the structure. */
#pragma once

#include "analysis/problem.h"

/* The forces on the whole structure, about the origin. */
typedef struct {
    ChWrench applied, reactions;
    ChWrench links;   /* what equations and offset springs pass to the ground */
    double imbalance; /* their sum, as a share of the sizes of all the forces */
} ChBalance;

/* Appends the nodes that are held, or have springs to the ground. */
void ch_reactions_list_supports(const ChStructure *structure, const ChEquations *equations,
                                GArray *supports);

/* Gives `result` its supports, and each of `steps` the reactions of its condition, springs to the
 * ground included. Returns a balance for each, which leaves out inertia. */
ChBalance *ch_reactions_add(const ChProblem *problem, const GArray *conditions,
                            const GPtrArray *steps, ChResult *result);
