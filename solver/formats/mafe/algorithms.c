/* The section ALGO. */
#include "base/json.h"
#include "formats/mafe/reader.h"

#include <math.h>

typedef struct {
    const char *load_case;
    json_t *values;
    int modes, damping;
    double step;
    GPtrArray *functions; /* json_t: [kind, values] */
    int rate;             /* of the initial conditions being read */
} Response;

static const char *mass_of(const ChMafeReader *reader)
{
    return reader->mass == 1 ? "row-sum" : reader->mass == 2 ? "lumped" : "consistent";
}

static void emit_master(ChMafeReader *reader, const ChMafeRecord *record, gpointer rows)
{
    if (record->id < 1 || record->id > (int)json_array_size(rows))
        ch_lines_fail(reader->in, "IMAST must be from 1 to NMAST, not %d", record->id);
    else
        json_array_set_new(rows, (size_t)record->id - 1,
                           json_pack("[ff]", round(record->values[0]), record->values[1]));
}

/* A generation interpolates the nodes, and takes the direction of its first line or of its second.
 */
static json_t *dup_masters(ChMafeReader *reader, int count)
{
    json_t *rows = json_array();
    for (int i = 0; i < count; i++)
        json_array_append_new(rows, json_null());
    for (ChMafeRecord last = {0}; last.id != count && !reader->in->error;) {
        ChCard card = ch_card_take(reader->in, "6*5", "a master");
        ChMafeRecord own = {ch_card_int(&card, 0),
                            ch_card_within(&card, 3, 0, 2, "IGENE"),
                            ch_card_int(&card, 4),
                            {ch_card_int(&card, 1), ch_card_within(&card, 2, 1, 6, "IDIRC")}};
        int steps = last.generator ? ch_mafe_count_steps(reader, last.id, own.id, last.step) : 1;
        for (int i = 1; i < steps; i++)
            emit_master(reader,
                        &(ChMafeRecord){last.id + (own.id - last.id) / steps * i,
                                        .values = {last.values[0] +
                                                       (own.values[0] - last.values[0]) * i / steps,
                                                   (last.generator == 2 ? own : last).values[1]}},
                        rows);
        emit_master(reader, &own, rows);
        last = own;
    }
    for (size_t i = 0; i < json_array_size(rows); i++)
        if (json_is_null(json_array_get(rows, i)))
            ch_lines_fail(reader->in, "master %zu is not given", i + 1);
    return rows;
}

static void read_condensation(ChMafeReader *reader)
{
    ChCard card = ch_mafe_card(reader, "5", "COND");
    int count = ch_card_within(&card, 0, -9999, 9999, "NMAST");
    json_t *values =
        json_pack("{sssiss}", "method", reader->condensation == 3 ? "quadratic" : "static", "modes",
                  MAX(MIN(reader->modes, abs(count)), 1), "mass", mass_of(reader));
    json_object_update_new(values, count > 0 ? json_pack("{ssso}", "masters", "listed", "listed",
                                                         dup_masters(reader, count))
                                             : json_pack("{si}", "master_count", -count));
    if (reader->condensation < 1 || reader->condensation > 3)
        ch_lines_fail(reader->in, "COND needs an ICOND from 1 to 3 in DYNA");
    ch_import_item(reader->import, CH_ANALYSES, "condensation", "Condensation", values);
}

static void add_modes(ChMafeReader *reader, const ChCard *card)
{
    ChImport *import = reader->import;
    gboolean is_band = ch_card_within(card, 8, 0, 1, "IFRTP");
    double low = is_band ? ch_card_real(card, 9) : 0;
    double high = is_band ? ch_card_real(card, 10) : 0;
    ch_import_item(import, CH_ANALYSES, "modal", "Modes",
                   json_pack("{sssisssoso}", "solver",
                             reader->eigensolver == 1   ? "subspace"
                             : reader->eigensolver == 2 ? "accelerated"
                                                        : "lanczos",
                             "modes", reader->modes, "mass", mass_of(reader), "min_frequency",
                             ch_json_number(low > 0 ? low : NAN), "max_frequency",
                             ch_json_number(high > 0 ? high : NAN)));
    const double *rpm = reader->speeds;
    if (rpm[1] > rpm[0])
        ch_import_item(
            import, CH_ANALYSES, "campbell", "Campbell",
            json_pack("{sisfsfsi}", "modes", reader->modes, "min_speed", rpm[0], "max_speed",
                      rpm[1], "speeds",
                      rpm[2] > 0 ? (int)CLAMP(round((rpm[1] - rpm[0]) / rpm[2]) + 1, 2, 1e6) : 2));
    else if (rpm[0] > 0)
        ch_import_item(import, CH_ANALYSES, "complex", "Whirl",
                       json_pack("{sisf}", "modes", reader->modes, "speed", rpm[0]));
    if (rpm[0] + rpm[1] > 0 && reader->mass % 3)
        ch_import_remark(import, CH_WARNING,
                         "a spinning shaft is solved with its consistent mass, whatever IMASS");
}

