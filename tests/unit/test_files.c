/* The model file, the results file, and the kinds that they hold. */
#include "base/safe_file.h"
#include "formats/hdf5/node.h"
#include "formats/native/native.h"
#include "model/edit.h"
#include "support/support.h"

#include <glib/gstdio.h>
#include <locale.h>
#include <signal.h>
#include <sys/resource.h>

static ChModel *new_plate(void)
{
    ChModel *model = model_of(brick_mesh(CH_SHAPE_QUAD8, ch_vec3(1.0 / 3, 0.7, 0), 2, 2, 0));
    set_item(&model, CH_SETTINGS, "Model", "{'title': '=<b>Plate & \\\\ “é”', 'units': 'si'}");
    add_item(&model, CH_SECTIONS, "shell", "Section",
             "{'set': 'All', 'material': 'Steel', 'thickness': 1e-2}");
    hold(&model, AT_X(0), CLAMPED);
    return model;
}

static void test_every_kind_is_described_and_survives_saving(void)
{
    g_autoptr(ChModel) model = ch_model_new(ch_catalog());
    for (int category = CH_PARTS; category < CH_CATEGORY_COUNT; category++) {
        for (const ChKind *const *kind = ch_catalog()->kinds[category]; *kind; kind++) {
            g_assert_cmpint((*kind)->category, ==, category);
            g_assert_true(g_str_has_suffix((*kind)->help, "."));
            for (const ChField *field = (*kind)->fields; field->key; field++) {
                g_assert_true(*field->label && g_str_has_suffix(field->help, "."));
                g_assert_true(ch_kind_find_field(*kind, field->key) == field);
                g_assert_false(g_str_equal(field->key, "name") || g_str_equal(field->key, "kind"));
            }
            add_item(&model, category, (*kind)->key, (*kind)->key, "{}");
        }
    }
    g_autofree char *text = ch_native_dup_text(model);
    g_autoptr(ChContents) contents = read_text("model.chladni", text);
    g_autofree char *again = ch_native_dup_text(contents->model);
    g_assert_cmpstr(again, ==, text);
}

static void test_numbers_come_back_to_the_last_bit(void)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(5);
    for (int i = 0; i < 20000; i++) {
        double value =
            g_rand_double_range(random, -1, 1) * pow(10, g_rand_int_range(random, -30, 30));
        g_autoptr(json_t) parsed = json_loads(ch_number_exact(value).text, JSON_DECODE_ANY, NULL);
        g_assert_cmpfloat(json_number_value(parsed), ==, value);
    }
    g_assert_cmpstr(ch_number_exact(0.3).text, ==, "0.3");
    g_assert_cmpstr(ch_number_exact(2.1e11).text, ==, "2.1e11");
    g_assert_cmpstr(ch_number_padded(999.96, 4).text, ==, "1000");
}

static void test_bad_models_get_the_line_and_the_cause(void)
{
    static const char MODEL[] =
        "{\"format\": \"chladni-model\",\n\"version\": 1,\n\"materials\": [\n{\"name\": \"A\", "
        "\"kind\": \"isotropic\",\n"
        "\"youngs_modulus\": 1e9, \"poissons_ratio\": 0.3,\n\"density\": 1000}],\n"
        "\"sections\": [{\"name\": \"S\", \"kind\": \"solid\", \"material\": \"A\"}]}\n";
    static const char *const CASES[][3] = {
        {"1,", "2,", ":2: this model was saved by a newer Chladni"},
        {"1000", "-1", ":6: material “A”: Density must be 0 or more, not -1"},
        {"1000", "\"heavy\"", ":6: material “A”: Density must be a number"},
        {"density", "densty", ":6: material “A”: the kind \"isotropic\" has no field \"densty\""},
        {"\"youngs_modulus\": 1e9,", "", ":4: material “A”: \"youngs_modulus\" is missing"},
        {"isotropic", "rubber", ":4: there is no kind of material called \"rubber\""},
        {"\"material\": \"A\"", "\"material\": \"B\"",
         ":7: section “S”: there is no material named “B”"},
        {"sections", "section", ":7: a model has no \"section\""},
        {"0.3,", "0,3,", ":5: the JSON is damaged"},
    };
    for (gsize i = 0; i < G_N_ELEMENTS(CASES); i++) {
        g_autofree char *text = replaced(MODEL, CASES[i][0], CASES[i][1]);
        g_autofree char *message = read_error("model.chladni", text);
        assert_contains(message, CASES[i][2]);
    }
}

static void test_references_follow_a_rename_and_a_removal(void)
{
    g_autoptr(ChModel) model = new_plate();
    g_autofree char *before = ch_native_dup_text(model);
    g_autoptr(ChModel) renamed =
        ch_edit_apply(&(ChEdit){CH_EDIT_RENAME, CH_MATERIALS, "Steel", "Iron"}, model, NULL);
    g_autoptr(ChModel) removed =
        ch_edit_apply(&(ChEdit){CH_EDIT_REMOVE, CH_MATERIALS, "Iron"}, renamed, NULL);
    g_autoptr(json_t) one = ch_item_dup_values(ch_model_item(renamed, CH_SECTIONS, 0));
    g_autoptr(json_t) other = ch_item_dup_values(ch_model_item(removed, CH_SECTIONS, 0));
    g_assert_cmpstr(json_string_value(json_object_get(one, "material")), ==, "Iron");
    g_assert_true(json_is_null(json_object_get(other, "material")));
    g_assert_null(ch_edit_apply(&(ChEdit){CH_EDIT_RENAME, CH_SETS, "Held", "All"}, model, NULL));
    g_autofree char *after = ch_native_dup_text(model);
    g_assert_cmpstr(after, ==, before);
}

