/* chladni solve */
#include "command.h"
#include "nodal.h"
#include "report.h"

#include <stdio.h>

enum {
    NOT_GIVEN = G_MININT,
    MOST_THREADS = 1024,
    USUAL_ROWS = 60
};

typedef struct {
    char *output, *analysis, *matrices, *start, *solver;
    int modes, threads, problem;
    gboolean no_inertia_check, json, nodal, all_rows, timings;
} Options;

static void clear_options(Options *options)
{
    g_free(options->output);
    g_free(options->analysis);
    g_free(options->matrices);
    g_free(options->start);
    g_free(options->solver);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Options, clear_options)

/* A step of −1 stands for the whole result. With it comes the last step, or of sizes the first. */
static json_t *describe(const ChResult *result, int step, const ChMesh *mesh, gboolean nodal)
{
    json_t *entry = json_pack("{ssss}", "name", result->name, "type", result->type);
    json_object_update(entry, result->summary);
    json_object_del(entry, "cases");
    json_object_update(entry,
                       json_array_get(json_object_get(result->summary, "cases"), (size_t)step));
    if (nodal && result->steps->len > 0)
        ch_nodal_add(entry, result,
                     step >= 0                          ? step
                     : result->motion == CH_MOTION_NONE ? 0
                                                        : (int)result->steps->len - 1,
                     mesh);
    return entry;
}

static void print_json(json_t *report, const ChResults *results, gboolean nodal)
{
    json_t *analyses = json_array();
    for (guint i = 0; i < results->results->len; i++) {
        const ChResult *result = results->results->pdata[i];
        int cases = (int)json_array_size(json_object_get(result->summary, "cases"));
        for (int step = cases ? 0 : -1; step < cases; step++)
            json_array_append_new(analyses, describe(result, step, results->model->mesh, nodal));
    }
    json_object_set_new(report, "analyses", analyses);
    ch_report_print_json(report);
}

static void print_tables(const ChResults *results, gboolean all_rows)
{
    for (guint i = 0; i < results->results->len; i++) {
        const ChResult *result = results->results->pdata[i];
        printf("\n%s: %" JSON_INTEGER_FORMAT " equations\n", result->name,
               json_integer_value(json_object_get(result->summary, "equations")));
        for (guint t = 0; t < result->tables->len; t++) {
            const ChTable *table = result->tables->pdata[t];
            g_autofree char *text =
                ch_table_dup_text(table, all_rows || table->by_step ? G_MAXINT : USUAL_ROWS);
            printf("\n%s\n%s", table->title, text);
        }
    }
    putchar('\n');
    ch_report_print_notes(results->messages);
}

static int solve(const char *path, const Options *options)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(ChTimings) timings = ch_timings_new("Reading");
    g_autoptr(ChContents) contents = ch_command_read(path, NULL, options->problem);
    if (!contents)
        return CH_EXIT_FAILED;
    if ((options->modes != NOT_GIVEN &&
         !ch_command_override(contents, "modes", json_integer(options->modes), &error)) ||
        (options->solver &&
         !ch_command_override(contents, "solver", json_string(options->solver), &error)) ||
        (options->no_inertia_check &&
         !ch_command_override(contents, "inertia_check", json_false(), &error)))
        return ch_command_fail(error);
    g_autoptr(ChContents) start =
        options->start ? ch_command_read(options->start, &CH_FORMAT_HDF5, 0) : NULL;
    if (options->start && !start)
        return CH_EXIT_FAILED;
    ChRunOptions run = {.analysis = options->analysis,
                        .earlier = start ? start->results : NULL,
                        .threads = MAX(options->threads, 0),
                        .matrices_folder = options->matrices};
    if (!ch_command_run(contents, path, run, timings))
        return CH_EXIT_FAILED;
    ch_timings_enter(timings, "Writing");

    /* The tables come first, so that a failure to write loses nothing that can be printed. */
    g_autoptr(ChMessages) unused = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_structure_new(contents->model, NULL, unused);
    g_autoptr(json_t) report = ch_report_new(structure, contents->results->messages);
    if (options->json) {
        print_json(report, contents->results, options->nodal);
    } else {
        ch_report_print_model(report, contents->model);
        print_tables(contents->results, options->all_rows);
    }
    if (options->output && !ch_contents_write(contents, options->output, &CH_FORMAT_HDF5, &error))
        return ch_command_fail(error);
    if (options->timings)
        ch_timings_print(timings, options->threads);
    for (guint i = 0; i < contents->results->results->len; i++)
        if (ch_result_ended_early(contents->results->results->pdata[i]))
            return CH_EXIT_FAILED;
    return CH_EXIT_DONE;
}

int ch_command_solve(int argc, char **argv)
{
    g_auto(Options) options = {.modes = NOT_GIVEN, .threads = NOT_GIVEN};
    const GOptionEntry entries[] = {
        {"output", 'o', 0, G_OPTION_ARG_FILENAME, &options.output, "Write the results to this file",
         "RESULTS.h5"},
        {"analysis", 0, 0, G_OPTION_ARG_FILENAME, &options.analysis, "Run only this analysis",
         "NAME"},
        CH_PROBLEM_OPTION(&options.problem),
        {"modes", 0, 0, G_OPTION_ARG_INT, &options.modes, "Find this many modes", "N"},
        {"solver", 0, 0, G_OPTION_ARG_STRING, &options.solver,
         "lanczos, subspace, accelerated, sturm or slices", "NAME"},
        {"start", 0, 0, G_OPTION_ARG_FILENAME, &options.start,
         "Start from the modes of these results", "RESULTS.h5"},
        {"no-inertia-check", 0, 0, G_OPTION_ARG_NONE, &options.no_inertia_check,
         "Do not prove that no mode was missed", NULL},
        {"threads", 0, 0, G_OPTION_ARG_INT, &options.threads, "Use this many threads", "N"},
        {"json", 0, 0, G_OPTION_ARG_NONE, &options.json, "Print one JSON object and no tables",
         NULL},
        {"nodal", 0, 0, G_OPTION_ARG_NONE, &options.nodal,
         "Add the last step at each node to the JSON", NULL},
        {"all-rows", 0, 0, G_OPTION_ARG_NONE, &options.all_rows,
         "Print long tables, such as reactions, whole", NULL},
        {"timings", 0, 0, G_OPTION_ARG_NONE, &options.timings,
         "Print the time of each stage to standard error", NULL},
        {"matrices", 0, 0, G_OPTION_ARG_FILENAME, &options.matrices,
         "Write K.mtx and M.mtx to this folder", "DIR"},
        {0},
    };
    if (!ch_command_parse(argc, argv, "FILE", "Run the analyses of a model or a deck.", entries, 1))
        return CH_EXIT_USAGE;
    if (options.modes != NOT_GIVEN && options.modes < 1)
        return ch_command_misuse("--modes must be 1 or more");
    if (options.threads != NOT_GIVEN && (options.threads < 1 || options.threads > MOST_THREADS))
        return ch_command_misuse("--threads must be from 1 to %d", MOST_THREADS);
    const ChFormat *format = options.output ? ch_format_for_extension(options.output) : NULL;
    if (format && format != &CH_FORMAT_HDF5)
        return ch_command_misuse("results are written as HDF5; name the output like results.h5");
    return solve(argv[1], &options);
}
