/* Sets and surfaces. */
#include "base/number.h"
#include "formats/abaqus/reader.h"
#include "model/set.h"

#include <string.h>

enum {
    MOST_RANGES = 50000000
};

typedef struct {
    int first, last, step;
    ChPlace place;
} Range;

ChInpSet *ch_inp_open_set(ChInpReader *reader, gboolean of_elements)
{
    const char *parameter = of_elements ? "ELSET" : "NSET";
    if (!ch_deck_parameter(reader->deck, parameter))
        return NULL;
    const char *name = ch_deck_require(reader->deck, parameter);
    g_autofree char *full = g_strconcat(reader->scope->prefix, name, NULL);
    ChInpSet *set = ch_inp_find(reader, of_elements, full);
    if (!set) {
        set = g_new(ChInpSet, 1);
        *set = (ChInpSet){g_steal_pointer(&full), of_elements, .place = reader->deck->in->place,
                          .ranges = g_array_new(FALSE, FALSE, sizeof(Range))};
        g_ptr_array_add(reader->sets, set);
        ch_inp_define(reader, of_elements, name, set);
    }
    return set;
}

void ch_inp_set_free(ChInpSet *set)
{
    g_free(set->name);
    g_array_unref(set->ranges);
    g_clear_pointer(&set->ids, g_array_unref);
    g_free(set);
}

void ch_inp_add_member(ChInpReader *reader, ChInpSet *set, int id)
{
    Range range = {id, id, 1, reader->deck->in->place};
    if (set)
        g_array_append_val(set->ranges, range);
}

static gboolean exists(const ChMesh *mesh, gboolean of_elements, int id)
{
    return (of_elements ? ch_mesh_find_element(mesh, id) : ch_mesh_find_node(mesh, id)) >= 0;
}

/* A range may span gaps, so the shorter of the range and the mesh is walked. Returns whether any of
 * it exists. */
static gboolean expand_range(const ChMesh *mesh, gboolean of_elements, Range range,
                             GHashTable *seen, GArray *ids)
{
    int count = of_elements ? mesh->element_count : mesh->node_count;
    int length = (range.last - range.first) / range.step + 1;
    gboolean any = FALSE;
    for (int i = 0; i < MIN(length, count); i++) {
        int id = length <= count ? range.first + i * range.step
                 : of_elements   ? mesh->elements[i].id
                                 : mesh->node_ids[i];
        if (id < range.first || id > range.last || (id - range.first) % range.step != 0 ||
            !exists(mesh, of_elements, id))
            continue;
        any = TRUE;
        if (g_hash_table_add(seen, GINT_TO_POINTER(id)))
            g_array_append_val(ids, id);
    }
    return any;
}

static GArray *dup_members(ChInpReader *reader, const ChInpSet *set)
{
    if (set->ids)
        return g_array_ref(set->ids);
    GArray *ids = ch_indices_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    gboolean warned = FALSE;
    for (guint i = 0; i < set->ranges->len; i++) {
        Range range = g_array_index(set->ranges, Range, i);
        if (expand_range(reader->import->mesh, set->of_elements, range, seen, ids) || warned)
            continue;
        warned = TRUE;
        ch_messages_add(reader->import->messages, CH_WARNING, range.place,
                        "the set “%s” names %s %d, which is not defined and is left out", set->name,
                        set->of_elements ? "element" : "node", range.first);
    }
    return ids;
}

void ch_inp_add_sets(ChInpReader *reader)
{
    for (guint i = 0; i < reader->sets->len; i++) {
        ChInpSet *set = reader->sets->pdata[i];
        set->ids = dup_members(reader, set);
        /* The deck keeps names of nodes and of elements apart, and the model does not. */
        gboolean shared = !set->of_elements && ch_inp_find(reader, CH_INP_ELEMENT_SETS, set->name);
        g_autofree char *name = g_strconcat(set->name, shared ? " nodes" : "", NULL);
        reader->deck->in->place = set->place;
        set->item = ch_import_set(reader->import, name, set->of_elements,
                                  (const int *)(gconstpointer)set->ids->data, (int)set->ids->len);
    }
}

/* Of "7" or "Plate-1.7"; 0 for anything else. */
static int parse_id(ChInpReader *reader, const ChInpScope *scope, gboolean of_elements,
                    const char *text)
{
    const char *dot = strrchr(text, '.');
    int id = 0;
    if (!ch_number_parse_integer(dot ? dot + 1 : text, &id))
        return 0;
    g_autofree char *name = dot ? g_strndup(text, dot - text) : NULL;
    scope = dot ? ch_inp_find_scope(reader, name) : scope;
    return scope ? ch_inp_shift_id(reader, scope, of_elements, id) : 0;
}

