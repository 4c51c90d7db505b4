/* A shaft with the discs and bearings on its stations, as the rotor editor sees and changes it. */
#pragma once

#include "mesh/shaft.h"
#include "model/edit.h"

/* The numbers of the stations of `shaft` that an item's set names; NULL unless it is such a set. */
json_t *ch_rotor_dup_stations(const ChModel *model, const ChItem *shaft, const ChItem *item);

/* Each appends edits. */
gboolean ch_rotor_move(const ChItem *shaft, const ChItem *item, const json_t *stations,
                       ChEdits *edits, GError **error);
void ch_rotor_add_segment(const ChItem *shaft, ChEdits *edits);

/* What stands beyond it stays on the same segments. */
void ch_rotor_remove_segment(const ChModel *model, const ChItem *shaft, int index, ChEdits *edits);

/* A disc for CH_SECTIONS, or a bearing for CH_SUPPORTS, with a set of its own on a likely station.
 */
void ch_rotor_add_fitting(const ChModel *model, const ChItem *shaft, ChCategory category,
                          ChEdits *edits);

/* Its set goes too, unless something else uses that. */
void ch_rotor_remove_fitting(const ChModel *model, const ChItem *item, ChEdits *edits);
