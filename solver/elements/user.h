/* Elements that are given by the entries of their matrices. Each becomes a piece for every node and
 * every pair of nodes that it couples. */
#pragma once

#include "elements/family.h"

/* What stands for the section in the type of such a piece. */
typedef struct {
    int ids[2];
    int nodes, freedoms;
    double matrices[3][12 * 12]; /* of stiffness, mass and damping */
} ChUserBlock;

extern const ChFamily CH_USER_ELEMENT;

/* An array of ChUserBlock, which it owns. */
GPtrArray *ch_user_element_dup_blocks(gconstpointer section);

ChElementType ch_user_block_type(const ChUserBlock *block);