GArray *ch_inp_dup_ids(ChInpReader *reader, gboolean of_elements, const char *text)
{
    int id = parse_id(reader, reader->scope, of_elements, text);
    const ChInpSet *set = id ? NULL : ch_inp_need(reader, of_elements, text);
    if (id && !exists(reader->import->mesh, of_elements, id))
        ch_deck_fail(reader->deck, "%s %s is not defined", of_elements ? "element" : "node", text);
    if (!set || reader->deck->in->error)
        return g_array_append_vals(ch_indices_new(), &id, !reader->deck->in->error);
    g_autoptr(GArray) members = dup_members(reader, set);
    GArray *ids = g_array_copy(members);
    if (!set->is_unsorted)
        ch_indices_make_unique(ids);
    return ids;
}

int ch_inp_node(ChInpReader *reader, const char *text)
{
    g_autoptr(GArray) ids = ch_inp_dup_ids(reader, FALSE, text);
    if (ids->len != 1)
        ch_deck_fail(reader->deck, "“%s” must be one node, and is %u", text, ids->len);
    return ids->len > 0 ? g_array_index(ids, int, 0) : 0;
}

static void read_range(ChInpReader *reader, const ChInpScope *scope, ChInpSet *set)
{
    ChDeck *deck = reader->deck;
    ch_deck_check_row(deck, 2, 3, "a first id, a last id and perhaps a step");
    Range range = {.place = deck->in->place};
    range.first = ch_inp_shift_id(reader, scope, set->of_elements, ch_deck_id(deck, 0));
    range.last = ch_inp_shift_id(reader, scope, set->of_elements, ch_deck_id(deck, 1));
    range.step = ch_deck_integer(deck, 2, 1);
    if (range.last < range.first || range.step < 1)
        ch_deck_fail(deck, "a range must run upward");
    else
        g_array_append_val(set->ranges, range);
}

static void read_member(ChInpReader *reader, const ChInpScope *scope, ChInpSet *set, int field)
{
    ChDeck *deck = reader->deck;
    const char *text = ch_deck_field(deck, field);
    int id = parse_id(reader, scope, set->of_elements, text);
    if (id || !*text) {
        ch_inp_add_member(reader, id ? set : NULL, id);
        return;
    }
    g_autofree char *name = g_strconcat(scope->prefix, text, NULL);
    const ChInpSet *other = ch_inp_find(reader, set->of_elements, name);
    if (!other && g_ascii_isdigit(*text))
        ch_deck_id(deck, field);
    if (!other)
        ch_deck_fail(deck, "there is no %s set “%s” before this line",
                     set->of_elements ? "element" : "node", text);
    else if (set->ranges->len + other->ranges->len > MOST_RANGES)
        ch_deck_fail(deck, "the set “%s” has more than %d entries", set->name, MOST_RANGES);
    else if (other != set)
        g_array_append_vals(set->ranges, other->ranges->data, other->ranges->len);
}

static void add_nodes_of_elements(ChInpReader *reader, ChInpSet *set)
{
    const ChMesh *mesh = reader->import->mesh;
    g_autoptr(GArray) ids = ch_inp_dup_ids(reader, TRUE, ch_deck_require(reader->deck, "ELSET"));
    for (guint i = 0; i < ids->len; i++) {
        int element = ch_mesh_find_element(mesh, g_array_index(ids, int, i));
        for (int a = 0; a < ch_shape_node_count(mesh->elements[element].shape); a++)
            ch_inp_add_member(reader, set, mesh->node_ids[ch_mesh_element_nodes(mesh, element)[a]]);
    }
}

static void read_set(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    gboolean of_elements = g_str_equal(deck->card->keyword, "ELSET");
    ch_deck_require(deck, deck->card->keyword);
    ChInpSet *set = ch_inp_open_set(reader, of_elements);
    const char *instance = ch_deck_parameter(deck, "INSTANCE");
    const ChInpScope *scope = instance ? ch_inp_find_scope(reader, instance) : reader->scope;
    if (!scope)
        ch_deck_fail(deck, "there is no instance “%s”", instance);
    if (!set || !scope)
        return;
    set->is_unsorted |= ch_deck_parameter(deck, "UNSORTED") != NULL;
    if (!of_elements && ch_deck_parameter(deck, "ELSET"))
        add_nodes_of_elements(reader, set);
    gboolean generate = ch_deck_parameter(deck, "GENERATE") != NULL;
    while (ch_deck_next_row(deck)) {
        if (generate)
            read_range(reader, scope, set);
        for (int field = 0; !generate && field < (int)deck->fields->len; field++)
            read_member(reader, scope, set, field);
    }
}

