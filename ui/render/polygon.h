/* Convex polygons in the picture, cut by straight lines. */
#pragma once

#include "render/projection.h"

#include <cairo.h>

enum {
    CH_MOST_POLYGON_POINTS = 20
};

typedef struct {
    int count;
    double points[CH_MOST_POLYGON_POINTS][2];
} ChPolygon;

/* The function a x + b y + c. */
typedef struct {
    double a, b, c;
} ChSlope;

/* That which has these values at the corners of a facet. */
ChSlope ch_slope_over(const ChFacet *facet, double first, double second, double third);

/* p u + q v + shift */
static inline ChSlope ch_slope_mix(double p, ChSlope u, double q, ChSlope v, double shift)
{
    return (ChSlope){p * u.a + q * v.a, p * u.b + q * v.b, p * u.c + q * v.c + shift};
}

static inline ChSlope ch_slope_scale(double p, ChSlope u, double shift)
{
    return ch_slope_mix(p, u, 0, u, shift);
}

/* Keeps the part where `slope` is positive. */
void ch_polygon_clip(ChPolygon *polygon, ChSlope slope);
double ch_polygon_area(const ChPolygon *polygon);
