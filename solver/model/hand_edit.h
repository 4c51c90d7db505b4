/* The two edits that work on a part's nodes and elements. Each changes an unfinished copy of a
 * finished model. */
#pragma once

#include "model/model.h"

/* Lists of ids lose what is deleted. */
gboolean ch_hand_edit_part(ChModel *model, const ChItem *part, const json_t *changes,
                           GError **error);

/* `values` may give the "node_offset" and "element_offset" that are added to the part's own ids. */
gboolean ch_hand_freeze_part(ChModel *model, const ChItem *part, const json_t *values,
                             GError **error);
