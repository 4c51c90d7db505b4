/* What the loads share that list their nodes or elements by id. */
#pragma once

#include "analysis/load.h"

typedef struct {
    ChLoad common;
    GArray *rows, *more_rows;
    gboolean follows;
} ChLoadTable;

#define CH_ELEMENT_COLUMN                                                                          \
    {                                                                                              \
        .key = "element", .label = "Element", .type = CH_FIELD_INTEGER, .range = CH_RANGE_POSITIVE \
    }

/* The index of the node, or of the element with a section, whose id begins a row. */
gboolean ch_load_table_find(const ChApplication *to, const double *row, gboolean of_elements,
                            int *index, GError **error);
