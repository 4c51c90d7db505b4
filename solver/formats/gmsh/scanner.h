/* Reads the values of a Gmsh file, which are either words or raw bytes. After the first failure
 * every read gives zero, so callers test `error` only where they loop. */
#pragma once

#include "base/messages.h"

typedef struct {
    const char *start, *at, *end;
    const char *path;
    gboolean binary;  /* of the section being read */
    gboolean swapped; /* written with the other byte order */
    int size_bytes;   /* of a size_t */
    int line;         /* of `at`, not counting raw bytes */
    GError *error;
} ChScanner;

void ch_scanner_fail(ChScanner *scanner, const char *format, ...) G_GNUC_PRINTF(2, 3);
ChPlace ch_scanner_place(const ChScanner *scanner);

/* The next line that is not blank, trimmed; NULL at the end. */
char *ch_scanner_dup_line(ChScanner *scanner);

/* Moves past the line "$End<section>". With `strict`, nothing may come before it. */
void ch_scanner_end_section(ChScanner *scanner, const char *section, gboolean strict);

int ch_scanner_int(ChScanner *scanner);
double ch_scanner_double(ChScanner *scanner);

/* A size_t, which must fit an int. */
int ch_scanner_size(ChScanner *scanner);

/* A count that stands on a line of its own, even in a binary file. */
int ch_scanner_count_line(ChScanner *scanner);
