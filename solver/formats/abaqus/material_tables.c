/* Properties against temperature. */
#include "base/rows.h"
#include "formats/abaqus/material.h"

void ch_inp_table_read(ChDeck *deck, ChInpTable *table, int count, const char *what)
{
    g_clear_pointer(&table->cells, g_array_unref);
    *table = (ChInpTable){g_array_new(FALSE, FALSE, sizeof(double)), count};
    ch_deck_expect_row(deck, 1, 8, what);
    do {
        double row[CH_INP_WIDEST] = {0};
        for (int i = 0; i <= count; i++) {
            if (i % 8 == 0 && i > 0)
                ch_deck_expect_row(deck, 1, 8, what);
            if (i % 8 == 0)
                ch_deck_check_row(deck, 1, MIN(count + 1 - i, 8), what);
            row[(i + 1) % (count + 1)] = ch_deck_number(deck, i % 8, 0);
        }
        g_array_append_vals(table->cells, row, (guint)count + 1);
    } while (ch_deck_next_row(deck));
    if (!ch_rows_ascend(table->cells, count + 1))
        ch_deck_fail(deck, "the temperatures of %s must ascend", deck->card->spelling);
}

gboolean ch_inp_table_varies(const ChInpTable *table)
{
    guint width = (guint)table->count + 1;
    for (guint i = width; table->cells && i < table->cells->len; i++)
        if (i % width && g_array_index(table->cells, double, i) !=
                             g_array_index(table->cells, double, i % width))
            return TRUE;
    return FALSE;
}

void ch_inp_table_look_up(const ChInpTable *table, double temperature, double *row)
{
    for (int i = 0; i < CH_INP_WIDEST; i++)
        row[i] = 0;
    if (table->cells && table->cells->len > 0)
        ch_rows_interpolate(table->cells, table->count + 1, temperature, row);
}

GArray *ch_inp_tables_dup_knots(const ChInpTable *one, const ChInpTable *other)
{
    GArray *knots = g_array_new(FALSE, FALSE, sizeof(double));
    for (int t = 0; t < 2; t++) {
        const ChInpTable *table = t ? other : one;
        for (guint i = 0; table->cells && i < table->cells->len; i += (guint)table->count + 1)
            g_array_append_val(knots, g_array_index(table->cells, double, i));
    }
    g_array_sort(knots, ch_numbers_compare);
    return knots;
}
