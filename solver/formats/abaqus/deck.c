#include "formats/abaqus/deck.h"

#include "base/number.h"

#include <string.h>

enum {
    DEEPEST_INCLUDE = 32,
    MOST_INCLUDES = 10000
};

ChDeck *ch_deck_open(const char *path, GError **error)
{
    ChText *text = ch_text_open(path, error);
    if (!text)
        return NULL;
    ChDeck *deck = g_new0(ChDeck, 1);
    deck->parameters = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    deck->fields = g_ptr_array_new();
    deck->files = g_ptr_array_new_with_free_func((GDestroyNotify)ch_text_free);
    deck->place = (ChPlace){text->place.file, 1};
    g_ptr_array_add(deck->files, text);
    return deck;
}

void ch_deck_free(ChDeck *deck)
{
    g_free(deck->keyword);
    g_free(deck->spelling);
    g_hash_table_unref(deck->parameters);
    g_ptr_array_unref(deck->fields);
    g_ptr_array_unref(deck->files);
    g_clear_error(&deck->error);
    g_free(deck);
}

void ch_deck_fail(ChDeck *deck, const char *format, ...)
{
    if (deck->error)
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    ch_fail_at(&deck->error, deck->place, "%s", message);
}

char *ch_deck_dup_key(const char *text)
{
    GString *key = g_string_new(NULL);
    for (; *text; text++)
        if (!g_ascii_isspace(*text) && *text != '"')
            g_string_append_c(key, g_ascii_toupper(*text));
    return g_string_free(key, FALSE);
}

static char *trim(char *field)
{
    while (g_ascii_isspace(*field) || *field == '"')
        field++;
    for (size_t length = strlen(field);
         length > 0 && (g_ascii_isspace(field[length - 1]) || field[length - 1] == '"'); length--)
        field[length - 1] = '\0';
    return field;
}

/* Cuts a line in place at the commas outside quotes. */
static void split(char *line, GPtrArray *fields)
{
    g_ptr_array_set_size(fields, 0);
    gboolean quoted = FALSE;
    for (char *start = line, *at = line;; at++) {
        quoted ^= *at == '"';
        if (*at && (*at != ',' || quoted))
            continue;
        gboolean last = !*at;
        *at = '\0';
        g_ptr_array_add(fields, trim(start));
        start = at + 1;
        if (last)
            break;
    }
    while (fields->len > 0 && !*(char *)fields->pdata[fields->len - 1])
        g_ptr_array_set_size(fields, (int)fields->len - 1);
}

/* Tries the name beside the including file and then beside the main one, as CalculiX reads it. */
static char *locate_include(const ChDeck *deck, const char *name)
{
    g_autofree char *portable = g_strdelimit(g_strdup(name), "\\", '/');
    if (g_path_is_absolute(portable))
        return g_steal_pointer(&portable);
    for (guint level = deck->files->len - 1;; level = 0) {
        g_autofree char *folder =
            g_path_get_dirname(((const ChText *)deck->files->pdata[level])->place.file);
        char *path = g_str_equal(folder, ".") ? g_strdup(portable)
                                              : g_build_filename(folder, portable, NULL);
        if (level == 0 || g_file_test(path, G_FILE_TEST_EXISTS))
            return path;
        g_free(path);
    }
}

static void include(ChDeck *deck, const char *name)
{
    g_autofree char *path = locate_include(deck, name);
    if (deck->files->len > DEEPEST_INCLUDE || ++deck->includes > MOST_INCLUDES) {
        ch_deck_fail(deck, "includes go more than %d deep or %d in all; does “%s” include itself?",
                     DEEPEST_INCLUDE, MOST_INCLUDES, name);
        return;
    }
    if (!g_file_test(path, G_FILE_TEST_IS_REGULAR)) {
        ch_deck_fail(deck, "the included file “%s” is not there", path);
        return;
    }
    ChText *text = ch_text_open(path, &deck->error);
    if (text)
        g_ptr_array_add(deck->files, text);
}

static gboolean follow_include(ChDeck *deck, char *line, ChPlace place)
{
    g_autofree char *key = ch_deck_dup_key(line);
    if (!g_str_has_prefix(key, "*INCLUDE"))
        return FALSE;
    deck->place = place;
    if (g_str_has_prefix(key, "*INCLUDE,INPUT="))
        include(deck, trim(g_strdelimit(strchr(line, '=') + 1, strchr(line, '"') ? "" : ",", ' ')));
    else
        ch_deck_fail(deck, "*INCLUDE needs INPUT=file");
    return TRUE;
}

/* The next line that says something, which stays next until take() is called. */
static char *peek(ChDeck *deck)
{
    while (!deck->pending && !deck->error) {
        ChText *text = deck->files->pdata[deck->files->len - 1];
        char *line = ch_text_next_line(text);
        if (!line && deck->files->len == 1)
            break;
        if (!line)
            g_ptr_array_set_size(deck->files, (int)deck->files->len - 1);
        else if (line[strspn(line, ", \t")] && !g_str_has_prefix(line, "**") &&
                 !(*line == '*' && follow_include(deck, line, text->place)))
            deck->pending = line;
        deck->pending_place = line ? text->place : deck->pending_place;
    }
    return deck->error ? NULL : deck->pending;
}

