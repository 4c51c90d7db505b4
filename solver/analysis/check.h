/* Finds what would make an analysis fail or mislead, before it is run. */
#pragma once

#include "analysis/structure.h"

/* The structure of a model, with everything found on the way added to `findings`. */
ChStructure *ch_check_model(const ChModel *model, ChMessages *findings);
