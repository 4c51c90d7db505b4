/* Nodes and elements, and what generates them. */
#include "formats/abaqus/reader.h"
#include "model/layout.h"

#include <math.h>

static void read_heading(ChInpReader *reader)
{
    for (const char *line; (line = ch_deck_next_text(reader->deck));)
        reader->title = reader->title ? reader->title : line;
}

static int own_id(ChInpReader *reader, gboolean of_elements, int field)
{
    return ch_inp_shift_id(reader, reader->scope, of_elements, ch_deck_id(reader->deck, field));
}

static void read_system(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChVec3 *system = reader->system;
    for (int i = 0; i < 4; i++)
        system[i] = ch_vec3_axis(i);
    if (!ch_deck_next_row(deck) || !ch_deck_check_row(deck, 1, 6, "an origin and a point on x"))
        return;
    system[3] = ch_deck_vector(deck, 0);
    if (deck->fields->len <= 3)
        return;
    ChVec3 first = ch_vec3_subtract(ch_deck_vector(deck, 3), system[3]);
    if (ch_deck_next_row(deck))
        ch_inp_span_axes(reader, first, ch_vec3_subtract(ch_deck_vector(deck, 0), system[3]),
                         system);
    else
        ch_inp_span_axes(reader, ch_vec3(first.x, first.y, 0), ch_vec3(-first.y, first.x, 0),
                         system);
}

/* In a spherical system the last angle is from the equator. */
static ChVec3 read_point(ChInpReader *reader, int field, int system)
{
    ChVec3 p = ch_deck_vector(reader->deck, field);
    p = ch_axes_straighten(system, system == 2 ? ch_vec3(p.x, 90 - p.z, p.y) : p);
    return ch_inp_place(reader,
                        ch_vec3_add(reader->system[3], ch_vec3_combine(reader->system, p.at, 3)));
}

static void read_nodes(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpSet *set = ch_inp_open_set(reader, FALSE);
    int system = ch_deck_choose(deck, "SYSTEM", "R C S");
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(
               deck, 1,
               ch_vec3_length(ch_deck_vector(deck, 4)) == 0 && !*ch_deck_field(deck, 3) ? 5 : 4,
               "an id and up to three coordinates")) {
        int id = own_id(reader, FALSE, 0);
        ch_import_node(reader->import, id, read_point(reader, 1, system));
        ch_inp_add_member(reader, set, id);
    }
}

/* Between two nodes, so many steps of their ids apart. */
static int count_steps(ChInpReader *reader, int first, int last, int step)
{
    if (step == 0 || (last - first) % step != 0 || (last - first) / step < 1)
        ch_deck_fail(reader->deck, "steps of %d do not lead from node %d to node %d", step, first,
                     last);
    return step == 0 || reader->deck->in->error ||
                   !ch_import_has_room(reader->import, (last - first) / (double)step)
               ? 0
               : (last - first) / step;
}

static void generate_line(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChImport *import = reader->import;
    ChInpSet *set = ch_inp_open_set(reader, FALSE);
    gboolean is_arc = ch_deck_choose(deck, "LINE", "L C") == 1;
    int system = ch_deck_choose(deck, "SYSTEM", "RC/R C S");
    while (ch_deck_next_row(deck) && ch_deck_check_row(deck, 2, 10, "two nodes and a step")) {
        int first = own_id(reader, FALSE, 0);
        int step = ch_deck_integer(deck, 2, 1);
        int count = count_steps(reader, first, own_id(reader, FALSE, 1), step);
        ChVec3 centre = ch_deck_integer(deck, 3, 0)
                            ? ch_import_point(import, own_id(reader, FALSE, 3))
                            : read_point(reader, 4, system);
        ChVec3 a = ch_vec3_subtract(ch_import_point(import, first), centre);
        ChVec3 b = ch_vec3_subtract(ch_import_point(import, own_id(reader, FALSE, 1)), centre);
        ChVec3 normal =
            ch_vec3_unit(deck->fields->len > 7 ? ch_inp_aim(reader, ch_deck_vector(deck, 7))
                                               : ch_vec3_cross(a, b));
        double angle = atan2(ch_vec3_dot(normal, ch_vec3_cross(a, b)), ch_vec3_dot(a, b));
        if (is_arc && ch_vec3_length(normal) == 0)
            ch_deck_fail(deck, "the ends and the centre of this arc do not settle its plane");
        for (int i = 0; i <= count && !deck->in->error; i++) {
            double share = (double)i / count;
            ChVec3 arc = ch_vec3_scale(
                ch_vec3_rotate(a, normal, share * (angle > 0 ? angle : angle + 2 * G_PI)),
                1 + share * (ch_vec3_length(b) / ch_vec3_length(a) - 1));
            if (i > 0 && i < count)
                ch_import_node(import, first + i * step,
                               ch_vec3_add(centre, is_arc ? arc : ch_vec3_mix(a, b, share)));
            ch_inp_add_member(reader, set, first + i * step);
        }
    }
}

