/* How a material yields, and how it conducts and stores heat. */
#include "base/json.h"
#include "formats/abaqus/material.h"

#include <math.h>

static void read_plastic(ChInpReader *reader)
{
    ChDeck *deck = reader->deck;
    GArray **pairs = &reader->material->plastic;
    ch_deck_choose(deck, "HARDENING", "ISOTROPIC");
    g_clear_pointer(pairs, g_array_unref);
    *pairs = g_array_new(FALSE, FALSE, sizeof(double));
    ch_deck_expect_row(deck, 1, 3, "a stress and a plastic strain");
    double temperature = ch_deck_number(deck, 2, 0);
    if (ch_deck_number(deck, 1, 0) != 0 || !(ch_deck_number(deck, 0, 0) > 0))
        ch_deck_fail(deck, "*PLASTIC must begin with the yield stress, at a plastic strain of 0");
    do {
        if (ch_deck_number(deck, 2, 0) != temperature)
            ch_deck_fail(deck, "a yield stress that depends on temperature is not supported");
        g_array_append_vals(
            *pairs, ((double[]){ch_deck_number(deck, 1, 0), ch_deck_number(deck, 0, 0)}), 2);
    } while (ch_deck_next_row(deck) &&
             ch_deck_check_row(deck, 2, 3, "a stress and a plastic strain"));
}

void ch_inp_describe_yielding(ChInpReader *reader, const ChInpMaterial *material, gboolean directed,
                              json_t *values)
{
    if (!material->plastic || !material->elastic.cells)
        return;
    const double *pairs = &g_array_index(material->plastic, double, 0);
    if (directed)
        ch_deck_fail(reader->deck, "*PLASTIC is supported only in an isotropic material");
    reader->yields |= material->is_used;
    json_object_update_new(
        values, json_pack("{sfso}", "yield_stress", pairs[1], "hardening_curve",
                          ch_import_rows(pairs + 2, (int)material->plastic->len / 2 - 1, 2)));
}

static void read_conductivity(ChInpReader *reader)
{
    int type = ch_deck_choose(reader->deck, "TYPE", "ISO ORTHO ANISO");
    ch_inp_table_read(reader->deck, &reader->material->conductivity, MAX(3 * type, 1),
                      "the conductivity");
}

static void read_specific_heat(ChInpReader *reader)
{
    ch_inp_table_read(reader->deck, &reader->material->specific_heat, 1, "the specific heat");
}

/* What multiplies the first row of a table at a temperature. */
static double find_factor(ChDeck *deck, const ChInpTable *table, double temperature)
{
    double first[CH_INP_WIDEST];
    double row[CH_INP_WIDEST];
    ch_inp_table_look_up(table, -G_MAXDOUBLE, first);
    ch_inp_table_look_up(table, temperature, row);
    double factor = first[1] != 0 ? row[1] / first[1] : 1;
    for (int i = 1; i <= table->count; i++)
        if (fabs(row[i] - factor * first[i]) > 1e-6 * fabs(row[1]))
            ch_deck_fail(deck, "the conductivities of a material must all change with temperature "
                               "by one factor, and a property may not begin at 0");
    return factor;
}

void ch_inp_describe_conduction(ChInpReader *reader, const ChInpMaterial *material,
                                gboolean directed, json_t *values)
{
    /* Where each program has 11, 22, 33, 12, 23 and 31. */
    static const int PLACES[2][6] = {{1, 2, 3, 4, 6, 5}, {1, 3, 6, 2, 5, 4}};
    const ChInpTable *tables[] = {&material->conductivity, &material->specific_heat};
    double row[CH_INP_WIDEST];
    double k[6];
    ch_inp_table_look_up(tables[0], -G_MAXDOUBLE, row);
    for (int i = 0; i < 6; i++)
        k[i] = row[tables[0]->count == 1 && i < 3
                       ? 1
                       : PLACES[reader->is_abaqus && tables[0]->count == 6][i]];
    if (directed)
        json_object_set_new(values, "conductivities", ch_json_numbers(k, 3));
    if (tables[0]->count == 6)
        json_object_set_new(values, "cross_conductivities", ch_json_numbers(k + 3, 3));
    if (!directed || !material->elastic.cells)
        json_object_set_new(values, "conductivity", json_real(directed ? 0 : k[0]));
    ch_inp_table_look_up(tables[1], -G_MAXDOUBLE, row);
    json_object_set_new(values, "specific_heat", json_real(row[1]));
    if (!ch_inp_table_varies(tables[0]) && !ch_inp_table_varies(tables[1]))
        return;
    g_autoptr(GArray) knots = ch_inp_tables_dup_knots(tables[0], tables[1]);
    json_t *rows = json_array();
    for (guint i = 0; i < knots->len; i++) {
        double at = g_array_index(knots, double, i);
        if (i == 0 || at > g_array_index(knots, double, i - 1))
            json_array_append_new(
                rows, ch_json_numbers((double[]){at, find_factor(reader->deck, tables[0], at),
                                                 find_factor(reader->deck, tables[1], at)},
                                      3));
    }
    json_object_set_new(values, "by_temperature", rows);
}

const ChInpCard CH_INP_PROPERTY_CARDS[] = {
    {"PLASTIC", CH_INP_DEFINITIONS, CH_INP_MATERIAL, "HARDENING", read_plastic},
    {"CONDUCTIVITY", CH_INP_DEFINITIONS, CH_INP_MATERIAL, "TYPE", read_conductivity},
    {"SPECIFICHEAT", CH_INP_DEFINITIONS, CH_INP_MATERIAL, "", read_specific_heat},
    {0},
};
