#include "analysis/extremes.h"

#include "results/peaks.h"

static const char *const KEYS[] = {"displacement",   "velocity", "acceleration", "von-mises",
                                   "axial",          "moment-1", "moment-2",     "reaction",
                                   "total-reaction", NULL};

void ch_extremes_add_titles(ChTable *table, const ChResult *result)
{
    g_autofree const char **titles = g_new0(const char *, result->steps->len + 1);
    for (guint i = 0; i < result->steps->len; i++)
        titles[i] = ch_result_step(result, (int)i)->title;
    ch_table_add_words(table, "case", "Case", titles);
}

ChTable *ch_extremes_new_table(const ChResult *result, ChUnits units, gboolean by_step)
{
    const char *labels[G_N_ELEMENTS(KEYS)] = {0};
    const char *symbols[G_N_ELEMENTS(KEYS)] = {0};
    for (int i = 0; KEYS[i]; i++) {
        labels[i] = ch_quantity_find(KEYS[i])->label;
        symbols[i] = ch_units_symbol(units, ch_quantity_find(KEYS[i])->dimension);
    }
    ChTable *table = ch_table_new("extremes", "Largest values", FALSE);
    if (by_step)
        ch_extremes_add_titles(table, result);
    ch_table_add_words(table, "quantity", "Quantity", labels);
    ch_table_add_column(table, "value", "Value", "", CH_COLUMN_NUMBER);
    ch_table_add_words(table, "unit", "Unit", symbols);
    if (!by_step)
        ch_table_add_column(table, "at", result->abscissa, result->step_unit, CH_COLUMN_NUMBER);
    ch_table_add_column(table, "node", "Node", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "element", "Element", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "step", "Step", "", CH_COLUMN_INTEGER);
    return table;
}

json_t *ch_extremes_add(ChTable *table, const ChResult *result, const ChMesh *mesh, int first,
                        int count)
{
    gboolean by_step = g_str_equal(g_array_index(table->columns, ChColumn, 0).key, "case");
    json_t *all = json_object();
    for (int i = 0; KEYS[i]; i++) {
        const ChQuantity *quantity = ch_quantity_find(KEYS[i]);
        const ChResultField *layout = ch_quantity_get_layout(quantity, result, first);
        ChPeak peak =
            layout ? ch_peak_find(quantity, result, first, count, FALSE) : (ChPeak){0, -1};
        if (peak.site < 0)
            continue;
        int node = -1;
        int element = -1;
        ch_result_locate(result, mesh, layout->location, peak.site, &node, &element);
        double ids[] = {node < 0 ? NAN : (double)mesh->node_ids[node],
                        element < 0 ? NAN : (double)mesh->elements[element].id};
        double at = ch_result_step(result, peak.step)->value;
        if (peak.value != 0)
            ch_table_add_row(
                table, by_step
                           ? (double[]){peak.step, i, peak.value, i, ids[0], ids[1], peak.step + 1}
                           : (double[]){i, peak.value, i, at, ids[0], ids[1], peak.step + 1});
        json_object_set_new(
            all, KEYS[i],
            json_pack("{soso*so*so*}", "value", ch_json_number(peak.value), "at",
                      isfinite(at) ? json_real(at) : NULL, "node",
                      node < 0 ? NULL : json_integer(mesh->node_ids[node]), "element",
                      element < 0 ? NULL : json_integer(mesh->elements[element].id)));
    }
    return all;
}
