#include "formats/tables/csv_reader.h"

#include "base/number.h"
#include "formats/import.h"
#include "formats/measured.h"
#include "model/record.h"

#include <string.h>

enum {
    MODE,
    FREQUENCY,
    NODE,
    X,
    Y,
    Z,
    DAMPING,
    UX,
    ANALYSIS = UX + 6,
    COLUMNS
};
enum {
    MOST_MODES = 2000
};

static const char NAMES[] =
    "mode/step frequency/frequency_hz/value/hz node/point x y z damping_ratio/damping ux uy uz "
    "ux_imaginary uy_imaginary uz_imaginary analysis";

typedef struct {
    double at[COLUMNS];
} Row;

typedef struct {
    int of[COLUMNS]; /* the cell of each, or −1 */
    double damping_factor;
    char separator;
} Heading;

/* A unit in brackets after a name is passed over, but for the per cent of a damping. */
static gboolean parse_heading(const char *line, Heading *heading)
{
    *heading = (Heading){.damping_factor = 1,
                         .separator = strchr(line, '\t')  ? '\t'
                                      : strchr(line, ';') ? ';'
                                      : strchr(line, '|') ? '|'
                                                          : ','};
    g_auto(GStrv) cells = ch_record_split(line, heading->separator);
    for (int column = 0; column < COLUMNS; column++)
        heading->of[column] = -1;
    for (int cell = 0; cells[cell]; cell++) {
        gboolean in_percent = strchr(cells[cell], '%') != NULL;
        cells[cell][strcspn(cells[cell], "([%")] = '\0';
        int column = ch_words_find(NAMES, g_strdelimit(g_strstrip(cells[cell]), " ", '_'));
        if (column >= 0 && heading->of[column] < 0)
            heading->of[column] = cell;
        heading->damping_factor = column == DAMPING && in_percent ? 0.01 : heading->damping_factor;
    }
    return heading->of[MODE] >= 0 && heading->of[NODE] >= 0 &&
           (heading->of[UX] >= 0 || heading->of[UX + 1] >= 0 || heading->of[UX + 2] >= 0);
}

gboolean ch_csv_recognise(GBytes *bytes, const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text, "\n", 12);
    Heading heading;
    for (int i = 0; i < 10 && lines[i]; i++)
        if (parse_heading(lines[i], &heading))
            return TRUE;
    return FALSE;
}

static Row parse_row(ChLines *in, const Heading *heading, char **cells)
{
    g_auto(GStrv) names = g_strsplit(NAMES, " ", -1);
    int count = (int)g_strv_length(cells);
    Row row = {0};
    for (int column = 0; column < ANALYSIS; column++) {
        const char *cell = heading->of[column] >= 0 && heading->of[column] < count
                               ? cells[heading->of[column]]
                               : "";
        gboolean is_id = column == MODE || column == NODE;
        names[column][strcspn(names[column], "/")] = '\0';
        if (column > Z && !*cell && heading->of[column] < count)
            continue;
        if (!ch_number_parse_typed(cell, &row.at[column]))
            ch_lines_fail(in, "the %s must be a number, not “%.30s”", names[column], cell);
        else if (is_id && (row.at[column] < 1 || row.at[column] > G_MAXINT ||
                           row.at[column] != floor(row.at[column])))
            ch_lines_fail(in, "the %s must be a whole number above 0, not “%.30s”", names[column],
                          cell);
    }
    row.at[DAMPING] *= heading->damping_factor;
    if (fabs(row.at[DAMPING]) > 1)
        ch_lines_fail(in,
                      "a damping ratio of %s is past critical; head the column “damping (%%)” if "
                      "it is in per cent",
                      ch_number_exact(row.at[DAMPING]).text);
    return row;
}

static void add_point(ChImport *import, const Row *row)
{
    int id = (int)row->at[NODE];
    int node = ch_mesh_find_node(import->mesh, id);
    ChVec3 point = ch_vec3(row->at[X], row->at[Y], row->at[Z]);
    if (node >= 0 && ch_vec3_distance(point, import->mesh->points[node]) > 0)
        ch_lines_fail(import->in, "node %d was in another place on an earlier line", id);
    if (node >= 0)
        return;
    ch_import_node(import, id, point);
    ch_import_element(import, 0, "point", &id);
}

