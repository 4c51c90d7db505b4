/* chladni convert */
#include "command.h"

static gboolean find_format(const char *key, const ChFormat **format)
{
    *format = ch_format_find(key);
    if (*format || !key)
        return TRUE;
    g_autoptr(GString) keys = g_string_new(NULL);
    for (const ChFormat *const *known = CH_FORMATS; *known; known++)
        g_string_append_printf(keys, "%s%s", keys->len ? ", " : "", (*known)->key);
    ch_command_misuse("there is no format “%s”; choose from %s", key, keys->str);
    return FALSE;
}

int ch_command_convert(int argc, char **argv)
{
    g_autofree char *from_key = NULL;
    g_autofree char *to_key = NULL;
    int problem = 0;
    const GOptionEntry entries[] = {
        CH_PROBLEM_OPTION(&problem),
        {"from", 0, 0, G_OPTION_ARG_STRING, &from_key,
         "Read this format, whatever the file looks like", "FORMAT"},
        {"to", 0, 0, G_OPTION_ARG_STRING, &to_key, "Write this format, whatever the extension",
         "FORMAT"},
        {0},
    };
    const ChFormat *from = NULL;
    const ChFormat *to = NULL;
    if (!ch_command_parse(argc, argv, "IN OUT", "Write a model or its results in another format.",
                          entries, 2) ||
        !find_format(from_key, &from) || !find_format(to_key, &to))
        return CH_EXIT_USAGE;
    if (ch_command_same_file(argv[1], argv[2]))
        return ch_command_misuse("the output would replace the input");
    g_autoptr(ChContents) contents = ch_command_read(argv[1], from, problem);
    if (!contents)
        return CH_EXIT_FAILED;
    g_autoptr(GError) error = NULL;
    g_ptr_array_set_size(contents->messages, 0);
    if (!ch_contents_write(contents, argv[2], to, &error))
        return ch_command_fail(error);
    ch_command_print_messages(contents->messages, argv[2]);
    return CH_EXIT_DONE;
}