static char *take(ChDeck *deck)
{
    deck->place = deck->pending_place;
    return g_steal_pointer(&deck->pending);
}

static void add_parameters(ChDeck *deck, guint first)
{
    for (guint i = first; i < deck->fields->len; i++) {
        char *field = deck->fields->pdata[i];
        char *equals = strchr(field, '=');
        if (equals)
            *equals = '\0';
        if (*field)
            g_hash_table_insert(deck->parameters, ch_deck_dup_key(field),
                                g_strdup(equals ? trim(equals + 1) : ""));
    }
}

/* A keyword line that ends in a comma goes on, but CalculiX decks also end lines so for no reason.
 */
static gboolean continues_keyword(const char *line)
{
    return line && *line != '*' &&
           (strchr(line, '=') || g_ascii_strncasecmp(line, "GENERATE", 8) == 0);
}

gboolean ch_deck_next_card(ChDeck *deck)
{
    if (!peek(deck))
        return FALSE;
    char *line = take(deck);
    if (*line != '*') {
        if (deck->spelling)
            ch_deck_fail(deck, "%s does not take this line; is a keyword missing before it?",
                         deck->spelling);
        else
            ch_deck_fail(deck, "expected a keyword, such as *NODE");
        return FALSE;
    }
    gboolean open = g_str_has_suffix(line, ",");
    split(line, deck->fields);
    g_free(deck->keyword);
    g_free(deck->spelling);
    deck->spelling = g_strdup(deck->fields->pdata[0]);
    deck->keyword = ch_deck_dup_key(deck->spelling + 1);
    deck->card_place = deck->place;
    g_hash_table_remove_all(deck->parameters);
    add_parameters(deck, 1);
    while (open && continues_keyword(peek(deck))) {
        line = take(deck);
        open = g_str_has_suffix(line, ",");
        split(line, deck->fields);
        add_parameters(deck, 0);
    }
    g_ptr_array_set_size(deck->fields, 0);
    deck->place = deck->card_place;
    if (ch_deck_parameter(deck, "INPUT")) {
        include(deck, ch_deck_require(deck, "INPUT"));
        g_hash_table_remove(deck->parameters, "INPUT");
    }
    return !deck->error;
}

const char *ch_deck_next_text(ChDeck *deck)
{
    g_ptr_array_set_size(deck->fields, 0);
    const char *line = peek(deck);
    return line && *line != '*' ? take(deck) : NULL;
}

gboolean ch_deck_next_row(ChDeck *deck)
{
    char *line = (char *)ch_deck_next_text(deck);
    if (line)
        split(line, deck->fields);
    return line != NULL;
}

gboolean ch_deck_check_row(ChDeck *deck, int least, int most, const char *what)
{
    int count = (int)deck->fields->len;
    if (count < least || count > most)
        ch_deck_fail(deck, "%s needs %s, separated by commas; this line has %d %s", deck->spelling,
                     what, count, count == 1 ? "field" : "fields");
    return !deck->error;
}

gboolean ch_deck_expect_row(ChDeck *deck, int least, int most, const char *what)
{
    if (!ch_deck_next_row(deck))
        ch_deck_fail(deck, "%s needs a line with %s", deck->spelling, what);
    return ch_deck_check_row(deck, least, most, what);
}

const char *ch_deck_parameter(const ChDeck *deck, const char *key)
{
    return g_hash_table_lookup(deck->parameters, key);
}

const char *ch_deck_require(ChDeck *deck, const char *key)
{
    const char *value = ch_deck_parameter(deck, key);
    if (!value || !*value)
        ch_deck_fail(deck, "%s needs %s=…", deck->spelling, key);
    return value ? value : "";
}

gboolean ch_deck_parameter_is(const ChDeck *deck, const char *key, const char *value)
{
    const char *given = ch_deck_parameter(deck, key);
    g_autofree char *plain = given ? ch_deck_dup_key(given) : NULL;
    return g_strcmp0(plain, value) == 0;
}

const char *ch_deck_field(const ChDeck *deck, int index)
{
    return index < (int)deck->fields->len ? deck->fields->pdata[index] : "";
}

double ch_deck_number(ChDeck *deck, int index, double absent)
{
    const char *field = ch_deck_field(deck, index);
    double value = absent;
    if (*field && !ch_number_parse(field, &value))
        ch_deck_fail(deck, "field %d must be a number, not “%.40s”", index + 1, field);
    return deck->error ? absent : value;
}

int ch_deck_integer(ChDeck *deck, int index, int absent)
{
    const char *field = ch_deck_field(deck, index);
    int value = absent;
    if (*field && !ch_number_parse_integer(field, &value))
        ch_deck_fail(deck, "field %d must be a whole number up to %d, not “%.40s”", index + 1,
                     G_MAXINT, field);
    return value;
}

int ch_deck_id(ChDeck *deck, int index)
{
    int id = ch_deck_integer(deck, index, 0);
    if (id <= 0)
        ch_deck_fail(deck, "field %d must be an id, which is 1 or more", index + 1);
    return id;
}
