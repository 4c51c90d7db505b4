/* The subcommands, and what they share. */
#pragma once

#include "analysis/analysis.h"
#include "formats/format.h"
#include "timings.h"

enum {
    CH_EXIT_DONE,
    CH_EXIT_FAILED,
    CH_EXIT_USAGE
};

/* Sets the locale, runs `dispatch`, and sees that its output was written. */
int ch_command_main(int (*dispatch)(int argc, char **argv), int argc, char **argv);

/* Each gets the arguments from its own name on. */
int ch_command_solve(int argc, char **argv);
int ch_command_check(int argc, char **argv);
int ch_command_convert(int argc, char **argv);
int ch_command_plot(int argc, char **argv);
int ch_command_script(int argc, char **argv);
int ch_command_reference(int argc, char **argv);
int ch_command_window(int argc, char **argv);

/* Parses options and leaves exactly `count` operands from argv[1] on; else explains. */
gboolean ch_command_parse(int argc, char **argv, const char *operands, const char *summary,
                          const GOptionEntry *options, int count);

/* These print to standard error and return the exit status. */
int ch_command_misuse(const char *format, ...) G_GNUC_PRINTF(1, 2);
int ch_command_fail(const GError *error);

/* Prints warnings and errors to standard error; those that name no file get `path`. */
void ch_command_print_messages(const ChMessages *messages, const char *path);

/* The option that chooses one of the problems of a deck. */
#define CH_PROBLEM_OPTION(variable)                                                                \
    {                                                                                              \
        "problem", 0, 0, G_OPTION_ARG_INT, (variable), "Take this one of the problems of a deck",  \
            "N"                                                                                    \
    }

/* Reads a file, printing its warnings or the error. `problem` is 0 if none was chosen. */
ChContents *ch_command_read(const char *path, const ChFormat *format, int problem);

/* Solves `contents->model` into `contents->results`, printing progress and messages. `timings` may
 * be NULL. */
gboolean ch_command_run(ChContents *contents, const char *path, ChRunOptions options,
                        ChTimings *timings);

/* Sets a field in every analysis that has it. Takes `value`. */
gboolean ch_command_override(ChContents *contents, const char *key, json_t *value, GError **error);

/* Whether writing `output` would replace `input`. */
gboolean ch_command_same_file(const char *input, const char *output);
