/* Modes that come from a file, as a result. */
#pragma once

#include "results/result.h"

ChResult *ch_measured_modes_new(void);

/* Takes `shape`. */
void ch_measured_modes_add(ChResult *result, double hertz, double damping_ratio,
                           ChResultField *shape);
