#include "support/support.h"

#include "formats/borrow.h"
#include "formats/native/native.h"

#include "mesh/parts.h"
#include "model/journal.h"

#include <string.h>

G_GNUC_PRINTF(1, 0) static json_t *parse_with(const char *format, va_list arguments)
{
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    json_error_t problem;
    json_t *value = json_loads(g_strdelimit(text, "'", '"'), 0, &problem);
    if (!value)
        g_error("%s in %s", problem.text, text);
    return value;
}

json_t *parse_json(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    json_t *value = parse_with(format, arguments);
    va_end(arguments);
    return value;
}

static ChVec3 map_box(ChVec3 parameters, gconstpointer data)
{
    return ch_vec3_combine(data, parameters.at, 3);
}

ChMesh *box_mesh(ChShape shape, ChVec3 a, ChVec3 b, ChVec3 c, int na, int nb, int nc)
{
    return ch_lattice_build(
        &(ChLattice){shape, {na, nb, nc}, .map = map_box, .data = (ChVec3[]){a, b, c}}, NULL);
}

ChMesh *brick_mesh(ChShape shape, ChVec3 size, int nx, int ny, int nz)
{
    return box_mesh(shape, ch_vec3(size.x, 0, 0), ch_vec3(0, size.y, 0), ch_vec3(0, 0, size.z), nx,
                    ny, nz);
}

ChModel *model_of(ChMesh *mesh)
{
    ChModel *model = ch_model_new(ch_catalog());
    ch_model_add(model, ch_part_new_of_mesh("Mesh", mesh));
    ch_mesh_unref(mesh);
    g_assert_true(ch_model_finish(model, NULL));
    add_item(&model, CH_SETS, "part", "All", "{'part': 'Mesh'}");
    add_item(&model, CH_MATERIALS, "isotropic", "Steel",
             "{'youngs_modulus': %g, 'poissons_ratio': %g, 'density': %g}", YOUNG, POISSON,
             DENSITY);
    return model;
}

static void apply(ChModel **model, ChEdit edit)
{
    g_autoptr(GError) error = NULL;
    ChModel *changed = ch_edit_apply(&edit, *model, &error);
    g_assert_no_error(error);
    ch_model_unref(*model);
    *model = changed;
}

void add_item(ChModel **model, ChCategory category, const char *kind, const char *name,
              const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autoptr(json_t) values = parse_with(format, arguments);
    va_end(arguments);
    apply(model, (ChEdit){CH_EDIT_ADD, category, name, kind, values});
}

void set_item(ChModel **model, ChCategory category, const char *name, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autoptr(json_t) values = parse_with(format, arguments);
    va_end(arguments);
    apply(model, (ChEdit){CH_EDIT_SET, category, name, NULL, values});
}

void add_section(ChModel **model, const char *kind, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *members = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    add_item(model, CH_SECTIONS, kind, "Section", "{'set': 'All', 'material': 'Steel', %s}",
             members);
}

void hold(ChModel **model, ChVec3 from, ChVec3 to, const char *freedoms)
{
    g_autofree char *name = ch_model_dup_free_name(*model, CH_SETS, "Held");
    g_auto(GStrv) words = g_strsplit(freedoms, " ", -1);
    g_autofree char *list = g_strjoinv("', '", words);
    add_item(model, CH_SETS, "box", name,
             "{'from': [%.17g, %.17g, %.17g], 'to': [%.17g, %.17g, %.17g]}", from.x, from.y, from.z,
             to.x, to.y, to.z);
    add_item(model, CH_SUPPORTS, "fixed", name, "{'set': '%s', 'freedoms': ['%s']}", name, list);
}

ChResults *solve(const ChModel *model)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ChMessages) messages = ch_messages_new();
    ChResults *results = ch_run_analyses(model, &(ChRunOptions){0}, messages, &error);
    g_assert_no_error(error);
    return results;
}

ChResults *solve_modes(const ChModel *model, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *members = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(ChModel) copy = ch_model_ref(model);
    add_item(&copy, CH_ANALYSES, "modal", "Modes", "{%s}", members);
    ChResults *results = solve(copy);
    g_assert_true(json_is_true(json_object_get(first_result(results)->summary, "complete")));
    return results;
}

