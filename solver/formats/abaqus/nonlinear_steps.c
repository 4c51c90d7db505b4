/* General steps with NLGEOM or *PLASTIC. Those that hold the same freedoms make one path. */
#include "base/json.h"
#include "formats/abaqus/steps.h"

#include <math.h>

enum {
    FEWEST_STEPS = 10,
    MOST_STEPS = 1000
};

void ch_inp_read_increments(ChInpReader *reader, ChInpStep *step)
{
    ChDeck *deck = reader->deck;
    gboolean by_arc = ch_deck_parameter(deck, "RIKS") != NULL;
    double most = ch_deck_number(deck, ch_deck_parameter(deck, "DIRECT") ? 0 : 3, 0);
    double count = most > 0 && !by_arc ? ceil(step->period / most * (1 - 1e-9)) : 0;
    json_object_set_new(step->values, "steps",
                        json_integer((int)CLAMP(count, (1 + by_arc) * FEWEST_STEPS, MOST_STEPS)));
    if (!by_arc)
        return;
    double reach = fabs(ch_deck_number(deck, 7, 0));
    step->most_factor = ch_deck_number(deck, 4, 0);
    json_object_update_new(step->values,
                           json_pack("{ssso}", "control", "arc-length", "most_displacement",
                                     ch_json_number(reach > 0 ? reach : NAN)));
    if (!(step->most_factor > 0))
        ch_import_remark(reader->import, CH_NOTE,
                         "“%s” gives no largest load factor, and so ends at its whole load",
                         step->name);
}

void ch_inp_check_path(ChInpReader *reader)
{
    const ChInpStep *path = reader->steps->path;
    if (path && ((reader->yields && json_array_size(path->cases) > 1) ||
                 json_object_get(path->values, "control")))
        ch_deck_fail(reader->deck, "this step cannot start from the shape that RIKS, or several "
                                   "steps with *PLASTIC, have left");
}

/* A sum that tells whether two steps hold the same freedoms. */
static guint64 sum_supports(const ChInpSteps *steps, int number)
{
    g_autoptr(GHashTable) held = g_hash_table_new(NULL, NULL);
    guint64 sum = 0;
    for (guint i = 0; i < steps->boundaries->len; i++) {
        const ChInpBoundary *own = &g_array_index(steps->boundaries, ChInpBoundary, i);
        guint count = own->from > number || own->until <= number ? 0
                      : own->set                                 ? own->set->ids->len
                                                                 : 1;
        for (guint k = 0; k < 6 * count; k++) {
            int node = own->set ? g_array_index(own->set->ids, int, k / 6) : own->node;
            if ((own->freedoms & CH_BIT(k % 6)) &&
                g_hash_table_add(held, GSIZE_TO_POINTER(8 * (gsize)node + k % 6)))
                sum += ch_inp_mix_freedom(node, (int)(k % 6));
        }
    }
    return sum;
}

/* Only where a load ends counts, so it must not turn back on its way. */
static void check_amplitudes(ChInpReader *reader, const ChInpStep *step)
{
    const GPtrArray *all = reader->steps->lasting.all;
    const ChInpCurve *last = NULL;
    for (guint i = 0; i < all->len; i++) {
        const ChInpLoad *load = all->pdata[i];
        if (load->is_gone || !load->curve || load->curve == last || load->type >= CH_INP_HELD)
            continue;
        last = load->curve;
        double start = last->of_total_time ? step->start_time : 0;
        double before = ch_inp_curve_at(last, start);
        double end = ch_inp_curve_at(last, start + step->period);
        double way = -fabs(end - before);
        for (guint k = 0; k < last->pairs->len; k += 2) {
            const double *pair = &g_array_index(last->pairs, double, k);
            if (pair[0] > start && pair[0] < start + step->period) {
                way += fabs(pair[1] - before);
                before = pair[1];
            }
        }
        if (way + fabs(end - before) > 1e-9 * (fabs(end) + fabs(before))) {
            reader->deck->in->place = load->place;
            ch_deck_fail(reader->deck,
                         "the amplitude “%s” turns back within a static step that can yield; give "
                         "each of its legs a step",
                         last->name);
        }
    }
}

static const char *scale_case(ChInpReader *reader, const ChInpStep *step, const char *name)
{
    if (!(step->most_factor > 0) || step->most_factor == 1)
        return name;
    json_t *factors = json_pack("{sf}", name, step->most_factor);
    if (reader->steps->base)
        json_object_set_new(factors, reader->steps->base, json_real(1 - step->most_factor));
    g_autofree char *wish = g_strconcat(name, " at its end", NULL);
    return ch_import_item(reader->import, CH_CASES, "combination", wish,
                          json_pack("{so}", "factors", factors));
}

void ch_inp_extend_path(ChInpReader *reader, ChInpStep *step)
{
    ChInpSteps *steps = reader->steps;
    ChInpStep *path = steps->path;
    if (reader->yields)
        check_amplitudes(reader, step);
    const char *name = ch_import_case(reader->import, step->name);
    ch_inp_apply_loads(reader, steps->loads, name);
    ch_inp_add_computed_temperatures(reader, name);
    reader->deck->in->place = step->place;
    gboolean goes_on = path && path->is_large == step->is_large &&
                       !json_object_get(path->values, "control") &&
                       sum_supports(steps, path->number) == sum_supports(steps, step->number);
    if (steps->base && !goes_on && reader->yields)
        ch_deck_fail(reader->deck, "with *PLASTIC, a static step can follow only static ones that "
                                   "hold the same freedoms, have the same NLGEOM, and no RIKS");
    path = steps->path = goes_on ? path : step;
    json_int_t count = MAX(json_integer_value(json_object_get(path->values, "steps")),
                           json_integer_value(json_object_get(step->values, "steps")));
    json_array_append_new(path->cases, json_string(scale_case(reader, step, name)));
    json_object_update(path->values, step->values);
    json_object_update_new(path->values, json_pack("{sOsIsb}", "cases", path->cases, "steps",
                                                   MAX(count, FEWEST_STEPS), "large_displacements",
                                                   step->is_large));
    step->kind = goes_on ? NULL : step->kind;
    steps->base = name;
    steps->time += step->period;
}
