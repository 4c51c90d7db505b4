/* The diagrams of force and moment that stand on beams. */
#pragma once

#include "results/values.h"
#include "scene/surface.h"

static inline gboolean ch_quantity_has_diagram(const ChQuantity *quantity)
{
    return quantity && g_str_equal(quantity->sources[0].field, CH_BEAM_FORCES);
}

/* A value of `range` gets a set share of the model's size. A moment lies on the side in tension,
 * and a complex value is drawn by its size. */
ChGeometry *ch_diagram_new(const ChSurface *surface, const ChResult *result,
                           const ChQuantity *quantity, const ChValues *values, double range);
