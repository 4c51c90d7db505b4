/* Steps and their load cases. */
#include "base/json.h"
#include "formats/abaqus/steps.h"

#include <math.h>

static void free_step(gpointer data)
{
    ChInpStep *step = data;
    g_free(step->name);
    json_decref(step->values);
    json_decref(step->cases);
    json_decref(step->heat);
    g_free(step->heat_name);
    g_free(step);
}

ChInpSteps *ch_inp_steps_new(void)
{
    ChInpSteps *steps = g_new(ChInpSteps, 1);
    *steps = (ChInpSteps){g_ptr_array_new_with_free_func(free_step),
                          .boundaries = g_array_new(FALSE, FALSE, sizeof(ChInpBoundary)),
                          .loads = &steps->lasting,
                          .velocities = g_array_new(FALSE, FALSE, sizeof(ChInpLoad)),
                          .densities = g_hash_table_new(NULL, NULL),
                          .modal_damping = json_object(),
                          .constants = {NAN, NAN}};
    ch_inp_loads_reset(&steps->lasting);
    ch_inp_loads_reset(&steps->passing);
    ch_inp_loads_reset(&steps->of_case);
    return steps;
}

void ch_inp_steps_free(ChInpSteps *steps)
{
    ChInpLoads *const all[] = {&steps->lasting, &steps->passing, &steps->of_case};
    for (gsize i = 0; i < G_N_ELEMENTS(all); i++) {
        g_ptr_array_unref(all[i]->all);
        g_hash_table_unref(all[i]->latest);
    }
    g_ptr_array_unref(steps->all);
    g_array_unref(steps->boundaries);
    g_array_unref(steps->velocities);
    g_hash_table_unref(steps->densities);

    json_decref(steps->modal_damping);
    g_free(steps->case_name);
    g_free(steps);
}

static void read_step(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    ChInpSteps *steps = reader->steps;
    const char *name = ch_deck_parameter(deck, "NAME");
    int number = (int)steps->all->len + 1;
    /* NLGEOM lasts, once a general step has it. */
    gboolean is_large = ch_deck_parameter(deck, "NLGEOM")
                            ? !ch_deck_parameter_is(deck, "NLGEOM", "NO")
                            : steps->path && steps->path->is_large;
    steps->open = g_new(ChInpStep, 1);
    *steps->open = (ChInpStep){name && *name ? g_strdup(name) : g_strdup_printf("Step %d", number),
                               number,
                               deck->in->place,
                               .is_perturbation = ch_deck_parameter(deck, "PERTURBATION") != NULL,
                               .is_ramped = ch_deck_choose(deck, "AMPLITUDE", "STEP RAMP"),
                               .is_large = is_large,
                               .heat = json_object(),
                               .values = json_object(),
                               .period = 1,
                               .start_time = steps->time,
                               .cases = json_array()};
    g_ptr_array_add(steps->all, steps->open);
    steps->loads = steps->open->is_perturbation ? &steps->passing : &steps->lasting;
    ch_deck_next_text(deck); /* a subheading */
}

static void check_supports(ChInpReader *reader)
{
    const guint64 *sums = reader->steps->case_supports;
    if (sums[0] != sums[1])
        ch_deck_fail(reader->deck, "the load cases of a step must hold the same freedoms");
}

static void read_load_case(ChInpReader *reader)
{
    ChInpSteps *steps = reader->steps;
    if (steps->case_name || !ch_inp_step_is(steps->open, "static") || steps->open->is_nonlinear)
        ch_deck_fail(reader->deck, "*LOAD CASE must follow a linear *STATIC or *END LOAD CASE");
    g_free(steps->case_name);
    steps->case_name = g_strdup(ch_deck_require(reader->deck, "NAME"));
    steps->loads = &steps->of_case;
    steps->case_supports[1] = 0;
}

static void end_load_case(ChInpReader *reader)
{
    ChInpSteps *steps = reader->steps;
    if (!steps->case_name) {
        ch_deck_fail(reader->deck, "no *LOAD CASE is open");
        return;
    }
    if (json_array_size(steps->open->cases) == 0)
        steps->case_supports[0] = steps->case_supports[1];
    check_supports(reader);
    const char *name = ch_import_case(reader->import, steps->case_name);
    json_array_append_new(steps->open->cases, json_string(name));
    ch_inp_apply_loads(reader, &steps->of_case, name);
    ch_inp_loads_reset(&steps->of_case);
    g_clear_pointer(&steps->case_name, g_free);
    steps->loads = &steps->passing;
}

static void add_initial_motion(ChInpReader *reader, const char *load_case)
{
    const GArray *all = reader->steps->velocities;
    ch_import_enter(reader->import, load_case, NULL, 0);
    for (guint i = 0; i < all->len; i++) {
        const ChInpLoad *load = &g_array_index(all, ChInpLoad, i);
        ch_import_initial(reader->import, load->id, NULL, load->part, load->group, load->value);
    }
}

