/* Concentrated loads and masses, and the five kinds of analysis. */
#include "base/json.h"
#include "formats/sap4/reader.h"

#include <math.h>

static gboolean is_free(ChSapReader *reader, int node, int freedom)
{
    return ABS(ch_sap_node(reader, node)->codes[freedom]) != 1;
}

/* The blank cards that end a deck are often left out. */
static ChCard take_or_blank(ChSapReader *reader, const char *widths, const char *name)
{
    return ch_lines_look(reader->in) ? ch_card_take(reader->in, widths, name)
                                     : ch_card_cut(reader->in, "", widths, name);
}

static void read_concentrated(ChSapReader *reader, const char **cases)
{
    for (;;) {
        ChCard card = take_or_blank(reader, "2*5 6*10", "a concentrated load or mass");
        int node = ch_card_int(&card, 0);
        if (node == 0)
            return;
        ChWrench values = {0};
        for (int f = 0; f < 6; f++)
            values.at[f] = reader->ring * ch_card_real(&card, 2 + f) *
                           (is_free(reader, node, f) || (reader->analysis && f < 3));
        if (reader->analysis) {
            ch_import_masses(reader->import, node, values.at, NULL);
            continue;
        }
        ch_import_enter(reader->import,
                        cases[ch_card_within(&card, 1, 1, reader->case_count, "a load case") - 1],
                        NULL, 0);
        ch_import_wrench(reader->import, node, values);
    }
}

static void read_statics(ChSapReader *reader)
{
    ChImport *import = reader->import;
    g_autofree const char **nodal = g_new0(const char *, reader->case_count + 1);
    for (int i = 0; i < reader->case_count; i++) {
        g_autofree char *name = g_strdup_printf("Nodal loads %d", i + 1);
        nodal[i] = ch_import_case(import, name);
    }
    read_concentrated(reader, nodal);
    for (int k = 0; k < CH_SAP_CASES; k++)
        reader->cases[k] = reader->cases[k] && ch_import_keep_case(import, reader->cases[k])
                               ? reader->cases[k]
                               : NULL;
    json_t *names = json_array();
    for (int i = 0; i < reader->case_count; i++) {
        ChCard card = take_or_blank(reader, "4*10", "the multipliers of a load case");
        json_t *factors =
            ch_import_keep_case(import, nodal[i]) ? json_pack("{si}", nodal[i], 1) : json_object();
        for (int k = 0; k < CH_SAP_CASES; k++)
            if (reader->cases[k] && ch_card_real(&card, k) != 0)
                json_object_set_new(factors, reader->cases[k], json_real(ch_card_real(&card, k)));
        g_autofree char *name = g_strdup_printf("Case %d", i + 1);
        json_array_append_new(names,
                              json_string(ch_import_item(import, CH_CASES, "combination", name,
                                                         json_pack("{so}", "factors", factors))));
    }
    ch_import_item(import, CH_ANALYSES, "static", "Statics", json_pack("{so}", "cases", names));
}

/* Pairs of numbers, as rows. */
static json_t *read_points(ChSapReader *reader, const char *widths, int per_card, const char *name)
{
    ChCard card = ch_card_take(reader->in, "5 10", name);
    int count = ch_card_within(&card, 0, 2, 99999, "a count of points");
    double scale = ch_card_real(&card, 1) != 0 ? ch_card_real(&card, 1) : 1;
    json_t *rows = json_array();
    for (int i = 0; i < count && !reader->in->error; i++) {
        if (i % per_card == 0)
            card = ch_card_take(reader->in, widths, name);
        json_array_append_new(
            rows, ch_json_numbers((double[]){ch_card_real(&card, i % per_card * 2),
                                             scale * ch_card_real(&card, i % per_card * 2 + 1)},
                                  2));
    }
    return rows;
}

