/* Nodes and coordinate systems. */
#include "formats/nastran/reader.h"

#include <math.h>

enum {
    DEEPEST_FRAME = 100
};

typedef struct {
    int system; /* as ch_axes_straighten() takes it */
    ChVec3 origin, axes[3];
} Frame;

static const Frame BASIC = {0, .axes = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};

static ChVec3 place(const Frame *frame, ChVec3 p)
{
    return ch_vec3_add(frame->origin,
                       ch_vec3_combine(frame->axes, ch_axes_straighten(frame->system, p).at, 3));
}

static const Frame *get_frame(ChNasReader *reader, int id, const ChBulkCard *from);

static int grid_field(const ChNasReader *reader, const ChBulkCard *grid, int index)
{
    return ch_bulk_int(grid, index,
                       reader->grid_defaults ? ch_bulk_int(reader->grid_defaults, index, 0) : 0);
}

static ChVec3 locate(ChNasReader *reader, const ChBulkCard *grid)
{
    return grid ? place(get_frame(reader, grid_field(reader, grid, 1), grid),
                        ch_bulk_vector(grid, 2))
                : BASIC.origin;
}

/* From an origin, a point on z, and one toward x. */
static Frame build_frame(ChNasReader *reader, const ChBulkCard *card, int id)
{
    ChVec3 points[3];
    int first = ch_bulk_int(card, 0, 0) == id ? 1 : 5;
    for (int i = 0; i < 3; i++)
        points[i] = card->name[4] == '2'
                        ? place(get_frame(reader, ch_bulk_int(card, 1, 0), card),
                                ch_bulk_vector(card, 2 + 3 * i))
                        : locate(reader, ch_nas_find(reader, CH_NAS_GRIDS,
                                                     ch_bulk_id(card, first + i), NULL, card));
    Frame frame = {ch_words_find("R C S", card->name + 5), points[0]};
    frame.axes[2] = ch_vec3_unit(ch_vec3_subtract(points[1], points[0]));
    frame.axes[1] =
        ch_vec3_cross(frame.axes[2], ch_vec3_unit(ch_vec3_subtract(points[2], points[0])));
    if (!(ch_vec3_length(frame.axes[1]) > 1e-9))
        ch_bulk_fail(card, "its three points lie on one line");
    frame.axes[1] = ch_vec3_unit(frame.axes[1]);
    frame.axes[0] = ch_vec3_cross(frame.axes[1], frame.axes[2]);
    return frame;
}

static const Frame *get_frame(ChNasReader *reader, int id, const ChBulkCard *from)
{
    Frame *frame = g_hash_table_lookup(reader->frames, GINT_TO_POINTER(id));
    if (frame || id == 0)
        return frame ? frame : &BASIC;
    if (reader->depth > DEEPEST_FRAME)
        ch_bulk_fail(from,
                     "coordinate systems refer to one another in a ring, or more than %d deep",
                     DEEPEST_FRAME);
    const ChBulkCard *card = ch_nas_find(reader, CH_NAS_FRAMES, id, NULL, from);
    if (!card)
        return &BASIC;
    reader->depth++;
    Frame built = build_frame(reader, card, id);
    reader->depth--;
    if (reader->in->error)
        return &BASIC;
    g_hash_table_insert(reader->frames, GINT_TO_POINTER(id),
                        frame = g_memdup2(&built, sizeof built));
    return frame;
}

void ch_nas_axes(ChNasReader *reader, int id, ChVec3 point, ChVec3 *axes, const ChBulkCard *from)
{
    const Frame *frame = get_frame(reader, id, from);
    for (int i = 0; i < 3; i++)
        axes[i] = frame->axes[i];
    ch_axes_curve(frame->system, ch_vec3_subtract(point, frame->origin), axes);
}

ChAxes ch_nas_frame(ChNasReader *reader, int id, ChVec3 point, const ChBulkCard *from)
{
    const Frame *frame = get_frame(reader, id, from);
    ChVec3 arm = ch_vec3_subtract(point, frame->origin);
    if (frame->system == 1 &&
        ch_vec3_length(ch_vec3_reject(arm, frame->axes[2])) > 1e-6 * ch_vec3_length(arm))
        return (ChAxes){CH_AXES_CYLINDRICAL, .axis_point = frame->origin, .axis = frame->axes[2]};
    ChVec3 axes[3];
    ch_nas_axes(reader, id, point, axes, from);
    return ch_axes_of_vectors(axes);
}

ChAxes ch_nas_node_axes(ChNasReader *reader, int node, ChVec3 *axes)
{
    const GPtrArray *cards =
        g_hash_table_lookup(reader->groups[CH_NAS_GRIDS], GINT_TO_POINTER(node));
    const ChBulkCard *grid = cards ? cards->pdata[0] : NULL;
    int frame = grid ? grid_field(reader, grid, 5) : 0;
    ChVec3 point = ch_import_point(reader->import, node);
    ch_nas_axes(reader, frame, point, axes, grid);
    return ch_nas_frame(reader, frame, point, grid);
}

ChImportTerm ch_nas_term(ChNasReader *reader, const ChBulkCard *card, int index, double factor)
{
    int node = ch_bulk_int(card, index, 0);
    guint freedoms = ch_bulk_freedoms(card, index + 1);
    ChVec3 axes[3];
    if (freedoms & (freedoms - 1))
        ch_bulk_fail(card, "node %d must have one freedom here", node);
    if (node)
        ch_nas_node_axes(reader, node, axes);
    return ch_import_term(node, node ? axes : NULL, MAX(g_bit_nth_lsf(freedoms, -1), 0), factor);
}

/* A scalar point is the ux of a node at the origin. */
static void add_scalar_points(ChNasReader *reader, const ChBulkCard *card)
{
    for (int i = 0; i < card->count; i++) {
        if (!ch_bulk_has(card, i))
            continue;
        gint64 id = ch_bulk_id(card, i);
        int last =
            g_str_equal(ch_bulk_text(card, i + 1), "THRU") ? ch_bulk_id(card, i += 2) : (int)id;
        for (; id <= last && ch_import_has_room(reader->import, (double)(last - id)); id++)
            ch_import_node(reader->import, (int)id, BASIC.origin);
    }
}

void ch_nas_add_nodes(ChNasReader *reader)
{
    for (guint i = 0; i < reader->bulk->cards->len && !reader->in->error; i++) {
        const ChBulkCard *card = &g_array_index(reader->bulk->cards, ChBulkCard, i);
        reader->in->place = card->place;
        if (g_str_equal(card->name, "SPOINT"))
            add_scalar_points(reader, card);
        int id = g_str_equal(card->name, "GRID") ? ch_bulk_id(card, 0) : 0;
        if (!id || ch_nas_find(reader, CH_NAS_GRIDS, id, NULL, card) != card)
            continue;
        ch_import_node(reader->import, id, locate(reader, card));
        guint held = ch_bulk_freedoms(
            ch_bulk_has(card, 6) || !reader->grid_defaults ? card : reader->grid_defaults, 6);
        ChVec3 axes[3];
        ChAxes frame = held ? ch_nas_node_axes(reader, id, axes) : (ChAxes){0};
        if (held)
            ch_import_hold(reader->import, id, held, &frame, NULL);
    }
}
