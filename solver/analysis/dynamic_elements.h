/* The modes of a model with finite dynamic elements: (K − λ M − λ² N) x = 0.
 *
 * With N = Fᵀ F and y = λ F x, that is the symmetric problem [I 0; 0 K] − λ [0 F; Fᵀ M], whose
 * positive eigenvalues and whose inertia are those sought. So any eigensolver serves, with its
 * rigid modes and its count. */
#pragma once

#include "algebra/eigen.h"
#include "analysis/problem.h"

gboolean ch_dynamic_elements_exist(const ChStructure *structure);

/* Like ch_eigen_solve(), without a preview. Each vector is x and then y, so that xᵀ (M + 2 λ N) x
 * is 1, and the problem's inertia loads grow to match. */
ChEigenpairs *ch_dynamic_elements_solve(ChProblem *problem, const ChEigenRequest *request,
                                        ChEigenReport *report, GError **error);
