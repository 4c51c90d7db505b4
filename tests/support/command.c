#include "support/command.h"

#include "support/support.h"

void clear_run(Run *run)
{
    g_free(run->out);
    g_free(run->err);
}

Run run(const char *line)
{
    g_auto(GStrv) argv = g_strsplit(line, " ", -1);
    for (char **word = argv; *word; word++) {
        gboolean is_mpi = g_str_equal(*word, "chladni-mpi");
        if (!is_mpi && !g_str_equal(*word, "chladni"))
            continue;
        g_free(*word);
        *word = g_strdup(g_getenv(is_mpi ? "CHLADNI_MPI" : "CHLADNI"));
        break;
    }
    g_auto(GStrv) environment =
        g_environ_unsetenv(g_environ_unsetenv(g_get_environ(), "DISPLAY"), "WAYLAND_DISPLAY");
    environment = g_environ_setenv(g_environ_setenv(environment, "LC_ALL", "de_DE.UTF-8", TRUE),
                                   "XDG_CACHE_HOME", g_get_user_cache_dir(), TRUE);
    g_autofree char *folder = scratch_path(".");
    Run result = {0};
    g_assert_true(g_spawn_sync(folder, argv, environment, G_SPAWN_SEARCH_PATH, NULL, NULL,
                               &result.out, &result.err, &result.status, NULL));
    g_assert_true(WIFEXITED(result.status));
    result.status = WEXITSTATUS(result.status);
    return result;
}

char *output_of(const char *line)
{
    g_auto(Run) result = run(line);
    g_assert_cmpstr(result.status ? result.err : "", ==, "");
    g_assert_cmpint(result.status, ==, 0);
    return g_steal_pointer(&result.out);
}

json_t *json_of(const char *line)
{
    g_autofree char *text = output_of(line);
    json_t *value = json_loads(text, 0, NULL);
    g_assert_nonnull(value);
    return value;
}
