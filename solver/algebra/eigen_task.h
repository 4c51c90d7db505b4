/* What the eigensolvers share. */
#pragma once

#include "algebra/eigen.h"
#include "algebra/lanczos.h"

typedef struct {
    const ChSparse *stiffness, *mass;
    const ChEigenRequest *request;
    ChEigenReport *report;
    const ChProgress *progress;
    double shift;         /* below the whole spectrum, once a factor has been made */
    int finite;           /* at most this many eigenvalues are finite */
    gboolean takes_whole; /* its factor need not be split */
} ChEigenTask;

/* Of K − σ M. It lowers the task's shift until that is positive definite. */
ChCholesky *ch_eigen_task_dup_factor(ChEigenTask *task, GError **error);

/* Eigenvalues closer than this are one cluster, and no count is taken between them. */
double ch_eigen_task_cluster_width(const ChEigenTask *task, double value);

/* The part of an ascending spectrum that answers a request. */
typedef struct {
    int first, end;
    gboolean bounded; /* the band ends it, and not the count */
    int lacking;      /* how many more would be needed to tell where it ends */
} ChSelection;

ChSelection ch_eigen_select(const ChEigenRequest *request, const double *values, int count);

/* Takes `pairs`, which may be NULL and follow on the eigenvalues that the report has skipped. */
ChEigenpairs *ch_eigen_task_answer(const ChEigenTask *task, ChEigenpairs *pairs);

typedef gboolean ChIteration(const ChOperator *problem, ChLocked *locked,
                             const ChProgress *progress, GError **error);

/* From the bottom of the spectrum. */
ChEigenpairs *ch_eigen_search(ChEigenTask *task, ChIteration *iteration, GError **error);

/* By Lanczos, with a new shift after every so many. */
ChEigenpairs *ch_eigen_slice(ChEigenTask *task, GError **error);

/* Sturm counts isolate a few eigenvalues at a time, and inverse iteration finds them. Gupta, Int.
 * J. Numer. Meth. Eng. 7 (1973) 17. */
ChEigenpairs *ch_eigen_bisect(ChEigenTask *task, GError **error);
