#include "formats/import_loads.h"

enum {
    FORCES,
    PRESSURES,
    TEMPERATURES,
    SPANS,
    HEAT,
    INITIAL,
    INITIAL_TEMPERATURES
};

const char *ch_import_case(ChImport *import, const char *wish)
{
    const char *name = ch_import_item(import, CH_CASES, "loads", wish, json_object());
    g_hash_table_insert(import->case_loads, (gpointer)name, json_array());
    return name;
}

gboolean ch_import_keep_case(ChImport *import, const char *load_case)
{
    if (json_array_size(g_hash_table_lookup(import->case_loads, load_case)) > 0)
        return TRUE;
    ch_import_enter(import, NULL, NULL, 0);
    g_hash_table_remove(import->case_loads, load_case);
    ch_model_remove(import->model, ch_model_find(import->model, CH_CASES, load_case));
    return FALSE;
}

void ch_import_enter(ChImport *import, const char *load_case, const char *function, double phase)
{
    if (load_case != import->load_case || function != import->function || phase != import->phase)
        memset(import->tables, 0, sizeof import->tables);
    import->load_case = load_case;
    import->function = function;
    import->phase = phase;
}

void ch_import_add_to_case(ChImport *import, const char *load_case, const char *load)
{
    char *key = g_strdup_printf("\tin %s\t%s", load_case ? load_case : "", load);
    if (g_hash_table_insert(import->known, key, NULL) && load_case)
        json_array_append_new(g_hash_table_lookup(import->case_loads, load_case),
                              json_string(load));
}

static json_t *with_function(const ChImport *import, json_t *values)
{
    if (import->function)
        json_object_set_new(values, "function", json_string(import->function));
    if (import->phase != 0)
        json_object_set_new(values, "phase", json_real(import->phase));
    return values;
}

const char *ch_import_load(ChImport *import, const char *kind, const char *wish, json_t *values)
{
    const char *name = ch_import_item(import, CH_LOADS, kind, wish, with_function(import, values));
    ch_import_add_to_case(import, import->load_case, name);
    return name;
}

static void join(ChImport *import, int id, gboolean of_elements, const char *kind, const char *wish,
                 json_t *values)
{
    ChImportGroup *group = ch_import_group(import, CH_LOADS, kind, wish, import->load_case,
                                           of_elements, with_function(import, values));
    if (group->ids->len == 0)
        ch_import_add_to_case(import, import->load_case, group->item->name);
    g_array_append_val(group->ids, id);
}

void ch_import_element_load(ChImport *import, int element, const char *kind, const char *wish,
                            json_t *values)
{
    join(import, element, TRUE, kind, wish, values);
}

static void add_row(ChImport *import, int table, const char *key, const double *row)
{
    static const char *const KINDS[][2] = {
        [FORCES] = {"force-table", "Forces"},
        [PRESSURES] = {"pressure-table", "Pressures"},
        [TEMPERATURES] = {"temperature-table", "Temperatures"},
        [SPANS] = {"line-table", "Line loads"},
        [HEAT] = {"heat-table", "Heat"},
        [INITIAL] = {"initial", "Initial motion"},
        [INITIAL_TEMPERATURES] = {"initial-temperature", "Initial temperatures"}};
    if (!import->tables[table]) {
        import->tables[table] =
            ch_import_table(import, CH_LOADS, KINDS[table][0], KINDS[table][1], import->load_case,
                            table == INITIAL_TEMPERATURES ? json_pack("{sf}", "temperature", 0.0)
                            : table == INITIAL            ? json_object()
                                                          : with_function(import, json_object()));
        ch_import_add_to_case(import, import->load_case, import->tables[table]->name);
    }
    ch_import_row(import, import->tables[table], key, row);
}

void ch_import_wrench(ChImport *import, int node, ChWrench wrench)
{
    double row[7] = {node};
    ch_import_point(import, node);
    memcpy(row + 1, wrench.at, sizeof wrench);
    if (ch_vec3_length(wrench.force) + ch_vec3_length(wrench.moment) != 0)
        add_row(import, FORCES, "rows", row);
}

static ChWrench along(const ChVec3 *axes, int freedom, double value)
{
    ChWrench wrench = {0};
    *(freedom < 3 ? &wrench.force : &wrench.moment) =
        ch_vec3_scale(axes ? axes[freedom % 3] : ch_vec3_axis(freedom % 3), value);
    return wrench;
}

