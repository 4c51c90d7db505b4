#include "model/part.h"

#include "base/error.h"

static const ChPartKind *kind_of(const ChItem *part)
{
    return (const ChPartKind *)part->kind;
}

ChTransform ch_part_transform(const ChItem *part)
{
    const ChPlacement *placement = part->data;
    return ch_transform_of_placement(placement->origin, placement->rotation);
}

const ChMesh *ch_model_get_part_mesh(const ChModel *model, const char *name, GError **error)
{
    for (guint i = 0; i < model->built->len; i++)
        if (g_strcmp0(ch_model_built_part(model, (int)i)->part->name, name) == 0)
            return ch_model_built_part(model, (int)i)->mesh;
    ch_fail(error, CH_ERROR_MODEL, "the part “%s” must come before it", name);
    return NULL;
}

static ChMesh *build_part(const ChModel *model, const ChItem *part, GError **error)
{
    g_autoptr(ChMesh) own = kind_of(part)->build(part, model, error);
    g_autoptr(ChMesh) placed = ch_mesh_new();
    ChTransform transform = ch_part_transform(part);
    if (!own || !ch_mesh_append(placed, own, &transform, (ChIdOffsets){0}, error))
        return NULL;
    for (guint g = 0; g < placed->groups->len; g++) {
        ChGroup *group = &g_array_index(placed->groups, ChGroup, g);
        group->part = group->part ? group->part : g_intern_string(part->name);
    }
    GArray *whole = ch_mesh_open_group(placed, part->name, NULL);
    g_array_set_size(whole, (guint)placed->element_count);
    for (int element = 0; element < placed->element_count; element++)
        g_array_index(whole, int, element) = element;
    return g_steal_pointer(&placed);
}

static gboolean refers_to_parts(const ChItem *part)
{
    for (const ChField *field = part->kind->fields; field->key; field++)
        if (field->target == CH_PARTS)
            return TRUE;
    return FALSE;
}

/* The old mesh of a part, if nothing that it is made from can have changed. */
static ChMesh *dup_reusable(const GArray *old, const ChItem *part, guint index,
                            gboolean all_before_same)
{
    for (guint i = 0; old && i < old->len; i++) {
        const ChBuiltPart *built = &g_array_index(old, ChBuiltPart, i);
        if (built->part == part && (!refers_to_parts(part) || (all_before_same && i == index)))
            return ch_mesh_ref(built->mesh);
    }
    return NULL;
}

static void clear_built(gpointer data)
{
    ChBuiltPart *built = data;
    ch_item_unref(built->part);
    ch_mesh_unref(built->mesh);
}

/* Fills in the offsets of `built`. */
static ChMesh *join(GArray *built, GError **error)
{
    if (built->len == 1)
        return ch_mesh_ref(g_array_index(built, ChBuiltPart, 0).mesh);
    g_autoptr(ChMesh) whole = ch_mesh_new();
    for (guint turn = 0; turn < 2 * built->len; turn++) {
        guint index = turn % built->len;
        ChBuiltPart *entry = &g_array_index(built, ChBuiltPart, index);
        gboolean keeps_ids = kind_of(entry->part)->keeps_ids;
        if (entry->consumed || keeps_ids != (turn < built->len))
            continue;
        int first = whole->element_count;
        entry->offsets = ch_mesh_choose_offsets(whole, entry->mesh, keeps_ids);
        if (!ch_mesh_append(whole, entry->mesh, NULL, entry->offsets, error)) {
            ch_item_prefix_error(entry->part, error);
            return NULL;
        }
        for (int element = first; element < whole->element_count; element++)
            whole->elements[element].part = (int)index;
    }
    return g_steal_pointer(&whole);
}

ChMesh *ch_model_dup_unmerged(const ChModel *model)
{
    g_autoptr(GArray) borrowed = g_array_new(FALSE, FALSE, sizeof(ChBuiltPart));
    g_array_append_vals(borrowed, model->built->data, model->built->len);
    return join(borrowed, NULL);
}

gboolean ch_model_build_parts(ChModel *model, GError **error)
{
    g_autoptr(GArray) old = model->built;
    model->built = g_array_new(FALSE, FALSE, sizeof(ChBuiltPart));
    g_array_set_clear_func(model->built, clear_built);
    gboolean same = TRUE;
    for (guint i = 0; i < model->items[CH_PARTS]->len; i++) {
        const ChItem *part = ch_model_item(model, CH_PARTS, (int)i);
        ChMesh *mesh = dup_reusable(old, part, i, same);
        same &= old && i < old->len && g_array_index(old, ChBuiltPart, i).part == part;
        if (!mesh)
            mesh = build_part(model, part, error);
        if (!mesh) {
            ch_item_prefix_error(part, error);
            return FALSE;
        }
        for (guint earlier = 0; earlier < i && kind_of(part)->consumes; earlier++) {
            ChBuiltPart *source = &g_array_index(model->built, ChBuiltPart, earlier);
            source->consumed |= kind_of(part)->consumes(part, source->part->name);
        }
        g_array_append_vals(model->built, (&(ChBuiltPart){ch_item_ref(part), mesh}), 1);
    }
    g_autoptr(ChMesh) whole = join(model->built, error);
    double tolerance = ch_model_settings(model)->merge_tolerance;
    if (whole)
        model->mesh =
            isnan(tolerance) ? ch_mesh_ref(whole) : ch_mesh_merge(whole, tolerance, FALSE);
    return whole != NULL;
}

const ChMesh *ch_part_get_given_mesh(const ChItem *part)
{
    const ChField *field = ch_kind_find_field(part->kind, "mesh");
    return field ? *(ChMesh **)ch_field_slot(field, part->data) : NULL;
}

char *ch_part_dup_signature(const ChItem *part)
{
    g_autoptr(json_t) values = json_array();
    for (const ChField *field = part->kind->fields; field->key; field++)
        if (field->offset >= sizeof(ChPlacement) && field->type != CH_FIELD_MESH && !field->hidden)
            json_array_append_new(values, ch_field_dup_value(field, part->data));
    g_autofree char *text = ch_json_format(values);
    return g_compute_checksum_for_string(G_CHECKSUM_MD5, text, -1);
}

gboolean ch_part_needs_meshing(const ChItem *part)
{
    if (!kind_of(part)->dup_script)
        return FALSE;
    g_autofree char *signature = ch_part_dup_signature(part);
    return g_strcmp0(signature, ch_item_get_text(part, "meshed_as")) != 0;
}
