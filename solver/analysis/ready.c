#include "analysis/ready.h"

#include "analysis/structure.h"
#include "mesh/shaft.h"
#include "model/set.h"

static gboolean is_of_consumed_part(const ChModel *model, const ChItem *set)
{
    int part = set ? ch_model_index_of(
                         model, ch_model_find(model, CH_PARTS, ch_item_get_text(set, "part")))
                   : -1;
    if (part < 0 || !ch_model_built_part(model, part)->consumed)
        return FALSE;
    g_autoptr(ChMembers) members = ch_item_dup_members(model, set);
    return members->nodes->len == 0;
}

static void remove_unused(const ChModel *model, ChEdits *edits)
{
    for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++) {
        const ChItem *section = ch_model_item(model, CH_SECTIONS, i);
        if (is_of_consumed_part(model,
                                ch_model_find(model, CH_SETS, ch_item_get_text(section, "set"))))
            ch_edits_add(edits, CH_EDIT_REMOVE, CH_SECTIONS, section->name, NULL, NULL);
    }
    for (int i = 0; i < ch_model_count(model, CH_SETS); i++)
        if (is_of_consumed_part(model, ch_model_item(model, CH_SETS, i)))
            ch_edits_add(edits, CH_EDIT_REMOVE, CH_SETS, ch_model_item(model, CH_SETS, i)->name,
                         NULL, NULL);
}

static char *dup_set(const ChModel *model, const char *part, ChEdits *edits)
{
    for (int i = 0; i < ch_model_count(model, CH_SETS); i++) {
        const ChItem *set = ch_model_item(model, CH_SETS, i);
        if (g_str_equal(set->kind->key, "part") &&
            g_strcmp0(ch_item_get_text(set, "part"), part) == 0)
            return g_strdup(set->name);
    }
    char *name = ch_model_dup_free_name(model, CH_SETS, part);
    ch_edits_add(edits, CH_EDIT_ADD, CH_SETS, name, "part", json_pack("{ss}", "part", part));
    return name;
}

static const char *get_material(const ChModel *model, ChEdits *edits)
{
    if (ch_model_count(model, CH_MATERIALS) > 0)
        return ch_model_item(model, CH_MATERIALS, ch_model_count(model, CH_MATERIALS) - 1)->name;
    ch_edits_add(
        edits, CH_EDIT_ADD, CH_MATERIALS, CH_MATERIAL_LIBRARY->name, "isotropic",
        ch_library_material_dup_values(CH_MATERIAL_LIBRARY, ch_model_settings(model)->units));
    return CH_MATERIAL_LIBRARY->name;
}

/* A bit for each dimension in which the part has elements that no section covers. */
static guint find_bare(const ChModel *model, const char *part)
{
    const ChMesh *mesh = model->mesh;
    g_autofree guint8 *covered = g_new0(guint8, mesh->element_count + 1);
    for (int i = 0; i < ch_model_count(model, CH_SECTIONS); i++) {
        const ChItem *section = ch_model_item(model, CH_SECTIONS, i);
        g_autoptr(ChMembers) members = ch_item_dup_members(model, section);
        for (guint m = 0; m < members->elements->len; m++) {
            int element = g_array_index(members->elements, int, m);
            covered[element] |= ch_shape_is_among(mesh->elements[element].shape,
                                                  ((const ChFamily *)section->kind)->shapes);
        }
    }
    int index = ch_model_index_of(model, ch_model_find(model, CH_PARTS, part));
    guint bare = 0;
    for (int element = 0; element < mesh->element_count; element++)
        if (mesh->elements[element].part == index && !covered[element])
            bare |= CH_BIT(ch_shape_dimension(mesh->elements[element].shape));
    return bare;
}

void ch_ready_add_edits(const ChModel *model, const char *part, ChEdits *edits)
{
    static const char *const USUAL[] = {NULL, "beam", "shell", "solid"};
    guint bare = find_bare(model, part) & ~CH_BIT(0);
    g_autofree char *set = bare ? dup_set(model, part, edits) : NULL;
    const char *material = bare ? get_material(model, edits) : NULL;
    const ChItem *item = ch_model_find(model, CH_PARTS, part);
    if (bare && item->kind == &CH_SHAFT_PART.kind) {
        g_autofree char *section = ch_model_dup_free_name(model, CH_SECTIONS, part);
        g_autofree char *spin = ch_model_dup_free_name(model, CH_LOADS, "Spin");
        ch_edits_add(edits, CH_EDIT_ADD, CH_SECTIONS, section, "shaft",
                     json_pack("{ssss}", "set", set, "material", material));
        ch_edits_add(edits, CH_EDIT_ADD, CH_LOADS, spin, "spin", json_pack("{ss}", "set", set));
        return;
    }
    for (int dimension = 1; dimension <= 3; dimension++) {
        if (!(bare & CH_BIT(dimension)))
            continue;
        const char *kind =
            g_str_equal(item->kind->key, "transition") ? item->kind->key : USUAL[dimension];
        g_autofree char *wish = g_strdup_printf("%s %s", part, kind);
        g_autofree char *name = ch_model_dup_free_name(model, CH_SECTIONS, wish);
        ch_edits_add(edits, CH_EDIT_ADD, CH_SECTIONS, name, kind,
                     json_pack("{ssss}", "set", set, "material", material));
    }
    remove_unused(model, edits);
}
