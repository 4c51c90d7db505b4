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

#define THIRD (1.0 / 3)
#define ALONG(y, z)                                                                                \
    {-1, y, z}, {-THIRD, y, z}, {THIRD, y, z},                                                     \
    {                                                                                              \
        1, y, z                                                                                    \
    }
#define ROUND(x)                                                                                   \
    {x, -1, -1}, {x, 1, -1}, {x, 1, 1},                                                            \
    {                                                                                              \
        x, -1, 1                                                                                   \
    }

static const double CENTRE[][3] = {{0, 0, 0}};
static const double CENTROID[][3] = {{THIRD, THIRD, 0}};
static const double QUAD16[][3] = {
    {-THIRD, -THIRD}, {THIRD, -THIRD}, {THIRD, THIRD}, {-THIRD, THIRD}};
static const double WEDGE18[][3] = {{0.5, 0, 0}, {0.5, 0.5, 0}, {0, 0.5, 0}};
static const double HEX27[][3] = {{0, 0, 0}, {0, 0, -1}, {0, 0, 1}, {0, -1, 0},
                                  {1, 0, 0}, {0, 1, 0},  {-1, 0, 0}};
static const double HEX36[][3] = {ROUND(-THIRD), ROUND(THIRD), ALONG(0, -1), ALONG(0, 1),
                                  ALONG(-1, 0),  ALONG(1, 0),  ALONG(0, 0)};

static const ChShapeInfo SHAPES[CH_SHAPE_COUNT] = {
    [CH_SHAPE_POINT] = {"point", &POINT, 1, 1},
    [CH_SHAPE_LINE2] = {"line2", &LINE, 2, 1},
    [CH_SHAPE_LINE3] = {"line3", &LINE, 3, 2, 1},
    [CH_SHAPE_LINE4] = {"line4", &LINE, 4, 3, 2},
    [CH_SHAPE_TRI3] = {"tri3", &TRIANGLE, 3, 1},
    [CH_SHAPE_TRI6] = {"tri6", &TRIANGLE, 6, 2, 1},
    [CH_SHAPE_TRI10] = {"tri10", &TRIANGLE, 10, 3, 2, CENTROID},
    [CH_SHAPE_QUAD4] = {"quad4", &QUADRILATERAL, 4, 1},
    [CH_SHAPE_QUAD8] = {"quad8", &QUADRILATERAL, 8, 2, 1},
    [CH_SHAPE_QUAD9] = {"quad9", &QUADRILATERAL, 9, 2, 1, CENTRE},
    [CH_SHAPE_QUAD12] = {"quad12", &QUADRILATERAL, 12, 3, 2},
    [CH_SHAPE_QUAD16] = {"quad16", &QUADRILATERAL, 16, 3, 2, QUAD16},
    [CH_SHAPE_TET4] = {"tet4", &TETRAHEDRON, 4, 1},
    [CH_SHAPE_TET10] = {"tet10", &TETRAHEDRON, 10, 2, 1},
    [CH_SHAPE_WEDGE6] = {"wedge6", &WEDGE, 6, 1},
    [CH_SHAPE_WEDGE15] = {"wedge15", &WEDGE, 15, 2, 1},
    [CH_SHAPE_WEDGE18] = {"wedge18", &WEDGE, 18, 2, 1, WEDGE18},
    [CH_SHAPE_HEX8] = {"hex8", &BRICK, 8, 1},
    [CH_SHAPE_HEX20] = {"hex20", &BRICK, 20, 2, 1},
    [CH_SHAPE_HEX27] = {"hex27", &BRICK, 27, 2, 1, HEX27},
    [CH_SHAPE_HEX36] = {"hex36", &BRICK, 36, 3, 0, HEX36},
};

const ChShapeInfo *ch_shape_info(ChShape shape)
{
    return &SHAPES[ch_shape_base(shape)];
}

int ch_shape_node_count(ChShape shape)
{
    return shape < CH_SHAPE_COUNT
               ? SHAPES[shape].slots
               : ch_shape_info(shape)->slots - __builtin_popcount(shape >> CH_SHAPE_BITS);
}

int ch_shape_dimension(ChShape shape)
{
    return ch_shape_info(shape)->cell->dimension;
}

gboolean ch_shape_can_curve(ChShape shape)
{
    return ch_shape_info(shape)->degree > 1;
}

ChShape ch_shape_linear(ChShape shape)
{
    ChShape linear = ch_shape_base(shape);
    while (ch_shape_can_curve(linear))
        linear--;
    return linear;
}

/* The bits run from the last slot back, so that they suffice for all that can be left out. */
static guint bit_of_slot(ChShape shape, int slot)
{
    int bit = CH_SHAPE_BITS + ch_shape_info(shape)->slots - 1 - slot;
    return bit < 32 ? 1U << bit : 0;
}

gboolean ch_shape_has_slot(ChShape shape, int slot)
{
    return !(shape & bit_of_slot(shape, slot));
}

