#include "formats/measured.h"

ChResult *ch_measured_modes_new(void)
{
    ChResult *result = ch_result_new("Modes", "measured", "Mode", "Hz");
    ChTable *table = ch_table_new("modes", "Modes", TRUE);
    result->normalised = TRUE;
    ch_table_add_column(table, "mode", "Mode", "", CH_COLUMN_INTEGER);
    ch_table_add_column(table, "frequency_hz", "Frequency", "Hz", CH_COLUMN_NUMBER);
    ch_table_add_column(table, "damping_percent", "Damping", "%", CH_COLUMN_NUMBER);
    g_ptr_array_add(result->tables, table);
    json_object_update_new(result->summary,
                           json_pack("{s[]s[]}", "frequencies_hz", "damping_ratios"));
    return result;
}

void ch_measured_modes_add(ChResult *result, double hertz, double damping_ratio,
                           ChResultField *shape)
{
    g_ptr_array_add(ch_result_add_step(result, hertz, NULL)->fields, shape);
    ch_table_add_row(result->tables->pdata[0],
                     (double[]){result->steps->len, hertz, 100 * damping_ratio});
    json_array_append_new(json_object_get(result->summary, "frequencies_hz"),
                          ch_json_number(hertz));
    json_array_append_new(json_object_get(result->summary, "damping_ratios"),
                          ch_json_number(damping_ratio));
}
