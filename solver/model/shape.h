/* The topology of elements: their nodes, edges and faces. Corners come first, then the nodes on
 * edges, then the rest; solids and surfaces are in the order of Abaqus where it has them. */
#pragma once

#include "base/vector.h"

#include <glib.h>

/* The complete shapes. Those with the same corners follow one another, fewest nodes first. */
enum {
    CH_SHAPE_POINT,
    CH_SHAPE_LINE2,
    CH_SHAPE_LINE3,
    CH_SHAPE_LINE4,
    CH_SHAPE_TRI3,
    CH_SHAPE_TRI6,
    CH_SHAPE_TRI10,
    CH_SHAPE_QUAD4,
    CH_SHAPE_QUAD8,
    CH_SHAPE_QUAD9,
    CH_SHAPE_QUAD12,
    CH_SHAPE_QUAD16,
    CH_SHAPE_TET4,
    CH_SHAPE_TET10,
    CH_SHAPE_WEDGE6,
    CH_SHAPE_WEDGE15,
    CH_SHAPE_WEDGE18,
    CH_SHAPE_HEX8,
    CH_SHAPE_HEX20,
    CH_SHAPE_HEX27,
    CH_SHAPE_HEX36, /* cubic along its first direction, for transitions to a cubic beam */
    CH_SHAPE_COUNT,
};

/* A complete shape, its base, in the low bits, and above them a bit for each slot of the base that
 * has no node. Nodes are numbered without those. */
typedef guint ChShape;

enum {
    CH_SHAPE_BITS = 5,
    CH_MOST_NODES = 36,
    CH_MOST_FACE_NODES = 16
};

/* Sets of bases, a bit for each. */
enum {
    CH_SHAPES_OF_LINES = (1U << CH_SHAPE_TRI3) - (1U << CH_SHAPE_LINE2),
    CH_SHAPES_OF_SURFACES = (1U << CH_SHAPE_TET4) - (1U << CH_SHAPE_TRI3),
    CH_SHAPES_OF_SOLIDS = (1U << CH_SHAPE_COUNT) - (1U << CH_SHAPE_TET4),
};

/* What the shapes with the same corners have in common. */
typedef struct {
    int dimension;
    int simplex_dimension; /* the leading coordinates that run from 0 to 1; the rest from −1 */
    int corner_count, edge_count, face_count;
    double corners[8][3]; /* natural coordinates */
    int edges[12][2];     /* in the order of their nodes */
    int faces[6][4];      /* anticlockwise from outside; a triangle ends in −1 */
} ChCell;

/* Of a base. */
typedef struct {
    const char *key;
    const ChCell *cell;
    int slots, degree;
    int per_edge;             /* slots, evenly spaced from the first end of each */
    const double (*inner)[3]; /* the natural coordinates of the slots after those */
} ChShapeInfo;

static inline ChShape ch_shape_base(ChShape shape)
{
    return shape & ((1U << CH_SHAPE_BITS) - 1);
}

static inline gboolean ch_shape_is_among(ChShape shape, guint bases)
{
    return (bases >> ch_shape_base(shape) & 1) != 0;
}

const ChShapeInfo *ch_shape_info(ChShape shape);
int ch_shape_node_count(ChShape shape);
int ch_shape_dimension(ChShape shape);
gboolean ch_shape_can_curve(ChShape shape);
/* The one that has only its corners. */
ChShape ch_shape_linear(ChShape shape);
/* The highest degree of its shape functions in one natural coordinate. */
int ch_shape_degree_along(ChShape shape, int axis);

gboolean ch_shape_has_slot(ChShape shape, int slot);
/* `slot` must be no corner. A mesh holds only what ch_shape_from_places() makes of the result. */
ChShape ch_shape_without(ChShape shape, int slot);

/* The natural coordinates of a node, and of the centroid. */
ChVec3 ch_shape_node(ChShape shape, int node);
ChVec3 ch_shape_centre(ChShape shape);
/* Those of all nodes; returns how many there are. */
int ch_shape_list_nodes(ChShape shape, ChVec3 *places);
/* The node at these natural coordinates, or −1. */
int ch_shape_find_node(ChShape shape, ChVec3 at);

/* The shape on the least base that has the corners of `like` and its nodes at `places`; `order`
 * gets the place of each. FALSE if there is none. */
gboolean ch_shape_from_places(ChShape like, const ChVec3 *places, int count, ChShape *shape,
                              int *order);
/* The shape of the same element turned inside out; `order` gets the old node for each new one. */
ChShape ch_shape_mirror(ChShape shape, int *order);

/* The node of a complete quadratic shape between two corners that share an edge. */
int ch_shape_middle_node(ChShape shape, int a, int b);

/* The shape of a face, with its nodes written to `nodes`. A surface is its own only face. */
ChShape ch_shape_face(ChShape shape, int face, int *nodes);
/* Likewise for an edge. A line is its own only edge. */
ChShape ch_shape_edge(ChShape shape, int edge, int *nodes);
