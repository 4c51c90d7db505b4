/* The topology of elements: their nodes, edges and faces. Corners come first, then the middles of
 * edges, then the centre; solids and surfaces are in the order of Abaqus. */
#pragma once

#include "base/vector.h"

#include <glib.h>

typedef enum {
    CH_SHAPE_POINT,
    CH_SHAPE_LINE2,
    CH_SHAPE_LINE3,
    CH_SHAPE_TRI3,
    CH_SHAPE_TRI6,
    CH_SHAPE_QUAD4,
    CH_SHAPE_QUAD8,
    CH_SHAPE_QUAD9,
    CH_SHAPE_TET4,
    CH_SHAPE_TET10,
    CH_SHAPE_WEDGE6,
    CH_SHAPE_WEDGE15,
    CH_SHAPE_HEX8,
    CH_SHAPE_HEX20,
    CH_SHAPE_LINE4, /* cubic, with its inner nodes at the thirds */
    CH_SHAPE_COUNT,
} ChShape;

enum {
    CH_MOST_NODES = 20,
    CH_MOST_FACE_NODES = 9
};

/* What the shapes with the same corners have in common. */
typedef struct {
    int dimension;
    int simplex_dimension; /* the leading coordinates that run from 0 to 1; the rest from −1 */
    int corner_count, edge_count, face_count;
    double corners[8][3]; /* natural coordinates */
    int edges[12][2];     /* in the order of their middle nodes */
    int faces[6][4];      /* anticlockwise from outside; a triangle ends in −1 */
} ChCell;

typedef struct {
    const char *key;
    const ChCell *cell;
    int node_count;
} ChShapeInfo;

const ChShapeInfo *ch_shape_info(ChShape shape);
gboolean ch_shape_from_key(const char *key, ChShape *shape);

int ch_shape_node_count(ChShape shape);
int ch_shape_dimension(ChShape shape);
gboolean ch_shape_is_quadratic(ChShape shape);

/* The natural coordinates of a node, and of the centroid. */
ChVec3 ch_shape_node(ChShape shape, int node);
ChVec3 ch_shape_centre(ChShape shape);

/* The node at these natural coordinates, which must be those of one. */
int ch_shape_find_node(ChShape shape, ChVec3 at);

/* The node of a quadratic shape between two corners that share an edge. */
int ch_shape_middle_node(ChShape shape, int a, int b);

/* The shape of a face, with its nodes written to `nodes`. A surface is its own only face. */
ChShape ch_shape_face(ChShape shape, int face, int *nodes);

/* Likewise for an edge. A line is its own only edge. */
ChShape ch_shape_edge(ChShape shape, int edge, int *nodes);
