/* Each part of the source includes only the parts before it. */
#include "support/support.h"

static const char *const LAYERS[] = {
    "solver/base",    "solver/algebra",  "solver/model",   "solver/mesh", "solver/elements",
    "solver/results", "solver/analysis", "solver/formats", "ui/scene",    "ui/render",
    "ui/charts",      "ui/export",       "ui/widgets",
};

static void check_file(const char *path, gsize layer)
{
    g_autofree char *text = NULL;
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    for (gsize later = layer + 1; later < G_N_ELEMENTS(LAYERS); later++) {
        g_autofree char *include =
            g_strdup_printf("#include \"%s/", strchr(LAYERS[later], '/') + 1);
        if (strstr(text, include))
            g_test_fail_printf("%s includes %s", path, LAYERS[later]);
    }
    if (layer + 1 < G_N_ELEMENTS(LAYERS) &&
        (strstr(text, "#include <gtk") || strstr(text, "#include <adwaita")))
        g_test_fail_printf("%s includes GTK", path);
}

static int check_folder(const char *path, gsize layer)
{
    g_autoptr(GDir) folder = g_dir_open(path, 0, NULL);
    g_assert_nonnull(folder);
    int files = 0;
    for (const char *name; (name = g_dir_read_name(folder));) {
        g_autofree char *child = g_build_filename(path, name, NULL);
        if (g_file_test(child, G_FILE_TEST_IS_DIR)) {
            files += check_folder(child, layer);
        } else {
            check_file(child, layer);
            files++;
        }
    }
    return files;
}

static void test_includes_point_one_way(void)
{
    for (gsize layer = 0; layer < G_N_ELEMENTS(LAYERS); layer++)
        g_assert_cmpint(
            check_folder(g_test_get_filename(G_TEST_DIST, "..", LAYERS[layer], NULL), layer), >, 0);
}

int main(int argc, char **argv)
{
    start_tests(&argc, &argv);
    g_test_add_func("/layers/includes-point-one-way", test_includes_point_one_way);
    return g_test_run();
}
