/* The scalars that can be drawn as contours, each derived from a field. */
#pragma once

#include "results/result.h"

typedef struct {
    const char *key, *label;
    const char *field;
    int first, count; /* components: one with its sign, or the length of several */
    ChDimension dimension;
} ChQuantity;

/* Ends with a NULL key. */
extern const ChQuantity CH_QUANTITIES[];

const ChQuantity *ch_quantity_find(const char *key);
gboolean ch_quantity_is_in(const ChQuantity *quantity, const ChResult *result, int step);

static inline gboolean ch_quantity_is_signed(const ChQuantity *quantity)
{
    return quantity->count == 1;
}

/* From the components at one point. A length is the largest in a cycle, and its `value[1]` is 0;
 * a single component is complex. */
void ch_quantity_evaluate(const ChQuantity *quantity, const double *real, const double *imaginary,
                          double *value);
