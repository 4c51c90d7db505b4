/* The text of a deck, a line at a time and through included files, and the fields of its cards.
 * After the first failure every read gives nothing, so callers need test `error` only before they
 * act on what they read. */
#pragma once

#include "base/text.h"
#include "base/vector.h"

/* The index of `word`, in any letter case, among words such as "RED GREY/GRAY"; or −1. */
int ch_words_find(const char *words, const char *word);

typedef struct {
    ChPlace place; /* at which failures are reported: that of the last line, unless it is moved */
    GError *error;
    /* private */
    GPtrArray *files; /* ChText, all that were opened */
    GPtrArray *open;  /* those being read, the innermost last */
    char *pending;
    ChPlace pending_place;
} ChLines;

ChLines *ch_lines_open(const char *path, GError **error);
/* Takes the text. NULL if that is. */
ChLines *ch_lines_new(ChText *text);
void ch_lines_free(ChLines *lines);

void ch_lines_fail(ChLines *lines, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* The next line without the blanks at its end, or NULL at the end. It lasts as long as `lines`, and
 * the caller may write to it. Looking leaves it next, and the place as it was. */
char *ch_lines_take(ChLines *lines);
char *ch_lines_look(ChLines *lines);

/* Reads a file next, which lies beside the present one or else beside the first. */
void ch_lines_include(ChLines *lines, const char *name);

enum {
    CH_CARD_FIELDS = 24,
    CH_CARD_WIDTH = 82
};

/* The fields of one line, trimmed. */
typedef struct {
    ChLines *lines;
    const char *name; /* for messages */
    ChPlace place;
    int count;
    gboolean is_free; /* it has no columns */
    int columns[CH_CARD_FIELDS + 1];
    int trailing[CH_CARD_FIELDS]; /* the blanks at the end of each */
    char fields[CH_CARD_FIELDS][CH_CARD_WIDTH];
} ChCard;

/* Cuts a line by widths such as "3*5 2*10", in which "x5" passes over five columns; or at its
 * commas or tabs if it has any. What lies beyond the last field is a remark. With NULL widths,
 * blanks part fields too. */
ChCard ch_card_cut(ChLines *lines, const char *line, const char *widths, const char *name);
/* The same for the next line, whose lack is a failure. */
ChCard ch_card_take(ChLines *lines, const char *widths, const char *name);

/* A blank field is 0, as in Fortran. */
double ch_card_real(const ChCard *card, int index);
int ch_card_int(const ChCard *card, int index);
ChVec3 ch_card_vector(const ChCard *card, int first);
/* It must lie from `low` to `high`. `what` is its name in the manual. Failing, this gives `low`. */
int ch_card_within(const ChCard *card, int index, int low, int high, const char *what);

static inline gboolean ch_card_has(const ChCard *card, int index)
{
    return index < card->count && card->fields[index][0];
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChLines, ch_lines_free)
