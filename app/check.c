/* chladni check */
#include "analysis/check.h"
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

int ch_command_check(int argc, char **argv)
{
    gboolean json = FALSE;
    const GOptionEntry entries[] = {
        {"json", 0, 0, G_OPTION_ARG_NONE, &json, "Print one JSON object", NULL},
        {0},
    };
    if (!ch_command_parse(argc, argv, "FILE",
                          "Read, validate and summarise a model, without solving it.", entries, 1))
        return CH_EXIT_USAGE;
    g_autoptr(ChContents) contents = ch_command_read(argv[1], NULL);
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
    if (json)
        ch_report_print_json(report);
    return ch_messages_get_fault(findings) ? CH_EXIT_FAILED : CH_EXIT_DONE;
}
