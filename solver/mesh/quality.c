#include "mesh/quality.h"

static double find_warp(const ChVec3 *x)
{
    ChVec3 diagonal = ch_vec3_subtract(x[2], x[0]);
    ChVec3 one = ch_vec3_cross(ch_vec3_subtract(x[1], x[0]), diagonal);
    ChVec3 other = ch_vec3_cross(diagonal, ch_vec3_subtract(x[3], x[0]));
    return atan2(ch_vec3_length(ch_vec3_cross(one, other)), fabs(ch_vec3_dot(one, other))) * 180 /
           G_PI;
}

ChQuality ch_element_quality(const ChMesh *mesh, int element)
{
    const ChCell *cell = ch_shape_info(mesh->elements[element].shape)->cell;
    ChVec3 x[CH_MOST_NODES] = {0};
    ch_mesh_element_points(mesh, element, x);
    ChVec3 spokes[8][3] = {0};
    int counts[8] = {0};
    double longest = 0;
    double shortest = INFINITY;
    for (int edge = 0; edge < cell->edge_count; edge++) {
        const int *ends = cell->edges[edge];
        double length = ch_vec3_distance(x[ends[0]], x[ends[1]]);
        for (int end = 0; end < 2 && length > 0; end++)
            spokes[ends[end]][counts[ends[end]]++] =
                ch_vec3_scale(ch_vec3_subtract(x[ends[1]], x[ends[0]]), 1 / length);
        longest = MAX(longest, length);
        shortest = length > 0 ? MIN(shortest, length) : shortest;
    }
    ChQuality quality = {longest / shortest, 1,
                         cell->dimension == 2 && cell->corner_count == 4 ? find_warp(x) : 0};
    for (int corner = 0; corner < cell->corner_count && cell->dimension > 1; corner++) {
        ChVec3 normal = ch_vec3_cross(spokes[corner][0], spokes[corner][1]);
        if (counts[corner] < cell->dimension)
            continue;
        quality.skew = MIN(quality.skew, ch_vec3_length(normal));
        if (cell->dimension == 3)
            quality.skew =
                fmin(quality.skew, fabs(ch_vec3_dot(ch_vec3_unit(normal), spokes[corner][2])));
    }
    return quality;
}