ChShape ch_shape_without(ChShape shape, int slot)
{
    return shape | bit_of_slot(shape, slot);
}

static ChVec3 vector_of(const double *at)
{
    return ch_vec3(at[0], at[1], at[2]);
}

ChVec3 ch_shape_centre(ChShape shape)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    ChVec3 centre = ch_vec3(0, 0, 0);
    for (int axis = 0; axis < cell->simplex_dimension; axis++)
        centre.at[axis] = 1.0 / (cell->simplex_dimension + 1);
    return centre;
}

/* Of two nodes at the thirds of a line, one that is left alone moves to the middle. */
static ChVec3 place_slot(ChShape shape, int slot)
{
    const ChShapeInfo *info = ch_shape_info(shape);
    const ChCell *cell = info->cell;
    int on_edges = slot - cell->corner_count;
    int inner = on_edges - info->per_edge * cell->edge_count;
    if (on_edges < 0)
        return vector_of(cell->corners[slot]);
    if (inner < 0) {
        const int *ends = cell->edges[on_edges / info->per_edge];
        gboolean paired =
            info->per_edge == 2 && ch_shape_has_slot(shape, cell->corner_count + (on_edges ^ 1));
        return ch_vec3_mix(vector_of(cell->corners[ends[0]]), vector_of(cell->corners[ends[1]]),
                           paired ? (1 + on_edges % 2) * THIRD : 0.5);
    }
    ChVec3 at = vector_of(info->inner[inner]);
    if (info->inner == QUAD16) {
        at.x *= ch_shape_has_slot(shape, slot - inner + (inner ^ 1));
        at.y *= ch_shape_has_slot(shape, slot - inner + (inner ^ 3));
    }
    return at;
}

ChVec3 ch_shape_node(ChShape shape, int node)
{
    int slot = node;
    for (int passed = 0; shape >= CH_SHAPE_COUNT && passed <= slot; passed++)
        slot += !ch_shape_has_slot(shape, passed);
    return place_slot(shape, slot);
}

static int find_place(const ChVec3 *places, int count, ChVec3 at)
{
    for (int i = 0; i < count; i++)
        if (ch_vec3_distance(places[i], at) < 1e-9)
            return i;
    return -1;
}

int ch_shape_list_nodes(ChShape shape, ChVec3 *places)
{
    int count = 0;
    for (int slot = 0; slot < ch_shape_info(shape)->slots; slot++)
        if (ch_shape_has_slot(shape, slot))
            places[count++] = place_slot(shape, slot);
    return count;
}

int ch_shape_find_node(ChShape shape, ChVec3 at)
{
    ChVec3 places[CH_MOST_NODES];
    return find_place(places, ch_shape_list_nodes(shape, places), at);
}

/* `base` with a slot for each place that has one: its own, or for the middle of a cubic line that
 * of its first third. */
static ChShape fill_slots(ChShape base, const ChVec3 *places, int count)
{
    ChShape shape = base;
    const ChShapeInfo *info = &SHAPES[base];
    for (int slot = info->cell->corner_count; slot < info->slots; slot++) {
        ChVec3 at = place_slot(base, slot);
        int rank = slot - info->cell->corner_count;
        gboolean filled = find_place(places, count, at) >= 0;
        if (info->per_edge == 2 && rank < 2 * info->cell->edge_count)
            filled |=
                rank % 2 == 0 &&
                find_place(places, count, ch_vec3_mix(at, place_slot(base, slot + 1), 0.5)) >= 0;
        for (int lone = 1; info->inner == QUAD16 && rank >= 8 && lone < 4; lone++)
            filled |= find_place(places, count,
                                 ch_vec3(lone & 1 && at.x < 0 ? 0 : at.x,
                                         lone & 2 && at.y < 0 ? 0 : at.y, 0)) >= 0;
        shape = filled ? shape : ch_shape_without(shape, slot);
    }
    return shape;
}

gboolean ch_shape_from_places(ChShape like, const ChVec3 *places, int count, ChShape *shape,
                              int *order)
{
    const ChCell *cell = ch_shape_info(like)->cell;
    for (ChShape base = ch_shape_linear(like); base < CH_SHAPE_COUNT && SHAPES[base].cell == cell;
         base++) {
        ChVec3 own[CH_MOST_NODES];
        *shape = fill_slots(base, places, count);
        gboolean fits = ch_shape_list_nodes(*shape, own) == count;
        for (int a = 0; fits && a < count; a++) {
            order[a] = find_place(places, count, own[a]);
            fits = order[a] >= 0;
        }
        if (fits)
            return TRUE;
    }
    return FALSE;
}

