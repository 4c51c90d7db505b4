/* chladni check */
#include "analysis/check.h"
#include "analysis/load.h"
#include "command.h"
#include "report.h"

#include <stdio.h>

static json_t *list_names(const ChModel *model, ChCategory category)
{
    json_t *names = json_array();
    for (int i = 0; i < ch_model_count(model, category); i++)
        json_array_append_new(names, json_string(ch_model_item(model, category, i)->name));
    return names;
}

static void print_names(const ChModel *model, ChCategory category)
{
    enum {
        MOST_SHOWN = 8
    };
    int count = ch_model_count(model, category);
    printf("%s:%s", ch_category_info(category)->label, count ? "" : " none");
    for (int i = 0; i < MIN(count, MOST_SHOWN); i++)
        printf("%s %s", i ? "," : "", ch_model_item(model, category, i)->name);
    if (count > MOST_SHOWN)
        printf(" and %d more", count - MOST_SHOWN);
    putchar('\n');
}

static void report_loads(json_t *report, const ChStructure *structure, gboolean print)
{
    json_t *resultants = json_object();
    for (int i = 0; i < ch_model_count(structure->model, CH_LOADS); i++) {
        const ChItem *load = ch_model_item(structure->model, CH_LOADS, i);
        g_autofree ChWrench *nodal = ch_load_dup_nodal(load, structure, NULL);
        if (!nodal)
            continue;
        ChWrench sum = ch_load_resultant(nodal, structure->mesh);
        json_object_set_new(resultants, load->name,
                            json_pack("{soso}", "force", ch_json_numbers(sum.force.at, 3), "moment",
                                      ch_json_numbers(sum.moment.at, 3)));
        if (print)
            printf("“%s” totals (%.6g, %.6g, %.6g), with a moment of (%.6g, %.6g, %.6g) about the "
                   "origin.\n",
                   load->name, sum.force.x, sum.force.y, sum.force.z, sum.moment.x, sum.moment.y,
                   sum.moment.z);
    }
    json_object_set_new(report, "resultants", resultants);
}

int ch_command_check(int argc, char **argv)
{
    gboolean json = FALSE;
    int problem = 0;
    const GOptionEntry entries[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &json, "Print one JSON object", NULL},
        CH_PROBLEM_OPTION(&problem),
        {0},
    };
    if (!ch_command_parse(argc, argv, "FILE",
                          "Read, validate and summarise a model, without solving it.", entries, 1))
        return CH_EXIT_USAGE;
    g_autoptr(ChContents) contents = ch_command_read(argv[1], NULL, problem);
    if (!contents)
        return CH_EXIT_FAILED;
    g_autoptr(ChMessages) findings = ch_messages_new();
    g_autoptr(ChStructure) structure = ch_check_model(contents->model, findings);
    /* A bare mesh is not at fault for having no sections yet. */
    for (guint i = 0; i < findings->len && contents->format->mesh_only; i++) {
        ChMessage *message = findings->pdata[i];
        message->severity = MIN(message->severity, CH_WARNING);
    }
    ch_command_print_messages(findings, argv[1]);
    ch_messages_merge(contents->messages, findings);

    g_autoptr(json_t) report = ch_report_new(structure, contents->messages);
    json_object_set_new(report, "errors", ch_report_list_messages(findings, CH_FAULT));
    if (!json)
        ch_report_print_model(report, contents->model);
    for (int category = CH_PARTS; category < CH_CATEGORY_COUNT; category++) {
        json_object_set_new(json_object_get(report, "model"), ch_category_info(category)->key,
                            list_names(contents->model, category));
        if (!json)
            print_names(contents->model, category);
    }
    report_loads(report, structure, !json);
    json_object_set_new(report, "notes", ch_report_list_messages(contents->messages, CH_NOTE));
    if (json)
        ch_report_print_json(report);
    else
        ch_report_print_notes(contents->messages);
    return ch_messages_get_fault(findings) ? CH_EXIT_FAILED : CH_EXIT_DONE;
}