const ChResult *first_result(const ChResults *results)
{
    return results->results->pdata[0];
}

int count_modes(const ChResults *results)
{
    return (int)first_result(results)->steps->len;
}

double frequency(const ChResults *results, int mode)
{
    g_assert_cmpint(mode, <=, count_modes(results));
    return ((const ChStep *)first_result(results)->steps->pdata[mode - 1])->value;
}

void assert_frequencies(const ChResults *results, int first_mode, const double *expected, int count,
                        double tolerance)
{
    for (int i = 0; i < count; i++) {
        double found = frequency(results, first_mode + i);
        if (!is_close(found, expected[i], tolerance))
            g_test_fail_printf("mode %d is %.7g, not %.7g", first_mode + i, found, expected[i]);
    }
}

const ChMessage *find_message(const ChMessages *messages, const char *part)
{
    for (guint i = 0; i < messages->len; i++)
        if (strstr(((const ChMessage *)messages->pdata[i])->text, part))
            return messages->pdata[i];
    return NULL;
}

int node_near(const ChMesh *mesh, ChVec3 point)
{
    int nearest = 0;
    for (int node = 1; node < mesh->node_count; node++)
        if (ch_vec3_distance(mesh->points[node], point) <
            ch_vec3_distance(mesh->points[nearest], point))
            nearest = node;
    return nearest;
}

char *scratch_path(const char *name)
{
    char *path = g_build_filename(g_get_user_cache_dir(), name, NULL);
    g_autofree char *folder = g_path_get_dirname(path);
    g_mkdir_with_parents(folder, 0700);
    return path;
}

char *write_scratch(const char *name, const char *text)
{
    char *path = scratch_path(name);
    keep_seed(text, strlen(text));
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

ChContents *read_text(const char *name, const char *text)
{
    g_autofree char *path = write_scratch(name, text);
    g_autoptr(GError) error = NULL;
    ChContents *contents = ch_contents_read(path, NULL, NULL, &error);
    g_assert_no_error(error);
    return contents;
}

char *read_error(const char *name, const char *text)
{
    g_autofree char *path = write_scratch(name, text);
    g_autoptr(GError) error = NULL;
    g_autoptr(ChContents) contents = ch_contents_read(path, NULL, NULL, &error);
    g_assert_null(contents);
    return g_strdup(error->message);
}

ChResults *solve_text(const char *name, const char *text)
{
    g_autoptr(ChContents) contents = read_text(name, text);
    return solve(contents->model);
}

void assert_errors(const char *name, const char *text, const char *const (*rows)[3], gsize count)
{
    for (gsize i = 0; i < count; i++) {
        g_test_message("%s", rows[i][2]);
        g_autofree char *changed = replaced(text, rows[i][0], rows[i][1]);
        g_autofree char *message = read_error(name, changed);
        assert_contains(message, rows[i][2]);
    }
}

void assert_same_models(const char *name, const char *text, const char *const (*rows)[2],
                        gsize count)
{
    g_autoptr(ChContents) clean = read_text(name, text);
    g_autofree char *expected = ch_native_dup_text(clean->model);
    for (gsize i = 0; i < count; i++) {
        g_autofree char *changed = replaced(text, rows[i][0], rows[i][1]);
        g_autoptr(ChContents) contents = read_text(name, changed);
        g_autofree char *found = ch_native_dup_text(contents->model);
        g_assert_cmpstr(found, ==, expected);
    }
}

double moved(const ChResults *results, int analysis, int step, int node, int freedom)
{
    const ChResult *result = results->results->pdata[analysis];
    g_autoptr(ChResultField) field = ch_result_dup_field(result, step, CH_DISPLACEMENT);
    return field->real[ch_mesh_find_node(results->model->mesh, node) * field->components + freedom];
}

char *replaced(const char *text, const char *from, const char *to)
{
    const char *at = strstr(text, from);
    g_assert_nonnull(at);
    return g_strdup_printf("%.*s%s%s", (int)(at - text), text, to, at + strlen(from));
}

void start_tests(int *argc, char ***argv)
{
    g_test_init(argc, argv, G_TEST_OPTION_ISOLATE_DIRS, NULL);
    open_ledger();
}

static ChModel *replay(const ChModel *model, const char *journal)
{
    g_autoptr(GError) error = NULL;
    keep_seed(journal, strlen(journal));
    ChModel *changed = ch_journal_replay_with(model, journal, CH_NOWHERE, ch_borrow, &error);
    g_assert_no_error(error);
    return changed;
}

ChModel *build(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *journal = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(ChModel) empty = ch_model_new_empty(ch_catalog());
    return replay(empty, journal);
}

char *build_error(const char *journal)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ChModel) empty = ch_model_new_empty(ch_catalog());
    g_assert_null(ch_journal_replay(empty, journal, (ChPlace){"journal", 0}, &error));
    return g_strdup(error->message);
}

