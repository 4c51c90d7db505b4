#include "render/depth_map.h"

/* Cells along the longer side. */
static const double RESOLUTION = 3200;

ChDepthMap *ch_depth_map_new(ChFrame frame, double scale)
{
    ChDepthMap *map = g_new(ChDepthMap, 1);
    map->scale = fmin(RESOLUTION / fmax(frame.width, frame.height), scale);
    map->width = (int)ceil(frame.width * map->scale);
    map->height = (int)ceil(frame.height * map->scale);
    gsize cells = (gsize)map->width * map->height;
    map->depths = g_new(float, cells);
    map->owners = g_new(int, cells);
    for (gsize i = 0; i < cells; i++) {
        map->depths[i] = -INFINITY;
        map->owners[i] = -1;
    }
    return map;
}

void ch_depth_map_free(ChDepthMap *map)
{
    g_free(map->depths);
    g_free(map->owners);
    g_free(map);
}

/* The first cell whose middle is at or beyond a coordinate. */
static int first_cell(const ChDepthMap *map, double coordinate, int count)
{
    return (int)fmin(fmax(ceil(coordinate * map->scale - 0.5), 0), count);
}

void ch_depth_map_add_triangle(ChDepthMap *map, const ChVec3 *corners, int owner)
{
    const ChVec3 *c = corners;
    int end_row = first_cell(map, fmax(c[0].y, fmax(c[1].y, c[2].y)), map->height);
    for (int row = first_cell(map, fmin(c[0].y, fmin(c[1].y, c[2].y)), map->height); row < end_row;
         row++) {
        double y = (row + 0.5) / map->scale;
        ChVec3 left = ch_vec3(INFINITY, y, 0);
        ChVec3 right = ch_vec3(-INFINITY, y, 0);
        for (int i = 0; i < 3; i++) {
            ChVec3 a = c[i];
            ChVec3 b = c[(i + 1) % 3];
            if ((a.y <= y) == (b.y <= y))
                continue;
            ChVec3 crossing = ch_vec3_mix(a, b, (y - a.y) / (b.y - a.y));
            left = crossing.x < left.x ? crossing : left;
            right = crossing.x > right.x ? crossing : right;
        }
        int end = first_cell(map, right.x, map->width);
        for (int column = first_cell(map, left.x, map->width); column < end; column++) {
            gsize cell = (gsize)row * map->width + column;
            float depth =
                (float)(left.z + (right.z - left.z) * ((column + 0.5) / map->scale - left.x) /
                                     (right.x - left.x));
            if (depth > map->depths[cell]) {
                map->depths[cell] = depth;
                map->owners[cell] = owner;
            }
        }
    }
}

/* The point lies among the middles of four cells, so on a face it is no deeper than all of them. */
gboolean ch_depth_map_shows(const ChDepthMap *map, ChVec3 point)
{
    double x = floor(point.x * map->scale - 0.5);
    double y = floor(point.y * map->scale - 0.5);
    if (!(x >= 0 && y >= 0 && x < map->width - 1 && y < map->height - 1))
        return FALSE;
    const float *cell = map->depths + (gsize)y * map->width + (gsize)x;
    float deepest = fminf(fminf(cell[0], cell[1]), fminf(cell[map->width], cell[map->width + 1]));
    return point.z >= deepest - 1.5 / map->scale;
}
