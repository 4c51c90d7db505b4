#include "formats/nastran/reader.h"

#include "formats/nastran/writer.h"
#include "model/set.h"

#include <string.h>

static void read_parameter(ChNasReader *reader, const ChBulkCard *card)
{
    const char *name = ch_bulk_text(card, 0);
    if (g_str_equal(name, "WTMASS"))
        reader->mass_factor = ch_bulk_real(card, 1, 1);
    else if (g_str_equal(name, "COUPMASS"))
        reader->coupled_mass = g_str_equal(ch_bulk_text(card, 1), "YES") ||
                               (ch_bulk_has_integer(card, 1) && ch_bulk_int(card, 1, 0) > 0);
    else if (g_str_equal(name, "INREL"))
        ch_bulk_refuse(card, 1, "inertia relief");
    else if (ch_words_find("CK1 CK2 CK3 CM1 CM2 CP1 CP2", name) >= 0 &&
             ch_bulk_real(card, 1, 1) != 1)
        ch_bulk_fail(card, "a factor on a matrix is not supported, and could change the answer");
    else if (ch_words_find("AUTOSPC K6ROT SNORM MAXRATIO BAILOUT NEWSEQ EPZERO TINY", name) < 0)
        ch_import_remark(reader->import, CH_WARNING, CH_NAS_PASSED_OVER);
}

static void read_defaults(ChNasReader *reader, const ChBulkCard *card)
{
    *(ch_bulk_is(card, "GRDSET")  ? &reader->grid_defaults
      : ch_bulk_is(card, "BAROR") ? &reader->bar_defaults
                                  : &reader->beam_defaults) = card;
}

static void read_reduction(ChNasReader *reader, const ChBulkCard *card)
{
    ch_import_remark(
        reader->import, CH_WARNING,
        "ASET and OMIT are passed over: the whole model is solved, and not a reduced one");
}

static const ChNasCardKind EARLY_CARDS[] = {
    {"PARAM", CH_NAS_UNNAMED, read_parameter},
    {"GRDSET BAROR BEAMOR", CH_NAS_UNNAMED, read_defaults},
    {"ASET ASET1 OMIT OMIT1 QSET QSET1", CH_NAS_UNNAMED, read_reduction},
    {"GRID", CH_NAS_GRIDS},
    {"CORD1R CORD1C CORD1S CORD2R CORD2C CORD2S", CH_NAS_FRAMES},
    {"MAT1 MAT2 MAT8 MAT9", CH_NAS_MATERIALS},
    {"PROD PTUBE PBAR PBARL PBEAM PBEAML PSHELL PCOMP PCOMPG PSOLID PBUSH", CH_NAS_PROPERTIES},
    {"PELAS PDAMP PMASS", CH_NAS_SCALAR_PROPERTIES},
    {"EIGRL EIGR EIGB", CH_NAS_METHODS},
    {"SPC SPC1 SPCADD", CH_NAS_SPCS},
    {"MPC MPCADD", CH_NAS_MPCS},
    {"LOAD FORCE FORCE1 FORCE2 MOMENT MOMENT1 MOMENT2 PLOAD PLOAD1 PLOAD2 PLOAD4 GRAV RFORCE SPCD",
     CH_NAS_LOADS},
    {"TEMP TEMPD TEMPP1 TEMPRB", CH_NAS_HEATS},
    /* These serve output, ordering or heat transfer, or need a selection that is refused. */
    {"SPOINT PLOTEL SEQGP USET USET1 SET1 SET3 MDLPRM MAT4 MAT5 SUPORT SUPORT1 NLPARM",
     CH_NAS_UNNAMED},
    {0},
};

static const ChNasCardKind *find_kind(const ChBulkCard *card, gboolean *is_early)
{
    const ChNasCardKind *const lists[] = {EARLY_CARDS, CH_NAS_ELEMENT_CARDS, CH_NAS_LINE_CARDS,
                                          CH_NAS_SCALAR_CARDS, CH_NAS_LINK_CARDS};
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const ChNasCardKind *kind = lists[i]; kind->names; kind++)
            if (ch_bulk_is(card, kind->names)) {
                *is_early = i == 0;
                return kind;
            }
    card->in->place = card->place;
    ch_lines_fail(card->in,
                  "%.16s is not supported, and could change the answer; remove it if it does not",
                  card->name);
    return NULL;
}

