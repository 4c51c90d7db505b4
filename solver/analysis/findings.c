#include "analysis/findings.h"

ChMessage *ch_findings_add(ChMessages *findings, ChSeverity severity, const ChItem *item,
                           const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    return ch_messages_add(findings, severity, item->place, "%s “%s” %s",
                           ch_category_info(item->kind->category)->singular, item->name, text);
}

void ch_findings_add_for_elements(ChMessages *findings, ChSeverity severity, const ChMesh *mesh,
                                  const GArray *elements, const char *text)
{
    if (elements->len == 0)
        return;
    const ChElement *first = &mesh->elements[g_array_index(elements, int, 0)];
    g_autofree char *more =
        elements->len > 1 ? g_strdup_printf(" (and %u more)", elements->len - 1) : g_strdup("");
    ch_findings_point_at_elements(
        ch_messages_add(findings, severity, first->place, "element %d%s %s", first->id, more, text),
        mesh, elements);
}

void ch_findings_point_at_elements(ChMessage *message, const ChMesh *mesh, const GArray *elements)
{
    for (guint i = 0; i < elements->len; i++)
        g_array_append_val(message->elements, mesh->elements[g_array_index(elements, int, i)].id);
}

void ch_findings_point_at_nodes(ChMessage *message, const ChMesh *mesh, const GArray *nodes)
{
    for (guint i = 0; i < nodes->len; i++)
        g_array_append_val(message->nodes, mesh->node_ids[g_array_index(nodes, int, i)]);
}

ChMembers *ch_findings_dup_members(ChMessages *findings, const ChModel *model, const ChItem *item,
                                   const char *set)
{
    if (!set) {
        ch_findings_add(findings, CH_FAULT, item, "is applied to nothing; choose a set");
        return NULL;
    }
    g_autoptr(GError) error = NULL;
    g_autoptr(ChMembers) members =
        ch_set_dup_members(model, ch_model_find(model, CH_SETS, set), &error);
    if (!members)
        ch_findings_add(findings, CH_FAULT, ch_model_find(model, CH_SETS, set),
                        "cannot be used: %s", error->message);
    else if (members->nodes->len == 0)
        ch_findings_add(findings, CH_FAULT, item, "is applied to the set “%s”, which is empty",
                        set);
    else
        return g_steal_pointer(&members);
    return NULL;
}
