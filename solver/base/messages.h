/* Notes, warnings and errors for the user, each of which can point at a place in the model. */
#pragma once

#include <glib.h>

/* Where in a file something was read. */
typedef struct {
    const char *file; /* interned; NULL if it came from no file */
    int line;         /* 0 if unknown */
} ChPlace;

#define CH_NOWHERE ((ChPlace){NULL, 0})

/* "file:line: ", or as much of it as is known. */
char *ch_place_dup_prefix(ChPlace place);

typedef enum {
    CH_NOTE,
    CH_WARNING,
    CH_FAULT
} ChSeverity;

typedef struct {
    ChSeverity severity;
    char *text;       /* begins with "file:line: " where that is known */
    int place_length; /* of that beginning */
    GArray *nodes;    /* int: the ids of the nodes it is about */
    GArray *elements; /* int: likewise */
} ChMessage;

/* An array of ChMessage. */
typedef GPtrArray ChMessages;

ChMessages *ch_messages_new(void);

/* The list owns the message; the caller may add ids to it. */
ChMessage *ch_messages_add(ChMessages *messages, ChSeverity severity, ChPlace place,
                           const char *format, ...) G_GNUC_PRINTF(4, 5);

/* Appends copies of those in `more` whose text is not there yet. */
void ch_messages_merge(ChMessages *messages, const ChMessages *more);

/* The first message of severity CH_FAULT, or NULL. */
const ChMessage *ch_messages_get_fault(const ChMessages *messages);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChMessages, g_ptr_array_unref)
