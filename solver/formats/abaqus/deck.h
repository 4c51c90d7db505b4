/* The syntax of an Abaqus or CalculiX deck: keyword lines with parameters, each followed by rows of
 * fields. The whole deck is cut into cards first, which can then be read in any order. */
#pragma once

#include "formats/lines.h"

typedef struct {
    char *keyword;          /* in capitals, without star and blanks: "SOLIDSECTION" */
    char *spelling;         /* as written: "*Solid Section" */
    GHashTable *parameters; /* keys like `keyword`; values as written, "" if there is none */
    ChPlace place;
    GArray *rows; /* private */
} ChDeckCard;

typedef struct {
    ChLines *in;      /* its place is that of the current row, or else of the keyword */
    GPtrArray *cards; /* ChDeckCard */
    const ChDeckCard *card;
    GPtrArray *fields; /* char *: of the current row, trimmed, without empty ones at the end */
    /* private */
    guint next_row;
    GString *line;
} ChDeck;

ChDeck *ch_deck_new(ChLines *in);
void ch_deck_free(ChDeck *deck);

#define ch_deck_fail(deck, ...) ch_lines_fail((deck)->in, __VA_ARGS__)

/* Leaving a card is an error while rows of it are left. */
void ch_deck_enter(ChDeck *deck, const ChDeckCard *card);
void ch_deck_leave(ChDeck *deck);

/* Moves to the next row of this keyword, if there is one. */
gboolean ch_deck_next_row(ChDeck *deck);

/* The same, but the row is left whole. NULL if there is none. */
const char *ch_deck_next_text(ChDeck *deck);

/* Fails unless there is a next row of `least` to `most` fields. `what` names them. */
gboolean ch_deck_expect_row(ChDeck *deck, int least, int most, const char *what);
gboolean ch_deck_check_row(ChDeck *deck, int least, int most, const char *what);

const char *ch_deck_parameter(const ChDeck *deck, const char *key);

/* Fails, and gives "", if the parameter has no value. */
const char *ch_deck_require(ChDeck *deck, const char *key);

/* Whether the parameter has this value, apart from case and blanks. */
gboolean ch_deck_parameter_is(const ChDeck *deck, const char *key, const char *value);

/* The index of its value among `choices`, such as "NEW MOD"; 0 if it is absent or a failure. A
 * choice may have other spellings: "ISO/ISOTROPIC". */
int ch_deck_choose(ChDeck *deck, const char *key, const char *choices);
double ch_deck_parameter_number(ChDeck *deck, const char *key, double absent);

/* "" past the end of the row. */
const char *ch_deck_field(const ChDeck *deck, int index);

/* These give `absent` for an empty field. */
double ch_deck_number(ChDeck *deck, int index, double absent);
int ch_deck_integer(ChDeck *deck, int index, int absent);
ChVec3 ch_deck_vector(ChDeck *deck, int first);

/* A positive whole number, which must be there. */
int ch_deck_id(ChDeck *deck, int index);

/* Of a field from 1 to 6, from 0. */
int ch_deck_freedom(ChDeck *deck, int index);
/* A bit for each from that field to the next. */
guint ch_deck_freedoms(ChDeck *deck, int index);

/* The form in which keywords and names are compared. */
char *ch_deck_dup_key(const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChDeck, ch_deck_free)
