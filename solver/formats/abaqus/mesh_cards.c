/* Nodes, elements and sets. */
#include "formats/abaqus/reader.h"

#include "base/number.h"

enum {
    MOST_RANGES = 50000000
};

#define SOLID(options) "SOLIDSECTION", "solid", (options)
#define SHELL "SHELLSECTION", "shell", "{}"
#define BEAM(options) "BEAMSECTION", "beam", (options)
#define REDUCED "{\"integration\": \"reduced\"}"

static const ChInpType TYPES[] = {
    {"C3D4", CH_SHAPE_TET4, SOLID("{}")},
    {"C3D10", CH_SHAPE_TET10, SOLID("{}")},
    {"C3D6", CH_SHAPE_WEDGE6, SOLID(REDUCED)},
    {"C3D15", CH_SHAPE_WEDGE15, SOLID("{}")},
    {"C3D8", CH_SHAPE_HEX8, SOLID("{\"integration\": \"full\"}")},
    {"C3D8I", CH_SHAPE_HEX8, SOLID("{}")},
    {"C3D8R", CH_SHAPE_HEX8, SOLID(REDUCED)},
    {"C3D20", CH_SHAPE_HEX20, SOLID("{}")},
    {"C3D20R", CH_SHAPE_HEX20, SOLID(REDUCED)},
    {"S3", CH_SHAPE_TRI3, SHELL},
    {"S3R", CH_SHAPE_TRI3, SHELL},
    {"STRI3", CH_SHAPE_TRI3, SHELL},
    {"S6", CH_SHAPE_TRI6, SHELL},
    {"STRI65", CH_SHAPE_TRI6, SHELL},
    {"S4", CH_SHAPE_QUAD4, SHELL},
    {"S4R", CH_SHAPE_QUAD4, SHELL},
    {"S4R5", CH_SHAPE_QUAD4, SHELL},
    {"S8", CH_SHAPE_QUAD8, SHELL},
    {"S8R", CH_SHAPE_QUAD8, SHELL},
    {"S8R5", CH_SHAPE_QUAD8, SHELL},
    {"S9R5", CH_SHAPE_QUAD9, SHELL},
    {"B31", CH_SHAPE_LINE2, BEAM("{}")},
    {"B31R", CH_SHAPE_LINE2, BEAM("{}")},
    {"B32", CH_SHAPE_LINE3, BEAM("{}")},
    {"B32R", CH_SHAPE_LINE3, BEAM("{}")},
    {"B33", CH_SHAPE_LINE2, BEAM("{\"shear\": false, \"rotary_inertia\": false}")},
    {"T3D2", CH_SHAPE_LINE2, "SOLIDSECTION", "truss", "{}"},
    {"MASS", CH_SHAPE_POINT, "MASS", "mass", "{}"},
    {"ROTARYI", CH_SHAPE_POINT, "ROTARYINERTIA", "mass", "{}"},
    {"SPRINGA", CH_SHAPE_LINE2, "SPRING", "spring", "{\"direction\": \"axial\"}"},
    {"SPRING1", CH_SHAPE_POINT, "SPRING", "spring", "{}"},
    {"SPRING2", CH_SHAPE_LINE2, "SPRING", "spring", "{}"},
    /* What Gmsh calls the faces and edges of a solid. */
    {"CPS3", CH_SHAPE_TRI3},
    {"CPS4", CH_SHAPE_QUAD4},
    {"CPS6", CH_SHAPE_TRI6},
    {"CPS8", CH_SHAPE_QUAD8},
    {"T3D3", CH_SHAPE_LINE3},
};

static void read_heading(ChInpReader *reader)
{
    for (const char *line; (line = ch_deck_next_text(reader->deck));)
        if (!reader->title)
            reader->title = g_strdup(line);
}

/* The set that a parameter names, which is made if it is new; NULL if there is no such parameter.
 */
static ChInpSet *open_set(ChInpReader *reader, gboolean of_elements)
{
    const char *parameter = of_elements ? "ELSET" : "NSET";
    if (!ch_deck_parameter(reader->deck, parameter))
        return NULL;
    const char *name = ch_deck_require(reader->deck, parameter);
    ChInpSet *set = ch_inp_find_set(reader, of_elements, name);
    if (!set) {
        set = g_new(ChInpSet, 1);
        *set = (ChInpSet){g_strdup(name), of_elements, reader->deck->place,
                          g_array_new(FALSE, FALSE, sizeof(ChInpRange))};
        g_ptr_array_add(reader->sets, set);
        g_hash_table_insert(reader->sets_by_key[of_elements], ch_deck_dup_key(name), set);
    }
    return set;
}