static char *write_results(const ChResults *results)
{
    char *path = scratch_path("results.h5");
    g_assert_true(
        ch_contents_write(&(ChContents){results->model, (ChResults *)results}, path, NULL, NULL));
    return path;
}

static void assert_same_results(const ChResults *found, const ChResults *expected)
{
    const ChResult *a = first_result(found);
    const ChResult *b = first_result(expected);
    g_autofree char *model_a = ch_native_dup_text(found->model);
    g_autofree char *model_b = ch_native_dup_text(expected->model);
    g_autofree char *summary_a = ch_json_format(a->summary);
    g_autofree char *summary_b = ch_json_format(b->summary);
    g_assert_cmpstr(model_a, ==, model_b);
    g_assert_cmpstr(summary_a, ==, summary_b);
    g_assert_cmpuint(found->messages->len, ==, expected->messages->len);
    for (int step = 0; step < count_modes(expected); step++) {
        g_autoptr(ChResultField) one = ch_result_dup_field(a, step, CH_DISPLACEMENT);
        g_autoptr(ChResultField) other = ch_result_dup_field(b, step, CH_DISPLACEMENT);
        g_assert_cmpfloat(frequency(found, step + 1), ==, frequency(expected, step + 1));
        g_assert_cmpmem(one->real, sizeof(double) * one->count * one->components, other->real,
                        sizeof(double) * other->count * other->components);
    }
    for (guint t = 0; t < b->tables->len; t++) {
        g_autofree char *one = ch_table_dup_text(a->tables->pdata[t], G_MAXINT);
        g_autofree char *other = ch_table_dup_text(b->tables->pdata[t], G_MAXINT);
        g_assert_cmpstr(one, ==, other);
    }
}

static void test_results_come_back_whole(void)
{
    g_autoptr(ChModel) model = new_plate();
    g_autoptr(ChResults) results = solve(model);
    g_autofree char *path = write_results(results);
    g_autoptr(ChContents) contents = ch_contents_read(path, NULL, NULL, NULL);
    assert_same_results(contents->results, results);
}

static void test_newer_and_cut_results_are_refused(void)
{
    g_autoptr(ChModel) model = new_plate();
    g_autoptr(ChResults) results = solve(model);
    g_autofree char *path = write_results(results);
    gboolean failed = FALSE;
    ChNode file = {H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT), &failed};
    H5Adelete(file.id, "version");
    ch_node_set_number(file, "version", 99);
    ch_node_close(&file);
    g_autoptr(GError) newer = NULL;
    g_assert_null(ch_contents_read(path, NULL, NULL, &newer));
    assert_contains(newer->message, "newer Chladni");

    g_assert_cmpint(truncate(path, 5000), ==, 0);
    g_autoptr(GError) cut = NULL;
    g_assert_null(ch_contents_read(path, NULL, NULL, &cut));
    assert_contains(cut->message, "cut short");
}

static void test_a_failed_write_leaves_the_old_file(void)
{
    g_autofree char *path = write_scratch("kept/model.chladni", "old");
    struct rlimit usual;
    getrlimit(RLIMIT_FSIZE, &usual);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
    gboolean written = ch_safe_file_write(path, "something longer", 16, NULL);
    setrlimit(RLIMIT_FSIZE, &usual);
    g_assert_false(written);
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, "old");
    g_autofree char *folder_path = g_path_get_dirname(path);
    g_autoptr(GDir) folder = g_dir_open(folder_path, 0, NULL);
    g_assert_nonnull(g_dir_read_name(folder));
    g_assert_null(g_dir_read_name(folder));
}

static void test_a_german_locale_changes_no_number(void)
{
    g_autoptr(ChModel) model = new_plate();
    g_autoptr(ChResults) results = solve(model);
    g_autofree char *text = ch_native_dup_text(results->model);
    g_assert_nonnull(setlocale(LC_ALL, "de_DE.UTF-8"));
    g_assert_cmpstr(localeconv()->decimal_point, ==, ",");

    g_autofree char *german_text = ch_native_dup_text(results->model);
    g_autoptr(ChContents) reread = read_text("model.chladni", german_text);
    g_autoptr(ChResults) german_results = solve(reread->model);
    g_autofree char *path = write_results(german_results);
    g_autoptr(ChContents) stored = ch_contents_read(path, NULL, NULL, NULL);
    double typed = 0;
    gboolean accepted = ch_number_parse_typed(" 2,5e3 ", &typed);
    setlocale(LC_ALL, "C");
    g_assert_cmpstr(german_text, ==, text);
    assert_same_results(stored->results, results);
    g_assert_true(accepted && typed == 2500);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/files/every-kind-is-described-and-survives-saving",
                    test_every_kind_is_described_and_survives_saving);
    g_test_add_func("/files/numbers-come-back-to-the-last-bit",
                    test_numbers_come_back_to_the_last_bit);
    g_test_add_func("/files/bad-models-get-the-line-and-the-cause",
                    test_bad_models_get_the_line_and_the_cause);
    g_test_add_func("/files/references-follow-a-rename-and-a-removal",
                    test_references_follow_a_rename_and_a_removal);
    g_test_add_func("/files/results-come-back-whole", test_results_come_back_whole);
    g_test_add_func("/files/newer-and-cut-results-are-refused",
                    test_newer_and_cut_results_are_refused);
    g_test_add_func("/files/a-failed-write-leaves-the-old-file",
                    test_a_failed_write_leaves_the_old_file);
    g_test_add_func("/files/a-german-locale-changes-no-number",
                    test_a_german_locale_changes_no_number);
    return g_test_run();
}
