/* Turns work on the model's nodes and elements, under the ids that the user sees, into edits of
 * the parts that own them. A generated part is frozen first. New things go to a part "Drawing". */
#pragma once

#include "model/edit.h"
#include "model/set.h"

typedef struct ChHandwork ChHandwork;

ChHandwork *ch_handwork_new(const ChModel *model);
void ch_handwork_free(ChHandwork *work);

/* Adds a node, or moves the one that has this id. An id of 0 picks a free one. Returns the id. */
int ch_handwork_put_node(ChHandwork *work, int id, ChVec3 point);

/* The id of the node at a point, which is added if there is none. */
int ch_handwork_get_node_at(ChHandwork *work, ChVec3 point);

/* Adds or replaces an element. A node of another part is repeated in the element's own, to be
 * merged with it. */
gboolean ch_handwork_put_element(ChHandwork *work, int id, ChShape shape, const int *node_ids,
                                 GError **error);

/* Adds elements on these corners: a chain of `divisions` lines, or one element with any middle
 * nodes that it needs. Nodes that are in the right places already are used. */
void ch_handwork_draw(ChHandwork *work, ChShape shape, const ChVec3 *corners, int divisions);

/* Deletes the elements, and those of their nodes that nothing else uses; or else the nodes. */
void ch_handwork_delete(ChHandwork *work, const ChMembers *members, gboolean of_elements);
void ch_handwork_flip(ChHandwork *work, const GArray *elements);

/* Appends the edits. */
void ch_handwork_finish(const ChHandwork *work, ChEdits *edits);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChHandwork, ch_handwork_free)
