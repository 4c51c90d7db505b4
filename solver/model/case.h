/* Load cases, and their combinations. */
#pragma once

#include "model/model.h"

extern const ChKind *const CH_CASE_KINDS[];

/* What multiplies each of the model's loads in the case of this name; 1 for all if it is NULL. */
double *ch_case_dup_factors(const ChModel *model, const char *name);