static void fill(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpSet *set = ch_inp_open_set(reader, FALSE);
    double ratio = 1 / ch_deck_parameter_number(deck, "BIAS", 1);
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 3, 4, "two sets, a count and a step")) {
        g_autoptr(GArray) from = ch_inp_dup_ids(reader, FALSE, ch_deck_field(deck, 0));
        g_autoptr(GArray) to = ch_inp_dup_ids(reader, FALSE, ch_deck_field(deck, 1));
        int count = ch_deck_id(deck, 2);
        gint64 step = ch_deck_integer(deck, 3, 1);
        ch_import_has_room(reader->import, (double)count * from->len);
        for (guint n = 0; n < MIN(from->len, to->len); n++) {
            int ends[] = {g_array_index(from, int, n), g_array_index(to, int, n)};
            for (int i = 0; i <= count && !deck->in->error; i++) {
                int id =
                    i == count ? ends[1] : ch_inp_shift_id(reader, NULL, FALSE, ends[0] + i * step);
                double share =
                    ratio == 1 ? (double)i / count : (pow(ratio, i) - 1) / (pow(ratio, count) - 1);
                if (i > 0 && i < count)
                    ch_import_node(reader->import, id,
                                   ch_vec3_mix(ch_import_point(reader->import, ends[0]),
                                               ch_import_point(reader->import, ends[1]), share));
                ch_inp_add_member(reader, set, id);
            }
        }
    }
}

static void add_element(ChInpReader *reader, int id, ChInpElement element, const int *nodes,
                        ChInpSet *set)
{
    if (!ch_import_element(reader->import, id, element.type->shape, nodes))
        return;
    g_array_append_val(reader->elements, element);
    ch_inp_add_member(reader, set, id);
}

/* The nodes may run over several lines. */
static void read_element(ChInpReader *reader, const ChInpType *type, int wanted, ChInpSet *set)
{
    ChDeck *deck = reader->deck;
    int id = own_id(reader, TRUE, 0);
    ChPlace place = deck->in->place;
    int nodes[CH_MOST_NODES + 1] = {0};
    int count = 0;
    for (int field = 1; !deck->in->error; field = 0) {
        int on_line = (int)deck->fields->len - field;
        for (int i = 0; i < on_line && count + i <= wanted; i++)
            nodes[count + i] =
                ch_deck_integer(deck, field + i, 0) ? own_id(reader, FALSE, field + i) : 0;
        count += on_line;
        if (count >= wanted || !ch_deck_next_row(deck))
            break;
    }
    deck->in->place = place;
    if (count != wanted && !(count == wanted + 1 && g_str_equal(type->family, "beam")))
        ch_deck_fail(deck, "element %d must have the %d nodes of a %s", id, wanted,
                     ch_deck_parameter(deck, "TYPE"));
    if (g_str_equal(type->shape, "line3")) { /* the deck has the middle node second */
        int middle = nodes[1];
        nodes[1] = nodes[2];
        nodes[2] = middle;
    }
    add_element(reader, id, (ChInpElement){type, nodes[wanted]}, nodes, set);
}

static void read_elements(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    g_autofree char *name = ch_deck_dup_key(ch_deck_require(deck, "TYPE"));
    const ChInpType *type = ch_inp_find_type(name);
    reader->counts_levels |= reader->is_abaqus || g_str_has_prefix(name, "DS");
    ChLayout layout;
    if (!type || !ch_layout_from_key(type->shape, &layout)) {
        ch_deck_fail(deck, "elements of type %s are not supported", name);
        return;
    }
    ChInpSet *set = ch_inp_open_set(reader, TRUE);
    while (ch_deck_next_row(deck))
        read_element(reader, type, layout.length, set);
}

