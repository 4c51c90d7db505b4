/* An element as heat sees it. A shell is a stack of layers, each with a temperature on both faces
 * at every node; in all else those are one. */
#pragma once

#include "elements/family.h"
#include "elements/quadrature.h"

typedef struct {
    const ChElementType *type;
    ChVec3 x[CH_MOST_NODES]; /* of its material */
    double angle;            /* that turns the material of a sheet, in degrees */
} ChConductor;

/* Its functions are those of the nodes, and in a layer those of its upper face after them. */
typedef struct {
    int count;
    double measure; /* the volume or the area that it stands for */
    double values[CH_MOST_NODES];
    ChVec3 gradients[CH_MOST_NODES];
    ChVec3 conductivity[3]; /* in global axes, before any factor of temperature */
    ChVec3 normal;          /* outward, on a side; zero round a line */
} ChHeatPoint;

/* The sides of a surface besides its edges, which count from 1. The first also is the side of a
 * line. */
enum {
    CH_SIDE_TOP = 0,
    CH_SIDE_BOTTOM = -1
};

enum {
    CH_MOST_HEAT_POINTS = CH_MOST_POINTS
};

/* The temperatures through its thickness, and the layers that are integrated apart. */
int ch_conductor_count_levels(const ChElementType *type);
int ch_conductor_count_layers(const ChElementType *type);
const ChMaterial *ch_conductor_get_material(const ChElementType *type, int layer);

/* From the middle of the wall to both faces of a layer, as shares of its thickness. */
void ch_conductor_find_heights(const ChElementType *type, int layer, double *heights);

/* Where the shape functions are `basis`; `across` runs from −1 to 1 through a layer. */
ChHeatPoint ch_conductor_sample(const ChConductor *conductor, int layer, const ChBasis *basis,
                                double across);

/* Each fills the points of one layer, or of its part of a side, and returns how many there are. */
int ch_conductor_fill(const ChConductor *conductor, int layer, const ChTabulation *table,
                      ChHeatPoint *points);
int ch_conductor_fill_side(const ChConductor *conductor, int layer, int side, ChHeatPoint *points);

gboolean ch_conductor_has_side(const ChElementType *type, int side);
