/* How alike two sets of shapes are, as a chart of cells. Allemang, Sound and Vibration 37
 * (2003) 14. */
#pragma once

#include "base/complexes.h"
#include "results/chart.h"

typedef struct {
    const char *label; /* of its axis */
    int count, size;
    const double complex *values; /* [count × size] */
    const double complex *images; /* the same times a mass matrix; or NULL for the MAC */
    int first;                    /* the shapes before this one are left out */
    int first_step;               /* of the result, for shape 0 */
} ChShapes;

/* aᴴ b */
double complex ch_shapes_dot(const double complex *a, const double complex *b, int size);

/* The modal assurance criterion; 0 if either shape is. */
double ch_shapes_mac(const double complex *a, const double complex *b, int size);

/* The MAC, or with images the size of the product in mass, of each row with each column. */
ChChart *ch_shapes_dup_chart(const char *key, const char *title, ChShapes rows, ChShapes columns);

/* Its values, as a list of rows. */
json_t *ch_chart_dup_cells(const ChChart *chart);
