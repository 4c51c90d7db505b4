#include "model/set.h"

static int compare_indices(gconstpointer a, gconstpointer b)
{
    return *(const int *)a - *(const int *)b;
}

void ch_indices_make_unique(GArray *indices)
{
    guint sorted = 1;
    while (sorted < indices->len &&
           g_array_index(indices, int, sorted - 1) < g_array_index(indices, int, sorted))
        sorted++;
    if (sorted >= indices->len)
        return;
    g_array_sort(indices, compare_indices);
    guint kept = 0;
    for (guint i = 0; i < indices->len; i++)
        if (kept == 0 || g_array_index(indices, int, i) != g_array_index(indices, int, kept - 1))
            g_array_index(indices, int, kept++) = g_array_index(indices, int, i);
    g_array_set_size(indices, kept);
}

GArray *ch_indices_new(void)
{
    return g_array_new(FALSE, FALSE, sizeof(int));
}

guint8 *ch_indices_dup_mask(const GArray *indices, int range)
{
    guint8 *mask = g_new0(guint8, range + 1);
    for (guint i = 0; i < indices->len; i++)
        mask[g_array_index(indices, int, i)] = TRUE;
    return mask;
}

gboolean ch_mask_has_all(const guint8 *mask, const int *nodes, ChShape shape)
{
    for (int a = ch_shape_node_count(shape) - 1; a >= 0; a--)
        if (!mask[nodes[a]])
            return FALSE;
    return TRUE;
}

ChMembers *ch_members_new(void)
{
    ChMembers *members = g_new(ChMembers, 1);
    *members = (ChMembers){ch_indices_new(), ch_indices_new()};
    return members;
}

void ch_members_free(ChMembers *members)
{
    g_array_unref(members->nodes);
    g_array_unref(members->elements);
    g_free(members);
}

void ch_members_add_nodes_of_elements(ChMembers *members, const ChMesh *mesh)
{
    /* A mask is quicker than sorting, unless the set is a tiny share of the mesh. */
    gboolean large =
        members->nodes->len == 0 && members->elements->len > (guint)mesh->node_count / 1000;
    g_autofree guint8 *seen = large ? g_new0(guint8, mesh->node_count + 1) : NULL;
    for (guint i = 0; i < members->elements->len; i++) {
        int element = g_array_index(members->elements, int, i);
        const int *nodes = ch_mesh_element_nodes(mesh, element);
        int count = ch_shape_node_count(mesh->elements[element].shape);
        for (int a = 0; seen && a < count; a++)
            seen[nodes[a]] = TRUE;
        if (!seen)
            g_array_append_vals(members->nodes, nodes, (guint)count);
    }
    for (int node = 0; seen && node < mesh->node_count; node++)
        if (seen[node])
            g_array_append_val(members->nodes, node);
    if (!seen)
        ch_indices_make_unique(members->nodes);
}

void ch_members_add_enclosed_elements(ChMembers *members, const ChMesh *mesh)
{
    g_autofree guint8 *inside = ch_indices_dup_mask(members->nodes, mesh->node_count);
    for (int element = 0; element < mesh->element_count; element++)
        if (ch_mask_has_all(inside, ch_mesh_element_nodes(mesh, element),
                            mesh->elements[element].shape))
            g_array_append_val(members->elements, element);
}

static ChMembers *dup_named(const ChModel *model, const ChItem *set, GError **error)
{
    const ChSetKind *kind = (const ChSetKind *)set->kind;
    g_autoptr(ChMembers) members = ch_members_new();
    GArray *named = kind->list_nodes ? members->nodes : members->elements;
    if (!(kind->list_nodes ? kind->list_nodes : kind->list_elements)(model, set->data, named,
                                                                     error))
        return NULL;
    ch_indices_make_unique(named);
    if (kind->list_elements)
        ch_members_add_nodes_of_elements(members, model->mesh);
    return g_steal_pointer(&members);
}

ChMembers *ch_set_dup_members(const ChModel *model, const ChItem *set, GError **error)
{
    ChMembers *members = dup_named(model, set, error);
    if (members && ((const ChSetKind *)set->kind)->list_nodes)
        ch_members_add_enclosed_elements(members, model->mesh);
    return members;
}

GArray *ch_set_dup_nodes(const ChModel *model, const ChItem *set, GError **error)
{
    g_autoptr(ChMembers) members = dup_named(model, set, error);
    return members ? g_array_ref(members->nodes) : NULL;
}

static void add_set(const ChModel *model, const ChItem *set, ChMembers *members)
{
    g_autoptr(ChMembers) more = set ? ch_set_dup_members(model, set, NULL) : NULL;
    if (!more)
        return;
    g_array_append_vals(members->nodes, more->nodes->data, more->nodes->len);
    g_array_append_vals(members->elements, more->elements->data, more->elements->len);
}

ChMembers *ch_item_dup_members(const ChModel *model, const ChItem *item)
{
    ChMembers *members = ch_members_new();
    ChCategory category = item->kind->category;
    if (category == CH_PARTS) {
        int part = ch_model_index_of(model, item);
        for (int element = 0; element < model->mesh->element_count; element++)
            if (model->mesh->elements[element].part == part)
                g_array_append_val(members->elements, element);
        ch_members_add_nodes_of_elements(members, model->mesh);
    } else if (category == CH_MATERIALS) {
        for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++) {
            const ChItem *section = ch_model_item(model, CH_SECTIONS, i);
            g_autoptr(GPtrArray) names = ch_item_dup_references(section, CH_MATERIALS);
            gboolean uses = FALSE;
            for (guint n = 0; n < names->len; n++)
                uses |= g_strcmp0(names->pdata[n], item->name) == 0;
            if (uses)
                add_set(model, ch_model_find(model, CH_SETS, ch_item_get_text(section, "set")),
                        members);
        }
        ch_indices_make_unique(members->nodes);
        ch_indices_make_unique(members->elements);
    } else {
        add_set(model,
                category == CH_SETS ? item
                                    : ch_model_find(model, CH_SETS, ch_item_get_text(item, "set")),
                members);
    }
    return members;
}
