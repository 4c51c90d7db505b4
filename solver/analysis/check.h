/* Finds what would make an analysis fail or mislead, before it is run. */
#pragma once

#include "analysis/structure.h"

/* The structure of a model, with everything found on the way added to `findings`. */
ChStructure *ch_check_model(const ChModel *model, ChMessages *findings);

/* The same for a structure that is new, and not yet shared. */
void ch_check_structure(ChStructure *structure, ChMessages *findings);
