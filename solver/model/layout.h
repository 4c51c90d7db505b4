/* Elements as people write them: the key of a shape, and a row of node ids with 0 for each that is
 * left out. */
#pragma once

#include "model/shape.h"

/* What a key stands for: a shape, and the entry of the row for each of its nodes. A transition is a
 * solid that has each node of its shell or beam several times. */
typedef struct {
    ChShape shape;
    int length; /* of the row */
    int entries[CH_MOST_NODES];
    gboolean is_base; /* the key is that of a complete shape, so its row may have zeros */
} ChLayout;

gboolean ch_layout_from_key(const char *key, ChLayout *layout);

/* Turns the row in `ids`, which has room for CH_MOST_NODES, into the nodes of `*shape`. The message
 * reads on from "element 7 ". */
gboolean ch_layout_read_row(const ChLayout *layout, int *ids, ChShape *shape, GError **error);

/* The reverse, in place, for the key of the shape's base; returns the length of the row. */
int ch_layout_write_row(ChShape shape, int *ids);
