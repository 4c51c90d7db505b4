#include "formats/abaqus/reader.h"

#include "analysis/analysis.h"
#include "mesh/parts.h"
#include "model/set.h"

#include <string.h>

/* They say what to print or store, and change no answer. */
static const char *const OUTPUT_REQUESTS[] = {
    "NODEPRINT",   "NODEFILE",     "NODEOUTPUT",  "ELPRINT",       "ELFILE",       "ELEMENTOUTPUT",
    "OUTPUT",      "PREPRINT",     "PRINT",       "RESTART",       "MONITOR",      "MODALFILE",
    "MODALPRINT",  "MODALOUTPUT",  "ENERGYFILE",  "ENERGYPRINT",   "ENERGYOUTPUT", "SECTIONPRINT",
    "SECTIONFILE", "CONTACTPRINT", "CONTACTFILE", "CONTACTOUTPUT", "FILEFORMAT",   NULL,
};

static void free_entry(gpointer data)
{
    ChInpEntry *entry = data;
    g_free(entry->name);
    g_free(entry->keyword);
    g_free(entry->material);
    json_decref(entry->values);
    g_free(entry);
}

static void free_set(gpointer data)
{
    ChInpSet *set = data;
    g_free(set->name);
    g_array_unref(set->ranges);
    g_free(set);
}

static void clear_boundary(gpointer data)
{
    g_free(((ChInpBoundary *)data)->set);
}

static void start(ChInpReader *reader)
{
    reader->model = ch_model_new(ch_catalog());
    reader->mesh = ch_mesh_new();
    reader->elements = g_array_new(FALSE, FALSE, sizeof(ChInpElement));
    reader->connectivity = g_array_new(FALSE, FALSE, sizeof(int));
    reader->sets = g_ptr_array_new_with_free_func(free_set);
    for (int i = 0; i < 2; i++)
        reader->sets_by_key[i] = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    reader->materials_by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    reader->materials = g_ptr_array_new_with_free_func(free_entry);
    reader->sections = g_ptr_array_new_with_free_func(free_entry);
    reader->steps = g_ptr_array_new_with_free_func(free_entry);
    reader->boundaries = g_array_new(FALSE, FALSE, sizeof(ChInpBoundary));
    g_array_set_clear_func(reader->boundaries, clear_boundary);
}

static void clear(ChInpReader *reader)
{
    ch_model_unref(reader->model);
    ch_mesh_unref(reader->mesh);
    g_array_unref(reader->elements);
    g_array_unref(reader->connectivity);
    g_ptr_array_unref(reader->sets);
    for (int i = 0; i < 2; i++)
        g_hash_table_unref(reader->sets_by_key[i]);
    g_hash_table_unref(reader->materials_by_key);
    g_ptr_array_unref(reader->materials);
    g_ptr_array_unref(reader->sections);
    g_ptr_array_unref(reader->steps);
    g_array_unref(reader->boundaries);
    g_free(reader->title);
}

ChInpEntry *ch_inp_add_entry(ChInpReader *reader, GPtrArray *list, const char *name)
{
    ChInpEntry *entry = g_new(ChInpEntry, 1);
    *entry = (ChInpEntry){
        .name = g_strdup(name), .values = json_object(), .place = reader->deck->card_place};
    g_ptr_array_add(list, entry);
    return entry;
}

ChInpSet *ch_inp_find_set(const ChInpReader *reader, gboolean of_elements, const char *name)
{
    g_autofree char *key = ch_deck_dup_key(name);
    return g_hash_table_lookup(reader->sets_by_key[of_elements], key);
}

const ChItem *ch_inp_add_item(ChInpReader *reader, ChCategory category, const char *kind,
                              const char *wish, const json_t *values, ChPlace place)
{
    if (reader->deck->error)
        return NULL;
    g_autofree char *name = ch_model_dup_free_name(reader->model, category, wish);
    ChItem *item = ch_item_new(ch_catalog_find(ch_catalog(), category, kind), name, CH_UNITS_NONE);
    item->place = place;
    ch_model_add(reader->model, item);
    if (ch_item_set_values(item, values, NULL, &reader->deck->error))
        return item;
    ch_item_prefix_error(item, &reader->deck->error);
    return NULL;
}

const ChItem *ch_inp_add_id_set(ChInpReader *reader, const char *wish, gboolean of_elements,
                                GArray *ids, ChPlace place)
{
    g_autofree char *name = ch_model_dup_free_name(reader->model, CH_SETS, wish);
    ChItem *item = ch_set_new_of_ids(name, of_elements, ids);
    item->place = place;
    ch_model_add(reader->model, item);
    return item;
}