static void add_member(ChInpSet *set, int id, ChPlace place)
{
    ChInpRange range = {id, id, 0, place};
    if (set)
        g_array_append_val(set->ranges, range);
}

static void read_nodes(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpSet *set = open_set(reader, FALSE);
    if (ch_deck_parameter(deck, "SYSTEM") && !ch_deck_parameter_is(deck, "SYSTEM", "R"))
        ch_deck_fail(deck, "only rectangular coordinates (SYSTEM=R) are supported");
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 1, 4, "an id and up to three coordinates")) {
        int id = ch_deck_id(deck, 0);
        ChVec3 point;
        for (int axis = 0; axis < 3; axis++)
            point.at[axis] = ch_deck_number(deck, axis + 1, 0);
        if (!deck->error && ch_mesh_add_node(reader->mesh, id, point) < 0)
            ch_deck_fail(deck, "node %d is defined twice", id);
        add_member(set, id, deck->place);
    }
}

/* The nodes may run over several lines. */
static void read_element(ChInpReader *reader, const ChInpType *type, ChInpSet *set)
{
    ChDeck *deck = reader->deck;
    ChInpElement element = {ch_deck_id(deck, 0), type, reader->connectivity->len, deck->place};
    int wanted = ch_shape_node_count(type->shape);
    int nodes[CH_MOST_NODES] = {0};
    int count = 0;
    for (int field = 1; !deck->error; field = 0) {
        int on_line = (int)deck->fields->len - field;
        for (int i = 0; i < on_line && count + i < wanted; i++)
            nodes[count + i] = ch_deck_id(deck, field + i);
        count += on_line;
        if (count >= wanted || !ch_deck_next_row(deck))
            break;
    }
    if (count != wanted) {
        deck->place = element.place;
        ch_deck_fail(deck, "element %d must have the %d nodes of a %s", element.id, wanted,
                     type->name);
    }
    if (type->shape == CH_SHAPE_LINE3) { /* the deck has the middle node second */
        int middle = nodes[1];
        nodes[1] = nodes[2];
        nodes[2] = middle;
    }
    g_array_append_vals(reader->connectivity, nodes, (guint)wanted);
    g_array_append_val(reader->elements, element);
    add_member(set, element.id, element.place);
}

static void read_elements(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    g_autofree char *name = ch_deck_dup_key(ch_deck_require(deck, "TYPE"));
    const ChInpType *type = TYPES;
    while (type < TYPES + G_N_ELEMENTS(TYPES) && !g_str_equal(type->name, name))
        type++;
    if (type == TYPES + G_N_ELEMENTS(TYPES)) {
        ch_deck_fail(deck, "elements of type %s are not supported", name);
        return;
    }
    ChInpSet *set = open_set(reader, TRUE);
    while (ch_deck_next_row(deck))
        read_element(reader, type, set);
}

static void read_range(ChDeck *deck, ChInpSet *set)
{
    ch_deck_check_row(deck, 2, 3, "a first id, a last id and perhaps a step");
    ChInpRange range = {.first = ch_deck_id(deck, 0), .place = deck->place};
    range.last = ch_deck_id(deck, 1);
    range.step = ch_deck_integer(deck, 2, 1);
    if (range.last < range.first || range.step < 1)
        ch_deck_fail(deck, "a range must run upward");
    g_array_append_val(set->ranges, range);
}

static void read_member(ChInpReader *reader, ChInpSet *set, int field)
{
    ChDeck *deck = reader->deck;
    const char *text = ch_deck_field(deck, field);
    const ChInpSet *other = g_ascii_isdigit(*text) && !text[strspn(text, "0123456789")]
                                ? NULL
                                : ch_inp_find_set(reader, set->of_elements, text);
    if (other && set->ranges->len + other->ranges->len > MOST_RANGES)
        ch_deck_fail(deck, "the set “%s” has more than %d entries", set->name, MOST_RANGES);
    else if (other && other != set)
        g_array_append_vals(set->ranges, other->ranges->data, other->ranges->len);
    else if (!other && g_ascii_isalpha(*text))
        ch_deck_fail(deck, "there is no %s set “%s” before this line",
                     set->of_elements ? "element" : "node", text);
    else if (!other && *text)
        add_member(set, ch_deck_id(deck, field), deck->place);
}

