/* What each step does. */
#include "base/json.h"
#include "formats/abaqus/steps.h"
#include "model/set.h"

#include <math.h>

static void set_number(ChInpStep *step, const char *key, double value)
{
    json_object_set_new(step->values, key, ch_json_number(value));
}

static void set_name(ChInpStep *step, const char *key, const char *name)
{
    if (name)
        json_object_set_new(step->values, key, json_string(name));
}

/* Only statics and direct integration pass their loads on. */
ChInpStep *ch_inp_begin_step(ChInpReader *reader, const char *kind)
{
    ChInpSteps *steps = reader->steps;
    ChInpStep *step = steps->open;
    if (step->kind || (step->heat_kind && step->place.line != reader->deck->card->place.line))
        ch_deck_fail(reader->deck, "this step already has a procedure");
    step->kind = kind;
    step->place = reader->deck->card->place;
    gboolean is_general = ch_inp_step_is(step, "static direct-transient");
    step->is_nonlinear = is_general && !step->is_perturbation && (step->is_large || reader->yields);
    if (!is_general)
        steps->loads = &steps->passing;
    step->is_perturbation |= reader->is_abaqus && !is_general;
    gboolean is_timed = ch_inp_step_is(step, "transient direct-transient");
    if (is_timed && steps->is_moving && (is_general || !reader->is_abaqus))
        ch_deck_fail(reader->deck, "a step cannot go on from the motion of the last; join the two");
    steps->is_moving = is_timed;
    return step;
}

/* The case of the last general step, for one that starts from the shape which that has left. */
static const char *find_base(ChInpReader *reader, gboolean deflects)
{
    const ChInpSteps *steps = reader->steps;
    g_autoptr(json_t) values = json_pack("{sb}", steps->path ? "nonlinear" : "deflects", TRUE);
    ch_inp_check_path(reader);
    if (steps->base && deflects)
        ch_item_set_values((ChItem *)ch_model_find(reader->import->model, CH_CASES, steps->base),
                           values, NULL, NULL);
    return steps->base;
}

/* In Abaqus a step without NLGEOM leaves no stress to stiffen what follows, except in buckling.
 * CalculiX takes its shape as well. */
static const char *find_preload(ChInpReader *reader)
{
    const ChInpStep *step = reader->steps->open;
    gboolean deflects =
        !reader->is_abaqus || (reader->steps->path && reader->steps->path->is_large);
    return step->is_perturbation && (deflects || ch_inp_step_is(step, "buckling"))
               ? find_base(reader, deflects)
               : NULL;
}

static void read_static(ChInpReader *reader)
{
    ChInpStep *step = ch_inp_begin_step(reader, "static");
    if (find_preload(reader))
        ch_deck_fail(reader->deck, "a static perturbation of a loaded structure is not supported");
    ch_deck_next_row(reader->deck);
    step->period = ch_deck_number(reader->deck, 1, 1);
    step->is_nonlinear |= ch_deck_parameter(reader->deck, "RIKS") != NULL;
    if (step->is_nonlinear)
        ch_inp_read_increments(reader, step);
}

static void read_frequency(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpStep *step = ch_inp_begin_step(reader, "modal");
    /* The later fields, such as a shift, steer algorithms and not answers. */
    ch_deck_expect_row(deck, 1, 8, "the number of modes");
    gboolean subspace = ch_deck_parameter_is(deck, "EIGENSOLVER", "SUBSPACE");
    double lowest = subspace ? NAN : ch_deck_number(deck, 1, NAN);
    double highest = ch_deck_number(deck, subspace ? 1 : 2, NAN);
    reader->steps->modes = ch_deck_integer(deck, 0, 0);
    reader->steps->modal_preload = find_preload(reader);
    json_object_set_new(step->values, "modes",
                        *ch_deck_field(deck, 0) ? json_integer(reader->steps->modes) : json_null());
    set_number(step, "min_frequency", lowest > 0 ? lowest : NAN);
    set_number(step, "max_frequency", highest != 0 ? highest : NAN);
    set_name(step, "preload", reader->steps->modal_preload);
}