static void read_scheme(ChMafeReader *reader, Response *response)
{
    ChCard card = ch_mafe_card(reader, "5 2*10 4*5 10", "INTE");
    double sigma = ch_card_real(&card, 1);
    double alpha = ch_card_real(&card, 2);
    response->modes = CLAMP(ch_card_int(&card, 0), 1, reader->modes);
    response->damping = ch_card_within(&card, 3, 0, 2, "IDAMP");
    response->step = fmax(ch_card_real(&card, 7), 1e-9);
    sigma = sigma != 0 ? sigma : reader->integrator == 1 ? 1.4 : 0.5;
    json_object_update_new(response->values,
                           json_pack("{sisfsfsbss}", "modes", response->modes, "time_step",
                                     response->step, "duration",
                                     response->step * MAX(ch_card_int(&card, 6), 1),
                                     "static_correction", FALSE, "mass", mass_of(reader)));
    json_object_update_new(response->values,
                           reader->integrator == 1
                               ? json_pack("{sssf}", "integrator", "wilson", "theta", sigma)
                               : json_pack("{sssfsf}", "integrator", "newmark", "newmark_gamma",
                                           sigma, "newmark_beta",
                                           alpha != 0 ? alpha : pow(sigma + 0.5, 2) / 4));
}

static void read_damping(ChMafeReader *reader, const Response *response)
{
    g_autoptr(json_t) rows = json_array();
    ChCard card = ch_mafe_card(reader, "8*10", "DAMP");
    if (response->damping == 1)
        json_object_update_new(
            response->values,
            json_pack("{sfsf}", "alpha", ch_card_real(&card, 0), "beta", ch_card_real(&card, 1)));
    for (int mode = 0; response->damping == 2 && mode < response->modes; mode++) {
        if (mode % 8 == 0 && mode > 0)
            card = ch_mafe_card(reader, "8*10", "DAMP");
        json_array_append_new(rows, json_pack("[if]", mode + 1, ch_card_real(&card, mode % 8)));
    }
    json_object_set(response->values, "mode_damping", rows);
    while (ch_mafe_has_data(reader))
        ch_lines_take(reader->in);
}

/* A ramp rises by 1 in each unit of time, and an impulse lasts for one step. */
static void read_function(ChMafeReader *reader, const Response *response)
{
    ChCard card = ch_mafe_card(reader, "5 3*10 5", "TIME");
    int type = ch_card_within(&card, 0, 1, 5, "ITTYP");
    double life = ch_card_real(&card, 1) > 0
                      ? ch_card_real(&card, 1)
                      : 2 * json_number_value(json_object_get(response->values, "duration"));
    json_t *rows = type == 2   ? json_pack("[[ii][ff]]", 0, 0, life, life)
                   : type == 4 ? json_pack("[[ii][ff][fi]]", 0, 0, response->step,
                                           1 / response->step, 2 * response->step, 0)
                               : json_array();
    int count = type == 5 ? MAX(ch_card_within(&card, 4, 0, 99999, "NPNTS"), 2) : 0;
    json_t *function = type == 1 ? json_pack("[s{sf}]", "step", "duration", life)
                       : type == 3
                           ? json_pack("[s{sfsfsf}]", "harmonic", "duration", life, "frequency",
                                       ch_card_real(&card, 2), "phase", ch_card_real(&card, 3))
                           : json_pack("[s{sO}b]", "table", "rows", rows, type == 4);
    for (int i = 0; i < count && !reader->in->error; i++) {
        if (i % 4 == 0)
            card = ch_card_take(reader->in, "8*10", "the points of TIME");
        json_array_append_new(rows, json_pack("[ff]", ch_card_real(&card, i % 4 * 2),
                                              ch_card_real(&card, i % 4 * 2 + 1)));
    }
    json_decref(rows);
    g_ptr_array_add(response->functions, function);
}

static void enter(ChMafeReader *reader, const Response *response, double number, double delay)
{
    if (number < 1 || number > response->functions->len) {
        ch_lines_fail(reader->in, "there is no time function %.0f", number);
        return;
    }
    const json_t *function = response->functions->pdata[(int)number - 1];
    json_t *values = json_deep_copy(json_array_get(function, 1));
    /* An impulse peaks at its time, so at time 0 it has no rise. */
    if (json_is_true(json_array_get(function, 2)) && delay < response->step)
        json_object_set_new(values, "rows",
                            json_pack("[[if][fi]]", 0, 1 / response->step, response->step, 0));
    else if (json_is_true(json_array_get(function, 2)))
        delay -= response->step;
    json_object_set_new(values, "delay", json_real(delay));
    g_autofree char *name = g_strdup_printf("Function %.0f", number);
    ch_import_enter(reader->import, response->load_case,
                    ch_import_shared(reader->import, CH_FUNCTIONS,
                                     json_string_value(json_array_get(function, 0)), name, values),
                    0);
}

