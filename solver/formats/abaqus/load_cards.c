/* Supports, loads and initial conditions. */
#include "formats/abaqus/steps.h"

#include <math.h>

ChInpLoad ch_inp_open_load(ChInpReader *reader, guint types)
{
    ChDeck *deck = reader->deck;
    const char *curve = ch_deck_parameter(deck, "AMPLITUDE");
    if (ch_deck_choose(deck, "OP", "MOD NEW"))
        ch_inp_drop_loads(reader, types);
    double group =
        ch_deck_parameter_number(deck, "LOADCASE", ch_deck_parameter(deck, "IMAGINARY") ? 2 : 1);
    return (ChInpLoad){.group = (int)CLAMP(group, 0, 1e6),
                       .curve = curve ? ch_inp_need(reader, CH_INP_CURVES, curve) : NULL};
}

static guint read_held(ChInpReader *reader)
{
    /* In octal: the rotations, then the translations. */
    static const guint NAMED[] = {077, 007, 061, 052, 034, 016, 025, 043};
    int named = ch_words_find("ENCASTRE PINNED XSYMM YSYMM ZSYMM XASYMM YASYMM ZASYMM",
                              ch_deck_field(reader->deck, 1));
    return named >= 0 ? NAMED[named] : ch_deck_freedoms(reader->deck, 1);
}

static void hold_node(ChInpReader *reader, ChInpBoundary boundary, ChInpLoad motion, int tally)
{
    ChInpSteps *steps = reader->steps;
    guint freedoms = boundary.freedoms;
    boundary.freedoms = 0;
    for (int f = 0, node = boundary.node; f < 6; f++) {
        motion.id = node;
        motion.part = f;
        ch_inp_resolve(reader, &motion.id, &motion.part);
        if (!(freedoms & CH_BIT(f)))
            continue;
        boundary.node = motion.id;
        boundary.freedoms |= CH_BIT(motion.part);
        ch_inp_add_load(reader, motion);
        if (tally >= 0)
            steps->case_supports[tally] += ch_inp_mix_freedom(motion.id, motion.part);
    }
    if (!boundary.set)
        g_array_append_val(steps->boundaries, boundary);
}

/* A support lasts until a later step says OP=NEW, but in Abaqus not beyond a perturbation. */
static void read_boundary(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpSteps *steps = reader->steps;
    int step = (int)steps->all->len + (!steps->open && steps->all->len > 0);
    gboolean passes = reader->is_abaqus && steps->open && steps->open->is_perturbation;
    ChInpLoad motion = ch_inp_open_load(reader, CH_BIT(CH_INP_MOTION) | CH_BIT(CH_INP_HELD));
    motion.type = CH_INP_MOTION;
    ch_deck_choose(deck, "TYPE", "DISPLACEMENT");
    for (guint i = 0, count = steps->boundaries->len;
         ch_deck_parameter_is(deck, "OP", "NEW") && i < count; i++) {
        ChInpBoundary earlier = g_array_index(steps->boundaries, ChInpBoundary, i);
        if (earlier.from >= step || earlier.until <= step)
            continue;
        g_array_index(steps->boundaries, ChInpBoundary, i).until = step;
        earlier.from = step + 1;
        g_array_append_vals(steps->boundaries, &earlier, passes);
    }
    gboolean buckles = steps->open && ch_inp_step_is(steps->open, "buckling") &&
                       ch_deck_parameter(deck, "LOADCASE");
    int tally = steps->case_name ? 1 : buckles ? motion.group == 2 : -1;
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 2, 4, "a node or set, a first and a last freedom")) {
        if (g_ascii_strtoll(ch_deck_field(deck, 1), NULL, 10) >= 11) {
            ch_inp_hold_temperatures(reader, motion);
            continue;
        }
        ChInpBoundary boundary = {ch_inp_find(reader, CH_INP_NODE_SETS, ch_deck_field(deck, 0)),
                                  .freedoms = read_held(reader), .from = step,
                                  .until = passes ? step + 1 : G_MAXINT, .place = deck->in->place};
        motion.value = ch_deck_number(deck, 3, 0);
        g_autoptr(GArray) nodes = ch_inp_dup_ids(reader, FALSE, ch_deck_field(deck, 0));
        for (guint i = 0; i < nodes->len; i++) {
            gconstpointer key = GINT_TO_POINTER(g_array_index(nodes, int, i));
            if (g_hash_table_contains(reader->frames, key) ||
                g_hash_table_contains(reader->stand_ins, key))
                boundary.set = NULL;
        }
        g_array_append_vals(steps->boundaries, &boundary, boundary.set != NULL);
        for (guint i = 0; i < nodes->len; i++) {
            boundary.node = g_array_index(nodes, int, i);
            hold_node(reader, boundary, motion, tally);
        }
    }
}

