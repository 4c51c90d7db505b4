/* The steps and loads of heat transfer. */
#include "base/json.h"
#include "formats/abaqus/steps.h"

#include <math.h>

static void read_constants(ChInpReader *reader)
{
    reader->steps->constants[0] = ch_deck_parameter_number(reader->deck, "ABSOLUTEZERO", NAN);
    reader->steps->constants[1] = ch_deck_parameter_number(reader->deck, "STEFANBOLTZMANN", NAN);
}

static void read_heat_transfer(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpSteps *steps = reader->steps;
    ChInpStep *step = steps->open;
    gboolean is_steady = ch_deck_parameter(deck, "STEADYSTATE") != NULL;
    if (step->kind || step->heat_kind)
        ch_deck_fail(deck, "this step already has a procedure");
    if (!is_steady && steps->heat)
        ch_deck_fail(deck, "a step cannot go on from the temperatures of the last; join the two, "
                           "with amplitudes");
    ch_deck_choose(deck, "END", "PERIOD");
    step->place = deck->card->place;
    step->heat_kind = is_steady ? "heat" : "heat-transient";
    ch_deck_next_row(deck);
    step->period = ch_deck_number(deck, 1, 1);
    if (is_steady)
        return;
    /* A step that the program may change is only the deck's first, so ours is even and fine. */
    double size = ch_deck_number(deck, 0, NAN);
    gboolean is_fixed = ch_deck_parameter(deck, "DIRECT") ||
                        (reader->is_abaqus && !ch_deck_parameter(deck, "DELTMX"));
    if (!is_fixed)
        size =
            fmin(step->period / 200,
                 fmax(ch_deck_number(deck, 3, 0), 0) > 0 ? ch_deck_number(deck, 3, 0) : INFINITY);
    json_object_update_new(step->heat, json_pack("{sfso}", "duration", step->period, "time_step",
                                                 ch_json_number(size)));
}

/* Nothing here lets a displacement change a temperature, so the heat can be solved first. */
static void read_coupled(ChInpReader *reader)
{
    if (!ch_deck_parameter(reader->deck, "STEADYSTATE"))
        ch_deck_fail(reader->deck, "%s is supported only with STEADY STATE",
                     reader->deck->card->spelling);
    read_heat_transfer(reader);
    ch_inp_begin_step(reader, "static");
}

void ch_inp_hold_temperatures(ChInpReader *reader, ChInpLoad load)
{
    ChDeck *deck = reader->deck;
    int first = ch_deck_integer(deck, 1, 0);
    int last = MAX(ch_deck_integer(deck, 2, first), first);
    if (last > 40)
        ch_deck_fail(deck, "the freedom of a temperature must be from 11 to 40");
    load.type = CH_INP_HELD;
    load.value = ch_deck_number(deck, 3, 0);
    for (int freedom = first; freedom <= last && !deck->in->error; freedom++) {
        load.part = reader->counts_levels ? freedom - 10 : 0;
        ch_inp_load_nodes(reader, load);
    }
}

static void read_powers(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpLoad load = ch_inp_open_load(reader, CH_BIT(CH_INP_POWER));
    load.type = CH_INP_POWER;
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 3, 3, "a node or set, the freedom 11 and a heat")) {
        int freedom = ch_deck_integer(deck, 1, 0);
        if (freedom != 0 && (freedom < 11 || freedom > 40))
            ch_deck_fail(deck, "the freedom of a temperature must be from 11 to 40");
        load.part = reader->counts_levels ? MAX(freedom - 10, 1) : 0;
        load.value = ch_deck_number(deck, 2, 0);
        ch_inp_load_nodes(reader, load);
    }
}

/* From what follows the letter of a label. CalculiX counts the two faces of a shell first. */
static int find_side(ChInpReader *reader, int element, const char *suffix)
{
    int side = ch_words_find("NEG/N POS/P 1 2 3 4 5 6", suffix);
    if (side < 0)
        ch_deck_fail(reader->deck, "a load of type %.20s is not supported",
                     ch_deck_field(reader->deck, 1));
    if (side >= 2 &&
        ch_words_find("shell membrane", ch_inp_element(reader, element)->type->family) >= 0)
        side -= reader->is_abaqus ? 0 : 2;
    return side - 1;
}