static gboolean are_same(const ChBulkCard *a, const ChBulkCard *b)
{
    gboolean same = g_str_equal(a->name, b->name) && a->count == b->count;
    for (int i = 0; same && i < a->count; i++)
        same = g_str_equal(a->fields[i], b->fields[i]);
    return same;
}

/* Some cards hold several entries. */
static void file_card(ChNasReader *reader, const ChBulkCard *card, ChNasGroup group)
{
    int stride = ch_bulk_is(card, "PDAMP PMASS TEMPD")            ? 2
                 : ch_bulk_is(card, "PELAS CORD1R CORD1C CORD1S") ? 4
                                                                  : card->count;
    for (int field = 0; field == 0 || ch_bulk_has(card, field); field += MAX(stride, 1)) {
        gpointer id = GINT_TO_POINTER(ch_bulk_id(card, field));
        GPtrArray *cards = g_hash_table_lookup(reader->groups[group], id);
        if (!cards)
            g_hash_table_insert(reader->groups[group], id, cards = g_ptr_array_new());
        if (group < CH_NAS_METHODS && group != CH_NAS_SCALAR_PROPERTIES && cards->len > 0 &&
            (group == CH_NAS_ELEMENTS || !are_same(cards->pdata[0], card)))
            ch_bulk_fail(card, "this id is defined twice");
        g_ptr_array_add(cards, (gpointer)card);
    }
}

static void read_cards(ChNasReader *reader, gboolean early, const ChProgress *progress)
{
    const GArray *cards = reader->bulk->cards;
    const ChNasCardKind *kind = NULL;
    gboolean is_early = FALSE;
    for (guint i = 0; i < cards->len && !reader->in->error; i++) {
        const ChBulkCard *card = &g_array_index(cards, ChBulkCard, i);
        if (i % 4096 == 0 &&
            !ch_progress_report(progress, "Reading", CH_PROGRESS_UNKNOWN, &reader->in->error))
            return;
        if (!kind || !g_str_equal(card->name, card[-1].name)) {
            kind = find_kind(card, &is_early);
            reader->has_rotations |=
                ch_bulk_is(card, "CBAR CBEAM CQUAD4 CQUADR CQUAD8 CTRIA3 CTRIAR CTRIA6 CBUSH CONM1 "
                                 "MOMENT MOMENT1 MOMENT2") ||
                (ch_bulk_is(card, "CONM2") && card->count > 8);
        }
        reader->in->place = card->place;
        if (kind && early && kind->group)
            file_card(reader, card, kind->group);
        if (kind && kind->read && early == is_early)
            kind->read(reader, card);
    }
}

const GPtrArray *ch_nas_find_all(ChNasReader *reader, ChNasGroup group, int id,
                                 const ChBulkCard *from)
{
    static const char *const NAMES[] = {
        "",         "GRID",     "coordinate system", "material",
        "property", "property", "element",           "EIGRL, EIGR or EIGB",
        "SPC set",  "MPC set",  "load set",          "temperature set"};
    const GPtrArray *cards = g_hash_table_lookup(reader->groups[group], GINT_TO_POINTER(id));
    if (!cards)
        ch_bulk_fail(from, "there is no %s %d", NAMES[group], id);
    return reader->in->error ? NULL : cards;
}

const ChBulkCard *ch_nas_find(ChNasReader *reader, ChNasGroup group, int id, const char *names,
                              const ChBulkCard *from)
{
    const GPtrArray *cards = ch_nas_find_all(reader, group, id, from);
    for (guint i = 0; cards && i < cards->len; i++)
        if (!names || ch_bulk_is(cards->pdata[i], names))
            return cards->pdata[i];
    if (cards)
        ch_bulk_fail(from, "%d is a %s, and must be one of %s", id,
                     ((const ChBulkCard *)cards->pdata[0])->name, names);
    return NULL;
}