static void read_buckle(ChInpReader *reader)
{
    ChInpStep *step = ch_inp_begin_step(reader, "buckling");
    ch_deck_expect_row(reader->deck, 1, 5, "the number of modes");
    json_object_set_new(step->values, "modes", json_integer(ch_deck_id(reader->deck, 0)));
    set_name(step, "preload", find_preload(reader));
}

static ChInpStep *begin_modal(ChInpReader *reader, const char *kind)
{
    ChInpStep *step = ch_inp_begin_step(reader, kind);
    if (reader->steps->modes <= 0)
        ch_deck_fail(reader->deck, "%s needs an earlier *FREQUENCY step that counts its modes",
                     reader->deck->card->spelling);
    json_object_set_new(step->values, "modes", json_integer(reader->steps->modes));
    json_object_set_new(step->values,
                        ch_inp_step_is(step, "spectrum") ? "missing_mass" : "static_correction",
                        json_false());
    set_name(step, "preload", reader->steps->modal_preload);
    return step;
}

static void set_rayleigh(ChInpReader *reader, ChInpStep *step)
{
    if (isnan(reader->rayleigh[0] + reader->rayleigh[1]))
        ch_deck_fail(reader->deck, "the ALPHA and BETA of *DAMPING must be alike in all materials");
    set_number(step, "alpha", reader->rayleigh[0]);
    set_number(step, "beta", reader->rayleigh[1]);
}

static void read_times(ChDeck *deck, ChInpStep *step)
{
    ch_deck_expect_row(deck, 2, 5, "the time step and the duration");
    step->period = ch_deck_number(deck, 1, 1);
    set_number(step, "time_step", ch_deck_number(deck, 0, NAN));
    set_number(step, "duration", step->period);
}

/* With STEADY STATE, the second field is an error at which CalculiX would stop. */
static void read_modal_dynamic(ChInpReader *reader)
{
    ChInpStep *step = begin_modal(reader, "transient");
    ch_deck_choose(reader->deck, "CONTINUE", "NO");
    read_times(reader->deck, step);
    if (!ch_deck_parameter(reader->deck, "STEADYSTATE"))
        return;
    json_object_del(step->values, "duration");
    ch_import_remark(reader->import, CH_WARNING,
                     "“%s” runs to the end of its amplitudes, and not until it is steady",
                     step->name);
}

static void read_dynamic(ChInpReader *reader)
{
    ChInpStep *step = ch_inp_begin_step(reader, "direct-transient");
    if (step->is_nonlinear)
        json_object_set_new(step->values, "large_displacements", json_boolean(step->is_large));
    else
        set_name(step, "integrator", "hht");
    set_number(step, "hht_alpha", ch_deck_parameter_number(reader->deck, "ALPHA", -0.05));
    set_name(step, "start", find_base(reader, FALSE));
    set_rayleigh(reader, step);
    read_times(reader->deck, step);
}

static void read_steady_state(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    gboolean is_direct = ch_deck_parameter(deck, "DIRECT") || reader->has_tuned_dashpots;
    ChInpStep *step =
        is_direct ? ch_inp_begin_step(reader, "direct-harmonic") : begin_modal(reader, "harmonic");
    ch_deck_choose(deck, "HARMONIC", "YES");
    if (is_direct)
        set_rayleigh(reader, step);
    if (is_direct)
        set_name(step, "preload",
                 ch_deck_parameter(deck, "DIRECT") ? find_preload(reader)
                                                   : reader->steps->modal_preload);
    double range[] = {INFINITY, 0};
    double count = 0;
    ch_deck_expect_row(deck, 1, 6, "the lowest and the highest frequency");
    do {
        range[0] = fmin(range[0], ch_deck_number(deck, 0, 0));
        range[1] = fmax(range[1], fmax(ch_deck_number(deck, 0, 0), ch_deck_number(deck, 1, 0)));
        count += ch_deck_integer(deck, 2, 20);
    } while (ch_deck_next_row(deck));
    set_number(step, "min_frequency", range[0]);
    set_number(step, "max_frequency", fmax(range[1], range[0] * (1 + 1e-9)));
    json_object_set_new(step->values, "frequencies",
                        json_integer(range[0] < range[1] ? (int)CLAMP(count, 2, 1e5) : 2));
    json_object_set_new(step->values, "refine", json_boolean(!ch_deck_parameter(deck, "DIRECT")));
}

