/* How far an element is from a good shape, judged by its corners. */
#pragma once

#include "model/mesh.h"

typedef struct {
    double stretch; /* its longest edge over its shortest */
    double
        skew; /* the least sine of an angle between two edges, or of an edge out of their plane */
    double warp; /* of a quadrilateral: the angle between its halves, in degrees */
} ChQuality;

/* Collapsed edges are passed over. */
ChQuality ch_element_quality(const ChMesh *mesh, int element);
