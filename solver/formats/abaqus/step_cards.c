/* Supports and steps. */
#include "formats/abaqus/reader.h"

static void read_step(ChInpReader *reader)
{
    g_autofree char *usual = g_strdup_printf("Step %u", reader->steps->len + 1);
    const char *name = ch_deck_parameter(reader->deck, "NAME");
    reader->step = ch_inp_add_entry(reader, reader->steps, name && *name ? name : usual);
    ch_deck_next_text(reader->deck); /* a subheading */
}

static void read_end_step(ChInpReader *reader)
{
    if (!reader->step->keyword)
        ch_deck_fail(reader->deck, "this step has no procedure, such as *FREQUENCY");
    reader->step = NULL;
}

static void read_frequency(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpEntry *step = reader->step;
    if (step->keyword)
        ch_deck_fail(deck, "this step already has a procedure");
    g_free(step->keyword);
    step->keyword = g_strdup("modal");
    step->place = deck->card_place;
    /* The later fields, such as a shift, steer algorithms and not answers. */
    ch_deck_expect_row(deck, 1, 8, "the number of modes");
    gboolean subspace = ch_deck_parameter_is(deck, "EIGENSOLVER", "SUBSPACE");
    double lowest = subspace ? NAN : ch_deck_number(deck, 1, NAN);
    double highest = ch_deck_number(deck, subspace ? 1 : 2, NAN);
    json_object_set_new(step->values, "modes",
                        *ch_deck_field(deck, 0) ? json_integer(ch_deck_integer(deck, 0, 0))
                                                : json_null());
    json_object_set_new(step->values, "min_frequency", ch_json_number(lowest > 0 ? lowest : NAN));
    json_object_set_new(step->values, "max_frequency",
                        ch_json_number(highest != 0 ? highest : NAN));
}

static guint read_freedoms(ChInpReader *reader)
{
    static const struct {
        const char *name;
        guint freedoms; /* in octal: the rotations, then the translations */
    } NAMED[] = {{"ENCASTRE", 077}, {"PINNED", 007}, {"XSYMM", 061},  {"YSYMM", 052},
                 {"ZSYMM", 034},    {"XASYMM", 016}, {"YASYMM", 025}, {"ZASYMM", 043}};
    ChDeck *deck = reader->deck;
    for (gsize i = 0; i < G_N_ELEMENTS(NAMED); i++)
        if (g_ascii_strcasecmp(NAMED[i].name, ch_deck_field(deck, 1)) == 0)
            return NAMED[i].freedoms;
    int first = ch_deck_integer(deck, 1, 0);
    int last = ch_deck_integer(deck, 2, first);
    if (first < 1 || last < first || last > 6) {
        ch_deck_fail(deck, "freedoms run upward from 1 to 6");
        return 0;
    }
    if (ch_deck_number(deck, 3, 0) != 0) {
        g_autoptr(ChMessages) warning = ch_messages_new();
        ch_messages_add(warning, CH_WARNING, deck->card_place,
                        "prescribed displacements are held at zero, as they are in a mode");
        ch_messages_merge(reader->messages, warning);
    }
    return CH_BIT(last) - CH_BIT(first - 1);
}

/* As in CalculiX, a support lasts until a later step says OP=NEW. */
static void read_boundary(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    int step = (int)reader->steps->len + (!reader->step && reader->steps->len > 0);
    gboolean renew = ch_deck_parameter_is(deck, "OP", "NEW");
    if (ch_deck_parameter(deck, "OP") && !renew && !ch_deck_parameter_is(deck, "OP", "MOD"))
        ch_deck_fail(deck, "OP must be NEW or MOD");
    for (guint i = 0; renew && i < reader->boundaries->len; i++) {
        ChInpBoundary *earlier = &g_array_index(reader->boundaries, ChInpBoundary, i);
        if (earlier->from < step)
            earlier->until = MIN(earlier->until, step);
    }
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 2, 4, "a node or set, a first and a last freedom")) {
        ChInpBoundary boundary = {.freedoms = read_freedoms(reader),
                                  .from = step,
                                  .until = G_MAXINT,
                                  .place = deck->place};
        if (!ch_number_parse_integer(ch_deck_field(deck, 0), &boundary.node))
            boundary.set = g_strdup(ch_deck_field(deck, 0));
        g_array_append_val(reader->boundaries, boundary);
    }
}

