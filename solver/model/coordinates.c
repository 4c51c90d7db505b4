#include "model/coordinates.h"

const ChChoice CH_COORDINATE_CHOICES[] = {{"cartesian", "x, y, z"},
                                          {"cylindrical", "r, θ°, z"},
                                          {"spherical", "r, θ°, φ°"},
                                          {NULL, NULL}};

ChCoordinates ch_item_coordinates(const ChItem *item)
{
    const ChField *field = ch_kind_find_field(item->kind, "coordinates");
    return field ? *(const int *)ch_field_slot(field, item->data) : CH_CARTESIAN;
}

gboolean ch_coordinates_is_angle(ChCoordinates coordinates, int axis)
{
    return axis > 0 && axis <= (int)coordinates;
}

ChVec3 ch_coordinates_to_cartesian(ChCoordinates coordinates, ChVec3 point)
{
    if (coordinates == CH_CARTESIAN)
        return point;
    double theta = point.y * G_PI / 180;
    double phi = point.z * G_PI / 180;
    double radius = coordinates == CH_SPHERICAL ? point.x * sin(phi) : point.x;
    return ch_vec3(radius * cos(theta), radius * sin(theta),
                   coordinates == CH_SPHERICAL ? point.x * cos(phi) : point.z);
}
