/* Executive and case control. */
#include "base/number.h"
#include "formats/nastran/reader.h"

#include <string.h>

/* The first four letters of the requests that only say what to print. */
static const char OUTPUT_REQUESTS[] =
    "DISP VECT VELO ACCE SPCF MPCF OLOA FORC ELFO STRE ELST STRA ESE EKE EDE GPFO GPKE GPST GPSD "
    "ELSD STRF SVEC SDIS MEFF WEIG GROU ECHO LINE MAXL PAGE SET OFRE OTIM OMOD OTEM PLST THST THER "
    "FLUX ELSU NOUT PRES MODA PART CSTR GPRS VOLU SURF SKIP POST RESV AUTO RIGI SEAL SUPO";

static gboolean begins(const char *line, const char *word)
{
    return g_ascii_strncasecmp(line + strspn(line, " \t"), word, strlen(word)) == 0;
}

static void read_solution(ChNasReader *reader, const char *line)
{
    const char *rest = line + strspn(line, " \t");
    rest += strcspn(rest, " \t=");
    rest += strspn(rest, " \t=");
    g_autofree char *name = g_strndup(rest, strcspn(rest, " \t,"));
    int found = ch_words_find("101/1/24/61/SESTATIC/SESTATICS/STATICS 103/3/25/63/SEMODES/MODES "
                              "105/5/65/SEBUCKL/BUCKLING",
                              name);
    if (found < 0)
        ch_lines_fail(reader->in, "SOL %.20s is not supported; 101, 103 and 105 are", name);
    reader->solution = 101 + 2 * found;
}

static ChNasSubcase *get_last(const ChNasReader *reader)
{
    return &g_array_index(reader->subcases, ChNasSubcase, reader->subcases->len - 1);
}

static int parse_id(ChNasReader *reader, const char *key, const char *value)
{
    int id = 0;
    if (!ch_number_parse_integer(value, &id) || id < 0)
        ch_lines_fail(reader->in, "%s needs an id, not “%.40s”", key, value);
    return id;
}

static void read_factors(ChNasReader *reader, const char *value)
{
    ChNasSubcase *subcase = get_last(reader);
    if (!subcase->factors)
        subcase->factors = g_array_new(FALSE, FALSE, sizeof(double));
    for (; value; value = g_str_has_suffix(value, ",") ? ch_bulk_take_line(reader->in) : NULL) {
        g_auto(GStrv) words = g_strsplit_set(value, ", \t", -1);
        for (char **word = words; *word; word++) {
            double factor = 0;
            if (**word && !ch_number_parse(*word, &factor))
                ch_lines_fail(reader->in, "SUBSEQ needs numbers, not “%.40s”", *word);
            g_array_append_vals(subcase->factors, &factor, **word != '\0');
        }
    }
}

/* `options` are those in brackets, in capitals. */
static gboolean choose(ChNasReader *reader, const char *key, const char *options, const char *value)
{
    g_autofree char *stem = g_strndup(key, 4);
    int choice = ch_words_find("LOAD SPC MPC METH TEMP - STAT", stem);
    if (choice < 0 || (choice == CH_NAS_LOAD && key[4]))
        return FALSE;
    if (choice == CH_NAS_HEAT && strstr(options, "MAT"))
        return TRUE; /* tables against temperature are refused where they stand */
    choice += (choice == CH_NAS_HEAT && strstr(options, "INIT")) ||
              (choice == CH_NAS_STATSUB && strstr(options, "PRE"));
    get_last(reader)->chosen[choice] = parse_id(reader, key, value);
    return TRUE;
}