static void enter(ChSapReader *reader, const char *load_case, const json_t *functions,
                  const GArray *arrivals, double function, double arrival)
{
    if (function < 1 || function > (double)json_array_size(functions) || arrival < 0 ||
        arrival > arrivals->len)
        ch_lines_fail(reader->in, "there is no time function %.0f, or no arrival time %.0f",
                      function, arrival);
    if (reader->in->error)
        return;
    g_autofree char *name = g_strdup_printf("Function %.0f", function);
    json_t *values =
        json_pack("{sOsf}", "rows", json_array_get(functions, (size_t)function - 1), "delay",
                  arrival > 0 ? g_array_index(arrivals, double, (int)arrival - 1) : 0);
    ch_import_enter(reader->import, load_case,
                    ch_import_shared(reader->import, CH_FUNCTIONS, "table", name, values), 0);
}

/* A control card, and lists that each end with a blank card. */
static void pass_requests(ChSapReader *reader, int lists)
{
    ch_lines_take(reader->in);
    for (const char *line; lists > 0 && (line = ch_lines_take(reader->in));) {
        ChCard card = ch_card_cut(reader->in, line, "5", "a request for output");
        lists -= ch_card_int(&card, 0) == 0;
    }
}

static void read_forcing(ChSapReader *reader, const ChCard *control, const char *load_case)
{
    g_autoptr(GArray) loads = g_array_new(FALSE, FALSE, sizeof(ChSapRecord));
    g_autoptr(GArray) arrivals = g_array_new(FALSE, FALSE, sizeof(double));
    g_autoptr(json_t) functions = json_array();
    do
        ch_sap_read_list(reader, loads, 1, "4*5 10", "a load that varies in time");
    while (!reader->in->error && g_array_index(loads, ChSapRecord, loads->len - 1).at[0] != 0);
    ChSapRecord ground = {0};
    if (ch_card_int(control, 1))
        ch_sap_read_record(reader, "6*5", "the ground motion", &ground, 0);
    for (int i = 0; i < MAX(ch_card_int(control, 2), 1) && !reader->in->error; i += 8) {
        ChCard card = ch_card_take(reader->in, "8*10", "the arrival times");
        for (int k = 0; k < 8; k++)
            g_array_append_vals(arrivals, (double[]){ch_card_real(&card, k)}, 1);
    }
    for (int i = 0; i < ch_card_within(control, 0, 1, 99999, "NFN") && !reader->in->error; i++)
        json_array_append_new(functions, read_points(reader, "12*6", 6, "a time function"));
    for (guint i = 0; i + 1 < loads->len && !reader->in->error; i++) {
        const ChSapRecord *load = &g_array_index(loads, ChSapRecord, i);
        reader->in->place = load->place;
        ch_sap_node(reader, load->at[0]);
        if (load->at[1] < 1 || load->at[1] > 6)
            ch_lines_fail(reader->in, "the freedom of a load must be from 1 to 6");
        enter(reader, load_case, functions, arrivals, load->at[2], load->at[3]);
        if (!reader->in->error && is_free(reader, (int)load->at[0], (int)load->at[1] - 1))
            ch_import_force(reader->import, (int)load->at[0], NULL, (int)load->at[1] - 1,
                            reader->ring * load->at[4]);
    }
    for (int axis = 0; axis < 3; axis++) {
        if (ground.at[axis] == 0)
            continue;
        reader->in->place = ground.place;
        enter(reader, load_case, functions, arrivals, ground.at[axis], ground.at[3 + axis]);
        ch_import_load(reader->import, "ground", "Ground",
                       json_pack("{so}", "acceleration", ch_import_vector(ch_vec3_axis(axis))));
    }
}

