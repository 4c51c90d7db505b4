/* Keeps the loads from step to step, and puts those of a step and its supports in the model. */
#include "base/json.h"
#include "formats/abaqus/steps.h"

#include <math.h>

static guint hash_load(gconstpointer data)
{
    const ChInpLoad *load = data;
    return (guint)load->id * 131 + (guint)load->part * 13 + load->type;
}

static gboolean are_same(gconstpointer a, gconstpointer b)
{
    const ChInpLoad *one = a;
    const ChInpLoad *other = b;
    return one->type == other->type && one->id == other->id && one->part == other->part &&
           one->group == other->group;
}

void ch_inp_loads_reset(ChInpLoads *loads)
{
    if (!loads->all)
        *loads = (ChInpLoads){g_ptr_array_new_with_free_func(g_free),
                              g_hash_table_new(hash_load, are_same)};
    g_hash_table_remove_all(loads->latest);
    g_ptr_array_set_size(loads->all, 0);
}

void ch_inp_add_load(ChInpReader *reader, ChInpLoad load)
{
    ChInpLoads *loads = reader->steps->loads;
    load.step = (int)reader->steps->all->len;
    load.place = reader->deck->in->place;
    ChInpLoad *earlier = g_hash_table_lookup(loads->latest, &load);
    gboolean replaces =
        load.type == CH_INP_MOTION || load.type == CH_INP_HEAT || load.type == CH_INP_HELD;
    for (; earlier && (replaces || earlier->step < load.step); earlier = earlier->beside)
        earlier->is_gone = TRUE;
    if (load.type == CH_INP_MOTION && load.value == 0)
        return;
    load.beside = earlier;
    ChInpLoad *kept = g_memdup2(&load, sizeof load);
    g_ptr_array_add(loads->all, kept);
    g_hash_table_add(loads->latest, kept);
}

void ch_inp_load_nodes(ChInpReader *reader, ChInpLoad load)
{
    g_autoptr(GArray) nodes = ch_inp_dup_ids(reader, FALSE, ch_deck_field(reader->deck, 0));
    for (guint i = 0; i < nodes->len; i++) {
        load.id = g_array_index(nodes, int, i);
        ch_inp_add_load(reader, load);
    }
}

void ch_inp_drop_loads(ChInpReader *reader, guint types)
{
    const GPtrArray *all = reader->steps->loads->all;
    for (guint i = 0; i < all->len; i++) {
        ChInpLoad *load = all->pdata[i];
        load->is_gone |= (types & CH_BIT(load->type)) && load->step < (int)reader->steps->all->len;
    }
}

const char *ch_inp_add_time_function(ChInpReader *reader, const ChInpLoad *load)
{
    const ChInpStep *step = reader->steps->open;
    g_autoptr(GArray) pairs = g_array_new(FALSE, FALSE, sizeof(double));
    if (!load->curve) {
        g_array_append_vals(pairs, ((double[]){0, 0, step->period, 1}), 4);
        return step->is_ramped && load->step == step->number
                   ? ch_import_history(reader->import, "Ramp", pairs, TRUE)
                   : NULL;
    }
    double start = load->curve->of_total_time ? step->start_time : 0;
    g_array_append_vals(pairs, ((double[]){0, ch_inp_curve_at(load->curve, start)}), 2);
    for (guint i = 0; i < load->curve->pairs->len; i += 2) {
        const double *pair = &g_array_index(load->curve->pairs, double, i);
        if (pair[0] > start || (pair[0] == start && pair[1] != g_array_index(pairs, double, 1)))
            g_array_append_vals(pairs, ((double[]){pair[0] - start, pair[1]}), 2);
    }
    return ch_import_history(reader->import, load->curve->name, pairs, TRUE);
}

/* A ground that has a velocity or a displacement has that times a power of the frequency. */
static const char *add_frequency_function(ChInpReader *reader, const ChInpLoad *load)
{
    enum {
        PIECES = 200
    };
    int power = load->type == CH_INP_GROUND ? load->part : 0;
    const json_t *values = reader->steps->open->values;
    double high = json_number_value(json_object_get(values, "max_frequency"));
    double low = fmax(json_number_value(json_object_get(values, "min_frequency")), 1e-6 * high);
    if (!load->curve && power == 0)
        return NULL;
    json_t *rows = power ? json_array()
                         : ch_import_rows(&g_array_index(load->curve->pairs, double, 0),
                                          (int)load->curve->pairs->len / 2, 2);
    for (int i = 0, count = load->curve ? PIECES : 1; power && i <= count; i++) {
        double hertz = low * pow(1.001 * high / low, (double)i / count);
        json_array_append_new(
            rows, json_pack("[ff]", hertz,
                            pow(2 * G_PI * hertz, power) *
                                (load->curve ? ch_inp_curve_at(load->curve, hertz) : 1)));
    }
    return ch_import_shared(
        reader->import, CH_FUNCTIONS, "amplitude", load->curve ? load->curve->name : "Ground",
        json_pack("{soss}", "rows", rows, "interpolation", power ? "logarithmic" : "linear"));
}

