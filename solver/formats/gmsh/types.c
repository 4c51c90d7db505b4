#include "formats/gmsh/types.h"

/* The corners agree with ours. Where the other nodes do not, each is given by two corners that it
 * lies halfway between. */
static const struct {
    int number;
    ChShape shape;
    const char *edges;
} TYPES[] = {
    {15, CH_SHAPE_POINT},
    {1, CH_SHAPE_LINE2},
    {8, CH_SHAPE_LINE3},
    {2, CH_SHAPE_TRI3},
    {9, CH_SHAPE_TRI6},
    {3, CH_SHAPE_QUAD4},
    {16, CH_SHAPE_QUAD8},
    {10, CH_SHAPE_QUAD9},
    {4, CH_SHAPE_TET4},
    {11, CH_SHAPE_TET10, "01 12 02 03 23 13"},
    {6, CH_SHAPE_WEDGE6},
    {18, CH_SHAPE_WEDGE15, "01 02 03 12 14 25 34 35 45"},
    {5, CH_SHAPE_HEX8},
    {17, CH_SHAPE_HEX20, "01 03 04 12 15 23 26 37 45 47 56 67"},
    {12, CH_SHAPE_HEX27, "01 03 04 12 15 23 26 37 45 47 56 67 02 05 07 16 27 46 06"},
    {13, CH_SHAPE_WEDGE18, "01 02 03 12 14 25 34 35 45 04 05 15"},
    {26, CH_SHAPE_LINE4},
    {21, CH_SHAPE_TRI10},
    {39, CH_SHAPE_QUAD12},
    {36, CH_SHAPE_QUAD16},
};

gboolean ch_gmsh_find_type(int number, ChShape *shape, int *order)
{
    for (gsize t = 0; t < G_N_ELEMENTS(TYPES); t++) {
        if (TYPES[t].number != number)
            continue;
        *shape = TYPES[t].shape;
        int corners = ch_shape_info(*shape)->cell->corner_count;
        for (int a = 0; a < ch_shape_node_count(*shape); a++) {
            const char *edge =
                TYPES[t].edges && a >= corners ? TYPES[t].edges + (gsize)3 * (a - corners) : NULL;
            order[a] = edge ? ch_shape_find_node(
                                  *shape, ch_vec3_mix(ch_shape_node(*shape, edge[0] - '0'),
                                                      ch_shape_node(*shape, edge[1] - '0'), 0.5))
                            : a;
        }
        return TRUE;
    }
    return FALSE;
}

const char *ch_gmsh_explain_type(int number)
{

    if (number == 7 || number == 14 || number == 19)
        return "it is a pyramid; mesh again without mixing tetrahedra and bricks";
    return "mesh again with solids of the first or second order, or surfaces up to the third";
}
