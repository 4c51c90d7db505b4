/* The table of where and when the main quantities are largest. */
#pragma once

#include "results/result.h"

/* With `by_step` it has a first column of the steps' titles. */
ChTable *ch_extremes_new_table(const ChResult *result, ChUnits units, gboolean by_step);

/* Adds the rows for `count` steps from `first` on, and returns the same by the quantities' keys. */
json_t *ch_extremes_add(ChTable *table, const ChResult *result, const ChMesh *mesh, int first,
                        int count);

/* Adds a column of the titles of a result's steps. */
void ch_extremes_add_titles(ChTable *table, const ChResult *result);
