#include "model/shape.h"

static const ChCell POINT = {.corner_count = 1};

static const ChCell LINE = {1, 0, 2, 1, 0, .corners = {{-1}, {1}}, .edges = {{0, 1}}};

static const ChCell TRIANGLE = {
    2,
    2,
    3,
    3,
    1,
    .corners = {{0, 0}, {1, 0}, {0, 1}},
    .edges = {{0, 1}, {1, 2}, {2, 0}},
    .faces = {{0, 1, 2, -1}},
};

static const ChCell QUADRILATERAL = {
    2,
    0,
    4,
    4,
    1,
    .corners = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}},
    .edges = {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
    .faces = {{0, 1, 2, 3}},
};

static const ChCell TETRAHEDRON = {
    3,
    3,
    4,
    6,
    4,
    .corners = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}},
    .edges = {{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}},
    .faces = {{0, 2, 1, -1}, {0, 1, 3, -1}, {1, 2, 3, -1}, {2, 0, 3, -1}},
};

static const ChCell WEDGE = {
    3,
    2,
    6,
    9,
    5,
    .corners = {{0, 0, -1}, {1, 0, -1}, {0, 1, -1}, {0, 0, 1}, {1, 0, 1}, {0, 1, 1}},
    .edges = {{0, 1}, {1, 2}, {2, 0}, {3, 4}, {4, 5}, {5, 3}, {0, 3}, {1, 4}, {2, 5}},
    .faces = {{0, 2, 1, -1}, {3, 4, 5, -1}, {0, 1, 4, 3}, {1, 2, 5, 4}, {2, 0, 3, 5}},
};

static const ChCell BRICK = {
    3,
    0,
    8,
    12,
    6,
    .corners = {{-1, -1, -1},
                {1, -1, -1},
                {1, 1, -1},
                {-1, 1, -1},
                {-1, -1, 1},
                {1, -1, 1},
                {1, 1, 1},
                {-1, 1, 1}},
    .edges = {{0, 1},
              {1, 2},
              {2, 3},
              {3, 0},
              {4, 5},
              {5, 6},
              {6, 7},
              {7, 4},
              {0, 4},
              {1, 5},
              {2, 6},
              {3, 7}},
    .faces = {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4}, {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}},
};

static const ChShapeInfo SHAPES[CH_SHAPE_COUNT] = {
    [CH_SHAPE_POINT] = {"point", &POINT, 1},
    [CH_SHAPE_LINE2] = {"line2", &LINE, 2},
    [CH_SHAPE_LINE3] = {"line3", &LINE, 3},
    [CH_SHAPE_TRI3] = {"tri3", &TRIANGLE, 3},
    [CH_SHAPE_TRI6] = {"tri6", &TRIANGLE, 6},
    [CH_SHAPE_QUAD4] = {"quad4", &QUADRILATERAL, 4},
    [CH_SHAPE_QUAD8] = {"quad8", &QUADRILATERAL, 8},
    [CH_SHAPE_QUAD9] = {"quad9", &QUADRILATERAL, 9},
    [CH_SHAPE_TET4] = {"tet4", &TETRAHEDRON, 4},
    [CH_SHAPE_TET10] = {"tet10", &TETRAHEDRON, 10},
    [CH_SHAPE_WEDGE6] = {"wedge6", &WEDGE, 6},
    [CH_SHAPE_WEDGE15] = {"wedge15", &WEDGE, 15},
    [CH_SHAPE_HEX8] = {"hex8", &BRICK, 8},
    [CH_SHAPE_HEX20] = {"hex20", &BRICK, 20},
    [CH_SHAPE_LINE4] = {"line4", &LINE, 4},
};

const ChShapeInfo *ch_shape_info(ChShape shape)
{
    return &SHAPES[shape];
}

gboolean ch_shape_from_key(const char *key, ChShape *shape)
{
    for (*shape = 0; *shape < CH_SHAPE_COUNT; (*shape)++)
        if (g_strcmp0(key, SHAPES[*shape].key) == 0)
            return TRUE;
    return FALSE;
}

int ch_shape_node_count(ChShape shape)
{
    return SHAPES[shape].node_count;
}

int ch_shape_dimension(ChShape shape)
{
    return SHAPES[shape].cell->dimension;
}

gboolean ch_shape_is_quadratic(ChShape shape)
{
    return SHAPES[shape].node_count > SHAPES[shape].cell->corner_count;
}

static ChVec3 corner(const ChCell *cell, int index)
{
    return ch_vec3(cell->corners[index][0], cell->corners[index][1], cell->corners[index][2]);
}

ChVec3 ch_shape_centre(ChShape shape)
{
    const ChCell *cell = SHAPES[shape].cell;
    ChVec3 centre = ch_vec3(0, 0, 0);
    for (int axis = 0; axis < cell->simplex_dimension; axis++)
        centre.at[axis] = 1.0 / (cell->simplex_dimension + 1);
    return centre;
}

ChVec3 ch_shape_node(ChShape shape, int node)
{
    const ChCell *cell = SHAPES[shape].cell;
    if (node < cell->corner_count)
        return corner(cell, node);
    if (shape == CH_SHAPE_LINE4)
        return ch_vec3_scale(corner(cell, node - 2), 1.0 / 3);
    int edge = node - cell->corner_count;
    if (edge < cell->edge_count)
        return ch_vec3_mix(corner(cell, cell->edges[edge][0]), corner(cell, cell->edges[edge][1]),
                           0.5);
    return ch_shape_centre(shape);
}

int ch_shape_find_node(ChShape shape, ChVec3 at)
{
    int node = 0;
    while (node + 1 < SHAPES[shape].node_count &&
           ch_vec3_distance(ch_shape_node(shape, node), at) > 1e-9)
        node++;
    return node;
}

int ch_shape_middle_node(ChShape shape, int a, int b)
{
    const ChCell *cell = SHAPES[shape].cell;
    int edge = 0;
    while (!(cell->edges[edge][0] == a && cell->edges[edge][1] == b) &&
           !(cell->edges[edge][0] == b && cell->edges[edge][1] == a))
        edge++;
    return cell->corner_count + edge;
}

ChShape ch_shape_face(ChShape shape, int face, int *nodes)
{
    const ChCell *cell = SHAPES[shape].cell;
    if (cell->dimension == 2) {
        for (int i = 0; i < SHAPES[shape].node_count; i++)
            nodes[i] = i;
        return shape;
    }
    const int *corners = cell->faces[face];
    int count = corners[3] < 0 ? 3 : 4;
    for (int i = 0; i < count; i++)
        nodes[i] = corners[i];
    if (!ch_shape_is_quadratic(shape))
        return count == 3 ? CH_SHAPE_TRI3 : CH_SHAPE_QUAD4;
    for (int i = 0; i < count; i++)
        nodes[count + i] = ch_shape_middle_node(shape, corners[i], corners[(i + 1) % count]);
    return count == 3 ? CH_SHAPE_TRI6 : CH_SHAPE_QUAD8;
}

ChShape ch_shape_edge(ChShape shape, int edge, int *nodes)
{
    const ChCell *cell = SHAPES[shape].cell;
    nodes[0] = cell->edges[edge][0];
    nodes[1] = cell->edges[edge][1];
    if (!ch_shape_is_quadratic(shape))
        return CH_SHAPE_LINE2;
    nodes[2] = cell->corner_count + edge;
    if (shape != CH_SHAPE_LINE4)
        return CH_SHAPE_LINE3;
    nodes[3] = 3;
    return shape;
}
