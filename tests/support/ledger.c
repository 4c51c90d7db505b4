/* What the tests leave for other tools: their comparisons, and their inputs as seeds for fuzzing.
 */
#include "support/support.h"

#include <stdio.h>

static FILE *ledger;

void open_ledger(void)
{
    g_autofree char *name = g_path_get_basename(g_get_prgname());
    g_autofree char *path = g_strconcat(g_test_get_dir(G_TEST_BUILT), "/", name, ".ledger", NULL);
    ledger = fopen(path, "we");
}

gboolean is_close(double found, double expected, double tolerance)
{
    char text[3][G_ASCII_DTOSTR_BUF_SIZE];
    const double numbers[] = {found, expected, tolerance};
    for (int i = 0; i < 3; i++)
        g_ascii_dtostr(text[i], sizeof text[i], numbers[i]);
    if (ledger && g_test_get_path() && expected != 0)
        fprintf(ledger, "%s\t%s\t%s\t%s\n", g_test_get_path(), text[0], text[1], text[2]);
    return fabs(found - expected) <= fabs(expected) * tolerance;
}

void keep_seed(const char *data, gsize size)
{
    if (!g_getenv("CHLADNI_SEEDS"))
        return;
    g_autofree char *name =
        g_compute_checksum_for_data(G_CHECKSUM_SHA1, (const guchar *)data, size);
    g_autofree char *path = g_build_filename(g_getenv("CHLADNI_SEEDS"), name, NULL);
    g_assert_true(
        g_file_set_contents_full(path, data, (gssize)size, G_FILE_SET_CONTENTS_NONE, 0644, NULL));
}