void change(ChModel **model, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *journal = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_autoptr(ChModel) old = *model;
    *model = replay(old, journal);
}

char *write_cad(const char *name, const char *solids)
{
    g_autofree char *text =
        g_strdup_printf("SetFactory(\"OpenCASCADE\");\n%s\nSave \"%s\";\n", solids, name);
    g_autofree char *script = write_scratch("solids.geo", text);
    int status = 0;
    g_assert_true(g_spawn_sync(
        NULL, (char **)(const char *[]){"gmsh", script, "-parse_and_exit", NULL}, NULL,
        G_SPAWN_SEARCH_PATH | G_SPAWN_STDOUT_TO_DEV_NULL, NULL, NULL, NULL, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
    return scratch_path(name);
}

static double complex *dup_history(const ChResults *results, const char *key, ChVec3 point)
{
    const ChMesh *mesh = results->model->mesh;
    const ChQuantity *quantity = ch_quantity_find(key);
    int site = ch_probe_find_site((ChProbe){node_near(mesh, point), -1, NAN}, quantity,
                                  first_result(results), mesh);
    g_assert_cmpint(site, >=, 0);
    return ch_values_dup_history(quantity, first_result(results), site);
}

double complex value_at(const ChResults *results, const char *quantity, int step, ChVec3 point)
{
    g_autofree double complex *history = dup_history(results, quantity, point);
    g_assert_cmpint(step, <, count_modes(results));
    return history[step];
}

ChPeak peak_at(const ChResults *results, const char *quantity, ChVec3 point)
{
    g_autofree double complex *history = dup_history(results, quantity, point);
    ChPeak peak = {0};
    for (int step = 0; step < count_modes(results); step++)
        if (cabs(history[step]) > peak.value)
            peak = (ChPeak){cabs(history[step]), .step = step};
    return peak;
}

ChPeak peak_of(const ChResults *results, const char *quantity)
{
    return ch_peak_find(ch_quantity_find(quantity), first_result(results), 0, count_modes(results),
                        FALSE);
}

double figure_of(const ChResults *results, const char *path)
{
    g_auto(GStrv) keys = g_strsplit(path, "/", -1);
    const json_t *value = first_result(results)->summary;
    for (char **key = keys; *key; key++)
        value = json_is_array(value) ? json_array_get(value, g_ascii_strtoull(*key, NULL, 10))
                                     : json_object_get(value, *key);
    g_assert_true(json_is_number(value));
    return json_number_value(value);
}

void assert_no_warning(const ChResults *results)
{
    for (guint i = 0; i < results->messages->len; i++)
        if (((const ChMessage *)results->messages->pdata[i])->severity != CH_NOTE)
            g_assert_cmpstr(((const ChMessage *)results->messages->pdata[i])->text, ==, "");
}

char *solve_error(const ChModel *model)
{
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_autoptr(ChResults) results = ch_run_analyses(model, &(ChRunOptions){0}, messages, NULL);
    g_assert_null(results);
    return g_strdup(ch_messages_get_fault(messages)->text);
}

double at_load(const ChResults *results, const char *quantity, double level, ChVec3 point)
{
    const ChResult *result = first_result(results);
    int step = 0;
    g_assert_false(ch_result_ended_early(result));
    while (fabs(ch_result_step(result, step)->value - level) > 1e-9)
        g_assert_cmpint(++step, <, result->steps->len);
    return creal(value_at(results, quantity, step, point));
}
