/* A list model of rows that hold nothing: their position is all that a view needs. */
#pragma once

#include <gtk/gtk.h>

#define CH_TYPE_ROWS (ch_rows_get_type())
G_DECLARE_FINAL_TYPE(ChRows, ch_rows, CH, ROWS, GObject)

ChRows *ch_rows_new(void);

/* Every row is then new, and is bound again. */
void ch_rows_reset(ChRows *self, guint count);

/* Lets the headings of `view` sort the rows. `sorted` is then called, and must reset them. */
typedef struct {
    double (*key)(gpointer data, int row, int column); /* NAN goes last */
    void (*sorted)(gpointer data);
    gpointer data;
} ChSorting;

void ch_rows_sort_by(ChRows *self, GtkColumnView *view, ChSorting sorting);
void ch_rows_add_column(GtkColumnViewColumn *column, int index);

/* The row at each position, and the position of a row. */
const int *ch_rows_order(ChRows *self);
guint ch_rows_find(ChRows *self, int row);
