/* The axes of materials, and of the freedoms of nodes. */
#include "formats/abaqus/reader.h"
#include "formats/import_beams.h"

void ch_inp_span_axes(ChInpReader *reader, ChVec3 first, ChVec3 second, ChVec3 *axes)
{
    if (ch_vec3_length(first) == 0)
        ch_deck_fail(reader->deck, "the first axis has no direction");
    axes[0] = ch_vec3_unit(first);
    axes[1] = ch_import_across(reader->import, first, second);
    axes[2] = ch_vec3_cross(axes[0], axes[1]);
}

/* From two points of a cylinder's axis; or from a point on x, one toward y, and the origin. */
static ChAxes find_axes(ChInpReader *reader, gboolean is_cylindrical, const ChVec3 *points)
{
    ChVec3 axes[3];
    if (!is_cylindrical) {
        ch_inp_span_axes(reader, ch_vec3_subtract(points[0], points[2]),
                         ch_vec3_subtract(points[1], points[2]), axes);
        return ch_axes_of_vectors(axes);
    }
    if (ch_vec3_distance(points[0], points[1]) == 0)
        ch_deck_fail(reader->deck, "the two points of the axis coincide");
    return (ChAxes){CH_AXES_CYLINDRICAL, .axis_point = points[0],
                    .axis = ch_vec3_subtract(points[1], points[0])};
}

static ChAxes read_axes(ChInpReader *reader, const char *parameter)
{
    ChDeck *deck = reader->deck;
    gboolean is_cylindrical = ch_deck_choose(deck, parameter, "RECTANGULAR/R CYLINDRICAL/C");
    gboolean by_nodes = ch_deck_choose(deck, "DEFINITION", "COORDINATES NODES");
    ch_deck_expect_row(deck, 2, 9, "two points");
    ChVec3 points[3];
    for (int i = 0; i < 3; i++)
        points[i] =
            by_nodes && *ch_deck_field(deck, i)
                ? ch_import_point(reader->import, ch_inp_node(reader, ch_deck_field(deck, i)))
                : ch_inp_place(reader, ch_deck_vector(deck, 3 * i));
    return find_axes(reader, is_cylindrical, points);
}

static void read_orientation(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpOrientation *orientation = g_new(ChInpOrientation, 1);
    ch_inp_define(reader, CH_INP_ORIENTATIONS, ch_deck_require(deck, "NAME"), orientation);
    *orientation = (ChInpOrientation){read_axes(reader, "SYSTEM"), 2};
    if (!ch_deck_next_row(deck) || !ch_deck_check_row(deck, 1, 2, "an axis and an angle"))
        return;
    int normal = ch_deck_integer(deck, 0, 1);
    if (normal < 1 || normal > 3)
        ch_deck_fail(deck, "the axis must be 1, 2 or 3");
    orientation->normal = CLAMP(normal, 1, 3) - 1;
    orientation->angle = ch_deck_number(deck, 1, 0);
}

static void read_transform(ChInpReader *reader)
{
    g_autoptr(GArray) nodes = ch_inp_dup_ids(reader, FALSE, ch_deck_require(reader->deck, "NSET"));
    ChAxes axes = read_axes(reader, "TYPE");
    for (guint i = 0; i < nodes->len; i++)
        g_hash_table_insert(reader->frames, GINT_TO_POINTER(g_array_index(nodes, int, i)),
                            g_memdup2(&axes, sizeof axes));
}

const ChAxes *ch_inp_find_frame(ChInpReader *reader, int node, ChVec3 *axes)
{
    const ChAxes *frame = g_hash_table_lookup(reader->frames, GINT_TO_POINTER(node));
    ch_axes_at(frame ? frame : &(ChAxes){0}, ch_import_point(reader->import, node), axes);
    return frame;
}

void ch_inp_resolve(const ChInpReader *reader, int *node, int *freedom)
{
    int leader = GPOINTER_TO_INT(g_hash_table_lookup(reader->stand_ins, GINT_TO_POINTER(*node)));
    *node = leader ? leader : *node;
    *freedom = leader ? 3 + *freedom % 3 : *freedom;
}

ChImportTerm ch_inp_term(ChInpReader *reader, int node, int freedom, double factor)
{
    ChVec3 axes[3];
    ch_inp_resolve(reader, &node, &freedom);
    ch_inp_find_frame(reader, node, axes);
    return ch_import_term(node, axes, freedom, factor);
}

const ChInpCard CH_INP_FRAME_CARDS[] = {
    {"ORIENTATION", CH_INP_DEFINITIONS, CH_INP_MODEL, "NAME SYSTEM DEFINITION", read_orientation},
    {"TRANSFORM", CH_INP_DEFINITIONS, CH_INP_MODEL, "NSET TYPE", read_transform},
    {0},
};
