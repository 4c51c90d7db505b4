#include "formats/stars/reader.h"

#include "base/json.h"
#include "formats/stars/writer.h"

#include <math.h>

static void read_counts(ChStarsReader *reader)
{
    int *counts = reader->counts;
    ChCard card = ch_stars_card(reader, NULL, "NN, NEL, NMAT and the other counts");
    reader->nn = ch_card_within(&card, 0, 1, CH_MOST_IMPORTED, "NN");
    reader->nel = ch_card_within(&card, 1, 0, CH_MOST_IMPORTED, "NEL");
    const struct {
        int line, field;
        ChStarsList list;
        const char *name;
    } fields[] = {{0, 2, CH_STARS_MATERIALS, "NMAT"},  {0, 4, CH_STARS_LINES, "NEP"},
                  {0, 5, CH_STARS_THICKNESSES, "NET"}, {0, 6, CH_STARS_FRAMES, "NLGCS"},
                  {0, 7, CH_STARS_ANGLES, "NMANGL"},   {0, 8, CH_STARS_STACKS, "NSTACK"},
                  {1, 0, CH_STARS_HEATS, "NTMP"},      {1, 1, CH_STARS_PRESSURES, "NPR"},
                  {1, 2, CH_STARS_SPINS, "NSPIN"},     {1, 5, CH_STARS_ENDS, "NLSEC"},
                  {1, 8, CH_STARS_TENSIONS, "NEXP"}};
    const ChCard cards[] = {card,
                            ch_stars_card(reader, NULL, "NTMP, NPR, NSPIN and the other counts")};
    for (gsize i = 0; i < G_N_ELEMENTS(fields); i++)
        counts[fields[i].list] =
            ch_card_within(&cards[fields[i].line], fields[i].field,
                           fields[i].list == CH_STARS_HEATS ? -1 : 0, G_MAXINT, fields[i].name);
    reader->borrows_heat = counts[CH_STARS_HEATS] < 0;
    counts[CH_STARS_HEATS] = MAX(counts[CH_STARS_HEATS], 0);
    if (reader->borrows_heat)
        ch_import_remark(reader->import, CH_WARNING,
                         "NTMP = -1 takes the temperatures of another deck; solve that, and read "
                         "its results into the load “Temperatures”");
    reader->nc = ch_card_within(&cards[1], 3, 0, 10000, "NC");
    reader->nbun = ch_card_within(&cards[1], 4, 0, G_MAXINT, "NBUN");
    ch_card_within(&cards[1], 9, 0, 0, "NNA");
    if (ch_card_int(&cards[1], 6) || ch_card_int(&cards[1], 7))
        ch_import_remark(
            reader->import, CH_WARNING,
            "control modes and output points, which serve aeroelasticity, are passed over");
}

static void read_eigenproblem(ChStarsReader *reader)
{
    ChCard card = ch_stars_card(reader, NULL, "INDEX, NR, INORM, PU, PL, TOL");
    gboolean is_all = ch_card_within(&card, 0, 1, 2, "INDEX") == 2;
    double high = ch_card_real(&card, 3) / (2 * G_PI);
    double low = ch_card_real(&card, 4) / (2 * G_PI);
    gboolean is_real = reader->iprob == 1 || reader->iprob == 3;
    json_object_set_new(reader->eigen, "modes",
                        is_all && is_real
                            ? json_null()
                            : json_integer(ch_card_within(&card, 1, 1, G_MAXINT, "NR")));
    if (is_real)
        json_object_update_new(
            reader->eigen, json_pack("{soso}", "min_frequency", ch_json_number(low > 0 ? low : NAN),
                                     "max_frequency", ch_json_number(high > 0 ? high : NAN)));
    else if (is_all || low > 0)
        ch_import_remark(reader->import, CH_WARNING,
                         "the lowest NR roots are found, whatever PL and PU");
}

static void read_options(ChStarsReader *reader)
{
    ChCard card = ch_stars_card(reader, NULL, "IPROB, IEIG, IDRS and the other options");
    reader->iprob = ch_card_within(&card, 0, 1, 11, "IPROB");

    gboolean by_sturm = ch_card_int(&card, 1) == 0;
    reader->idrs = ch_card_within(&card, 2, 0, reader->iprob < 8 || reader->iprob > 9, "IDRS");
    reader->iplump = ch_card_within(&card, 4, 0, 1, "IPLUMP");
    reader->imlump = ch_card_within(&card, 5, 0, 1, "IMLUMP");
    reader->inmm = ch_card_within(&card, 6, 0, 1, "INMM");
    ch_card_within(&card, 7, 0, 1, "IINTP");
    card = ch_stars_card(reader, NULL, "IPREC, IPLOT, IPRINT and the other options");
    reader->indata = ch_card_within(&card, 3, 0, 1, "INDATA");
    reader->incfor = ch_card_within(&card, 5, 0, 2, "INCFOR");
    reader->nloop = reader->iprob == 11 ? MAX(ch_card_within(&card, 9, 0, 100000, "NLOOP"), 1) : 1;
    if (reader->iprob == 10 && reader->idrs)
        ch_stars_card(reader, NULL, "INDEX, NR, INORM, PU, PL, TOL");
    else if (reader->iprob != 8 && reader->iprob < 10)
        read_eigenproblem(reader);
    if (reader->iprob == 1 && by_sturm)
        json_object_set_new(reader->eigen, "solver", json_string("sturm"));
    if (reader->idrs) {
        card = ch_stars_card(reader, NULL, "IUV, IDDI, NTTS, NDELT");
        reader->iuv = ch_card_within(&card, 0, 0, 1, "IUV");
        reader->iddi = ch_card_within(&card, 1, 0, 2, "IDDI");
        reader->ntts = ch_card_within(&card, 2, 0, 10000, "NTTS");
        reader->ndelt = ch_card_within(&card, 3, 1, G_MAXINT, "NDELT");
    }
    if (reader->iprob == 5 || reader->iprob == 7) {
        card = ch_stars_card(reader, NULL, "G");
        reader->loss_factor = ch_card_real(&card, 0);
    }
}

