/* Puts real modes into words, tables and fields. */
#pragma once

#include "algebra/eigenpairs.h"
#include "analysis/problem.h"

/* Negative for a negative eigenvalue. */
double ch_frequency_of(double eigenvalue);

/* Warnings about single modes go to `messages`. */
ChResult *ch_modal_result_new(const ChProblem *problem, const ChEigenpairs *modes,
                              gboolean complete, ChMessages *messages);