static void read_forces(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpLoad load = ch_inp_open_load(reader, CH_BIT(CH_INP_FORCE));
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 2, 3, "a node or set, a freedom and a value")) {
        load.part = ch_deck_freedom(deck, 1);
        load.value = ch_deck_number(deck, 2, 0);
        ch_inp_load_nodes(reader, load);
    }
}

/* On a shell a positive pressure acts along the normal. */
static void describe_pressure(ChInpReader *reader, const ChInpElement *element, int side,
                              ChInpLoad *load)
{
    ChVec3 x[CH_MOST_NODES];
    if (g_str_equal(element->type->family, "beam") && (side == 1 || side == 2) &&
        load->type == CH_INP_PRESSURE) {
        ch_import_find_element(reader->import, load->id, x);
        ChVec3 tangent = ch_vec3_unit(ch_vec3_subtract(x[1], x[0]));
        ChVec3 first = ch_vec3_unit(ch_vec3_reject(element->axis_1, tangent));
        load->type = CH_INP_LINE;
        load->more[0] = side == 1 ? first : ch_vec3_cross(tangent, first);
    } else if (ch_words_find("shell membrane", element->type->family) >= 0) {
        load->value *= load->type == CH_INP_PRESSURE ? -1 : 1;
        side = side == 1 && !reader->is_abaqus ? 0 : side;
        if (side > 0)
            ch_deck_fail(reader->deck, "a load on the edge of a shell needs *DSLOAD");
    }
    load->part = side;
}

static void check_follower(ChInpReader *reader, const char *label)
{
    const ChInpStep *step = reader->steps->open;
    if (step->is_large && step->is_nonlinear &&
        !ch_deck_parameter_is(reader->deck, "FOLLOWER", "NO"))
        ch_deck_fail(
            reader->deck,
            "with NLGEOM, this load of type %s can only keep its direction; give it FOLLOWER=NO",
            label);
}

static void add_distributed(ChInpReader *reader, const char *label, ChInpLoad load)
{
    ChDeck *deck = reader->deck;
    const ChInpElement *element = ch_inp_element(reader, load.id);
    int side = ch_words_find("P P1 P2 P3 P4 P5 P6", label);
    int dragged = ch_words_find("TRVEC TRVEC1 TRVEC2 TRVEC3 TRVEC4 TRVEC5 TRVEC6", label);
    int other = ch_words_find("PX PY PZ BX BY BZ GRAV CENTRIF CENT", label);
    load.part = 8 + other;
    if (side >= 0 || dragged >= 0) {
        load.type = side >= 0 ? CH_INP_PRESSURE : CH_INP_TRACTION;
        load.more[0] = side >= 0 ? ch_vec3(0, 0, 0) : ch_deck_vector(deck, 3);
        describe_pressure(reader, element, MAX(side, dragged), &load);
        if (load.type != CH_INP_PRESSURE)
            check_follower(reader, label);
    } else if (other < 0) {
        ch_deck_fail(deck, "a load of type %.20s is not supported", label);
    } else if (other < 7) {
        load.type = other < 3 ? CH_INP_LINE : CH_INP_GRAVITY;
        load.more[0] = other < 6 ? ch_vec3_axis(other % 3) : ch_vec3_unit(ch_deck_vector(deck, 3));
        /* Gravity in several directions adds up. */
        load.part += other == 6
                         ? 8 * (int)(1000 + 999 * ch_vec3_dot(load.more[0], ch_vec3(0.1, 0.3, 0.6)))
                         : 0;
    } else {
        load.type = CH_INP_SPIN;
        load.more[0] = ch_deck_vector(deck, 3);
        load.more[1] = ch_deck_vector(deck, 6);
    }
    if ((other >= 3 && other < 6) || other == 8) {
        if (!(element->density > 0))
            ch_deck_fail(deck, "a load of type %s needs a density, which element %d lacks", label,
                         load.id);
        load.value /= element->density;
    }
    ch_inp_add_load(reader, load);
}

enum {
    DISTRIBUTED = CH_BIT(CH_INP_GROUND) - CH_BIT(CH_INP_PRESSURE)
};

static void read_distributed(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    const ChMesh *mesh = reader->import->mesh;
    ChInpLoad load = ch_inp_open_load(reader, DISTRIBUTED);
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 3, 9, "an element or set, a type and a value")) {
        gboolean is_all = !*ch_deck_field(deck, 0);
        g_autoptr(GArray) ids =
            is_all ? NULL : ch_inp_dup_ids(reader, TRUE, ch_deck_field(deck, 0));
        load.value = ch_deck_number(deck, 2, 0);
        for (int i = 0; i < (is_all ? mesh->element_count : (int)ids->len) && !deck->in->error;
             i++) {
            load.id = is_all ? mesh->elements[i].id : g_array_index(ids, int, i);
            add_distributed(reader, ch_deck_field(deck, 1), load);
        }
    }
}

