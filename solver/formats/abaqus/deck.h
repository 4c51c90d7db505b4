/* The syntax of an Abaqus or CalculiX deck: keyword lines with parameters, each followed by rows of
 * fields, through included files. After the first failure every read gives nothing, so callers
 * need test `error` only before they act on what they read. */
#pragma once

#include "base/text.h"

typedef struct {
    char *keyword;          /* in capitals, without star and blanks: "SOLIDSECTION" */
    char *spelling;         /* as written: "*Solid Section" */
    GHashTable *parameters; /* keys like `keyword`; values as written, "" if there is none */
    ChPlace card_place;

    GPtrArray *fields; /* char *: of the current row, trimmed, without empty ones at the end */
    ChPlace place;     /* of the current row, or else of the keyword */
    GError *error;

    /* private */
    GPtrArray *files; /* ChText, the innermost last */
    char *pending;    /* a line that was looked at and not used */
    ChPlace pending_place;
    int includes;
} ChDeck;

ChDeck *ch_deck_open(const char *path, GError **error);
void ch_deck_free(ChDeck *deck);

void ch_deck_fail(ChDeck *deck, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Moves to the next keyword. It is an error if rows of the last one are left. */
gboolean ch_deck_next_card(ChDeck *deck);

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

/* "" past the end of the row. */
const char *ch_deck_field(const ChDeck *deck, int index);

/* These give `absent` for an empty field. */
double ch_deck_number(ChDeck *deck, int index, double absent);
int ch_deck_integer(ChDeck *deck, int index, int absent);

/* A positive whole number, which must be there. */
int ch_deck_id(ChDeck *deck, int index);

/* The form in which keywords and names are compared. */
char *ch_deck_dup_key(const char *text);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChDeck, ch_deck_free)
