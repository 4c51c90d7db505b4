/* Vectors of three components, passed by value. */
#pragma once

#include <math.h>

typedef union {
    struct {
        double x, y, z;
    };
    double at[3];
} ChVec3;

static inline ChVec3 ch_vec3(double x, double y, double z)
{
    return (ChVec3){.at = {x, y, z}};
}

static inline ChVec3 ch_vec3_axis(int axis)
{
    return ch_vec3(axis == 0, axis == 1, axis == 2);
}

static inline ChVec3 ch_vec3_add(ChVec3 a, ChVec3 b)
{
    return ch_vec3(a.x + b.x, a.y + b.y, a.z + b.z);
}

static inline ChVec3 ch_vec3_subtract(ChVec3 a, ChVec3 b)
{
    return ch_vec3(a.x - b.x, a.y - b.y, a.z - b.z);
}

static inline ChVec3 ch_vec3_scale(ChVec3 a, double factor)
{
    return ch_vec3(a.x * factor, a.y * factor, a.z * factor);
}

/* a + factor b */
static inline ChVec3 ch_vec3_step(ChVec3 a, double factor, ChVec3 b)
{
    return ch_vec3(a.x + factor * b.x, a.y + factor * b.y, a.z + factor * b.z);
}

static inline ChVec3 ch_vec3_mix(ChVec3 a, ChVec3 b, double share_of_b)
{
    return ch_vec3_step(a, share_of_b, ch_vec3_subtract(b, a));
}

static inline double ch_vec3_dot(ChVec3 a, ChVec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline ChVec3 ch_vec3_cross(ChVec3 a, ChVec3 b)
{
    return ch_vec3(a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x);
}

static inline double ch_vec3_length(ChVec3 a)
{
    return sqrt(ch_vec3_dot(a, a));
}

static inline double ch_vec3_distance(ChVec3 a, ChVec3 b)
{
    return ch_vec3_length(ch_vec3_subtract(a, b));
}

/* The zero vector stays zero. */
static inline ChVec3 ch_vec3_unit(ChVec3 a)
{
    double length = ch_vec3_length(a);
    return length > 0 ? ch_vec3_scale(a, 1 / length) : a;
}

/* The part of `a` at right angles to the unit vector `normal`. */
static inline ChVec3 ch_vec3_reject(ChVec3 a, ChVec3 normal)
{
    return ch_vec3_step(a, -ch_vec3_dot(a, normal), normal);
}

/* A unit vector at right angles to the unit vector `normal`, as near to x as is safe. */
static inline ChVec3 ch_vec3_perpendicular(ChVec3 normal)
{
    return ch_vec3_unit(ch_vec3_reject(ch_vec3_axis(fabs(normal.x) < 0.9 ? 0 : 1), normal));
}

/* `a` turned about the unit vector `axis`, by Rodrigues' formula. */
static inline ChVec3 ch_vec3_rotate(ChVec3 a, ChVec3 axis, double radians)
{
    ChVec3 turned = ch_vec3_step(a, cos(radians) - 1, ch_vec3_reject(a, axis));
    return ch_vec3_step(turned, sin(radians), ch_vec3_cross(axis, a));
}

/* The sum of `count` vectors, each times its weight. */
static inline ChVec3 ch_vec3_combine(const ChVec3 *vectors, const double *weights, int count)
{
    ChVec3 sum = ch_vec3(0, 0, 0);
    for (int i = 0; i < count; i++)
        sum = ch_vec3_step(sum, weights[i], vectors[i]);
    return sum;
}

/* Rewrites a force and its moment about one point as those about a point `offset` from it. */
static inline void ch_wrench_move(double *wrench, ChVec3 offset)
{
    ChVec3 moment = ch_vec3_cross(offset, ch_vec3(wrench[0], wrench[1], wrench[2]));
    for (int i = 0; i < 3; i++)
        wrench[3 + i] -= moment.at[i];
}

/* The unit axis, and two at right angles to it that follow x, y, z in turn where it lies along one.
 */
static inline void ch_vec3_frame_about(ChVec3 axis, ChVec3 *frame)
{
    int nearest = 0;
    for (int i = 1; i < 3; i++)
        nearest = fabs(axis.at[i]) > fabs(axis.at[nearest]) ? i : nearest;
    frame[0] = ch_vec3_unit(axis);
    frame[1] = ch_vec3_unit(ch_vec3_reject(ch_vec3_axis((nearest + 1) % 3), frame[0]));
    frame[2] = ch_vec3_cross(frame[0], frame[1]);
}