/* The lines that become one support: those on one set, or on single nodes with the same freedoms.
 */
typedef struct {
    ChInpBoundary first;
    const ChInpSet *set;
    GArray *nodes;
    const ChItem *item;
} Support;

static void clear_support(gpointer data)
{
    g_array_unref(((Support *)data)->nodes);
}

static void gather(ChInpReader *reader, const ChInpBoundary *boundary, GArray *supports)
{
    const ChInpSet *set = boundary->set ? ch_inp_find_set(reader, FALSE, boundary->set) : NULL;
    reader->deck->place = boundary->place;
    if (boundary->set && !set)
        ch_deck_fail(reader->deck, "there is no node set “%s”", boundary->set);
    if (!boundary->set && ch_mesh_find_node(reader->mesh, boundary->node) < 0)
        ch_deck_fail(reader->deck, "node %d is not defined", boundary->node);
    guint index = 0;
    for (; index < supports->len; index++) {
        const Support *known = &g_array_index(supports, Support, index);
        if (known->set == set && known->first.from == boundary->from &&
            known->first.until == boundary->until &&
            (set || known->first.freedoms == boundary->freedoms))
            break;
    }
    if (index == supports->len)
        g_array_append_vals(
            supports, (&(Support){*boundary, set, g_array_new(FALSE, FALSE, sizeof(int))}), 1);
    Support *support = &g_array_index(supports, Support, index);
    support->first.freedoms |= boundary->freedoms;
    g_array_append_val(support->nodes, boundary->node);
}

static void add_support(ChInpReader *reader, Support *support)
{
    json_t *freedoms = json_array();
    g_autoptr(GString) wish = g_string_new("Held");
    for (int i = 0; i < 6; i++) {
        if (support->first.freedoms & CH_BIT(i)) {
            json_array_append_new(freedoms, json_string(CH_FREEDOM_CHOICES[i].key));
            g_string_append_printf(wish, " %s", CH_FREEDOM_CHOICES[i].key);
        }
    }
    ChPlace place = support->first.place;
    const ChItem *set =
        support->set
            ? support->set->item
            : ch_inp_add_id_set(reader, support->first.freedoms == 077 ? "Clamped" : wish->str,
                                FALSE, support->nodes, place);
    g_autoptr(json_t) values = json_pack("{ssso}", "set", set->name, "freedoms", freedoms);
    support->item = ch_inp_add_item(reader, CH_SUPPORTS, "fixed", set->name, values, place);
}

void ch_inp_finish_steps(ChInpReader *reader)
{
    if (reader->step) {
        reader->deck->place = reader->step->place;
        ch_deck_fail(reader->deck, "this step has no *END STEP; is the file cut short?");
    }
    g_autoptr(GArray) supports = g_array_new(FALSE, FALSE, sizeof(Support));
    g_array_set_clear_func(supports, clear_support);
    for (guint i = 0; i < reader->boundaries->len && !reader->deck->error; i++)
        gather(reader, &g_array_index(reader->boundaries, ChInpBoundary, i), supports);
    for (guint i = 0; i < supports->len && !reader->deck->error; i++)
        add_support(reader, &g_array_index(supports, Support, i));
    for (int number = 1; number <= (int)reader->steps->len && !reader->deck->error; number++) {
        const ChInpEntry *step = reader->steps->pdata[number - 1];
        json_t *ignored = json_array();
        for (guint i = 0; i < supports->len; i++) {
            const Support *support = &g_array_index(supports, Support, i);
            if (number < support->first.from || number >= support->first.until)
                json_array_append_new(ignored, json_string(support->item->name));
        }
        json_object_set_new(step->values, "ignored_supports", ignored);
        ch_inp_add_item(reader, CH_ANALYSES, step->keyword, step->name, step->values, step->place);
    }
}

const ChInpCard CH_INP_STEP_CARDS[] = {
    {"BOUNDARY", CH_INP_ANYWHERE, " OP ", read_boundary},
    {"STEP", CH_INP_MODEL, " NAME PERTURBATION NLGEOM INC ", read_step},
    {"FREQUENCY", CH_INP_STEP,
     " EIGENSOLVER SOLVER STORAGE NORMALIZATION SIM ACOUSTICCOUPLING GLOBAL ", read_frequency},
    {"ENDSTEP", CH_INP_STEP, "", read_end_step},
    {0},
};
