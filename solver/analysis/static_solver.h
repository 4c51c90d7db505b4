/* Solves K u = f for any number of load cases on one factorisation. */
#pragma once

#include "algebra/cholesky.h"
#include "analysis/problem.h"

typedef struct {
    const ChProblem *problem;
    ChSparse stiffness; /* the problem's, with values of its own that hold what nothing stiffens */
    ChCholesky *factor; /* NULL if there are no equations */
} ChStaticSolver;

/* For a structure that can move freely it fails, names a node, and previews that motion. */
ChStaticSolver *ch_static_solver_new(const ChProblem *problem, GError **error);
void ch_static_solver_free(ChStaticSolver *solver);

/* Says which loads of a case, whose name may be NULL, do not act as they were given. */
void ch_static_comment_on_loads(const ChItem *analysis, const ChModel *model, const char *name,
                                const double *factors, ChMessages *all);

/* A ChCondition for each of these cases; a NULL name stands for all loads. */
GArray *ch_static_solver_dup_conditions(const ChStaticSolver *solver, const char *const *cases,
                                        int count, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChStaticSolver, ch_static_solver_free)
