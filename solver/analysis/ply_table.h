/* The extremes of stress in each ply of each layered section. */
#pragma once

#include "analysis/structure.h"
#include "results/result.h"

/* For steps that hold their own fields. NULL if they have no stresses of plies. */
ChTable *ch_ply_table_new(const ChResult *result, const ChStructure *structure);
