/* The syntax of Nastran's bulk data: cards in small, large or free fields, with continuations. */
#pragma once

#include "formats/lines.h"

/* Its fields count from 0 after the name, eight to a line, without the markers of continuation. */
typedef struct {
    const char *name; /* in capitals */
    ChLines *in;
    ChPlace place;
    int count;
    const char **fields;
} ChBulkCard;

typedef struct {
    GArray *cards; /* ChBulkCard */
    GStringChunk *text;
} ChBulk;

/* The next line that says something, without its comment and through any INCLUDE; or NULL. */
char *ch_bulk_take_line(ChLines *in);

/* Up to ENDDATA or the end. `first` is a line that was taken already, or NULL. */
ChBulk *ch_bulk_read(ChLines *in, char *first);
void ch_bulk_free(ChBulk *bulk);

/* Fails at the card, after its name and id. */
void ch_bulk_fail(const ChBulkCard *card, const char *format, ...) G_GNUC_PRINTF(2, 3);

static inline const char *ch_bulk_text(const ChBulkCard *card, int index)
{
    return index < card->count ? card->fields[index] : "";
}

static inline gboolean ch_bulk_has(const ChBulkCard *card, int index)
{
    return *ch_bulk_text(card, index) != '\0';
}

gboolean ch_bulk_is(const ChBulkCard *card, const char *names);
gboolean ch_bulk_has_integer(const ChBulkCard *card, int index);

double ch_bulk_real(const ChBulkCard *card, int index, double absent);
int ch_bulk_int(const ChBulkCard *card, int index, int absent);
/* It must be there, and positive. */
int ch_bulk_id(const ChBulkCard *card, int index);
ChVec3 ch_bulk_vector(const ChBulkCard *card, int first);
/* A bit for each digit from 1 to 6. */
guint ch_bulk_freedoms(const ChBulkCard *card, int index);
/* Its index among `choices`, as ch_words_find() takes them; 0 if it is blank. */
int ch_bulk_choose(const ChBulkCard *card, int index, const char *choices);
/* Fails if the field is neither blank nor zero. */
void ch_bulk_refuse(const ChBulkCard *card, int index, const char *what);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChBulk, ch_bulk_free)
