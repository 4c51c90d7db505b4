/* A material as the cards of a deck give it. */
#pragma once

#include "formats/abaqus/reader.h"

enum {
    CH_INP_WIDEST = 22
};

/* Rows of a temperature and `count` values. `cells` is NULL if the deck has none. */
typedef struct {
    GArray *cells;
    int count;
} ChInpTable;

typedef struct ChInpMaterial {
    char *name;
    ChPlace place;
    int law;
    ChInpTable elastic, density, expansion, conductivity, specific_heat;
    GArray *plastic; /* pairs of plastic strain and stress, or NULL */
    double zero;     /* the temperature from which expansion is a mean */
    double rayleigh[2], loss_factor;
    gboolean is_used;
} ChInpMaterial;

/* A line holds eight fields, and the temperature comes last. */
void ch_inp_table_read(ChDeck *deck, ChInpTable *table, int count, const char *what);
gboolean ch_inp_table_varies(const ChInpTable *table);
/* `row` has CH_INP_WIDEST places, and gets zeros from a table that the deck has not. */
void ch_inp_table_look_up(const ChInpTable *table, double temperature, double *row);
/* The temperatures of the rows of both, in order. */
GArray *ch_inp_tables_dup_knots(const ChInpTable *one, const ChInpTable *other);

/* Each adds to the values of an item. `directed` tells whether that has axes. */
void ch_inp_describe_yielding(ChInpReader *reader, const ChInpMaterial *material, gboolean directed,
                              json_t *values);
void ch_inp_describe_conduction(ChInpReader *reader, const ChInpMaterial *material,
                                gboolean directed, json_t *values);