static void read_history(ChSapReader *reader)
{
    ChCard control = ch_card_take(reader->in, "5*5 3*10", "the control card of a history");
    const char *load_case = ch_import_case(reader->import, "Loading");
    read_forcing(reader, &control, load_case);
    pass_requests(reader, 1);
    pass_requests(reader, reader->group_count);
    double step = ch_card_real(&control, 5);
    json_t *values =
        json_pack("{sssfsosiss ss}", "case", load_case, "time_step", step, "duration",
                  ch_json_number(step * ch_card_within(&control, 3, 1, G_MAXINT, "NT")), "keep",
                  MAX(ch_card_int(&control, 4), 1), "integrator", "wilson", "mass", "lumped");
    json_object_update_new(values,
                           reader->analysis == 2
                               ? json_pack("{sisfsb}", "modes", reader->modes, "damping_ratio",
                                           ch_card_real(&control, 6), "static_correction", FALSE)
                               : json_pack("{sfsf}", "alpha", ch_card_real(&control, 6), "beta",
                                           ch_card_real(&control, 7)));
    reader->in->place = control.place;
    ch_import_item(reader->import, CH_ANALYSES,
                   reader->analysis == 2 ? "transient" : "direct-transient", "Response", values);
}

/* A displacement becomes the acceleration that goes with it, at points close enough to keep it
 * straight between the deck's. */
static json_t *to_accelerations(json_t *rows)
{
    enum {
        PIECES = 64
    };
    g_autoptr(json_t) given = rows;
    json_t *made = json_array();
    for (size_t i = 0; i < (json_array_size(given) - 1) * PIECES + 1; i++) {
        double row[2];
        for (size_t k = 0; k < 2; k++) {
            double from = json_number_value(json_array_get(json_array_get(given, i / PIECES), k));
            row[k] = from +
                     (json_number_value(json_array_get(json_array_get(given, i / PIECES + 1), k)) -
                      from) *
                         (double)(i % PIECES) / PIECES;
        }
        if (row[0] > 0)
            json_array_append_new(
                made, ch_json_numbers((double[]){row[0], row[1] * pow(2 * G_PI / row[0], 2)}, 2));
    }
    return made;
}

static void read_spectrum(ChSapReader *reader)
{
    ChImport *import = reader->import;
    ChCard control = ch_card_take(reader->in, "3*10 5", "the control card of a spectrum");
    ch_lines_take(reader->in);
    json_t *rows = read_points(reader, "2*10", 1, "a spectrum");
    rows = ch_card_within(&control, 3, 0, 1, "IST") || reader->in->error ? rows
                                                                         : to_accelerations(rows);
    const char *load_case = ch_import_case(import, "Earthquake");
    ch_import_enter(import, load_case,
                    ch_import_item(import, CH_FUNCTIONS, "spectrum", "Spectrum",
                                   json_pack("{so}", "rows", rows)),
                    0);
    reader->in->place = control.place;
    ch_import_load(
        import, "ground", "Ground",
        json_pack("{so}", "acceleration", ch_import_vector(ch_card_vector(&control, 0))));
    ch_import_item(import, CH_ANALYSES, "spectrum", "Response",
                   json_pack("{sssisssbss}", "case", load_case, "modes", reader->modes,
                             "combination", "srss", "missing_mass", FALSE, "mass", "lumped"));
}

/* SAP IV searched the determinant of a model that fitted in its core, and else iterated a subspace.
 */
enum {
    MOST_NODES_IN_CORE = 200
};

void ch_sap_read_analysis(ChSapReader *reader)
{
    if (reader->analysis == 0) {
        read_statics(reader);
        return;
    }
    read_concentrated(reader, NULL);
    take_or_blank(reader, "4*10", "the multipliers of a load case");
    if (reader->analysis < 4) {
        ChCard card = take_or_blank(reader, "3*5 2*10", "the control card of the modes");
        double highest = ch_card_real(&card, 4);
        ch_import_item(reader->import, CH_ANALYSES, "modal", "Modes",
                       json_pack("{sssisoss}", "solver",
                                 reader->node_count <= MOST_NODES_IN_CORE ? "sturm" : "subspace",
                                 "modes", reader->modes, "max_frequency",
                                 ch_json_number(highest > 0 ? highest : NAN), "mass", "lumped"));
        if (highest > 0 && reader->analysis > 1)
            ch_import_remark(reader->import, CH_WARNING,
                             "the response takes all NF modes, those above COFQ too");
    }
    if (reader->analysis > 1)
        (reader->analysis == 3 ? read_spectrum : read_history)(reader);
}
