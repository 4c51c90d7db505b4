/* Takes the modes of an earlier result in place of solving again. */
#pragma once

#include "algebra/eigenpairs.h"
#include "analysis/problem.h"

/* The lowest `count`, from a result of this run or an earlier one that proved them complete for the
 * same structure, supports, mass and preload; or NULL. Says so in the messages. */
ChEigenpairs *ch_stored_modes_dup(const ChProblem *problem, int count);

/* Up to so many modes of any such result on the same nodes, fitted to this problem, for an
 * eigensolver to start from; or NULL. */
ChEigenpairs *ch_stored_modes_dup_start(const ChProblem *problem, int count);