/* Copies of one element in up to three directions, each with a count and two steps. */
static void generate_block(ChInpReader *reader, int master, ChInpSet *set)
{
    ChDeck *deck = reader->deck;
    ChVec3 x[CH_MOST_NODES];
    int index = ch_import_find_element(reader->import, master, x);
    int counts[3];
    for (int k = 0; k < 3; k++)
        counts[k] = *ch_deck_field(deck, 1 + 3 * k) ? ch_deck_id(deck, 1 + 3 * k) : 1;
    if (index < 0 || !ch_import_has_room(reader->import, (double)counts[0] * counts[1] * counts[2]))
        return;
    ch_inp_add_member(reader, set, master);
    for (int copy = 1; copy < counts[0] * counts[1] * counts[2] && !deck->in->error; copy++) {
        gint64 at[] = {copy % counts[0], copy / counts[0] % counts[1],
                       copy / counts[0] / counts[1]};
        gint64 node_step = 0;
        gint64 id = master;
        for (int k = 0; k < 3; k++) {
            node_step += at[k] * ch_deck_integer(deck, 2 + 3 * k, 1);
            id += at[k] * ch_deck_integer(deck, 3 + 3 * k, 1);
        }
        int nodes[CH_MOST_NODES] = {0};
        for (int a = ch_mesh_element_row(reader->import->mesh, index, nodes); a-- > 0;)
            nodes[a] = nodes[a] ? ch_inp_shift_id(reader, NULL, FALSE, nodes[a] + node_step) : 0;
        add_element(reader, ch_inp_shift_id(reader, NULL, TRUE, id),
                    *ch_inp_element(reader, master), nodes, set);
    }
}

static void generate_elements(ChInpReader *reader)
{
    ChInpSet *set = ch_inp_open_set(reader, TRUE);
    while (ch_deck_next_row(reader->deck) &&
           ch_deck_check_row(reader->deck, 2, 10, "an element, and counts with two steps each"))
        generate_block(reader, own_id(reader, TRUE, 0), set);
}

ChInpElement *ch_inp_element(const ChInpReader *reader, int id)
{
    return &g_array_index(reader->elements, ChInpElement,
                          ch_mesh_find_element(reader->import->mesh, id));
}

void ch_inp_finish_mesh(ChInpReader *reader)
{
    const ChMesh *mesh = reader->import->mesh;
    if (mesh->element_count == 0)
        ch_deck_fail(reader->deck, "the deck ends without any *ELEMENT");
    ch_inp_add_sets(reader);
    reader->turns = g_new0(guint8, mesh->node_count + 1);
    for (int e = 0; e < mesh->element_count; e++) {
        const ChInpType *type = g_array_index(reader->elements, ChInpElement, e).type;
        gboolean turns = ch_words_find("shell beam", type->family) >= 0;
        for (int a = 0; a < ch_shape_node_count(mesh->elements[e].shape); a++) {
            int node = ch_mesh_element_nodes(mesh, e)[a];
            reader->turns[node] |= turns;
            if (type->is_planar)
                ch_import_hold(reader->import, mesh->node_ids[node], 034, NULL, "planar");
        }
    }
    for (guint i = 0; i < reader->scopes->len; i++) {
        const ChInpScope *scope = reader->scopes->pdata[i];
        if (*scope->prefix && (scope->offsets[0] || scope->offsets[1]))
            ch_messages_add(reader->import->messages, CH_NOTE, CH_NOWHERE,
                            "The ids of “%s…” are raised by %d for nodes and %d for elements",
                            scope->prefix, scope->offsets[0], scope->offsets[1]);
    }
}

const ChInpCard CH_INP_MESH_CARDS[] = {
    {"HEADING", CH_INP_NODES, CH_INP_MODEL, "", read_heading},
    {"SYSTEM", CH_INP_NODES, CH_INP_MODEL, "", read_system},
    {"NODE", CH_INP_NODES, CH_INP_MODEL, "NSET SYSTEM", read_nodes},
    {"NGEN", CH_INP_NODES, CH_INP_MODEL, "NSET LINE SYSTEM", generate_line},
    {"NFILL", CH_INP_NODES, CH_INP_MODEL, "NSET BIAS", fill},
    {"ELEMENT", CH_INP_ELEMENTS, CH_INP_MODEL, "TYPE ELSET", read_elements},
    {"ELGEN", CH_INP_ELEMENTS, CH_INP_MODEL, "ELSET", generate_elements},
    {0},
};