/* `modes` gets the first row of each. Only the first analysis of a table is read. */
static void read_rows(ChImport *import, const Heading *heading, GArray *rows, GArray *modes)
{
    ChLines *in = import->in;
    g_autofree char *analysis = NULL;
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (const char *line; (line = ch_lines_take(in));) {
        g_auto(GStrv) cells = ch_record_split(line, heading->separator);
        if (!line[strspn(line, " \t,;|\"")] || *line == '#' || parse_heading(line, &(Heading){0}))
            continue;
        const char *own =
            heading->of[ANALYSIS] >= 0 && heading->of[ANALYSIS] < (int)g_strv_length(cells)
                ? cells[heading->of[ANALYSIS]]
                : "";
        analysis = analysis ? analysis : g_strdup(own);
        if (!g_str_equal(analysis, own))
            break;
        Row row = parse_row(in, heading, cells);
        guint mode = 0;
        while (mode < modes->len && g_array_index(modes, Row, mode).at[MODE] != row.at[MODE])
            mode++;
        g_array_append_vals(modes, &row, mode == modes->len);
        if (g_array_index(modes, Row, mode).at[FREQUENCY] != row.at[FREQUENCY])
            ch_lines_fail(in, "mode %.0f had another frequency on an earlier line", row.at[MODE]);
        if (!g_hash_table_add(seen, g_strdup_printf("%u %.0f", mode, row.at[NODE])))
            ch_lines_fail(in, "mode %.0f has node %.0f twice", row.at[MODE], row.at[NODE]);
        if (modes->len > MOST_MODES)
            ch_lines_fail(in, "a table may have up to %d modes", MOST_MODES);
        if (!in->error)
            add_point(import, &row);
        row.at[MODE] = mode;
        g_array_append_val(rows, row);
    }
    if (!in->error && (rows->len == 0 || rows->len != modes->len * import->mesh->node_count))
        ch_lines_fail(in,
                      "the table ends with %u lines for %u modes at %d nodes; each mode needs a "
                      "line for each node",
                      rows->len, modes->len, import->mesh->node_count);
}

static ChResult *new_result(const GArray *rows, const GArray *modes, const ChMesh *mesh)
{
    ChResult *result = ch_measured_modes_new();
    gboolean is_complex = FALSE;
    for (guint i = 0; i < 3 * rows->len; i++)
        is_complex |= g_array_index(rows, Row, i / 3).at[UX + 3 + i % 3] != 0;
    for (guint mode = 0; mode < modes->len; mode++)
        ch_measured_modes_add(
            result, g_array_index(modes, Row, mode).at[FREQUENCY],
            g_array_index(modes, Row, mode).at[DAMPING],
            ch_result_field_new(CH_DISPLACEMENT, mesh->node_count, 3, is_complex));
    for (guint i = 0; i < rows->len; i++) {
        const double *row = g_array_index(rows, Row, i).at;
        const ChResultField *field = ch_result_step(result, (int)row[MODE])->fields->pdata[0];
        for (gsize part = 0; part <= (gsize)is_complex; part++)
            memcpy((part ? field->imaginary : field->real) +
                       3 * (gsize)ch_mesh_find_node(mesh, (int)row[NODE]),
                   row + UX + 3 * part, 3 * sizeof(double));
    }
    return result;
}

gboolean ch_csv_read(const char *path, ChContents *contents, const ChProgress *progress,
                     GError **error)
{
    g_autoptr(ChLines) in = ch_lines_open(path, error);
    if (!in)
        return FALSE;
    g_autoptr(ChImport) import = ch_import_new(in, contents->messages);
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(Row));
    g_autoptr(GArray) modes = g_array_new(FALSE, FALSE, sizeof(Row));
    Heading heading = {0};
    const char *line = ch_lines_take(in);
    while (line && !parse_heading(line, &heading))
        line = ch_lines_take(in);
    if (!line || heading.of[FREQUENCY] < 0 || heading.of[X] < 0 || heading.of[Y] < 0 ||
        heading.of[Z] < 0) {
        in->place.line = line ? in->place.line : 1;
        ch_lines_fail(in, "a table of modes needs the columns mode, frequency, node, x, y, z, and "
                          "some of ux, uy and uz");
    }
    read_rows(import, &heading, rows, modes);
    if (!ch_import_finish(import, NULL, contents, error))
        return FALSE;
    contents->results = ch_results_new(contents->model);
    g_ptr_array_add(contents->results->results, new_result(rows, modes, contents->model->mesh));
    return TRUE;
}
