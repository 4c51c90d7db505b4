#include "formats/abaqus/reader.h"

#include "formats/abaqus/writer.h"

#include <string.h>

/* They say what to print or store, or steer an algorithm, and change no answer. */
static const char OUTPUT_REQUESTS[] =
    "NODEPRINT NODEFILE NODEOUTPUT ELPRINT ELFILE ELEMENTOUTPUT OUTPUT PREPRINT PRINT RESTART "
    "MONITOR MODALFILE MODALPRINT MODALOUTPUT ENERGYFILE ENERGYPRINT ENERGYOUTPUT SECTIONPRINT "
    "SECTIONFILE CONTACTPRINT CONTACTFILE CONTACTOUTPUT FILEFORMAT TIMEPOINTS FACEPRINT "
    "INTEGRATEDOUTPUT INTEGRATEDOUTPUTSECTION CONTROLS SOLVERCONTROLS";

static const ChInpCard *find_card(const char *keyword)
{
    const ChInpCard *const lists[] = {
        CH_INP_MESH_CARDS,    CH_INP_SET_CARDS,  CH_INP_FRAME_CARDS,     CH_INP_MATERIAL_CARDS,
        CH_INP_SECTION_CARDS, CH_INP_BEAM_CARDS, CH_INP_LINK_CARDS,      CH_INP_CURVE_CARDS,
        CH_INP_LOAD_CARDS,    CH_INP_STEP_CARDS, CH_INP_PROCEDURE_CARDS, CH_INP_PROPERTY_CARDS,
        CH_INP_HEAT_CARDS};
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const ChInpCard *card = lists[i]; card->keyword; card++)
            if (g_str_equal(card->keyword, keyword))
                return card;
    return NULL;
}

static void check_parameters(ChDeck *deck, const ChInpCard *card)
{
    GHashTableIter iterator;
    gpointer key = NULL;
    g_hash_table_iter_init(&iterator, deck->card->parameters);
    while (g_hash_table_iter_next(&iterator, &key, NULL))
        if (ch_words_find(card->parameters, key) < 0)
            ch_deck_fail(deck,
                         "the parameter %s of %s is not supported, and could change the answer",
                         (char *)key, deck->card->spelling);
}

static void check_cards(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    gboolean warned = FALSE;
    gboolean in_material = FALSE;
    gboolean in_step = FALSE;
    for (guint i = 0; i < reader->scope->cards->len && !deck->in->error; i++) {
        ch_deck_enter(deck, reader->scope->cards->pdata[i]);
        const char *keyword = deck->card->keyword;
        const char *spelling = deck->card->spelling;
        const ChInpCard *card = find_card(keyword);
        if (!card &&
            (ch_words_find(OUTPUT_REQUESTS, keyword) < 0 || ch_deck_parameter(deck, "READ")))
            ch_deck_fail(
                deck,
                "%.60s is not supported, and could change the answer; remove it if it does not",
                spelling);
        if (!card && !warned)
            ch_import_remark(reader->import, CH_WARNING,
                             "%s and other output requests are passed over; all results are kept",
                             spelling);
        warned |= !card;
        if (!card)
            continue;
        check_parameters(deck, card);
        if (card->position == CH_INP_MATERIAL && !in_material)
            ch_deck_fail(deck, "%s must follow *MATERIAL", spelling);
        if (card->position == CH_INP_STEP && !in_step)
            ch_deck_fail(deck, "%s must follow *STEP", spelling);
        if (card->position == CH_INP_MODEL && in_step)
            ch_deck_fail(deck, "%s cannot stand inside a step; is *END STEP missing?", spelling);
        in_material = card->position == CH_INP_MATERIAL || g_str_equal(keyword, "MATERIAL");
        in_step = g_str_equal(keyword, "STEP") || (in_step && !g_str_equal(keyword, "ENDSTEP"));
    }
}

gboolean ch_inp_take_card(ChInpReader *reader, const char *keyword)
{
    const GPtrArray *cards = reader->scope->cards;
    if (reader->card + 1 == cards->len ||
        !g_str_equal(((const ChDeckCard *)cards->pdata[reader->card + 1])->keyword, keyword))
        return FALSE;
    ch_deck_leave(reader->deck);
    ch_deck_enter(reader->deck, cards->pdata[++reader->card]);
    return !reader->deck->in->error;
}

/* The next power of ten, so that an id can be told from its shifted form. */
static int find_offset(ChInpReader *reader, int top)
{
    gint64 unit = 10;
    while (unit * 100 <= top)
        unit *= 10;
    unit = MAX(unit, 1000);
    return top == 0 ? 0 : ch_inp_shift_id(reader, NULL, FALSE, (top / unit + 1) * unit);
}

static void read_scope(ChInpReader *reader, ChInpStage stage, const ChProgress *progress)
{
    ChDeck *deck = reader->deck;
    const ChMesh *mesh = reader->import->mesh;
    if (stage == CH_INP_NODES) {
        reader->scope->offsets[0] = find_offset(reader, ch_mesh_top_node_id(mesh));
        for (int i = 0; i < 4; i++)
            reader->system[i] = ch_vec3_axis(i);
    } else if (stage == CH_INP_ELEMENTS) {
        reader->scope->offsets[1] = find_offset(reader, ch_mesh_top_element_id(mesh));
    }
    for (reader->card = 0;
         reader->card < reader->scope->cards->len && !deck->in->error &&
         ch_progress_report(progress, "Reading", CH_PROGRESS_UNKNOWN, &deck->in->error);
         reader->card++) {
        ch_deck_enter(deck, reader->scope->cards->pdata[reader->card]);
        const ChInpCard *card = find_card(deck->card->keyword);
        gboolean needs_elements =
            g_str_equal(deck->card->keyword, "NSET") && ch_deck_parameter(deck, "ELSET");
        if (!card || (needs_elements ? CH_INP_ELEMENTS : card->stage) != stage)
            continue;
        if (card->position == CH_INP_FOLLOWS)
            ch_deck_fail(deck, "%s must come straight after the card that it belongs to",
                         deck->card->spelling);
        else
            card->read(reader);
        ch_deck_leave(deck);
    }
}

