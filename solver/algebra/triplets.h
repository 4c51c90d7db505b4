/* Sparse matrices with no symmetry, as lists of entries that add up. */
#pragma once

#include "algebra/sparse.h"

typedef struct {
    int row, column;
    double value;
} ChTriplet;

/* An array of ChTriplet. */
typedef GArray ChTriplets;

ChTriplets *ch_triplets_new(void);

/* Passes over a zero, and a row or column below 0. */
void ch_triplets_add(ChTriplets *matrix, int row, int column, double value);

void ch_triplets_add_scaled(ChTriplets *matrix, double factor, const ChTriplets *other);

/* y += factor A x for `count` vectors of `size` that lie one after another. */
void ch_triplets_multiply(const ChTriplets *matrix, double factor, const double *x, double *y,
                          int size, int count);

/* Adds up the entries that share a place, and sorts them by columns. */
void ch_triplets_merge(ChTriplets *matrix, int size);

/* The symmetric matrix that has this lower triangle. Sorts `matrix`, and gives it a diagonal. */
ChSparse *ch_triplets_dup_symmetric(ChTriplets *matrix, int size);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChTriplets, g_array_unref)
