#include "model/layout.h"

#include "base/error.h"

/* Quadratic in their first two directions, and linear in the third. */
static const struct {
    const char *key;
    ChShape base;
} THIN[] = {{"hex18", CH_SHAPE_HEX27}, {"wedge12", CH_SHAPE_WEDGE15}};

/* By MAFE's numbers: the solid, the shell or beam that it runs into, and how many nodes are a
 * solid's: those of a face, or below 4 of an edge. */
static const struct {
    const char *key;
    ChShape solid, slender;
    int solid_nodes;
} TRANSITIONS[] = {
    {"t520", CH_SHAPE_HEX8, CH_SHAPE_QUAD4, 4},   {"t523", CH_SHAPE_WEDGE6, CH_SHAPE_TRI3, 4},
    {"t526", CH_SHAPE_HEX8, CH_SHAPE_QUAD4, 2},   {"t528", CH_SHAPE_WEDGE6, CH_SHAPE_TRI3, 2},
    {"t530", CH_SHAPE_HEX27, CH_SHAPE_QUAD9, 9},  {"t531", CH_SHAPE_HEX27, CH_SHAPE_QUAD9, 8},
    {"t532", CH_SHAPE_HEX27, CH_SHAPE_QUAD9, 6},  {"t533", CH_SHAPE_WEDGE18, CH_SHAPE_TRI6, 9},
    {"t534", CH_SHAPE_WEDGE18, CH_SHAPE_TRI6, 8}, {"t535", CH_SHAPE_WEDGE15, CH_SHAPE_TRI6, 6},
    {"t536", CH_SHAPE_HEX27, CH_SHAPE_QUAD9, 3},  {"t537", CH_SHAPE_HEX27, CH_SHAPE_QUAD9, 2},
    {"t538", CH_SHAPE_WEDGE18, CH_SHAPE_TRI6, 3}, {"t539", CH_SHAPE_WEDGE15, CH_SHAPE_TRI6, 2},
    {"t620", CH_SHAPE_HEX8, CH_SHAPE_LINE2, 4},   {"t630", CH_SHAPE_HEX27, CH_SHAPE_LINE3, 9},
    {"t631", CH_SHAPE_HEX27, CH_SHAPE_LINE3, 8},  {"t632", CH_SHAPE_HEX27, CH_SHAPE_LINE3, 6},
    {"t640", CH_SHAPE_HEX36, CH_SHAPE_LINE4, 9},  {"t641", CH_SHAPE_HEX36, CH_SHAPE_LINE4, 8},
    {"t642", CH_SHAPE_HEX36, CH_SHAPE_LINE4, 6},
};

static ChShape without_middle_layer(ChShape base)
{
    ChShape shape = base;
    for (int slot = 0; slot < ch_shape_node_count(base); slot++)
        shape = ch_shape_node(base, slot).z == 0 ? ch_shape_without(shape, slot) : shape;
    return shape;
}

static ChLayout layout_of(ChShape shape)
{
    ChLayout layout = {shape, ch_shape_node_count(shape), .is_base = shape < CH_SHAPE_COUNT};
    for (int a = 0; a < layout.length; a++)
        layout.entries[a] = a;
    return layout;
}

static gboolean is_at_solid(ChVec3 at, ChVec3 first_corner, gboolean only_edge)
{
    return at.x == first_corner.x && (!only_edge || at.y == first_corner.y);
}

/* The nodes of the solid come first, in the order of a quadrilateral or a line. Those of the shell
 * or beam follow in their own order, less the ones whose place the solid has taken. */
static ChLayout lay_out_transition(ChShape solid, ChShape slender, int solid_nodes)
{
    gboolean only_edge = solid_nodes < 4;
    gboolean is_wedge = ch_shape_info(solid)->cell->simplex_dimension > 0;
    gboolean is_thin = solid_nodes == 6 || solid_nodes == 2;
    ChVec3 first = ch_shape_node(slender, 0);
    ChShape face =
        is_thin ? ch_shape_without(ch_shape_without(CH_SHAPE_QUAD8, 5), 7) : CH_SHAPE_QUAD9;
    if (solid_nodes == 8)
        solid = ch_shape_without(
            solid, ch_shape_find_node(solid, ch_vec3(first.x, is_wedge ? 0.5 : 0, 0)));
    ChLayout layout = {is_thin ? without_middle_layer(solid) : solid};
    for (int a = 0; a < ch_shape_node_count(layout.shape); a++) {
        ChVec3 at = ch_shape_node(layout.shape, a);
        int own = ch_shape_find_node(slender,
                                     ch_vec3(at.x, ch_shape_dimension(slender) == 2 ? at.y : 0, 0));
        int entry = solid_nodes;
        for (int earlier = 0; earlier < own; earlier++)
            entry += !is_at_solid(ch_shape_node(slender, earlier), first, only_edge);
        if (is_at_solid(at, first, only_edge))
            entry =
                only_edge
                    ? ch_shape_find_node(CH_SHAPE_LINE3, ch_vec3(at.z, 0, 0))
                    : ch_shape_find_node(face, ch_vec3(is_wedge ? 2 * at.y - 1 : at.y, at.z, 0));
        layout.entries[a] = entry;
        layout.length = MAX(layout.length, entry + 1);
    }
    return layout;
}

