/* The systems in which points can be typed. Angles are in degrees. */
#pragma once

#include "base/vector.h"
#include "model/item.h"

typedef enum {
    CH_CARTESIAN,
    CH_CYLINDRICAL, /* r, θ about z from x, z */
    CH_SPHERICAL,   /* r, θ about z from x, φ from z */
} ChCoordinates;

extern const ChChoice CH_COORDINATE_CHOICES[];

/* That of the item's field "coordinates"; Cartesian if it has none. */
ChCoordinates ch_item_coordinates(const ChItem *item);

gboolean ch_coordinates_is_angle(ChCoordinates coordinates, int axis);
ChVec3 ch_coordinates_to_cartesian(ChCoordinates coordinates, ChVec3 point);