static void read_request(ChNasReader *reader, char *line)
{
    line += strspn(line, " \t");
    g_autofree char *key = g_ascii_strup(line, (gssize)strcspn(line, " \t(=,"));
    g_autofree char *stem = g_strndup(key, 4);
    g_autofree char *options = g_ascii_strup(line, (gssize)strcspn(line, "="));
    char *value = g_strstrip(strchr(line, '=') ? strchr(line, '=') + 1 : line + strlen(key));
    int kind = ch_words_find("SUBC TITL SUBT/LABE SUBS K2GG M2GG PARA", stem);
    if (kind == 0) {
        ChNasSubcase subcase = g_array_index(reader->subcases, ChNasSubcase, 0);
        subcase.id = parse_id(reader, key, value);
        subcase.place = reader->in->place;
        subcase.combines = g_str_equal(key, "SUBCOM");
        subcase.label = NULL;
        subcase.factors = NULL;
        g_array_append_val(reader->subcases, subcase);
    } else if (kind == 1) {
        reader->title = reader->title ? reader->title : value;
    } else if (kind == 2) {
        get_last(reader)->label =
            *value && g_ascii_strcasecmp(value, "Default") != 0 ? value : get_last(reader)->label;
    } else if (kind == 3) {
        read_factors(reader, value);
    } else if (kind == 4 || kind == 5) {
        reader->matrices[kind - 4] = value;
    } else if (kind == 6 && !g_regex_match_simple("WTMASS|COUPMASS|INREL", options, 0, 0)) {
        ch_import_remark(reader->import, CH_WARNING, CH_NAS_PASSED_OVER);
    } else if (ch_words_find(OUTPUT_REQUESTS, stem) >= 0) {
        ch_import_remark(reader->import, CH_WARNING, CH_NAS_PASSED_OVER);
        while (line && g_str_has_suffix(line, ","))
            line = ch_bulk_take_line(reader->in);
    } else if (!choose(reader, key, options, value) &&
               !(g_str_equal(stem, "ANAL") && ch_words_find("STATICS MODES BUCK", value) >= 0)) {
        ch_lines_fail(reader->in,
                      "%.20s is not supported in case control, and could change the answer", key);
    }
}

/* The first subcase holds what stands above them all. */
static void read_cases(ChNasReader *reader)
{
    gboolean plots = FALSE;
    for (char *line; (line = ch_bulk_take_line(reader->in));) {
        if (begins(line, "BEGIN"))
            return;
        plots |= begins(line, "OUTPUT(") || begins(line, "OUTPUT (");
        if (!plots && !begins(line, "OUTPUT"))
            read_request(reader, line);
    }
    ch_lines_fail(reader->in, "the deck ends before BEGIN BULK; is the file cut short?");
}

char *ch_nas_read_control(ChNasReader *reader)
{
    ChLines *in = reader->in;
    g_array_append_vals(reader->subcases, &(ChNasSubcase){1, in->place}, 1);
    for (char *line; (line = ch_bulk_take_line(in));) {
        g_autofree char *word =
            g_strndup(line + strspn(line, " \t"), strcspn(line + strspn(line, " \t"), " \t,=("));
        int kind = ch_words_find("SOL CEND BEGIN ALTER/COMPILE/MALTER/RESTART/DMAP "
                                 "NASTRAN/ID/TIME/DIAG/APP/INIT/ASSIGN/CHKPNT/GEOMCHECK/ECHO/"
                                 "ECHOON/ECHOOFF/DOMAINSOLVER/PROJECT/CONNECT/DBSETDEL",
                                 word);
        if (kind == 0)
            read_solution(reader, line);
        if (kind == 3)
            ch_lines_fail(in, "%s is not supported, and could change the answer", word);
        if (kind < 0 && reader->solution)
            ch_lines_fail(in, "%.20s is not supported in executive control; is CEND missing?",
                          word);
        if (kind < 0)
            return line;
        get_last(reader)->place = in->place;
        if (kind == 1 && !reader->solution)
            ch_lines_fail(in, "there is no SOL before CEND");
        if (kind == 1)
            read_cases(reader);
        if (kind == 1 || kind == 2)
            break;
    }
    return NULL;
}
