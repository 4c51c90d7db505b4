/* A reduced part: matrices on a few of its nodes, and the shapes by which the rest follow. */
#pragma once

#include "elements/family.h"

/* The matrix of a result that has a row of all nodes' motions for each master. */
#define CH_REDUCED_SHAPES "shapes"

enum {
    CH_MOST_REDUCED_NODES = 600
};

/* It borrows its arrays. */
typedef struct {
    ChUnits units;
    int components; /* at each node: 3 or 6 */
    gsize node_count, slot_count, master_count;
    const ChVec3 *points;
    const int *slots;   /* the nodes of one element after another */
    const int *masters; /* six times a node, plus a freedom */
    const double *stiffness, *mass;
    const float *shapes; /* [master_count × node_count × components] */
} ChReducedPart;

extern const ChFamily CH_REDUCED;

/* The text of its section's field "data". */
char *ch_reduced_part_dup_text(const ChReducedPart *part);

/* Returns what holds the arrays, or NULL if the text is damaged. */
GBytes *ch_reduced_part_parse(const char *text, ChReducedPart *part);