static void read_spectrum(ChInpReader *reader)
{
    static const char *const SUMS[] = {"absolute", "srss", "cqc"};
    ChDeck *deck = reader->deck;
    ChInpStep *step = begin_modal(reader, "spectrum");
    set_name(step, "combination", SUMS[ch_deck_choose(deck, "SUM", "ABS SRSS CQC")]);
    int across = ch_deck_choose(deck, "COMP", "ALGEBRAIC SRSS R30");
    set_name(step, "directions", across == 2 ? "thirty" : "srss");
    set_number(step, "damping_ratio", 0);
    for (int line = 0; ch_deck_next_row(deck) &&
                       ch_deck_check_row(deck, 2, 6, "a spectrum, a direction and a factor");
         line++) {
        if (line > 0 && across == 0)
            ch_deck_fail(deck, "several directions need COMP=SRSS or R30");
        ch_inp_add_load(
            reader,
            (ChInpLoad){CH_INP_GROUND, line, .value = ch_deck_number(deck, 4, 1),
                        .more = {ch_deck_vector(deck, 1)},
                        .curve = ch_inp_need(reader, CH_INP_CURVES, ch_deck_field(deck, 0))});
    }
}

static void read_random(ChInpReader *reader)
{
    begin_modal(reader, "random");
    ch_import_remark(reader->import, CH_NOTE,
                     "a random response covers the whole range of its spectral densities");
    while (ch_deck_next_text(reader->deck))
        continue;
}

static void read_correlation(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    const ChInpCurve *curve = ch_inp_need(reader, CH_INP_CURVES, ch_deck_require(deck, "PSD"));
    ch_deck_choose(deck, "TYPE", "CORRELATED");
    while (curve && ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 1, 2, "a load case and a factor")) {
        const char *name = ch_import_item(
            reader->import, CH_FUNCTIONS, "density", curve->name,
            json_pack("{sosf}", "rows",
                      ch_import_rows((const double *)(gconstpointer)curve->pairs->data,
                                     (int)curve->pairs->len / 2, 2),
                      "amplitude", ch_deck_number(deck, 1, 1)));
        g_hash_table_insert(reader->steps->densities, GINT_TO_POINTER(ch_deck_id(deck, 0)),
                            (gpointer)name);
    }
}

/* The spin brings its own stress, so it must be all that loads the structure. */
static void add_spin(ChInpReader *reader, ChInpStep *step)
{
    const GPtrArray *all = reader->steps->lasting.all;
    const ChInpLoad *first = NULL;
    g_autoptr(GArray) ids = ch_indices_new();
    for (guint i = 0; i < all->len; i++) {
        const ChInpLoad *load = all->pdata[i];
        if (load->is_gone || load->type >= CH_INP_HELD)
            continue;
        first = first ? first : load;
        if (load->type != CH_INP_SPIN || load->value != first->value ||
            ch_vec3_distance(load->more[1], first->more[1]) > 0)
            ch_deck_fail(reader->deck,
                         "CORIOLIS needs one centrifugal load before it, and no other");
        g_array_append_val(ids, load->id);
    }
    if (!first)
        return;
    set_number(step, "speed", sqrt(first->value) * 30 / G_PI);
    ch_import_shared(reader->import, CH_LOADS, "spin", "Spin",
                     json_pack("{sssssoso}", "set",
                               ch_import_set(reader->import, "Spinning", TRUE,
                                             &g_array_index(ids, int, 0), (int)ids->len),
                               "frame", "rotating", "point", ch_import_vector(first->more[0]),
                               "axis", ch_import_vector(first->more[1])));
}