static gboolean has_loads(const ChInpLoads *loads)
{
    for (guint i = 0; i < loads->all->len; i++)
        if (!((const ChInpLoad *)loads->all->pdata[i])->is_gone &&
            ((const ChInpLoad *)loads->all->pdata[i])->type < CH_INP_HELD)
            return TRUE;
    return FALSE;
}

static void load_step(ChInpReader *reader, ChInpStep *step)
{
    ChInpSteps *steps = reader->steps;
    gboolean is_timed = ch_inp_step_is(step, "transient direct-transient");
    gboolean is_warmed = steps->heat && steps->loads == &steps->lasting;
    if (json_array_size(step->cases) == 0 &&
        (has_loads(steps->loads) || is_warmed || (step->is_nonlinear && steps->base) ||
         (is_timed && steps->velocities->len)))
        json_array_append_new(step->cases, json_string(ch_import_case(reader->import, step->name)));
    const char *name = NULL;
    for (size_t i = 0; i < json_array_size(step->cases); i++) {
        name = ch_model_find(reader->import->model, CH_CASES,
                             json_string_value(json_array_get(step->cases, i)))
                   ->name;
        ch_inp_apply_loads(reader, steps->loads, name);
    }
    if (is_warmed)
        ch_inp_add_computed_temperatures(reader, name);
    if (is_timed)
        add_initial_motion(reader, name);
    reader->deck->in->place = step->place;
    if (!name) {
        ch_import_remark(reader->import, CH_WARNING, "“%s” has no load, and is passed over",
                         step->name);
        step->kind = NULL;
    } else if (ch_inp_step_is(step, "static")) {
        json_object_set(step->values, "cases", step->cases);
    } else {
        json_object_set_new(step->values, "case", json_string(name));
    }
    if (steps->loads == &steps->lasting) {
        steps->base = name;
        steps->path = NULL;
        steps->time += step->period;
    }
}

static void end_step(ChInpReader *reader)
{
    ChInpSteps *steps = reader->steps;
    ChInpStep *step = steps->open;
    if ((!step->kind && !step->heat_kind) || steps->case_name)
        ch_deck_fail(reader->deck, steps->case_name
                                       ? "*END LOAD CASE is missing"
                                       : "this step has no procedure, such as *FREQUENCY");
    if (steps->case_supports[0] && steps->case_supports[1])
        check_supports(reader);
    if (ch_inp_step_is(step, "transient harmonic spectrum random"))
        json_object_update(step->values, steps->modal_damping);
    if (step->heat_kind && !reader->deck->in->error)
        ch_inp_end_heat(reader, step);
    if (step->kind && !ch_inp_step_is(step, "modal complex") && !reader->deck->in->error)
        (step->is_nonlinear && ch_inp_step_is(step, "static") ? ch_inp_extend_path
                                                              : load_step)(reader, step);
    if (reader->is_abaqus)
        json_object_clear(steps->modal_damping);
    ch_inp_loads_reset(&steps->passing);
    g_hash_table_remove_all(steps->densities);
    steps->case_supports[0] = steps->case_supports[1] = 0;
    steps->loads = &steps->lasting;
    steps->open = NULL;
}

void ch_inp_finish_steps(ChInpReader *reader)
{
    const ChInpSteps *steps = reader->steps;
    if (steps->open) {
        reader->deck->in->place = steps->open->place;
        ch_deck_fail(reader->deck, "this step has no *END STEP; is the file cut short?");
    }
    g_autoptr(json_t) supports = ch_inp_add_supports(reader);
    for (guint i = 0; i < steps->all->len; i++) {
        const ChInpStep *step = steps->all->pdata[i];
        json_t *ignored = json_array();
        const char *name = NULL;
        json_t *span = NULL;
        json_object_foreach (supports, name, span)
            if (step->number < json_integer_value(json_array_get(span, 0)) ||
                step->number >= json_integer_value(json_array_get(span, 1)))
                json_array_append_new(ignored, json_string(name));
        json_object_set_new(step->values, "ignored_supports", ignored);
        if (json_array_size(ignored) == 0)
            json_object_del(step->values, "ignored_supports");
        reader->deck->in->place = step->place;
        if (step->heat_kind)
            ch_import_item(reader->import, CH_ANALYSES, step->heat_kind, step->heat_name,
                           json_incref(step->heat));
        if (step->kind)
            ch_import_item(reader->import, CH_ANALYSES,
                           !step->is_nonlinear              ? step->kind
                           : ch_inp_step_is(step, "static") ? "nonlinear-static"
                                                            : "nonlinear-transient",
                           step->name, json_incref(step->values));
    }
}

const ChInpCard CH_INP_STEP_CARDS[] = {
    {"STEP", CH_INP_STEPS, CH_INP_MODEL,
     "NAME PERTURBATION NLGEOM INC INCF AMPLITUDE UNSYMM EXTRAPOLATION", read_step},
    {"ENDSTEP", CH_INP_STEPS, CH_INP_STEP, "", end_step},
    {"LOADCASE", CH_INP_STEPS, CH_INP_STEP, "NAME", read_load_case},
    {"ENDLOADCASE", CH_INP_STEPS, CH_INP_STEP, "", end_load_case},
    {0},
};