static const ChInpCard *find_card(const char *keyword)
{
    const ChInpCard *const lists[] = {CH_INP_MESH_CARDS, CH_INP_PROPERTY_CARDS, CH_INP_STEP_CARDS};
    for (gsize i = 0; i < G_N_ELEMENTS(lists); i++)
        for (const ChInpCard *card = lists[i]; card->keyword; card++)
            if (g_str_equal(card->keyword, keyword))
                return card;
    return NULL;
}

static void check_card(ChInpReader *reader, const ChInpCard *card)
{
    ChDeck *deck = reader->deck;
    if (card->scope == CH_INP_MATERIAL && !reader->material)
        ch_deck_fail(deck, "%s must follow *MATERIAL", deck->spelling);
    if (card->scope == CH_INP_STEP && !reader->step)
        ch_deck_fail(deck, "%s must follow *STEP", deck->spelling);
    if (card->scope == CH_INP_MODEL && reader->step)
        ch_deck_fail(deck, "%s cannot stand inside a step; is *END STEP missing?", deck->spelling);
    GHashTableIter iterator;
    gpointer key = NULL;
    g_hash_table_iter_init(&iterator, deck->parameters);
    while (g_hash_table_iter_next(&iterator, &key, NULL)) {
        g_autofree char *padded = g_strconcat(" ", key, " ", NULL);
        if (!strstr(card->parameters, padded))
            ch_deck_fail(deck,
                         "the parameter %s of %s is not supported, and could change the answer",
                         (char *)key, deck->spelling);
    }
}

static void read_cards(ChInpReader *reader, const ChProgress *progress)
{
    ChDeck *deck = reader->deck;
    gboolean warned = FALSE;
    while (ch_deck_next_card(deck) &&
           ch_progress_report(progress, "Reading", CH_PROGRESS_UNKNOWN, &deck->error)) {
        const ChInpCard *card = find_card(deck->keyword);
        if (card) {
            check_card(reader, card);
            if (card->scope != CH_INP_MATERIAL)
                reader->material = NULL;
            if (!deck->error)
                card->read(reader);
        } else if (g_strv_contains(OUTPUT_REQUESTS, deck->keyword) &&
                   !ch_deck_parameter(deck, "READ")) {
            if (!warned)
                ch_messages_add(
                    reader->messages, CH_WARNING, deck->place,
                    "%s and other output requests are passed over; all results are kept",
                    deck->spelling);
            warned = TRUE;
            while (ch_deck_next_text(deck))
                continue;
        } else {
            ch_deck_fail(
                deck,
                "%.60s is not supported, and could change the answer; remove it if it does not",
                deck->spelling);
        }
    }
}

static void finish(ChInpReader *reader, const char *path)
{
    void (*const stages[])(ChInpReader *) = {ch_inp_finish_mesh, ch_inp_finish_properties,
                                             ch_inp_finish_steps};
    for (gsize i = 0; i < G_N_ELEMENTS(stages) && !reader->deck->error; i++)
        stages[i](reader);
    if (reader->deck->error)
        return;
    g_autofree char *stem = ch_path_dup_stem(path);
    ch_model_add(reader->model, ch_part_new_of_mesh(stem, reader->mesh));
    ((ChSettings *)ch_model_settings(reader->model))->title = g_steal_pointer(&reader->title);
    ch_model_finish(reader->model, &reader->deck->error);
}

static gboolean read_file(const char *path, ChContents *contents, const ChProgress *progress,
                          GError **error)
{
    g_autoptr(ChDeck) deck = ch_deck_open(path, error);
    if (!deck)
        return FALSE;
    ChInpReader reader = {.deck = deck, .messages = contents->messages};
    start(&reader);
    read_cards(&reader, progress);
    finish(&reader, path);
    if (deck->error)
        g_propagate_error(error, g_steal_pointer(&deck->error));
    else
        contents->model = ch_model_ref(reader.model);
    clear(&reader);
    return contents->model != NULL;
}

static gboolean recognise(GBytes *bytes, const char *text)
{
    const char *first = text + strspn(text, " \t\n");
    return *first == '*' && (first[1] == '*' || g_ascii_isalpha(first[1]));
}

const ChFormat CH_FORMAT_ABAQUS = {"inp", "Abaqus or CalculiX deck", ".inp", recognise, read_file,
                                   NULL};
