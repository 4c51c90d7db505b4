/* Finds what lies under a point of the picture, on the mesh at rest. */
#pragma once

#include "scene/camera.h"
#include "scene/surface.h"

typedef struct {
    int patch; /* −1 for nothing */
    ChVec3 point;
} ChHit;

/* Lines and points are hit from a few pixels away. */
ChHit ch_pick(const ChSurface *surface, const ChCamera *camera, ChFrame frame, double x, double y);
