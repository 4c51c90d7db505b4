/* The axes along which a support or a load is stated. */
#pragma once

#include "base/vector.h"
#include "model/field.h"

typedef enum {
    CH_AXES_GLOBAL,
    CH_AXES_TURNED,
    CH_AXES_CYLINDRICAL
} ChAxesKind;

typedef struct {
    int frame; /* ChAxesKind */
    ChVec3 rotation, axis_point, axis;
} ChAxes;

extern const ChChoice CH_AXES_CHOICES[];

#define CH_AXES_FIELD(Struct, member, TYPE, text)                                                  \
    .key = #member, .offset = offsetof(Struct, axes.member), .type = CH_FIELD_##TYPE,              \
    .label = (text)

/* For a struct with the member `axes`. */
#define CH_AXES_FIELDS(Struct)                                                                     \
    {CH_AXES_FIELD(Struct, frame, CHOICE, "Frame"), .choices = CH_AXES_CHOICES,                    \
     .help = "In a cylindrical frame x is radial, y is tangential and z is axial."},               \
        {CH_AXES_FIELD(Struct, rotation, VECTOR, "Turned by"), .dimension = CH_DIMENSION_ANGLE,    \
         .when = "frame", .is = CH_BIT(CH_AXES_TURNED),                                            \
         .help = "The axes are turned about x, then y, then z."},                                  \
        {CH_AXES_FIELD(Struct, axis_point, VECTOR, "Point on the axis"),                           \
         .dimension = CH_DIMENSION_LENGTH, .when = "frame", .is = CH_BIT(CH_AXES_CYLINDRICAL),     \
         .help = "Any point of the cylinder’s axis."},                                             \
    {                                                                                              \
        CH_AXES_FIELD(Struct, axis, VECTOR, "Axis"),                                               \
            .initial = "[0, 0, 1]", .range = CH_RANGE_NOT_ZERO, .when = "frame",                   \
            .is = CH_BIT(CH_AXES_CYLINDRICAL), .help = "The direction of the cylinder’s axis."   \
    }

/* Replaces three independent vectors by the nearest orthonormal frame. */
void ch_axes_orthonormalise(ChVec3 *axes);

/* In these two, `system` is 1 for cylindrical and 2 for spherical coordinates, with the angle from
 * z before that about it; and else Cartesian. Angles are in degrees. */
ChVec3 ch_axes_straighten(int system, ChVec3 coordinates);
/* Turns a system's x, y and z into the directions of its coordinates at `arm` from its origin. */
void ch_axes_curve(int system, ChVec3 arm, ChVec3 *axes);

/* Sets three orthonormal vectors. */
void ch_axes_at(const ChAxes *axes, ChVec3 point, ChVec3 *vectors);
