#include "report.h"

#include "analysis/rigid_mass.h"

#include <stdio.h>

json_t *ch_report_list_messages(const ChMessages *messages, ChSeverity severity)
{
    json_t *texts = json_array();
    for (guint i = 0; i < messages->len; i++) {
        const ChMessage *message = messages->pdata[i];
        if (message->severity == severity)
            json_array_append_new(texts, json_string(message->text));
    }
    return texts;
}

json_t *ch_report_new(const ChStructure *structure, const ChMessages *messages)
{
    ChRigidMass mass = ch_rigid_mass_of(structure);
    ChVec3 centre = ch_rigid_mass_centre(&mass);
    json_t *model = ch_item_dup_values(ch_model_item(structure->model, CH_SETTINGS, 0));
    json_object_update_new(model, json_pack("{sisisoso}", "nodes", structure->mesh->node_count,
                                            "elements", structure->mesh->element_count, "mass",
                                            ch_json_number(ch_rigid_mass_total(&mass)),
                                            "centre_of_gravity", ch_json_numbers(centre.at, 3)));
    return json_pack("{soso}", "model", model, "warnings",
                     ch_report_list_messages(messages, CH_WARNING));
}

void ch_report_print_notes(const ChMessages *messages)
{
    for (guint i = 0; i < messages->len; i++) {
        const ChMessage *message = messages->pdata[i];
        const char *text = message->text + message->place_length;
        if (message->severity == CH_NOTE)
            printf("%c%s.\n", g_ascii_toupper(*text), text + 1);
    }
}

void ch_report_print_json(const json_t *report)
{
    g_autofree char *text = ch_json_format(report);
    fputs(text, stdout);
}

void ch_report_print_model(const json_t *report, const ChModel *model)
{
    const ChSettings *settings = ch_model_settings(model);
    const char *unit = ch_units_symbol(settings->units, CH_DIMENSION_MASS);
    double mass = json_number_value(json_object_get(json_object_get(report, "model"), "mass"));
    if (settings->title)
        printf("%s\n", settings->title);
    printf("%d nodes, %d elements, mass %s%s%s\n", model->mesh->node_count,
           model->mesh->element_count, ch_number_rounded(mass, 6).text, *unit ? " " : "", unit);
}
