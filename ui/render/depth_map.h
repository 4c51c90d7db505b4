/* A picture of which triangle is nearest, from which vector drawings learn what is hidden. Points
 * are those of ch_camera_project(). */
#pragma once

#include "scene/camera.h"

typedef struct {
    int width, height;
    double scale;  /* cells in one unit of the frame */
    float *depths; /* larger is nearer */
    int *owners;   /* −1 where there is nothing */
} ChDepthMap;

/* It has `scale` cells in each unit, or fewer in a large frame. */
ChDepthMap *ch_depth_map_new(ChFrame frame, double scale);
void ch_depth_map_free(ChDepthMap *map);

void ch_depth_map_add_triangle(ChDepthMap *map, const ChVec3 *corners, int owner);

/* Whether a point is in the frame, and on or before whatever is drawn there. */
gboolean ch_depth_map_shows(const ChDepthMap *map, ChVec3 point);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChDepthMap, ch_depth_map_free)
