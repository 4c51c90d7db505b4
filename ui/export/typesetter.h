/* Sets headings, paragraphs, tables and figures one below another, on numbered pages. */
#pragma once

#include "render/paper.h"
#include "results/table.h"

typedef struct {
    cairo_t *cr;
    ChFrame page;
    const char *footer;
    gboolean one_page; /* whatever does not fit on the first is dropped */
    double y;
    int number; /* of the page, from 0 */
} ChTypesetter;

void ch_typesetter_begin(ChTypesetter *setter);
double ch_typesetter_width(const ChTypesetter *setter);

static inline gboolean ch_typesetter_is_full(const ChTypesetter *setter)
{
    return setter->one_page && setter->number > 0;
}

/* The level is 0 for the title, then 1 or 2. */
void ch_typesetter_heading(ChTypesetter *setter, int level, const char *text);

/* `term` stands in a column of its own to the left, unless it is NULL. */
void ch_typesetter_paragraph(ChTypesetter *setter, const char *term, const char *text);
void ch_typesetter_table(ChTypesetter *setter, const ChTable *table, int most_rows);
void ch_typesetter_figure(ChTypesetter *setter, double height, ChPainter *paint,
                          gconstpointer data);
