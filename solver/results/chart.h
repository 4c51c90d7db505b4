/* Curves that a result offers to be drawn. */
#pragma once

#include "base/json.h"

typedef enum {
    CH_STROKE_SOLID,
    CH_STROKE_DASHED,
    CH_STROKE_DOTTED,
    CH_STROKE_COUNT
} ChStroke;

typedef struct {
    double x, y;
    int step;        /* of the result, or −1 */
    ChStroke stroke; /* of the line that leads to it */
} ChChartPoint;

typedef enum {
    CH_SERIES_CURVE,
    CH_SERIES_GUIDE, /* a labelled line that does not set the range of y */
    CH_SERIES_MARKS, /* points labelled with their x */
    CH_SERIES_BARS,  /* from 0 to each point, whose x is a whole number */
    CH_SERIES_ROLE_COUNT
} ChSeriesRole;

typedef struct {
    const char *label; /* interned, like all text here */
    ChSeriesRole role;
    GArray *points; /* ChChartPoint */
} ChSeries;

/* Of a matrix that compares steps, with values from 0 to 1. */
typedef struct {
    int column, row;
    double value;
    int steps[2]; /* of the row and of the column */
    double phase; /* by which the second must lead to move with the first */
    gboolean is_pair;
} ChChartCell;

typedef struct {
    const char *key, *title;
    const char *labels[2], *units[2];
    const char *strokes[CH_STROKE_COUNT]; /* what each means, or "" */
    double band[2];                       /* a range of x to shade, or NAN */
    GArray *series;                       /* ChSeries */
    gboolean logarithmic[2];
    const char *tab; /* a shorter title, or NULL */
    GArray *cells;   /* ChChartCell, row by row, in place of series */
} ChChart;

ChChart *ch_chart_new(const char *key, const char *title, const char *const *labels,
                      const char *const *units);
void ch_chart_free(ChChart *chart);

/* Returns its points, to be filled. */
GArray *ch_chart_add_series(ChChart *chart, const char *label, ChSeriesRole role);

/* "rpm", "Hz" and "rad/s"; ends with NULL. */
extern const char *const CH_RATE_UNITS[];

/* With every axis of speed or frequency in one of those; as it is if `unit` is NULL. */
ChChart *ch_chart_dup_in(const ChChart *chart, const char *unit);

/* "Frequency (Hz)" */
char *ch_chart_dup_heading(const ChChart *chart, int axis);

/* A quoted cell, with an apostrophe where a spreadsheet would take it for a formula. */
void ch_csv_append_text(GString *csv, const char *text, char end);

/* A row for each point. */
char *ch_chart_dup_csv(const ChChart *chart);

json_t *ch_chart_to_json(const ChChart *chart);

/* NULL if it is damaged, or names a step from `steps` on. */
ChChart *ch_chart_from_json(json_t *value, int steps);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(ChChart, ch_chart_free)