static void read_surface_loads(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpLoad load = ch_inp_open_load(reader, CH_BIT(CH_INP_PRESSURE) | CH_BIT(CH_INP_TRACTION));
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 3, 6, "a surface, a type and a value")) {
        const ChInpSurface *surface = ch_inp_need(reader, CH_INP_SURFACES, ch_deck_field(deck, 0));
        int type = ch_words_find("P TRVEC", ch_deck_field(deck, 1));
        if (type < 0)
            ch_deck_fail(deck, "a load of type %.20s is not supported", ch_deck_field(deck, 1));
        if (surface && surface->faces->len == 0)
            ch_deck_fail(deck, "the surface “%s” has no faces", ch_deck_field(deck, 0));
        if (type == 1)
            check_follower(reader, "TRVEC");
        load.type = type == 0 ? CH_INP_PRESSURE : CH_INP_TRACTION;
        load.more[0] = ch_deck_vector(deck, 3);
        for (guint i = 0; surface && i < surface->faces->len; i++) {
            ChInpFace face = g_array_index(surface->faces, ChInpFace, i);
            load.id = face.element;
            load.part = MAX(face.side, 0);
            load.value = ch_deck_number(deck, 2, 0) * (face.side < 0 && type == 0 ? -1 : 1);
            ch_inp_add_load(reader, load);
        }
    }
}

static void read_temperatures(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpLoad load = ch_inp_open_load(reader, CH_BIT(CH_INP_HEAT));
    load.type = CH_INP_HEAT;
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 2, 4, "a node or set and a temperature")) {
        load.value = ch_deck_number(deck, 1, 0);
        load.more[0] = ch_vec3(ch_deck_number(deck, 2, 0), ch_deck_number(deck, 3, 0),
                               ch_deck_number(deck, 2, 0));
        ch_inp_load_nodes(reader, load);
    }
}

static void read_base_motion(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpLoad load = ch_inp_open_load(reader, 0);
    double freedom = ch_deck_parameter_number(deck, "DOF", 0);
    if (freedom != 1 && freedom != 2 && freedom != 3)
        ch_deck_fail(deck, "*BASE MOTION needs DOF=1, 2 or 3");
    load.type = CH_INP_GROUND;
    load.id = (int)CLAMP(freedom, 1, 3);
    load.more[0] = ch_vec3_axis(load.id - 1);
    load.part = ch_deck_choose(deck, "TYPE", "ACCELERATION VELOCITY DISPLACEMENT");
    load.value = ch_deck_parameter_number(deck, "SCALE", 1);
    ch_inp_add_load(reader, load);
}

static void read_initial(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ch_deck_require(deck, "TYPE");
    int type = ch_deck_choose(deck, "TYPE", "DISPLACEMENT VELOCITY TEMPERATURE");
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 2, type == 2 ? 2 : 3,
                             type == 2 ? "a node or set and a temperature"
                                       : "a node or set, a freedom and a value")) {
        g_autoptr(GArray) nodes = ch_inp_dup_ids(reader, FALSE, ch_deck_field(deck, 0));
        ChInpLoad load = {.part = type == 2 ? 0 : ch_deck_freedom(deck, 1),
                          .group = type,
                          .value = ch_deck_number(deck, type == 2 ? 1 : 2, 0)};
        for (guint i = 0; i < nodes->len; i++) {
            load.id = g_array_index(nodes, int, i);
            if (type == 2)
                g_hash_table_insert(reader->initial_temperatures, GINT_TO_POINTER(load.id),
                                    g_memdup2(&load.value, sizeof(double)));
            else
                g_array_append_val(reader->steps->velocities, load);
        }
    }
}

#define COMMON "OP AMPLITUDE LOADCASE REAL IMAGINARY"

const ChInpCard CH_INP_LOAD_CARDS[] = {
    {"BOUNDARY", CH_INP_STEPS, CH_INP_ANYWHERE, COMMON " TYPE", read_boundary},
    {"CLOAD", CH_INP_STEPS, CH_INP_STEP, COMMON, read_forces},
    {"DLOAD", CH_INP_STEPS, CH_INP_STEP, COMMON " FOLLOWER CONSTANTRESULTANT", read_distributed},
    {"DSLOAD", CH_INP_STEPS, CH_INP_STEP, COMMON " FOLLOWER CONSTANTRESULTANT", read_surface_loads},
    {"TEMPERATURE", CH_INP_STEPS, CH_INP_STEP, "OP AMPLITUDE", read_temperatures},
    {"BASEMOTION", CH_INP_STEPS, CH_INP_STEP, COMMON " DOF TYPE SCALE", read_base_motion},
    {"INITIALCONDITIONS", CH_INP_DEFINITIONS, CH_INP_MODEL, "TYPE", read_initial},
    {0},
};
