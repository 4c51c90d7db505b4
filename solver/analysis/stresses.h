/* Works out the stresses and strain energies of conditions, as fields of a result. */
#pragma once

#include "analysis/problem.h"

/* Gives `result` its points of stress, and each of `steps` the fields of its condition. */
gboolean ch_stresses_add(const ChProblem *problem, const GArray *conditions, const GPtrArray *steps,
                         ChResult *result, GError **error);

void ch_stresses_add_energies(const ChProblem *problem, const GArray *conditions,
                              const GPtrArray *steps);
