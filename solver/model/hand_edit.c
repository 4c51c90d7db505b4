#include "model/hand_edit.h"

#include "base/error.h"
#include "model/mesh_edit.h"
#include "model/part.h"
#include "model/set.h"

/* Takes `mesh`. */
static void give_mesh(ChItem *part, ChMesh *mesh)
{
    const ChField *field = ch_kind_find_field(part->kind, "mesh");
    ch_field_clear(field, part->data);
    *(ChMesh **)ch_field_slot(field, part->data) = mesh;
}

static void prune_set(ChModel *model, const ChItem *set, const ChMesh *before, const ChMesh *after,
                      ChIdOffsets offsets)
{
    gboolean of_elements = ((const ChSetKind *)set->kind)->list_elements != NULL;
    int (*find)(const ChMesh *, int) = of_elements ? ch_mesh_find_element : ch_mesh_find_node;
    const GArray *ids = ((const ChIdSet *)set->data)->ids;
    g_autoptr(GArray) kept = g_array_new(FALSE, FALSE, sizeof(int));
    for (guint i = 0; i < ids->len; i++) {
        int own = g_array_index(ids, int, i) - (of_elements ? offsets.elements : offsets.nodes);
        if (find(before, own) < 0 || find(after, own) >= 0)
            g_array_append_val(kept, g_array_index(ids, int, i));
    }
    if (kept->len < ids->len)
        ch_model_replace(model, set, ch_set_new_of_ids(set->name, of_elements, kept));
}

gboolean ch_hand_edit_part(ChModel *model, const ChItem *part, const json_t *changes,
                           GError **error)
{
    if (!((const ChPartKind *)part->kind)->keeps_ids)
        return ch_fail(error, CH_ERROR_INPUT,
                       "The part “%s” is generated; freeze it before editing its mesh", part->name);
    const ChMesh *before = ch_part_get_given_mesh(part);
    ChMesh *after = ch_mesh_edit(before, changes, error);
    if (!after)
        return FALSE;
    ChIdOffsets offsets = ch_model_built_part(model, ch_model_index_of(model, part))->offsets;
    gboolean deletes =
        json_object_get(changes, "delete_nodes") || json_object_get(changes, "delete_elements");
    for (int i = 0; deletes && i < ch_model_count(model, CH_SETS); i++)
        if (ch_kind_find_field(ch_model_item(model, CH_SETS, i)->kind, "ids"))
            prune_set(model, ch_model_item(model, CH_SETS, i), before, after, offsets);
    ChItem *copy = ch_item_copy(part);
    give_mesh(copy, after);
    ch_model_replace(model, part, copy);
    return TRUE;
}

gboolean ch_hand_freeze_part(ChModel *model, const ChItem *part, const json_t *values,
                             GError **error)
{
    const ChBuiltPart *built = ch_model_built_part(model, ch_model_index_of(model, part));
    g_autoptr(ChMesh) mesh = ch_mesh_new();
    ChIdOffsets offsets = built->offsets;
    if (values && (json_unpack((json_t *)values, "{s?is?i!}", "node_offset", &offsets.nodes,
                               "element_offset", &offsets.elements) != 0 ||
                   MIN(offsets.nodes, offsets.elements) < 0))
        return ch_fail(error, CH_ERROR_INPUT,
                       "freeze takes only a node_offset and an element_offset, each 0 or more");
    if (!ch_mesh_append(mesh, built->mesh, NULL, offsets, error))
        return FALSE;
    for (guint g = mesh->groups->len; g-- > 0;) {
        ChGroup *group = &g_array_index(mesh->groups, ChGroup, g);
        if (!g_str_equal(group->part, part->name))
            return ch_fail(error, CH_ERROR_INPUT,
                           "“%s” shares the sets of “%s”, which it would lose; turn that off "
                           "before editing its mesh",
                           part->name, group->part);
        group->part = NULL;
        if (!group->side)
            g_array_remove_index(mesh->groups, g);
    }
    for (int i = 0; i < ch_model_count(model, CH_PARTS); i++) {
        const ChPartKind *kind = (const ChPartKind *)part->kind;
        if (kind->consumes && kind->consumes(part, ch_model_item(model, CH_PARTS, i)->name))
            return ch_fail(error, CH_ERROR_INPUT, "“%s” is swept from “%s”; edit that part instead",
                           part->name, ch_model_item(model, CH_PARTS, i)->name);
    }
    ChItem *frozen =
        ch_item_new(ch_catalog_find(model->catalog, CH_PARTS, "mesh"), part->name, CH_UNITS_NONE);
    give_mesh(frozen, g_steal_pointer(&mesh));
    ch_model_replace(model, part, frozen);
    return TRUE;
}