static const char *add_function(ChInpReader *reader, const ChInpLoad *load)
{
    const ChInpStep *step = reader->steps->open;
    if (ch_inp_step_is(step, "transient direct-transient"))
        return ch_inp_add_time_function(reader, load);
    if (ch_inp_step_is(step, "harmonic direct-harmonic"))
        return add_frequency_function(reader, load);
    if (ch_inp_step_is(step, "spectrum") && load->curve)
        return ch_import_shared(
            reader->import, CH_FUNCTIONS, "spectrum", load->curve->name,
            json_pack("{soss}", "rows",
                      ch_import_rows((const double *)(gconstpointer)load->curve->pairs->data,
                                     (int)load->curve->pairs->len / 2, 2),
                      "interpolation", "logarithmic"));
    const char *density =
        g_hash_table_lookup(reader->steps->densities, GINT_TO_POINTER(load->group));
    if (ch_inp_step_is(step, "random") && !density)
        ch_deck_fail(reader->deck, "no *CORRELATION gives load case %d a spectral density",
                     load->group);
    return density;
}

static void heat(ChInpReader *reader, const ChInpLoad *load, double factor)
{
    const ChInpStep *step = reader->steps->open;

    const double *start = ch_inp_value_at(reader->initial_temperatures, load->id);
    gboolean is_change = reader->is_abaqus && step->is_perturbation;
    double rise = factor * load->value - (start && !is_change ? *start : 0);
    if (rise != 0 && reader->heat_varies)
        ch_deck_fail(reader->deck,
                     "only isotropic materials can change with the temperature of a step");
    if (reader->import->function && start && *start != 0)
        ch_deck_fail(reader->deck,
                     "a temperature with an amplitude must start from 0 in a dynamic step");
    ChVec3 slopes = ch_vec3_scale(load->more[0], factor);
    ch_import_heat(reader->import, load->id, FALSE, (double[]){rise, slopes.x, slopes.y, slopes.z});
}

static void apply(ChInpReader *reader, const ChInpLoad *load, double factor)
{
    ChImport *import = reader->import;
    double value = factor * load->value;
    ChVec3 scaled = ch_vec3_scale(load->more[0], value);
    ChVec3 axes[3];
    if (load->type == CH_INP_HEAT) {
        heat(reader, load, factor);
    } else if (value == 0) {
        return;
    } else if (load->type == CH_INP_FORCE) {
        ChImportTerm term = ch_inp_term(reader, load->id, load->part, value);
        ch_import_wrench(import, term.node,
                         term.turning ? (ChWrench){.moment = term.vector}
                                      : (ChWrench){.force = term.vector});
    } else if (load->type == CH_INP_MOTION) {
        ch_import_displace(import, load->id, ch_inp_find_frame(reader, load->id, axes), load->part,
                           value);
    } else if (load->type == CH_INP_PRESSURE || load->type == CH_INP_TRACTION) {
        ch_import_pressure(import, load->id, load->part, (double[]){value, value, value, value},
                           load->more[0]);
    } else if (load->type == CH_INP_LINE) {
        ch_import_span(import, load->id, 0, 1, scaled, scaled);
    } else if (load->type == CH_INP_GRAVITY) {
        ch_import_element_load(import, load->id, "gravity", "Gravity",
                               json_pack("{so}", "acceleration", ch_import_vector(scaled)));
    } else if (load->type == CH_INP_SPIN) {
        ch_import_element_load(
            import, load->id, "centrifugal", "Centrifugal",
            json_pack("{sososo}", "speed", ch_json_number(sqrt(value) * 30 / G_PI), "point",
                      ch_import_vector(load->more[0]), "axis", ch_import_vector(load->more[1])));
    } else {
        ch_import_load(import, "ground", "Ground",
                       json_pack("{so}", "acceleration", ch_import_vector(scaled)));
    }
}

/* Whether all that is held in this freedom moves alike, and so is the ground. */
static gboolean moves_whole(ChInpReader *reader, const ChInpLoads *loads, ChInpLoad load)
{
    const ChInpSteps *steps = reader->steps;
    gboolean alike = load.part < 3;
    for (guint i = 0; i < steps->boundaries->len; i++) {
        const ChInpBoundary *held = &g_array_index(steps->boundaries, ChInpBoundary, i);
        gboolean acts = (held->freedoms & CH_BIT(load.part)) && held->until > steps->open->number;
        for (guint n = 0; acts && n < (held->set ? held->set->ids->len : 1); n++) {
            load.id = held->set ? g_array_index(held->set->ids, int, n) : held->node;
            const ChInpLoad *own = g_hash_table_lookup(loads->latest, &load);
            alike &= own && !own->is_gone && own->value == load.value && own->curve == load.curve &&
                     !g_hash_table_contains(reader->frames, GINT_TO_POINTER(load.id));
        }
    }
    return alike;
}

