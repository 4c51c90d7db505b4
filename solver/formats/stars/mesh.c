/* The lines of nodes and of elements, with what they generate. */
#include "formats/stars/reader.h"

#include <math.h>

typedef struct {
    int id, frame, held_frame;
    ChVec3 point;
    guint held;
    ChPlace place;
} Node;

static int count_steps(ChStarsReader *reader, int from, int to, int step, int room)
{
    gint64 gap = (gint64)to - from;
    if (gap % step != 0 || gap / step < 1)
        ch_lines_fail(reader->in, "steps of %d do not lead from node %d to node %d", step, from,
                      to);
    else if (gap / step > room)
        ch_lines_fail(reader->in, "this generates more than the deck has counted");
    return reader->in->error ? 0 : (int)(gap / step);
}

static void read_node(ChStarsReader *reader, GArray *nodes)
{
    ChCard card = ch_stars_card(reader, reader->incfor ? "5 3*15 6*2 3*5" : "5 3*10 9*5", "a node");
    Node node = {ch_card_within(&card, 0, 1, G_MAXINT, "IN"), ch_card_int(&card, 10),
                 ch_card_int(&card, 11), ch_card_vector(&card, 1), .place = card.place};
    for (int f = 0; f < 6; f++)
        node.held |= (guint)ch_card_within(&card, 4 + f, 0, 1, "a ZDBC") << f;
    int step = nodes->len > 0 ? ch_card_int(&card, 12) : 0;
    Node last = step ? g_array_index(nodes, Node, nodes->len - 1) : node;
    int count =
        step ? count_steps(reader, last.id, node.id, step, reader->nn - (int)nodes->len) : 1;
    for (int i = 1; i <= count; i++) {
        Node own = node;
        own.id -= (count - i) * step;
        own.point = i < count ? ch_vec3_mix(last.point, node.point, (double)i / count) : node.point;
        g_array_append_val(nodes, own);
    }
}

static int compare_nodes(gconstpointer a, gconstpointer b)
{
    return (((const Node *)a)->id > ((const Node *)b)->id) -
           (((const Node *)a)->id < ((const Node *)b)->id);
}

/* Angles are in degrees. */
static void add_node(ChStarsReader *reader, const Node *node)
{
    ChVec3 p = node->point;
    ChVec3 axes[3];
    reader->in->place = node->place;
    if (node->frame) {
        const double *frame = ch_stars_entry(reader, CH_STARS_FRAMES, node->frame);
        ChVec3 origin = ch_vec3(frame[1], frame[2], frame[3]);
        p = ch_axes_straighten((int)frame[0], frame[0] == 2 ? ch_vec3(p.x, p.z, p.y) : p);
        p = ch_vec3_add(origin,
                        ch_vec3_combine((const ChVec3 *)(gconstpointer)(frame + 4), p.at, 3));
    }
    ch_import_node(reader->import, node->id, p);
    ch_stars_axes(reader, node->held_frame, p, axes);
    ChAxes frame = ch_axes_of_vectors(axes);
    if (node->held)
        ch_import_hold(reader->import, node->id, node->held, &frame, NULL);
    g_hash_table_insert(reader->held, GINT_TO_POINTER(node->id),
                        GUINT_TO_POINTER(node->held_frame && node->held != 077 ? 0 : node->held));
}

int ch_stars_count_nodes(int type)
{
    static const int COUNTS[] = {0, 2, 4, 3, 8, 4, 4, 3, 2, 0, 0, 4};
    return type == 22 ? 4 : type == 33 ? 3 : type > 0 && type < 12 ? COUNTS[type] : 0;
}

static void read_element(ChStarsReader *reader)
{
    GArray *elements = reader->elements;
    ChCard card = ch_stars_card(reader, "16*5", "an element");
    ChStarsElement element = {.place = card.place};
    for (int i = 0; i < CH_STARS_FIELDS; i++)
        element.at[i] = ch_card_int(&card, i);
    int type = element.at[CH_STARS_TYPE] % 100;
    int nodes = ch_stars_count_nodes(type) + (type == 1);
    if (nodes == 0)
        ch_lines_fail(reader->in, "there is no element of type %d", type);
    int step = elements->len > 0 ? element.at[CH_STARS_STEP] : 0;
    ChStarsElement last =
        step ? g_array_index(elements, ChStarsElement, elements->len - 1) : element;
    /* The first of a run may have the step as well. */
    gboolean runs = step && last.at[CH_STARS_TYPE] == element.at[CH_STARS_TYPE] &&
                    (gint64)element.at[CH_STARS_ID] - last.at[CH_STARS_ID] != 1;
    int count = runs ? count_steps(reader, last.at[CH_STARS_NODES], element.at[CH_STARS_NODES],
                                   step, reader->nel - (int)elements->len)
                     : 1;
    for (int i = 1; i <= count; i++) {
        ChStarsElement own = element;
        for (int k = CH_STARS_ID; k < CH_STARS_NODES + nodes; k++) {
            gint64 gap = (gint64)element.at[k] - last.at[k];
            if (gap % count != 0 && k < CH_STARS_NODES + ch_stars_count_nodes(type))
                ch_lines_fail(reader->in,
                              "the numbers of these two elements are not %d equal steps apart",
                              count);
            own.at[k] -= gap % count ? 0 : (int)(gap / count * (count - i));
        }
        g_array_append_val(elements, own);
    }
}

void ch_stars_read_mesh(ChStarsReader *reader)
{
    g_autoptr(GArray) nodes = g_array_new(FALSE, FALSE, sizeof(Node));
    do
        read_node(reader, nodes);
    while ((int)nodes->len < reader->nn && ch_stars_has_data(reader));
    if ((int)nodes->len != reader->nn)
        ch_lines_fail(reader->in, "NN is %d, and there are %u nodes", reader->nn, nodes->len);
    ch_stars_read_list(reader, CH_STARS_FRAMES);
    g_array_sort(nodes, compare_nodes);
    for (guint i = 0; i < nodes->len && !reader->in->error; i++)
        add_node(reader, &g_array_index(nodes, Node, i));
    do
        read_element(reader);
    while ((int)reader->elements->len < reader->nel && ch_stars_has_data(reader));
    if ((int)reader->elements->len != reader->nel)
        ch_lines_fail(reader->in, "NEL is %d, and there are %u elements", reader->nel,
                      reader->elements->len);
}
