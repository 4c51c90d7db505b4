/* Parts, their instances and the assembly. */
#include "formats/abaqus/reader.h"

#include <math.h>
#include <string.h>

enum {
    MOST_INSTANCES = 100000
};

static ChInpScope *add_scope(ChInpReader *reader, const char *name)
{
    ChInpScope *scope = g_new(ChInpScope, 1);
    *scope = (ChInpScope){g_strconcat(name, *name ? "." : "", NULL), g_ptr_array_new(),
                          .axes = {ch_vec3_axis(0), ch_vec3_axis(1), ch_vec3_axis(2)}};
    if (*name && ch_inp_find_scope(reader, name))
        ch_deck_fail(reader->deck, "the instance “%s” is defined twice", name);
    if (reader->scopes->len > MOST_INSTANCES)
        ch_deck_fail(reader->deck, "there are more than %d instances", MOST_INSTANCES);
    g_ptr_array_add(reader->scopes, scope);
    return scope;
}

void ch_inp_scope_free(ChInpScope *scope)
{
    g_free(scope->prefix);
    g_ptr_array_unref(scope->cards);
    g_free(scope);
}

const ChInpScope *ch_inp_find_scope(const ChInpReader *reader, const char *name)
{
    g_autofree char *prefix = g_strconcat(name, ".", NULL);
    for (guint i = 0; i < reader->scopes->len; i++)
        if (g_ascii_strcasecmp(((ChInpScope *)reader->scopes->pdata[i])->prefix, prefix) == 0)
            return reader->scopes->pdata[i];
    return NULL;
}

/* It is moved, and then turned about a line. */
static void position(ChDeck *deck, ChInpScope *scope)
{
    if (ch_deck_next_row(deck) && deck->fields->len <= 3) {
        scope->origin = ch_deck_vector(deck, 0);
        ch_deck_next_row(deck);
    }
    if (deck->fields->len == 0 || !ch_deck_check_row(deck, 7, 7, "two points and an angle"))
        return;
    ChVec3 from = ch_deck_vector(deck, 0);
    ChVec3 axis = ch_vec3_unit(ch_vec3_subtract(ch_deck_vector(deck, 3), from));
    double angle = ch_deck_number(deck, 6, 0) * G_PI / 180;
    if (ch_vec3_length(axis) == 0)
        ch_deck_fail(deck, "the two points of the axis coincide");
    for (int i = 0; i < 3; i++)
        scope->axes[i] = ch_vec3_rotate(scope->axes[i], axis, angle);
    scope->origin =
        ch_vec3_add(from, ch_vec3_rotate(ch_vec3_subtract(scope->origin, from), axis, angle));
}

static GPtrArray *open_instance(ChInpReader *reader, GHashTable *parts)
{
    ChDeck *deck = reader->deck;
    ChInpScope *scope = add_scope(reader, ch_deck_require(deck, "NAME"));
    g_autofree char *key = ch_deck_dup_key(ch_deck_require(deck, "PART"));
    GPtrArray *cards = g_hash_table_lookup(parts, key);
    if (cards)
        g_ptr_array_extend(scope->cards, cards, NULL, NULL);
    else
        ch_deck_fail(deck, "there is no part “%s” before this line", ch_deck_require(deck, "PART"));
    position(deck, scope);
    ch_deck_leave(deck);
    return scope->cards;
}

void ch_inp_build_scopes(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    g_autoptr(GHashTable) parts =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GPtrArray) rest = g_ptr_array_new();
    GPtrArray *open = rest;
    for (guint i = 0; i < deck->cards->len && !deck->in->error; i++) {
        ch_deck_enter(deck, deck->cards->pdata[i]);
        int role = ch_words_find("PART INSTANCE ENDPART/ENDINSTANCE ASSEMBLY/ENDASSEMBLY",
                                 deck->card->keyword);
        reader->is_abaqus |= role >= 0 || g_str_equal(deck->card->keyword, "PREPRINT");
        if (role < 0) {
            g_ptr_array_add(open, deck->cards->pdata[i]);
        } else if ((open == rest) == (role == 2)) {
            ch_deck_fail(deck, "%s is out of place; is an *END PART or *END INSTANCE missing?",
                         deck->card->spelling);
        } else if (role == 0) {
            open = g_ptr_array_new();
            if (!g_hash_table_insert(parts, ch_deck_dup_key(ch_deck_require(deck, "NAME")), open))
                ch_deck_fail(deck, "this part is defined twice");
        } else {
            open = role == 1 ? open_instance(reader, parts) : rest;
        }
    }
    if (open != rest)
        ch_deck_fail(deck, "the deck ends within a part or an instance; is the file cut short?");
    g_ptr_array_extend(add_scope(reader, "")->cards, rest, NULL, NULL);
}

int ch_inp_shift_id(ChInpReader *reader, const ChInpScope *scope, gboolean of_elements, gint64 id)
{
    gint64 shifted = id + (scope ? scope->offsets[of_elements] : 0);
    if (id < 1 || shifted > G_MAXINT)
        ch_deck_fail(reader->deck, "this gives an id outside the range from 1 to %d", G_MAXINT);
    return (int)CLAMP(shifted, 1, G_MAXINT);
}

ChVec3 ch_inp_aim(const ChInpReader *reader, ChVec3 direction)
{
    return ch_vec3_combine(reader->scope->axes, direction.at, 3);
}

ChVec3 ch_inp_place(const ChInpReader *reader, ChVec3 point)
{
    return ch_vec3_add(reader->scope->origin, ch_inp_aim(reader, point));
}
