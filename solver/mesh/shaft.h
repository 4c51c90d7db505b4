/* A stepped shaft along its own x. Its sides "station 1", "station 2" and so on are the ends of its
 * segments. */
#pragma once

#include "model/part.h"

typedef struct {
    double length, diameter, bore, taper, bore_taper, divisions;
} ChSegment;

typedef struct {
    ChPlacement placement;
    GArray *segments; /* double: rows of ChSegment */
    int element;
} ChShaft;

extern const ChPartKind CH_SHAFT_PART;

static inline int ch_shaft_count_segments(const ChShaft *shaft)
{
    return (int)(shaft->segments->len * sizeof(double) / sizeof(ChSegment));
}

static inline ChSegment ch_shaft_segment(const ChShaft *shaft, int index)
{
    return ((const ChSegment *)(gconstpointer)shaft->segments->data)[index];
}

/* The diameter and the bore at each end of an element of the model; FALSE if it is not of a shaft.
 */
gboolean ch_shaft_find_diameters(const ChModel *model, int element, double (*diameters)[2]);