gboolean ch_layout_from_key(const char *key, ChLayout *layout)
{
    *layout = (ChLayout){0};
    for (ChShape shape = 0; shape < CH_SHAPE_COUNT; shape++)
        if (g_strcmp0(key, ch_shape_info(shape)->key) == 0)
            *layout = layout_of(shape);
    for (gsize i = 0; i < G_N_ELEMENTS(THIN) && !layout->length; i++)
        if (g_strcmp0(key, THIN[i].key) == 0)
            *layout = layout_of(without_middle_layer(THIN[i].base));
    for (gsize i = 0; i < G_N_ELEMENTS(TRANSITIONS) && !layout->length; i++)
        if (g_strcmp0(key, TRANSITIONS[i].key) == 0)
            *layout = lay_out_transition(TRANSITIONS[i].solid, TRANSITIONS[i].slender,
                                         TRANSITIONS[i].solid_nodes);
    return layout->length > 0;
}

static gboolean leave_out_zeros(int *ids, ChShape *shape, GError **error)
{
    ChShape base = *shape;
    const ChShapeInfo *info = ch_shape_info(base);
    int kept[CH_MOST_NODES];
    int count = 0;
    int inner = 0;
    for (int slot = 0; slot < info->slots; slot++) {
        if (!ids[slot] && slot < (base == CH_SHAPE_HEX36 ? 16 : info->cell->corner_count))
            return ch_fail(error, CH_ERROR_INPUT, "leaves out its node %d, which it needs",
                           slot + 1);
        if (ids[slot])
            kept[count++] = ids[slot];
        else
            *shape = ch_shape_without(*shape, slot);
        inner += base == CH_SHAPE_QUAD16 && slot >= 12 && ids[slot];
    }
    if (inner % 4)
        return ch_fail(error, CH_ERROR_INPUT, "must have all its four inner nodes, or none");
    ChVec3 places[CH_MOST_NODES];
    int order[CH_MOST_NODES];
    ch_shape_list_nodes(*shape, places);
    /* Only whole lines of the brick's cubic direction, or its first centre, make faces that exist.
     */
    for (int slot = 17; base == CH_SHAPE_HEX36 && slot < info->slots; slot++)
        if (slot % 4 && slot != 33 && !ids[slot] != !ids[slot - 1])
            return ch_fail(error, CH_ERROR_INPUT, "leaves out only part of a line of four nodes");
    if (!ch_shape_from_places(base, places, count, shape, order))
        return ch_fail(error, CH_ERROR_INPUT, "cannot leave out those nodes");
    for (int a = 0; a < count; a++)
        ids[a] = kept[order[a]];
    return TRUE;
}

gboolean ch_layout_read_row(const ChLayout *layout, int *ids, ChShape *shape, GError **error)
{
    int row[CH_MOST_NODES];
    gboolean complete = TRUE;
    for (int i = 0; i < layout->length; i++) {
        row[i] = ids[i];
        complete &= ids[i] != 0;
    }
    *shape = layout->shape;
    if (!complete)
        return layout->is_base ? leave_out_zeros(ids, shape, error)
                               : ch_fail(error, CH_ERROR_INPUT, "cannot leave out nodes");
    for (int a = 0; !layout->is_base && a < ch_shape_node_count(*shape); a++)
        ids[a] = row[layout->entries[a]];
    return TRUE;
}

int ch_layout_write_row(ChShape shape, int *ids)
{
    int slots = ch_shape_info(shape)->slots;
    for (int slot = slots - 1, node = ch_shape_node_count(shape) - 1; slot > node; slot--)
        ids[slot] = ch_shape_has_slot(shape, slot) ? ids[node--] : 0;
    return slots;
}
