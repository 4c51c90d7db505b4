/* Gives single elements types of their own, where their section differs from one to the next. */
#pragma once

#include "analysis/structure.h"

/* For the diameters of shafts, the joints of beams, and tables of values by node. */
void ch_tailor_types(ChStructure *structure, ChMessages *findings);
