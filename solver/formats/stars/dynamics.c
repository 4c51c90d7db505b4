/* The loads of a response, damping, and a problem that is given as its matrices. */
#include "base/json.h"
#include "formats/stars/reader.h"

#include <math.h>

/* Accelerations load the whole mass, so all that can move must have the same. */
static void accelerate(ChStarsReader *reader, const double *by_node)
{
    const ChMesh *mesh = reader->import->mesh;
    double common[] = {NAN, NAN, NAN, 0, 0, 0};
    for (int i = 0; i < 6 * mesh->node_count; i++) {
        if (GPOINTER_TO_UINT(
                g_hash_table_lookup(reader->held, GINT_TO_POINTER(mesh->node_ids[i / 6]))) &
            CH_BIT(i % 6))
            continue;
        if (!isnan(common[i % 6]) && common[i % 6] != by_node[i])
            ch_lines_fail(
                reader->in,
                "with IDDI = 2 all free nodes must have the same acceleration, without rotation");
        common[i % 6] = by_node[i];
    }
    for (int i = 0; i < 3; i++)
        common[i] = isnan(common[i]) ? 0 : common[i];
    ch_import_load(reader->import, "gravity", "Inertia",
                   json_pack("{so}", "acceleration",
                             ch_import_vector(ch_vec3(common[0], common[1], common[2]))));
}

double ch_stars_enter_pulse(ChStarsReader *reader, const char *load_case, double from)
{
    ChImport *import = reader->import;
    ChCard card = ch_stars_card(reader, "15", "TZ");
    double until = ch_card_real(&card, 0);
    if (!(until > from))
        ch_lines_fail(reader->in, "TZ is the time at which a set of loads ends, and must ascend");
    ch_import_enter(import, load_case,
                    ch_import_shared(import, CH_FUNCTIONS, "step", "Pulse",
                                     json_pack("{sfsf}", "delay", from, "duration", until - from)),
                    0);
    return until;
}

static void read_set(ChStarsReader *reader)
{
    ChImport *import = reader->import;
    ChCard card;
    g_autofree double *accelerations =
        reader->iddi == 2 ? g_new0(double, 6 * import->mesh->node_count + 1) : NULL;
    for (int node; card = ch_stars_card(reader, "2*5 15", "a dynamic load"),
                   (node = ch_card_int(&card, 0)) > 0;) {
        int freedom = ch_card_within(&card, 1, 1, 6, "IDOF") - 1;
        ch_import_force(import, node, NULL, freedom, accelerations ? 0 : ch_card_real(&card, 2));
        if (accelerations && !reader->in->error)
            accelerations[6 * ch_mesh_find_node(import->mesh, node) + freedom] +=
                ch_card_real(&card, 2);
    }
    if (accelerations)
        accelerate(reader, accelerations);
}

json_t *ch_stars_read_times(ChStarsReader *reader)
{
    double step = G_MAXDOUBLE;
    double duration = 0;
    for (int i = 0; i < reader->ndelt && !reader->in->error; i++) {
        ChCard card = ch_stars_card(reader, "15 5", "DELT and IDELT");
        step = fmin(step, ch_card_real(&card, 0));
        duration += ch_card_real(&card, 0) * ch_card_within(&card, 1, 1, G_MAXINT, "IDELT");
    }
    return json_pack("{soso}", "time_step", ch_json_number(step), "duration",
                     ch_json_number(duration));
}

json_t *ch_stars_read_response(ChStarsReader *reader)
{
    if (!reader->idrs)
        return NULL;
    const char *load_case = ch_import_case(reader->import, "Loading");
    ch_import_enter(reader->import, load_case, NULL, 0);
    while (reader->iuv) {
        ChCard card = ch_stars_card(reader, "2*5 2*15", "an initial condition");
        if (ch_card_int(&card, 0) <= 0)
            break;
        for (int rate = 0; rate < 2; rate++)
            ch_import_initial(reader->import, ch_card_int(&card, 0), NULL,
                              ch_card_within(&card, 1, 1, 6, "IDOF") - 1, rate,
                              ch_card_real(&card, 2 + rate));
    }
    double time = 0;
    for (int i = 0; i < reader->ntts && !reader->in->error; i++) {
        time = ch_stars_enter_pulse(reader, load_case, time);
        read_set(reader);
    }
    json_t *values = ch_stars_read_times(reader);
    json_object_set_new(values, "case", json_string(load_case));
    return values;
}

static ChImportTerm term_of(const ChStarsReader *reader, int row)
{
    return ch_import_term(reader->import->mesh->node_ids[row / 6], NULL, row % 6, 1);
}

void ch_stars_read_damping(ChStarsReader *reader)
{
    for (int node = 0;
         (reader->iprob == 4 || reader->iprob == 5) && node < reader->nn && !reader->in->error;
         node++) {
        double rates[6] = {0};
        ch_stars_numbers(reader, 6, 6, rates, "the viscous damping");
        for (int f = 0; f < 6; f++)
            ch_import_square(reader->import, "Dashpots", "damping",
                             (ChImportTerm[]){term_of(reader, 6 * node + f)}, 1, rates[f]);
    }
    if (reader->iprob != 6 && reader->iprob != 7)
        return;
    ch_stars_numbers(reader, 2, 6, reader->rayleigh, "ALPHA and BETA");
    if (reader->rayleigh[0] == 0 && reader->rayleigh[1] == 0 && ch_lines_look(reader->in))
        ch_lines_fail(
            reader->in,
            "a banded matrix of damping is supported only with INDATA = 1, which gives its width");
}

static void read_band(ChStarsReader *reader, const char *matrix, int width)
{
    g_autofree double *numbers = g_new0(double, width);
    for (int row = 0; row < 6 * reader->nn && !reader->in->error; row++) {
        ch_stars_numbers(reader, width, 6, numbers, matrix);
        for (int k = 0; k < width && row + k < 6 * reader->nn; k++)
            if (numbers[k] != 0)
                ch_import_entry(reader->import, "Matrices", matrix, term_of(reader, row),
                                term_of(reader, row + k), numbers[k]);
    }
}

/* The deck has no places for its nodes, so they stand in a row. */
void ch_stars_read_matrices(ChStarsReader *reader)
{
    if ((reader->iprob > 1 && reader->iprob < 6) || reader->iprob > 8 || reader->idrs)
        ch_lines_fail(reader->in,
                      "INDATA = 1 is supported for IPROB = 1, 6, 7 and 8, without a response");
    ChCard card = ch_stars_card(reader, NULL, "M11");
    ch_card_within(&card, 0, 1, 6 * MIN(reader->nn, 10000), "M11");
    if (reader->nn > 100000)
        ch_lines_fail(reader->in, "INDATA = 1 is supported up to 100 000 nodes");
    for (int node = 1; node <= reader->nn && !reader->in->error; node++)
        ch_import_node(reader->import, node, ch_vec3(node, 0, 0));
    for (int i = 0; reader->iprob == 8 && i < reader->nc; i++) {
        ch_import_enter(reader->import, ch_import_case(reader->import, "Case"), NULL, 0);
        for (int node = 1; node <= reader->nn && !reader->in->error; node++) {
            ChWrench load = {0};
            ch_stars_numbers(reader, 6, 6, load.at, "the loads");
            ch_import_wrench(reader->import, node, load);
        }
    }
    const char *const names[] = {"stiffness", "mass", "damping"};
    for (int k = 0; k < (reader->iprob == 8   ? 1
                         : reader->iprob == 1 ? 2
                                              : 3) &&
                    !reader->in->error;
         k++)
        read_band(reader, names[k], ch_card_int(&card, 0));
}