ChShape ch_inp_face_nodes(const ChInpReader *reader, ChInpFace face, int *nodes)
{
    const ChMesh *mesh = reader->import->mesh;
    int element = ch_mesh_find_element(mesh, face.element);
    ChShape shape = mesh->elements[element].shape;
    shape = ch_shape_dimension(shape) == 2 && face.side > 0
                ? ch_shape_edge(shape, face.side - 1, nodes)
                : ch_shape_face(shape, MAX(face.side - 1, 0), nodes);
    for (int a = 0; a < ch_shape_node_count(shape); a++)
        nodes[a] = ch_mesh_element_nodes(mesh, element)[nodes[a]];
    return shape;
}

/* CalculiX numbers the back and the front of a shell before its edges. */
static int read_side(ChInpReader *reader, int id)
{
    const ChMesh *mesh = reader->import->mesh;
    const ChCell *cell = ch_shape_info(mesh->elements[ch_mesh_find_element(mesh, id)].shape)->cell;
    gboolean is_sheet =
        ch_words_find("shell membrane", ch_inp_element(reader, id)->type->family) >= 0;
    g_autofree char *label = ch_deck_dup_key(ch_deck_field(reader->deck, 1));
    int found = ch_words_find(
        is_sheet ? "SNEG/S1 SPOS/S2 E1/S3 E2/S4 E3/S5 E4/S6" : "S1 S2 S3 S4 S5 S6", label);
    int side = is_sheet && !*label ? 0 : found + (is_sheet ? -1 : 1);
    if (cell->dimension < 2 || side < (is_sheet ? -1 : 1) ||
        side > (cell->dimension == 3 ? cell->face_count : cell->edge_count))
        ch_deck_fail(reader->deck, "element %d has no face “%s”", id, label);
    return side;
}

static void read_surface(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpSurface *surface = g_new(ChInpSurface, 1);
    *surface = (ChInpSurface){g_array_new(FALSE, FALSE, sizeof(ChInpFace)), ch_indices_new()};
    ch_inp_define(reader, CH_INP_SURFACES, ch_deck_require(deck, "NAME"), surface);
    gboolean of_elements = ch_deck_choose(deck, "TYPE", "ELEMENT NODE") == 0;
    while (ch_deck_next_row(deck) && ch_deck_check_row(deck, 1, 2, "a set and a face")) {
        g_autoptr(GArray) ids = ch_inp_dup_ids(reader, of_elements, ch_deck_field(deck, 0));
        if (!of_elements)
            g_array_append_vals(surface->nodes, ids->data, ids->len);
        for (guint i = 0; of_elements && i < ids->len; i++) {
            ChInpFace face = {g_array_index(ids, int, i),
                              read_side(reader, g_array_index(ids, int, i))};
            if (deck->in->error)
                return;
            g_array_append_val(surface->faces, face);
            int nodes[CH_MOST_NODES];
            for (int a = ch_shape_node_count(ch_inp_face_nodes(reader, face, nodes)); a-- > 0;)
                g_array_append_val(surface->nodes, reader->import->mesh->node_ids[nodes[a]]);
        }
    }
    ch_indices_make_unique(surface->nodes);
}

void ch_inp_surface_free(ChInpSurface *surface)
{
    g_array_unref(surface->faces);
    g_array_unref(surface->nodes);
    g_free(surface);
}

const ChInpCard CH_INP_SET_CARDS[] = {
    {"NSET", CH_INP_NODES, CH_INP_ANYWHERE, "NSET ELSET INSTANCE GENERATE INTERNAL UNSORTED",
     read_set},
    {"ELSET", CH_INP_ELEMENTS, CH_INP_ANYWHERE, "ELSET INSTANCE GENERATE INTERNAL UNSORTED",
     read_set},
    {"SURFACE", CH_INP_DEFINITIONS, CH_INP_MODEL, "NAME TYPE INTERNAL", read_surface},
    {0},
};
