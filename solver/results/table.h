/* A table of numbers, with what is needed to show each column properly. */
#pragma once

#include "base/json.h"
#include "base/number.h"

typedef enum {
    CH_COLUMN_INTEGER,
    CH_COLUMN_NUMBER,    /* six significant digits */
    CH_COLUMN_MAGNITUDE, /* two: for errors and residuals */
    CH_COLUMN_PERCENT,   /* holds a percentage; two decimals */
    CH_COLUMN_WORD,      /* holds the index of one of its words */
} ChColumnStyle;

typedef struct {
    const char *key, *label, *unit; /* interned */
    ChColumnStyle style;
    const char *words; /* interned, with tabs between them */
} ChColumn;

typedef struct {
    const char *key, *title; /* interned */
    gboolean by_step;        /* row i is about step first_step + i of its result */
    GArray *columns;         /* ChColumn */
    GArray *values;          /* double, by rows; NAN for an empty cell */
    int first_step;
} ChTable;

ChTable *ch_table_new(const char *key, const char *title, gboolean by_step);
void ch_table_free(ChTable *table);

/* All columns come before the first row. */
void ch_table_add_column(ChTable *table, const char *key, const char *label, const char *unit,
                         ChColumnStyle style);
void ch_table_add_words(ChTable *table, const char *key, const char *label,
                        const char *const *words);
void ch_table_add_row(ChTable *table, const double *values);

int ch_table_count_rows(const ChTable *table);
double ch_table_get(const ChTable *table, int row, int column);
ChNumberText ch_table_format(const ChTable *table, int row, int column);

/* "Frequency (Hz)" */
char *ch_table_dup_heading(const ChTable *table, int column);

/* The step of its result that a row is about, by its place or by a column "step"; or −1. */
int ch_table_find_step(const ChTable *table, int row);

/* Aligned columns for a terminal, of no more than `most_rows`. */
char *ch_table_dup_text(const ChTable *table, int most_rows);

/* For a spreadsheet: tabs between cells, all digits, and the rows in this order. */
char *ch_table_dup_cells(const ChTable *table, const int *rows);

/* An object with the values of each column under its key. */
json_t *ch_table_to_json(const ChTable *table);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChTable, ch_table_free)