static void read_set(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    gboolean of_elements = g_str_equal(deck->keyword, "ELSET");
    ch_deck_require(deck, deck->keyword);
    ChInpSet *set = open_set(reader, of_elements);
    gboolean generate = ch_deck_parameter(deck, "GENERATE") != NULL;
    while (ch_deck_next_row(deck)) {
        if (generate)
            read_range(deck, set);
        for (int field = 0; !generate && field < (int)deck->fields->len; field++)
            read_member(reader, set, field);
    }
}

static void add_elements(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    for (guint i = 0; i < reader->elements->len && !deck->error; i++) {
        const ChInpElement *element = &g_array_index(reader->elements, ChInpElement, i);
        int nodes[CH_MOST_NODES];
        deck->place = element->place;
        for (int a = 0; a < ch_shape_node_count(element->type->shape); a++) {
            int id = g_array_index(reader->connectivity, int, element->start + a);
            nodes[a] = ch_mesh_find_node(reader->mesh, id);
            if (nodes[a] < 0)
                ch_deck_fail(deck, "element %d uses node %d, which is not defined", element->id,
                             id);
        }
        if (ch_mesh_add_element(reader->mesh, element->id, element->type->shape, nodes,
                                element->place) < 0)
            ch_deck_fail(deck, "element %d is defined twice", element->id);
    }
}

static gboolean exists(const ChMesh *mesh, gboolean of_elements, int id)
{
    return (of_elements ? ch_mesh_find_element(mesh, id) : ch_mesh_find_node(mesh, id)) >= 0;
}

/* A range may span gaps, so the shorter of the range and the mesh is walked. */
static void expand_range(const ChMesh *mesh, gboolean of_elements, ChInpRange range, GArray *ids)
{
    int count = of_elements ? mesh->element_count : mesh->node_count;
    int step = MAX(range.step, 1);
    int length = (range.last - range.first) / step + 1;
    for (int i = 0; i < MIN(length, count); i++) {
        int id = length <= count ? range.first + i * step
                 : of_elements   ? mesh->elements[i].id
                                 : mesh->node_ids[i];
        if (id >= range.first && id <= range.last && (id - range.first) % step == 0 &&
            exists(mesh, of_elements, id))
            g_array_append_val(ids, id);
    }
}

static void add_set(ChInpReader *reader, ChInpSet *set)
{
    g_autoptr(GArray) ids = g_array_new(FALSE, FALSE, sizeof(int));
    gboolean warned = FALSE;
    for (guint i = 0; i < set->ranges->len; i++) {
        ChInpRange range = g_array_index(set->ranges, ChInpRange, i);
        guint before = ids->len;
        expand_range(reader->mesh, set->of_elements, range, ids);
        if (ids->len > before || warned)
            continue;
        warned = TRUE;
        ch_messages_add(reader->messages, CH_WARNING, range.place,
                        "the set “%s” names %s %d, which is not defined and is left out", set->name,
                        set->of_elements ? "element" : "node", range.first);
    }
    /* The deck keeps names of nodes and of elements apart, and the model does not. */
    gboolean shared = !set->of_elements && ch_inp_find_set(reader, TRUE, set->name);
    g_autofree char *name = g_strconcat(set->name, shared ? " nodes" : "", NULL);
    set->item = ch_inp_add_id_set(reader, name, set->of_elements, ids, set->place);
}

void ch_inp_finish_mesh(ChInpReader *reader)
{
    if (reader->elements->len == 0)
        ch_deck_fail(reader->deck, "the deck ends without any *ELEMENT");
    add_elements(reader);
    for (guint i = 0; i < reader->sets->len && !reader->deck->error; i++)
        add_set(reader, reader->sets->pdata[i]);
}

const ChInpCard CH_INP_MESH_CARDS[] = {
    {"HEADING", CH_INP_MODEL, "", read_heading},
    {"NODE", CH_INP_MODEL, " NSET SYSTEM ", read_nodes},
    {"ELEMENT", CH_INP_MODEL, " TYPE ELSET ", read_elements},
    {"NSET", CH_INP_ANYWHERE, " NSET GENERATE INTERNAL UNSORTED ", read_set},
    {"ELSET", CH_INP_ANYWHERE, " ELSET GENERATE INTERNAL UNSORTED ", read_set},
    {0},
};