static void expose(ChInpReader *reader, ChInpLoad load, char letter)
{
    ChDeck *deck = reader->deck;
    const char *label = ch_deck_field(deck, 1);
    gboolean is_source = load.type == CH_INP_FLUX && ch_words_find("BF", label) == 0;
    if (!is_source && g_ascii_toupper(*label) != letter) {
        ch_deck_fail(deck, "a load of type %.20s is not supported", label);
    } else if (!label[1]) {
        const ChInpSurface *surface = ch_inp_need(reader, CH_INP_SURFACES, ch_deck_field(deck, 0));
        if (surface && surface->faces->len == 0)
            ch_deck_fail(deck, "the surface “%s” has no faces", ch_deck_field(deck, 0));
        for (guint i = 0; surface && i < surface->faces->len; i++) {
            load.id = g_array_index(surface->faces, ChInpFace, i).element;
            load.part = g_array_index(surface->faces, ChInpFace, i).side;
            ch_inp_add_load(reader, load);
        }
    } else {
        g_autoptr(GArray) ids = ch_inp_dup_ids(reader, TRUE, ch_deck_field(deck, 0));
        load.type = is_source ? CH_INP_SOURCE : load.type;
        for (guint i = 0; i < ids->len; i++) {
            load.id = g_array_index(ids, int, i);
            load.part = is_source ? 0 : find_side(reader, load.id, label + 1);
            ch_inp_add_load(reader, load);
        }
    }
}

static void read_sides(ChInpReader *reader, ChInpLoadType type, char letter, const char *what)
{
    ChDeck *deck = reader->deck;
    int fields = type == CH_INP_FLUX ? 3 : 4;
    ChInpLoad load =
        ch_inp_open_load(reader, CH_BIT(type) | (type == CH_INP_FLUX ? CH_BIT(CH_INP_SOURCE) : 0));
    load.type = type;
    while (ch_deck_next_row(deck) && ch_deck_check_row(deck, fields, fields, what)) {
        load.value = ch_deck_number(deck, 2, 0);
        load.more[0].x = ch_deck_number(deck, 3, 0);
        expose(reader, load, letter);
    }
}

static void read_fluxes(ChInpReader *reader)
{
    read_sides(reader, CH_INP_FLUX, 'S', "an element, set or surface, a type and a flux");
}

static void read_films(ChInpReader *reader)
{
    read_sides(reader, CH_INP_FILM, 'F',
               "an element, set or surface, a type, a temperature and a coefficient");
}

static void read_radiation(ChInpReader *reader)
{
    if (isnan(reader->steps->constants[0] + reader->steps->constants[1]))
        ch_deck_fail(reader->deck, "radiation needs *PHYSICAL CONSTANTS, with ABSOLUTE ZERO and "
                                   "STEFAN BOLTZMANN");
    read_sides(reader, CH_INP_RADIATION, 'R',
               "an element, set or surface, a type, a temperature and an emissivity");
}

static void apply(ChImport *import, const ChInpLoad *load, double value)
{
    double row[7] = {load->id, load->part};
    if (load->type == CH_INP_FILM || load->type == CH_INP_RADIATION) {
        row[load->type == CH_INP_FILM ? 3 : 5] = load->more[0].x;
        row[load->type == CH_INP_FILM ? 4 : 6] = value;
    } else {
        row[load->type == CH_INP_SOURCE ? 1 : 2] = value;
    }
    ch_import_heat_row(import,
                       load->type == CH_INP_HELD     ? "held"
                       : load->type == CH_INP_POWER  ? "by_node"
                       : load->type == CH_INP_SOURCE ? "by_element"
                                                     : "sides",
                       row);
}

static void add_start(ChInpReader *reader, json_t *values)
{
    const ChMesh *mesh = reader->import->mesh;
    const double *first =
        mesh->node_count ? ch_inp_value_at(reader->initial_temperatures, mesh->node_ids[0]) : NULL;
    gboolean is_even = TRUE;
    for (int node = 0; node < mesh->node_count; node++) {
        const double *own = ch_inp_value_at(reader->initial_temperatures, mesh->node_ids[node]);
        is_even &= (own ? *own : 0) == (first ? *first : 0);
    }
    json_object_set_new(values, "initial", json_real(is_even && first ? *first : 0));
    for (int node = 0; node < mesh->node_count && !is_even; node++) {
        const double *own = ch_inp_value_at(reader->initial_temperatures, mesh->node_ids[node]);
        if (own)
            ch_import_initial_temperature(reader->import, mesh->node_ids[node], 0, *own);
    }
}

