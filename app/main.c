#include "command.h"
#include "config.h"

#include <stdio.h>

static const struct {
    const char *name, *usage;
    int (*run)(int argc, char **argv);
} COMMANDS[] = {
    {"solve", "FILE [-o RESULTS.h5]    run the analyses and print their tables", ch_command_solve},
    {"check", "FILE                    read, validate and summarise", ch_command_check},
    {"convert", "IN OUT                write a model in another format", ch_command_convert},
    {"plot", "FILE -o FIGURE           draw a mode as PNG, SVG or PDF", ch_command_plot},
    {"script", "JOURNAL -o MODEL       build a model from edit commands", ch_command_script},
    {"reference", "                    list every kind of item and its fields",
     ch_command_reference},
};

static int print_help(void)
{
    puts("Chladni: finite elements for structural dynamics.\n\n"
         "  chladni [FILE]                        open the window");
    for (gsize i = 0; i < G_N_ELEMENTS(COMMANDS); i++)
        printf("  chladni %s %s\n", COMMANDS[i].name, COMMANDS[i].usage);
    puts("\n'chladni COMMAND --help' lists a command's options. Only the window needs a display.");
    return CH_EXIT_DONE;
}

static int dispatch(int argc, char **argv)
{
    const char *first = argc > 1 ? argv[1] : "";
    for (gsize i = 0; i < G_N_ELEMENTS(COMMANDS); i++)
        if (g_str_equal(first, COMMANDS[i].name))
            return COMMANDS[i].run(argc - 1, argv + 1);
    if (g_str_equal(first, "--help") || g_str_equal(first, "-h") || g_str_equal(first, "help"))
        return print_help();
    if (g_str_equal(first, "--version")) {
        puts("chladni " CH_VERSION);
        return CH_EXIT_DONE;
    }
    if (*first == '-')
        return ch_command_misuse("unknown option %s", first);
    if (argc > 2 || (argc == 2 && !g_file_test(first, G_FILE_TEST_EXISTS) && !strpbrk(first, "./")))
        return ch_command_misuse("unknown command “%s”", first);
#if CH_GUI
    return ch_command_window(argc, argv);
#else
    return ch_command_misuse("this build has no window");
#endif
}

int main(int argc, char **argv)
{
    return ch_command_main(dispatch, argc, argv);
}