void ch_nas_add_range(ChNasReader *reader, GArray *ids, int first, int last, ChNasGroup group)
{
    GHashTable *table = reader->groups[group];
    if ((gint64)last - first < g_hash_table_size(table)) {
        for (gint64 id = first; id <= last; id++)
            g_array_append_vals(ids, &(int){(int)id},
                                g_hash_table_contains(table, GINT_TO_POINTER(id)));
        return;
    }
    GHashTableIter iterator;
    gpointer key = NULL;
    g_hash_table_iter_init(&iterator, table);
    while (g_hash_table_iter_next(&iterator, &key, NULL))
        g_array_append_vals(ids, &(int){GPOINTER_TO_INT(key)},
                            GPOINTER_TO_INT(key) >= first && GPOINTER_TO_INT(key) <= last);
}

GArray *ch_nas_dup_list(ChNasReader *reader, const ChBulkCard *card, int first, ChNasGroup group)
{
    GArray *ids = ch_indices_new();
    for (int i = first; i < card->count && !reader->in->error && !strchr(card->fields[i], '.');
         i++) {
        if (!ch_bulk_has(card, i))
            continue;
        int id = ch_bulk_id(card, i);
        if (g_str_equal(ch_bulk_text(card, i + 1), "THRU"))
            ch_nas_add_range(reader, ids, id, ch_bulk_id(card, i += 2), group);
        else
            g_array_append_val(ids, id);
    }
    return ids;
}

static void clear_subcase(gpointer data)
{
    g_clear_pointer(&((ChNasSubcase *)data)->factors, g_array_unref);
}

static gboolean read_file(const char *path, ChContents *contents, const ChProgress *progress,
                          GError **error)
{
    g_autoptr(ChLines) in = ch_lines_open(path, error);
    if (!in)
        return FALSE;
    g_autoptr(ChImport) import = ch_import_new(in, contents->messages);
    g_autoptr(GArray) subcases = g_array_new(FALSE, FALSE, sizeof(ChNasSubcase));
    g_autoptr(GHashTable) frames = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    g_autoptr(GHashTable) sections = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) cases = g_hash_table_new(NULL, NULL);
    g_array_set_clear_func(subcases, clear_subcase);
    ChNasReader reader = {in,
                          import,
                          .subcases = subcases,
                          .frames = frames,
                          .sections = sections,
                          .cases = cases,
                          .mass_factor = 1};
    g_autoptr(ChBulk) bulk = reader.bulk = ch_bulk_read(in, ch_nas_read_control(&reader));
    for (int i = 0; i < CH_NAS_GROUP_COUNT; i++)
        reader.groups[i] =
            g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    ChPlace end = in->place;
    read_cards(&reader, TRUE, progress);
    ch_nas_add_nodes(&reader);
    read_cards(&reader, FALSE, progress);
    in->place = end;
    if (import->mesh->node_count == 0)
        ch_lines_fail(in, "the deck ends without any GRID");
    ch_nas_add_analyses(&reader);
    for (int i = 0; i < CH_NAS_GROUP_COUNT; i++)
        g_hash_table_unref(reader.groups[i]);
    return ch_import_finish(import, reader.title, contents, error);
}

static gboolean recognise(GBytes *bytes, const char *text)
{
    return g_regex_match_simple("^(\\s*(CEND\\b|BEGIN\\s+BULK|SOL\\s+\\w)|GRID\\*?[ ,\\t]+\\d)",
                                text, G_REGEX_MULTILINE | G_REGEX_CASELESS | G_REGEX_RAW, 0);
}

const ChFormat CH_FORMAT_NASTRAN = {"nastran",
                                    "Nastran bulk data",
                                    ".bdf",
                                    recognise,
                                    read_file,
                                    ch_nas_write,
                                    .other_extensions = ".nas .dat .blk"};
