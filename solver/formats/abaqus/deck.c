#include "formats/abaqus/deck.h"

#include "base/number.h"
#include "model/field.h"

#include <string.h>

typedef struct {
    const char *text;
    ChPlace place;
} Row;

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

/* Cuts a copy of the line at the commas outside quotes. */
static void split(ChDeck *deck, const char *line)
{
    GPtrArray *fields = deck->fields;
    g_ptr_array_set_size(fields, 0);
    gboolean quoted = FALSE;
    for (char *start = g_string_assign(deck->line, line)->str, *at = start;; at++) {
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

/* The next line that says something, which stays next. */
static const char *look(ChLines *in)
{
    for (const char *line; (line = ch_lines_look(in)); ch_lines_take(in)) {
        line += strspn(line, " \t");
        if (line[strspn(line, ", \t")] && !g_str_has_prefix(line, "**"))
            return line;
    }
    return NULL;
}

static void free_card(gpointer data)
{
    ChDeckCard *card = data;
    g_free(card->keyword);
    g_free(card->spelling);
    g_hash_table_unref(card->parameters);
    g_array_unref(card->rows);
    g_free(card);
}

static void add_parameters(const ChDeck *deck, ChDeckCard *card, guint first)
{
    for (guint i = first; i < deck->fields->len; i++) {
        char *field = deck->fields->pdata[i];
        char *equals = strchr(field, '=');
        if (equals)
            *equals = '\0';
        if (*field)
            g_hash_table_insert(card->parameters, ch_deck_dup_key(field),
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

static void add_card(ChDeck *deck, const char *line)
{
    split(deck, line);
    ChDeckCard *card = g_new(ChDeckCard, 1);
    *card =
        (ChDeckCard){ch_deck_dup_key(ch_deck_field(deck, 0) + 1), g_strdup(ch_deck_field(deck, 0)),
                     g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
                     deck->in->place, g_array_new(FALSE, FALSE, sizeof(Row))};
    g_ptr_array_add(deck->cards, card);
    add_parameters(deck, card, 1);
    gboolean includes = g_str_equal(card->keyword, "INCLUDE");
    while (!g_hash_table_contains(card->parameters, "INPUT") && g_str_has_suffix(line, ",") &&
           continues_keyword(look(deck->in))) {
        line = ch_lines_take(deck->in);
        split(deck, line);
        add_parameters(deck, card, 0);
    }
    ch_deck_enter(deck, card);
    if (includes || ch_deck_parameter(deck, "INPUT"))
        ch_lines_include(deck->in, ch_deck_require(deck, "INPUT"));
    g_hash_table_remove(card->parameters, "INPUT");
    if (includes)
        g_ptr_array_set_size(deck->cards, (int)deck->cards->len - 1);
}

ChDeck *ch_deck_new(ChLines *in)
{
    ChDeck *deck = g_new(ChDeck, 1);
    *deck = (ChDeck){in, g_ptr_array_new_with_free_func(free_card), .fields = g_ptr_array_new(),
                     .line = g_string_new(NULL)};
    for (const char *line; (line = look(in));) {
        ch_lines_take(in);
        Row row = {line, in->place};
        if (*line == '*')
            add_card(deck, line);
        else if (deck->cards->len > 0)
            g_array_append_val(((ChDeckCard *)deck->cards->pdata[deck->cards->len - 1])->rows, row);
        else
            ch_lines_fail(in, "expected a keyword, such as *NODE");
    }
    return deck;
}

void ch_deck_free(ChDeck *deck)
{
    g_ptr_array_unref(deck->cards);
    g_ptr_array_unref(deck->fields);
    g_string_free(deck->line, TRUE);
    g_free(deck);
}

void ch_deck_enter(ChDeck *deck, const ChDeckCard *card)
{
    deck->card = card;
    deck->next_row = 0;
    deck->in->place = card->place;
    g_ptr_array_set_size(deck->fields, 0);
}

void ch_deck_leave(ChDeck *deck)
{
    if (ch_deck_next_text(deck))
        ch_deck_fail(deck, "%s does not take this line; is a keyword missing before it?",
                     deck->card->spelling);
}

const char *ch_deck_next_text(ChDeck *deck)
{
    g_ptr_array_set_size(deck->fields, 0);
    if (deck->in->error || deck->next_row == deck->card->rows->len)
        return NULL;
    const Row *row = &g_array_index(deck->card->rows, Row, deck->next_row++);
    deck->in->place = row->place;
    return row->text;
}

gboolean ch_deck_next_row(ChDeck *deck)
{
    const char *line = ch_deck_next_text(deck);
    if (line)
        split(deck, line);
    return line != NULL;
}

gboolean ch_deck_check_row(ChDeck *deck, int least, int most, const char *what)
{
    int count = (int)deck->fields->len;
    if (count < least || count > most)
        ch_deck_fail(deck, "%s needs %s, separated by commas; this line has %d %s",
                     deck->card->spelling, what, count, count == 1 ? "field" : "fields");
    return !deck->in->error;
}

gboolean ch_deck_expect_row(ChDeck *deck, int least, int most, const char *what)
{
    if (!ch_deck_next_row(deck))
        ch_deck_fail(deck, "%s needs a line with %s", deck->card->spelling, what);
    return ch_deck_check_row(deck, least, most, what);
}

const char *ch_deck_parameter(const ChDeck *deck, const char *key)
{
    return g_hash_table_lookup(deck->card->parameters, key);
}

const char *ch_deck_require(ChDeck *deck, const char *key)
{
    const char *value = ch_deck_parameter(deck, key);
    if (!value || !*value)
        ch_deck_fail(deck, "%s needs %s=…", deck->card->spelling, key);
    return value ? value : "";
}

gboolean ch_deck_parameter_is(const ChDeck *deck, const char *key, const char *value)
{
    const char *given = ch_deck_parameter(deck, key);
    g_autofree char *plain = given ? ch_deck_dup_key(given) : NULL;
    return g_strcmp0(plain, value) == 0;
}

int ch_deck_choose(ChDeck *deck, const char *key, const char *choices)
{
    const char *given = ch_deck_parameter(deck, key);
    if (!given)
        return 0;
    g_autofree char *plain = ch_deck_dup_key(given);
    int index = ch_words_find(choices, plain);
    if (index < 0)
        ch_deck_fail(deck, "%s, %s=%.40s is not supported; it takes %s", deck->card->spelling, key,
                     given, choices);
    return MAX(index, 0);
}

double ch_deck_parameter_number(ChDeck *deck, const char *key, double absent)
{
    const char *text = ch_deck_parameter(deck, key);
    double value = absent;
    if (text && !ch_number_parse(text, &value))
        ch_deck_fail(deck, "%s must be a number, not “%.40s”", key, text);
    return deck->in->error ? absent : value;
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
    return deck->in->error ? absent : value;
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

ChVec3 ch_deck_vector(ChDeck *deck, int first)
{
    ChVec3 vector;
    for (int i = 0; i < 3; i++)
        vector.at[i] = ch_deck_number(deck, first + i, 0);
    return vector;
}

int ch_deck_id(ChDeck *deck, int index)
{
    int id = ch_deck_integer(deck, index, 0);
    if (id <= 0)
        ch_deck_fail(deck, "field %d must be an id, which is 1 or more", index + 1);
    return MAX(id, 1);
}

int ch_deck_freedom(ChDeck *deck, int index)
{
    int freedom = ch_deck_integer(deck, index, 0);
    if (freedom < 1 || freedom > 6)
        ch_deck_fail(deck, "freedoms run upward from 1 to 6");
    return CLAMP(freedom, 1, 6) - 1;
}

guint ch_deck_freedoms(ChDeck *deck, int index)
{
    int first = ch_deck_freedom(deck, index);
    int last = *ch_deck_field(deck, index + 1) ? ch_deck_freedom(deck, index + 1) : first;
    if (last < first)
        ch_deck_fail(deck, "freedoms run upward from 1 to 6");
    return (CH_BIT(last + 1) - CH_BIT(first)) & 077;
}
