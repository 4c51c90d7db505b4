/* Puts real modes into words, tables and fields. */
#pragma once

#include "algebra/eigenpairs.h"
#include "analysis/assembly.h"

typedef struct {
    const ChItem *analysis;
    const ChStructure *structure;
    const ChEquations *equations;
    const ChMatrices *matrices;
} ChModalProblem;

/* Negative for a negative eigenvalue. */
double ch_frequency_of(double eigenvalue);

/* Warnings about single modes go to `messages`. */
ChResult *ch_modal_result_new(const ChModalProblem *problem, const ChEigenpairs *modes,
                              gboolean complete, ChMessages *messages);