/* The static loads are those of one increment. The manual's collapse load is that of small
 * displacements, so a problem that can yield has those. */
static void add_nonlinear(ChStarsReader *reader, json_t *response)
{
    ChImport *import = reader->import;
    const char *whole =
        reader->cases->len == 0
            ? NULL
            : ch_import_item(import, CH_CASES, "combination", "All increments",
                             json_pack("{s{si}}", "factors", (const char *)reader->cases->pdata[0],
                                       reader->nloop));
    json_t *values =
        response ? response : json_pack("{s[s]si}", "cases", whole, "steps", reader->nloop);
    json_object_set_new(values, "large_displacements", json_boolean(!reader->yields));
    if (response && whole) {
        const char *both =
            ch_import_item(import, CH_CASES, "combination", "All loads",
                           json_pack("{s{sisi}}", "factors", whole, 1,
                                     json_string_value(json_object_get(response, "case")), 1));
        json_object_update_new(values, json_pack("{ssss}", "start", whole, "case", both));
    }
    ch_import_item(import, CH_ANALYSES, response ? "nonlinear-transient" : "nonlinear-static",
                   response ? "Response" : "Statics", values);
}

static void add_analyses(ChStarsReader *reader, json_t *response)
{
    ChImport *import = reader->import;
    const char *first = reader->cases->len > 0 ? reader->cases->pdata[0] : NULL;
    g_autoptr(json_t) common = json_object();
    gboolean is_real = reader->iprob == 1 || reader->iprob == 3;
    if (first && reader->iprob != 8)
        json_object_set_new(common, reader->iprob == 9 ? "case" : "preload", json_string(first));
    if (!is_real && reader->iprob < 8)
        json_object_update_new(common, json_pack("{sfsfsfsf}", "speed", reader->speed,
                                                 "loss_factor", reader->loss_factor, "alpha",
                                                 reader->rayleigh[1], "beta", reader->rayleigh[0]));
    json_object_update(reader->eigen, common);
    ch_import_item(import, CH_ANALYSES,
                   is_real              ? "modal"
                   : reader->iprob < 8  ? "complex"
                   : reader->iprob == 8 ? "static"
                                        : "buckling",
                   reader->iprob < 8    ? "Modes"
                   : reader->iprob == 8 ? "Statics"
                                        : "Buckling",
                   json_incref(reader->eigen));
    if (!response)
        return;
    json_object_update(response, common);
    json_object_set_new(response, "static_correction", json_false());
    if (json_is_integer(json_object_get(reader->eigen, "modes")))
        json_object_set(response, "modes", json_object_get(reader->eigen, "modes"));
    ch_import_item(import, CH_ANALYSES, "transient", "Response", response);
}

static void read_deck(ChStarsReader *reader)
{
    for (const char *line; (line = ch_lines_look(reader->in)) && g_ascii_toupper(*line) == 'C';)
        ch_lines_take(reader->in);
    read_counts(reader);
    read_options(reader);
    ChPlace place = reader->in->place;
    json_t *response = NULL;
    if (reader->indata) {
        ch_stars_read_matrices(reader);
    } else {
        ch_stars_read_mesh(reader);
        for (ChStarsList list = CH_STARS_STACKS;
             list < (reader->iprob == 10 ? CH_STARS_HEATS : CH_STARS_LIST_COUNT); list++)
            ch_stars_read_list(reader, list);
        ch_stars_add_elements(reader);
        if (reader->iprob == 10) {
            ch_stars_read_heat(reader);
            return;
        }
        ch_stars_read_loads(reader);
        response = ch_stars_read_response(reader);
        ch_stars_read_damping(reader);
    }
    reader->in->place = place;
    if (reader->in->error)
        json_decref(response);
    else
        (reader->iprob == 11 ? add_nonlinear : add_analyses)(reader, response);
}

static gboolean read_file(const char *path, ChContents *contents, const ChProgress *progress,
                          GError **error)
{
    g_autoptr(ChLines) in = ch_lines_open(path, error);
    if (!in)
        return FALSE;
    g_autoptr(ChImport) import = ch_import_new(in, contents->messages);
    g_autoptr(json_t) eigen = json_object();
    g_autoptr(GArray) elements = g_array_new(FALSE, FALSE, sizeof(ChStarsElement));
    g_autoptr(GHashTable) held = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) cases = g_ptr_array_new();
    ChStarsReader reader = {in,           import,        .eigen = eigen, .elements = elements,
                            .held = held, .cases = cases};
    for (int i = 0; i < CH_STARS_LIST_COUNT; i++)
        reader.lists[i] = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    const char *title = ch_lines_take(in);
    read_deck(&reader);
    for (int i = 0; i < CH_STARS_LIST_COUNT; i++)
        g_hash_table_unref(reader.lists[i]);
    return ch_import_finish(import, title, contents, error);
}

/* After its titles come four lines of whole numbers. */
static gboolean recognise(GBytes *bytes, const char *text)
{
    return g_regex_match_simple(
        "\\A.*\\n([Cc].*\\n)*(\\s*-?\\d+([ ,\\t]+-?\\d+){6,9}[ ,\\t]*\\n){4}", text, G_REGEX_RAW,
        0);
}

const ChFormat CH_FORMAT_STARS = {"stars",   "STARS deck", ".stars",
                                  recognise, read_file,    ch_stars_write};
