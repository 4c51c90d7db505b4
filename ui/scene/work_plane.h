/* The grid on which nodes are drawn. */
#pragma once

#include "scene/selection.h"

typedef struct {
    int normal; /* the axis */
    double offset, spacing;
} ChWorkPlane;

/* The node under the pointer, or else the nearest crossing of the grid. FALSE if the plane is seen
 * edge on. */
gboolean ch_work_plane_snap(ChWorkPlane plane, ChSight sight, double x, double y, ChVec3 *point);

/* The grid round the middle of the view, and a chain of points in `colour`. */
ChGeometry *ch_work_plane_draw(ChWorkPlane plane, ChSight sight, const ChVec3 *chain, int count,
                               ChColour colour);
