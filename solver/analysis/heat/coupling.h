/* Loads a structure with temperatures that an analysis of heat has found, here or on another mesh.
 */
#pragma once

#include "analysis/analysis.h"
#include "analysis/load.h"

extern const ChLoadKind CH_COMPUTED_TEMPERATURE, CH_MAPPED_TEMPERATURE;

/* The structure of the same model, in which each load of computed temperatures has become a table
 * of them; or the structure itself if there is none. It runs the analyses that it needs. */
ChStructure *ch_coupling_dup_structure(const ChStructure *structure, const ChRunOptions *options,
                                       ChMessages *messages, GError **error);

/* The values of a mapped load, from the last temperatures among some results. */
json_t *ch_coupling_dup_map(const ChResults *results, ChUnits units, GError **error);