void ch_import_force(ChImport *import, int node, const ChVec3 *axes, int freedom, double value)
{
    ch_import_wrench(import, node, along(axes, freedom, value));
}

void ch_import_displace(ChImport *import, int node, const ChAxes *axes, int freedom, double value)
{
    if (value != 0)
        join(import, node, FALSE, "displacement", "Displacement",
             ch_import_add_axes(
                 json_pack("{sososb}", "freedoms", ch_import_freedoms(CH_BIT(freedom)),
                           freedom < 3 ? "displacement" : "turn",
                           ch_json_numbers(ch_vec3_scale(ch_vec3_axis(freedom % 3), value).at, 3),
                           "holds", FALSE),
                 axes));
}

void ch_import_initial(ChImport *import, int node, const ChVec3 *axes, int freedom, int rate,
                       double value)
{
    double row[13] = {node};
    ch_import_point(import, node);
    memcpy(row + (rate ? 7 : 1), along(axes, freedom, value).at, sizeof(ChWrench));
    if (value != 0)
        add_row(import, INITIAL, "by_node", row);
}

void ch_import_pressure(ChImport *import, int element, int face, const double *pressures,
                        ChVec3 direction)
{
    const double *p = pressures;
    if (p[0] != 0 || p[1] != 0 || p[2] != 0 || p[3] != 0)
        add_row(import, PRESSURES, "rows",
                (const double[]){element, face, p[0], p[1], p[2], p[3], direction.x, direction.y,
                                 direction.z});
}

void ch_import_even_pressure(ChImport *import, int element, int face, double pressure)
{
    ch_import_pressure(import, element, face,
                       (const double[]){pressure, pressure, pressure, pressure}, ch_vec3(0, 0, 0));
}

int ch_import_find_face(ChImport *import, int element, const int *nodes, int count, int *corners)
{
    ChVec3 x[CH_MOST_NODES];
    int index = ch_import_find_element(import, element, x);
    const ChCell *cell =
        index < 0 ? NULL : ch_shape_info(import->mesh->elements[index].shape)->cell;
    for (int face = 0; cell && face < cell->face_count; face++) {
        int found = 0;
        for (int a = 0; a < 4; a++)
            corners[a] = cell->faces[face][a] < 0 ? 0
                                                  : import->mesh->node_ids[ch_mesh_element_nodes(
                                                        import->mesh, index)[cell->faces[face][a]]];
        for (int i = 0; i < count; i++)
            found += nodes[i] == corners[0] || nodes[i] == corners[1] || nodes[i] == corners[2] ||
                     nodes[i] == corners[3];
        if (found == count)
            return face + 1;
    }
    return 0;
}

void ch_import_heat(ChImport *import, int id, gboolean of_element, const double *values)
{
    if (values[0] != 0 || values[1] != 0 || values[2] != 0 || values[3] != 0)
        add_row(import, TEMPERATURES, of_element ? "by_element" : "rows",
                (const double[]){id, values[0], values[1], values[2], values[3]});
}

void ch_import_heat_row(ChImport *import, const char *key, const double *row)
{
    add_row(import, HEAT, key, row);
}

void ch_import_initial_temperature(ChImport *import, int node, int level, double temperature)
{
    add_row(import, INITIAL_TEMPERATURES, "by_node", (const double[]){node, level, temperature});
}

void ch_import_span(ChImport *import, int element, double from, double to, ChVec3 first,
                    ChVec3 last)
{
    if (from == to)
        add_row(import, SPANS, "forces",
                (const double[]){element, from, first.x, first.y, first.z});
    else
        add_row(
            import, SPANS, "rows",
            (const double[]){element, from, to, first.x, first.y, first.z, last.x, last.y, last.z});
}

json_t *ch_import_rows(const double *cells, int count, int width)
{
    json_t *rows = json_array();
    for (gsize row = 0; row < (gsize)count; row++)
        json_array_append_new(rows, ch_json_numbers(cells + row * width, width));
    return rows;
}

const char *ch_import_history(ChImport *import, const char *wish, const GArray *pairs,
                              gboolean hold)
{
    json_t *rows =
        ch_import_rows((const double *)(gconstpointer)pairs->data, (int)pairs->len / 2, 2);
    if (pairs->len == 2)
        json_array_append_new(rows, json_pack("[ff]", g_array_index(pairs, double, 0) + 1,
                                              hold * g_array_index(pairs, double, 1)));
    return ch_import_shared(import, CH_FUNCTIONS, "table", wish,
                            json_pack("{sosb}", "rows", rows, "hold", hold));
}
