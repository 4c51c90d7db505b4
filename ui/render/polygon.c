#include "render/polygon.h"

ChSlope ch_slope_over(const ChFacet *facet, double first, double second, double third)
{
    ChVec3 origin = facet->corners[0]->point;
    ChVec3 u = ch_vec3_subtract(facet->corners[1]->point, origin);
    ChVec3 v = ch_vec3_subtract(facet->corners[2]->point, origin);
    double area = u.x * v.y - u.y * v.x;
    double a = ((second - first) * v.y - (third - first) * u.y) / area;
    double b = ((third - first) * u.x - (second - first) * v.x) / area;
    return (ChSlope){a, b, first - a * origin.x - b * origin.y};
}

void ch_polygon_clip(ChPolygon *polygon, ChSlope slope)
{
    double heights[CH_MOST_POLYGON_POINTS] = {0};
    int above = 0;
    for (int i = 0; i < polygon->count; i++) {
        heights[i] = slope.a * polygon->points[i][0] + slope.b * polygon->points[i][1] + slope.c;
        above += heights[i] > 0;
    }
    if (above == 0 || above == polygon->count) {
        polygon->count = above;
        return;
    }
    ChPolygon whole = *polygon;
    polygon->count = 0;
    for (int i = 0; i < whole.count; i++) {
        int next = (i + 1) % whole.count;
        if (heights[i] > 0 && polygon->count < CH_MOST_POLYGON_POINTS)
            memcpy(polygon->points[polygon->count++], whole.points[i], sizeof whole.points[i]);
        if ((heights[i] > 0) == (heights[next] > 0) || polygon->count == CH_MOST_POLYGON_POINTS)
            continue;
        double share = heights[i] / (heights[i] - heights[next]);
        for (int k = 0; k < 2; k++)
            polygon->points[polygon->count][k] =
                whole.points[i][k] + share * (whole.points[next][k] - whole.points[i][k]);
        polygon->count++;
    }
}

double ch_polygon_area(const ChPolygon *polygon)
{
    const double(*p)[2] = polygon->points;
    double twice = 0;
    for (int i = 2; i < polygon->count; i++)
        twice += (p[i - 1][0] - p[0][0]) * (p[i][1] - p[0][1]) -
                 (p[i - 1][1] - p[0][1]) * (p[i][0] - p[0][0]);
    return twice / 2;
}