static void emit_load(ChMafeReader *reader, const ChMafeRecord *record, gpointer response)
{
    const double *v = record->values;
    if (v[0] < 1 || v[0] > 6 || v[0] != floor(v[0]) || v[1] != floor(v[1]))
        ch_lines_fail(reader->in,
                      "IDIRC must be from 1 to 6, and like ITIME the same throughout a generation");
    if (reader->in->error || !ch_mafe_has_freedom(reader, record->id, (int)v[0] - 1))
        return;
    ChVec3 axes[3];
    ch_mafe_axes(reader, record->id, (int)v[0] - 1, axes);
    enter(reader, response, v[1], v[3]);
    ch_import_force(reader->import, record->id, axes, (int)v[0] - 1, v[2]);
}

static void emit_initial(ChMafeReader *reader, const ChMafeRecord *record, gpointer data)
{
    const Response *response = data;
    ch_import_enter(reader->import, response->load_case, NULL, 0);
    for (int f = 0; f < 6; f++) {
        ChVec3 axes[3];
        ch_mafe_axes(reader, record->id, f, axes);
        if (ch_mafe_has_freedom(reader, record->id, f))
            ch_import_initial(reader->import, record->id, axes, f, response->rate,
                              record->values[f]);
    }
}

/* It is a load of the mass times the acceleration, as the manual has it. */
static void read_ground(ChMafeReader *reader, const Response *response)
{
    ChCard card = ch_mafe_card(reader, "5 4*10", "GRND");
    enter(reader, response, ch_card_int(&card, 0), 0);
    ch_import_load(reader->import, "gravity", "Inertia",
                   json_pack("{so}", "acceleration",
                             ch_import_vector(
                                 ch_vec3_scale(ch_card_vector(&card, 1), ch_card_real(&card, 4)))));
}

static void read_response(ChMafeReader *reader)
{
    static const ChMafeTable INITIAL = {"INDS or INVL", "5 6*10 2*5", 6, {CH_SHAPE_LINE2}};
    static const ChMafeTable LOADS = {"LOAD", "3*5 2*10 2*5", 4, {CH_SHAPE_LINE2}};
    ChPlace place = reader->in->place;
    g_autoptr(GPtrArray) functions = g_ptr_array_new_with_free_func((GDestroyNotify)json_decref);
    Response response = {ch_import_case(reader->import, "Loading"), .functions = functions};
    response.values = json_pack("{ss}", "case", response.load_case);
    if (!reader->integrator)
        ch_lines_fail(reader->in, "MSUP needs an IMSUP of 1 or 2 in DYNA");
    ch_mafe_take_keyword(reader, "INTE");
    read_scheme(reader, &response);
    for (int kind;
         (kind = ch_mafe_take_keyword(reader, "EXIT INDS INVL LOAD DAMP TIME GRND PPDR")) > 0;) {
        response.rate = kind == 2;
        if (kind <= 3)
            ch_mafe_read_table(reader, kind == 3 ? &LOADS : &INITIAL,
                               kind == 3 ? emit_load : emit_initial, &response);
        else if (kind < 7)
            (kind == 4 ? read_damping : kind == 5 ? read_function : read_ground)(reader, &response);
        while (kind == 7 && ch_mafe_has_data(reader))
            ch_lines_take(reader->in);
    }
    reader->in->place = place;
    ch_import_item(reader->import, CH_ANALYSES, "transient", "Response", response.values);
}

gboolean ch_mafe_read_algorithms(ChMafeReader *reader)
{
    ch_mafe_take_keyword(reader, "ALGO");
    int kind = 0;
    if (reader->reduction) {
        json_object_update_new(reader->reduction, json_pack("{siss}", "modes", reader->modes,
                                                            "mass", mass_of(reader)));
        ch_import_item(reader->import, CH_ANALYSES, "synthesis", "Synthesis",
                       json_incref(reader->reduction));
    }
    while ((kind = ch_mafe_take_keyword(reader, "STOP EXIT EIGV MSUP COND")) > 1) {
        if (kind == 3) {
            read_response(reader);
            continue;
        }
        if (kind == 4) {
            read_condensation(reader);
            continue;
        }
        ChCard card = ch_mafe_card(reader, "3*5 10 3*5 10 5 2*10 5", "EIGV");
        if (!reader->reduction)
            add_modes(reader, &card);
    }
    if (kind == 0 && reader->eigensolver && ch_model_count(reader->import->model, CH_ANALYSES) == 0)
        ch_lines_fail(reader->in, "IEIGV asks for modes, so ALGO needs EIGV");
    ch_mafe_has_data(reader);
    return kind == 1 && ch_lines_look(reader->in);
}
