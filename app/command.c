#include "command.h"

#include "model/edit.h"

#include <glib/gstdio.h>
#include <locale.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>

int ch_command_misuse(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *message = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    fprintf(stderr, "chladni: %s\nTry 'chladni --help'.\n", message);
    return CH_EXIT_USAGE;
}

int ch_command_fail(const GError *error)
{
    fprintf(stderr, "%s\n", error->message);
    return CH_EXIT_FAILED;
}

int ch_command_main(int (*dispatch)(int argc, char **argv), int argc, char **argv)
{
    /* Text follows the user's locale; numbers always have a point. */
    if (!setlocale(LC_ALL, "") || !g_get_charset(NULL))
        setlocale(LC_CTYPE, "C.UTF-8");
    setlocale(LC_NUMERIC, "C");
    /* A quota on the size of files is then an error like a full disk. */
    signal(SIGXFSZ, SIG_IGN);
    int status = dispatch(argc, argv);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        fputs("chladni: standard output cannot be written\n", stderr);
        return CH_EXIT_FAILED;
    }
    return status;
}

gboolean ch_command_parse(int argc, char **argv, const char *operands, const char *summary,
                          const GOptionEntry *options, int count)
{
    g_autofree char *program = g_strconcat("chladni ", argv[0], NULL);
    g_set_prgname(program);
    g_autoptr(GOptionContext) context = g_option_context_new(operands);
    g_autoptr(GError) error = NULL;
    g_option_context_set_summary(context, summary);
    g_option_context_add_main_entries(context, options, NULL);
    if (!g_option_context_parse(context, &argc, &argv, &error)) {
        ch_command_misuse("%s", error->message);
        return FALSE;
    }
    if (argc > 1 && g_str_equal(argv[1], "--")) {
        for (int i = 1; i < argc - 1; i++)
            argv[i] = argv[i + 1];
        argc--;
    }
    if (argc - 1 != count)
        ch_command_misuse("usage: %s %s", program, operands);
    return argc - 1 == count;
}

void ch_command_print_messages(const ChMessages *messages, const char *path)
{
    for (guint i = 0; i < messages->len; i++) {
        const ChMessage *message = messages->pdata[i];
        if (message->severity == CH_NOTE)
            continue;
        fprintf(stderr, "%s%s%.*s%s%s\n", message->place_length ? "" : path,
                message->place_length ? "" : ": ", message->place_length, message->text,
                message->severity == CH_WARNING ? "warning: " : "",
                message->text + message->place_length);
    }
}

ChContents *ch_command_read(const char *path, const ChFormat *format, int problem)
{
    g_autoptr(GError) error = NULL;
    ChContents *contents = ch_contents_read_problem(path, format, problem, NULL, &error);
    if (contents)
        ch_command_print_messages(contents->messages, path);
    else
        ch_command_fail(error);
    return contents;
}

typedef struct {
    gboolean terminal;
    ChTimings *timings;
} Display;

static void show_progress(const char *stage, double fraction, gpointer data)
{
    const Display *display = data;
    ch_timings_enter(display->timings, stage);
    if (!display->terminal)
        return;
    if (fraction >= 0)
        fprintf(stderr, "\r\033[K%s %.0f %%", stage, 100 * fraction);
    else
        fprintf(stderr, "\r\033[K%s", stage);
}

gboolean ch_command_run(ChContents *contents, const char *path, ChRunOptions options,
                        ChTimings *timings)
{
    gboolean terminal = isatty(STDERR_FILENO);
    options.progress = (ChProgress){NULL, show_progress, &(Display){terminal, timings}};
    g_autoptr(ChMessages) messages = ch_messages_new();
    g_autoptr(ChResults) earlier = contents->results;
    options.earlier = options.earlier ? options.earlier : earlier;
    contents->results = ch_run_analyses(contents->model, &options, messages, NULL);
    if (terminal)
        fputs("\r\033[K", stderr);
    ch_command_print_messages(messages, path);
    if (contents->results)
        ch_messages_merge(contents->results->messages, contents->messages);
    return contents->results != NULL;
}

gboolean ch_command_override(ChContents *contents, const char *key, json_t *value, GError **error)
{
    g_autoptr(json_t) values = json_pack("{so}", key, value);
    g_autoptr(ChModel) original = ch_model_dup_with_analysis(contents->model);
    g_autoptr(ChModel) model = ch_model_ref(original);
    for (int i = 0; i < ch_model_count(original, CH_ANALYSES); i++) {
        const ChItem *analysis = ch_model_item(original, CH_ANALYSES, i);
        if (!ch_kind_find_field(analysis->kind, key))
            continue;
        ChModel *changed = ch_edit_apply(
            &(ChEdit){CH_EDIT_SET, CH_ANALYSES, analysis->name, NULL, values}, model, error);
        if (!changed)
            return FALSE;
        ch_model_unref(model);
        model = changed;
    }
    ch_model_unref(contents->model);
    contents->model = g_steal_pointer(&model);
    return TRUE;
}

gboolean ch_command_same_file(const char *input, const char *output)
{
    GStatBuf a;
    GStatBuf b;
    return g_stat(input, &a) == 0 && g_stat(output, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}
