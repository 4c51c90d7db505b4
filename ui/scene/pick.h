/* Finds what lies under a point of the picture, on the mesh at rest. */
#pragma once

#include "results/probe.h"
#include "scene/camera.h"
#include "scene/surface.h"

typedef struct {
    int patch; /* −1 for nothing */
    ChVec3 point;
    guint32 vertex; /* of the geometry, near that */
} ChHit;

/* Lines and points are hit from a few pixels away. */
ChHit ch_pick(const ChSurface *surface, const ChCamera *camera, ChFrame frame, double x, double y);

/* On the surface as a pose has moved it, with the weights of ch_scene_weights(). */
ChHit ch_pick_moved(const ChSurface *surface, const ChPose *pose, const float *weights,
                    const ChCamera *camera, ChFrame frame, double x, double y);

ChProbe ch_pick_probe(const ChSurface *surface, ChHit hit);