static void read_stages(ChInpReader *reader, const ChProgress *progress)
{
    static void (*const ENDS[CH_INP_STAGE_COUNT])(ChInpReader *) = {
        [CH_INP_ELEMENTS] = ch_inp_finish_mesh,
        [CH_INP_SECTIONS] = ch_inp_finish_materials,
        [CH_INP_STEPS] = ch_inp_finish_steps};
    for (guint i = 0; i < reader->scopes->len; i++) {
        reader->scope = reader->scopes->pdata[i];
        check_cards(reader);
    }
    for (ChInpStage stage = 0; stage < CH_INP_STAGE_COUNT; stage++) {
        for (guint i = 0; i < reader->scopes->len; i++) {
            reader->scope = reader->scopes->pdata[i];
            read_scope(reader, stage, progress);
        }
        if (ENDS[stage] && !reader->deck->in->error)
            ENDS[stage](reader);
    }
}

static char *dup_full_key(const ChInpReader *reader, const char *name)
{
    g_autofree char *full = g_strconcat(reader->scope->prefix, name, NULL);
    return ch_deck_dup_key(full);
}

static const char *const NAME_KINDS[] = {"node set",    "element set",           "surface",
                                         "orientation", "amplitude or spectrum", "material"};

void ch_inp_define(ChInpReader *reader, ChInpNameKind kind, const char *name, gpointer value)
{
    if (!g_hash_table_insert(reader->names[kind], dup_full_key(reader, name), value))
        ch_deck_fail(reader->deck, "the %s “%s” is defined twice", NAME_KINDS[kind], name);
}

gpointer ch_inp_find(const ChInpReader *reader, ChInpNameKind kind, const char *name)
{
    g_autofree char *own = dup_full_key(reader, name);
    g_autofree char *key = ch_deck_dup_key(name);
    gpointer value = g_hash_table_lookup(reader->names[kind], own);
    return value ? value : g_hash_table_lookup(reader->names[kind], key);
}

gpointer ch_inp_need(ChInpReader *reader, ChInpNameKind kind, const char *name)
{
    gpointer value = ch_inp_find(reader, kind, name);
    if (!value)
        ch_deck_fail(reader->deck, "there is no %s “%.80s”", NAME_KINDS[kind], name);
    return value;
}

static void start(ChInpReader *reader)
{
    const GDestroyNotify frees[CH_INP_NAME_KINDS] = {
        [CH_INP_SURFACES] = (GDestroyNotify)ch_inp_surface_free,
        [CH_INP_ORIENTATIONS] = g_free,
        [CH_INP_CURVES] = (GDestroyNotify)ch_inp_curve_free,
        [CH_INP_MATERIALS] = (GDestroyNotify)ch_inp_material_free};
    for (int i = 0; i < CH_INP_NAME_KINDS; i++)
        reader->names[i] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, frees[i]);
    reader->scopes = g_ptr_array_new_with_free_func((GDestroyNotify)ch_inp_scope_free);
    reader->sets = g_ptr_array_new_with_free_func((GDestroyNotify)ch_inp_set_free);
    reader->elements = g_array_new(FALSE, FALSE, sizeof(ChInpElement));
    reader->frames = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    reader->stand_ins = g_hash_table_new(NULL, NULL);
    reader->thicknesses = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    reader->initial_temperatures = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    reader->steps = ch_inp_steps_new();
}

static void clear(ChInpReader *reader)
{
    for (int i = 0; i < CH_INP_NAME_KINDS; i++)
        g_hash_table_unref(reader->names[i]);
    g_ptr_array_unref(reader->scopes);
    g_ptr_array_unref(reader->sets);
    g_array_unref(reader->elements);
    g_hash_table_unref(reader->frames);
    g_hash_table_unref(reader->stand_ins);
    g_hash_table_unref(reader->thicknesses);
    g_hash_table_unref(reader->initial_temperatures);
    ch_inp_steps_free(reader->steps);
    g_free(reader->turns);
}

static gboolean read_file(const char *path, ChContents *contents, const ChProgress *progress,
                          GError **error)
{
    g_autoptr(ChLines) in = ch_lines_open(path, error);
    if (!in)
        return FALSE;
    g_autoptr(ChDeck) deck = ch_deck_new(in);
    g_autoptr(ChImport) import = ch_import_new(in, contents->messages);
    ChInpReader reader = {deck, import};
    start(&reader);
    ch_inp_build_scopes(&reader);
    read_stages(&reader, progress);
    clear(&reader);
    return ch_import_finish(import, reader.title, contents, error);
}

static gboolean recognise(GBytes *bytes, const char *text)
{
    const char *first = text + strspn(text, " \t\n");
    return *first == '*' && (first[1] == '*' || g_ascii_isalpha(first[1]));
}

const ChFormat CH_FORMAT_ABAQUS = {
    "inp", "Abaqus or CalculiX deck", ".inp", recognise, read_file, ch_inp_write};