void ch_inp_end_heat(ChInpReader *reader, ChInpStep *step)
{
    ChInpSteps *steps = reader->steps;
    gboolean is_steady = g_str_equal(step->heat_kind, "heat");
    step->heat_name = step->kind ? g_strconcat(step->name, ", heat", NULL) : g_strdup(step->name);
    const char *name = ch_import_case(reader->import, step->heat_name);
    ChInpLoad last = {.step = -1};
    const char *function = NULL;
    for (guint i = 0; i < steps->lasting.all->len && !reader->deck->in->error; i++) {
        ChInpLoad *load = steps->lasting.all->pdata[i];
        if (load->is_gone || load->type < CH_INP_HELD)
            continue;
        reader->deck->in->place = load->place;
        if (!is_steady && (load->step != last.step || load->curve != last.curve))
            function = ch_inp_add_time_function(reader, load);
        last = *load;
        ch_import_enter(reader->import, name, function, 0);
        double end = ch_inp_pass_on(step, load);
        apply(reader->import, &last, last.value * (is_steady ? end : 1));
    }
    ch_import_enter(reader->import, name, NULL, 0);
    add_start(reader, step->heat);
    json_object_set_new(step->heat, "case", json_string(name));
    for (int i = 0; i < 2; i++)
        if (!isnan(steps->constants[i]))
            json_object_set_new(step->heat, i ? "stefan_boltzmann" : "absolute_zero",
                                json_real(steps->constants[i]));
    steps->heat = step;
    steps->time += step->kind ? 0 : step->period;
    ch_inp_drop_loads(reader, CH_BIT(CH_INP_HEAT));
}

void ch_inp_add_computed_temperatures(ChInpReader *reader, const char *load_case)
{
    const ChInpStep *source = reader->steps->heat;
    const GPtrArray *all = reader->steps->lasting.all;
    for (guint i = 0; i < all->len; i++) {
        const ChInpLoad *load = all->pdata[i];
        source = load->type == CH_INP_HEAT && !load->is_gone ? NULL : source;
    }
    if (!source)
        return;
    ch_import_enter(reader->import, load_case, NULL, 0);
    if (reader->heat_varies)
        ch_deck_fail(reader->deck,
                     "only isotropic materials can change with the temperature of a step");
    ch_import_load(
        reader->import, "computed-temperature", "Temperatures",
        json_pack("{sssf}", "analysis", source->heat_name, "reference",
                  ch_inp_find_start(reader, "a step takes its temperatures from heat transfer")));
}

const ChInpCard CH_INP_HEAT_CARDS[] = {
    {"PHYSICALCONSTANTS", CH_INP_DEFINITIONS, CH_INP_MODEL, "ABSOLUTEZERO STEFANBOLTZMANN",
     read_constants},
    CH_INP_STEP_CARD("HEATTRANSFER", "STEADYSTATE SOLVER DIRECT DELTMX END MXDEM",
                     read_heat_transfer),
    CH_INP_STEP_CARD("COUPLEDTEMPERATURE-DISPLACEMENT", "STEADYSTATE SOLVER DIRECT DELTMX",
                     read_coupled),
    CH_INP_STEP_CARD("UNCOUPLEDTEMPERATURE-DISPLACEMENT", "STEADYSTATE SOLVER DIRECT DELTMX",
                     read_coupled),
    CH_INP_STEP_CARD("CFLUX", "OP AMPLITUDE", read_powers),
    CH_INP_STEP_CARD("DFLUX", "OP AMPLITUDE", read_fluxes),
    CH_INP_STEP_CARD("DSFLUX", "OP AMPLITUDE", read_fluxes),
    CH_INP_STEP_CARD("FILM", "OP AMPLITUDE", read_films),
    CH_INP_STEP_CARD("SFILM", "OP AMPLITUDE", read_films),
    CH_INP_STEP_CARD("RADIATE", "OP AMPLITUDE", read_radiation),
    CH_INP_STEP_CARD("SRADIATE", "OP AMPLITUDE", read_radiation),
    {0},
};