static void read_complex(ChInpReader *reader)
{
    ChInpStep *step = ch_inp_begin_step(reader, "complex");
    if (ch_deck_parameter(reader->deck, "CORIOLIS"))
        add_spin(reader, step);
    else
        set_name(step, "preload", reader->steps->modal_preload);
    set_rayleigh(reader, step);
    ch_deck_next_row(reader->deck);
    json_object_set_new(step->values, "modes",
                        json_integer(ch_deck_integer(reader->deck, 0, reader->steps->modes)));
}

static void read_modal_damping(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    json_t *damping = reader->steps->modal_damping;
    int modes = MIN(reader->steps->modes, 5000);
    ch_deck_choose(deck, "MODAL", "DIRECT");
    ch_deck_choose(deck, "DEFINITION", "MODENUMBERS");
    gboolean is_rayleigh = ch_deck_parameter(deck, "RAYLEIGH") ||
                           ch_deck_choose(deck, "VISCOUS", "FRACTIONOFCRITICALDAMPING RAYLEIGH");
    gboolean is_structural = ch_deck_parameter(deck, "STRUCTURAL") != NULL;
    if (!reader->is_abaqus)
        json_object_clear(damping);
    g_autoptr(json_t) rows = json_array();
    while (ch_deck_next_row(deck) &&
           ch_deck_check_row(deck, 3, 4, "a first and a last mode, and the damping")) {
        int first = ch_deck_integer(deck, 0, 1);
        int last = ch_deck_integer(deck, 1, *ch_deck_field(deck, 0) ? first : modes);
        gboolean is_all = (first <= 1 && last >= modes) || (is_rayleigh && !reader->is_abaqus);
        if (!is_all && (is_rayleigh || is_structural))
            ch_deck_fail(deck, "this kind of damping must cover all %d modes", modes);
        if (is_rayleigh)
            json_object_set_new(damping, "beta", json_real(ch_deck_number(deck, 3, 0)));
        if (is_all)
            json_object_set_new(damping,
                                is_rayleigh     ? "alpha"
                                : is_structural ? "loss_factor"
                                                : "damping_ratio",
                                json_real(ch_deck_number(deck, 2, 0)));
        for (int mode = MAX(first, 1); !is_all && mode <= MIN(last, modes); mode++)
            json_array_append_new(rows, json_pack("[if]", mode, ch_deck_number(deck, 2, 0)));
    }
    if (json_array_size(rows) > 0)
        json_object_set(damping, "mode_damping", rows);
}

const ChInpCard CH_INP_PROCEDURE_CARDS[] = {
    CH_INP_STEP_CARD("STATIC", "SOLVER DIRECT RIKS", read_static),
    CH_INP_STEP_CARD("FREQUENCY",
                     "EIGENSOLVER SOLVER STORAGE NORMALIZATION SIM ACOUSTICCOUPLING GLOBAL",
                     read_frequency),
    CH_INP_STEP_CARD("BUCKLE", "EIGENSOLVER SOLVER", read_buckle),
    CH_INP_STEP_CARD("MODALDYNAMIC", "SOLVER DIRECT CONTINUE STEADYSTATE", read_modal_dynamic),
    CH_INP_STEP_CARD("DYNAMIC", "SOLVER DIRECT ALPHA EXPLICIT HAFTOL NOHAF INITIAL", read_dynamic),
    CH_INP_STEP_CARD("STEADYSTATEDYNAMICS", "SOLVER DIRECT HARMONIC INTERVAL FREQUENCYSCALE",
                     read_steady_state),
    CH_INP_STEP_CARD("RESPONSESPECTRUM", "SUM COMP", read_spectrum),
    CH_INP_STEP_CARD("RANDOMRESPONSE", "", read_random),
    CH_INP_STEP_CARD("CORRELATION", "PSD TYPE", read_correlation),
    CH_INP_STEP_CARD("COMPLEXFREQUENCY", "CORIOLIS", read_complex),
    CH_INP_STEP_CARD("MODALDAMPING", "MODAL RAYLEIGH STRUCTURAL VISCOUS DEFINITION",
                     read_modal_damping),
    {0},
};