/* In a dynamic step supports can move only as the ground. FALSE if the load is then no more. */
static gboolean make_dynamic(ChInpReader *reader, const ChInpLoads *loads, ChInpLoad *load,
                             guint *moved)
{
    gboolean is_harmonic = ch_inp_step_is(reader->steps->open, "harmonic direct-harmonic");
    if (load->type == CH_INP_GROUND && load->part > 0 && !is_harmonic)
        ch_deck_fail(reader->deck, "in this step a base motion must be an acceleration");
    if (load->type != CH_INP_MOTION || reader->steps->open->is_nonlinear)
        return TRUE;
    guint bit = CH_BIT(load->part + 6 * (load->group == 2));
    if (*moved & bit)
        return FALSE;
    *moved |= bit;
    if (!is_harmonic || !moves_whole(reader, loads, *load))
        ch_deck_fail(reader->deck, "in a dynamic step supports can move only all alike, and only "
                                   "in a steady state; *BASE MOTION gives an acceleration");
    ch_import_remark(reader->import, CH_NOTE,
                     "the supports move as the ground, so displacements are relative to them");
    load->type = CH_INP_GROUND;
    load->more[0] = ch_vec3_axis(load->part);
    load->part = 2;
    return TRUE;
}

double ch_inp_pass_on(const ChInpStep *step, ChInpLoad *load)
{
    if (!load->curve)
        return 1;
    double end = ch_inp_curve_at(
        load->curve, step->period + (load->curve->of_total_time ? step->start_time : 0));
    if (!load->curve->of_total_time) {
        load->value *= end;
        load->curve = NULL;
    }
    return end;
}

void ch_inp_apply_loads(ChInpReader *reader, const ChInpLoads *loads, const char *load_case)
{
    const ChInpStep *step = reader->steps->open;
    gboolean is_static = ch_inp_step_is(step, "static buckling");
    gboolean is_harmonic = ch_inp_step_is(step, "harmonic direct-harmonic");
    ChInpLoad last = {.step = -1};
    const char *function = NULL;
    guint moved = 0;
    for (guint i = 0; i < loads->all->len && !reader->deck->in->error; i++) {
        ChInpLoad *kept = loads->all->pdata[i];
        ChInpLoad load = *kept;
        reader->deck->in->place = load.place;
        if (load.is_gone || load.type >= CH_INP_HELD ||
            (!is_static && !make_dynamic(reader, loads, &load, &moved)))
            continue;
        if (is_static && load.type == CH_INP_GROUND)
            ch_deck_fail(reader->deck, "*BASE MOTION needs a dynamic step");
        if (!is_static &&
            (load.step != last.step || load.curve != last.curve || load.group != last.group ||
             load.type == CH_INP_GROUND || last.type == CH_INP_GROUND))
            function = add_function(reader, &load);
        last = load;
        int quarters = (load.group == 2) + (load.type == CH_INP_GROUND ? load.part : 0);
        ch_import_enter(reader->import, load_case, function, is_harmonic ? 90.0 * quarters : 0);
        double end = ch_inp_pass_on(step, kept);
        apply(reader, &load, is_static ? end : 1);
    }
}

static char *dup_target(const ChInpBoundary *held)
{
    return g_strdup_printf("%d %d %p %d", held->from, held->until, (gconstpointer)held->set,
                           held->set ? 0 : held->node);
}

json_t *ch_inp_add_supports(ChInpReader *reader)
{
    GArray *all = reader->steps->boundaries;
    g_autoptr(GHashTable) firsts = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < all->len; i++) {
        ChInpBoundary *held = &g_array_index(all, ChInpBoundary, i);
        g_autofree char *key = dup_target(held);
        ChInpBoundary *first = g_hash_table_lookup(firsts, key);
        if (first)
            first->freedoms |= held->freedoms;
        else
            g_hash_table_insert(firsts, g_steal_pointer(&key), held);
        held->freedoms = first ? 0 : held->freedoms;
    }
    json_t *spans = json_object();
    for (guint i = 0; i < all->len; i++) {
        const ChInpBoundary *held = &g_array_index(all, ChInpBoundary, i);
        if (!held->freedoms || held->from >= held->until ||
            held->from > (int)reader->steps->all->len)
            continue;
        reader->deck->in->place = held->place;
        g_autofree char *scope = g_strdup_printf("%d %d", held->from, held->until);
        ChVec3 axes[3];
        const char *name =
            held->set ? ch_import_item(reader->import, CH_SUPPORTS, "fixed", held->set->item,
                                       json_pack("{ssso}", "set", held->set->item, "freedoms",
                                                 ch_import_freedoms(held->freedoms)))
                      : ch_import_hold(reader->import, held->node, held->freedoms,
                                       ch_inp_find_frame(reader, held->node, axes), scope);
        json_object_set_new(spans, name, json_pack("[ii]", held->from, held->until));
    }
    return spans;
}