ChShape ch_shape_mirror(ChShape shape, int *order)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    ChVec3 places[CH_MOST_NODES];
    int count = ch_shape_list_nodes(shape, places);
    for (ChVec3 *at = places; at < places + count; at++)
        *at = cell->dimension < 2                                   ? ch_vec3(-at->x, 0, 0)
              : cell->dimension == 3 && cell->simplex_dimension < 3 ? ch_vec3(at->x, at->y, -at->z)
                                                                    : ch_vec3(at->y, at->x, at->z);
    ch_shape_from_places(shape, places, count, &shape, order);
    return shape;
}

int ch_shape_middle_node(ChShape shape, int a, int b)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    int edge = 0;
    while (!(cell->edges[edge][0] == a && cell->edges[edge][1] == b) &&
           !(cell->edges[edge][0] == b && cell->edges[edge][1] == a))
        edge++;
    return cell->corner_count + edge;
}

/* The nodes on the face or edge of the linear shape `like` that has these corners. */
static ChShape find_side(ChShape shape, ChShape like, const int *corners, int *nodes)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    ChVec3 origin = vector_of(cell->corners[corners[0]]);
    ChVec3 u = ch_vec3_subtract(vector_of(cell->corners[corners[1]]), origin);
    ChVec3 v =
        like == CH_SHAPE_LINE2
            ? ch_vec3(0, 0, 0)
            : ch_vec3_subtract(vector_of(cell->corners[corners[SHAPES[like].slots - 1]]), origin);
    ChVec3 rest = ch_vec3_reject(v, ch_vec3_unit(u));
    ChVec3 all[CH_MOST_NODES];
    ChVec3 places[CH_MOST_NODES];
    int found[CH_MOST_NODES];
    int count = 0;
    for (int a = 0, total = ch_shape_list_nodes(shape, all); a < total; a++) {
        ChVec3 offset = ch_vec3_subtract(all[a], origin);
        double s = like == CH_SHAPE_LINE2 ? 0 : ch_vec3_dot(offset, rest) / ch_vec3_dot(rest, rest);
        offset = ch_vec3_step(offset, -s, v);
        double r = ch_vec3_dot(offset, u) / ch_vec3_dot(u, u);
        found[count] = a;
        places[count] = like == CH_SHAPE_TRI3
                            ? ch_vec3(r, s, 0)
                            : ch_vec3(2 * r - 1, like == CH_SHAPE_LINE2 ? 0 : 2 * s - 1, 0);
        count += ch_vec3_length(ch_vec3_step(offset, -r, u)) < 1e-9;
    }
    gboolean known = ch_shape_from_places(like, places, count, &like, nodes);
    g_assert(known);
    for (int a = 0; a < count; a++)
        nodes[a] = found[nodes[a]];
    return like;
}

/* Its only nodes are corners, and perhaps the middle of every edge. */
static gboolean is_plain(ChShape shape)
{
    return shape < CH_SHAPE_COUNT && SHAPES[shape].degree < 3 &&
           (!SHAPES[shape].inner || shape == CH_SHAPE_QUAD9);
}

ChShape ch_shape_face(ChShape shape, int face, int *nodes)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    if (cell->dimension == 2) {
        for (int i = ch_shape_node_count(shape) - 1; i >= 0; i--)
            nodes[i] = i;
        return shape;
    }
    const int *corners = cell->faces[face];
    int count = corners[3] < 0 ? 3 : 4;
    ChShape linear = count == 3 ? CH_SHAPE_TRI3 : CH_SHAPE_QUAD4;
    if (!is_plain(shape))
        return find_side(shape, linear, corners, nodes);
    for (int i = 0; i < count; i++)
        nodes[i] = corners[i];
    if (!ch_shape_can_curve(shape))
        return linear;
    for (int i = 0; i < count; i++)
        nodes[count + i] = ch_shape_middle_node(shape, corners[i], corners[(i + 1) % count]);
    return count == 3 ? CH_SHAPE_TRI6 : CH_SHAPE_QUAD8;
}

ChShape ch_shape_edge(ChShape shape, int edge, int *nodes)
{
    const ChCell *cell = ch_shape_info(shape)->cell;
    if (!is_plain(shape))
        return find_side(shape, CH_SHAPE_LINE2, cell->edges[edge], nodes);
    nodes[0] = cell->edges[edge][0];
    nodes[1] = cell->edges[edge][1];
    if (!ch_shape_can_curve(shape))
        return CH_SHAPE_LINE2;
    nodes[2] = cell->corner_count + edge;
    return CH_SHAPE_LINE3;
}

int ch_shape_degree_along(ChShape shape, int axis)
{
    ChVec3 places[CH_MOST_NODES];
    int degree = 1;
    for (int a = ch_shape_list_nodes(shape, places) - 1; a >= 0; a--) {
        double at = places[a].at[axis];
        gboolean in_simplex = axis < ch_shape_info(shape)->cell->simplex_dimension;
        double share = in_simplex ? at : (1 + at) / 2;
        degree = MAX(degree, share == 0.5 ? 2 : share > 0 && share < 1 ? 3 : 1);
    }
    return degree;
}
